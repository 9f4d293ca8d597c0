(** Round robin has an outcome, and each is within 2 - 1/n of the maximin share. *)

From Coq Require Import Classical.
From Choreproof Require Import Positions Shares.
From Paper Require Import Statements.

Lemma cheapest_or_none (allowed : nat -> Prop) (c : Report) m :
  (forall e, (e < m)%nat -> ~ allowed e) \/
  exists e, allowed e /\ forall d, (d < m)%nat -> allowed d -> c e <= c d.
Proof.
  induction m as [|m IH]; [left; lia|].
  assert (forall d, (d < S m -> d < m \/ d = m)%nat) as last by lia.
  destruct IH as [Hnone|(e & He & Hleast)], (classic (allowed m)).
  - right. exists m. split; auto. intros d [Hd| ->]%last ?; [destruct (Hnone d)|right]; auto.
  - left. intros d [| ->]%last; auto.
  - right. destruct (Rle_dec (c e) (c m)); [exists e|exists m]; split; auto;
      intros d [Hd| ->]%last Hallowed; try specialize (Hleast d Hd Hallowed); lra.
  - right. exists e. split; auto. intros d [| ->]%last; [auto|tauto].
Qed.

Lemma some_chore_remains m pick t : (t < m)%nat -> ~ forall e, (e < m)%nat -> ~ remains m pick t e.
Proof.
  intros Ht Hnone. enough (length (seq 0 m) <= length (map pick (seq 0 t)))%nat as Hlength
    by (rewrite map_length, !seq_length in Hlength; lia).
  apply NoDup_incl_length; [apply seq_NoDup|]. intros e He%in_seq. apply NNPP. intros Hfree.
  apply (Hnone e); [lia|]. split; [lia|]. intros s Hs <-. apply Hfree, in_map, in_seq. lia.
Qed.

Lemma picks_exist n m c turns :
  (turns <= m)%nat -> exists pick, forall t, (t < turns)%nat -> picks_cheapest n m c pick t.
Proof.
  induction turns as [|k IH]; intros Hk; [exists (fun t => t); lia|].
  destruct IH as (pick & Hpick); [lia|].
  destruct (cheapest_or_none (remains m pick k) (c (k mod n)) m) as [Hnone|(e & He & Hleast)].
  { destruct (some_chore_remains m pick k); auto. }
  set (longer t := if t =? k then e else pick t). exists longer. intros t Ht.
  assert (forall d, remains m longer t d <-> remains m pick t d) as Hsame.
  { intros d. split; intros [? H]; split; auto; intros s Hs; generalize (H s Hs);
      unfold longer; cases; lia. }
  unfold picks_cheapest. setoid_rewrite Hsame. unfold longer. cases; [subst|apply Hpick; lia].
  split; auto. intros d Hd. apply Hleast; [apply Hd|auto].
Qed.

Section Picks.
  Variables (n m : nat) (c : Profile) (pick : nat -> nat).
  Hypothesis Hpick : forall t, (t < m)%nat -> picks_cheapest n m c pick t.

  Lemma picks_are_chores t : (t < m -> pick t < m)%nat.
  Proof. intros Ht. apply (Hpick t Ht). Qed.

  Lemma picks_differ s t : (s < m -> t < m -> pick s = pick t -> s = t)%nat.
  Proof.
    intros Hs Ht E. destruct (Hpick s Hs) as [[_ A] _], (Hpick t Ht) as [[_ B] _].
    specialize (A t). specialize (B s). lia.
  Qed.

  Lemma later_picks_cost_more s t : (s < t < m)%nat -> c (s mod n) (pick s) <= c (s mod n) (pick t).
  Proof.
    intros H. destruct (Hpick t) as [[? Hnew] _]; [lia|].
    apply Hpick; [lia|]. split; auto. intros. apply Hnew. lia.
  Qed.

  Lemma sum_by_turn f : sum m f = sum m (fun t => f (pick t)).
  Proof. symmetry. apply sum_permuted; [exact picks_are_chores|exact picks_differ]. Qed.
End Picks.

