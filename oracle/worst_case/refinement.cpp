#include "oracle/worst_case/refinement.hpp"

#include <algorithm>

#include "oracle/worst_case/block_layout.hpp"
#include "oracle/worst_case/margin_solver.hpp"
#include "src/interruption.hpp"
#include "src/multiprecision/floats.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck::worst_case {
namespace {

using LongNumber = MpFloat<300>;

template <class T>
T nearest(const Rational& x) {
  return static_cast<T>(x);
}

/// One block, row by row, within a longer array.
template <class T>
struct BlockView {
  T* first;
  Index order;

  T& operator()(Index row, Index column) const { return first[row * order + column]; }
};

/// Leaves L, with S = LLᵀ, in the lower triangle. False if S is not definite.
template <class T>
bool cholesky(BlockView<T> s) {
  using std::sqrt;
  for (Index i = 0; i < s.order; ++i) {
    for (Index j = 0; j <= i; ++j) {
      for (Index k = 0; k < j; ++k) s(i, j) -= s(i, k) * s(j, k);
      if (i == j && !(s(i, i) > 0)) return false;
      s(i, j) = i == j ? T(sqrt(s(i, i))) : T(s(i, j) / s(j, j));
    }
  }
  return true;
}

/// M becomes L⁻¹ML⁻ᵀ.
template <class T>
void whiten(BlockView<T> l, BlockView<T> m) {
  if (std::all_of(m.first, m.first + m.order * m.order, [](const T& x) { return x == 0; })) return;
  for (int side = 0; side < 2; ++side) {
    for (Index i = 0; i < m.order; ++i) {
      for (Index j = 0; j < m.order; ++j) {
        for (Index k = 0; k < i; ++k) m(i, j) -= l(i, k) * m(k, j);
        m(i, j) /= l(i, i);
      }
    }
    for (Index i = 0; i < m.order; ++i) {
      for (Index j = 0; j < i; ++j) std::swap(m(i, j), m(j, i));
    }
  }
}

/// Makes columns 1 and on orthonormal in their first `height` rows, and drops those that depend on
/// the others. Returns how many are left, with column 0.
template <class T>
Index orthonormalise(Matrix<T>& a, Index height) {
  using std::sqrt;
  const auto dot = [&](Index left, Index right) {
    T sum = 0;
    for (Index i = 0; i < height; ++i) sum += a(i, left) * a(i, right);
    return sum;
  };
  Index kept = 1;
  for (Index j = 1; j < a.cols(); ++j) {
    const T original = sqrt(dot(j, j));
    for (Index k = 1; k < kept; ++k) {
      const T share = dot(j, k);
      for (Index i = 0; i < a.rows(); ++i) a(i, j) -= share * a(i, k);
    }
    const T length = sqrt(dot(j, j));
    if (!(length > original * std::numeric_limits<T>::epsilon() * 64)) continue;
    for (Index i = 0; i < a.rows(); ++i) a(i, kept) = a(i, j) / length;
    ++kept;
  }
  return kept;
}

template <class T>
class RefinementIn final : public Refinement {
 public:
  explicit RefinementIn(const MatrixInequality& inequality)
      : layout_(inequality),
        value_(Matrix<T>::Zero(std::ssize(layout_.places), std::ssize(layout_.columns))),
        slope_(value_),
        strict_{Vector<T>::Unit(value_.cols(), 0), Vector<T>::Zero(value_.rows())} {
    for (const auto& [place, entry] : inequality.entries()) {
      fill(value_, place, entry.value);
      fill(slope_, place, entry.slope);
    }
    for (const auto& [row, exponent] : layout_.exponents) {
      strict_.reference[layout_.places.at({row, row})] = 1;
    }
    for (const auto& block : layout_.blocks) orders_.push_back(std::ssize(block));
  }

  void aim_at(const Rational& s) override {
    const T parameter = nearest<T>(s);
    family_ = value_;
    for (Index i = 0; i < family_.size(); ++i) family_(i) += parameter * slope_(i);
    now_ = strict_;
    shortfall_ = 1;
    rounds_ = 0;
  }

  Finding advance() override {
    InterruptionScope::check();
    if (orders_.empty()) return Finding::strict;
    const std::optional<Round> round = solve_nearby();
    if (!round) return Finding::none;
    Vector<T> matrix = matrix_at_point();
    if (Vector<T> factors = matrix; round->margin > 0 && factorise(factors)) {
      now_.reference = std::move(matrix);
      strict_ = now_;
      return Finding::strict;
    }
    // After a round that fell short, the margin at its point is about −1.
    const bool stalled = ++rounds_ > 2 && round->margin < -0.75;
    if (round->margin < -kGain && (!round->at_reach || stalled)) return Finding::none;
    const T shrink = std::max(-2 * round->margin, kGain) * round->unit;
    for (Index i = 0; i < matrix.size(); ++i)
      now_.reference[i] = matrix[i] + shrink * now_.reference[i];
    shortfall_ *= shrink;
    return Finding::tight;
  }

  [[nodiscard]] bool is_exhausted() const override {
    constexpr int kDigits = std::numeric_limits<T>::digits10;
    using std::pow;
    return shortfall_ < pow(T(10), -kDigits * 3 / 5) || rounds_ > kDigits / 5 + 3;
  }

  [[nodiscard]] Assignment point() const override {
    Assignment values;
    for (const auto& [unknown, column] : layout_.columns) {
      if (unknown != 0) values[unknown] = to_rational(now_.point[column]);
    }
    return values;
  }

