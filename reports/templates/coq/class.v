(** ** The checker, for any operators and any distribution

    A random vector is its mean plus a part of mean zero, and the two are orthogonal. So a form
    is the sum of two forms in the variables, each for an inner product of its own. *)

Fixpoint row_of (centred : bool) (t : term) : row :=
  match t with
  | Origin => []
  | Fixed k => if centred then [] else basis_row (2 * k)
  | Varying k => basis_row (S (2 * k))
  | Sum t u => row_sum (row_of centred t) (row_of centred u)
  | Times c t => row_times c (row_of centred t)
  | Mean t => if centred then [] else row_of centred t
  end.

Definition check_part centred (nulls : list term) (q : products term) :=
  check_rows outer_square (map (row_of centred) nulls)
             (map (fun '(c, t, u) => (c, row_of centred t, row_of centred u)) q).

Definition check_class nulls (q : form) :=
  Qle_bool 0 (fst q) && (check_part false nulls (snd q) && check_part true nulls (snd q)).

Section Class.
Context {K : scalars} {H : space} {draws : distribution} (named : variables H).
Add Ring scalar_ring : ring_laws.

Definition part (centred : bool) (f : nat -> H) i := if centred then (f i - mean f)%V else mean f.

Lemma dot_part centred f i v : dot (part centred f i) v =
  if centred then dot (f i) v - E (fun j => dot (f j) v) else E (fun j => dot (f j) v).
Proof. destruct centred; cbn; expand_dots; rewrite dot_mean, ?rational_minus_one; ring. Qed.

Definition random_vectors : space.
Proof.
  refine {| vector := nat -> H; origin _ := origin; add f g i := (f i + g i)%V;
            scale c f i := (c * f i)%V; dot f g := E (fun i => dot (f i) (g i)) |}; intros.
  - apply E_equal. intros. apply dot_symmetric.
  - rewrite <- (E_constant 0). apply E_equal. intros. apply dot_origin.
  - rewrite <- E_plus. apply E_equal. intros. apply dot_add.
  - rewrite <- E_times. apply E_equal. intros. apply dot_scale.
  - apply E_nonnegative. intro. apply dot_nonnegative.
Defined.

Definition part_of centred t : random_vectors := part centred (vector_of named t).
Definition parts centred := interleave (fun k => part_of centred (Fixed k))
                                       (fun k => part_of centred (Varying k)).

Lemma pointwise (f g : random_vectors) : (forall i, (i < count)%nat -> f i == g i) -> f == g.
Proof. intros equal v. apply E_equal. intros. now apply equal. Qed.

Lemma row_of_sound centred t : combination (row_of centred t) (parts centred) == part_of centred t.
Proof.
  induction t; intro g; cbn [row_of]; rewrite ?row_sum_sound, ?row_times_sound, ?IHt, ?IHt1, ?IHt2.
  2, 6: destruct centred; rewrite ?IHt.
  all: try (rewrite basis_row_sound; unfold parts; now rewrite ?interleave_even, ?interleave_odd).
  all: rewrite <- ?dot_add, <- ?dot_scale; apply pointwise; intros i _ v;
    cbn [combination random_vectors origin add scale]; expand_dots; unfold part_of;
    rewrite !dot_part; cbn [vector_of]; rewrite ?E_constant, ?dot_mean; expand_dots.
  all: rewrite ?(E_equal _ _ (fun j _ => dot_add _ _ _ v)), ?E_plus,
         ?(E_equal _ _ (fun j _ => dot_scale _ _ _ v)), ?E_times; try destruct centred; ring.
Qed.

Lemma orthogonal_parts t u : expected_dot named t u =
  dot (part_of false t) (part_of false u) + dot (part_of true t) (part_of true u).
Proof.
  unfold expected_dot, part_of. cbn. generalize (vector_of named t) (vector_of named u). intros f g.
  rewrite (E_equal (fun i => dot (f i - _) _) (fun i =>
    dot (f i) (g i) - dot (f i) (mean g) - dot (g i) (mean f) + dot (mean f) (mean g))).
  - rewrite E_plus, !E_minus, !E_constant, <- !dot_mean, (dot_symmetric _ (mean g)). ring.
  - intros. expand_dots. rewrite rational_minus_one, (dot_symmetric _ (g i) (mean f)). ring.
Qed.

Lemma vanishing_row centred t : vanishes named t -> is_null (parts centred) (row_of centred t).
Proof.
  intros zero g. rewrite row_of_sound, <- (dot_origin _ g). apply pointwise. intros i below v.
  unfold part_of. rewrite dot_part, <- dot_mean, <- (mean_same _ _ _ zero), <- zero by trivial.
  cbn. rewrite dot_mean, E_constant, dot_origin. destruct centred; ring.
Qed.

Theorem check_class_sound nulls q :
  Forall (vanishes named) nulls -> check_class nulls q = true -> nonnegative (number_of named q).
Proof.
  intros zero checked. apply andb_prop in checked as [constant [means spreads]%andb_prop].
  apply nonnegative_plus; [now apply nonnegative_rational, Qle_bool_imp_le|].
  assert (null : forall centred, Forall (is_null (parts centred)) (map (row_of centred) nulls)).
  { intro. apply Forall_map. revert zero. apply Forall_impl, vanishing_row. }
  apply (nonnegative_equal _ _ (nonnegative_plus _ _
    (check_rows_sound _ _ _ _ outer_square_bounds means (null false))
    (check_rows_sound _ _ _ _ outer_square_bounds spreads (null true)))).
  clear. unfold sum_products. induction (snd q) as [|[[c t] u] list IH]; cbn [fold_right map]; [ring|].
  rewrite IH, orthogonal_parts, !(dot_same _ _ _ _ (row_of_sound _ t) (row_of_sound _ u)). ring.
Qed.

End Class.

Ltac certify draws named equations :=
  eapply (@by_form _ _ draws named); [read_form|];
  eapply check_class_sound; [read_equations equations|compute_check].
