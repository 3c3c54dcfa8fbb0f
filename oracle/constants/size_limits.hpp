#pragma once

#include "src/multiprecision/instance.hpp"

// The work limit ends a computation only once it has been spent, and it does not count memory.
// These estimates throw WorkLimit at once, for problems on which the outcome is plain from the
// size.
namespace proxcheck {

/// Eigenvalues of every operator's matrix, for μ and L.
void require_affordable_spectra(const Problem& problem);

/// The solution, and the dense elements and tables around it.
void require_affordable_solution(const Problem& problem);

/// The blocks of the certificate of a method with a table.
void require_affordable_blocks(std::size_t operators, Index dimension);

/// Many cases of many claims, each of which factors every resolvent.
void require_affordable_cases(const Problem& problem);

}  // namespace proxcheck
