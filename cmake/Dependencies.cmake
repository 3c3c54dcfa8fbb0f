# Where Boost 1.81 cannot be installed, the scripts unpack its headers here.
if(EXISTS ${PROJECT_SOURCE_DIR}/build/boost/usr)
  set(PROXCHECK_UNPACKED_BOOST ${PROJECT_SOURCE_DIR}/build/boost/usr)
endif()

# All that is missing is named at once.
set(lacking)
macro(proxcheck_lacks library)
  list(APPEND lacking ${library})
endmacro()
macro(proxcheck_find name)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    string(JOIN " " wanted ${name} ${ARGN})
    string(REGEX REPLACE " CONFIG.*" "" wanted "${wanted}")
    proxcheck_lacks("${wanted}")
  endif()
endmacro()
include(${CMAKE_CURRENT_LIST_DIR}/Linked.cmake)

# Only the build needs these.
proxcheck_find(CLI11)
find_file(PROXCHECK_MUSTACHE kainjow/mustache.hpp)
if(NOT PROXCHECK_MUSTACHE)
  proxcheck_lacks(kainjow-mustache)
endif()

if(lacking)
  list(JOIN lacking ", " lacking)
  message(FATAL_ERROR "These libraries were not found: ${lacking}")
endif()

include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_LIBRARIES quadmath)
check_cxx_source_compiles("#include <quadmath.h>\nint main() { return expq(0) != 1; }"
                          PROXCHECK_HAS_QUADMATH)
unset(CMAKE_REQUIRED_LIBRARIES)
