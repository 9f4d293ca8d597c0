(** Theorem 4.4, for every n: the mechanism has equal marginals and keeps to 1.97. *)

From Paper Require Export Rounding Grouping OneHardAgent.

Section Scaled.
  Variables (n m : nat) (reports : Profile).
  Hypotheses (Hsizes : (1 <= n < m)%nat) (Hreports : profile m reports).
  Let c : Profile := fun i => normalized n m (reports i).
  Let Hn := proj1 Hsizes.

  Let within i : within_unit n m (c i).
  Proof. apply normalized_within_unit; auto. Qed.

  Lemma hard_agents_distinct : NoDup (hard_agents n m c).
  Proof. apply NoDup_filter, seq_NoDup. Qed.

  Lemma hard_agents_hard : all_hard n m c (hard_agents n m c).
  Proof.
    intros i [Hi%in_seq H]%filter_In. split; [lia|]. revert H. cases; [intros _|discriminate].
    split; [|assumption]. split; [exact Hsizes|]. split; [apply within|].
    destruct (unit_cost_normalized n m (reports i)) as [|Z]; auto.
    enough (gamma n m (c i) = 0) by lra. rewrite gamma_by_rest. unfold dearest, cost_of, c.
    rewrite !sum_zero by (intros; rewrite Z; lra). lra.
  Qed.

  Lemma others_easy i : (i < n)%nat -> ~ In i (hard_agents n m c) -> gamma n m (c i) <= 1.95.
  Proof.
    intros Hi H. apply Rnot_lt_le. contradict H. apply filter_In.
    split; [apply in_seq; lia|cases; tauto].
  Qed.

  (** One of Lemma 4.2's two bounds applies to agent i, and is at most 1.97. *)
  Definition rounds_well (x : Fractions) (i : nat) : Prop :=
    general_bound m (c i) (x i) <= 1.97 \/
    cost_of m (x i) (top m (c i) n) = 1 /\ sharper_bound n m (c i) (x i) <= 1.97.

  Lemma intermediate_cases :
    (exists h, hard_agents n m c = [h]) \/
    length (hard_agents n m c) <> 1%nat /\ intermediate n m c = grouped n m c (hard_agents n m c).
  Proof. unfold intermediate. destruct (hard_agents n m c) as [|h [|]]; eauto; right; easy. Qed.

  Lemma intermediate_rounds_well r :
    fractional n m (intermediate n m c r) /\
    forall i, (i < n)%nat -> rounds_well (intermediate n m c r) i.
  Proof.
    generalize hard_agents_hard others_easy. destruct intermediate_cases as [[h E]|[HQ ->]].
    - unfold intermediate. rewrite E. intros Hhard Heasy. destruct (Hhard h); [left; auto|].
      set (sign := if Nat.even r then 1 else -1).
      assert (sign = 1 \/ sign = -1) by (unfold sign; destruct (Nat.even r); auto).
      split; [apply exchanged_fractional; auto|]. intros i Hi.
      destruct (Nat.eq_dec i h) as [->|]; [left; apply hard_agent_bound; auto|right].
      split; [apply top_fills_a_slot; auto|]. left. apply easy_agent_bound; auto.
      apply Heasy; auto. intros [|[]]; congruence.
    - intros Hhard Heasy.
      destruct (grouped_serves n m c Hn r _ HQ hard_agents_distinct Hhard) as (? & Hin & Hout).
      split; [auto|]. intros i Hi.
      destruct (in_dec Nat.eq_dec i (hard_agents n m c)) as [Hbound%Hin|Hnot]; [left; lra|right].
      rewrite Hout by auto. split; [|eapply Rle_trans; [apply Heasy; auto|lra]].
      unfold cost_of, uniform. rewrite sum_scale_r, top_count, Nat.min_l by lia.
      field. apply not_0_INR. lia.
  Qed.

  Lemma intermediate_average i e :
    sum (draws (hard_agents n m c)) (fun r => intermediate n m c r i e)
    = INR (draws (hard_agents n m c)) * (1 / INR n).
  Proof.
    destruct intermediate_cases as [[h E]|[HQ ->]].
    - unfold intermediate. rewrite E. generalize (exchanged_average n m c h i e). simpl. lra.
    - apply grouped_average; auto using hard_agents_distinct, draws_fair.
  Qed.

  Let draws_positive Q : (1 <= draws Q)%nat.
  Proof. unfold draws. destruct (length Q) as [|[|[|[|]]]]; auto; destruct (Nat.even _); lia. Qed.

  Lemma rebalanced_lottery : lottery n m (rebalance_and_round n m reports).
  Proof.
    apply uniformly_below_lottery; [auto|]. intros r _.
    apply rounding_lottery, intermediate_rounds_well.
  Qed.

  Lemma rebalanced_chance i e :
    (i < n)%nat -> (e < m)%nat -> chance (rebalance_and_round n m reports) i e = 1 / INR n.
  Proof.
    intros Hi He. unfold chance, rebalance_and_round. fold c. rewrite expect_uniformly_below.
    rewrite (sum_ext _ _ (fun r => intermediate n m c r i e)), intermediate_average.
    - generalize (draws_positive (hard_agents n m c)). intros. field. split; apply not_0_INR; lia.
    - intros r _. apply rounding_chance; auto. apply intermediate_rounds_well.
  Qed.

  Lemma rebalanced_ratio a i : outcome (rebalance_and_round n m reports) a -> (i < n)%nat ->
    at_most_times_mms n m 1.97 (reports i) (cost m (reports i) a i).
  Proof.
    intros (r & _ & Ha)%outcome_uniformly_below Hi. apply normalized_ratio; auto.
    assert (profile m c) by (intros j; apply within).
    destruct (intermediate_rounds_well r) as [Hx Hwell], (Hwell i Hi) as [Hbound|[? Hbound]];
      (eapply Rle_trans; [|exact Hbound]).
    - apply (rounding_general_bound n m c); auto.
    - apply (rounding_sharper_bound n m c); auto.
  Qed.
End Scaled.

Theorem rebalancing_achieves n m : (1 <= n)%nat ->
  achieves n m 1.97 (rebalancing n m) /\ equal_marginal n m (rebalancing n m).
Proof.
  intros Hn. assert (1 <= n < Nat.max m (n + 1))%nat by lia.
  destruct (drop_dummies n m (Nat.max m (n + 1)) 1.97 (rebalancing n m)) as (? & ? & ?);
    [lia|lia| |auto using equal_marginal_achieves].
  split; [|split]; intros reports; intros.
  - apply rebalanced_lottery; auto.
  - apply rebalanced_chance; auto.
  - apply rebalanced_ratio; auto.
Qed.

Theorem finding_all_n_holds : finding_all_n.
Proof.
  split; [exact hard_needs_eleven|]. intros n m Hn.
  exists (rebalancing n m). apply rebalancing_achieves, Hn.
Qed.

Theorem theorem_4_4_holds : theorem_4_4.
Proof. intros n m Hn. apply finding_all_n_holds. lia. Qed.
