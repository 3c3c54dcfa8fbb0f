#include "properties/excerpts.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <vector>

#include <fmt/format.h>

#include "oracle/constants/size_limits.hpp"

namespace proxcheck {
namespace {

constexpr std::size_t kOperatorsInExcerpt = 6;
constexpr std::size_t kCoordinatesInExcerpt = 4;

using Coordinates = std::vector<Index>;

std::set<std::size_t> chosen_operators(const Problem& problem, RandomStream& random) {
  std::set<std::size_t> chosen;
  while (chosen.size() < std::min(kOperatorsInExcerpt, problem.size())) {
    chosen.insert(random.below(problem.size()));
  }
  return chosen;
}

/// Sparse rows are cut down to features that they have.
Coordinates chosen_coordinates(const Problem& problem, const std::set<std::size_t>& operators,
                               RandomStream& random) {
  const auto d = static_cast<std::size_t>(problem.dimension());
  const std::size_t wanted = std::min(kCoordinatesInExcerpt, d);
  std::set<Index> chosen;
  for (const std::size_t i : operators) {
    const std::optional<Loss<Rational>>& loss = problem.operators[i].loss;
    if (chosen.size() == wanted || !loss || loss->features.empty()) continue;
    chosen.insert(loss->features[random.below(loss->features.size())].column);
  }
  if (chosen.size() > 1) return {chosen.begin(), chosen.end()};
  while (chosen.size() < wanted) chosen.insert(static_cast<Index>(random.below(d)));
  return {chosen.begin(), chosen.end()};
}

ExactVector restricted(const ExactVector& x, const Coordinates& kept) {
  return x.size() == 0 ? x : ExactVector(x(kept));
}

/// It is as strongly monotone as the operator itself.
Operator<Rational> restricted(const Operator<Rational>& op, const Coordinates& kept) {
  Operator<Rational> part{
      .dimension = std::ssize(kept), .shift = op.shift, .offset = restricted(op.offset, kept)};
  if (op.matrix.size() != 0) part.matrix = op.matrix(kept, kept);
  for (const auto& [weight, center] : op.abs)
    part.abs.push_back({weight, restricted(center, kept)});
  for (Index j = 0; j < part.dimension && !op.box.empty(); ++j)
    part.box.push_back(at(op.box, at(kept, j)));
  if (!op.loss) return part;
  part.loss = {op.loss->kind, {}, op.loss->label};
  for (const auto& [column, value] : op.loss->features) {
    const auto found = std::ranges::find(kept, column);
    if (found != kept.end()) part.loss->features.push_back({found - kept.begin(), value});
  }
  return part;
}

/// A row with no feature left meets Lemma 1 with an equality, which no enclosure can decide.
void drop_emptied_rows(const Problem& problem, const Coordinates& kept,
                       std::set<std::size_t>& operators) {
  std::set<std::size_t> left = operators;
  std::erase_if(left, [&](std::size_t i) {
    const Operator<Rational> part = restricted(problem.operators[i], kept);
    return part.matrix.size() == 0 && part.loss && part.loss->features.empty();
  });
  if (left.size() > 1) operators = std::move(left);
}

}  // namespace

bool takes_excerpts(const Problem& problem) {
  return is_large(problem) && !problem.has<terms::general>();
}

bool runs_at_full_size(const Claim& claim, const Bound& guarantee, const Problem& problem) {
  if (claim.evidence == Evidence::formulas) return true;
  const MethodShape& shape = guarantee.method.shape;
  const auto is_plain_row = [](const Operator<Rational>& op) {
    return op.matrix.size() == 0 && !op.has_separable_terms();
  };
  return claim.has_proof_in_double && !shape.has_table() && !shape.draws_batch() &&
         (problem.is_affine() || std::ranges::all_of(problem.operators, is_plain_row));
}

Instance excerpt_of(const Instance& whole, Die die) {
  constexpr int kBytesOfSeed = 8;
  const Problem& problem = *whole.problem;
  std::uint64_t seed = 0;
  for (int byte = 0; byte < kBytesOfSeed; ++byte)
    seed = 256 * seed + static_cast<std::uint64_t>(die.pick(256));
  RandomStream random(seed);
  std::set<std::size_t> operators = chosen_operators(problem, random);
  const Coordinates kept = chosen_coordinates(problem, operators, random);
  drop_emptied_rows(problem, kept, operators);
  std::vector<Operator<Rational>> parts;
  Rational total;
  for (const std::size_t i : operators) {
    parts.push_back(restricted(problem.operators[i], kept));
    total += problem.probabilities[i];
  }
  Problem part = uniform_sum(std::move(parts));
  if (total > 0) {
    std::ranges::transform(operators, part.probabilities.begin(),
                           [&](std::size_t i) { return problem.probabilities[i] / total; });
  }
  Instance excerpt = whole;
  excerpt.problem = std::make_shared<const Problem>(std::move(part));
  excerpt.constants = {whole.constants.mu};
  RunSettings& run = excerpt.run;
  run.w0 = run.a0 = {};
  if (run.x0) run.x0 = restricted(*run.x0, kept);
  if (run.batch) run.batch = std::min(*run.batch, operators.size());
  return excerpt;
}

std::string coverage_of(const Problem& problem, std::uint64_t cases) {
  std::string all = fmt::format("{} case{} of each claim, on the whole problem (n = {}, d = {})",
                                cases, cases == 1 ? "" : "s", problem.size(), problem.dimension());
  if (!takes_excerpts(problem)) return all;
  return fmt::format(
      "{} or, where a claim says so, on a new excerpt of it for each case (n <= {}, d <= {})", all,
      kOperatorsInExcerpt, kCoordinatesInExcerpt);
}

// A certificate in fractions costs about nd³, a sum over draws that each take a mean n²d, and a
// proof in double a pass over the rows and a few products of matrices.
std::uint64_t affordable_cases(const Problem& problem) {
  const auto n = static_cast<double>(problem.size());
  const auto d = static_cast<double>(problem.dimension() + 2);
  if (takes_excerpts(problem)) {
    const bool is_dense = problem.operators.front().matrix.size() != 0;
    return static_cast<std::uint64_t>(
        std::clamp(6e5 / (n + (is_dense ? n : 1) * d * d * d / 500), 2.0, 20.0));
  }
  const double by_means = problem.has<terms::irrational>() ? std::max(5e6 / (n * n * d), 1.0)
                                                           : std::max(1e7 / (n * n * d), 2.0);
  return static_cast<std::uint64_t>(
      std::min(std::clamp(4e6 / (n * d * d * d), 6.0, 100.0), by_means));
}

}  // namespace proxcheck
