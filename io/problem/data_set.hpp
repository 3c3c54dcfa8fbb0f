#pragma once

#include <algorithm>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "io/problem/classes.hpp"
#include "io/problem/memory_budget.hpp"
#include "io/problem_reader.hpp"
#include "io/text/line_reader.hpp"

namespace proxcheck::io {

/// Gathers the rows of a data file, and makes an operator of each. An InputError from add_feature
/// or end_row gives the cause; the caller adds the place.
class DataSet {
 public:
  DataSet(std::string file, LossKind loss, Rational l2, Rational l1,
          std::optional<std::string> positive = {});

  /// Columns come in increasing order. A zero is not stored, but counts toward the dimension.
  void add_feature(Index column, Rational value);
  void end_row(Rational label);
  /// For a loss that has classes.
  void end_row_in_class(const Label& label);
  [[nodiscard]] bool has_classes() const { return loss_ != LossKind::squared; }
  /// Renumbers the columns of a file that turns out to count them from 1.
  void drop_column_zero();
  [[nodiscard]] Index dimension() const { return dimension_; }
  /// Adds empty columns at the end.
  void widen_to(Index dimension) { dimension_ = std::max(dimension_, dimension); }

  Problem problem(const Notice& notice) &&;

 private:
  void add_row(Rational label);
  void map_classes(const Notice& notice);

  std::string file_;
  LossKind loss_;
  Rational l2_;
  Rational l1_;
  MemoryBudget budget_;
  Index dimension_ = 0;
  std::vector<Feature<Rational>> features_;
  std::deque<Loss<Rational>> rows_;
  Classes classes_;  ///< until they are mapped, a row's label is its position here
  std::optional<std::string> positive_;
};

/// Whether the file's first rows are like "1 3:0.5 7:2".
bool is_libsvm(LineReader& reader);
void read_libsvm(LineReader& reader, const DataOptions& options, const Notice& notice,
                 DataSet& data);
void read_data_table(LineReader reader, const DataOptions& options, const Notice& notice,
                     DataSet& data);

}  // namespace proxcheck::io
