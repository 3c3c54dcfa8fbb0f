#include <gmock/gmock.h>

#include "tests/io/support.hpp"

namespace proxcheck::io_test {
namespace {

std::string every_key() { return file_bytes("tests/fuzz/seeds/problem_json/every_key.json"); }

std::string json_refusal(const std::string& text) {
  return refusal([&] { parse_problem_json(text, "p.json"); });
}

TEST(ProblemJson, ReadsEveryTerm) {
  const Instance instance = parse_problem_json(every_key(), "p.json");
  EXPECT_THAT(instance.problem->probabilities,
              testing::ElementsAre(fraction(1, 4), fraction(3, 4)));
  const Operator<Rational>& first = instance.problem->operators.at(0);
  EXPECT_EQ(first.matrix(0, 1), 1);
  EXPECT_EQ(first.matrix(1, 0), -1);
  EXPECT_EQ(first.offset[1], fraction(1, 10));
  EXPECT_EQ(first.abs.at(0).weight, fraction(1, 2));
  EXPECT_EQ(first.abs.at(0).center_at(1), 1);
  EXPECT_EQ(first.abs.at(1).center_at(1), 0);
  EXPECT_TRUE(first.box == (std::vector<Bounds<Rational>>{{0, {}}, {{}, 2}}));
  const Loss<Rational>& loss = instance.problem->operators.at(1).loss.value();
  EXPECT_EQ(loss.kind, LossKind::logistic);
  EXPECT_EQ(loss.label, -1);
  ASSERT_EQ(loss.features.size(), 1);
  EXPECT_EQ(loss.features[0].column, 1);
  EXPECT_EQ(loss.features[0].value, -2);
}

TEST(ProblemJson, ReadsTheRunAndTheConstants) {
  const auto [problem, run, constants] = parse_problem_json(every_key(), "p.json");
  EXPECT_EQ(run.method, "point-saga");
  EXPECT_EQ(run.gamma, fraction(1, 2));
  EXPECT_EQ(run.p, fraction(1, 3));
  EXPECT_EQ(run.seed, 7);
  EXPECT_EQ(run.x0.value()[1], 1);
  EXPECT_EQ(run.w0.at(1)[1], 2);
  EXPECT_EQ(run.a0.at(1)[0], 5);
  EXPECT_EQ(constants.mu, 1);
  EXPECT_EQ(constants.delta2, fraction(2, 3));
  EXPECT_EQ(constants.delta_tilde2, 4);
}

TEST(ProblemJson, LeavesUnstatedWhatIsNotStated) {
  const auto [problem, run, constants] = parse_problem_json(
      R"({"operators": [{"matrix": [[1]]}, {"matrix": [[2]]}], "run": {"gamma": "best"}})", "p");
  EXPECT_THAT(problem->probabilities, testing::Each(fraction(1, 2)));
  EXPECT_TRUE(run.best_gamma);
  EXPECT_FALSE(run.gamma || run.method || run.p || run.x0 || run.seed || constants.mu);
}

TEST(ProblemJson, NumbersKeepEveryDigit) {
  for (const auto& [text, value] : std::vector<std::pair<std::string, Rational>>{
           {"0.30000000000000000000000001", fraction(3, 10) + power(10, -26)},
           {"18446744073709551617", power(2, 64) + 1},
           {"1e400", power(10, 400)},
           {"1E-9000", power(10, -9000)},
           {"\"1e9000\"", power(10, 9000)},
           {"\"010\"", 10},
           {"\"0x1.8p-2\"", fraction(3, 8)}}) {
    const Instance instance =
        parse_problem_json(R"({"operators": [{"matrix": [[)" + text + "]]}]}", "p");
    EXPECT_EQ(instance.problem->operators[0].matrix(0, 0), value) << text;
  }
}

TEST(ProblemJson, AFaultIsNamedWithItsLineAndPath) {
  struct Fault {
    std::string from;
    std::string to;
    std::string message;
  };
  for (const auto& [from, to, message] : std::vector<Fault>{
           {"problem/1", "problem/2", "1: format: is 'proxcheck-problem/2'"},
           {"\"comment\"", "\"remark\"", "1: unknown key 'remark'"},
           {"\"every key\"", "3", "1: comment: expected a string, found a number"},
           {"\"offset\"", "\"ofset\"", "3: operators[0]: unknown key 'ofset'"},
           {"\"offset\"", "\"matrix\"", "3: operators[0]: the key 'matrix' is given twice"},
           {"[-1, 3]", "[-1]", "3: operators[0].matrix[1]: has 1 number, but the dimension is 2"},
           {"[[2, 1], [-1, 3]]", "[]", "3: operators[0].matrix: needs at least one row"},
           {"[[\"0.1\", 0], [0, 1e-1]]", "[[1]]", "6: operators[1].matrix: has 1 row, but"},
           {R"("matrix": [["0.1", 0], [0, 1e-1]],)", R"("terms": [{"kind": "huber"}],)",
            "6: operators[1].terms[0]: the key 'delta' is missing"},
           {"[1, 0.1]", "[1, true]", "3: operators[0].offset[1]: expected a number, found true or"},
           {"[1, 0.1]", "[1, \"1/0\"]", "3: operators[0].offset[1]: '1/0' divides by zero"},
           {"[1, 0.1]", "[1, \n  NaN]", "4: not valid JSON: invalid literal at 'N'"},
           {"[1, 0.1]", "[1, 0.1,]", "3: not valid JSON"},
           {"0.75", "0.7", "2: operators: the probabilities sum to 0.95, not to 1"},
           {"0.75", "0", "6: operators[1].probability: must be positive"},
           {"\"probability\": 0.75,", "", "6: operators[1]: has no probability"},
           {R"("probability": "1/4",)", "", "3: operators[0]: has no probability"},
           {"\"weight\": 3", "\"weight\": -3",
            "4: operators[0].abs[1].weight: must not be negative"},
           {"[null, 2]", "[-1, 2]", "5: operators[0].box.lower[0]: is above its upper bound"},
           {"[null, 2]", "[2]", "5: operators[0].box.upper: has 1 number"},
           {"logistic", "huber", "7: operators[1].loss.kind: unknown loss 'huber'"},
           {"[0, -2]", "[0, -2, 1]", "7: operators[1].loss.features: has 3 numbers"},
           {"\"mu\"", "\"L\"", "8: constants: unknown key 'L'"},
           {"point-saga", "sgd\\u001b", "9: run.method: unknown method 'sgd\\x1b'"},
           {R"("gamma": "1/2")", "\"gamma\": 0", "9: run.gamma: must be positive"},
           {"\"1/3\"", "0", "9: run.p: must be positive"},
           {"\"1/3\"", "1.01", "9: run.p: must be at most 1"},
           {"[1, 1]", "[1]", "9: run.x0: has 1 number"},
           {"7,", "-1,", "9: run.seed: must be a whole number"},
           {"7,", "0.5,", "9: run.seed: must be a whole number"},
           {"7,", "18446744073709551616,", "9: run.seed: must be a whole number"},
           {"[1, 2]]", "[1, 2], [1, 2]]", "10: run.w0: has 3 rows"},
           {"[1, 2]]", "[1]]", "10: run.w0[1]: has 1 number"},
           {"[3, 4], ", "", "10: run.a0: has 1 row, but needs 2"},
           {"]]}}", "]]}", "10: not valid JSON"},
           {"]]}}", "]]}} {}", "10: not valid JSON"}}) {
    EXPECT_THAT(json_refusal(replaced(every_key(), from, to)),
                testing::StartsWith("p.json:" + message));
  }
  EXPECT_EQ(json_refusal("[]"), "p.json:1: expected an object, found a list");
  EXPECT_EQ(json_refusal("{\"operators\": []}"),
            "p.json:1: operators: needs at least one operator");
  EXPECT_THAT(json_refusal(every_key() + std::string("\0x", 2)), testing::HasSubstr("zero byte"));
}

}  // namespace
}  // namespace proxcheck::io_test
