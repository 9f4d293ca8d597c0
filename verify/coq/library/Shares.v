(** The maximin share: it exists, and is at least three elementary bounds. *)

From Choreproof Require Export Ranking.

Lemma cost_ext m c a b i : (forall e, (e < m)%nat -> a e = b e) -> cost m c a i = cost m c b i.
Proof. intros H. apply sum_ext. intros e He. rewrite H; auto. Qed.

(** A function of the first m owners takes a least value. *)
Lemma least_allocation n m (value : Allocation -> R) :
  (1 <= n)%nat -> (forall a b, (forall e, (e < m)%nat -> a e = b e) -> value a = value b) ->
  exists a, allocation n m a /\ forall b, allocation n m b -> value a <= value b.
Proof.
  intros Hn. revert value. induction m; intros value Hlocal.
  { exists (fun _ => 0%nat). split; [intros e; lia|]. intros b _. right. apply Hlocal. lia. }
  set (give j (a : Allocation) := fun e => if e =? m then j else a e).
  assert (forall j, exists a, allocation n m a /\
            forall b, allocation n m b -> value (give j a) <= value (give j b)) as Hbest.
  { intros j. apply (IHm (fun a => value (give j a))). intros a b E. apply Hlocal.
    intros e He. unfold give. cases; auto. apply E. lia. }
  assert (forall k, (1 <= k <= n)%nat -> exists a, allocation n (S m) a /\
            forall j b, (j < k)%nat -> allocation n m b -> value a <= value (give j b)) as Hupto.
  { induction k; intros Hk; [lia|]. destruct (Hbest k) as (a & Ha & Hmin).
    assert (allocation n (S m) (give k a)) by (intros e He; unfold give; cases; [|apply Ha]; lia).
    destruct (Nat.eq_dec k 0) as [->|].
    { exists (give 0%nat a). split; auto. intros j b Hj. replace j with 0%nat by lia. auto. }
    destruct IHk as (a' & Ha' & Hmin'); [lia|].
    destruct (Rle_dec (value a') (value (give k a))); [exists a'|exists (give k a)];
      (split; [auto|]); intros j b Hj Hb; specialize (Hmin b Hb);
      (destruct (Nat.eq_dec j k) as [->|]; [|specialize (Hmin' j b ltac:(lia) Hb)]); lra. }
  destruct (Hupto n) as (a & Ha & Hmin); [lia|]. exists a. split; auto. intros b Hb.
  rewrite (Hlocal b (give (b m) b)) by (intros; unfold give; cases; congruence).
  apply Hmin; [|intros e He]; apply Hb; lia.
Qed.

Lemma mms_exists n m c : (1 <= n)%nat -> exists share, is_mms n m c share.
Proof.
  intros Hn.
  set (worst a :=
    fix upto k := match k with O => cost m c a 0 | S j => Rmax (upto j) (cost m c a j) end).
  assert (forall a k, (forall j, (j < k)%nat -> cost m c a j <= worst a k) /\
            exists j, (j < Nat.max 1 k)%nat /\ worst a k = cost m c a j) as Hworst.
  { induction k as [|k (Hall & j & Hj & E)]; [split; [lia|exists 0%nat; auto]|].
    change (worst a (S k)) with (Rmax (worst a k) (cost m c a k)). split.
    - intros i Hi. apply Rmax_Rle.
      destruct (Nat.eq_dec i k) as [->|]; [right; lra|left; apply Hall; lia].
    - apply Rmax_case; [exists j|exists k]; split; auto; lia. }
  destruct (least_allocation n m (fun a => worst a n) Hn) as (a & Ha & Hmin).
  { intros a b E. clear Hn. induction n; simpl; [|f_equal]; auto using cost_ext. }
  exists (worst a n). split; [exists a; split; [auto|apply Hworst]|].
  intros b Hb. destruct (Hworst b n) as (_ & j & Hj & E).
  exists j. split; [lia|]. rewrite <- E. auto.
Qed.

(** Any split shows an upper bound. *)
Lemma mms_le n m c share a most :
  is_mms n m c share -> allocation n m a -> (forall j, (j < n)%nat -> cost m c a j <= most) ->
  share <= most.
Proof. intros [_ H] Ha Hmost. destruct (H a Ha) as (j & Hj & ?). specialize (Hmost j Hj). lra. Qed.

Lemma mms_unique n m c share share' : is_mms n m c share -> is_mms n m c share' -> share = share'.
Proof.
  intros H H'. destruct (proj1 H) as (a & ? & ?), (proj1 H') as (a' & ? & ?).
  apply Rle_antisym; [eapply (mms_le _ _ _ _ a')|eapply (mms_le _ _ _ _ a)]; eauto.
Qed.

Lemma pigeonhole n (hole : nat -> nat) (chosen : nat -> bool) m :
  (forall e, (e < m -> hole e < n)%nat) -> (n < count m chosen)%nat ->
  exists d e, (d < e < m)%nat /\ chosen d = true /\ chosen e = true /\ hole d = hole e.
Proof.
  intros Hhole Hmany. apply lt_INR in Hmany.
  assert (sum n (fun _ => 1) < sum n (cost m (fun e => one_if (chosen e)) hole)) as Hover
    by (rewrite cost_total, sum_const, <- count_sum by auto; lra).
  apply sum_lt_witness in Hover as (j & _ & Hj). clear Hhole Hmany. unfold cost, cost_of in Hj.
  induction m; simpl in Hj; [lra|].
  assert (forall d e, (d < e < m -> d < e < S m)%nat) as widen by lia.
  destruct (Nat.eqb_spec (hole m) j), (chosen m) eqn:C; simpl in Hj;
    try (destruct IHm as (d & e' & ? & ?); [lra|exists d, e'; auto]; fail).
  destruct (sum_lt_witness m (fun _ => 0) (fun e => one_if (hole e =? j) * one_if (chosen e)))
    as (d & Hd & Hpos); [rewrite sum_const; lra|].
  exists d, m. revert Hpos. destruct (chosen d); cases; intros; try lra. repeat split; auto; lia.
Qed.

Section Bounds.
  Variables (n m : nat) (c : Report) (share : R).
  Hypotheses (Hc : report m c) (Hshare : is_mms n m c share).

  Lemma mms_nonneg : 0 <= share.
  Proof.
    destruct Hshare as ((a & Ha & Hmost) & H). destruct (H a Ha) as (j & Hj & _).
    eapply Rle_trans; [apply cost_of_nonneg, Hc|apply (Hmost j Hj)].
  Qed.

  Lemma mms_average : sum m c <= INR n * share.
  Proof.
    destruct Hshare as ((a & Ha & Hmost) & _).
    rewrite <- (cost_total n m c a Ha), <- sum_const. apply sum_le, Hmost.
  Qed.

  Lemma mms_chore e : c e <= share.
  Proof.
    destruct (le_lt_dec m e) as [|He]; [rewrite (proj2 Hc) by auto; apply mms_nonneg|].
    destruct Hshare as ((a & Ha & Hmost) & _). eapply Rle_trans; [|apply (Hmost (a e)); auto].
    apply cost_of_member; [apply Hc|auto|apply Nat.eqb_refl].
  Qed.

  Lemma mms_dearest t : (1 <= t)%nat -> dearest m c t <= share.
  Proof.
    intros Ht. destruct (le_lt_dec t m); [|rewrite dearest_past by auto; apply mms_nonneg].
    destruct (rank_onto m c (t - 1)) as (e & He & E); [lia|].
    replace t with (S (rank m c e)) by lia. rewrite dearest_rank by auto. apply mms_chore.
  Qed.

  (** Two of any n + 1 chores share a bundle. *)
  Lemma mms_two_of chosen : (n < count m chosen)%nat ->
    exists d e, (d < e < m)%nat /\ chosen d = true /\ chosen e = true /\ c d + c e <= share.
  Proof.
    intros Hmany. destruct Hshare as ((a & Ha & Hmost) & _).
    destruct (pigeonhole n a chosen m Ha Hmany) as (d & e & Hde & Cd & Ce & E).
    exists d, e. repeat split; auto; try lia. eapply Rle_trans; [|apply (Hmost (a e)), Ha; lia].
    apply cost_of_members; try lia; [apply Hc|rewrite E|]; apply Nat.eqb_refl.
  Qed.

  Lemma mms_pair : 2 * dearest m c (n + 1) <= share.
  Proof.
    destruct (le_lt_dec m n); [rewrite dearest_past by lia; generalize mms_nonneg; lra|].
    destruct (mms_two_of (top m c (n + 1))) as (d & e & ? & Td & Te & ?).
    { apply INR_lt. rewrite count_sum, top_count. apply lt_INR. lia. }
    apply in_top in Td, Te; auto; try lia. lra.
  Qed.
End Bounds.

Lemma achievable_weaken n ratio larger :
  ratio <= larger -> achievable n ratio -> achievable n larger.
Proof.
  intros Hle H m. destruct (H m) as (f & Hf & HTIE & HEF & Hratio). exists f.
  refine (conj Hf (conj HTIE (conj HEF _))). intros c a i Hc Ha Hi share Hshare.
  generalize (Hratio c a i Hc Ha Hi share Hshare) (mms_nonneg n m _ share (Hc i) Hshare). nra.
Qed.
