#include <gmock/gmock.h>

#include "judge/memory_trace.hpp"
#include "requests/commands.hpp"
#include "src/multiprecision/rounding.hpp"

// The layer as a front other than the command line uses it: with values, and no text.
namespace proxcheck::requests {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

struct Listener : Host {
  std::vector<std::string> heard;
  std::atomic<bool> stop{false};
  std::uint64_t stop_at = UINT64_MAX;
  bool is_asking = false;

  void notice(const std::string& message) override { heard.push_back(message); }
  void progress(std::uint64_t done, std::uint64_t /*total*/) override {
    stop = is_asking && done >= stop_at;
  }
  void stage(std::string_view name) noexcept override { is_asking = name == "asking the solver"; }
  const std::atomic<bool>& stop_flag() override { return stop; }
};

/// The one operator A(x) = x, so that SPPM at γ = 1 halves x.
Arguments::Values halving(Arguments::Values more) {
  const Operator<Rational> identity = affine_operator<Rational>(ExactMatrix::Identity(1, 1));
  more["PROBLEM"] = {instance_of(uniform_sum(std::vector{identity}))};
  more.insert({{"--method", {"sppm"}}, {"--gamma", {Rational(1)}}});
  return more;
}

Value trace_of(std::vector<double> entries, std::vector<std::string> names = {"x1"}) {
  return std::make_shared<const io::ArrayTable>(
      io::ArrayTable{"rows", names.size(), io::Entries(std::move(entries)), std::move(names)});
}

Result asked(const Command& command, Arguments::Values values) {
  Host host;
  return perform(command, std::move(values), host).result;
}

Json json_of(const Result& result) { return std::get<Document>(result).json; }

TEST(InMemory, ARunGivesItsIteratesExactly) {
  const Result result = asked(run_command(), halving({{"--x0", {ExactVector{{fraction(1, 3)}}}},
                                                      {"--steps", {Rational(2)}},
                                                      {"--scalar", {"rational"}}}));
  std::vector<Rational> path;
  std::get<Trajectory>(result).play([&path](const auto& row) { path.push_back(row.run.x()[0]); });
  EXPECT_THAT(path, testing::ElementsAre(fraction(1, 3), fraction(1, 6), fraction(1, 12)));
}

TEST(InMemory, ATraceIsJudged) {
  const auto verdict = [](double last) {
    return verdict_in(
        asked(check_command(), halving({{"TRACE", {trace_of({0.8, 0.4, 0.2, last})}}})));
  };
  EXPECT_EQ(verdict(0.1), Verdict::holds);
  EXPECT_EQ(verdict(0.11), Verdict::violated);
}

TEST(InMemory, BadValuesAreInputErrorsThatNameThem) {
  const auto refuses = [](const Command& command, const Arguments::Values& values,
                          const char* cause) {
    EXPECT_THAT([&] { asked(command, values); }, ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  refuses(check_command(), halving({{"TRACE", {trace_of({1, 2}, {"x1", "x2"})}}}), "2 x columns");
  refuses(check_command(), halving({{"TRACE", {trace_of({})}}}), "is empty");
  refuses(check_command(), halving({}), "TRACE is required");
  refuses(certify_command(), halving({{"--steps", {"1"}}}), "no option --steps");
  refuses(certify_command(), halving({{"--factor", {"1", "2"}}}), "only one value");
  refuses(certify_command(), halving({{"--factor", {ExactVector{}}}}), "--factor: it does not");
  refuses(certify_command(), halving({{"--x0", {ExactVector{}}}}), "the dimension is 1");
  refuses(certify_command(), halving({{"--l2", {Rational(1)}}}), "--l2 is for data files");
  refuses(expect_command(), halving({{"--steps", {fraction(1, 2)}}}), "not a whole number");
  refuses(conform_command(), {{"COMMAND", {"true"}}, {"--case", {"resolvent/box/clip"}}},
          "give a function");
}

Answer clipped(const VectorCase& input, double bound) {
  Answer answer{Answer::Kind::iterates};
  const auto start = converted<double>(*input.instance.run.x0, round_to<double>);
  answer.iterates = {logged_exactly(start),
                     logged_exactly(Vector<double>(start.cwiseMax(-bound).cwiseMin(bound)))};
  return answer;
}

Arguments::Values clipping(double bound) {
  const Solver solver = [bound](const VectorCase& input) { return clipped(input, bound); };
  return {{"COMMAND", {solver}}, {"--case", {"resolvent/box/clip-gamma"}}};
}

TEST(InMemory, AFunctionIsASolver) {
  EXPECT_EQ(verdict_in(asked(conform_command(), clipping(0.75))), Verdict::holds);
  EXPECT_EQ(verdict_in(asked(conform_command(), clipping(0.76))), Verdict::violated);
  Arguments::Values silent = clipping(0);
  silent["COMMAND"] = {Solver([](const VectorCase&) { return Answer{Answer::Kind::iterates}; })};
  EXPECT_THAT(std::get<Document>(asked(conform_command(), silent)).text, HasSubstr("are due"));
}

TEST(InMemory, TheHostCanStopTheWork) {
  Listener host;
  host.stop_at = 1;
  const Json json = json_of(perform(conform_command(), clipping(0.75), host).result);
  EXPECT_EQ(json["verdict"], "undecided");
  EXPECT_EQ(json["counts"]["passed"], 1);
}

TEST(InMemory, TheHostHearsWhatWasAssumed) {
  Listener host;
  perform(run_command(),
          {{"PROBLEM", {"builtin:diagonal"}}, {"--method", {"point-saga"}}, {"--steps", {"1"}}},
          host);
  EXPECT_THAT(host.heard, testing::ElementsAre(HasSubstr("using the best step")));
}

TEST(InMemory, ShardsAreMerged) {
  const auto shard = [](const char* part) -> Value {
    return ShardResult{json_of(asked(
        verify_command(), {{"--claim", {"lemma1"}}, {"--cases", {"3"}}, {"--shard", {part}}}))};
  };
  const Json merged = json_of(asked(merge_command(), {{"FILE", {shard("1/2"), shard("2/2")}}}));
  EXPECT_EQ(merged["claims"][0]["cases"], 3);
}

}  // namespace
}  // namespace proxcheck::requests
