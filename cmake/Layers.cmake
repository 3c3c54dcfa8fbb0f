# Makes the current folder's headers <proxcheck/NAME/...> for the target and for what links to it.
# Each layer has an include root of its own, so an include that points the wrong way does not compile.
function(proxcheck_headers target name scope)
  set(root ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${root}/proxcheck)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/proxcheck/${name} SYMBOLIC)
  target_include_directories(${target} ${scope} $<BUILD_INTERFACE:${root}>)
endfunction()

function(proxcheck_compile_options target)
  # Fused multiply-adds would make the last bits of a run depend on the processor.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wconversion -ffp-contract=off
                         $<$<BOOL:${PROXCHECK_WERROR}>:-Werror>)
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

# A static library, proxcheck::NAME, of every source file in and below the current folder.
function(proxcheck_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(proxcheck_${name} STATIC ${sources})
  add_library(proxcheck::${name} ALIAS proxcheck_${name})
  set_target_properties(proxcheck_${name} PROPERTIES EXPORT_NAME ${name})
  proxcheck_compile_options(proxcheck_${name})
  proxcheck_precompile(proxcheck_${name})
  target_link_libraries(proxcheck_${name} ${ARGN})
endfunction()
