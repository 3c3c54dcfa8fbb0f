#include "queries/worst_case/question.hpp"

#include <algorithm>

#include "src/schemes/registry.hpp"
#include "src/schemes/theorem.hpp"

namespace proxcheck::worst_case {

Question completed(Question question) {
  ProblemClass& members = question.members;
  const Scheme& scheme = *question.scheme;
  if (!members.n && scheme.sampling == Sampling::none && scheme.fixed_operators() > 0) {
    members.n = scheme.fixed_operators();
  }
  if (members.n) {
    question.values[symbol::kOperators] = *members.n;
  } else if (scheme.shape().draws_uniformly() || scheme.mentions(symbol::kOperators)) {
    throw InputError(scheme.name + " needs --n, the number of operators");
  }
  if (question.theorem) question.theorem->narrow(members);
  members.require_members();
  for (const auto& [name, value] : {std::pair{symbol::kMu, std::optional(members.each.mu)},
                                    {symbol::kLipschitz, members.each.lipschitz},
                                    {symbol::kDelta2, members.delta2},
                                    {symbol::kDeltaTilde2, members.delta_tilde2}}) {
    if (value && scheme.mentions(name)) question.values[name] = *value;
  }
  return question;
}

Instance instance_for(const Question& question, Problem problem) {
  const Scheme& scheme = *question.scheme;
  Instance instance = instance_of(std::move(problem), {.method = scheme.name});
  RunSettings& run = instance.run;
  const Scheme* shipped = known_as(scheme);
  if (shipped == nullptr || shipped->name != scheme.name) run.scheme = question.scheme;
  for (const auto& [name, value] : question.values) {
    if (name == symbol::kGamma) {
      run.gamma = value;
    } else if (name == symbol::kCoin) {
      run.p = value;
    } else if (scheme.sampling == Sampling::batch && scheme.batch.mentions(name)) {
      run.batch = numerator(value).convert_to<std::size_t>();
    } else if (name != symbol::kOperators) {
      run.parameters[name] = {value};
    }
  }
  const ProblemClass& members = question.members;
  Rational mu = members.of_fixed(0).mu;
  for (std::size_t i = 1; i < instance.problem->size(); ++i)
    mu = std::min(mu, members.of_fixed(i).mu);
  instance.constants = {mu > 0 ? std::optional(mu) : std::nullopt, members.delta2,
                        members.delta_tilde2};
  return instance;
}

}  // namespace proxcheck::worst_case
