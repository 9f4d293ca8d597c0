(** Lemmas B.2 and B.3: the splits that Mechanism 3 uses. *)

From Paper Require Import Statements Balancing.
From Choreproof Require Import Shares.

Lemma first_is_dearest m c e d : report m c -> (e < m)%nat -> rank m c e = 0%nat -> c d <= c e.
Proof.
  intros Hc He Hfirst. rewrite <- (dearest_rank m c e He), Hfirst. apply at_most_dearest, Hc.
Qed.

Lemma mms_half m c share : is_mms 2 m c share -> sum m c <= 2 * share.
Proof. intros H%mms_average. simpl in H. lra. Qed.

(** Lemma B.1, as a bound on each part *)
Lemma balanced_parts m c : profile m c -> exists a, allocation 2 m a /\
  forall i part, (i < 2)%nat -> (part < 2)%nat ->
    2 * cost m (c i) a part <= sum m (c i) + largest m (c i).
Proof.
  intros (a & Ha & Hgap)%lemma_B_1_holds. exists a. split; [exact Ha|]. intros i part Hi Hpart.
  rewrite <- (cost_total 2 m (c i) a Ha). generalize (Hgap i Hi). simpl. unfold Rabs.
  destruct part as [|[|]]; [| |lia]; destruct Rcase_abs; lra.
Qed.

(** * Lemma B.2: both agents nominate e *)

Section Greedy.
  Variables (m : nat) (c : Report) (most target : R).
  Hypotheses (Hmost : forall e, c e <= most) (Htarget : 0 < target).

  Lemma first_crossing free : target <= cost_of m c free ->
    exists k, (k <= m)%nat /\ target <= cost_of k c free < target + most.
  Proof.
    unfold cost_of. induction m as [|k IH]; intros H; [simpl in H; lra|].
    destruct (Rle_or_lt target (sum k (fun e => one_if (free e) * c e))) as [(j & ? & ?)%IH|].
    - exists j. auto.
    - exists (S k). split; [auto|]. specialize (Hmost k). simpl in *.
      destruct (free k); simpl in *; lra.
  Qed.

  (** Take free chores until they cost the target. *)
  Lemma greedy free : target <= cost_of m c free -> exists taken rest,
    target <= cost_of m c taken < target + most /\
    (forall e, free e = false -> taken e = false /\ rest e = false) /\
    forall d, cost_of m d free = cost_of m d taken + cost_of m d rest.
  Proof.
    intros (k & Hk & H)%first_crossing.
    exists (fun e => (e <? k) && free e), (fun e => negb (e <? k) && free e). split; [|split].
    - unfold cost_of in *. rewrite <- (sum_prefix m k _ Hk) in H.
      erewrite sum_ext; [exact H|]. intros. cbv beta. rewrite one_if_andb. ring.
    - intros e ->. split; apply andb_false_r.
    - intros d. unfold cost_of. rewrite <- sum_add. apply sum_ext. intros.
      rewrite !one_if_andb, one_if_negb. ring.
  Qed.
End Greedy.

