#pragma once

#include <memory>

#include "requests/arguments.hpp"
#include "requests/host.hpp"

// --method, --theorem and --set.
namespace proxcheck::requests {

Option method_option();
Option set_option();
Option theorem_option();

/// A shipped method by its name, a saved one by its path, or one in memory.
std::shared_ptr<const Scheme> method_in(const Value& value);

/// The user's theorem, if --theorem is given and is not the id of a shipped one.
std::shared_ptr<const Theorem> own_theorem(const Arguments& arguments);

/// Makes it the instance's method. One that takes a shipped method's step becomes that method,
/// unless a theorem of the user's own is about it.
void state_method(const Scheme& scheme, bool has_own_theorem, Host& host, Instance& instance);

/// The values of --set by name, as they were given.
std::map<std::string, std::vector<Rational>> set_values(const Arguments& arguments);

/// Lays --set over the instance, and then the defaults of the user's method. A name that neither
/// the method nor the theorem has is an InputError.
void state_parameters(const Arguments& arguments, const Theorem* theorem, Instance& instance);

}  // namespace proxcheck::requests
