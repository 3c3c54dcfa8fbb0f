(** * The words that the theorems use *)

From Coq Require Import QArith Qabs Qround List Lia Ring Bool.
Import ListNotations.
Local Set Warnings "-uniform-inheritance".

(* The real numbers, or any other ordered ring that contains the rationals. Coq's own reals
   rest on axioms, so they are one instance and not the definition. *)
Class scalars := {
  scalar : Type;
  rational : Q -> scalar;
  plus : scalar -> scalar -> scalar;
  times : scalar -> scalar -> scalar;
  minus : scalar -> scalar -> scalar;
  opposite : scalar -> scalar;
  nonnegative : scalar -> Prop;
  ring_laws : ring_theory (rational 0) (rational 1) plus times minus opposite eq;
  rational_equal : forall a b, a == b -> rational a = rational b;
  rational_plus : forall a b, rational (a + b) = plus (rational a) (rational b);
  rational_times : forall a b, rational (a * b) = times (rational a) (rational b);
  nonnegative_rational : forall a, 0 <= a -> nonnegative (rational a);
  nonnegative_plus : forall a b, nonnegative a -> nonnegative b -> nonnegative (plus a b);
  nonnegative_times : forall a b, nonnegative a -> nonnegative b -> nonnegative (times a b);
  nonnegative_square : forall a, nonnegative (times a a) }.
Coercion rational : Q >-> scalar.

Declare Scope scalar_scope.
Bind Scope scalar_scope with scalar.
Notation "a + b" := (plus a b) : scalar_scope.
Notation "a - b" := (minus a b) : scalar_scope.
Notation "a * b" := (times a b) : scalar_scope.
Notation "a <= b" := (nonnegative (minus b a)) : scalar_scope.
Open Scope scalar_scope.

(* Any space with an inner product, in any dimension. No other law of vectors is needed. *)
Record space {K : scalars} := {
  vector :> Type;
  origin : vector;
  add : vector -> vector -> vector;
  scale : scalar -> vector -> vector;
  dot : vector -> vector -> scalar;
  dot_symmetric : forall u v, dot u v = dot v u;
  dot_origin : forall v, dot origin v = 0;
  dot_add : forall u w v, dot (add u w) v = dot u v + dot w v;
  dot_scale : forall c u v, dot (scale c u) v = c * dot u v;
  dot_nonnegative : forall u, nonnegative (dot u u) }.

Declare Scope vector_scope.
Delimit Scope vector_scope with V.
Bind Scope vector_scope with vector.
Arguments origin {K _}.
Arguments add {K _} _%V _%V.
Arguments scale {K _} _%scalar_scope _%V.
Arguments dot {K _} _%V _%V.
Notation "u + v" := (add u v) : vector_scope.
Notation "c * v" := (scale c v) : vector_scope.
Notation "u - v" := (add u (scale (rational (-1)) v)) : vector_scope.

Fixpoint sum {K : scalars} (n : nat) (f : nat -> scalar) : scalar :=
  match n with O => 0 | S m => sum m f + f m end.

Fixpoint vector_sum {K : scalars} {H : space} (n : nat) (f : nat -> H) : H :=
  match n with O => origin | S m => (vector_sum m f + f m)%V end.

(* Operator i, for i < count, is drawn with this probability. *)
Class distribution {K : scalars} := {
  count : nat;
  probability : nat -> scalar;
  probability_nonnegative : forall i, nonnegative (probability i);
  probability_total : sum count probability = 1 }.

Section Words.
Context {K : scalars} {H : space} {draws : distribution}.

Definition norm2 (v : H) := dot v v.
Definition same (u w : H) := forall v, dot u v = dot w v.

(* The sum over all operators, and the expectation of a number and of a vector. *)
Definition total (f : nat -> scalar) := sum count f.
Definition E (f : nat -> scalar) := total (fun i => probability i * f i).
Definition mean (f : nat -> H) := vector_sum count (fun i => probability i * f i)%V.

(* Each has the probability 1/n, so there are n of them. *)
Definition uniform (n : positive) := forall i, probability i = 1 # n.

(* The table with row i replaced. *)
Definition update (table : nat -> H) (i : nat) (row : H) j := if j =? i then row else table j.

(* An operator is a relation: [A x a] says that a is an element of A(x). *)
Definition operator := H -> H -> Prop.

(* y = (I + step A)^-1 (z). *)
Definition resolves (A : operator) (step : Q) (z y : H) := A y ((/ step) * (z - y))%V.

Definition for_all_pairs (A : operator) (holds : H -> H -> Prop) :=
  forall x a y b, A x a -> A y b -> holds (x - y)%V (a - b)%V.

Definition strongly_monotone (mu : Q) A := for_all_pairs A (fun x a => mu * norm2 x <= dot a x).
Definition lipschitz (L : Q) A := for_all_pairs A (fun x a => norm2 a <= (L * L)%Q * norm2 x).
Definition cocoercive (beta : Q) A := for_all_pairs A (fun x a => beta * norm2 a <= dot a x).

(* It holds for the gradient of a mu-strongly convex, L-smooth function. *)
Definition smooth_convex (mu L : Q) A :=
  for_all_pairs A (fun x a => (mu * L)%Q * norm2 x + norm2 a <= (L + mu)%Q * dot a x).

(* The inequality of expected or average similarity, between elements a_i at points x_i and
   elements b_i at points y_i. *)
Definition similar (delta2 : Q) (x a y b : nat -> H) :=
  E (fun i => norm2 (a i - b i - (mean a - mean b))) <= delta2 * E (fun i => norm2 (x i - y i)).

End Words.
Arguments operator {K} H.
Notation "u == w" := (same u w) : scalar_scope.