Section CommonNominee.
  Variables (m e : nat).
  Hypothesis He : (e < m)%nat.

  (** To an agent with costs c, both P + e and the rest are within 4/3. *)
  Let suits (c : Report) (P : nat -> bool) : Prop :=
    forall share, is_mms 2 m c share ->
      c e + cost_of m c P <= 4 / 3 * share /\ sum m c - c e - cost_of m c P <= 4 / 3 * share.

  Lemma suits_if_large c P : report m c -> sum m c <= 3 * c e ->
    3 * cost_of m c P <= sum m c - c e -> suits c P.
  Proof.
    intros Hc Hlarge HP share Hshare.
    generalize (mms_half _ _ _ Hshare) (mms_chore _ _ _ _ Hc Hshare e)
      (cost_of_nonneg m c P (proj1 Hc)). lra.
  Qed.

  (** The mixed case: of three greedy sets that suit d, the cheapest under c suits c. *)
  Lemma mixed_case c d : report m c -> report m d -> (forall j, d j <= d e) ->
    sum m c <= 3 * c e -> 3 * d e < sum m d -> exists P, P e = false /\ suits c P /\ suits d P.
  Proof.
    intros Hc [Hnonneg _] Hfirst Hlarge Hsmall. specialize (Hnonneg e).
    set (others j := negb (j =? e)).
    assert (forall f, cost_of m f others = sum m f - f e) as Hothers.
    { intros f. unfold others. rewrite cost_of_rest. f_equal. apply sum_pick, He. }
    assert (others e = false) as Hout by (unfold others; rewrite Nat.eqb_refl; reflexivity).
    pose proof (greedy m d (d e) (sum m d / 3 - d e) Hfirst ltac:(lra)) as take.
    pose proof (Hothers d) as Hd.
    destruct (take others) as (S1 & rest1 & B1 & O1 & E1); [lra|]. rewrite E1 in Hd.
    destruct (take rest1) as (S2 & rest2 & B2 & O2 & E2); [lra|]. rewrite E2 in Hd.
    destruct (take rest2) as (S3 & rest3 & B3 & O3 & E3); [lra|].
    apply O1 in Hout as [Out1 [Out2 [Out3 _]%O3]%O2].
    assert (exists P, P e = false /\ 3 * cost_of m c P <= sum m c - c e /\
              sum m d / 3 - d e <= cost_of m d P < sum m d / 3 - d e + d e) as (P & ? & ? & HP).
    { rewrite <- Hothers, E1, E2, E3. pose proof (cost_of_nonneg m c rest3 (proj1 Hc)).
      set (total := cost_of m c S1 + _).
      destruct (Rle_or_lt (3 * cost_of m c S1) total); [exists S1; auto|].
      destruct (Rle_or_lt (3 * cost_of m c S2) total); [exists S2; auto|].
      exists S3. refine (conj Out3 (conj _ B3)). subst total. lra. }
    exists P. split; [auto|]. split; [apply suits_if_large; auto|].
    intros share Hshare%mms_half. clear - HP Hshare Hsmall. lra.
  Qed.

  Lemma split_if_suits (c : Profile) P : P e = false -> suits (c 0%nat) P -> suits (c 1%nat) P ->
    exists a, allocation 2 m a /\ forall i part, (i < 2)%nat -> (part < 2)%nat ->
      at_most_times_mms 2 m (4 / 3) (c i) (cost m (c i) a part).
  Proof.
    intros Hout H0 H1. set (a j := if (j =? e) || P j then 0%nat else 1%nat).
    assert (allocation 2 m a) as Ha by (intros j _; unfold a; destruct (_ || _); auto).
    exists a. split; [exact Ha|]. intros i part Hi Hpart share Hshare.
    assert (suits (c i) P) as H by (destruct i as [|[|]]; [auto|auto|lia]).
    assert (cost m (c i) a 0 = c i e + cost_of m (c i) P) as Hfirst.
    { rewrite <- (sum_pick m e (c i) He). unfold cost, cost_of. rewrite <- sum_add.
      apply sum_ext. intros j _. unfold a.
      destruct (Nat.eqb_spec j e) as [->|]; [rewrite Hout|destruct (P j)]; simpl; ring. }
    generalize (H share Hshare) (cost_total 2 m (c i) a Ha). simpl.
    destruct part as [|[|]]; [lra|lra|lia].
  Qed.
End CommonNominee.

Theorem lemma_B_2_holds : lemma_B_2.
Proof.
  intros m c e Hc He Hrank.
  assert (forall i, (i < 2)%nat -> forall j, c i j <= c i e) as Hfirst
    by (intros; apply (first_is_dearest m); auto).
  destruct (Rle_or_lt (sum m (c 0%nat)) (3 * c 0%nat e)),
           (Rle_or_lt (sum m (c 1%nat)) (3 * c 1%nat e)).
  - (* A third of the total or more to both: e stands alone. *)
    apply (split_if_suits m e He c (fun _ => false)); [reflexivity|..];
      apply suits_if_large; auto; unfold cost_of; rewrite sum_scale; simpl;
      rewrite Rmult_0_l, Rmult_0_r; apply Rge_le, Rge_minus, Rle_ge, sum_term_le; auto;
      intros; apply Hc.
  - destruct (mixed_case m e He (c 0%nat) (c 1%nat)) as (P & ? & ? & ?); auto.
    apply (split_if_suits m e He c P); assumption.
  - destruct (mixed_case m e He (c 1%nat) (c 0%nat)) as (P & ? & ? & ?); auto.
    apply (split_if_suits m e He c P); assumption.
  - (* Less than a third to both: balance all the chores. *)
    destruct (balanced_parts m c Hc) as (a & Ha & Hparts). exists a. split; [exact Ha|].
    intros i part Hi Hpart share Hshare%mms_half. specialize (Hparts i part Hi Hpart).
    assert (largest m (c i) <= c i e) by (apply largest_le; [apply Hc|auto]).
    destruct i as [|[|]]; [lra|lra|lia].
