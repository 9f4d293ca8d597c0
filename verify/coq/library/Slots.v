(** Rounding a fractional allocation by sorted slots, and what an outcome can cost. *)

From Choreproof Require Export SortedSlots Lotteries.
From Choreproof Require Import Birkhoff.

(** Each agent has m slots, the last of them perhaps empty. Her slot s is number i * m + s. *)
Definition slot_weights (m : nat) (c : Profile) (x : nat -> nat -> R) (slot e : nat) : R :=
  piece m (c (slot / m)%nat) (x (slot / m)%nat) (slot mod m) e.

(** Draw a matching of chores to slots with those chances, and give each to its slot's owner. *)
Definition round_by_slots (n m : nat) (c : Profile) (x : nat -> nat -> R) : Lottery :=
  map (fun drawn => (fst drawn, fun e => (snd drawn e / m)%nat))
    (any [] (matching_lottery (n * m) m (slot_weights m c x))).

Lemma fraction_range n m x i :
  fractional n m x -> (i < n)%nat -> forall e, (e < m)%nat -> 0 <= x i e <= 1.
Proof.
  intros Hx Hi e [Hpos <-]%Hx. split; [auto|apply (sum_term_le n (fun i => x i e)); auto].
Qed.

Lemma slot_owner m i s : (s < m -> (i * m + s) / m = i)%nat.
Proof. intros H. symmetry. apply (Nat.div_unique _ _ _ s); lia. Qed.

Lemma slot_owner_lt n m slot : (slot < n * m -> slot / m < n)%nat.
Proof. intros H. apply Nat.div_lt_upper_bound; [intros ->|]; lia. Qed.

Lemma slot_weights_at m c x i s e :
  (s < m)%nat -> slot_weights m c x (i * m + s) e = piece m (c i) (x i) s e.
Proof.
  intros H. unfold slot_weights. rewrite slot_owner, <- (Nat.mod_unique _ m i s); auto; lia.
Qed.

Section Rounding.
  Variables (n m : nat) (c : Profile) (x : nat -> nat -> R).
  Hypothesis Hx : fractional n m x.

  Let range i := fraction_range n m x i Hx.
  Let matchings := any [] (matching_lottery (n * m) m (slot_weights m c x)).

  Lemma agent_slot_weights i e :
    (i < n)%nat -> (e < m)%nat -> sum m (fun s => slot_weights m c x (i * m + s) e) = x i e.
  Proof.
    intros Hi He. rewrite <- (pieces_of_chore m (c i) (x i) (range i Hi) m e) by lia.
    apply sum_ext. intros. apply slot_weights_at; auto.
  Qed.

  Lemma slot_matchings : matching_lottery (n * m) m (slot_weights m c x) matchings.
  Proof.
    apply any_spec, birkhoff. split.
    - intros s e Hs _. apply piece_nonneg, range, slot_owner_lt, Hs.
    - intros e He. rewrite sum_blocks, <- (proj2 (Hx e He)). apply sum_ext.
      intros. apply agent_slot_weights; auto.
    - intros s _. apply slot_capacity.
  Qed.

  Lemma expect_rounding f :
    expect (round_by_slots n m c x) f =
    expect matchings (fun mate => f (fun e => (mate e / m)%nat)).
  Proof.
    unfold round_by_slots. fold matchings.
    induction matchings as [|[p mate] L IH]; simpl; [|rewrite IH]; auto.
  Qed.

  Theorem rounding_lottery : lottery n m (round_by_slots n m c x).
  Proof.
    destruct slot_matchings as [[Hall Htotal] _]. split; [|rewrite expect_rounding; auto].
    intros p a ([q mate] & [= <- <-] & [? Hmate]%Hall)%in_map_iff. split; auto.
    intros e He. apply slot_owner_lt; auto.
  Qed.

  Theorem rounding_chance i e :
    (i < n)%nat -> (e < m)%nat -> chance (round_by_slots n m c x) i e = x i e.
  Proof.
    intros Hi He. destruct slot_matchings as (_ & _ & Hchance).
    rewrite <- agent_slot_weights, (sum_ext m _ (fun s => chance matchings (i * m + s) e));
      auto; [|intros; rewrite Hchance; auto; nia].
    unfold chance. rewrite expect_rounding.
    rewrite <- (expect_sum _ m (fun s mate => one_if (mate e =? i * m + s))).
    apply expect_ext. intros mate _. destruct (Nat.eqb_spec (mate e / m) i) as [<-|Hne].
    - pose proof (Nat.div_mod (mate e) m ltac:(lia)).
      rewrite (sum_only _ _ (mate e mod m)); [|apply Nat.mod_upper_bound; lia|intros];
        cases; auto; lia.
    - rewrite sum_zero; auto. intros s Hs.
      destruct (Nat.eqb_spec (mate e) (i * m + s)) as [E|]; auto.
      rewrite E, slot_owner in Hne; tauto.
  Qed.

  Variables (a : Allocation) (i : nat).
  Hypotheses (Ha : outcome (round_by_slots n m c x) a) (Hi : (i < n)%nat).

  (** Each of her chores comes through a slot of its own, in which a part of it lies. *)
  Lemma rounding_slots : exists slot : nat -> nat, forall e, (e < m)%nat -> a e = i ->
    (slot e < m)%nat /\ 0 < piece m (c i) (x i) (slot e) e /\
    forall d, (d < m)%nat -> a d = i -> slot d = slot e -> d = e.
  Proof.
    destruct slot_matchings as (HL & Hmatching & Hchance).
    destruct Ha as (p & ([q mate] & [= _ <-] & Hin)%in_map_iff).
    assert (outcome matchings mate) as Hmate by (exists q; auto).
    exists (fun e => mate e mod m). intros e He Ee.
    destruct (Hmatching mate Hmate e He) as [Hslot Honly]. repeat split.
    - apply Nat.mod_upper_bound. lia.
    - generalize (outcome_chance_positive _ _ _ _ e HL Hmate). rewrite Hchance, <- Ee; auto.
    - intros d Hd Ed E. apply Honly; auto.
      rewrite (Nat.div_mod (mate d) m), (Nat.div_mod (mate e) m), Ed, Ee, E; lia.
  Qed.

  (** Whatever is counted per chore, she gets at most the sum of the slots' ceilings. *)
  Lemma rounding_by_ceilings (value ceiling : nat -> R) k :
    (m <= k)%nat -> (forall s, 0 <= ceiling s) ->
    (forall s e, (e < m)%nat -> 0 < piece m (c i) (x i) s e -> value e <= ceiling s) ->
    cost m value a i <= sum k ceiling.
  Proof.
    intros Hk Hpos Hvalue. destruct rounding_slots as (slot & Hslot).
    set (through s e := one_if (a e =? i) * (one_if (slot e =? s) * ceiling s)).
    apply Rle_trans with (sum m (fun e => sum k (fun s => through s e))).
    - apply sum_le. intros e He. unfold through. rewrite sum_scale.
      destruct (Nat.eqb_spec (a e) i) as [E|]; simpl; [|lra].
      destruct (Hslot e He E) as (? & ? & _). rewrite sum_pick', !Rmult_1_l by lia. auto.
    - rewrite sum_swap. apply sum_le. intros s _. apply Rnot_lt_le. intros Hover.
      specialize (Hpos s). unfold through in Hover.
      destruct (sum_lt_witness m (fun _ => 0) (through s)) as (e & He & Hused);
        [rewrite sum_const; unfold through; lra|].
      assert (a e = i /\ slot e = s) as [Ee Es] by (revert Hused; unfold through; cases; auto; lra).
      rewrite (sum_only _ _ e He) in Hover; [revert Hover; cases; lra|].
      intros d Hd Hne. cases; try lra. destruct Hne. apply Hslot; congruence.
  Qed.

  Lemma rounding_by_first_slots (value ceiling : nat -> R) k :
    (forall s, (s < k)%nat -> 0 <= ceiling s) ->
    (forall s e, (e < m)%nat -> 0 < piece m (c i) (x i) s e ->
       value e <= if s <? k then ceiling s else 0) ->
    cost m value a i <= sum k ceiling.
  Proof.
    intros Hpos Hvalue. rewrite <- (sum_prefix (m + k) k) by lia.
    apply rounding_by_ceilings; [lia|..].
    - intros s. specialize (Hpos s). cases; [rewrite Rmult_1_l; auto|lra].
    - intros s e He Hp. generalize (Hvalue s e He Hp). cases; lra.
  Qed.

  (** If at most s lies above level s, and k slots hold all that costs anything, she pays at most
      the sum of the k levels. They need not be in order. *)
  Theorem rounding_levels k (level : nat -> R) :
    (forall s, (s < k)%nat -> 0 <= level s /\ dearer_than m (c i) (x i) (level s) <= INR s) ->
    dearer_than m (c i) (x i) 0 <= INR k -> cost m (c i) a i <= sum k level.
  Proof.
    intros Hlevel Hall. apply rounding_by_first_slots; [apply Hlevel|]. intros s e He Hp.
    apply (piece_level m (c i) (x i) (range i Hi) s); auto.
    destruct (Nat.ltb_spec s k) as [|?%le_INR]; [apply Hlevel; auto|lra].
  Qed.

  Hypothesis Hc : profile m c.

  (** The same by ranks: slot s holds none of her [passed s] dearest chores. *)
  Theorem rounding_ranks k (passed : nat -> nat) :
    (forall s, (s <= k)%nat -> filled m (c i) (x i) (passed s) <= INR s) -> (m <= passed k)%nat ->
    cost m (c i) a i <= sum k (fun s => dearest m (c i) (passed s + 1)).
  Proof.
    intros H Hend.
    assert (forall s, (s <= k)%nat ->
              dearer_than m (c i) (x i) (dearest m (c i) (passed s + 1)) <= INR s) as Hlevel
      by (intros; eapply Rle_trans; [apply dearer_filled|]; auto).
    apply rounding_levels; [split; [apply dearest_nonneg, Hc|apply Hlevel; lia]|].
    rewrite <- (dearest_past m (c i) (passed k + 1)) by lia. auto.
  Qed.

  (** Two slots are charged at their own levels, and each later one to the slot before it. *)
  Theorem rounding_three_levels first second cap :
    0 <= cap <= second -> second <= first -> dearer_than m (c i) (x i) first <= 0 ->
    dearer_than m (c i) (x i) second <= 1 -> dearer_than m (c i) (x i) cap <= 2 ->
    cost m (c i) a i <= first + second - cap + sum m (fun e => x i e * Rmin (c i e) cap).
  Proof.
    intros Hcap Hfirst H0 H1 H2. pose proof (range i Hi) as Hrange.
    set (mean s := sum m (fun e => piece m (c i) (x i) s e * Rmin (c i e) cap)).
    set (ceiling s :=
      match s with O => first | S r => one_if (r =? 0) * (second - cap) + mean r end).
    apply Rle_trans with (sum (1 + S m) ceiling).
    - apply rounding_by_ceilings; [lia|..].
      + intros [|s]; simpl; [lra|]. apply Rplus_le_le_0_compat; [cases; lra|].
        apply sum_nonneg. intros e _.
        apply Rmult_le_pos; [apply piece_nonneg, Hrange|apply Rmin_glb; [apply Hc|lra]].
      + intros s e He Hp.
        pose proof (fun level => piece_level _ _ _ Hrange s e level He Hp) as Hlevel.
        destruct s as [|s]; [auto|]. generalize (previous_slot _ _ _ Hrange s e cap He Hp).
        fold (mean s). destruct s as [|s]; simpl.
        * specialize (Hlevel second H1). apply Rmin_case; lra.
        * rewrite Rmin_left; [lra|]. apply Hlevel. rewrite !S_INR. generalize (pos_INR s). lra.
    - rewrite sum_split. cbn [Nat.add ceiling]. rewrite sum_add.
      rewrite (sum_pick _ 0 (fun _ => second - cap)) by lia. unfold mean. rewrite sum_swap.
      rewrite (sum_ext m _ (fun e => x i e * Rmin (c i e) cap)); [simpl; lra|].
      intros e He. rewrite sum_scale_r, pieces_of_chore; auto.
  Qed.

  Corollary rounding_two_levels first cap :
    0 <= cap <= first -> dearer_than m (c i) (x i) first <= 0 ->
    dearer_than m (c i) (x i) cap <= 1 ->
    cost m (c i) a i <= first + sum m (fun e => x i e * Rmin (c i e) cap).
  Proof. intros. eapply Rle_trans; [apply (rounding_three_levels first cap cap)|]; lra. Qed.

  Corollary rounding_one_level first :
    0 <= first -> (forall e, (e < m)%nat -> 0 < x i e -> c i e <= first) ->
    cost m (c i) a i <= first + sum m (fun e => x i e * c i e).
  Proof.
    intros Hpos Hmost. assert (dearer_than m (c i) (x i) first = 0).
    { apply sum_zero. intros e He.
      destruct (range i Hi e He) as [[?%Hmost|<-] _]; auto; cases; lra. }
    eapply Rle_trans; [apply (rounding_two_levels first first); lra|].
    apply Rplus_le_compat_l, sum_le. intros e He.
    apply Rmult_le_compat_l; [apply range; auto|apply Rmin_l].
  Qed.
End Rounding.
