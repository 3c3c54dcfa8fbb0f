#include "cli/commands.hpp"
#include "cli/problem_options.hpp"
#include "cli/publish.hpp"
#include "properties/catalogue.hpp"
#include "reports/query_documents.hpp"

namespace proxcheck::cli {
namespace {

int run_analyze(const Arguments& arguments) {
  const Rational accuracy = arguments.positive("--accuracy").value_or(power(Rational(10), -10));
  const Instance instance = load_instance(arguments);
  const Analysis analysis(instance.problem);
  const Subject& subject = shipped_catalogue().subject;
  return publish(arguments, document_of(analyze(subject, analysis, instance, accuracy)), [&] {
    std::vector<Illustration> illustrations;
    for (const Guarantee& guarantee : subject.guarantees) {
      illustrations.push_back(illustrate_factors(guarantee, analysis, instance));
    }
    return illustrations;
  });
}

}  // namespace

Command analyze_command() {
  return {
      "analyze", "Certify a problem's constants and solution, and advise on step sizes",
      "analyze builtin:rotations",
      joined({problem_options(),
              run_options(),
              constant_options(),
              {{"--accuracy", "EPS", "Count iterations to this fraction of V (default: 1e-10)"}},
              output_options()}),
      run_analyze};
}

}  // namespace proxcheck::cli
