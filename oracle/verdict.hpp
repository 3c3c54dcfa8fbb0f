#pragma once

#include <string_view>

namespace proxcheck {

/// In order of precedence: a conjunction takes the greatest of its parts.
enum class Verdict { holds, not_applicable, undecided, violated };

constexpr Verdict both(Verdict a, Verdict b) { return a < b ? b : a; }

/// The verdict on a statement that was decided exactly.
constexpr Verdict verdict_of(bool is_true) { return is_true ? Verdict::holds : Verdict::violated; }

constexpr Verdict negated(Verdict verdict) {
  if (verdict == Verdict::holds) return Verdict::violated;
  return verdict == Verdict::violated ? Verdict::holds : verdict;
}

constexpr std::string_view name_of(Verdict verdict) {
  if (verdict == Verdict::holds) return "holds";
  if (verdict == Verdict::violated) return "violated";
  return verdict == Verdict::undecided ? "undecided" : "not-applicable";
}

}  // namespace proxcheck
