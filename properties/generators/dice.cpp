#include "properties/generators/dice.hpp"

#include <algorithm>
#include <vector>

#include <rapidcheck.h>

namespace proxcheck {
namespace {

/// Whole dice are cleared first, then runs of faces, and last single faces are lowered.
rc::Seq<Dice> simpler_dice(const Dice& dice) {
  std::vector<Dice> simpler;
  const auto offer = [&](std::size_t die, std::size_t first, std::size_t count, auto lower) {
    Dice candidate = dice;
    for (std::size_t i = first; i < first + count; ++i) {
      candidate.faces[die][i] = static_cast<std::uint8_t>(lower(candidate.faces[die][i]));
    }
    if (candidate.faces != dice.faces) simpler.push_back(candidate);
  };
  for (const std::size_t run : {Die::kFaces, std::size_t{16}, std::size_t{4}, std::size_t{1}}) {
    for (std::size_t die = 0; die < dice.faces.size(); ++die) {
      for (std::size_t first = 0; first < Die::kFaces; first += run) {
        offer(die, first, run, [](int /*face*/) { return 0; });
      }
    }
  }
  for (std::size_t die = 0; die < dice.faces.size(); ++die) {
    for (std::size_t i = 0; i < Die::kFaces; ++i) {
      offer(die, i, 1, [](int face) { return face / 2; });
      offer(die, i, 1, [](int face) { return face > 64 ? face - 32 : face; });
    }
  }
  return rc::seq::fromContainer(std::move(simpler));
}

}  // namespace

int Die::pick(int count) {
  // A large problem needs more choices than there are faces. Later laps scramble them, keeping 0.
  const std::uint64_t lap = next_ / kFaces;
  const std::uint64_t face = faces_[next_++ % kFaces];
  const std::uint64_t value =
      lap == 0 || face == 0 ? face : RandomStream(next_ << 8U | face).bits() % 256;
  return static_cast<int>(value) * count / 256;
}

int Die::whole(int largest) {
  const int rank = pick(2 * largest + 1);
  return rank % 2 == 1 ? (rank + 1) / 2 : -rank / 2;
}

Rational Die::small() {
  const int rank = pick(52);
  const int top = (rank / 4 + 1) / 2;
  return fraction(rank / 4 % 2 == 1 ? top : -top,
                  std::array{1, 1, 2, 3}.at(static_cast<std::size_t>(rank % 4)));
}

Rational Die::positive() {
  const int rank = pick(18);
  return fraction(rank / 3 + 1, rank % 3 + 1);
}

ExactVector Die::vector(Index size) {
  ExactVector v(size);
  for (Rational& entry : v) entry = small();
  return v;
}

rc::Gen<Dice> any_dice() {
  return [](rc::Random random, int /*size*/) {
    RandomStream stream(random.next());
    Dice dice;
    for (Die::Faces& faces : dice.faces) {
      std::ranges::generate(faces, [&] { return static_cast<std::uint8_t>(stream.bits()); });
    }
    return shrinkable_dice(dice);
  };
}

rc::Shrinkable<Dice> shrinkable_dice(const Dice& dice) {
  return rc::shrinkable::shrinkRecur(dice, &simpler_dice);
}

}  // namespace proxcheck
