# Run as a project of its own: fetches the two small libraries that environment.yml does not bring,
# and installs them. See docs/install.md.
cmake_minimum_required(VERSION 3.25)
project(proxcheck_unpackaged NONE)
include(ExternalProject)
include(FetchContent)

# Neither can be installed as part of another project, so a folder that does not exist is added.
FetchContent_Declare(md4c GIT_REPOSITORY https://github.com/mity/md4c GIT_TAG release-0.5.2
                     SOURCE_SUBDIR none)
FetchContent_Declare(mustache GIT_REPOSITORY https://github.com/kainjow/Mustache GIT_TAG v4.1
                     SOURCE_SUBDIR none)
FetchContent_MakeAvailable(md4c mustache)

ExternalProject_Add(md4c SOURCE_DIR ${md4c_SOURCE_DIR}
                    CMAKE_ARGS -DCMAKE_INSTALL_PREFIX=${CMAKE_INSTALL_PREFIX} -DCMAKE_INSTALL_LIBDIR=lib)
install(FILES ${mustache_SOURCE_DIR}/mustache.hpp DESTINATION include/kainjow)
