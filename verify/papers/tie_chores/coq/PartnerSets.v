(** Partner nomination: how the sets T_ij lie in the two rankings, and what S_ij promises. *)

From Coq Require Import ZifyBool.
From Paper Require Export PartnerNomination.

Lemma partner_sizes n : (10 <= n ->
  n = heavies n + lights n /\ 5 <= heavies n <= lights n /\ lights n <= heavies n + 1 /\
  block_length n + 3 = 3 * lights n)%nat.
Proof.
  unfold block_length, lights, heavies.
  generalize (Nat.div_mod n 2) (Nat.mod_upper_bound n 2). lia.
Qed.

Lemma partner_real_sizes n : (10 <= n)%nat ->
  INR n = INR (heavies n) + INR (lights n) /\ INR (block_length n) = 3 * INR (lights n) - 3 /\
  5 <= INR (heavies n) /\
  (INR (lights n) = INR (heavies n) \/ INR (lights n) = INR (heavies n) + 1).
Proof.
  intros (Hn & [Hk%le_INR ?] & ? & Hg%(f_equal INR))%partner_sizes.
  rewrite plus_INR, mult_INR in Hg. cbn [INR] in Hk, Hg. rewrite <- plus_INR, <- Hn, <- S_INR.
  repeat split; try lra. destruct (Nat.eq_dec (lights n) (heavies n)); [left|right]; f_equal; lia.
Qed.

(** * Counting chores by rank *)

Lemma count_disjoint_union m whole p r :
  (forall e, (e < m)%nat -> whole e = p e || r e /\ p e && r e = false) ->
  count m whole = (count m p + count m r)%nat.
Proof.
  induction m; intros H; simpl; [auto|]. rewrite IHm by auto. destruct (H m) as [-> ?]; [auto|].
  destruct (p m), (r m); simpl; lia.
Qed.

Lemma count_subset m p r :
  (forall e, (e < m)%nat -> p e = true -> r e = true) -> (count m p <= count m r)%nat.
Proof.
  intros H. rewrite (count_disjoint_union m r p (fun e => r e && negb (p e))); [lia|].
  intros e He. specialize (H e He). lia.
Qed.

Lemma count_between_ranks m c low high p :
  (forall e, p e = true -> low <= rank m c e < high)%nat -> (count m p <= high - low)%nat.
Proof.
  intros H. set (between r := (low <=? r) && (r <? high)).
  transitivity (count m (fun e => between (rank m c e))).
  { apply count_subset. intros e _ ?%H. unfold between. lia. }
  rewrite (INR_eq (count m _) (count m between))
    by (rewrite !count_sum; apply (sum_by_rank m c (fun r => one_if (between r)))).
  enough (count m between <= Nat.min m high - low)%nat by lia. clear H.
  induction m; cbn [count]; [lia|]. unfold between at 2. cases; lia.
Qed.

(** Striking out the dearest few of a set takes that many from its part of every top. *)
Lemma count_after_strikes m c (set : nat -> bool) few t :
  let in_top t := count m (fun e => top m c t e && set e) in
  count m (fun e => top m c t e && set e && (few <=? in_top (rank m c e))) = (in_top t - few)%nat.
Proof.
  intros in_top. assert (forall p, (forall e, p e = false) -> count m p = 0%nat) as none.
  { intros p H. apply Nat.le_0_r, (count_between_ranks m c 0 0). intros e. now rewrite H. }
  induction t; [unfold in_top at 2; rewrite !none; auto|].
  set (next e := (rank m c e =? t) && set e).
  assert (count m next <= S t - t)%nat by (apply (count_between_ranks m c); unfold next; lia).
  assert (in_top (S t) = in_top t + count m next)%nat as ->
    by (apply count_disjoint_union; unfold top, next; lia).
  erewrite (count_disjoint_union m _ _ (fun e => (few <=? in_top t) && next e)), IHt.
  - cases; [change (count m (fun e => next e)) with (count m next)|rewrite none by auto]; lia.
  - intros e _. unfold top, next. destruct (Nat.eqb_spec (rank m c e) t) as [->|]; lia.
Qed.

Lemma filled_by_set m c set t :
  filled m c (fun e => one_if (set e)) t = INR (count m (fun e => top m c t e && set e)).
