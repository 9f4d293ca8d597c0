(** Results 1 and 2, and the upper curve of Figure 1, from the theorems of Sections 3 to 5. *)

From Paper Require Import Statements NominationProof RebalancingBounds TwoAgentTheorem LowerBounds.
From Choreproof Require Import Sums.

Lemma nomination_achievable n : (3 <= n)%nat -> achievable n (2 - 1 / INR (n - (n - 1) / 2)).
Proof.
  intros Hn m. generalize (Nat.div_mod (n - 1) 2) (Nat.mod_upper_bound (n - 1) 2). intros.
  destruct (theorem_3_5_holds n m ((n - 1) / 2)%nat) as ((f & Hf) & Hachieves); try lia.
  exists f. rewrite minus_INR by lia. auto.
Qed.

Lemma rebalancing_overtakes n :
  (3 <= n)%nat -> 1.97 < 2 - 1 / INR (n - (n - 1) / 2) <-> (66 <= n)%nat.
Proof.
  intros Hn. generalize (Nat.div_mod (n - 1) 2) (Nat.mod_upper_bound (n - 1) 2). intros.
  set (selected := (n - (n - 1) / 2)%nat).
  assert (1 <= INR selected) by (apply INR_positive; lia).
  assert (INR selected * (1 / INR selected) = 1) by (field; lra).
  destruct (le_lt_dec 66 n).
  - assert (INR 34 <= INR selected) as Hmany by (apply le_INR; lia).
    rewrite INR_IZR_INZ in Hmany. simpl in Hmany. split; [auto|nra].
  - assert (INR selected <= INR 33) as Hfew by (apply le_INR; lia).
    rewrite (INR_IZR_INZ 33) in Hfew. simpl in Hfew. split; [intros; exfalso; nra|lia].
Qed.

Theorem figure_1_holds : figure_1.
Proof.
  refine (conj _ (conj theorem_5_2_holds (conj three_agents_force (conj _ _)))).
  - intros n Hn. split; [|apply all_force_13_12, Hn].
    intros m. destruct (proj2 finding_all_n_holds n m) as (f & Hf & _); [lia|eauto].
  - intros m. destruct (theorem_B_4_holds m) as (f & Hf & _). eauto.
  - intros n Hn. split; [apply nomination_achievable|apply rebalancing_overtakes]; exact Hn.
Qed.
