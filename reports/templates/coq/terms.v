(** ** Reading a statement as a quadratic form *)

(* A vector that may depend on the draw, made of the statement's variables. *)
Inductive term :=
| Origin | Fixed (k : nat) | Varying (k : nat)
| Sum (t u : term) | Times (c : Q) (t : term) | Mean (t : term).

Definition Difference t u := Sum t (Times (-1) u).

(* A constant, and expected inner products. *)
Definition form : Type := Q * products term.

Definition form_sum (f g : form) : form := (reduced_sum (fst f) (fst g), snd f ++ snd g).
Definition form_times c (f : form) : form :=
  (reduced_product c (fst f), map (fun '(d, t, u) => (reduced_product c d, t, u)) (snd f)).

Definition interleave {T} (even odd : nat -> T) k :=
  if Nat.even k then even (Nat.div2 k) else odd (Nat.div2 k).

Lemma interleave_even {T} (even odd : nat -> T) k : interleave even odd (2 * k)%nat = even k.
Proof. unfold interleave. now rewrite Nat.even_mul, Nat.div2_double. Qed.

Lemma interleave_odd {T} (even odd : nat -> T) k : interleave even odd (S (2 * k)) = odd k.
Proof. unfold interleave. now rewrite Nat.even_succ, Nat.odd_mul, Nat.div2_succ_double. Qed.

Record variables {K : scalars} (H : space) := { fixed : list H; varying : list (nat -> H) }.
Arguments fixed {K H}.
Arguments varying {K H}.

Section Terms.
Context {K : scalars} {H : space} {draws : distribution} (named : variables H).
Add Ring scalar_ring : ring_laws.
Implicit Types (f g : nat -> H) (F G : nat -> scalar).

Fixpoint vector_of (t : term) (i : nat) : H :=
  match t with
  | Origin => origin
  | Fixed k => nth k (fixed named) origin
  | Varying k => nth k (varying named) (fun _ => origin) i
  | Sum t u => (vector_of t i + vector_of u i)%V
  | Times c t => (c * vector_of t i)%V
  | Mean t => mean (vector_of t)
  end.

Definition expected_dot t u := E (fun i => dot (vector_of t i) (vector_of u i)).
Definition number_of (q : form) := fst q + sum_products expected_dot (snd q).

Definition is_term f t := forall i, (i < count)%nat -> f i == vector_of t i.
Definition is_form F q := E F = number_of q.

Lemma number_of_sum q r : number_of (form_sum q r) = number_of q + number_of r.
Proof.
  destruct q as [c list]. unfold number_of, sum_products. cbn. rewrite reduced_sum_sound.
  induction list as [|[[d t] u] list IH]; cbn; [ring|].
  match type of IH with ?a = _ => transitivity (d * expected_dot t u + a) end; [|rewrite IH]; ring.
Qed.

Lemma number_of_times c q : number_of (form_times c q) = c * number_of q.
Proof.
  destruct q as [e list]. unfold number_of, sum_products. cbn. rewrite reduced_product_sound.
  induction list as [|[[d t] u] list IH]; cbn; [ring|]. rewrite reduced_product_sound.
  match type of IH with ?a = _ => transitivity (c * d * expected_dot t u + a) end; [|rewrite IH]; ring.
Qed.

Lemma term_itself t : is_term (vector_of t) t.
Proof. easy. Qed.

Lemma term_sum f g t u : is_term f t -> is_term g u -> is_term (fun i => f i + g i)%V (Sum t u).
Proof. intros left right i below v. cbn. now rewrite !dot_add, left, right. Qed.

Lemma term_times (c : Q) f t : is_term f t -> is_term (fun i => c * f i)%V (Times c t).
Proof. intros read i below v. cbn. now rewrite !dot_scale, read. Qed.

Lemma mean_same f t : is_term f t -> mean f == mean (vector_of t).
Proof. intros read v. rewrite !dot_mean. apply E_equal. intros. now apply read. Qed.

Lemma term_mean f t : is_term f t -> is_term (fun _ => mean f) (Mean t).
Proof. intros read i _. now apply mean_same. Qed.

Lemma term_updated_mean n f g t u : uniform n -> is_term f t -> is_term g u ->
  is_term (fun i => mean (update f i (g i))) (Sum (Mean t) (Times (1 # n) (Difference u t))).
Proof.
  intros alike old new i below v. cbn. expand_dots.
  rewrite <- (mean_same _ _ old), <- old, <- new, !dot_mean, rational_minus_one by trivial.
  unfold E, total. rewrite (sum_equal _ _ (fun j =>
    if j =? i then (1 # n) * dot (g i) v else probability j * dot (f j) v)).
  - rewrite sum_replaced, (alike i) by trivial. ring.
  - intros j _. unfold update. rewrite alike. now destruct (j =? i).
Qed.

Lemma form_rational (c : Q) : is_form (fun _ => c) (c, []).
Proof. unfold is_form, number_of. rewrite E_constant. cbn. ring. Qed.

Lemma form_dot f g t u :
  is_term f t -> is_term g u -> is_form (fun i => dot (f i) (g i)) (0, [(1, t, u)]).
Proof.
  intros left right. transitivity (expected_dot t u); [|unfold number_of; cbn; ring].
  apply E_equal. auto using dot_same.
Qed.

Lemma form_plus F G q r : is_form F q -> is_form G r -> is_form (fun i => F i + G i) (form_sum q r).
Proof. unfold is_form. rewrite E_plus, number_of_sum. congruence. Qed.

Lemma form_scaled (c : Q) F q : is_form F q -> is_form (fun i => c * F i) (form_times c q).
Proof. unfold is_form. rewrite E_times, number_of_times. congruence. Qed.

Lemma form_minus F G q r :
  is_form F q -> is_form G r -> is_form (fun i => F i - G i) (form_sum q (form_times (-1) r)).
Proof.
  unfold is_form. rewrite E_minus, number_of_sum, number_of_times, rational_minus_one.
  intros -> ->. ring.
Qed.

Lemma form_expected F q : is_form F q -> is_form (fun _ => E F) q.
Proof. unfold is_form. now rewrite E_constant. Qed.

(* A sum over a table, of which the draw replaces one row. *)
Lemma form_total n (cell : nat -> nat -> scalar) old new q r : uniform n ->
  (forall i j, cell i j = if j =? i then new i else old j) -> is_form old q -> is_form new r ->
  is_form (fun i => total (cell i)) (form_sum (form_times ((Zpos n # 1) - 1)%Q q) r).
Proof.
  unfold is_form. intros alike replaced before after.
  rewrite (E_equal _ (fun i => total old + (new i - old i))).
  - rewrite E_plus, E_minus, E_constant, (total_uniform n), number_of_sum, number_of_times,
      rational_minus, before, after by trivial. ring.
  - intros i below. unfold total. rewrite <- sum_replaced by trivial. now apply sum_equal.
Qed.

Lemma by_form x q : is_form (fun _ => x) q -> nonnegative (number_of q) -> nonnegative x.
Proof. unfold is_form. rewrite E_constant. congruence. Qed.

Definition vanishes t := is_term (fun _ => origin) t.

Lemma equation_vanishes f g t u :
  (forall i, f i == g i) -> is_term f t -> is_term g u -> vanishes (Difference t u).
Proof.
  intros equal left right i below v. cbn. expand_dots.
  rewrite <- left, <- right, equal, rational_minus_one by trivial. ring.
Qed.

End Terms.

Ltac position x list :=
  lazymatch list with
  | x :: _ => constr:(O)
  | _ :: ?rest => let k := position x rest in constr:(S k)
  end.

Ltac read_varying f :=
  lazymatch goal with
  | |- is_term ?named _ _ =>
      let list := eval hnf in (varying named) in
      let k := position f list in exact (term_itself named (Varying k))
  end.

Ltac read_term :=
  cbv beta;
  lazymatch goal with
  | |- is_term _ (fun i => add (@?f i) (@?g i)) _ => eapply (term_sum _ f g); read_term
  | |- is_term _ (fun i => scale (rational ?c) (@?f i)) _ => eapply (term_times _ c f); read_term
  | |- is_term _ (fun _ => mean ?f) _ => eapply (term_mean _ (fun i => f i)); read_term
  | |- is_term _ (fun i => mean (update ?f i (@?g i))) _ =>
      eapply (term_updated_mean _ _ (fun i => f i) g); [eassumption|read_term..]
  | |- is_term ?named (fun _ => origin) _ => exact (term_itself named Origin)
  | |- is_term ?named (fun _ => ?x) _ =>
      let list := eval hnf in (fixed named) in
      let k := position x list in exact (term_itself named (Fixed k))
  | |- is_term _ (fun i => ?f i) _ => read_varying f
  | |- is_term _ ?f _ => read_varying f
  end.

Ltac read_other_form := fail "this is no quadratic form".

Ltac read_form :=
  cbv beta;
  lazymatch goal with
  | |- is_form _ (fun _ => rational ?c) _ => apply (form_rational _ c)
  | |- is_form _ (fun i => dot (@?f i) (@?g i)) _ => eapply (form_dot _ f g); read_term
  | |- is_form _ (fun i => plus (@?F i) (@?G i)) _ => eapply (form_plus _ F G); read_form
  | |- is_form _ (fun i => minus (@?F i) (@?G i)) _ => eapply (form_minus _ F G); read_form
  | |- is_form _ (fun i => times (rational ?c) (@?F i)) _ => eapply (form_scaled _ c F); read_form
  | |- is_form _ (fun _ => E ?F) _ => eapply (form_expected _ (fun i => F i)); read_form
  | |- is_form _ (fun i => total (@?cell i)) _ =>
      eapply (form_total _ _ cell);
      [ eassumption
      | let i := fresh in let j := fresh in
        intros i j; cbv beta delta [update]; destruct (Nat.eqb_spec j i) as [->|_]; reflexivity
      | read_form..]
  | |- _ => read_other_form
  end.

(* [equations] is a nest of pairs that ends in I. Each is an equation for all i. *)
Ltac read_equations equations :=
  lazymatch equations with
  | I => apply Forall_nil
  | conj ?first ?rest =>
      eapply Forall_cons; [eapply (equation_vanishes _ _ _ _ _ first); read_term|read_equations rest]
  end.

(* [abstract] has the kernel run the computation at once, and not again at Qed. *)
Ltac compute_check :=
  first [ abstract (vm_cast_no_check (eq_refl true))
        | fail 1 "the certificate is wrong: what is left is not a sum of squares" ].