  [[nodiscard]] std::vector<Linear> null_vectors() const override {
    Vector<T> matrix = matrix_at_point();
    std::vector<Linear> found;
    T* first = matrix.data();
    for (const std::vector<std::size_t>& rows : layout_.blocks) {
      add_null_vectors({first, std::ssize(rows)}, rows, found);
      first += rows.size() * rows.size();
    }
    return found;
  }

 private:
  static constexpr double kReach = 1000;
  static constexpr double kGain = 1e-5;

  struct Position {
    Vector<T> point;
    Vector<T> reference;  ///< a definite matrix near the one there
  };
  struct Round {
    double margin;
    T unit;  ///< of the margin, as a multiple of the reference
    bool at_reach;
  };

  void fill(Matrix<T>& to, const std::pair<std::size_t, std::size_t>& place,
            const Linear& sum) const {
    using std::ldexp;
    const auto [row, column] = place;
    const int exponent = layout_.exponents.at(row) + layout_.exponents.at(column);
    for (const auto& [unknown, factor] : sum.terms) {
      const Index j = layout_.columns.at(unknown);
      to(layout_.places.at({row, column}), j) = to(layout_.places.at({column, row}), j) =
          ldexp(nearest<T>(factor), -exponent);
    }
  }

  [[nodiscard]] Vector<T> matrix_at_point() const {
    Vector<T> matrix = Vector<T>::Zero(family_.rows());
    for (Index j = 0; j < family_.cols(); ++j) {
      for (Index i = 0; i < family_.rows(); ++i) matrix[i] += family_(i, j) * now_.point[j];
    }
    return matrix;
  }

  bool factorise(Vector<T>& matrix) const {
    T* first = matrix.data();
    return std::ranges::all_of(orders_, [&first](Index order) {
      return cholesky<T>({std::exchange(first, first + order * order), order});
    });
  }

  /// The whitened matrices, and below them the change of the point that each stands for.
  [[nodiscard]] Matrix<T> whitened(Vector<T>& factors) const {
    const Index height = family_.rows();
    const Vector<T> here = matrix_at_point();
    Matrix<T> local = Matrix<T>::Zero(height + family_.cols(), family_.cols());
    for (Index j = 0; j < local.cols(); ++j) {
      for (Index i = 0; i < height; ++i) local(i, j) = j == 0 ? here[i] : family_(i, j);
      local(height + j, j) = 1;
      Index offset = 0;
      for (const Index order : orders_) {
        whiten<T>({&factors[offset], order}, {&local(offset, j), order});
        offset += order * order;
      }
    }
    return local;
  }

  /// Moves the point to where the solver proposes.
  std::optional<Round> solve_nearby() {
    using std::abs;
    Vector<T> factors = now_.reference;
    if (!factorise(factors)) return std::nullopt;
    const Index height = family_.rows();
    Matrix<T> local = whitened(factors);
    T unit = 1;
    for (Index i = 0; i < height; ++i) unit = std::max(unit, T(abs(local(i, 0)) / 4));
    for (Index i = 0; i < height; ++i) local(i, 0) /= unit;
    BlockFamily<double> near{orders_, Matrix<double>(height, orthonormalise(local, height))};
    for (Index j = 0; j < near.columns.cols(); ++j) {
      for (Index i = 0; i < height; ++i) near.columns(i, j) = static_cast<double>(local(i, j));
    }
    const std::optional<Margin> margin = greatest_margin(near, kReach);
    if (!margin) return std::nullopt;
    bool at_reach = false;
    for (Index j = 0; j < margin->point.size(); ++j) {
      at_reach = at_reach || abs(margin->point[j]) > kReach / 4;
      const T step = unit * margin->point[j];
      for (Index i = 1; i < family_.cols(); ++i) now_.point[i] += step * local(height + i, j + 1);
    }
    return Round{margin->least_eigenvalue, unit, at_reach};
  }

  /// Eliminates row by row. A row whose pivot is nearly 0 depends on those before it.
  void add_null_vectors(BlockView<T> m, const std::vector<std::size_t>& rows,
                        std::vector<Linear>& found) const {
    using std::pow;
    const T negligible = pow(shortfall_, T(0.3));
    const Rational error = to_rational(T(pow(shortfall_, T(0.4))));
    Matrix<T> basis = Matrix<T>::Identity(m.order, m.order);
    for (Index k = 0; k < m.order; ++k) {
      if (m(k, k) < negligible) {
        Linear& null = found.emplace_back(Linear::of(at(rows, k)));
        for (Index i = 0; i < k; ++i) {
          const Rational entry = to_rational(basis(i, k));
          const Rational unit =
              power(2, layout_.exponents.at(at(rows, k)) - layout_.exponents.at(at(rows, i)));
          null.add(at(rows, i), simplest_between((entry - error) * unit, (entry + error) * unit));
        }
        continue;
      }
      for (Index j = k + 1; j < m.order; ++j) {
        const T share = m(j, k) / m(k, k);
        for (Index i = 0; i <= k; ++i) basis(i, j) -= share * basis(i, k);
        for (Index i = j; i < m.order; ++i) m(i, j) -= share * m(i, k);
      }
    }
  }

  BlockLayout layout_;
  std::vector<Index> orders_;
  Matrix<T> value_, slope_, family_;
  Position strict_, now_;
  T shortfall_ = 1;  ///< how far below 0 the matrix may be, against the first reference
  int rounds_ = 0;
};

}  // namespace

std::unique_ptr<Refinement> Refinement::of(const MatrixInequality& inequality,
                                           Precision precision) {
  if (precision == Precision::fast) return std::make_unique<RefinementIn<double>>(inequality);
  return std::make_unique<RefinementIn<LongNumber>>(inequality);
}

}  // namespace proxcheck::worst_case
