
Section MatrixWords.
Context {K : scalars}.
Add Ring scalar_ring : ring_laws.

(* Vectors of d numbers, with the usual inner product. *)
Definition coordinates (d : nat) : space.
Proof.
  refine {| vector := nat -> scalar; origin _ := 0; add u v k := u k + v k; scale c u k := c * u k;
            dot u v := sum d (fun k => u k * v k) |}; intros.
  1-4: induction d; cbn; rewrite ?IHd; ring.
  induction d; cbn; [now apply nonnegative_rational|auto using nonnegative_plus, nonnegative_square].
Defined.

(* A list of rows. *)
Definition matrix := list (list Q).
Definition entry (B : matrix) k l := nth l (nth k B []) 0.

Definition linear d (B : matrix) : operator (coordinates d) :=
  fun x a => forall k, (k < d)%nat -> a k = sum d (fun l => entry B k l * x l).

Definition has_probabilities {draws : distribution} (q : list Q) :=
  count = length q /\ forall i, (i < count)%nat -> probability i = nth i q 0.

End MatrixWords.
