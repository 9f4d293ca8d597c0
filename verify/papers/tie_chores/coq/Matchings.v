(** Lemma 3.2 is the Birkhoff-von Neumann theorem in whole numbers. *)

From Choreproof Require Import Birkhoff.
From Paper Require Import Statements.

Theorem lemma_3_2_holds : lemma_3_2.
Proof.
  intros blocks m d edges Hd Hblock Hchore.
  destruct (birkhoff_whole m blocks d (fun e b => edges b e) Hd) as (M & Hmatching & Hcount).
  { split; auto using pos_INR. }
  exists M. intros b Hb. split; [intros t Ht; apply Hmatching|]; auto.
Qed.
