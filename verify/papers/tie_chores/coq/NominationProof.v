(** Lemma 3.4: Mechanism 2 is safe and has the stated marginals. So Theorem 3.5 holds. *)

From Paper Require Import BlockMatchings Nomination NominationBounds.

Section Guarantees.
  Variables (n m k : nat) (c : Profile).
  Hypotheses (Hk : (1 <= k < n)%nat) (Hc : profile m c).

  Let size := (n - k)%nat.
  Let nominated i e := top m (c i) k e.

  Let size_positive : (1 <= size)%nat.
  Proof. lia. Qed.

  (** * One realization *)

  Section Realization.
    Variables (place : Order) (t : nat) (bijection : Order).
    Hypotheses (Hplace : order n place) (Ht : (t < size)%nat) (Hbijection : order k bijection).

    Let a := nomination_allocation n m k c place t bijection.
    Let taker := taker m k size c (agent_at n place) t.
    Let left_over := left_over m k size c (agent_at n place) t.

    Let receiving_place e :=
      (if left_over e then size + bijection (count e left_over) else taker e)%nat.

    Lemma receiving_place_spec e : (e < m)%nat ->
      (if left_over e then bijection (count e left_over) < k /\ size <= taker e
       else taker e < size)%nat.
    Proof.
      intros He. destruct (left_over e) eqn:E; [split|apply Nat.leb_gt, E].
      - apply Hbijection, left_over_number; auto.
      - apply Nat.leb_le, E.
    Qed.

    Lemma receiving_place_lt e : (e < m)%nat -> (receiving_place e < n)%nat.
    Proof. intros H%receiving_place_spec. unfold receiving_place. destruct (left_over e); lia. Qed.

    Lemma realization_allocation : allocation n m a.
    Proof. intros e He. apply (agent_at_spec n place Hplace), receiving_place_lt, He. Qed.

    (** An agent in S gets what she is matched to; one outside, what the bijection gives her. *)
    Lemma receives i e : (i < n)%nat -> (e < m)%nat ->
      (a e =? i) = if place i <? size then taker e =? place i
                   else left_over e && (bijection (count e left_over) =? place i - size).
    Proof.
      intros Hi He. change (a e) with (agent_at n place (receiving_place e)).
      rewrite agent_at_eqb by auto using receiving_place_lt. apply receiving_place_spec in He.
      unfold receiving_place. destruct (left_over e); cases; auto; lia.
    Qed.

    Lemma realization_safe : safe n m k c a.
    Proof.
      intros i Hi. generalize (fun e => receives i e Hi).
      destruct (Nat.ltb_spec (place i) size); intros Hreceives; [right|left].
      - rewrite <- (agent_at_place n place Hplace i Hi).
        apply (taker_one_per_block m k size c _ size_positive Hc n a t); auto.
        intros e He. rewrite agent_at_place, <- !Nat.eqb_eq, Hreceives; auto.
      - apply count_at_most_one. intros d e Hd He. rewrite !Hreceives by auto.
        intros [Ld Ed%Nat.eqb_eq]%andb_prop [Le Ee%Nat.eqb_eq]%andb_prop.
        apply (count_injective left_over); auto.
        apply Hbijection; [apply left_over_number; auto..|congruence].
    Qed.
  End Realization.

  Lemma nomination_lottery : lottery n m (nomination n m k c).
  Proof.
    apply in_random_order_lottery. intros place Hplace.
    apply uniformly_below_lottery; [lia|]. intros t Ht.
    apply in_random_order_lottery. intros. apply certain_lottery, realization_allocation; auto.
  Qed.

  Lemma nomination_safe a : outcome (nomination n m k c) a -> safe n m k c a.
  Proof.
    intros (place & ? & (t & ? & Ha)%outcome_uniformly_below)%outcome_in_random_order.
    apply outcome_in_random_order in Ha as (bijection & ? & ->%outcome_certain).
    apply realization_safe; auto.
  Qed.

  (** * The chance that agent i gets chore e *)

  Variables i e : nat.
  Hypotheses (Hi : (i < n)%nat) (He : (e < m)%nat).

  Lemma chance_given_matching place t : order n place -> (t < size)%nat ->
    chance (in_random_order k (fun bijection =>
            certain (nomination_allocation n m k c place t bijection))) i e =
    if place i <? size then one_if (taker m k size c (agent_at n place) t e =? place i)
    else one_if (left_over m k size c (agent_at n place) t e) * (1 / INR k).
  Proof.
    intros Hplace Ht. unfold chance. rewrite expect_in_random_order.
    erewrite order_mean_ext by (intros; rewrite expect_certain, receives by auto; reflexivity).
    destruct (Nat.ltb_spec (place i) size); [apply order_mean_const|].
    destruct (left_over _ _ _ _ _ t e) eqn:E; cbn [andb one_if]; [|rewrite order_mean_const; lra].
    rewrite chance_of_one_place; [lra|apply left_over_number; auto|].
    generalize (proj1 Hplace i Hi). lia.
  Qed.

  (** The paper's two cases: i is in S; or she is not, and e is left over by those who are. *)
  Lemma chance_given_subset place : order n place ->
    chance (uniformly_below size (fun t => in_random_order k (fun bijection =>
            certain (nomination_allocation n m k c place t bijection)))) i e =
    one_if (negb (nominated i e)) / INR size * one_if (place i <? size) +
    1 / INR k / INR size * sum n (fun j =>
      one_if (nominated j e) * (one_if (negb (place i <? size)) * one_if (place j <? size))).
  Proof.
    intros Hplace. unfold chance. rewrite expect_uniformly_below.
    erewrite sum_ext by exact (fun t => chance_given_matching place t Hplace).
    destruct (Nat.ltb_spec (place i) size); cbn [negb one_if].
    - rewrite times_taken, agent_at_place, (sum_zero n) by (auto; intros; ring).
      unfold nominated. lra.
    - rewrite sum_scale_r, times_left_over by auto.
      rewrite (sum_first_places n place Hplace size (fun j => one_if (top m (c j) k e))) by lia.
      rewrite (sum_ext n _ (fun j => one_if (nominated j e) * (1 * one_if (place j <? size))))
        by (intros; unfold nominated; ring).
      lra.
  Qed.

  Lemma subset_size : sum n (fun s => one_if (s <? size)) = INR size.
  Proof.
    rewrite <- (Rmult_1_r (INR _)), <- sum_const, <- (sum_prefix n size) by lia.
    apply sum_ext. intros; ring.
  Qed.

  (** That i is outside S and j inside *)
  Lemma chance_outside_inside j : (j < n)%nat ->
    order_mean n (fun place => one_if (negb (place i <? size)) * one_if (place j <? size)) =
    (1 - one_if (j =? i)) * ((INR n - INR size) * INR size / (INR n * (INR n - 1))).
  Proof.
    intros Hj. destruct (Nat.eqb_spec j i) as [->|]; cbn [one_if].
    - rewrite (order_mean_ext n _ (fun _ => 0)), order_mean_const; [|intros; cases]; ring.
    - rewrite (chance_of_disjoint_places n i j (fun s => negb (s <? size)) (fun s => s <? size))
        by (auto; intros; cases; auto).
      rewrite (sum_ext _ _ _ (fun s _ => one_if_negb (s <? size))).
      rewrite sum_minus, sum_const, subset_size.
      unfold Rdiv. ring.
  Qed.

  Lemma nomination_chance :
    chance (nomination n m k c) i e =
    (INR (count n (fun j => nominated j e)) - 1 + INR n * one_if (negb (nominated i e)))
    / (INR n * (INR n - 1)).
  Proof.
    unfold chance, nomination.
    rewrite expect_in_random_order. erewrite order_mean_ext by exact chance_given_subset.
    rewrite order_mean_plus, !order_mean_scale, order_mean_sum.
    rewrite (mean_of_one_place n i (fun s => one_if (s <? size))), subset_size by auto.
    set (apart := (INR n - INR size) * INR size / (INR n * (INR n - 1))).
    rewrite (sum_ext n _ (fun j =>
               (one_if (nominated j e) - one_if (j =? i) * one_if (nominated j e)) * apart))
      by (intros; rewrite order_mean_scale, chance_outside_inside by auto; fold apart; ring).
    rewrite sum_scale_r, sum_minus, sum_pick, count_sum, one_if_negb by auto.
    generalize (INR_positive k (proj1 Hk)) (lt_INR _ _ (proj2 Hk)).
    unfold apart, size. rewrite minus_INR by lia. intros. field. lra.
  Qed.
End Guarantees.

Theorem nomination_nominates n m k : (1 <= k < n)%nat -> nominates n m k (nomination n m k).
Proof.
  intros Hk. split; intros c Hc; [|split]; intros;
    [apply nomination_lottery|apply nomination_safe|apply nomination_chance]; auto.
Qed.

Theorem lemma_3_4_holds : lemma_3_4.
Proof. intros n m k Hk. eexists. apply nomination_nominates, Hk. Qed.

Theorem theorem_3_5_holds : theorem_3_5.
Proof.
  intros n m k Hn Hk. split; [|auto using nominates_achieves].
  apply lemma_3_4_holds. generalize (Nat.mul_div_le (n - 1) 2). lia.
Qed.
