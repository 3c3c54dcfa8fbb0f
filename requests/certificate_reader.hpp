#pragma once

#include <string>

#include "io/notice.hpp"
#include "queries/worst_case/recheck.hpp"

namespace proxcheck::requests {

/// Reads a certificate in JSON. Anything else is an InputError that names the place.
worst_case::SavedProof read_certificate(const std::string& path, const Notice& notice);

}  // namespace proxcheck::requests
