(** The instances on which nomination does no better: Table 1, Section 3.3 and Lemma 3.6. *)

From Paper Require Import Statements NominationBounds.
From Choreproof Require Import Shares Lotteries.

(** * Large chores of cost 1, and then small ones, so many of which fill a bundle *)

Lemma count_within m test from size :
  (forall e, e < m -> test e = true -> from <= e < from + size)%nat -> (count m test <= size)%nat.
Proof.
  intros H. enough (count m test <= Nat.min size (m - from))%nat by lia.
  induction m; simpl count; [lia|]. specialize (IHm ltac:(auto)). specialize (H m (le_n _)).
  destruct (test m); [specialize (H eq_refl)|]; lia.
Qed.

(** A bundle within a run of so many chores *)
Lemma cost_of_run m c bundle from size most : 0 <= most ->
  (forall e, (e < m)%nat -> bundle e = true -> c e <= most /\ (from <= e < from + size)%nat) ->
  cost_of m c bundle <= INR size * most.
Proof.
  intros Hmost H. apply Rle_trans with (INR (count m bundle) * most).
  - rewrite count_sum, <- sum_scale_r. apply sum_le. intros e He. specialize (H e He).
    destruct (bundle e); [destruct (H eq_refl)|]; simpl; lra.
  - apply Rmult_le_compat_r, le_INR, (count_within _ _ from); [auto|apply H].
Qed.

Lemma quotient_run e size : (1 <= size -> size * (e / size) <= e < size * (e / size) + size)%nat.
Proof. generalize (Nat.div_mod_eq e size) (Nat.mod_upper_bound e size). lia. Qed.

Lemma unit_fraction q : (1 <= q)%nat -> 0 < 1 / INR q <= 1 /\ INR q * (1 / INR q) = 1.
Proof.
  intros H%INR_positive. assert (INR q * (1 / INR q) = 1) by (field; lra). repeat split; nra.
Qed.

Definition two_sizes (large m filling : nat) : Report :=
  fun e => if e <? large then 1 else if e <? m then 1 / INR filling else 0.

Lemma two_sizes_mms n m large filling c :
  (1 <= large <= n)%nat -> (1 <= filling)%nat -> m = (large + (n - large) * filling)%nat ->
  (forall e, c e = two_sizes large m filling e) -> report m c /\ is_mms n m c 1.
Proof.
  intros Hlarge Hfill Hm Hc. destruct (unit_fraction filling Hfill) as [Hsmall Hfull].
  unfold two_sizes in Hc.
  assert (report m c) as Hreport by (split; intros; rewrite Hc; cases; try lia; lra).
  split; [auto|split].
  - exists (fun e => if e <? large then e else large + (e - large) / filling)%nat. split.
    + intros e He. generalize (Nat.div_lt_upper_bound (e - large) filling (n - large)). cases; lia.
    + intros j _. destruct (le_lt_dec large j).
      * rewrite <- Hfull. apply (cost_of_run _ _ _ (large + filling * (j - large))); [lra|].
        intros e He E%Nat.eqb_eq. rewrite Hc. revert E. cases; try lia. intros E.
        replace (j - large)%nat with ((e - large) / filling)%nat by lia.
        generalize (quotient_run (e - large) filling Hfill). split; [lra|lia].
      * rewrite <- (Rmult_1_l 1). apply (cost_of_run _ _ _ j 1); [lra|].
        intros e He E%Nat.eqb_eq. rewrite Hc. revert E. cases; try lia. split; [lra|lia].
  - intros a Ha. exists (a 0%nat). split; [apply Ha; lia|].
    replace 1 with (c 0%nat) by (rewrite Hc; cases; [auto|lia..]).
    apply cost_of_member; [apply Hreport|lia|apply Nat.eqb_refl].
Qed.

(** * Table 1 *)

