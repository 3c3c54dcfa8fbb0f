
(* A batch is a set of operators. Batch k is drawn with the probability of outcome k. *)
Class batches {K : scalars} := {
  batch_size : positive; outcomes : distribution; outcome : nat -> nat -> bool }.

Section BatchWords.
Context {K : scalars} {H : space} {draws : distribution} {drawn : batches}.

Definition E_batch (f : (nat -> bool) -> scalar) := @E K outcomes (fun k => f (outcome k)).

(* A batch holds each operator, and each pair, as often as b distinct ones out of n do. *)
Definition fair (n b : positive) := batch_size = b /\
  forall i j, (i < count)%nat -> (j < count)%nat ->
    E_batch (fun batch => if batch i && batch j then 1 else 0)
    = if i =? j then Zpos b # n else ((Zpos b # n) * ((Zpos b # 1) - 1) / ((Zpos n # 1) - 1))%Q.

Definition average (batch : nat -> bool) (f : nat -> H) :=
  vector_sum count (fun i => (if batch i then 1 # batch_size else 0) * f i)%V.

Definition update_all (table : nat -> H) (batch : nat -> bool) (rows : nat -> H) j :=
  if batch j then rows j else table j.

End BatchWords.
