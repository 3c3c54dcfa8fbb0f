#pragma once

#include <memory>

#include "src/multiprecision/instance.hpp"
#include "src/schemes/scheme.hpp"

namespace proxcheck {

/// The method that the settings state, as it was written: the user's own, or a shipped one. An
/// InputError if they state none.
const Scheme& stated_scheme(const RunSettings& run);

/// The same with a value for each parameter but γ, ready to run. A value that is missing, or that
/// does not fit the problem, is an InputError.
std::shared_ptr<const Scheme> scheme_of(const Instance& instance);

/// The values that the instance states for these parameters, in place of their defaults.
NamedValues<Rational> stated_values(const Instance& instance, const std::set<std::string>& keys,
                                    NamedValues<Rational> defaults);

}  // namespace proxcheck
