(** The pairing mechanism has equal marginals and keeps to 15/8, and so 15/8 is within reach for
    every n. *)

From Paper Require Import Statements Results TwoAgentTheorem.
From Paper Require Export PairingSpread.

Section Scaled.
  Variables (n m : nat) (c : Profile).
  Hypotheses (Hn : (16 <= n)%nat) (Hm : (n < m)%nat) (Hc : forall i, within_unit n m (c i)).
  Let Hmany := many_agents n Hn.

  Definition all_bearable (x : nat -> nat -> R) : Prop :=
    fractional n m x /\ forall i, (i < n)%nat -> bearable m (c i) (x i).

  (** Those in A have the share s and take roles, and the others can bear their shares. *)
  Lemma pairs_bearable (share : nat -> Vector) (s : Share) d A coin :
    fractional n m share -> NoDup A -> Nat.even (length A) = true ->
    (forall i, In i A -> (i < n)%nat /\ share i = s /\ can_take_role n m (c i) s d) ->
    (forall i, (i < n)%nat -> ~ In i A -> bearable m (c i) (share i)) ->
    all_bearable (fun j e => share j e * paired n m c s A coin j e).
  Proof.
    intros Hshare Hdistinct Heven Hin Hout.
    pose proof (fun i => paired_bearable n m c s d coin i A (conj Hn Hm) Heven
                           (fun j Hj => proj2 (proj2 (Hin j Hj)))) as Hpaired.
    split; [intros e He; destruct (Hshare e He) as [Hpos <-]; split|].
    - intros i Hi. apply Rmult_le_pos; [auto|].
      destruct (in_dec Nat.eq_dec i A); [apply Hpaired; auto|rewrite paired_outside; auto; lra].
    - apply (paired_total n m c s (fun j => share j e) (s e)); auto.
      intros i (? & -> & _)%Hin. auto.
    - intros i Hi. destruct (in_dec Nat.eq_dec i A) as [Hmember|].
      + destruct (Hin i Hmember) as (_ & -> & _). apply Hpaired, Hmember.
      + apply (bearable_ext _ _ (share i)); auto. intros. rewrite paired_outside; auto. lra.
  Qed.

  Lemma without_odd_one_bearable A coin : NoDup A -> Nat.even (length A) = true ->
    (forall i, In i A -> (i < n)%nat /\ is_tight n m (c i) = true) ->
    (forall i, (i < n)%nat -> is_hard n m (c i) = true -> In i A) ->
    all_bearable (without_odd_one n m c A coin).
  Proof.
    intros ? ? Hin Hout. destruct (nth_range n Hn) as [? E], (plain_share n m Hn).
    apply (pairs_bearable (fun _ => plain n) (plain n) 0); auto.
    - intros e _. simpl. rewrite sum_const. split; intros; lra.
    - intros i []%Hin. do 5 (split; [auto|]). left. auto.
    - intros i Hi Hnot. apply (single_bearable n m _ _ (1 / INR n)); auto; simpl.
      + unfold filled, cost_of. rewrite sum_scale_r, top_size by lia. exact E.
      + generalize (Hout i Hi). rewrite (Rmult_comm _ (INR n)), E. unfold is_hard.
        cases; [tauto|lra].
  Qed.

  Lemma with_odd_one_bearable o A heads coin : NoDup (o :: A) -> Nat.even (length A) = true ->
    (forall i, In i (o :: A) <-> (i < n)%nat /\ is_hard n m (c i) = true) ->
    (forall i, (i < n)%nat -> is_tight n m (c i) = true -> is_hard n m (c i) = true) ->
    all_bearable (with_odd_one n m c o A heads coin).
  Proof.
    intros [Hodd ?]%NoDup_cons_iff ? Hmembers Htight. simpl in Hmembers.
    destruct (proj1 (Hmembers o)) as [Ho Hhard]; [auto|].
    destruct (stretch_spec n m c o) as [Ht _]; auto.
    assert (forall j, is_share m (carrying n heads (toward n m c o (stretch n m c o) j))) as Hshare
      by (intros; eapply carrying_share, toward_in_range; eauto).
    apply (pairs_bearable _ _ (epsilon n)); auto.
    - intros e He. split; [|apply spread_total; auto]. intros j _. unfold spread.
      cases; [|apply Hshare, He]. apply Rmult_le_pos; [left; apply nth_range, Hn|].
      apply (role_range m); auto. apply spread_in_range; auto.
    - intros i Hi. destruct (proj1 (Hmembers i)) as [? E]; [auto|]. specialize (Hshare i).
      unfold spread, toward in *. rewrite E in *. cases; [congruence|].
      do 4 (split; [auto|]). split; [apply carrying_drifts|right]; auto.
    - intros i Hi Hnot. unfold spread. cases; [subst; apply odd_one_suited; auto|].
      assert (is_hard n m (c i) = false) as E
        by (apply not_true_is_false; intros ?; destruct (proj2 (Hmembers i)); auto).
      specialize (Hshare i). specialize (Htight i Hi). unfold toward in *. rewrite E in *.
      apply (single_bearable n m _ _ _ (conj Hn Hm) (Hc i) Hshare); [apply carrying_on_top; auto|].
      replace (_ * INR n) with (1 + epsilon n)
        by (unfold epsilon; cbn [carrying sharers]; rewrite minus_INR by lia; simpl; field; lra).
      revert Htight. unfold is_tight. cases; [intros F; discriminate (F eq_refl)|lra].
  Qed.

  Lemma in_agents test i : In i (agents n c test) <-> (i < n)%nat /\ test (c i) = true.
  Proof. unfold agents. rewrite filter_In, in_seq. intuition lia. Qed.

  Theorem pairing_bearable heads coin : all_bearable (pairing_fractions n m c heads coin).
  Proof.
    unfold pairing_fractions. pose proof (in_agents (is_hard n m)) as Hmembers.
    assert (NoDup (agents n c (is_hard n m))) as Hdistinct by apply NoDup_filter, seq_NoDup.
    set (A := agents n c (is_hard n m)) in *.
    assert (forall i, In i A -> (i < n)%nat /\ is_tight n m (c i) = true) as Htight
      by (intros i []%Hmembers; auto using hard_is_tight).
    destruct (Nat.even (length A)) eqn:Heven.
    { apply without_odd_one_bearable; auto. intros. apply Hmembers. auto. }
    pose proof (in_agents (fun report => is_tight n m report && negb (is_hard n m report)))
      as Hextra.
    destruct (agents n c (fun _ => _ && _)) as [|extra ?].
    - destruct A as [|o A]; [discriminate|]. apply with_odd_one_bearable; auto.
      + cbn [length tl] in *. rewrite Nat.even_succ in Heven. apply negb_false_iff, Heven.
      + intros i Hi E. apply not_false_is_true. intros F. apply (Hextra i). rewrite E, F. auto.
    - destruct (proj1 (Hextra extra)) as [? [? E%negb_true_iff]%andb_true_iff]; [left; auto|].
      apply without_odd_one_bearable.
      + constructor; [intros []%Hmembers; congruence|auto].
      + cbn [length]. rewrite Nat.even_succ. apply negb_true_iff, Heven.
      + intros i [<-|]; auto.
      + intros. right. apply Hmembers. auto.
  Qed.

  Lemma pairing_average i e : let x heads coin := pairing_fractions n m c heads coin i e in
    x true true + x true false + x false true + x false false = 4 * (1 / INR n).
  Proof.
    assert (forall s A, paired n m c s A false i e = 2 - paired n m c s A true i e) as flipped
      by (intros s A; generalize (paired_average n m c s i e A); lra).
    unfold pairing_fractions. cbv zeta.
    destruct Nat.even; [|destruct (agents n c (fun _ => _ && _))];
      unfold without_odd_one, with_odd_one, spread; rewrite !flipped; cases; simpl; lra.
  Qed.