Theorem table_1_holds : table_1.
Proof.
  intros n Hn m c. destruct (unit_fraction n Hn) as [Hsmall Hfull]. split.
  { apply (two_sizes_mms n m 1 n); try lia. intros [|e]; reflexivity. }
  exists (fun e => e mod n)%nat. split; [|split].
  - intros e _. apply Nat.mod_upper_bound. lia.
  - unfold cost, cost_of. replace m with (1 + (n - 1) * n)%nat by lia.
    rewrite sum_split, sum_blocks, (sum_ext (n - 1) _ (fun _ => 1 / INR n)).
    { rewrite sum_const, minus_INR by auto. simpl. rewrite Nat.mod_0_l by lia. cbn. lra. }
    intros b Hb. rewrite (sum_only _ _ (n - 1)); [|lia|intros j Hj Hne].
    + replace (1 + (b * n + (n - 1)))%nat with (S b * n)%nat by lia. rewrite Nat.mod_mul by lia.
      unfold c. cases; try lra; nia.
    + rewrite <- (Nat.mod_unique _ n b (S j)) by lia. simpl. lra.
  - assert (forall e, (e < m)%nat -> rank m c e = e) as Hrank.
    { intros e. apply rank_sorted. intros. unfold c. cases; try lia; lra. }
    intros i _ e He Ee. split; [lia|]. intros d Hd Ed. rewrite !Hrank, !Nat.sub_0_r by auto.
    intros E. rewrite (Nat.div_mod_eq d n), (Nat.div_mod_eq e n). congruence.
Qed.

