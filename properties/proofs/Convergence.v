(* Theorems 1 to 4 and the energy inequality: one step of each method, then k steps. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum ring.
From Proxcheck Require Import Model Algebra Rates Resolvent.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Convergence.
Context (R : realFieldType) (P : problem R) (mu gamma : R) (xstar : space P).
Context (mu_gt0 : 0 < mu) (gamma_gt0 : 0 < gamma).
Local Notation K := (reals R).
Local Notation D := (dist2 P xstar).
Local Notation n := #|indices P|.
Let draws := prob_distribution P.

(** Theorem 1 *)

Lemma sppm_tight astar x k : average P astar = 0 ->
  (forall i y u, graph P i y u -> u = mu *: (y - xstar) + astar i) ->
  is_run (sppm_step (on P) gamma) x ->
  expect (prob P) k (fun t => D (x t)) = sppm_bound9 K mu (variance P astar) gamma (D (x [::])) k.
Proof.
move=> centred family run; elim: k => [|k IH]; first by rewrite bound9_start.
rewrite bound9_next // -IH -[gamma ^+ 2 * _](expect_const draws k) -expectD -expectZ /=.
apply: eq_expect => t; rewrite -[gamma ^+ 2]sqrrN -mean_shift_centred // -meanZ.
apply: eq_mean => i; have /= element := family _ _ _ (run t i).
have -> : x t - xstar + - gamma *: astar i = (1 + gamma * mu) *: (x (i :: t) - xstar).
  rewrite {1}(resolvent_equation gamma_gt0 (x t) (x (i :: t))) element.
  by rewrite (addrAC (x (i :: t))) scalerDr scaleNr addrA addrK scalerDl scale1r scalerA.
by rewrite norm2Z /dist2 /sppm_factor /=; field_positive.
Qed.

Context (monotone : strongly_monotone P mu).

Lemma sppm_unrolled astar sigma2 x k :
  solves P xstar astar -> variance P astar <= sigma2 -> is_run (sppm_step (on P) gamma) x ->
  expect (prob P) k (fun t => D (x t)) <= sppm_bound9 K mu sigma2 gamma (D (x [::])) k.
Proof.
move=> solution noise run; have factor_gt0 := sppm_factor_gt0 mu_gt0 gamma_gt0.
have step t : mean (prob P) (fun i => D (x (i :: t)))
              <= sppm_factor K mu gamma * (D (x t) + gamma ^+ 2 * sigma2).
  apply: le_trans
    (centred_step mu_gt0 gamma_gt0 monotone (x := x t) solution (average_const 0) _) _.
    by move=> i; rewrite scaler0 addr0; apply: run.
  rewrite ler_pmul2l // ler_add2l ler_wpmul2l ?sqr_ge0 //.
  rewrite /variance (eq_mean _ (g := fun i => norm2 (dot P) (astar i))) // => i.
  by rewrite sub0r norm2N.
elim: k => [|k IH]; first by rewrite bound9_start.
apply: le_trans (ler_expect draws k step) _.
by rewrite bound9_next // expectZ expectD expect_const // ler_pmul2l // ler_add2r.
Qed.

Lemma sppm_neighbourhood astar sigma2 x k :
  solves P xstar astar -> variance P astar <= sigma2 -> is_run (sppm_step (on P) gamma) x ->
  expect (prob P) k (fun t => D (x t)) <= sppm_bound10 K mu sigma2 gamma (D (x [::])) k.
Proof.
move=> solution noise run; apply: le_trans (sppm_unrolled k solution noise run) _.
by apply: bound9_le_bound10 => //; apply: le_trans noise; apply: variance_ge0.
Qed.

(** Theorem 2 *)

Lemma expected_similarity_at delta2 x a :
  expected_similarity P xstar delta2 -> (forall i, graph P i x (a i)) ->
  similar_at P xstar delta2 (fun _ => x) a.
Proof. by move=> similar /similar; rewrite /similar_at variance_const. Qed.

Lemma oc_along_run delta2 s k : 0 <= delta2 -> is_run (oc_step (on P) gamma) s ->
  (forall t, similar_at P xstar delta2 (fun _ => iterate (s t)) (elements (s t))) ->
  expect (prob P) k (fun t => D (iterate (s t)))
  <= oc_factor K mu delta2 gamma ^+ k * D (iterate (s [::])).
Proof.
move=> delta2_ge0 run similar; apply: (expect_geometric draws) => [|t].
  by rewrite /oc_factor /=; nonnegative.
apply: le_trans (similar_step mu_gt0 gamma_gt0 monotone (similar t) (fun i => (run t i).2)) _.
rewrite variance_const; apply: (le_by_slack 0) => //.
by rewrite /oc_factor /sppm_factor /dist2 /=; field_positive.
Qed.

Lemma oc_converges delta2 s k :
  0 <= delta2 -> expected_similarity P xstar delta2 -> is_run (oc_step (on P) gamma) s ->
  expect (prob P) k (fun t => D (iterate (s t)))
  <= oc_factor K mu delta2 gamma ^+ k * D (iterate (s [::])).
Proof.
move=> delta2_ge0 similar run; apply: oc_along_run => // t.
by apply: expected_similarity_at => // i; apply: (run t i).1.
Qed.

(** Theorem 3 *)

Section Lsvrp.
Context (delta2 p : R) (p_gt0 : 0 < p) (p_le1 : p <= 1).
Local Notation V := (lsvrp_lyapunov P mu p gamma xstar).

Lemma lsvrp_along_run s k : is_run (lsvrp_step (on P) gamma) s ->
  (forall t, similar_at P xstar delta2 (fun _ => anchor (s t)) (elements (s t))) ->
  expect (with_coin (prob P) p) k (fun t => V (s t))
  <= lsvrp_factor K mu delta2 p gamma ^+ k * V (s [::]).
Proof.
move=> run similar.
apply: (expect_geometric (with_coin_distribution draws (ltW p_gt0) p_le1)) => [|t].
  exact: lsvrp_factor_ge0.
apply: le_trans (lyapunov_contracts mu_gt0 delta2 p_gt0 gamma_gt0 _ _); try nonnegative.
have step coin :=
  similar_step mu_gt0 gamma_gt0 monotone (similar t) (fun i => (run t (i, coin)).2.1).
have anchors coin : mean (prob P) (fun i => D (anchor (s ((i, coin) :: t)))) =
    mean (prob P) (fun i => D (if coin then iterate (s ((i, coin) :: t)) else anchor (s t))).
  by apply: eq_mean => i; rewrite (run t (i, coin)).2.2.
rewrite mean_with_coin /lsvrp_lyapunov !meanD !meanZ !anchors (mean_const draws).
move: (step true) (step false); rewrite variance_const.
set bound := sppm_factor _ _ _ * _; set heads := mean _ _; set tails := mean _ _.
move=> heads_le tails_le.
apply: (le_by_slack ((p + gamma * mu) * (bound - heads) + (1 - p) * (bound - tails))).
  by nonnegative.
by rewrite /lsvrp_weight /=; field_positive.
Qed.

Lemma lsvrp_converges s k :
  expected_similarity P xstar delta2 -> is_run (lsvrp_step (on P) gamma) s ->
  expect (with_coin (prob P) p) k (fun t => V (s t))
  <= lsvrp_factor K mu delta2 p gamma ^+ k * V (s [::]).
Proof.
move=> similar run; apply: lsvrp_along_run => // t.
by apply: expected_similarity_at => // i; apply: (run t (i, true)).1.
Qed.

End Lsvrp.

(** Theorem 4 *)

Section Saga.
Context (unif : uniform P).
Let count_gt0 : 0 < n%:R :> R. Proof. by rewrite ltr0n indices_nonempty. Qed.

Lemma mean_table_sum (f : indices P -> space P -> R) old new
    (table : indices P -> indices P -> space P) :
  (forall i j, table i j = replace (on P) old i (new i) j) ->
  mean (prob P) (fun i => \sum_j f j (table i j))
  = (1 - n%:R^-1) * (\sum_j f j (old j)) + mean (prob P) (fun i => f i (new i)).
Proof.
move=> replaced.
rewrite (eq_mean _ (g := fun i => \sum_j f j (old j) + (-1) * f i (old i) + f i (new i))).
  by rewrite !meanD meanZ (mean_const draws) mean_uniform //; ring.
move=> i; rewrite (bigD1 i) //= [in RHS](bigD1 i) //= replaced /replace /= eqxx.
rewrite (eq_bigr (fun j => f j (old j))); first by ring.
by move=> j /negbTE other; rewrite replaced /replace /= other.
Qed.

Lemma saga_converges delta2 s k :
  average_similarity P xstar delta2 -> is_run (saga_step (on P) gamma) s ->
  expect (prob P) k (fun t => saga_lyapunov P mu gamma xstar (s t))
  <= saga_factor K mu delta2 n gamma ^+ k * saga_lyapunov P mu gamma xstar (s [::]).
Proof.
move=> similar run; rewrite saga_factor_as_lsvrp ?indices_nonempty //.
have share_gt0 : 0 < n%:R^-1 :> R by positive.
apply: (expect_geometric draws) => [|t]; first exact: lsvrp_factor_ge0.
have := similar_step mu_gt0 gamma_gt0 monotone
  (similar _ _ (fun i => (run t i).1 i)) (fun i => (run t i).2.1).
rewrite /saga_lyapunov meanD meanZ (mean_table_sum (fun _ => D) (fun i => (run t i).2.2)).
set W := variance _ _; set next := mean _ _ => step.
have -> : \sum_j D (anchor (s t) j) = W / n%:R^-1.
  by rewrite /W /variance mean_uniform // /dist2; field_positive.
rewrite /saga_weight /= [gamma * mu * (W / _)]mulrA (mulrAC _ W).
apply: le_trans (lyapunov_contracts mu_gt0 delta2 share_gt0 gamma_gt0 _ (variance_ge0 _));
  last nonnegative.
rewrite -/W; move: (n%:R^-1) share_gt0 (sppm_factor _ _ _ * _) step => p p_gt0 bound step.
by apply: (le_by_slack ((1 + gamma * mu) * (bound - next))); [nonnegative | field_positive].
Qed.

(** The energy inequality *)

Section Energy.
Context astar (solution : solves P xstar astar).

Lemma table_variance a :
  variance P (fun i => a i - average P a - astar i)
  = n%:R^-1 * (\sum_i dist2 P (astar i) (a i)) - norm2 (dot P) (average P a).
Proof.
have same_average : average P (fun i => a i - astar i) = average P a.
  by rewrite averageB solution.2 subr0.
rewrite -mean_uniform // -same_average -variance_centred same_average.
by apply: eq_mean => i; rewrite addrAC.
Qed.

Context (s : seq (indices P) -> saga_state (on P)).
Context (run : is_run (saga_storing_step (on P) gamma) s).
Local Notation W t := (energy P gamma xstar astar (s t)).

Lemma energy_of_draw t i (x' := iterate (s (i :: t))) :
  (1 + 2 * gamma * mu) * D x'
    + gamma ^+ 2 * dist2 P (astar i) (own_element (on P) gamma (s t) i x')
  <= norm2 (dot P)
       (iterate (s t) - xstar + gamma *: (correction (on P) (elements (s t)) i - astar i)).
Proof.
have := (run t i).1.2.1; rewrite /corrected_step -/x' -shift_difference.
set u := own_element _ _ _ _ _.
have same : iterate (s t) + gamma *: correction (on P) (elements (s t)) i = x' + gamma *: u.
  by rewrite /u /own_element /= [in RHS]scalerDr addrA -resolvent_equation.
rewrite [vector_add _ _ _]same same => /(resolves_graph gamma_gt0) element.
have strong := monotone element (solution.1 i); rewrite shift_difference norm2_shift.
apply: (le_by_slack (2 * gamma * (dot P (u - astar i) (x' - xstar) - mu * D x'))).
  by nonnegative.
by rewrite /dist2; ring.
Qed.

Lemma energy_step t :
  mean (prob P) (fun i => W (i :: t))
    + 2 * gamma * mu * mean (prob P) (fun i => D (iterate (s (i :: t))))
  <= W t - gamma ^+ 2 * norm2 (dot P) (average P (elements (s t))).
Proof.
have := ler_mean draws (energy_of_draw t); set a := elements (s t).
rewrite /= mean_shift_centred; last by rewrite !averageB average_const solution.2 subrr subr0.
rewrite [variance _ _]table_variance.
rewrite /energy !meanD !meanZ (mean_table_sum (fun j => dist2 P (astar j)) (fun i => (run t i).2)).
rewrite -subr_ge0 => slack; apply: (le_by_slack _ slack).
rewrite -/a -/(D _) /own_element /correction /= -/a.
set next := mean _ (fun i => D _); set stored := mean _ _; set table := \sum_i _.
by move: (n%:R^-1) => p; ring.
Qed.

Lemma energy_summed k :
  expect (prob P) k (fun t => W t)
    + 2 * gamma * mu * (\sum_(j < k) expect (prob P) j.+1 (fun t => D (iterate (s t))))
  <= W [::].
Proof.
elim: k => [|k IH]; first by rewrite big_ord0 mulr0 addr0.
apply: le_trans IH; rewrite big_ord_recr /= mulrDr addrA addrAC ler_add2r -expectZ -expectD.
apply: (ler_expect draws) => t; apply: le_trans (energy_step t) _.
by rewrite ler_subl_addr ler_addl; nonnegative.
Qed.

End Energy.
End Saga.
End Convergence.
