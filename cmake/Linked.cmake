# All that the libraries link. The build and the installed package both read this file, and each
# defines proxcheck_find, so the package cannot declare less than is used.

# Boost 1.74 fails on multiprecision/eigen.hpp.
proxcheck_find(Boost 1.81 CONFIG PATHS ${PROXCHECK_UNPACKED_BOOST})
proxcheck_find(BZip2)
proxcheck_find(fmt)
proxcheck_find(Iconv)
proxcheck_find(LibLZMA)
proxcheck_find(md4c)
proxcheck_find(nlohmann_json)
proxcheck_find(pugixml)
proxcheck_find(rapidcheck)
proxcheck_find(TBB)
proxcheck_find(Threads)
proxcheck_find(ZLIB)

# For a library without a CMake package: sets PROXCHECK_NAME to a target. The rest are its names.
macro(proxcheck_find_plain name)
  find_library(PROXCHECK_${name}_LIBRARY NAMES ${ARGN})
  if(NOT PROXCHECK_${name}_LIBRARY)
    proxcheck_lacks(${ARGV1})
  endif()
  set(PROXCHECK_${name} proxcheck::found_${name})
  if(NOT TARGET ${PROXCHECK_${name}})
    add_library(${PROXCHECK_${name}} UNKNOWN IMPORTED)
    set_target_properties(${PROXCHECK_${name}} PROPERTIES
                          IMPORTED_LOCATION ${PROXCHECK_${name}_LIBRARY})
  endif()
endmacro()

proxcheck_find_plain(GMP gmp)
proxcheck_find_plain(MPFR mpfr)
proxcheck_find_plain(FLINT flint)
proxcheck_find_plain(ARB flint-arb arb)
