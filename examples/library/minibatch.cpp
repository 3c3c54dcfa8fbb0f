// A method that is not in the paper, with a bound of its own: SPPM that averages the resolvents of
// two independent draws, x⁺ = (J_i x + J_j x)/2.
//
// Since x* = J_i(x* + γa*_i), Lemma 1 gives ‖J_i x − x*‖² ≤ ‖x − x* − γa*_i‖²/(1+γμ)², whose mean
// is (D + γ²σ*²)/(1+γμ)². The square of an average is at most the average of the squares, so
// E D⁺ ≤ (D + γ²σ*²)/(1+γμ)² here too.
#include <proxcheck/gtest.hpp>
#include <proxcheck/solvers.hpp>

namespace pc = proxcheck;

struct MinibatchSppm {
  static constexpr pc::MethodShape kShape{.name = "minibatch", .batch = 2};

  template <pc::FiniteFamily F>
  static pc::StateOf<F> start(F& family, const pc::StartOf<F>& from) {
    return pc::Sppm::start(family, from);
  }

  template <pc::FiniteFamily F>
  static void step(F& family, pc::StateOf<F>& state, const pc::DrawOf<F>& draw) {
    typename F::Point first;
    typename F::Point second;
    family.resolvent(pc::batch_member(draw, 0, family.size()), state.x, first);
    family.resolvent(pc::batch_member(draw, 1, family.size()), state.x, second);
    state.x = (first + second) / 2;
  }
};

pc::Guarantee minibatch_theorem(int noise_divisor) {
  const auto factor = [](const pc::Parameters& c) { return 1 / pc::power(1 + c.gamma * c.mu, 2); };
  return {.id = "minibatch",
          .title = "The minibatch bound",
          .method = pc::Method::of<MinibatchSppm>(),
          .spread = pc::Spread::noise,
          .factor = factor,
          .noise = [=](const pc::Parameters& c) {
            return factor(c) * c.gamma * c.gamma * c.spread2 / noise_divisor;
          }};
}

// Adding a theorem adds its claims: one step, several steps, and a certificate for all starts.
TEST(Minibatch, MeetsItsBound) {
  pc::Catalogue catalogue;
  catalogue.add(minibatch_theorem(1));
  EXPECT_TRUE(pc::claims_hold(catalogue, {.cases = 100}));
}

// The resolvents are biased, and averaging does not shrink a bias.
TEST(Minibatch, DoesNotHalveTheNoise) {
  pc::Catalogue catalogue;
  catalogue.add(minibatch_theorem(2));
  EXPECT_EQ(pc::verify(catalogue, {.prefixes = {"minibatch.step"}}).verdict(),
            pc::Verdict::violated);
}