Qed.

(** * Lemma B.3: the nominations differ *)

Section DistinctNominees.
  Variables (m own other : nat) (c : Report) (share : R).
  Hypotheses (Hc : report m c) (Hshare : is_mms 2 m c share).
  Hypotheses (Hown : (own < m)%nat) (Hother : (other < m)%nat) (Hdistinct : own <> other).
  Hypothesis Hfirst : forall e, c e <= c own.

  (** Two of own, other and e share a bundle. *)
  Lemma third_chore_fits e : (e < m)%nat -> e <> own -> e <> other -> c e + c other <= share.
  Proof.
    intros He Hne Hne'. destruct Hshare as ((a & Ha & Hmost) & _).
    assert (forall d d', (d < m)%nat -> (d' < m)%nat -> d <> d' -> a d = a d' ->
              c d + c d' <= share) as together.
    { intros d d' Hd Hd' Hdd E. eapply Rle_trans; [|apply (Hmost (a d')); auto].
      apply cost_of_members; auto; [apply Hc|rewrite E|]; apply Nat.eqb_refl. }
    assert (a e = a other \/ a e = a own \/ a own = a other) as [E|[E|E]]
      by (generalize (Ha e He) (Ha own Hown) (Ha other Hother); lia);
      apply together in E; auto; generalize (Hfirst e) (Hfirst other); lra.
  Qed.

  (** The costs of the remaining chores, the paper's R *)
  Variable rest : Report.
  Hypothesis Hrest : forall e, rest e = if (e =? own) || (e =? other) then 0 else c e.

  Lemma balanced_rest_fits a part : 2 * cost m rest a part <= sum m rest + largest m rest ->
    cost_of m c (fun e => (e =? other) || (negb (e =? own) && (a e =? part))) <= 5 / 4 * share.
  Proof.
    intros Hbalanced.
    replace (cost_of _ _ _) with (c other + cost m rest a part).
    2: { rewrite <- (sum_pick m other c Hother). unfold cost, cost_of. rewrite <- sum_add.
         apply sum_ext. intros e _. rewrite Hrest. cases; ring. }
    assert (sum m rest = sum m c - c own - c other) as Htotal.
    { rewrite <- (sum_pick m own c Hown), <- (sum_pick m other c Hother), <- !sum_minus.
      apply sum_ext. intros e _. rewrite Hrest. cases; [congruence|ring..]. }
    assert (largest m rest <= c own).
    { apply largest_le; [apply Hc|]. intros e _. rewrite Hrest.
      destruct (_ || _); [apply Hc|apply Hfirst]. }
    assert (largest m rest <= share - c other).
    { pose proof (mms_chore _ _ _ _ Hc Hshare other). apply largest_le; [lra|]. intros e He.
      generalize (third_chore_fits e He). rewrite Hrest. cases; intros Hfits; try lra.
      do 2 specialize (Hfits ltac:(assumption)). lra. }
    generalize (mms_half _ _ _ Hshare) (Hfirst other). lra.
  Qed.
End DistinctNominees.

Theorem lemma_B_3_holds : lemma_B_3.
Proof.
  intros m c nominee Hc Hdistinct Hnominee.
  set (rest i e := if (e =? nominee 0%nat) || (e =? nominee 1%nat) then 0 else c i e).
  destruct (balanced_parts m rest) as (a & Ha & Hparts).
  { intros i. unfold rest. split; intros e; destruct (_ || _); try apply Hc; intros; lra. }
  exists a. split; [exact Ha|]. intros i part Hi Hpart share Hshare.
  apply balanced_rest_fits with (rest := rest i); auto; try (apply Hnominee; lia).
  - destruct i as [|[|]]; [auto|auto|lia].
  - intros e. apply (first_is_dearest m); [auto|apply Hnominee, Hi..].
  - intros e. destruct i as [|[|]]; [|rewrite orb_comm|lia]; reflexivity.
Qed.
