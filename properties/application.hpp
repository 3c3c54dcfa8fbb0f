#pragma once

#include <stdexcept>

#include "properties/bound.hpp"

namespace proxcheck {

/// An assumption fails or is not known to hold, or something that a claim needs is out of reach.
class Unavailable : public std::runtime_error {
 public:
  explicit Unavailable(const std::string& reason, Verdict verdict = Verdict::not_applicable)
      : std::runtime_error(reason), verdict_(verdict) {}
  [[nodiscard]] Verdict verdict() const { return verdict_; }

 private:
  Verdict verdict_;
};

template <class T>
const T& need(const Known<T>& known) {
  if (!known.value) throw Unavailable(known.why_not, known.verdict);
  return *known.value;
}

inline void need(bool condition, const char* reason) {
  if (!condition) throw Unavailable(reason);
}

// Each of these throws Unavailable, naming the assumption that fails.

/// The stated μ once it has been checked, or else the certified lower bound.
Rational valid_mu(const Analysis& analysis, const Instance& instance);

/// The stated similarity constant once it has been checked, or else the certified upper bound.
Rational valid_spread(const Bound& guarantee, const Analysis& analysis,
                      const StatedConstants& stated);

/// Everything but γ. Every stated constant that the theorem uses is checked.
Parameters valid_constants(const Bound& guarantee, const Analysis& analysis,
                           const Instance& instance);

/// Checks each one, whether or not a theorem uses it.
void check_stated_constants(const Analysis& analysis, const StatedConstants& stated);

/// The stated γ, or else the best one. It is an InputError if no finite step is best.
Rational step_size(const Bound& guarantee, const Analysis& analysis, const Instance& instance);

/// The stated start, once the elements that the method needs there are known to exist.
Start<ExactVector> valid_start(const MethodShape& shape, const Analysis& analysis,
                               const Instance& instance);

/// What the instance itself says: p, n and b, and γ or else 0.
Parameters stated_parameters(const MethodShape& shape, const Instance& instance);

/// V with the solution filled in, and the elements there if it reads them.
Lyapunov located(Lyapunov lyapunov, const Analysis& analysis);

/// A theorem whose assumptions an instance meets, with all its numbers filled in.
struct Application {
  Application(const Bound& theorem, const Analysis& analysis, const Instance& instance);

  const Bound* guarantee;
  Parameters parameters;
  Setup setup;
  Start<ExactVector> start;
  Lyapunov lyapunov;
  Rational factor;
  Rational noise;
};

/// The constants as a problem file states them, so that a replay uses the same ones.
StatedConstants as_stated(const Bound& guarantee, const Parameters& parameters);

}  // namespace proxcheck
