(** Partner nomination: four kinds of fractions that cost an agent at most 11/6 once rounded. *)

From Paper Require Export PartnerSets.

(** * Fractions on a top *)

Lemma filled_le_mix m c x y z a b t :
  (forall e, (rank m c e < t)%nat -> x e <= a * y e + b * z e) ->
  filled m c x t <= a * filled m c y t + b * filled m c z t.
Proof.
  intros H. unfold filled, cost_of, top. rewrite <- !sum_scale, <- sum_add. apply sum_le.
  intros e _. specialize (H e). cases; [specialize (H ltac:(assumption))|]; lra.
Qed.

Lemma filled_le_scaled m c x y a t :
  (forall e, (rank m c e < t)%nat -> x e <= a * y e) -> filled m c x t <= a * filled m c y t.
Proof.
  intros H. eapply Rle_trans; [apply (filled_le_mix m c x y y a 0)|lra]. intros e ?%H. lra.
Qed.

Lemma filled_further m c x most t more : 0 <= most -> (forall e, x e <= most) ->
  filled m c x (t + more) <= filled m c x t + INR more * most.
Proof.
  intros Hmost H.
  assert (INR (Nat.min (t + more) m) <= INR (Nat.min t m) + INR more) as Hmore
    by (rewrite <- plus_INR; apply le_INR; lia).
  enough (filled m c x (t + more) - filled m c x t
          <= (INR (Nat.min (t + more) m) - INR (Nat.min t m)) * most) by nra.
  unfold filled, cost_of. rewrite <- !(top_count m c), <- !sum_minus, <- sum_scale_r.
  apply sum_le. intros e _. specialize (H e). unfold top. cases; (lra || lia).
Qed.

