#include "oracle/verified/steps/affine_step.hpp"

namespace proxcheck::verified {

std::unique_ptr<const AffineStep> AffineStep::of(const Setup& setup) {
  constexpr Index kLargestOrder = 1100;
  constexpr double kMostDenseEntries = 2e7;
  constexpr double kMostDenseProducts = 3e9;
  std::optional<Tape> tape = setup.is_affine() ? Tape::of(setup) : std::nullopt;
  if (!tape) return nullptr;
  const Index order = tape->registers * setup.sum->dimension();
  if (order > kLargestOrder) return nullptr;
  if (auto rows = DataRows::of(*setup.sum)) {
    return step_on_rows(std::move(*tape), setup.sum, std::move(*rows));
  }
  if (setup.draw_count() * std::pow(order, 2) > kMostDenseEntries ||
      setup.draw_count() * std::pow(order, 3) > kMostDenseProducts) {
    return nullptr;
  }
  auto dense = DenseOperators::of(*setup.sum);
  return dense ? step_on_matrices(std::move(*tape), std::move(*dense)) : nullptr;
}

std::vector<Balls> AffineStep::register_maps(Index length) const {
  std::vector<Balls> maps;
  for (Index first = 0; first < order(); first += dimension_) {
    maps.emplace_back(dimension_, length).middle.middleCols(first, dimension_).setIdentity();
  }
  return maps;
}

Balls kronecker(const Balls& a, const Balls& b) {
  Balls product(a.rows() * b.rows(), a.cols() * b.cols());
  for (Index r = 0; r < a.rows(); ++r) {
    for (Index s = 0; s < a.cols(); ++s) product.add_at(r * b.rows(), s * b.cols(), b * a(r, s));
  }
  return product;
}

Balls stacked(const std::vector<Balls>& parts) {
  Index height = 0;
  for (const Balls& part : parts) height += part.rows();
  Balls all(height, parts.front().cols());
  Index first = 0;
  for (const Balls& part : parts) {
    all.middle.middleRows(first, part.rows()) = part.middle;
    all.radius.middleRows(first, part.rows()) = part.radius;
    first += part.rows();
  }
  return all;
}

}  // namespace proxcheck::verified
