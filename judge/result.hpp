#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "judge/request.hpp"
#include "oracle/verdict.hpp"

namespace proxcheck {

/// The Euclidean distance of a logged iterate from the recomputed one, and how far it may be.
struct StepError {
  std::uint64_t k = 0;
  double error = 0;
  double allowance = 0;
};

/// A vector that went into a step, such as its correction.
struct StepInput {
  std::string name;
  std::vector<double> value;
};

struct BadStep {
  std::uint64_t k = 0;
  std::string place;                   ///< of its row in the trace
  std::optional<std::size_t> index{};  ///< as logged, or else the one that comes nearest
  std::vector<double> expected{};      ///< empty if the method has no such step
  std::vector<double> found{};
  double error = 0;
  double allowance = 0;
  std::string cause{};
  std::vector<StepInput> inputs{};  ///< as the method should have had them
};

struct StepsResult {
  Verdict verdict = Verdict::undecided;
  std::string reason{};  ///< why it is undecided
  std::uint64_t checked = 0;
  std::uint64_t bad = 0;
  std::optional<BadStep> first_bad{};
  double max_error = 0;  ///< the largest finite one
  double max_allowance = 0;
  std::uint64_t inferred_indices = 0;
  std::uint64_t inferred_coins = 0;
  std::uint64_t sides_chosen = 0;  ///< steps that needed one side's element at a kink
  /// Every checked step of a short trace. A long one is cut into at most kMostSeriesPoints
  /// stretches, and each gives its worst step. The first bad step is always there.
  std::vector<StepError> series{};
  /// For a pass: a step size, a correction or a mean that was off by this share would have failed.
  std::optional<double> smallest_fault{};
};

constexpr std::size_t kMostSeriesPoints = 2'000;

/// One statistical test of the draws.
struct SamplingTest {
  std::string id;
  bool rejected = false;
  double log10_evidence = 0;  ///< it rejects at `SamplingResult::log10_threshold`
  std::string finding{};      ///< what it saw, if it rejected
};

/// Here `holds` means not rejected, and `undecided` that too few draws are known.
struct SamplingResult {
  Verdict verdict = Verdict::undecided;
  std::string reason{};
  std::uint64_t indices = 0;
  std::uint64_t coins = 0;
  double false_alarm_rate = 0;
  double log10_threshold = 0;
  std::vector<SamplingTest> tests{};
};

struct Diagnosis {
  std::string id;
  std::string message;
  std::vector<std::string> accept_with{};  ///< command-line words; empty for a fault
};

/// What the trace showed of itself.
struct TraceFormat {
  std::uint64_t rows = 0;
  std::uint64_t last_k = 0;
  std::optional<int> digits{};  ///< empty if printing lost nothing
  WorkingPrecision precision = WorkingPrecision::binary64;
  bool precision_inferred = false;
  bool overrules_start = false;  ///< row 0 is not the stated x0
};

struct CheckResult {
  Verdict verdict = Verdict::undecided;
  std::string method;
  std::optional<Rational> gamma{};  ///< empty if the rows give it
  std::optional<Rational> p{};      ///< for a method with a coin
  double tolerance = 0;
  TraceFormat format{};
  StepsResult steps{};
  SamplingResult sampling{};
  std::vector<Diagnosis> diagnosis{};
  std::vector<std::string> notes{};  ///< what was assumed
};

}  // namespace proxcheck
