#pragma once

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

/// The mistakes that this method can make, on a problem with so many operators.
std::vector<Suspect> suspects_for(const JudgedMethod& method, std::size_t operators);

}  // namespace proxcheck::judge
