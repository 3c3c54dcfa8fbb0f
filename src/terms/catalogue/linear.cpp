// Affine sets, least squares and the second-order cone.
#include "src/terms/catalogue/mechanisms.hpp"

namespace proxcheck::terms {
namespace {

class AffineSet final : public Function {
 public:
  /// Each equation is a row and then its right side. The rows are orthogonal.
  AffineSet(std::size_t coordinates, std::vector<Point> equations, Rational conditioning)
      : Function(coordinates, {.indicator = true, .constraint = true}),
        equations_(std::move(equations)),
        conditioning_(std::move(conditioning)) {}

  [[nodiscard]] Spans prox(const Point& z, const Query& /*query*/) const override {
    Point x = z;
    for (const Point& equation : equations_) {
      const Point row(equation.begin(), equation.end() - 1);
      x = moved(std::move(x), (equation.back() - inner(row, z)) / inner(row, row), row);
    }
    return spans_of(x);
  }

  [[nodiscard]] std::vector<Point> seams(const Rational& step) const override {
    std::vector<Point> all = unit_vectors(dimension);
    for (Point& z : all) z = middle_of(prox(z, {step, 1}));
    return all;
  }

  [[nodiscard]] Rational conditioning(const Rational& /*step*/) const override {
    return conditioning_;
  }

 private:
  std::vector<Point> equations_;
  Rational conditioning_;
};

class LeastSquares final : public Function {
 public:
  LeastSquares(const std::vector<Point>& rows, const Point& target)
      : Function(rows.front().size(), {.constraint = true}),
        gram_(dimension, Point(dimension)),
        pull_(dimension) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      pull_ = moved(pull_, target[i], rows[i]);
      for (std::size_t j = 0; j < dimension; ++j) gram_[j] = moved(gram_[j], rows[i][j], rows[i]);
    }
  }

  /// The system is positive definite, so elimination needs no pivoting.
  [[nodiscard]] Spans prox(const Point& z, const Query& query) const override {
    std::vector<Point> system;
    for (std::size_t j = 0; j < dimension; ++j) {
      system.push_back(scaled(gram_[j], query.step));
      system[j][j] += 1;
      system[j].push_back(z[j] + query.step * pull_[j]);
    }
    for (std::size_t j = 0; j < dimension; ++j) {
      system[j] = scaled(system[j], 1 / system[j][j]);
      for (Point& row : system) {
        if (&row != &system[j]) row = moved(row, -row[j], system[j]);
      }
    }
    Spans x;
    for (const Point& row : system) x.emplace_back(row.back());
    return x;
  }

  [[nodiscard]] std::vector<Point> seams(const Rational& step) const override {
    return {scaled(pull_, -step)};
  }

  [[nodiscard]] Rational conditioning(const Rational& step) const override {
    Rational trace;
    for (std::size_t j = 0; j < dimension; ++j) trace += gram_[j][j];
    return 1 + step * trace;
  }

  [[nodiscard]] Spans element(const Spans& x, const Accuracy& /*accuracy*/) const override {
    Spans slope = spans_of(scaled(pull_, -1));
    for (std::size_t i = 0; i < dimension; ++i) {
      for (std::size_t j = 0; j < dimension; ++j) slope[i] = slope[i] + x[j] * gram_[i][j];
    }
    return slope;
  }

  [[nodiscard]] Spans confined(const Point& x, int /*bits*/) const override { return spans_of(x); }

 private:
  std::vector<Point> gram_;  ///< AᵀA
  Point pull_;               ///< Aᵀb
};

class SecondOrderCone final : public Function {
 public:
  explicit SecondOrderCone(std::size_t coordinates)
      : Function(coordinates, {.rational = false, .indicator = true, .constraint = true}) {}

  [[nodiscard]] Spans prox(const Point& z, const Query& query) const override {
    const Rational& height = z.back();
    const Rational squared = inner(z, z) - height * height;
    if (squared <= height * height) return height >= 0 ? spans_of(z) : Spans(dimension);
    const Span norm = root_of(squared, query.bits);
    const Span factor = (height / norm + Rational(1)) * fraction(1, 2);
    Spans x;
    for (const Rational& entry : z) x.push_back(entry * factor);
    x.back() = (norm + height) * fraction(1, 2);
    return x;
  }

  /// The walls of the cone and of its polar, and the plane between them.
  [[nodiscard]] std::vector<Point> seams(const Rational& /*step*/) const override {
    std::vector<Point> all;
    for (const Point& unit : unit_vectors(dimension - 1)) {
      for (const int height : {-5, 0, 5}) all.emplace_back(scaled(unit, 5)).emplace_back(height);
    }
    return all;
  }
};

}  // namespace

FunctionPtr affine_set(const std::vector<Point>& rows, const Point& target) {
  const std::size_t dimension = rows.front().size();
  std::vector<Point> equations;
  Rational total;
  std::optional<Rational> least;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    Point equation = rows[i];
    equation.push_back(target[i]);
    equation = without_parts(equation, equations, dimension);
    const Rational squared = inner(equation, equation) - equation.back() * equation.back();
    if (squared == 0 && equation.back() != 0) return nullptr;
    if (squared == 0) continue;
    equations.push_back(equation);
    total += inner(rows[i], rows[i]);
    least = std::min(squared, least.value_or(squared));
  }
  return std::make_shared<AffineSet>(dimension, equations, 1 + total / least.value_or(1));
}

FunctionPtr least_squares(const std::vector<Point>& rows, const Point& target) {
  return std::make_shared<LeastSquares>(rows, target);
}

FunctionPtr second_order_cone(std::size_t dimension) {
  return std::make_shared<SecondOrderCone>(dimension);
}

}  // namespace proxcheck::terms
