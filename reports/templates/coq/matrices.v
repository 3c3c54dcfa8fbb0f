(** ** The checker, for given matrices

    Each coordinate of each variable is an unknown, and each call of an operator is a linear
    equation between them. *)

Fixpoint sum_rows m (f : nat -> row) : row :=
  match m with O => [] | S m => row_sum (sum_rows m f) (f m) end.

(* For all i, the second term is the operator's value at the first. *)
Definition call : Type := (nat -> matrix) * term * term.

Section Matrices.
Context (d : nat) (q : list Q).

Fixpoint row_at (t : term) (i k : nat) : row :=
  match t with
  | Origin => []
  | Fixed m => basis_row (2 * m * d + k)
  | Varying m => basis_row (S (2 * (m * length q + i)) * d + k)
  | Sum t u => row_sum (row_at t i k) (row_at u i k)
  | Times c t => row_times c (row_at t i k)
  | Mean t => sum_rows (length q) (fun j => row_times (nth j q 0) (row_at t j k))
  end.

Fixpoint for_each {T} m (f : nat -> list T) := match m with O => [] | S m => f m ++ for_each m f end.
Definition everywhere {T} (f : nat -> nat -> T) :=
  for_each (length q) (fun i => for_each d (fun k => [f i k])).

Definition equations_of '((B, t, u) : call) := everywhere (fun i k =>
  row_sum (row_times (-1) (row_at u i k))
          (sum_rows d (fun l => row_times (entry (B i) k l) (row_at t i l)))).

Definition products_of : products term -> products row := flat_map (fun '(c, t, u) =>
  everywhere (fun i k => (reduced_product c (nth i q 0), row_at t i k, row_at u i k))).

(* It tries each precision in turn. *)
Fixpoint check_matrices (precisions : list precision) (calls : list call) (f : form) :=
  match precisions with
  | [] => false
  | first :: rest =>
      if check_rows (square_at first) (flat_map equations_of calls) (products_of (snd f))
      then Qle_bool 0 (fst f) else check_matrices rest calls f
  end.

Context {K : scalars} {draws : distribution} (chances : has_probabilities q).
Context (named : variables (coordinates d)).
Add Ring scalar_ring : ring_laws.

Definition numbers : space.
Proof.
  refine {| vector := scalar; origin := 0; add := plus; scale := times; dot := times |};
    intros; try ring. apply nonnegative_square.
Defined.

Definition unknown (p : nat) : numbers :=
  interleave (fun m => vector_of named (Fixed m) O)
             (fun m => vector_of named (Varying (m / length q)) (m mod length q))
             (p / d)%nat (p mod d).

Lemma dot_unit (u : coordinates d) k : (k < d)%nat -> dot u (fun l => if l =? k then 1 else 0) = u k.
Proof.
  intro below. cbn. rewrite (sum_equal _ _ (fun l => if l =? k then u k else 0)).
  - rewrite sum_replaced, sum_zero by trivial. ring.
  - intros l _. destruct (Nat.eqb_spec l k) as [->|]; ring.
Qed.

Lemma same_coordinates (u w : coordinates d) k : u == w -> (k < d)%nat -> u k = w k.
Proof. intros equal below. now rewrite <- (dot_unit u), equal, dot_unit. Qed.

Lemma divides a m r : (r < m -> (a * m + r) / m = a /\ (a * m + r) mod m = r)%nat.
Proof. split; symmetry; [apply (Nat.div_unique _ _ _ r)|apply (Nat.mod_unique _ _ a)]; lia. Qed.

Lemma sum_rows_sound m f v :
  dot (combination (sum_rows m f) unknown) v = sum m (fun j => dot (combination (f j) unknown) v).
Proof. induction m; cbn [sum_rows sum]; [apply dot_origin|now rewrite row_sum_sound, IHm]. Qed.

Lemma row_at_sound t k v : (k < d)%nat -> forall i, (i < count)%nat ->
  dot (combination (row_at t i k) unknown) v = vector_of named t i k * v.
Proof.
  destruct chances as [size each]. intro inside.
  induction t as [|m|m|t IHt u IHu|c t IHt|t IHt]; intros i below; cbn [row_at].
  - reflexivity.
  - rewrite basis_row_sound. unfold unknown. destruct (divides (2 * m) _ _ inside) as [-> ->].
    now rewrite interleave_even.
  - rewrite basis_row_sound. unfold unknown. rewrite size in below.
    destruct (divides (S (2 * (m * length q + i))) _ _ inside) as [-> ->]. rewrite interleave_odd.
    now destruct (divides m _ _ below) as [-> ->].
  - rewrite row_sum_sound, IHt, IHu by trivial. cbn. ring.
  - rewrite row_times_sound, IHt by trivial. cbn. ring.
  - rewrite sum_rows_sound, <- size, <- dot_unit by trivial. cbn [vector_of]. rewrite dot_mean.
    transitivity (v * E (fun j => vector_of named t j k)).
    + unfold E, total. rewrite <- sum_times. apply sum_equal. intros.
      rewrite row_times_sound, IHt, each by trivial. ring.
    + rewrite (E_equal _ _ (fun j _ => dot_unit _ k inside)). ring.
