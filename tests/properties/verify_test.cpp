#include <algorithm>

#include <gmock/gmock.h>

#include "properties/case_runner.hpp"
#include "properties/mutants.hpp"
#include "reports/gtest.hpp"

namespace proxcheck::test {
namespace {

Catalogue with_one_claim(std::function<Outcome(const Trial&)> check,
                         Operators operators = Operators::affine) {
  return {shipped_catalogue().subject,
          {{"own.claim", "", Evidence::sampled_states, "sppm", "", problems({operators}),
            std::move(check)}}};
}

Catalogue mutated(const std::string& id) {
  Catalogue catalogue = shipped_catalogue();
  const std::vector<Mutant> mutants = shipped_mutants();
  std::ranges::find(mutants, id, &Mutant::id)->apply(catalogue.subject);
  return catalogue;
}

}  // namespace

TEST(Verify, DoesNotPassAClaimThatNeverApplies) {
  const VerifyResult result = verify(
      with_one_claim([](const Trial&) -> Outcome { throw Unavailable("never"); }), {.cases = 2});
  EXPECT_EQ(result.claims[0].verdict(), Verdict::not_applicable);
  EXPECT_EQ(result.verdict(), Verdict::violated);
}

TEST(Verify, DoesNotPassAtAWorkLimit) {
  const auto check = [](const Trial& trial) -> Outcome {
    if (trial.problem().size() == 3) throw WorkLimit("too much");
    return {};
  };
  EXPECT_EQ(verify(with_one_claim(check), {.cases = 50}).verdict(), Verdict::undecided);
}

TEST(Verify, DoesNotReplaceMoreThanASmallShare) {
  const auto check = [](const Trial& trial) {
    return Outcome{trial.problem().has_loss(LossKind::logistic) ? Verdict::undecided
                                                                : Verdict::holds};
  };
  const VerifyResult result = verify(with_one_claim(check, Operators::any), {.cases = 300});
  EXPECT_EQ(result.claims[0].tally.cases, 300);
  EXPECT_EQ(result.verdict(), Verdict::undecided);
}

TEST(Verify, DoesNotPassOnceStopped) {
  std::atomic<bool> stop = false;
  const VerifyResult result =
      verify(with_one_claim([](const Trial&) { return Outcome{}; }),
             {.cases = 500,
              .progress = [&](std::uint64_t done, auto) { stop = done >= 5; },
              .stop = &stop});
  EXPECT_GE(result.claims[0].tally.cases, 5);
  EXPECT_FALSE(result.complete);
  EXPECT_EQ(result.verdict(), Verdict::undecided);
}

TEST(Verify, ShrinksAWitnessThatReplays) {
  const Catalogue catalogue = mutated("solver.stale-mean");
  const VerifyResult result =
      verify(catalogue, {.prefixes = {"lemma1.inclusion.l-svrp"}, .cases = 30});
  const Instance& witness = result.claims[0].tally.witness.value().instance;
  EXPECT_LE(witness.problem->size(), 2);
  EXPECT_EQ(witness.problem->dimension(), 1);
  const VerifyOptions replay{.prefixes = {"lemma1.inclusion.l-svrp"}, .problem = witness};
  EXPECT_EQ(verify(catalogue, replay).verdict(), Verdict::violated);
  EXPECT_TRUE(claims_hold(shipped_catalogue(), replay));
}

TEST(Verify, MergesTheWitnessOfOneUnshardedRun) {
  const Catalogue catalogue = mutated("bound.thm1-noise");
  const auto shard = [&](std::uint64_t index, std::uint64_t count) {
    return verify(catalogue, {.prefixes = {"thm1.tight"}, .cases = 9, .shard = {index, count}});
  };
  const Json merged = document_of(merge_shards({shard(2, 2), shard(1, 2)}, {"b", "a"})).json;
  EXPECT_EQ(merged["verdict"], "violated");
  EXPECT_EQ(merged["claims"], document_of(shard(1, 1)).json["claims"]);
}

TEST(ClaimsHold, PrintsTheWitnessOfAFailure) {
  const auto result =
      claims_hold(mutated("bound.thm2-factor"), {.prefixes = {"thm2.sharp"}, .cases = 3});
  EXPECT_FALSE(result);
  EXPECT_THAT(result.message(), ::testing::HasSubstr("proxcheck-problem/1"));
}

TEST(Generators, CoverEveryRegime) {
  const VerifyResult result =
      verify(shipped_catalogue(), {.prefixes = {"thm3.step", "saga."}, .cases = 300});
  Tally all = result.claims.at(0).tally;
  all.add(result.claims.at(1).tally);
  for (const char* regime : {"symmetric",
                             "saddle point",
                             "rotation-dominated",
                             "ill-conditioned",
                             "identical",
                             "nearly identical",
                             "n = 1",
                             "d = 1",
                             "unequal probabilities",
                             "p = 1",
                             "p = 1/n",
                             "start at x*",
                             "tiny step",
                             "best step",
                             "huge step",
                             "shared box",
                             "differing abs terms",
                             "hinge loss",
                             "logistic loss",
                             "kinks near or at x*",
                             "start on kinks",
                             "extreme table"}) {
    EXPECT_GT(all.regimes[regime], 0) << regime;
  }
  EXPECT_NEAR(*all.closest, 1, 1e-12);
}

}  // namespace proxcheck::test
