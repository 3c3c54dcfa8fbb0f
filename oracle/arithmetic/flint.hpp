#pragma once

// FLINT with Arb, which is a library of its own before FLINT 3. Only .cpp files include this.

// FLINT declares its conversions from GMP and MPFR only if their headers come first.
#include <gmp.h>
#include <mpfr.h>

// clang-format off
#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpq.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpq_mat.h>
#if __FLINT_VERSION >= 3
#include <flint/arb.h>
#include <flint/arb_mat.h>
#else
#include <arb.h>
#include <arb_mat.h>
#endif
// clang-format on

// As macros, these would change the files that are built together with this one.
#ifdef slong
#undef slong
#undef ulong
using slong = mp_limb_signed_t;
using ulong = mp_limb_t;
#endif
