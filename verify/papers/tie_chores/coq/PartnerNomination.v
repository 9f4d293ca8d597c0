(** Partner nomination, our mechanism for n >= 10. It has the marginals of k-nomination, and an
    agent who takes a partner's nominated chores also relieves that partner of small ones. *)

From Choreproof Require Export RandomOrders Scaling Slots.

(** k, the number of chores that each nominates and of heavy agents; q; and g *)
Definition heavies (n : nat) : nat := n / 2.
Definition lights (n : nat) : nat := n - heavies n.
Definition block_length (n : nat) : nat := 3 * lights n - 3.

Section PartnerNomination.
  Variables n m : nat.
  Notation k := (heavies n).
  Notation q := (lights n).
  Notation g := (block_length n).

  (** * What two agents i and j pass between them, from their normalized reports *)

  (** Ranks from k on are cut into runs of g. A block is what a run has outside the top n. *)
  Definition block_number (cj : Report) (e : nat) : nat := (rank m cj e - k) / g.
  Definition in_block (cj : Report) (b e : nat) : bool :=
    (n <=? rank m cj e) && (block_number cj e =? b).

  (** T_ij: what remains of j's blocks when i strikes out her dearest q from the first, and her
      dearest 2q from each other one *)
  Definition strikes (b : nat) : nat := if b =? 0 then q else 2 * q.
  Definition block_in_top (ci cj : Report) (b t : nat) : nat :=
    count m (fun e => top m ci t e && in_block cj b e).
  Definition remains (ci cj : Report) (e : nat) : bool :=
    let b := block_number cj e in
    (n <=? rank m cj e) && (strikes b <=? block_in_top ci cj b (rank m ci e)).
  Definition either_remains (ci cj : Report) (e : nat) : bool := remains ci cj e || remains cj ci e.

  (** What fractions cost when no chore counts for more than the (n + 1)-th dearest *)
  Definition capped_cost (c : Report) (x : nat -> R) : R :=
    sum m (fun e => x e * Rmin (c e) (dearest m c (n + 1))).

  (** D: the relief that is enough for a light agent *)
  Definition relief (c : Report) : R := INR q / 6 - (INR q - INR k) * (1 - dearest m c (n + 1)).

  (** R_j: T_ij, scaled down if it is more than j's relief *)
  Definition request (ci cj : Report) : nat -> R :=
    let whole e := one_if (remains ci cj e) in
    if Rle_dec (capped_cost cj whole) (relief cj) then whole
    else fun e => relief cj / capped_cost cj whole * whole e.

  (** S_ij: one request if it relieves the other agent too, and otherwise the larger of both *)
  Definition agreement (ci cj : Report) : nat -> R :=
    if Rle_dec (relief ci) (capped_cost ci (request ci cj)) then request ci cj
    else if Rle_dec (relief cj) (capped_cost cj (request cj ci)) then request cj ci
    else fun e => Rmax (request ci cj e) (request cj ci e).
  Definition handover (c : Profile) (i j : nat) : nat -> R :=
    agreement (c (Nat.min i j)) (c (Nat.max i j)).

  (** * The fractional allocation for one order of the agents *)

  (** Place s < k is heavy, and place s + k is its partner. For odd n, place 2k is the spare. *)
  Definition partner_places (s t : nat) : bool := (s <? k) && (t =? s + k).
  Definition spare_places (s t : nat) : bool := (s <? k) && (t =? k + k).

  Definition from_partner (c : Profile) (i j e : nat) : R :=
    one_if (top m (c j) k e) + handover c i j e.
  Definition from_spare (c : Profile) (i j e : nat) : R :=
    one_if (top m (c j) k e) + one_if (either_remains (c i) (c j) e).

  (** How much of chore e agent i takes from agent j *)
  Definition taken_over (c : Profile) (place : Order) (i j e : nat) : R :=
    one_if (partner_places (place i) (place j)) * (from_partner c i j e / INR q) +
    one_if (spare_places (place i) (place j)) * (from_spare c i j e / (INR k * INR q)).

  (** Each light agent starts with 1/q of every chore. *)
  Definition partner_fractions (c : Profile) (place : Order) (i e : nat) : R :=
    one_if (k <=? place i) / INR q +
    sum n (fun j => taken_over c place i j e) - sum n (fun j => taken_over c place j i e).

  Definition partner_nomination : Mechanism := fun reports =>
    let c i := normalized n m (reports i) in
    in_random_order n (fun place => round_by_slots n m c (partner_fractions c place)).
End PartnerNomination.
