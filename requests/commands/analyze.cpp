#include "properties/catalogue.hpp"
#include "reports/query_documents.hpp"
#include "requests/commands.hpp"
#include "requests/outputs.hpp"
#include "requests/problem_options.hpp"

namespace proxcheck::requests {
namespace {

Reply answer_analyze(const Arguments& arguments, Host& host) {
  const Rational accuracy = arguments.positive("--accuracy").value_or(power(Rational(10), -10));
  const Instance instance = load_instance(arguments, host);
  const auto analysis = std::make_shared<const Analysis>(instance.problem);
  const Subject& subject = shipped_catalogue().subject;
  const auto illustrate = [&subject, analysis, instance] {
    std::vector<Illustration> illustrations;
    for (const Bound& guarantee : subject.guarantees) {
      illustrations.push_back(illustrate_factors(guarantee, *analysis, instance));
    }
    return illustrations;
  };
  return {document_of(analyze(subject, *analysis, instance, accuracy)), illustrate};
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
      answer_analyze};
}

}  // namespace proxcheck::requests
