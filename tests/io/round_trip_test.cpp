#include <bit>
#include <cmath>
#include <random>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include "src/multiprecision/number_text.hpp"
#include "tests/io/support.hpp"

// Random contents, written in random styles, must be read back. A failure prints the file.
namespace proxcheck::io_test {
namespace {

constexpr std::uint64_t kRoundTrips = 400;

/// Uses only the engine's own output, which is the same in every standard library.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  long below(long bound) {
    return static_cast<long>(engine_() % static_cast<std::uint64_t>(bound));
  }
  bool flip() { return below(2) == 0; }
  std::string one_of(const std::vector<std::string>& choices) {
    return at(choices, below(std::ssize(choices)));
  }

  Rational number() {
    if (below(4) == 0) return 0;
    const Rational top = below(2'000'001) - 1'000'000;
    return below(4) == 0 ? top / (1 + below(99)) : top * power(10, below(40) - 30);
  }

  double any_double() {
    const auto value = std::bit_cast<double>(engine_());
    return std::isfinite(value) && flip() ? value : static_cast<double>(below(99'999)) / 64 - 700;
  }

 private:
  std::mt19937_64 engine_;
};

class TableWriter {
 public:
  explicit TableWriter(Dice& dice)
      : separator_(dice.one_of({",", ", ", ";", " ; ", "\t", " ", "|"})),
        quote_(dice.one_of({"", "", "\""})),
        end_(dice.one_of({"\n", "\r\n", "\r", "\n\n", "\n# 1,2\n"})),
        decimal_comma_(dice.flip() && (!quote_.empty() || separator_[0] != ',')),
        text_(dice.one_of({"", "\xef\xbb\xbf", "Results\n", "% 3 by 4\n"})) {}

  void add_row(const std::vector<std::string>& cells) {
    const std::string line = fmt::format("{}", fmt::join(cells, quote_ + separator_ + quote_));
    text_ += quote_ + (decimal_comma_ ? replaced(line, ".", ",") : line) + quote_ + end_;
  }

  [[nodiscard]] const std::string& text() const { return text_; }

  /// A reader may ask which mark the file has, but never guess wrongly.
  template <class Read>
  std::string result(Read read) const {
    std::string detected = read(TableFormat()).result;
    if (!decimal_comma_ || detected.find("may be a decimal mark") == std::string::npos)
      return detected;
    return read(TableFormat{.decimal = ','}).result;
  }

 private:
  std::string separator_;
  std::string quote_;
  std::string end_;
  bool decimal_comma_;
  std::string text_;
};

TEST(RoundTrip, DataAsATableAndAsLibsvm) {
  for (std::uint64_t seed = 0; seed < kRoundTrips; ++seed) {
    Dice dice(seed);
    const long dimension = 1 + dice.below(5);
    TableWriter table(dice);
    if (dice.flip())
      table.add_row(std::vector<std::string>(static_cast<std::size_t>(dimension) + 1, "name"));
    std::string libsvm;
    std::string expected = fmt::format("d={}", dimension);
    for (long rows = 1 + dice.below(6); rows > 0; --rows) {
      const Rational label = dice.number();
      std::vector<std::string> cells;
      std::vector<std::string> stored;
      libsvm += exact_text(label);
      for (long j = 0; j < dimension; ++j) {
        const Rational value = dice.number();
        cells.push_back(exact_text(value));
        if (value != 0) stored.push_back(fmt::format("{}:{}", j, value.str()));
        if (value != 0 || j + 1 == dimension) libsvm += fmt::format(" {}:{}", j + 1, cells.back());
      }
      cells.push_back(exact_text(label));
      table.add_row(cells);
      libsvm += "\n";
      expected += fmt::format("; {}|{}", label.str(), fmt::join(stored, " "));
    }
    const auto read = [&](const TableFormat& format) {
      return read_data(table.text(), {.format = format});
    };
    EXPECT_EQ(table.result(read), expected) << table.text();
    EXPECT_EQ(read_data(libsvm).result, expected) << libsvm;
  }
}

TEST(RoundTrip, TracesAsText) {
  for (std::uint64_t seed = 0; seed < kRoundTrips; ++seed) {
    Dice dice(seed);
    TableWriter table(dice);
    if (dice.flip()) table.add_row({"k", "index", "coin", "x1", "x2"});
    const std::string style = dice.one_of({"{}", "{:.17g}", "{:.18e}", "{:a}"});
    std::vector<std::string> expected;
    for (long k = dice.below(2), last = k + dice.below(8); k <= last; ++k) {
      const std::string index = k == 0 ? "" : std::to_string(dice.below(300));
      const std::string coin = k == 0 ? "" : std::to_string(dice.below(2));
      const double first = dice.any_double();
      const double second = dice.any_double();
      table.add_row({std::to_string(k), index, coin, fmt::format(fmt::runtime(style), first),
                     fmt::format(fmt::runtime(style), second)});
      expected.push_back(fmt::format("{},{},{},|{} {}", k, index, coin, first, second));
    }
    const auto read = [&](const TableFormat& format) { return read_trace(table.text(), format); };
    EXPECT_EQ(table.result(read), fmt::format("{}", fmt::join(expected, "; "))) << table.text();
  }
}

std::string npy_bytes(const Matrix<double>& array, bool fortran_order) {
  const std::string header =
      fmt::format("{{'descr': '>f8', 'fortran_order': {}, 'shape': ({}, {})}}\n",
                  fortran_order ? "True" : "False", array.rows(), array.cols());
  std::string bytes =
      std::string("\x93NUMPY\x01\0", 8) + static_cast<char>(header.size()) + '\0' + header;
  for (Index i = 0; i < array.size(); ++i) {
    const auto bits = std::bit_cast<std::uint64_t>(
        fortran_order ? array(i) : array(i / array.cols(), i % array.cols()));
    for (unsigned shift = 64; shift > 0; shift -= 8)
      bytes += static_cast<char>(bits >> (shift - 8));
  }
  return bytes;
}

TEST(RoundTrip, ArraysLongerThanABlock) {
  Dice dice(1);
  Matrix<double> array(1500, 200);
  for (Index i = 0; i < array.size(); ++i) array(i) = dice.any_double();
  for (const bool fortran_order : {false, true}) {
    const auto trace = open_trace(io::InputFile::of_bytes(npy_bytes(array, fortran_order), "t"),
                                  array.cols(), {}, [](const std::string&) {});
    Index i = 0;
    for (TraceRow row; trace->next(row); ++i) {
      for (Index j = 0; j < array.cols(); ++j) ASSERT_EQ(at(row.x, j).value, array(i, j));
    }
    EXPECT_EQ(i, array.rows());
  }
}

TEST(RoundTrip, ProblemFiles) {
  for (std::uint64_t seed = 0; seed < kRoundTrips; ++seed) {
    Dice dice(seed);
    const Index dimension = 1 + dice.below(4);
    ExactMatrix matrix(dimension, dimension);
    std::vector<std::string> rows;
    for (Index i = 0; i < dimension; ++i) {
      std::vector<std::string> cells;
      for (Index j = 0; j < dimension; ++j) {
        const std::string text = exact_text(matrix(i, j) = dice.number());
        const bool bare = text.find('/') == std::string::npos && dice.flip();
        cells.push_back(bare ? text : '"' + text + '"');
      }
      rows.push_back(fmt::format("[{}]", fmt::join(cells, dice.one_of({",", " ,\r\n\t"}))));
    }
    const std::string text =
        fmt::format(R"({{"operators": [{{"matrix": [{}]}}]}})", fmt::join(rows, ","));
    EXPECT_TRUE(parse_problem_json(text, "p").problem->operators.at(0).matrix == matrix) << text;
  }
}

}  // namespace
}  // namespace proxcheck::io_test
