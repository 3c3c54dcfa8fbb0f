#include "properties/climb.hpp"

#include <limits>

namespace proxcheck {
namespace {

/// A small problem reads only the first faces of each half of a die.
void turn_a_face(Dice& dice, bool settings_only, RandomStream& random) {
  constexpr std::size_t kFacesInUse = 24;
  const std::size_t settings = dice.faces.size() - 1;
  const std::size_t die =
      settings_only || random.below(3) == 0 ? settings : random.below(dice.faces.size());
  const std::size_t half = die == settings ? random.below(2) * Die::kFaces / 2 : 0;
  std::uint8_t& face = dice.faces[die][half + random.below(1 + random.below(kFacesInUse))];
  const std::size_t kind = random.below(4);
  const std::size_t nearby = face + random.below(17) + 256 - 8;
  face = static_cast<std::uint8_t>(kind == 0 ? 0 : kind == 1 ? nearby : random.below(256));
}

}  // namespace

Dice climb(const Claim& claim, const Subject& subject, Dice dice, const GivenProblem* given,
           std::uint64_t steps) {
  constexpr double kTop = std::numeric_limits<double>::infinity();
  std::uint64_t seed = 0;
  for (const std::uint8_t face : dice.faces.front()) seed = RandomStream(seed ^ face).bits();
  RandomStream random(seed);
  // The plain ratio tends to 1 as the step does to 0, so half of the climbs go by the lead.
  const bool by_lead = random.below(2) == 0;
  const auto height_of = [&](const Dice& tried) {
    const Outcome outcome = run_case(claim, subject, tried, given).outcome;
    if (outcome.verdict != Verdict::holds)
      return outcome.verdict == Verdict::violated ? kTop : -kTop;
    return (by_lead ? outcome.lead : outcome.closeness)
        .value_or(std::numeric_limits<double>::lowest());
  };
  double height = height_of(dice);
  for (std::uint64_t step = 0; step < steps && -kTop < height && height < kTop; ++step) {
    Dice tried = dice;
    for (std::size_t turns = 1 + random.below(3); turns > 0; --turns)
      turn_a_face(tried, given != nullptr, random);
    if (const double found = height_of(tried); found >= height) {
      height = found;
      dice = tried;
    }
  }
  return dice;
}

}  // namespace proxcheck
