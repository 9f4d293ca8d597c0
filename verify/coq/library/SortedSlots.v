(** One agent's sorted slots. Her fractions x lie end to end on a line, dearest chore first, and
    slot s is the stretch from s to s + 1. *)

From Choreproof Require Export Ranking.
From Choreproof Require Import Birkhoff.

(** Her fractions on her t dearest chores; and on those that cost more than a level *)
Definition filled (m : nat) (c : Report) (x : nat -> R) (t : nat) : R := cost_of m x (top m c t).
Definition dearer_than (m : nat) (c : Report) (x : nat -> R) (level : R) : R :=
  cost_of m x (fun e => below level (c e)).

(** How much of slot s lies before a point *)
Definition slot_before (s : nat) (point : R) : R := Rmin point (INR s + 1) - Rmin point (INR s).

(** How much of chore e lies in slot s *)
Definition piece (m : nat) (c : Report) (x : nat -> R) (s e : nat) : R :=
  slot_before s (filled m c x (S (rank m c e))) - slot_before s (filled m c x (rank m c e)).

Local Ltac on_the_line := unfold slot_before, Rmin; repeat destruct Rle_dec; lra.

Lemma slot_before_rises s y z : y <= z -> slot_before s y <= slot_before s z.
Proof. on_the_line. Qed.

Lemma slot_before_total k y : 0 <= y <= INR k -> sum k (fun s => slot_before s y) = y.
Proof.
  intros H. rewrite (sum_ext k _ (fun s => Rmin y (INR (S s)) - Rmin y (INR s))).
  - rewrite (sum_telescope k (fun s => Rmin y (INR s))). simpl. on_the_line.
  - intros. rewrite S_INR. reflexivity.
Qed.

Section SortedSlots.
  Variables (m : nat) (c : Report) (x : nat -> R).
  Hypothesis Hx : forall e, (e < m)%nat -> 0 <= x e <= 1.

  Lemma fractions_within (some more : nat -> bool) :
    (forall e, (e < m)%nat -> some e = true -> more e = true) ->
    cost_of m x some <= cost_of m x more.
  Proof.
    intros H. apply sum_le. intros e He. specialize (Hx e He). specialize (H e He).
    destruct (some e); [rewrite H by auto|destruct (more e)]; simpl; lra.
  Qed.

  Lemma filled_rises t u : (t <= u)%nat -> filled m c x t <= filled m c x u.
  Proof. intros H. apply fractions_within. unfold top. intros e _. cases; auto; lia. Qed.

  Lemma filled_start : filled m c x 0 = 0.
  Proof. apply sum_zero. intros. apply Rmult_0_l. Qed.

  Lemma filled_range t : 0 <= filled m c x t <= INR m.
  Proof.
    split; [rewrite <- filled_start; apply filled_rises; lia|].
    rewrite <- (Rmult_1_r (INR m)), <- sum_const. apply sum_le. intros e ?%Hx.
    destruct top; simpl; lra.
  Qed.

  Lemma filled_step e :
    (e < m)%nat -> filled m c x (S (rank m c e)) - filled m c x (rank m c e) = x e.
  Proof.
    intros He. unfold filled, cost_of, top. rewrite <- sum_minus.
    rewrite (sum_only _ _ e He); [|intros d Hd Hne]; cases; try lia; try lra.
    destruct Hne. apply (rank_injective m c); lia.
  Qed.

  Lemma filled_dearer e level :
    level < c e -> (e < m)%nat -> filled m c x (S (rank m c e)) <= dearer_than m c x level.
  Proof.
    intros H He. apply fractions_within. unfold top. intros d _ Hd%Nat.ltb_lt.
    assert (c e <= c d) by (apply (rank_order m); lia). cases; auto; lra.
  Qed.

  Lemma dearer_filled t : report m c -> dearer_than m c x (dearest m c (t + 1)) <= filled m c x t.
  Proof.
    intros Hc. apply fractions_within. intros e He. generalize (outside_top m c Hc t e He).
    destruct top; auto. intros H. specialize (H eq_refl). cases; auto; lra.
  Qed.

  Lemma piece_nonneg s e : 0 <= piece m c x s e.
  Proof.
    apply Rge_le, Rge_minus, Rle_ge, slot_before_rises, filled_rises. lia.
  Qed.

  Lemma pieces_of_chore k e : (e < m <= k)%nat -> sum k (fun s => piece m c x s e) = x e.
  Proof.
    intros [He Hk%le_INR]. unfold piece.
    rewrite sum_minus, !slot_before_total; [apply filled_step, He|..];
      (split; [|eapply Rle_trans; [|exact Hk]]; apply filled_range).
  Qed.

  Lemma pieces_of_slot s : sum m (piece m c x s) = slot_before s (filled m c x m).
  Proof.
    set (f t := slot_before s (filled m c x t)).
    etransitivity; [apply (sum_by_rank m c (fun t => f (S t) - f t))|].
    rewrite sum_telescope. enough (f 0%nat = 0) by (unfold f in *; lra).
    unfold f. rewrite filled_start. generalize (pos_INR s). on_the_line.
  Qed.

  Lemma slot_capacity s : sum m (piece m c x s) <= 1.
  Proof. rewrite pieces_of_slot. on_the_line. Qed.

  Lemma piece_position s e : 0 < piece m c x s e ->
    filled m c x (rank m c e) < INR s + 1 /\ INR s < filled m c x (S (rank m c e)).
  Proof.
    unfold piece. generalize (filled_rises (rank m c e) (S (rank m c e)) ltac:(lia)). on_the_line.
  Qed.

  Lemma piece_level s e level :
    (e < m)%nat -> 0 < piece m c x s e -> dearer_than m c x level <= INR s -> c e <= level.
  Proof.
    intros He [_ ?]%piece_position ?. apply Rnot_lt_le. intros ?%filled_dearer; auto. lra.
  Qed.

  (** The slot before a chore's slot is full, and has nothing cheaper. *)
  Lemma previous_slot s e cap : (e < m)%nat -> 0 < piece m c x (S s) e ->
    Rmin (c e) cap <= sum m (fun d => piece m c x s d * Rmin (c d) cap).
  Proof.
    intros He [_ Hpast]%piece_position. rewrite S_INR in Hpast.
    assert (sum m (piece m c x s) = 1) as Hfull.
    { rewrite pieces_of_slot. generalize (filled_rises _ _ (rank_lt m c e He)). on_the_line. }
    rewrite <- (Rmult_1_l (Rmin (c e) cap)), <- Hfull, <- sum_scale_r. apply sum_le. intros d Hd.
    destruct (piece_nonneg s d) as [Hd'|<-]; [|lra].
    apply Rmult_le_compat_l; [lra|]. apply Rle_min_compat_r, (rank_order m); auto.
    apply Nat.nlt_ge. intros ?%filled_rises. apply piece_position in Hd'. lra.
  Qed.
End SortedSlots.