(** * When all report alike and the blocks are full, safety alone fixes the bundles' sizes *)

Section FullBlocks.
  Variables (n m k blocks : nat) (c : Report) (f : Mechanism) (a : Allocation).
  Hypotheses (Hk : (k < n)%nat) (Hblocks : (1 <= blocks)%nat).
  Hypotheses (Hm : m = (k + blocks * (n - k))%nat) (Hc : report m c).
  Hypotheses (Hf : nominates n m k f) (Ha : outcome (f (fun _ => c)) a).

  Let size := cost m (fun _ => 1) a.
  Let nominated := cost m (fun e => one_if (top m c k e)) a.

  Lemma full_blocks_allocation : allocation n m a.
  Proof. apply (outcome_allocation n m _ (proj1 Hf _ (fun _ => Hc)) a Ha). Qed.

  Lemma full_blocks_size_le i : (i < n)%nat ->
    size i <= INR blocks - (INR blocks - 1) * nominated i.
  Proof.
    intros Hi. destruct (proj1 (proj2 Hf _ (fun _ => Hc)) a Ha i Hi) as [Hone|Hone].
    - assert (size i = INR (count m (fun e => a e =? i)))
        by (rewrite count_sum; apply sum_ext; intros; lra).
      assert (nominated i <= size i).
      { apply sum_le. intros. apply Rmult_le_compat_l; apply one_if_range. }
      apply le_INR in Hone. simpl in Hone. generalize (INR_positive blocks Hblocks). nra.
    - replace (nominated i) with 0.
      + replace (_ - _) with (sum blocks (fun _ => 1)) by (rewrite sum_const; lra).
        apply (one_per_block_weight n m k c); auto; try lia; intros; lra.
      + symmetry. apply sum_zero. intros e He. specialize (Hone e He). unfold top.
        cases; try lra. destruct Hone; [auto|lia].
  Qed.

  (** These bounds add up to m, so each is met. *)
  Lemma full_blocks_size i : (i < n)%nat -> size i = INR blocks - (INR blocks - 1) * nominated i.
  Proof.
    intros Hi. destruct (full_blocks_size_le i Hi) as [Hless|]; [exfalso|auto].
    generalize (sum_lt n _ _ i full_blocks_size_le Hi Hless).
    rewrite sum_minus, sum_scale. unfold size, nominated.
    rewrite !cost_total, top_count, !sum_const, Nat.min_l by (apply full_blocks_allocation || lia).
    rewrite Hm, plus_INR, mult_INR, minus_INR by lia. lra.
  Qed.

  Lemma full_blocks_at_most i : (i < n)%nat -> size i <= INR blocks.
  Proof.
    intros Hi. rewrite (full_blocks_size i Hi). generalize (INR_positive blocks Hblocks).
    assert (0 <= nominated i) by (apply cost_of_nonneg; intros; apply one_if_range). nra.
  Qed.

  (** Whoever has a chore that was not nominated has as many chores as there are blocks. *)
  Lemma full_blocks_owner e : (e < m)%nat -> (k <= rank m c e)%nat -> size (a e) = INR blocks.
  Proof.
    intros He Hlate. pose proof (full_blocks_allocation e He) as Hi.
    rewrite (full_blocks_size _ Hi). enough (nominated (a e) = 0) as -> by lra.
    apply sum_zero. intros d Hd. unfold top. cases; try lra. exfalso.
    destruct (proj1 (proj2 Hf _ (fun _ => Hc)) a Ha _ Hi) as [Hone|Hone];
      [|destruct (Hone d); auto; lia].
    apply le_INR in Hone. rewrite count_sum in Hone. simpl in Hone.
    assert (1 + 1 <= size (a e)) as Htwo.
    { apply (cost_of_members m (fun _ => 1) _ d e); auto; try (apply Nat.eqb_eq; auto);
        [intros; lra|intros ->; lia]. }
    unfold size, cost, cost_of in Htwo. rewrite sum_scale_r in Htwo. lra.
  Qed.
End FullBlocks.

(** * Section 3.3 *)

Lemma multiple_above step x : 0 < step -> exists t, x < INR t * step.
Proof.
  intros H. destruct (archimed (x / step)) as [Hup _]. exists (Z.to_nat (up (x / step))).
  assert (IZR (up (x / step)) <= INR (Z.to_nat (up (x / step))))
    by (rewrite INR_IZR_INZ; apply IZR_le; lia).
  replace x with (x / step * step) at 1 by (field; lra). apply Rmult_lt_compat_r; lra.
Qed.

Lemma unit_chores_mms n m share : (1 <= n)%nat ->
  is_mms n m (fun e => one_if (e <? m)) share -> INR m <= INR n * share <= INR m + INR n.
Proof.
  intros Hn Hshare. split.
  - apply mms_average in Hshare. rewrite (sum_ext _ _ (fun _ => 1)), sum_const in Hshare; [lra|].
    intros. cases; [lra|lia].
  - set (size := S (m / n)). pose proof (quotient_run m n Hn) as Hsize.
    apply Rle_trans with (INR n * (INR size * 1));
      [|rewrite Rmult_1_r, <- mult_INR, <- plus_INR; apply le_INR; lia].
    apply Rmult_le_compat_l, (mms_le _ _ _ _ (fun e => e / size)%nat _ Hshare); [apply pos_INR| |].
    + intros e He. apply Nat.div_lt_upper_bound; lia.
    + intros j _. apply (cost_of_run _ _ _ (size * j)); [lra|]. intros e _ <-%Nat.eqb_eq.
      split; [apply one_if_range|apply quotient_run; lia].
Qed.

Lemma unit_chores_largest n k blocks f a : (k < n)%nat -> (1 <= blocks)%nat ->
  let m := (k + blocks * (n - k))%nat in let c := fun e => one_if (e <? m) in
  nominates n m k f -> outcome (f (fun _ => c)) a -> largest n (cost m c a) = INR blocks.
Proof.
  intros Hk Hblocks m c Hf Ha.
  assert (report m c) as Hc by (split; intros; unfold c; cases; try lia; lra).
  assert (forall i, cost m c a i = cost m (fun _ => 1) a i) as Hsize.
  { intros i. apply sum_ext. intros e He%Nat.ltb_lt. unfold c. rewrite He. reflexivity. }
  apply Rle_antisym.
  - apply largest_le; [apply pos_INR|]. intros i Hi. rewrite Hsize.
    apply (full_blocks_at_most n m k blocks c f); auto.
  - destruct (rank_onto m c k) as (e & He & Hrank); [nia|].
    rewrite <- (full_blocks_owner n m k blocks c f a) with (e := e), <- Hsize by (auto; lia).
    apply largest_ge, (full_blocks_allocation n m k c f); auto.
Qed.

Theorem section_3_3_holds : section_3_3.
Proof.
  intros n k [_ Hk]. cbv beta zeta. pose proof (pos_INR k) as Hsome.
  assert (1 <= INR n - INR k) as Hrest by (rewrite <- minus_INR by lia; apply INR_positive; lia).
  set (limit := INR n / (INR n - INR k)).
  assert (limit * (INR n - INR k) = INR n) as Hlimit by (unfold limit; field; lra). split.
  { intros H%lt_INR. rewrite mult_INR in H. simpl in H. nra. }
  split; [intros b a Hb (f & Hf & Ha); apply (unit_chores_largest n k b f); auto|].
  intros error Herror. destruct (multiple_above error (2 * INR n * INR n) Herror) as [least Hleast].
  exists (S least). intros b a share Hb (f & Hf & Ha) Hshare.
  rewrite (unit_chores_largest n k b f) by (auto; lia).
  apply unit_chores_mms in Hshare; [|lia].
  rewrite plus_INR, mult_INR, minus_INR in Hshare by lia.
  apply le_INR in Hb. rewrite S_INR in Hb. pose proof (pos_INR least) as Hpos. clear Hf Ha.
  assert (INR least < INR n * share) as Hbig by (clear Hlimit Hleast; nra).
  assert (0 < share) as Hpositive by (clear - Hbig Hpos Hrest Hsome; nra).
  assert (2 * INR n < error * share) as Hfar.
  { apply (Rmult_lt_reg_l (INR n)); [lra|]. clear - Hbig Hleast Herror. nra. }
  set (gap := limit - INR b / share).
  assert (gap * share * (INR n - INR k) = INR n * share - INR b * (INR n - INR k)) as Hgap
    by (unfold gap, limit; field; lra).
  rewrite Rabs_minus_sym. fold gap. clearbody gap.
  assert (0 <= gap * share <= 2 * INR n) as Hnear.
  { revert Hgap. generalize (gap * share). clear - Hshare Hrest Hsome. split; nra. }
  clear - Hnear Hfar Hpositive. rewrite Rabs_pos_eq; nra.
Qed.

(** * Lemma 3.6 *)

(** The paper's instance, for any t: whoever has the last large chore has t (n - k - 1) small. *)
Lemma tight_instance n k t : (k < n)%nat -> let filling := (1 + t * (n - k))%nat in
  exists m c, report m c /\ is_mms n m c 1 /\
    forall f a, nominates n m k f -> outcome (f (fun _ => c)) a ->
      exists i, (i < n)%nat /\ 1 + INR (t * (n - S k)) * (1 / INR filling) <= cost m c a i.
Proof.
  intros Hk filling. set (m := (S k + (n - S k) * filling)%nat).
  set (c := two_sizes (S k) m filling). exists m, c.
  assert (1 <= filling)%nat as Hfill by apply Nat.le_add_r.
  destruct (two_sizes_mms n m (S k) filling c) as [Hc Hshare]; auto; try lia.
  destruct (unit_fraction filling Hfill) as [Hsmall _].
  refine (conj Hc (conj Hshare _)). intros f a Hf Ha. exists (a k).
  split; [apply (full_blocks_allocation n m k c f); auto; lia|].
  assert (cost m (fun _ => 1) a (a k) = INR (S (t * (n - S k)))) as Hsize.
  { apply (full_blocks_owner n m k _ c f); auto; try lia.
    - apply le_n_S, Nat.le_0_l.
    - rewrite rank_sorted; try lia. intros. unfold c, two_sizes. cases; try lia; lra. }
  apply Rle_trans with
    (cost m (fun _ => 1) a (a k) * (1 / INR filling)
     + sum m (fun e => one_if (e =? k) * (1 - 1 / INR filling))).
  - rewrite Hsize, S_INR, sum_pick by lia. lra.
  - unfold cost, cost_of. rewrite <- sum_scale_r, <- sum_add. apply sum_le. intros e He.
    unfold c, two_sizes. cases; try lra; try congruence; lia.
Qed.

Theorem lemma_3_6_holds : lemma_3_6.
Proof.
  intros n k error Hn Hk Herror.
  assert (k < n)%nat as Hless by (generalize (Nat.mul_div_le (n - 1) 2); lia).
  destruct (multiple_above error 1 Herror) as [t Ht].
  destruct (tight_instance n k t Hless) as (m & c & Hc & Hshare & H).
  exists m, c. refine (conj Hc (conj Hshare _)). intros f a Hf Ha.
  destruct (H f a Hf Ha) as (i & Hi & Hcost). exists i. split; [auto|].
  eapply Rle_trans; [|exact Hcost].
  rewrite plus_INR, !mult_INR, !minus_INR, (S_INR k) by lia. change (INR 1) with 1.
  apply le_INR in Hless. rewrite S_INR in Hless. generalize (pos_INR t). clear - Hless Ht Herror.
  replace (INR n - (INR k + 1)) with (INR n - INR k - 1) by lra.
  assert (1 <= INR n - INR k) as Hrest by lra. revert Hrest. generalize (INR n - INR k).
  intros rest Hrest Hpos. assert (INR t <= INR t * rest) by nra.
  apply (Rmult_le_reg_r (rest * (1 + INR t * rest))); [nra|].
  assert (rest <= error * (INR t * rest) * rest) by (assert (1 <= error * (INR t * rest)); nra).
  field_simplify; nra.
Qed.
