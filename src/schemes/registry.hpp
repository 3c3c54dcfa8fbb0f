#pragma once

#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "src/methods/l_svrp.hpp"
#include "src/methods/point_saga.hpp"
#include "src/methods/sppm.hpp"
#include "src/methods/sppm_oc.hpp"
#include "src/schemes/scheme.hpp"

namespace proxcheck {

/// Every method that the commands know. The paper's four come first.
const std::vector<Scheme>& known_schemes();

/// An unknown name is an InputError that lists the known ones.
const Scheme& scheme_named(std::string_view name);

/// "sppm, sppm-oc, ...", for messages.
std::string scheme_names();

/// The first schemes are recorded from these templates, which run faster than an interpreter.
using MethodTemplates = std::tuple<Sppm, SppmOc, LSvrp, PointSaga>;

inline std::span<const Scheme> paper_schemes() {
  return std::span(known_schemes()).first(std::tuple_size_v<MethodTemplates>);
}

/// The known scheme that takes the same step, or null.
const Scheme* known_as(const Scheme& scheme);

/// Calls visit(M{}) if the scheme takes the step of the template M, and says whether it did.
template <class Visit>
bool visit_template(const Scheme& scheme, Visit visit) {
  const Scheme* recorded = known_schemes().data();
  const Scheme* known = known_as(scheme);
  const auto offer = [&](auto method) { return recorded++ == known && (visit(method), true); };
  return std::apply([&](auto... method) { return (offer(method) || ...); }, MethodTemplates{});
}

// The other methods, one file each.
Scheme minibatch_point_saga();

}  // namespace proxcheck
