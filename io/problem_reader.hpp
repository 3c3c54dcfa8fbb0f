#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/arrays.hpp"
#include "io/notice.hpp"
#include "io/problem/json_document.hpp"
#include "io/table_format.hpp"
#include "io/text/input_file.hpp"
#include "src/multiprecision/instance.hpp"

namespace proxcheck {

/// How the rows of a data file become operators.
struct DataOptions {
  std::optional<LossKind> loss{};      ///< --loss
  std::optional<Rational> l2{};        ///< --l2, by default 0
  std::optional<Rational> l1{};        ///< --l1, by default 0
  std::optional<std::string> label{};  ///< --label: a name, or a number from 1; by default the last
  TableFormat format{};  ///< a problem file leaves this alone, since it may be meant for a trace
  std::vector<std::string> ignored{};  ///< --ignore: columns that are no features, named likewise
  std::optional<std::string> positive{};  ///< --positive: the class that becomes +1
  std::optional<Index> first_feature{};   ///< --first-feature: LIBSVM's numbers start at 0 or at 1
  std::optional<Index> dimension{};       ///< --dimension: LIBSVM's features, empty ones included
};

struct ProblemFile {
  Instance instance;
  bool open_dimension = false;  ///< for the TableFormat of a trace of this problem
};

/// Reads JSON, LIBSVM or CSV, compressed or not, told apart by content. "-" is standard input.
ProblemFile read_problem_file(const std::string& path, const DataOptions& options,
                              const Notice& notice);
ProblemFile read_problem_file(io::InputFile file, const DataOptions& options, const Notice& notice);

/// Its instance alone.
Instance read_instance(const std::string& path, const DataOptions& options, const Notice& notice);
Instance read_instance(io::InputFile file, const DataOptions& options, const Notice& notice);

/// The same from arrays. Of the options, only the loss, the penalties and `positive` apply.
Instance read_instance(const io::DataArrays& arrays, const DataOptions& options,
                       const Notice& notice);

/// `name` stands for the text or the document in messages.
Instance parse_problem_json(std::string_view text, const std::string& name);
Instance read_problem_json(const io::JsonValue& document, const std::string& name,
                           io::MemoryBudget& budget);

/// squared, logistic or hinge.
LossKind parse_loss_kind(std::string_view text);

}  // namespace proxcheck
