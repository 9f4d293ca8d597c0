(** Section 4.2: what a hard agent's costs look like. *)

From Paper Require Export Statements.
From Choreproof Require Export Scaling.

(** * The sizes and costs of bundles *)

Definition size (m : nat) (bundle : nat -> bool) : R := sum m (fun e => one_if (bundle e)).

Lemma size_nonneg m bundle : 0 <= size m bundle.
Proof. apply sum_nonneg. intros. apply one_if_range. Qed.

Lemma size_union m A B : size m (fun e => A e || B e) <= size m A + size m B.
Proof.
  unfold size. rewrite <- sum_add. apply sum_le. intros e _. destruct (A e), (B e); simpl; lra.
Qed.

Lemma size_top m c t : (t <= m)%nat -> size m (top m c t) = INR t.
Proof. intros H. unfold size. rewrite top_count, Nat.min_l; auto. Qed.

Lemma cost_of_at_least m c bundle least :
  (forall e, (e < m)%nat -> bundle e = true -> least <= c e) ->
  least * size m bundle <= cost_of m c bundle.
Proof.
  intros H. unfold size. rewrite <- sum_scale. apply sum_le. intros e He. specialize (H e He).
  destruct (bundle e); simpl; [specialize (H eq_refl)|]; lra.
Qed.

Lemma cost_of_top_at_least m c t : report m c -> (t < m)%nat ->
  dearest m c 1 + INR t * dearest m c (t + 1) <= cost_of m c (top m c (t + 1)).
Proof.
  intros Hc Ht. unfold cost_of, top. rewrite (sum_sorted m c (fun r x => one_if (r <? t + 1) * x)).
  rewrite sum_prefix, (Nat.add_comm t 1), sum_split, <- sum_const by lia.
  apply Rplus_le_compat; [simpl; lra|]. apply sum_le. intros. apply dearest_falls; auto. lia.
Qed.

Lemma general_bound_le m c x most : 0 <= most ->
  (forall e, (e < m)%nat -> 0 < x e -> c e <= most) ->
  general_bound m c x <= most + sum m (fun e => x e * c e).
Proof. intros ? H. apply Rplus_le_compat_r, largest_le; auto. intros. cases; auto. Qed.

Lemma general_bound_within n m c x :
  within_unit n m c -> general_bound m c x <= 1 + sum m (fun e => x e * c e).
Proof.
  intros (Hc & _ & ? & _). apply general_bound_le; [lra|]. intros e _ _.
  generalize (at_most_dearest m c Hc e). lra.
Qed.

(** * Gamma and the excess *)

Lemma excess_nonneg n m c : 0 <= excess n m c.
Proof. apply sum_nonneg. intros. apply Rmax_l. Qed.

Lemma cost_of_by_excess n m c bundle :
  cost_of m c bundle <= dearest m c (n + 1) * size m bundle + excess n m c.
Proof.
  unfold size, excess. rewrite <- sum_scale, <- sum_add. apply sum_le. intros e _.
  apply Rmax_case_strong; destruct (bundle e); simpl; lra.
Qed.

Lemma cost_of_within n m c bundle :
  within_unit n m c -> cost_of m c bundle <= size m bundle / 2 + excess n m c.
Proof.
  intros (_ & _ & _ & H). apply (Rmult_le_compat_r _ _ _ (size_nonneg m bundle)) in H.
  generalize (cost_of_by_excess n m c bundle). lra.
Qed.

Lemma excess_of_top n m c : report m c -> (n <= m)%nat ->
  excess n m c = cost_of m c (top m c n) - dearest m c (n + 1) * INR n.
Proof.
  intros Hc Hm. rewrite <- (size_top m c n Hm). unfold size, cost_of.
  rewrite <- sum_scale, <- sum_minus. apply sum_ext. intros e He.
  destruct (top m c n e) eqn:T; simpl.
  - apply Nat.ltb_lt in T. generalize (dearest_falls m c Hc (S (rank m c e)) (n + 1) ltac:(lia)).
    rewrite dearest_rank by auto. intros. rewrite Rmax_right; lra.
  - apply outside_top in T; auto. rewrite Rmax_left; lra.
Qed.

Lemma gamma_by_rest n m c : gamma n m c =
  dearest m c 1 + dearest m c (n + 1) + cost_of m c (fun e => negb (top m c n e)) / INR n.
Proof.
  unfold gamma, sharper_bound, cost_of, Rdiv. f_equal. rewrite <- sum_scale_r.
  apply sum_ext. intros. ring.
Qed.

Lemma gamma_by_excess n m c : report m c -> (1 <= n <= m)%nat ->
  gamma n m c = dearest m c 1 + (sum m c - excess n m c) / INR n.
Proof.
  intros Hc [Hn Hm]. rewrite gamma_by_rest, cost_of_rest, excess_of_top by auto.
  apply INR_positive in Hn. field. lra.
Qed.

Lemma scaled_within n m c : scaled n m c -> within_unit n m c.
Proof. intros ([Hn _] & Hc & H). apply unit_cost_within; auto. right. exact H. Qed.

Lemma quarter_range n : 4 * INR (n / 4) <= INR n <= 4 * INR (n / 4) + 3.
Proof.
  generalize (Nat.div_mod_eq n 4) (Nat.mod_upper_bound n 4). generalize (n / 4)%nat. intros q ? ?.
  assert (4 * q <= n <= 4 * q + 3)%nat as [A%le_INR B%le_INR] by lia.
  rewrite plus_INR in B. rewrite mult_INR in A, B. simpl in A, B. lra.
Qed.

Lemma quarter_le n : (n / 4 <= n)%nat.
Proof. apply Nat.div_le_upper_bound; lia. Qed.

(** * Hard agents *)

Section Hard.
  Variables (n m : nat) (c : Report).
  Hypothesis Hhard : hard n m c.

  Lemma hard_sizes : (1 <= n < m)%nat.
  Proof. apply Hhard. Qed.

  Lemma hard_within : within_unit n m c.
  Proof. apply scaled_within, Hhard. Qed.

  (** Inequalities (2), without division *)
  Lemma hard_excess :
    excess n m c < INR n * (dearest m c 1 - 0.95) <= INR n * 0.05 /\
    0.95 * INR n + excess n m c < sum m c /\ 0.95 < dearest m c 1.
  Proof.
    destruct hard_sizes as [Hn Hm], hard_within as (Hc & Hsum & Hone & _), Hhard as [_ H].
    rewrite gamma_by_excess in H by (auto; lia). apply INR_positive in Hn.
    apply (Rmult_lt_compat_l (INR n)) in H; [|lra]. field_simplify in H; [|lra].
    apply (Rmult_le_compat_l _ _ _ (pos_INR n)) in Hone. generalize (excess_nonneg n m c).
    repeat split; try lra. apply (Rmult_lt_reg_l (INR n)); lra.
  Qed.

  (** The t + 1 dearest chores all draw on the excess. *)
  Lemma hard_dearest t : (t <= n)%nat -> INR t * (dearest m c (t + 1) - 0.5) < 0.05 * INR n - 0.5.
  Proof.
    intros Ht. destruct hard_sizes as [Hn%INR_positive Hm], hard_excess as ([H _] & _).
    generalize (cost_of_within n m c (top m c (t + 1)) hard_within).
    destruct hard_within as (Hc & _ & Hone & _).
    generalize (cost_of_top_at_least m c t Hc ltac:(lia)). rewrite size_top, plus_INR by lia.
    apply (Rmult_le_compat_l (INR n - 1)) in Hone; simpl; lra.
  Qed.

  Lemma hard_needs_eleven : (11 <= n)%nat.
  Proof.
    generalize (hard_dearest 0 ltac:(lia)). intros H. apply (INR_lt 10). simpl in *. lra.
  Qed.
End Hard.

(** * A hard report and an easy one *)

Definition one_then (x : R) : Report := fun e => if e =? 0 then 1 else if e <? 37 then x else 0.

Lemma one_then_spec x : 0 <= x <= 1 / 2 ->
  scaled 19 37 (one_then x) /\ gamma 19 37 (one_then x) = 1 + 37 / 19 * x.
Proof.
  intros Hx. assert (report 37 (one_then x)) as Hc.
  { split; intros; unfold one_then; cases; (lia || lra). }
  assert (forall e, (e < 37)%nat -> rank 37 (one_then x) e = e) as Hrank.
  { intros e He. apply rank_sorted; auto. intros. unfold one_then. cases; (lia || lra). }
  assert (forall e, (e < 37)%nat -> dearest 37 (one_then x) (S e) = one_then x e) as Hdearest.
  { intros e He. rewrite <- (dearest_rank 37 (one_then x) e He), Hrank; auto. }
  assert (dearest 37 (one_then x) 1 = 1) as Hfirst by (apply Hdearest; lia).
  assert (dearest 37 (one_then x) (19 + 1) = x) as Hnext by (apply (Hdearest 19%nat); lia).
  split; [split; [lia|split; [auto|]]|rewrite gamma_by_rest]; rewrite Hfirst, Hnext.
  - rewrite (Rmax_left 1), Rmax_right; [auto|simpl; unfold one_then; simpl|]; lra.
  - unfold cost_of, top. erewrite sum_ext by (intros; rewrite Hrank by auto; reflexivity).
    unfold one_then. simpl. lra.
Qed.

Theorem section_4_2_holds : section_4_2.
Proof.
  split.
  { destruct (one_then_spec (1 / 2)) as [Hhard Ehard], (one_then_spec 0) as [Heasy Eeasy]; try lra.
    split; [split|split]; auto; unfold one_then in *; lra. }
  intros n m c (Hsizes & Hc & _). split; [rewrite excess_of_top by (auto; lia); ring|].
  split; [apply gamma_by_excess; auto; lia|]. intros H.
  destruct (hard_excess n m c H) as (? & ? & ?). pose proof (INR_positive n (proj1 Hsizes)).
  split; [auto|]. repeat split; auto.
  - apply (Rmult_lt_reg_l (INR n)); [|field_simplify]; lra.
  - generalize (hard_dearest n m c H _ (quarter_le n)) (quarter_range n) (pos_INR (n / 4)).
    clear. intros. nra.
Qed.
