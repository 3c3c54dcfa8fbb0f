#pragma once

#include <string>

#include "oracle/worst_case/check.hpp"

namespace proxcheck::worst_case {

/// An InputError unless the path ends in the suffix of a kind of certificate.
void require_certificate_suffix(const std::string& path);

/// The file, of the kind that its suffix names. A proof that fails its check is never written.
std::string certificate_text(const Proof& proof, const std::string& path);

// One file each.
std::string script_text(const Proof& proof);
std::string latex_text(const Proof& proof);

}  // namespace proxcheck::worst_case
