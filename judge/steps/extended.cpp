#include "judge/steps/extended.hpp"

#include <mpfr.h>

namespace proxcheck::judge {

/// The same number for MPFR, with nothing allocated.
class Extended::AsMpfr {
 public:
  explicit AsMpfr(Extended x) : limb_(x.mantissa_) {
    static_assert(GMP_NUMB_BITS == kBits);
    const int finite_kind = x.is_regular() ? MPFR_REGULAR_KIND : MPFR_ZERO_KIND;
    const int kind = isnan(x) ? MPFR_NAN_KIND : isinf(x) ? MPFR_INF_KIND : finite_kind;
    const int signed_kind = x.negative_ ? -kind : kind;
    mpfr_custom_init_set(get(), signed_kind, x.exponent_ + 1, kBits, &limb_);
  }
  AsMpfr(const AsMpfr&) = delete;
  AsMpfr& operator=(const AsMpfr&) = delete;

  mpfr_ptr get() { return &number_; }

  /// Calls a function of MPFR with this number as the result and the first operand.
  template <class Function, class... Operands>
  Extended through(Function function, Operands... others) {
    function(get(), get(), others..., MPFR_RNDN);
    if (mpfr_regular_p(get()) == 0) return mpfr_get_d(get(), MPFR_RNDN);
    return rounded(mpfr_sgn(get()) < 0, limb_, mpfr_get_exp(get()) - kBits);
  }

 private:
  mp_limb_t limb_;
  __mpfr_struct number_{};
};

Extended::operator double() const { return mpfr_get_d(AsMpfr(*this).get(), MPFR_RNDN); }
Extended::operator float() const { return mpfr_get_flt(AsMpfr(*this).get(), MPFR_RNDN); }
long Extended::truncated() const { return mpfr_get_si(AsMpfr(*this).get(), MPFR_RNDZ); }

Extended sqrt(Extended x) { return Extended::AsMpfr(x).through(mpfr_sqrt); }
Extended exp(Extended x) { return Extended::AsMpfr(x).through(mpfr_exp); }
Extended log(Extended x) { return Extended::AsMpfr(x).through(mpfr_log); }
Extended floor(Extended x) { return Extended::AsMpfr(x).through(mpfr_rint_floor); }
Extended round(Extended x) { return Extended::AsMpfr(x).through(mpfr_rint_round); }

Extended pow(Extended base, Extended exponent) {
  return Extended::AsMpfr(base).through(mpfr_pow, Extended::AsMpfr(exponent).get());
}

}  // namespace proxcheck::judge
