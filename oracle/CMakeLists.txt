proxcheck_layer(oracle PUBLIC proxcheck_multiprecision PRIVATE ${PROXCHECK_DSDP} ${PROXCHECK_FLINT})
# Real's operations are the hottest code, so the optimiser gets them alone.
set_source_files_properties(arithmetic/real.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# The kernels in double are far slower without the optimiser, so every build has it on.
set_source_files_properties(
  verified/ball_matrix.cpp verified/floating.cpp verified/sparse_rows.cpp
  PROPERTIES COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
