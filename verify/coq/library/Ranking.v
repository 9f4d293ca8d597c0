(** The order of the chores from dearest to cheapest. *)

From Choreproof Require Export Sums.

Lemma before_spec c d e : reflect (c e < c d \/ c d = c e /\ (d < e)%nat) (before c d e).
Proof.
  apply iff_reflect. unfold before. split.
  - intros [|[]]; cases; auto; exfalso; (lra || lia).
  - cases; try discriminate; auto. right; split; [lra|lia].
Qed.

Section Ranking.
  Variables (m : nat) (c : Report).

  Lemma rank_lt e : (e < m)%nat -> (rank m c e < m)%nat.
  Proof.
    intros He. apply INR_lt. unfold rank. rewrite count_sum, <- (Rmult_1_r (INR m)), <- sum_const.
    apply (sum_lt _ _ _ e); [intros; apply one_if_range|auto|].
    destruct (before_spec c e e) as [[|[]]|]; simpl; try lra; lia.
  Qed.

  Lemma rank_before d e : (d < m)%nat -> before c d e = true -> (rank m c d < rank m c e)%nat.
  Proof.
    intros Hd H. apply INR_lt. unfold rank. rewrite !count_sum. apply (sum_lt _ _ _ d); [|auto|].
    - intros j _. destruct (before_spec c d e) as [B|]; [|discriminate].
      destruct (before_spec c j d) as [A|], (before_spec c j e) as [|N]; simpl; try lra.
      destruct N, A as [|[]], B as [|[]]; try (left; lra). right; split; [lra|lia].
    - rewrite H. destruct (before_spec c d d) as [[|[]]|]; simpl; try lra; lia.
  Qed.

  Lemma rank_injective d e : (d < m)%nat -> (e < m)%nat -> rank m c d = rank m c e -> d = e.
  Proof.
    intros Hd He H. generalize (rank_before d e Hd) (rank_before e d He).
    destruct (before_spec c d e) as [|A], (before_spec c e d) as [|B]; intros X Y;
      try (specialize (X eq_refl); lia); try (specialize (Y eq_refl); lia).
    destruct (Rtotal_order (c d) (c e)) as [|[E|]]; [tauto| |tauto].
    generalize (eq_sym E). destruct (Nat.lt_total d e); tauto.
  Qed.

  Lemma rank_order d e :
    (e < m)%nat -> (rank m c d <= rank m c e)%nat -> c e <= c d.
  Proof.
    intros He H. generalize (rank_before e d He). destruct (before_spec c e d); intros X.
    - specialize (X eq_refl). lia.
    - apply Rnot_lt_le. tauto.
  Qed.

  Lemma rank_onto t : (t < m)%nat -> exists e, (e < m)%nat /\ rank m c e = t.
  Proof. apply permutation_onto; [exact rank_lt|exact rank_injective]. Qed.

  Lemma sum_by_rank f : sum m (fun e => f (rank m c e)) = sum m f.
  Proof. apply sum_permuted; [exact rank_lt|exact rank_injective]. Qed.

  Lemma dearest_rank e : (e < m)%nat -> dearest m c (S (rank m c e)) = c e.
  Proof.
    intros He. unfold dearest, cost_of.
    rewrite (sum_only _ _ e He); [|intros d Hd Hne]; cases; try lia; try lra.
    destruct Hne. apply rank_injective; auto.
  Qed.

  Lemma dearest_past t : (m < t)%nat -> dearest m c t = 0.
  Proof. intros H. apply sum_zero. intros e He. apply rank_lt in He. cases; [lia|lra]. Qed.

  (** A sum over chores of what depends on their ranks and costs is a sum over ranks. *)
  Lemma sum_sorted (f : nat -> R -> R) :
    sum m (fun e => f (rank m c e) (c e)) = sum m (fun t => f t (dearest m c (S t))).
  Proof.
    rewrite <- (sum_by_rank (fun t => f t (dearest m c (S t)))).
    apply sum_ext. intros. rewrite dearest_rank; auto.
  Qed.

  Lemma top_count t : sum m (fun e => one_if (top m c t e)) = INR (Nat.min t m).
  Proof.
    unfold top. rewrite (sum_by_rank (fun r => one_if (r <? t))).
    rewrite <- (Rmult_1_r (INR _)), <- sum_const, <- (sum_prefix m (Nat.min t m)) by lia.
    apply sum_ext. intros. cases; try lia; lra.
  Qed.

  Hypothesis Hc : report m c.

  Lemma dearest_nonneg t : 0 <= dearest m c t.
  Proof. apply cost_of_nonneg, Hc. Qed.

  Lemma dearest_falls s t : (1 <= s <= t)%nat -> dearest m c t <= dearest m c s.
  Proof.
    intros H. destruct (le_lt_dec t m); [|rewrite dearest_past by lia; apply dearest_nonneg].
    destruct (rank_onto (s - 1)) as (d & Hd & Rd), (rank_onto (t - 1)) as (e & He & Re); try lia.
    replace s with (S (rank m c d)) by lia. replace t with (S (rank m c e)) by lia.
    rewrite !dearest_rank by auto. apply rank_order; auto; lia.
  Qed.

  Lemma in_top t e : (e < m)%nat -> top m c t e = true -> dearest m c t <= c e.
  Proof.
    intros He H. apply Nat.ltb_lt in H. rewrite <- (dearest_rank e He). apply dearest_falls. lia.
  Qed.

  Lemma outside_top t e : (e < m)%nat -> top m c t e = false -> c e <= dearest m c (t + 1).
  Proof.
    intros He H. apply Nat.ltb_ge in H. rewrite <- (dearest_rank e He). apply dearest_falls. lia.
  Qed.

  Lemma at_most_dearest e : c e <= dearest m c 1.
  Proof.
    destruct (le_lt_dec m e); [rewrite (proj2 Hc) by auto; apply dearest_nonneg|].
    apply (outside_top 0); auto.
  Qed.

  (** No t chores, even taken in parts, cost more than the t dearest. *)
  Lemma top_is_dearest t (part : nat -> R) :
    (forall e, (e < m)%nat -> 0 <= part e <= 1) -> sum m part <= INR (Nat.min t m) ->
    sum m (fun e => part e * c e) <= cost_of m c (top m c t).
  Proof.
    intros Hpart Hsize. set (y := dearest m c (t + 1)). assert (0 <= y) by apply dearest_nonneg.
    enough (sum m (fun e => part e * c e - one_if (top m c t e) * c e)
            <= sum m (fun e => y * (part e - one_if (top m c t e)))) as E.
    { rewrite sum_scale, !sum_minus, top_count in E. unfold cost_of. nra. }
    apply sum_le. intros e He. specialize (Hpart e He). destruct (top m c t e) eqn:T; simpl.
    - assert (y <= c e); [|nra]. apply Nat.ltb_lt in T.
      rewrite <- (dearest_rank e He). apply dearest_falls. lia.
    - generalize (outside_top t e He T). fold y. nra.
  Qed.

  (** Dummy chores come last, and change no rank. *)
  Lemma rank_padded padded e : (e < m <= padded)%nat -> rank padded c e = rank m c e.
  Proof.
    intros H. apply INR_eq. unfold rank. rewrite !count_sum. apply sum_pad; [lia|]. intros d Hd.
    generalize (proj1 Hc e) (proj2 Hc d ltac:(lia)).
    destruct (before_spec c d e) as [[|[]]|]; simpl; intros; try lra; lia.
  Qed.

  Lemma report_padded padded : (m <= padded)%nat -> report padded c.
  Proof. split; [apply Hc|]. intros; apply Hc; lia. Qed.
End Ranking.

Lemma rank_sorted m c e :
  (forall d d', (d <= d' < m)%nat -> c d' <= c d) -> (e < m)%nat -> rank m c e = e.
Proof.
  intros H He. apply INR_eq. unfold rank.
  rewrite count_sum, <- (Rmult_1_r (INR e)), <- sum_const, <- (sum_prefix m e) by lia.
  apply sum_ext. intros d Hd. destruct (before_spec c d e) as [B|B]; cases; try lra; exfalso.
  - specialize (H e d ltac:(lia)). destruct B as [|[]]; [lra|lia].
  - destruct (H d e ltac:(lia)); auto.
Qed.

Lemma own_top_is_dearest m c other k :
  report m c -> cost_of m c (top m other k) <= cost_of m c (top m c k).
Proof.
  intros Hc. apply top_is_dearest; [auto|intros; apply one_if_range|rewrite top_count; lra].
Qed.
