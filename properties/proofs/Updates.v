(* Algorithms 1 to 4, each as a relation between a state, a draw and the next state.
   The logic is abstract as well as the vectors: Model.v reads a whole step as a
   proposition, and Tie.v evaluates the same step to a Boolean. *)

Record setting := Setting {
  stepsize : Type;
  vector : Type;
  label : Type;                                   (* names an operator *)
  truth : Type;
  vector_add : vector -> vector -> vector;
  vector_sub : vector -> vector -> vector;
  vector_scale : stepsize -> vector -> vector;
  vector_divide : vector -> stepsize -> vector;
  vector_mean : (label -> vector) -> vector;      (* under the distribution of draws *)
  same_label : label -> label -> bool;
  both : truth -> truth -> truth;
  every : (label -> truth) -> truth;
  equal : vector -> vector -> truth;
  in_graph : label -> vector -> vector -> truth   (* in_graph i x u: u is in A_i(x) *)
}.

(* The elements a_i are part of the state, which fixes them before the draw. *)
Record state (S : setting) (memory : Type) := State {
  iterate : vector S;                             (* x *)
  anchor : memory;                                (* nothing, w, or the table of w_i *)
  elements : label S -> vector S }.               (* a_i *)
Arguments State {S memory}.
Arguments iterate {S memory}.
Arguments anchor {S memory}.
Arguments elements {S memory}.

Section Updates.
Context (S : setting) (gamma : stepsize S).
Implicit Types (i j : label S) (x z : vector S).

Local Infix "+" := (vector_add S).
Local Infix "-" := (vector_sub S).
Local Infix "*" := (vector_scale S).
Local Infix "/" := (vector_divide S).
Local Infix "/\" := (both S).

Definition oc_state := state S unit.
Definition lsvrp_state := state S (vector S).
Definition saga_state := state S (label S -> vector S).

(* x is (I + gamma A_i)^-1 (z). *)
Definition resolves i z x := in_graph S i x ((z - x) / gamma).

(* Each a_i is in A_i(w_i). *)
Definition selects (w a : label S -> vector S) := every S (fun i => in_graph S i (w i) (a i)).

(* The paper's h. *)
Definition correction (a : label S -> vector S) i := a i - vector_mean S a.

Definition corrected_step {memory} (s : state S memory) i x' :=
  resolves i (iterate s + gamma * correction (elements s) i) x'.

Definition replace (table : label S -> vector S) i x j := if same_label S j i then x else table j.

Definition sppm_step x i x' := resolves i x x'.

Definition oc_step (s : oc_state) i (s' : oc_state) :=
  selects (fun _ => iterate s) (elements s) /\ corrected_step s i (iterate s').

Definition lsvrp_step (s : lsvrp_state) (draw : label S * bool) (s' : lsvrp_state) :=
  selects (fun _ => anchor s) (elements s)
  /\ corrected_step s (fst draw) (iterate s')
  /\ equal S (anchor s') (if snd draw then iterate s' else anchor s).

(* Algorithm 4 with "any element" stored. *)
Definition saga_step (s : saga_state) i (s' : saga_state) :=
  selects (anchor s) (elements s)
  /\ corrected_step s i (iterate s')
  /\ every S (fun j => equal S (anchor s' j) (replace (anchor s) i (iterate s') j)).

(* The element of A_i(x') that the resolvent itself provides. *)
Definition own_element (s : saga_state) i x' :=
  (iterate s - x') / gamma + correction (elements s) i.

(* Algorithm 4 with that element stored. *)
Definition saga_storing_step (s : saga_state) i (s' : saga_state) :=
  saga_step s i s'
  /\ every S (fun j =>
       equal S (elements s' j) (replace (elements s) i (own_element s i (iterate s')) j)).

End Updates.
