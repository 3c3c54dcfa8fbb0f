(* Scalar facts about the formulas: recurrences, best steps and ranges of the step. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum ring.
From Proxcheck Require Import Model Algebra.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Rates.
Context (R : realFieldType) (mu : R) (mu_gt0 : 0 < mu).
Local Notation K := (reals R).

Lemma lt_by_ratio (c a b a' b' : R) : 0 < c -> b - a = c * (b' - a') -> (a < b) = (a' < b').
Proof. by move=> c_gt0 ratio; rewrite -subr_gt0 ratio pmulr_rgt0 // subr_gt0. Qed.

(** Theorem 1 *)

Section Sppm.
Context (sigma2 gamma distance2 : R) (gamma_gt0 : 0 < gamma).

Lemma sppm_factor_gt0 : 0 < sppm_factor K mu gamma.
Proof. by rewrite /sppm_factor /=; positive. Qed.

Lemma bound9_start : sppm_bound9 K mu sigma2 gamma distance2 0 = distance2.
Proof. by rewrite /sppm_bound9 /= expr0 subrr !mul0r addr0 mul1r. Qed.

Let denominator : (1%:R + gamma * mu) ^+ 2 - 1%:R = gamma * (2 * mu + gamma * mu ^+ 2).
Proof. by ring. Qed.

Lemma bound9_next k :
  sppm_bound9 K mu sigma2 gamma distance2 k.+1 =
  sppm_factor K mu gamma * (sppm_bound9 K mu sigma2 gamma distance2 k + gamma ^+ 2 * sigma2).
Proof.
rewrite /sppm_bound9 /= denominator [_ ^+ k.+1]exprS; move: (_ ^+ k) => power.
by rewrite /sppm_factor /=; field_positive.
Qed.

Lemma bound9_le_bound10 k : 0 <= sigma2 ->
  sppm_bound9 K mu sigma2 gamma distance2 k <= sppm_bound10 K mu sigma2 gamma distance2 k.
Proof.
move=> sigma2_ge0; rewrite /sppm_bound9 /sppm_bound10 /= denominator.
move: (_ ^+ k) (exprn_gt0 k sppm_factor_gt0) => power power_gt0.
apply: (le_by_slack (power * gamma * sigma2 / (2 * mu + gamma * mu ^+ 2))); first nonnegative.
by field_positive.
Qed.

Lemma bound10_le_repaired_prior k : 0 <= sigma2 -> 0 <= distance2 ->
  sppm_bound10 K mu sigma2 gamma distance2 k <=
  2 * sppm_factor K mu gamma ^+ k * distance2 + 2 * (1 + gamma * mu) ^+ 2 * sigma2 / mu ^+ 2.
Proof.
move=> sigma2_ge0 distance2_ge0; rewrite /sppm_bound10 /=.
move: (_ ^+ k) (exprn_gt0 k sppm_factor_gt0) => power power_gt0.
pose t := gamma * mu; pose cubic := 4 + 9 * t + 8 * t ^+ 2 + 2 * t ^+ 3.
apply: (le_by_slack (power * distance2 + sigma2 * cubic / (mu ^+ 2 * (2 + t)))).
  by rewrite /cubic /t; nonnegative.
by rewrite /cubic /t; field_positive.
Qed.

Lemma bound10_le_khaled_jin k : 0 <= sigma2 -> 0 <= distance2 ->
  sppm_bound10 K mu sigma2 gamma distance2 k <=
  (1 + gamma * mu)^-1 ^+ k * distance2 + gamma * sigma2 / mu.
Proof.
move=> sigma2_ge0 distance2_ge0; rewrite /sppm_bound10 /sppm_factor /=; apply: ler_add.
  apply: ler_wpmul2r => //; apply: ler_expn2r; rewrite ?nnegrE; try nonnegative.
  by apply: (le_by_slack (gamma * mu / (1 + gamma * mu) ^+ 2)); [nonnegative | field_positive].
apply: (le_by_slack (gamma * sigma2 * (1 + gamma * mu) / (2 * mu + gamma * mu ^+ 2))).
  by nonnegative.
by field_positive.
Qed.

End Sppm.

(** Theorem 2 *)

Lemma oc_best delta2 : 0 < delta2 ->
  is_best_step (oc_factor K mu delta2) (oc_best_step K mu delta2) (oc_best_rate K mu delta2).
Proof.
move=> delta2_gt0; rewrite /oc_factor /oc_best_step /oc_best_rate /=; split.
- by positive.
- by field_positive.
- by apply: (lt_by_slack (mu ^+ 2 / (delta2 + mu ^+ 2))); [positive | field_positive].
move=> gamma gamma_gt0.
apply: (le_by_slack ((gamma * delta2 - mu) ^+ 2 / ((1 + gamma * mu) ^+ 2 * (delta2 + mu ^+ 2)))).
  by nonnegative.
by field_positive.
Qed.

Lemma oc_range delta2 gamma : 0 < gamma ->
  (oc_factor K mu delta2 gamma < 1) = (gamma * (delta2 - mu ^+ 2) < 2 * mu).
Proof.
move=> gamma_gt0; rewrite /oc_factor /=.
by apply: (@lt_by_ratio (gamma / (1 + gamma * mu) ^+ 2)); [positive | field_positive].
Qed.

(** Theorem 3 *)

Section Lsvrp.
Context (delta2 p : R) (p_gt0 : 0 < p).

Lemma lsvrp_factor_ge0 gamma : 0 < gamma -> 0 <= lsvrp_factor K mu delta2 p gamma.
Proof. by move=> gamma_gt0; rewrite le_maxr /=; apply/orP; left; nonnegative. Qed.

(* The last lines of the proofs of Theorems 3 and 4. X and W measure x and w. *)
Lemma lyapunov_contracts gamma X W : 0 < gamma -> 0 <= X -> 0 <= W ->
  (1 + gamma * mu) * (sppm_factor K mu gamma * (X + gamma ^+ 2 * (delta2 * W)))
    + (1 - p) * (gamma * mu / p * W)
  <= lsvrp_factor K mu delta2 p gamma * (X + gamma * mu / p * W).
Proof.
move=> gamma_gt0 X_ge0 W_ge0; rewrite /lsvrp_factor /=.
set on_x := _ / (_ + gamma * mu); set on_w := _ - p + _ / _.
rewrite [X in X <= _](_ : _ = on_x * X + on_w * (gamma * mu / p * W)); last first.
  by rewrite /on_x /on_w /sppm_factor /=; field_positive.
rewrite [X in _ <= X]mulrDr; apply: ler_add; apply: ler_wpmul2r; try nonnegative.
  by rewrite le_maxr lexx.
by rewrite le_maxr lexx orbT.
Qed.

Lemma lsvrp_range gamma : 0 < gamma ->
  (lsvrp_factor K mu delta2 p gamma < 1) = (gamma * (delta2 - mu ^+ 2) < mu).
Proof.
move=> gamma_gt0; rewrite lt_maxl /= [X in X && _](_ : _ = true) /=.
  by apply: (@lt_by_ratio (p / (mu * (1 + gamma * mu)))); [positive | field_positive].
by apply: (lt_by_slack (gamma * mu / (1 + gamma * mu))); [positive | field_positive].
Qed.

(* The first branch falls with the step, the second rises, and they cross at the best step. *)
Lemma lsvrp_best : 0 <= delta2 -> 0 < delta2 + (1 - p) / p * mu ^+ 2 ->
  is_best_step (lsvrp_factor K mu delta2 p) (lsvrp_best_step K mu delta2 p)
               (lsvrp_best_rate K mu delta2 p).
Proof.
move=> delta2_ge0 denominator_gt0; set best := lsvrp_best_step _ _ _ _.
have best_gt0 : 0 < best by apply: divr_gt0.
have numerator_gt0 : 0 < delta2 * p + (1 - p) * mu ^+ 2.
  by rewrite (_ : _ + _ = p * (delta2 + (1 - p) / p * mu ^+ 2)); [positive | field_positive].
have sum_gt0 : 0 < delta2 * p + (1 - p) * mu ^+ 2 + mu * p * mu by positive.
have first_branch : lsvrp_best_rate K mu delta2 p = 1 / (1 + best * mu).
  by rewrite /best /lsvrp_best_rate /lsvrp_best_step /=; field_positive.
have second_branch :
    lsvrp_best_rate K mu delta2 p = 1 - p + best * delta2 * p / (mu * (1 + best * mu)).
  by rewrite /best /lsvrp_best_rate /lsvrp_best_step /=; field_positive.
clearbody best; split=> //.
- by rewrite /lsvrp_factor /= -first_branch -second_branch maxxx.
- rewrite first_branch.
  by apply: (lt_by_slack (best * mu / (1 + best * mu))); [positive | field_positive].
move=> gamma gamma_gt0; rewrite le_maxr {1}first_branch second_branch /=; apply/orP.
case/orP: (le_total gamma best) => order; [left | right].
  apply: (le_by_slack ((best - gamma) * mu / ((1 + gamma * mu) * (1 + best * mu)))).
    by nonnegative.
  by field_positive.
apply: (le_by_slack ((gamma - best) * delta2 * p / (mu * (1 + gamma * mu) * (1 + best * mu)))).
  by nonnegative.
by field_positive.
Qed.

End Lsvrp.

(** Theorem 4: its formulas are those of Theorem 3 at p = 1/n *)

Section Saga.
Context (delta2 : R) (n : nat) (n_gt0 : (0 < n)%N).
Let count_gt0 : 0 < n%:R :> R. Proof. by rewrite ltr0n. Qed.
Let share_gt0 : 0 < n%:R^-1 :> R. Proof. by positive. Qed.

Lemma saga_factor_as_lsvrp gamma : 0 < gamma ->
  saga_factor K mu delta2 n gamma = lsvrp_factor K mu delta2 n%:R^-1 gamma.
Proof. by move=> gamma_gt0; congr Num.max; rewrite /=; field_positive. Qed.

Lemma saga_range gamma : 0 < gamma ->
  (saga_factor K mu delta2 n gamma < 1) = (gamma * (delta2 - mu ^+ 2) < mu).
Proof. by move=> gamma_gt0; rewrite saga_factor_as_lsvrp // lsvrp_range. Qed.

Lemma saga_best : 0 <= delta2 -> 0 < delta2 + (n%:R - 1) * mu ^+ 2 ->
  is_best_step (saga_factor K mu delta2 n) (saga_best_step K mu delta2 n)
               (saga_best_rate K mu delta2 n).
Proof.
move=> delta2_ge0 denominator_gt0.
have odds : (1 - n%:R^-1) / n%:R^-1 = n%:R - 1 :> R by field_positive.
have -> : saga_best_step K mu delta2 n = lsvrp_best_step K mu delta2 n%:R^-1.
  by rewrite /lsvrp_best_step /= odds.
have -> : saga_best_rate K mu delta2 n = lsvrp_best_rate K mu delta2 n%:R^-1.
  by rewrite /saga_best_rate /lsvrp_best_rate /=; field_positive.
have [|step_gt0 attained rate_lt1 least] := lsvrp_best share_gt0 delta2_ge0; first by rewrite odds.
by split=> // [|gamma gamma_gt0]; rewrite saga_factor_as_lsvrp // least.
Qed.

End Saga.
End Rates.
