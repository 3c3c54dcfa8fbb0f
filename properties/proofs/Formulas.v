(* The paper's factors, bounds, weights and best steps, over abstract arithmetic.
   Model.v reads them in any real field and Tie.v computes them in Q, so what is
   proved and what is compared with the C++ are one definition. *)

Set Implicit Arguments.

Record arithmetic (scalar : Type) := Arithmetic {
  of_nat : nat -> scalar;
  plus : scalar -> scalar -> scalar;
  minus : scalar -> scalar -> scalar;
  times : scalar -> scalar -> scalar;
  divide : scalar -> scalar -> scalar;
  power : scalar -> nat -> scalar;
  larger : scalar -> scalar -> scalar }.

Section Formulas.
Context {scalar : Type} (K : arithmetic scalar).

Local Notation one := (of_nat K 1).
Local Notation two := (of_nat K 2).
Local Infix "+" := (plus K).
Local Infix "-" := (minus K).
Local Infix "*" := (times K).
Local Infix "/" := (divide K).
Local Infix "^" := (power K) (at level 30, right associativity).

(* Theorem 1. distance2 is |x0 - xstar|^2. *)
Definition sppm_factor mu gamma := one / (one + gamma * mu) ^ 2.
Definition sppm_bound9 mu sigma2 gamma distance2 k :=
  sppm_factor mu gamma ^ k * distance2
  + (one - sppm_factor mu gamma ^ k) / ((one + gamma * mu) ^ 2 - one) * gamma ^ 2 * sigma2.
Definition sppm_bound10 mu sigma2 gamma distance2 k :=
  sppm_factor mu gamma ^ k * distance2 + gamma * sigma2 / (two * mu + gamma * mu ^ 2).

(* Theorem 2. *)
Definition oc_factor mu delta2 gamma := (one + gamma ^ 2 * delta2) / (one + gamma * mu) ^ 2.
Definition oc_best_step mu delta2 := mu / delta2.
Definition oc_best_rate mu delta2 := delta2 / (delta2 + mu ^ 2).

(* Theorem 3. *)
Definition lsvrp_factor mu delta2 p gamma :=
  larger K (one / (one + gamma * mu))
           (one - p + gamma * delta2 * p / (mu * (one + gamma * mu))).
Definition lsvrp_weight mu p gamma := gamma * mu / p.
Definition lsvrp_best_step mu delta2 p := mu / (delta2 + (one - p) / p * mu ^ 2).
Definition lsvrp_best_rate mu delta2 p :=
  (p * delta2 + (one - p) * mu ^ 2) / (p * delta2 + mu ^ 2).

(* Theorem 4. Here delta2 is the square of the paper's delta-tilde. *)
Definition saga_factor mu delta2 n gamma :=
  larger K (one / (one + gamma * mu))
           (one - one / of_nat K n + gamma * delta2 / (of_nat K n * mu * (one + gamma * mu))).
Definition saga_weight mu gamma := gamma * mu.
Definition saga_best_step mu delta2 n := mu / (delta2 + (of_nat K n - one) * mu ^ 2).
Definition saga_best_rate mu delta2 n :=
  (delta2 + (of_nat K n - one) * mu ^ 2) / (delta2 + of_nat K n * mu ^ 2).

(* The better rates. A factor rho is valid if none of its conditions is negative. *)
Definition better_lsvrp_conditions mu delta2 p gamma rho :=
  let gain := rho * (one + gamma * mu) ^ 2 - one in
  let share := rho - (one - p) in
  (gain :: share :: gain * share - rho * p * gamma ^ 2 * delta2 :: nil)%list.
Definition better_lsvrp_weight mu p gamma rho := (rho * (one + gamma * mu) ^ 2 - one) / p.

Definition better_saga_element_weight gamma rho := rho * gamma ^ 2.
Definition better_saga_point_weight mu gamma rho := rho * (one + two * gamma * mu) - one.
Definition better_saga_conditions mu delta2 n gamma rho :=
  let gain := better_saga_point_weight mu gamma rho in
  let share := rho - (one - one / of_nat K n) in
  (gain :: share :: one - rho :: gain * share - rho * (one - rho) * gamma ^ 2 * delta2 :: nil)%list.
(* It is zero at the best step. *)
Definition better_saga_imbalance mu delta2 n gamma :=
  of_nat K n * delta2 * gamma ^ 2 + (of_nat K n - one) * mu * gamma - one.

End Formulas.
