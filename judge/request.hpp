#pragma once

#include <optional>
#include <set>
#include <string_view>

#include "src/multiprecision/instance.hpp"

namespace proxcheck {

/// The arithmetic that the judged program worked in.
enum class WorkingPrecision { binary32, binary64 };

constexpr std::string_view name_of(WorkingPrecision precision) {
  return precision == WorkingPrecision::binary32 ? "float" : "double";
}

/// A way in which a legitimate solver may differ from the method as stated.
enum class Convention {
  one_based_index,
  zero_table,
  loss_only_table,
  unhalved_loss,
  unhalved_l2,
  bias_column,
  other_subgradient,
  periodic_snapshot,
  cyclic_first_pass,
  first_row_is_step,
  first_row_is_start,
  draws_ahead,
};

struct CheckRequest {
  /// It must state the method, and γ unless each row of the trace does.
  Instance instance;
  /// If empty, the logged numbers decide.
  std::optional<WorkingPrecision> precision{};
  /// A Euclidean error that each step may have on top of rounding.
  double tolerance = 0;
  std::set<Convention> accepted{};
  bool test_sampling = true;
  bool diagnose = true;
  /// If false, steps that fit pass even where wrong ones would have fitted too. That is only for a
  /// caller who has other evidence.
  bool weigh_evidence = true;
};

}  // namespace proxcheck
