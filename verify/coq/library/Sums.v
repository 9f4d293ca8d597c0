(** Finite sums, maxima and counts. *)

From Coq Require FinFun.
From Coq Require Export Lra Lia.
From Choreproof Require Export Definitions.

Lemma below_spec x y : reflect (x < y) (below x y).
Proof. unfold below; destruct (Rlt_dec x y); constructor; assumption. Qed.

(** Splits on every comparison in the goal. *)
Ltac cases :=
  repeat match goal with
  | |- context [Nat.eqb ?x ?y] => destruct (Nat.eqb_spec x y)
  | |- context [Nat.ltb ?x ?y] => destruct (Nat.ltb_spec x y)
  | |- context [Nat.leb ?x ?y] => destruct (Nat.leb_spec x y)
  | |- context [below ?x ?y] => destruct (below_spec x y)
  end; cbn [one_if andb orb negb].

Lemma one_if_range b : 0 <= one_if b <= 1.
Proof. destruct b; simpl; lra. Qed.

Lemma one_if_negb b : one_if (negb b) = 1 - one_if b.
Proof. destruct b; simpl; lra. Qed.

Lemma one_if_andb a b : one_if (a && b) = one_if a * one_if b.
Proof. destruct a, b; simpl; lra. Qed.

Lemma INR_positive n : (1 <= n)%nat -> 1 <= INR n.
Proof. apply (le_INR 1). Qed.

Lemma sum_le k f g : (forall j, (j < k)%nat -> f j <= g j) -> sum k f <= sum k g.
Proof. induction k; intros H; simpl; [lra|]. apply Rplus_le_compat; auto. Qed.

Lemma sum_ext k f g : (forall j, (j < k)%nat -> f j = g j) -> sum k f = sum k g.
Proof. induction k; intros H; simpl; [lra|]. rewrite IHk, H; auto. Qed.

Lemma sum_const k x : sum k (fun _ => x) = INR k * x.
Proof. induction k; [simpl; lra|]. rewrite S_INR; simpl; lra. Qed.

Lemma sum_zero k f : (forall j, (j < k)%nat -> f j = 0) -> sum k f = 0.
Proof. intros H. rewrite (sum_ext _ _ _ H), sum_const. lra. Qed.

Lemma sum_nonneg k f : (forall j, (j < k)%nat -> 0 <= f j) -> 0 <= sum k f.
Proof. intros H. apply sum_le in H. rewrite sum_const in H. lra. Qed.

Lemma sum_add k f g : sum k (fun j => f j + g j) = sum k f + sum k g.
Proof. induction k; simpl; lra. Qed.

Lemma sum_minus k f g : sum k (fun j => f j - g j) = sum k f - sum k g.
Proof. induction k; simpl; lra. Qed.

Lemma sum_scale k x f : sum k (fun j => x * f j) = x * sum k f.
Proof. induction k; simpl; [|rewrite IHk]; lra. Qed.

Lemma sum_scale_r k x f : sum k (fun j => f j * x) = sum k f * x.
Proof. induction k; simpl; [|rewrite IHk]; lra. Qed.

Lemma sum_swap k l (f : nat -> nat -> R) :
  sum k (fun i => sum l (f i)) = sum l (fun j => sum k (fun i => f i j)).
Proof. induction k; simpl; [rewrite sum_const; lra|]. rewrite IHk, sum_add. reflexivity. Qed.

Lemma sum_only k f i :
  (i < k)%nat -> (forall j, (j < k)%nat -> j <> i -> f j = 0) -> sum k f = f i.
Proof.
  induction k; intros Hi H; [lia|]. simpl. destruct (Nat.eq_dec i k) as [->|].
  - rewrite sum_zero; [lra|]. intros; apply H; lia.
  - rewrite IHk, (H k); auto; try lia; lra.
Qed.

Lemma sum_pick k i f : (i < k)%nat -> sum k (fun j => one_if (j =? i) * f j) = f i.
Proof. intros H. rewrite (sum_only _ _ i H); intros; cases; try lia; lra. Qed.

Lemma sum_pick' k i f : (i < k)%nat -> sum k (fun j => one_if (i =? j) * f j) = f i.
Proof. intros H. rewrite (sum_only _ _ i H); intros; cases; try lia; lra. Qed.

Lemma sum_term_le k f i : (forall j, (j < k)%nat -> 0 <= f j) -> (i < k)%nat -> f i <= sum k f.
Proof.
  intros H Hi. rewrite <- (sum_pick k i f Hi). apply sum_le. intros j Hj.
  specialize (H j Hj). cases; lra.
Qed.

Lemma sum_lt k f g i :
  (forall j, (j < k)%nat -> f j <= g j) -> (i < k)%nat -> f i < g i -> sum k f < sum k g.
Proof.
  intros H Hi Hlt. assert (g i - f i <= sum k (fun j => g j - f j)) as Hgap.
  { apply (sum_term_le k (fun j => g j - f j)); auto. intros j Hj. specialize (H j Hj). lra. }
  rewrite sum_minus in Hgap. lra.
Qed.

Lemma sum_lt_witness k f g : sum k f < sum k g -> exists j, (j < k)%nat /\ f j < g j.
Proof.
  induction k; simpl; intros H; [lra|]. destruct (Rlt_dec (f k) (g k)); [exists k; auto|].
  destruct IHk as (j & ? & ?); [lra|]. exists j; auto.
Qed.

Lemma sum_split k l f : sum (k + l) f = sum k f + sum l (fun j => f (k + j)%nat).
Proof. induction l; [rewrite Nat.add_0_r|rewrite Nat.add_succ_r]; simpl; lra. Qed.

