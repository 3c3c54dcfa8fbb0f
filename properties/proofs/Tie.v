(* Checks what `proxcheck proof-cases` prints against Formulas.v and Updates.v, by
   computing in the standard library's Q. MathComp's rationals are too slow for this. *)

From Coq Require Export String QArith List.
From Coq Require Import Qabs Qminmax.
From Proxcheck Require Import Formulas Updates.
Export ListNotations.
Open Scope Q_scope.

(** The vocabulary of the generated file *)

Record formula_case := FormulaCase {
  mu : Q; delta2 : Q; sigma2 : Q; gamma : Q; p : Q; distance2 : Q; n : nat; k : nat;
  outputs : list Q;    (* in the order of [formulas] *)
  roots : list Q }.    (* rounded: the two better factors, and Point-SAGA's better step *)

Inductive method := Sppm | SppmOc | LSvrp | PointSaga.

Record path_case := PathCase {
  path_method : method;
  operators : list (list (list Q) * list Q);  (* A_i(x) = B x + r, as (rows of B, r) *)
  probabilities : list Q;
  path_gamma : Q;
  x0 : list Q;
  w0 : list (list Q);                         (* no rows, no rows, one row, n rows *)
  draws : list (nat * bool);                  (* operator, counted from 0, and coin *)
  iterates : list (list Q) }.                 (* one for each draw *)

(* Cases and steps are counted from 1. *)
Inductive outcome :=
| Agrees
| NoFormulaCases
| NoPathCasesFor (m : method)
| MalformedFormulaCase (case : nat)
| FormulaDiffers (case : nat) (formula : string)
| MalformedPathCase (case : nat)
| PathDiffers (case : nat) (m : method) (step : nat).

Fixpoint first_failure {A} (check : nat -> A -> outcome) (position : nat) (cases : list A) :=
  match cases with
  | [] => Agrees
  | c :: rest =>
      match check position c with
      | Agrees => first_failure check (S position) rest
      | failure => failure
      end
  end.

Definition is_positive (q : Q) := negb (Qle_bool q 0).
Definition has_length {A} (size : nat) (l : list A) := Nat.eqb (length l) size.

(** Formulas *)

Definition rationals := {|
  of_nat m := inject_Z (Z.of_nat m);
  plus := Qplus; minus := Qminus; times := Qmult; divide a b := Qred (a / b);
  power a m := a ^ Z.of_nat m; larger := Qmax |}.

Definition formulas (c : formula_case) : list (string * Q) :=
  let 'FormulaCase mu delta2 sigma2 gamma p distance2 n k _ roots := c in
  [ ("thm1_factor", sppm_factor rationals mu gamma);
    ("thm1_bound9", sppm_bound9 rationals mu sigma2 gamma distance2 k);
    ("thm1_bound10", sppm_bound10 rationals mu sigma2 gamma distance2 k);
    ("thm2_factor", oc_factor rationals mu delta2 gamma);
    ("thm2_best_step", oc_best_step rationals mu delta2);
    ("thm2_best_rate", oc_best_rate rationals mu delta2);
    ("thm3_factor", lsvrp_factor rationals mu delta2 p gamma);
    ("thm3_weight", lsvrp_weight rationals mu p gamma);
    ("thm3_best_step", lsvrp_best_step rationals mu delta2 p);
    ("thm3_best_rate", lsvrp_best_rate rationals mu delta2 p);
    ("thm4_factor", saga_factor rationals mu delta2 n gamma);
    ("thm4_weight", saga_weight rationals mu gamma);
    ("thm4_best_step", saga_best_step rationals mu delta2 n);
    ("thm4_best_rate", saga_best_rate rationals mu delta2 n);
    ("better_lsvrp_weight", better_lsvrp_weight rationals mu p gamma (nth 0 roots 0));
    ("better_saga_element_weight", better_saga_element_weight rationals gamma (nth 1 roots 0));
    ("better_saga_point_weight", better_saga_point_weight rationals mu gamma (nth 1 roots 0))
  ]%string.

(* It meets the conditions, and no longer does so 1e-9 of its distance from 0 or 1 further down. *)
Definition is_least_factor (conditions : Q -> list Q) (rho : Q) :=
  let are_met rho := forallb (Qle_bool 0) (conditions rho) in
  let room := if Qeq_bool rho 1 then 1 else Qmin rho (Qabs (1 - rho)) in
  are_met rho && negb (are_met (Qred (rho - room * (1 # 1000000000)))).

Definition root_checks (c : formula_case) : list (string * bool) :=
  let 'FormulaCase mu delta2 _ gamma p _ n _ _ roots := c in
  [ ("better_lsvrp_factor",
     is_least_factor (better_lsvrp_conditions rationals mu delta2 p gamma) (nth 0 roots 0));
    ("better_saga_factor",
     is_least_factor (better_saga_conditions rationals mu delta2 n gamma) (nth 1 roots 0));
    ("better_saga_step",
     is_positive (nth 2 roots 0)
     && Qle_bool (Qabs (better_saga_imbalance rationals mu delta2 n (nth 2 roots 0))) (2 # 100000))
  ]%string.

(* Q divides by zero without complaint, so the domain is checked first. *)
Definition well_formed_formula_case (c : formula_case) :=
  forallb is_positive [mu c; delta2 c; gamma c; p c]
  && forallb (Qle_bool 0) [sigma2 c; distance2 c; 1 - p c]
  && Nat.ltb 0 (n c)
  && has_length (length (formulas c)) (outputs c).

Definition check_formula_case (position : nat) (c : formula_case) :=
  if well_formed_formula_case c then
    first_failure
      (fun _ '(name, agrees) => if agrees : bool then Agrees else FormulaDiffers position name) 1
      (map (fun '(name, value, output) => (name, Qeq_bool value output))
           (combine (formulas c) (outputs c)) ++ root_checks c)
  else MalformedFormulaCase position.

(** Paths *)

Definition zip_with {A B C} (f : A -> B -> C) a b := map (fun '(x, y) => f x y) (combine a b).
Definition total := fold_right Qplus 0.

Section Path.
Context (c : path_case).

Let count := length (operators c).
Let dimension := length (x0 c).
Let labels := seq 0 count.

Definition apply_operator (i : nat) (x : list Q) :=
  let (rows, offset) := nth i (operators c) ([], []) in
  zip_with (fun row r => Qred (total (zip_with Qmult row x) + r)) rows offset.

Definition weighted_mean (a : nat -> list Q) :=
  fold_right (fun i => zip_with (fun u v => Qred (nth i (probabilities c) 0 * u + v)) (a i))
             (repeat 0 dimension) labels.

Definition same_vector (u v : list Q) :=
  has_length dimension u && has_length dimension v
  && forallb (fun '(a, b) => Qeq_bool a b) (combine u v).

Definition affine := {|
  stepsize := Q; vector := list Q; label := nat; truth := bool;
  vector_add := zip_with Qplus; vector_sub := zip_with Qminus;
  vector_scale g := map (Qmult g); vector_divide v g := map (fun a => a / g) v;
  vector_mean := weighted_mean; same_label := Nat.eqb;
  both := andb; every f := forallb f labels; equal := same_vector;
  in_graph i x u := same_vector u (apply_operator i x) |}.

(* The C++ reports only x. [complete] proposes the rest of the next state, and [step]
   judges the proposal, so a mistake in [complete] cannot make a wrong path pass. *)
Fixpoint first_bad_step {T} (step : T -> nat * bool -> T -> bool)
    (complete : T -> nat * bool -> list Q -> T) (position : nat) (s : T) path :=
  match path with
  | [] => None
  | (draw, x) :: rest =>
      let s' := complete s draw x in
      if step s draw s' then first_bad_step step complete (S position) s' rest else Some position
  end.

(* Affine operators are single-valued, so the anchors determine the elements. *)
Definition state_at {memory} x (m : memory) (w : nat -> list Q) : state affine memory :=
  let table := map (fun i => apply_operator i (w i)) labels in
  @State affine memory x m (fun i => nth i table []).

Definition check_steps : option nat :=
  let g := path_gamma c in
  let path := combine (draws c) (iterates c) in
  match path_method c with
  | Sppm =>
      first_bad_step (fun x draw => sppm_step affine g x (fst draw)) (fun _ _ x => x) 1 (x0 c) path
  | SppmOc =>
      let at_point x := state_at x tt (fun _ => x) in
      first_bad_step (fun s draw => oc_step affine g s (fst draw))
        (fun _ _ => at_point) 1 (at_point (x0 c)) path
  | LSvrp =>
      let at_snapshot x w := state_at x w (fun _ => w) in
      first_bad_step (lsvrp_step affine g)
        (fun s draw x => at_snapshot x (if snd draw then x else anchor s))
        1 (at_snapshot (x0 c) (hd [] (w0 c))) path
  | PointSaga =>
      let at_table x w := state_at x w w in
      first_bad_step (fun s draw => saga_storing_step affine g s (fst draw))
        (fun s draw x => at_table x (replace affine (anchor s) (fst draw) x))
        1 (at_table (x0 c) (fun i => nth i (w0 c) [])) path
  end.

Definition well_formed_path_case :=
  let is_vector := has_length dimension in
  let is_operator '(rows, offset) :=
    has_length dimension rows && forallb is_vector rows && is_vector offset in
  let is_uniform q := Qeq_bool (q * of_nat rationals count) 1 in
  Nat.ltb 0 dimension && forallb is_operator (operators c)
  && has_length count (probabilities c) && forallb (Qle_bool 0) (probabilities c)
  && Qeq_bool (total (probabilities c)) 1 && is_positive (path_gamma c)
  && match path_method c with
     | Sppm | SppmOc => has_length 0 (w0 c)
     | LSvrp => has_length 1 (w0 c)
     | PointSaga => has_length count (w0 c) && forallb is_uniform (probabilities c)
     end
  && Nat.ltb 0 (length (draws c)) && forallb (fun draw => Nat.ltb (fst draw) count) (draws c)
  && has_length (length (draws c)) (iterates c) && forallb is_vector (w0 c ++ iterates c).

End Path.

Definition check_path_case (position : nat) (c : path_case) :=
  if well_formed_path_case c then
    match check_steps c with
    | None => Agrees
    | Some step => PathDiffers position (path_method c) step
    end
  else MalformedPathCase position.

(** The whole file *)

Scheme Equality for method.

Definition check_cases (formula_cases : list formula_case) (path_cases : list path_case) :=
  let has_paths _ m :=
    if existsb (fun c => method_beq (path_method c) m) path_cases then Agrees
    else NoPathCasesFor m in
  first_failure (fun _ result => result) 1
    [ if has_length 0 formula_cases then NoFormulaCases else Agrees;
      first_failure has_paths 1 [Sppm; SppmOc; LSvrp; PointSaga];
      first_failure check_formula_case 1 formula_cases;
      first_failure check_path_case 1 path_cases ].

(* Proves that an outcome is [Agrees], or fails with the first case that does not agree. *)
Ltac agree :=
  vm_compute;
  lazymatch goal with
  | |- Agrees = _ => reflexivity
  | |- FormulaDiffers ?case ?name = _ => fail "in formula case" case "the C++ has another" name
  | |- PathDiffers ?case ?m ?step = _ => fail "in path case" case "step" step "is no step of" m
  | |- ?failure = _ => fail "the cases cannot be checked:" failure
  end.

(* In the generated file a bare numeral is a count, and every rational is (n # d). *)
Open Scope nat_scope.
