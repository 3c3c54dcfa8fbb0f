#include <cmath>

#include <gmock/gmock.h>

#include "io/text/number_cell.hpp"
#include "tests/io/support.hpp"

namespace proxcheck::io_test {
namespace {

using testing::HasSubstr;

TEST(LoggedNumbers, KeepTheirPrintedPrecision) {
  const auto facts = [](std::string_view text) {
    const LoggedNumber number = io::parse_logged_number(text);
    return std::tuple(number.value, number.exact, number.digits, number.last_place);
  };
  EXPECT_EQ(facts("2.0"), std::tuple(2, false, 2, -1));
  EXPECT_EQ(facts("-0.00120"), std::tuple(-0.0012, false, 3, -5));
  EXPECT_EQ(facts("+1.250E+03"), std::tuple(1250, false, 4, 0));
  EXPECT_EQ(facts("12."), std::tuple(12, false, 2, 0));
  EXPECT_EQ(facts(".5"), std::tuple(0.5, false, 1, -1));
  EXPECT_EQ(facts("100"), std::tuple(100, false, 3, 0));
  EXPECT_EQ(facts("0.000"), std::tuple(0, false, 1, -3));
  EXPECT_EQ(facts("5e-324"), std::tuple(0x1p-1074, false, 1, -324));
  EXPECT_EQ(facts("1e-400"), std::tuple(0, false, 1, -400));
  EXPECT_EQ(facts("-1e400"), std::tuple(-HUGE_VAL, false, 1, 400));
  EXPECT_EQ(facts("-1/3"), std::tuple(-1.0 / 3, true, 0, 0));
  EXPECT_EQ(facts("0x1.8p-2"), std::tuple(0.375, true, 0, 0));
}

TEST(TraceFile, ReadsFortransExponentsWithoutALetter) {
  EXPECT_EQ(read_trace("x1,x2\n5.7-100,-0.25+101\n").result, "0,,,|5.7e-100 -2.5e+100");
  EXPECT_EQ(read_data("0.5+100,1\n").result, "d=1; 1|0:5" + repeated("0", 99));
  for (const std::string cell : {"5-100", "5.7-10", "5.7-1000", "5.7e1-100", "5.7-010"}) {
    EXPECT_THAT(read_trace("x1,x2\n1,2\n1," + cell + "\n").result, HasSubstr("is not a number"));
  }
}

TEST(TraceFile, KeepsNanAndInfinityForTheJudge) {
  EXPECT_EQ(read_trace("k,x1,x2\n0,NaN,-Inf\n1,nan(ind),Infinity\n").result,
            "0,,,|nan -inf; 1,,,|nan inf");
}

TEST(TraceFile, ReadsStepSizesExactlyAndStepsThatWereNotLogged) {
  EXPECT_EQ(read_trace("k,index,gamma,x1,x2\n0,,0,1,2\n1,4,0.1,,\n2,0,1/3\n7,1,,3,4\n").result,
            "0,,,|1 2; 1,4,,1/10|; 2,0,,1/3|; 7,1,,|3 4");
}

TEST(TraceFile, KeepsTheRowsOfNanThatPandasSavesAsSeparators) {
  for (const std::string separator : {",", "\t", " "}) {
    EXPECT_EQ(read_trace(replaced("x1,x2\n1.5,2\n,\n3,4\n\n,\n", ",", separator)).result,
              "0,,,|1.5 2; 1,,,|; 2,,,|3 4; 3,,,|");
  }
  EXPECT_EQ(read_trace("x\n1.5\n\"\"\n\n", {}, 1).result, "0,,,|1.5; 1,,,|");
}

TEST(TraceFile, DrawsNeedNoIterates) {
  for (const char* const text :
       {"k,index,coin\n1,2,1\n2,0,0\n", "index,coin\n2,1\n0,0\n", "1,2,1\n2,0,0\n", "2 1\n0 0\n"}) {
    EXPECT_EQ(read_trace(text).result, "1,2,1,|; 2,0,0,|") << text;
  }
  EXPECT_EQ(read_trace("0\n1\n2\n").result, "1,0,,|; 2,1,,|; 3,2,,|");
  EXPECT_EQ(read_trace("k,index,coin\n0,,\n").result, "0,,,|");
}

TEST(TraceFile, WithoutKTheFirstDrawDecidesTheNumbering) {
  for (const auto& [text, result] : std::vector<std::pair<std::string, std::string>>{
           {"x1,x2\n1,2\n3,4\n", "0,,,|1 2; 1,,,|3 4"},
           {"1.5,2\n3,4\n", "0,,,|1.5 2; 1,,,|3 4"},
           {"index,x1,x2\n,1,2\n5,3,4\n", "0,,,|1 2; 1,5,,|3 4"},
           {"index,x1,x2\n-1,1,2\n5,3,4\n", "0,,,|1 2; 1,5,,|3 4"},
           {"index,x1,x2\n0,1,2\n5,3,4\n", "1,0,,|1 2; 2,5,,|3 4"}}) {
    const Reading reading = read_trace(text);
    EXPECT_EQ(reading.result, result);
    EXPECT_THAT(reading.notices, HasSubstr("numbered from " + result.substr(0, 1)));
  }
}

TEST(TraceFile, StatedColumnsSettleWhatCannotBeGuessed) {
  const std::string text = "1,0.5,9.5,3,4\n";
  EXPECT_THAT(read_trace(text).result, HasSubstr("--columns"));
  EXPECT_EQ(read_trace(text, {.columns = {"k", "gamma", "skip", "x"}}).result, "1,,,1/2|3 4");
  EXPECT_THAT(read_trace(text, {.columns = {"k", "x"}}).result, HasSubstr("--columns names 3"));
  EXPECT_THAT(read_trace(text, {.columns = {"kk"}}).result, HasSubstr("'kk' is not k, index"));
}

TEST(TraceFile, CoordinatesAreOrderedByNumber) {
  EXPECT_EQ(read_trace("x1,x10,x2,x3,x4,x5,x6,x7,x8,x9\n1,10,2,3,4,5,6,7,8,9\n", {}, 10).result,
            "0,,,|1 2 3 4 5 6 7 8 9 10");
  EXPECT_EQ(read_trace("k,x\n0,5\n", {}, 1).result, "0,,,|5");
}

TEST(TraceFile, NoDamagedRowIsDroppedOrMisread) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"k,x1\n0,1\n", "has 1 x column, but the problem's dimension is 2"},
           {"k,x1,x2,x3\n0,1,2,3\n", "has 3 x columns"},
           {"k,x1,x3\n0,1,2\n", "column 3 ('x3') is out of sequence"},
           {"k,x1,x1\n0,1,2\n", "column 3 ('x1') is out of sequence"},
           {"k,K,x1,x2\n0,0,1,2\n", "could both be k"},
           {"k,loss\n0,1\n", "has neither x columns"},
           {"0.5,1.5,2.5\n", "cannot tell what the 3 columns hold"},
           {"k,x1,x2\n", "has no rows of numbers"},
           {"k,x1,x2\n0,1,2\n1,3\n", "trace:3: the row has 2 cells"},
           {"k,x1,x2\n0,1,2\n1,3,4,5\n", "trace:3: the row has 4 cells"},
           {"k,x1,x2\n0,1,\n", "trace:2: column 3 ('x2'): the value is missing"},
           {"k,x1,x2\n0,1,2x\n", "trace:2: column 3 ('x2'): '2x' is not a number"},
           {"k,x1,x2\n0,a,b\n1,2,3\n", "trace:2: column 2 ('x1'): 'a' is not a number"},
           {"k,x1,x2\n1,1,2\n1,1,2\n", "trace:3: column 1 ('k'): k must increase, but 1 follows 1"},
           {"k,x1,x2\n,1,2\n", "trace:2: column 1 ('k'): the step's number is missing"},
           {"k,x1,x2\n0.5,1,2\n", "0.5 is not a whole number"},
           {"k,x1,x2\n1e30,1,2\n", "1e+30 is not a whole number"},
           {"k,index\n1,-1\n", "trace:2: column 2 ('index'): -1 is not a whole number"},
           {"k,index\n1,1.5\n", "1.5 is not a whole number"},
           {"k,index\n0,1\n1,2\n", "trace:2: row 0 is the start and has no draw"},
           {"k,index,coin\n1,0,2\n", "a coin is 0 or 1, not 2"},
           {"k,index,gamma\n1,0,0\n", "a step size must be positive"},
           {"k,index,gamma\n1,0,inf\n", "'inf' is not a number"}}) {
    EXPECT_THAT(read_trace(text).result,
                testing::AllOf(testing::StartsWith("error: trace"), HasSubstr(message)))
        << text;
  }
}

