(** Lemma 5.4 and Theorem 5.3: four or more agents force 13/12. *)

From Coq Require Import FunctionalExtensionality.
From Choreproof Require Import ChoreClasses.
From Paper Require Import Statements.

(** The classes are s, t, u1, u2, l, e and the huge chores. *)
Local Notation sizes n := [2; 4; 1; 1; 2; 1; n - 4]%nat.
Local Notation ordinary_costs eps := [2; 3; 4 + eps; 4; 6; 8; 11].
Local Notation exaggerated_costs := [2; 3; 5; 5; 7; 8; 11].

(** * Bundles, in whole numbers *)

Section Bundle.
  Variable has : nat -> nat.
  Local Open Scope nat_scope.

  Definition weigh (s t u1 u2 l e huge : nat) : nat :=
    s * has 0 + t * has 1 + u1 * has 2 + u2 * has 3 + l * has 4 + e * has 5 + huge * has 6.

  (** The ordinary cost without eps; and with each chore's cost halved, or divided by three,
      and rounded down. *)
  Definition whole_cost := weigh 2 3 4 4 6 8 11.
  Definition halves := weigh 1 1 2 2 3 4 5.
  Definition thirds := weigh 0 1 1 1 2 2 3.

  Lemma ordinary_bundle : whole_cost < 12 -> halves <= 5 /\ thirds <= 3.
  Proof. unfold whole_cost, halves, thirds, weigh. lia. Qed.

  (** The three exaggerated bundles whose ordinary cost is above 11 *)
  Lemma offending_bundles :
    has 0 <= 2 -> has 2 <= 1 -> weigh 2 3 5 5 7 8 11 < 13 -> 11 < whole_cost + has 2 ->
    In (map has (seq 0 7)) [[0; 4; 0; 0; 0; 0; 0]; [2; 0; 0; 0; 0; 1; 0]; [2; 1; 1; 0; 0; 0; 0]].
  Proof.
    unfold whole_cost, weigh. intros two_s one_u1 cap dear. cbn [map seq].
    assert (has 3 = 0 /\ has 4 = 0) as (no_u2 & no_l) by lia. rewrite no_u2, no_l in *.
    assert (has 6 = 0) as no_huge by (destruct (has 6); lia). rewrite no_huge in *.
    destruct (has 2) as [|[]]; [destruct (has 5) as [|[]]|..]; try lia;
      [left|right; left|right; right; left]; repeat apply (f_equal2 cons); auto; lia.
  Qed.
End Bundle.

(** * The two reports *)

