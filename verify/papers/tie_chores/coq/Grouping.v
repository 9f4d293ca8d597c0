(** Combining pairs and a triple: the fractions are feasible, bounded, and uniform on average. *)

From Paper Require Export Rebalancing HardGroups.

Lemma groups_induction (P : list nat -> Prop) :
  P [] -> (forall i j k, P [i; j; k]) ->
  (forall i j rest, length rest <> 1%nat -> P rest -> P (i :: j :: rest)) ->
  forall Q, length Q <> 1%nat -> P Q.
Proof.
  intros Hnone Htriple Hpair. fix IH 1. intros [|i [|j rest]] H; [exact Hnone|easy|].
  specialize (IH rest). destruct rest as [|k [|]]; auto; apply Hpair; try apply IH; easy.
Qed.

Lemma sum_replace n (x : Fractions) i row e : (i < n)%nat ->
  sum n (fun j => replace x i row j e) = sum n (fun j => x j e) + (row e - x i e).
Proof.
  intros Hi. rewrite <- (sum_pick n i (fun j => row e - x j e) Hi), <- sum_add.
  apply sum_ext. intros. unfold replace. cases; lra.
Qed.

Lemma uniform_fractional n m : (1 <= n)%nat -> fractional n m (uniform n).
Proof.
  intros Hn%INR_positive e _. unfold uniform. rewrite sum_const.
  split; [left; apply Rdiv_lt_0_compat|field]; lra.
Qed.

