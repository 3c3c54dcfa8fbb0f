(** ** Short lower bounds on squares

    Exact elimination makes very long fractions. Rounding keeps them short, and what it may have
    changed is taken off the diagonal. *)

Section Rounding.
Context (unit : positive).

Definition rounded (a : Q) := if is_zero a then 0 else Qfloor (a * (Zpos unit # 1))%Q # unit.
Definition error (a : Q) := if is_zero a then 0 else 1 # unit.
Definition errors (u : row) := fold_right (fun a => reduced_sum (error a)) 0 u.
Definition diagonal c (u : row) : triangle := map (fun a => [reduced_product c (error a)]) u.

Definition rounded_square c (u : row) :=
  let c' := rounded c in
  if Qle_bool (errors u) 1
  then merge row_sum (outer_square (rounded (c' - Qabs c' * errors u)%Q) (map rounded u))
                     (diagonal (-2 * Qabs c')%Q u)
  else outer_square c u.

Lemma rounded_below a : (0 <= a - rounded a /\ 0 <= error a - (a - rounded a))%Q.
Proof.
  unfold rounded, error. destruct a as [[|top|top] bottom]; [now split|..]; cbn [is_zero Qnum].
  all: match goal with |- context [Qfloor ?x] =>
         generalize (Qfloor_le x) (Qlt_floor x); generalize (Qfloor x) end.
  all: unfold Qle, Qlt, Qminus, Qplus, Qmult, Qopp, inject_Z; cbn [Qnum Qden]; nia.
Qed.

Context {K : scalars} {H : space}.
Add Ring scalar_ring : ring_laws.
Implicit Types (basis : nat -> H) (u : row).

Let slip u basis := (combination u basis - combination (map rounded u) basis)%V.
Let spread u basis := value (diagonal 1 u) basis.

Lemma value_diagonal c u : forall basis, value (diagonal c u) basis = c * spread u basis.
Proof.
  unfold spread, diagonal. induction u; intro; cbn [map value combination]; [ring|].
  rewrite IHu. expand_dots. rewrite !reduced_product_sound. ring.
Qed.

Lemma slip_bound u x : forall basis,
  (1 + 1) * dot (slip u basis) x <= errors u * dot x x + spread u basis.
Proof.
  unfold slip, spread, diagonal. induction u as [|a u IH]; intro; cbn [map value combination errors fold_right].
  - apply (nonnegative_equal _ _ nonnegative_zero). expand_dots. ring.
  - destruct (rounded_below a) as [lost%nonnegative_rational room%nonnegative_rational].
    apply (nonnegative_equal _ _ (nonnegative_plus _ _ (IH (fun k => basis (S k))) (nonnegative_plus _ _
      (nonnegative_times _ _ lost (dot_nonnegative _ (basis O - x)))
      (nonnegative_times _ _ room (nonnegative_plus _ _ (dot_nonnegative _ (basis O)) (dot_nonnegative _ x)))))).
    fold (errors u). expand_dots.
    rewrite reduced_sum_sound, reduced_product_sound, !rational_minus, rational_minus_one,
      (dot_symmetric _ x (basis O)). ring.
Qed.

Lemma rounded_square_bounds : bounds_squares (H := H) rounded_square.
Proof.
  intros c u basis. unfold rounded_square.
  destruct (Qle_bool (errors u) 1) eqn:few; [|apply outer_square_bounds].
  apply Qle_bool_imp_le, Qle_minus_iff, nonnegative_rational in few.
  rewrite value_merge, value_outer_square, value_diagonal.
  set (exact := combination u basis). set (short := combination (map rounded u) basis).
  assert (small : dot (slip u basis) (slip u basis) <= spread u basis).
  { apply (nonnegative_equal _ _ (nonnegative_plus _ _ (slip_bound u (slip u basis) basis)
             (nonnegative_times _ _ few (dot_nonnegative _ (slip u basis))))).
    rewrite rational_plus, rational_opposite. ring. }
  pose (margin := errors u * dot short short + (1 + 1) * spread u basis).
  assert (above : dot exact exact <= dot short short + margin).
  { apply (nonnegative_equal _ _ (nonnegative_plus _ _ (slip_bound u short basis) small)).
    unfold margin, slip. fold exact short. expand_dots.
    rewrite rational_minus_one, (dot_symmetric _ short exact). ring. }
  assert (below : dot short short - margin <= dot exact exact).
  { pose proof (dot_nonnegative _ (slip u basis)) as square.
    apply (nonnegative_equal _ _ (nonnegative_plus _ _ (nonnegative_plus _ _ square square)
             (nonnegative_plus _ _ (slip_bound u ((-1) * short)%V basis) small))).
    unfold margin, slip. fold exact short. expand_dots.
    rewrite rational_minus_one, (dot_symmetric _ short exact). ring. }
  assert (scaled : forall a : Q, a * dot short short - Qabs a * margin <= a * dot exact exact).
  { intro a. apply Qabs_case.
    - intros sign%nonnegative_rational.
      apply (nonnegative_equal _ _ (nonnegative_times _ _ sign below)). ring.
    - intros sign%Qopp_le_compat%nonnegative_rational.
      apply (nonnegative_equal _ _ (nonnegative_times _ _ sign above)). rewrite rational_opposite. ring. }
  pose proof (fun a v => nonnegative_times _ _
    (nonnegative_rational _ (proj1 (rounded_below a))) (dot_nonnegative H v)) as lowered.
  apply (nonnegative_equal _ _ (nonnegative_plus _ _ (scaled (rounded c)) (nonnegative_plus _ _
    (lowered c exact) (lowered (rounded c - Qabs (rounded c) * errors u)%Q short)))).
  change (-2) with (-1 + -1)%Q. unfold margin.
  rewrite !rational_minus, !rational_times, rational_plus, rational_minus_one. ring.
Qed.

End Rounding.

Inductive precision := Bits (places : positive) | Exact.

Definition square_at (wanted : precision) :=
  match wanted with Bits places => rounded_square (2 ^ places) | Exact => outer_square end.

Lemma square_at_bounds {K : scalars} {H : space} wanted : bounds_squares (H := H) (square_at wanted).
Proof. destruct wanted; [apply rounded_square_bounds|apply outer_square_bounds]. Qed.
