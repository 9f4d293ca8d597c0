(** Pairing: SPREAD gives the others usable shares, and the odd one out bears both her roles. *)

From Paper Require Export PairingPairs.

Section Average.
  Variables n o : nat.
  Hypotheses (Hn : (16 <= n)%nat) (Ho : (o < n)%nat).
  Notation average := (average n o).

  Lemma average_const x : average (fun _ => x) = x.
  Proof.
    unfold Pairing.average. rewrite (sum_ext n _ (fun j => x - one_if (j =? o) * x))
      by (intros; rewrite one_if_negb; lra).
    rewrite sum_minus, sum_const, (sum_pick n o (fun _ => x)) by auto.
    generalize (many_agents n Hn). intros. unfold epsilon. field. lra.
  Qed.

  Lemma average_le f g : (forall j, f j <= g j) -> average f <= average g.
  Proof.
    intros H. apply Rmult_le_compat_l; [left; apply epsilon_range, Hn|].
    apply sum_le. intros. apply Rmult_le_compat_l; [apply one_if_range|apply H].
  Qed.

  Lemma average_ext f g : (forall j, f j = g j) -> average f = average g.
  Proof. intros H. apply Rle_antisym; apply average_le; intros; rewrite H; lra. Qed.

  Lemma average_linear a b f g :
    average (fun j => a * f j + b * g j) = a * average f + b * average g.
  Proof.
    unfold Pairing.average. rewrite <- !Rmult_assoc, <- !sum_scale, <- sum_add.
    apply sum_ext. intros. ring.
  Qed.

  Lemma average_affine a b f : average (fun j => a * f j + b) = a * average f + b.
  Proof.
    rewrite (average_ext _ (fun j => a * f j + 1 * b)), (average_linear a 1 f (fun _ => b)),
      average_const; intros; lra.
  Qed.

  (** A sum that is affine in each entry of a vector keeps its bound under averaging. *)
  Lemma average_bound m (term : nat -> R -> R) (v : nat -> Vector) most :
    (forall e x, term e x = (term e 1 - term e 0) * x + term e 0) ->
    (forall j, sum m (fun e => term e (v j e)) <= most) ->
    sum m (fun e => term e (average (fun j => v j e))) <= most.
  Proof.
    intros Haffine H. rewrite <- (average_const most).
    eapply Rle_trans; [right|apply average_le, H].
    rewrite (sum_ext m _ (fun e => average (fun j => term e (v j e)))).
    - unfold Pairing.average. rewrite sum_scale, sum_swap. f_equal.
      apply sum_ext. intros. apply sum_scale.
    - intros e _. rewrite Haffine, <- average_affine. apply average_ext. auto.
  Qed.

  Lemma average_fits m c (s : Vector) (v : nat -> Vector) first second z :
    (forall j, fits m c (fun e => s e * role false (v j) e) first second z) ->
    fits m c (fun e => s e * role false (fun e => average (fun j => v j e)) e) first second z.
  Proof.
    intros H. repeat split.
    1-3: apply (average_bound m (fun e x => one_if (below _ (c e)) * (s e * (2 - x))));
      [intros; ring|apply H].
    enough (sum m (fun e => s e * (2 - average (fun j => v j e)) * Rmin (c e) z)
            <= alpha - (first + second - z)) by (simpl; lra).
    apply (average_bound m (fun e x => s e * (2 - x) * Rmin (c e) z)); [intros; ring|].
    intros j. destruct (H j) as (_ & _ & _ & E). simpl in E. lra.
  Qed.
End Average.

