(** A uniformly random order of 0, ..., n - 1, and the chances of one or two given places.

    Its first s places hold a uniform subset of size s; an order of k is a uniform bijection. *)

From Choreproof Require Export Lotteries Positions.

(** Each agent's place, from 0 *)
Definition Order := nat -> nat.
Definition order (n : nat) (place : Order) : Prop :=
  (forall i, i < n -> place i < n)%nat /\
  (forall i j, i < n -> j < n -> place i = place j -> i = j)%nat.

Definition agent_at (n : nat) (place : Order) (t : nat) : nat :=
  first_passing n (fun i => place i =? t).

(** The newcomer takes place t, and those from t on step back. *)
Definition step_back (t s : nat) : nat := if s <? t then s else S s.
Definition step_in (newcomer t : nat) (place : Order) : Order :=
  fun i => if i =? newcomer then t else step_back t (place i).

(** Draw one of the n! orders uniformly, and then from the lottery that it leads to. *)
Fixpoint in_random_order (n : nat) (next : Order -> Lottery) : Lottery :=
  match n with
  | O => next (fun i => i)
  | S j => uniformly_below n (fun t => in_random_order j (fun place => next (step_in j t place)))
  end.

(** The mean of f over the n! orders *)
Fixpoint order_mean (n : nat) (f : Order -> R) : R :=
  match n with
  | O => f (fun i => i)
  | S j => sum n (fun t => order_mean j (fun place => f (step_in j t place))) / INR n
  end.

(** * Orders *)

Section AnOrder.
  Variables (n : nat) (place : Order).
  Hypothesis Hplace : order n place.

  Lemma agent_at_place i : (i < n)%nat -> agent_at n place (place i) = i.
  Proof. intros Hi. apply first_passing_inverts; auto. intros. apply Hplace; auto. Qed.

  Lemma agent_at_spec t :
    (t < n)%nat -> (agent_at n place t < n)%nat /\ place (agent_at n place t) = t.
  Proof.
    intros (i & Hi & <-)%(permutation_onto n place); try apply Hplace. rewrite agent_at_place; auto.
  Qed.

  Lemma agent_at_eqb t i : (t < n)%nat -> (i < n)%nat -> (agent_at n place t =? i) = (t =? place i).
  Proof.
    intros [_ E]%agent_at_spec Hi%agent_at_place. cases; congruence.
  Qed.

  (** A sum over the first places is a sum over the agents who stand there. *)
  Lemma sum_first_places size f : (size <= n)%nat ->
    sum size (fun t => f (agent_at n place t)) = sum n (fun i => one_if (place i <? size) * f i).
  Proof.
    intros H. rewrite <- (sum_prefix n size), <- (sum_permuted n place) by (auto; apply Hplace).
    apply sum_ext. intros. rewrite agent_at_place; auto.
  Qed.

  Lemma step_in_order t : (t <= n)%nat -> order (S n) (step_in n t place).
  Proof.
    destruct Hplace as [Hinto Hone]. unfold step_in, step_back. intros Ht. split.
    - intros i. generalize (Hinto i). cases; lia.
    - intros i j. generalize (Hone i j). cases; lia.
  Qed.
End AnOrder.

Lemma no_agents_order place : order 0 place.
Proof. split; intros; lia. Qed.

(** * The lottery *)

Lemma in_random_order_lottery agents m n next :
  (forall place, order n place -> lottery agents m (next place)) ->
  lottery agents m (in_random_order n next).
Proof.
  revert next. induction n; intros next H; [apply H, no_agents_order|].
  apply uniformly_below_lottery; [lia|]. intros t Ht. apply IHn.
  intros. apply H, step_in_order; [auto|lia].
Qed.

Lemma outcome_in_random_order n next a :
  outcome (in_random_order n next) a -> exists place, order n place /\ outcome (next place) a.
Proof.
  revert next. induction n; intros next; [eauto using no_agents_order|].
  intros (t & Ht & (place & ? & ?)%IHn)%outcome_uniformly_below.
  exists (step_in n t place). split; [apply step_in_order; [|lia]|]; auto.
Qed.

Lemma expect_in_random_order n next f :
  expect (in_random_order n next) f = order_mean n (fun place => expect (next place) f).
Proof.
  revert next. induction n; intros next; [reflexivity|]. cbn [in_random_order order_mean].
  rewrite expect_uniformly_below. f_equal. apply sum_ext. intros. apply IHn.
Qed.

(** * Means *)

Lemma order_mean_ext n f g :
  (forall place, order n place -> f place = g place) -> order_mean n f = order_mean n g.
Proof.
  revert f g. induction n; intros f g H; [apply H, no_agents_order|]. cbn [order_mean]. f_equal.
  apply sum_ext. intros t Ht. apply IHn. intros. apply H, step_in_order; [auto|lia].
Qed.

Lemma order_mean_const n x : order_mean n (fun _ => x) = x.
Proof.
  induction n; [reflexivity|]. cbn [order_mean]. rewrite IHn, sum_const.
  field. apply not_0_INR. lia.
Qed.

Lemma order_mean_plus n f g :
  order_mean n (fun place => f place + g place) = order_mean n f + order_mean n g.
Proof.
  revert f g. induction n; intros f g; [reflexivity|]. cbn [order_mean].
  rewrite <- Rdiv_plus_distr, <- sum_add. f_equal. apply sum_ext. intros. apply IHn.
Qed.

Lemma order_mean_scale n x f : order_mean n (fun place => x * f place) = x * order_mean n f.
Proof.
  revert f. induction n; intros f; [reflexivity|]. cbn [order_mean]. unfold Rdiv.
  rewrite <- Rmult_assoc, <- sum_scale. f_equal. apply sum_ext. intros. apply IHn.
Qed.

Lemma order_mean_sum n k (f : nat -> Order -> R) :
  order_mean n (fun place => sum k (fun j => f j place)) = sum k (fun j => order_mean n (f j)).
Proof. induction k; cbn [sum]; [apply order_mean_const|]. rewrite order_mean_plus, IHk. auto. Qed.

(** * One agent's place *)

Lemma sum_step_back n t f : (t <= n)%nat -> sum n (fun s => f (step_back t s)) = sum (S n) f - f t.
Proof.
  unfold step_back. induction 1; cbn [sum] in *.
  - rewrite (sum_ext t _ f); [lra|]. intros. cases; [auto|lia].
  - rewrite IHle. cases; [lia|lra].
Qed.

Theorem mean_of_one_place n i f :
  (i < n)%nat -> order_mean n (fun place => f (place i)) = sum n f / INR n.
Proof.
  revert f. induction n; intros f Hi; [lia|]. cbn [order_mean]. f_equal. unfold step_in. cases.
  - apply sum_ext. intros. apply order_mean_const.
  - rewrite (sum_ext _ _ (fun t => (sum (S n) f - f t) * / INR n)).
    + rewrite sum_scale_r, sum_minus, sum_const, S_INR. field. apply not_0_INR. lia.
    + intros t Ht. rewrite (IHn (fun s => f (step_back t s))), sum_step_back by lia. reflexivity.
Qed.

Lemma sum_is k t : (t < k)%nat -> sum k (fun s => one_if (s =? t)) = 1.
Proof. intros H. rewrite (sum_only _ _ t H); intros; cases; auto; lia. Qed.

Corollary chance_of_one_place n i t :
  (i < n)%nat -> (t < n)%nat -> order_mean n (fun place => one_if (place i =? t)) = 1 / INR n.
Proof. intros. rewrite (mean_of_one_place n i (fun s => one_if (s =? t))), sum_is; auto. Qed.

(** * Two agents' places *)

(** The sum of f s t over all s and t below n that differ *)
Definition sum_distinct (n : nat) (f : nat -> nat -> R) : R :=
  sum n (fun s => sum n (f s)) - sum n (fun s => f s s).

Lemma sum_distinct_step_back n t f : (t <= n)%nat ->
  sum_distinct n (fun r s => f (step_back t r) (step_back t s)) =
  sum_distinct (S n) f - sum (S n) (f t) - sum (S n) (fun s => f s t) + 2 * f t t.
Proof.
  intros Ht. unfold sum_distinct.
  rewrite (sum_step_back n t (fun s => f s s)) by auto.
  rewrite (sum_step_back n t (fun r => sum n (fun s => f r (step_back t s)))) by auto.
  rewrite (sum_ext (S n) _ (fun r => sum (S n) (f r) - f r t)) by auto using sum_step_back.
  rewrite sum_minus, sum_step_back by auto. ring.
Qed.

Theorem mean_of_two_places n i j f : (i < n)%nat -> (j < n)%nat -> i <> j ->
  order_mean n (fun place => f (place i) (place j)) = sum_distinct n f / (INR n * (INR n - 1)).
Proof.
  revert f. induction n; intros f Hi Hj Hne; [lia|]. cbn [order_mean]. rewrite S_INR.
  assert (1 <= INR n) by (apply INR_positive; lia). unfold step_in. cases; [lia|..].
  - erewrite sum_ext; cycle 1.
    { intros t Ht. rewrite (mean_of_one_place n j (fun s => f t (step_back t s))) by lia.
      rewrite sum_step_back by lia. reflexivity. }
    unfold sum_distinct, Rdiv. rewrite sum_scale_r, sum_minus. field. lra.
  - erewrite sum_ext; cycle 1.
    { intros t Ht. rewrite (mean_of_one_place n i (fun s => f (step_back t s) t)) by lia.
      rewrite (sum_step_back n t (fun s => f s t)) by lia. reflexivity. }
    unfold sum_distinct, Rdiv. rewrite sum_scale_r, sum_minus, <- (sum_swap _ _ f). field. lra.
  - erewrite sum_ext; cycle 1.
    { intros t Ht. rewrite (IHn (fun r s => f (step_back t r) (step_back t s))) by lia.
      rewrite sum_distinct_step_back by lia. reflexivity. }
    assert (2 <= INR n) by (apply (le_INR 2); lia). unfold Rdiv.
    rewrite sum_scale_r, sum_add, !sum_minus, sum_const, sum_scale, <- (sum_swap _ _ f), S_INR.
    unfold sum_distinct. field. lra.
Qed.

(** The case of two sets of places with none in common *)
Corollary chance_of_disjoint_places n i j (first second : nat -> bool) :
  (i < n)%nat -> (j < n)%nat -> i <> j -> (forall t, first t && second t = false) ->
  order_mean n (fun place => one_if (first (place i)) * one_if (second (place j))) =
  sum n (fun t => one_if (first t)) * sum n (fun t => one_if (second t)) / (INR n * (INR n - 1)).
Proof.
  intros Hi Hj Hne Hdisjoint.
  rewrite (mean_of_two_places n i j (fun s t => one_if (first s) * one_if (second t))) by auto.
  f_equal. unfold sum_distinct. rewrite (sum_zero n (fun s => one_if _ * one_if _)).
  - rewrite Rminus_0_r, <- sum_scale_r. apply sum_ext. intros. apply sum_scale.
  - intros. rewrite <- one_if_andb, Hdisjoint. reflexivity.
Qed.
