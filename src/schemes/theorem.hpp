#pragma once

#include <compare>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "src/schemes/scheme.hpp"

namespace proxcheck {

/// The constants of a problem that a theorem may read. To read one is to assume that it is valid.
/// The first three also have an entry for each operator, and that of σ*² is ‖a*ᵢ‖².
namespace symbol {
constexpr const char* kMu = "mu";
constexpr const char* kLipschitz = "lipschitz";
constexpr const char* kSigma2 = "sigma2";
constexpr const char* kDelta2 = "delta2";
constexpr const char* kDeltaTilde2 = "delta_tilde2";
/// V at the start, in a claim about step k.
constexpr const char* kFirstValue = "V0";
}  // namespace symbol

bool is_problem_constant(const std::string& key);

constexpr std::uint64_t kLatestStepOfATheorem = 1'000'000;

/// A user's claim about a scheme, as plain data, for every problem at once. It says either
/// E V⁺ ≤ factor·V + plus, where V⁺ is taken at k + 1, or that E V ≤ at_most at each step k ≥ 1.
struct Theorem {
  /// A register less its value at the fixed point.
  struct Atom {
    bool of_table = false;
    std::size_t position = 0;  ///< in the scheme's vectors or tables
    bool element = false;      ///< the element of operator i there, in place of the point
    bool mean = false;         ///< over i

    [[nodiscard]] bool is_per_index() const { return (of_table || element) && !mean; }

    std::strong_ordering operator<=>(const Atom&) const = default;
  };

  /// weight·‖of‖². A weight may be negative, as long as V is not.
  struct Square {
    Formula weight;
    LinearCombination<Atom, Formula> of;
    bool summed = false;  ///< over all operators i, as it must be if it depends on i
  };

  struct Condition {
    enum class Relation { at_most, below, equal };

    Formula left;
    Relation relation;
    Formula right;

    /// Such as "gamma <= 1/(2*lipschitz)".
    static Condition parse(std::string_view text);
    [[nodiscard]] std::string text() const;
  };

  std::string name;
  Scheme method;
  std::vector<Square> lyapunov{};
  Formula factor = 0;
  Formula plus = 0;
  std::optional<Formula> at_most{};
  std::vector<Condition> given{};
  bool convex = false;                 ///< it is claimed only of subdifferentials
  std::set<std::string> parameters{};  ///< its own, beside the method's
  NamedValues<Rational> values{};
  Places places{};

  /// Every formula in it, but not those of the method.
  [[nodiscard]] std::vector<Formula> formulas() const;
  /// Does it or its method read that name?
  [[nodiscard]] bool reads(const std::string& key) const;
  [[nodiscard]] bool depends_on_k() const;
  [[nodiscard]] bool reads_elements() const;

  /// Such as "w" or "mean(A(w))".
  [[nodiscard]] std::string text_of(const Atom& atom) const;
  [[nodiscard]] Atom atom_named(std::string_view text) const;
  /// What it claims, on one line.
  [[nodiscard]] std::string statement() const;

  /// An InputError if it reads a name that nothing gives a value, or makes no sense otherwise.
  void require_sense() const;
};

}  // namespace proxcheck
