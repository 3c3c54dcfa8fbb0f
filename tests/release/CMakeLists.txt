# Programs written against release 0.1. scripts/test-package builds them against today's package.
cmake_minimum_required(VERSION 3.25)
project(proxcheck_release CXX)

find_package(proxcheck REQUIRED)
find_package(GTest REQUIRED)
enable_testing()

add_subdirectory(programs)

add_executable(headers headers.cpp)
target_link_libraries(headers proxcheck::multiprecision proxcheck::oracle proxcheck::properties
                      proxcheck::reports proxcheck::io GTest::gtest)

add_executable(false_claims false_claims.cpp)
target_link_libraries(false_claims proxcheck::properties)
add_test(NAME false_claims COMMAND false_claims)
set_tests_properties(false_claims PROPERTIES PASS_REGULAR_EXPRESSION
                     "second bound: violated\ndecreasing: undecided\nclipped: undecided")
