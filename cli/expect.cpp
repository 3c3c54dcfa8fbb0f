#include "cli/commands.hpp"
#include "cli/problem_options.hpp"
#include "cli/publish.hpp"
#include "reports/query_documents.hpp"

namespace proxcheck::cli {
namespace {

int run_expect(const Arguments& arguments) {
  constexpr std::uint64_t kMostSteps = 100'000;
  const std::uint64_t steps = *arguments.whole("--steps", 0, kMostSteps);
  const std::optional<Rational> factor = arguments.nonnegative("--factor");
  const Instance instance = load_instance(arguments);
  const Analysis analysis(instance.problem);
  return publish(arguments, document_of(expect(stated_guarantee(instance), analysis, instance,
                                               steps, factor)));
}

}  // namespace

Command expect_command() {
  return {"expect", "Compute the expected error at each step, beside the theorem's bound",
          "expect builtin:diagonal --method l-svrp --x0 3,1 --steps 10",
          joined({problem_options(),
                  {{"--steps", "K", "How many steps", Option::Count::required},
                   {"--factor", "RHO", "Judge this factor in place of the theorem's"}},
                  run_options(),
                  constant_options(),
                  output_options()}),
          run_expect};
}

}  // namespace proxcheck::cli
