// A method that is not in the paper, with a bound of its own: SPPM that averages the resolvents of
// b distinct operators. The size b is swept with the other settings.
//
// Since x* = J_i(x* + γa*_i), Lemma 1 gives ‖J_i x − x*‖² ≤ ‖x − x* − γa*_i‖²/(1+γμ)², whose mean
// is (D + γ²σ*²)/(1+γμ)². The square of an average is at most the average of the squares, so
// E D⁺ ≤ (D + γ²σ*²)/(1+γμ)² here too.
#include <proxcheck/gtest.hpp>
#include <proxcheck/theorems.hpp>

namespace pc = proxcheck;

pc::Bound minibatch_bound(const char* id, int noise_divisor) {
  const pc::Scheme scheme = pc::record("minibatch", pc::Sampling::batch, [](pc::SymbolicStep& s) {
    s.x() = s.average(s.resolvent(s.gamma, s.x()));
  });
  const auto factor = [](const pc::Parameters& c) { return 1 / pc::power(1 + c.gamma * c.mu, 2); };
  return {.id = id,
          .title = "The minibatch bound",
          .method = pc::Method::of(scheme),
          .spread = pc::Spread::noise,
          .factor = factor,
          .noise = [=](const pc::Parameters& c) {
            return factor(c) * c.gamma * c.gamma * c.spread2 / noise_divisor;
          }};
}

// Adding a bound adds its claims: one step, several steps, and a certificate for all starts.
TEST(Minibatch, MeetsItsBoundButDoesNotHalveTheNoise) {
  pc::Catalogue catalogue;
  catalogue.add(minibatch_bound("plain", 1));
  catalogue.add(minibatch_bound("halved", 2));
  EXPECT_TRUE(pc::claims_hold(catalogue, {.prefixes = {"plain"}, .cases = 100}));
  EXPECT_EQ(pc::verify(catalogue, {.prefixes = {"halved.step"}}).verdict(), pc::Verdict::violated);
}
