#include <algorithm>

#include "cli/commands.hpp"
#include "cli/conform_dialogue.hpp"
#include "cli/judge_options.hpp"
#include "cli/publish.hpp"
#include "judge/vectors/suite.hpp"
#include "reports/conform_document.hpp"
#include "reports/files.hpp"
#include "src/message_text.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck::cli {
namespace {

/// A gate on a misspelt name would guard nothing.
void require_cases_among(const std::vector<ReferenceVector>& suite,
                         const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    if (std::ranges::any_of(suite, [&](const auto& v) { return is_among(v.input, name); }))
      continue;
    throw InputError("--no-skip: " + excerpt(name) +
                     " is not all, and no chosen case has that kind or an id that starts so");
  }
}

int run_conform(const Arguments& arguments) {
  constexpr int kUsualPatience = 20;
  const std::chrono::duration<double> patience(
      round_to<double>(arguments.positive("--timeout").value_or(kUsualPatience)));
  const ConformRequest request{stated_allowances(arguments), arguments.has("--require-all"),
                               arguments.all("--no-skip")};
  const std::vector<ReferenceVector> suite =
      reference_suite({.prefixes = arguments.all("--case"), .with_flags = false});
  require_cases_among(suite, request.unskippable);
  const ConformResult result =
      judge_answers(suite, question_program(arguments.all("COMMAND"), suite, patience), request);
  // The result is shown first, so that a file that cannot be written does not lose it.
  const int code = publish(arguments, document_of(result));
  if (const auto path = arguments.text("--junit")) write_file(*path, junit_of(result));
  return code;
}

}  // namespace

Command conform_command() {
  return {"conform", "Drive your program through the reference suite",
          "conform -- python3 examples/numpy/adapter.py",
          joined({{{"COMMAND", "", "Your program and its arguments, after --; no shell is used",
                    Option::Count::at_least_one},
                   {"--case", "PREFIX", "Only the cases whose id starts so, such as l-svrp/hinge",
                    Option::Count::any_number},
                   {"--require-all", "", "Fail a case that the program calls unsupported"},
                   {"--no-skip", "KIND",
                    "Never skip these cases: all, a kind such as hinge, or the start of an id",
                    Option::Count::any_number},
                   {"--timeout", "SECONDS", "The longest wait for an answer (default: 20)"},
                   {"--junit", "FILE", "Also write JUnit XML"}},
                  // The cases fix the rows, the draws and the dimension.
                  judge_options({Convention::one_based_index, Convention::bias_column,
                                 Convention::periodic_snapshot, Convention::cyclic_first_pass,
                                 Convention::first_row_is_step, Convention::first_row_is_start,
                                 Convention::draws_ahead}),
                  output_options()}),
          run_conform};
}

}  // namespace proxcheck::cli
