#pragma once

#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "src/methods/sampler.hpp"
#include "src/operators/finite_sum.hpp"

namespace proxcheck {

/// Both choices give the same bits: neither fuses nor reorders an operation.
enum class Instructions { fastest, portable };

struct PathsRequest {
  const FiniteSum<double>& problem;
  std::string_view method;
  double gamma;
  Start<Vector<double>> start;
  std::vector<Sampler> samplers;  ///< one for each path
  Instructions instructions = Instructions::fastest;
};

/// Independent runs of one method in double, all from one start. An affine problem of dimension up
/// to 8 runs in vector registers, which pays for a single path too; any other takes the plain
/// solver. An object serves one thread.
class ManyPaths {
 public:
  ManyPaths() = default;
  ManyPaths(const ManyPaths&) = delete;
  ManyPaths& operator=(const ManyPaths&) = delete;
  virtual ~ManyPaths() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;

  /// Moves every path on by so many steps. A path that diverges ends in infinities or NaN.
  virtual void advance(std::uint64_t steps) = 0;

  [[nodiscard]] virtual Vector<double> x(std::size_t path) const = 0;

  /// ‖x − target‖² on each path.
  [[nodiscard]] std::vector<double> squared_distances(const Vector<double>& target) const;
};

/// Compiled into the library proxcheck::multiprecision. The result does not refer to the request.
std::unique_ptr<ManyPaths> start_paths(PathsRequest request);

/// What Instructions::fastest means on this processor: "AVX2" or "portable".
std::string_view fastest_instructions();

}  // namespace proxcheck
