# The target proxcheck_python lays the package out in the build's folder python/package.
set(Python3_EXECUTABLE ${PROXCHECK_PYTHON})
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
set(package ${CMAKE_CURRENT_BINARY_DIR}/package)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
add_library(proxcheck_module MODULE ${sources})
proxcheck_compile_options(proxcheck_module)
target_compile_definitions(proxcheck_module PRIVATE Py_LIMITED_API=0x030b0000)
target_link_libraries(proxcheck_module PRIVATE proxcheck_requests Python3::Module)
# Other modules may bring their own Eigen, Boost or fmt, so only the entry point is visible.
target_link_options(proxcheck_module PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
set_target_properties(proxcheck_module PROPERTIES OUTPUT_NAME _core PREFIX "" SUFFIX .abi3.so
                      CXX_VISIBILITY_PRESET hidden LIBRARY_OUTPUT_DIRECTORY ${package}/proxcheck)

file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     proxcheck*/*.py proxcheck*/*.pyi proxcheck*/py.typed)
foreach(file IN LISTS files)
  add_custom_command(OUTPUT ${package}/${file} DEPENDS ${file} VERBATIM
                     COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/${file} ${package}/${file})
endforeach()
list(TRANSFORM files PREPEND ${package}/)

add_custom_command(OUTPUT ${package}/proxcheck/_commands.py VERBATIM
                   DEPENDS write_commands.py proxcheck_module ${package}/proxcheck/_options.py
                   COMMAND ${PROXCHECK_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/write_commands.py ${package}/proxcheck)
add_custom_command(OUTPUT ${package}/proxcheck_program/proxcheck DEPENDS proxcheck VERBATIM
                   COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:proxcheck> ${package}/proxcheck_program/proxcheck)
add_custom_target(proxcheck_python ALL DEPENDS ${files} ${package}/proxcheck/_commands.py
                  ${package}/proxcheck_program/proxcheck)
