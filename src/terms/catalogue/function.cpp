#include "src/terms/catalogue/function.hpp"

namespace proxcheck::terms {
namespace {

/// Far smaller than any distance between x and a kink that it is not on.
Rational vanishing_step(const Point& x, int bits) {
  std::size_t longest = 0;
  for (const Rational& entry : x) longest = std::max(longest, bit_size(entry));
  return two_to(-bits - 2 * static_cast<long>(longest));
}

int bits_beyond(const Rational& step, int bits) {
  return bits + 32 - static_cast<int>(binary_size(step));
}

/// Yosida's quotient (x − prox(x))/step. It is a subgradient at the prox, it is no longer than any
/// at x, and it tends to the least of those.
Spans yosida_quotient(const Function& f, const Point& x, const Query& query) {
  Spans quotient = f.prox(x, query);
  for (std::size_t j = 0; j < x.size(); ++j) quotient[j] = (x[j] - quotient[j]) / query.step;
  return quotient;
}

/// A subgradient g at x has prox(x + step·g) = x. The least is then within √(‖g‖² − ‖q‖²) of the
/// quotient q, since its inner product with q is at least ‖q‖².
std::optional<Rational> radius_by_subgradient(const Function& f, const Point& x, const Point& q,
                                              const Query& query, int bits) {
  Point simple;
  const Rational reach = query.step * two_to(bits / 2);
  for (const Rational& entry : q) simple.push_back(simplest_between(entry - reach, entry + reach));
  for (const Point& g : {q, simple}) {
    if (f.prox(moved(x, query.step, g), query) != spans_of(x)) continue;
    return root_of(inner(g, g) - inner(q, q), 8).upper;
  }
  return std::nullopt;
}

}  // namespace

Spans Function::element(const Spans& x, const Accuracy& accuracy) const {
  if (traits.indicator) return Spans(dimension);
  const Point middle = middle_of(x);
  const int bits = accuracy.bits;
  const Rational step = traits.lipschitz ? two_to(-bits) : vanishing_step(middle, 2 * bits);
  const Query query{step, bits_beyond(step, bits)};
  Spans quotient = yosida_quotient(*this, middle, query);
  if (!accuracy.proven) return quotient;
  std::optional<Rational> radius;
  if (traits.lipschitz) {
    radius = *traits.lipschitz * (step * norm_of(quotient, 8).upper + width_of(x));
  } else if (are_exact(x) && are_exact(quotient)) {
    radius = radius_by_subgradient(*this, middle, middle_of(quotient), query, bits);
  }
  if (!radius) throw Unenclosed("its subgradient of least norm cannot be enclosed at this point");
  for (Span& entry : quotient) entry = entry.widened(*radius);
  return quotient;
}

// As the step vanishes, the prox tends to the projection on the domain.
Spans Function::confined(const Point& x, int bits) const {
  if (!traits.constraint) return spans_of(x);
  if (traits.indicator) return prox(x, {1, bits});
  const Rational step = vanishing_step(x, 2 * bits);
  const Spans nearest = prox(x, {step, bits_beyond(step, bits)});
  const Rational distance = size_of(moved(middle_of(nearest), -1, x));
  return distance < step * two_to(bits) ? spans_of(x) : nearest;
}

}  // namespace proxcheck::terms
