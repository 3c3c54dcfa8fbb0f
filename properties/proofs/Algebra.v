(* Facts about inner products, means and expectations that every proof uses. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum ring.
From Proxcheck Require Import Model.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* This MathComp has no lra. An inequality is proved by naming its slack for ring or field. *)
Lemma le_by_slack (R : realFieldType) (slack a b : R) : 0 <= slack -> b = a + slack -> a <= b.
Proof. by move=> slack_ge0 ->; rewrite ler_addl. Qed.

Lemma lt_by_slack (R : realFieldType) (slack a b : R) : 0 < slack -> b = a + slack -> a < b.
Proof. by move=> slack_gt0 ->; rewrite ltr_addl. Qed.
Arguments le_by_slack {R} slack {a b}.
Arguments lt_by_slack {R} slack {a b}.

(* Signs that follow from the hypotheses and the shape of a term. *)
Ltac positive :=
  first [ assumption | exact: ltr01 | by rewrite ltr0n
        | lazymatch goal with
          | |- is_true (0 < _ * _) => apply: mulr_gt0; positive
          | |- is_true (0 < _ ^-1) => rewrite invr_gt0; positive
          | |- is_true (0 < _ ^+ _) => apply: exprn_gt0; positive
          | |- is_true (0 < _ + _) =>
              first [ apply: ltr_paddr; [nonnegative | positive]
                    | apply: ltr_paddl; [nonnegative | positive] ]
          end ]
with nonnegative :=
  first [ assumption | apply: ltW; assumption
        | lazymatch goal with
          | |- is_true (0 <= norm2 _ _) => exact: inner_nonnegative
          | |- is_true (0 <= dist2 _ _ _) => exact: inner_nonnegative
          | |- is_true (0 <= _ ^+ 2) => exact: sqr_ge0
          | |- is_true (0 <= _ ^+ _) => apply: exprn_ge0; nonnegative
          | |- is_true (0 <= _ * _) => apply: mulr_ge0; nonnegative
          | |- is_true (0 <= _ ^-1) => rewrite invr_ge0; nonnegative
          | |- is_true (0 <= _ - _) => rewrite subr_ge0; assumption
          | |- is_true (0 <= _ + _) => apply: addr_ge0; nonnegative
          | |- _ => first [ exact: ler01 | exact: ler0n | exact: lexx ]
          end ].

(* [field], when every denominator is visibly positive. *)
Ltac field_positive :=
  field; repeat (apply/andP; split); first [ exact: isT | apply: lt0r_neq0; positive ].

Section InnerProduct.
Context (R : realFieldType) (V : lmodType R) (dot : inner_product V).
Implicit Types (u v w : V).

Lemma dotDl u v w : dot (u + v) w = dot u w + dot v w.
Proof. by rewrite -[u in LHS]scale1r inner_linear mul1r. Qed.

Lemma dot0l w : dot 0 w = 0.
Proof. by apply: (addrI (dot 0 w)); rewrite -dotDl !addr0. Qed.

Lemma dotZl c u w : dot (c *: u) w = c * dot u w.
Proof. by rewrite -[c *: u]addr0 inner_linear dot0l addr0. Qed.

Lemma dotZr c u w : dot w (c *: u) = c * dot w u.
Proof. by rewrite !(inner_symmetric _ w) dotZl. Qed.

Lemma norm2Z c u : norm2 dot (c *: u) = c ^+ 2 * norm2 dot u.
Proof. by rewrite /norm2 dotZl dotZr mulrA. Qed.

Lemma norm2N u : norm2 dot (- u) = norm2 dot u.
Proof. by rewrite -scaleN1r norm2Z sqrrN expr1n mul1r. Qed.

Lemma norm2_shift u c v :
  norm2 dot (u + c *: v) = norm2 dot u + 2 * c * dot v u + c ^+ 2 * norm2 dot v.
