#include "src/paths/many_paths.hpp"

#include <gmock/gmock.h>

#include "src/schemes/steppers.hpp"

namespace proxcheck {
namespace {

constexpr double kPathsGamma = 0.03;
constexpr std::size_t kPathCount = 6;  // one full group of paths and a part of one

Vector<double> normal_point(RandomStream& random, Index d) {
  Vector<double> x(d);
  for (double& entry : x) entry = random.normal();
  return x;
}

FiniteSum<double> dense_sum(RandomStream& random, std::size_t n, Index d) {
  std::vector<Operator<double>> operators;
  while (operators.size() < n) {
    Matrix<double> b = Matrix<double>::Identity(d, d) * static_cast<double>(d + 2);
    for (Index j = 0; j < d; ++j) b.col(j) += normal_point(random, d);
    operators.push_back(affine_operator(b, normal_point(random, d)));
  }
  return uniform_sum(std::move(operators));
}

/// The largest gap to the plain solver, over all methods, paths and both kinds of instructions.
double gap_to_plain_solver(const FiniteSum<double>& sum, RandomStream& random) {
  double gap = 0;
  for (const char* method : {"sppm", "sppm-oc", "l-svrp", "point-saga"}) {
    Start<Vector<double>> start{normal_point(random, sum.dimension())};
    while (start.w0.size() < scheme_named(method).shape().points(sum.size())) {
      start.w0.push_back(normal_point(random, sum.dimension()));
    }
    std::vector<Sampler> samplers;
    while (samplers.size() < kPathCount)
      samplers.emplace_back(sum.probabilities, 0.3, random.bits());
    const auto fastest = start_paths({sum, method, kPathsGamma, start, samplers});
    const auto portable =
        start_paths({sum, method, kPathsGamma, start, samplers, Instructions::portable});
    fastest->advance(25);
    portable->advance(9);
    portable->advance(16);
    FiniteSumFamily<double> family(sum, kPathsGamma);
    const auto plain = stepper_of<double>(scheme_named(method));
    for (std::size_t path = 0; path < kPathCount; ++path) {
      auto state = plain.start(family, start);
      for (int k = 0; k < 25; ++k) plain.step(family, state, samplers[path].next());
      EXPECT_EQ(fastest->x(path), portable->x(path)) << method;
      gap = std::max(gap, (fastest->x(path) - state.x).norm());
    }
  }
  return gap;
}

TEST(ManyPaths, GivesThePlainSolversBitsOnDenseProblemsOfEverySize) {
  RandomStream random(1);
  for (Index d = 1; d <= 10; ++d) {
    EXPECT_EQ(gap_to_plain_solver(dense_sum(random, 11, d), random), 0) << "d = " << d;
  }
}

TEST(ManyPaths, AgreesToRoundingOnDataRowsWithUnequalProbabilities) {
  RandomStream random(2);
  FiniteSum<double> sum{{}, {0.5, 0.125, 0.375}};
  for (Index i = 0; i < 3; ++i) {
    const Loss<double> loss{LossKind::squared, {{i, random.normal()}, {4, 2}}, random.normal()};
    sum.operators.push_back({.dimension = 5, .shift = 0.1, .loss = loss});
  }
  EXPECT_LT(gap_to_plain_solver(sum, random), 1e-13);
}

TEST(ManyPaths, TakesThePlainSolverForKinks) {
  RandomStream random(3);
  FiniteSum<double> sum = dense_sum(random, 4, 3);
  for (auto& op : sum.operators) op.abs.push_back({5});
  EXPECT_EQ(gap_to_plain_solver(sum, random), 0);
}

TEST(ManyPaths, MeasuresSquaredDistances) {
  // Each step halves (8, 4).
  const auto sum = uniform_sum<double>({affine_operator<double>(Matrix<double>::Identity(2, 2))});
  const auto paths =
      start_paths({sum, "sppm", 1, {Eigen::Vector2d(8, 4)}, {Sampler(1, 0, 1), Sampler(1, 0, 2)}});
  paths->advance(2);
  EXPECT_THAT(paths->squared_distances(Eigen::Vector2d(-1, 5)), testing::ElementsAre(25, 25));
}

TEST(ManyPaths, RefusesAStartOfTheWrongShape) {
  RandomStream random(4);
  const FiniteSum<double> sum = dense_sum(random, 3, 2);
  const Vector<double> x = normal_point(random, 2);
  EXPECT_THROW(start_paths({sum, "sppm", 1, {normal_point(random, 9)}, {}}), InputError);
  EXPECT_THROW(start_paths({sum, "point-saga", 1, {x, {x, x}}, {}}), InputError);
}

}  // namespace
}  // namespace proxcheck