(** * One agent's costs *)

Section Costs.
  Variables (n m : nat) (c : Profile) (x : nat -> nat -> R) (a : Allocation) (i : nat).
  Hypotheses (Hn : (10 <= n)%nat) (Hc : profile m c) (Hunit : within_unit n m (c i)).
  Hypotheses (Hx : fractional n m x) (Ha : outcome (round_by_slots n m c x) a) (Hi : (i < n)%nat).
  Notation k := (heavies n).
  Notation q := (lights n).
  Notation g := (block_length n).
  Notation filled := (filled m (c i)).
  Notation capped := (capped_cost n m (c i)).
  Notation paid := (cost m (c i) a i).

  (** Her cost at rank t, from 0; and the cost of her top t *)
  Let sorted t := dearest m (c i) (t + 1).
  Let head t := sum t sorted.

  Lemma head_is_top t : head t = cost_of m (c i) (top m (c i) t).
  Proof.
    unfold cost_of, top, head. rewrite (sum_sorted m (c i) (fun r y => one_if (r <? t) * y)).
    rewrite <- (sum_prefix (m + t) t), (sum_pad m); try lia.
    - apply sum_ext. intros. unfold sorted. rewrite Nat.add_1_r. reflexivity.
    - intros. unfold sorted. rewrite dearest_past by lia. lra.
  Qed.

  Lemma head_le t : head t <= INR n.
  Proof.
    rewrite head_is_top. destruct Hunit as (_ & Htotal & _).
    generalize (cost_of_nonneg m (c i) (fun e => negb (top m (c i) t e)) (proj1 (Hc i))).
    rewrite cost_of_rest. lra.
  Qed.

  Lemma sorted_falls s t : (s <= t)%nat -> sorted t <= sorted s.
  Proof. intros. apply dearest_falls; [auto|lia]. Qed.

  Lemma head_run from size to t :
    (to = from + size /\ to <= S t)%nat -> head from + INR size * sorted t <= head to.
  Proof.
    intros [-> H]. unfold head. rewrite sum_split, <- sum_const. apply Rplus_le_compat_l, sum_le.
    intros. apply sorted_falls. lia.
  Qed.

  (** The costs c_1, u and v, and how much of the total they use up *)
  Lemma landmarks :
    0 <= sorted n <= 1 / 2 /\ sorted n <= sorted k <= 1 /\ sorted 0 <= 1 /\
    head (S n) = head n + sorted n /\ sorted 0 + INR n * sorted n <= head (S n) /\
    (INR k + 1) * sorted k + INR q * sorted n <= head (S n).
  Proof.
    pose proof (partner_sizes n Hn). destruct Hunit as (_ & _ & Hfirst & Hhalf).
    generalize (sorted_falls k n ltac:(lia)) (sorted_falls 0 k ltac:(lia))
      (head_run 1 n (S n) n ltac:(lia)) (head_run 0 (S k) (S k) k ltac:(lia))
      (head_run (S k) q (S n) n ltac:(lia)) (dearest_nonneg m (c i) (Hc i) (n + 1)).
    rewrite S_INR. change (sorted 0 <= 1) in Hfirst. fold (sorted n) in Hhalf |- *.
    unfold head. cbn [sum]. lra.
  Qed.

  (** ** Charging each slot to the ranks before it *)

  Theorem spaced_heavy_cost : (forall s, filled (x i) (n + s * g) <= INR s + 1) -> paid <= 11 / 6.
  Proof.
    intros H. pose proof (partner_sizes n Hn) as Hsizes.
    set (passed s := match s with O => O | S b => (n + b * g)%nat end).
    eapply Rle_trans; [apply (rounding_ranks n m c x Hx a i Ha Hi Hc (S (S m)) passed)|].
    { intros [|s] _; [rewrite filled_start; simpl; lra|rewrite S_INR; apply H]. }
    { assert (m * 1 <= m * g)%nat by (apply Nat.mul_le_mono_l; lia). unfold passed. lia. }
    set (total b := sum (S (S b)) (fun s => sorted (passed s))). change (total m <= 11 / 6).
    assert (forall b, INR g * (total b - sorted 0 - sorted n) <= head (S n + b * g) - head (S n))
      as Hcharge.
    { induction b; [unfold total; simpl; rewrite !Nat.add_0_r; lra|].
      change (total (S b)) with (total b + sorted (n + S b * g)).
      generalize (head_run (S n + b * g) g (S n + S b * g) (n + S b * g) ltac:(lia)). lra. }
    generalize (Hcharge m) (head_le (S n + m * g)). clear Hcharge H Hsizes.
    destruct landmarks as (Hv & _ & Hfirst & _ & Hhead & _).
    destruct (partner_real_sizes n Hn) as (En & Eg & Hk & Hq). intros.
    assert (0 <= (INR g - 1) * (1 - sorted 0) /\ 0 <= (INR g - INR n) * (1 / 2 - sorted n))
      by (split; apply Rmult_le_pos; lra).
    apply (Rmult_le_reg_l (INR g)); lra.
  Qed.

  Theorem spaced_light_cost :
    (forall e, x i e <= / INR q) -> (forall b, filled (x i) (k + b * g) <= 2 * INR b) ->
    paid <= 11 / 6.
  Proof.
    intros Hmost H. pose proof (partner_sizes n Hn) as Hsizes.
    destruct (partner_real_sizes n Hn) as (En & Eg & Hk & Hq).
    set (passed s := (k + s / 2 * g + s mod 2 * q)%nat).
    assert (forall b j, j < 2 -> passed (b * 2 + j) = k + b * g + j * q)%nat as Epassed.
    { intros b j Hj. unfold passed.
      rewrite <- (Nat.div_unique _ 2 b j), <- (Nat.mod_unique _ 2 b j); lia. }
    eapply Rle_trans; [apply (rounding_ranks n m c x Hx a i Ha Hi Hc (S m * 2) passed)|].
    { intros s _. eapply Rle_trans; [apply (filled_further _ _ _ (/ INR q)); [|auto]|].
      - left. apply Rinv_0_lt_compat. lra.
      - rewrite (Nat.div_mod s 2) at 3 by auto. rewrite plus_INR, !mult_INR, Rinv_r_simpl_l by lra.
        generalize (H (s / 2)%nat). change (INR 2) with 2. lra. }
    { rewrite <- (Nat.add_0_r (S m * 2)), Epassed by auto.
      assert (m * 1 <= m * g)%nat by (apply Nat.mul_le_mono_l; lia). lia. }
    set (two b := sorted (k + b * g) + sorted (n + b * g)).
    rewrite sum_blocks, (sum_ext _ _ two); cycle 1.
    { intros b _. cbn [sum]. rewrite !Epassed, Rplus_0_l by auto. unfold two, sorted.
      do 2 f_equal; lia. }
    clear Epassed passed H Hmost.
    assert (forall b, INR g * (sum (S b) two - sorted k - sorted n)
                      <= 2 * (head (S n + b * g) - head (S n))) as Hcharge.
    { induction b; [unfold two; simpl; rewrite !Nat.add_0_r; lra|].
      change (sum (S (S b)) two) with (sum (S b) two + two (S b)). unfold two at 2.
      generalize (head_run (S n + b * g) (g - q) (S k + S b * g) (k + S b * g) ltac:(lia))
        (head_run (S k + S b * g) q (S n + S b * g) (n + S b * g) ltac:(lia)).
      assert (0 <= (INR g - 2 * INR q) * (sorted (k + S b * g) - sorted (n + S b * g))).
      { generalize (sorted_falls (k + S b * g) (n + S b * g) ltac:(lia)). intros.
        apply Rmult_le_pos; lra. }
      rewrite minus_INR by lia. lra. }
    generalize (Hcharge m) (head_le (S n + m * g)). clear Hcharge Hsizes.
    destruct landmarks as (Hv & Hu & _ & _ & _ & Hhead). intros.
    assert (0 <= (INR g - 2 * INR k - 2) * (1 - sorted k) /\
            0 <= (INR g - 2 * INR q) * (1 / 2 - sorted n)) by (split; apply Rmult_le_pos; lra).
    apply (Rmult_le_reg_l (INR g)); lra.
  Qed.

  (** ** Charging each slot to the slot before it *)

  Lemma paid_by_capped t :
    (t <= n)%nat -> filled (x i) t <= 0 -> filled (x i) n <= 1 -> paid <= sorted t + capped (x i).
  Proof.
    intros Ht H0 H1. pose proof (fraction_range n m x i Hx Hi) as Hrange.
    apply (rounding_two_levels n m c x Hx a i Ha Hi Hc);
      [split; [apply dearest_nonneg, Hc|apply sorted_falls, Ht]|..];
      (eapply Rle_trans; [apply dearer_filled|]; auto).
  Qed.

  Lemma capped_by_top y : (forall e, 0 <= y e <= 1) ->
    capped y <= filled y n * sorted n + INR n - head n.
  Proof.
    intros Hy. destruct Hunit as (_ & Htotal & _).
    enough (capped y <= filled y n * sorted n + (sum m (c i) - head n)) by lra.
    rewrite head_is_top, <- cost_of_rest. unfold SortedSlots.filled, cost_of.
    rewrite <- sum_scale_r, <- sum_add. apply sum_le. intros e _. fold (sorted n).
    generalize (Hy e) (proj1 (Hc i) e) (Rmin_l (c i e) (sorted n)) (Rmin_r (c i e) (sorted n)).
    clear. destruct top; simpl; nra.
  Qed.

  Theorem relieved_light_cost given :
    (forall e, 0 <= given e) -> relief n m (c i) <= capped given ->
    (forall e, x i e = (1 - one_if (top m (c i) k e) - given e) / INR q) -> paid <= 11 / 6.
  Proof.
    intros Hgiven Hrelief E. pose proof (proj1 (partner_sizes n Hn)) as Hsplit.
    destruct (partner_real_sizes n Hn) as (En & _ & Hk & Hq).
    assert (0 < / INR q) as Hpos by (apply Rinv_0_lt_compat; lra).
    set (start e := 1 - one_if (top m (c i) k e)).
    assert (forall e, 0 <= start e <= 1) as Hstart
      by (intros; unfold start; destruct top; simpl; lra).
    assert (forall t, filled (x i) t <= / INR q * filled start t) as Hfilled.
    { intros t. apply filled_le_scaled. intros e _. rewrite E.
      generalize (Rmult_le_pos _ _ (Hgiven e) (Rlt_le _ _ Hpos)). unfold start. lra. }
    assert (filled start k = 0) as Hnone
      by (apply sum_zero; intros; unfold start; destruct top; simpl; lra).
    assert (filled start n <= INR q) as Htop.
    { generalize (filled_further m (c i) start 1 k q Rle_0_1 (fun e => proj2 (Hstart e))).
      rewrite <- Hsplit. lra. }
    eapply Rle_trans; [apply (paid_by_capped k); [lia|..]; (eapply Rle_trans; [apply Hfilled|])|].
    { rewrite Hnone. lra. }
    { rewrite <- (Rinv_l (INR q)) by lra. apply Rmult_le_compat_l; lra. }
    assert (INR q * capped (x i) = capped start - capped given) as Ecapped.
    { unfold capped_cost. rewrite <- sum_scale, <- sum_minus. apply sum_ext. intros.
      rewrite E. unfold start. field. lra. }
    destruct landmarks as (Hv & Hu & _ & Ehead & _ & Hhead).
    apply capped_by_top in Hstart. apply (Rmult_le_compat_r (sorted n)) in Htop; [|lra].
    unfold relief in Hrelief. fold (sorted n) in Hrelief. clear Hfilled Hnone Hpos E.
    apply (Rmult_le_reg_l (INR q)); [lra|]. destruct Hq as [Hq|Hq]; rewrite Hq in *; lra.
  Qed.

  Theorem capped_heavy_cost partner given spare :
    capped given <= 2 * relief n m (c i) -> (forall e, 0 <= spare e <= 1) ->
    filled spare n <= INR k -> filled (x i) n <= 1 ->
    (forall e, x i e = (one_if (top m partner k e) + given e) / INR q +
                       (INR q - INR k) * (spare e / (INR k * INR q))) ->
    paid <= 11 / 6.
  Proof.
    intros Hgiven Hspare%capped_by_top Htop Hone E.
    destruct (partner_real_sizes n Hn) as (En & _ & Hk & Hq).
    destruct landmarks as (Hv & _ & Hfirst & Ehead & Hhead & _).
    eapply Rle_trans; [apply (paid_by_capped 0); [lia|rewrite filled_start; lra|auto]|].
    set (nominated e := one_if (top m partner k e)).
    assert (capped nominated <= INR k * sorted n) as Hnominated.
    { apply Rle_trans with (sum m nominated * sorted n).
      - rewrite <- sum_scale_r. apply sum_le. intros.
        apply Rmult_le_compat_l; [apply one_if_range|apply Rmin_r].
      - unfold nominated. rewrite top_count. apply Rmult_le_compat_r; [lra|apply le_INR; lia]. }
    assert (INR k * INR q * capped (x i) =
            INR k * (capped nominated + capped given) + (INR q - INR k) * capped spare) as Ecapped.
    { unfold capped_cost. rewrite <- sum_add, <- !sum_scale, <- sum_add. apply sum_ext. intros.
      rewrite E. unfold nominated. field. lra. }
    apply (Rmult_le_compat_r (sorted n)) in Htop; [|lra].
    apply (Rmult_le_compat_l (INR k)) in Hnominated, Hgiven; try lra.
    assert (25 <= INR k * INR q) by (clear - Hk Hq; nra).
    assert (0 <= (INR k * INR q - 1) * (1 - sorted 0) /\ 0 <= INR k * INR q * (1 / 2 - sorted n))
      by (split; apply Rmult_le_pos; lra).
    unfold relief in Hgiven. fold (sorted n) in Hgiven. clear E Hone. rewrite En in *.
    apply (Rmult_le_reg_l (INR k * INR q)); [lra|]. destruct Hq as [Hq|Hq]; rewrite Hq in *; lra.
  Qed.
End Costs.
