#include "queries/experiments/reproduce.hpp"

#include <mutex>

#include <tbb/parallel_for_each.h>

#include "properties/application.hpp"
#include "properties/paper_saddle.hpp"
#include "queries/experiments/curve.hpp"
#include "queries/experiments/findings.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck {
namespace {

constexpr int kSaddleDigits = 12;

Real real_in(const Enclosure& enclosure) { return Real::hull(enclosure.lower, enclosure.upper); }

SaddleConstants certify_constants(const Analysis& analysis) {
  const ArithmeticScope scope(kLadder.front());
  const FiniteSum<Real>& sum = *analysis.enclosed();
  const RealMatrix mean = mean_affine_part(sum).matrix;
  Real squares;
  Real norms;
  for (const Operator<Real>& op : sum.operators) {
    const auto pencil = [&] { return gram_pencil(op.matrix - mean); };
    const Real norm2 = largest_eigenvalue(pencil, kSaddleDigits).value;
    squares += norm2;
    norms += sqrt(norm2);
  }
  const auto root = [](const Similarity& square) {
    return Enclosure::of(sqrt(real_in({square.lower, square.upper})));
  };
  return {need(analysis.monotonicity()).mu,
          need(analysis.lipschitz()),
          Enclosure::of(need(analysis.selections()).sigma2),
          root(need(analysis.delta2())),
          root(need(analysis.delta_tilde2())),
          Enclosure::of(squares / sum.size()),
          Enclosure::of(sqrt(norms / sum.size()))};
}

/// Lists the curves of the two figures, and then computes them all at once.
class CurvePlan {
 public:
  CurvePlan(const Subject& subject, const Analysis& analysis, const ReproduceOptions& options)
      : subject_(subject),
        analysis_(analysis),
        options_(options),
        mu_(valid_mu(analysis, Instance{})) {}

  void add_sppm(std::vector<Curve>& curves) {
    constexpr std::uint64_t kSteps = 100'000;
    const Rational sigma2 = need(certified_spread(Spread::noise, analysis_));
    for (const long inverse : {1000, 100, 10}) {
      const Rational gamma = fraction(1, inverse);
      add(curves, "SPPM, γ = " + decimal_text(gamma, 1), subject_.about("sppm"),
          {mu_, sigma2, gamma, 1, analysis_.problem().size()}, kSteps);
    }
  }

  void add_reading(Reading& reading, std::uint64_t steps) {
    const auto add_at_best_step = [&](const std::string& label, std::string_view method,
                                      const Rational& p) {
      const Bound& guarantee = subject_.about(method);
      const bool averaged = guarantee.spread == Spread::average_similarity;
      Parameters parameters{mu_, averaged ? reading.delta_tilde2 : reading.delta2, 0, p,
                            analysis_.problem().size()};
      parameters.gamma = guarantee.best_step(parameters).value();
      add(reading.curves, label, guarantee, parameters, steps);
    };
    add_at_best_step("SPPM-OC", "sppm-oc", 1);
    for (const long inverse : {1, 10, 20, 200}) {
      const Rational p = fraction(1, inverse);
      add_at_best_step("L-SVRP, p = " + decimal_text(p, 1), "l-svrp", p);
    }
    add_at_best_step("Point-SAGA", "point-saga", 1);
  }

  void compute() const {
    std::mutex mutex;
    std::uint64_t done = 0;
    tbb::parallel_for_each(tasks_, [&](const Task& task) {
      (*task.curves)[task.place] = compute_curve(analysis_, task.request);
      const std::scoped_lock lock(mutex);
      if (options_.progress) options_.progress(++done, tasks_.size());
    });
  }

 private:
  struct Task {
    CurveRequest request;
    std::vector<Curve>* curves;
    std::size_t place;
  };

  void add(std::vector<Curve>& curves, const std::string& label, const Bound& guarantee,
           const Parameters& parameters, std::uint64_t steps) {
    tasks_.push_back({{label, &guarantee, parameters, steps, options_.paths, options_.seed},
                      &curves,
                      curves.size()});
    curves.emplace_back();
  }

  const Subject& subject_;
  const Analysis& analysis_;
  const ReproduceOptions& options_;
  Rational mu_;
  std::vector<Task> tasks_;
};

}  // namespace

Reproduction reproduce(const Subject& subject, const ReproduceOptions& options) {
  constexpr std::uint64_t kPrintedSteps = 30'000;
  constexpr std::uint64_t kCertifiedSteps = 400'000;
  const Analysis analysis(std::make_shared<const Problem>(paper_saddle(options.seed)),
                          kSaddleDigits);
  Reproduction result{.verdict = Verdict::holds,
                      .seed = options.seed,
                      .paths = options.paths,
                      .n = analysis.problem().size(),
                      .dimension = analysis.problem().dimension(),
                      .constants = certify_constants(analysis)};
  // The paper gives one constant, so it stands for δ̃ too.
  const Rational printed = power(printed_delta(), 2);
  result.readings = {{"printed", printed, printed},
                     {"certified", need(certified_spread(Spread::expected_similarity, analysis)),
                      need(certified_spread(Spread::average_similarity, analysis))}};
  CurvePlan plan(subject, analysis, options);
  plan.add_sppm(result.sppm);
  plan.add_reading(result.readings.front(), kPrintedSteps);
  plan.add_reading(result.readings.back(), kCertifiedSteps);
  plan.compute();
  for (const auto* curves : {&result.sppm, &result.readings.back().curves}) {
    for (const Curve& curve : *curves) result.verdict = both(result.verdict, curve.certificate);
  }
  result.findings = findings_of(result);
  return result;
}

}  // namespace proxcheck
