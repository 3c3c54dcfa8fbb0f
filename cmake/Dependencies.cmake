# Boost 1.74 fails on multiprecision/eigen.hpp.
find_package(Boost 1.81 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(TBB REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Iconv REQUIRED)
find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)

find_library(PROXCHECK_GMP gmp REQUIRED)
find_library(PROXCHECK_MPFR mpfr REQUIRED)
find_library(PROXCHECK_FLINT flint REQUIRED)
find_library(PROXCHECK_ARB NAMES flint-arb arb REQUIRED)
find_library(PROXCHECK_MD4C_HTML md4c-html REQUIRED)
find_file(PROXCHECK_MUSTACHE kainjow/mustache.hpp REQUIRED)

include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_LIBRARIES quadmath)
check_cxx_source_compiles("#include <quadmath.h>\nint main() { return expq(0) != 1; }"
                          PROXCHECK_HAS_QUADMATH)
unset(CMAKE_REQUIRED_LIBRARIES)
