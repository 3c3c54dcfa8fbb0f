#pragma once

#include <map>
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
  std::string bound_id{};
  std::optional<std::size_t> batch{};
  // What else a user's theorem reads.
  std::map<std::string, Rational> constants{};
  std::map<std::string, Rational> parameters{};
};

/// The method and the bound, with γ if it is stated.
UsedSettings named_settings(const Bound& guarantee, const Instance& instance);

/// What a result must add when a factor holds but is not below 1. Empty otherwise.
std::string remark_on(const Rational& factor);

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
  std::optional<Lyapunov> lyapunov{};  ///< as `Bound::measure` gives it
};

/// With a factor of the user's own and a stated γ, an unknown similarity constant is no obstacle.
PartialApplication apply_partly(const Bound& guarantee, const Analysis& analysis,
                                const Instance& instance,
                                const std::optional<Rational>& own_factor);

}  // namespace proxcheck
