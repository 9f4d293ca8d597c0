(** Theorem 5.1: the three lower bounds for TIE, put together. *)

From Choreproof Require Import Forcing.
From Paper Require Import Statements.
From Paper Require Export LowerTwoAgents LowerFamily LowerManyAgents.

Lemma family_denominator n : (1 <= n)%nat ->
  2 * INR ((3 * (n - 1) + 1) / 2) + 1 = 3 * INR n - if Nat.odd n then 2 else 1.
Proof.
  intros Hn. set (s := ((3 * (n - 1) + 1) / 2)%nat).
  assert (2 * s + 2 + Nat.b2n (Nat.odd n) = 3 * n)%nat as E%(f_equal INR).
  { generalize (Nat.div2_odd n) (Nat.div_mod_eq (3 * (n - 1) + 1) 2)
      (Nat.mod_upper_bound (3 * (n - 1) + 1) 2). fold s.
    destruct (Nat.odd n); cbn [Nat.b2n]; lia. }
  rewrite !plus_INR, !mult_INR in E. destruct (Nat.odd n); cbn [Nat.b2n INR] in E; lra.
Qed.

Lemma three_agents_force : forces TIE 3 (8 / 7).
Proof. eapply forces_monotone; [|apply (section_5_2_holds 3%nat); lia]. simpl. lra. Qed.

Lemma all_force_13_12 n : (2 <= n)%nat -> forces TIE n (13 / 12).
Proof.
  intros Hn. assert (n = 2 \/ n = 3 \/ 4 <= n)%nat as [->|[->|]] by lia.
  - eapply forces_monotone; [|apply theorem_5_2_holds]. lra.
  - eapply forces_monotone; [|apply three_agents_force]. lra.
  - apply theorem_5_3_holds. auto.
Qed.

Theorem theorem_5_1_holds : theorem_5_1.
Proof.
  intros n Hn. destruct (Nat.eqb_spec n 2) as [->|]; [exact theorem_5_2_holds|].
  apply Rmax_case; [|apply all_force_13_12, Hn].
  rewrite <- family_denominator by lia. apply section_5_2_holds. lia.
Qed.
