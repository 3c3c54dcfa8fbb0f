#include <algorithm>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/judge_options.hpp"
#include "cli/problem_options.hpp"
#include "cli/publish.hpp"
#include "io/trace_reader.hpp"
#include "judge/judge.hpp"
#include "reports/check_document.hpp"

namespace proxcheck::cli {
namespace {

std::unique_ptr<TraceSource> open_judged_trace(const Arguments& arguments,
                                               const CheckRequest& request, TableFormat format) {
  const Problem& problem = *request.instance.problem;
  const bool has_bias = request.accepted.contains(Convention::bias_column);
  // A bias that the user did not mention is diagnosed, and not refused.
  format.spare_coordinate = !has_bias && std::ranges::any_of(problem.operators, [](const auto& op) {
    return op.loss.has_value();
  });
  return open_trace(*arguments.text("TRACE"), problem.dimension() + (has_bias ? 1 : 0), format,
                    notice);
}

int run_check(const Arguments& arguments) {
  CheckRequest request = stated_allowances(arguments);
  LoadedProblem loaded = load_problem(arguments);
  Instance& instance = request.instance = std::move(loaded.instance);
  require_drawable(instance);
  if (instance.run.best_gamma) instance.run.gamma = step_to_run(instance);
  const std::unique_ptr<TraceSource> trace =
      open_judged_trace(arguments, request, loaded.trace_format);
  return publish(arguments, document_of(judge_trace(request, *trace), *arguments.text("TRACE")));
}

}  // namespace

Command check_command() {
  return {"check", "Judge whether a trace of your program is a run of the method",
          "check data.csv trace.csv --loss squared --l2 0.1 --method point-saga --gamma 0.05",
          joined({problem_options(),
                  {{"TRACE", "", "Your program's iterates, as CSV or .npy, or - for standard input",
                    Option::Count::required},
                   columns_option()},
                  run_options("The step size, or best. A gamma column overrides it"),
                  judge_options(),
                  constant_options(),
                  output_options()}),
          run_check};
}

}  // namespace proxcheck::cli
