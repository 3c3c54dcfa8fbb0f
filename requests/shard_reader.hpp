#pragma once

#include <string>

#include "properties/verify_result.hpp"
#include "reports/json.hpp"

namespace proxcheck::requests {

/// Reads what `verify --json` printed. Anything else is an InputError that names the file.
VerifyResult read_shard(const std::string& path);
VerifyResult read_shard(const Json& json, const std::string& name);

}  // namespace proxcheck::requests
