#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "io/problem/memory_budget.hpp"
#include "io/problem_reader.hpp"
#include "io/text/line_reader.hpp"

namespace proxcheck::io {

/// Gathers the rows of a data file, and makes an operator of each. An InputError from add_feature
/// or end_row gives the cause; the caller adds the place.
class DataSet {
 public:
  DataSet(std::string file, LossKind loss, Rational l2, Rational l1);

  /// Columns come in increasing order. A zero is not stored, but counts toward the dimension.
  void add_feature(Index column, Rational value);
  void end_row(Rational label);
  /// Renumbers the columns of a file that turns out to count them from 1.
  void drop_column_zero();

  Problem problem(const Notice& notice) &&;

 private:
  void note_class(const Rational& label);
  void map_classes(const Notice& notice);

  std::string file_;
  LossKind loss_;
  Rational l2_;
  Rational l1_;
  MemoryBudget budget_;
  Index dimension_ = 0;
  std::vector<Feature<Rational>> features_;
  std::deque<Loss<Rational>> rows_;
  std::optional<Rational> other_class_;  ///< the label that is not 1
};

/// Whether the file's first rows are like "1 3:0.5 7:2".
bool is_libsvm(LineReader& reader);
void read_libsvm(LineReader& reader, const DataOptions& options, const Notice& notice,
                 DataSet& data);
void read_data_table(LineReader reader, const DataOptions& options, const Notice& notice,
                     DataSet& data);

}  // namespace proxcheck::io
