(** ** Reading an expectation over batches as one over single draws *)

Section Batches.
Context {K : scalars} {H : space} {draws : distribution} {drawn : batches} (named : variables H).
Context (n b : positive) (alike : uniform n) (fairly : fair n b).
Add Ring scalar_ring : ring_laws.
Implicit Types (batch : nat -> bool) (F G : (nat -> bool) -> scalar) (x y : (nat -> bool) -> H).

Let one (member : bool) : scalar := if member then 1 else 0.
Let size : Q := Zpos n # 1.
Let single : Q := Zpos b # n.
Let pair : Q := (single * ((Zpos b # 1) - 1) / (size - 1))%Q.

Lemma batch_equal F G : (forall batch, F batch = G batch) -> E_batch F = E_batch G.
Proof. intro equal. now apply E_equal. Qed.

Lemma batch_sum m (F : nat -> (nat -> bool) -> scalar) :
  E_batch (fun batch => sum m (fun i => F i batch)) = sum m (fun i => E_batch (F i)).
Proof. unfold E_batch. induction m; cbn [sum]; [apply E_constant|now rewrite E_plus, IHm]. Qed.

Lemma first_moment f : E_batch (fun batch => total (fun i => f i * one (batch i))) = single * total f.
Proof.
  unfold total. rewrite batch_sum, <- sum_times. apply sum_equal. intros i below.
  pose proof (proj2 fairly i i below below) as chance. rewrite Nat.eqb_refl in chance.
  rewrite (batch_equal _ (fun batch => f i * one (batch i && batch i))) by (intro; now rewrite andb_diag).
  unfold E_batch, one in *. rewrite E_times, chance. unfold single. ring.
Qed.

Lemma second_moment (f : nat -> nat -> scalar) :
  E_batch (fun batch => total (fun i => total (fun j => f i j * one (batch i && batch j))))
  = total (fun i => pair * total (f i) + (single - pair) * f i i).
Proof.
  unfold total. rewrite batch_sum. apply sum_equal. intros i below. rewrite batch_sum.
  rewrite (sum_equal _ _ (fun j => if j =? i then single * f i i else pair * f i j)).
  - rewrite sum_replaced, sum_times by trivial. ring.
  - intros j also. pose proof (proj2 fairly i j below also) as chance. unfold E_batch, one in *.
    rewrite E_times, chance, (Nat.eqb_sym i j). fold single size pair.
    destruct (Nat.eqb_spec j i) as [->|]; ring.
Qed.

Lemma dot_average batch (f : nat -> H) v :
  dot (average batch f) v = (1 # b) * total (fun i => dot (f i) v * one (batch i)).
Proof.
  unfold average, total. rewrite dot_vector_sum, <- sum_times, (proj1 fairly). apply sum_equal.
  intros. rewrite dot_scale. destruct (batch i); cbn; ring.
Qed.

Lemma expected_average (f : nat -> H) v : E_batch (fun batch => dot (average batch f) v) = dot (mean f) v.
Proof.
  assert (cancels : (1 # b) * single * size = 1).
  { rewrite <- !rational_times. apply rational_equal. unfold Qeq. cbn. lia. }
  rewrite (batch_equal _ _ (fun batch => dot_average batch f v)). unfold E_batch. rewrite E_times.
  fold (E_batch (fun batch => total (fun i => dot (f i) v * one (batch i)))).
  rewrite first_moment, (total_uniform n), dot_mean by trivial. fold size. ring [cancels].
Qed.

Definition weight_of_means := ((1 # b) * (1 # b) * pair * size * size)%Q.
Definition weight_of_draws := ((1 # b) * (1 # b) * (single - pair) * size)%Q.

Lemma expected_averages (f g : nat -> H) :
  E_batch (fun batch => dot (average batch f) (average batch g))
  = weight_of_means * dot (mean f) (mean g) + weight_of_draws * E (fun i => dot (f i) (g i)).
Proof.
  rewrite (batch_equal _ (fun batch => total (fun i => total (fun j =>
    (1 # b) * (1 # b) * dot (g j) (f i) * one (batch i && batch j))))).
  - rewrite second_moment, (total_uniform n) by trivial.
    rewrite (E_equal _ (fun i => (1 # b) * (1 # b) * pair * size * dot (f i) (mean g)
                                 + (1 # b) * (1 # b) * (single - pair) * dot (f i) (g i))).
    + unfold weight_of_means, weight_of_draws.
      rewrite E_plus, !E_times, <- dot_mean, !rational_times, rational_minus. fold size. ring.
    + intros. rewrite (total_uniform n), E_times, <- dot_mean, !(dot_symmetric _ (f i)) by trivial.
      fold size. ring.
  - intro. rewrite dot_average. unfold total. rewrite <- sum_times. apply sum_equal. intros.
    rewrite dot_symmetric, dot_average. unfold total.
    match goal with |- _ * (_ * ?inner * ?drawn) = _ =>
      transitivity ((1 # b) * (1 # b) * drawn * inner); [ring|] end.
    rewrite <- sum_times. apply sum_equal. intros j _. destruct (batch i), (batch j); cbn; ring.
Qed.

(* A vector that depends on the batch: the mean of one term, plus the average of another. *)
Definition is_batch_term x t u := forall batch v,
  dot (x batch) v = dot (mean (vector_of named t)) v + dot (average batch (vector_of named u)) v.
Definition is_batch_form F q := E_batch F = number_of named q.

Ltac as_sums :=
  rewrite ?dot_mean, ?dot_average; unfold E, total;
  repeat first [rewrite <- sum_times | rewrite <- sum_plus].
Ltac by_each_operator := as_sums; apply sum_equal; intros; cbn [vector_of]; expand_dots.

Lemma batch_constant (w : H) t : is_term named (fun _ => w) t -> is_batch_term (fun _ => w) t Origin.
Proof.
  intros read batch v. rewrite <- (E_constant (dot w v)). by_each_operator.
  rewrite <- read by trivial. ring.
Qed.

Lemma batch_average f u : is_term named f u -> is_batch_term (fun batch => average batch f) Origin u.
Proof. intros read batch v. by_each_operator. rewrite read by trivial. ring. Qed.

Lemma batch_add x y t u t' u' : is_batch_term x t u -> is_batch_term y t' u' ->
  is_batch_term (fun batch => x batch + y batch)%V (Sum t t') (Sum u u').
Proof. intros left right batch v. rewrite dot_add, left, right. by_each_operator. ring. Qed.

Lemma batch_scale (c : Q) x t u :
  is_batch_term x t u -> is_batch_term (fun batch => c * x batch)%V (Times c t) (Times c u).
Proof. intros read batch v. rewrite dot_scale, read. by_each_operator. ring. Qed.

Lemma batch_updated_mean f g t u : is_term named f t -> is_term named g u ->
  is_batch_term (fun batch => mean (update_all f batch g)) t (Times single (Difference u t)).
Proof.
  assert (cancels : (1 # b) * single = (1 # n)).
  { rewrite <- rational_times. apply rational_equal. unfold Qeq. cbn. lia. }
  intros old new batch v. unfold Difference. by_each_operator. unfold update_all.
  rewrite <- old, <- new, alike, rational_minus_one, <- cancels by trivial. destruct (batch i); cbn; ring.
Qed.

Lemma batch_dot x y t u t' u' : is_batch_term x t u -> is_batch_term y t' u' ->
  is_batch_form (fun batch => dot (x batch) (y batch))
    (0, [(1, Mean (Sum t u), Mean t'); (1, Mean t, Mean u');
         (weight_of_means, Mean u, Mean u'); (weight_of_draws, u, u')]).
Proof.
  intros left right. unfold is_batch_form, number_of, expected_dot. cbn.
  rewrite !E_constant, (dot_mean (fun i => _ + _)%V).
  rewrite (E_equal _ _ (fun j _ => dot_add _ _ _ _)), E_plus, <- !dot_mean.
  revert left right. unfold is_batch_term.
  generalize (mean (vector_of named t)) (mean (vector_of named t')) (vector_of named u) (vector_of named u').
  intros c c' f f' left right.
  transitivity (dot c c' + E_batch (fun batch => dot (average batch f') c)
    + E_batch (fun batch => dot (average batch f) c')
    + E_batch (fun batch => dot (average batch f) (average batch f'))).
  - unfold E_batch. rewrite <- (@E_constant _ outcomes (dot c c')), <- !E_plus. apply E_equal. intros.
    rewrite left, !(dot_symmetric _ _ (y _)), !right, (dot_symmetric _ c'), (dot_symmetric _ c').
    rewrite (dot_symmetric _ (average _ f') (average _ f)). ring.
  - rewrite !expected_average, expected_averages, (dot_symmetric _ c (mean f')). ring.
Qed.

Lemma batch_plus F G q r : is_batch_form F q -> is_batch_form G r ->
  is_batch_form (fun batch => F batch + G batch) (form_sum q r).
Proof. unfold is_batch_form, E_batch. rewrite E_plus, number_of_sum. congruence. Qed.

Lemma batch_minus F G q r : is_batch_form F q -> is_batch_form G r ->
  is_batch_form (fun batch => F batch - G batch) (form_sum q (form_times (-1) r)).
Proof.
  unfold is_batch_form, E_batch. rewrite E_minus, number_of_sum, number_of_times, rational_minus_one.
  intros -> ->. ring.
Qed.

Lemma batch_scaled (c : Q) F q :
  is_batch_form F q -> is_batch_form (fun batch => c * F batch) (form_times c q).
Proof. unfold is_batch_form, E_batch. rewrite E_times, number_of_times. congruence. Qed.

Lemma batch_total (cell : (nat -> bool) -> nat -> scalar) old new q r :
  (forall batch j, cell batch j = if batch j then new j else old j) ->
  is_form named old q -> is_form named new r ->
  is_batch_form (fun batch => total (cell batch))
    (form_sum (form_times (size - single * size)%Q q) (form_times (single * size)%Q r)).
Proof.
  unfold is_form, is_batch_form. intros replaced before after.
  transitivity (total old + E_batch (fun batch => total (fun j => (new j - old j) * one (batch j)))).
  - unfold E_batch. rewrite <- (@E_constant _ outcomes (total old)), <- E_plus. apply E_equal. intros.
    unfold total. rewrite <- sum_plus. apply sum_equal. intros j _. rewrite replaced.
    destruct (outcome i j); cbn; ring.
  - rewrite first_moment, !(total_uniform n), E_minus, number_of_sum, !number_of_times,
      rational_minus, rational_times, before, after by trivial. fold size. ring.
Qed.

Lemma form_of_batches F q : is_batch_form F q -> is_form named (fun _ => E_batch F) q.
Proof. unfold is_form. now rewrite E_constant. Qed.

End Batches.

Ltac read_batch_term alike fairly :=
  cbv beta;
  lazymatch goal with
  | |- is_batch_term _ (fun _ => ?w) _ _ => eapply (batch_constant _ _ _ fairly w); read_term
  | |- is_batch_term _ (fun batch => average batch ?f) _ _ =>
      eapply (batch_average _ _ _ fairly (fun i => f i)); read_term
  | |- is_batch_term _ (fun batch => add (@?x batch) (@?y batch)) _ _ =>
      eapply (batch_add _ _ _ fairly x y); read_batch_term alike fairly
  | |- is_batch_term _ (fun batch => scale (rational ?c) (@?x batch)) _ _ =>
      eapply (batch_scale _ _ _ fairly c x); read_batch_term alike fairly
  | |- is_batch_term _ (fun batch => mean (update_all ?f batch ?g)) _ _ =>
      eapply (batch_updated_mean _ _ _ alike fairly (fun i => f i) (fun i => g i)); read_term
  end.

Ltac read_batch_form alike fairly :=
  cbv beta;
  lazymatch goal with
  | |- is_batch_form _ (fun batch => dot (@?x batch) (@?y batch)) _ =>
      eapply (batch_dot _ _ _ alike fairly x y); read_batch_term alike fairly
  | |- is_batch_form _ (fun batch => plus (@?F batch) (@?G batch)) _ =>
      eapply (batch_plus _ F G); read_batch_form alike fairly
  | |- is_batch_form _ (fun batch => minus (@?F batch) (@?G batch)) _ =>
      eapply (batch_minus _ F G); read_batch_form alike fairly
  | |- is_batch_form _ (fun batch => times (rational ?c) (@?F batch)) _ =>
      eapply (batch_scaled _ c F); read_batch_form alike fairly
  | |- is_batch_form _ (fun batch => total (@?cell batch)) _ =>
      eapply (batch_total _ _ _ alike fairly cell);
      [ let batch := fresh in let j := fresh in
        intros batch j; cbv beta delta [update_all]; destruct (batch j); reflexivity
      | read_form..]
  end.

Ltac read_other_form ::=
  lazymatch goal with
  | alike : uniform _, fairly : fair _ _ |- is_form _ (fun _ => E_batch ?F) _ =>
      eapply (form_of_batches _ F); read_batch_form alike fairly
  end.
