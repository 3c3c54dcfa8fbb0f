#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "judge/steps/step_reader.hpp"
#include "judge/steps/table_entries.hpp"

namespace proxcheck::judge {

using WideState = State<WideVector>;

/// So many candidates are each tested against a step, however many have already fitted.
constexpr std::size_t kMostScreened = 512;

/// One way in which the program may have taken a step.
struct Candidate {
  std::size_t index = 0;    ///< of the resolvent
  std::size_t sample = 0;   ///< of the correction; the same, except under a fault
  std::size_t version = 0;  ///< of the memory
  StepAllowance allowed{};
};

/// How a logged step was accounted for.
struct Resolution {
  /// Every candidate that may have been the one, those of one sample together. For a bad step, the
  /// nearest.
  std::vector<Candidate> candidates{};
  Candidate best{};
  Wide miss = 0;  ///< how far beyond rounding the program's resolvent may have been
};

/// The correction of a data row is own − mean, but for a multiple of the row's features. Null
/// stands for 0. Both last until the memory is next asked.
struct CorrectionOutline {
  const Estimate* own = nullptr;
  const Estimate* mean = nullptr;
};

/// The judged program's snapshot or table, rebuilt from its log. Where draws are missing and
/// several fit, it keeps a version for each.
class Recollection {
 public:
  Recollection() = default;
  Recollection(const Recollection&) = delete;
  Recollection& operator=(const Recollection&) = delete;
  virtual ~Recollection() = default;

  virtual void begin(const Step& /*step*/) {}
  [[nodiscard]] virtual std::size_t versions(std::size_t /*sample*/) const { return 1; }

  /// None of the versions on offer fits. True if there are others, which are now on offer.
  virtual bool offer_more() { return false; }
  [[nodiscard]] virtual bool offers_all() const { return true; }

  /// Puts a version into the state, and adds what is uncertain about it to the doubt.
  virtual void load(const Step& /*step*/, const Candidate& /*candidate*/, WideState& /*state*/,
                    Doubt& /*doubt*/) {}

  /// For a problem that RowSieve takes. It costs far less than `load`.
  virtual CorrectionOutline outline(const Candidate& /*candidate*/) { return {}; }

  /// `after` is the state that the best candidate leaves on arriving at the logged iterate, with
  /// the coin fallen unless it is known not to have. Returns the previous step's coin, if the log
  /// omits it and this step has shown it.
  virtual std::optional<bool> commit(const Step& /*step*/, const Resolution& /*resolution*/,
                                     const WideState& /*after*/) {
    return std::nullopt;
  }
};

/// For a correction that is evaluated at a snapshot, or at x itself. Both fill in the first state.
std::unique_ptr<Recollection> recollect_snapshot(const Setting& setting, const Estimate& start,
                                                 WideState& state);
std::unique_ptr<Recollection> recollect_table(const Setting& setting, TableEntries& entries,
                                              const Estimate& start, WideState& state);

/// Throws a DomainError if the point is further than `slack` beyond its radii from some box.
void require_common_domain(const Model& model, const Estimate& point, Wide slack);

}  // namespace proxcheck::judge