Qed.

Definition is_call '((B, t, u) : call) :=
  forall i, (i < count)%nat -> linear d (B i) (vector_of named t i) (vector_of named u i).

Lemma read_call B f g t u : (forall i, linear d (B i) (f i) (g i)) ->
  is_term named f t -> is_term named g u -> is_call (B, t, u).
Proof.
  intros called point element i below k inside.
  rewrite <- (same_coordinates _ _ k (element i below)), (called i k) by trivial.
  apply sum_equal. intros. now rewrite (same_coordinates _ _ _ (point i below)).
Qed.

Lemma Forall_each {T} (P : T -> Prop) m f :
  (forall j, (j < m)%nat -> Forall P (f j)) -> Forall P (for_each m f).
Proof. induction m; intro each; [constructor|]. apply Forall_app. split; [apply each|apply IHm]; auto. Qed.

Lemma equations_sound c : is_call c -> Forall (is_null unknown) (equations_of c).
Proof.
  destruct c as [[B t] u]. intro called. apply Forall_each. rewrite <- (proj1 chances).
  intros i below. apply Forall_each. intros k inside. repeat constructor. intro v.
  rewrite row_sum_sound, row_times_sound, sum_rows_sound, row_at_sound, (called i) by trivial.
  rewrite (sum_equal _ (fun l => dot _ v) (fun l => v * (entry (B i) k l * vector_of named t i l))).
  - rewrite sum_times, rational_minus_one. ring.
  - intros. rewrite row_times_sound, row_at_sound by trivial. ring.
Qed.

Lemma sum_products_app {T} (pair : T -> T -> scalar) f g :
  sum_products pair (f ++ g) = sum_products pair f + sum_products pair g.
Proof. unfold sum_products. induction f as [|[[c t] u] f IH]; cbn; rewrite ?IH; ring. Qed.

Lemma sum_products_each {T} (pair : T -> T -> scalar) m f :
  sum_products pair (for_each m f) = sum m (fun j => sum_products pair (f j)).
Proof. induction m; [trivial|]. cbn [for_each sum]. rewrite sum_products_app, IHm. ring. Qed.

Lemma times_one (a : scalar) : a * 1 = a.
Proof. ring. Qed.

Theorem check_matrices_sound precisions calls f :
  Forall is_call calls -> check_matrices precisions calls f = true -> nonnegative (number_of named f).
Proof.
  intro called. induction precisions as [|first rest later]; [easy|]. cbn [check_matrices].
  destruct check_rows eqn:checked; [clear later; intro constant|exact later].
  apply nonnegative_plus; [now apply nonnegative_rational, Qle_bool_imp_le|].
  apply (check_rows_sound _ unknown _ _ (square_at_bounds first)) in checked.
  2: { apply Forall_flat_map. revert called. apply Forall_impl, equations_sound. }
  apply (nonnegative_equal _ _ checked). clear constant checked.
  induction (snd f) as [|[[c t] u] list IH]; [trivial|]. cbn [products_of flat_map].
  rewrite sum_products_app. fold (products_of list). rewrite <- IH.
  cbn [sum_products fold_right]. f_equal. unfold everywhere, expected_dot, E, total.
  rewrite sum_products_each, <- (proj1 chances), <- sum_times. apply sum_equal. intros i below.
  rewrite sum_products_each. cbn [dot coordinates]. rewrite <- !sum_times. apply sum_equal.
  intros k inside. cbn [sum_products fold_right].
  assert (right : combination (row_at u i k) unknown = vector_of named u i k * 1).
  { rewrite <- row_at_sound by trivial. cbn [dot numbers]. symmetry. apply times_one. }
  rewrite row_at_sound, right, reduced_product_sound, (proj2 chances) by trivial. ring.
Qed.

End Matrices.

Lemma certain_probability {K : scalars} : @has_probabilities K certain [1].
Proof. split; [trivial|]. intros [] below; [trivial|]. cbn in below. lia. Qed.

(* [calls] is a nest of pairs that ends in I. *)
Ltac read_calls calls :=
  lazymatch calls with
  | I => apply Forall_nil
  | conj ?first ?rest =>
      let statement := type of first in
      lazymatch eval cbv beta delta [resolves] in statement with
      | forall i, linear _ (@?B i) (@?f i) (@?g i) =>
          eapply Forall_cons; [eapply (read_call _ _ B f g _ _ first); read_term|read_calls rest]
      end
  end.

Ltac certify draws chances precisions named calls :=
  eapply (@by_form _ _ draws named); [read_form|];
  eapply (@check_matrices_sound _ _ _ draws chances _ precisions);
  [read_calls calls|compute_check].
