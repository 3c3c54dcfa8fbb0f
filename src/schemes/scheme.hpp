#pragma once

#include <map>
#include <optional>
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
  index,  ///< one, weighted by the problem's probabilities
  batch,  ///< b distinct ones, all such batches alike
};

/// One step of a method as plain data, for every problem at once. Its registers are x, further
/// vectors, and perhaps a table with a row wᵢ and a stored element aᵢ ∈ Aᵢ(wᵢ) for each operator.
///
/// The form itself gives what the oracle relies on. The step is linear but for its calls of
/// operators, the registers and k are all that it remembers, and only a drawn row can change.
struct Scheme {
  /// A vector that the step reads or asks an operator for. Below, i is a drawn index.
  struct Source {
    enum class Kind {
      vector,        ///< the register `vectors[position]`
      row,           ///< wᵢ
      stored,        ///< aᵢ
      stored_mean,   ///< the mean of all aⱼ
      element,       ///< the least-norm element of Aᵢ(argument)
      mean_element,  ///< its mean over all operators
      resolvent,     ///< (I + step·Aᵢ)⁻¹(argument)
      average,       ///< the mean of the argument over the drawn indices
    };

    Kind kind = Kind::vector;
    std::size_t position = 0;
    Combination argument{};  ///< of earlier sources
    Formula step = 0;
    bool per_index = false;  ///< it differs between the indices of a batch
  };

  struct RowUpdate {
    Combination point;
    Combination element;
  };

  /// The registers after the step. They all change at once.
  struct Update {
    std::vector<Combination> vectors{};
    std::optional<RowUpdate> row{};  ///< for each drawn index, if there is a table
  };

  std::string name;
  Sampling sampling = Sampling::index;
  std::vector<std::string> vectors{"x"};
  std::map<std::string, Rational> parameters{};
  std::vector<Source> sources{};
  Update update{};
  std::optional<Update> on_coin{};  ///< in place of `update`, if the step flips a coin and it falls

  /// It refers to this scheme's name.
  [[nodiscard]] MethodShape shape() const;

  [[nodiscard]] bool depends_on_k() const;

  /// Does it take a resolvent anywhere but at x?
  [[nodiscard]] bool corrects() const;

  /// Does it ask for elements at the iterate itself, and so at every iterate?
  [[nodiscard]] bool takes_elements_at_x() const;

  /// The sources that an update needs, in an order in which they can be computed.
  [[nodiscard]] std::vector<std::size_t> sources_of(const Update& wanted) const;
};

/// Are the two the same for all values of their names?
inline bool is_same(const Combination& a, const Combination& b) { return (a - b).terms.empty(); }

/// x is the first source of every scheme.
inline Combination iterate() { return Combination::of(0); }

}  // namespace proxcheck
