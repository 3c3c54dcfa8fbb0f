#pragma once

#include "reports/json.hpp"
#include "src/terms/catalogue/description.hpp"

namespace proxcheck {

/// A term as a file states it. `number_json` writes each number, or an infinite end.
Json term_json(const terms::Description& term, Json (*number_json)(const std::optional<Rational>&));

}  // namespace proxcheck
