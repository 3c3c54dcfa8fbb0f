#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "src/multiprecision/instance.hpp"

namespace proxcheck {

/// The example of §2.3, A₁ = 2 + ∂|x−1| and A₂ = 4x − 6 + ∂|x−1|, with μ(x − 1) added to both.
Problem paper_example(const Rational& mu);

/// Equally likely operators x ↦ diag(row)·x.
Problem diagonal_problem(std::initializer_list<std::initializer_list<Rational>> diagonals);

/// The problem that `builtin:NAME` names. An unknown name is an InputError that lists the names.
Instance builtin_problem(std::string_view name);

/// "paper-example, ...", for messages.
std::string builtin_problem_names();

}  // namespace proxcheck