Proof.
rewrite /norm2 dotDl !(inner_symmetric _ _ (_ + _)) !dotDl !dotZl !dotZr.
by rewrite (inner_symmetric _ u v); ring.
Qed.

End InnerProduct.

Section Mean.
Context (R : realFieldType) (draw : finType) (q : draw -> R).
Implicit Types (f g : draw -> R).

Lemma eq_mean f g : f =1 g -> mean q f = mean q g.
Proof. by move=> fg; apply: eq_bigr => d _; rewrite fg. Qed.

Lemma meanD f g : mean q (fun d => f d + g d) = mean q f + mean q g.
Proof. by rewrite -big_split; apply: eq_bigr => d _; rewrite mulrDr. Qed.

Lemma meanZ c f : mean q (fun d => c * f d) = c * mean q f.
Proof. by rewrite mulr_sumr; apply: eq_bigr => d _; rewrite mulrCA. Qed.

Lemma eq_expect k (f g : seq draw -> R) : f =1 g -> expect q k f = expect q k g.
Proof.
by elim: k f g => [|k IH] f g fg /=; [apply: fg | apply: IH => t; apply: eq_mean].
Qed.

Lemma expectD k (f g : seq draw -> R) :
  expect q k (fun t => f t + g t) = expect q k f + expect q k g.
Proof. by elim: k f g => //= k IH f g; rewrite -IH; apply: eq_expect => t; apply: meanD. Qed.

Lemma expectZ k c (f : seq draw -> R) : expect q k (fun t => c * f t) = c * expect q k f.
Proof. by elim: k f => //= k IH f; rewrite -IH; apply: eq_expect => t; apply: meanZ. Qed.

Lemma expect_as_sum k (f : seq draw -> R) :
  expect q k f = \sum_(t : k.-tuple draw) (\prod_(d <- t) q d) * f t.
Proof.
elim: k f => [|k IH] f /=.
  by rewrite (big_pred1 [tuple]) ?big_nil ?mul1r // => t; apply/esym/eqP/tuple0.
rewrite IH (eq_bigr _ (fun t _ => mulr_sumr _ _ _ _)).
rewrite pair_bigA (reindex (fun x : k.-tuple draw * draw => [tuple of x.2 :: x.1])) /=.
  by apply: eq_bigr => -[t d] _; rewrite big_cons mulrCA mulrA.
exists (fun t : k.+1.-tuple draw => ([tuple of behead t], thead t)) => [[t d]|t] _.
  by congr pair; apply: val_inj.
by rewrite [RHS]tuple_eta.
Qed.

Context (q_distribution : is_distribution q).

Lemma mean_const c : mean q (fun _ => c) = c.
Proof. by rewrite /mean -mulr_suml q_distribution.2 mul1r. Qed.

Lemma ler_mean f g : (forall d, f d <= g d) -> mean q f <= mean q g.
Proof. by move=> fg; apply: ler_sum => d _; apply: ler_wpmul2l (q_distribution.1 d) _ _ _. Qed.

Lemma expect_const k c : expect q k (fun _ => c) = c.
Proof. by elim: k => //= k; rewrite mean_const. Qed.

Lemma ler_expect k (f g : seq draw -> R) :
  (forall t, f t <= g t) -> expect q k f <= expect q k g.
Proof.
by elim: k f g => [|k IH] f g fg /=; [apply: fg | apply: IH => t; apply: ler_mean].
Qed.

Lemma expect_geometric (rho : R) (V : seq draw -> R) :
  0 <= rho -> (forall t, mean q (fun d => V (d :: t)) <= rho * V t) ->
  forall k, expect q k V <= rho ^+ k * V [::].
Proof.
move=> rho_ge0 step; elim=> [|k IH] /=; first by rewrite mul1r.
by apply: le_trans (ler_expect k step) _; rewrite expectZ exprS -mulrA ler_wpmul2l.
Qed.

End Mean.

