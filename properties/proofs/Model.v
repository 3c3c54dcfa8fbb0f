(* What the theorems are about: problems, the paper's assumptions, runs and expectations.
   This file holds definitions only. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum.
From Proxcheck Require Export Formulas Updates.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Definition reals (R : realFieldType) : arithmetic R := {|
  of_nat n := n%:R;
  plus a b := a + b; minus a b := a - b; times a b := a * b; divide a b := a / b;
  power a k := a ^+ k; larger a b := Num.max a b |}.

(** Runs and expectations *)

Section Runs.
Context (R : realFieldType) (draw : finType).

(* A run gives the state after each history of draws, newest first. Its choices may
   depend on the whole past, and on nothing later. [run [::]] is the start. *)
Definition is_run (T : Type) (step : T -> draw -> T -> Prop) (run : seq draw -> T) :=
  forall t d, step (run t) d (run (d :: t)).

Definition is_distribution (q : draw -> R) := (forall d, 0 <= q d) /\ \sum_d q d = 1.

Definition mean (q f : draw -> R) := \sum_d q d * f d.

(* The expectation of f over k independent draws from q. *)
Fixpoint expect (q : draw -> R) (k : nat) (f : seq draw -> R) :=
  if k is k'.+1 then expect q k' (fun t => mean q (fun d => f (d :: t))) else f [::].

(* A draw from q and an independent coin that is true with probability p. *)
Definition with_coin (q : draw -> R) (p : R) (d : draw * bool) :=
  q d.1 * (if d.2 then p else 1 - p).

End Runs.

(** Problems *)

(* No dimension is fixed, and no proof needs the product to be definite. *)
Record inner_product (R : realFieldType) (V : lmodType R) := InnerProduct {
  inner :> V -> V -> R;
  inner_symmetric : forall u v, inner u v = inner v u;
  inner_linear : forall c u v w, inner (c *: u + v) w = c * inner u w + inner v w;
  inner_nonnegative : forall u, 0 <= inner u u }.

Definition norm2 (R : realFieldType) (V : lmodType R) (dot : inner_product V) u := dot u u.

Record problem (R : realFieldType) := Problem {
  space : lmodType R;
  dot : inner_product space;
  indices : finType;
  prob : indices -> R;
  prob_distribution : is_distribution prob;
  graph : indices -> space -> space -> Prop }.  (* graph i x u: u is in A_i(x) *)
Arguments prob {R} p.
Arguments graph {R} p.

Section Problem.
Context (R : realFieldType) (P : problem R).
Implicit Types (x y u v xstar : space P) (w a astar : indices P -> space P).
Local Notation "`| u |^2" := (norm2 (dot P) u) (at level 0, u at level 99).

Definition average a := \sum_i prob P i *: a i.

Definition on := {|
  stepsize := R; vector := space P; label := indices P; truth := Prop;
  vector_add u v := u + v; vector_sub u v := u - v;
  vector_scale c u := c *: u; vector_divide u c := c^-1 *: u;
  vector_mean := average; same_label i j := i == j;
  both := and; every f := forall i, f i; equal u v := u = v; in_graph := graph P |}.

Definition uniform := forall i, prob P i = #|indices P|%:R^-1.

(* Assumption 1, without maximality: that only serves to make runs exist. *)
Definition strongly_monotone (mu : R) :=
  forall i x u y v, graph P i x u -> graph P i y v -> mu * `|x - y|^2 <= dot P (u - v) (x - y).

(* astar shows that 0 is in E[A](xstar). *)
Definition solves xstar astar := (forall i, graph P i xstar (astar i)) /\ average astar = 0.

Definition variance a := mean (prob P) (fun i => `|a i|^2).

(* The inequality of Assumptions 2 and 3, for elements a_i taken at points w_i. *)
Definition similar_at xstar (delta2 : R) w a :=
  exists2 astar, solves xstar astar &
    variance (fun i => a i - average a - astar i) <= delta2 * variance (fun i => w i - xstar).

