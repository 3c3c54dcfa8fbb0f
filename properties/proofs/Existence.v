(* Runs exist from every start, given the resolvents and some element of each A_i(x). *)

From mathcomp Require Import all_ssreflect ssralg ssrnum.
From Proxcheck Require Import Model.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Existence.
Context (R : realFieldType) (P : problem R) (gamma : R) (gamma_gt0 : 0 < gamma).
Context (J element : indices P -> space P -> space P).
Context (J_resolves : forall i z, resolves (on P) gamma i z (J i z)).
Context (element_in_graph : forall i x, graph P i x (element i x)).

Definition next_iterate memory (s : state (on P) memory) i :=
  J i (iterate s + gamma *: correction (on P) (elements s) i).

Definition oc_state_at x : oc_state (on P) := @State (on P) _ x tt (element^~ x).
Definition lsvrp_state_at x w : lsvrp_state (on P) := @State (on P) _ x w (element^~ w).
Definition saga_state_at x w : saga_state (on P) := @State (on P) _ x w (fun i => element i (w i)).

Definition sppm_run x0 := foldr J x0.

Definition oc_run x0 := foldr (fun i s => oc_state_at (next_iterate s i)) (oc_state_at x0).

Definition lsvrp_run x0 w0 :=
  foldr (fun (d : indices P * bool) s =>
           lsvrp_state_at (next_iterate s d.1) (if d.2 then next_iterate s d.1 else anchor s))
        (lsvrp_state_at x0 w0).

Definition saga_run x0 w0 :=
  foldr (fun i (s : saga_state (on P)) =>
           let x := next_iterate s i in
           @State (on P) _ x (replace (on P) (anchor s) i x)
                  (replace (on P) (elements s) i (own_element (on P) gamma s i x)))
        (saga_state_at x0 w0).

Lemma sppm_runP x0 : is_run (sppm_step (on P) gamma) (sppm_run x0).
Proof. by move=> t i; apply: J_resolves. Qed.

Lemma oc_runP x0 : is_run (oc_step (on P) gamma) (oc_run x0).
Proof.
by move=> t i; split; [case: t => [|? ?] j; apply: element_in_graph | apply: J_resolves].
Qed.

Lemma lsvrp_runP x0 w0 : is_run (lsvrp_step (on P) gamma) (lsvrp_run x0 w0).
Proof.
move=> t d; split; first by case: t => [|? ?] j; apply: element_in_graph.
by split=> //; apply: J_resolves.
Qed.

Lemma own_element_in_graph (s : saga_state (on P)) i x :
  corrected_step (on P) gamma s i x -> graph P i x (own_element (on P) gamma s i x).
Proof.
by rewrite /corrected_step /resolves /= addrAC [in X in X -> _]scalerDr scalerK ?lt0r_neq0.
Qed.

Lemma saga_runP x0 w0 : is_run (saga_storing_step (on P) gamma) (saga_run x0 w0).
Proof.
move=> t i; split=> //; split; last by split=> //; apply: J_resolves.
elim: t => [|drawn t IH] j; first exact: element_in_graph.
rewrite /= /replace /=; case: eqP => [->|_]; last exact: IH.
by apply: own_element_in_graph; apply: J_resolves.
Qed.

End Existence.

Lemma runs_from_resolvents (R : realFieldType) (P : problem R) (gamma : R) J element :
  0 < gamma -> (forall i z, resolves (on P) gamma i z (J i z)) ->
  (forall i x, graph P i x (element i x)) -> has_runs P gamma.
Proof.
move=> gamma_gt0 resolvent selection x0 w0 table; split.
- by exists (sppm_run J x0) => //; apply: sppm_runP.
- by exists (oc_run gamma J element x0) => //; apply: oc_runP.
- by exists (lsvrp_run gamma J element x0 w0) => //; apply: lsvrp_runP.
exists (saga_run gamma J element x0 table) => //.
by have run := saga_runP gamma_gt0 resolvent selection x0 table; split=> // t i; case: (run t i).
Qed.
