(** Pairing: when rounding keeps a share, or a light or heavy role, within 15/8. *)

From Paper Require Export PairingCosts.

(** Slot rounding with these three levels costs her at most 15/8. *)
Definition fits (m : nat) (c : Report) (x : Vector) (first second z : R) : Prop :=
  dearer_than m c x first <= 0 /\ dearer_than m c x second <= 1 /\ dearer_than m c x z <= 2 /\
  first + second - z + sum m (fun e => x e * Rmin (c e) z) <= alpha.

Definition bearable (m : nat) (c : Report) (x : Vector) : Prop :=
  exists first second z, 0 <= z <= second /\ second <= first /\ fits m c x first second z.

Lemma bearable_ext m c x y : (forall e, x e = y e) -> bearable m c x -> bearable m c y.
Proof.
  intros E (a & b & z & ? & ? & H). exists a, b, z. split; [|split]; auto.
  assert (forall l, dearer_than m c y l = dearer_than m c x l) as same
    by (intros; apply sum_ext; intros; rewrite E; auto).
  unfold fits. rewrite !same, (sum_ext m _ (fun e => x e * Rmin (c e) z)); auto.
  intros. rewrite E. auto.
Qed.

Lemma none_dearer m c x y :
  (forall e, (e < m)%nat -> y < c e -> x e = 0) -> dearer_than m c x y <= 0.
Proof. intros H. right. apply sum_zero. intros e He. cases; [rewrite H by auto|]; lra. Qed.

Lemma bearable_two_levels m c x first z :
  0 <= z <= first -> (forall e, (e < m)%nat -> first < c e -> x e = 0) ->
  dearer_than m c x z <= 1 -> first + sum m (fun e => x e * Rmin (c e) z) <= alpha ->
  bearable m c x.
Proof. intros ? ?%none_dearer ? ?. exists first, z, z. unfold fits. lra. Qed.

(** Each unit of her fractions above z adds z to their capped cost. *)
Lemma dearer_by_capped m c x z : 0 <= z -> (forall e, (e < m)%nat -> 0 <= x e /\ 0 <= c e) ->
  z * dearer_than m c x z <= sum m (fun e => x e * Rmin (c e) z).
Proof.
  intros Hz H. unfold dearer_than, cost_of. rewrite <- sum_scale. apply sum_le. intros e []%H.
  cases; extremes; nra.
Qed.

Definition is_share (m : nat) (s : Share) : Prop :=
  forall e, (e < m)%nat -> 0 <= s e <= 1 / INR (sharers s).

(** On a vector with no large entry, the share weighs little more than the plain one. *)
Definition drifts (n m : nat) (s : Share) (d : R) : Prop :=
  forall f B, (forall e, (e < m)%nat -> 0 <= f e <= 3 / 2 * B) -> sum m f <= INR n * B ->
    INR n * sum m (fun e => s e * f e) <= sum m f + 2 / 5 * d * INR n * B.

Definition can_take_role (n m : nat) (c : Report) (s : Share) (d : R) : Prop :=
  within_unit n m c /\ is_share m s /\ drifts n m s d /\ situation n m c (sharers s) d.

Definition in_range (m : nat) (v : Vector) : Prop := forall e, (e < m)%nat -> 0 <= v e <= 2.

Lemma role_range m light v : in_range m v -> in_range m (role light v).
Proof. intros H e ?%H. destruct light; simpl; lra. Qed.

Lemma plain_share n m : (16 <= n)%nat -> is_share m (plain n) /\ drifts n m (plain n) 0.
Proof.
  intros Hn. destruct (nth_range n Hn) as [? E]. split; [intros e _; simpl; lra|].
  intros f B _ _. simpl. rewrite sum_scale, <- Rmult_assoc, E. lra.
Qed.

Lemma upper_range n m c e : 0 <= upper n m c e <= 1.
Proof. unfold upper. extremes; lra. Qed.

Lemma upper_size n m c : (n < m)%nat -> sum m (upper n m c) = 8 * INR n / 15.
Proof.
  intros H%lt_INR. pose proof (pos_INR n).
  rewrite <- (slot_before_total m (8 * INR n / 15)) by lra.
  rewrite <- (sum_by_rank m c (fun s => slot_before s _)). apply sum_ext. intros e _.
  unfold upper, slot_before. extremes; lra.
