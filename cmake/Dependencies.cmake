# Where Boost 1.81 cannot be installed, the scripts unpack its headers here.
if(EXISTS ${PROJECT_SOURCE_DIR}/build/boost/usr)
  set(PROXCHECK_UNPACKED_BOOST ${PROJECT_SOURCE_DIR}/build/boost/usr)
endif()

macro(proxcheck_find)
  find_package(${ARGN} REQUIRED)
endmacro()
macro(proxcheck_lacks library)
  message(FATAL_ERROR "The library ${library} was not found")
endmacro()
include(${CMAKE_CURRENT_LIST_DIR}/Linked.cmake)

# Only the build needs these.
find_package(CLI11 REQUIRED)
find_file(PROXCHECK_MUSTACHE kainjow/mustache.hpp REQUIRED)

include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_LIBRARIES quadmath)
check_cxx_source_compiles("#include <quadmath.h>\nint main() { return expq(0) != 1; }"
                          PROXCHECK_HAS_QUADMATH)
unset(CMAKE_REQUIRED_LIBRARIES)
