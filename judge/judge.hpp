#pragma once

#include "judge/request.hpp"
#include "judge/result.hpp"
#include "src/multiprecision/trace.hpp"

namespace proxcheck {

/// Did a program that wrote this trace run the stated method? Each step is recomputed from the
/// trace's own previous iterate and compared with a rounding allowance; docs/check.md derives it.
/// The trace is read several times, in constant memory. Calls share nothing, so threads may judge
/// different traces at once.
CheckResult judge_trace(const CheckRequest& request, TraceSource& trace);

}  // namespace proxcheck