Proof. rewrite count_sum. apply sum_ext. intros. symmetry. apply one_if_andb. Qed.

Section Sets.
  Variables n m : nat.
  Hypothesis Hn : (10 <= n)%nat.
  Notation k := (heavies n).
  Notation q := (lights n).
  Notation g := (block_length n).
  Notation T := (remains n m).

  Lemma block_number_lt c b e :
    (k <= rank m c e -> block_number n m c e < b <-> rank m c e < k + b * g)%nat.
  Proof.
    assert (g <> 0)%nat as Hg by (generalize (partner_sizes n Hn); lia). unfold block_number.
    generalize (Nat.div_lt_upper_bound (rank m c e - k) g b Hg)
      (Nat.div_le_lower_bound (rank m c e - k) g b Hg). lia.
  Qed.

  Lemma block_in_top_le ci cj b t : (block_in_top n m ci cj b t <= strikes n b + (q - 3))%nat.
  Proof.
    pose proof (partner_sizes n Hn). etransitivity.
    - apply (count_between_ranks m cj (Nat.max n (k + b * g)) (k + S b * g)). intros e.
      generalize (block_number_lt cj b e) (block_number_lt cj (S b) e). unfold in_block. lia.
    - unfold strikes. cases; subst; lia.
  Qed.

  Lemma remains_in_block ci cj b t :
    count m (fun e => top m ci t e && in_block n m cj b e && T ci cj e) =
    (block_in_top n m ci cj b t - strikes n b)%nat.
  Proof.
    unfold block_in_top. rewrite <- count_after_strikes. apply count_ext. intros e _.
    unfold remains. fold (block_in_top n m ci cj b (rank m ci e)). unfold in_block.
    destruct (Nat.eqb_spec (block_number n m cj e) b) as [->|]; lia.
  Qed.

  (** T_ij avoids j's top n and i's top q. *)
  Lemma remains_late ci cj e : T ci cj e = true -> (n <= rank m cj e /\ q <= rank m ci e)%nat.
  Proof.
    unfold remains, strikes. set (b := block_number n m cj e).
    assert (block_in_top n m ci cj b (rank m ci e) <= rank m ci e - 0)%nat
      by (apply (count_between_ranks m ci); unfold top; lia).
    destruct (b =? 0); lia.
  Qed.

  (** Few of H_j and T_ij lie in a top of i's, for each block met there puts its strikes there. *)
  Lemma remains_sparse ci cj s :
    filled m ci (fun e => one_if (top m cj k e || T ci cj e)) (n + s * g)
    <= INR k + INR s * (INR q - 3).
  Proof.
    pose proof (partner_sizes n Hn) as Hsizes. set (t := (n + s * g)%nat).
    set (upto (set : nat -> bool) b := count m (fun e =>
      top m ci t e && (top m cj k e || set e && (block_number n m cj e <? b)))).
    set (late e := n <=? rank m cj e).
    assert (forall set b, (forall e, set e = true -> late e = true) ->
      upto set (S b) = upto set b + count m (fun e => top m ci t e && in_block n m cj b e && set e)
      )%nat as step.
    { intros set b H. apply count_disjoint_union. intros e _. generalize (H e).
      unfold in_block, late, top. lia. }
    assert (forall b, exists met, upto (T ci cj) b <= k + met * (q - 3) /\
      upto (T ci cj) b + 2 * met * q <= upto late b + if b =? 0 then 0 else q)%nat as Hmet.
    { induction b as [|b (met & IH)].
      - exists 0%nat. assert (upto late 0 = upto (T ci cj) 0)%nat by (apply count_ext; lia).
        assert (upto late 0 <= k - 0)%nat by (apply (count_between_ranks m cj); unfold top; lia).
        simpl. lia.
      - rewrite !step, remains_in_block by (auto; intros e ?%remains_late; unfold late; lia).
        replace (count m _) with (block_in_top n m ci cj b t)
          by (apply count_ext; unfold in_block, late; lia).
        generalize (block_in_top_le ci cj b t). clear step. cbn [Nat.eqb].
        destruct (le_lt_dec (block_in_top n m ci cj b t) (strikes n b));
          [exists met|exists (S met)]; unfold strikes in *; destruct (b =? 0); lia. }
    destruct (Hmet (S m)) as (met & Hfew & Hstruck). cbn [Nat.eqb] in Hstruck. clear step Hmet.
    assert (upto late (S m) <= t - 0)%nat by (apply (count_between_ranks m ci); unfold top; lia).
    rewrite filled_by_set. replace 3 with (INR 3) by (simpl; lra).
    rewrite <- minus_INR, <- mult_INR, <- plus_INR by lia. apply le_INR.
    transitivity (upto (T ci cj) (S m)).
    - apply count_subset. intros e ?%(rank_lt m cj).
      generalize (block_number_lt cj (S m) e) (remains_late ci cj e).
      assert (S m * 1 <= S m * g)%nat by (apply Nat.mul_le_mono_l; lia). lia.
    - destruct (le_lt_dec met s) as [Hs%(Nat.mul_le_mono_r _ _ (q - 3))|Hs]; [lia|].
      apply (Nat.mul_le_mono_r _ _ q) in Hs.
      assert (s * g = s * (q - 3 + 2 * q))%nat by (f_equal; lia). lia.
  Qed.

  (** Without H_j and T_ij, agent j has at most 2q chores in each run of g. *)
  Lemma struck_sparse ci cj b :
    filled m cj (fun e => one_if (negb (top m cj k e || T ci cj e))) (k + b * g)
    <= 2 * INR b * INR q.
  Proof.
    pose proof (partner_sizes n Hn) as Hsizes.
    rewrite filled_by_set. change 2 with (INR 2). rewrite <- !mult_INR. apply le_INR.
    induction b; [apply (count_between_ranks m cj 0 0); unfold top; lia|].
    set (struck e := in_block n m cj b e && negb (T ci cj e)).
    set (early e := (b =? 0) && (k <=? rank m cj e) && (rank m cj e <? n)).
    assert (count m struck <= strikes n b)%nat as Hstruck.
    { enough (block_in_top n m ci cj b m =
        count m (fun e => top m ci m e && in_block n m cj b e && T ci cj e) + count m struck)%nat
        as E by (rewrite remains_in_block in E; lia).
      apply count_disjoint_union. intros e ?%(rank_lt m ci). unfold struck, top. lia. }
    assert (count m early <= (if b =? 0 then n else 0) - k)%nat as Hearly
      by (apply (count_between_ranks m cj); unfold early; destruct (b =? 0); lia).
    rewrite (count_disjoint_union m _
      (fun e => top m cj (k + b * g) e && negb (top m cj k e || T ci cj e))
      (fun e => early e || struck e)), (count_disjoint_union m (fun e => _ || _) early struck).
    - unfold strikes in Hstruck. destruct (b =? 0); lia.
    - unfold early, struck, in_block. clear. lia.
    - intros e _. clear IHb Hstruck Hearly. unfold early, struck, in_block, top.
      generalize (block_number_lt cj b e) (block_number_lt cj (S b) e) (remains_late ci cj e).
      destruct b; lia.
  Qed.

  (** * The handover *)

  Notation capped := (capped_cost n m).
  Notation D := (relief n m).

  Definition within_remains (ci cj : Report) (x : nat -> R) : Prop :=
    forall e, 0 <= x e <= one_if (either_remains n m ci cj e).

  (** Agent i can give x up when she is light, and take it over when she is heavy. *)
  Definition suits (ci cj : Report) (x : nat -> R) : Prop :=
    within_remains ci cj x /\
    ((forall e, one_if (T cj ci e) <= x e) \/ D ci <= capped ci x) /\
    ((forall e, x e <= one_if (T ci cj e)) \/ capped ci x <= 2 * D ci).

  Lemma relief_nonneg c : report m c -> 0 <= D c.
  Proof.
    intros Hc. generalize (dearest_nonneg m c Hc (n + 1)). unfold relief.
    destruct (partner_real_sizes n Hn) as (_ & _ & ? & [-> | ->]); lra.
  Qed.

  Lemma capped_cost_le c x y z a b : report m c ->
    (forall e, x e <= a * y e + b * z e) -> capped c x <= a * capped c y + b * capped c z.
  Proof.
    intros Hc H. unfold capped_cost. rewrite <- !sum_scale, <- sum_add. apply sum_le. intros e _.
    rewrite <- !Rmult_assoc, <- Rmult_plus_distr_r. apply Rmult_le_compat_r; [|auto].
    apply Rmin_glb; [apply Hc|apply dearest_nonneg, Hc].
  Qed.

  Lemma request_spec ci cj : report m cj -> let x := request n m ci cj in
    (forall e, 0 <= x e <= one_if (T ci cj e)) /\ capped cj x <= D cj /\
    ((forall e, one_if (T ci cj e) <= x e) \/ D cj <= capped cj x).
  Proof.
    intros HD%relief_nonneg. unfold request. set (whole := capped cj (fun e => one_if _)).
    destruct Rle_dec as [|Hover%Rnot_le_lt]; cbn zeta.
    { split; [|split; [auto|left]]; intros e; generalize (one_if_range (T ci cj e)); lra. }
    assert (D cj / whole * whole = D cj) as E by (field; lra).
    replace (capped cj _) with (D cj / whole * whole).
    - split; [|lra]. intros e. destruct (T ci cj e); simpl; nra.
    - unfold whole at 2, capped_cost. rewrite <- sum_scale. apply sum_ext. intros. ring.
  Qed.

  Lemma request_suits ci cj : report m cj -> D ci <= capped ci (request n m ci cj) ->
    suits ci cj (request n m ci cj) /\ suits cj ci (request n m ci cj).
  Proof.
    intros Hc H. destruct (request_spec ci cj Hc) as (Hin & Hmost & Henough).
    apply relief_nonneg in Hc.
    split; (split; [intros e; generalize (Hin e); unfold either_remains;
                    destruct (T ci cj e), (T cj ci e); simpl; lra|]).
    - split; [auto|left; apply Hin].
    - split; [auto|right; lra].
  Qed.

  Lemma larger_request_suits ci cj x : report m ci -> report m cj ->
    (forall e, x e = Rmax (request n m ci cj e) (request n m cj ci e)) ->
    ~ D ci <= capped ci (request n m ci cj) -> suits ci cj x.
  Proof.
    intros Hi Hj E Hsmall. destruct (request_spec ci cj Hj) as (Hother & _).
    destruct (request_spec cj ci Hi) as (Hown & Hmost & Henough).
    assert (forall e, request n m cj ci e <= x e) as Hge by (intros; rewrite E; apply Rmax_r).
    split; [|split].
    - intros e. generalize (Hother e) (Hown e). rewrite E. unfold either_remains.
      apply Rmax_case; destruct (T ci cj e), (T cj ci e); simpl; lra.
    - destruct Henough; [left; eauto using Rle_trans|right].
      enough (capped ci (request n m cj ci) <= 1 * capped ci x + 0 * capped ci x) by lra.
      apply capped_cost_le; [auto|]. intros e. generalize (Hge e). lra.
    - right. eapply Rle_trans;
        [apply (capped_cost_le ci x (request n m ci cj) (request n m cj ci) 1 1 Hi)|lra].
      intros e. generalize (Hother e) (Hown e). rewrite E. apply Rmax_case; lra.
  Qed.

  Lemma agreement_suits ci cj : report m ci -> report m cj ->
    suits ci cj (agreement n m ci cj) /\ suits cj ci (agreement n m ci cj).
  Proof.
    intros Hi Hj. unfold agreement. destruct Rle_dec; [apply request_suits; auto|].
    destruct Rle_dec; [apply and_comm, request_suits; auto|].
    split; apply larger_request_suits; auto using Rmax_comm.
  Qed.

  Lemma handover_comm c i j : handover n m c i j = handover n m c j i.
  Proof. unfold handover. rewrite Nat.min_comm, Nat.max_comm. reflexivity. Qed.

  Theorem handover_suits c i j : profile m c -> suits (c i) (c j) (handover n m c i j).
  Proof.
    intros Hc. unfold handover. destruct (Nat.le_ge_cases i j);
      [rewrite Nat.min_l, Nat.max_r|rewrite Nat.min_r, Nat.max_l]; auto;
      apply agreement_suits; auto.
  Qed.
End Sets.
