(** Measuring a report in units of a lower bound on its maximin share. *)

From Choreproof Require Export Shares.

(** The largest of the three elementary bounds. It is 0 only for the all-zero report. *)
Definition unit_cost (n m : nat) (c : Report) : R :=
  Rmax (sum m c / INR n) (Rmax (dearest m c 1) (2 * dearest m c (n + 1))).

(** The all-zero report stays all zero. *)
Definition normalized (n m : nat) (c : Report) : Report := fun e => c e / unit_cost n m c.

(** What every normalized report satisfies, the all-zero one too *)
Definition within_unit (n m : nat) (c : Report) : Prop :=
  report m c /\ sum m c <= INR n /\ dearest m c 1 <= 1 /\ dearest m c (n + 1) <= 1 / 2.

Lemma unit_cost_bounds n m c : (1 <= n)%nat ->
  sum m c <= INR n * unit_cost n m c /\ dearest m c 1 <= unit_cost n m c /\
  2 * dearest m c (n + 1) <= unit_cost n m c.
Proof.
  intros Hn%INR_positive. unfold unit_cost. repeat split.
  - replace (sum m c) with (INR n * (sum m c / INR n)) at 1 by (field; lra).
    apply Rmult_le_compat_l; [lra|apply Rmax_l].
  - eapply Rle_trans; [|apply Rmax_r]. apply Rmax_l.
  - eapply Rle_trans; [|apply Rmax_r]. apply Rmax_r.
Qed.

Lemma unit_cost_within n m c :
  (1 <= n)%nat -> report m c -> unit_cost n m c <= 1 -> within_unit n m c.
Proof.
  intros Hn Hc H. destruct (unit_cost_bounds n m c Hn) as (? & ? & ?).
  apply (Rmult_le_compat_l _ _ _ (pos_INR n)) in H as Hsum. split; [exact Hc|lra].
Qed.

