#include "oracle/verified/sparse_rows.hpp"

#include "src/interruption.hpp"

namespace proxcheck::verified {
namespace {

/// An entry's own error counts as two roundings.
constexpr Index kRoundingsOfEntry = 2;

/// How much faster a dense product is, for each multiplication.
constexpr double kDenseSpeed = 6;

Vector<double> all_inflated(Vector<double> sums, Index operations) {
  for (double& entry : sums) entry = inflated(entry, operations);
  return sums;
}

}  // namespace

template <class Term>
Vector<double> SparseRows::row_sums(const Term& term) const {
  Vector<double> sums(size());
  for (Index i = 0; i < size(); ++i) {
    double total = 0;
    for_each_entry(i, [&](Index j, const Ball& entry) { total += term(j, entry.middle); });
    sums[i] = total;
  }
  return sums;
}

template <class Term>
Vector<double> SparseRows::column_means(const Vector<double>& weights, const Term& term) const {
  Vector<double> total = Vector<double>::Zero(dimension_);
  Vector<double> block(dimension_);
  const Index step = block_size();
  for (Index first = 0; first < size(); first += step) {
    InterruptionScope::check();
    block.setZero();
    for (Index i = first; i < std::min(first + step, size()); ++i) {
      const double weight = weights[i];
      for_each_entry(i, [&](Index j, const Ball& a) { block[j] += weight * term(a.middle); });
    }
    total += block;
  }
  return total / static_cast<double>(size());
}

Index SparseRows::longest_row() const {
  Index longest = 0;
  for (Index i = 0; i < size(); ++i) longest = std::max(longest, at(ends_, i + 1) - at(ends_, i));
  return longest;
}

double SparseRows::pairs() const {
  double count = 0;
  for (Index i = 0; i < size(); ++i) {
    const auto length = static_cast<double>(at(ends_, i + 1) - at(ends_, i));
    count += length * (length + 1) / 2;
  }
  return count;
}

double SparseRows::work_of_gram() const {
  const auto d = static_cast<double>(dimension_);
  return std::min(pairs(), static_cast<double>(size()) * d * d / (2 * kDenseSpeed));
}

Index SparseRows::block_size() const {
  return std::max(dimension_, static_cast<Index>(std::sqrt(size())) + 1);
}

Index SparseRows::roundings_of_mean() const {
  constexpr Index kProductsAndDivision = 3;
  return std::min(block_size(), size()) + size() / block_size() + 1 + kProductsAndDivision +
         2 * kRoundingsOfEntry;
}

Vector<double> SparseRows::errors_in_mean(const Balls& weights) const {
  return weights.radius + rounding_of(roundings_of_mean()) * weights.middle.cwiseAbs();
}

Balls SparseRows::dense_row(Index i) const {
  Balls row(dimension_, 1);
  for_each_entry(i, [&row](Index j, const Ball& entry) { row.set(j, entry); });
  return row;
}

Balls SparseRows::squared_norms() const {
  const Vector<double> norms = row_sums([](Index /*j*/, double a) { return a * a; });
  return {norms, all_inflated(norms * rounding_of(longest_row() + 2 * kRoundingsOfEntry), 1)};
}

Vector<double> SparseRows::predictions(const Vector<double>& x) const {
  return row_sums([&x](Index j, double a) { return a * x[j]; });
}

Balls SparseRows::predictions(const Balls& x) const {
  const Index operations = longest_row() + kRoundingsOfEntry;
  const Vector<double> error = x.radius + rounding_of(operations) * x.middle.cwiseAbs();
  const Vector<double> radius = row_sums([&](Index j, double a) { return std::abs(a) * error[j]; });
  return {predictions(Vector<double>(x.middle)), all_inflated(radius, operations + 2)};
}

Balls SparseRows::forms(const Balls& q) const {
  const Index operations = 2 * (longest_row() + kRoundingsOfEntry);
  const Doubles error = q.radius + rounding_of(operations) * q.middle.cwiseAbs();
  return Balls::generated(size(), [&](Index i) {
    double value = 0;
    double radius = 0;
    for_each_entry(i, [&](Index j, const Ball& outer) {
      double column = 0;
      double column_error = 0;
      for_each_entry(i, [&](Index k, const Ball& inner) {
        column += inner.middle * q.middle(k, j);
        column_error += std::abs(inner.middle) * error(k, j);
      });
      value += outer.middle * column;
      radius += std::abs(outer.middle) * column_error;
    });
    return Ball(value, inflated(radius, operations + 2));
  });
}

Vector<double> SparseRows::mean(const Vector<double>& weights) const {
  return column_means(weights, [](double a) { return a; });
}

Balls SparseRows::mean(const Balls& weights) const {
  const Vector<double> radius =
      column_means(errors_in_mean(weights), [](double a) { return std::abs(a); });
  return {mean(Vector<double>(weights.middle)), all_inflated(radius, roundings_of_mean() + 2)};
}

Vector<double> SparseRows::mean_squares(const Vector<double>& weights) const {
  return column_means(weights, [](double a) { return a * a; });
}

void SparseRows::add_sparse_block(Index first, Index count, const Vector<double>& weights,
                                  Doubles& sum) const {
  for (Index i = first; i < first + count; ++i) {
    if (weights[i] == 0) continue;
    const Index end = at(ends_, i + 1);
    for (Index k = at(ends_, i); k < end; ++k) {
      const double outer = weights[i] * at(values_, k);
      double* const column = &sum(0, at(columns_, k));
      for (Index l = k; l < end; ++l) column[at(columns_, l)] += outer * at(values_, l);
    }
  }
}

void SparseRows::add_dense_block(Index first, Index count, const Vector<double>& weights,
                                 Doubles& sum) const {
  Doubles rows = Doubles::Zero(dimension_, count);
  Doubles weighted = rows;
  Index used = 0;
  for (Index i = first; i < first + count; ++i) {
    if (weights[i] == 0) continue;
    for_each_entry(i, [&](Index j, const Ball& a) {
      rows(j, used) = a.middle;
      weighted(j, used) = weights[i] * a.middle;
    });
    ++used;
  }
  if (used > 0) add_lower_product(weighted.leftCols(used), rows.leftCols(used), sum);
}

Doubles SparseRows::gram(const Vector<double>& weights) const {
  const auto add_block =
      work_of_gram() < pairs() ? &SparseRows::add_dense_block : &SparseRows::add_sparse_block;
  Doubles total = Doubles::Zero(dimension_, dimension_);
  Doubles block = total;
  const Index step = block_size();
  for (Index first = 0; first < size(); first += step) {
    InterruptionScope::check();
    (this->*add_block)(first, std::min(step, size() - first), weights, block);
    total.triangularView<Eigen::Lower>() += block;
    block.triangularView<Eigen::Lower>().setZero();
  }
  total /= static_cast<double>(size());
  return total.selfadjointView<Eigen::Lower>();
}

// By Cauchy and Schwarz the errors on the diagonal bound all the others.
Balls SparseRows::gram(const Balls& weights) const {
  const Vector<double> roots =
      all_inflated(mean_squares(errors_in_mean(weights)), roundings_of_mean() + 2).cwiseSqrt();
  Doubles radius(dimension_, dimension_);
  for (Index j = 0; j < dimension_; ++j) radius.col(j) = all_inflated(roots * roots[j], 3);
  return {gram(Vector<double>(weights.middle)), std::move(radius)};
}

}  // namespace proxcheck::verified
