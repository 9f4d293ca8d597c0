(** Theorem B.4: Mechanism 3 is truthful in expectation, envy-free, and within 4/3. *)

From Paper Require Import Statements TwoAgentSplits TwoAgentMechanism.
From Choreproof Require Import Shares.

Lemma nominee_spec m c i :
  (0 < m)%nat -> (nominee m c i < m)%nat /\ rank m (c i) (nominee m c i) = 0%nat.
Proof.
  intros (e & He & Hrank)%(rank_onto m (c i)).
  assert (In (nominee m c i) (filter (top m (c i) 1) (seq 0 m)))
    as [Hin%in_seq Htop]%filter_In; [|apply (Nat.ltb_lt _ 1) in Htop; lia].
  assert (In e (filter (top m (c i) 1) (seq 0 m))) as Hin.
  { apply filter_In. rewrite in_seq. unfold top. rewrite Hrank. split; [lia|reflexivity]. }
  unfold nominee. destruct (filter _ _); [destruct Hin|left; reflexivity].
Qed.

Lemma top_is_nominee m c i e : (e < m)%nat -> top m (c i) 1 e = (e =? nominee m c i).
Proof.
  intros He. destruct (nominee_spec m c i) as [Hin Hrank]; [lia|]. unfold top.
  destruct (Nat.eqb_spec e (nominee m c i)) as [->|Hne]; [rewrite Hrank; reflexivity|].
  apply Nat.ltb_ge. generalize (rank_injective m (c i) _ _ He Hin). lia.
Qed.

Lemma two_agent_mechanism m : mechanism 2 m (two_agent m).
Proof.
  intros c _. apply uniformly_below_lottery; [auto|]. intros coin _. apply certain_lottery.
  intros e _. unfold two_agent_outcome, exchange_nominees, deal.
  destruct (nominee m c 0 =? nominee m c 1); cases; auto.
Qed.

(** The part that the coin gives agent i *)
Definition part_for (i coin : nat) : nat := if i =? coin then 0%nat else 1%nat.

Lemma deal_spec split coin e i : (split e < 2)%nat -> (coin < 2)%nat -> (i < 2)%nat ->
  (deal split coin e =? i) = (split e =? part_for i coin).
Proof.
  unfold deal. destruct (split e) as [|[|]]; [| |lia]; (destruct coin as [|[|]]; [| |lia]);
    (destruct i as [|[|]]; [| |lia]); reflexivity.
Qed.

