(** The steps that Mechanisms 1 and 2 share: dummy chores, blocks, their graph and its matchings.

    Each agent sets aside her k dearest chores. The graph has [size] agents, [member 0],
    [member 1] and so on, and each block has [size] chores. *)

From Choreproof Require Export Lotteries Positions.

Section BlockGraph.
  Variables (m k size : nat) (c : Profile) (member : nat -> nat).

  (** Add the fewest dummy chores that leave a positive whole number of blocks, the paper's b. *)
  Definition blocks : nat := Nat.max 1 ((m - k + size - 1) / size).
  Definition padded : nat := k + blocks * size.

  (** Whether agent i's block r holds chore e *)
  Definition in_block (i r e : nat) : bool :=
    (k <=? rank padded (c i) e) && ((rank padded (c i) e - k) / size =? r).

  (** Vertex s * blocks + r is block r of member s. It is joined to the chores that it holds. *)
  Definition edges (v e : nat) : nat :=
    if in_block (member (v / blocks)) (v mod blocks) e then 1 else 0.

  (** Decompose the edges into [size] matchings. Matching t gives vertex v chore M t v. *)
  Definition decomposition (M : nat -> nat -> nat) : Prop :=
    forall v, (v < size * blocks)%nat ->
      (forall t, t < size ->
         M t v < padded /\ forall v', v' < size * blocks -> M t v' = M t v -> v' = v)%nat /\
      (forall e, e < padded -> count size (fun t => M t v =? e) = edges v e)%nat.
  Definition matchings : nat -> nat -> nat := any (fun _ _ => 0%nat) decomposition.

  (** The member to one of whose blocks matching t gives chore e; or [size], if it is left over *)
  Definition taker (t e : nat) : nat :=
    first_passing (size * blocks) (fun v => matchings t v =? e) / blocks.
  Definition left_over (t e : nat) : bool := size <=? taker t e.
End BlockGraph.
