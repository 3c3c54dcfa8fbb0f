#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <variant>

#include "reports/document.hpp"
#include "reports/trace_writer.hpp"
#include "src/multiprecision/run.hpp"

namespace proxcheck::requests {

/// Text that judges nothing, such as a list of claims.
struct Listing {
  std::string text;
};

/// A run of a method. It may not fit in memory, so it is computed each time that it is played.
struct Trajectory {
  struct Row {
    std::uint64_t k;
    const Draw<>& draw;  ///< means nothing at k = 0
    const Rational& gamma;
    const Run& run;  ///< its x() is the iterate
    const TraceWriter::Cells& printed;
    std::string error{};  ///< ‖x − x*‖², if the heading has that column
  };
  struct Ending {
    std::uint64_t operator_calls = 0;
    std::string warning{};
  };
  using Observer = std::function<void(const Row&)>;

  TraceWriter::Heading heading;
  std::uint64_t steps;
  std::uint64_t every;  ///< the rows are those of its multiples, and of the last step
  /// Shows each row from k = 0. An InputError or a WorkLimit names the step that it stopped at.
  std::function<Ending(const Observer&)> play;
};

/// The question is valid, but it is beyond the work limit or no theorem applies.
struct Unanswered {
  Verdict verdict;
  std::string reason;
};

using Result = std::variant<Document, Listing, Trajectory, Unanswered>;

/// What judges nothing counts as `holds`.
inline Verdict verdict_in(const Result& result) {
  if (const auto* document = std::get_if<Document>(&result)) return document->verdict;
  if (const auto* unanswered = std::get_if<Unanswered>(&result)) return unanswered->verdict;
  return Verdict::holds;
}

}  // namespace proxcheck::requests
