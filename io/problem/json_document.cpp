#include "io/problem/json_document.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include <nlohmann/json.hpp>

#include "io/limits.hpp"
#include "io/text/strings.hpp"
#include "src/message_text.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck::io {
namespace {

// The library refuses a number that overflows its floating-point type, though only the text is
// used here, so it is given the widest.
using WideJson = nlohmann::basic_json<std::map, std::vector, std::string, bool, std::int64_t,
                                      std::uint64_t, long double>;

struct LineCount {
  std::uint32_t next = 1;
  std::uint32_t of_last_token = 1;
};

/// Counts lines as the library reads, since its events come without a position.
struct LineCountingIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char* position;
  LineCount* lines;

  reference operator*() const { return *position; }
  bool operator==(const LineCountingIterator&) const = default;
  LineCountingIterator& operator++() {
    if (*position == '\n') {
      ++lines->next;
    } else if (*position != '\r' && *position != ' ') {
      lines->of_last_token = lines->next;
    }
    ++position;
    return *this;
  }
};

/// The library's message without its code and position, and with only the end of what it quotes.
std::string syntax_cause(std::string message, std::string_view token) {
  message.erase(0, message.find(" - ") + 3);
  if (message.starts_with("unexpected '}'") || message.starts_with("unexpected ']'")) {
    return printable(message) + " (no comma may follow the last item)";
  }
  const std::size_t quote = message.find("; last read: ");
  if (quote == std::string::npos) return printable(message);
  constexpr std::string_view kLineFeed = "<U+000A>";
  if (token.ends_with(kLineFeed)) token.remove_suffix(kLineFeed.size());
  if (const auto line = token.rfind(kLineFeed); line != std::string_view::npos) {
    token.remove_prefix(line + kLineFeed.size());
  }
  constexpr std::size_t kShown = 30;
  return printable(message.substr(0, quote)) + " at " +
         excerpt(trimmed(token.substr(token.size() - std::min(token.size(), kShown))));
}

class TreeBuilder final : public nlohmann::json_sax<WideJson> {
 public:
  TreeBuilder(const LineCount& lines, MemoryBudget& budget) : lines_(lines), budget_(budget) {}

  JsonValue root() && { return std::move(open_.front().items.front()); }

  bool null() override { return add(Kind::null, "null"); }
  bool boolean(bool value) override { return add(Kind::boolean, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) override {
    return add(Kind::number, std::to_string(value));
  }
  bool number_unsigned(std::uint64_t value) override {
    return add(Kind::number, std::to_string(value));
  }
  bool number_float(long double /*value*/, const std::string& text) override {
    return add(Kind::number, text);
  }
  bool string(std::string& text) override { return add(Kind::string, text); }
  bool binary(binary_t& /*bytes*/) override { throw InputError("binary data is not JSON"); }
  bool key(std::string& text) override {
    key_ = text;
    return true;
  }
  bool start_object(std::size_t /*size*/) override { return open(Kind::object); }
  bool start_array(std::size_t /*size*/) override { return open(Kind::array); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool parse_error(std::size_t /*position*/, const std::string& token,
                   const WideJson::exception& error) override {
    constexpr int kNumberOverflow = 406;
    if (error.id != kNumberOverflow) {
      throw InputError("not valid JSON: " + syntax_cause(error.what(), token));
    }
    parse_number(token);  // Names the limit, if the number is past one.
    throw InputError(excerpt(token) + " is too large for a JSON number; put it in quotes");
  }

 private:
  using Kind = JsonValue::Kind;

  JsonValue make(Kind kind, const std::string& text) {
    // A vector may have room for twice its items.
    budget_.spend(2 * sizeof(JsonValue) + key_.size() + text.size());
    return {kind, lines_.of_last_token, std::exchange(key_, {}), text};
  }

  bool add(Kind kind, const std::string& text) {
    open_.back().items.push_back(make(kind, text));
    return true;
  }

  bool open(Kind kind) {
    if (open_.size() > kDeepestNesting) {
      throw InputError("brackets are nested deeper than the limit of " +
                       std::to_string(kDeepestNesting));
    }
    open_.push_back(make(kind, {}));
    return true;
  }

  bool close() {
    JsonValue value = std::move(open_.back());
    open_.pop_back();
    open_.back().items.push_back(std::move(value));
    return true;
  }

  const LineCount& lines_;
  MemoryBudget& budget_;
  std::vector<JsonValue> open_{1};  ///< the first holds the document
  std::string key_;
};

}  // namespace

JsonValue parse_json(std::string_view text, const std::string& name, MemoryBudget& budget) {
  LineCount lines;
  TreeBuilder builder(lines, budget);
  try {
    // The library would take it for the end of the text.
    if (text.find('\0') != std::string_view::npos) throw InputError("the text holds a zero byte");
    WideJson::sax_parse(LineCountingIterator{text.data(), &lines},
                        LineCountingIterator{text.data() + text.size(), &lines}, &builder,
                        WideJson::input_format_t::json, /*strict=*/true, /*ignore_comments=*/true);
  } catch (const InputError& error) {
    throw InputError(name + ":" + std::to_string(lines.of_last_token) + ": " + error.what());
  }
  return std::move(builder).root();
}

}  // namespace proxcheck::io
