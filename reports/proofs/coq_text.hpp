#pragma once

#include <string>

#include "oracle/worst_case/proof.hpp"

namespace proxcheck::worst_case {

/// A Coq file that needs no other. It states the method and the assumptions as a theorem, from
/// which a checker in the file, proved sound there, builds its own forms. Inexpressible if that
/// checker cannot read the method.
std::string coq_text(const Proof& proof);

}  // namespace proxcheck::worst_case
