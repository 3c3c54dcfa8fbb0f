#include "requests/suite_options.hpp"

#include "requests/method_options.hpp"

namespace proxcheck::requests {

Options suite_options() {
  Option method = method_option();
  method.help = "Only the cases of this method. " + method.help;
  return {method,
          {"--gamma", "G", "For your own method: one step size, in place of a sweep"},
          set_option()};
}

SuiteRequest stated_suite(const Arguments& arguments, Host& host) {
  constexpr std::size_t kMostOperatorsInACase = 32;
  SuiteRequest request{.prefixes = arguments.all("--case")};
  // Settings are checked against a problem, and the cases have none yet.
  Instance instance = instance_of(
      uniform_sum(std::vector(kMostOperatorsInACase, Operator<Rational>{.dimension = 1})));
  instance.run.gamma = arguments.positive("--gamma");
  if (arguments.has("--method"))
    state_method(*method_in(arguments.values("--method").back()), false, host, instance);
  if (instance.run.scheme) {
    state_parameters(arguments, nullptr, instance);
  } else if (arguments.has("--gamma") || arguments.has("--set")) {
    throw InputError(
        "--gamma and --set are for a method of your own; the shipped cases fix theirs");
  }
  for (const auto& [name, values] : instance.run.parameters) {
    if (values.size() <= kMostOperatorsInACase) continue;
    throw InputError("--set: " + name + " is longer than a case has operators; leave it out");
  }
  request.method = std::move(instance.run);
  return request;
}

}  // namespace proxcheck::requests
