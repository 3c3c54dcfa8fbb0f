#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "oracle/arithmetic/real.hpp"
#include "src/schemes/combination.hpp"

namespace proxcheck {

/// While one lives, this thread's Reals may be linear forms in unknowns. Such a Real can be added
/// to another and scaled by a number. Anything else, such as a root, a comparison or a product of
/// two, throws Unestablished. So code that gets through is linear, whatever the unknowns are.
///
/// This is done inside Real so that it works on code that is already compiled.
class Unknowns {
 public:
  Unknowns();
  Unknowns(const Unknowns&) = delete;
  Unknowns& operator=(const Unknowns&) = delete;
  ~Unknowns();

  Real fresh();

  /// Equal forms have equal names, and zero has the name 0. Any other number is refused.
  static std::uint64_t name_of(const Real& x);

  /// Are they the same form, or certainly the same number?
  static bool is_same(const Real& a, const Real& b);

  /// Throws again what was refused, in case the code has caught it.
  void require_no_refusal() const;

  [[noreturn]] static void refuse(const std::string& why);

  // Real's arithmetic, where an operand is a form.
  static Real sum(const Real& a, const Real& b);
  static Real product(const Real& a, const Real& b);

 private:
  using Form = LinearCombination<std::size_t, Rational>;

  static Unknowns& current();
  [[nodiscard]] Form form_of(const Real& x) const;
  Real named(Form form);
  Form times_enclosure(const Form& form, const Real& factor);

  Unknowns* outer_;
  std::size_t count_ = 0;
  std::map<decltype(Form::terms), std::uint64_t> names_;
  std::map<std::uint64_t, const decltype(Form::terms)*> forms_;
  /// An unknown times a number that is only enclosed counts as one more unknown.
  std::map<std::tuple<std::size_t, Rational, Rational>, std::size_t> multiples_;
  std::optional<std::string> refusal_;
};

}  // namespace proxcheck
