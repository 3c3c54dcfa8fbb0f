(* Concrete problems. They show that the hypotheses can be met, and witness the errata. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum matrix ring.
From Proxcheck Require Import Model Algebra Resolvent Existence.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Instances.
Context (R : realFieldType).

(** The tight family of Theorem 1, in R^d and with any distribution *)

Definition euclidean (d : nat) : inner_product [lmodType R of 'rV[R]_d].
Proof.
exists (fun u v : 'rV[R]_d => \sum_j u ord0 j * v ord0 j) => [u v | c u v w | u].
- by apply: eq_bigr => j _; rewrite mulrC.
- by rewrite mulr_sumr -big_split; apply: eq_bigr => j _; rewrite !mxE mulrDl mulrA.
by apply: sumr_ge0 => j _; rewrite -expr2 sqr_ge0.
Defined.

Section TightFamily.
Context (d : nat) (I : finType) (q : I -> R) (q_distribution : is_distribution q).
Context (mu : R) (xstar : 'rV[R]_d) (astar : I -> 'rV[R]_d).

Definition tight_family : problem R :=
  Problem (euclidean d) q_distribution (fun i x u => u = mu *: (x - xstar) + astar i).

Lemma tight_family_hypotheses gamma : 0 < mu -> 0 < gamma -> \sum_i q i *: astar i = 0 ->
  [/\ strongly_monotone tight_family mu, solves tight_family xstar astar
    & has_runs tight_family gamma].
Proof.
move=> mu_gt0 gamma_gt0 centred; split.
- move=> i x _ y _ -> ->; rewrite opprD addrACA subrr addr0 -scalerBr opprB addrA subrK.
  by rewrite dotZl.
- by split=> // i /=; rewrite subrr scaler0 add0r.
pose J i z := xstar + (1 + gamma * mu)^-1 *: (z - xstar - gamma *: astar i).
pose element i x := mu *: (x - xstar) + astar i.
apply: (@runs_from_resolvents _ tight_family _ J element) => // i z.
apply/rowP => j; rewrite /= !mxE.
by move: (z _ j) (xstar _ j) (astar i _ j) => zj xj aj; field_positive.
Qed.

End TightFamily.

(** Two operators on the line, drawn by a fair coin *)

Definition line : inner_product [lmodType R of R^o].
Proof.
exists (fun u v : R => u * v) => [u v | c u v w | u]; first exact: mulrC.
  by rewrite mulrDl mulrA.
by rewrite -expr2 sqr_ge0.
Defined.

Lemma fair_coin : is_distribution (fun _ : bool => 2^-1 : R).
Proof. by split=> [_|]; [nonnegative | rewrite big_bool /=; field]. Qed.

Lemma pair_mean (f : bool -> R) : mean (fun _ => 2^-1) f = (f true + f false) / 2.
Proof. by rewrite /mean big_bool /= -mulrDr mulrC. Qed.

(* s is a subgradient of l |.| at x. *)
Definition subgradient (l x s : R) := `|s| <= l /\ s * x = l * `|x|.

Section Pair.
Context (b1 b2 r l : R).

Definition slope (i : bool) := if i then b1 else b2.
Definition offset (i : bool) := if i then r else - r.

(* A_1(x) = b1 x + r + l d|x| and A_2(x) = b2 x - r + l d|x|. The solution is 0. *)
Definition pair_problem : problem R :=
  Problem line fair_coin
    (fun i (x u : R) => exists2 s, subgradient l x s & u = slope i * x + offset i + s).
Local Notation P := pair_problem.

Lemma scale_line (c u : R) : c *: (u : R^o) = c * u.
Proof. by []. Qed.

Lemma pair_average (a : bool -> R) : average P a = (a true + a false) / 2.
Proof. by rewrite /average big_bool /= !scale_line -mulrDr mulrC. Qed.

Lemma pair_uniform : uniform P.
Proof. by move=> i; rewrite /= card_bool. Qed.

Lemma subgradient_monotone x s y t :
  subgradient l x s -> subgradient l y t -> 0 <= (s - t) * (x - y).
Proof.
move=> [s_le sx] [t_le ty].
have cross (u z : R) : `|u| <= l -> u * z <= l * `|z|.
  by move=> u_le; apply: le_trans (ler_norm _) _; rewrite normrM ler_wpmul2r.
move: (cross s y s_le) (cross t x t_le); rewrite -sx -ty => sy_le tx_le.
by apply: (le_by_slack ((t * y - s * y) + (s * x - t * x))); [nonnegative | ring].
Qed.

Lemma pair_monotone mu : mu <= b1 -> mu <= b2 -> strongly_monotone P mu.
Proof.
move=> le_b1 le_b2 i x _ y _ [s sub_s ->] [t sub_t ->].
have le_slope : mu <= slope i by case: i.
have product_ge0 := subgradient_monotone sub_s sub_t.
apply: (le_by_slack ((slope i - mu) * (x - y : R) ^+ 2 + (s - t) * (x - y))); first nonnegative.
by rewrite /norm2 /=; ring.
Qed.

(* Half the difference of two subgradients is again admissible at the kink. *)
Lemma pair_solves s t : `|s| <= l -> `|t| <= l ->
  solves P 0 (fun i => offset i + (if i then s - t else t - s) / 2).
Proof.
move=> s_le t_le; split=> [i|]; last by rewrite pair_average /=; field.
exists ((if i then s - t else t - s) / 2); last by rewrite mulr0 add0r.
split; last by rewrite normr0 !mulr0.
rewrite normrM normfV normr_nat ler_pdivr_mulr ?ltr0n // mulr_natr mulr2n.
by case: i; apply: le_trans (ler_norm_sub _ _) _; apply: ler_add.
Qed.

Lemma pair_deviation (w a : bool -> R) : (forall i, graph P i (w i) (a i)) ->
  exists2 astar, solves P 0 astar &
    variance P (fun i => a i - average P a - astar i) = ((b1 * w true - b2 * w false) / 2) ^+ 2.
Proof.
move=> selected; have [s [s_le _] a1] := selected true; have [t [t_le _] a2] := selected false.
eexists; first exact: pair_solves s_le t_le.
by rewrite /variance pair_mean pair_average /norm2 /= a1 a2 /=; field.
Qed.

Lemma pair_expected_similarity delta2 :
  ((b1 - b2) / 2) ^+ 2 <= delta2 -> expected_similarity P 0 delta2.
Proof.
move=> valid x a /(@pair_deviation (fun _ => x)) [astar solution deviation].
exists astar; rewrite // deviation.
apply: (le_by_slack ((delta2 - ((b1 - b2) / 2) ^+ 2) * (x : R) ^+ 2)); first nonnegative.
by rewrite /norm2 /=; field.
Qed.

Lemma pair_average_similarity : average_similarity P 0 ((b1 ^+ 2 + b2 ^+ 2) / 2).
Proof.
move=> w a /pair_deviation [astar solution deviation]; exists astar; rewrite // deviation.
apply: (le_by_slack (((b2 * w true + b1 * w false) / 2) ^+ 2)); first nonnegative.
by rewrite /variance pair_mean /norm2 /=; field.
Qed.

Context (l_ge0 : 0 <= l).

Lemma pair_solution : solves P 0 offset.
Proof.
split=> [i|]; last by rewrite pair_average /= subrr mul0r.
by exists 0; rewrite /subgradient ?normr0 ?mulr0 ?add0r ?addr0.
Qed.

Definition clip (v : R) := if l < v then l else if v < - l then - l else v.

(* Soft thresholding. *)
Lemma clip_subgradient c v : 0 < c -> subgradient l (c * (v - clip v)) (clip v).
Proof.
move=> c_gt0; rewrite /subgradient normrM (gtr0_norm c_gt0) /clip.
case: (ltP l v) => [above | le_l]; first by rewrite !ger0_norm // subr_ge0 ltW.
case: (ltP v (- l)) => [below | ge_l]; last by rewrite ler_norml le_l ge_l subrr normr0 !mulr0.
by rewrite normrN (ger0_norm l_ge0) ltr0_norm ?subr_lt0 //; split=> //; ring.
Qed.

Lemma pair_has_runs gamma : 0 < b1 -> 0 < b2 -> 0 < gamma -> has_runs P gamma.
Proof.
move=> b1_gt0 b2_gt0 gamma_gt0; pose v i (z : R) := z / gamma - offset i.
pose J i z := gamma / (1 + gamma * slope i) * (v i z - clip (v i z)).
pose element i (x : R) := slope i * x + offset i + l * Num.sg x.
apply: (@runs_from_resolvents _ P _ J element) => // [i z | i x].
  have slope_gt0 : 0 < slope i by case: i.
  exists (clip (v i z)); first by apply: clip_subgradient; positive.
  by rewrite /= scale_line /J; move: (clip _) => s; rewrite /v; field_positive.
exists (l * Num.sg (x : R)) => //; split; last by rewrite -mulrA -normrEsg.
by rewrite normrM normr_sg ger0_norm // ler_pimulr // lern1 leq_b1.
Qed.

End Pair.

Lemma affine_pair_graph b1 b2 r i (x u : R) :
  graph (pair_problem b1 b2 r 0) i x u <-> u = slope b1 b2 i * x + offset r i.
Proof.
split=> [[s [] ]|->]; first by rewrite normr_le0 => /eqP -> _ ->; rewrite addr0.
by exists 0; rewrite /subgradient ?normr0 ?mul0r ?addr0.
Qed.

Lemma affine_pair_resolvent b1 b2 r gamma i (z x : R) : 0 < b1 -> 0 < b2 -> 0 < gamma ->
  resolves (on (pair_problem b1 b2 r 0)) gamma i z x <->
  x = (z - gamma * offset r i) / (1 + gamma * slope b1 b2 i).
Proof.
move=> b1_gt0 b2_gt0 gamma_gt0; have slope_gt0 : 0 < slope b1 b2 i by case: i.
split=> [/affine_pair_graph /= element | ->].
  rewrite (@resolvent_equation _ (pair_problem b1 b2 r 0) _ gamma_gt0 z x) element scale_line.
  by field_positive.
by apply/affine_pair_graph; rewrite /= scale_line; field_positive.
Qed.

(* The set-valued example of Section 2.3, moved to 0 and made strongly monotone. *)
Lemma kinked_pair_hypotheses mu gamma (P := pair_problem mu (mu + 4) 2 1) :
  0 < mu -> 0 < gamma ->
  [/\ strongly_monotone P mu /\ uniform P, solves P 0 (offset 2), expected_similarity P 0 4,
      average_similarity P 0 ((mu ^+ 2 + (mu + 4) ^+ 2) / 2) & has_runs P gamma].
Proof.
move=> mu_gt0 gamma_gt0; split.
- by split; [apply: pair_monotone; rewrite ?ler_addl ?ler0n | apply: pair_uniform].
- by apply: pair_solution; apply: ler01.
- by apply: pair_expected_similarity; apply: (le_by_slack 0) => //; field.
- exact: pair_average_similarity.
by apply: pair_has_runs; rewrite ?ler01 //; positive.
Qed.

End Instances.
