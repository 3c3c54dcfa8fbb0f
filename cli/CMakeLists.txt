file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(proxcheck ${sources})
proxcheck_compile_options(proxcheck)
proxcheck_precompile(proxcheck)
target_link_libraries(proxcheck PRIVATE proxcheck_requests proxcheck_system CLI11::CLI11
                      ${PROXCHECK_FLINT})
set_target_properties(proxcheck PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
