#pragma once

#include <string>

#include "properties/verify_result.hpp"

namespace proxcheck::cli {

/// Reads what `verify --json` printed. Anything else is an InputError that names the file.
VerifyResult read_shard(const std::string& path);

}  // namespace proxcheck::cli
