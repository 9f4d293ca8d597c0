(** Hall's marriage theorem, for rows 0, ..., m - 1 and columns 0, ..., k - 1. *)

From Coq Require Import Classical_Prop Wf_nat.
From Choreproof Require Export Sums.

Local Open Scope nat_scope.

Lemma count_none k : count k (fun _ => false) = 0.
Proof. induction k; simpl; lia. Qed.

Lemma count_single k i : count k (fun j => j =? i) = if i <? k then 1 else 0.
Proof. induction k; [reflexivity|]. cbn [count]. rewrite IHk. cases; lia. Qed.

Lemma count_union k p q : count k (fun j => p j || q j) <= count k p + count k q.
Proof. induction k; simpl; [|destruct (p k), (q k); simpl]; lia. Qed.

Lemma count_disjoint k p q :
  (forall j, q j = true -> p j = false) -> count k (fun j => p j || q j) = count k p + count k q.
Proof.
  intros H. induction k; simpl; [auto|]. specialize (H k).
  destruct (q k); [rewrite H by auto|destruct (p k)]; simpl; lia.
Qed.

Lemma count_without k p q : (forall j, q j = true -> p j = true) ->
  count k (fun j => p j && negb (q j)) + count k q = count k p.
Proof.
  intros H. induction k; simpl; [auto|]. specialize (H k).
  destruct (q k); [rewrite H by auto|destruct (p k)]; simpl; lia.
Qed.

Section Hall.
  Variables m k : nat.
  Implicit Types (edge : nat -> nat -> Prop) (rows some columns : nat -> bool).

  (** The columns include every neighbour of the rows. *)
  Definition covers edge rows columns : Prop :=
    forall r s, r < m -> s < k -> rows r = true -> edge r s -> columns s = true.

  Definition hall_condition edge rows : Prop :=
    forall some columns, (forall r, some r = true -> rows r = true) ->
      covers edge some columns -> count m some <= count k columns.

  Definition matches edge rows (mate : nat -> nat) : Prop :=
    forall r, r < m -> rows r = true -> mate r < k /\ edge r (mate r) /\
      forall r', r' < m -> rows r' = true -> mate r' = mate r -> r' = r.

  Let avoiding edge columns r s := edge r s /\ columns s = false.
  Let without rows some r := rows r && negb (some r).

  Lemma matches_joined edge rows some columns first second :
    matches edge some first -> (forall r, r < m -> some r = true -> columns (first r) = true) ->
    matches (avoiding edge columns) (without rows some) second ->
    exists mate, matches edge rows mate.
  Proof.
    intros Hfirst Hin Hsecond. exists (fun r => if some r then first r else second r).
    assert (forall r, rows r = true -> some r = false -> without rows some r = true) as Hrest
      by (unfold without; intros r -> ->; auto).
    intros r Hr Rr. destruct (some r) eqn:Sr.
    - destruct (Hfirst r) as (? & ? & Honly); auto. repeat split; auto. intros r' Hr' Rr'.
      destruct (some r') eqn:Sr'; auto. destruct (Hsecond r') as (_ & (_ & ?) & _); auto.
      specialize (Hin r Hr Sr). congruence.
    - destruct (Hsecond r) as (? & (? & ?) & Honly); auto. repeat split; auto. intros r' Hr' Rr'.
      destruct (some r') eqn:Sr'; auto. specialize (Hin r' Hr' Sr'). congruence.
  Qed.

  (** Rows that have no neighbour to spare can be removed with their neighbours. *)
  Lemma hall_condition_rest edge rows some columns :
    hall_condition edge rows -> (forall r, some r = true -> rows r = true) ->
    covers edge some columns -> count k columns <= count m some ->
    hall_condition (avoiding edge columns) (without rows some).
  Proof.
    intros H Hsome Hcover Htight more further Hmore Hfurther.
    assert (forall r, more r = true -> rows r = true /\ some r = false) as Hapart
      by (intros r [? ?%negb_true_iff]%Hmore%andb_prop; auto).
    enough (count m (fun r => some r || more r) <= count k (fun s => columns s || further s)) as E.
    { rewrite count_disjoint in E by apply Hapart.
      generalize (count_union k columns further). lia. }
    apply H; [intros r [|[]%Hapart]%orb_prop; auto|].
    intros r s Hr Hs [|]%orb_prop E; [rewrite (Hcover r s); auto|].
    destruct (columns s) eqn:C; auto. apply (Hfurther r s); try split; auto.
  Qed.

  Theorem hall edge rows : hall_condition edge rows -> exists mate, matches edge rows mate.
  Proof.
    revert edge.
    induction rows as [rows IH] using (well_founded_ind (well_founded_ltof _ (count m))).
    unfold ltof in IH. intros edge H.
    destruct (classic (exists some columns, (forall r, some r = true -> rows r = true) /\
      covers edge some columns /\ 0 < count m some < count m rows /\
      count k columns <= count m some)) as [(some & columns & Hsome & Hcover & ? & ?)|Hslack].
    { destruct (IH some) with edge as (first & Hfirst); [lia|intros ? ? ?; apply H; auto|].
      destruct (IH (without rows some)) with (avoiding edge columns) as (second & Hsecond).
      - generalize (count_without m rows some Hsome). unfold without. lia.
      - apply hall_condition_rest; auto.
      - apply (matches_joined edge rows some columns first second); auto.
        intros r Hr Sr. destruct (Hfirst r Hr Sr) as (? & ? & _). apply (Hcover r); auto. }
    (* Every proper part has a neighbour to spare, so any one edge can be used. *)
    destruct (classic (exists r, r < m /\ rows r = true)) as [(r & Hr & Rr)|Hempty];
      [|exists (fun r => r); intros r ? ?; destruct Hempty; eauto].
    assert (forall j, (j =? r) = true -> rows j = true) as Hone by (intros j ->%Nat.eqb_eq; auto).
    assert (count m (fun j => j =? r) = 1) as Hsize by (rewrite count_single; cases; lia).
    assert (exists s, s < k /\ edge r s) as (s & Hs & Hedge).
    { apply NNPP. intros Hnone. enough (1 <= 0) by lia. rewrite <- Hsize, <- (count_none k).
      apply H; auto. intros j s _ ? ->%Nat.eqb_eq ?. destruct Hnone; eauto. }
    set (rest := without rows (fun j => j =? r)).
    assert (count m rest + 1 = count m rows) by (rewrite <- Hsize; apply count_without, Hone).
    destruct (IH rest) with (avoiding edge (fun j => j =? s)) as (second & Hsecond); [lia| |].
    - intros some columns Hsome Hcover. apply Nat.nlt_ge. intros Hfew. apply Hslack.
      exists some, (fun j => (j =? s) || columns j). split; [|split].
      + intros j []%Hsome%andb_prop; auto.
      + intros j t Hj Ht Sj E. destruct (t =? s) eqn:C; auto. apply (Hcover j t); try split; auto.
      + generalize (count_without m rest some Hsome) (count_union k (fun j => j =? s) columns).
        rewrite count_single. destruct (s <? k); lia.
    - apply (matches_joined edge rows (fun j => j =? r) (fun j => j =? s) (fun _ => s) second);
        auto.
      + intros j _ ->%Nat.eqb_eq. repeat split; auto. intros j _ ->%Nat.eqb_eq; auto.
      + intros. apply Nat.eqb_refl.
  Qed.
End Hall.
