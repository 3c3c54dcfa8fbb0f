#include "io/limits.hpp"

#include <fstream>

#include <gmock/gmock.h>
#include <sys/resource.h>

#include "io/problem/memory_budget.hpp"
#include "tests/io/support.hpp"

namespace proxcheck::io_test {
namespace {

using testing::HasSubstr;

std::string operators_refusal(const std::string& operators) {
  return refusal([&] { parse_problem_json("{\"operators\": [" + operators + "]}", "p"); });
}

std::string matrix_refusal(const std::string& rows) {
  return operators_refusal("{\"matrix\": " + rows + "}");
}

TEST(Limits, OnExponentsAndDigits) {
  for (const auto& [number, message] : std::vector<std::pair<std::string, std::string>>{
           {"1e999999999", "exponent beyond 10000"},
           {"1e-999999999", "exponent beyond 10000"},
           {"0e99999999999999999999", "exponent beyond 10000"},
           {"0." + repeated("1", 100'000), "more than 100000 digits"}}) {
    EXPECT_THAT(matrix_refusal("[[" + number + "]]"), HasSubstr(message));
    EXPECT_THAT(read_data(number + ",1\n").result, HasSubstr(message));
    EXPECT_THAT(read_data("1 1:" + number + "\n").result, HasSubstr(message));
    EXPECT_THAT(read_trace("x1,x2\n1," + number + "\n").result, HasSubstr(message));
  }
}

TEST(Limits, OnNesting) {
  EXPECT_THAT(matrix_refusal(repeated("[", 200'000)),
              HasSubstr("nested deeper than the limit of 64"));
  EXPECT_THAT(matrix_refusal(repeated("{\"a\":", 200'000)), HasSubstr("nested deeper"));
}

TEST(Limits, OnTheDimension) {
  EXPECT_THAT(read_data("1 1099511627776:1\n").result, HasSubstr("beyond the limit of 1000000"));
  EXPECT_THAT(read_data("1 " + repeated("9", 30) + ":1\n").result, HasSubstr("beyond the limit"));
  EXPECT_EQ(read_data("1 1000000:1\n").result, "d=1000000; 1|999999:1");
  EXPECT_THAT(read_data("1 0:1 1000000:1\n").result, HasSubstr("has 1000001 features"));
  EXPECT_THAT(read_data(repeated("1 1000000:1\n", 1001)).result,
              HasSubstr("1001 rows times 1000000"));
  EXPECT_THAT(read_trace("1" + repeated(",", io::kMostColumns) + "1\n").result,
              HasSubstr("more columns"));
}

TEST(Limits, ManyEmptyRowsAllocateNoMatrix) {
  EXPECT_THAT(matrix_refusal("[" + repeated("[],", 100'000) + "[]]"), HasSubstr("has 0 numbers"));
}

TEST(Limits, OnShortTextThatMakesLongNumbers) {
  EXPECT_THAT(read_data(repeated("1 1:1e9999\n", 20'000)).result, HasSubstr("huge exponents"));
  std::string operators = R"({"matrix": [[1]], "probability": 1})";
  for (int i = 10; i < 40; ++i) {
    operators += R"(, {"matrix": [[1]], "probability": "1/)" + repeated("7", 20'000) +
                 std::to_string(i) + "\"}";
  }
  EXPECT_THAT(operators_refusal(operators), HasSubstr("common denominator"));
}

TEST(Limits, OnALine) {
  EXPECT_THAT(read_trace(std::string(io::kLongestLine + 1, '1')).result,
              HasSubstr("trace:1: the line is longer than the limit of 32 MiB"));
}

TEST(Limits, OnAFile) {
  const std::string path = testing::TempDir() + "proxcheck-large-" + std::to_string(getpid());
  std::ofstream(path) << "1 1:1\n";
  std::filesystem::resize_file(path, io::kLargestDataFile + 1);
  EXPECT_THAT(refusal([&] { read_instance(path, {}, {}); }),
              HasSubstr("larger than the limit of 1024 MiB"));
  std::filesystem::remove(path);
}

TEST(Limits, OnMemoryFollowTheCapOfTheProcess) {
  rlimit before{};
  ASSERT_EQ(getrlimit(RLIMIT_AS, &before), 0);
  const rlimit capped{600 * io::kMebibyte, before.rlim_max};
  ASSERT_EQ(setrlimit(RLIMIT_AS, &capped), 0);
  io::MemoryBudget budget;
  ASSERT_EQ(setrlimit(RLIMIT_AS, &before), 0);
  budget.spend(300 * io::kMebibyte);
  EXPECT_THAT(refusal([&] { budget.spend(1); }), HasSubstr("limit of 300 MiB, half of"));
}

}  // namespace
}  // namespace proxcheck::io_test
