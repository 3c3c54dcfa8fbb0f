#pragma once

#include "judge/prox/trial.hpp"
#include "requests/arguments.hpp"
#include "requests/host.hpp"

namespace proxcheck::requests {

/// The operand TERM. `more_help` ends its help.
Option term_option(const std::string& more_help = "");

/// From JSON text, the name of a kind, a file or a document. Keys may still be missing.
terms::Description stated_term(const Arguments& arguments, Host& host);

/// --sweep, --dimension, --gamma, --dtype, --cases and --seed.
Options input_choice_options();

/// What those flags say, about this term if there is one.
prox::Request stated_inputs(const Arguments& arguments, std::optional<terms::Description> term);

/// The result of `work`. An InputError from it is about the term.
template <class Work>
auto about_the_term(Work work) try {
  return work();
} catch (const InputError& error) {
  throw InputError(std::string("TERM: ") + error.what());
}

}  // namespace proxcheck::requests
