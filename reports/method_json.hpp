#pragma once

#include "reports/json.hpp"
#include "src/schemes/theorem.hpp"

namespace proxcheck {

/// The files that io/method_reader.hpp reads. `json_text` gives their text.
Json method_json(const Scheme& scheme);
Json theorem_json(const Theorem& theorem);

}  // namespace proxcheck
