#include <proxcheck/oracle/second_moment.hpp>
#include <proxcheck/properties/experiments/moment_powers.hpp>

namespace proxcheck {
namespace {

using RoughMomentMap = SecondMomentMap<double>;

Matrix<double> squared_matrix(const Matrix<double>& a) {
  constexpr double kNegligible = 1e-100;  // products of such entries would be slow subnormals
  Matrix<double> square(a.rows(), a.cols());
  for (Index j = 0; j < a.cols(); ++j) square.col(j) = product<double>(a, a.col(j));
  return square.unaryExpr([](double x) { return std::abs(x) < kNegligible ? 0 : x; });
}

}  // namespace

MomentPowers::MomentPowers(const Setup& setup, const Start<ExactVector>& start,
                           const RealVector& solution)
    : dimension_(solution.size()) {
  const ArithmeticScope scope(kLadder.front());
  std::vector<Transition<double>> transitions;
  for (const auto& [probability, map] : affine_transitions(setup, solution)) {
    transitions.push_back({probability.approximate(), converted<double>(map, approximate)});
  }
  const RoughMomentMap map(transitions);
  powers_.push_back(map.as_matrix());
  while (powers_.size() < kDoublings) powers_.push_back(squared_matrix(powers_.back()));

  Vector<double> error = Vector<double>::Ones(map.order());
  error.head(map.order() - 1) =
      converted<double>(error_of(Process(setup).start(start), solution), approximate);
  start_.resize(map.packed_size());
  for (Index i = 0; i < map.order(); ++i) {
    for (Index j = 0; j <= i; ++j) start_[RoughMomentMap::packed(i, j)] = error[i] * error[j];
  }
}

double MomentPowers::distance2(std::uint64_t k) const {
  Vector<double> moments = start_;
  for (std::size_t j = 0; j < kDoublings; ++j) {
    if ((k >> j & 1U) != 0) moments = product(powers_[j], moments);
  }
  double trace = 0;
  for (Index i = 0; i < dimension_; ++i) trace += moments[RoughMomentMap::packed(i, i)];
  return trace;
}

std::optional<std::uint64_t> MomentPowers::steps_to(double target) const {
  if (!(distance2(kLastStep) <= target)) return std::nullopt;
  std::uint64_t first = 0;
  std::uint64_t last = kLastStep;
  while (first < last) {
    const std::uint64_t middle = (first + last) / 2;
    if (distance2(middle) <= target) {
      last = middle;
    } else {
      first = middle + 1;
    }
  }
  return last;
}

}  // namespace proxcheck
