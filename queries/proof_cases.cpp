#include "queries/proof_cases.hpp"

#include <rapidcheck.h>

#include "src/multiprecision/run.hpp"

namespace proxcheck {
namespace {

/// Their factors are rounded roots, which Coq judges and does not compute.
void add_better_outputs(const Subject& subject, ProofCases::Formulas& made) {
  const Parameters& c = made.parameters;
  const Bound& l_svrp = subject.about("l-svrp", "better-l-svrp.");
  const Bound& saga = subject.about("point-saga", "better-point-saga.");
  made.roots = {l_svrp.factor(c), saga.factor(c), saga.step_to_take(c).value()};
  const QuadraticForm form = saga.lyapunov(c);
  made.outputs.insert(made.outputs.end(),
                      {l_svrp.weight(c), form.squares.at(1).weight, form.squares.at(2).weight});
}

ProofCases::Formulas formula_case(const Subject& subject, Die die) {
  ProofCases::Formulas made{{die.positive(), die.positive(), die.positive() / 4,
                             fraction(1 + die.pick(6), 6), 1 + die.pick(9)},
                            die.positive(),
                            die.positive(),
                            static_cast<std::uint64_t>(die.pick(6)),
                            {}};
  Parameters noisy = made.parameters;
  noisy.spread2 = made.sigma2;
  const Bound& sppm = subject.about("sppm");
  made.outputs = {
      sppm.factor(noisy),
      unrolled_bound(sppm.factor(noisy), sppm.noise(noisy), made.distance2, made.k).midpoint(),
      settled_bound(sppm, noisy, made.distance2, made.k).midpoint()};
  for (const char* method : {"sppm-oc", "l-svrp", "point-saga"}) {
    const Bound& guarantee = subject.about(method);
    const Parameters& c = made.parameters;
    made.outputs.push_back(guarantee.factor(c));
    if (guarantee.method.shape.keeps_points()) made.outputs.push_back(guarantee.weight(c));
    made.outputs.push_back(guarantee.best_step(c).value());
    made.outputs.push_back(guarantee.best_rate(c));
  }
  add_better_outputs(subject, made);
  return made;
}

/// Whole entries keep the fractions short, since Coq's arithmetic is slow.
ProofCases::Path path_case(const MethodShape& shape, Die die) {
  constexpr int kSteps = 4;
  const std::size_t n = die.size_between(1, 3);
  const Index d = 1 + die.pick(2);
  const auto whole_vector = [&] {
    ExactVector v(d);
    for (Rational& entry : v) entry = die.whole(3);
    return v;
  };
  Problem problem{{}, generate_probabilities(die, n, shape.draws_uniformly())};
  for (std::size_t i = 0; i < n; ++i) {
    ExactMatrix matrix(d, d);
    for (Index j = 0; j < d * d; ++j) matrix(j) = j % (d + 1) == 0 ? 2 + die.pick(3) : die.whole(1);
    problem.operators.push_back(affine_operator(std::move(matrix), whole_vector()));
  }
  RunSettings run{
      .method = std::string(shape.name), .gamma = die.positive() / 2, .x0 = whole_vector()};
  for (std::size_t j = 0; j < shape.points(n); ++j) run.w0.push_back(whole_vector());
  ProofCases::Path path{instance_of(std::move(problem), run), {}, {}};
  const auto running = start_run("rational", {*path.instance.problem, shape.name, *run.gamma,
                                              stated_start(path.instance, shape)});
  for (int k = 0; k < kSteps; ++k) {
    path.draws.push_back({static_cast<std::size_t>(die.pick(static_cast<int>(n))),
                          die.once_in(2) && shape.flips_coin()});
    running->step(path.draws.back());
    path.iterates.push_back(running->x());
  }
  return path;
}

}  // namespace

ProofCases make_proof_cases(const Subject& subject, std::uint64_t seed) {
  constexpr int kFormulaCases = 200;
  constexpr int kPathsForEachMethod = 30;
  const ArithmeticScope exact(kLadder.back());
  rc::Random random(seed);
  const auto roll = [&] { return any_dice()(random.split()).value().shape(); };
  ProofCases cases;
  for (int c = 0; c < kFormulaCases; ++c) cases.formulas.push_back(formula_case(subject, roll()));
  for (const char* method : {"sppm", "sppm-oc", "l-svrp", "point-saga"}) {
    for (int c = 0; c < kPathsForEachMethod; ++c) {
      cases.paths.push_back(path_case(subject.about(method).method.shape, roll()));
    }
  }
  return cases;
}

}  // namespace proxcheck
