#pragma once

#include <boost/multiprecision/eigen.hpp>
#include <boost/multiprecision/mpfr.hpp>
#ifdef PROXCHECK_HAS_QUADMATH
#include <boost/multiprecision/float128.hpp>
#else
#include <boost/multiprecision/cpp_bin_float.hpp>
#endif

namespace proxcheck {

#ifdef PROXCHECK_HAS_QUADMATH
using Float128 = boost::multiprecision::float128;
#else
using Float128 = boost::multiprecision::cpp_bin_float_quad;
#endif

/// The limbs live inside the number, so temporaries allocate nothing. The precision is fixed,
/// because Boost's variable one is not thread-safe.
template <unsigned Digits>
using MpFloat = boost::multiprecision::number<
    boost::multiprecision::mpfr_float_backend<Digits, boost::multiprecision::allocate_stack>,
    boost::multiprecision::et_off>;

using Mp50 = MpFloat<50>;
using Mp100 = MpFloat<100>;

}  // namespace proxcheck
