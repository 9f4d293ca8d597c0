(** Theorem 5.2: two agents force 4/3. *)

From Choreproof Require Import ChoreClasses.
From Paper Require Import Statements IncentiveChain.

(** The classes are e1, e2 and the two unit chores. *)
Local Notation sizes := [1; 1; 2]%nat.
Local Notation m := (list_sum sizes).

Section Reports.
  Variables (ratio eps : R) (f : Mechanism).
  Hypotheses (Hratio : 1 <= ratio) (Heps : 0 < eps).
  Hypotheses (room_A : ratio * (3 + eps) < 4) (room_L : ratio * (2 + eps) < 3).
  Hypotheses (Hf : mechanism 2 m f) (Hpost : ex_post 2 m ratio f).

  Let L := by_class sizes [eps; 2; 1].
  Let A := by_class sizes [2 + eps; 2; 1].
  Let H := by_class sizes [3; 1; 1].

  Let reports_valid : report m L /\ report m A /\ report m H.
  Proof. split; [|split]; apply by_class_report; each_entry; lra. Qed.

  (** The caps, in whole numbers: dropping eps only makes a bundle cheaper. *)
  Lemma two_agent_caps c a i : profile m c -> outcome (f c) a -> (i < 2)%nat ->
    let has := held sizes a i in
    ((c i = L -> 2 * has 1 + has 2 < 3) /\ (c i = A -> 2 * has 0 + 2 * has 1 + has 2 < 4) /\
     (c i = H -> 3 * has 0 + has 1 + has 2 < 4))%nat.
  Proof.
    intros Hc Ha Hi has.
    assert (capped 2 m f L 3) as cap_L.
    { apply (capped_by_split 2 m ratio f L (2 + eps)); auto; [lra|].
      split_into [[1; 0; 2]]%nat [0; 1; 0]%nat. }
    assert (capped 2 m f A 4) as cap_A.
    { apply (capped_by_split 2 m ratio f A (3 + eps)); auto; [lra|].
      split_into [[1; 0; 1]]%nat [0; 1; 1]%nat. }
    assert (capped 2 m f H 4) as cap_H.
    { apply (capped_by_split 2 m ratio f H 3); auto; [lra| |nra].
      split_into [[1; 0; 0]]%nat [0; 1; 2]%nat. }
    assert (0 <= INR (has O) * eps) by (apply Rmult_le_pos; [apply pos_INR|lra]).
    repeat split; intros E; [apply (cap_L c a) in E|apply (cap_A c a) in E|apply (cap_H c a) in E];
      auto; unfold L, A, H in E; rewrite cost_by_class in E; fold has in E;
      apply INR_lt; in_reals; lra.
  Qed.

  (** At (L, A) the A-agent cannot receive e1, and has at most two of the other chores. *)
  Lemma two_agents_spared i j a : (i < 2)%nat -> (j < 2)%nat -> i <> j ->
    outcome (f (replace (replace (everyone H) i L) j A)) a -> cost m H a j <= 2.
  Proof.
    intros Hi Hj Hne Ha. destruct reports_valid as (HL & HA & HH).
    assert (profile m (replace (replace (everyone H) i L) j A)) as Hc by auto with reports.
    destruct (two_agent_caps _ a i Hc Ha Hi) as (cap_i & _).
    destruct (two_agent_caps _ a j Hc Ha Hj) as (_ & cap_j & _).
    lapply cap_i; [|auto with reports]. lapply cap_j; [|auto with reports].
    pose proof (fun class => held_by_two sizes a i j class
                  (outcome_allocation 2 m _ (Hf _ Hc) a Ha) Hi Hj Hne) as both.
    generalize (both 1%nat) (both 2%nat). unfold H. rewrite cost_by_class.
    generalize (held sizes a i) (held sizes a j). clear. cbn [nth]. intros other has ? ? ? ?.
    assert (has 0 = 0 /\ has 1 + has 2 <= 2)%nat as (no_e1 & Hrest%le_INR) by lia.
    revert Hrest. in_reals. rewrite no_e1. simpl. lra.
  Qed.

  (** At (A, H) the A-agent must receive e1. *)
  Lemma two_agents_lifted i a : (i < 2)%nat ->
    outcome (f (replace (everyone H) i A)) a -> cost m L a i + 2 <= cost m A a i.
  Proof.
    intros Hi Ha. destruct reports_valid as (HL & HA & HH).
    assert (exists j, j < 2 /\ i <> j)%nat as (j & Hj & Hne) by (exists (1 - i)%nat; lia).
    assert (profile m (replace (everyone H) i A)) as Hc by auto with reports.
    destruct (two_agent_caps _ a i Hc Ha Hi) as (_ & cap_i & _).
    destruct (two_agent_caps _ a j Hc Ha Hj) as (_ & _ & cap_j).
    lapply cap_i; [|auto with reports]. lapply cap_j; [|auto with reports].
    pose proof (fun class => held_by_two sizes a i j class
                  (outcome_allocation 2 m _ (Hf _ Hc) a Ha) Hi Hj Hne) as both.
    generalize (both 0%nat) (both 1%nat) (both 2%nat). unfold L, A. rewrite !cost_by_class.
    generalize (held sizes a i) (held sizes a j). clear. cbn [nth]. intros has other ? ? ? ? ?.
    in_reals. replace (has O) with 1%nat by lia. simpl. lra.
  Qed.

  Lemma two_agents_manipulate : ~ TIE 2 m f.
  Proof.
    intros Htie. destruct reports_valid as (HL & HA & HH).
    assert (forall a i, cost m H a i - (3 - eps) <= cost m L a i) as L_near_H.
    { intros a i. unfold L, H. rewrite !cost_by_class. in_reals.
      generalize (le_INR _ _ (held_le sizes a i 0)) (pos_INR (held sizes a i 1)). cbn [nth INR].
      assert (eps < 1) by nra. nra. }
    generalize (chain_step_3 2 m f L A H _ _ _ Hf Htie HL HA HH
                  two_agents_spared L_near_H two_agents_lifted).
    unfold A, H. rewrite !total_by_class. in_reals. lra.
  Qed.
End Reports.

Theorem theorem_5_2_holds : theorem_5_2.
Proof.
  apply (forces_from_one TIE 2 m); [lra|]. intros ratio f Hratio Hf Htie Hpost.
  destruct (small_enough ratio 3 4 2 3) as (eps & ? & ? & ?); try lra.
  apply (two_agents_manipulate ratio eps f); tauto.
Qed.
