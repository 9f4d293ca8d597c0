(** Section 5.4: equal marginals force 3/2. *)

From Choreproof Require Import ChoreClasses.
From Paper Require Import Statements.

Section Instance.
  Variables (n : nat) (ratio : R) (f : Mechanism).

  (** The classes are the first chore, those in the middle, and the last. *)
  Local Notation sizes := [1; n - 1; 1]%nat.
  Local Notation m := (list_sum sizes).
  Hypotheses (Hn : (2 <= n)%nat) (Hratio : 1 <= ratio < 3 / 2).
  Hypotheses (Hf : mechanism n m f) (Hpost : ex_post n m ratio f).

  Let first := by_class sizes [1; 1 / 2; 1 / 2].
  Let other := by_class sizes [1 / 2; 1; 1 / 2].
  Let c := replace (everyone other) 0 first.

  Let Hc : profile m c.
  Proof.
    apply replace_profile; [apply everyone_profile|]; apply by_class_report; each_entry; lra.
  Qed.

  (** With the first chore, the first agent could take no other; and the rest is too much
      for the other agents. *)
  Lemma first_chore_withheld a : outcome (f c) a -> a O <> O.
  Proof.
    intros Ha gets_first.
    assert (capped n m f first (3 / 2)) as cap_first.
    { apply (capped_by_split n m ratio f _ 1); auto; [lra| |lra].
      split_into [[1; 0; 0]; [0; 1; 1]]%nat [0; 1; 0]%nat. }
    assert (capped n m f other (3 / 2)) as cap_other.
    { apply (capped_by_split n m ratio f _ 1); auto; [lra| |lra].
      split_into [[1; 0; 1]]%nat [0; 1; 0]%nat. }
    assert (held sizes a 0 1 = 0 /\ held sizes a 0 2 = 0)%nat as (no_middle & no_last).
    { assert (held sizes a 0 0 = 1)%nat as one by (simpl; rewrite gets_first; auto).
      enough (held sizes a 0 1 + held sizes a 0 2 < 1)%nat by lia. apply INR_lt.
      generalize (cap_first c a O Hc Ha ltac:(lia) eq_refl). unfold first. rewrite cost_by_class.
      in_reals. rewrite one. cbn [INR]. lra. }
    lapply (left_to_one n sizes a 0 [0; 2; 1] 2
              (outcome_allocation n m _ (Hf c Hc) a Ha) ltac:(lia)).
    - in_reals. rewrite no_middle, no_last. cbn [INR]. lra.
    - intros k Hk Hne. generalize (cap_other c a k Hc Ha Hk (replace_other _ _ _ _ Hne)).
      unfold other. rewrite cost_by_class. generalize (held sizes a k). intros has cap.
      assert (2 * has 1 + has 2 <= 2)%nat as whole%le_INR; [|revert whole; in_reals; lra].
      apply Nat.lt_succ_r, INR_lt. generalize (pos_INR (has O)). in_reals. lra.
  Qed.

  Lemma marginals_unequal : ~ equal_marginal n m f.
  Proof.
    intros Hequal. assert (chance (f c) 0 0 <= 0) as never.
    { apply (expect_at_most n m); auto. intros a Ha%first_chore_withheld. cases; [tauto|lra]. }
    rewrite Hequal in never by (auto; simpl; lia).
    apply (Rle_not_lt _ _ never), Rdiv_lt_0_compat; [lra|apply lt_0_INR; lia].
  Qed.
End Instance.

Theorem section_5_4_holds : section_5_4.
Proof.
  intros n Hn. eapply forces_from_one; [lra|]. intros ratio f Hratio Hf Hequal Hpost.
  exact (marginals_unequal n ratio f Hn Hratio Hf Hpost Hequal).
Qed.
