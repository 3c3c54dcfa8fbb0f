#pragma once

#include <optional>
#include <string>

#include "properties/application.hpp"

namespace proxcheck {

/// The step size and constants that an answer rests on. What could not be found is empty.
struct UsedSettings {
  std::string method;
  std::string theorem;
  std::optional<Rational> gamma{};
  std::optional<Rational> p{};
  std::optional<Rational> mu{};
  std::string spread_name{};
  std::optional<Rational> spread2{};
  std::string remark{};
};

/// As much of a theorem as applies to an instance.
struct PartialApplication {
  UsedSettings used;
  /// Anything but `holds` means that there is no bound to judge, for this reason.
  Verdict standing = Verdict::holds;
  std::string reason{};

  std::optional<Setup> setup{};
  std::optional<Rational> weight{};
  std::optional<Rational> factor{};
  Rational noise{};
};

/// With a factor of the user's own and a stated γ, an unknown similarity constant is no obstacle.
PartialApplication apply_partly(const Guarantee& guarantee, const Analysis& analysis,
                                const Instance& instance,
                                const std::optional<Rational>& own_factor);

}  // namespace proxcheck
