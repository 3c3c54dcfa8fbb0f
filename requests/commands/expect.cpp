#include "queries/own_theorem.hpp"
#include "reports/query_documents.hpp"
#include "requests/commands.hpp"
#include "requests/method_options.hpp"
#include "requests/outputs.hpp"
#include "requests/problem_options.hpp"

namespace proxcheck::requests {
namespace {

Reply answer_expect(const Arguments& arguments, Host& host) {
  constexpr std::uint64_t kMostSteps = 100'000;
  const std::uint64_t steps = *arguments.whole("--steps", 0, kMostSteps);
  const std::optional<Rational> factor = arguments.nonnegative("--factor");
  const LoadedProblem loaded = load_problem(arguments, host);
  const Instance& instance = loaded.instance;
  const Analysis analysis(instance.problem);
  if (instance.run.scheme)
    return {document_of(expect_own(loaded.theorem.get(), analysis, instance, steps, factor))};
  return {document_of(
      expect(stated_guarantee(arguments, instance), analysis, instance, steps, factor))};
}

}  // namespace

Command expect_command() {
  return {"expect", "Compute the expected error at each step, beside the theorem's bound",
          "expect builtin:diagonal --method l-svrp --x0 3,1 --steps 10",
          joined({problem_options(),
                  {{"--steps", "K", "How many steps", Option::Count::required},
                   {"--factor", "RHO", "Judge this factor in place of the theorem's"},
                   theorem_option()},
                  run_options(),
                  constant_options(),
                  output_options()}),
          answer_expect};
}

}  // namespace proxcheck::requests
