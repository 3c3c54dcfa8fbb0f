(** ** Sums and inner products *)

Section Algebra.
Context {K : scalars}.
Add Ring scalar_ring : ring_laws.

Lemma rational_opposite a : rational (- a) = 0 - a.
Proof.
  assert (cancels : rational (- a) + a = 0).
  { rewrite <- rational_plus. apply rational_equal. ring. }
  rewrite <- cancels. ring.
Qed.

Lemma rational_minus a b : rational (a - b)%Q = a - b.
Proof. unfold Qminus. rewrite rational_plus, rational_opposite. ring. Qed.

Lemma rational_minus_one : rational (-1) = 0 - 1.
Proof. exact (rational_opposite 1). Qed.

Lemma rational_zero a : Qeq_bool a 0 = true -> rational a = 0.
Proof. intro zero. apply rational_equal, Qeq_bool_eq, zero. Qed.

Lemma nonnegative_equal a b : nonnegative a -> b = a -> nonnegative b.
Proof. congruence. Qed.

Lemma nonnegative_zero : nonnegative 0.
Proof. apply nonnegative_rational, Qle_refl. Qed.

Lemma sum_equal n f g : (forall i, (i < n)%nat -> f i = g i) -> sum n f = sum n g.
Proof. induction n; intro equal; cbn; [|rewrite IHn, equal]; auto. Qed.

Lemma sum_plus n f g : sum n (fun i => f i + g i) = sum n f + sum n g.
Proof. induction n; cbn; rewrite ?IHn; ring. Qed.

Lemma sum_times n c f : sum n (fun i => c * f i) = c * sum n f.
Proof. induction n; cbn; rewrite ?IHn; ring. Qed.

Lemma sum_zero n f : (forall i, (i < n)%nat -> f i = 0) -> sum n f = 0.
Proof. induction n; intro zero; cbn; [|rewrite IHn, zero by auto]; ring. Qed.

Lemma sum_replaced n i c f : (i < n)%nat ->
  sum n (fun j => if j =? i then c else f j) = sum n f + (c - f i).
Proof.
  induction n; intro below; [lia|]. cbn. destruct (Nat.eqb_spec n i) as [->|].
  - rewrite (sum_equal _ _ f); [ring|]. intros j ?. destruct (Nat.eqb_spec j i); [lia|trivial].
  - rewrite IHn by lia. ring.
Qed.

Lemma dot_vector_sum {H : space} n (f : nat -> H) v :
  dot (vector_sum n f) v = sum n (fun i => dot (f i) v).
Proof. induction n; cbn; rewrite ?dot_origin, ?dot_add, ?IHn; trivial. Qed.

Lemma dot_add_right {H : space} (u w v : H) : dot v (u + w) = dot v u + dot v w.
Proof. now rewrite !(dot_symmetric _ v), dot_add. Qed.

Lemma dot_scale_right {H : space} c (u v : H) : dot v (c * u) = c * dot v u.
Proof. now rewrite !(dot_symmetric _ v), dot_scale. Qed.

Lemma dot_same {H : space} (u u' v v' : H) : u == u' -> v == v' -> dot u v = dot u' v'.
Proof. intros left right. now rewrite left, dot_symmetric, right, dot_symmetric. Qed.

(* For methods that draw nothing. *)
Definition certain : distribution.
Proof.
  refine {| count := 1; probability _ := 1 |}; [now intro; apply nonnegative_rational|cbn; ring].
Defined.

Context {draws : distribution}.

Lemma E_equal f g : (forall i, (i < count)%nat -> f i = g i) -> E f = E g.
Proof. intro equal. apply sum_equal. intros. now rewrite equal. Qed.

Lemma E_plus f g : E (fun i => f i + g i) = E f + E g.
Proof. unfold E, total. rewrite <- sum_plus. apply sum_equal. intros. ring. Qed.

Lemma E_times c f : E (fun i => c * f i) = c * E f.
Proof. unfold E, total. rewrite <- sum_times. apply sum_equal. intros. ring. Qed.

Lemma E_minus f g : E (fun i => f i - g i) = E f - E g.
Proof.
  rewrite (E_equal _ (fun i => f i + (0 - 1) * g i)), E_plus, E_times; intros; ring.
Qed.

Lemma E_constant c : E (fun _ => c) = c.
Proof.
  unfold E, total. rewrite (sum_equal _ _ (fun i => c * probability i)) by (intros; ring).
  rewrite sum_times, probability_total. ring.
Qed.

Lemma E_nonnegative f : (forall i, nonnegative (f i)) -> nonnegative (E f).
Proof.
  intro each. unfold E, total. generalize count as n. induction n; cbn;
    auto using nonnegative_zero, nonnegative_plus, nonnegative_times, probability_nonnegative.
