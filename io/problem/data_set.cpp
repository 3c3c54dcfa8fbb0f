#include "io/problem/data_set.hpp"

#include <algorithm>
#include <iterator>

#include <fmt/format.h>

#include "io/limits.hpp"
#include "src/interruption.hpp"

namespace proxcheck::io {

DataSet::DataSet(std::string file, LossKind loss, Rational l2, Rational l1,
                 std::optional<std::string> positive)
    : file_(std::move(file)),
      loss_(loss),
      l2_(std::move(l2)),
      l1_(std::move(l1)),
      positive_(std::move(positive)) {}

void DataSet::add_feature(Index column, Rational value) {
  dimension_ = std::max(dimension_, column + 1);
  if (value == 0) return;
  budget_.spend_on(value);
  features_.push_back({column, std::move(value)});
}

void DataSet::end_row(Rational label) {
  if (has_classes()) return end_row_in_class(std::move(label));
  add_row(std::move(label));
}

void DataSet::end_row_in_class(const Label& label) { add_row(classes_.add(label)); }

void DataSet::add_row(Rational label) {
  InterruptionScope::check();
  // Each operator has its own copy of the penalties, and a probability.
  budget_.spend(sizeof(Operator<Rational>) + 2 * sizeof(Loss<Rational>) +
                sizeof(AbsTerm<Rational>));
  for (const Rational* number : {&label, &l2_, &l1_}) budget_.spend_on(*number);
  rows_.push_back({loss_,
                   {std::move_iterator(features_.begin()), std::move_iterator(features_.end())},
                   std::move(label)});
  features_.clear();
}

void DataSet::drop_column_zero() {
  dimension_ = std::max<Index>(dimension_ - 1, 0);
  for (Loss<Rational>& row : rows_) {
    for (Feature<Rational>& feature : row.features) --feature.column;
  }
}

void DataSet::map_classes(const Notice& notice) {
  if (rows_.empty()) return;
  const std::vector<int> signs = classes_.signs(positive_, file_, notice);
  for (Loss<Rational>& row : rows_) row.label = row.label == 0 ? signs.front() : signs.back();
}

Problem DataSet::problem(const Notice& notice) && {
  const auto dimension = static_cast<std::uint64_t>(dimension_);
  if (dimension == 0) throw InputError(file_ + ": has no features beside the label");
  if (dimension > kLargestDimension) {
    throw InputError(fmt::format("{}: has {} features, more than the limit of {}", file_, dimension,
                                 kLargestDimension));
  }
  if (rows_.size() * dimension > kLargestTable) {
    throw InputError(fmt::format("{}: {} rows times {} features is more than the limit of {}",
                                 file_, rows_.size(), dimension, kLargestTable));
  }
  if (has_classes()) map_classes(notice);
  std::vector<Operator<Rational>> operators;
  operators.reserve(rows_.size());
  for (; !rows_.empty(); rows_.pop_front()) {
    operators.push_back({.dimension = dimension_, .shift = l2_, .loss = std::move(rows_.front())});
    if (l1_ > 0) operators.back().abs.push_back({l1_});
  }
  return uniform_sum(std::move(operators));
}

}  // namespace proxcheck::io
