#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

namespace proxcheck {

/// The randomness of one step. It is data, so a run can be replayed in any scalar or language.
template <class Sample = std::size_t>
struct Draw {
  Sample sample{};
  bool coin = false;
  std::vector<Sample> batch{};  ///< distinct indices, of which `sample` is the first
  std::uint8_t more_coins = 0;  ///< a bit for each coin after the first

  /// A bit for each coin, from the first, which is set if it fell.
  [[nodiscard]] std::size_t coins() const { return (coin ? 1U : 0U) + 2U * more_coins; }
  void set_coins(std::size_t bits) {
    coin = bits % 2 == 1;
    more_coins = static_cast<std::uint8_t>(bits / 2);
  }

  bool operator==(const Draw&) const = default;
};

/// The operators of a draw: its batch, or its one index.
inline std::span<const std::size_t> drawn_indices(const Draw<>& draw) {
  return draw.batch.empty() ? std::span(&draw.sample, 1) : std::span(draw.batch);
}

/// Index j of several independent ones, which are the digits of `sample` in base n.
inline std::size_t batch_member(const Draw<>& draw, std::size_t j, std::size_t operators) {
  std::size_t rest = draw.sample;
  for (; j > 0; --j) rest /= operators;
  return rest % operators;
}

/// Where a run begins. An empty w0 stands for copies of x0, and an empty a0 for least-norm
/// elements.
template <class Point>
struct Start {
  Point x0;
  std::vector<Point> w0{};
  std::vector<Point> a0{};
};

/// The numbers that a point is made of, if it says.
template <class Point>
struct ScalarOf : std::type_identity<double> {};
template <class Point>
requires requires { typename Point::Scalar; }
struct ScalarOf<Point> : std::type_identity<typename Point::Scalar> {};

/// What a method remembers between steps. Each method uses the fields that it needs.
template <class Point>
struct State {
  Point x;
  std::vector<Point> w{};      ///< the points behind the table, and then any other vectors
  std::vector<Point> table{};  ///< a_i ∈ A_i(w_i)
  Point mean{};                ///< the stored element of the mean operator
  Point h{};                   ///< the last step's correction
  Point z{};                   ///< the last step's x + γh
  std::uint64_t k = 0;         ///< steps so far, counted only by a method that depends on them

  // Only a scheme's interpreter uses these.
  std::vector<Point> derived{};                           ///< means that follow from w and `table`
  std::vector<typename ScalarOf<Point>::type> numbers{};  ///< see StepNumbers
};

}  // namespace proxcheck
