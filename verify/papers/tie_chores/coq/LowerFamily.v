(** Section 5.2: n agents force 1 + 1 / (2 s + 1). *)

From Choreproof Require Import ChoreClasses.
From Paper Require Import Statements IncentiveChain.

Section Family.
  Variables (n s : nat).
  Hypotheses (Hn : (3 <= n)%nat) (Hs : (n <= s)%nat).

  (** The classes are the chore e, the large chores and the small ones. *)
  Local Notation sizes := [1; n - 1; (n - 1) * s]%nat.
  Local Notation m := (list_sum sizes).
  Local Notation has_e a i := (held sizes a i 0).
  Local Notation large a i := (held sizes a i 1).
  Local Notation small a i := (held sizes a i 2).

  (** The counting in Steps 1 and 2. If agent h has no large chore, all others have one each,
      and then agents h and i are left with s small chores. *)
  Lemma small_chores_left a h i :
    allocation n m a -> (h < n)%nat -> (i < n)%nat -> h <> i ->
    large a h = O -> (large a i <= 1)%nat ->
    (forall k, k < n -> k <> h -> k <> i ->
       large a k <= 1 /\ (large a k = 1 -> small a k <= s))%nat ->
    (large a i = 1 /\ s <= small a h + small a i)%nat.
  Proof.
    intros Ha Hh Hi Hne none_h most_i Hothers.
    assert (forall k, k < n -> k <> h -> large a k <= 1)%nat as at_most_one.
    { intros k ? ?. destruct (Nat.eq_dec k i) as [->|]; [|apply Hothers]; auto. }
    assert (forall k, k < n -> k <> h -> large a k = 1)%nat as one_each.
    { intros k Hk Hkh. apply Nat.le_antisymm; [auto|]. apply INR_le.
      lapply (sum_all_but_two n (fun j => INR (large a j)) k h (INR 1) Hk Hh Hkh).
      - rewrite held_total, none_h by auto. in_reals. lra.
      - auto using le_INR. }
    split; [auto|]. apply INR_le.
    lapply (sum_all_but_two n (fun j => INR (small a j)) h i (INR s) Hh Hi Hne).
    - rewrite held_total by auto. in_reals. lra.
    - intros. apply le_INR, Hothers; auto.
  Qed.

  Variables (ratio eps : R) (f : Mechanism).
  Hypotheses (Hratio : 1 <= ratio) (Heps : 0 < eps).
  Hypothesis room_H : ratio * (2 * INR s + 1) < 2 * INR s + 2.
  Hypothesis room_A : ratio * (2 * INR s + eps) < 2 * INR s + 1.
  Hypothesis room_L :
    ratio * ((INR n - 1) * INR s + eps) < (INR n - 1) * INR s + INR s - INR n + 1.
  Hypotheses (Hf : mechanism n m f) (Hpost : ex_post n m ratio f).

  Let L := by_class sizes [eps; (INR n - 1) * INR s; 1].
  Let A := by_class sizes [2 * INR s + 1 - INR n + eps; INR s + 1; 1].
  Let H := by_class sizes [2 * INR s + 1; INR s + 1; 1].

  Let real_sizes : 3 <= INR n <= INR s.
  Proof. generalize (le_INR _ _ Hn) (le_INR _ _ Hs). simpl. lra. Qed.

  Let reports_valid : report m L /\ report m A /\ report m H.
  Proof.
    clear - real_sizes Heps. split; [|split]; apply by_class_report; each_entry; nra.
  Qed.

  (** * What each report may receive *)

  Lemma L_capped : capped n m f L ((INR n - 1) * INR s + INR s - INR n + 1).
  Proof.
    refine (capped_by_split n m ratio f L _ _ Hpost _ _ room_L); [lra|].
    split_into [[1; 0; (n - 1) * s]]%nat [0; 1; 0]%nat.
  Qed.

  Lemma A_capped : capped n m f A (2 * INR s + 1).
  Proof.
    refine (capped_by_split n m ratio f A _ _ Hpost _ _ room_A); [lra|].
    split_into [[1; 0; n - 1]]%nat [0; 1; s - 1]%nat.
  Qed.

  Lemma H_capped : capped n m f H (2 * INR s + 2).
  Proof.
    refine (capped_by_split n m ratio f H _ _ Hpost _ _ room_H); [lra|].
    split_into [[1; 0; 0]]%nat [0; 1; s]%nat.
  Qed.

  Section Restrictions.
    Variables (c : Profile) (a : Allocation) (i : nat).
    Hypotheses (Hc : profile m c) (Ha : outcome (f c) a) (Hi : (i < n)%nat).

    Let eps_share : 0 <= INR (has_e a i) * eps.
    Proof. apply Rmult_le_pos; [apply pos_INR|lra]. Qed.

    Lemma L_restricted : c i = L -> (large a i <= 1 /\ (large a i = 1 -> small a i + n <= s))%nat.
    Proof.
      intros E%(L_capped c a i Hc Ha Hi). unfold L in E. rewrite cost_by_class in E.
      assert (large a i * ((n - 1) * s) + small a i + n < (n - 1) * s + s + 1)%nat as cap
        by (apply INR_lt; in_reals; lra).
      assert (s <= (n - 1) * s)%nat as many by (clear - Hn; nia).
      clear - cap many Hn. destruct (large a i) as [|[]]; lia.
    Qed.

    Lemma A_restricted : c i = A ->
      (large a i <= 1 /\ (large a i = 1 -> small a i < s) /\
       (has_e a i <> 0 -> large a i = 0 /\ small a i < n) /\
       large a i * (s + 1) + small a i <= 2 * s)%nat.
    Proof.
      intros E%(A_capped c a i Hc Ha Hi). unfold A in E. rewrite cost_by_class in E.
      assert (has_e a i * (2 * s + 1 - n) + large a i * (s + 1) + small a i < 2 * s + 1)%nat as cap
        by (apply INR_lt; in_reals; lra).
      clear - cap Hs. destruct (has_e a i), (large a i) as [|[]]; lia.
    Qed.

    Lemma H_restricted : c i = H ->
      ((large a i <= 1 /\ (large a i = 1 -> small a i <= s)) /\
       (has_e a i <> 0 -> large a i = 0 /\ small a i = 0))%nat.
    Proof.
      intros E%(H_capped c a i Hc Ha Hi). unfold H in E. rewrite cost_by_class in E.
      assert (has_e a i * (2 * s + 1) + large a i * (s + 1) + small a i < 2 * s + 2)%nat as cap
        by (apply INR_lt; in_reals; lra).
      clear - cap. destruct (has_e a i), (large a i) as [|[]]; lia.
    Qed.
  End Restrictions.

  (** * The chain *)

  (** At (L, A, H, ..., H) the A-agent cannot receive e. *)
  Lemma family_spared i j a : (i < n)%nat -> (j < n)%nat -> i <> j ->
    outcome (f (replace (replace (everyone H) i L) j A)) a -> cost m H a j <= 2 * INR s.
  Proof.
    intros Hi Hj Hne Ha. destruct reports_valid as (HL & HA & HH).
    assert (profile m (replace (replace (everyone H) i L) j A)) as Hc by auto with reports.
    destruct (L_restricted _ a i Hc Ha Hi) as (? & ?); [auto with reports|].
    destruct (A_restricted _ a j Hc Ha Hj) as (_ & _ & with_e & rest%le_INR); [auto with reports|].
    destruct (Nat.eq_dec (has_e a j) 0) as [no_e|(? & ?)%with_e].
    - unfold H. rewrite cost_by_class. revert rest. in_reals. rewrite no_e. cbn [INR]. lra.
    - exfalso. destruct (small_chores_left a j i); eauto using outcome_allocation; [|lia].
      intros k Hk ? ?. apply (H_restricted _ a k Hc Ha Hk). auto with reports.
  Qed.

  (** At (A, H, ..., H) the A-agent receives e, and no large chore. *)
  Lemma family_lifted i a : (i < n)%nat -> outcome (f (replace (everyone H) i A)) a ->
    cost m L a i + (2 * INR s + 1 - INR n) <= cost m A a i.
  Proof.
    intros Hi Ha. destruct reports_valid as (HL & HA & HH).
    assert (profile m (replace (everyone H) i A)) as Hc by auto with reports.
    assert (allocation n m a) as Hall by eauto using outcome_allocation.
    destruct (A_restricted _ a i Hc Ha Hi) as (? & ? & with_e & _); [auto with reports|].
    destruct (sum_lt_witness n (fun _ => INR 0) (fun k => INR (has_e a k)))
      as (h & Hh & holds_e%INR_lt); [rewrite held_total, sum_zero by auto; simpl; lra|].
    destruct (Nat.eq_dec h i) as [->|Hne].
    - assert (has_e a i <= 1)%nat by apply (held_le sizes a i 0).
      unfold L, A. rewrite !cost_by_class. in_reals.
      replace (has_e a i) with 1%nat by lia. replace (large a i) with O by lia. cbn [INR]. lra.
    - exfalso. destruct (H_restricted _ a h Hc Ha Hh) as (_ & ? & ?); [auto with reports|lia|].
      destruct (small_chores_left a h i); auto; [|lia].
      intros k Hk ? ?. apply (H_restricted _ a k Hc Ha Hk). auto with reports.
  Qed.

  (** Only e is cheaper under L than under H. *)
  Lemma family_near a i : cost m H a i - (2 * INR s + 1 - eps) <= cost m L a i.
  Proof.
    assert (eps < 1) as small_eps by (clear - room_A Hratio Heps real_sizes; nra).
    assert (0 <= (1 - INR (has_e a i)) * (2 * INR s + 1 - eps)).
    { apply Rmult_le_pos; [|lra]. generalize (le_INR _ 1 (held_le sizes a i 0)). cbn [INR]. lra. }
    assert (0 <= INR (large a i) * ((INR n - 1) * INR s - (INR s + 1))).
    { apply Rmult_le_pos; [apply pos_INR|]. clear - real_sizes. nra. }
    unfold L, H. rewrite !cost_by_class. in_reals. lra.
  Qed.

  Lemma family_manipulates : ~ TIE n m f.
  Proof.
    intros Htie. destruct reports_valid as (HL & HA & HH).
    generalize (chain_step_3 n m f L A H _ _ _ Hf Htie HL HA HH
                  family_spared family_near family_lifted).
    unfold A, H. rewrite !total_by_class. in_reals.
    assert (0 < (INR n - 1) * eps) by (apply Rmult_lt_0_compat; lra). lra.
  Qed.
