proxcheck_layer(oracle PUBLIC proxcheck_multiprecision PRIVATE ${PROXCHECK_DSDP} ${PROXCHECK_FLINT})
# Real's operations are the hottest code, so the optimiser gets them alone.
set_source_files_properties(arithmetic/real.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
