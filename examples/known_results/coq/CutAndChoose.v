(** Agent 0 cuts along her maximin split, and agent 1 takes the part that costs her less. *)

From Choreproof Require Import Shares.
From Paper Require Import Statements.

Theorem two_agents_holds : two_agents.
Proof.
  intros m c Hc. destruct (mms_exists 2 m (c 0%nat)) as (cutters & Hcutters); [lia|].
  destruct (proj1 Hcutters) as (cut & Hcut & Hparts).
  assert (exists chosen, (chosen < 2)%nat /\ 2 * cost m (c 1%nat) cut chosen <= sum m (c 1%nat))
    as (chosen & Hchosen & Hhalf).
  { rewrite <- (cost_total 2 m _ cut Hcut). cbn [sum].
    destruct (Rle_dec (cost m (c 1%nat) cut 0) (cost m (c 1%nat) cut 1));
      [exists 0%nat|exists 1%nat]; split; (lia || lra). }
  set (a e := if cut e =? chosen then 1%nat else 0%nat).
  assert (forall i, (i < 2)%nat ->
            cost m (c i) a i = cost m (c i) cut (if i =? 1 then chosen else 1 - chosen)) as Hpaid.
  { intros i Hi. apply sum_ext. intros e He%Hcut. unfold a.
    destruct (Nat.eqb_spec (cut e) chosen), (Nat.eqb_spec i 1); cases; (lra || lia). }
  exists a. split; [intros e _; unfold a; cases; lia|].
  intros i Hi share Hshare. rewrite Hpaid, Rmult_1_l by auto. cases.
  - subst. apply mms_average in Hshare. simpl in Hshare. lra.
  - replace i with 0%nat in * by lia. rewrite (mms_unique _ _ _ _ _ Hshare Hcutters).
    apply Hparts. lia.
Qed.
