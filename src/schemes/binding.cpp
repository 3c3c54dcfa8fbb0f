#include "src/schemes/binding.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "src/multiprecision/number_text.hpp"
#include "src/schemes/registry.hpp"
#include "src/schemes/theorem.hpp"

namespace proxcheck {
namespace {

void require_distribution(const Scheme& scheme) {
  const std::vector<Rational>& weights = scheme.values.at(list_key(scheme.weights));
  const Rational sum = std::accumulate(weights.begin(), weights.end(), Rational(0));
  std::string fault;
  if (*std::ranges::min_element(weights) <= 0) fault = "must all be positive";
  if (sum != 1) {
    fault = "sum to " + short_text(sum) +
            R"(, not to 1; they are read exactly, so write a third as "1/3" and a tenth as "0.1")";
  }
  if (fault.empty()) return;
  throw InputError(scheme.places.placed(scheme.name, scheme.weights,
                                        "the probabilities " + scheme.weights + ' ' + fault));
}

void require_values(const Scheme& scheme, std::size_t n) {
  for (const std::string& key : scheme.parameters) {
    if (key == symbol::kGamma || !scheme.mentions(key)) continue;
    const std::string name = name_in_key(key);
    const auto found = scheme.values.find(key);
    std::string fault;
    if (found == scheme.values.end()) {
      fault =
          fmt::format("has no value; give --set {}={}", name, name == key ? "VALUE" : "1,2,...");
    } else if (name != key && found->second.size() != n) {
      fault = fmt::format("has {} entries, but n = {}", found->second.size(), n);
    }
    if (fault.empty()) continue;
    throw InputError(
        scheme.places.placed(scheme.name, name, fmt::format("the parameter {} {}", name, fault)));
  }
  if (!scheme.weights.empty()) require_distribution(scheme);
}

}  // namespace

const Scheme& stated_scheme(const RunSettings& run) {
  if (run.scheme) return *run.scheme;
  if (!run.method)
    throw InputError("no method was stated; give --method, one of " + scheme_names());
  return scheme_named(*run.method);
}

NamedValues<Rational> stated_values(const Instance& instance, const std::set<std::string>& keys,
                                    NamedValues<Rational> defaults) {
  const RunSettings& run = instance.run;
  for (const std::string& key : keys) {
    const std::string name = name_in_key(key);
    const auto found = run.parameters.find(name);
    if (found != run.parameters.end()) {
      if (name == key && found->second.size() != 1)
        throw InputError("the parameter " + name + " is one number, and not a list");
      defaults[key] = found->second;
    }
    for (const auto& [own, constant] : {std::pair{symbol::kMu, &instance.constants.mu},
                                        {symbol::kDelta2, &instance.constants.delta2},
                                        {symbol::kDeltaTilde2, &instance.constants.delta_tilde2}}) {
      if (key == own && *constant) defaults[key] = {**constant};
    }
    if (key == symbol::kCoin && (run.p || !defaults.contains(key)))
      defaults[key] = {coin_probability(instance)};
  }
  return defaults;
}

std::shared_ptr<const Scheme> scheme_of(const Instance& instance) {
  const auto scheme = std::make_shared<Scheme>(stated_scheme(instance.run));
  scheme->values = stated_values(instance, scheme->parameters, std::move(scheme->values));
  if (scheme->sampling == Sampling::batch && scheme->parameters.contains(scheme->batch.name()))
    scheme->values[scheme->batch.name()] = {batch_size(instance, scheme->shape())};
  if (const std::string key = list_key(symbol::kProbability); scheme->mentions(key))
    scheme->values[key] = instance.problem->probabilities;
  require_values(*scheme, instance.problem->size());
  return scheme;
}

}  // namespace proxcheck
