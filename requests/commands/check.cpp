#include <algorithm>

#include "judge/judge.hpp"
#include "reports/check_document.hpp"
#include "requests/commands.hpp"
#include "requests/judge_options.hpp"
#include "requests/outputs.hpp"
#include "requests/problem_options.hpp"
#include "requests/trace_argument.hpp"

namespace proxcheck::requests {
namespace {

std::shared_ptr<TraceSource> open_judged_trace(const Arguments& arguments, Host& host,
                                               const CheckRequest& request, TableFormat format) {
  const Problem& problem = *request.instance.problem;
  const bool has_bias = request.accepted.contains(Convention::bias_column);
  // A bias that the user did not mention is diagnosed, and not refused.
  format.spare_coordinate = !has_bias && std::ranges::any_of(problem.operators, [](const auto& op) {
    return op.loss.has_value();
  });
  return trace_argument(arguments, host, "TRACE", problem.dimension() + (has_bias ? 1 : 0), format);
}

Reply answer_check(const Arguments& arguments, Host& host) {
  CheckRequest request = stated_allowances(arguments);
  LoadedProblem loaded = load_problem(arguments, host);
  Instance& instance = request.instance = std::move(loaded.instance);
  require_drawable(instance);
  if (instance.run.best_gamma) instance.run.gamma = step_to_run(instance, host);
  const auto trace = open_judged_trace(arguments, host, request, loaded.trace_format);
  return {document_of(judge_trace(request, *trace), arguments.label("TRACE"))};
}

}  // namespace

Command check_command() {
  return {"check", "Judge whether a trace of your program is a run of the method",
          "check data.csv trace.csv --loss squared --l2 0.1 --method point-saga --gamma 0.05",
          joined({problem_options(),
                  {input({"TRACE", "",
                          "Your program's iterates, as CSV or .npy, or - for standard input",
                          Option::Count::required}),
                   columns_option()},
                  run_options("The step size, or best. A gamma column overrides it"),
                  judge_options(),
                  constant_options(),
                  output_options()}),
          answer_check};
}

}  // namespace proxcheck::requests
