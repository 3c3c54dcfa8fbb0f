#pragma once

#include "cli/command.hpp"
#include "properties/verify_result.hpp"

namespace proxcheck::cli {

/// What `verify` and `merge` share: the options of their output, and the output itself.
Options verify_output_options();
int publish_verification(const Arguments& arguments, VerifyResult result,
                         const std::optional<Instance>& problem = {});

}  // namespace proxcheck::cli
