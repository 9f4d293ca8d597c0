(** Sections 4.3 and 4.4: the rounding bounds of the members of a pair or a triple. *)

From Paper Require Export HardAgents.

(** The last step of (5), where y stands for the (q + 1)-th dearest cost *)
Lemma nonselected_arithmetic n q y :
  0 < q -> 4 * q <= n <= 4 * q + 3 -> q * (y - 0.5) < 0.05 * n - 0.5 ->
  (2 * n - 3 * q) * y < 0.9 * n.
Proof.
  intros Hq Hn H. apply (Rmult_lt_compat_l (2 * n - 3 * q)) in H; [|lra].
  apply (Rmult_lt_reg_l q); [auto|].
  assert (0 <= (4 * q + 3 - n) * q) by (apply Rmult_le_pos; lra).
  assert (0 <= (4 * q + 3 - n) * (n - 4 * q)) by (apply Rmult_le_pos; lra).
  assert (0 <= q * q) by (apply Rmult_le_pos; lra). lra.
Qed.

Section Member.
  Variables (n m : nat) (c : Report).
  Hypothesis Hhard : hard n m c.

  (** (3) *)
  Lemma union_cost d : cost_of m c (either_top n m c d) < INR (n / 4) + 0.05 * INR n.
  Proof.
    destruct (hard_excess n m c Hhard) as (? & _), (hard_sizes n m c Hhard).
    generalize (cost_of_within n m c (either_top n m c d) (hard_within n m c Hhard)).
    generalize (size_union m (top m c (n / 4)) (top m d (n / 4))). pose proof (quarter_le n).
    rewrite !size_top by lia. unfold either_top. lra.
  Qed.

  (** A member has the fractions part / n, and keeps to a bound if these parts cost little. *)
  Lemma bound_by_parts part most bound : 0 <= most ->
    (forall e, (e < m)%nat -> part e <> 0 -> c e <= most) ->
    sum m (fun e => part e * c e) < (bound - most) * INR n ->
    general_bound m c (fun e => part e / INR n) < bound.
  Proof.
    intros ? Hmost Hcost. destruct (hard_sizes n m c Hhard) as [Hn%INR_positive _].
    eapply Rle_lt_trans; [apply (general_bound_le _ _ _ most); auto|].
    - intros e He Hpos. apply Hmost; auto. intros Z. rewrite Z in Hpos. lra.
    - rewrite (sum_ext m _ (fun e => / INR n * (part e * c e))), sum_scale by (intros; lra).
      apply (Rmult_lt_reg_l (INR n)); [|field_simplify]; lra.
  Qed.

  Lemma selected_bound part bound : sum m (fun e => part e * c e) < (bound - 1) * INR n ->
    general_bound m c (fun e => part e / INR n) < bound.
  Proof.
    apply bound_by_parts; [lra|]. intros e _ _. destruct (hard_within n m c Hhard) as (Hc & ?).
    generalize (at_most_dearest m c Hc e). lra.
  Qed.

  (** (5) *)
  Lemma nonselected_bound part :
    (forall e, if top m c (n / 4) e then part e = 0 else part e <= 3 / 2) ->
    general_bound m c (fun e => part e / INR n) < 1.95.
  Proof.
    intros Hpart. destruct (hard_within n m c Hhard) as (Hc & Hsum & _).
    apply (bound_by_parts _ (dearest m c (n / 4 + 1))); [apply dearest_nonneg, Hc| |].
    { intros e He ?. apply outside_top; auto. specialize (Hpart e).
      destruct (top m c (n / 4) e); tauto. }
    apply Rle_lt_trans with (3 / 2 * cost_of m c (fun e => negb (top m c (n / 4) e))).
    { unfold cost_of. rewrite <- sum_scale. apply sum_le. intros e _. specialize (Hpart e).
      destruct (top m c (n / 4) e); simpl; [rewrite Hpart; lra|].
      apply (Rmult_le_compat_r _ _ _ (proj1 Hc e)) in Hpart. lra. }
    pose proof (quarter_range n) as Hq. pose proof (quarter_le n) as Hle.
    assert (0 < INR (n / 4)) as Hpos
      by (generalize (le_INR _ _ (hard_needs_eleven n m c Hhard)); simpl (INR 11); lra).
    generalize (nonselected_arithmetic _ _ _ Hpos Hq (hard_dearest n m c Hhard _ Hle)).
    assert (dearest m c (n / 4 + 1) * size m (top m c (n / 4)) <= cost_of m c (top m c (n / 4)))
      as Htop.
    { apply cost_of_at_least. intros e He T%Nat.ltb_lt. rewrite <- (dearest_rank m c e He).
      apply dearest_falls; auto. lia. }
    destruct (hard_sizes n m c Hhard). rewrite size_top in Htop by lia. rewrite cost_of_rest. lra.
  Qed.
End Member.

Theorem section_4_3_holds : section_4_3.
Proof.
  intros n m c d H _ U. pose proof (union_cost n m c H d) as HU. fold U in HU. repeat split; auto.
  - apply selected_bound; auto.
    rewrite (sum_ext m _ (fun e => 1 / 2 * c e + 3 / 2 * (one_if (U e) * c e)))
      by (intros e _; destruct (U e); simpl; lra).
    rewrite sum_add, !sum_scale. destruct (hard_within n m c H) as (_ & ? & _).
    generalize (quarter_range n). unfold cost_of in HU. lra.
  - apply nonselected_bound; auto. intros e. unfold U, either_top.
    destruct (top m c (n / 4) e), (top m d (n / 4) e); simpl; lra.
Qed.

Theorem section_4_4_holds : section_4_4.
Proof.
  intros n m c d d' H _ _ U U'. split.
  - apply selected_bound; auto.
    rewrite (sum_ext m _ (fun e => 3 / 2 * (one_if (U e) * c e + one_if (U' e) * c e)))
      by (intros; lra).
    generalize (union_cost n m c H d) (union_cost n m c H d') (quarter_range n).
    rewrite sum_scale, sum_add. unfold cost_of, U, U'. lra.
  - apply nonselected_bound; auto. intros e. unfold U, either_top.
    destruct (top m c (n / 4) e), (top m d (n / 4) e); simpl; lra.
Qed.
