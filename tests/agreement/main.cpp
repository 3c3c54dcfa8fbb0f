// Compares the proofs in double with the exact route: `agreement PROBLEMS [FIRST]`.

#include <algorithm>
#include <span>

#include <fmt/format.h>

#include "tests/agreement/tally.hpp"

namespace proxcheck::agreement {

void Tally::record(const std::string& what, bool agrees) {
  Counts& counts = counts_[what];
  ++(agrees ? counts.agreed : counts.wrong);
  if (!agrees && counts.wrong <= 3) fmt::print("WRONG: {} in problem {}\n", what, problem_);
}

void Tally::compare(const std::string& what, const Enclosure& in_double, const Enclosure& exact) {
  record(what, std::max(in_double.lower, exact.lower) <= std::min(in_double.upper, exact.upper));
}

void Tally::compare(const std::string& what, const verified::Ball& in_double, const Real& exact) {
  if (!in_double.is_finite()) return record_unproven(what);
  const Real miss = abs(exact - Real::from_double(in_double.middle));
  record(what, at_most(miss, Real::from_double(in_double.radius)) != Verdict::violated);
}

void Tally::compare(const std::string& what, const verified::Balls& in_double,
                    const RealMatrix& exact) {
  for (Index i = 0; i < exact.size(); ++i) compare(what, in_double[i], exact(i));
}

bool Tally::report() const {
  bool passed = true;
  fmt::print("| quantity | agreed | no proof in double | wrong |\n|---|--:|--:|--:|\n");
  for (const auto& [what, counts] : counts_) {
    fmt::print("| {} | {} | {} | {} |\n", what, counts.agreed, counts.unproven, counts.wrong);
    passed = passed && counts.wrong == 0 && counts.agreed > counts.unproven;
  }
  return passed;
}

}  // namespace proxcheck::agreement

int main(int count, char** words) {
  using namespace proxcheck;
  const std::span arguments(words, static_cast<std::size_t>(count));
  try {
    const std::uint64_t problems = count > 1 ? std::stoull(arguments[1]) : 10'000;
    const std::uint64_t first = count > 2 ? std::stoull(arguments[2]) : 0;
    agreement::Tally tally;
    for (std::uint64_t number = first; number < first + problems; ++number) {
      const ArithmeticScope scope({.precision = 2200, .exact_bits = 0});
      RandomStream random(number);
      tally.begin_problem(number);
      agreement::compare_kernels(random, tally);
      agreement::compare_problem(random, tally);
    }
    return tally.report() ? 0 : 1;
  } catch (const std::exception& error) {
    fmt::print(stderr, "agreement: {}\n", error.what());
    return 2;
  }
}
