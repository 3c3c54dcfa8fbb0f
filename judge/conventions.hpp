#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "judge/request.hpp"

namespace proxcheck {

struct ConventionInfo {
  Convention convention;
  std::string_view id;
  std::string_view flag;
  std::string_view meaning;
  std::string_view guarantee;  ///< what it does to the theorem
};

constexpr std::string_view kSameMethod = "The method is the same, so its theorem covers it.";

constexpr std::array<ConventionInfo, 12> kConventions{{
    {Convention::one_based_index, "one-based-index", "--one-based", "Indices count from 1",
     kSameMethod},
    {Convention::zero_table, "zero-table", "--zero-table", "The table starts at zero",
     "Theorem 4 covers it, with each starting point w_i a zero of A_i."},
    {Convention::loss_only_table, "loss-only-table", "--loss-table",
     "The table holds only the loss's gradient, and the l2 term stays inside the resolvent",
     "The entries are then not elements of A_i, so Theorem 4 does not cover it as stated."},
    {Convention::unhalved_loss, "unhalved-loss", "--unhalved-loss",
     "The squared loss is (t-y)^2, without its 1/2",
     "The theorem covers it, but for that other problem, with its own constants and solution."},
    {Convention::unhalved_l2, "unhalved-l2", "--unhalved-l2",
     "The l2 term is lambda*|x|^2, without its 1/2",
     "The theorem covers it, but for the problem with twice the l2 weight."},
    {Convention::bias_column, "bias-column", "--bias",
     "A feature 1 is appended to each row, and its weight is penalised like the others",
     "The theorem covers it, for the problem with that column."},
    {Convention::other_subgradient, "other-subgradient", "--any-subgradient",
     "At a kink, a rule other than least norm chooses the subgradient",
     "The algorithm allows any element, but the theorem covers it only if the similarity constant "
     "holds for that rule, and at a kink none may."},
    {Convention::periodic_snapshot, "periodic-snapshot", "--periodic-snapshot",
     "The snapshot is refreshed at a fixed interval",
     "Theorem 3 needs an independent coin, so it does not cover it."},
    {Convention::cyclic_first_pass, "cyclic-first-pass", "--cyclic-first-pass",
     "The first pass visits each operator once",
     "The theorem covers the run from the end of that pass."},
    {Convention::first_row_is_step, "first-row-is-step", "--first-row-is-step",
     "The first row is the iterate after one step", kSameMethod},
    {Convention::first_row_is_start, "first-row-is-start", "--first-row-is-start",
     "The first row is the start", kSameMethod},
    {Convention::draws_ahead, "draws-ahead", "--draws-ahead",
     "Each row holds the draw of the next step", kSameMethod},
}};

inline const ConventionInfo& info_of(Convention convention) {
  return *std::ranges::find(kConventions, convention, &ConventionInfo::convention);
}

}  // namespace proxcheck
