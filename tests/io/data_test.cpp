#include <gmock/gmock.h>

#include "tests/io/support.hpp"

namespace proxcheck::io_test {
namespace {

using testing::HasSubstr;

Instance data_instance(const std::string& bytes, const DataOptions& options) {
  return read_instance(io::InputFile::of_bytes(bytes, "data"), options, [](const std::string&) {});
}

TEST(DataFile, ARowBecomesASparseOperator) {
  const Instance instance = data_instance(
      "1 4:2\n-1\n", {.loss = LossKind::hinge, .l2 = fraction(1, 10), .l1 = fraction(1, 3)});
  EXPECT_THAT(instance.problem->probabilities,
              testing::ElementsAre(fraction(1, 2), fraction(1, 2)));
  const Operator<Rational>& op = instance.problem->operators.front();
  EXPECT_EQ(op.dimension, 4);
  EXPECT_EQ(op.shift, fraction(1, 10));
  EXPECT_EQ(op.matrix.size() + op.offset.size() + op.abs.at(0).center.size(), 0);
  EXPECT_EQ(op.abs.at(0).weight, fraction(1, 3));
  EXPECT_TRUE(op.has_loss(LossKind::hinge));
}

TEST(DataFile, PenaltiesDefaultToZero) {
  const Instance instance = data_instance("1 1:2\n", {.loss = LossKind::squared});
  EXPECT_EQ(instance.problem->operators.front().shift, 0);
  EXPECT_TRUE(instance.problem->operators.front().abs.empty());
}

TEST(DataFile, FlagsMustSuitTheFile) {
  const std::string json = R"({"operators": [{"matrix": [[1]]}]})";
  EXPECT_THAT(refusal([] { data_instance("1 1:2\n", {}); }), HasSubstr("give --loss"));
  EXPECT_THAT(read_data(json).result, HasSubstr("--loss is for data files"));
  EXPECT_THAT(refusal([&] { data_instance(json, {.l2 = 1}); }), HasSubstr("--l2 is for data"));
  EXPECT_THAT(read_data("1 1:2\n", {.label = "y"}).result, HasSubstr("this is LIBSVM"));
  EXPECT_THAT(read_data("1 1:2\n", {.l2 = -1}).result, HasSubstr("--l2 must not be negative"));
  EXPECT_THAT(read_data("1 1:2\n", {.l1 = -1}).result, HasSubstr("--l1 must not be negative"));
}

TEST(DataFile, ClassesBecomeMinusOneAndOne) {
  for (const LossKind loss : {LossKind::logistic, LossKind::hinge}) {
    for (const char* const text :
         {"5,0\n6,1\n", "5,1\n6,2\n", "5,FALSE\n6,TRUE\n", "0 1:5\n1 1:6\n"}) {
      const Reading reading = read_data(text, {.loss = loss});
      EXPECT_EQ(reading.result, "d=1; -1|0:5; 1|0:6") << text;
      EXPECT_THAT(reading.notices, HasSubstr("as -1"));
    }
    EXPECT_EQ(read_data("5,1\n6,1\n", {.loss = loss}).result, "d=1; 1|0:5; 1|0:6");
    EXPECT_THAT(read_data("0 1:1\n1 1:1\n2 1:1\n", {.loss = loss}).result,
                HasSubstr("data:3: the label is 2 after 0 and 1"));
    EXPECT_THAT(read_data("5,0.5\n", {.loss = loss}).result, HasSubstr("every label is 1/2"));
  }
  EXPECT_EQ(read_data("5,0\n6,1\n").result, "d=1; 0|0:5; 1|0:6");
}

TEST(DataFile, TheLabelIsFoundByNameOrNumber) {
  const std::string text = "Y,a,b\n7,2,3\n";
  for (const char* const label : {"Y", "y", "1", "first"}) {
    EXPECT_EQ(read_data(text, {.label = label}).result, "d=2; 7|0:2 1:3") << label;
  }
  EXPECT_THAT(read_data(text).notices,
              HasSubstr("took column 3 ('b') as the label, and not column 1 ('Y')"));
  EXPECT_THAT(read_data(text, {.label = "z"}).result, HasSubstr("from 1 to 3 or one of Y, a, b"));
  EXPECT_THAT(read_data(text, {.label = "0"}).result, HasSubstr("is no column"));
  EXPECT_THAT(read_data("y,y\n1,2\n", {.label = "y"}).result, HasSubstr("several columns"));
  EXPECT_EQ(read_data("# y a\n7 2\n", {.label = "y"}).result, "d=1; 7|0:2");
}

TEST(DataFile, TextOtherThanRemarksIsLeftOutOnlyOnRequest) {
  EXPECT_EQ(read_data("a,y,Notes\n2,1,\n3,0,seen twice\n").result, "d=1; 1|0:2; 0|0:3");
  EXPECT_EQ(read_data("a,notes\n2,1\n").result, "d=1; 1|0:2");
  const std::string text = "name,a,y\nAnn,2,1\nBo,3,0\n";
  EXPECT_THAT(read_data(text).result, HasSubstr("--ignore 1"));
  EXPECT_EQ(read_data(text, {.ignored = {"name"}}).result, "d=1; 1|0:2; 0|0:3");
  EXPECT_EQ(read_data("2,1,ok\n3,0,\n", {.ignored = {"3"}}).result, "d=1; 1|0:2; 0|0:3");
  EXPECT_THAT(read_data("1,5,1\n2,5,1\n3,5,0\n").notices, HasSubstr("it counts the rows"));
}

TEST(DataFile, AnAmbiguousFileNamesTheFlagThatSettlesIt) {
  const std::string commas = "a;y\n1,234;1\n";
  EXPECT_THAT(read_data(commas).result, HasSubstr("--decimal comma or --decimal point"));
  EXPECT_EQ(read_data(commas, {.format = {.decimal = ','}}).result, "d=1; 1|0:617/500");
  EXPECT_EQ(read_data(commas, {.format = {.decimal = '.'}}).result, "d=1; 1|0:1234");

  const std::string counting = "0,1,2\n5,6,7\n";
  EXPECT_THAT(read_data(counting).result, HasSubstr("--header no or --header yes"));
  EXPECT_EQ(read_data(counting, {.format = {.header = true}}).result, "d=2; 7|0:5 1:6");
  EXPECT_EQ(read_data(counting, {.format = {.header = false}}).result, "d=2; 2|1:1; 7|0:5 1:6");
  EXPECT_EQ(read_data("1\t\t2\n", {.format = {.separator = ' '}}).result, "d=1; 2|0:1");
}

TEST(DataFile, AnEmptyLastColumnWithoutANameIsReported) {
  const Reading reading = read_data("5,6,\n7,8,\n");
  EXPECT_EQ(reading.result, "d=1; 6|0:5; 8|0:7");
  EXPECT_THAT(reading.notices, HasSubstr("left out the empty cells"));
}

TEST(DataFile, AHeaderMayHoldNumbers) {
  const std::string text = "400,405,y\n5,6,7\n8,9,1\n";
  const std::string result = "d=2; 7|0:5 1:6; 1|0:8 1:9";
  EXPECT_THAT(read_data(text).result, HasSubstr("--header yes"));
  EXPECT_EQ(read_data(text, {.format = {.header = true}}).result, result);
  EXPECT_EQ(read_data(text, {.label = "y"}).result, result);
}

TEST(DataFile, AStatedHeaderInACommentCostsNoRow) {
  EXPECT_EQ(read_data("# a,b\n5,6\n7,8\n", {.format = {.header = true}}).result,
            "d=1; 6|0:5; 8|0:7");
}

TEST(DataFile, LaterRowsSettleTheDecimalMark) {
  EXPECT_THAT(read_data("1.234;1\n").notices, HasSubstr("for a decimal mark (--decimal)"));
  const std::string rows = repeated("1,234;1\n", 2000);
  EXPECT_THAT(read_data(rows + "0,5;1\n").result, testing::StartsWith("d=1; 1|0:617/500;"));
  EXPECT_EQ(read_data("23.000;1\n1.234,5;1\n").result, "d=1; 1|0:23000; 1|0:2469/2");
  EXPECT_EQ(read_data("\"1,234.5\",\"2,000,000\"\n").result, "d=1; 2000000|0:2469/2");
}

TEST(DataFile, NoDamagedRowIsDroppedOrMisread) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"a,y\n1,2\n3\n4,5\n", "data:3: the row has 1 cell, but the header has 2"},
           {"a,y\n1,2\n3,4,5\n", "data:3: the row has 3 cells"},
           {"a,y\n1,5,2\n3,5,4\n", "data:2: the row has 3 cells"},
           {"a,y\n1,\n3,4\n", "data:2: column 2 ('y'): the value is missing"},
           {"a,y\nNA,NA\n3,4\n", "data:2: column 1 ('a'): the value is missing"},
           {"a,y\noops,2\n3,4\n5,6\n", "data:2: column 1 ('a'): 'oops' is not a number"},
           {"oops,2\n3,4\n5,6\n", "data:1: column 1: 'oops' is not a number"},
           {"1,2,3\n4,5\n6,7\n", "data:1: the row has 3 cells"},
           {"1,2\n4,5,3\n6,7,8\n", "data:1: the row has 2 cells"},
           {"1 2\n4 5\n6 7 8\n1 2\n", "data:3: the row has 3 cells"},
           {"0 2\n4 5 6\n6 7 8\n", "data:1: "},
           {"1,2\n#N/A,3\n", "data:2: column 1: '#N/A' is not a number"},
           {"1,2\nnan,3\n", "data:2: column 1: 'nan' is not a number"},
           {"1,2\n(3),4\n", "data:2: column 1: '(3)' is not a number"},
           {"a,y\n1,2\na,y\n3,4\n", "data:3: column 1 ('a'): 'a' is not a number"},
           {"1,2\n3,4\nTotal,6\n", "data:3: column 1: 'Total' is not a number"},
           {"1,2\n3,\"4\n5,6\n", "data:2: the quote that starts"},
           {"0,5;1\n0.5;1\n", "data:2: column 1: '0.5' does not fit the file's decimal comma"},
           {"0,5;1\n1.234;1\n", "data:2: column 1: '1.234' does not fit"},
           {"a,y\n", "data: has no rows of numbers"},
           {"1\n2\n", "needs a column for the label and at least one for features"},
           {"", "data: is empty"},
           {"# nothing\n", "data: is empty, or holds only comments"},
           {"1 1:2\n1 1:2 1:3\n", "data:2: feature 1 is given twice"},
           {"1 1:2\n1 1:2 7\n", "data:2: '7' is not a pair"},
           {"1 1:2\n1 -1:2\n1 1:2\n", "data:2: '-1:2' is not a pair"},
           {"1 1:2\n1 2:\n", "data:2: feature 2: '' is not a number"},
           {"1:2 2:3\n1 1:2\n", "data:1: the row has no label"},
           {"cat 1:2\n1 1:2\n", "data:1: label: 'cat' is not a number"},
           {"1 1:2\nthe end\n", "data:2: 'end' is not a pair"},
           {"1,2 1:2\n", "data:1: label: '1,2' does not fit"},
           {"1 qid:1\n", "data: has no features"}}) {
    EXPECT_THAT(read_data(text).result,
                testing::AllOf(testing::StartsWith("error: "), HasSubstr(message)))
        << text;
  }
}

