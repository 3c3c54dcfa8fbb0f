#pragma once

#include <map>
#include <memory>
#include <set>
#include <string_view>
#include <vector>

#include "judge/steps/kinks.hpp"
#include "src/schemes/scheme.hpp"

namespace proxcheck::judge {

/// The sums over a table as it starts. They take O(nd), and most replays of a log share them.
struct FirstTable {
  /// All that they depend on, beside the problem and its stated settings.
  struct Key {
    std::vector<Wide> numbers{};
    std::set<Convention> conventions{};

    bool operator==(const Key&) const = default;
  };

  Key key{};
  Estimate total{};
  Wide total_norm = 0;
  WideVector drift{};
};

/// The problem as the judged program is supposed to see it, with all that is measured of it once.
/// As a family it is the real one, except that it takes elements at the nearest point of the
/// domain, which a printed iterate may have left, and does not repeat work.
class Model final : public Family<Wide> {
 public:
  /// Of the conventions, only those that change the operators matter here.
  Model(const Problem& problem, const std::set<Convention>& conventions);
  explicit Model(FiniteSum<Wide> sum);

  [[nodiscard]] const FiniteSum<Wide>& sum() const { return *sum_; }
  [[nodiscard]] const Operator<Wide>& op(std::size_t i) const { return sum_->operators[i]; }
  [[nodiscard]] Index dimension() const { return sum_->dimension(); }
  [[nodiscard]] const Kinks& kinks() const { return kinks_; }
  [[nodiscard]] Conditioning& conditioning() { return conditioning_; }

  [[nodiscard]] FirstTable& first_table() { return first_table_; }

  /// The step size of the last resolvent, which a faulty solver may have changed.
  [[nodiscard]] Wide resolvent_gamma() const { return family_->gamma(); }

  [[nodiscard]] std::size_t size() const override { return sum_->size(); }
  [[nodiscard]] const Wide& gamma() const override { return gamma_; }
  void set_gamma(const Wide& gamma) override { gamma_ = gamma; }
  void element(std::size_t i, const WideVector& x, WideVector& out) override;
  void mean_element(const WideVector& x, WideVector& out) override;
  void resolvent(std::size_t i, const WideVector& z, WideVector& out) override;
  Model& part(Part which) override;

 private:
  std::shared_ptr<const FiniteSum<Wide>> sum_;
  std::unique_ptr<Family<Wide>> family_;
  Conditioning conditioning_;
  Kinks kinks_;
  FirstTable first_table_;
  Wide gamma_ = 1;
  std::map<Part, std::unique_ptr<Model>> parts_;
  WideVector inside_;
  /// By their points. Each takes every operator, and most replays of a log ask for the same ones.
  std::map<std::vector<Wide>, WideVector> means_;
};

struct JudgedMethod {
  MethodShape shape;
  Stepper<Wide> stepper;
  bool corrects = true;  ///< false if h is always zero
  /// Each step is x⁺ = J(x + γh) at one index, so the iterates show what the memory holds. Any
  /// other method is followed by its scheme.
  bool shows_memory = true;
  bool takes_elements = false;  ///< in its steps
  std::shared_ptr<const Scheme> scheme{};
};

/// The scheme has a value for each parameter but γ.
JudgedMethod judged_method(std::shared_ptr<const Scheme> scheme);
JudgedMethod judged_method(std::string_view name);

}  // namespace proxcheck::judge
