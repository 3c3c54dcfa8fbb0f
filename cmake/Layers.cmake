function(proxcheck_compile_options target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  # Only clang takes -Wconversion to include changes of sign.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion
                         $<$<BOOL:${PROXCHECK_WERROR}>:-Werror>)
  # The Python module links the layers too. Programs get the flags to share the precompiled header.
  target_compile_options(${target} PRIVATE -fPIC $<$<PLATFORM_ID:Linux>:-fno-semantic-interposition>)
  if(PROXCHECK_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_link_options(${target} PUBLIC -fsanitize=address,undefined)
  endif()
endfunction()

# Eigen and Boost take longer to parse than most files take to compile.
function(proxcheck_precompile target)
  if(target STREQUAL proxcheck_multiprecision)
    target_precompile_headers(${target} PRIVATE <Eigen/Core> <boost/multiprecision/eigen.hpp>
                              <boost/multiprecision/gmp.hpp> <fmt/format.h>)
  else()
    target_precompile_headers(${target} REUSE_FROM proxcheck_multiprecision)
  endif()
endfunction()

# A static library, proxcheck_NAME, of every source file in and below the current folder.
function(proxcheck_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(proxcheck_${name} STATIC ${sources})
  set_target_properties(proxcheck_${name} PROPERTIES EXPORT_NAME internal_${name})
  install(TARGETS proxcheck_${name} EXPORT checking)
  proxcheck_compile_options(proxcheck_${name})
  proxcheck_precompile(proxcheck_${name})
  target_link_libraries(proxcheck_${name} ${ARGN})
endfunction()

# A target that users link, proxcheck::NAME, made of these layers.
function(proxcheck_public_target name)
  add_library(proxcheck_public_${name} INTERFACE)
  add_library(proxcheck::${name} ALIAS proxcheck_public_${name})
  set_target_properties(proxcheck_public_${name} PROPERTIES EXPORT_NAME ${name})
  target_link_libraries(proxcheck_public_${name} INTERFACE ${ARGN})
  install(TARGETS proxcheck_public_${name} EXPORT checking)
endfunction()
