#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "src/multiprecision/instance.hpp"
#include "src/schemes/binding.hpp"
#include "src/schemes/registry.hpp"

namespace proxcheck {

constexpr int kVectorDigits = 45;

/// Starts the id of a case with listed terms. A program that does not read the key "terms" would
/// solve another problem, so those cases are kept apart until they are asked for.
constexpr std::string_view kListedPrefix = "terms/";

/// The inputs of a reference vector. Binary32 holds each of their numbers exactly.
struct VectorCase {
  std::string id{};    ///< group/kind/detail
  std::string kind{};  ///< of its operators
  std::string comment{};
  Instance instance{};  ///< states the method, γ and x0
  std::vector<Draw<>> draws{};
  Rational mu = 0;       ///< every operator is this strongly monotone
  bool is_edge = false;  ///< an unusual input, kept in a file of its own

  [[nodiscard]] bool has_listed_terms() const { return id.starts_with(kListedPrefix); }
  [[nodiscard]] std::string group() const {
    const std::size_t start = has_listed_terms() ? kListedPrefix.size() : 0;
    return id.substr(start, id.find('/', start) - start);
  }
  [[nodiscard]] const std::string& method() const { return *instance.run.method; }
  [[nodiscard]] const Scheme& scheme() const { return stated_scheme(instance.run); }
  [[nodiscard]] bool is_own() const { return instance.run.scheme != nullptr; }
};

/// How far any coordinate of any iterate may be from the reference.
struct PathTolerance {
  double in_float = 0;
  double in_double = 0;
};

struct ReferenceVector {
  VectorCase input;
  std::vector<ExactVector> iterates{};  ///< from x⁰, rounded to kVectorDigits
  double scale = 0;                     ///< their largest coordinate
  PathTolerance tolerance{};
  std::vector<std::string> flags{};  ///< the faults that it exposes

  /// False where rounding alone may move the path by a good part of its size.
  [[nodiscard]] bool is_telling_at(double allowed_error) const {
    return allowed_error <= scale / 32;
  }
};

}  // namespace proxcheck