Qed.

Lemma E_monotone f g : (forall i, f i <= g i) -> E f <= E g.
Proof. intro each. rewrite <- E_minus. now apply E_nonnegative. Qed.

Lemma total_uniform n f : uniform n -> total f = (Zpos n # 1) * E f.
Proof.
  intro alike. unfold E, total. rewrite <- sum_times. apply sum_equal. intros i _.
  assert (inverse : (Zpos n # 1) * (1 # n) = 1).
  { rewrite <- rational_times. apply rational_equal. unfold Qeq. cbn. lia. }
  rewrite alike. ring [inverse].
Qed.

Lemma dot_mean {H : space} (f : nat -> H) v : dot (mean f) v = E (fun i => dot (f i) v).
Proof. unfold mean. rewrite dot_vector_sum. apply sum_equal. intros. apply dot_scale. Qed.

(* A proof spends each assumption in turn, with its multiplier. *)
Lemma spend (multiplier : Q) {small large} (assumed : small <= large) a b :
  Qle_bool 0 multiplier = true -> a + multiplier * (large - small) <= b -> a <= b.
Proof.
  intros positive rest. apply Qle_bool_imp_le, nonnegative_rational in positive.
  apply (nonnegative_equal _ _ (nonnegative_plus _ _ rest (nonnegative_times _ _ positive assumed))).
  ring.
Qed.

End Algebra.

Ltac expand_dots :=
  repeat first [ rewrite dot_add | rewrite dot_scale | rewrite dot_origin
               | rewrite dot_add_right | rewrite dot_scale_right ].

(** ** Deciding that a quadratic form is never negative *)

(* Coefficients of a basis, of which those past the end are 0. *)
Definition row := list Q.
(* A triangle: line k has the coefficients of <b_k, b_k>, <b_k, b_k+1>, and so on. *)
Definition triangle := list row.
(* Each entry (c, u, v) stands for c <u, v>. *)
Definition products (T : Type) := list (Q * T * T).

Definition is_zero (a : Q) := match Qnum a with Z0 => true | _ => false end.
(* A product is quick if its first factor is a power of 2, as a rounded denominator is. *)
Definition reduced_sum a b :=
  if is_zero a then b else if is_zero b then a
  else Qred ((QDen b * Qnum a + QDen a * Qnum b)%Z # (Qden a * Qden b)).
Definition reduced_product a b := if is_zero b then 0 else Qred (a * b)%Q.

Fixpoint merge {T} (f : T -> T -> T) (u v : list T) :=
  match u, v with
  | a :: u', b :: v' => f a b :: merge f u' v'
  | [], _ => v
  | _, [] => u
  end.

Definition row_sum := merge reduced_sum.
Definition row_times c (u : row) := if is_zero c then [] else map (reduced_product c) u.
Definition basis_row k : row := repeat 0 k ++ [1].

Fixpoint outer (u v : row) : triangle :=
  match u, v with
  | a :: u', b :: v' => row_sum (row_times a v) (0 :: row_times b u') :: outer u' v'
  | _, _ => []
  end.

(* c <u, u>, which takes half the work of the general product. *)
Fixpoint outer_square c (u : row) : triangle :=
  match u with
  | a :: u' => let ca := reduced_product c a in
               row_sum (row_times ca [a]) (0 :: row_times (reduced_sum ca ca) u') :: outer_square c u'
  | [] => []
  end.

(* Completes one square after another. [square] is [outer_square], or a lower bound on it. *)
Fixpoint is_semidefinite (square : Q -> row -> triangle) (fuel : nat) (t : triangle) :=
  match t, fuel with
  | [], _ => true
  | _, O => false
  | line :: rest, S fuel =>
      let pivot := hd 0 line in
      if Qle_bool pivot 0 then forallb is_zero line && is_semidefinite square fuel rest
      else is_semidefinite square fuel (merge row_sum rest (square (- / (4 * pivot)%Q) (tl line)))
  end.

(* The multiple of [null] that clears, in v, the last position at which [null] is not zero. *)
Fixpoint clearing (null v : row) : option Q :=
  match null with
  | [] => None
  | a :: rest => match clearing rest (tl v) with
                 | None => if is_zero a then None else Some (Qred (- hd 0 v / a))
                 | found => found
                 end
  end.

Definition clear (null v : row) :=
  match clearing null v with Some c => row_sum v (row_times c null) | None => v end.
Definition reduce (nulls : list row) v := fold_right clear v nulls.
Definition echelon := fold_right (fun null done => reduce done null :: done) [].

Definition same_row : forall u v : row, {u = v} + {u <> v}.
Proof. repeat decide equality. Defined.

Definition product_of (square : Q -> row -> triangle) nulls c u v :=
  if same_row u v then square c (reduce nulls u)
  else outer (row_times c (reduce nulls u)) (reduce nulls v).

Definition triangle_of square nulls : products row -> triangle :=
  fold_right (fun '(c, u, v) => merge row_sum (product_of square nulls c u v)) [].

(* Is the form semidefinite, where each of the rows [nulls] is zero? *)
Definition check_rows square (nulls : list row) (form : products row) :=
  let t := triangle_of square (echelon nulls) form in is_semidefinite square (length t) t.

Section Rows.
Context {K : scalars} {H : space}.
Add Ring scalar_ring : ring_laws.
Implicit Types (basis : nat -> H) (u w : row).

Definition sum_products {T} (pair : T -> T -> scalar) : products T -> scalar :=
  fold_right (fun '(c, u, v) rest => rational c * pair u v + rest) 0.

Fixpoint combination u basis : H :=
  match u with
  | [] => origin
  | c :: rest => (c * basis O + combination rest (fun k => basis (S k)))%V
  end.

Fixpoint value (t : triangle) basis : scalar :=
  match t with
  | [] => 0
  | line :: rest => dot (combination line basis) (basis O) + value rest (fun k => basis (S k))
  end.

Lemma is_zero_sound a : is_zero a = true -> rational a = 0.
Proof. destruct a as [[] ?]; try easy. intros _. now apply rational_equal. Qed.

Lemma reduced_sum_sound a b : rational (reduced_sum a b) = a + b.
Proof.
  unfold reduced_sum. destruct (is_zero a) eqn:zero; [rewrite (is_zero_sound _ zero); ring|].
  destruct (is_zero b) eqn:other; [rewrite (is_zero_sound _ other); ring|].
  rewrite <- rational_plus, !(Z.mul_comm (QDen _)). apply rational_equal, Qred_correct.
Qed.

Lemma reduced_product_sound a b : rational (reduced_product a b) = a * b.
Proof.
  unfold reduced_product. destruct (is_zero b) eqn:zero; [rewrite (is_zero_sound _ zero); ring|].
  rewrite <- rational_times. apply rational_equal, Qred_correct.
Qed.

Lemma row_sum_sound u : forall w basis v,
  dot (combination (row_sum u w) basis) v
  = dot (combination u basis) v + dot (combination w basis) v.
Proof.
  unfold row_sum. induction u; intros [] basis v; cbn; expand_dots;
    rewrite ?IHu, ?reduced_sum_sound; ring.
Qed.

Lemma row_times_sound c u : forall basis v,
  dot (combination (row_times c u) basis) v = c * dot (combination u basis) v.
Proof.
  unfold row_times. destruct (is_zero c) eqn:zero.
  - intros. cbn. rewrite dot_origin, (is_zero_sound _ zero). ring.
  - induction u; intros; cbn; expand_dots; rewrite ?IHu, ?reduced_product_sound; ring.
Qed.

Lemma basis_row_sound k : forall basis, combination (basis_row k) basis == basis k.
Proof.
  unfold basis_row. induction k; intros basis v; cbn; expand_dots; rewrite ?IHk; ring.
Qed.

Lemma zeros_sound u : forallb is_zero u = true -> forall basis v, dot (combination u basis) v = 0.
Proof.
  induction u; cbn; intros zeros basis v; expand_dots; [trivial|].
  apply andb_prop in zeros as [zero zeros]. rewrite (is_zero_sound _ zero), IHu by trivial. ring.
Qed.

Lemma value_merge t : forall t' basis, value (merge row_sum t t') basis = value t basis + value t' basis.
Proof. induction t; intros [] basis; cbn [merge value]; rewrite ?row_sum_sound, ?IHt; ring. Qed.

Ltac expand_rows :=
  repeat (rewrite ?row_sum_sound, ?row_times_sound, ?reduced_sum_sound, ?reduced_product_sound;
          cbn [combination]; expand_dots).

Lemma value_outer u : forall w basis,
  value (outer u w) basis = dot (combination u basis) (combination w basis).
Proof.
  induction u; intros [|b w] basis; cbn [outer value combination]; rewrite ?dot_origin; trivial.
  - now rewrite (dot_symmetric _ _ origin), dot_origin.
  - rewrite IHu. expand_rows. rewrite !(dot_symmetric _ (basis O) (combination _ _)). ring.
Qed.

Lemma value_outer_square c u : forall basis,
  value (outer_square c u) basis = c * dot (combination u basis) (combination u basis).
Proof.
  induction u; intros; cbn [outer_square value]; rewrite ?IHu; expand_rows;
    rewrite ?(dot_symmetric _ (basis O) (combination _ _)); ring.
Qed.

Lemma completed_square (pivot : Q) (a r : H) : 0 < pivot ->
  (- / (4 * pivot))%Q * dot r r <= pivot * dot a a + dot r a.
Proof.
  intro positive. pose (k := / (2 * pivot)%Q).
  assert (nonzero : ~ (pivot == 0)%Q) by now apply Qnot_eq_sym, Qlt_not_eq.
  assert (half : pivot * (k + k) = 1).
  { rewrite <- rational_plus, <- rational_times. apply rational_equal. unfold k. now field. }
  rewrite (rational_equal (- / (4 * pivot)) (- (pivot * k * k))%Q) by (unfold k; now field).
  apply Qlt_le_weak, nonnegative_rational in positive.
  apply (nonnegative_equal _ _ (nonnegative_times _ _ positive (dot_nonnegative _ (a + k * r)%V))).
  expand_dots. rewrite rational_opposite, !rational_times, (dot_symmetric _ a r).
  replace (dot r a) with (pivot * (k + k) * dot r a) at 1 by (rewrite half; ring). ring.
Qed.

Definition bounds_squares (square : Q -> row -> triangle) := forall (c : Q) u basis,
  value (square c u) basis <= c * dot (combination u basis) (combination u basis).

Lemma outer_square_bounds : bounds_squares outer_square.
Proof. intros c u basis. rewrite value_outer_square. apply (nonnegative_equal _ _ nonnegative_zero). ring. Qed.

Lemma is_semidefinite_sound square fuel : bounds_squares square -> forall t basis,
  is_semidefinite square fuel t = true -> nonnegative (value t basis).
Proof.
  intro below. induction fuel; intros [|line rest] basis; try easy; try (intro; apply nonnegative_zero).
  cbn [is_semidefinite value]. destruct (Qle_bool (hd 0 line) 0) eqn:sign; intro checked.
  - apply andb_prop in checked as [zeros checked]. rewrite zeros_sound by trivial.
    apply nonnegative_plus; auto using nonnegative_zero.
  - destruct line as [|pivot line]; [easy|]. cbn [hd tl] in *.
    assert (positive : 0 < pivot) by (apply Qnot_le_lt; rewrite <- Qle_bool_iff; congruence).
    apply (IHfuel _ (fun k => basis (S k))) in checked.
    rewrite value_merge in checked.
    apply (nonnegative_plus _ _ (below (- / (4 * pivot)%Q) line (fun k => basis (S k)))) in checked.
    apply (nonnegative_equal _ _ (nonnegative_plus _ _ checked (completed_square pivot (basis O)
             (combination line (fun k => basis (S k))) positive))).
    expand_rows. ring.
Qed.

Definition is_null basis u := forall v, dot (combination u basis) v = 0.

Lemma reduce_sound basis nulls u :
  Forall (is_null basis) nulls -> combination (reduce nulls u) basis == combination u basis.
Proof.
  induction 1 as [|null nulls zero _ IH]; intro v; [trivial|]. cbn. fold (reduce nulls u).
  unfold clear. destruct clearing; rewrite ?row_sum_sound, ?row_times_sound, ?zero, IH; ring.
Qed.

Lemma echelon_sound basis nulls : Forall (is_null basis) nulls -> Forall (is_null basis) (echelon nulls).
Proof. induction 1; constructor; trivial. intro v. now rewrite reduce_sound. Qed.

Theorem check_rows_sound square basis nulls form : bounds_squares square ->
  check_rows square nulls form = true -> Forall (is_null basis) nulls ->
  nonnegative (sum_products (fun u w => dot (combination u basis) (combination w basis)) form).
Proof.
  intros below checked zero%echelon_sound. apply (is_semidefinite_sound _ _ below _ basis) in checked.
  enough (rest : value (triangle_of square (echelon nulls) form) basis <=
                 sum_products (fun u w => dot (combination u basis) (combination w basis)) form)
    by (apply (nonnegative_equal _ _ (nonnegative_plus _ _ checked rest)); ring).
  clear checked. unfold sum_products, triangle_of.
  induction form as [|[[c u] w] form IH]; cbn [fold_right].
  - apply (nonnegative_equal _ _ nonnegative_zero). cbn. ring.
  - rewrite value_merge, <- (dot_same _ _ _ _ (reduce_sound _ _ u zero) (reduce_sound _ _ w zero)).
    unfold product_of at 1. destruct (same_row u w) as [<-|_].
    + apply (nonnegative_equal _ _ (nonnegative_plus _ _ IH (below c (reduce (echelon nulls) u) basis))).
      ring.
    + rewrite value_outer, row_times_sound. apply (nonnegative_equal _ _ IH). ring.
Qed.

End Rows.
