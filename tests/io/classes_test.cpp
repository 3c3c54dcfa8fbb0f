#include <gmock/gmock.h>

#include "tests/io/support.hpp"

namespace proxcheck::io_test {
namespace {

using testing::HasSubstr;

Reading read_classes(const std::string& text, std::optional<std::string> positive = {}) {
  return read_data(text, {.loss = LossKind::hinge, .positive = std::move(positive)});
}

TEST(Classes, TheOneThatSortsLastIsPositive) {
  for (const auto& [text, notice] : std::vector<std::pair<std::string, std::string>>{
           {"5,4\n6,2\n7,4.0\n", "label 2 as -1 and label 4 as +1"},
           {"10 1:5\n9 1:6\n10 1:7\n", "label 9 as -1 and label 10 as +1"},
           {"5,0\n6,-1\n7,0\n", "label -1 as -1 and label 0 as +1"},
           {"5,spam\n6,ham\n7,spam\n", "label 'ham' as -1 and label 'spam' as +1"},
           {"a,y\n5, >50K\n6, <=50K\n7, >50K\n", "label '>50K' as +1"},
           {"a;y\n5;class 2\n6;class 1\n7;class 2\n", "label 'class 2' as +1"}}) {
    const Reading reading = read_classes(text);
    EXPECT_EQ(reading.result, "d=1; 1|0:5; -1|0:6; 1|0:7") << text;
    EXPECT_THAT(reading.notices, HasSubstr(notice));
  }
}

TEST(Classes, ThePositiveOneCanBeStated) {
  EXPECT_EQ(read_classes("5,spam\n6,ham\n", "ham").result, "d=1; -1|0:5; 1|0:6");
  EXPECT_EQ(read_classes("5,4\n6,2.0\n", "2").result, "d=1; -1|0:5; 1|0:6");
  EXPECT_EQ(read_classes("5,4\n", "4").result, "d=1; 1|0:5");
  EXPECT_THAT(read_classes("5,4\n6,2\n", "3").result, HasSubstr("the labels are 4 and 2"));
  EXPECT_THAT(read_data("5,4\n", {.positive = "4"}).result, HasSubstr("--positive is for"));
}

TEST(Classes, ALoneOneKeepsItsUsualSign) {
  for (const auto& [label, sign] : {std::pair("-1", "-1"), {"0", "-1"}, {"1", "1"}, {"2", "1"}}) {
    EXPECT_EQ(read_classes(std::string("5,") + label).result, std::string("d=1; ") + sign + "|0:5");
  }
}

TEST(Classes, ADamagedLabelIsNoClass) {
  for (const char* const text : {"5,1\n6,oops\n7,1\n", "5,a\n6,\n7,a\n", "5,1\n6,1x\n7,1\n"}) {
    EXPECT_THAT(read_classes(text).result, HasSubstr("error: data:2")) << text;
  }
  EXPECT_THAT(read_classes("5,no\n6,yes\n7,ye").result, HasSubstr("seems cut off"));
  EXPECT_THAT(read_data("5,no\n6,yes\n").result, HasSubstr("'no' is not a number"));
}

}  // namespace
}  // namespace proxcheck::io_test
