# proxcheck's side of scripts/bench.
add_executable(bench_driver EXCLUDE_FROM_ALL driver.cpp)
proxcheck_compile_options(bench_driver)
proxcheck_precompile(bench_driver)
target_link_libraries(bench_driver PRIVATE proxcheck_reports)
