#include "tests/support/problems.hpp"

#include <array>

#include "oracle/certificates/certificate.hpp"
#include "oracle/constants/analysis.hpp"
#include "oracle/verified/steps/contraction.hpp"
#include "oracle/verified/steps/expectation_in_double.hpp"
#include "tests/agreement/tally.hpp"

namespace proxcheck::agreement {
namespace {

constexpr int kExactDigits = 22;

Rational any_power_of_ten(RandomStream& random, long least, long most) {
  return power(Rational(10),
               least + static_cast<long>(random.below(static_cast<std::size_t>(most - least + 1))));
}

/// Plain, badly scaled, with two columns nearly equal, or with two that are equal.
ExactMatrix any_table(RandomStream& random, Index rows, Index columns) {
  ExactMatrix a(rows, columns);
  const Rational unit = random.below(2) == 0 ? 1 : fraction(1, 7);
  for (Rational& entry : a.reshaped()) entry = test::any_whole(random, 9) * unit;
  const std::size_t regime = columns == 1 ? 0 : random.below(5);
  if (regime == 2) a.col(0) *= any_power_of_ten(random, -6, 6);
  if (regime >= 3) a.col(0) = a.col(1);
  if (regime == 3) a(0, 0) += any_power_of_ten(random, -14, -3);
  return a;
}

Problem any_rows(RandomStream& random, LossKind kind) {
  const ExactMatrix a = any_table(random, static_cast<Index>(2 + random.below(6)),
                                  static_cast<Index>(1 + random.below(3)));
  const Rational l2 = any_power_of_ten(random, random.below(3) == 0 ? -9 : -2, 1);
  const Rational l1 = random.below(3) == 0 ? any_power_of_ten(random, -2, 0) : 0;
  std::vector<Operator<Rational>> operators;
  for (Index i = 0; i < a.rows(); ++i) {
    const Rational label = kind == LossKind::squared ? test::any_whole(random, 5)
                                                     : 1 - 2 * static_cast<int>(random.below(2));
    operators.push_back(
        test::with_loss({.dimension = a.cols(), .shift = l2}, kind, a.row(i), label));
    if (l1 > 0) operators.back().abs.push_back({l1});
  }
  return uniform_sum(std::move(operators));
}

Problem any_matrices(RandomStream& random) {
  const auto d = static_cast<Index>(1 + random.below(3));
  const Rational mu = any_power_of_ten(random, -8, 1);
  std::vector<Operator<Rational>> operators;
  for (std::size_t i = 2 + random.below(3); i > 0; --i) {
    const ExactMatrix a = any_table(random, d, d);
    ExactMatrix b =
        a.transpose().lazyProduct(a) + a - a.transpose() + ExactMatrix::Identity(d, d) * mu;
    if (!operators.empty() && random.below(4) == 0) b = operators.back().matrix.transpose();
    operators.push_back(affine_operator(std::move(b), test::any_point(random, d)));
  }
  return uniform_sum(std::move(operators));
}

/// Runs a comparison, unless double gives no proof.
template <class Compare>
void attempt(const std::string& what, Tally& tally, const Compare& compare) {
  try {
    compare();
  } catch (const verified::Unproven&) {
    tally.record_unproven(what);
  }
}

/// The ratio in Assumption 2 with every operator at one point, or in Assumption 3 with each at its
/// own.
Real similarity_ratio(const Analysis& exact, const std::vector<RealVector>& errors) {
  const FiniteSum<Real>& sum = *exact.enclosed();
  const RealVector& x = *exact.solution().value;
  RealVector mean(x.size());
  Real square;
  Real distance2;
  for (std::size_t i = 0; i < sum.size(); ++i) {
    RealVector there;
    RealVector here;
    least_norm_element(sum.operators[i], RealVector(x + errors[i % errors.size()]), there);
    least_norm_element(sum.operators[i], x, here);
    mean += (there - here) * sum.probabilities[i];
    square += squared_distance(there, here) * sum.probabilities[i];
    distance2 += squared_norm(errors[i % errors.size()]) * sum.probabilities[i];
  }
  return (square - squared_norm(mean)) / distance2;
}

/// The exact route has a looser bound for a logistic loss, so the sharper one also meets points.
void compare_similarity(const std::string& what, const FloatingConstants::Answer<Similarity>& found,
                        const Analysis& exact, bool is_average, RandomStream& random,
                        Tally& tally) {
  const auto& known = (is_average ? exact.delta_tilde2() : exact.delta2()).value;
  if (!found || !found->value || !known) return;
  tally.compare(what, {found->value->lower, found->value->upper}, {known->lower, known->upper});
  if (!exact.problem().has<terms::curved>() || exact.problem().has<terms::set_valued>()) return;
  const Index d = exact.problem().dimension();
  for (int trial = 0; trial < 6; ++trial) {
    std::vector<RealVector> errors(is_average ? exact.problem().size() : 1, RealVector(d));
    errors[random.below(errors.size())] =
        to_real(test::any_point(random, d, 9)) * Real(any_power_of_ten(random, -3, 0));
    tally.record(what + " at points", at_most(similarity_ratio(exact, errors),
                                              found->value->upper) != Verdict::violated);
  }
}

void compare_constants(const Analysis& exact, RandomStream& random, Tally& tally) {
  const auto floating = FloatingConstants::of(exact.problem());
  Known<RealVector> x;
  const SolutionSource source = [&x]() -> const auto& { return x; };
  attempt("mu", tally, [&] {
    if (const auto mu = floating->monotonicity())
      tally.compare("mu", mu->value->mu, exact.monotonicity().value->mu);
  });
  attempt("L", tally, [&] {
    if (const auto l = floating->lipschitz())
      tally.compare("L", *l->value, *exact.lipschitz().value);
  });
  attempt("x*", tally, [&] {
    x.value = floating->solution()->value->x;
    for (Index j = 0; j < x.value->size(); ++j) {
      tally.compare("x*", Enclosure::of((*x.value)[j]),
                    Enclosure::of((*exact.solution().value)[j]));
    }
    if (exact.sigma2().value)
      tally.compare("sigma2", *floating->sigma2(*x.value)->value, *exact.sigma2().value);
  });
  attempt("delta2", tally, [&] {
    compare_similarity("delta2", floating->delta2(source), exact, false, random, tally);
  });
  attempt("delta_tilde2", tally, [&] {
    compare_similarity("delta_tilde2", floating->delta_tilde2(source), exact, true, random, tally);
  });
}

void compare_certificate(const Setup& setup, const Lyapunov& lyapunov, RandomStream& random,
                         Tally& tally) {
  const Certificate exact = Certificate::of(setup, lyapunov);
  const std::shared_ptr step = verified::AffineStep::of(setup);
  const verified::Contraction floating(step,
                                       verified::register_form(lyapunov, step->tape().registers));
  const Enclosure sharp = exact.sharp_factor(kExactDigits);
  tally.compare("sharp factor", floating.sharp_factor(), sharp);
  const Rational nudge = any_power_of_ten(random, -17, -1);
  for (const Rational& factor :
       {Rational(sharp.lower * (1 - nudge)), Rational(sharp.upper * (1 + nudge))}) {
    const Verdict found = floating.admits(factor);
    if (found == Verdict::undecided) tally.record_unproven("certificate");
    if (found != Verdict::undecided)
      tally.record("certificate", found == verdict_of(factor >= sharp.upper));
  }
}

void compare_expectations(const ExpectationQuery& query, Tally& tally) {
  std::vector<Moments> found;
  const bool applies =
      verified::expect_in_double(query, [&](std::uint64_t /*k*/, const Moments& moments) {
        found.push_back(moments);
        return true;
      });
  if (!applies) return;
  expect_moments(query, [&](std::uint64_t k, const Moments& moments) {
    tally.compare("expectation", Enclosure::of(found.at(k).distance2),
                  Enclosure::of(moments.distance2));
    tally.compare("expectation", Enclosure::of(found.at(k).lyapunov),
                  Enclosure::of(moments.lyapunov));
    return true;
  });
}

}  // namespace

void compare_problem(RandomStream& random, Tally& tally) {
  static const std::array methods{Method::of(scheme_named("sppm")),
                                  Method::of(scheme_named("sppm-oc")),
                                  Method::of(scheme_named("l-svrp"))};
  constexpr std::array kLosses{LossKind::squared, LossKind::squared, LossKind::logistic,
                               LossKind::hinge};
  const ArithmeticScope scope({.precision = 384, .exact_bits = 256});
  const std::size_t kind = random.below(kLosses.size() + 2);
  const Analysis exact(
      std::make_shared<const Problem>(kind < kLosses.size() ? any_rows(random, kLosses.at(kind))
                                                            : any_matrices(random)),
      kExactDigits);
  if (!exact.solution().value) return;
  compare_constants(exact, random, tally);
  const Setup setup{exact.enclosed(), &methods.at(random.below(methods.size())),
                    any_power_of_ten(random, -8, 2),
                    fraction(static_cast<long>(1 + random.below(3)), 3)};
  const Lyapunov lyapunov{*exact.solution().value, any_power_of_ten(random, -6, 1)};
  const Index d = exact.problem().dimension();
  Start<ExactVector> start{test::any_point(random, d)};
  if (setup.method->shape.keeps_points()) start.w0 = {test::any_point(random, d)};
  if (setup.is_affine())
    attempt("certificate", tally, [&] { compare_certificate(setup, lyapunov, random, tally); });
  const std::uint64_t steps = setup.is_affine() ? 1 + random.below(4) : 1;
  attempt("expectation", tally, [&] {
    compare_expectations({setup, start, lyapunov, steps}, tally);
  });
}

}  // namespace proxcheck::agreement
