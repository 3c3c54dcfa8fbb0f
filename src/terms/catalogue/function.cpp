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
  return 2 * bits - static_cast<int>(binary_size(step));
}

}  // namespace

// Yosida's quotient g = (x − prox(x))/λ is no longer than any subgradient at x, and tends to the
// least. It is itself a subgradient at x, and so the least, just if prox(x + λg) = x.
Spans Function::element(const Spans& x, const Accuracy& accuracy) const {
  if (traits.indicator) return Spans(dimension);
  const Point middle = middle_of(x);
  const Rational step = vanishing_step(middle, accuracy.bits);
  const Query query{step, bits_beyond(step, accuracy.bits)};
  const Point pull = moved(middle, -1, middle_of(prox(middle, query)));
  if (accuracy.proven && !(are_exact(x) && prox(moved(middle, 1, pull), query) == x)) {
    throw Unenclosed("its subgradient of least norm cannot be enclosed at this point");
  }
  return spans_of(scaled(pull, 1 / step));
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
