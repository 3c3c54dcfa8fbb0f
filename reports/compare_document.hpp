#pragma once

#include "queries/experiments/comparison.hpp"
#include "reports/document.hpp"

namespace proxcheck {

Document document_of(const MethodComparison& result);

/// The points of a curve, as `compare` and `reproduce` give them.
Json curve_points_json(const std::vector<CurvePoint>& points);
Json effort_json(const std::optional<Effort>& effort);

}  // namespace proxcheck
