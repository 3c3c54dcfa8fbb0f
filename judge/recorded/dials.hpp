#pragma once

#include <functional>
#include <string>
#include <vector>

#include "judge/steps/setting.hpp"

namespace proxcheck::judge {

/// Something in a recorded method that a program may have too large or too small.
struct Dial {
  std::string id;    ///< of the diagnosis
  std::string name;  ///< such as "the parameter beta"
  std::function<Fault(Wide factor)> turned;
};

/// Read off the scheme: each parameter but γ, each resolvent's step, each element and mean that it
/// reads, and how far each vector is put from the next iterate, which is a method's momentum.
std::vector<Dial> dials_of(const Scheme& scheme);

}  // namespace proxcheck::judge
