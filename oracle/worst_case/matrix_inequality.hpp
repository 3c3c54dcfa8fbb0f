#pragma once

#include <map>
#include <vector>

#include "oracle/worst_case/forms.hpp"

namespace proxcheck::worst_case {

/// Values of unknowns. Unknown 0 is the constant 1, and one that is not listed is 0.
using Assignment = std::map<std::size_t, Rational>;

Rational value_at(const Linear& sum, const Assignment& point);

/// M(y, s) ⪰ 0, for a symmetric matrix that is affine in the unknowns y, and in one parameter s.
/// Whatever satisfies it at some s also does at a larger one.
///
/// A floating-point solver needs a y at which M is definite. Where every solution has a null vector
/// in common, `restrict_to` takes that direction out and solves the equations that it implies.
class MatrixInequality {
 public:
  struct Entry {
    Linear value{};
    Linear slope{};  ///< in s
  };
  using Entries = std::map<std::pair<std::size_t, std::size_t>, Entry>;

  /// Adds unknown·(value + s·slope), with its rows and columns moved down by `offset`.
  void add(std::size_t unknown, std::size_t offset, const Form& value, const Form& slope = {});

  /// These return false if no solution is left. Each null vector's last entry is where no other's
  /// is.
  [[nodiscard]] bool impose(const std::vector<Linear>& equations);
  [[nodiscard]] bool restrict_to(const std::vector<Linear>& null_vectors);

  /// Takes out each row whose diagonal entry at this s cannot be positive, by its signs alone.
  [[nodiscard]] bool drop_empty_directions(const Rational& s);

  /// The same at one value of s, on which it then no longer depends.
  [[nodiscard]] MatrixInequality fixed_at(const Rational& s) const;

  /// On and above the diagonal, in the unknowns that are still free.
  [[nodiscard]] const Entries& entries() const { return entries_; }

  [[nodiscard]] bool is_met(const Assignment& free, const Rational& s) const;
  [[nodiscard]] Rational value_of(std::size_t unknown, const Assignment& free) const;

 private:
  Entries entries_;
  Solutions solutions_;
};

}  // namespace proxcheck::worst_case
