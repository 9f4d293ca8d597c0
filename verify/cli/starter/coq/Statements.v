(** Formal statements, in the words of choreproof's Definitions.v. Proofs go in other files. *)

From Choreproof Require Export Definitions.

Definition random_dictatorship (n : nat) : Mechanism :=
  fun _ => map (fun i => (1 / INR n, fun _ : nat => i)) (seq 0 n).

Definition theorem_3 : Prop :=
  forall n m, (1 <= n)%nat -> let f := random_dictatorship n in
    mechanism n m f /\ TIE n m f /\ EF n m f.
