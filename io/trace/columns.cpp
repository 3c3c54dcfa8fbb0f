#include "io/trace/columns.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "io/table/layout.hpp"
#include "io/text/strings.hpp"
#include "src/message_text.hpp"

namespace proxcheck::io {
namespace {

/// A name in lower case and without punctuation: X_1, x[1] and x.1 are all x and 1.
struct ColumnName {
  std::string stem;
  std::optional<std::size_t> number;

  explicit ColumnName(std::string_view name) {
    for (const char c : name) {
      if (is_letter(c) || is_digit(c)) stem += lower_case(c);
    }
    const std::size_t length = stem.find_last_not_of("0123456789") + 1;
    std::size_t value = 0;
    if (std::from_chars(stem.data() + length, stem.data() + stem.size(), value).ec == std::errc()) {
      number = value;
      stem.resize(length);
    }
  }

  [[nodiscard]] bool is_batch_member() const { return number && stem == "batch"; }
  [[nodiscard]] bool is_further_coin() const { return number > 1U && stem == "coin"; }

  /// "k", "index", "coin" or "gamma", if this is that name or a common one for the same thing.
  [[nodiscard]] std::string_view role() const {
    if (number) return number == 1U && stem == "coin" ? "coin" : "";
    if (is_one_of(stem, {"k", "iter", "iteration", "it", "step"})) return "k";
    if (is_one_of(stem, {"index", "idx", "i", "ik", "xi", "sample"})) return "index";
    if (is_one_of(stem, {"coin", "flip"})) return "coin";
    if (is_one_of(stem, {"gamma", "γ", "stepsize", "lr"})) return "gamma";
    return {};
  }
};

bool is_trace_column_name(std::string_view name) {
  const ColumnName parsed(name);
  return parsed.stem == "x" || parsed.is_batch_member() || parsed.is_further_coin() ||
         !parsed.role().empty();
}

class NamedColumns {
 public:
  NamedColumns(const Grid& grid, const std::vector<std::string>& names, const Notice& notice)
      : grid_(grid), notice_(notice), names_(names.begin(), names.end()), used_(names.size()) {}

  TraceColumns find(std::size_t dimension, const TableFormat& format) {
    TraceColumns columns{find_role("k"),      find_role("index"), find_role("coin"),
                         find_role("gamma"),  find_coordinates(), find_batch(),
                         find_further_coins()};
    const bool fits =
        columns.x.size() == dimension ||
        (format.spare_coordinate && format.columns.empty() && columns.x.size() == dimension + 1);
    if (!columns.x.empty() && !fits) {
      fail(fmt::format("has {}, but the problem's dimension is {}{}",
                       counted(columns.x.size(), "x column"), dimension,
                       format.open_dimension ? kOpenDimensionAdvice : ""));
    }
    if (columns.x.empty() && columns.batch.empty() && !columns.index && !columns.coin &&
        !columns.gamma) {
      fail("has neither x columns (x1, x2, ...) nor an index column; name them with --columns");
    }
    return columns;
  }

  void report_unused() const {
    std::string unused;
    for (std::size_t c = 0; c < used_.size(); ++c) {
      if (!used_[c]) unused += (unused.empty() ? "" : ", ") + grid_.column_name(c);
    }
    if (unused.empty()) return;
    notice_(grid_.file_name() + ": left out " + printable(unused, 200) + " (--columns)");
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(grid_.file_name() + ": " + cause);
  }

  /// The column with the proper name or, if there is none, with another name for the role.
  std::optional<std::size_t> find_role(std::string_view role) {
    for (const bool proper : {true, false}) {
      std::optional<std::size_t> found;
      for (std::size_t c = 0; c < names_.size(); ++c) {
        if (names_[c].role() != role || (names_[c].stem == role) != proper) continue;
        if (found) {
          fail(fmt::format("{} and {} could both be {}; name the columns with --columns",
                           grid_.column_name(*found), grid_.column_name(c), role));
        }
        found = c;
      }
      if (!found) continue;
      used_[*found] = true;
      if (!proper) {
        notice_(fmt::format("{}: took {} as {} (--columns)", grid_.file_name(),
                            grid_.column_name(*found), role));
      }
      return found;
    }
    return std::nullopt;
  }

  std::vector<std::size_t> find_batch() {
    std::vector<std::size_t> batch;
    for (std::size_t c = 0; c < names_.size(); ++c) {
      if (!names_[c].is_batch_member()) continue;
      batch.push_back(c);
      used_[c] = true;
    }
    return batch;
  }

  std::vector<std::size_t> find_further_coins() {
    std::vector<std::size_t> coins;
    for (std::size_t c = 0; c < names_.size(); ++c) {
      if (names_[c].is_further_coin()) coins.push_back(c);
    }
    std::ranges::stable_sort(coins, {}, [this](std::size_t c) { return names_[c].number; });
    std::size_t expected = 2;
    for (const std::size_t c : coins) {
      if (names_[c].number != expected++) {
        fail(grid_.column_name(c) + " is out of sequence: coins are named coin, coin2, coin3, ...");
      }
      used_[c] = true;
    }
    return coins;
  }

