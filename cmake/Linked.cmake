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
macro(proxcheck_find_plain name header)
  find_library(PROXCHECK_${name}_LIBRARY NAMES ${ARGN})
  find_path(PROXCHECK_${name}_HEADERS ${header} PATH_SUFFIXES ${ARGV2})
  if(NOT PROXCHECK_${name}_LIBRARY OR NOT PROXCHECK_${name}_HEADERS)
    proxcheck_lacks(${ARGV2})
  endif()
  set(PROXCHECK_${name} proxcheck::found_${name})
  if(NOT TARGET ${PROXCHECK_${name}})
    add_library(${PROXCHECK_${name}} UNKNOWN IMPORTED)
    set_target_properties(${PROXCHECK_${name}} PROPERTIES
                          IMPORTED_LOCATION ${PROXCHECK_${name}_LIBRARY}
                          INTERFACE_INCLUDE_DIRECTORIES ${PROXCHECK_${name}_HEADERS})
  endif()
endmacro()

proxcheck_find_plain(DSDP dsdp5.h dsdp)
proxcheck_find_plain(GMP gmp.h gmp)
proxcheck_find_plain(MPFR mpfr.h mpfr)
proxcheck_find_plain(FLINT flint/flint.h flint)
# Arb is part of FLINT from version 3.
if(PROXCHECK_FLINT_HEADERS AND NOT EXISTS ${PROXCHECK_FLINT_HEADERS}/flint/arb.h)
  proxcheck_find_plain(ARB arb.h flint-arb arb)
  set_target_properties(${PROXCHECK_FLINT} PROPERTIES INTERFACE_LINK_LIBRARIES ${PROXCHECK_ARB})
endif()
