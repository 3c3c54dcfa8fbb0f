#pragma once

#include "reports/pages/page.hpp"

namespace proxcheck {

/// The expected error beside its bound, from the `steps` of an `expect` result.
Plot error_plot(const std::string& name, const Json& steps);

/// The theorem's factor, the sharp factor and the mean-square rate against the step size.
Plot factor_plot(const Illustration& illustration);

Plot drift_plot(const Illustration& illustration);

}  // namespace proxcheck