Section OneProfile.
  Variables (m : nat) (c : Profile).
  Hypothesis Hc : profile m c.

  (** In either branch the bundles are those of a split, which Lemma B.2 or B.3 bounds. *)
  Lemma two_agent_bundles i : (0 < m)%nat -> (i < 2)%nat -> exists split, allocation 2 m split /\
    let bundle part e :=
      if nominee m c 0 =? nominee m c 1 then split e =? part
      else (e =? nominee m c (1 - i)) || (negb (e =? nominee m c i) && (split e =? part)) in
    (forall coin e, (coin < 2)%nat -> (e < m)%nat ->
       (two_agent_outcome m c coin e =? i) = bundle (part_for i coin) e) /\
    forall part, (part < 2)%nat ->
      at_most_times_mms 2 m (4 / 3) (c i) (cost_of m (c i) (bundle part)).
  Proof.
    intros Hm Hi. pose proof (fun j => nominee_spec m c j Hm) as Hnominee.
    unfold two_agent_outcome. destruct (Nat.eqb_spec (nominee m c 0) (nominee m c 1)) as [E|Hne].
    - assert (forall j, (j < 2)%nat -> rank m (c j) (nominee m c 0) = 0%nat) as Hrank
        by (intros [|[|]] ?; [|rewrite E|lia]; apply Hnominee).
      destruct (any_spec (fun _ => 0%nat) _ (lemma_B_2_holds m c _ Hc (proj1 (Hnominee _)) Hrank))
        as [Ha Hparts].
      exists (common_split m c). split; [exact Ha|]. split; [|intros part; apply Hparts, Hi].
      intros coin e Hcoin He. apply deal_spec; [apply Ha|..]; assumption.
    - destruct (any_spec (fun _ => 0%nat) _ (lemma_B_3_holds m c _ Hc Hne (fun j _ => Hnominee j)))
        as [Ha Hparts].
      exists (distinct_split m c). split; [exact Ha|]. split.
      + intros coin e Hcoin He. rewrite <- deal_spec by (try apply Ha; assumption).
        unfold exchange_nominees.
        destruct i as [|[|]]; [| |lia]; cbn [Nat.sub];
          destruct (Nat.eqb_spec e (nominee m c 0)), (Nat.eqb_spec e (nominee m c 1));
          (reflexivity || congruence).
      + intros part Hpart share Hshare.
        eapply Rle_trans; [apply (Hparts i part Hi Hpart _ Hshare)|].
        generalize (mms_nonneg _ _ _ _ (Hc i) Hshare). lra.
  Qed.

  Lemma two_agent_chance i e : (i < 2)%nat -> (e < m)%nat ->
    chance (two_agent m c) i e =
      (1 + one_if (top m (c (1 - i)%nat) 1 e) - one_if (top m (c i) 1 e)) / 2.
  Proof.
    intros Hi He. destruct (two_agent_bundles i) as (split & Ha & Hbundle & _); [lia|auto|].
    unfold chance, two_agent. rewrite expect_uniformly_below. cbn [sum].
    rewrite !expect_certain, !Hbundle, !top_is_nominee by auto.
    assert (one_if (split e =? part_for i 0) + one_if (split e =? part_for i 1) = 1) as Hhalves.
    { specialize (Ha e He). destruct (split e) as [|[|]]; [| |lia];
        (destruct i as [|[|]]; [| |lia]); simpl; ring. }
    change (INR 2) with 2. f_equal.
    destruct (Nat.eqb_spec (nominee m c 0) (nominee m c 1)) as [E|Hne].
    - replace (nominee m c (1 - i)) with (nominee m c i) by (destruct i as [|[|]]; [auto..|lia]).
      lra.
    - destruct (Nat.eqb_spec e (nominee m c (1 - i))), (Nat.eqb_spec e (nominee m c i));
        cbn [orb andb negb one_if]; [|lra..]. destruct i as [|[|]]; simpl in *; lia.
  Qed.

  (** Under any costs d, agent i expects half of all, plus half of the other's nominee,
      less half of her own. *)
  Lemma two_agent_expected d i : (i < 2)%nat ->
    2 * expected_cost m d (two_agent m c) i =
      sum m d + cost_of m d (top m (c (1 - i)%nat) 1) - cost_of m d (top m (c i) 1).
  Proof.
    intros Hi. rewrite expected_by_chances. unfold cost_of.
    rewrite <- sum_scale, <- sum_add, <- sum_minus. apply sum_ext. intros e He.
    rewrite two_agent_chance by auto. lra.
  Qed.
End OneProfile.

Lemma two_agent_truthful m : TIE 2 m (two_agent m).
Proof.
  intros c i lie Hc Hi Hlie.
  generalize (two_agent_expected m c Hc (c i) i Hi) (own_top_is_dearest m (c i) lie 1 (Hc i))
    (two_agent_expected m _ (replace_profile m c i lie Hc Hlie) (c i) i Hi).
  unfold replace at 2 3. cases; (lra || lia).
Qed.

Lemma two_agent_envy_free m : EF 2 m (two_agent m).
Proof.
  intros c i j Hc Hi Hj.
  generalize (two_agent_expected m c Hc (c i) i Hi) (two_agent_expected m c Hc (c i) j Hj)
    (own_top_is_dearest m (c i) (c j) 1 (Hc i)).
  destruct i as [|[|]]; [| |lia]; (destruct j as [|[|]]; [| |lia]); cbn [Nat.sub]; lra.
Qed.

Lemma two_agent_ex_post m : ex_post 2 m (4 / 3) (two_agent m).
Proof.
  intros c a i Hc (coin & Hcoin & ->%outcome_certain)%outcome_uniformly_below Hi share Hshare.
  destruct (Nat.eq_0_gt_0_cases m) as [->|Hm].
  { generalize (mms_nonneg _ _ _ _ (Hc i) Hshare). cbn. lra. }
  destruct (two_agent_bundles m c Hc i Hm Hi) as (split & _ & Hbundle & Hparts).
  eapply Rle_trans; [|apply (Hparts (part_for i coin)); [unfold part_for; cases|]; auto].
  right. apply sum_ext. intros e He. rewrite Hbundle; auto.
Qed.

Theorem theorem_B_4_holds : theorem_B_4.
Proof.
  intros m. exists (two_agent m). split; [|intros; apply two_agent_chance; assumption].
  exact (conj (two_agent_mechanism m)
    (conj (two_agent_truthful m) (conj (two_agent_envy_free m) (two_agent_ex_post m)))).
Qed.
