#include "oracle/verified/steps/first_step.hpp"

namespace proxcheck::verified {
namespace {

/// For each row i at once, the vector common + along[i]·aᵢ. A step on rows makes no other kind.
struct RowPoints {
  Balls common;
  Balls along;

  RowPoints& operator+=(const RowPoints& other) {
    common += other.common;
    along += other.along;
    return *this;
  }

  friend RowPoints times(const RowPoints& points, const Real& factor) {
    return {verified::times(points.common, factor), verified::times(points.along, factor)};
  }
};

/// Encloses the s ∈ ∂ℓ(t − κs). The difference of the two sides rises with s, so signs bracket it.
template <class Function>
Ball enclosed_implicit_slope(Function function, const Ball& label, const Ball& t,
                             const Ball& kappa) {
  constexpr int kMostWidenings = 24;
  if (!t.is_finite() || !kappa.is_finite()) return Ball::whole_line();
  const double guess = function.implicit_slope(label.middle, t.middle, kappa.middle);
  const auto excess = [&](double s) { return s - function.slope(label, t - kappa * s); };
  double reach = 16 * kEpsilon * (std::abs(guess) + 1) + t.radius / (1 + kappa.middle);
  for (int widening = 0; widening < kMostWidenings; ++widening, reach *= 4) {
    if (excess(guess - reach).upper() <= 0 && excess(guess + reach).lower() >= 0) {
      return Ball::between(guess - reach, guess + reach);
    }
  }
  return Ball::whole_line();
}

RowPoints answer_on_rows(const DataRows& rows, const Tape::Line& line, RowPoints points) {
  const Ball l2 = ball_of(rows.l2);
  const Ball step = ball_of(line.step);
  const Ball shrink = 1 / (1 + step * l2);
  const bool is_resolvent = line.call == Tape::Call::resolvent;
  const Balls common = rows.features.predictions(points.common);
  const Balls predictions = Balls::generated(
      rows.size(), [&](Index i) { return common[i] + points.along[i] * rows.squared_norms[i]; });
  if (!is_resolvent) {
    const Balls slopes = rows.slopes(predictions);
    if (line.call == Tape::Call::element) return {points.common * l2, points.along * l2 + slopes};
    return {points.common * l2 + rows.features.mean(slopes), Balls(rows.size(), 1)};
  }
  visit_loss(rows.kind, [&](auto function) {
    for (Index i = 0; i < rows.size(); ++i) {
      const Ball slope = enclosed_implicit_slope(function, rows.labels[i], predictions[i] * shrink,
                                                 step * shrink * rows.squared_norms[i]);
      points.along.set(i, points.along[i] - step * slope);
    }
  });
  return {points.common * shrink, points.along * shrink};
}

Balls mean_products(const DataRows& rows, std::vector<RowPoints> points, const Balls& solution) {
  std::vector<Balls> predictions;
  for (RowPoints& point : points) {
    point.common += -solution;
    predictions.push_back(rows.features.predictions(point.common));
  }
  Balls products(std::ssize(points), std::ssize(points));
  for (Index r = 0; r < products.rows(); ++r) {
    for (Index s = 0; s < products.cols(); ++s) {
      const RowPoints& a = at(points, r);
      const RowPoints& b = at(points, s);
      const Balls terms = Balls::generated(rows.size(), [&](Index i) {
        return a.along[i] * (at(predictions, s)[i] + b.along[i] * rows.squared_norms[i]) +
               b.along[i] * at(predictions, r)[i];
      });
      products.set(r, s, dot(a.common, b.common) + rows.mean(terms));
    }
  }
  return products;
}

}  // namespace

ProductsAroundStep products_around_step(const Tape& tape, const DataRows& rows,
                                        const std::vector<Balls>& points, const Balls& solution) {
  std::vector<RowPoints> start;
  start.reserve(points.size());
  for (const Balls& point : points) start.push_back({point, Balls(rows.size(), 1)});
  const auto answer = [&rows](const Tape::Line& line, RowPoints argument) {
    return answer_on_rows(rows, line, std::move(argument));
  };
  ProductsAroundStep products{mean_products(rows, start, solution),
                              Balls(tape.registers, tape.registers)};
  for (const Tape::Branch& branch : tape.branches) {
    products.after +=
        times(mean_products(rows, play(branch, start, answer), solution), branch.probability);
  }
  return products;
}

}  // namespace proxcheck::verified
