#pragma once

#include "oracle/worst_case/proof.hpp"
#include "reports/json.hpp"

namespace proxcheck::worst_case {

/// As schemas/certificate.schema.json describes it, and `recheck` reads it.
Json proof_json(const Proof& proof);

// Its parts, which results show too.
Json class_json(const ProblemClass& members);
Json lyapunov_json(const QuadraticForm& lyapunov, const Step& step);
Json values_json(const Values& values);

}  // namespace proxcheck::worst_case
