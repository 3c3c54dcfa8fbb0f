#pragma once

#include "oracle/expectation/expectation.hpp"
#include "properties/catalogue.hpp"

namespace proxcheck {

// The claims that any theorem gets from its data.
void add_inclusion_claim(const Bound& guarantee, std::vector<Claim>& claims);
void add_contraction_claims(const Bound& guarantee, std::vector<Claim>& claims);
void add_step_size_claims(const Bound& guarantee, std::vector<Claim>& claims);

// One file each.
void add_lemma1(Catalogue& catalogue);
void add_theorem1(Catalogue& catalogue);
void add_theorem2(Catalogue& catalogue);
void add_theorem3(Catalogue& catalogue);
void add_theorem4(Catalogue& catalogue);
void add_saga_energy(Catalogue& catalogue);
void add_similarity(Catalogue& catalogue);
void add_prior_bounds(Catalogue& catalogue);
void add_precision(Catalogue& catalogue);
void add_listed_terms(Catalogue& catalogue);
void add_errata(Catalogue& catalogue);
void add_minibatch_bound(Catalogue& catalogue);
void add_better_rates(Catalogue& catalogue);

/// Compares E Vᵏ with bound(V⁰, k) for as many steps as the problem's size makes cheap.
using StepBound = std::function<Real(const Real& start, std::uint64_t k)>;
Outcome check_expectations(const Application& applied, const StepBound& bound);

/// Throws Unavailable if a term is irrational, for a claim that is an equation.
void need_rational_terms(const Problem& problem);

/// After an irrational step an enclosure cannot show whether the iterate lies on a kink.
bool blurs_kinks(const FiniteSum<Real>& sum);

/// The start and the next states of the trial's sampled path.
std::vector<RealState> path_states(const Trial& trial, const Setup& setup);

/// 2(1+γμ)⁻²ᵏ·D⁰ + 2(1+γμ)²σ*²/divisor: the paper prints γ² for the divisor, and it should be μ².
Real patrascu_necoara_bound(const Parameters& parameters, const Rational& divisor,
                            const Real& start, std::uint64_t k);

/// A certified upper bound on E‖Bᵢ − B̄‖², or a lower bound.
Rational hessian_variance(const Problem& problem, int digits, Rounding side);

}  // namespace proxcheck