(* Assumption 3 with one choice of astar for all tables, as where each A_i(xstar) is one point. *)
Definition average_similarity_with xstar astar (delta2 : R) :=
  forall w a, (forall i, graph P i (w i) (a i)) ->
  variance (fun i => a i - average a - astar i) <= delta2 * variance (fun i => w i - xstar).

(* Assumption 2. *)
Definition expected_similarity xstar (delta2 : R) :=
  forall x a, (forall i, graph P i x (a i)) ->
  exists2 astar, solves xstar astar &
    variance (fun i => a i - average a - astar i) <= delta2 * `|x - xstar|^2.

(* Assumption 3, when the draws are uniform. *)
Definition average_similarity xstar (delta2 : R) :=
  forall w a, (forall i, graph P i (w i) (a i)) -> similar_at xstar delta2 w a.

Definition starts_at memory (s : state on memory) x (m : memory) := iterate s = x /\ anchor s = m.

(* Each method can be run from every start. *)
Definition has_runs (gamma : R) := forall (x0 w0 : space P) (table : indices P -> space P),
  [/\ exists2 run, is_run (sppm_step on gamma) run & run [::] = x0,
      exists2 s, is_run (oc_step on gamma) s & iterate (s [::]) = x0,
      exists2 s, is_run (lsvrp_step on gamma) s & starts_at (s [::]) x0 w0
    & exists2 s, is_run (saga_step on gamma) s /\ is_run (saga_storing_step on gamma) s
                 & starts_at (s [::]) x0 table].

(** What the theorems measure *)

Definition dist2 xstar x := `|x - xstar|^2.

Definition lsvrp_lyapunov (mu p gamma : R) xstar (s : lsvrp_state on) : R :=
  dist2 xstar (iterate s) + lsvrp_weight (reals R) mu p gamma * dist2 xstar (anchor s).

Definition saga_lyapunov (mu gamma : R) xstar (s : saga_state on) : R :=
  dist2 xstar (iterate s) + saga_weight (reals R) mu gamma * \sum_i dist2 xstar (anchor s i).

Definition energy (gamma : R) xstar astar (s : saga_state on) : R :=
  dist2 xstar (iterate s) + gamma ^+ 2 * \sum_i dist2 (astar i) (elements s i).

Definition better_lsvrp_lyapunov (mu p gamma rho : R) xstar (s : lsvrp_state on) : R :=
  dist2 xstar (iterate s) + better_lsvrp_weight (reals R) mu p gamma rho * dist2 xstar (anchor s).

Definition better_saga_lyapunov (mu gamma rho : R) xstar astar (s : saga_state on) : R :=
  dist2 xstar (iterate s)
  + better_saga_element_weight (reals R) gamma rho * (\sum_i dist2 (astar i) (elements s i))
  + better_saga_point_weight (reals R) mu gamma rho * \sum_i dist2 xstar (anchor s i).

End Problem.
Arguments solves {R} P.
Arguments similar_at {R} P.
Arguments expected_similarity {R} P.
Arguments average_similarity {R} P.
Arguments average {R} P.
Arguments variance {R} P.
Arguments dist2 {R} P.
Arguments lsvrp_lyapunov {R} P.
Arguments saga_lyapunov {R} P.
Arguments energy {R} P.
Arguments average_similarity_with {R} P.
Arguments better_lsvrp_lyapunov {R} P.
Arguments better_saga_lyapunov {R} P.

Definition are_met (R : realFieldType) (conditions : seq R) := all (fun c => 0 <= c) conditions.

(* No positive step has a smaller factor than [step], whose factor is [rate]. *)
Definition is_best_step (R : realFieldType) (factor : R -> R) (step rate : R) :=
  [/\ 0 < step, factor step = rate, rate < 1 & forall gamma, 0 < gamma -> rate <= factor gamma].
