#pragma once

#include <set>

#include "judge/request.hpp"
#include "requests/arguments.hpp"

namespace proxcheck::requests {

/// The options that `stated_allowances` reads, with a switch for each convention not left out.
Options judge_options(const std::set<Convention>& left_out = {});

/// A request with the precision, the tolerance and the conventions filled in.
CheckRequest stated_allowances(const Arguments& arguments);

}  // namespace proxcheck::requests
