(** Finding a number that passes a test, and numbering those that do. *)

From Choreproof Require Export Sums.

(** The first of 0, ..., k - 1 to pass the test, or k if none does *)
Fixpoint first_passing (k : nat) (test : nat -> bool) : nat :=
  match k with
  | O => O
  | S j => let found := first_passing j test in
           if found <? j then found else if test j then j else k
  end.

Lemma first_passing_spec k test :
  (first_passing k test < k)%nat /\ test (first_passing k test) = true \/
  first_passing k test = k /\ forall j, (j < k)%nat -> test j = false.
Proof.
  induction k as [|k [[]|[E Hnone]]]; cbn [first_passing]; [right; split; lia|cases; [auto|lia]|].
  rewrite E, Nat.ltb_irrefl. destruct (test k) eqn:T; [auto|right]. split; [auto|].
  intros j Hj. destruct (Nat.eq_dec j k) as [->|]; [auto|apply Hnone; lia].
Qed.

(** Where f is one-to-one, the search inverts it. *)
Lemma first_passing_inverts k f y j :
  (forall i, (i < k)%nat -> f i = f j -> i = j) -> (j < k)%nat ->
  first_passing k (fun i => f i =? y) = j <-> f j = y.
Proof.
  intros Hone Hj. destruct (first_passing_spec k (fun i => f i =? y)) as [[? E]|[-> Hnone]].
  - apply Nat.eqb_eq in E. split; [congruence|]. intros. apply Hone; congruence.
  - apply Hnone in Hj as Hne. apply Nat.eqb_neq in Hne. lia.
Qed.

(** So [count e test] numbers those that pass from 0, with no number used twice. *)
Lemma count_grows test d e : (d < e)%nat -> test d = true -> (count d test < count e test)%nat.
Proof. intros H T. induction H; simpl; [rewrite T|]; lia. Qed.

Lemma count_injective test d e :
  test d = true -> test e = true -> count d test = count e test -> d = e.
Proof.
  intros Td Te E. destruct (Nat.lt_total d e) as [H|[|H]]; auto;
    apply (count_grows test) in H; auto; lia.
Qed.

Lemma count_at_most_one k test :
  (forall d e, (d < k)%nat -> (e < k)%nat -> test d = true -> test e = true -> d = e) ->
  (count k test <= 1)%nat.
Proof.
  induction k; intros H; simpl; [lia|]. destruct (test k) eqn:T; [|rewrite Nat.add_0_r; auto].
  enough (count k test = 0%nat) by lia. apply INR_eq. rewrite count_sum. apply sum_zero.
  intros d Hd. destruct (test d) eqn:D; [|reflexivity]. assert (d = k) by auto. lia.
Qed.
