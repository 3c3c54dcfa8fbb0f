#include <gmock/gmock.h>

#include "tests/io/support.hpp"

// Files with two readings. Each names the flag that settles it, and is read both ways with it.
namespace proxcheck::io_test {
namespace {

using testing::HasSubstr;

TEST(HashLines, AmongNamesMayBeRows) {
  for (const std::string marker : {"#", "%", "//"}) {
    const std::string text = replaced("id,a,y\n#1,5,6\nS2,7,8\n# note, 3\n", "#1", marker + "1");
    EXPECT_THAT(read_data(text, {.ignored = {"id"}}).result,
                testing::AllOf(HasSubstr("error: data:2"), HasSubstr("--hash-lines rows")));
    EXPECT_EQ(read_data(text, {.format = {.hash_rows = true}, .ignored = {"id"}}).result,
              "d=1; 6|0:5; 8|0:7");
    EXPECT_EQ(read_data(text, {.format = {.hash_rows = false}, .ignored = {"id"}}).result,
              "d=1; 8|0:7");
  }
  EXPECT_THAT(read_data("id,a,y\n#1,5,6\n#2,7,8\n").result, HasSubstr("--hash-lines rows"));
  EXPECT_THAT(read_trace("run,x1,x2\na,1,2\n#b,3,4\n").result, HasSubstr("--hash-lines rows"));
  EXPECT_THAT(read_data(repeated("S,5,6\n", 2000) + "#1,7,8\n", {.ignored = {"1"}}).result,
              HasSubstr("error: data:2001"));
}

TEST(HashLines, AmongNumbersAreCommentsAndAreReported) {
  const Reading reading = read_data(repeated("5,6\n", 2000) + "#7,8\n");
  EXPECT_EQ(reading.result, "d=1" + repeated("; 6|0:5", 2000));
  EXPECT_THAT(reading.notices, HasSubstr("data:2001: took '#7,8'"));
}

TEST(NumberedHeader, OfAnyWidthIsAskedAbout) {
  for (const auto& [text, dimension] :
       std::vector<std::pair<std::string, Index>>{{"0\n2.0\n", 1},
                                                  {"0,1\n2.0,3.5\n", 2},
                                                  {"0,1\n2,3\n2,-4\n", 2},
                                                  {",0,1\n5,2.0,3.5\n", 2}}) {
    EXPECT_THAT(read_trace(text, {}, dimension).result, HasSubstr("--header yes")) << text;
  }
  for (const char* const text : {"0,1\n2,3\n", "id,0,1\nAnn,2,3\n", "0,1,y\n2,3,cat\n"}) {
    EXPECT_THAT(read_data(text).result, HasSubstr("--header yes")) << text;
  }
  EXPECT_EQ(read_trace("0,1\n2.0,3.5\n", {.header = true}).result, "0,,,|2 3.5");
  EXPECT_EQ(read_trace("0,1\n2.0,3.5\n", {.header = false}).result, "0,,,|0 1; 1,,,|2 3.5");
}

TEST(NumberedHeader, IsNotTheStartOfSteps) {
  EXPECT_EQ(read_trace("0,1\n1,0.5\n", {}, 1).result, "0,,,|1; 1,,,|0.5");
}

TEST(NumberedHeader, CanBeStatedForOneFileOfTwo) {
  EXPECT_TRUE(parse_header_choice("trace", "trace") && parse_header_choice("yes", "data"));
  EXPECT_FALSE(parse_header_choice("trace", "data") || parse_header_choice("no", "data"));
}

TEST(RowNames, ThatSkipMayBeSteps) {
  const std::string text = ",x1,x2\n0,1.5,2\n10,3,4\n";
  EXPECT_THAT(read_trace(text).result, HasSubstr("jump from 0 to 10"));
  EXPECT_EQ(read_trace(text, {.columns = {"k", "x"}}).result, "0,,,|1.5 2; 10,,,|3 4");
}

TEST(LibsvmFeatures, AreNumberedAsStated) {
  const std::string text = "1 1:5 2:6\n";
  EXPECT_EQ(read_data(text).result, "d=2; 1|0:5 1:6");
  EXPECT_EQ(read_data(text, {.first_feature = 0}).result, "d=3; 1|1:5 2:6");
  EXPECT_EQ(read_data(text, {.first_feature = 1, .dimension = 4}).result, "d=4; 1|0:5 1:6");
  EXPECT_EQ(read_data(text, {.dimension = 2}).result, "d=2; 1|0:5 1:6");
  EXPECT_EQ(read_data("1 0:5\n", {.dimension = 2}).result, "d=2; 1|0:5");
  EXPECT_THAT(read_data(text, {.dimension = 3}).result, HasSubstr("which with --first-feature"));
  EXPECT_THAT(read_data(text, {.dimension = 1}).result, HasSubstr("has 2 features, but"));
  EXPECT_THAT(read_data("1 0:5\n", {.first_feature = 1}).result, HasSubstr("data:1: feature 0"));
  EXPECT_THAT(read_data("5,6\n", {.dimension = 1}).result, HasSubstr("this is a table"));
}

TEST(OpenDimension, LetsNoCoordinatePassForADrawOrABias) {
  const TableFormat open{.spare_coordinate = true, .open_dimension = true};
  for (const char* const text :
       {"0,1.5,2\n0,2.5,3\n", "0,2,1.5,2\n1,0,2.5,3\n2,0,2.5,3\n", "0,,0,1.5,2\n1,3,0,2.5,3\n",
        "1.5,2,0\n2.5,3,0\n", "x1,x2,x3\n1,1,1\n0.5,2,3\n", "x1,x2,x3\n0,0,0\n0.5,2,0\n",
        "0,0.5\n1,1.5\n2,2.5\n3,3.5\n"}) {
    EXPECT_THAT(read_trace(text, open).result, HasSubstr("--first-feature and --dimension"))
        << text;
  }
}

TEST(OpenDimension, LeavesPlainDrawsAndABiasAlone) {
  TableFormat open{.spare_coordinate = true, .open_dimension = true};
  EXPECT_EQ(read_trace("0,,1.5,2\n1,0,2.5,3\n2,0,3.5,4\n", open).result,
            "0,,,|1.5 2; 1,0,,|2.5 3; 2,0,,|3.5 4");
  EXPECT_EQ(read_trace("x1,x2,x3\n0,0,0\n0.5,2,3\n", open).result, "0,,,|0 0 0; 1,,,|0.5 2 3");
  open.coin_matters = false;
  EXPECT_EQ(read_trace("0,0,0,1.5,2\n1,3,0,2.5,3\n", open).result, "0,,,|1.5 2; 1,3,0,|2.5 3");
}

}  // namespace
}  // namespace proxcheck::io_test
