#include <algorithm>
#include <cstdlib>
#include <ostream>

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "properties/case_runner.hpp"
#include "properties/catalogue.hpp"
#include "reports/json.hpp"

namespace proxcheck {

// The failing instance is printed instead.
void showValue(const Dice& /*dice*/, std::ostream& out) { out << "(dice)"; }

namespace test {
namespace {

std::vector<std::string> claim_ids() {
  std::vector<std::string> ids;
  for (const Claim& claim : shipped_catalogue().claims) ids.push_back(claim.id);
  return ids;
}

std::string as_test_name(const ::testing::TestParamInfo<std::string>& info) {
  std::string name = info.param;
  std::ranges::replace_if(
      name, [](char c) { return c == '.' || c == '-'; }, '_');
  return name;
}

}  // namespace

class ShippedClaim : public ::testing::TestWithParam<std::string> {};

// RC_PARAMS="seed=7 max_success=5000" runs other or more cases.
TEST_P(ShippedClaim, GetsItsExpectedVerdict) {
  setenv("RC_PARAMS", "seed=1 max_success=60", 0);
  const Catalogue& catalogue = shipped_catalogue();
  const Claim& claim = *std::ranges::find(catalogue.claims, GetParam(), &Claim::id);
  EXPECT_TRUE(rc::check(claim.statement, [&] {
    const CaseResult found = run_case(claim, catalogue.subject, *any_dice());
    RC_PRE(found.outcome.verdict != Verdict::not_applicable && !may_be_replaced(found));
    RC_LOG() << found.outcome.detail << '\n' << json_text(instance_json(found.swept.instance));
    RC_ASSERT(std::string(name_of(found.outcome.verdict)) ==
              std::string(name_of(claim.expected())));
  }));
}

INSTANTIATE_TEST_SUITE_P(All, ShippedClaim, ::testing::ValuesIn(claim_ids()), as_test_name);

}  // namespace test
}  // namespace proxcheck