End Scaled.

Lemma toss_lottery n m next : (forall coin, lottery n m (next coin)) -> lottery n m (toss next).
Proof. intros. apply uniformly_lottery; [discriminate|auto]. Qed.

Lemma chance_toss next i e :
  chance (toss next) i e = (chance (next true) i e + chance (next false) i e) / 2.
Proof. unfold chance, toss. rewrite expect_uniformly. simpl. field. Qed.

Theorem pairing_achieves n m : (16 <= n)%nat ->
  achieves n m (15 / 8) (pairing n m) /\ equal_marginal n m (pairing n m).
Proof.
  intros Hn. unfold pairing. set (padded := Nat.max m (n + 1)).
  destruct (drop_dummies n m padded alpha (pair_and_round n padded)) as (? & ? & ?);
    [lia|lia| |auto using equal_marginal_achieves].
  assert (forall reports, profile padded reports -> let c i := normalized n padded (reports i) in
            forall heads coin,
              all_bearable n padded c (pairing_fractions n padded c heads coin)) as Hall.
  { intros. apply pairing_bearable; [lia|lia|]. intros. apply normalized_within_unit; auto. lia. }
  split; [|split]; intros reports.
  - intros Hreports. do 2 (apply toss_lottery; intro). apply rounding_lottery, Hall, Hreports.
  - intros i e Hreports Hi He. unfold pair_and_round.
    rewrite !chance_toss, !rounding_chance by (auto; apply Hall, Hreports).
    generalize (pairing_average n padded (fun i => normalized n padded (reports i)) i e).
    simpl. lra.
  - intros a i Hreports (heads & _ & (coin & _ & Ha)%outcome_uniformly)%outcome_uniformly Hi.
    apply normalized_ratio; [lia|auto|]. destruct (Hall reports Hreports heads coin) as [Hx Hbear].
    destruct (Hbear i Hi) as (first & second & z & ? & ? & ? & ? & ? & Hbound).
    eapply Rle_trans; [|exact Hbound]. apply (rounding_three_levels _ _ _ _ Hx a i Ha Hi); auto.
    intros j. apply normalized_report; auto. lia.
Qed.

Theorem fifteen_eighths_holds : fifteen_eighths.
Proof.
  split; [eauto using pairing_achieves|]. intros n Hn.
  destruct (le_lt_dec 16 n); [intros m; exists (pairing n m); apply pairing_achieves; auto|].
  destruct (Nat.eq_dec n 2) as [->|].
  - apply (achievable_weaken 2 (4 / 3)); [lra|].
    intros m. destruct (theorem_B_4_holds m) as (f & Hf & _). eauto.
  - eapply achievable_weaken; [|apply nomination_achievable; lia].
    assert (1 <= n - (n - 1) / 2 <= 8)%nat as [Hsome%le_INR Hfew%le_INR]
      by (generalize (Nat.div_mod (n - 1) 2) (Nat.mod_upper_bound (n - 1) 2); lia).
    set (selected := INR (n - (n - 1) / 2)) in *. cbn [INR] in Hsome, Hfew.
    assert (selected * (1 / selected) = 1) by (field; lra). nra.
Qed.
