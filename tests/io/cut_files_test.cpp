#include <gmock/gmock.h>

#include "tests/io/support.hpp"

// Files whose writer was killed.
namespace proxcheck::io_test {
namespace {

using testing::HasSubstr;
using testing::Not;

/// A letter for each coordinate: c if it may be cut, else s if it has an exponent, else a dot.
std::string marks(const std::string& text) {
  const auto trace =
      open_trace(io::InputFile::of_bytes(text, "trace"), 2, {}, [](const std::string&) {});
  std::string letters;
  for (TraceRow row; trace->next(row);) {
    for (const LoggedNumber& x : row.x) letters += x.cut ? 'c' : x.scientific ? 's' : '.';
  }
  return letters;
}

TEST(CutFiles, OnlyTheNumberThatTouchesTheEndMayBeCut) {
  const std::string start = "x1,x2\n1.5,2E0\n1.0D-3,";
  EXPECT_EQ(marks(start + "0.25"), ".ssc");
  for (const char* const end : {"0.25\n", "0.25\r", "0.25 ", "\"0.25\"", "0.25,", "0.25\n# end"}) {
    EXPECT_EQ(marks(start + end), ".ss.") << end;
  }
  EXPECT_EQ(marks("x2,x1\n1.5,2\n3,4"), "..c.");
}

TEST(CutFiles, ATraceCutAnywhereInItsLastLineSaysSo) {
  const std::string whole = "k,index,x1,x2\n9,0,1.5,2.5\n";
  const std::string last = "10,12,-2.5e-01,-1.5e-03";
  for (std::size_t length = 1; length <= last.size(); ++length) {
    const std::string text = whole + last.substr(0, length);
    const std::string result = read_trace(text).result;
    if (result.starts_with("error")) {
      EXPECT_THAT(result, testing::AllOf(HasSubstr("trace:3"), HasSubstr("seems cut off")));
    } else {
      EXPECT_EQ(marks(text), "..sc") << text;
    }
  }
}

TEST(CutFiles, AFaultInTheLastCellIsPutDownToTheCut) {
  for (const char* const text : {"x1,x2,k\n1,2,9\n3,4,1", "x1,x2,gamma\n1,2,0.05\n3,4,0.0",
                                 "x1,x2\n1,2\n3,\"4", "0 1.5 2.5\n1 1.5 2.5\n2 1.5"}) {
    EXPECT_THAT(read_trace(text).result, HasSubstr("seems cut off")) << text;
  }
  EXPECT_THAT(read_trace("x\n1.5\n-", {}, 1).result, HasSubstr("seems cut off"));
  for (const char* const text :
       {"1,2,3\n4,5,6\n7,8", "1,2\n3,4e", "1,2\n3,", "1 1:2\n1 1:2 3", "1 1:2\n1 1:", "1 1:2\n-"}) {
    EXPECT_THAT(read_data(text).result, HasSubstr("seems cut off")) << text;
  }
}

TEST(CutFiles, OtherFaultsAreNot) {
  for (const char* const text :
       {"1,2\nx,4", "1,2\n3,4e\n", "1 1:2\n1 1:x 2:3", "1 1:2\n1 1:2 1:3"}) {
    EXPECT_THAT(read_data(text).result,
                testing::AllOf(HasSubstr("error"), Not(HasSubstr("cut off"))))
        << text;
  }
  EXPECT_EQ(read_trace("k,x1,x2\n0,1,2\n1,-,-").result, "0,,,|1 2; 1,,,|");
}

}  // namespace
}  // namespace proxcheck::io_test
