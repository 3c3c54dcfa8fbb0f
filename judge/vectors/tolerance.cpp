#include "judge/vectors/tolerance.hpp"

#include <algorithm>
#include <cmath>

#include "src/methods/faults.hpp"
#include "src/multiprecision/rounding.hpp"
#include "src/operators/kinks.hpp"
#include "src/schemes/steppers.hpp"

namespace proxcheck::vectors {
namespace {

constexpr int kProbes = 32;
constexpr double kMargin = 16;
constexpr double kDivergence = 0x1p30;
/// Small enough for a linear response, and large enough to drown the probe's own rounding.
constexpr double kProbeRoundoff = 0x1p-28;

double largest_entry(const Vector<double>& x) { return x.cwiseAbs().maxCoeff(); }

/// Bounds the terms that are summed in any A_i(x), where no coordinate of x exceeds `reach`.
double term_size(const FiniteSum<double>& sum, double reach) {
  double largest = 0;
  for (const Operator<double>& op : sum.operators) {
    double size = largest_entry(shifted_matrix(op).cwiseAbs().rowwise().sum()) * reach;
    if (op.offset.size() != 0) size += largest_entry(op.offset);
    for_each_knot(op, 0, [&size](const auto& knot) { size += knot.weight; });
    size += lipschitz_of<terms::general_curved>(op) * reach;
    if (op.loss) {
      const Vector<double> features = op.loss->dense_features(op.dimension);
      size += largest_entry(features) * (features.lpNorm<1>() * reach + std::abs(op.loss->label));
    }
    largest = std::max(largest, size);
  }
  return largest;
}

/// Runs a case in double, with a random error added to each resolvent.
class Probe {
 public:
  explicit Probe(const VectorCase& input)
      : input_(input),
        stepper_(stepper_of<double>(input.scheme())),
        sum_(converted<double>(*input.instance.problem, round_to<double>)),
        start_(converted<double>(stated_start(input.instance, input.scheme().shape()),
                                 round_to<double>)),
        family_(sum_, round_to<double>(*input.instance.run.gamma)),
        contraction_(1 / (1 + family_.gamma() * round_to<double>(input.mu))) {}

  std::vector<Vector<double>> path(double roundoff) {
    if (input_.is_own()) return path_with_noisy_registers(roundoff);
    double reach = largest_entry(start_.x0);
    for (const auto& w : start_.w0) reach = std::max(reach, largest_entry(w));
    const auto noisy = [&](Family<double>& family, std::size_t i, const Vector<double>& z,
                           Vector<double>& out) {
      family.resolvent(i, z, out);
      reach = std::max(reach, largest_entry(out));
      const double summed = largest_entry(z) + family.gamma() * term_size(sum_, reach);
      const double size = roundoff * (largest_entry(out) + contraction_ * summed);
      for (double& entry : out) entry += size * (2 * noise_.unit() - 1);
      confine_to_domain(sum_.operators[i], out);
    };
    const auto stepper = with_resolvent(stepper_, noisy);
    auto state = stepper.start(family_, start_);
    std::vector<Vector<double>> iterates;
    for (const Draw<>& draw : input_.draws) {
      stepper.step(family_, state, draw);
      iterates.push_back(state.x);
    }
    return iterates;
  }

 private:
  /// Any method rounds its registers, whether or not it takes a resolvent. A point stays in its
  /// box.
  std::vector<Vector<double>> path_with_noisy_registers(double roundoff) {
    auto state = stepper_.start(family_, start_);
    double reach = largest_entry(start_.x0);
    const auto blur = [&](Vector<double>& point) {
      reach = std::max(reach, largest_entry(point));
      const double size = roundoff * (reach + family_.gamma() * term_size(sum_, reach));
      Vector<double> inside = point;
      confine_to_domain(sum_.operators.front(), inside);
      const bool was_inside = inside == point;
      for (double& entry : point) entry += size * (2 * noise_.unit() - 1);
      if (was_inside) confine_to_domain(sum_.operators.front(), point);
    };
    std::vector<Vector<double>> iterates;
    for (const Draw<>& draw : input_.draws) {
      stepper_.step(family_, state, draw);
      blur(state.x);
      std::ranges::for_each(state.w, blur);
      if (!(reach < kDivergence)) throw WorkLimit("the method diverges");
      iterates.push_back(state.x);
    }
    return iterates;
  }

  const VectorCase& input_;
  Stepper<double> stepper_;
  FiniteSum<double> sum_;
  Start<Vector<double>> start_;
  FiniteSumFamily<double> family_;
  double contraction_;
  RandomStream noise_{1};
};

/// Up to one digit, so that the last bits of the platform's exp do not reach the files.
double rounded_up(double tolerance) {
  return round_to<double>(round_to_digits(to_rational(tolerance), 1, Rounding::up));
}

}  // namespace

PathTolerance path_tolerance(const VectorCase& input) {
  Probe probe(input);
  const auto plain = probe.path(0);
  double response = 0;
  for (int round = 0; round < kProbes; ++round) {
    const auto noisy = probe.path(kProbeRoundoff);
    for (std::size_t k = 0; k < plain.size(); ++k) {
      response = std::max(response, largest_entry(noisy[k] - plain[k]) / kProbeRoundoff);
    }
  }
  // A box of one point absorbs every error, but a solver may still round on its way there.
  if (response == 0) {
    response = round_to<double>(input.instance.run.x0->cwiseAbs().maxCoeff()) +
               largest_entry(plain.back());
  }
  return {rounded_up(kMargin * response * 0x1p-24), rounded_up(kMargin * response * 0x1p-53)};
}

}  // namespace proxcheck::vectors
