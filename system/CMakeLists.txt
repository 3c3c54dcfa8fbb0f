proxcheck_layer(system PUBLIC proxcheck_multiprecision PRIVATE Threads::Threads)
# Boost.Process is set up by macros, which must come before any other use of it.
set_source_files_properties(child_process.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
