#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace proxcheck::judge {

/// The draw of one step. What is neither logged nor shown by the iterates is empty.
struct KnownDraw {
  std::optional<std::size_t> index{};
  std::optional<bool> coin{};
  std::vector<std::optional<bool>> more_coins{};
  std::vector<std::size_t> batch{};  ///< in place of the index
  /// Every index gives the same iterate. That is so whichever was drawn, so the tests of the
  /// indices may leave the step out without bias.
  bool any_index_fits = false;
};

}  // namespace proxcheck::judge
