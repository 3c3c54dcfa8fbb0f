#pragma once

#include <optional>
#include <string>
#include <vector>

#include "judge/result.hpp"
#include "judge/vectors/reference_vector.hpp"
#include "src/multiprecision/trace.hpp"

namespace proxcheck {

/// What a program said about one case.
struct Answer {
  enum class Kind { missing, unsupported, malformed, iterates };

  Kind kind = Kind::missing;
  std::string remark{};                               ///< why it is unsupported or malformed
  std::vector<std::vector<LoggedNumber>> iterates{};  ///< from x⁰
  double seconds = 0;                                 ///< that it took to come
};

/// How the program behaved, apart from its answers.
struct Conduct {
  std::string command{};
  std::string failure{};  ///< empty if it kept to the protocol
  bool interrupted = false;
  std::vector<std::string> last_errors{};  ///< the end of its standard error
  std::vector<std::string> notes{};
};

struct Transcript {
  Conduct conduct{};
  std::vector<Answer> answers{};  ///< one for each case
};

/// `not_applicable` is a case that was skipped.
struct CaseOutcome {
  std::string id;
  std::string group;
  std::string kind;
  Verdict verdict = Verdict::undecided;
  std::string message{};
  std::optional<BadStep> first_bad{};
  std::vector<Diagnosis> diagnosis{};
  double seconds = 0;
};

struct CaseCounts {
  std::size_t passed = 0;
  std::size_t failed = 0;
  std::size_t skipped = 0;
  std::size_t undecided = 0;

  void add(Verdict verdict);
  [[nodiscard]] std::size_t total() const { return passed + failed + skipped + undecided; }
};

struct KindCounts {
  std::string group;
  std::string kind;
  CaseCounts counts{};
};

struct SharedDiagnosis {
  Diagnosis diagnosis;
  std::size_t cases = 0;  ///< the failed cases that it explains
};

struct ConformResult {
  Verdict verdict = Verdict::undecided;
  std::string reason{};
  Conduct conduct{};
  TraceFormat format{};  ///< its digits and precision, over all the answers
  double tolerance = 0;
  std::vector<CaseOutcome> cases{};
  CaseCounts counts{};
  std::vector<KindCounts> summary{};
  std::vector<SharedDiagnosis> diagnosis{};  ///< the one that explains most comes first
};

struct ConformRequest {
  CheckRequest allowances{};  ///< its precision, tolerance and conventions apply to every case
  bool require_all = false;   ///< an unsupported case fails
  /// Cases that may not be skipped for any reason, each set named as for `is_among`.
  std::vector<std::string> unskippable{};
};

/// `name` is "all", a kind of operator, or the start of an id.
bool is_among(const VectorCase& input, std::string_view name);

/// An answer passes if the trace judge refutes no step and the path stays within the vector's
/// tolerance. If the request allows another path, it is enough that every step fits.
ConformResult judge_answers(const std::vector<ReferenceVector>& suite, Transcript transcript,
                            const ConformRequest& request);

}  // namespace proxcheck
