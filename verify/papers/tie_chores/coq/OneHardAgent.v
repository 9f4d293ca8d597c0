(** Section 4.5: the exchange between the only hard agent and the others, for every n. *)

From Paper Require Export Rebalancing HardAgents.

Section Others.
  Variables (n h : nat).
  Hypothesis Hh : (h < n)%nat.
  Notation others := (over_others n h).

  Lemma sum_with_others x f : sum n (fun j => if j =? h then x else f j) = x + others f.
  Proof.
    rewrite <- (sum_pick n h (fun _ => x) Hh) at 1. unfold over_others. rewrite <- sum_add.
    apply sum_ext. intros. cases; lra.
  Qed.

  Lemma others_const x : others (fun _ => x) = (INR n - 1) * x.
  Proof.
    generalize (sum_with_others x (fun _ => x)).
    rewrite (sum_ext n _ (fun _ => x)), sum_const by (intros; cases; auto). lra.
  Qed.

  Lemma others_ext f g : (forall j, f j = g j) -> others f = others g.
  Proof. intros H. apply sum_ext. intros. rewrite H. reflexivity. Qed.

  Lemma others_scale x f : others (fun j => x * f j) = x * others f.
  Proof. unfold over_others. rewrite <- sum_scale. apply sum_ext. intros. cases; lra. Qed.

  Lemma others_minus f g : others (fun j => f j - g j) = others f - others g.
  Proof. unfold over_others. rewrite <- sum_minus. apply sum_ext. intros. cases; lra. Qed.

  Lemma others_le f g : (forall j, f j <= g j) -> others f <= others g.
  Proof. intros H. apply sum_le. intros. cases; [lra|auto]. Qed.

  Lemma others_lt f g : (2 <= n)%nat -> (forall j, f j < g j) -> others f < others g.
  Proof.
    intros Hn H. apply (sum_lt _ _ _ (1 - h)); [intros; cases; [lra|left; auto]|lia|].
    cases; [lia|auto].
  Qed.
End Others.

(** The two allocations average to the uniform one. *)
Lemma exchanged_average n m c h j e :
  exchanged n m c h 1 j e + exchanged n m c h (-1) j e = 2 / INR n.
Proof.
  unfold exchanged. cases; [|unfold taken; lra].
  rewrite (others_ext n h (fun j => taken n m c h (-1) j e) (fun j => -1 * taken n m c h 1 j e)).
  - rewrite others_scale. lra.
  - intros. unfold taken. lra.
Qed.