Qed.

(** An agent with no role, whose share totals 1 on her n dearest chores *)
Lemma single_bearable n m c (x : Vector) most :
  (16 <= n < m)%nat -> within_unit n m c -> (forall e, (e < m)%nat -> 0 <= x e <= most) ->
  filled m c x n = 1 -> level m c 0 + level m c n + most * INR n * tail n m c <= alpha ->
  bearable m c x.
Proof.
  intros [Hn Hm] Hc Hx Hfull Hbound.
  apply (bearable_two_levels _ _ _ (level m c 0) (level m c n)).
  - apply (level_falls n); auto. lia.
  - intros e _ H. destruct (Rlt_not_le _ _ H). apply at_most_dearest, Hc.
  - rewrite <- Hfull. apply sum_le. intros e He.
    generalize (Hx e He) (level_top n m c Hn Hm Hc n e He). destruct top; cases; lra.
  - enough (sum m (fun e => x e * Rmin (c e) (level m c n)) <= sum m (fun e =>
      level m c n * (one_if (top m c n e) * x e)
      + most * (one_if (negb (top m c n e)) * c e))) as E.
    { unfold filled, cost_of in Hfull.
      rewrite sum_add, !sum_scale, Hfull, tail_sum in E; auto. lra. }
    apply sum_le. intros e He. generalize (Hx e He) (cost_nonneg n m c Hc e).
    clear. destruct top; simpl; extremes; nra.
Qed.

(** The level z of the third slot for a heavy agent, and the bound that it gives *)
Lemma third_level d tau w rest :
  0 <= d <= 1 / 15 -> 0 <= w <= tau -> w <= 1 / 2 -> tau - w <= 1 / 4 - d / 2 ->
  rest <= 1 - (tau + w) / 2 ->
  exists z, 0 < z <= 2 / 5 /\ 1 + tau + z <= alpha /\ (1 + 2 / 5 * d) * (rest + 13 * z) <= 16 * z.
Proof.
  intros Hd Hw Hhalf Hgap Hrest. set (u := 1 - (tau + w) / 2) in *.
  assert (3 / 8 + d / 4 <= u <= 1) as Hu by (unfold u; lra).
  assert (0 <= d * (1 / 15 - d)) as Hsquare by (apply Rmult_le_pos; lra).
  exists ((1 / 3 + d) * u). split; [clear - Hd Hu; nra|split].
  - assert (0 <= (2 / 3 - d) * (u - 3 / 8 - d / 4)) by (apply Rmult_le_pos; lra).
    unfold u in *. lra.
  - assert (0 <= u * (d * (1 / 6 - d))) by (apply Rmult_le_pos; lra).
    assert (0 <= (1 + 2 / 5 * d) * (u - rest)) by (apply Rmult_le_pos; lra). lra.
Qed.

