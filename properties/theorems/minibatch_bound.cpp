#include "properties/claims/claims.hpp"

// Point-SAGA on b distinct indices, for convex and L-smooth functions: arXiv 2405.19951.
namespace proxcheck {
namespace {

Rational gain_of_iterate(const Parameters& c) {
  return 2 * c.gamma * c.mu * c.lipschitz() / (c.lipschitz() + c.mu);
}

Rational gain_of_table(const Parameters& c) { return 2 / (c.gamma * (c.lipschitz() + c.mu)); }

/// The factor's two branches meet at the positive root of γ² + 2hγ − q/(μL), where q = b/n.
std::optional<Rational> balancing_step(const Parameters& c) {
  if (c.lipschitz() <= 0) return std::nullopt;  // as only a mutant's constant is
  const ArithmeticScope scope({});
  const Rational half = (1 - c.b / c.n) / (c.lipschitz() + c.mu);
  const Rational rest = c.b / (c.n * c.mu * c.lipschitz());
  const Real root = rest / (half + sqrt(Real(half * half + rest)));
  return round_to_digits(root.midpoint(), 6, Rounding::nearest);
}

Bound smooth_convex_bound(std::string id, std::string title, Method method) {
  return {.id = std::move(id),
          .title = std::move(title),
          .method = std::move(method),
          .spread = Spread::smoothness,
          .factor =
              [](const Parameters& c) {
                const Rational t = gain_of_table(c);
                return std::max(1 / (1 + gain_of_iterate(c)), 1 - c.b / c.n * t / (1 + t));
              },
          .calls_per_step = [](const Parameters& c) { return c.b; },
          .lyapunov =
              [](const Parameters& c) {
                return (1 + gain_of_iterate(c)) * c.b * squared(deviation::x()) +
                       (1 + gain_of_table(c)) * c.gamma * c.gamma * squared(deviation::stored());
              },
          .rounded_step = balancing_step};
}

}  // namespace

void add_minibatch_bound(Catalogue& catalogue) {
  // With b = 1 the method is Point-SAGA itself.
  catalogue.add(smooth_convex_bound("convex-point-saga", "The smooth convex bound",
                                    catalogue.subject.about("point-saga").method));
  catalogue.add(smooth_convex_bound("minibatch-saga", "The minibatch bound",
                                    Method::of(scheme_named("minibatch-point-saga"))));
}

}  // namespace proxcheck
