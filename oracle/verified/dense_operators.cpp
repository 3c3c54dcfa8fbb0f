#include "oracle/verified/dense_operators.hpp"

#include <functional>
#include <map>

#include "oracle/verified/constrained_top.hpp"

namespace proxcheck::verified {
namespace {

template <class T>
std::optional<DenseOperators> dense_operators_of(const FiniteSum<T>& sum) {
  constexpr double kMostEntries = 1e7;
  constexpr double kMostProducts = 2e9;
  const Index d = sum.dimension();
  const double entries = static_cast<double>(sum.size()) * std::pow(d, 2);
  if (!sum.is_affine() || entries > kMostEntries ||
      entries * static_cast<double>(d) > kMostProducts) {
    return std::nullopt;
  }
  DenseOperators dense{.mean_matrix = Balls(d, d), .mean_offset = Balls(d, 1)};
  for (std::size_t i = 0; i < sum.size(); ++i) {
    const Operator<T>& op = sum.operators[i];
    const bool is_plain = op.matrix.size() != 0 && !op.template has<terms::affine>();
    dense.matrices.push_back(is_plain ? shifted(balls_of(op.matrix), ball_of(op.shift))
                                      : balls_of(linear_part(op)));
    dense.offsets.push_back(balls_of(constant_part(op)));
    dense.probabilities.push_back(ball_of(sum.probabilities[i]));
    dense.mean_matrix += dense.matrices.back() * dense.probabilities.back();
    dense.mean_offset += dense.offsets.back() * dense.probabilities.back();
  }
  return dense;
}

/// One factorisation settles most operators, where an eigenvalue would take several.
DenseOperators::Extreme greatest_top(const std::vector<Balls>& matrices,
                                     const std::function<Balls(const Balls&)>& symmetric) {
  DenseOperators::Extreme greatest{top_eigenpair(symmetric(matrices.front())).value};
  for (std::size_t i = 1; i < matrices.size() && greatest.value.is_finite(); ++i) {
    const Balls own = symmetric(matrices[i]);
    if (is_proven_definite(shifted(-own, greatest.value.upper()))) continue;
    const Ball top = top_eigenpair(own).value;
    greatest = {max(greatest.value, top), top.middle > greatest.value.middle ? i : greatest.owner};
  }
  return greatest;
}

Balls outer_square(const Balls& b) { return b * transposed(b); }

/// Near an eigenpair of one operator's BBᵀ.
struct SteepDirection {
  std::size_t owner;
  double value;
  Vector<double> vector;
};

/// The d + 1 steepest, in falling order.
std::vector<SteepDirection> steepest_directions(const std::vector<Balls>& squares) {
  const Index d = squares.front().rows();
  std::vector<SteepDirection> found;
  for (std::size_t i = 0; i < squares.size(); ++i) {
    const Eigensystem own = propose_eigensystem(squares[i].middle);
    for (Index j = 0; j < d; ++j) found.push_back({i, own.values[j], own.vectors.col(j)});
    std::ranges::stable_sort(found, std::greater{}, &SteepDirection::value);
    if (std::ssize(found) > d + 1) found.erase(found.begin() + d + 1, found.end());
  }
  return found;
}

/// Assumption 3's ratio at wᵢ = Bᵢᵀuᵢ, for a combination of d + 1 directions with Σuᵢ near 0.
Ball ratio_along(const DenseOperators& dense, const std::vector<SteepDirection>& directions) {
  Doubles columns(dense.dimension(), std::ssize(directions));
  for (Index k = 0; k < columns.cols(); ++k) columns.col(k) = at(directions, k).vector;
  const Doubles shares = propose_eigensystem(plain_product(columns.transpose(), columns)).vectors;
  std::map<std::size_t, Vector<double>> parts;
  for (Index k = 0; k < columns.cols(); ++k) {
    const auto part =
        parts.try_emplace(at(directions, k).owner, Vector<double>::Zero(columns.rows()));
    part.first->second += shares(k, 0) * columns.col(k);
  }
  Ball top;
  Ball bottom;
  Balls total(dense.dimension(), 1);
  for (const auto& [owner, u] : parts) {
    const Balls w(plain_product(dense.matrices[owner].middle.transpose(), u));
    const Balls image = dense.matrices[owner] * w;
    top += dot(image, image);
    bottom += dot(w, w);
    total += image;
  }
  return (top - dot(total, total) / static_cast<double>(dense.size())) / bottom;
}

std::optional<SplitBlocks> split_dense(const std::vector<Balls>& squares,
                                       const std::vector<SteepDirection>& split, double t) {
  const Index d = squares.front().rows();
  const Index count = std::ssize(split);
  SplitBlocks blocks{Balls(count, count), Balls(d, count), Balls(d, d)};
  Index placed = 0;
  for (std::size_t i = 0; i < squares.size(); ++i) {
    Doubles columns(d, 0);
    for (const auto& [owner, value, vector] : split) {
      if (owner != i) continue;
      columns.conservativeResize(d, columns.cols() + 1);
      columns.rightCols(1) = vector * std::sqrt(value);
    }
    const Balls v(columns);
    const Balls gap = shifted(outer_square(v) - squares[i], t);
    if (!is_proven_definite(gap)) return std::nullopt;
    const Balls g = inverse(gap);
    const Balls reach = g * v;
    blocks.own.add_at(placed, placed, transposed(v) * reach);
    blocks.reach.add_at(0, placed, reach);
    blocks.total += g;
    placed += v.cols();
  }
  return blocks;
}

}  // namespace

std::optional<DenseOperators> DenseOperators::of(const Problem& problem) {
  return dense_operators_of(problem);
}
std::optional<DenseOperators> DenseOperators::of(const FiniteSum<Real>& sum) {
  return dense_operators_of(sum);
}

DenseOperators::Extreme DenseOperators::negated_monotonicity() const {
  return greatest_top(matrices, [](const Balls& b) { return (b + transposed(b)) * -0.5; });
}

Ball DenseOperators::squared_lipschitz() const {
  return greatest_top(matrices, outer_square).value;
}

Balls DenseOperators::solution() const {
  const Balls solver = inverse(mean_matrix);
  const Balls near((-(solver * mean_offset)).middle);
  return near - solver * (mean_matrix * near + mean_offset);
}

Ball DenseOperators::variance_at(const Balls& solution) const {
  Ball variance;
  for (std::size_t i = 0; i < size(); ++i) {
    const Balls element = matrices[i] * solution + offsets[i];
    variance += probabilities[i] * dot(element, element);
  }
  return variance;
}

Ball DenseOperators::expected_similarity() const {
  Balls spread(dimension(), dimension());
  for (std::size_t i = 0; i < size(); ++i) {
    spread += outer_square(transposed(matrices[i] - mean_matrix)) * probabilities[i];
  }
  return top_eigenpair(spread).value;
}

Ball DenseOperators::average_similarity() const {
  std::vector<Balls> squares;
  for (const Balls& b : matrices) squares.push_back(outer_square(b));
  const Ball greatest = greatest_top(squares, std::identity{}).value;
  if (!greatest.is_finite()) return greatest;
  std::vector<SteepDirection> split = steepest_directions(squares);
  const double lower = std::max((greatest - greatest / static_cast<double>(size())).lower(),
                                ratio_along(*this, split).lower());
  std::erase_if(split, [&](const SteepDirection& direction) {
    return direction.value < lower - greatest.upper() / static_cast<double>(size());
  });
  if (split.empty()) return Ball::between(lower, greatest.upper());
  return narrow_constrained_top(lower, greatest.upper(),
                                [&](double t) { return split_dense(squares, split, t); });
}

}  // namespace proxcheck::verified
