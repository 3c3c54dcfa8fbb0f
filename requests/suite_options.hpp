#pragma once

#include "judge/vectors/suite.hpp"
#include "requests/arguments.hpp"
#include "requests/host.hpp"

namespace proxcheck::requests {

/// --method, --gamma and --set, as `vectors` and `conform` take them.
Options suite_options();

/// What those and --case ask for.
SuiteRequest stated_suite(const Arguments& arguments, Host& host);

}  // namespace proxcheck::requests