TEST(TraceFile, RewindingRepeatsTheRowsButNotTheNotices) {
  int notices = 0;
  const auto trace = open_trace(io::InputFile::of_bytes("x1;x2\n\n1;2\n3;4\n", "t.csv"), 2, {},
                                [&notices](const std::string&) { ++notices; });
  for (int pass = 0; pass < 2; ++pass) {
    EXPECT_EQ(trace_text(*trace), "0,,,|1 2; 1,,,|3 4");
    EXPECT_EQ(trace->place(), "t.csv:4");
    EXPECT_EQ(notices, 2);
    trace->rewind();
  }
}

/// NumPy wrote these files.
std::string npy_sample(const std::string& name) {
  return file_bytes("tests/fuzz/seeds/npy_trace/" + name + ".npy");
}

TEST(NpyTrace, ReadsEachLayout) {
  for (const char* const name :
       {"c_order", "fortran_order", "big_endian_float32", "structured", "version_2"}) {
    EXPECT_EQ(read_trace(npy_sample(name)).result,
              "0,,,|1 1; 1,2,0,|0.6875 -0.40625; 2,0,1,|0.125 30")
        << name;
  }
}

TEST(NpyTrace, PointsOutSinglePrecision) {
  EXPECT_THAT(read_trace(npy_sample("big_endian_float32")).notices, HasSubstr("--precision float"));
  EXPECT_THAT(read_trace(npy_sample("c_order")).notices, testing::Not(HasSubstr("--precision")));
}

