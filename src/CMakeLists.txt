# In float and double the solvers are headers that need only Eigen.
add_library(proxcheck_solvers INTERFACE)
add_library(proxcheck::solvers ALIAS proxcheck_solvers)
target_include_directories(proxcheck_solvers INTERFACE $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)
target_compile_features(proxcheck_solvers INTERFACE cxx_std_20)
# Fused multiply-adds would make the last bits of a run depend on the processor and the compiler.
target_compile_options(proxcheck_solvers INTERFACE
                       $<$<COMPILE_LANG_AND_ID:CXX,GNU,Clang,AppleClang>:-ffp-contract=off>)
target_link_libraries(proxcheck_solvers INTERFACE Eigen3::Eigen)

set_target_properties(proxcheck_solvers PROPERTIES EXPORT_NAME solvers)
if(PROXCHECK_SOLVERS_ONLY)
  return()
endif()

proxcheck_layer(multiprecision
  PUBLIC proxcheck::solvers Boost::headers fmt::fmt Iconv::Iconv ${PROXCHECK_MPFR} ${PROXCHECK_GMP})
if(PROXCHECK_HAS_QUADMATH)
  target_compile_definitions(proxcheck_multiprecision PUBLIC PROXCHECK_HAS_QUADMATH)
  target_link_libraries(proxcheck_multiprecision PUBLIC quadmath)
endif()

# The many-path kernel is far slower without the optimiser, so every build has it on, but for
# one under the sanitizers, where that takes minutes.
set_source_files_properties(paths/many_paths.cpp PROPERTIES
                            COMPILE_OPTIONS $<$<NOT:$<BOOL:${PROXCHECK_SANITIZE}>>:-O2>
                            SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
