#pragma once

#include <optional>
#include <string>
#include <vector>

#include "judge/steps/setting.hpp"

namespace proxcheck::judge {

/// A known mistake, in one of its forms.
struct Suspect {
  std::string id;
  std::string message;
  Fault fault;
};

/// The step size, that of the resolvent alone, the correction h, or the mean in h, is `factor`
/// times what it should be.
Fault misscaled_step(Wide factor);
Fault misscaled_resolvent(Wide factor);
Fault misscaled_correction(Wide factor);
Fault misscaled_mean(Wide factor);

/// x⁺ = z − γA_i(x), as in gradient methods.
Fault forward_step();

/// The snapshot or the table takes the iterate before the step, if the method has either.
std::optional<Suspect> lagging_memory(const JudgedMethod& method);

/// The mistakes that this method can make, on a problem with so many operators.
std::vector<Suspect> suspects_for(const JudgedMethod& method, std::size_t operators);

}  // namespace proxcheck::judge
