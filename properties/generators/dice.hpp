#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <iterator>

#include <rapidcheck/Gen.h>

#include "src/multiprecision/instance.hpp"

namespace proxcheck {

/// A run of random choices. A face of 0 always gives the simplest choice, so lowering faces shrinks
/// whatever was built from them, and it stays valid by construction.
class Die {
 public:
  static constexpr std::size_t kFaces = 128;
  using Faces = std::array<std::uint8_t, kFaces>;

  explicit Die(const Faces& faces) : faces_(faces) {}

  /// A die that starts half-way through the faces, for choices that should not move with the rest.
  [[nodiscard]] Die second_half() const {
    Die later = *this;
    later.next_ = kFaces / 2;
    return later;
  }

  /// One of 0, ..., count−1, for count ≤ 256.
  int pick(int count);

  /// A count from `least` to `most`.
  std::size_t size_between(int least, int most) {
    const int size = least + pick(most - least + 1);
    return static_cast<std::size_t>(size);
  }

  /// True about once in `times`.
  bool once_in(int times) { return pick(times) == times - 1; }

  /// One of 0, 1, −1, ..., ±largest.
  int whole(int largest);

  /// A fraction of small height, or a positive one.
  Rational small();
  Rational positive();
  ExactVector vector(Index size);

  template <class T>
  T choose(std::initializer_list<T> choices) {
    return std::data(choices)[pick(static_cast<int>(choices.size()))];
  }

 private:
  Faces faces_;
  std::size_t next_ = 0;
};

/// All the randomness of one case. Separate dice keep the rest in place when one part shrinks.
struct Dice {
  std::array<Die::Faces, 4> faces{};

  [[nodiscard]] Die shape() const { return Die(faces[0]); }
  [[nodiscard]] Die entries() const { return Die(faces[1]); }
  [[nodiscard]] Die terms() const { return Die(faces[2]); }
  [[nodiscard]] Die settings() const { return Die(faces[3]); }
};

/// Safe to use from several threads.
rc::Gen<Dice> any_dice();

rc::Shrinkable<Dice> shrinkable_dice(const Dice& dice);

}  // namespace proxcheck
