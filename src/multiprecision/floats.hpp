#pragma once

#include <boost/multiprecision/eigen.hpp>
#include <boost/multiprecision/mpfr.hpp>
#ifdef PROXCHECK_HAS_QUADMATH
#include <boost/multiprecision/float128.hpp>
#else
#include <boost/multiprecision/cpp_bin_float.hpp>
#endif

#include "src/linear_algebra.hpp"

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

/// Rounds as the general add_product does, without a temporary for each operation.
template <class T>
void add_product_in_place(const Matrix<T>& a, const Vector<T>& x, Vector<T>& out) {
  T term;
  for (Index j = 0; j < a.cols(); ++j) {
    for (Index i = 0; i < a.rows(); ++i) {
      multiply(term, a(i, j), x[j]);
      out[i] += term;
    }
  }
}

template <>
inline void add_product(const Matrix<Mp50>& a, const Vector<Mp50>& x, Vector<Mp50>& out) {
  add_product_in_place(a, x, out);
}
template <>
inline void add_product(const Matrix<Mp100>& a, const Vector<Mp100>& x, Vector<Mp100>& out) {
  add_product_in_place(a, x, out);
}

}  // namespace proxcheck
