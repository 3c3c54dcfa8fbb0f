#include <algorithm>
#include <charconv>
#include <utility>

#include "io/limits.hpp"
#include "io/problem/data_set.hpp"
#include "io/table/sample.hpp"
#include "io/text/number_cell.hpp"
#include "io/text/strings.hpp"
#include "src/message_text.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck::io {
namespace {

/// Whether the text starts like "3:" or "qid:".
bool starts_with_pair(std::string_view text) {
  return text.starts_with("qid:") ||
         (!text.empty() && is_digit(text.front()) &&
          text.substr(std::min(text.find_first_not_of("0123456789"), text.size()))
              .starts_with(':'));
}

/// The label and the pairs of a line, one at a time.
class LibsvmTokens {
 public:
  explicit LibsvmTokens(std::string_view line) {
    if (comment_text(line)) return;
    rest_ = trimmed(line);
    rest_ = rest_.substr(0, rest_.find('#', 1));
  }

  /// Empty at the end of the line.
  std::string_view next() {
    while (!rest_.empty() && separates(0)) rest_.remove_prefix(1);
    std::size_t length = 0;
    while (length < rest_.size() && !separates(length)) ++length;
    const std::string_view token = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return token;
  }

 private:
  /// A comma inside a value is a decimal mark.
  [[nodiscard]] bool separates(std::size_t i) const {
    if (rest_[i] != ',') return is_blank(rest_[i]) || rest_[i] == ';' || rest_[i] == '"';
    const std::string_view after = rest_.substr(i + 1);
    return after.empty() || contains(" \t,\"", after.front()) || starts_with_pair(after);
  }

  std::string_view rest_;
};

/// Text that holds no pair and does not start as a label would.
bool is_libsvm_title(std::string_view line) {
  LibsvmTokens tokens(line);
  const std::string_view first = tokens.next();
  return !first.empty() && !looks_like_number(first) && !is_missing(first) &&
         std::ranges::any_of(first, is_letter) && !starts_with_pair(tokens.next());
}

class LibsvmReader {
 public:
  LibsvmReader(LineReader& reader, const DataOptions& options, const Notice& notice, DataSet& data)
      : reader_(reader),
        options_(options),
        notice_(notice),
        data_(data),
        style_(options.format.decimal) {}

  void read() {
    find_decimal_mark();
    bool started = false;
    while (const auto line = reader_.next()) {
      if (!started) read_declaration(*line);
      if (!started && is_libsvm_title(*line)) {
        notice_(reader_.place() + ": skipped " + excerpt(*line) +
                ", which is not a row of numbers");
        continue;
      }
      try {
        started = read_row(LibsvmTokens(*line)) || started;
      } catch (const InputError& error) {
        reader_.fail(error.what() + std::string(is_cut(*line) ? kSeemsCutOff : ""));
      }
    }
    if (has_query_ids_) notice_(reader_.name() + ": left out the qid of each row");
    if (first_feature() == 1) data_.drop_column_zero();
    if (!options_.dimension) return;
    if (data_.dimension() > *options_.dimension) {
      reader_.file().fail("has " + counted(data_.dimension(), "feature") + ", but --dimension is " +
                          std::to_string(*options_.dimension));
    }
    data_.widen_to(*options_.dimension);
  }

 private:
  /// scikit-learn states the base in a comment, if it is asked to write one.
  void read_declaration(std::string_view line) {
    const std::string_view comment = trimmed(comment_text(line).value_or(""));
    if (comment == "Column indices are zero-based") declared_first_ = 0;
    if (comment == "Column indices are one-based") declared_first_ = 1;
  }

  /// Until this is known, the rows are kept as if they counted from 0.
  [[nodiscard]] Index first_feature() const {
    if (options_.first_feature) return *options_.first_feature;
    if (has_feature_zero_ || declared_first_ == 0) {
      notice_(
          reader_.name() + ": features count from 0, " +
          (has_feature_zero_ ? "since feature 0 occurs" : "as its comment says (--first-feature)"));
      return 0;
    }
    if (!declared_first_ && options_.dimension >= data_.dimension()) {
      reader_.file().fail(
          "its features fit --dimension whether they count from 0 or from 1; say which with "
          "--first-feature");
    }
    return 1;
  }

