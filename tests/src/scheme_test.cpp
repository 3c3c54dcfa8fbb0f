#include <map>

#include <gmock/gmock.h>

#include "src/schemes/recorder.hpp"
#include "src/schemes/steppers.hpp"
#include "tests/support/problems.hpp"

namespace proxcheck::test {
namespace {

template <class M>
std::vector<ExactVector> iterates_of(const M& method, const Problem& problem, const Rational& gamma,
                                     const Start<ExactVector>& start,
                                     const std::vector<Draw<>>& draws) {
  FiniteSumFamily<Rational> family(problem, gamma);
  State<ExactVector> state = method.start(family, start);
  std::vector<ExactVector> iterates;
  for (const Draw<>& draw : draws) {
    method.step(family, state, draw);
    iterates.push_back(state.x);
  }
  return iterates;
}

std::vector<Rational> on_the_line(const Scheme& scheme, const Problem& problem,
                                  const std::vector<Draw<>>& draws) {
  std::vector<Rational> values;
  for (const ExactVector& x :
       iterates_of(Interpreter<Rational>(scheme), problem, 1, {point({1})}, draws)) {
    values.push_back(x[0]);
  }
  return values;
}

/// With kinks that the iterates land on, where the stored element is not the least-norm one.
Problem kinked_lines() {
  Problem problem = *problem_of({line(1, 1), line(3, -2), line(2, q("1/2"))});
  for (auto& op : problem.operators) op.abs = {{2, point({0})}};
  return problem;
}

std::vector<Draw<>> some_draws(double p) {
  Sampler sampler(3, p, 5);
  std::vector<Draw<>> draws(12);
  for (Draw<>& draw : draws) draw = sampler.next();
  return draws;
}

std::string refusal_of(Sampling sampling, const std::function<void(SymbolicStep&)>& step) {
  try {
    record("mine", sampling, step);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

}  // namespace

TEST(Formula, DecidesEqualityOfRationalFunctions) {
  const Formula k = Formula::named("k");
  EXPECT_TRUE(1 / (k + 1) - 1 / (k + 2) == 1 / (k * k + 3 * k + 2));
  EXPECT_FALSE(1 / (k + 1) == 1 / (k + 2));
  EXPECT_FALSE((k / k).mentions("k"));
  EXPECT_THROW(1 / (k - k), InputError);
}

TEST(Formula, KeepsItsFormAndWorksOutWhatIsConstant) {
  for (const auto& [written, kept] :
       {std::pair{"(a-(b-c))/(d*e)", "(a - (b - c))/(d*e)"},
        {"-x**2", "-x^2"},
        {"(-x)^2", "(-x)^2"},
        {"2^-1*a", "1/2*a"},
        {"a/(1/3)", "a/(1/3)"},
        {"(a+b)^2-a*a-b*b-2*a*b+1", "1"},
        {"sum(3)", "n*3"},
        {"max(q[i], q[0]) + min(q[i])", "max(q[i], q[0]) + min(q[i])"}}) {
    EXPECT_EQ(Formula::parse(written).text(), kept);
  }
  const NamedValues<Rational> values{{"q[]", {3, 1, 2}}, {"k", {2}}};
  EXPECT_EQ(value_of(Formula::parse("sum(q[i]^k) - min(q[i])*q[i] + sqrt(9/4)"), values, 2),
            q("27/2"));
  EXPECT_THROW(value_of(Formula::parse("sqrt(k)"), values), IrrationalValue);
  EXPECT_THROW(value_of(Formula::parse("1/(k - 2)"), values), FormulaError);
}

TEST(Scheme, OfATemplateRunsAsTheTemplateDoes) {
  int compared = 0;
  for (const Scheme& scheme : known_schemes()) {
    visit_template(scheme, [&]<class M>(M method) {
      EXPECT_TRUE(scheme.shape() == M::kShape) << scheme.name;
      const std::vector<Draw<>> draws = some_draws(M::kShape.flips_coin() ? 0.5 : 0);
      Start<ExactVector> start{point({7})};
      for (std::size_t i = 0; i < M::kShape.points(3); ++i)
        start.w0.push_back(point({5 - 4 * Rational(i)}));
      EXPECT_EQ(iterates_of(Interpreter<Rational>(scheme), kinked_lines(), q("2/3"), start, draws),
                iterates_of(method, kinked_lines(), q("2/3"), start, draws))
          << scheme.name;
      ++compared;
    });
  }
  EXPECT_EQ(compared, 4);
}

TEST(Scheme, SaysWhatAMethodCorrectsWith) {
  std::map<std::string, std::pair<bool, bool>> found;
  for (const char* name : {"sppm", "sppm-oc", "l-svrp", "point-saga"}) {
    found[name] = {scheme_named(name).corrects(), scheme_named(name).takes_elements_at_x()};
  }
  EXPECT_EQ(found, (decltype(found){{"sppm", {false, false}},
                                    {"sppm-oc", {true, true}},
                                    {"l-svrp", {true, false}},
                                    {"point-saga", {true, false}}}));
}

TEST(Scheme, TakesStepsThatDependOnK) {
  const Scheme scheme = record("decreasing", Sampling::index, [](SymbolicStep& s) {
    s.x() = s.resolvent(s.gamma / (s.k + 1), s.x());
  });
  EXPECT_TRUE(scheme.depends_on_k());
  EXPECT_EQ(on_the_line(scheme, *problem_of({line(1)}), {{}, {}, {}}),
            (std::vector{q("1/2"), q("1/3"), q("1/4")}));
}

TEST(Scheme, KeepsAVectorWithoutACoin) {
  const Scheme scheme = record("momentum", Sampling::index, [](SymbolicStep& s) {
    Combination& last = s.vector("last");
    const Combination ahead = s.x() + s.parameter("beta", q("1/2")) * (s.x() - last);
    last = s.x();
    s.x() = s.resolvent(s.gamma, ahead);
  });
  EXPECT_FALSE(scheme.shape().flips_coin());
  EXPECT_EQ(scheme.shape().points(9), 1);
  EXPECT_EQ(on_the_line(scheme, *problem_of({line(1)}), {{}, {}, {}}),
            (std::vector{q("1/2"), q("1/8"), q("-1/32")}));
}

TEST(Scheme, KeepsARegisterThatOnlyOneSideOfTheCoinMentions) {
  const Scheme scheme = record("restart", Sampling::index, [](SymbolicStep& s) {
    s.x() = s.coin() ? s.resolvent(s.gamma, s.x()) : s.vector("anchor");
  });
  EXPECT_EQ(on_the_line(scheme, *problem_of({line(1)}), {{0, true}, {0, true}, {0, false}}),
            (std::vector{q("1/2"), q("1/4"), q("1")}));
}

TEST(Scheme, RefusesAStepThatMakesNoSense) {
  using ::testing::HasSubstr;
  EXPECT_THAT(
      refusal_of(Sampling::batch, [](SymbolicStep& s) { s.x() = s.resolvent(s.gamma, s.x()); }),
      HasSubstr("mine: x gets a different value for each index"));
  EXPECT_THAT(refusal_of(Sampling::index, [](SymbolicStep& s) { s.x() = s.x() / (s.k - s.k); }),
              HasSubstr("divides by zero"));
  EXPECT_THAT(refusal_of(Sampling::index, [](SymbolicStep& s) { s.parameter("n", 3); }),
              HasSubstr("'n' already has a value"));
  const Scheme by_k = record("by-k", Sampling::index, [](SymbolicStep& s) { s.x() = s.x() / s.k; });
  EXPECT_THROW(on_the_line(by_k, *problem_of({line(1)}), {{}}), InputError);
}

TEST(MinibatchPointSaga, WithOneIndexIsPointSaga) {
  const Start<ExactVector> start{point({7})};
  EXPECT_EQ(iterates_of(Interpreter<Rational>(scheme_named("minibatch-point-saga")), kinked_lines(),
                        2, start, some_draws(0)),
            iterates_of(PointSaga(), kinked_lines(), 2, start, some_draws(0)));
}

// By hand: the table is (1, 2, 3), the points 0 and 1/2 make it (0, 2, 3/2), and the next are
// −11/24 and 13/36.
TEST(MinibatchPointSaga, AveragesTheResolventsOfItsBatch) {
  EXPECT_EQ(
      on_the_line(scheme_named("minibatch-point-saga"), *problem_of({line(1), line(2), line(3)}),
                  {{0, false, {0, 2}}, {0, false, {0, 1}}}),
      (std::vector{q("1/4"), q("-7/144")}));
}

TEST(Sampler, DrawsEveryBatchEquallyOften) {
  Sampler sampler(5, 0, 1);
  std::map<std::vector<std::size_t>, int> counts;
  for (int k = 0; k < 10'000; ++k) ++counts[sampler.next_distinct(3).batch];
  EXPECT_EQ(counts.size(), 10);
  for (const auto& [batch, count] : counts) EXPECT_NEAR(count, 1000, 120);
}

}  // namespace proxcheck::test