End Family.

(** Any s from 3 (n - 1) / 2 up will do; the least gives the best bound. *)
Lemma family_forces n s :
  (3 <= n)%nat -> (3 * (n - 1) <= 2 * s)%nat -> forces TIE n (1 + 1 / (2 * INR s + 1)).
Proof.
  intros Hn Hs.
  assert (3 <= INR n /\ 3 * (INR n - 1) <= 2 * INR s) as (Rn & Rs)
    by (generalize (le_INR _ _ Hn) (le_INR _ _ Hs); in_reals; lra).
  assert (0 < 1 / (2 * INR s + 1)) by (apply Rdiv_lt_0_compat; lra).
  eapply forces_from_one; [lra|].
  intros ratio f (Hratio & Hbound) Hf Htie Hpost.
  assert (ratio * (2 * INR s + 1) < 2 * INR s + 2) as room_H.
  { replace (2 * INR s + 2) with ((1 + 1 / (2 * INR s + 1)) * (2 * INR s + 1)) by (field; lra).
    apply Rmult_lt_compat_r; lra. }
  destruct (small_enough ratio (2 * INR s) (2 * INR s + 1) ((INR n - 1) * INR s)
              ((INR n - 1) * INR s + INR s - INR n + 1)) as (eps & ? & ? & ?); [lra..| |].
  - assert (0 < (INR n - 1) * (1 - (ratio - 1) * 2 * INR s)) by (apply Rmult_lt_0_compat; lra). lra.
  - refine (family_manipulates n s Hn _ ratio eps f _ _ _ _ _ Hf Hpost Htie); auto. lia.
Qed.

Theorem section_5_2_holds : section_5_2.
Proof.
  intros n Hn. apply family_forces; [auto|].
  generalize (Nat.mul_succ_div_gt (3 * (n - 1) + 1) 2). lia.
Qed.