Section Spread.
  Variables (n m : nat) (c : Profile) (o : nat).
  Hypotheses (Hn : (16 <= n)%nat) (Hm : (n < m)%nat) (Ho : (o < n)%nat).
  Hypotheses (Hc : within_unit n m (c o)) (Hhard : is_hard n m (c o) = true).
  Notation in_head := (head n m (c o)).
  Notation T j := (top m (c j) n).
  Notation level := (level m (c o)).
  Notation toward := (toward n m c o).
  Notation spread_vector := (spread_vector n m c o).
  Notation load := (load m (c o) (plain n)).
  Let Hmany := many_agents n Hn.
  Let Hquarter := quarter_range n Hn.
  Let Hnth := nth_range n Hn.

  Lemma odd_one_role : can_take_role n m (c o) (plain n) 0.
  Proof.
    destruct (plain_share n m Hn). repeat (split; [assumption|]). left. auto using hard_is_tight.
  Qed.

  Let Hcap := cap_range n m _ _ _ Hn Hm odd_one_role.

  (** * The vectors v_j *)

  Lemma kept_rate j : let rate := INR n / kept n m c o j in
    1 <= rate <= 2 /\ sum m (fun e => rate * one_if (T j e && negb (in_head e))) = INR n.
  Proof.
    assert (INR n - INR (quarter n) <= kept n m c o j <= INR n) as Hkept.
    { unfold kept.
      rewrite count_sum, <- (top_size m (c j) n), <- (head_size n m (c o)), <- sum_minus by lia.
      split; apply sum_le; intros e _; destruct (in_head e), (T j e); simpl; lra. }
    intros rate. assert (rate * kept n m c o j = INR n) as E by (unfold rate; field; lra).
    rewrite sum_scale, <- count_sum. split; [|exact E].
    split; apply (Rmult_le_reg_r (kept n m c o j)); lra.
  Qed.

  Lemma toward_range t j e : 0 <= t <= 1 ->
    if in_head e then toward t j e = 0 else 1 <= toward t j e <= 2.
  Proof.
    destruct (kept_rate j) as [? _]. unfold Pairing.toward, toward_paired, toward_single.
    destruct (is_hard n m (c j)), (in_head e), (T j e); lra.
  Qed.

  Lemma toward_in_range t j : 0 <= t <= 1 -> in_range m (toward t j).
  Proof. intros Ht e _. generalize (toward_range t j e Ht). destruct (in_head e); lra. Qed.

  Lemma single_on_top t j : sum m (fun e => one_if (T j e) * toward_single n m c o t j e) = INR n.
  Proof.
    rewrite <- (proj2 (kept_rate j)). apply sum_ext. intros e _. unfold toward_single.
    destruct (in_head e), (T j e); simpl; lra.
  Qed.

  Lemma spread_in_range t : 0 <= t <= 1 -> in_range m (spread_vector t).
  Proof.
    intros Ht e He. rewrite <- (average_const n o Hn Ho 0), <- (average_const n o Hn Ho 2).
    split; apply average_le; auto; intros j; apply toward_in_range; auto.
  Qed.

  (** * The shares of the others *)

  Lemma carrying_share heads v : in_range m v -> is_share m (carrying n heads v).
  Proof.
    intros Hv e He. pose proof (role_range m heads v Hv e He) as Hrole. cbn [carrying part sharers].
    destruct (epsilon_range n Hn) as [Heps E]. rewrite minus_INR by lia.
    change (1 / _) with (epsilon n).
    assert (0 <= 1 + epsilon n * (1 - role heads v e) <= 1 + epsilon n)
      by (clear - Hrole Heps; nra).
    split; apply (Rmult_le_reg_r (INR n)); try lra; unfold Rdiv; rewrite Rmult_assoc, Rinv_l; lra.
  Qed.

  Lemma carrying_on_top heads t j :
    filled m (c j) (carrying n heads (toward_single n m c o t j)) n = 1.
  Proof.
    set (rate := if heads then - epsilon n else epsilon n). unfold filled, cost_of.
    rewrite (sum_ext m _ (fun e => (1 - rate) / INR n * one_if (T j e)
      + rate / INR n * (one_if (T j e) * toward_single n m c o t j e))).
    - rewrite sum_add, !sum_scale, single_on_top, top_size by lia. field. lra.
    - intros e _. unfold rate. destruct heads; simpl; field; lra.
  Qed.

  Lemma carrying_drifts heads t :
    0 <= t <= 1 -> drifts n m (carrying n heads (toward_paired n m c o t)) (epsilon n).
  Proof.
    intros Ht f B Hf Hsum. destruct (epsilon_range n Hn) as [Heps _].
    set (extra e := (1 - role heads (toward_paired n m c o t) e) * f e).
    rewrite <- sum_scale, (sum_ext m _ (fun e => f e + epsilon n * extra e))
      by (intros; unfold extra; simpl; field; lra).
    rewrite sum_add, sum_scale.
    enough (sum m extra <= 2 / 5 * INR n * B) as E
      by (apply (Rmult_le_compat_l (epsilon n)) in E; lra).
    assert (0 <= B) by (generalize (Hf n Hm); lra). destruct heads.
    - apply Rle_trans with (sum m (fun e => 3 / 2 * B * one_if (in_head e))).
      + apply sum_le. intros e E%Hf. unfold extra, role, toward_paired.
        destruct (in_head e); simpl; clear - E Ht; nra.
      + rewrite sum_scale, head_size by auto.
        assert (0 <= B * (4 / 15 * INR n - INR (quarter n))) by (apply Rmult_le_pos; lra). lra.
    - apply Rle_trans with (sum m (fun e => 2 / 5 * f e)); [|rewrite sum_scale; lra].
      apply sum_le. intros e E%Hf. unfold extra, role, toward_paired.
      destruct (in_head e); clear - E Ht; nra.
  Qed.

  Lemma spread_total heads e : sum n (fun j => spread n m c o heads j e) = 1.
  Proof.
    set (t := stretch n m c o). set (rate := if heads then - epsilon n else epsilon n).
    rewrite (sum_ext n _ (fun j => one_if (j =? o) * (1 / INR n * role heads (spread_vector t) e)
      + one_if (negb (j =? o)) * (rate / INR n * toward t j e + (1 - rate) / INR n))).
    - rewrite sum_add, (sum_pick n o (fun _ => _)) by auto.
      replace (sum n _) with ((INR n - 1) * average n o
        (fun j => rate / INR n * toward t j e + (1 - rate) / INR n))
        by (unfold average, epsilon; field; lra).
      rewrite average_affine by auto. fold (spread_vector t e). unfold rate, epsilon.
      destruct heads; simpl; field; lra.
    - intros j _. unfold spread, rate. fold t. cases; destruct heads; simpl; field; lra.
  Qed.

  (** * The choice of t *)

  (** At t = 0, weight only moves from H, where the cap binds, to chores that cost no more. *)
  Lemma unstretched_load : load (spread_vector 0) <= load (fun _ => 1).
  Proof.
    set (tau := cap m (c o) (plain n)) in *.
    apply (average_bound n o Hn Ho m (fun e x => 1 / INR n * x * Rmin (c o e) tau));
      [intros; ring|].
    intros j. assert (sum m (fun e => toward 0 j e - 1) <= 0) as Hmoved.
    { unfold Pairing.toward. destruct (is_hard n m (c j)).
      - apply Rle_trans with (sum m (fun _ => 0)); [apply sum_le|rewrite sum_const; lra].
        intros e _. unfold toward_paired. destruct (in_head e); lra.
      - apply Rle_trans with
          (sum m (fun e => one_if (T j e) * toward_single n m c o 0 j e - one_if (T j e))).
        + apply sum_le. intros e _. unfold toward_single. destruct (in_head e), (T j e); simpl; lra.
        + rewrite sum_minus, single_on_top, top_size by lia. lra. }
    apply Rle_trans with (load (fun _ => 1) + 1 / INR n * tau * sum m (fun e => toward 0 j e - 1)).
    - unfold Pairing.load. rewrite <- sum_scale, <- sum_add. apply sum_le. intros e He. fold tau.
      assert (0 <= (toward 0 j e - 1) * (tau - Rmin (c o e) tau)) as E.
      { generalize (toward_range 0 j e ltac:(lra)) (level_top n m (c o) Hn Hm Hc (quarter n) e He).
        fold (in_head e). destruct (in_head e); intros; [rewrite Rmin_right; lra|].
        apply Rmult_le_pos; extremes; lra. }
      apply (Rmult_le_compat_l (1 / INR n)) in E; simpl; lra.
    - apply (Rmult_le_compat_l (1 / INR n * tau)) in Hmoved; [|apply Rmult_le_pos]; lra.
  Qed.

  Lemma plain_load : load (fun _ => 1) <= target n m (c o).
  Proof.
    pose proof (both_roles n m _ _ _ Hn Hm odd_one_role).
    assert (load (fun _ => 1) = 1 - spare n m (c o) (cap m (c o) (plain n))).
    { unfold Pairing.load, spare. cbn [plain part]. rewrite sum_scale. lra. }
    assert (spare n m (c o) (cap m (c o) (plain n)) <= spare n m (c o) (level n)).
    { apply (Rmult_le_reg_l (INR n)); [lra|].
      eapply Rle_trans;
        [|apply (spare_step n m _ Hn Hm Hc (n / 2)); generalize (quarter_half n Hn n); lia].
      change (level (n / 2)) with (cap m (c o) (plain n)).
      assert (0 <= (INR (n / 2) + 1) * (cap m (c o) (plain n) - level n)); [|lra].
      generalize (pos_INR (n / 2)). intros. apply Rmult_le_pos; lra. }
    generalize (hard_spare n m _ Hn Hm Hc Hhard). unfold target. lra.
  Qed.

  Lemma stretch_spec : let t := stretch n m c o in 0 <= t <= 1 /\
    load (spread_vector t) <= target n m (c o) /\
    (t = 1 \/ load (spread_vector t) = target n m (c o)).
  Proof.
    unfold stretch. destruct Rle_dec; [simpl; lra|].
    destruct (meeting_point (load (spread_vector 0)) (load (spread_vector 1)) (target n m (c o)))
      as [Ht E]; try (generalize unstretched_load plain_load; lra).
    set (t := (_ - _) / _) in *. enough (load (spread_vector t) = target n m (c o)) by lra.
    rewrite <- E, <- load_between. apply sum_ext. intros e _. do 2 f_equal.
    unfold Pairing.spread_vector. rewrite <- average_linear. apply average_ext; auto. intros j.
    unfold Pairing.toward, toward_paired, toward_single.
    destruct (is_hard n m (c j)), (in_head e), (T j e); lra.
  Qed.

  (** * Heavy at t = 1 *)

  Let deep := (n - quarter n)%nat.
  Let second := Rmax (level deep) (2 / 5).

  Let deep_size : INR deep = INR n - INR (quarter n).
  Proof. apply minus_INR. generalize (quarter_half n Hn n). lia. Qed.

  Lemma deep_level : level deep <= level n + 1 / 6 - 1 / 2 * (1 / INR n).
  Proof.
    generalize (spare_from_first n m _ Hn Hm Hc deep n ltac:(lia)). rewrite deep_size. intros.
    assert (INR n * spare n m (c o) (level n) <= INR n * (level 0 - 7 / 8))
      by (apply Rmult_le_compat_l; [lra|apply hard_spare; auto]).
    assert (0 <= (INR n - 1) * (1 - level 0)) by (apply Rmult_le_pos; lra).
    assert (0 <= (INR n + 1 - 4 * INR (quarter n)) * (level deep - level n)).
    { generalize (level_falls n m _ Hn Hm Hc deep n ltac:(lia)). intros. apply Rmult_le_pos; lra. }
    apply (Rmult_le_reg_l (3 * INR n - 1)); lra.
  Qed.

  Let per_agent : 1 / INR n * INR (quarter n) <= 1 / 4 + 1 / 4 * (1 / INR n).
  Proof. generalize (Rmult_le_compat_l (1 / INR n) _ _ ltac:(lra) (proj2 Hquarter)). lra. Qed.

  (** Bounds a sum over o's plain fractions by a multiple of H and a remainder. *)
  Let by_head (f rest : Vector) a :
    (forall e, (e < m)%nat -> f e <= a * one_if (in_head e) + rest e) ->
    sum m (fun e => 1 / INR n * f e) <= a * (1 / INR n * INR (quarter n)) + 1 / INR n * sum m rest.
  Proof.
    intros E%sum_le. rewrite sum_add, sum_scale, head_size in E by auto. rewrite sum_scale.
    apply (Rmult_le_compat_l (1 / INR n)) in E; lra.
  Qed.

  Let heavy j : Vector := fun e => plain n e * role false (toward 1 j) e.

  Let heavy_dearer j y :
    dearer_than m (c o) (heavy j) y
    = sum m (fun e => 1 / INR n * (one_if (below y (c o e)) * (2 - toward 1 j e))).
  Proof. apply sum_ext. intros. unfold heavy. simpl. ring. Qed.

  Lemma stretched_second j : dearer_than m (c o) (heavy j) second <= 1.
  Proof.
    rewrite heavy_dearer.
    eapply Rle_trans; [apply (by_head _ (fun e => one_if (top m (c o) deep e)) 1)|].
    - intros e He. generalize (toward_range 1 j e ltac:(lra)) (level_top n m _ Hn Hm Hc deep e He).
      generalize (Rmax_l (level deep) (2 / 5)). fold second.
      destruct (in_head e), (top m (c o) deep e); cases; lra.
    - rewrite top_size, deep_size by lia. lra.
  Qed.

  Lemma stretched_third j : dearer_than m (c o) (heavy j) (2 / 5) <= 2 /\
    3 / 5 + second + sum m (fun e => heavy j e * Rmin (c o e) (2 / 5)) <= alpha.
  Proof.
    rewrite heavy_dearer.
    rewrite (sum_ext m (fun e => heavy j e * _)
               (fun e => 1 / INR n * ((2 - toward 1 j e) * Rmin (c o e) (2 / 5))))
      by (intros; unfold heavy; simpl; ring).
    pose proof deep_level. pose proof (cost_nonneg n m _ Hc) as Hpos.
    unfold Pairing.toward. destruct (is_hard n m (c j)); split.
    - eapply Rle_trans; [apply (by_head _ (fun e => 3 / 2 * c o e) (7 / 5))|].
      + intros e _. specialize (Hpos e). unfold toward_paired. destruct (in_head e); cases; lra.
      + rewrite sum_scale. pose proof (proj1 (proj2 Hc)) as E.
        apply (Rmult_le_compat_l (1 / INR n)) in E; lra.
    - eapply Rle_trans;
        [apply Rplus_le_compat_l, (by_head _ (fun e => 3 / 5 * Rmin (c o e) (2 / 5)) (14 / 25))|].
      + intros e _. unfold toward_paired. destruct (in_head e); simpl; extremes; lra.
      + replace (1 / INR n * sum m _) with (3 / 5 * (1 - spare n m (c o) (2 / 5)))
          by (rewrite sum_scale; unfold spare; lra).
        generalize (spare_nonneg n m _ Hn Hc (2 / 5)) (capped_by_tail n m (c o) Hn Hm (2 / 5))
          (spare_tail n m _ Hn Hm Hc)
          (spare_from_part n m _ Hn Hm Hc deep (3 / 4) ltac:(lia) ltac:(lra)).
        unfold second. apply Rmax_case; lra.
    - eapply Rle_trans;
        [apply (by_head _ (fun e => one_if (T j e)) 2)|rewrite top_size by lia; lra].
      intros e _. destruct (kept_rate j) as [? _]. unfold toward_single.
      destruct (in_head e), (T j e); cases; lra.
    - eapply Rle_trans;
        [apply Rplus_le_compat_l, (by_head _ (fun e => 2 / 5 * one_if (T j e)) (4 / 5))|].
      + intros e _. destruct (kept_rate j) as [[Hrate _] _]. unfold toward_single.
        assert (0 <= Rmin (c o e) (2 / 5) <= 2 / 5) as E by (specialize (Hpos e); extremes; lra).
        destruct (in_head e), (T j e); simpl; clear - E Hrate; nra.
      + rewrite sum_scale, top_size by lia. unfold second. apply Rmax_case; lra.
  Qed.

  Theorem odd_one_suited : suits m (c o) (plain n) (spread_vector (stretch n m c o)).
  Proof.
    destruct stretch_spec as (Ht & Hload & Hend). pose proof (spread_in_range _ Ht).
    pose proof odd_one_role. intros [|].
    { apply (light_within_target n m _ _ 0); auto. intros e He.
      rewrite <- (average_const n o Hn Ho 0). apply average_ext; auto. intros j.
      generalize (toward_range _ j e Ht). rewrite He. auto. }
    destruct Hend as [->|]; [|apply (heavy_past_target n m _ _ 0); auto; lra].
    exists 1, second, (2 / 5). pose proof deep_level.
    do 2 (split; [unfold second; extremes; lra|]). apply average_fits; auto. intros j.
    destruct (stretched_third j) as [Hthird Hbound].
    repeat split; [|apply stretched_second|exact Hthird|unfold heavy in Hbound; lra].
    apply none_dearer. intros e _ ?. assert (c o e <= level 0) by apply at_most_dearest, Hc. lra.
  Qed.
End Spread.
