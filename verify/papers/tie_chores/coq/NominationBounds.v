(** What follows from Lemma 3.4: its marginals give TIE and EF, and safe outcomes a ratio. *)

From Paper Require Import Statements.
From Choreproof Require Import Shares Lotteries.

(** * Incentives *)

(** Lemma 3.4's marginals, whatever the outcomes are *)
Definition nomination_marginals (n m k : nat) (f : Mechanism) : Prop :=
  forall c i e, profile m c -> (i < n)%nat -> (e < m)%nat ->
    chance (f c) i e =
      (INR (count n (fun j => top m (c j) k e)) - 1 + INR n * one_if (negb (top m (c i) k e)))
      / (INR n * (INR n - 1)).

Section Incentives.
  Variables (n m k : nat) (f : Mechanism).
  Hypotheses (Hn : (2 <= n)%nat) (Hf : nomination_marginals n m k f).

  Lemma nomination_expected_cost c truth i : profile m c -> (i < n)%nat ->
    expected_cost m truth (f c) i =
      (sum n (fun j => cost_of m truth (top m (c j) k)) + (INR n - 1) * sum m truth
       - INR n * cost_of m truth (top m (c i) k)) * / (INR n * (INR n - 1)).
  Proof.
    intros Hc Hi. unfold cost_of.
    rewrite expected_by_chances, sum_swap, <- !sum_scale, <- sum_add, <- sum_minus, <- sum_scale_r.
    apply sum_ext. intros e He. rewrite Hf, count_sum, sum_scale_r, one_if_negb by auto.
    unfold Rdiv. ring.
  Qed.

  Theorem nomination_marginals_TIE_EF : TIE n m f /\ EF n m f.
  Proof.
    assert (1 < INR n) as Hmany by (apply (lt_INR 1); lia).
    assert (0 <= / (INR n * (INR n - 1))) by (left; apply Rinv_0_lt_compat; nra).
    split; intros c i other Hc Hi Hother;
      rewrite !nomination_expected_cost by auto using replace_profile;
      (apply Rmult_le_compat_r; [assumption|]).
    - set (nominated r := cost_of m (c i) (top m r k)).
      assert (sum n (fun j => nominated (replace c i other j) - nominated (c j))
              = nominated other - nominated (c i)) as Hchange.
      { rewrite (sum_only _ _ i Hi); intros; unfold replace; cases; try lia; lra. }
      rewrite sum_minus in Hchange. unfold nominated in Hchange.
      replace (replace c i other i) with other by (unfold replace; rewrite Nat.eqb_refl; auto).
      generalize (own_top_is_dearest m (c i) other k (Hc i)). nra.
    - generalize (own_top_is_dearest m (c i) (c other) k (Hc i)). nra.
  Qed.
End Incentives.

(** * The cost of a safe bundle *)

Lemma cost_of_single m c bundle most : 0 <= most ->
  (forall e, (e < m)%nat -> bundle e = true ->
     c e <= most /\ forall d, (d < m)%nat -> bundle d = true -> d = e) ->
  cost_of m c bundle <= most.
Proof.
  intros Hmost H. destruct (Rle_lt_dec (cost_of m c bundle) 0) as [|Hpos]; [lra|].
  rewrite <- (sum_zero m (fun _ => 0)) in Hpos by auto.
  apply sum_lt_witness in Hpos as (e & He & Hpos).
  destruct (bundle e) eqn:Be; [|simpl in Hpos; lra]. destruct (H e He Be) as [Hcost Honly].
  unfold cost_of. rewrite (sum_only _ _ e He); [rewrite Be; simpl; lra|].
  intros d Hd Hne. destruct (bundle d) eqn:Bd; [destruct Hne; auto|simpl; lra].
Qed.

Lemma singleton_cost n m c share a i : report m c -> is_mms n m c share ->
  (count m (fun e => a e =? i) <= 1)%nat -> cost m c a i <= share.
Proof.
  intros Hc Hshare Hone. apply le_INR in Hone. rewrite count_sum in Hone.
  apply Rle_trans with (sum m (fun e => one_if (a e =? i) * share)).
  - apply sum_le. intros e _. apply Rmult_le_compat_l; [apply one_if_range|eapply mms_chore; eauto].
  - rewrite sum_scale_r. generalize (mms_nonneg n m c share Hc Hshare). simpl in Hone. nra.
Qed.

(** Under any weights, a one-per-block bundle weighs at most the sum of each block's cap. *)
Lemma one_per_block_weight n m k c a i blocks (weight cap : nat -> R) :
  (k < n)%nat -> (m <= k + blocks * (n - k))%nat -> one_per_block n m k c a i ->
  (forall b, 0 <= cap b) ->
  (forall b e, (e < m)%nat -> (k + b * (n - k) <= rank m c e)%nat -> weight e <= cap b) ->
  cost m weight a i <= sum blocks cap.
Proof.
  intros Hk Hm Hone Hcap Hweight. set (block e := ((rank m c e - k) / (n - k))%nat).
  apply Rle_trans
    with (sum blocks (fun b => cost_of m weight (fun e => (block e =? b) && (a e =? i)))).
  - right. unfold cost_of. rewrite sum_swap. apply sum_ext. intros e He.
    destruct (Nat.eqb_spec (a e) i) as [Ha|].
    + rewrite (sum_only _ _ (block e)); [| |intros]; cases; try lia; try lra.
      destruct (Hone e He Ha) as [? _]. generalize (rank_lt m c e He). intros.
      apply Nat.div_lt_upper_bound; lia.
    + rewrite sum_zero; intros; rewrite ?andb_false_r; simpl; lra.
  - apply sum_le. intros b _. apply cost_of_single; [auto|].
    intros e He [<-%Nat.eqb_eq Ha%Nat.eqb_eq]%andb_prop. destruct (Hone e He Ha) as [Hlate Honly].
    split; [|intros d Hd [?%Nat.eqb_eq ?%Nat.eqb_eq]%andb_prop; auto].
    apply Hweight; [auto|].
    generalize (Nat.mul_div_le (rank m c e - k) (n - k)). fold (block e). lia.
Qed.

(** The first two steps of inequality (1), which hold for every k < n *)
Lemma one_per_block_total n m k c a i : (k < n)%nat -> report m c -> one_per_block n m k c a i ->
  (INR n - INR k) * cost m c a i <= sum m c + (INR n - 2 * INR k - 1) * dearest m c (S k).
Proof.
  intros Hk Hc Hone. set (sorted t := dearest m c (S t)).
  set (head b := sorted (k + b * (n - k))%nat).
  assert (cost m c a i <= sum (S m) head) as Hheads.
  { apply (one_per_block_weight n m k c); auto; [nia|intros; apply dearest_nonneg, Hc|].
    intros b e He Hlate. rewrite <- (dearest_rank m c e He). apply dearest_falls; [auto|lia]. }
  assert (forall from size t, (from + size <= S t)%nat ->
            sum from sorted + INR size * sorted t <= sum (from + size) sorted) as Hrun.
  { intros from size t H. rewrite sum_split, <- sum_const. apply Rplus_le_compat_l, sum_le.
    intros. apply dearest_falls; [auto|lia]. }
  assert (forall b, (INR n - INR k) * sum (S b) head
            <= sum (S k + b * (n - k)) sorted + (INR n - 2 * INR k - 1) * sorted k) as Hupto.
  { induction b.
    - generalize (Hrun 0%nat (S k) k (le_n _)). unfold head. rewrite S_INR. simpl.
      rewrite !Nat.add_0_r. lra.
    - generalize (Hrun (S k + b * (n - k)) (n - k) (k + S b * (n - k)) ltac:(lia))%nat.
      replace (S k + b * (n - k) + (n - k))%nat with (S k + S b * (n - k))%nat by lia.
      rewrite minus_INR by lia. fold (head (S b)).
      change (sum (S (S b)) head) with (sum (S b) head + head (S b)). lra. }
  specialize (Hupto m). rewrite (sum_pad m _ sorted) in Hupto;
    [|nia|intros; apply dearest_past; lia].
  unfold sorted in Hupto. rewrite <- (sum_sorted m c (fun _ x => x)) in Hupto.
  eapply Rle_trans; [|exact Hupto]. apply Rmult_le_compat_l; [apply lt_INR in Hk; lra|auto].
Qed.

Theorem one_per_block_cost n m k c a i :
  (2 * k < n)%nat -> report m c -> one_per_block n m k c a i ->
  at_most_times_mms n m (2 - 1 / (INR n - INR k)) c (cost m c a i).
Proof.
  intros Hk Hc Hone share Hshare. apply one_per_block_total in Hone; [|lia|auto].
  apply le_INR in Hk. rewrite S_INR, mult_INR in Hk. simpl in Hk.
  generalize (pos_INR k) (mms_average n m c share Hshare)
    (mms_dearest n m c share Hc Hshare (S k) ltac:(lia)). intros.
  apply (Rmult_le_reg_l (INR n - INR k)); [lra|].
  replace (_ * (_ * share)) with ((2 * (INR n - INR k) - 1) * share) by (field; lra). nra.
Qed.

(** With more nominations the coefficient of the first block's cost is negative, and can go. *)
Lemma one_per_block_cost_large_k n m k c a i :
  (k < n <= 2 * k)%nat -> report m c -> one_per_block n m k c a i ->
  at_most_times_mms n m (INR n / (INR n - INR k)) c (cost m c a i).
Proof.
  intros [Hk Hlarge] Hc Hone share Hshare. apply one_per_block_total in Hone; auto.
  apply lt_INR in Hk. apply le_INR in Hlarge. rewrite mult_INR in Hlarge. simpl in Hlarge.
  generalize (mms_average n m c share Hshare) (dearest_nonneg m c Hc (S k)). intros.
  apply (Rmult_le_reg_l (INR n - INR k)); [lra|].
  replace (_ * (_ * share)) with (INR n * share) by (field; lra). nra.
Qed.

(** * Theorem 3.5, and larger k *)

Lemma nominates_within n m k ratio f : (2 <= n)%nat -> 1 <= ratio ->
  (forall c a i, report m c -> one_per_block n m k c a i ->
     at_most_times_mms n m ratio c (cost m c a i)) ->
  nominates n m k f -> achieves n m ratio f.
Proof.
  intros Hn Hratio Hblocks [Hf H].
  destruct (nomination_marginals_TIE_EF n m k f Hn) as [HTIE HEF].
  { intros c i e Hc. apply (H c Hc). }
  refine (conj Hf (conj HTIE (conj HEF _))). intros c a i Hc Ha Hi.
  destruct (proj1 (H c Hc) a Ha i Hi) as [Hone|]; [|auto]. intros share Hshare.
  generalize (singleton_cost n m _ share a i (Hc i) Hshare Hone)
    (mms_nonneg n m _ share (Hc i) Hshare). nra.
Qed.

Theorem nominates_achieves n m k f : (3 <= n)%nat -> (1 <= k <= (n - 1) / 2)%nat ->
  nominates n m k f -> achieves n m (2 - 1 / (INR n - INR k)) f.
Proof.
  intros Hn Hk. assert (2 * k < n)%nat by (generalize (Nat.mul_div_le (n - 1) 2); lia). clear Hk.
  apply nominates_within; [lia| |auto using one_per_block_cost].
  rewrite <- minus_INR by lia.
  generalize (Rinv_le_contravar 1 _ Rlt_0_1 (INR_positive (n - k) ltac:(lia))). lra.
Qed.

Theorem finding_large_k_holds : finding_large_k.
Proof.
  intros n m k f Hk. apply nominates_within; [lia| |auto using one_per_block_cost_large_k].
  generalize (lt_INR k n (proj1 Hk)) (pos_INR k). intros.
  apply (Rmult_le_reg_r (INR n - INR k)); [lra|]. field_simplify; lra.
Qed.
