#include <proxcheck/solvers/multiprecision/floats.hpp>
#include <proxcheck/solvers/multiprecision/run_in_scalar.hpp>

namespace proxcheck {

template std::unique_ptr<Run> start_run_in<Mp100>(const RunRequest&);

}  // namespace proxcheck
