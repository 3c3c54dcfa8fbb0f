proxcheck_layer(oracle PUBLIC proxcheck_multiprecision PRIVATE ${PROXCHECK_ARB} ${PROXCHECK_FLINT})
# FLINT's headers define macros such as `ulong`, which must not reach other files.
set_source_files_properties(arithmetic/real.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