Section Exchange.
  Variables (n m : nat) (c : Profile) (h : nat).
  Hypotheses (Hh : (h < n)%nat) (Hhard : hard n m (c h)).
  Notation others := (over_others n h).
  Notation large := (large c h).
  Notation T j := (top m (c j) n).
  Notation shared := (large_in_top n m c h).
  Notation a := (top_rate n m c h).
  Notation b := (rest_rate n m c h).
  Notation rate := (rate n m c h).
  Notation x := (exchanged n m c h).

  Let eleven : 11 <= INR n.
  Proof. generalize (le_INR _ _ (hard_needs_eleven n m _ Hhard)). simpl. lra. Qed.

  Let size_T j : size m (T j) = INR n.
  Proof. apply size_top. destruct (hard_sizes n m _ Hhard). lia. Qed.

  (** * The rates a and b are small *)

  Lemma large_bounds : size m large < 5 / 44 * INR n /\
    0.94 * size m large <= cost_of m (c h) large < 47 / 440 * INR n.
  Proof.
    destruct (hard_excess n m _ Hhard) as (? & _).
    generalize (cost_of_within n m _ large (hard_within n m _ Hhard)).
    enough (0.94 * size m large <= cost_of m (c h) large) by lra.
    apply cost_of_at_least. intros e _. unfold Rebalancing.large. cases; [lra|discriminate].
  Qed.

  Lemma shared_range j : 0 <= shared j <= size m large.
  Proof.
    split; [apply pos_INR|]. unfold large_in_top. rewrite count_sum. apply sum_le. intros e _.
    destruct (T j e), (large e); simpl; lra.
  Qed.

  Lemma top_rate_balances j : a j * size m (fun e => T j e && negb (large e)) = shared j.
  Proof.
    replace (size m _) with (INR n - shared j).
    - generalize (shared_range j) (proj1 large_bounds). intros. unfold top_rate. field. lra.
    - rewrite <- (size_T j). unfold large_in_top, size. rewrite count_sum, <- sum_minus.
      apply sum_ext. intros e _. destruct (T j e), (large e); simpl; lra.
  Qed.

  Lemma top_rate_range j : 0 <= a j < 5 / 39.
  Proof.
    generalize (shared_range j) (proj1 large_bounds). intros. unfold top_rate.
    split; [apply (Rmult_le_reg_r (INR n - shared j))|apply (Rmult_lt_reg_r (INR n - shared j))];
      try lra; unfold Rdiv; rewrite Rmult_assoc, Rinv_l; lra.
  Qed.

  Lemma to_offset_range j : 0 < to_offset n m c h j < (47 / 440 + 0.03) * INR n.
  Proof.
    unfold to_offset. set (B := fun e => T j e && negb (large e)).
    destruct (top_rate_range j) as [Ha _], (hard_within n m _ Hhard) as [[Hc _] _].
    assert (cost_of m (c h) B <= 0.94 * size m B) as HB.
    { unfold size. rewrite <- sum_scale. apply sum_le. intros e _. unfold B, Rebalancing.large.
      destruct (T j e); cases; lra. }
    apply (Rmult_le_compat_l _ _ _ Ha) in HB.
    generalize (Rmult_le_pos _ _ Ha (cost_of_nonneg m _ B Hc)) (top_rate_balances j).
    generalize (shared_range j) large_bounds. fold B. lra.
  Qed.

  Lemma available_bound j : 173 / 440 * INR n < available n m c h j.
  Proof.
    unfold available. rewrite cost_of_rest. destruct (hard_excess n m _ Hhard) as (_ & ? & _).
    generalize (cost_of_within n m _ (fun e => T j e || large e) (hard_within n m _ Hhard)).
    generalize (size_union m (T j) large) (proj1 large_bounds). rewrite size_T. lra.
  Qed.

  Lemma rest_rate_spec :
    0 < b < 301 / 865 /\ b * others (available n m c h) = others (to_offset n m c h).
  Proof.
    assert (2 <= n)%nat as Hn by (generalize (hard_needs_eleven n m _ Hhard); lia).
    assert (others (fun _ => 0) < others (to_offset n m c h)
            < others (fun j => 301 / 865 * available n m c h j)) as H.
    { split; apply others_lt; auto; intros j;
        generalize (to_offset_range j) (available_bound j); lra. }
    rewrite others_const, others_scale in H by auto.
    assert (b * others (available n m c h) = others (to_offset n m c h))
      by (unfold rest_rate; field; lra).
    repeat split; auto; apply (Rmult_lt_reg_r (others (available n m c h))); lra.
  Qed.

  (** * Both allocations are feasible *)

  Let delta := / (INR n * (INR n - 1)).

  Let delta_spec : 0 < delta /\ 1 / INR n = (INR n - 1) * delta.
  Proof. split; [apply Rinv_0_lt_compat, Rmult_lt_0_compat|unfold delta; field]; lra. Qed.

  Let taken_eq sign j e : taken n m c h sign j e = sign * delta * rate j e.
  Proof. unfold taken, delta, Rdiv. ring. Qed.

  Variable sign : R.
  Hypothesis Hsign : sign = 1 \/ sign = -1.

  Lemma taken_range j e : - delta <= taken n m c h sign j e <= delta.
  Proof.
    assert (-1 <= rate j e <= 1) as [Hlow Hhigh].
    { generalize (top_rate_range j) (proj1 rest_rate_spec). unfold Rebalancing.rate.
      destruct (large e), (T j e); lra. }
    apply (Rmult_le_compat_l delta) in Hlow, Hhigh; try lra.
    rewrite taken_eq. destruct Hsign as [-> | ->]; lra.
  Qed.

  Lemma exchanged_fractional : fractional n m (x sign).
  Proof.
    intros e _. unfold exchanged. split.
    - intros j _. cases.
      + generalize (others_le n h _ _ (fun j => proj1 (taken_range j e))).
        rewrite others_const by auto. lra.
      + generalize (taken_range j e) (Rmult_le_compat_l delta 11 (INR n) ltac:(lra) eleven). lra.
    - rewrite sum_add, sum_const, sum_with_others by auto.
      rewrite (others_ext n h (fun j => - _) (fun j => -1 * taken n m c h sign j e)), others_scale
        by (intros; lra).
      field. lra.
  Qed.

  (** * The hard agent *)

  Lemma rate_cost j : sum m (fun e => rate j e * c h e) =
    to_offset n m c h j - b * available n m c h j - 0.03 * INR n.
  Proof.
    unfold to_offset, available.
    match goal with |- _ = ?L + _ - ?A - ?B - _ => transitivity (L - A - B); [|ring] end.
    unfold cost_of. rewrite <- !sum_scale, <- !sum_minus. apply sum_ext. intros e _.
    unfold Rebalancing.rate. destruct (large e), (T j e); simpl; ring.
  Qed.

  Lemma hard_fractional_cost :
    sum m (fun e => x sign h e * c h e) = sum m (c h) / INR n - sign * 0.03.
  Proof.
    transitivity (1 / INR n * sum m (c h)
                  + others (fun j => sign * delta * sum m (fun e => rate j e * c h e))).
    - unfold exchanged. rewrite Nat.eqb_refl.
      rewrite (sum_ext m _ _ (fun e _ => Rmult_plus_distr_r _ _ _)), sum_add, sum_scale. f_equal.
      unfold over_others. rewrite (sum_ext m _ _ (fun e _ => eq_sym (sum_scale_r _ _ _))), sum_swap.
      apply sum_ext. intros j _. cases; [apply sum_zero|rewrite <- sum_scale; apply sum_ext];
        intros; rewrite ?taken_eq; ring.
    - rewrite others_scale, (others_ext n h _ _ rate_cost), !others_minus, others_const by auto.
      rewrite others_scale, (proj2 rest_rate_spec). unfold delta. field. lra.
  Qed.

  Lemma hard_agent_bound : general_bound m (c h) (x sign h) <= 1.97.
  Proof.
    pose proof (hard_within n m _ Hhard) as Hunit. generalize hard_fractional_cost.
    assert (sum m (c h) / INR n <= 1)
      by (destruct Hunit as (_ & ? & _); apply (Rmult_le_reg_l (INR n)); [|field_simplify]; lra).
    destruct Hsign as [-> | ->]; [generalize (general_bound_within n m _ (x 1 h) Hunit); lra|].
    enough (general_bound m (c h) (x (-1) h) <= 0.94 + sum m (fun e => x (-1) h e * c h e)) by lra.
    apply general_bound_le; [lra|]. intros e _. unfold exchanged. rewrite Nat.eqb_refl.
    destruct (large e) eqn:Large; [|revert Large; unfold Rebalancing.large; cases; [easy|lra]].
    rewrite (others_ext n h _ (fun _ => - delta)), others_const; [lra|auto|].
    intros j. rewrite taken_eq. unfold Rebalancing.rate. rewrite Large. ring.
  Qed.

  (** * Another agent, j *)

  Variable j : nat.
  Hypotheses (Hj : j <> h) (Hunit : within_unit n m (c j)).
  Notation outside := (cost_of m (c j) (fun e => negb (T j e))).

  Let x_eq e : x sign j e = 1 / INR n - sign * delta * rate j e.
  Proof. unfold exchanged. rewrite taken_eq. cases; [tauto|ring]. Qed.

  Lemma top_fills_a_slot : cost_of m (x sign j) (T j) = 1.
  Proof.
    transitivity (1 / INR n * size m (T j)
                  - sign * delta * (shared j - a j * size m (fun e => T j e && negb (large e)))).
    - unfold large_in_top, size. rewrite count_sum, <- (sum_scale m (a j)), <- sum_minus.
      rewrite <- !sum_scale, <- sum_minus. apply sum_ext. intros e _. rewrite x_eq.
      unfold Rebalancing.rate. destruct (large e), (T j e); simpl; ring.
    - rewrite top_rate_balances, size_T. field. lra.
  Qed.

  (** Her bound grows only through chores outside her top n: with sign 1 those that are not
      large, and with sign -1 those that are. *)
  Lemma easy_agent_growth :
    sharper_bound n m (c j) (x sign j) <= gamma n m (c j) + 0.35 * delta * outside \/
    sharper_bound n m (c j) (x sign j) < gamma n m (c j) + 0.02.
  Proof.
    destruct Hunit as (Hc & _ & _ & Hhalf), rest_rate_spec as [Hb _], delta_spec as [Hdelta Hn].
    assert (forall extra, (forall e, (e < m)%nat ->
                one_if (negb (T j e)) * (- sign * rate j e * c j e) <= extra e) ->
              sharper_bound n m (c j) (x sign j) <= gamma n m (c j) + delta * sum m extra) as grow.
    { intros extra H. unfold gamma, sharper_bound, cost_of. rewrite !Rplus_assoc.
      do 2 apply Rplus_le_compat_l. rewrite <- sum_scale, <- sum_add. apply sum_le.
      intros e He%H. apply (Rmult_le_compat_l delta) in He; [rewrite x_eq|]; lra. }
    unfold Rebalancing.rate in grow. destruct Hsign as [E|E]; [left|right].
    - eapply Rle_trans; [apply (grow (fun e => 0.35 * (one_if (negb (T j e)) * c j e)))|].
      + intros e _. pose proof (proj1 Hc e) as Hpos. rewrite E.
        generalize (Rmult_le_compat_r _ b 0.35 Hpos ltac:(lra)).
        destruct (T j e), (large e); simpl; lra.
      + rewrite sum_scale. unfold cost_of. lra.
    - eapply Rle_lt_trans; [apply (grow (fun e => 1 / 2 * one_if (large e)))|].
      + intros e He. rewrite E. generalize (Rmult_le_pos b _ ltac:(lra) (proj1 Hc e)).
        destruct (T j e) eqn:Top; [|apply outside_top in Top; auto]; destruct (large e); simpl; lra.
      + rewrite sum_scale. fold (size m large).
        generalize (Rmult_lt_compat_l _ _ _ Hdelta (proj1 large_bounds)).
        enough (delta * INR n <= 0.1) by lra.
        apply (Rmult_le_reg_r (INR n - 1)); [|unfold delta; field_simplify]; lra.
  Qed.

  (** As printed *)
  Lemma easy_agent_from_nineteen :
    (19 <= n)%nat -> sharper_bound n m (c j) (x sign j) < gamma n m (c j) + 0.02.
  Proof.
    intros Hn%le_INR. simpl in Hn. destruct easy_agent_growth; [|auto].
    enough (delta * outside <= 1 / 18) by lra. destruct Hunit as ([Hc _] & Hsum & _).
    apply Rle_trans with (delta * INR n).
    - apply Rmult_le_compat_l; [lra|]. rewrite cost_of_rest.
      generalize (cost_of_nonneg m _ (T j) Hc). lra.
    - apply (Rmult_le_reg_r (INR n - 1)); [|unfold delta; field_simplify]; lra.
  Qed.

  (** For every n: if her bound grows by much, then it was well below 2 to begin with. *)
  Lemma easy_agent_bound : gamma n m (c j) <= 1.95 -> sharper_bound n m (c j) (x sign j) < 1.97.
  Proof.
    intros Heasy. destruct easy_agent_growth as [H|]; [|lra].
    enough (gamma n m (c j) + delta * outside <= 2) by lra.
    destruct Hunit as (Hc & Hsum & Hone & _), (hard_sizes n m _ Hhard) as [Hn Hm].
    pose proof (cost_of_top_at_least m _ (n - 1) Hc ltac:(lia)) as Htop.
    rewrite Nat.sub_add, minus_INR in Htop by auto. simpl (INR 1) in Htop.
    pose proof (dearest_falls m _ Hc n (n + 1) ltac:(lia)) as Hnext.
    apply (Rmult_le_compat_l (INR n - 1)) in Hnext; [|lra].
    apply (Rmult_le_compat_l (INR n - 2)) in Hone; [|lra].
    rewrite gamma_by_rest. apply (Rmult_le_reg_l (INR n - 1)); [lra|].
    replace (_ * _) with ((INR n - 1) * (dearest m (c j) 1 + dearest m (c j) (n + 1)) + outside)
      by (unfold delta; field; lra).
    rewrite cost_of_rest. lra.
  Qed.
