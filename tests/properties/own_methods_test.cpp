// Methods of a user's own, written as templates. What is not shown of them is not relied on.
#include <gmock/gmock.h>

#include "properties/builtin_problems.hpp"
#include "properties/verify.hpp"
#include "queries/certify.hpp"
#include "queries/expect.hpp"
#include "src/schemes/recorder.hpp"

namespace proxcheck::test {
namespace {

using ::testing::HasSubstr;
using OwnStep = std::function<void(Family<Real>&, RealState&, const Draw<>&)>;

/// Theorem 1's bound, claimed of this method.
Bound sppm_bound_on(Method method) {
  Bound bound = shipped_catalogue().subject.about("sppm");
  bound.method = std::move(method);
  bound.correction = nullptr;
  return bound;
}

/// It starts as SPPM does. Its shape and name are SPPM's too, which must count for nothing.
Bound with_own_step(OwnStep step) {
  Bound bound = sppm_bound_on(Method::of<Sppm>());
  bound.method.enclosed.step = std::move(step);
  return bound;
}

Instance two_identities(const Rational& x0 = 1) {
  return instance_of(diagonal_problem({{1}, {1}}),
                     {.gamma = 1, .x0 = ExactVector::Constant(1, x0)});
}

CertifyResult certified(const Bound& bound, const Instance& instance = two_identities()) {
  return certify(bound, Analysis(instance.problem), instance);
}

ExpectResult expected(const Bound& bound, std::uint64_t steps,
                      const Instance& instance = two_identities()) {
  return expect(bound, Analysis(instance.problem), instance, steps);
}

std::vector<Rational> exact_distances(const ExpectResult& result) {
  std::vector<Rational> values;
  for (const ExpectedStep& step : result.steps) {
    values.push_back(step.distance2 && step.distance2->is_exact() ? step.distance2->lower : -1);
  }
  return values;
}

void expect_no_certificate(const Bound& bound, const std::string& why,
                           const Instance& instance = two_identities()) {
  const CertifyResult result = certified(bound, instance);
  EXPECT_EQ(result.verdict, Verdict::undecided);
  EXPECT_THAT(result.reason, HasSubstr(why));
  EXPECT_FALSE(result.sharp_factor);
}

void resolve_at(Family<Real>& family, RealState& state, std::size_t i, const Real& step) {
  const Real gamma = family.gamma();
  family.set_gamma(step);
  state.z = state.x;
  family.resolvent(i, state.z, state.x);
  family.set_gamma(gamma);
}

/// A copy of a shipped method, of which the library knows nothing.
template <class M>
struct Copied : M {};

Instance three_diagonals() {
  return instance_of(diagonal_problem({{1, 2}, {3, 1}, {2, 2}}),
                     {.gamma = fraction(1, 5), .p = fraction(1, 3), .x0 = ExactVector::Ones(2)});
}

template <class M>
void expect_same_certificate_for_copy() {
  Bound bound = shipped_catalogue().subject.about(M::kShape.name);
  const CertifyResult shipped = certified(bound, three_diagonals());
  bound.method = Method::of<Copied<M>>();
  ASSERT_EQ(bound.method.scheme(), nullptr);
  const CertifyResult copy = certified(bound, three_diagonals());
  ASSERT_EQ(copy.verdict, Verdict::holds) << copy.reason;
  EXPECT_LT(abs(copy.sharp_factor->lower - shipped.sharp_factor->lower), power(Rational(10), -30));
}

}  // namespace

TEST(OwnMethod, ThatCopiesAShippedOneIsCertifiedAlike) {
  expect_same_certificate_for_copy<Sppm>();
  expect_same_certificate_for_copy<SppmOc>();
  expect_same_certificate_for_copy<LSvrp>();
  expect_same_certificate_for_copy<PointSaga>();
}

TEST(OwnMethod, MayIndexCoordinatesAndTakeRootsOfNumbers) {
  const CertifyResult result = certified(with_own_step([](auto& family, auto& state, auto& draw) {
    family.resolvent(draw.sample, state.x, state.h);
    for (Index j = 0; j < state.x.size(); ++j) state.x[j] = state.h[j] / sqrt(Real(2 + j));
  }));
  ASSERT_EQ(result.verdict, Verdict::holds) << result.reason;
  EXPECT_LT(abs(result.sharp_factor->lower - fraction(1, 8)), power(Rational(10), -30));
}

TEST(OwnMethod, ThatCountsInASpareRegisterGetsOnlyTheTree) {
  const Bound bound = with_own_step([](auto& family, auto& state, auto& draw) {
    if (state.mean.size() == 0) state.mean = RealVector::Constant(1, 1);
    resolve_at(family, state, draw.sample, family.gamma() / state.mean[0]);
    state.mean[0] += 1;
  });
  expect_no_certificate(bound, "remembers more than x and w");
  const ExpectResult result = expected(bound, 3);
  EXPECT_EQ(result.verdict, Verdict::violated);
  EXPECT_EQ(exact_distances(result),
            (std::vector<Rational>{1, fraction(1, 4), fraction(1, 9), fraction(1, 16)}));
}

TEST(OwnMethod, ThatCountsInTheSizeOfARegisterIsNotCertified) {
  expect_no_certificate(with_own_step([](auto& family, auto& state, auto& draw) {
                          state.table.emplace_back();
                          resolve_at(family, state, draw.sample, state.table.size() < 99 ? 1 : 9);
                        }),
                        "remembers more than x and w");
}

TEST(OwnMethod, WithMomentumInASpareRegisterIsNotCertified) {
  expect_no_certificate(with_own_step([](auto& family, auto& state, auto& draw) {
                          const RealVector before = state.x;
                          if (state.h.size() != 0) state.x += state.h;
                          resolve_at(family, state, draw.sample, family.gamma());
                          state.h = state.x - before;
                        }),
                        "remembers more than x and w");
}

TEST(OwnMethod, ThatIsNotLinearGetsOnlyTheTree) {
  const Bound clipped = with_own_step([](auto& family, auto& state, auto& draw) {
    family.resolvent(draw.sample, state.x, state.z);
    const RealVector move = state.z - state.x;
    state.x += move / max(Real(1), sqrt(squared_norm(move)));
  });
  expect_no_certificate(clipped, "multiplies two coordinates");
  EXPECT_EQ(exact_distances(expected(clipped, 2, two_identities(100))),
            (std::vector<Rational>{10'000, 9'801, 9'604}));
}

TEST(OwnMethod, ThatDiffersOnlyFarAwayIsNotCertified) {
  expect_no_certificate(with_own_step([](auto& family, auto& state, auto& draw) {
                          try {
                            if (below(power(Rational(10), 99), state.x[0]) == Verdict::holds)
                              return;
                          } catch (const WorkLimit&) {
                            // Even a step that hides the refusal is found out.
                          }
                          resolve_at(family, state, draw.sample, family.gamma());
                        }),
                        "looks at the value");
}

TEST(OwnMethod, ThatAddsAConstantIsNotCertified) {
  expect_no_certificate(with_own_step([](auto& family, auto& state, auto& draw) {
                          resolve_at(family, state, draw.sample, family.gamma());
                          state.x[0] -= fraction(1, 2);
                        }),
                        "adds a constant");
}

TEST(OwnMethod, WithMemoryOutsideItsStateGetsNoValues) {
  const OwnStep counting = [k = 0](auto& family, auto& state, auto& draw) mutable {
    resolve_at(family, state, draw.sample, family.gamma() * ++k);
  };
  const OwnStep doubling = [](auto& family, auto& state, auto& draw) {
    resolve_at(family, state, draw.sample, family.gamma());
    family.set_gamma(family.gamma() * 2);
  };
  for (const OwnStep& step : {counting, doubling}) {
    expect_no_certificate(with_own_step(step), "remembers more than x and w");
    const ExpectResult result = expected(with_own_step(step), 2);
    EXPECT_EQ(result.verdict, Verdict::undecided);
    EXPECT_FALSE(result.steps[1].distance2);
  }
}

// On two identities at γ = 1, x = 1 with a table of ones goes to 1/2, and so here do both rows.
TEST(OwnMethod, ThatWritesAnotherRowIsFollowedThere) {
  Bound bound = shipped_catalogue().subject.about("point-saga");
  bound.method.enclosed.step = [](Family<Real>& family, RealState& state, const Draw<>& draw) {
    PointSaga::step(family, state, draw);
    state = PointSaga::start(family, {state.x, {state.x, state.x}});
  };
  for (const std::uint64_t steps : {1U, 2U}) {
    EXPECT_EQ(expected(bound, steps).steps[1].lyapunov->lower, fraction(3, 4));
  }
  // From x = 1 and w = (0, 0), V goes from 1 to 3/4. From x = 0 and w = (1, −1), from 2 to 3/4.
  EXPECT_EQ(certified(bound).sharp_factor->lower, fraction(3, 4));
}

TEST(OwnMethod, ThatLeavesItsMeanStaleIsNotCertified) {
  Bound bound = shipped_catalogue().subject.about("l-svrp");
  bound.method.enclosed.step = [](Family<Real>& family, RealState& state, const Draw<>& draw) {
    LSvrp::step(family, state, {draw.sample, false});
    if (draw.coin) state.w[0] = state.x;
  };
  expect_no_certificate(bound, "remembers more than x and w", three_diagonals());
}

// It wants only the coin of a snapshot method.
TEST(OwnMethod, ThatDoesNotKeepThePointsItDeclaresGetsOnlyTheTree) {
  Bound bound = sppm_bound_on(Method::of<Sppm>());
  bound.method.shape.memory = Memory::snapshot;
  expect_no_certificate(bound, "does not begin at x0 and w0");
  EXPECT_EQ(exact_distances(expected(bound, 2)),
            (std::vector<Rational>{1, fraction(1, 4), fraction(1, 16)}));
}

TEST(OwnMethod, WithoutACertificateIsUndecidedInVerify) {
  Catalogue catalogue;
  catalogue.add(sppm_bound_on(Method::of(record("growing", Sampling::index, [](SymbolicStep& s) {
    s.x() = s.resolvent(s.gamma * (s.k + 1), s.x());
  }))));
  const VerifyResult result = verify(catalogue, {.prefixes = {"thm1.certificate"}, .cases = 3});
  EXPECT_EQ(result.verdict(), Verdict::undecided);
  EXPECT_THAT(result.claims[0].reason(), HasSubstr("it depends on k"));
}

}  // namespace proxcheck::test
