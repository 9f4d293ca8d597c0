(** Mechanism 2, the k-nomination mechanism. *)

From Choreproof Require Export RandomOrders.
From Paper Require Export BlockGraph.

(** The agents in the first n - k places are S, and take what matching t gives their blocks.
    The q-th chore left over goes to the agent outside S whom the bijection names. *)
Definition nomination_allocation (n m k : nat) (c : Profile)
    (place : Order) (t : nat) (bijection : Order) : Allocation :=
  let agent := agent_at n place in
  (* Add dummy chores, nominate k each, cut the rest into blocks, and decompose the graph of S. *)
  let taker := taker m k (n - k) c agent t in
  let left_over := left_over m k (n - k) c agent t in
  fun e => agent (if left_over e then n - k + bijection (count e left_over) else taker e)%nat.

Definition nomination (n m k : nat) : Mechanism := fun c =>
  (* Sample S, as the first n - k agents in a uniform order. *)
  in_random_order n (fun place =>
  (* Sample one of the n - k matchings. *)
  uniformly_below (n - k) (fun t =>
  (* Sample a bijection from the k chores left over to the k agents outside S. *)
  in_random_order k (fun bijection =>
  (* An allocation of m chores ignores the dummies. *)
  certain (nomination_allocation n m k c place t bijection)))).
