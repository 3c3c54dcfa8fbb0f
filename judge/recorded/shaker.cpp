#include "judge/recorded/shaker.hpp"

#include <algorithm>

#include "judge/steps/shadows.hpp"

namespace proxcheck::judge {

Pushes::Pushes(std::uint64_t seed, Index dimension) : random_(seed) {
  for (WideVector& bias : biases_) bias = gaussian(random_, dimension);
}

WideVector Pushes::next() {
  const WideVector& bias = biases_[taken_++ % biases_.size()];
  return bias + gaussian(random_, bias.size());
}

class Shaker::Operators final : public Family<Wide> {
 public:
  Operators(Shaker& shaker, Model& model) : shaker_(shaker), model_(model) {}

  [[nodiscard]] std::size_t size() const override { return model_.size(); }
  [[nodiscard]] const Wide& gamma() const override { return model_.gamma(); }
  void set_gamma(const Wide& gamma) override { model_.set_gamma(gamma); }

  Family<Wide>& part(Part which) override {
    std::unique_ptr<Operators>& made = which == Part::rest ? rest_ : shared_;
    if (!made) made = std::make_unique<Operators>(shaker_, model_.part(which));
    return *made;
  }

  void element(std::size_t i, const WideVector& x, WideVector& out) override {
    model_.element(i, x, out);
    shaker_.push(roundoff().margin * model_.conditioning().size(i).at_norm(x.norm()), out);
    shaker_.conclude({Call::Kind::element, &model_, i, x}, out);
  }

  void mean_element(const WideVector& x, WideVector& out) override {
    model_.mean_element(x, out);
    shaker_.push(roundoff().sum_margin * model_.conditioning().mean_size().at_norm(x.norm()), out);
    shaker_.conclude({Call::Kind::mean, &model_, 0, x}, out);
  }

  void resolvent(std::size_t i, const WideVector& z, WideVector& out) override {
    const StepAllowance allowed = model_.conditioning().allowance(
        i, gamma(), std::max(z.norm(), shaker_.scale_), 0, roundoff());
    Call call{Call::Kind::resolvent,     &model_, i, z, {}, allowed.forward,
              shaker_.setting_.tolerance};
    shaker_.push(allowed.backward, call.argument);
    model_.resolvent(i, call.argument, out);
    shaker_.push(allowed.forward, out, &model_.op(i));
    shaker_.conclude(std::move(call), out);
  }

 private:
  [[nodiscard]] const Roundoff& roundoff() const { return shaker_.setting_.roundoff; }

  Shaker& shaker_;
  Model& model_;
  std::unique_ptr<Operators> rest_;
  std::unique_ptr<Operators> shared_;
};

Shaker::Shaker(const Setting& setting, Pushes* pushes, Wide scale, std::optional<Arrival> arrival)
    : setting_(setting),
      pushes_(pushes),
      scale_(scale),
      arrival_(std::move(arrival)),
      operators_(std::make_unique<Operators>(*this, setting.model)) {}

Shaker::~Shaker() = default;

Family<Wide>& Shaker::family() { return *operators_; }

void Shaker::blur(Wide budget, WideVector& point) {
  conclude({.kind = Call::Kind::inexact, .budget = abs(budget)}, point);
}

void Shaker::push(Wide bound, WideVector& x, const Operator<Wide>* pinning) {
  if (pushes_ == nullptr || bound == 0) return;
  const WideVector push = pushes_->next() * (bound * share_of_a_push(x.size()));
  for (Index j = 0; j < x.size(); ++j) {
    if (pinning == nullptr || !is_kink(*pinning, j, x[j])) x[j] += push[j];
  }
}

void Shaker::conclude(Call call, WideVector& out) {
  if (!notes_) return;
  call.result = out;
  if (arrival_ && arrival_->call == calls_.size() && arrival_->logged) {
    out = *arrival_->logged;
  } else if (pushes_ != nullptr && call.budget > 0) {
    // The spread counts kSpreadFactor times, so the share of any one direction covers it thrice.
    const WideVector direction = pushes_->next();
    out +=
        direction * (3 * call.budget * sqrt(Wide(out.size())) / (kSpreadFactor * direction.norm()));
  }
  calls_.push_back(std::move(call));
}

}  // namespace proxcheck::judge
