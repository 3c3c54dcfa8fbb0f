#include "queries/experiments/compare.hpp"

#include "io/text/strings.hpp"
#include "properties/application.hpp"
#include "properties/catalogue.hpp"
#include "reports/compare_document.hpp"
#include "requests/commands.hpp"
#include "requests/method_options.hpp"
#include "requests/outputs.hpp"
#include "requests/problem_options.hpp"
#include "src/message_text.hpp"
#include "src/multiprecision/rounding.hpp"
#include "src/schemes/binding.hpp"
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

/// The request with these values, and perhaps with its others. An empty list leaves an option out.
Arguments with_values(const Arguments& arguments, Arguments::Values changed, bool keeps_others) {
  for (const Option& option : arguments.options()) {
    if (keeps_others) changed.try_emplace(option.name, arguments.values(option.name));
  }
  std::erase_if(changed, [](const auto& entry) { return entry.second.empty(); });
  return {arguments.command(), arguments.options(), std::move(changed), arguments.words()};
}

/// Each is a value of --method or of --theorem, with that flag.
std::vector<std::pair<std::string, Value>> stated_methods(const Arguments& arguments,
                                                          const Instance& instance) {
  std::vector<std::pair<std::string, Value>> methods;
  for (const char* const flag : {"--method", "--theorem"}) {
    for (const Value& value : arguments.values(flag)) methods.emplace_back(flag, value);
  }
  if (!methods.empty()) return methods;
  if (instance.run.scheme) methods.emplace_back("--method", instance.run.scheme);
  for (const Scheme& scheme : paper_schemes()) {
    if (!scheme.shape().draws_uniformly() || instance.problem->is_uniform())
      methods.emplace_back("--method", scheme.name);
  }
  return methods;
}

std::set<std::string> parameters_of(const Arguments& one) {
  const std::shared_ptr<const Theorem> theorem = own_theorem(one);
  std::set<std::string> keys = theorem ? theorem->parameters : std::set<std::string>();
  if (theorem) keys.merge(std::set(theorem->method.parameters));
  if (one.has("--method")) keys = method_in(one.values("--method").back())->parameters;
  return keys;
}

/// Each method takes those of the --set values that it has a parameter for.
std::vector<Contender> read_contenders(const Arguments& arguments, Host& host,
                                       const Instance& instance) {
  std::vector<Contender> contenders;
  std::set<std::string> unused;
  for (const auto& [name, values] : set_values(arguments)) unused.insert(name);
  for (const auto& [flag, stated] : stated_methods(arguments, instance)) {
    Arguments::Values values{{"PROBLEM", {instance}}, {flag, {stated}}};
    const std::set<std::string> keys = parameters_of(with_values(arguments, values, false));
    for (const std::string& text : arguments.all("--set")) {
      const std::string name(io::trimmed(std::string_view(text).substr(0, text.find('='))));
      if (!keys.contains(name) && !keys.contains(list_key(name))) continue;
      values["--set"].emplace_back(text);
      unused.erase(name);
    }
    LoadedProblem own = load_problem(with_values(arguments, values, false), host);
    require_drawable(own.instance);
    stated_start(own.instance, scheme_of(own.instance)->shape());
    Subject bounds = own.theorem ? Subject() : shipped_catalogue().subject;
    std::erase_if(bounds.guarantees,
                  [&](const Bound& b) { return b.method.shape.name != own.instance.run.method; });
    contenders.push_back({std::move(own.instance), std::move(bounds), own.theorem});
  }
  if (!unused.empty())
    throw InputError("--set: no method has the parameter " + excerpt(*unused.begin()));
  return contenders;
}

Reply answer_compare(const Arguments& arguments, Host& host) {
  const Instance instance = load_instance(
      with_values(arguments, {{"--method", {}}, {"--theorem", {}}, {"--set", {}}}, true), host);
  const CompareOptions options = read_compare_options(arguments, instance);
  std::vector<Contender> contenders = read_contenders(arguments, host, instance);
  const Analysis analysis(instance.problem);
  check_stated_constants(analysis, instance.constants);
  return {document_of(compare_methods(analysis, std::move(contenders), options))};
}

Options with_many_methods(Options options) {
  Option& method = *std::ranges::find(options, "--method", &Option::name);
  method.count = Option::Count::any_number;
  method.help += ". Give it once for each (default: the paper's four)";
  Option& theorem = options.emplace_back(theorem_option());
  theorem.count = Option::Count::any_number;
  theorem.help += ". Its method is compared too, with that bound";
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
