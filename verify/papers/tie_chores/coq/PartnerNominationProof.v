(** Partner nomination is TIE, EF and within 11/6, so 11/6 is achievable for every n. *)

From Paper Require Import Statements NominationBounds Results PartnerCosts.

Section ManyAgents.
  Variables n m : nat.
  Hypothesis Hn : (10 <= n)%nat.
  Notation k := (heavies n).
  Notation q := (lights n).
  Notation g := (block_length n).
  Notation T := (remains n m).

  Lemma partner_inverses : 0 < / INR q /\ 0 < / (INR k * INR q).
  Proof.
    destruct (partner_real_sizes n Hn) as (_ & _ & Hk & Hq).
    split; apply Rinv_0_lt_compat; [|apply Rmult_lt_0_compat]; lra.
  Qed.

  Lemma light_places : sum n (fun t => one_if (k <=? t)) = INR q.
  Proof.
    rewrite (proj1 (partner_sizes n Hn)) at 1.
    rewrite sum_split, sum_zero, (sum_ext q _ (fun _ => 1)); [rewrite sum_const; lra|..];
      intros; cases; (lra || lia).
  Qed.

  Lemma spare_exists : one_if (k + k <? n) = INR q - INR k.
  Proof.
    pose proof (partner_sizes n Hn).
    cases; [replace q with (S k) by lia; rewrite S_INR|replace q with k by lia]; lra.
  Qed.

  (** What i takes from j is at most all of a chore, and at most k of her top n. *)
  Lemma load_bounds ci cj given : within_remains n m ci cj given ->
    let load e := one_if (top m cj k e) + given e in
    (forall e, 0 <= load e <= 1) /\ filled m ci load n <= INR k.
  Proof.
    intros H load. pose proof (partner_sizes n Hn) as Hsizes. split.
    - intros e. generalize (H e) (remains_late n m Hn ci cj e) (remains_late n m Hn cj ci e).
      unfold load, either_remains, top.
      destruct (T ci cj e), (T cj ci e); cases; intros; try lra; lia.
    - generalize (remains_sparse n m Hn ci cj 0). rewrite Nat.add_0_r, Rmult_0_l, Rplus_0_r.
      apply Rle_trans. rewrite <- Rmult_1_l. apply filled_le_scaled. intros e He.
      generalize (H e) (remains_late n m Hn ci cj e) (remains_late n m Hn cj ci e).
      unfold load, either_remains, top.
      destruct (T ci cj e), (T cj ci e); cases; intros; try lra; lia.
  Qed.

  Section OneOrder.
    Variables (c : Profile) (place : Order).
    Hypotheses (Hc : profile m c) (Hplace : order n place).
    Notation x := (partner_fractions n m c place).
    Notation at_place := (agent_at n place).

    Lemma partner_load i j :
      (forall e, 0 <= from_partner n m c i j e <= 1) /\
      filled m (c i) (from_partner n m c i j) n <= INR k.
    Proof. apply load_bounds, handover_suits; auto. Qed.

    Lemma spare_load i j :
      (forall e, 0 <= from_spare n m c i j e <= 1) /\
      filled m (c i) (from_spare n m c i j) n <= INR k.
    Proof. apply load_bounds. intros e. split; [apply one_if_range|lra]. Qed.

    (** * The fractions of each role *)

    Lemma sum_at_place t f :
      sum n (fun j => one_if (place j =? t) * f j) = one_if (t <? n) * f (at_place t).
    Proof.
      destruct (Nat.ltb_spec t n) as [Ht|]; simpl.
      - destruct (agent_at_spec n place Hplace t Ht). rewrite Rmult_1_l, <- (sum_pick' n) by auto.
        apply sum_ext. intros. rewrite agent_at_eqb, Nat.eqb_sym; auto.
      - rewrite sum_zero; [lra|]. intros j ?%Hplace. cases; [lia|lra].
    Qed.

    Lemma heavy_fractions i e : (place i < k)%nat ->
      x i e = from_partner n m c i (at_place (place i + k)) e / INR q +
              (INR q - INR k) * (from_spare n m c i (at_place (k + k)) e / (INR k * INR q)).
    Proof.
      intros Hi. pose proof (partner_sizes n Hn) as Hsizes.
      unfold partner_fractions, taken_over, partner_places, spare_places.
      rewrite (sum_zero n (fun j => one_if ((place j <? k) && _) * _ + _))
        by (intros; cases; (lra || lia)).
      rewrite (proj2 (Nat.ltb_lt _ _) Hi). cbn [andb]. rewrite sum_add, !sum_at_place.
      rewrite spare_exists. cases; (lra || lia).
    Qed.

    Lemma light_fractions i e : (k <= place i < k + k)%nat ->
      x i e = (1 - from_partner n m c (at_place (place i - k)) i e) / INR q.
    Proof.
      intros Hi. pose proof (partner_sizes n Hn) as Hsizes.
      unfold partner_fractions, taken_over, partner_places, spare_places.
      rewrite sum_zero by (intros; cases; (lra || lia)).
      rewrite (sum_ext n _
        (fun j => one_if (place j =? place i - k) * (from_partner n m c j i e / INR q)))
        by (intros; cases; (lra || lia)).
      rewrite sum_at_place. cases; (lra || lia).
    Qed.

    Lemma spare_fractions i e : place i = (k + k)%nat ->
      x i e = sum k (fun t => 1 - from_spare n m c (at_place t) i e) * / (INR k * INR q).
    Proof.
      intros Hi. pose proof (partner_sizes n Hn) as Hsizes.
      destruct (partner_real_sizes n Hn) as (_ & _ & Hk & Hq).
      unfold partner_fractions, taken_over, partner_places, spare_places.
      rewrite sum_zero by (intros; cases; (lra || lia)).
      rewrite (sum_ext n _
        (fun j => one_if (place j <? k) * from_spare n m c j i e * / (INR k * INR q)))
        by (intros; cases; (lra || lia)).
      rewrite sum_scale_r, <- sum_first_places, sum_minus, sum_const by (auto; lia).
      cases; [field; lra|lia].
    Qed.

    Lemma roles i : (i < n -> place i < k \/ k <= place i < k + k \/ place i = k + k)%nat.
    Proof. intros ?%Hplace. generalize (partner_sizes n Hn). lia. Qed.

    Lemma partner_fractional : fractional n m x.
    Proof.
      destruct partner_inverses, (partner_real_sizes n Hn) as (_ & _ & Hk & Hq). intros e _. split.
      - intros i [|[|]]%roles.
        + rewrite heavy_fractions by auto. apply Rplus_le_le_0_compat;
            repeat apply Rmult_le_pos; try lra; [apply partner_load|apply spare_load].
        + rewrite light_fractions by auto. apply Rmult_le_pos; [|lra].
          apply Rge_le, Rge_minus, Rle_ge, partner_load.
        + rewrite spare_fractions by auto. apply Rmult_le_pos; [|lra]. apply sum_nonneg. intros.
          apply Rge_le, Rge_minus, Rle_ge, spare_load.
      - unfold partner_fractions, Rdiv.
        rewrite sum_minus, sum_add, (sum_swap n n (fun i j => taken_over n m c place j i e)).
        rewrite sum_scale_r, (sum_permuted n place) with (f := fun t => one_if (k <=? t))
          by apply Hplace.
        rewrite light_places. field. lra.
    Qed.

    (** * What each role pays *)

    Variables (a : Allocation) (i : nat).
    Hypotheses (Ha : outcome (round_by_slots n m c x) a) (Hi : (i < n)%nat).
    Hypothesis Hunit : within_unit n m (c i).

    Lemma heavy_cost : (place i < k)%nat -> cost m (c i) a i <= 11 / 6.
    Proof.
      intros Hrole. pose proof (fun e => heavy_fractions i e Hrole) as E.
      set (j := at_place (place i + k)) in E. set (o := at_place (k + k)) in E.
      destruct partner_inverses, (partner_real_sizes n Hn) as (_ & Eg & Hk & Hq).
      destruct (spare_load i o) as [Hspare Hspare_top].
      assert (forall s, filled m (c i) (from_partner n m c i j) (n + s * g)
                        <= INR k + INR s * (INR q - 3) ->
                        filled m (c i) (x i) (n + s * g) <= INR s + 1) as Hspaced.
      { intros s Hpartner. eapply Rle_trans.
        { apply (filled_le_mix _ _ _ (from_partner n m c i j) (from_spare n m c i o)
            (/ INR q) ((INR q - INR k) * / (INR k * INR q))). intros. rewrite E. lra. }
        generalize (filled_further m (c i) _ 1 n (s * g) Rle_0_1 (fun e => proj2 (Hspare e))).
        rewrite mult_INR, Eg. intros Hfurther. pose proof (pos_INR s).
        apply (Rmult_le_compat_l (INR k)) in Hpartner; [|lra].
        assert (0 <= INR k * INR s) by (apply Rmult_le_pos; lra).
        apply (Rmult_le_reg_l (INR k * INR q)); [apply Rmult_lt_0_compat; lra|].
        field_simplify; [|lra]. destruct Hq as [Hq|Hq]; rewrite Hq in *; lra. }
      destruct (handover_suits n m Hn c i j Hc) as (_ & _ & [Hwithin|Hsmall]).
      - apply (spaced_heavy_cost n m c x); auto using partner_fractional. intros s. apply Hspaced.
        eapply Rle_trans; [|apply (remains_sparse n m Hn (c i) (c j))].
        rewrite <- Rmult_1_l. apply filled_le_scaled. intros e _.
        generalize (Hwithin e) (proj1 (partner_load i j) e). unfold from_partner.
        destruct top, (T (c i) (c j) e); simpl; lra.
      - apply (capped_heavy_cost n m c x a i Hn Hc Hunit partner_fractional Ha Hi (c j) _ _
          Hsmall Hspare Hspare_top); [|exact E].
        generalize (Hspaced 0%nat) (proj2 (partner_load i j)). rewrite Nat.add_0_r. simpl. lra.
    Qed.

    (** She keeps no more than she would by giving up T_ji to each of several agents j in turn. *)
    Lemma giving_up_cost turns (taker : nat -> nat) (load : nat -> nat -> R) : (1 <= turns)%nat ->
      (forall t e, one_if (top m (c i) k e || T (c (taker t)) (c i) e) <= load t e) ->
      (forall e, x i e = sum turns (fun t => 1 - load t e) * / (INR turns * INR q)) ->
      cost m (c i) a i <= 11 / 6.
    Proof.
      intros Hturns%INR_positive Hload E. destruct (partner_real_sizes n Hn) as (_ & _ & Hk & Hq).
      assert (forall total most, total <= sum turns (fun _ => most * INR q) ->
                total * / (INR turns * INR q) <= most) as average.
      { intros total most. rewrite sum_const. intros.
        apply (Rmult_le_reg_l (INR turns * INR q)); [apply Rmult_lt_0_compat|field_simplify]; lra. }
      apply (spaced_light_cost n m c x); auto using partner_fractional.
      - intros e. rewrite E. apply average, sum_le. intros t _. rewrite Rinv_l by lra.
        generalize (Hload t e). destruct orb; simpl; lra.
      - intros b. replace (filled _ _ _ _) with
          (sum turns (fun t => filled m (c i) (fun e => 1 - load t e) (k + b * g))
           * / (INR turns * INR q)).
        + apply average, sum_le. intros t _.
          eapply Rle_trans; [|apply (struck_sparse n m Hn (c (taker t)) (c i))].
          rewrite <- Rmult_1_l. apply filled_le_scaled. intros e _. rewrite one_if_negb.
          generalize (Hload t e). lra.
        + unfold filled, cost_of. rewrite sum_swap, <- sum_scale_r. apply sum_ext. intros.
          rewrite E, sum_scale. ring.
    Qed.

    Lemma light_cost : (k <= place i < k + k)%nat -> cost m (c i) a i <= 11 / 6.
    Proof.
      intros Hrole. pose proof (fun e => light_fractions i e Hrole) as E.
      set (j := at_place (place i - k)) in E. unfold from_partner in E. rewrite handover_comm in E.
      destruct (handover_suits n m Hn c i j Hc) as (Hrange & [Hall|Hrelief] & _).
      - apply (giving_up_cost 1 (fun _ => j)
          (fun _ e => one_if (top m (c i) k e) + handover n m c i j e)); [auto|..].
        + intros _ e. generalize (Hall e). destruct top, (T (c j) (c i) e); simpl; lra.
        + intros e. rewrite E. simpl. rewrite Rmult_1_l. lra.
      - apply (relieved_light_cost n m c x) with (given := handover n m c i j);
          auto using partner_fractional; [apply Hrange|]. intros. rewrite E. lra.
    Qed.

    Lemma spare_cost : place i = (k + k)%nat -> cost m (c i) a i <= 11 / 6.
    Proof.
      intros Hrole. apply (giving_up_cost k at_place (fun t => from_spare n m c (at_place t) i)).
      - generalize (partner_sizes n Hn). lia.
      - intros t e. unfold from_spare, either_remains.
        destruct top, (T (c (at_place t)) (c i) e), (T (c i) (c (at_place t)) e); simpl; lra.
      - intros. apply spare_fractions, Hrole.
    Qed.

    Theorem partner_cost : cost m (c i) a i <= 11 / 6.
    Proof. destruct (roles i Hi) as [|[|]]; auto using heavy_cost, light_cost, spare_cost. Qed.
  End OneOrder.

  (** * Marginals *)

  (** The chance that i is heavy and j stands at the place that [other] names *)
  Lemma chance_of_roles (other : nat -> nat) i j :
    (forall s, s < k -> k <= other s)%nat -> (i < n)%nat -> (j < n)%nat -> i <> j ->
    order_mean n (fun place => one_if ((place i <? k) && (place j =? other (place i)))) =
    sum k (fun s => one_if (other s <? n)) / (INR n * (INR n - 1)).
  Proof.
    intros Hother Hi Hj Hne.
    rewrite (mean_of_two_places n i j (fun s t => one_if ((s <? k) && (t =? other s)))) by auto.
    f_equal. unfold sum_distinct. rewrite (sum_zero n (fun s => one_if _)).
    - rewrite Rminus_0_r, <- (sum_prefix n k) by (generalize (partner_sizes n Hn); lia).
      apply sum_ext. intros s _. destruct (s <? k); simpl; [|rewrite sum_const; lra].
      destruct (Nat.ltb_spec (other s) n); [rewrite sum_is|rewrite sum_zero]; simpl; try lra; auto.
      intros. cases; [lia|lra].
    - intros s _. specialize (Hother s). cases; auto; lia.
  Qed.

  Lemma mean_taken_over c i j e : (i < n)%nat -> (j < n)%nat -> i <> j ->
    order_mean n (fun place => taken_over n m c place i j e) =
    (INR k * from_partner n m c i j e + (INR q - INR k) * from_spare n m c i j e)
    / (INR q * (INR n * (INR n - 1))).
  Proof.
    intros Hi Hj Hne. pose proof (partner_sizes n Hn) as Hsizes.
    destruct (partner_real_sizes n Hn) as (En & _ & Hk & Hq). unfold taken_over.
    erewrite order_mean_ext by (intros; rewrite !(Rmult_comm (one_if _)); reflexivity).
    rewrite order_mean_plus, !order_mean_scale. unfold partner_places, spare_places.
    rewrite (chance_of_roles (fun s => s + k)%nat), (chance_of_roles (fun _ => k + k)%nat) by lia.
    rewrite (sum_ext k _ (fun _ => 1)), !sum_const, spare_exists by (intros; cases; auto; lia).
    field. lra.
  Qed.

  (** What i and j take over from each other cancels, but for their nominations. *)
  Lemma mean_fractions c i e : (i < n)%nat ->
    order_mean n (fun place => partner_fractions n m c place i e) =
    1 / INR n + sum n (fun j => one_if (top m (c j) k e) - one_if (top m (c i) k e))
                * / (INR n * (INR n - 1)).
  Proof.
    intros Hi. destruct (partner_real_sizes n Hn) as (En & _ & Hk & Hq).
    rewrite (order_mean_ext n _ (fun place => / INR q * one_if (k <=? place i) + sum n (fun j =>
      taken_over n m c place i j e + -1 * taken_over n m c place j i e)))
      by (intros; unfold partner_fractions; rewrite sum_add, sum_scale; lra).
    rewrite order_mean_plus, order_mean_scale, order_mean_sum, <- sum_scale_r.
    rewrite (mean_of_one_place n i (fun t => one_if (k <=? t))), light_places by auto.
    f_equal; [field; lra|]. apply sum_ext. intros j Hj. rewrite order_mean_plus, order_mean_scale.
    destruct (Nat.eq_dec i j) as [<-|]; [lra|]. rewrite !mean_taken_over by auto.
    unfold from_partner, from_spare, either_remains. rewrite (handover_comm n m c j), orb_comm.
    field. lra.
  Qed.

  Theorem partner_nomination_achieves : achieves n m (11 / 6) (partner_nomination n m).
  Proof.
    assert (forall c, profile m c -> profile m (fun i => normalized n m (c i))) as Hscaled
      by (intros c Hc i; apply normalized_report; [lia|auto]).
    destruct (nomination_marginals_TIE_EF n m k (partner_nomination n m)) as [HTIE HEF]; [lia|..].
    { intros c i e Hc Hi He. unfold chance, partner_nomination. rewrite expect_in_random_order.
      rewrite (order_mean_ext n _
        (fun place => partner_fractions n m (fun j => normalized n m (c j)) place i e))
        by (intros; apply rounding_chance; auto using partner_fractional).
      rewrite mean_fractions, count_sum, one_if_negb by auto. unfold top.
      erewrite sum_ext by (intros; rewrite !rank_normalized by (auto; lia); reflexivity).
      rewrite sum_minus, sum_const. destruct (partner_real_sizes n Hn) as (? & _ & ? & ?).
      field. lra. }
    refine (conj _ (conj HTIE (conj HEF _))).
    - intros c Hc. apply in_random_order_lottery. auto using rounding_lottery, partner_fractional.
    - intros c a i Hc (place & Hplace & Ha)%outcome_in_random_order Hi.
      apply normalized_ratio; [lia|auto|].
      apply (partner_cost _ place (Hscaled c Hc) Hplace a i Ha Hi).
      apply normalized_within_unit; [lia|auto].
  Qed.
End ManyAgents.

Theorem eleven_sixths_holds : eleven_sixths.
Proof.
  intros n Hn. destruct (le_lt_dec 10 n); [intros m; eauto using partner_nomination_achieves|].
  destruct (Nat.eq_dec n 2) as [->|].
  - apply (achievable_weaken 2 (4 / 3)); [lra|apply figure_1_holds].
  - eapply achievable_weaken; [|apply nomination_achievable; lia].
    generalize (Nat.div_mod (n - 1) 2) (Nat.mod_upper_bound (n - 1) 2). intros.
    assert (/ INR 6 <= / INR (n - (n - 1) / 2)) as Hfew
      by (apply Rinv_le_contravar; [apply lt_0_INR|apply le_INR]; lia).
    replace (INR 6) with 6 in Hfew by (simpl; lra). lra.
Qed.
