(** With n(n - 1) chores of cost 1 and one of cost n, the MMS is n and agent 0 pays 2n - 1. *)

From Choreproof Require Import Shares.
From Paper Require Import Statements RoundRobin.

Section Instance.
  Variables (n rounds : nat).
  Hypothesis Hn : n = S rounds.
  Let dear := (rounds * n)%nat.
  Definition costs : Report := fun e => if e <? dear then 1 else if e =? dear then INR n else 0.

  Lemma costs_report : report (S dear) costs.
  Proof. generalize (pos_INR n). split; intros; unfold costs; cases; (lra || lia). Qed.

  Lemma cost_by_round (bundle : nat -> bool) :
    cost_of (S dear) costs bundle =
    sum rounds (fun r => sum n (fun j => one_if (bundle (r * n + j)%nat)))
      + one_if (bundle dear) * INR n.
  Proof.
    unfold cost_of. cbn [sum]. f_equal; [|unfold costs; cases; (lia || lra)].
    rewrite <- (sum_blocks rounds n (fun e => one_if (bundle e))).
    apply sum_ext. intros. unfold costs. cases; (lra || lia).
  Qed.

  Lemma share_is_n : is_mms n (S dear) costs (INR n).
  Proof.
    destruct (mms_exists n (S dear) costs) as (share & Hshare); [lia|].
    replace (INR n) with share; auto. apply Rle_antisym.
    - apply (mms_le _ _ _ _ (fun e => (e / n)%nat) _ Hshare).
      { intros e He. apply Nat.div_lt_upper_bound; nia. }
      intros i Hi. unfold cost. rewrite cost_by_round. unfold dear. rewrite Nat.div_mul by lia.
      rewrite (sum_ext _ _ (fun r => one_if (r =? i) * INR n)).
      + right. rewrite <- (sum_pick (S rounds) i (fun _ => INR n)) at 2 by lia. reflexivity.
      + intros r _. rewrite Rmult_comm, <- sum_const. apply sum_ext. intros j Hj.
        rewrite Nat.div_add_l, Nat.div_small, Nat.add_0_r by lia. reflexivity.
    - generalize (mms_chore _ _ _ _ costs_report Hshare dear). unfold costs. cases; (lia || lra).
  Qed.

  Lemma first_agent_pays a :
    round_robin n (S dear) (fun _ => costs) a -> cost (S dear) costs a 0 = 2 * INR n - 1.
  Proof.
    intros (pick & Hrun).
    assert (forall t, (t < S dear)%nat -> picks_cheapest n (S dear) (fun _ => costs) pick t)
      as Hpick by apply Hrun.
    (* The dear chore goes last, as it costs more than any other. *)
    assert (forall t, (t < dear -> pick t < dear)%nat) as Hcheap.
    { intros t Ht. assert (1 < INR n) by (apply lt_1_INR; nia).
      generalize (later_picks_cost_more _ _ _ _ Hpick t dear ltac:(lia)),
        (picks_differ _ _ _ _ Hpick t dear), (picks_are_chores _ _ _ _ Hpick t),
        (picks_are_chores _ _ _ _ Hpick dear).
      unfold costs. cases; intros; (lia || lra). }
    destruct (permutation_onto _ _ (picks_are_chores _ _ _ _ Hpick) (picks_differ _ _ _ _ Hpick)
                dear) as (last & Hlast & Hdear); [lia|].
    transitivity (cost_of (S dear) costs (fun t => t mod n =? 0)).
    { unfold cost, cost_of. rewrite (sum_by_turn _ _ _ _ Hpick). apply sum_ext. intros t Ht.
      rewrite (proj2 (Hrun t Ht)). f_equal. generalize (Hcheap t) (Hcheap last).
      unfold costs. cases; auto; intros; try lia; replace t with last in * by lia; lia. }
    rewrite cost_by_round. unfold dear. rewrite Nat.mod_mul, (sum_ext _ _ (fun _ => 1)); [| |lia].
    - rewrite sum_const, Hn, S_INR. cases; [lra|lia].
    - intros r _. rewrite (sum_only _ _ 0%nat); [|lia|intros j Hj ?];
        rewrite Nat.add_comm, Nat.mod_add, Nat.mod_small by lia; cases; (lia || lra).
  Qed.
End Instance.

Theorem round_robin_tight_holds : round_robin_tight.
Proof.
  intros n Hpositive. assert (n = S (n - 1)) as Hn by lia. apply INR_positive in Hpositive.
  eexists _, (fun _ => costs n (n - 1)), (INR n).
  split; [|split; [apply (share_is_n _ _ Hn)|split; [lra|]]].
  - intros i. apply (costs_report _ _ Hn).
  - intros a Ha. rewrite (first_agent_pays _ _ Hn a Ha). field. lra.
Qed.