Section Roles.
  Variables (n m : nat) (c : Report) (s : Share) (d : R).
  Hypotheses (Hn : (16 <= n)%nat) (Hm : (n < m)%nat) (Hrole : can_take_role n m c s d).
  Let Hc : within_unit n m c := proj1 Hrole.
  Let Hs : is_share m s := proj1 (proj2 Hrole).
  Let Hdrift : drifts n m s d := proj1 (proj2 (proj2 Hrole)).
  Let Hsituation : situation n m c (sharers s) d := proj2 (proj2 (proj2 Hrole)).
  Let Hmany := many_agents n Hn.
  Let Hsizes := situation_sizes n m c Hn Hm _ _ Hsituation.
  Let Hhalf := quarter_half n Hn _ (proj1 Hsizes).
  Notation level := (level m c).
  Notation cap := (cap m c s).
  Notation load := (load m c s).

  Lemma cap_range : 0 <= level n <= cap /\ cap <= level (quarter n) <= level 0 /\
    level 0 <= 1 /\ level n <= 1 / 2 /\ cap - level n <= 1 / 4 - d / 2.
  Proof.
    generalize (level_falls n m c Hn Hm Hc _ _ (proj1 Hhalf))
      (level_falls n m c Hn Hm Hc _ _ (proj2 Hhalf))
      (level_falls n m c Hn Hm Hc 0 _ (Nat.le_0_l (quarter n))) (level_limits n m c Hc)
      (proj2 (situation_gaps n m c Hn Hm Hc _ _ Hsituation)).
    unfold Pairing.cap. lra.
  Qed.

  Let Hcap := cap_range.

  Lemma capped_range z e : 0 <= z -> 0 <= Rmin (c e) z <= z.
  Proof. generalize (cost_nonneg n m c Hc e). extremes; lra. Qed.

  Lemma load_le u v : (forall e, (e < m)%nat -> u e <= v e) -> load u <= load v.
  Proof.
    intros H. apply sum_le. intros e He. apply Rmult_le_compat_r; [apply capped_range; lra|].
    apply Rmult_le_compat_l; [apply Hs|]; auto.
  Qed.

  (** In either role, the chores above the cap fit in her first slot. *)
  Lemma above_cap v z : in_range m v -> cap <= z -> dearer_than m c (fun e => s e * v e) z <= 1.
  Proof.
    intros Hv Hz. set (most := 1 / INR (sharers s)).
    assert (most * INR (sharers s) = 1) by (unfold most; field; lra).
    assert (0 < most) by (apply Rdiv_lt_0_compat; lra).
    apply Rle_trans with (sum m (fun e => 2 * most * one_if (top m c (sharers s / 2) e))).
    - apply sum_le. intros e He.
      assert (s e * v e <= most * 2) by (apply Rmult_le_compat; try apply Hs; try apply Hv; auto).
      generalize (level_top n m c Hn Hm Hc (sharers s / 2) e He). fold cap.
      destruct top; cases; lra.
    - rewrite sum_scale, top_size by lia.
      destruct (quotient_range (sharers s) 2) as [Hfloor _]; [lia|]. cbn [INR] in Hfloor.
      apply (Rmult_le_compat_l most) in Hfloor; lra.
  Qed.

  (** The two roles together cost at most twice 15/8. *)
  Lemma both_roles : level 0 + level (quarter n) + 2 * load (fun _ => 1) <= 2 * alpha.
  Proof.
    destruct (situation_gaps n m c Hn Hm Hc _ _ Hsituation) as [Hgap _]. fold cap in Hgap.
    enough (load (fun _ => 1) <= 1 - spare n m c cap + 2 / 5 * d) by lra.
    apply (Rmult_le_reg_l (INR n)); [lra|]. unfold Pairing.load.
    rewrite (sum_ext m _ (fun e => s e * Rmin (c e) cap)) by (intros; lra).
    eapply Rle_trans; [apply (Hdrift _ 1)|]; rewrite ?(capped_sum n) by auto; [| |lra].
    - intros e _. generalize (capped_range cap e). lra.
    - generalize (Rmult_le_pos _ _ (pos_INR n) (spare_nonneg n m c Hn Hc cap)). lra.
  Qed.

  Lemma light_within_target v :
    in_range m v -> (forall e, head n m c e = true -> v e = 0) -> load v <= target n m c ->
    bearable m c (fun e => s e * role true v e).
  Proof.
    intros Hv Hhead Hload. apply (bearable_two_levels _ _ _ (level (quarter n)) cap).
    - lra.
    - intros e He. generalize (level_top n m c Hn Hm Hc (quarter n) e He) (Hhead e).
      unfold head, role.
      destruct top; [intros _ ->; auto|]; lra.
    - apply above_cap; [exact Hv|lra].
    - unfold target, Pairing.load in Hload. unfold role. lra.
  Qed.

  Lemma heavy_past_target v :
    in_range m v -> target n m c <= load v -> bearable m c (fun e => s e * role false v e).
  Proof.
    intros Hv Hload. apply (bearable_two_levels _ _ _ (level 0) cap).
    - lra.
    - intros e _ H. destruct (Rlt_not_le _ _ H). apply at_most_dearest, Hc.
    - apply above_cap; [apply role_range, Hv|lra].
    - replace (sum m _) with (2 * load (fun _ => 1) - load v).
      + generalize both_roles. unfold target in Hload. lra.
      + unfold Pairing.load. rewrite <- sum_scale, <- sum_minus. apply sum_ext. intros. simpl. ring.
  Qed.

  (** y is her dearest cost not wholly in G. *)
  Let last := (8 * n / 15)%nat.
  Let y := level last.

  Let last_range : 8 * INR n / 15 - 1 < INR last <= 8 * INR n / 15.
  Proof.
    generalize (quotient_range (8 * n) 15 ltac:(lia)). fold last. rewrite mult_INR. cbn [INR]. lra.
  Qed.

  Let last_between : (sharers s / 2 <= last <= n /\ 1 <= last)%nat.
  Proof.
    generalize (Nat.div_mod (8 * n) 15) (Nat.mod_upper_bound (8 * n) 15)
      (Nat.div_mod (sharers s) 2).
    fold last. lia.
  Qed.

  Let upper_by_level e : (e < m)%nat ->
    (y < c e \/ rank m c e = 0%nat -> upper n m c e = 1) /\ (c e < y -> upper n m c e = 0).
  Proof.
    intros He. destruct (level_rank n m c Hn Hm Hc last e He) as [Hdear Hcheap].
    fold y in Hdear, Hcheap.
    unfold upper. split; intros H.
    - assert (S (rank m c e) <= last)%nat as Hrank%le_INR.
      { destruct H; [|lia]. apply Nat.nle_gt. intros ?%Hcheap. lra. }
      rewrite S_INR in Hrank. extremes; lra.
    - assert (S last <= rank m c e)%nat as Hrank%le_INR by (apply Nat.nle_gt; intros ?%Hdear; lra).
      rewrite S_INR in Hrank. extremes; lra.
  Qed.

  Lemma outside_upper :
    sum m (fun e => (1 - upper n m c e) * c e) <= INR n * (1 - 8 * y / 15) - (level 0 - y).
  Proof.
    enough (sum m (fun e => (1 - upper n m c e) * c e + y * upper n m c e
                            + (level 0 - y) * one_if (top m c 1 e)) <= sum m c) as E.
    { rewrite !sum_add, !sum_scale, upper_size, top_size in E by lia.
      pose proof (proj1 (proj2 Hc)). cbn [INR] in E. lra. }
    apply sum_le. intros e He. destruct (upper_by_level e He) as [Hin Hout]. unfold top. cases.
    - assert (level 0 <= c e) by (apply (level_rank n); auto; lia). rewrite Hin by lia. lra.
    - destruct (Rtotal_order y (c e)) as [|[->|]];
        [rewrite Hin by auto| |rewrite Hout by auto]; lra.
  Qed.

  (** What her dearest chore saves pays for the drift. *)
  Lemma drift_paid : 2 / 5 * d * INR n * (1 - 8 * y / 15) <= level 0 - y.
  Proof.
    assert (0 <= y <= cap) by (apply (level_falls n); auto; lia).
    pose proof Hsituation as [(_ & E & _)|(_ & E & Hhard%hard_spare)]; auto; [rewrite E; lra|].
    assert (8 / 15 * (y - level n) <= spare n m c (level n))
      by (apply spare_from_part; auto; [lia|lra]).
    assert (0 <= (16 / 15 - INR n * d) * (1 - 8 * y / 15)); [|lra].
    generalize (epsilon_range n Hn). rewrite <- E. intros. apply Rmult_le_pos; lra.
  Qed.

  Lemma light_off_upper v : (forall e, 0 <= v e <= alpha * (1 - upper n m c e)) ->
    bearable m c (fun e => s e * role true v e).
  Proof.
    intros Hv. assert (0 <= y <= cap) by (apply (level_falls n); auto; lia).
    assert (forall e, (e < m)%nat -> y < c e -> s e * role true v e = 0) as Hnone.
    { intros e He ?. generalize (Hv e). rewrite (proj1 (upper_by_level e He)) by auto.
      intros. simpl. replace (v e) with 0; lra. }
    apply (bearable_two_levels _ _ _ y y); [lra|exact Hnone|apply none_dearer in Hnone; lra|].
    set (f e := (1 - upper n m c e) * c e).
    assert (sum m (fun e => s e * role true v e * Rmin (c e) y)
            <= alpha * sum m (fun e => s e * f e)).
    { rewrite <- sum_scale. apply sum_le. intros e He.
      assert (v e * Rmin (c e) y <= alpha * (1 - upper n m c e) * c e) as E
        by (apply Rmult_le_compat; try apply Hv; [apply capped_range; lra|apply Rmin_l]).
      apply (Rmult_le_compat_l (s e)) in E; [unfold f, role; lra|apply Hs, He]. }
    enough (sum m (fun e => s e * f e) <= 1 - 8 * y / 15) by lra.
    pose proof outside_upper as Hsum. fold f in Hsum. apply (Rmult_le_reg_l (INR n)); [lra|].
    eapply Rle_trans; [apply (Hdrift f (1 - 8 * y / 15)); [|lra]|generalize drift_paid; lra].
    intros e He. unfold f. destruct (Rlt_dec y (c e)).
    - rewrite (proj1 (upper_by_level e He)) by auto. lra.
    - assert (0 <= c e <= 3 / 2 * (1 - 8 * y / 15)) as E
        by (generalize (cost_nonneg n m c Hc e); lra).
      generalize (upper_range n m c e). clear - E. nra.
  Qed.

  (** Heavy with 15/8 off a set U of at most 4n/5 chores, she has little beyond two slots. *)
  Lemma heavy_on_few (U : Vector) : (forall e, 0 <= U e <= 1) -> sum m U <= 4 / 5 * INR n ->
    bearable m c (fun e => s e * role false (times alpha (fun e => 1 - U e)) e).
  Proof.
    intros HU Hsize. set (v := role false _).
    assert (in_range m v) as Hv by (intros e _; specialize (HU e); unfold v, role, times; lra).
    destruct (third_level d cap (level n) (tail n m c)) as (z & Hz & Hbound & Hthird); try lra.
    { enough (1 / 2 * (cap - level n) <= spare n m c (level n))
        by (generalize (spare_tail n m c Hn Hm Hc); lra).
      apply spare_from_part; auto; [lia|].
      generalize (quotient_range (sharers s) 2 ltac:(lia)). cbn [INR]. lra. }
    assert (sum m (fun e => s e * v e * Rmin (c e) z) <= 2 * z) as Hcapped.
    { set (f e := v e * Rmin (c e) z). set (B := (tail n m c + 13 * z) / 8).
      assert (sum m f <= INR n * B).
      { apply Rle_trans with (sum m (fun e => 1 / 8 * Rmin (c e) z + alpha * z * U e)).
        - apply sum_le. intros e _. generalize (HU e) (Rmin_r (c e) z).
          unfold f, v, role, times. clear. nra.
        - rewrite sum_add, !sum_scale, (capped_sum n) by auto.
          apply (Rmult_le_compat_l z) in Hsize; [|lra]. unfold B.
          generalize (Rmult_le_compat_l _ _ _ (pos_INR n) (capped_by_tail n m c Hn Hm z)). lra. }
      rewrite (sum_ext m _ (fun e => s e * f e)) by (intros; unfold f; ring).
      apply (Rmult_le_reg_l (INR n)); [lra|]. eapply Rle_trans; [apply (Hdrift f B); auto|].
      - intros e He. generalize (Hv e He) (capped_range z e ltac:(lra)) (tail_nonneg n m c Hn Hc).
        unfold f, B. clear. nra.
      - apply (Rmult_le_compat_l _ _ _ (pos_INR n)) in Hthird. unfold B in *. lra. }
    exists 1, (Rmax cap z), z. split; [extremes; lra|]. split; [extremes; lra|]. repeat split.
    - apply none_dearer. intros e _ ?. assert (c e <= level 0) by apply at_most_dearest, Hc. lra.
    - apply above_cap; [exact Hv|apply Rmax_l].
    - apply (Rmult_le_reg_l z); [lra|]. eapply Rle_trans; [apply dearer_by_capped|]; try lra.
      intros e He. split; [apply Rmult_le_pos; [apply Hs|apply Hv]; auto|apply Hc].
    - apply Rmax_case; lra.
  Qed.
End Roles.
