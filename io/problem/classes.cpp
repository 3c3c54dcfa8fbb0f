#include "io/problem/classes.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text/number_cell.hpp"
#include "src/message_text.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck::io {
namespace {

std::string label_text(const Label& label) {
  const auto* const word = std::get_if<std::string>(&label);
  return word != nullptr ? excerpt(*word) : short_text(std::get<Rational>(label));
}

Label stated_label(const std::string& text) {
  if (!looks_like_number(text)) return text;
  try {
    return parse_number(NumberStyle().standard(text));
  } catch (const InputError& error) {
    throw InputError(std::string("--positive: ") + error.what());
  }
}

bool is_label(const Label& label, int value) { return label == Label(Rational(value)); }

}  // namespace

std::size_t Classes::add(const Label& label) {
  const auto known = std::ranges::find(labels_, label);
  if (known != labels_.end()) return static_cast<std::size_t>(known - labels_.begin());
  if (labels_.size() == 2 || (labels_.size() == 1 && labels_.front().index() != label.index())) {
    throw InputError(
        fmt::format("the label is {} after {}, but this loss needs two classes, both numbers or "
                    "both words (see --loss, --label and --header)",
                    label_text(label), listed()));
  }
  labels_.push_back(label);
  return labels_.size() - 1;
}

std::string Classes::listed() const {
  return label_text(labels_.front()) +
         (labels_.size() > 1 ? " and " + label_text(labels_.back()) : "");
}

/// A class that is alone has a sign only in the usual codings: −1 and 1, 0 and 1, or 1 and 2.
Label Classes::usual_positive(const std::string& file) const {
  const Label& last = std::max(labels_.front(), labels_.back());
  if (labels_.size() == 2 || is_label(last, 2)) return last;
  if (is_label(last, -1) || is_label(last, 0) || is_label(last, 1)) return Rational(1);
  throw InputError(
      fmt::format("{}: every label is {}; say which class is +1 with --positive", file, listed()));
}

std::vector<int> Classes::signs(const std::optional<std::string>& positive, const std::string& file,
                                const Notice& notice) const {
  const Label plus = positive ? stated_label(*positive) : usual_positive(file);
  std::vector<int> signs;
  std::vector<std::string> changes;
  bool changed = false;
  for (const Label& label : labels_) {
    const int sign = signs.emplace_back(label == plus ? 1 : -1);
    changes.insert(sign < 0 ? changes.begin() : changes.end(),
                   fmt::format("label {} as {:+}", label_text(label), sign));
    changed = changed || !is_label(label, sign);
  }
  if (signs == std::vector{-1, -1}) {
    throw InputError(fmt::format("{}: --positive is {}, but the labels are {}", file,
                                 label_text(plus), listed()));
  }
  if (changed) notice(fmt::format("{}: took {} (--positive)", file, fmt::join(changes, " and ")));
  return signs;
}

}  // namespace proxcheck::io
