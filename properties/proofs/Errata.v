(* Witnesses against statements that are false as printed, and proofs of the repairs. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum ring.
From Proxcheck Require Import Model Algebra Rates Convergence Instances.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Errata.
Context (R : realFieldType).
Local Notation K := (reals R).

(** Erratum 3 *)

Lemma wrong_start (P := pair_problem (R := R) 1 3 0 0) (V := lsvrp_lyapunov P 1 1 1 0) :
  let first_step_gives (start : R) value := exists a b x1,
    [/\ forall i, graph P i 1 (a i), forall i, graph P i start (b i),
        forall i, resolves (on P) 1 i (a i - average P b) (x1 i)
      & mean (prob P) (fun i => V (@State (on P) _ (x1 i) (x1 i) a)) = value] in
  [/\ strongly_monotone P 1, expected_similarity P 0 1,
      forall a, lsvrp_factor K 1 1 1 1 * V (@State (on P) _ 0 1 a) = 1 / 2,
      first_step_gives 0 (13 / 16) & first_step_gives 1 (5 / 16)].
Proof.
move=> first_step_gives.
have from_start start value :
    ((1 - 2 * start) / 2) ^+ 2 + ((3 - 2 * start) / 4) ^+ 2 = value -> first_step_gives start value.
  move=> <-; exists (slope 1 3), (fun i => slope 1 3 i * start).
  exists (fun i : bool => if i then (1 - 2 * start) / 2 else (3 - 2 * start) / 4); split.
  - by case; apply/affine_pair_graph => /=; ring.
  - by case; apply/affine_pair_graph => /=; ring.
  - by case; apply/affine_pair_resolvent; rewrite ?pair_average ?ltr01 ?ltr0n //=; field.
  by rewrite pair_mean /V /lsvrp_lyapunov /lsvrp_weight /dist2 /norm2 /=; field.
split; try by apply: from_start; field.
- by apply: pair_monotone; rewrite ?ler1n.
- by apply: pair_expected_similarity; apply: (le_by_slack 0) => //; field.
move=> a; rewrite /lsvrp_factor /= max_l; last by apply: (le_by_slack 0) => //; field.
by rewrite /V /lsvrp_lyapunov /lsvrp_weight /dist2 /norm2 /=; field.
Qed.

(** Erratum 4 *)

Lemma dropped_square (P := pair_problem (R := R) 1 2 0 0) :
  variance P (fun i => slope 1 2 i - average P (slope 1 2)) = 1 / 4 /\
  forall delta, 0 <= delta -> expected_similarity P 0 (delta ^+ 2) <-> 1 / 2 <= delta.
Proof.
split=> [|delta delta_ge0]; first by rewrite /variance pair_mean pair_average /norm2 /=; field.
rewrite -ler_sqr ?nnegrE //; last nonnegative.
split=> [similar|valid]; last first.
  by apply: pair_expected_similarity; apply: le_trans valid; apply: (le_by_slack 0) => //; field.
have [|astar [at_solution _]] := similar 1 (slope 1 2).
  by case; apply/affine_pair_graph => /=; ring.
rewrite /variance pair_mean pair_average /norm2 /=.
move: (at_solution true) (at_solution false) => /affine_pair_graph -> /affine_pair_graph -> /=.
by rewrite -subr_ge0 => slack; apply: (le_by_slack _ slack); field.
Qed.

Lemma spread_is_valid (P : problem R) (A : indices P -> space P -> space P) xstar u :
  (forall i x a, graph P i x a <-> a = A i x) -> average P (A^~ xstar) = 0 ->
  (forall i x, norm2 (dot P) (A i x - average P (A^~ x) - A i xstar) <= u i * dist2 P xstar x) ->
  expected_similarity P xstar (mean (prob P) u).
Proof.
move=> single centred spread x a selected; exists (A^~ xstar).
  by split=> // i; apply/single.
have a_eq i : a i = A i x by apply/single.
have -> : average P a = average P (A^~ x) by apply: eq_bigr => i _; rewrite a_eq.
rewrite mulrC -meanZ; apply: (ler_mean (prob_distribution P)) => i.
by rewrite a_eq mulrC; apply: spread.
Qed.

(** Erratum 5 *)

Lemma average_implies_expected (P : problem R) xstar delta2 :
  average_similarity P xstar delta2 -> expected_similarity P xstar delta2.
Proof. by move=> similar x a /(similar (fun _ => x)); rewrite /similar_at variance_const. Qed.

Lemma wrong_similarity (P := pair_problem (R := R) 1 1 0 0) (V := saga_lyapunov P 1 1 0) :
  [/\ strongly_monotone P 1, uniform P, expected_similarity P 0 0
    & exists2 s, is_run (saga_step (on P) 1) s &
        expect (prob P) 1 (fun t => V (s t)) = 3 / 2 /\ saga_factor K 1 0 2 1 * V (s [::]) = 1].
Proof.
split; [exact: pair_monotone | exact: pair_uniform | |].
  by apply: pair_expected_similarity; rewrite subrr mul0r expr0n.
have [_ _ _ [s [run _] [x0 w0]]] :=
  @pair_has_runs R 1 1 0 0 (lexx 0) 1 ltr01 ltr01 ltr01 0 0 (offset 1).
have a0 i : elements (s [::]) i = offset 1 i.
  by have /affine_pair_graph -> := (run [::] i).1 i; rewrite w0; case: i => /=; ring.
have x1 i : iterate (s [:: i]) = offset 1 i / 2 :> R.
  have /(affine_pair_resolvent _ _ _ ltr01 ltr01 ltr01) -> := (run [::] i).2.1.
  by rewrite /correction /= scale_line pair_average x0 !a0; case: i => /=; field.
exists s => //; rewrite /V /saga_lyapunov /saga_weight /=; split.
  rewrite pair_mean 2!big_bool /= 2!(run [::] true).2.2 2!(run [::] false).2.2 /replace /=.
  rewrite (x1 true) (x1 false) w0.
  by rewrite /dist2 /norm2 /=; field.
rewrite /saga_factor /= max_l; last by apply: (le_by_slack 0) => //; field.
by rewrite big_bool x0 w0 /dist2 /norm2 /=; field.
Qed.

(** Erratum 7 *)

Lemma wrong_denominator (P := pair_problem (R := R) (1 / 2) (1 / 2) 1 0) :
  [/\ strongly_monotone P (1 / 2), solves P 0 (offset 1), variance P (offset 1) = 1
    & exists2 x, is_run (sppm_step (on P) 3) x /\ x [::] = 0 &
        expect (prob P) 1 (fun t => dist2 P 0 (x t)) = 36 / 25]
  /\ 2 * (1 + 3 * (1 / 2)) ^+ 2 / 3 ^+ 2 < 36 / 25 :> R.
Proof.
split; last by apply: (lt_by_slack (23 / 450)); [positive | field].
split; [exact: pair_monotone | exact: pair_solution | |].
  by rewrite /variance pair_mean /norm2 /=; field.
have half_gt0 : 0 < 1 / 2 :> R by positive.
have gamma_gt0 : 0 < 3 :> R by positive.
have [[x run x0] _ _ _] :=
  @pair_has_runs R _ _ 1 0 (lexx 0) 3 half_gt0 half_gt0 gamma_gt0 0 0 (fun _ => 0).
have x1 i := (affine_pair_resolvent _ _ _ half_gt0 half_gt0 gamma_gt0).1 (run [::] i).
by exists x => //=; rewrite pair_mean !x1 x0 /dist2 /norm2 /=; field.
Qed.

Lemma repaired_denominator (P : problem R) mu gamma xstar astar sigma2 x k :
  0 < mu -> 0 < gamma -> strongly_monotone P mu ->
  solves P xstar astar -> variance P astar <= sigma2 -> is_run (sppm_step (on P) gamma) x ->
  expect (prob P) k (fun t => dist2 P xstar (x t))
  <= 2 * sppm_factor K mu gamma ^+ k * dist2 P xstar (x [::])
     + 2 * (1 + gamma * mu) ^+ 2 * sigma2 / mu ^+ 2.
Proof.
move=> mu_gt0 gamma_gt0 monotone solution noise run.
apply: le_trans (sppm_neighbourhood mu_gt0 gamma_gt0 monotone k solution noise run) _.
apply: bound10_le_repaired_prior => //; last nonnegative.
by apply: le_trans noise; apply: variance_ge0.
Qed.

End Errata.
