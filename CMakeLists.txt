cmake_minimum_required(VERSION 3.25)
project(proxcheck VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A test oracle for stochastic proximal point methods")

option(PROXCHECK_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PROXCHECK_SOLVERS_ONLY "Only the solvers in float and double, which need only Eigen" OFF)
option(PROXCHECK_WERROR "Treat warnings as errors" OFF)
option(PROXCHECK_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

find_program(PROXCHECK_CCACHE ccache)
if(PROJECT_IS_TOP_LEVEL AND PROXCHECK_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${PROXCHECK_CCACHE})
endif()

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
include(GNUInstallDirs)
include(cmake/Layers.cmake)
if(PROXCHECK_SOLVERS_ONLY)
  add_subdirectory(src)
  include(cmake/Install.cmake)
  return()
endif()
include(cmake/Dependencies.cmake)

# Includes point one way, from the last of these to the first.
add_subdirectory(src)
add_subdirectory(oracle)
add_subdirectory(properties)
add_subdirectory(reports)
add_subdirectory(cli)
add_subdirectory(bench)
include(cmake/Install.cmake)

if(PROXCHECK_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
