proxcheck_layer(oracle PUBLIC proxcheck::multiprecision PRIVATE ${PROXCHECK_ARB} ${PROXCHECK_FLINT})
proxcheck_headers(proxcheck_oracle oracle PUBLIC)
# FLINT's headers define macros such as `ulong`, which must not reach other files.
set_source_files_properties(real.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
