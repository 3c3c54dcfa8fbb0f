find_package(GTest REQUIRED)
include(GoogleTest)

file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(test_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
proxcheck_compile_options(test_headers)
target_compile_options(test_headers PRIVATE -O0)
target_link_libraries(test_headers PRIVATE GTest::gmock proxcheck_multiprecision)
target_precompile_headers(test_headers PRIVATE <gmock/gmock.h> <Eigen/Core>
                          <boost/multiprecision/eigen.hpp> <boost/multiprecision/gmp.hpp>)

add_custom_target(unit_tests)

# One program for each folder of tests. Those labelled `unit` also run under the sanitizers.
function(proxcheck_tests folder label)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  proxcheck_compile_options(${folder}_tests)
  # The tests' own code is not worth the optimiser's time.
  target_compile_options(${folder}_tests PRIVATE -O0)
  target_precompile_headers(${folder}_tests REUSE_FROM test_headers)
  target_link_libraries(${folder}_tests PRIVATE GTest::gmock_main ${ARGN})
  if(label STREQUAL unit)
    add_dependencies(unit_tests ${folder}_tests)
  endif()
  gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST PROPERTIES LABELS ${label}
                       WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endfunction()

proxcheck_tests(io unit proxcheck_io)
target_sources(io_tests PRIVATE fuzz/targets.cpp)

proxcheck_tests(fast unit proxcheck_queries)
# So that allocation_test.cpp can count allocations, under the sanitizers too. Apple's linker cannot.
if(APPLE)
  set_source_files_properties(fast/allocation_test.cpp PROPERTIES HEADER_FILE_ONLY ON)
else()
  target_link_options(fast_tests PRIVATE LINKER:--wrap=malloc,--wrap=_Znwm)
endif()

proxcheck_tests(src unit proxcheck_multiprecision)
proxcheck_tests(oracle unit proxcheck_oracle)
proxcheck_tests(properties property proxcheck_reports)
proxcheck_tests(requests property proxcheck_requests)
proxcheck_tests(judge property proxcheck_reports proxcheck_io)

# The proofs in double against the exact route. `scripts/bench agreement` runs it at length.
add_executable(agreement agreement/kernels.cpp agreement/main.cpp agreement/problems.cpp)
proxcheck_compile_options(agreement)
target_compile_options(agreement PRIVATE -O0)
target_precompile_headers(agreement REUSE_FROM test_headers)
target_link_libraries(agreement PRIVATE GTest::gmock proxcheck_oracle)
add_test(NAME agreement COMMAND agreement 300)
set_tests_properties(agreement PROPERTIES LABELS property)

# These are built by projects of their own. They are listed here so that clang-tidy reads them.
file(GLOB examples CONFIGURE_DEPENDS ../examples/library/*.cpp)
add_library(linted_only OBJECT EXCLUDE_FROM_ALL ${examples} fuzz/entry.cpp)
set_target_properties(linted_only PROPERTIES UNITY_BUILD OFF)
target_compile_definitions(linted_only PRIVATE PROXCHECK_FUZZ_TARGET=number)
target_include_directories(linted_only PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(linted_only PRIVATE proxcheck::proxcheck GTest::gtest)

# Debian's packages are seen by its own interpreter only. It is looked up when the tests run, since
# it may be installed after the first build.
set(PROXCHECK_TEST_PYTHON python3 CACHE STRING "The interpreter of the command tests")
file(GLOB command_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(file IN LISTS command_tests)
  cmake_path(GET file STEM name)
  add_test(NAME cli.${name} COMMAND ${CMAKE_COMMAND} -E env ${PROXCHECK_TEST_PYTHON}
           -B -m pytest -q -rs -p no:cacheprovider ${file})
  # A cost starts a test early, so that the short ones fill the end of a parallel run.
  set_tests_properties(cli.${name} PROPERTIES LABELS cli COST 10
                       ENVIRONMENT PROXCHECK=$<TARGET_FILE:proxcheck>
                       ENVIRONMENT_MODIFICATION PATH=path_list_prepend:/usr/bin)
endforeach()

# scripts/python makes this environment.
if(PROXCHECK_PYTHON)
  add_test(NAME python.package COMMAND ${PROJECT_BINARY_DIR}/venv/bin/python
           -m pytest -q -rs -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/python)
  set_tests_properties(python.package PROPERTIES LABELS python COST 20)
endif()

add_test(NAME gate.verify COMMAND proxcheck verify --mutants)
set_tests_properties(gate.verify PROPERTIES LABELS gate PROCESSORS 2 COST 30)