TEST(NpyTrace, ValuesAreExactAndPlacesAreSubscripts) {
  const auto trace = open_trace(io::InputFile::of_bytes(npy_sample("c_order"), "t.npy"), 2, {},
                                [](const std::string&) {});
  TraceRow row;
  ASSERT_TRUE(trace->next(row) && trace->next(row));
  EXPECT_TRUE(row.x.at(0).exact);
  EXPECT_EQ(trace->place(), "t.npy[1]");
}

TEST(NpyTrace, RefusesWhatIsNotATrace) {
  const std::string good = npy_sample("c_order");
  const auto shaped = [&good](std::string shape) {
    shape += ", }";
    return std::string(good).replace(good.find("(3, 5)"), std::max<std::size_t>(shape.size(), 9),
                                     shape.size() < 9 ? shape + " " : shape);
  };
  for (const auto& [bytes, message] : std::vector<std::pair<std::string, std::string>>{
           {good.substr(0, 40), "header is cut short"},
           {good.substr(0, good.size() - 1), "ends before the array does"},
           {good + good, "more follows the array"},
           {replaced(good, "'<f8'", "'|O' "), "holds values of type '|O'"},
           {replaced(good, "shape", "shope"), "header is damaged"},
           {shaped("(0, 5)"), "so it is empty"},
           {shaped("(3, 5, 2)"), "one row for each step"},
           {shaped("(1, 15)"), "cannot tell what the 15 columns hold"},
           {shaped("(3, 1099511627776)"), "more columns than the limit"},
           {shaped("(2305843009213693952, 8)"), "ends before the array does"}}) {
    EXPECT_THAT(read_trace(bytes).result, HasSubstr(message));
  }
}

}  // namespace
}  // namespace proxcheck::io_test