Lemma round_robin_exists n m c : (1 <= n)%nat -> exists a, allocation n m a /\ round_robin n m c a.
Proof.
  intros Hn. destruct (picks_exist n m c m) as (pick & Hpick); auto.
  exists (fun e => first_passing m (fun t => pick t =? e) mod n). split.
  - intros e _. apply Nat.mod_upper_bound. lia.
  - exists pick. intros t Ht. split; auto. f_equal.
    apply first_passing_inverts; eauto using picks_differ.
Qed.

Lemma next_turn n t : (1 <= n)%nat -> S t mod n = if S (t mod n) =? n then 0%nat else S (t mod n).
Proof.
  intros Hn. generalize (Nat.div_mod t n) (Nat.mod_upper_bound t n). symmetry.
  cases; [apply (Nat.mod_unique _ _ (S (t / n)))|apply (Nat.mod_unique _ _ (t / n))]; lia.
Qed.

(** How many turns pass, from turn t, before it is agent i's *)
Definition wait (n i t : nat) : nat := if t mod n <=? i then i - t mod n else n + i - t mod n.

(** Each of her picks is at most the n - 1 after it; [most] stands in for those yet to come. *)
Lemma own_turns_bound n i (price : nat -> R) turns :
  (i < n)%nat -> (forall t, 0 <= price t) ->
  (forall s t, (s < t < turns)%nat -> s mod n = i -> price s <= price t) ->
  forall most, 0 <= most -> (forall t, (t < turns)%nat -> t mod n = i -> price t <= most) ->
  INR n * sum turns (fun t => one_if (t mod n =? i) * price t)
    <= sum turns price + INR (wait n i turns) * most.
Proof.
  intros Hi Hprice. induction turns as [|k IH]; intros Hrises most Hmost Hbelow; cbn [sum].
  { generalize (pos_INR (wait n i 0)). nra. }
  specialize (IH ltac:(intros; apply Hrises; lia) (Rmin most (price k))).
  specialize (IH ltac:(apply Rmin_glb; auto) ltac:(intros; apply Rmin_glb; auto)).
  generalize (Rmin_l most (price k)) (Rmin_r most (price k)) (pos_INR (wait n i (S k))).
  assert (k mod n < n)%nat by (apply Nat.mod_upper_bound; lia). cases.
  - assert (wait n i k = 0 /\ n = S (wait n i (S k)))%nat as [Hnow Hnext%(f_equal INR)]
      by (unfold wait; rewrite next_turn by lia; cases; lia).
    rewrite Hnow in IH. rewrite S_INR in Hnext. assert (price k <= most) by auto. simpl in IH. nra.
  - replace (wait n i k) with (S (wait n i (S k))) in IH
      by (unfold wait; rewrite next_turn by lia; cases; lia).
    rewrite S_INR in IH. nra.
Qed.

Theorem round_robin_ratio_holds : round_robin_ratio.
Proof.
  intros n m c Hn Hc. split; [apply round_robin_exists, Hn|].
  intros a i (pick & Hrun) Hi share Hshare.
  assert (forall t, (t < m)%nat -> picks_cheapest n m c pick t) as Hpick by apply Hrun.
  pose proof (mms_nonneg n m _ _ (Hc i) Hshare). pose proof (mms_average n m _ _ Hshare).
  assert (INR n * cost m (c i) a i <= sum m (c i) + INR (wait n i m) * share).
  { unfold cost, cost_of. rewrite (sum_by_turn n m c pick Hpick (c i)).
    rewrite (sum_by_turn n m c pick Hpick).
    rewrite (sum_ext m _ (fun t => one_if (t mod n =? i) * c i (pick t)))
      by (intros t Ht; rewrite (proj2 (Hrun t Ht)); auto).
    apply own_turns_bound; auto.
    - intros. apply Hc.
    - intros s t ? <-. apply (later_picks_cost_more n m); auto.
    - intros. apply (mms_chore n m); auto. }
  assert (S (wait n i m) <= n)%nat as Hwait%le_INR by (unfold wait; cases; lia).
  rewrite S_INR in Hwait. apply INR_positive in Hn. apply (Rmult_le_reg_l (INR n)); [lra|].
  replace (INR n * ((2 - 1 / INR n) * share)) with ((2 * INR n - 1) * share) by (field; lra). nra.
Qed.
