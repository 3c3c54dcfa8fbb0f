#pragma once

#include "properties/verify_result.hpp"
#include "requests/command.hpp"

namespace proxcheck::requests {

/// What `verify` and `merge` share: the options of their output, and the reply, whose
/// witnesses are saved.
Options verify_output_options();
Reply verification_reply(const Arguments& arguments, Host& host, VerifyResult result,
                         const std::optional<Instance>& problem = {});

}  // namespace proxcheck::requests
