#include "src/multiprecision/floats.hpp"
#include "src/multiprecision/run_in_scalar.hpp"

namespace proxcheck {

template std::unique_ptr<Run> start_run_in<Float128>(const RunRequest&);

}  // namespace proxcheck