TEST(DataFile, OtherKindsOfFileAreNamed) {
  EXPECT_THAT(read_data("\x28\xb5\x2f\xfd").result, HasSubstr("zstd"));
  EXPECT_THAT(read_data("PK\x03\x04").result, HasSubstr(".xlsx"));
  EXPECT_THAT(read_data(std::string("1,2\n3,4\0\0", 9)).result, HasSubstr("zero byte"));
}

TEST(DataFile, MessagesEscapeAndShortenTheFilesText) {
  EXPECT_THAT(read_data("1,2\n3,\x1b[2J\xff\u00e9\u202e\n").result,
              HasSubstr("'\\x1b[2J\\xff\u00e9\\xe2\\x80\\xae'"));
  // Overlong, a surrogate, beyond Unicode, and a character that stops short.
  EXPECT_THAT(read_data("1,2\n3,\xc0\xaf\xed\xa0\x80\xf4\x90\x80\x80\U0001F600\xe2\x82\n").result,
              HasSubstr("'\\xc0\\xaf\\xed\\xa0\\x80\\xf4\\x90\\x80\\x80\U0001F600\\xe2\\x82'"));
  EXPECT_THAT(read_data("1,2\n3," + repeated("z", 5000) + "\n").result,
              HasSubstr("'" + repeated("z", 40) + "...'"));
}

