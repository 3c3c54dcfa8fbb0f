(* The better factors of L-SVRP and Point-SAGA, and their best steps. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum ring.
From Proxcheck Require Import Model Algebra Rates Resolvent Convergence.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma factor_gt0 (R : realFieldType) (rho c : R) : 0 < c -> 0 <= rho * c - 1%:R -> 0 < rho.
Proof. by move=> c_gt0; rewrite subr_ge0 -(pmulr_lgt0 _ c_gt0); apply: lt_le_trans ltr01. Qed.

Section Runs.
Context (R : realFieldType) (P : problem R) (mu gamma : R) (xstar : space P).
Context (mu_gt0 : 0 < mu) (gamma_gt0 : 0 < gamma) (monotone : strongly_monotone P mu).
Local Notation K := (reals R).
Local Notation D := (dist2 P xstar).
Local Notation n := #|indices P|.
Let draws := prob_distribution P.

Lemma better_lsvrp_along_run delta2 p rho s k (V := better_lsvrp_lyapunov P mu p gamma rho xstar) :
  0 < p -> p <= 1 -> are_met (better_lsvrp_conditions K mu delta2 p gamma rho) ->
  is_run (lsvrp_step (on P) gamma) s ->
  (forall t, similar_at P xstar delta2 (fun _ => anchor (s t)) (elements (s t))) ->
  expect (with_coin (prob P) p) k (fun t => V (s t)) <= rho ^+ k * V (s [::]).
Proof.
move=> p_gt0 p_le1 /and4P[/= gain_ge0 _ margin_ge0 _] run similar.
have rho_gt0 : 0 < rho by apply: factor_gt0 gain_ge0; positive.
apply: (expect_geometric (with_coin_distribution draws (ltW p_gt0) p_le1) (ltW rho_gt0)) => t.
have step coin :=
  similar_step mu_gt0 gamma_gt0 monotone (similar t) (fun i => (run t (i, coin)).2.1).
have anchors coin : mean (prob P) (fun i => D (anchor (s ((i, coin) :: t)))) =
    mean (prob P) (fun i => D (if coin then iterate (s ((i, coin) :: t)) else anchor (s t))).
  by apply: eq_mean => i; rewrite (run t (i, coin)).2.2.
rewrite mean_with_coin /V /better_lsvrp_lyapunov !meanD !meanZ !anchors (mean_const draws).
move: (step true) (step false); rewrite variance_const -/(D _).
set bound := sppm_factor _ _ _ * _; set heads := mean _ _; set tails := mean _ _.
move=> heads_le tails_le; move: gain_ge0 margin_ge0; set gain := _ - 1%:R; set margin := _ - _.
move=> gain_ge0 margin_ge0.
apply: (le_by_slack ((p + gain) * (bound - heads) + (1 - p) * (bound - tails)
                     + margin / p * D (anchor (s t)))).
  by nonnegative.
by rewrite /margin /gain /bound /better_lsvrp_weight /sppm_factor /=; field_positive.
Qed.

Lemma better_lsvrp_converges delta2 p rho s k (V := better_lsvrp_lyapunov P mu p gamma rho xstar) :
  0 < p -> p <= 1 -> are_met (better_lsvrp_conditions K mu delta2 p gamma rho) ->
  expected_similarity P xstar delta2 -> is_run (lsvrp_step (on P) gamma) s ->
  expect (with_coin (prob P) p) k (fun t => V (s t)) <= rho ^+ k * V (s [::]).
Proof.
move=> p_gt0 p_le1 met similar run; apply: (better_lsvrp_along_run k p_gt0 p_le1 met run) => t.
by apply: expected_similarity_at => // i; apply: (run t (i, true)).1.
Qed.

(* In the energy inequality, a share n (1 - rho) of the table's variance is bounded by
   Assumption 3, and the rest by the table's mean square. *)
Lemma better_saga_converges astar delta2 rho s k
    (V := better_saga_lyapunov P mu gamma rho xstar astar) :
  uniform P -> solves P xstar astar ->
  are_met (better_saga_conditions K mu delta2 n gamma rho) ->
  average_similarity_with P xstar astar delta2 -> is_run (saga_storing_step (on P) gamma) s ->
  expect (prob P) k (fun t => V (s t)) <= rho ^+ k * V (s [::]).
Proof.
move=> unif solution /and5P[/= gain_ge0 share_ge0 gap_ge0 margin_ge0 _] similar run.
have count_gt0 : 0 < n%:R :> R by rewrite ltr0n indices_nonempty.
have rho_gt0 : 0 < rho by apply: factor_gt0 gain_ge0; rewrite /=; positive.
apply: (expect_geometric draws (ltW rho_gt0)) => t.
have := energy_step gamma_gt0 monotone unif solution run t.
have := similar _ _ (fun i => (run t i).1.1 i); set a := elements (s t).
rewrite (table_variance unif solution) /variance (mean_uniform _ unif) -/(D _).
rewrite /V /better_saga_lyapunov /energy !meanD !meanZ.
rewrite (mean_table_sum unif (fun _ => D) (fun i => (run t i).1.2.2)) -/a.
rewrite -[\sum_i norm2 _ _]/(\sum_i D (anchor (s t) i)).
have points_ge0 : 0 <= \sum_i D (anchor (s t) i) by apply: sumr_ge0 => i _; nonnegative.
have drift_ge0 : 0 <= norm2 (dot P) (average P a) by nonnegative.
move: points_ge0 drift_ge0; move: (\sum_i D _) (norm2 _ (average P a)) => points drift.
set next := mean _ (fun i => D _); set stored := mean _ _; set table := \sum_i _.
move=> points_ge0 drift_ge0; rewrite -subr_ge0 => spread_slack; rewrite -subr_ge0 => energy_slack.
have times_ge0 := @mulr_ge0 R; have weight_ge0 : 0 <= rho * gamma ^+ 2 * n%:R by nonnegative.
apply: (le_by_slack _ (addr_ge0
  (addr_ge0 (times_ge0 _ _ (ltW rho_gt0) energy_slack) (times_ge0 _ _ margin_ge0 points_ge0))
  (times_ge0 _ _ weight_ge0 (addr_ge0 (times_ge0 _ _ gap_ge0 spread_slack)
                                      (times_ge0 _ _ share_ge0 drift_ge0))))).
by rewrite /better_saga_element_weight /better_saga_point_weight /=; field_positive.
Qed.

End Runs.

Section Steps.
Context (R : realFieldType) (mu delta2 : R) (mu_gt0 : 0 < mu).
Local Notation K := (reals R).

Lemma better_lsvrp_strict p gamma : 0 < p -> 0 < gamma ->
  all (fun c => 0 < c) (better_lsvrp_conditions K mu delta2 p gamma 1)
  = (gamma * (delta2 - mu ^+ 2) < 2 * mu).
Proof.
move=> p_gt0 gamma_gt0; rewrite /= andbT.
have -> : 0 < 1 * (1%:R + gamma * mu) ^+ 2 - 1%:R.
  by apply: (lt_by_slack (gamma * mu * (2 + gamma * mu))); [positive | ring].
have -> /= : 0 < 1 - (1%:R - p) by apply: (lt_by_slack p) => //; ring.
by apply: (@lt_by_ratio _ (p * gamma)); [positive | ring].
Qed.

Lemma better_lsvrp_best p (rate := lsvrp_best_rate K mu delta2 p) :
  0 < p -> p <= 1 -> 0 < delta2 ->
  are_met (better_lsvrp_conditions K mu delta2 p (lsvrp_best_step K mu delta2 p) rate) /\
  forall gamma rho, 0 < gamma ->
    are_met (better_lsvrp_conditions K mu delta2 p gamma rho) -> rate <= rho.
Proof.
move=> p_gt0 p_le1 delta2_gt0; rewrite /rate /lsvrp_best_rate /lsvrp_best_step; split.
  apply/and4P; split=> //=.
  - apply: (le_by_slack (p * mu ^+ 2 / (p * delta2 + (1 - p) * mu ^+ 2))); first nonnegative.
    by field_positive.
  - apply: (le_by_slack (p ^+ 2 * delta2 / (p * delta2 + mu ^+ 2))); first nonnegative.
    by field_positive.
  by apply: (le_by_slack 0) => //; field_positive.
move=> gamma rho gamma_gt0 /and4P[/= gain_ge0 share_ge0 margin_ge0 _].
have rho_gt0 : 0 < rho by apply: factor_gt0 gain_ge0; positive.
case/orP: (le_total 1 rho) => [|rho_le1].
  apply: le_trans; apply: (le_by_slack (p * mu ^+ 2 / (p * delta2 + mu ^+ 2))); first nonnegative.
  by field_positive.
move: share_ge0 margin_ge0; set share := rho - _; set margin := _ - _ => share_ge0 margin_ge0.
apply: (le_by_slack (((1 - rho) * margin + share * (1 - rho - rho * gamma * mu) ^+ 2)
                     / (rho * gamma ^+ 2 * (p * delta2 + mu ^+ 2)))).
  by nonnegative.
by rewrite /margin /share; field_positive.
Qed.

Lemma better_saga_best n best (rate := 1 / (1 + best * mu)) :
  (0 < n)%N -> 0 <= delta2 -> 0 < best -> better_saga_imbalance K mu delta2 n best = 0 ->
  are_met (better_saga_conditions K mu delta2 n best rate) /\
  forall gamma rho, 0 < gamma ->
    are_met (better_saga_conditions K mu delta2 n gamma rho) -> rate <= rho.
Proof.
move=> n_gt0 delta2_ge0 best_gt0 balanced; have count_gt0 : 0 < n%:R :> R by rewrite ltr0n.
have spread : delta2 = (1 - (n%:R - 1) * mu * best) / (n%:R * best ^+ 2).
  rewrite -[_ - _]addr0 -balanced /better_saga_imbalance /=; field_positive.
have rate_gt0 : 0 < rate by rewrite /rate; positive.
have gap_ge0 : 0 <= 1 - rate.
  by apply: (le_by_slack (best * mu * rate)); [nonnegative | rewrite /rate; field_positive].
split.
  apply/and5P; rewrite /better_saga_point_weight; split=> //=.
  - by apply: (le_by_slack (best * mu * rate)); [nonnegative | rewrite /rate; field_positive].
  - apply: (le_by_slack (delta2 * best ^+ 2 * rate)); first nonnegative.
    by rewrite spread /rate; field_positive.
  by apply: (le_by_slack 0) => //; rewrite spread /rate; field_positive.
move=> gamma rho gamma_gt0 /and5P[/= gain_ge0 share_ge0 rest_ge0 margin_ge0 _].
have rho_gt0 : 0 < rho by apply: factor_gt0 gain_ge0; rewrite /=; positive.
move: share_ge0 rest_ge0 margin_ge0.
set share := rho - _; set rest := _ - rho; set margin := _ - _ => share_ge0 rest_ge0 margin_ge0.
have slope_gt0 : 0 < mu ^+ 2 * (rate + share) + delta2 * (rest + (1 - rate)) by positive.
rewrite -subr_ge0 -(pmulr_rge0 _ slope_gt0).
apply: (le_by_slack ((rest * margin + share * (rest - rho * gamma * mu) ^+ 2) / (rho * gamma ^+ 2))).
  by nonnegative.
by rewrite /margin /share /rest /rate spread /better_saga_point_weight /=; field_positive.
Qed.

End Steps.
