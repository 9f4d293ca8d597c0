(** Section 2: the bounds on the maximin share, and examples on which the definitions bite. *)

From Paper Require Import Statements.
From Choreproof Require Import Shares Lotteries.

Theorem lemma_2_4_holds : lemma_2_4.
Proof. intros n m c share Hc Hshare. eauto 6 using mms_average, mms_chore, mms_pair. Qed.

Lemma level_report m x : 0 <= x -> report m (fun e => if e <? m then x else 0).
Proof. split; intros; cases; try lia; lra. Qed.

(** With two agents, a split into equal halves shows the share. *)
Lemma mms_of_halves m c a share :
  allocation 2 m a -> cost m c a 0 = share -> cost m c a 1 = share -> is_mms 2 m c share.
Proof.
  intros Ha H0 H1. split.
  - exists a. split; [auto|]. intros [|[|]] ?; try lia; lra.
  - intros b Hb. generalize (cost_total 2 m c a Ha) (cost_total 2 m c b Hb). simpl. intros.
    destruct (Rle_dec share (cost m c b 0)); [exists 0%nat|exists 1%nat]; split; auto; lra.
Qed.

Theorem definitions_bite_holds : definitions_bite.
Proof.
  set (level m (x : R) := fun e => if e <? m then x else 0).
  assert (forall m, profile m (fun _ => level m 1)) as Hunit
    by (intros m i; apply level_report; lra).
  split; [split|split; [|split]].
  - intros c _. apply certain_lottery. intros e _. cases; lia.
  - (* Of two agents who tie, the first escapes the chore by doubling its cost. *)
    intros H. generalize (H _ 0%nat _ (Hunit _) Nat.lt_0_2 (level_report 1 2 ltac:(lra))).
    cbn. destruct (below_spec 1 1), (below_spec 1 2); simpl; lra.
  - split; [intros c _; apply certain_lottery; intros e; lia|].
    split; [intros c i lie _ _ _; apply Rle_refl|]. repeat split; intros H.
    + generalize (H _ 0%nat 1%nat (Hunit _) Nat.lt_0_2 Nat.lt_1_2). cbn. lra.
    + generalize (H _ 0%nat 0%nat (Hunit _) Nat.lt_0_2 Nat.lt_0_2). cbn. lra.
    + assert (is_mms 2 2 (level 2%nat 1) 1) as Hshare.
      { apply (mms_of_halves _ _ (fun e => e)); [intros e; auto| |]; cbn; lra. }
      generalize (H _ _ 0%nat (Hunit _) (ex_intro _ 1 (or_introl eq_refl)) Nat.lt_0_2 1 Hshare).
      cbn. lra.
  - intros n m c Hn. destruct (mms_exists n m c Hn) as [share H].
    exists share. split; [auto|]. intros other. apply mms_unique, H.
  - apply (mms_of_halves _ _ (fun e => if e <? 2 then 0 else 1)%nat);
      [intros e _; cases; lia| |]; cbn; lra.
Qed.