Section Coin.
Context (R : realFieldType) (draw : finType) (q : draw -> R) (p : R).

Lemma mean_with_coin f :
  mean (with_coin q p) f =
  p * mean q (fun i => f (i, true)) + (1 - p) * mean q (fun i => f (i, false)).
Proof.
rewrite -!meanZ -meanD /mean.
transitivity (\sum_i \sum_coin with_coin q p (i, coin) * f (i, coin)).
  by rewrite pair_bigA; apply: eq_bigr => -[].
by apply: eq_bigr => i _; rewrite big_bool /with_coin /=; ring.
Qed.

Lemma with_coin_distribution :
  is_distribution q -> 0 <= p -> p <= 1 -> is_distribution (with_coin q p).
Proof.
move=> qP p_ge0 p_le1; split=> [[i []]|]; rewrite ?mulr_ge0 ?subr_ge0 ?qP.1 //.
transitivity (mean (with_coin q p) (fun _ => 1)); first by apply: eq_bigr => d _; rewrite mulr1.
by rewrite mean_with_coin mean_const //; ring.
Qed.

End Coin.

Section Average.
Context (R : realFieldType) (P : problem R).
Implicit Types (a b : indices P -> space P) (u : space P).

Lemma average_const u : average P (fun _ => u) = u.
Proof. by rewrite /average -scaler_suml (prob_distribution P).2 scale1r. Qed.

Lemma averageB a b : average P (fun i => a i - b i) = average P a - average P b.
Proof. by rewrite -sumrB; apply: eq_bigr => i _; rewrite scalerBr. Qed.

Lemma mean_dot a u : mean (prob P) (fun i => dot P (a i) u) = dot P (average P a) u.
Proof.
rewrite (big_morph (dot P ^~ u) (fun v w => dotDl _ v w u) (dot0l _ u)).
by apply: eq_bigr => i _; rewrite dotZl.
Qed.

Lemma variance_const u : variance P (fun _ => u) = norm2 (dot P) u.
Proof. by rewrite /variance (mean_const (prob_distribution P)). Qed.

Lemma variance_ge0 a : 0 <= variance P a.
Proof. by apply: sumr_ge0 => i _; rewrite mulr_ge0 ?(prob_distribution P).1 ?inner_nonnegative. Qed.

Lemma mean_shift u c a :
  mean (prob P) (fun i => norm2 (dot P) (u + c *: a i)) =
  norm2 (dot P) u + 2 * c * dot P (average P a) u + c ^+ 2 * variance P a.
Proof.
rewrite (eq_mean _ (fun i => norm2_shift _ u c (a i))) !meanD !meanZ mean_dot.
by rewrite (mean_const (prob_distribution P)).
Qed.

Lemma mean_shift_centred u c a : average P a = 0 ->
  mean (prob P) (fun i => norm2 (dot P) (u + c *: a i)) = norm2 (dot P) u + c ^+ 2 * variance P a.
Proof. by move=> centred; rewrite mean_shift centred dot0l mulr0 addr0. Qed.

Lemma variance_centred a :
  variance P (fun i => a i - average P a) = variance P a - norm2 (dot P) (average P a).
Proof.
transitivity (mean (prob P) (fun i => norm2 (dot P) (average P a + (-1) *: a i))).
  by apply: eq_mean => i; rewrite scaleN1r -norm2N opprB.
by rewrite mean_shift /norm2; ring.
Qed.

Lemma indices_nonempty : (0 < #|indices P|)%N.
Proof.
rewrite lt0n; apply/eqP => /card0_eq empty.
by have /eqP := (prob_distribution P).2; rewrite big_pred0 // eq_sym oner_eq0.
Qed.

Lemma mean_uniform f : uniform P -> mean (prob P) f = #|indices P|%:R^-1 * \sum_i f i.
Proof. by move=> unif; rewrite mulr_sumr; apply: eq_bigr => i _; rewrite unif. Qed.

End Average.
