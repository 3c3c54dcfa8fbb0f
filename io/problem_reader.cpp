#include "io/problem_reader.hpp"

#include <algorithm>

#include "io/limits.hpp"
#include "io/problem/data_set.hpp"
#include "io/text/compression.hpp"
#include "io/text/line_reader.hpp"
#include "io/text/strings.hpp"
#include "src/message_text.hpp"

namespace proxcheck {
namespace {

/// Whether the first line that is neither empty nor a comment opens JSON.
bool starts_as_json(std::string_view text, bool expects_data) {
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of("\r\n"), text.size() - 1) + 1;
    const std::string_view line = io::trimmed(text.substr(0, end));
    text.remove_prefix(end);
    if (line.find_first_not_of("\r\n") == std::string_view::npos || io::comment_text(line))
      continue;
    // A title or a printed array may start with a bracket too.
    const bool title = line.size() > 1 && io::is_letter(line[1]);
    return line.starts_with('{') || line.starts_with("/*") ||
           (line.starts_with('[') && !title && !expects_data);
  }
  return false;
}

Instance read_json_file(io::LineReader& reader, const DataOptions& options) {
  for (const auto& [given, flag] : {std::pair(options.loss.has_value(), "--loss"),
                                    {options.l2.has_value(), "--l2"},
                                    {options.l1.has_value(), "--l1"},
                                    {options.label.has_value(), "--label"},
                                    {!options.ignored.empty(), "--ignore"},
                                    {options.positive.has_value(), "--positive"},
                                    {options.first_feature.has_value(), "--first-feature"},
                                    {options.dimension.has_value(), "--dimension"}}) {
    if (given) reader.file().fail(std::string(flag) + " is for data files, and this is JSON");
  }
  reader.file().limit_size(io::kLargestJsonFile);
  return parse_problem_json(io::json_text_of(reader), reader.name());
}

io::DataSet empty_data_set(const std::string& name, LossKind loss, const DataOptions& options) {
  if (options.l2.value_or(0) < 0) throw InputError("--l2 must not be negative");
  if (options.l1.value_or(0) < 0) throw InputError("--l1 must not be negative");
  if (options.positive && loss == LossKind::squared) {
    throw InputError("--positive is for the logistic and the hinge loss, which have classes");
  }
  return {name, loss, options.l2.value_or(0), options.l1.value_or(0), options.positive};
}

ProblemFile read_data_file(io::LineReader reader, const DataOptions& options,
                           const Notice& notice) {
  if (!options.loss) {
    reader.file().fail(
        "is not a problem in JSON; to read it as data, give --loss squared, logistic or hinge");
  }
  io::DataSet data = empty_data_set(reader.name(), *options.loss, options);
  const bool libsvm = io::is_libsvm(reader);
  if (libsvm) {
    io::read_libsvm(reader, options, notice, data);
  } else if (options.first_feature || options.dimension) {
    reader.file().fail("--first-feature and --dimension are for LIBSVM, and this is a table");
  } else {
    io::read_data_table(std::move(reader), options, notice, data);
  }
  return {instance_of(std::move(data).problem(notice)), libsvm && !options.dimension};
}

}  // namespace

Instance read_instance(const std::string& path, const DataOptions& options, const Notice& notice) {
  return read_problem_file(path, options, notice).instance;
}

Instance read_instance(io::InputFile file, const DataOptions& options, const Notice& notice) {
  return read_problem_file(std::move(file), options, notice).instance;
}

Instance read_instance(const io::DataArrays& arrays, const DataOptions& options,
                       const Notice& notice) {
  if (!options.loss) throw InputError("--loss is required");
  io::DataSet data = empty_data_set("X and y", *options.loss, options);
  io::read_data_arrays(arrays, data);
  return instance_of(std::move(data).problem(notice));
}

ProblemFile read_problem_file(const std::string& path, const DataOptions& options,
                              const Notice& notice) {
  return read_problem_file(io::InputFile::open(path, io::kLargestDataFile), options, notice);
}

ProblemFile read_problem_file(io::InputFile file, const DataOptions& options,
                              const Notice& notice) {
  file.limit_size(io::kLargestDataFile);
  io::LineReader reader(io::unpacked(std::move(file), io::kLargestDataFile), notice);
  const std::string start = reader.start(io::kMebibyte);
  if (start.size() < io::kMebibyte && start.find_first_not_of(" \t\r\n") == std::string::npos) {
    reader.file().fail("is empty");
  }
  if (starts_as_json(start, options.loss.has_value())) return {read_json_file(reader, options)};
  return read_data_file(std::move(reader), options, notice);
}

LossKind parse_loss_kind(std::string_view text) {
  if (io::is_one_of(text, {terms::Squared::kKind})) return LossKind::squared;
  if (io::is_one_of(text, {terms::Logistic::kKind})) return LossKind::logistic;
  if (io::is_one_of(text, {terms::Hinge::kKind})) return LossKind::hinge;
  throw InputError("unknown loss " + excerpt(text) + "; choose squared, logistic or hinge");
}

}  // namespace proxcheck
