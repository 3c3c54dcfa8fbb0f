#include <gmock/gmock.h>

#include "oracle/expectation/expectation.hpp"
#include "properties/builtin_problems.hpp"
#include "properties/mutants.hpp"
#include "properties/verify.hpp"
#include "queries/certify.hpp"
#include "queries/expect.hpp"
#include "reports/query_documents.hpp"
#include "reports/report.hpp"
#include "reports/verify_document.hpp"

namespace proxcheck::test {
namespace {

using ::testing::HasSubstr;

/// A shipped bound under another id, with its factor multiplied.
Bound scaled_bound(std::string_view method, std::string id, const Rational& scale) {
  Bound bound = shipped_catalogue().subject.about(method);
  bound.id = bound.title = std::move(id);
  bound.factor = [factor = bound.factor, scale](const Parameters& c) { return factor(c) * scale; };
  return bound;
}

Catalogue shipped_and(Bound bound) {
  Catalogue catalogue = shipped_catalogue();
  catalogue.add(std::move(bound));
  return catalogue;
}

Instance symmetric_problem(std::size_t batch) {
  Problem problem =
      uniform_sum<Rational>({affine_operator(ExactMatrix{{2, 1}, {1, 2}}, ExactVector{{1, 0}}),
                             affine_operator(ExactMatrix{{1, 0}, {0, 4}}, ExactVector{{-3, 2}}),
                             affine_operator(ExactMatrix{{3, -1}, {-1, 3}}, ExactVector{{0, 1}})});
  return instance_of(std::move(problem),
                     {.gamma = fraction(1, 2), .x0 = ExactVector{{3, -1}}, .batch = batch});
}

}  // namespace

TEST(SecondBound, IsCheckedItselfAndItsWitnessReplays) {
  const Catalogue catalogue = shipped_and(scaled_bound("sppm", "mine", fraction(1, 1000)));
  EXPECT_EQ(verify(catalogue, {.prefixes = {"thm1.step"}, .cases = 9}).verdict(), Verdict::holds);
  for (const char* claim : {"mine.step", "mine.unrolled", "mine.certificate"}) {
    const VerifyResult result = verify(catalogue, {.prefixes = {claim}, .cases = 9});
    ASSERT_EQ(result.verdict(), Verdict::violated) << claim;
    const Instance& witness = result.claims[0].tally.witness->instance;
    EXPECT_EQ(verify(catalogue, {.prefixes = {claim}, .problem = witness}).verdict(),
              Verdict::violated);
  }
}

TEST(SecondBound, IsNotBlamedForTheFirst) {
  Catalogue catalogue;
  catalogue.add(scaled_bound("sppm", "mine", fraction(1, 1000)));
  catalogue.add(scaled_bound("sppm", "mine.better", 1));
  EXPECT_EQ(verify(catalogue, {.prefixes = {"mine.better"}, .cases = 9}).verdict(), Verdict::holds);
  EXPECT_THROW(catalogue.add(scaled_bound("sppm", "mine", 1)), InputError);
}

TEST(SecondBound, IsMutatedItself) {
  Catalogue catalogue = shipped_and(scaled_bound("sppm", "mine", 1));
  const std::vector<Mutant> mutants = shipped_mutants();
  std::ranges::find(mutants, "bound.thm1-factor", &Mutant::id)->apply(catalogue.subject);
  EXPECT_EQ(verify(catalogue, {.prefixes = {"mine.certificate"}, .cases = 40}).verdict(),
            Verdict::violated);
}

TEST(SecondBound, IsReportedWithoutTheFirstOnesStatement) {
  const Instance instance = instance_of(diagonal_problem({{1}, {2}}), {.gamma = 1});
  const Document document =
      document_of(certify(scaled_bound("sppm", "mine", 2), Analysis(instance.problem), instance));
  for (const auto& [name, text] : report_files(document, {"certify", "mine"})) {
    EXPECT_THAT(text, ::testing::Not(HasSubstr("Theorem 1"))) << name;
  }
}

TEST(SecondBound, WithoutNoiseIsRefutedWhereTheMethodLeavesTheSolution) {
  Bound bound = scaled_bound("sppm-oc", "mine", 1);
  bound.method = Method::of<Sppm>();
  Instance instance = builtin_problem("tight");
  instance.run.gamma = 1;
  const CertifyResult result = certify(bound, Analysis(instance.problem), instance);
  ASSERT_EQ(result.verdict, Verdict::violated);
  EXPECT_EQ(result.witness->run.x0, ExactVector::Zero(1));
}

TEST(Result, WithNothingCheckedDoesNotHold) {
  const Instance instance = instance_of(diagonal_problem({{1}, {2}}), {.gamma = 1});
  const ExpectResult result =
      expect(shipped_catalogue().subject.about("sppm"), Analysis(instance.problem), instance, 0);
  EXPECT_EQ(result.verdict, Verdict::undecided);
  EXPECT_THAT(result.reason, HasSubstr("nothing was checked"));
  EXPECT_NE(verify(Catalogue(), {}).verdict(), Verdict::holds);
  EXPECT_EQ(verify(shipped_catalogue(), {.prefixes = {"thm1"}, .cases = 0}).verdict(),
            Verdict::undecided);
}

TEST(Result, WithAFactorOfOneOrMoreSaysSo) {
  const Bound& bound = shipped_catalogue().subject.about("sppm-oc");
  const Instance instance = instance_of(diagonal_problem({{1}, {9}}), {.gamma = 1});
  const Analysis analysis(instance.problem);
  for (const Document& document :
       {document_of(certify(bound, analysis, instance)),
        document_of(expect(bound, analysis, instance, 2)),
        document_of(verify(shipped_catalogue(),
                           {.prefixes = {"thm2.step"}, .cases = 2, .problem = instance}))}) {
    EXPECT_EQ(document.verdict, Verdict::holds);
    EXPECT_THAT(document.text, HasSubstr("shows no convergence"));
    EXPECT_THAT(document.json.dump(), HasSubstr("shows no convergence"));
  }
}

TEST(QuadraticForm, ThatRestatesThePlainOneGetsItsCertificate) {
  Bound bound = shipped_catalogue().subject.about("l-svrp");
  const Instance instance = symmetric_problem(1);
  const Analysis analysis(instance.problem);
  const Rational plain = certify(bound, analysis, instance).sharp_factor->lower;
  // ‖u + v‖² + ‖u − v‖² = 2‖u‖² + 2‖v‖², and the weight γμ/p is 3/2 here.
  bound.lyapunov = [](const Parameters& /*c*/) {
    const Deviation u = deviation::x();
    const Deviation v = deviation::vector();
    return squared(u + v) + squared(u - v) + squared(v);
  };
  EXPECT_LT(abs(certify(bound, analysis, instance).sharp_factor->lower - plain),
            power(Rational(10), -30));
}

TEST(QuadraticForm, HasTheSameExpectationByRecursionAndByTree) {
  Bound bound = shipped_catalogue().subject.about("minibatch-point-saga");
  bound.lyapunov = [](const Parameters& /*c*/) {
    return squared(deviation::x() - deviation::stored() * Rational(2)) +
           Rational(3) * squared(deviation::row_mean() + deviation::stored_mean());
  };
  const Instance instance = symmetric_problem(2);
  const Application applied(bound, Analysis(instance.problem), instance);
  const auto values = [&](auto route) {
    std::vector<Rational> found;
    route({applied.setup, applied.start, applied.lyapunov, 3}, [&](auto, const Moments& moments) {
      found.push_back(moments.lyapunov.midpoint());
      return moments.lyapunov.is_exact();
    });
    return found;
  };
  EXPECT_EQ(values(expect_by_tree).size(), 4);
  EXPECT_EQ(values(expect_by_tree), values(expect_by_recursion));
}

TEST(QuadraticForm, IsRefusedIfItMayBeNegativeOrReadsWhatIsNotKept) {
  for (const QuadraticForm& form : {Rational(-1) * squared(deviation::x()), QuadraticForm(),
                                    squared(deviation::vector()), squared(deviation::stored())}) {
    EXPECT_THROW(form.require_valid_for(Sppm::kShape), InputError);
  }
}

TEST(MinibatchBound, IsRefutedWhenMadeSlightlyBetter) {
  const Catalogue catalogue =
      shipped_and(scaled_bound("minibatch-point-saga", "better", fraction(999, 1000)));
  EXPECT_EQ(verify(catalogue, {.prefixes = {"better.certificate"}, .cases = 40}).verdict(),
            Verdict::violated);
}

TEST(MinibatchBound, HasAWitnessJustBelowItsSharpFactor) {
  const Bound& bound = shipped_catalogue().subject.about("minibatch-point-saga");
  const Instance instance = symmetric_problem(2);
  const Analysis analysis(instance.problem);
  const CertifyResult own = certify(bound, analysis, instance);
  ASSERT_EQ(own.verdict, Verdict::holds);
  const Rational factor = own.sharp_factor->lower - power(Rational(10), -20);
  const Instance witness = certify(bound, analysis, instance, factor).witness.value();
  EXPECT_EQ(expect(bound, Analysis(witness.problem), witness, 1, factor).verdict,
            Verdict::violated);
}

}  // namespace proxcheck::test