  /// Whether the token at fault is the last of an unfinished line.
  [[nodiscard]] bool is_cut(std::string_view line) const {
    return reader_.is_unfinished() && token_.data() + token_.size() == line.data() + line.size();
  }

  /// Labels are no evidence: "1,2" there is a list of classes.
  void find_decimal_mark() {
    while (!style_.is_settled()) {
      const auto line = reader_.next();
      if (!line) break;
      if (!contains(*line, '.') && !contains(*line, ',')) continue;
      LibsvmTokens tokens(*line);
      for (auto token = tokens.next(); !token.empty(); token = tokens.next()) {
        if (starts_with_pair(token)) style_.observe(token.substr(token.find(':') + 1));
      }
    }
    style_.conclude(reader_.name(), notice_);
    reader_.rewind();
  }

  bool read_row(LibsvmTokens tokens) {
    const std::string_view label = tokens.next();
    if (label.empty()) return false;
    token_ = label;
    if (starts_with_pair(label)) throw InputError("the row has no label before " + excerpt(label));
    pairs_.clear();
    for (auto token = tokens.next(); !token.empty(); token = tokens.next()) read_pair(token);
    std::ranges::sort(pairs_);
    const auto twice = std::ranges::adjacent_find(pairs_, {}, &Pair::first);
    if (twice != pairs_.end()) {
      token_ = {};
      throw InputError("feature " + std::to_string(twice->first) + " is given twice");
    }
    for (const auto& [column, text] : pairs_) data_.add_feature(column, number(text, column));
    data_.end_row(number(label, std::nullopt));
    return true;
  }

  void read_pair(std::string_view token) {
    token_ = token;
    if (!starts_with_pair(token)) throw InputError(excerpt(token) + " is not a pair like 3:0.5");
    const std::string_view key = token.substr(0, token.find(':'));
    if (key == "qid") {
      has_query_ids_ = true;
      return;
    }
    std::size_t column = 0;
    if (std::from_chars(key.data(), key.data() + key.size(), column).ec != std::errc() ||
        column > kLargestDimension) {
      throw InputError("the feature index " + excerpt(key) + " is beyond the limit of " +
                       std::to_string(kLargestDimension));
    }
    if (column == 0 && options_.first_feature == 1) {
      throw InputError("feature 0 occurs, but --first-feature is 1");
    }
    has_feature_zero_ = has_feature_zero_ || column == 0;
    pairs_.emplace_back(static_cast<Index>(column), token.substr(key.size() + 1));
    if (pairs_.size() > kMostColumns) throw InputError("a feature is given twice");
  }

  Rational number(std::string_view text, std::optional<Index> feature) {
    token_ = text;
    try {
      return parse_number(style_.standard(text));
    } catch (const InputError& error) {
      throw InputError((feature ? "feature " + std::to_string(*feature) : "label") + ": " +
                       error.what());
    }
  }

  using Pair = std::pair<Index, std::string_view>;

  LineReader& reader_;
  const DataOptions& options_;
  const Notice& notice_;
  DataSet& data_;
  NumberStyle style_;
  std::vector<Pair> pairs_;
  std::string_view token_;  ///< the one being read
  bool has_query_ids_ = false;
  bool has_feature_zero_ = false;
  std::optional<Index> declared_first_;
};

}  // namespace

bool is_libsvm(LineReader& reader) {
  long votes = 0;
  for (const SampleLine& line : take_sample(reader).lines) {
    LibsvmTokens tokens(line.text);
    const std::string_view first = tokens.next();
    const std::string_view second = tokens.next();
    // A label alone is a row of zeros, and could be either.
    if (starts_with_pair(second)) {
      ++votes;
    } else if (!is_libsvm_title(line.text) && !(second.empty() && looks_like_number(first))) {
      --votes;
    }
  }
  return votes > 0;
}

void read_libsvm(LineReader& reader, const DataOptions& options, const Notice& notice,
                 DataSet& data) {
  if (options.label || !options.ignored.empty()) {
    reader.file().fail(
        "--label and --ignore are for tables, and this is LIBSVM, whose label comes first");
  }
  LibsvmReader(reader, options, notice, data).read();
}

}  // namespace proxcheck::io
