(* The certificates' words are not empty: Coq's reals are scalars, the line is a space, and there
   are uniform draws and fair batches. This text follows the vocabulary of a certificate. *)

From Coq Require Rbase Qreals Lra.
Import Rdefinitions Lra.

#[local] Instance reals : scalars.
Proof.
  apply (Build_scalars R Q2R Rplus Rmult Rminus Ropp (Rle 0));
    try solve [exact Qreals.Qeq_eqR | exact Qreals.Q2R_plus | exact Qreals.Q2R_mult | intros; nra].
  - constructor; intros; lra.
  - intros a positive%Qreals.Qle_Rle. lra.
Defined.

Definition line : space.
Proof. apply (Build_space reals R 0%R Rplus Rmult Rmult); intros; cbn; nra. Defined.

#[local] Instance three : distribution.
Proof. apply (Build_distribution reals 3 (fun _ => rational (1 # 3))); intros; cbn; lra. Defined.

Goal uniform 3.
Proof. easy. Qed.

(* Outcome k leaves operator k out. *)
#[local] Instance pairs : batches := {
  batch_size := 2; outcomes := three; outcome k i := negb (Nat.eqb k i) }.

Goal fair 3 2.
Proof.
  split; [trivial|]. intros [|[|[|i]]] [|[|[|j]]] first second; cbn in first, second; try Lia.lia;
    cbn; unfold Q2R; cbn; lra.
Qed.
