#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "oracle/verified/conversions.hpp"

namespace proxcheck::agreement {

/// Counts how the proofs in double compare with the exact route, for each quantity.
class Tally {
 public:
  void begin_problem(std::uint64_t number) { problem_ = number; }

  void record(const std::string& what, bool agrees);
  void record_unproven(const std::string& what) { ++counts_[what].unproven; }

  /// Two enclosures of one number must meet. The exact one is far the narrower.
  void compare(const std::string& what, const Enclosure& in_double, const Enclosure& exact);
  void compare(const std::string& what, const verified::Ball& in_double, const Real& exact);
  void compare(const std::string& what, const verified::Balls& in_double, const RealMatrix& exact);

  /// Prints a table. True if nothing disagreed, and most comparisons of each quantity had a proof.
  [[nodiscard]] bool report() const;

 private:
  struct Counts {
    std::uint64_t agreed = 0;
    std::uint64_t unproven = 0;
    std::uint64_t wrong = 0;
  };

  std::uint64_t problem_ = 0;
  std::map<std::string, Counts> counts_;
};

/// Each kernel on exact doubles, where only its own bound on rounding can make it right.
void compare_kernels(RandomStream& random, Tally& tally);

/// One generated problem's constants, certificate and expectations.
void compare_problem(RandomStream& random, Tally& tally);

}  // namespace proxcheck::agreement
