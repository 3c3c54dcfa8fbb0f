#pragma once

#include <vector>

#include "properties/verify_result.hpp"
#include "queries/expect.hpp"
#include "src/schemes/theorem.hpp"

namespace proxcheck {

struct FactorAtStep {
  Rational gamma;
  Rational factor;                          ///< the theorem's
  std::optional<Enclosure> sharp_factor{};  ///< these two are for small affine problems
  std::optional<Enclosure> mean_square_rate{};
};

/// What a report plots about one theorem. No verdict rests on it, and any part may be empty.
struct Illustration {
  std::string theorem;  ///< such as "thm2"
  UsedSettings used;
  std::vector<FactorAtStep> factors{};  ///< in increasing γ
  std::vector<ExpectedStep> steps{};
  std::vector<double> drift{};  ///< ‖xᵏ in double − xᵏ in 50 digits‖ on one path, from k = 0
  bool own_start = false;       ///< false if the start is (1, ..., 1)
  std::string builtin{};        ///< the problem's name, unless it is the user's
  std::string why_builtin{};  ///< if the user gave one
};

/// Only the factors, around the stated or best step. Empty if the theorem does not apply.
Illustration illustrate_factors(const Bound& guarantee, const Analysis& analysis,
                                const Instance& instance);

/// Each theorem that the result has claims about: on the user's problem if it is small and the
/// theorem applies, and otherwise on a built-in one.
std::vector<Illustration> illustrate_theorems(const Subject& subject, const VerifyResult& result,
                                              const std::optional<Instance>& problem);

/// The expected error beside a user's bound, on the problem or else on a built-in one. None if the
/// settings leave a parameter open, or the theorem applies at no step that was tried.
std::vector<Illustration> illustrate_own(const Theorem& theorem, const RunSettings& stated,
                                         const std::optional<Instance>& problem);

}  // namespace proxcheck
