(** Lemma 3.1: the guarantees of Mechanism 1. *)

From Paper Require Import BlockMatchings NominationBounds ZeroNomination.

Section Guarantees.
  Variables n m : nat.
  Hypothesis Hn : (1 <= n)%nat.

  (** With nothing set aside, the matchings are perfect. *)
  Lemma zero_nomination_mechanism : mechanism n m (zero_nomination n m).
  Proof.
    intros c Hc. apply uniformly_below_lottery; [auto|]. intros t Ht. apply certain_lottery.
    intros e He. apply Nat.nle_gt. intros Hleft%Nat.leb_le.
    apply left_over_number in Hleft; auto. lia.
  Qed.

  Lemma zero_nomination_marginals : equal_marginal n m (zero_nomination n m).
  Proof.
    intros c i e Hc Hi He. unfold chance, zero_nomination. rewrite expect_uniformly_below.
    erewrite sum_ext by (intros; rewrite expect_certain; reflexivity). rewrite times_taken; auto.
  Qed.

  Lemma zero_nomination_one_per_block c a i :
    profile m c -> outcome (zero_nomination n m c) a -> (i < n)%nat ->
    one_per_block n m 0 (c i) a i.
  Proof.
    intros Hc (t & Ht & ->%outcome_certain)%outcome_uniformly_below Hi.
    apply (taker_one_per_block m 0 n c (fun i => i) Hn Hc n _ t); auto. lia.
  Qed.
End Guarantees.

Theorem lemma_3_1_holds : lemma_3_1.
Proof.
  intros n m Hn. split.
  - exists (zero_nomination n m).
    auto using zero_nomination_mechanism, zero_nomination_marginals, zero_nomination_one_per_block.
  - intros f (Hf & Hmarginals & Hblocks). apply equal_marginal_achieves; auto.
    intros c a i Hc Ha Hi. rewrite <- (Rminus_0_r (INR n)). apply (one_per_block_cost n m 0); auto.
Qed.
