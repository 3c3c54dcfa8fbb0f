#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "src/methods/method.hpp"
#include "src/schemes/combination.hpp"
#include "src/schemes/formula.hpp"

namespace proxcheck {

/// A vector in a step. Each atom is a position in the scheme's `sources`.
using Combination = LinearCombination<std::size_t, Formula>;

/// Which operators a step draws.
enum class Sampling {
  index,  ///< one, by the problem's probabilities or by the scheme's `weights`
  batch,  ///< b distinct ones, all such batches alike
  none,
};

/// The operator that a step calls.
struct Callee {
  Part part = Part::whole;
  std::optional<std::size_t> fixed{};  ///< its number, if it is not the drawn one

  /// All operators have the same shared part, so that needs no number.
  [[nodiscard]] bool is_drawn() const { return !fixed && part != Part::shared; }

  bool operator==(const Callee&) const = default;
};

/// Where a user wrote something, such as "mine.py:12", by the text of a formula or by a name.
struct Places {
  std::map<std::string, std::string> of{};

  /// The message after the subject's place, or else after `owner`.
  [[nodiscard]] std::string placed(const std::string& owner, const std::string& subject,
                                   const std::string& message) const;
};

/// One step of a method as plain data, for every problem at once. Its registers are x, further
/// vectors, and tables. A table has a row wᵢ for each operator, and may store aᵢ ∈ Aᵢ(wᵢ) beside
/// it.
///
/// The form itself gives what the oracle relies on. The step is linear but for its calls of
/// operators, the registers and k are all that it remembers, and only a drawn row can change.
struct Scheme {
  /// A vector that the step reads or asks an operator for. Below, i is a drawn index.
  struct Source {
    enum class Kind {
      vector,        ///< the register `vectors[position]`
      row,           ///< wᵢ of `tables[position]`, which the next three read too
      row_mean,      ///< the mean of all wⱼ
      stored,        ///< aᵢ
      stored_mean,   ///< the mean of all aⱼ
      element,       ///< the least-norm element of the callee at the argument
      mean_element,  ///< its mean over all operators
      resolvent,     ///< (I + step·callee)⁻¹(argument)
      average,       ///< the mean of the argument over the drawn indices
      /// Any point within `step` of the argument, which is one resolvent y = J(z). A run takes y.
      inexact,
      /// The same within step·‖z − y‖.
      relatively_inexact,
    };

    Kind kind = Kind::vector;
    std::size_t position = 0;
    Combination argument{};  ///< of earlier sources
    Formula step = 0;
    bool per_index = false;  ///< it depends on the drawn index, and so differs within a batch
    Callee of{};

    [[nodiscard]] bool is_call() const { return kind >= Kind::element && kind <= Kind::resolvent; }
    [[nodiscard]] bool is_inexact() const { return kind >= Kind::inexact; }
  };

  struct Table {
    std::string name;
    std::optional<Part> stores{};  ///< whose elements; empty if the step reads none
  };

  /// A number that changes with k alone, such as FISTA's t. `next` may read all sequences.
  struct Sequence {
    std::string name;
    Formula start;
    Formula next;

    bool operator==(const Sequence&) const = default;
  };

  struct RowUpdate {
    Combination point;
    Combination element{};
  };

  /// The registers after the step. They all change at once.
  struct Update {
    std::vector<Combination> vectors{};
    std::vector<RowUpdate> rows{};  ///< of each table, at each drawn index
  };

  static constexpr std::size_t kMostCoins = 6;

  std::string name;
  Sampling sampling = Sampling::index;
  std::string weights{};  ///< the parameter that an index is drawn by, if any
  Formula batch = Formula::named(symbol::kBatch);  ///< a batch's size: a name or a number
  std::vector<Formula> coins{};                    ///< the probability that each falls
  std::vector<std::string> vectors{"x"};
  std::vector<Table> tables{};
  std::vector<Sequence> sequences{};
  std::set<std::string> parameters{};  ///< their keys, gamma and p among them
  NamedValues<Rational> values{};      ///< of those that have one; a run sets gamma
  std::vector<Source> sources{};
  std::vector<Update> branches{};  ///< one for each value of Draw::coins()
  Places places{};

  /// It refers to this scheme's name.
  [[nodiscard]] MethodShape shape() const;

  /// Every formula in it.
  [[nodiscard]] std::vector<Formula> formulas() const;
  [[nodiscard]] bool mentions(const std::string& key) const;
  [[nodiscard]] bool depends_on_k() const;

  [[nodiscard]] bool has(Source::Kind kind) const;
  [[nodiscard]] bool is_inexact() const;
  /// Does it call the shared part of the operators, or the rest of one?
  [[nodiscard]] bool splits() const;
  /// One more than the highest number of a fixed operator, or 0.
  [[nodiscard]] std::size_t fixed_operators() const;

  /// Does it take a resolvent anywhere but at x?
  [[nodiscard]] bool corrects() const;

  /// Does it ask for elements at the iterate itself, and so at every iterate?
  [[nodiscard]] bool takes_elements_at_x() const;

  /// Does its first table store elements of the whole operators, as a0 lists them?
  [[nodiscard]] bool starts_from_a0() const {
    return !tables.empty() && tables.front().stores == Part::whole;
  }

  /// Are x and one table all that it keeps, with rows that meet only in their elements' mean?
  [[nodiscard]] bool is_arrow() const;

  /// The sources that an update needs, in an order in which they can be computed.
  [[nodiscard]] std::vector<std::size_t> sources_of(const Update& wanted) const;
};

/// Are the two the same for all values of their names?
inline bool is_same(const Combination& a, const Combination& b) { return (a - b).terms.empty(); }

/// Do the two take the same step, whatever they call their registers?
bool is_same_step(const Scheme& a, const Scheme& b);

/// x is the first source of every scheme.
inline Combination iterate() { return Combination::of(0); }

}  // namespace proxcheck
