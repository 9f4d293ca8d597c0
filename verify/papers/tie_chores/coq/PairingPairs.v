(** Pairing: PAIR's vector suits both members in both roles, and the pairs keep their shares. *)

From Paper Require Export PairingRoles.

(** She can bear being light with v, and being heavy with it. *)
Definition suits (m : nat) (c : Report) (s : Share) (v : Vector) : Prop :=
  forall light, bearable m c (fun e => s e * role light v e).

Lemma load_times m c s x v : load m c s (times x v) = x * load m c s v.
Proof. unfold load, times. rewrite <- sum_scale. apply sum_ext. intros. ring. Qed.

Lemma load_between m c s t u v :
  load m c s (fun e => t * u e + (1 - t) * v e) = t * load m c s u + (1 - t) * load m c s v.
Proof. unfold load. rewrite <- !sum_scale, <- sum_add. apply sum_ext. intros. ring. Qed.

(** Where the segment from low to high meets a goal between them *)
Lemma meeting_point low high goal : low <= goal <= high -> low < high ->
  let t := (goal - low) / (high - low) in 0 <= t <= 1 /\ t * high + (1 - t) * low = goal.
Proof. intros ? ? t. assert (t * (high - low) = goal - low) by (unfold t; field; lra). nra. Qed.

Section Pair.
  Variables (n m : nat) (s : Share) (d : R).
  Hypotheses (Hn : (16 <= n)%nat) (Hm : (n < m)%nat).

  Lemma target_positive c : can_take_role n m c s d -> 0 < target n m c.
  Proof. intros H%cap_range; auto. unfold target. lra. Qed.

  Lemma on_target_suits c v : can_take_role n m c s d -> in_range m v ->
    (forall e, head n m c e = true -> v e = 0) -> load m c s v = target n m c -> suits m c s v.
  Proof.
    intros ? ? ? ? [|]; [apply (light_within_target n m c s d)|apply (heavy_past_target n m c s d)];
      auto; lra.
  Qed.

  Lemma head_in_upper c e : head n m c e = true -> upper n m c e = 1.
  Proof.
    intros H%Nat.ltb_lt%le_INR. rewrite S_INR in H.
    generalize (quarter_range n Hn) (many_agents n Hn). unfold upper. extremes; lra.
  Qed.

  Section Named.
    Variables ci cj : Report.
    Hypotheses (Hi : can_take_role n m ci s d) (Hj : can_take_role n m cj s d).
    Notation off1 := (off_heads n m ci cj).
    Notation off2 := (off_upper n m ci cj).

    Let offs e : 0 <= off2 e <= off1 e /\ off1 e <= 1 /\ off2 e <= 1 - upper n m cj e.
    Proof.
      generalize (upper_range n m cj e) (head_in_upper cj e). unfold off_heads, off_upper.
      destruct (head n m cj e); [intros _ ->; auto|intros ? _]; destruct head; simpl; extremes; lra.
    Qed.

    Let on_heads e : head n m ci e = true \/ head n m cj e = true -> off1 e = 0 /\ off2 e = 0.
    Proof. intros H%orb_true_iff. generalize (offs e). unfold off_heads. rewrite H. simpl. lra. Qed.

    Let scaled x e : 0 <= x <= alpha ->
      0 <= times x off1 e <= alpha /\ 0 <= times x off2 e <= alpha * (1 - upper n m cj e) /\
      times x off2 e <= alpha.
    Proof. generalize (offs e). unfold times. clear. nra. Qed.

    (** Case (a): even 15/8 off U2 is within i's target. *)
    Lemma full_vector_suits : alpha * load m ci s off2 <= target n m ci ->
      suits m ci s (times alpha off2) /\ suits m cj s (times alpha off2).
    Proof.
      intros Hload.
      assert (forall c, can_take_role n m c s d ->
                bearable m c (fun e => s e * role false (times alpha off2) e)) as Hheavy.
      { intros c Hc. apply (heavy_on_few n m c s d Hn Hm Hc).
        - intros e. generalize (offs e). unfold off_upper. lra.
        - apply Rle_trans with (sum m (fun e => one_if (head n m ci e) + upper n m cj e)).
          + apply sum_le. intros e _.
            generalize (one_if_range (head n m ci e)) (upper_range n m cj e). extremes; lra.
          + rewrite sum_add, head_size, upper_size by auto.
            generalize (quarter_range n Hn) (many_agents n Hn). lra. }
      split; intros [|]; auto.
      - apply (light_within_target n m ci s d); auto; [| |rewrite load_times; exact Hload].
        + intros e _. generalize (scaled alpha e). lra.
        + intros e ?. generalize (on_heads e ltac:(auto)). unfold times. lra.
      - apply (light_off_upper n m cj s d); auto. intros e. apply scaled. lra.
    Qed.

    Let on_target_factor v : target n m ci < alpha * load m ci s v ->
      0 <= target n m ci / load m ci s v <= alpha /\
      load m ci s (on_target n m s ci v) = target n m ci.
    Proof.
      intros H. pose proof (target_positive ci Hi) as Hpos. unfold on_target. rewrite load_times.
      assert (target n m ci / load m ci s v * load m ci s v = target n m ci) as E by (field; lra).
      clear - H Hpos E. nra.
    Qed.

    Lemma named_pair_suits :
      load m ci s off1 / target n m ci <= load m cj s off1 / target n m cj ->
      let v := named_pair n m s ci cj in in_range m v /\ suits m ci s v /\ suits m cj s v.
    Proof.
      intros Hnamed. unfold named_pair. destruct Rle_dec as [|Hover%Rnot_le_lt].
      { split; [intros e _; generalize (scaled alpha e); lra|apply full_vector_suits; auto]. }
      pose proof (target_positive ci Hi). pose proof (target_positive cj Hj).
      assert (load m ci s off2 <= load m ci s off1)
        by (apply (load_le n m ci s d); auto; intros; apply offs).
      destruct (on_target_factor off1) as [Hx1 Hload1]; [lra|].
      destruct (on_target_factor off2 Hover) as [Hx2 Hload2].
      set (v1 := on_target n m s ci off1) in *. set (v2 := on_target n m s ci off2) in *.
      assert (forall e, 0 <= v1 e <= 2 /\ 0 <= v2 e <= 2) as Hrange.
      { intros e. generalize (scaled _ e Hx1) (scaled _ e Hx2). unfold v1, v2, on_target. lra. }
      assert (forall e, head n m ci e = true \/ head n m cj e = true -> v1 e = 0 /\ v2 e = 0)
        as Hzero.
      { intros e [E1 E2]%on_heads. unfold v1, v2, on_target, times. rewrite E1, E2. lra. }
      destruct Rle_dec as [|Hunder%Rnot_le_lt].
      - assert (in_range m v2) by (intros e _; apply Hrange). split; [auto|split].
        + apply on_target_suits; auto. intros. apply Hzero. auto.
        + intros [|]; [apply (light_off_upper n m cj s d)|apply (heavy_past_target n m cj s d)];
            auto.
          intros e. apply scaled, Hx2.
      - assert (target n m cj <= load m cj s v1).
        { unfold v1, on_target. rewrite load_times.
          apply (Rmult_le_compat_l (target n m cj * (target n m ci / load m ci s off1))) in Hnamed;
            [|apply Rmult_le_pos; lra].
          refine (Rle_trans _ _ _ _ (Rle_trans _ _ _ Hnamed _)); right; field; lra. }
        destruct (meeting_point (load m cj s v2) (load m cj s v1) (target n m cj)) as [Ht Hmeet];
          try lra.
        set (t := (_ - _) / _) in *. cbv zeta.
        assert (in_range m (fun e => t * v1 e + (1 - t) * v2 e))
          by (intros e _; generalize (Hrange e); clear - Ht; nra).
        split; [auto|]. split; apply on_target_suits; auto;
          try (intros e ?; destruct (Hzero e) as [-> ->]; auto; lra);
          rewrite load_between, ?Hload1, ?Hload2; lra.
    Qed.
  End Named.

  Theorem pair_vector_suits c c' : can_take_role n m c s d -> can_take_role n m c' s d ->
    let v := pair_vector n m s c c' in in_range m v /\ suits m c s v /\ suits m c' s v.
  Proof.
    intros Hc Hc'.
    assert (forall b, load m b s (off_heads n m c' c) = load m b s (off_heads n m c c')) as same
      by (intros; apply sum_ext; intros; unfold off_heads; rewrite orb_comm; auto).
    generalize (named_pair_suits c c' Hc Hc') (named_pair_suits c' c Hc' Hc).
    unfold pair_vector. rewrite !same. cbv zeta.
    destruct Rle_dec as [|?%Rnot_le_lt%Rlt_le]; tauto.
  Qed.
End Pair.

Lemma pairs_induction (P : list nat -> Prop) :
  P [] -> (forall i, P [i]) -> (forall i j rest, P rest -> P (i :: j :: rest)) -> forall A, P A.
Proof.
  intros Hnone Hone Hpair. fix IH 1.
  intros [|i [|j rest]]; [exact Hnone|apply Hone|apply Hpair, IH].
Qed.

Section Paired.
  Variables (n m : nat) (c : Profile) (s : Share).
  Notation paired := (paired n m c s).

  Lemma paired_outside coin l e A : ~ In l A -> paired A coin l e = 1.
  Proof. induction A using pairs_induction; simpl; auto. intros. cases; subst; tauto. Qed.

  Lemma paired_average l e A : paired A true l e + paired A false l e = 2.
  Proof. induction A using pairs_induction; simpl; cases; simpl; lra. Qed.

  (** Together the agents hold just what their shares held. *)
  Lemma paired_total (share : nat -> R) x coin e A :
    NoDup A -> (forall i, In i A -> (i < n)%nat /\ share i = x) ->
    sum n (fun l => share l * paired A coin l e) = sum n share.
  Proof.
    induction A as [| |i j rest IH] using pairs_induction;
      try (intros; apply sum_ext; simpl; intros; lra).
    intros [Hi [Hj Hrest]%NoDup_cons_iff]%NoDup_cons_iff H. simpl in H, Hi.
    destruct (H i) as [? Ei], (H j) as [? Ej]; auto.
    set (moved := x * (role coin (pair_vector n m s (c i) (c j)) e - 1)).
    rewrite (sum_ext n _ (fun l =>
      share l * paired rest coin l e + one_if (l =? i) * moved - one_if (l =? j) * moved)).
    - rewrite sum_minus, sum_add, IH, !(sum_pick n _ (fun _ => moved)); auto. lra.
    - intros l _. cbn [Pairing.paired]. unfold moved.
      cases; try subst l; try (exfalso; auto; fail); try lra;
        rewrite paired_outside, ?Ei, ?Ej by tauto; destruct coin; simpl; lra.
  Qed.

  Lemma paired_bearable d coin l A : (16 <= n < m)%nat ->
    Nat.even (length A) = true -> (forall i, In i A -> can_take_role n m (c i) s d) -> In l A ->
    in_range m (paired A coin l) /\ bearable m (c l) (fun e => s e * paired A coin l e).
  Proof.
    intros [Hn Hm]. induction A as [| |i j rest IH] using pairs_induction; try easy.
    simpl. intros Heven H Hl.
    destruct (pair_vector_suits n m s d Hn Hm (c i) (c j)) as (? & ? & ?); auto.
    cases; subst; auto using role_range. apply IH; auto. destruct Hl as [|[|]]; congruence.
  Qed.
End Paired.