Lemma sum_pad k l f : (k <= l)%nat -> (forall j, (k <= j < l)%nat -> f j = 0) -> sum l f = sum k f.
Proof.
  intros Hl H. replace l with (k + (l - k))%nat by lia.
  rewrite sum_split, (sum_zero (l - k)); [lra|]. intros; apply H; lia.
Qed.

Lemma sum_blocks blocks size f :
  sum (blocks * size) f = sum blocks (fun b => sum size (fun j => f (b * size + j)%nat)).
Proof. induction blocks; [reflexivity|]. simpl. rewrite Nat.add_comm, sum_split. lra. Qed.

Lemma sum_prefix k t f : (t <= k)%nat -> sum k (fun j => one_if (j <? t) * f j) = sum t f.
Proof. intros H. rewrite (sum_pad t k); [apply sum_ext|auto|]; intros; cases; try lia; lra. Qed.

Lemma count_sum k test : INR (count k test) = sum k (fun j => one_if (test j)).
Proof. induction k; simpl; [lra|]. rewrite plus_INR, IHk. destruct (test k); simpl; lra. Qed.

Lemma count_ext k p q : (forall j, (j < k)%nat -> p j = q j) -> count k p = count k q.
Proof. induction k; intros H; simpl; [auto|]. rewrite IHk, H; auto. Qed.

Lemma count_le k test : (count k test <= k)%nat.
Proof. induction k; simpl; [|destruct (test k)]; lia. Qed.

(** A map of 0, ..., k - 1 into itself that is one-to-one takes every value once. *)
Section Permutation.
  Variables (k : nat) (p : nat -> nat).
  Hypothesis into : forall j, (j < k -> p j < k)%nat.
  Hypothesis one_to_one : forall i j, (i < k -> j < k -> p i = p j -> i = j)%nat.

  Lemma permutation_onto t : (t < k)%nat -> exists j, (j < k)%nat /\ p j = t.
  Proof. apply (FinFun.bInjective_bSurjective into). exact one_to_one. Qed.

  Lemma sum_permuted f : sum k (fun j => f (p j)) = sum k f.
  Proof.
    rewrite (sum_ext k _ (fun j => sum k (fun t => one_if (p j =? t) * f t)))
      by (intros; rewrite sum_pick'; auto).
    rewrite sum_swap. apply sum_ext. intros t Ht. destruct (permutation_onto t Ht) as (j & Hj & <-).
    rewrite (sum_only _ _ j Hj); [|intros i Hi Hne]; cases; try lia; try lra.
    destruct Hne; auto.
  Qed.
End Permutation.

Lemma largest_nonneg k f : 0 <= largest k f.
Proof. induction k; simpl; [lra|]. eapply Rle_trans; [exact IHk|apply Rmax_l]. Qed.

Lemma largest_ge k f j : (j < k)%nat -> f j <= largest k f.
Proof.
  induction k; intros H; [lia|]. simpl. destruct (Nat.eq_dec j k) as [->|]; [apply Rmax_r|].
  eapply Rle_trans; [apply IHk; lia|apply Rmax_l].
Qed.

Lemma largest_le k f x : 0 <= x -> (forall j, (j < k)%nat -> f j <= x) -> largest k f <= x.
Proof. induction k; intros Hx H; simpl; [lra|]. apply Rmax_lub; auto. Qed.

Lemma argmax k (f : nat -> R) :
  (1 <= k)%nat -> exists i, (i < k)%nat /\ forall j, (j < k)%nat -> f j <= f i.
Proof.
  induction 1 as [|k _ (i & Hi & H)].
  - exists 0%nat. split; [lia|]. intros j Hj. replace j with 0%nat by lia. lra.
  - destruct (Rle_dec (f k) (f i)); [exists i|exists k]; (split; [lia|]); intros j Hj;
      (destruct (Nat.eq_dec j k) as [->|]; [|specialize (H j ltac:(lia))]); lra.
Qed.

(** * Bundles *)

Lemma cost_of_nonneg m c bundle : (forall e, 0 <= c e) -> 0 <= cost_of m c bundle.
Proof.
  intros H. apply sum_nonneg. intros e _. specialize (H e). destruct (bundle e); simpl; lra.
Qed.

Lemma cost_of_rest m c bundle :
  cost_of m c (fun e => negb (bundle e)) = sum m c - cost_of m c bundle.
Proof. unfold cost_of. rewrite <- sum_minus. apply sum_ext. intros. rewrite one_if_negb. lra. Qed.

Lemma cost_of_member m c bundle e :
  (forall d, 0 <= c d) -> (e < m)%nat -> bundle e = true -> c e <= cost_of m c bundle.
Proof.
  intros H He Hin. rewrite <- (sum_pick m e c He). apply sum_le. intros d _. specialize (H d).
  cases; [subst; rewrite Hin|destruct (bundle d)]; simpl; lra.
Qed.

Lemma cost_of_members m c bundle d e :
  (forall j, 0 <= c j) -> (d < m)%nat -> (e < m)%nat -> d <> e ->
  bundle d = true -> bundle e = true -> c d + c e <= cost_of m c bundle.
Proof.
  intros H Hd He Hne Bd Be. rewrite <- (sum_pick m d c Hd), <- (sum_pick m e c He), <- sum_add.
  apply sum_le. intros j _. specialize (H j).
  cases; subst; try lia; rewrite ?Bd, ?Be; [| |destruct (bundle j)]; simpl; lra.
Qed.

Lemma cost_total n m c a : allocation n m a -> sum n (cost m c a) = sum m c.
Proof.
  intros H. unfold cost, cost_of. rewrite sum_swap. apply sum_ext. intros e He.
  apply (sum_pick' n (a e) (fun _ => c e)). auto.
Qed.