  /// x1, x2, ...; else a lone x; else the only other numbered names, such as w1, w2, ...
  std::vector<std::size_t> find_coordinates() {
    std::map<std::string, std::vector<std::size_t>> families;
    std::vector<std::size_t> lone;
    for (std::size_t c = 0; c < names_.size(); ++c) {
      const auto& [stem, number] = names_[c];
      if (number && stem != "unnamed" && stem != "batch" && stem != "coin")
        families[stem].push_back(c);
      if (!number && stem == "x") lone.push_back(c);
    }
    std::vector<std::size_t> x = lone;
    if (families.contains("x")) {
      x = in_order(families["x"]);
    } else if (lone.empty() && families.size() == 1) {
      x = in_order(families.begin()->second);
      notice_(fmt::format("{}: took {} to {} as x (--columns)", grid_.file_name(),
                          grid_.column_name(x.front()), grid_.column_name(x.back())));
    }
    for (const std::size_t c : x) used_[c] = true;
    return x;
  }

  [[nodiscard]] std::vector<std::size_t> in_order(std::vector<std::size_t> family) const {
    const auto number = [this](std::size_t c) { return names_[c].number.value_or(0); };
    std::ranges::stable_sort(family, {}, number);
    std::size_t expected = std::min<std::size_t>(number(family.front()), 1);
    for (const std::size_t c : family) {
      if (number(c) != expected++) {
        fail(grid_.column_name(c) +
             " is out of sequence: coordinates are numbered from 1 or 0, each once (--columns)");
      }
    }
    return family;
  }

  const Grid& grid_;
  const Notice& notice_;
  std::vector<ColumnName> names_;
  std::vector<bool> used_;
};

/// The names of --columns, with x spelled out.
std::vector<std::string> expand_names(const Grid& grid, const TableFormat& format,
                                      std::size_t dimension) {
  std::vector<std::string> names;
  for (const std::string& name : format.columns) {
    if (is_one_of(name, {"x"})) {
      for (std::size_t j = 1; j <= dimension; ++j) names.push_back("x" + std::to_string(j));
    } else if (is_trace_column_name(name) || name == "skip") {
      names.push_back(name);
    } else {
      throw InputError("--columns: " + excerpt(name) +
                       " is not k, index, batch1, coin, coin2, gamma, x or skip");
    }
  }
  if (names.size() != grid.width()) {
    throw InputError(fmt::format("{}: has {}, but --columns names {} (x counts for {}){}",
                                 grid.file_name(), counted(grid.width(), "column"), names.size(),
                                 dimension, format.open_dimension ? kOpenDimensionAdvice : ""));
  }
  return names;
}

/// R names the columns of a bare matrix X1, X2, ... whatever they hold.
bool has_useful_names(const Grid& grid, std::size_t dimension) {
  const auto is_r_default = [](std::string_view name) {
    return is_unnamed(name) || (name.starts_with('X') && is_digits(name.substr(1)));
  };
  return std::ranges::any_of(grid.names(), is_trace_column_name) &&
         !(grid.width() > dimension && std::ranges::all_of(grid.names(), is_r_default));
}

/// Whether the column stays within the size of its first value, as an empty feature's coordinate
/// does.
bool never_grows(Grid& grid, std::size_t column) {
  std::optional<double> start;
  bool grows = false;
  for (std::size_t row = 0; !grows && row < kProfiledRows && grid.next(); ++row) {
    const auto cell = grid.logged(column);
    if (!cell) continue;
    if (!start) start = std::abs(cell->value);
    grows = std::abs(cell->value) > *start;
  }
  grid.rewind();
  return !grows;
}

}  // namespace

std::optional<std::size_t> TraceColumns::width_before_x() const {
  if (x.empty()) return std::nullopt;
  const std::size_t first = std::ranges::min(x);
  const auto last_of = [](const std::vector<std::size_t>& columns) {
    return columns.empty() ? std::nullopt : std::optional(std::ranges::max(columns));
  };
  return std::max({k, index, coin, gamma, last_of(batch), last_of(more_coins)}) < first
             ? std::optional(first)
             : std::nullopt;
}

TraceColumns find_trace_columns(Grid& grid, std::size_t dimension, const TableFormat& format,
                                const Notice& notice) {
  if (!format.columns.empty()) {
    return NamedColumns(grid, expand_names(grid, format, dimension), notice)
        .find(dimension, format);
  }
  if (has_useful_names(grid, dimension)) {
    NamedColumns named(grid, grid.names(), notice);
    TraceColumns columns = named.find(dimension, format);
    if (format.open_dimension && columns.x.size() > dimension &&
        (never_grows(grid, columns.x.front()) || never_grows(grid, columns.x.back()))) {
      throw InputError(
          fmt::format("{}: has one x column more than the problem's dimension of {}{}; if it is a "
                      "bias, give --bias",
                      grid.file_name(), dimension, kOpenDimensionAdvice));
    }
    named.report_unused();
    return columns;
  }
  const bool has_row_names = grid.names().size() > 1 && is_unnamed(grid.names().front());
  return guess_trace_columns(grid, has_row_names ? 1 : 0, dimension, notice, format);
}

std::size_t count_trace_names(const Cells& names) {
  const auto count = static_cast<std::size_t>(std::ranges::count_if(names, is_trace_column_name));
  return 2 * count > filled_width(names) ? count : 0;
}

}  // namespace proxcheck::io