Section Reports.
  Variables (n : nat) (ratio eps : R).
  Local Notation m := (list_sum (sizes n)).
  Hypotheses (Hn : (4 <= n)%nat) (Hratio : 1 <= ratio < 13 / 12).
  Hypotheses (Heps : 0 < eps) (room : ratio * (11 + eps) < 12).

  Let ordinary := by_class (sizes n) (ordinary_costs eps).
  Let exaggerated := by_class (sizes n) exaggerated_costs.

  Let reports_valid : report m ordinary /\ report m exaggerated.
  Proof. split; apply by_class_report; each_entry; lra. Qed.

  Lemma ordinary_capped paid : at_most_times_mms n m ratio ordinary paid -> paid < 12.
  Proof.
    apply (below_cap n m ratio _ _ (11 + eps)); auto; [lia|lra|].
    split_into [[0; 1; 0; 0; 0; 1]; [1; 1; 0; 0; 1]; [1; 1; 0; 0; 1]; [0; 1; 1; 1]]%nat
      [0; 0; 0; 0; 0; 0; 1]%nat.
  Qed.

  Lemma exaggerated_capped paid : at_most_times_mms n m ratio exaggerated paid -> paid < 13.
  Proof.
    apply (below_cap n m ratio _ _ 12); [lia|lra| |lra].
    split_into [[0; 4]; [2; 0; 0; 0; 0; 1]; [0; 0; 1; 0; 1]; [0; 0; 0; 1; 1]]%nat
      [0; 0; 0; 0; 0; 0; 1]%nat.
  Qed.

  Lemma ordinary_near_whole a i : let has := held (sizes n) a i in
    INR (whole_cost has) <= cost m ordinary a i <= INR (whole_cost has + has 2%nat).
  Proof.
    unfold ordinary. rewrite cost_by_class. generalize (held (sizes n) a i). intros has.
    assert (0 <= INR (has 2%nat) * eps <= INR (has 2%nat)).
    { assert (eps < 1) by nra. generalize (pos_INR (has 2%nat)). nra. }
    unfold whole_cost, weigh. cbv zeta. in_reals. lra.
  Qed.

  (** If the others keep below 12, they leave agent i 5 halves and 3 thirds. Each offending bundle
      has fewer of one kind: this checks that what it leaves cannot be split below 12. *)
  Lemma left_by_ordinary a i : allocation n m a -> (i < n)%nat ->
    (forall k, (k < n)%nat -> k <> i -> cost m ordinary a k < 12) ->
    (5 <= halves (held (sizes n) a i) /\ 3 <= thirds (held (sizes n) a i))%nat.
  Proof.
    intros Ha Hi Hothers.
    assert (forall k, k < n -> k <> i ->
              halves (held (sizes n) a k) <= 5 /\ thirds (held (sizes n) a k) <= 3)%nat as Hlight.
    { intros k Hk Hne. apply ordinary_bundle, INR_lt.
      generalize (Hothers k Hk Hne) (ordinary_near_whole a k). cbn [INR]. lra. }
    split; apply INR_le;
      [lapply (left_to_one n _ a i [1; 1; 2; 2; 3; 4; 5] 5 Ha Hi)
      |lapply (left_to_one n _ a i [0; 1; 1; 1; 2; 2; 3] 3 Ha Hi)];
      try (intros k Hk Hne; destruct (Hlight k Hk Hne) as (H2%le_INR & H3%le_INR); revert H2 H3);
      unfold halves, thirds, weigh; in_reals; lra.
  Qed.

  Lemma exaggerating_pays i a : (i < n)%nat -> allocation n m a ->
    let c := replace (everyone ordinary) i exaggerated in
    (forall j, (j < n)%nat -> at_most_times_mms n m ratio (c j) (cost m (c j) a j)) ->
    cost m ordinary a i <= 11.
  Proof.
    cbv zeta. intros Hi Ha Hwithin. apply Rnot_lt_le. intros dear.
    destruct (left_by_ordinary a i) as (halves_left & thirds_left); auto.
    { intros k Hk%Hwithin Hne. rewrite replace_other in Hk by auto. apply ordinary_capped, Hk. }
    pose proof (Hwithin i Hi) as cap. rewrite replace_same in cap. apply exaggerated_capped in cap.
    unfold exaggerated in cap. rewrite cost_by_class in cap.
    pose proof (offending_bundles _ (held_le (sizes n) a i 0) (held_le (sizes n) a i 2)) as forms.
    pose proof (proj2 (ordinary_near_whole a i)) as near.
    revert halves_left thirds_left cap forms near. generalize (held (sizes n) a i). intros.
    destruct forms as [E|[E|[E|[]]]];
      [apply INR_lt; unfold weigh; in_reals; lra|apply INR_lt; cbn [INR]; lra|..];
      injection E; unfold halves, thirds, weigh in *; lia.
  Qed.

  Lemma many_agents_manipulate f : mechanism n m f -> ex_post n m ratio f -> ~ TIE n m f.
  Proof.
    intros Hf Hpost Htie. destruct reports_valid.
    assert (sum m ordinary <= sum n (fun _ => 11)) as Htotal.
    { rewrite <- (expected_total n m (f (everyone ordinary))) by auto with reports.
      apply sum_le. intros i Hi.
      apply (TIE_at_most n m f _ i _ exaggerated); auto with reports.
      assert (profile m (replace (everyone ordinary) i exaggerated)) by auto with reports.
      intros a Ha. apply exaggerating_pays; eauto using outcome_allocation. }
    revert Htotal. unfold ordinary. rewrite total_by_class, sum_const. in_reals. lra.
  Qed.
End Reports.

Lemma row_by_class n s t u1 u2 l e : (4 <= n)%nat ->
  (fun j => if j <? n + 7 then nth j [s; s; t; t; t; t; u1; u2; l; l; e] 11 else 0) =
  by_class (sizes n) [s; t; u1; u2; l; e; 11].
Proof.
  intros Hn. extensionality j. replace (n + 7)%nat with (11 + (n - 4))%nat by lia.
  generalize (n - 4)%nat. intros huge. do 11 (destruct j as [|j]; [reflexivity|]).
  destruct j; reflexivity.
Qed.

Theorem lemma_5_4_holds : lemma_5_4.
Proof.
  intros n ratio eps Hn Hratio Heps room. cbv beta zeta. rewrite !row_by_class by auto.
  replace (n + 7)%nat with (list_sum (sizes n)) by (simpl; lia).
  apply (exaggerating_pays n ratio); auto.
Qed.

Theorem theorem_5_3_holds : theorem_5_3.
Proof.
  intros n Hn. apply (forces_from_one TIE n (list_sum (sizes n))); [lra|].
  intros ratio f Hratio Hf Htie Hpost.
  apply (many_agents_manipulate n ratio (1 / 13)) with (f := f); auto; lra.
Qed.
