(* What is proved about arXiv 2405.14255, to be read beside the paper. The words used here
   are defined in Formulas.v, Updates.v and Model.v, and the examples in Instances.v.
   A run s gives the state [s t] after the draws t, so [s [::]] is the start. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum matrix.
From Proxcheck Require Import Model Algebra Rates Resolvent Convergence BetterRates.
From Proxcheck Require Import Existence Instances Errata.
Local Open Scope ring_scope.

Section Convergence.
Context (R : realFieldType) (P : problem R) (mu gamma : R) (xstar : space P).
Context (mu_gt0 : 0 < mu) (gamma_gt0 : 0 < gamma) (assumption1 : strongly_monotone P mu).
Local Notation K := (reals R).
Local Notation D := (dist2 P xstar).
Local Notation E := (expect (prob P)).

(* Squared, because a real field need not have square roots. See also lemma1_norm. *)
Theorem lemma1 i x x' y y' :
  resolves (on P) gamma i x x' -> resolves (on P) gamma i y y' ->
  dist2 P y' x' <= sppm_factor K mu gamma * dist2 P y x.
Proof. exact: resolvent_contracts. Qed.

Theorem thm1_unrolled astar sigma2 x k :
  solves P xstar astar -> variance P astar <= sigma2 -> is_run (sppm_step (on P) gamma) x ->
  E k (fun t => D (x t)) <= sppm_bound9 K mu sigma2 gamma (D (x [::])) k.
Proof. exact: sppm_unrolled. Qed.

Theorem thm1_neighbourhood astar sigma2 x k :
  solves P xstar astar -> variance P astar <= sigma2 -> is_run (sppm_step (on P) gamma) x ->
  E k (fun t => D (x t)) <= sppm_bound10 K mu sigma2 gamma (D (x [::])) k.
Proof. exact: sppm_neighbourhood. Qed.

(* The bound (10) is at most Khaled and Jin's. *)
Theorem thm1_below_khaled_jin sigma2 distance2 k : 0 <= sigma2 -> 0 <= distance2 ->
  sppm_bound10 K mu sigma2 gamma distance2 k
  <= (1 + gamma * mu)^-1 ^+ k * distance2 + gamma * sigma2 / mu.
Proof. exact: bound10_le_khaled_jin. Qed.

Theorem thm1_tight astar x k :
  average P astar = 0 -> (forall i y u, graph P i y u -> u = mu *: (y - xstar) + astar i) ->
  is_run (sppm_step (on P) gamma) x ->
  E k (fun t => D (x t)) = sppm_bound9 K mu (variance P astar) gamma (D (x [::])) k.
Proof. exact: sppm_tight. Qed.

Theorem thm2 delta2 s k :
  0 <= delta2 -> expected_similarity P xstar delta2 -> is_run (oc_step (on P) gamma) s ->
  E k (fun t => D (iterate (s t))) <= oc_factor K mu delta2 gamma ^+ k * D (iterate (s [::])).
Proof. exact: oc_converges. Qed.

Theorem thm3 delta2 p s k (V := lsvrp_lyapunov P mu p gamma xstar) :
  0 < p -> p <= 1 -> expected_similarity P xstar delta2 -> is_run (lsvrp_step (on P) gamma) s ->
  expect (with_coin (prob P) p) k (fun t => V (s t))
  <= lsvrp_factor K mu delta2 p gamma ^+ k * V (s [::]).
Proof. by move=> ? ?; apply: lsvrp_converges. Qed.

Theorem thm4 delta2 s k (V := saga_lyapunov P mu gamma xstar) :
  uniform P -> average_similarity P xstar delta2 -> is_run (saga_step (on P) gamma) s ->
  E k (fun t => V (s t)) <= saga_factor K mu delta2 #|indices P| gamma ^+ k * V (s [::]).
Proof. by move=> ?; apply: saga_converges. Qed.

(** Beyond the paper *)

(* Theorems 2 and 3 need similarity only at the elements that the run selects. *)
Theorem thm2_selected delta2 s k : 0 <= delta2 -> is_run (oc_step (on P) gamma) s ->
  (forall t, similar_at P xstar delta2 (fun _ => iterate (s t)) (elements (s t))) ->
  E k (fun t => D (iterate (s t))) <= oc_factor K mu delta2 gamma ^+ k * D (iterate (s [::])).
Proof. exact: oc_along_run. Qed.

Theorem thm3_selected delta2 p s k (V := lsvrp_lyapunov P mu p gamma xstar) :
  0 < p -> p <= 1 -> is_run (lsvrp_step (on P) gamma) s ->
  (forall t, similar_at P xstar delta2 (fun _ => anchor (s t)) (elements (s t))) ->
  expect (with_coin (prob P) p) k (fun t => V (s t))
  <= lsvrp_factor K mu delta2 p gamma ^+ k * V (s [::]).
Proof. by move=> ? ?; apply: lsvrp_along_run. Qed.

(* Point-SAGA needs no similarity when it stores the resolvent's own element. *)
Theorem saga_energy astar s t (W := energy P gamma xstar astar) :
  uniform P -> solves P xstar astar -> is_run (saga_storing_step (on P) gamma) s ->
  mean (prob P) (fun i => W (s (i :: t)))
    + 2 * gamma * mu * mean (prob P) (fun i => D (iterate (s (i :: t))))
  <= W (s t) - gamma ^+ 2 * norm2 (dot P) (average P (elements (s t))).
Proof. by move=> *; apply: energy_step. Qed.

Theorem saga_energy_summed astar s k (W := energy P gamma xstar astar) :
  uniform P -> solves P xstar astar -> is_run (saga_storing_step (on P) gamma) s ->
  E k (fun t => W (s t)) + 2 * gamma * mu * (\sum_(j < k) E j.+1 (fun t => D (iterate (s t))))
  <= W (s [::]).
Proof. by move=> *; apply: energy_summed. Qed.

(* Better factors than those of Theorems 3 and 4, with other functions V. *)
Theorem better_lsvrp delta2 p rho s k (V := better_lsvrp_lyapunov P mu p gamma rho xstar) :
  0 < p -> p <= 1 -> are_met (better_lsvrp_conditions K mu delta2 p gamma rho) ->
  expected_similarity P xstar delta2 -> is_run (lsvrp_step (on P) gamma) s ->
  expect (with_coin (prob P) p) k (fun t => V (s t)) <= rho ^+ k * V (s [::]).
Proof. exact: better_lsvrp_converges. Qed.

Theorem better_lsvrp_selected delta2 p rho s k (V := better_lsvrp_lyapunov P mu p gamma rho xstar) :
  0 < p -> p <= 1 -> are_met (better_lsvrp_conditions K mu delta2 p gamma rho) ->
  is_run (lsvrp_step (on P) gamma) s ->
  (forall t, similar_at P xstar delta2 (fun _ => anchor (s t)) (elements (s t))) ->
  expect (with_coin (prob P) p) k (fun t => V (s t)) <= rho ^+ k * V (s [::]).
Proof. exact: better_lsvrp_along_run. Qed.

Theorem better_saga astar delta2 rho s k (V := better_saga_lyapunov P mu gamma rho xstar astar) :
  uniform P -> solves P xstar astar ->
  are_met (better_saga_conditions K mu delta2 #|indices P| gamma rho) ->
  average_similarity_with P xstar astar delta2 -> is_run (saga_storing_step (on P) gamma) s ->
  E k (fun t => V (s t)) <= rho ^+ k * V (s [::]).
Proof. exact: better_saga_converges. Qed.

End Convergence.

Theorem lemma1_norm (R : rcfType) (P : problem R) (mu gamma : R) i x x' y y' :
  0 < mu -> 0 < gamma -> strongly_monotone P mu ->
  resolves (on P) gamma i x x' -> resolves (on P) gamma i y y' ->
  Num.sqrt (dist2 P y' x') <= Num.sqrt (dist2 P y x) / (1 + gamma * mu).
Proof. exact: resolvent_contracts_in_norm. Qed.

Theorem similarity_order (R : realFieldType) (P : problem R) xstar delta2 :
  average_similarity P xstar delta2 -> expected_similarity P xstar delta2.
Proof. exact: average_implies_expected. Qed.

Section Steps.
Context (R : realFieldType) (mu delta2 : R) (mu_gt0 : 0 < mu).
Local Notation K := (reals R).

Theorem thm2_best_step : 0 < delta2 ->
  is_best_step (oc_factor K mu delta2) (oc_best_step K mu delta2) (oc_best_rate K mu delta2).
Proof. exact: oc_best. Qed.

Theorem thm2_range gamma : 0 < gamma ->
  (oc_factor K mu delta2 gamma < 1) = (gamma * (delta2 - mu ^+ 2) < 2 * mu).
Proof. exact: oc_range. Qed.

Theorem thm3_best_step p : 0 < p -> 0 <= delta2 -> 0 < delta2 + (1 - p) / p * mu ^+ 2 ->
  is_best_step (lsvrp_factor K mu delta2 p) (lsvrp_best_step K mu delta2 p)
               (lsvrp_best_rate K mu delta2 p).
Proof. exact: lsvrp_best. Qed.

Theorem thm3_range p gamma : 0 < p -> 0 < gamma ->
  (lsvrp_factor K mu delta2 p gamma < 1) = (gamma * (delta2 - mu ^+ 2) < mu).
Proof. by move=> ?; apply: lsvrp_range. Qed.

Theorem thm4_best_step n : (0 < n)%N -> 0 <= delta2 -> 0 < delta2 + (n%:R - 1) * mu ^+ 2 ->
  is_best_step (saga_factor K mu delta2 n) (saga_best_step K mu delta2 n)
               (saga_best_rate K mu delta2 n).
Proof. exact: saga_best. Qed.

Theorem thm4_range n gamma : (0 < n)%N -> 0 < gamma ->
  (saga_factor K mu delta2 n gamma < 1) = (gamma * (delta2 - mu ^+ 2) < mu).
Proof. by move=> ?; apply: saga_range. Qed.

(* No step does better than Theorem 3's best rate, and Theorem 3's best step attains it. *)
Theorem better_lsvrp_best_step p (rate := lsvrp_best_rate K mu delta2 p) :
  0 < p -> p <= 1 -> 0 < delta2 ->
  are_met (better_lsvrp_conditions K mu delta2 p (lsvrp_best_step K mu delta2 p) rate) /\
  forall gamma rho, 0 < gamma ->
    are_met (better_lsvrp_conditions K mu delta2 p gamma rho) -> rate <= rho.
Proof. exact: better_lsvrp_best. Qed.

(* The conditions hold strictly at rho = 1 for steps twice as long as Theorem 3 allows. *)
Theorem better_lsvrp_range p gamma : 0 < p -> 0 < gamma ->
  all (fun c => 0 < c) (better_lsvrp_conditions K mu delta2 p gamma 1)
  = (gamma * (delta2 - mu ^+ 2) < 2 * mu).
Proof. exact: better_lsvrp_strict. Qed.

Theorem better_saga_best_step n best (rate := 1 / (1 + best * mu)) :
  (0 < n)%N -> 0 <= delta2 -> 0 < best -> better_saga_imbalance K mu delta2 n best = 0 ->
  are_met (better_saga_conditions K mu delta2 n best rate) /\
  forall gamma rho, 0 < gamma ->
    are_met (better_saga_conditions K mu delta2 n gamma rho) -> rate <= rho.
Proof. exact: better_saga_best. Qed.

End Steps.

(** The theorems are not empty. [pair_problem b1 b2 r l] draws by a fair coin between
    b1 x + r + l d|x| and b2 x - r + l d|x| on the line; [offset r] is (r, -r). *)

Section Instances.
Context (R : realFieldType).

Theorem expectation_is_a_sum (draw : finType) (q : draw -> R) k f :
  expect q k f = \sum_(t : k.-tuple draw) (\prod_(d <- t) q d) * f t.
Proof. exact: expect_as_sum. Qed.

Theorem runs_exist (P : problem R) (gamma : R) J element :
  0 < gamma -> (forall i z, resolves (on P) gamma i z (J i z)) ->
  (forall i x, graph P i x (element i x)) -> has_runs P gamma.
Proof. exact: runs_from_resolvents. Qed.

(* A_i(x) = mu (x - xstar) + astar_i in R^d, for Lemma 1 and Theorem 1. *)
Theorem tight_instance d (I : finType) (q : I -> R) (distribution : is_distribution q)
    (mu gamma : R) (xstar : 'rV[R]_d) astar (P := tight_family distribution mu xstar astar) :
  0 < mu -> 0 < gamma -> \sum_i q i *: astar i = 0 ->
  [/\ strongly_monotone P mu, solves P xstar astar & has_runs P gamma].
Proof. exact: tight_family_hypotheses. Qed.

(* The example of Section 2.3 plus mu x, moved to 0, for Theorems 1 to 4 and the energy. *)
Theorem set_valued_instance (mu gamma : R) (P := pair_problem mu (mu + 4) 2 1) :
  0 < mu -> 0 < gamma ->
  [/\ strongly_monotone P mu /\ uniform P, solves P 0 (offset 2), expected_similarity P 0 4,
      average_similarity P 0 ((mu ^+ 2 + (mu + 4) ^+ 2) / 2) & has_runs P gamma].
Proof. exact: kinked_pair_hypotheses. Qed.

End Instances.

Section Errata.
Context (R : realFieldType).
Local Notation K := (reals R).

(* Algorithm 3 with p = gamma = 1, x0 = 0, w0 = 1, and a0 the average of b in A(start).
   The bound is 1/2. As printed, start = x0 gives 13/16; start = w0 gives 5/16. *)
Theorem erratum3 (P := pair_problem (R := R) 1 3 0 0) (V := lsvrp_lyapunov P 1 1 1 0) :
  let first_step_gives (start : R) value := exists a b x1,
    [/\ forall i, graph P i 1 (a i), forall i, graph P i start (b i),
        forall i, resolves (on P) 1 i (a i - average P b) (x1 i)
      & mean (prob P) (fun i => V (@State (on P) _ (x1 i) (x1 i) a)) = value] in
  [/\ strongly_monotone P 1, expected_similarity P 0 1,
      forall a, lsvrp_factor K 1 1 1 1 * V (@State (on P) _ 0 1 a) = 1 / 2,
      first_step_gives 0 (13 / 16) & first_step_gives 1 (5 / 16)].
Proof. exact: wrong_start. Qed.

(* Section 7 bounds delta by the mean of |B_i - mean B|^2: here 1/4, yet delta >= 1/2. *)
Theorem erratum4 (P := pair_problem (R := R) 1 2 0 0) :
  variance P (fun i => slope 1 2 i - average P (slope 1 2)) = 1 / 4 /\
  forall delta, 0 <= delta -> expected_similarity P 0 (delta ^+ 2) <-> 1 / 2 <= delta.
Proof. exact: dropped_square. Qed.

(* That mean is a valid delta^2. For affine operators, take u_i = |B_i - mean B|^2. *)
Theorem erratum4_repair (P : problem R) (A : indices P -> space P -> space P) xstar u :
  (forall i x a, graph P i x a <-> a = A i x) -> average P (A^~ xstar) = 0 ->
  (forall i x, norm2 (dot P) (A i x - average P (A^~ x) - A i xstar) <= u i * dist2 P xstar x) ->
  expected_similarity P xstar (mean (prob P) u).
Proof. exact: spread_is_valid. Qed.

(* Theorem 4 with delta (here 0) for delta-tilde would bound 3/2 by 1. *)
Theorem erratum5 (P := pair_problem (R := R) 1 1 0 0) (V := saga_lyapunov P 1 1 0) :
  [/\ strongly_monotone P 1, uniform P, expected_similarity P 0 0
    & exists2 s, is_run (saga_step (on P) 1) s &
        expect (prob P) 1 (fun t => V (s t)) = 3 / 2 /\ saga_factor K 1 0 2 1 * V (s [::]) = 1].
Proof. exact: wrong_similarity. Qed.

(* Patrascu and Necoara's bound as quoted, at mu = 1/2, gamma = 3, sigma2 = 1 and x0 = xstar. *)
Theorem erratum7 (P := pair_problem (R := R) (1 / 2) (1 / 2) 1 0) :
  [/\ strongly_monotone P (1 / 2), solves P 0 (offset 1), variance P (offset 1) = 1
    & exists2 x, is_run (sppm_step (on P) 3) x /\ x [::] = 0 &
        expect (prob P) 1 (fun t => dist2 P 0 (x t)) = 36 / 25]
  /\ 2 * (1 + 3 * (1 / 2)) ^+ 2 / 3 ^+ 2 < 36 / 25 :> R.
Proof. exact: wrong_denominator. Qed.

Theorem erratum7_repair (P : problem R) mu gamma xstar astar sigma2 x k :
  0 < mu -> 0 < gamma -> strongly_monotone P mu ->
  solves P xstar astar -> variance P astar <= sigma2 -> is_run (sppm_step (on P) gamma) x ->
  expect (prob P) k (fun t => dist2 P xstar (x t))
  <= 2 * sppm_factor K mu gamma ^+ k * dist2 P xstar (x [::])
     + 2 * (1 + gamma * mu) ^+ 2 * sigma2 / mu ^+ 2.
Proof. exact: repaired_denominator. Qed.

End Errata.
