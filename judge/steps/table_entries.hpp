#pragma once

#include <vector>

#include "judge/steps/setting.hpp"

namespace proxcheck::judge {

/// What a table's slots hold under the setting's conventions.
class TableEntries {
 public:
  explicit TableEntries(const Setting& setting);

  /// Throws a DomainError if a starting point is outside its operator's box.
  Estimate start(std::size_t i, const Estimate& x0);

  /// The entry of a program that evaluates operator i at x. False if x is outside its box.
  bool evaluate(std::size_t i, const Estimate& x, Estimate& entry);

  /// Encloses every value of operator i within the radii of x. Kinks count within `kink_reach`.
  void enclose(std::size_t i, const Estimate& x, const WideVector& kink_reach, Estimate& entry);

  /// The method, storing these entries. This object must outlive it.
  Stepper<Wide> applied_to(Stepper<Wide> method);

 private:
  [[nodiscard]] const Operator<Wide>& stored(std::size_t i) const;
  void spread(std::size_t i, const Estimate& x, Wide widest, Estimate& entry);

  const Setting& setting_;
  std::vector<Operator<Wide>> parts_;  ///< the operators without what the table leaves out
  ValueRange range_;
};

}  // namespace proxcheck::judge