End Exchange.

Theorem section_4_5_holds : section_4_5.
Proof.
  intros n m c h sign Hn Hh Hhard Hsign Heasy.
  assert (INR (count m (large c h)) < 5 * INR n / 44 /\
          cost_of m (c h) (large c h) < 47 * INR n / 440) as [Hfew Hcheap].
  { rewrite count_sum. generalize (large_bounds n m c h Hhard). unfold size. lra. }
  split; [exact Hfew|]. split; [exact Hcheap|].
  split; [apply (rest_rate_spec n m c h); auto|].
  split; [apply (exchanged_fractional n m c h); auto|].
  split; [apply (hard_fractional_cost n m c h); auto|].
  split; [apply (hard_agent_bound n m c h); auto|]. intros j Hj Hne.
  split.
  { eapply Rle_lt_trans; [apply (shared_range n m c h j)|]. rewrite count_sum in Hfew. exact Hfew. }
  split; [apply (top_rate_range n m c h); auto|]. split.
  { change (173 / 440 < available n m c h j / INR n). pose proof (INR_positive n ltac:(lia)).
    assert (173 / 440 * INR n < available n m c h j) by (apply available_bound; auto).
    apply (Rmult_lt_reg_r (INR n)); [|field_simplify]; lra. }
  split; [apply (top_fills_a_slot n m c h); auto|].
  apply (easy_agent_from_nineteen n m c h); auto. apply scaled_within, Heasy; auto.
Qed.