Section Normalized.
  Variables (n m : nat) (c : Report).
  Hypotheses (Hn : (1 <= n)%nat) (Hc : report m c).
  Let L := unit_cost n m c.

  Lemma unit_cost_le_mms share : is_mms n m c share -> unit_cost n m c <= share.
  Proof.
    intros H. repeat apply Rmax_lub; [|apply (mms_dearest n)|apply mms_pair]; auto.
    generalize (INR_positive n Hn) (mms_average n m c share H). intros.
    apply (Rmult_le_reg_l (INR n)); [lra|]. field_simplify; lra.
  Qed.

  Lemma unit_cost_cases : 0 < unit_cost n m c \/ unit_cost n m c = 0 /\ forall e, c e = 0.
  Proof.
    destruct (unit_cost_bounds n m c Hn) as (_ & H & _). generalize (dearest_nonneg m c Hc 1).
    destruct (Rlt_dec 0 (unit_cost n m c)); [auto|right]. split; [lra|]. intros e.
    generalize (proj1 Hc e) (at_most_dearest m c Hc e). lra.
  Qed.

  Lemma normalized_back e : c e = unit_cost n m c * normalized n m c e.
  Proof. unfold normalized. destruct unit_cost_cases as [|[-> ->]]; [field|]; lra. Qed.

  Lemma normalized_report : report m (normalized n m c).
  Proof.
    unfold normalized. split; intros e; [|intros; rewrite (proj2 Hc) by auto; lra].
    destruct unit_cost_cases as [|[_ ->]]; [|lra].
    apply Rmult_le_pos; [apply Hc|left; apply Rinv_0_lt_compat; auto].
  Qed.

  Lemma rank_normalized e : rank m (normalized n m c) e = rank m c e.
  Proof.
    assert (forall d d', below (normalized n m c d) (normalized n m c d') = below (c d) (c d'))
      as same.
    { intros d d'. destruct unit_cost_cases as [|[_ Z]].
      - rewrite (normalized_back d), (normalized_back d'). cases; auto; exfalso; nra.
      - unfold normalized. rewrite !Z. cases; auto; lra. }
    apply count_ext. intros d _. unfold before. rewrite !same. reflexivity.
  Qed.

  Lemma cost_of_normalized bundle :
    cost_of m c bundle = unit_cost n m c * cost_of m (normalized n m c) bundle.
  Proof.
    unfold cost_of. rewrite <- sum_scale. apply sum_ext. intros e _.
    rewrite (normalized_back e). ring.
  Qed.

  Lemma dearest_normalized t : dearest m (normalized n m c) t = dearest m c t / unit_cost n m c.
  Proof.
    unfold dearest, cost_of, Rdiv. rewrite <- sum_scale_r. apply sum_ext. intros e _.
    rewrite rank_normalized. unfold normalized, Rdiv. ring.
  Qed.

  Lemma unit_cost_normalized :
    unit_cost n m (normalized n m c) = 1 \/ forall e, normalized n m c e = 0.
  Proof.
    destruct unit_cost_cases as [HL|[_ Z]]; [left|right; intros; unfold normalized; rewrite Z; lra].
    unfold unit_cost at 1. rewrite !dearest_normalized. unfold normalized, Rdiv.
    rewrite sum_scale_r. fold L in HL |- *.
    rewrite <- (Rinv_l L) by lra. unfold L at 5, unit_cost.
    rewrite <- !RmaxRmult by (left; apply Rinv_0_lt_compat, HL).
    unfold Rdiv. f_equal; [|f_equal]; ring.
  Qed.

  Lemma normalized_within_unit : within_unit n m (normalized n m c).
  Proof.
    apply unit_cost_within; [exact Hn|exact normalized_report|].
    destruct unit_cost_normalized as [|Z]; [lra|]. unfold unit_cost, dearest, cost_of.
    rewrite !sum_zero by (intros; rewrite Z; lra). repeat apply Rmax_lub; lra.
  Qed.

  (** So a bound on a normalized cost is a ratio to the maximin share. *)
  Lemma normalized_ratio ratio bundle :
    cost_of m (normalized n m c) bundle <= ratio ->
    at_most_times_mms n m ratio c (cost_of m c bundle).
  Proof.
    intros H share Hshare%unit_cost_le_mms. rewrite cost_of_normalized, Rmult_comm.
    apply Rmult_le_compat; auto; [apply cost_of_nonneg, normalized_report|].
    destruct unit_cost_cases as [|[]]; lra.
  Qed.
End Normalized.

(** * Dummy chores, which make m larger than n *)

Lemma cost_of_with_dummies m padded c bundle :
  report m c -> (m <= padded)%nat -> cost_of padded c bundle = cost_of m c bundle.
Proof. intros Hc H. apply sum_pad; auto. intros e He. rewrite (proj2 Hc) by lia. lra. Qed.

Lemma mms_with_dummies n m padded c share :
  (1 <= n)%nat -> report m c -> (m <= padded)%nat -> is_mms n m c share -> is_mms n padded c share.
Proof.
  intros Hn Hc Hm ((a & Ha & Hmost) & Hleast).
  assert (forall b j, cost padded c b j = cost m c b j) as same
    by (intros; apply cost_of_with_dummies; auto).
  split.
  - exists (fun e => if e <? m then a e else 0%nat). split; [intros e _; cases; auto|].
    intros j Hj. rewrite same, (cost_ext m c _ a); auto. intros; cases; lia.
  - intros b Hb. destruct (Hleast b) as (j & ?); [intros e He; apply Hb; lia|].
    exists j. rewrite same. auto.
Qed.

Lemma drop_dummies n m padded ratio f : (1 <= n)%nat -> (m <= padded)%nat ->
  mechanism n padded f /\ equal_marginal n padded f /\ ex_post n padded ratio f ->
  mechanism n m f /\ equal_marginal n m f /\ ex_post n m ratio f.
Proof.
  intros Hn Hm (Hf & Hequal & Hratio).
  assert (forall c, profile m c -> profile padded c) as pad
    by (intros c Hc i; apply (report_padded m); auto).
  split; [|split].
  - intros c Hc. destruct (Hf c (pad c Hc)) as [H ?]. split; auto. intros p a [? Ha]%H.
    split; auto. intros e He. apply Ha. lia.
  - intros c i e Hc Hi He. apply Hequal; auto. lia.
  - intros c a i Hc Ha Hi share Hshare. unfold cost.
    rewrite <- (cost_of_with_dummies m padded) by auto.
    apply Hratio; auto. apply (mms_with_dummies n m); auto.
Qed.
