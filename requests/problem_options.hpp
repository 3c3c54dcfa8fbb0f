#pragma once

#include "io/table_format.hpp"
#include "properties/bound.hpp"
#include "requests/arguments.hpp"
#include "requests/host.hpp"

namespace proxcheck::requests {

/// The operand PROBLEM, and the flags that say how to read a data file.
Options problem_options(Option::Count count = Option::Count::required);
/// --method, --gamma, --p, --batch, --x0 and --set.
Options run_options(const std::string& gamma_help = "The step size, or best (the default)");
/// --columns, for a command that reads a trace.
Option columns_option();
/// --mu, --delta2 and --delta-tilde2.
Options constant_options();

/// --separator, --decimal, --header and --hash-lines.
Options table_layout_options();

/// The value of a flag such as --x0.
ExactVector stated_point(const Arguments& arguments, const std::string& flag);

/// What the flags say about a trace.
TableFormat table_format(const Arguments& arguments);

struct LoadedProblem {
  Instance instance;
  TableFormat trace_format;                  ///< table_format, with what the problem adds
  std::shared_ptr<const Theorem> theorem{};  ///< the user's own, if --theorem gives one
};

/// PROBLEM, with the flags laid over what it states.
LoadedProblem load_problem(const Arguments& arguments, Host& host);
/// What the flags state for generated problems, with a problem that only stands in for them.
LoadedProblem load_settings(const Arguments& arguments, Host& host);
Instance load_instance(const Arguments& arguments, Host& host);

/// The theorem about the stated method. It is an InputError if none was stated.
const Bound& stated_guarantee(const Instance& instance);
/// Or the shipped one that --theorem names.
const Bound& stated_guarantee(const Arguments& arguments, const Instance& instance);

/// It is an InputError if the stated method cannot draw with the problem's probabilities.
void require_drawable(const Instance& instance);

/// For commands that only run the method: the stated γ, or the best one, which is then announced.
/// It is an InputError if the method cannot run on the problem at that step.
Rational step_to_run(const Instance& instance, Host& host);

}  // namespace proxcheck::requests
