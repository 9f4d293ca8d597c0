(** Pairing: what being hard or tight says about an agent's sorted costs. *)

From Paper Require Export Pairing.

Lemma quotient_range a b : (1 <= b)%nat ->
  INR b * INR (a / b) <= INR a <= INR b * INR (a / b) + INR b - 1.
Proof.
  intros Hb. generalize (Nat.div_mod a b) (Nat.mod_upper_bound a b). intros.
  assert (b * (a / b) <= a /\ a + 1 <= b * (a / b) + b)%nat as [Hlow%le_INR Hhigh%le_INR] by lia.
  rewrite !plus_INR in Hhigh. rewrite mult_INR in Hlow, Hhigh. simpl in Hhigh. lra.
Qed.

(** Splits on every minimum and maximum in the goal. *)
Ltac extremes := unfold Rmax, Rmin; repeat destruct Rle_dec.

Section Sizes.
  Variable n : nat.
  Hypothesis Hn : (16 <= n)%nat.

  Lemma many_agents : 16 <= INR n.
  Proof. apply le_INR in Hn. cbn [INR] in Hn. lra. Qed.

  Lemma quarter_range : INR n - 2 <= 4 * INR (quarter n) <= INR n + 1.
  Proof.
    generalize (quotient_range (n + 1) 4 ltac:(lia)). fold (quarter n). rewrite plus_INR.
    cbn [INR]. lra.
  Qed.

  Lemma quarter_half N : (n - 1 <= N <= n -> quarter n <= N / 2 <= n)%nat.
  Proof.
    generalize (Nat.div_mod (n + 1) 4) (Nat.div_mod N 2) (Nat.mod_upper_bound N 2).
    unfold quarter. lia.
  Qed.

  Lemma epsilon_range : 0 < epsilon n <= 1 / 15 /\ INR n * epsilon n = 1 + epsilon n.
  Proof.
    pose proof many_agents. assert ((INR n - 1) * epsilon n = 1) by (unfold epsilon; field; lra).
    nra.
  Qed.

  Lemma nth_range : 0 < 1 / INR n <= 1 / 16 /\ INR n * (1 / INR n) = 1.
  Proof. pose proof many_agents. assert (INR n * (1 / INR n) = 1) by (field; lra). nra. Qed.
End Sizes.

(** What capping her costs at y leaves of the unit: D at the cap, and E at level n *)
Definition spare (n m : nat) (c : Report) (y : R) : R := 1 - sum m (fun e => Rmin (c e) y) / INR n.

(** An agent with a role is tight and has N = n, or is hard and has N = n - 1 and a drift d. *)
Definition situation (n m : nat) (c : Report) (N : nat) (d : R) : Prop :=
  N = n /\ d = 0 /\ is_tight n m c = true \/
  N = (n - 1)%nat /\ d = epsilon n /\ is_hard n m c = true.

(** The arithmetic of the two situations *)
Section Gaps.
  Variables n p theta tau w D E : R.
  Hypotheses (Hn : 16 <= n) (Hp : p <= 1) (Hw : w <= 1 / 2).
  Hypothesis Hhead : 4 * (p - tau) + (n - 2) * (theta - tau) <= 4 * (n * D).
  Hypothesis Hcap : 2 * (n * D) + n * (tau - w) <= 2 * (n * E).

  Let Hp' : 0 <= (n - 2) * (1 - p).
  Proof. apply Rmult_le_pos; lra. Qed.
  Let Hw' : 0 <= (n - 2) * (1 / 2 - w).
  Proof. apply Rmult_le_pos; lra. Qed.

  Lemma tight_gaps : n * E <= n * (p - 7 / 8) + alpha - p - w ->
    (n - 1) * (tau - w) <= 2 * (n * E) - 2 * (p - w) -> theta - 2 * D <= 3 / 4 /\ tau - w <= 1 / 4.
  Proof.
    intros HE Hwidth. split; [|apply (Rmult_le_reg_l (n - 1)); lra].
    assert (tau + 2 * D <= p - 3 / 16) by (apply (Rmult_le_reg_l n); lra).
    apply (Rmult_le_reg_l (n - 2)); lra.
  Qed.

  Lemma hard_gaps d : 0 <= d -> n * d = 1 + d -> E <= p - 7 / 8 ->
    (n - 2) * (tau - w) <= 2 * (n * E) - 2 * (p - w) ->
    theta - 2 * D <= 3 / 4 - d /\ tau - w <= 1 / 4 - d / 2.
  Proof.
    intros Hd Hnd HE%(Rmult_le_compat_l n) Hwidth; [|lra].
    assert (tau + 2 * D <= p - 1 / 4) by (apply (Rmult_le_reg_l n); lra).
    split; apply (Rmult_le_reg_l (n - 2)); lra.
  Qed.
End Gaps.

Section Costs.
  Variables (n m : nat) (c : Report).
  Hypotheses (Hn : (16 <= n)%nat) (Hm : (n < m)%nat) (Hc : within_unit n m c).
  Let Hmany := many_agents n Hn.
  Notation level := (level m c).
  Notation spare := (spare n m c).

  Lemma cost_nonneg e : 0 <= c e.
  Proof. apply Hc. Qed.

  Lemma level_falls a b : (a <= b)%nat -> 0 <= level b <= level a.
  Proof. split; [apply dearest_nonneg, Hc|apply dearest_falls; [apply Hc|lia]]. Qed.

  Lemma level_limits : level 0 <= 1 /\ level n <= 1 / 2.
  Proof. apply Hc. Qed.

  Lemma level_rank t e : (e < m)%nat ->
    ((rank m c e <= t)%nat -> level t <= c e) /\ ((t <= rank m c e)%nat -> c e <= level t).
  Proof.
    intros He. rewrite <- (dearest_rank m c e He), <- Nat.add_1_r.
    split; intros; apply level_falls; auto.
  Qed.

  Lemma level_top t e : (e < m)%nat -> if top m c t e then level t <= c e else c e <= level t.
  Proof. intros He. unfold top. cases; apply level_rank; lia. Qed.

  Lemma top_size t : (t <= m)%nat -> sum m (fun e => one_if (top m c t e)) = INR t.
  Proof. intros. rewrite top_count, Nat.min_l; auto. Qed.

  Lemma head_size : sum m (fun e => one_if (head n m c e)) = INR (quarter n).
  Proof. apply top_size. generalize (quarter_half n Hn n). lia. Qed.

  Lemma capped_sum y : sum m (fun e => Rmin (c e) y) = INR n * (1 - spare y).
  Proof. unfold PairingCosts.spare. field. lra. Qed.

  Lemma tail_sum : sum m (fun e => one_if (negb (top m c n e)) * c e) = INR n * tail n m c.
  Proof. unfold tail, cost_of. field. lra. Qed.

  Lemma tail_nonneg : 0 <= tail n m c.
  Proof.
    apply (Rmult_le_reg_l (INR n)); [lra|]. rewrite <- tail_sum, Rmult_0_r.
    apply cost_of_nonneg, cost_nonneg.
  Qed.

  Lemma spare_nonneg y : 0 <= spare y.
  Proof.
    assert (sum m (fun e => Rmin (c e) y) <= sum m c) as H by (apply sum_le; intros; apply Rmin_l).
    rewrite capped_sum in H. destruct Hc as (_ & ? & _). apply (Rmult_le_reg_l (INR n)); lra.
  Qed.

  (** Lowering the cap from level a to level b takes the difference off a + 1 chores. *)
  Lemma spare_step a b : (a <= b <= n)%nat ->
    INR n * spare (level a) + (INR a + 1) * (level a - level b) <= INR n * spare (level b).
  Proof.
    intros Hab. pose proof (level_falls a b (proj1 Hab)).
    enough (sum m (fun e => Rmin (c e) (level b) + (level a - level b) * one_if (top m c (S a) e))
            <= sum m (fun e => Rmin (c e) (level a))) as E
      by (rewrite sum_add, sum_scale, top_size, !capped_sum, S_INR in E by lia; lra).
    apply sum_le. intros e He. unfold top. cases; [|extremes; lra].
    assert (level a <= c e) by (apply level_rank; lia). extremes; lra.
  Qed.

  (** The same, with her dearest chore counted apart *)
  Lemma spare_from_first a b : (a <= b <= n)%nat ->
    level 0 - level b + INR a * (level a - level b) <= INR n * spare (level b).
  Proof.
    intros Hab. generalize (spare_step a b Hab) (spare_step 0 a ltac:(lia)).
    generalize (Rmult_le_pos _ _ (pos_INR n) (spare_nonneg (level 0))). cbn [INR]. lra.
  Qed.

  (** If a + 1 chores are that part of n, capping at level n spares that part of the gap. *)
  Lemma spare_from_part a ratio : (a <= n)%nat -> ratio * INR n <= INR a + 1 ->
    ratio * (level a - level n) <= spare (level n).
  Proof.
    intros Ha Hratio. generalize (spare_step a n ltac:(lia)) (level_falls a n Ha).
    generalize (Rmult_le_pos _ _ (pos_INR n) (spare_nonneg (level a))). intros.
    apply (Rmult_le_compat_r (level a - level n)) in Hratio; [|lra].
    apply (Rmult_le_reg_l (INR n)); lra.
  Qed.

  Lemma spare_tail : spare (level n) + level n + tail n m c = 1.
  Proof.
    apply (Rmult_eq_reg_l (INR n)); [|lra]. generalize (capped_sum (level n)).
    rewrite (sum_ext m _
      (fun e => level n * one_if (top m c n e) + one_if (negb (top m c n e)) * c e)).
    - rewrite sum_add, sum_scale, top_size, tail_sum by lia. lra.
    - intros e He. generalize (level_top n e He). destruct top; simpl; extremes; lra.
  Qed.

  Lemma capped_by_tail z : 1 - spare z <= z + tail n m c.
  Proof.
    enough (sum m (fun e => Rmin (c e) z)
            <= sum m (fun e => z * one_if (top m c n e) + one_if (negb (top m c n e)) * c e)) as E.
    { rewrite capped_sum, sum_add, sum_scale, top_size, tail_sum in E by lia.
      apply (Rmult_le_reg_l (INR n)); lra. }
    apply sum_le. intros e _. destruct top; simpl; extremes; lra.
  Qed.

  Lemma hard_spare : is_hard n m c = true -> spare (level n) <= level 0 - 7 / 8.
  Proof. generalize spare_tail. unfold is_hard. cases; [lra|discriminate]. Qed.

  Lemma hard_is_tight : is_hard n m c = true -> is_tight n m c = true.
  Proof.
    assert (0 <= epsilon n * tail n m c)
      by (apply Rmult_le_pos; [left; apply epsilon_range, Hn|apply tail_nonneg]).
    unfold is_hard, is_tight. cases; auto; lra.
  Qed.

  Lemma tight_spare : is_tight n m c = true ->
    INR n * spare (level n) <= INR n * (level 0 - 7 / 8) + alpha - level 0 - level n.
  Proof.
    unfold is_tight. destruct below eqn:H; [intros _|discriminate]. revert H.
    destruct (below_spec alpha (level 0 + level n + (1 + epsilon n) * tail n m c)) as [H|];
      [intros _|discriminate].
    apply (Rmult_lt_compat_l (INR n - 1)) in H; [|lra].
    replace (spare (level n)) with (1 - level n - tail n m c) by (generalize spare_tail; lra).
    assert ((INR n - 1) * epsilon n * tail n m c = tail n m c) by (unfold epsilon; field; lra).
    lra.
  Qed.

  Lemma situation_sizes N d : situation n m c N d ->
    (n - 1 <= N <= n)%nat /\ INR n - 1 <= INR N /\ 0 <= d <= 1 / 15.
  Proof.
    generalize (epsilon_range n Hn). intros ? [(-> & -> & _)|(-> & -> & _)];
      rewrite ?minus_INR by lia; cbn [INR]; (split; [lia|lra]).
  Qed.

  (** The two facts on which every role's bound rests *)
  Theorem situation_gaps N d : situation n m c N d ->
    level (quarter n) - 2 * spare (level (N / 2)) <= 3 / 4 - d /\
    level (N / 2) - level n <= 1 / 4 - d / 2.
  Proof.
    intros Hsituation. destruct (situation_sizes N d Hsituation) as (Hhalf%quarter_half & HN & _);
      [|exact Hn].
    destruct level_limits as [Hp Hw]. pose proof (quotient_range N 2 ltac:(lia)) as Hfloor.
    set (h := (N / 2)%nat) in *. cbn [INR] in Hfloor.
    pose proof (level_falls _ _ (proj1 Hhalf)). pose proof (level_falls _ _ (proj2 Hhalf)).
    assert (0 <= (4 * INR (quarter n) - (INR n - 2)) * (level (quarter n) - level h))
      by (generalize (quarter_range n Hn); intros; apply Rmult_le_pos; lra).
    assert (0 <= (2 * INR h + 1 - INR N) * (level h - level n)) by (apply Rmult_le_pos; lra).
    assert (0 <= (INR N + 1 - INR n) * (level h - level n)) by (apply Rmult_le_pos; lra).
    pose proof (spare_from_first _ _ Hhalf). pose proof (spare_step h n ltac:(lia)).
    pose proof (spare_from_first h n ltac:(lia)).
    destruct Hsituation as [(E & -> & ?%tight_spare)|(E & -> & ?%hard_spare)];
      apply (f_equal INR) in E.
    - destruct (tight_gaps (INR n) (level 0) (level (quarter n)) (level h) (level n)
                  (spare (level h)) (spare (level n))); auto; rewrite E in *; lra.
    - destruct (epsilon_range n Hn).
      apply (hard_gaps (INR n) (level 0) _ _ _ _ (spare (level n))); auto; lra.
  Qed.
End Costs.
