(** The three steps that Sections 5.1 and 5.2 share, for any reports L, A and H. *)

From Choreproof Require Export Forcing.

Section Chain.
  Variables (n m : nat) (f : Mechanism) (L A H : Report) (spared drop lift : R).
  Hypotheses (Hf : mechanism n m f) (Htie : TIE n m f).
  Hypotheses (HL : report m L) (HA : report m A) (HH : report m H).

  Let P i := replace (everyone H) i L.
  Let D i j := replace (P i) j A.
  Let Q i := replace (everyone H) i A.

  Hypothesis spared_at_D : forall i j a, (i < n)%nat -> (j < n)%nat -> i <> j ->
    outcome (f (D i j)) a -> cost m H a j <= spared.
  Hypothesis L_near_H : forall a i, cost m H a i - drop <= cost m L a i.
  Hypothesis lifted_at_Q : forall i a, (i < n)%nat ->
    outcome (f (Q i)) a -> cost m L a i + lift <= cost m A a i.

  Let left_over := sum m H - (INR n - 1) * spared.

  (** Each opponent could report A, so agent i is left with the rest. *)
  Lemma chain_step_1 i : (i < n)%nat -> left_over - drop <= expected_cost m L (f (P i)) i.
  Proof.
    intros Hi. assert (profile m (P i)) as HP by (unfold P; auto with reports).
    apply Rle_trans with (expected_cost m H (f (P i)) i - drop).
    - enough (sum m H <= expected_cost m H (f (P i)) i + (INR n - 1) * spared)
        by (unfold left_over; lra).
      rewrite <- (expected_total n m (f (P i))) by auto. apply sum_all_but_one; auto.
      intros j Hj Hne. apply (TIE_at_most n m f _ j H A); auto; [unfold P; auto with reports|].
      intros a. apply spared_at_D; auto.
    - apply (expect_gap n m); auto. intros a _. apply L_near_H.
  Qed.

  (** With true cost L, she could report A. *)
  Lemma chain_step_2 i : (i < n)%nat -> left_over - drop + lift <= expected_cost m A (f (Q i)) i.
  Proof.
    intros Hi. apply Rle_trans with (expected_cost m L (f (Q i)) i + lift).
    - apply Rplus_le_compat_r. eapply Rle_trans; [apply chain_step_1, Hi|].
      apply (TIE_between n); unfold P, Q; auto with reports.
      intros. rewrite !replace_other; auto.
    - apply (expect_gap n m); auto. unfold Q. auto with reports.
  Qed.

  (** With true cost A, any agent could report H, and at (H, ..., H) they share the total. *)
  Lemma chain_step_3 : INR n * (left_over - drop + lift) <= sum m A.
  Proof.
    rewrite <- sum_const, <- (expected_total n m (f (everyone H))) by auto with reports.
    apply sum_le. intros i Hi. eapply Rle_trans; [apply chain_step_2, Hi|].
    apply (TIE_between n); unfold Q; auto with reports. intros. rewrite replace_other; auto.
  Qed.
End Chain.