TEST(DataFile, ReadsALargeSparseFile) {
  const Instance instance =
      data_instance(repeated("1 7:0.25 1000:-3\n", 100'000), {.loss = LossKind::logistic});
  EXPECT_EQ(instance.problem->size(), 100'000);
  EXPECT_EQ(instance.problem->dimension(), 1000);
  EXPECT_EQ(instance.problem->operators.back().loss.value().features.size(), 2);
}

TEST(TableFlags, AreReadByNameOrCharacter) {
  EXPECT_EQ(parse_separator("Tab"), '\t');
  EXPECT_EQ(parse_separator(";"), ';');
  EXPECT_EQ(parse_decimal_mark("comma"), ',');
  EXPECT_FALSE(parse_header_choice("no"));
  EXPECT_THAT(parse_column_names("k, x"), testing::ElementsAre("k", "x"));
  EXPECT_THAT(refusal([] { parse_separator("x"); }), HasSubstr("--separator"));
  EXPECT_THAT(refusal([] { parse_decimal_mark(";"); }), HasSubstr("--decimal"));
  EXPECT_THAT(refusal([] { parse_header_choice("2"); }), HasSubstr("--header"));
  EXPECT_THAT(refusal([] { parse_column_names("k,,x"); }), HasSubstr("--columns"));
}

}  // namespace
}  // namespace proxcheck::io_test
