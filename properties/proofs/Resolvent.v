(* Lemma 1, and what it gives for one corrected step of any of the methods. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum ring.
From Proxcheck Require Import Model Algebra.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Resolvent.
Context (R : realFieldType) (P : problem R) (mu gamma : R).
Context (mu_gt0 : 0 < mu) (gamma_gt0 : 0 < gamma).
Local Notation factor := (sppm_factor (reals R) mu gamma).
Implicit Types (x y z u v xstar : space P) (a astar : indices P -> space P).

Lemma resolvent_equation z x : z = x + gamma *: (gamma^-1 *: (z - x)).
Proof. by rewrite scalerKV ?lt0r_neq0 // addrC subrK. Qed.

Lemma resolves_graph i x u : resolves (on P) gamma i (x + gamma *: u) x <-> graph P i x u.
Proof. by rewrite /resolves /= [x + _]addrC addrK scalerK ?lt0r_neq0. Qed.

Lemma shift_difference x u y v : x + gamma *: u - (y + gamma *: v) = x - y + gamma *: (u - v).
Proof. by rewrite opprD addrACA scalerBr. Qed.

Context (monotone : strongly_monotone P mu).

(* Expanding |u - v - mu (x' - y')|^2 >= 0 stands in for Cauchy-Schwarz and its square roots. *)
Lemma resolvent_contracts i x x' y y' :
  resolves (on P) gamma i x x' -> resolves (on P) gamma i y y' ->
  dist2 P y' x' <= factor * dist2 P y x.
Proof.
move=> /monotone monotone_at /monotone_at /=.
rewrite [in dist2 P y x](resolvent_equation x x') [in dist2 P y _](resolvent_equation y y').
rewrite /dist2 shift_difference; move: (x' - y') (_ *: (x - x') - _) => e u strong.
apply: (le_by_slack (factor * (gamma ^+ 2 * norm2 (dot P) (u + (- mu) *: e)
          + 2 * gamma * (1 + gamma * mu) * (dot P u e - mu * norm2 (dot P) e)))).
  by rewrite /sppm_factor /=; nonnegative.
by rewrite !norm2_shift (inner_symmetric _ e u) /sppm_factor /=; field_positive.
Qed.

Lemma centred_step xstar astar x h (next : indices P -> space P) :
  solves P xstar astar -> average P h = 0 ->
  (forall i, resolves (on P) gamma i (x + gamma *: h i) (next i)) ->
  mean (prob P) (fun i => dist2 P xstar (next i))
  <= factor * (dist2 P xstar x + gamma ^+ 2 * variance P (fun i => h i - astar i)).
Proof.
move=> [at_solution astar_centred] h_centred steps.
rewrite -mean_shift_centred -?meanZ; last by rewrite averageB h_centred astar_centred subr0.
apply: (ler_mean (prob_distribution P)) => i; rewrite -shift_difference.
by apply: resolvent_contracts (steps i) _; apply/resolves_graph.
Qed.

Lemma similar_step xstar delta2 w a x (next : indices P -> space P) :
  similar_at P xstar delta2 w a ->
  (forall i, resolves (on P) gamma i (x + gamma *: correction (on P) a i) (next i)) ->
  mean (prob P) (fun i => dist2 P xstar (next i))
  <= factor * (dist2 P xstar x + gamma ^+ 2 * (delta2 * variance P (fun i => w i - xstar))).
Proof.
move=> [astar solution similar] steps; apply: le_trans (centred_step solution _ steps) _.
  by rewrite averageB average_const subrr.
apply: ler_wpmul2l; first by rewrite /sppm_factor /=; nonnegative.
by rewrite ler_add2l ler_wpmul2l ?sqr_ge0.
Qed.

End Resolvent.

Lemma resolvent_contracts_in_norm (R : rcfType) (P : problem R) (mu gamma : R) i x x' y y' :
  0 < mu -> 0 < gamma -> strongly_monotone P mu ->
  resolves (on P) gamma i x x' -> resolves (on P) gamma i y y' ->
  Num.sqrt (dist2 P y' x') <= Num.sqrt (dist2 P y x) / (1 + gamma * mu).
Proof.
move=> mu_gt0 gamma_gt0 monotone to_x' to_y'.
have root_ge0 := sqrtr_ge0 (dist2 P y x).
rewrite -ler_sqr ?nnegrE ?sqrtr_ge0 //; last by nonnegative.
rewrite expr_div_n !sqr_sqrtr; try nonnegative.
have := resolvent_contracts mu_gt0 gamma_gt0 monotone to_x' to_y'.
by rewrite /sppm_factor /= mul1r mulrC.
Qed.
