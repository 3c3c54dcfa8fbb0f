#include "io/problem/data_set.hpp"

#include <algorithm>
#include <array>
#include <iterator>

#include <fmt/format.h>

#include "io/limits.hpp"
#include "src/message_text.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck::io {

DataSet::DataSet(std::string file, LossKind loss, Rational l2, Rational l1)
    : file_(std::move(file)), loss_(loss), l2_(std::move(l2)), l1_(std::move(l1)) {}

void DataSet::add_feature(Index column, Rational value) {
  dimension_ = std::max(dimension_, column + 1);
  if (value == 0) return;
  budget_.spend_on(value);
  features_.push_back({column, std::move(value)});
}

void DataSet::end_row(Rational label) {
  if (loss_ != LossKind::squared) note_class(label);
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

/// Each of the three codings has 1 and one other label.
void DataSet::note_class(const Rational& label) {
  if (label == 1 || other_class_ == label) return;
  constexpr std::array kPartnersOfOne{-1, 0, 2};
  if (!other_class_ && std::ranges::any_of(kPartnersOfOne, [&](int y) { return label == y; })) {
    other_class_ = label;
    return;
  }
  throw InputError(fmt::format(
      "the label is {}{}, but this loss needs labels -1 and 1, 0 and 1, or 1 and 2 (see --loss "
      "and --label)",
      short_text(label),
      other_class_ ? " and an earlier one is " + exact_text(*other_class_) : ""));
}

void DataSet::map_classes(const Notice& notice) {
  if (!other_class_ || other_class_ == -1) return;
  const int negative = other_class_ == 0 ? 0 : 1;
  for (Loss<Rational>& row : rows_) row.label = row.label == negative ? -1 : 1;
  notice(fmt::format("{}: took label {} as -1 and label {} as +1", file_, negative, negative + 1));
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
  map_classes(notice);
  std::vector<Operator<Rational>> operators;
  operators.reserve(rows_.size());
  for (; !rows_.empty(); rows_.pop_front()) {
    operators.push_back({.dimension = dimension_, .shift = l2_, .loss = std::move(rows_.front())});
    if (l1_ > 0) operators.back().abs.push_back({l1_});
  }
  return uniform_sum(std::move(operators));
}

}  // namespace proxcheck::io
