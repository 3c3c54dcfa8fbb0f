#include "src/multiprecision/run.hpp"

#include "src/multiprecision/floats.hpp"
#include "src/schemes/registry.hpp"

namespace proxcheck {

const Scheme& RunRequest::scheme_to_run() const { return scheme ? *scheme : scheme_named(method); }

std::unique_ptr<Run> start_run(std::string_view scalar, const RunRequest& request) {
  if (scalar == "float") return start_run_in<float>(request);
  if (scalar == "double") return start_run_in<double>(request);
  if (scalar == "float128") return start_run_in<Float128>(request);
  if (scalar == "mp50") return start_run_in<Mp50>(request);
  if (scalar == "mp100") return start_run_in<Mp100>(request);
  if (scalar == "rational") return start_run_in<Rational>(request);
  throw InputError("unknown scalar '" + std::string(scalar) +
                   "'; choose one of float, double, float128, mp50, mp100, rational");
}

}  // namespace proxcheck
