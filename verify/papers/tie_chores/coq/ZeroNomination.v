(** Mechanism 1, the 0-nomination mechanism. *)

From Paper Require Export BlockGraph.

Definition zero_nomination (n m : nat) : Mechanism := fun c =>
  (* Add dummy chores, cut every agent's order into blocks of n, and decompose the graph. *)
  let taker := taker m 0 n c (fun i => i) in
  (* Sample one of the n matchings. *)
  uniformly_below n (fun t =>
  (* Each chore goes to its block's agent. An allocation of m chores ignores the dummies. *)
  certain (fun e => taker t e)).