Section Grouping.
  Variables (n m : nat) (c : Profile).
  Hypothesis Hn : (1 <= n)%nat.

  Let part_nonneg part : 0 <= part -> 0 <= part / INR n.
  Proof.
    intros. apply Rmult_le_pos; auto. left. apply Rinv_0_lt_compat, lt_0_INR, Hn.
  Qed.

  Let in_union_comm i j e : in_union n m c i j e = in_union n m c j i e.
  Proof. apply orb_comm. Qed.

  Lemma grouped_pair i j rest r : length rest <> 1%nat ->
    grouped n m c (i :: j :: rest) r =
    (if Nat.even r then pair_rule n m c i j else pair_rule n m c j i) (grouped n m c rest r).
  Proof. destruct rest as [|k [|]]; easy. Qed.

  (** The members of Q keep below 1.95, and everyone else has uniform fractions. *)
  Definition serves (Q : list nat) (x : Fractions) : Prop :=
    fractional n m x /\ (forall i, In i Q -> general_bound m (c i) (x i) < 1.95) /\
    forall i, ~ In i Q -> x i = uniform n i.

  Definition all_hard (Q : list nat) : Prop := forall i, In i Q -> (i < n)%nat /\ hard n m (c i).

  Lemma serves_reordered Q Q' x : (forall i, In i Q <-> In i Q') -> serves Q x -> serves Q' x.
  Proof.
    intros E (? & Hin & Hout). split; [auto|]. split; intros i; rewrite <- E; auto.
  Qed.

  Lemma pair_serves i j rest x : all_hard [i; j] -> i <> j -> ~ In i rest -> ~ In j rest ->
    serves rest x -> serves (i :: j :: rest) (pair_rule n m c i j x).
  Proof.
    intros H Hne Hi Hj (Hx & Hin & Hout).
    destruct (H i) as [? Hard_i], (H j) as [? Hard_j]; try (simpl; tauto).
    unfold pair_rule. split; [|split].
    - intros e [Hpos Hsum]%Hx. split.
      + intros l Hl. unfold replace. cases; auto; apply part_nonneg; destruct in_union; lra.
      + rewrite !sum_replace, Hsum by auto. unfold replace. cases; [congruence|].
        rewrite !Hout, (in_union_comm j) by auto. unfold uniform. destruct in_union; lra.
    - intros l Hl. unfold replace. cases; subst.
      + apply (section_4_3_holds n m _ _ Hard_j Hard_i).
      + apply (section_4_3_holds n m _ _ Hard_i Hard_j).
      + apply Hin. destruct Hl as [|[|]]; congruence.
    - intros l Hl. simpl in Hl. unfold replace. cases; subst; try tauto. apply Hout. tauto.
  Qed.

  Lemma triple_serves i j k : all_hard [i; j; k] -> i <> j -> j <> k -> k <> i ->
    serves [i; j; k] (triple_rule n m c i j k).
  Proof.
    intros H ? ? ?.
    destruct (H i) as [? Hard_i], (H j) as [? Hard_j], (H k) as [? Hard_k]; try (simpl; tauto).
    unfold triple_rule. split; [|split].
    - intros e [Hpos Hsum]%(uniform_fractional n m Hn). split.
      + intros l Hl. unfold replace. cases; auto; apply part_nonneg, Rmult_le_pos;
          try apply Rplus_le_le_0_compat; try apply one_if_range; lra.
      + rewrite !sum_replace, Hsum by auto. unfold replace. cases; try congruence.
        rewrite (in_union_comm j), (in_union_comm k), !one_if_negb. unfold uniform. lra.
    - intros l Hl. unfold replace. cases; subst.
      + apply (section_4_4_holds n m _ _ _ Hard_k Hard_i Hard_j).
      + apply (section_4_4_holds n m _ _ _ Hard_j Hard_i Hard_k).
      + eapply Rlt_trans; [apply (section_4_4_holds n m _ _ _ Hard_i Hard_j Hard_k)|lra].
      + destruct Hl as [|[|[|[]]]]; congruence.
    - intros l Hl. simpl in Hl. unfold replace. cases; subst; tauto.
  Qed.

  Lemma grouped_serves r Q :
    length Q <> 1%nat -> NoDup Q -> all_hard Q -> serves Q (grouped n m c Q r).
  Proof.
    intros HQ. pattern Q. revert Q HQ. apply groups_induction.
    - split; [apply uniform_fractional, Hn|easy].
    - intros i j k [Hi [Hj _]%NoDup_cons_iff]%NoDup_cons_iff H. simpl in Hi, Hj. cbn [grouped].
      destruct (r mod 3)%nat as [|[|]];
        (eapply serves_reordered; [|apply triple_serves; [intros l Hl; apply H|..]]);
        simpl in *; try tauto; intros ->; tauto.
    - intros i j rest Hrest IH [Hi [Hj Hdistinct]%NoDup_cons_iff]%NoDup_cons_iff H.
      specialize (IH Hdistinct (fun l Hl => H l (or_intror (or_intror Hl)))).
      rewrite grouped_pair by auto. destruct (Nat.even r);
        (eapply serves_reordered; [|apply pair_serves; [intros l Hl; apply H|..|exact IH]]);
        simpl in *; try tauto; intros ->; tauto.
  Qed.

  (** That many draws select each member of each group of Q equally often. *)
  Definition fair_draws (k : nat) (Q : list nat) : Prop :=
    (k = 6 \/ k = 2 /\ Nat.even (length Q) = true \/ k = 3 /\ length Q = 3 \/ length Q = 0)%nat.

  Lemma draws_fair Q : length Q <> 1%nat -> fair_draws (draws Q) Q.
  Proof.
    unfold fair_draws, draws. destruct (length Q) as [|[|[|[|k]]]]; try (simpl; tauto).
    destruct Nat.even; tauto.
  Qed.

  Lemma grouped_average k l e Q : length Q <> 1%nat -> NoDup Q -> fair_draws k Q ->
    sum k (fun r => grouped n m c Q r l e) = INR k * (1 / INR n).
  Proof.
    intros HQ. pattern Q. revert Q HQ. apply groups_induction.
    - intros _ _. apply (sum_const k (1 / INR n)).
    - intros i j i' [Hi [Hj _]%NoDup_cons_iff]%NoDup_cons_iff Hk. simpl in Hi, Hj.
      assert (triple_rule n m c i j i' l e + triple_rule n m c j i' i l e
              + triple_rule n m c i' i j l e = 3 * (1 / INR n)).
      { unfold triple_rule, replace, uniform.
        cases; subst; try tauto; rewrite ?one_if_negb; lra. }
      destruct Hk as [->|[[_ [=]]|[[-> _]|[=]]]]; simpl; lra.
    - intros i j rest Hrest IH [Hi [_ Hdistinct]%NoDup_cons_iff]%NoDup_cons_iff Hk. simpl in Hi.
      assert ((k = 6 \/ k = 2)%nat /\ fair_draws k rest) as [Heven Hfair].
      { unfold fair_draws in *. simpl in Hk. destruct Hk as [|[|[[_ [=]]|[=]]]]; tauto. }
      rewrite (sum_ext k _ _ (fun r _ => f_equal (fun x => x l e) (grouped_pair i j rest r Hrest))).
      specialize (IH Hdistinct Hfair). unfold pair_rule, replace.
      destruct Heven as [-> | ->]; simpl in IH |- *;
        cases; subst; try tauto; try destruct in_union; lra.
  Qed.
End Grouping.
