#include "oracle/verified/data_rows.hpp"

#include "src/multiprecision/rounding.hpp"

namespace proxcheck::verified {
namespace {

bool is_same_number(const Rational& a, const Rational& b) { return a == b; }
bool is_same_number(const Real& a, const Real& b) { return equal(a, b) == Verdict::holds; }

const Rational& exact_value(const Rational& x) { return x; }
Rational exact_value(const Real& x) { return x.midpoint(); }

bool is_known_exactly(const Rational& /*x*/) { return true; }
bool is_known_exactly(const Real& x) { return x.is_exact(); }

template <class T>
bool is_row_like(const Operator<T>& op, const Operator<T>& first) {
  if (!op.loss || op.matrix.size() != 0 || op.offset.size() != 0 || !op.box.empty() ||
      !op.terms.empty() || op.abs.size() > 1 || op.abs.size() != first.abs.size()) {
    return false;
  }
  return op.loss->kind == first.loss->kind && is_same_number(op.shift, first.shift) &&
         (op.abs.empty() ||
          (op.abs[0].center.size() == 0 && is_same_number(op.abs[0].weight, first.abs[0].weight)));
}

/// False if an entry is too large or too small.
template <class T>
bool add_data_row(const Loss<T>& loss, DataRows& rows) {
  for (const auto& [column, value] : loss.features) {
    if (!is_known_exactly(value)) return false;
    const Ball entry = ball_of(value);
    if (entry.middle == 0 && entry.radius == 0) continue;
    const double size = std::abs(entry.middle);
    if (size > SparseRows::kLargestEntry || size * SparseRows::kLargestEntry < 1) return false;
    rows.has_whole_entries = rows.has_whole_entries && entry.radius == 0;
    rows.features.add_entry(column, entry.middle);
  }
  const Ball label = ball_of(loss.label);
  rows.labels.set(rows.size(), label);
  rows.features.end_row();
  return rows.kind == LossKind::squared || (std::abs(label.middle) == 1 && label.radius == 0);
}

template <class T>
std::optional<DataRows> data_rows_of(const FiniteSum<T>& sum) {
  const Operator<T>& first = sum.operators.front();
  if (!is_row_like(first, first)) return std::nullopt;
  DataRows rows{SparseRows(sum.dimension()), first.loss->kind, exact_value(first.shift),
                first.abs.empty() ? Rational(0) : exact_value(first.abs[0].weight),
                Balls(std::ssize(sum.operators), 1)};
  if (rows.l2 < 0) return std::nullopt;
  for (std::size_t i = 0; i < sum.size(); ++i) {
    if (!is_row_like(sum.operators[i], first) ||
        !is_same_number(sum.probabilities[i], sum.probabilities.front()) ||
        !add_data_row(*sum.operators[i].loss, rows)) {
      return std::nullopt;
    }
  }
  rows.squared_norms = rows.features.squared_norms();
  return rows;
}

RealVector short_fractions_near(const Vector<double>& x) {
  return converted<Real>(x, [](double entry) {
    const Rational reach = to_rational(1e-8 * (1 + std::abs(entry)));
    return simplest_between(to_rational(entry) - reach, to_rational(entry) + reach);
  });
}

}  // namespace

std::optional<DataRows> DataRows::of(const Problem& problem) { return data_rows_of(problem); }
std::optional<DataRows> DataRows::of(const FiniteSum<Real>& sum) { return data_rows_of(sum); }

terms::Capabilities DataRows::loss() const {
  return visit_loss(kind, [](auto function) { return function.kCan; });
}

Balls DataRows::slopes(const Balls& predictions) const {
  return visit_loss(kind, [&](auto function) {
    return Balls::generated(size(),
                            [&](Index i) { return function.slope(labels[i], predictions[i]); });
  });
}

Ball DataRows::mean(const Balls& values) const { return sum(values) / static_cast<double>(size()); }

Ball DataRows::mean_square(const Balls& s) const {
  return mean(Balls::generated(size(), [&](Index i) { return squared(s[i]) * squared_norms[i]; }));
}

Balls DataRows::second_moment() const { return features.gram(Balls(Doubles::Ones(size(), 1))); }

Balls unseen_directions(const FiniteSum<Real>& sum, const DataRows& rows) {
  const ArithmeticScope exact(kLadder[1]);
  const Doubles proposed =
      propose_null_space(rows.features.gram(Vector<double>(Vector<double>::Ones(rows.size()))));
  Balls proven(proposed.rows(), proposed.cols());
  Index count = 0;
  for (Index k = 0; k < proposed.cols() && proposed.allFinite(); ++k) {
    const RealVector z = short_fractions_near(proposed.col(k));
    const auto is_blind = [&z](const Operator<Real>& op) {
      Real prediction;
      for (const auto& [column, value] : op.loss->features)
        prediction.add_product(z[column], value);
      return prediction.is_zero();
    };
    if (std::ranges::all_of(sum.operators, is_blind)) proven.add_at(0, count++, balls_of(z));
  }
  return proven.block(0, 0, proposed.rows(), count);
}

}  // namespace proxcheck::verified
