# Run as a project of its own: fetches the two small libraries that environment.yml does not bring,
# and installs them. See docs/install.md.
cmake_minimum_required(VERSION 3.25)
project(proxcheck_unpackaged C)
include(FetchContent)

FetchContent_Declare(md4c GIT_REPOSITORY https://github.com/mity/md4c GIT_TAG release-0.5.2)
# It is one header, so a folder without a CMake project is named.
FetchContent_Declare(mustache GIT_REPOSITORY https://github.com/kainjow/Mustache GIT_TAG v4.1
                     SOURCE_SUBDIR none)

set(BUILD_SHARED_LIBS OFF CACHE BOOL "")
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_INSTALL_LIBDIR lib)
FetchContent_MakeAvailable(md4c mustache)
install(FILES ${mustache_SOURCE_DIR}/mustache.hpp DESTINATION include/kainjow)
