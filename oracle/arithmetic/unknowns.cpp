#include "oracle/arithmetic/unknowns.hpp"

#include <atomic>
#include <utility>

namespace proxcheck {
namespace {

thread_local Unknowns* innermost_unknowns = nullptr;

/// A name is never used twice, so a form that outlives its Unknowns is not taken for another.
std::atomic<std::uint64_t> last_name{0};

constexpr const char* kOutlived = "it keeps a vector outside its state";

}  // namespace

Unknowns::Unknowns() : outer_(std::exchange(innermost_unknowns, this)) {}
Unknowns::~Unknowns() { innermost_unknowns = outer_; }

Unknowns& Unknowns::current() {
  if (innermost_unknowns == nullptr) refuse(kOutlived);
  return *innermost_unknowns;
}

void Unknowns::refuse(const std::string& why) {
  if (innermost_unknowns != nullptr) innermost_unknowns->refusal_ = why;
  throw Unestablished(why);
}

void Unknowns::require_no_refusal() const {
  if (refusal_) throw Unestablished(*refusal_);
}

Real Unknowns::fresh() { return named(Form::of(count_++)); }

std::uint64_t Unknowns::name_of(const Real& x) {
  if (x.symbol_ == 0 && !x.is_zero()) refuse("it adds a constant");
  return x.symbol_;
}

bool Unknowns::is_same(const Real& a, const Real& b) {
  return a.symbol_ == b.symbol_ && (a.symbol_ != 0 || equal(a, b) == Verdict::holds);
}

Real Unknowns::sum(const Real& a, const Real& b) {
  Unknowns& unknowns = current();
  return unknowns.named(unknowns.form_of(a) + unknowns.form_of(b));
}

Real Unknowns::product(const Real& a, const Real& b) {
  if (a.symbol_ == 0) return product(b, a);
  if (b.symbol_ != 0) refuse("it multiplies two coordinates");
  Unknowns& unknowns = current();
  const Form form = unknowns.form_of(a);
  return unknowns.named(b.is_exact() ? form * b.midpoint() : unknowns.times_enclosure(form, b));
}

Unknowns::Form Unknowns::form_of(const Real& x) const {
  if (name_of(x) == 0) return {};
  const auto found = forms_.find(x.symbol_);
  if (found == forms_.end()) refuse(kOutlived);
  return {*found->second};
}

Real Unknowns::named(Form form) {
  Real x;
  if (form.terms.empty()) return x;
  const auto [entry, is_new] = names_.emplace(std::move(form.terms), 0);
  if (is_new) forms_.emplace(entry->second = ++last_name, &entry->first);
  x.symbol_ = entry->second;
  return x;
}

Unknowns::Form Unknowns::times_enclosure(const Form& form, const Real& factor) {
  Form scaled;
  for (const auto& [unknown, coefficient] : form.terms) {
    const auto [entry, is_new] =
        multiples_.emplace(std::tuple(unknown, factor.lower(), factor.upper()), count_);
    if (is_new) ++count_;
    scaled.add(entry->second, coefficient);
  }
  return scaled;
}

}  // namespace proxcheck
