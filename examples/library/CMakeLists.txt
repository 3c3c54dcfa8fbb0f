cmake_minimum_required(VERSION 3.25)
project(proxcheck_examples CXX)

find_package(proxcheck REQUIRED)
find_package(GTest REQUIRED)
enable_testing()

add_executable(saddle_point saddle_point.cpp)
target_link_libraries(saddle_point proxcheck::solvers)
add_test(NAME saddle_point COMMAND saddle_point)

add_executable(minibatch minibatch.cpp)
target_link_libraries(minibatch proxcheck::proxcheck GTest::gtest_main)
add_test(NAME minibatch COMMAND minibatch)

add_executable(false_conjecture false_conjecture.cpp)
target_link_libraries(false_conjecture proxcheck::proxcheck)
add_test(NAME false_conjecture COMMAND false_conjecture)

add_executable(own_operator own_operator.cpp)
target_link_libraries(own_operator proxcheck::proxcheck)
add_test(NAME own_operator COMMAND own_operator report)
