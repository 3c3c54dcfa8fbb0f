#include "queries/experiments/compare.hpp"

#include "properties/application.hpp"
#include "properties/catalogue.hpp"
#include "reports/compare_document.hpp"
#include "requests/commands.hpp"
#include "requests/outputs.hpp"
#include "requests/problem_options.hpp"
#include "src/multiprecision/rounding.hpp"
#include "src/schemes/registry.hpp"

namespace proxcheck::requests {
namespace {

CompareOptions read_compare_options(const Arguments& arguments, const Instance& instance) {
  constexpr std::uint64_t kMostPaths = 10'000;
  const Rational accuracy = arguments.positive("--accuracy").value_or(power(Rational(10), -10));
  if (accuracy >= 1 || accuracy < power(Rational(10), -24)) {
    throw InputError("--accuracy: must be below 1, and at least 1e-24 for paths in double");
  }
  return {round_to<double>(accuracy),
          arguments.whole("--seed").value_or(instance.run.seed.value_or(1)),
          arguments.whole("--steps", 1), arguments.whole("--paths", 1, kMostPaths)};
}

std::vector<Contender> read_contenders(const Arguments& arguments, const Instance& instance) {
  std::vector<std::string> names = arguments.all("--method");
  if (names.empty()) {
    for (const Scheme& scheme : paper_schemes()) {
      if (!scheme.shape().draws_uniformly() || instance.problem->is_uniform())
        names.push_back(scheme.name);
    }
  }
  std::vector<Contender> contenders;
  for (const std::string& name : names) {
    Instance own = instance;
    if (own.run.method != name) own.run.w0 = own.run.a0 = {};
    own.run.method = name;
    require_drawable(own);
    Subject bounds = shipped_catalogue().subject;
    std::erase_if(bounds.guarantees, [&](const Bound& b) { return b.method.shape.name != name; });
    contenders.push_back({std::move(own), std::move(bounds)});
  }
  return contenders;
}

Reply answer_compare(const Arguments& arguments, Host& host) {
  const Instance instance = load_instance(arguments, host);
  const CompareOptions options = read_compare_options(arguments, instance);
  std::vector<Contender> contenders = read_contenders(arguments, instance);
  const Analysis analysis(instance.problem);
  check_stated_constants(analysis, instance.constants);
  return {document_of(compare_methods(analysis, std::move(contenders), options))};
}

Options with_many_methods(Options options) {
  Option& method = *std::ranges::find(options, "--method", &Option::name);
  method.count = Option::Count::any_number;
  method.help += ". Give it once for each (default: the paper's four)";
  return options;
}

}  // namespace

Command compare_command() {
  return {"compare", "Compare methods and step sizes on a problem, by steps and by operator calls",
          "compare builtin:rotations --report comparison",
          joined({problem_options(),
                  with_many_methods(run_options("A step size to show beside the others")),
                  {{"--steps", "K", "Follow each curve for at most K steps (default: by the size)"},
                   {"--paths", "N", "Sampled paths for each curve (default: 11, or 3 if large)"},
                   {"--seed", "S", "The seed of the paths (default: 1)"},
                   {"--accuracy", "EPS",
                    "Count the work to this share of the first error (default: 1e-10)"}},
                  constant_options(),
                  output_options()}),
          answer_compare};
}

}  // namespace proxcheck::requests
