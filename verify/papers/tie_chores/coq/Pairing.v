(** Our pairing mechanism: equal marginals within 15/8, for n >= 16. This file has no proofs. *)

From Choreproof Require Export Scaling Slots.

Notation alpha := (15 / 8).

(** A number for each chore *)
Definition Vector := nat -> R.

(** A share holds at most 1 / sharers of any chore. *)
Record Share := { sharers : nat; part :> nat -> R }.

(** The fractions of an agent who is light with v, or else heavy *)
Definition role (light : bool) (v : Vector) : Vector := fun e => if light then v e else 2 - v e.

Section Construction.
  (** The reports are scaled by L already, and there are more chores than agents. *)
  Variables n m : nat.

  Definition quarter : nat := (n + 1) / 4.
  Definition epsilon : R := 1 / (INR n - 1).
  Definition plain : Share := {| sharers := n; part := fun _ => 1 / INR n |}.

  (** * One agent *)

  Section Agent.
    Variable c : Report.

    (** Her dearest cost after the t dearest: p, theta and w are levels 0, [quarter] and n. *)
    Definition level (t : nat) : R := dearest m c (t + 1).

    (** H, and G: her 8n/15 dearest chores, the last of them in part *)
    Definition head : nat -> bool := top m c quarter.
    Definition upper : Vector := fun e => Rmax 0 (Rmin 1 (8 * INR n / 15 - INR (rank m c e))).

    (** R and g *)
    Definition tail : R := cost_of m c (fun e => negb (top m c n e)) / INR n.
    Definition target : R := alpha - level quarter.

    Definition is_hard : bool := below alpha (level 0 + level n + tail).
    Definition is_tight : bool := below alpha (level 0 + level n + (1 + epsilon) * tail).

    (** tau, and what the fractions s * v cost when no chore counts for more *)
    Definition cap (s : Share) : R := level (sharers s / 2).
    Definition load (s : Share) (v : Vector) : R :=
      sum m (fun e => s e * v e * Rmin (c e) (cap s)).
  End Agent.

  (** * PAIR: the vector of two agents with the same share *)

  Section Pair.
    Variable s : Share.

    (** 1 - U1 and 1 - U2 *)
    Definition off_heads (ci cj : Report) : Vector := fun e => 1 - one_if (head ci e || head cj e).
    Definition off_upper (ci cj : Report) : Vector :=
      fun e => 1 - Rmax (one_if (head ci e)) (upper cj e).

    Definition times (x : R) (v : Vector) : Vector := fun e => x * v e.
    Definition on_target (c : Report) (v : Vector) : Vector := times (target c / load c s v) v.

    Definition named_pair (ci cj : Report) : Vector :=
      let v1 := on_target ci (off_heads ci cj) in
      let v2 := on_target ci (off_upper ci cj) in
      if Rle_dec (alpha * load ci s (off_upper ci cj)) (target ci)
      then times alpha (off_upper ci cj)
      else if Rle_dec (target cj) (load cj s v2) then v2
      else let t := (target cj - load cj s v2) / (load cj s v1 - load cj s v2) in
           fun e => t * v1 e + (1 - t) * v2 e.

    Definition pair_vector (c c' : Report) : Vector :=
      if Rle_dec (load c s (off_heads c c') / target c) (load c' s (off_heads c' c) / target c')
      then named_pair c c' else named_pair c' c.
  End Pair.

  Variable c : Profile.

  (** Pair off A from the front. This is what multiplies agent l's share; the coin says whether
      the first member of every pair is the light one. *)
  Fixpoint paired (s : Share) (A : list nat) (coin : bool) (l : nat) : Vector :=
    match A with
    | i :: j :: rest =>
        if l =? i then role coin (pair_vector s (c i) (c j))
        else if l =? j then role (negb coin) (pair_vector s (c i) (c j))
        else paired s rest coin l
    | _ => fun _ => 1
    end.

  (** * SPREAD: all the others carry the odd one out, o. Those in A are the hard ones. *)

  Section Spread.
    Variable o : nat.

    Definition average (f : nat -> R) : R :=
      epsilon * sum n (fun j => one_if (negb (j =? o)) * f j).

    (** v_j, for j in A and for j outside it *)
    Definition toward_paired (t : R) : Vector := fun e => if head (c o) e then 0 else 1 + 2 * t / 5.
    Definition kept (j : nat) : R :=
      INR (count m (fun e => top m (c j) n e && negb (head (c o) e))).
    Definition toward_single (t : R) (j : nat) : Vector := fun e =>
      if head (c o) e then 0 else if top m (c j) n e then INR n / kept j else 1 + t.
    Definition toward (t : R) (j : nat) : Vector :=
      if is_hard (c j) then toward_paired t else toward_single t j.

    Definition spread_vector (t : R) : Vector := fun e => average (fun j => toward t j e).

    (** The largest t in [0, 1] that keeps o's load, which is affine in t, within her target *)
    Definition stretch : R :=
      let load_at t := load (c o) plain (spread_vector t) in
      if Rle_dec (load_at 1) (target (c o)) then 1
      else (target (c o) - load_at 0) / (load_at 1 - load_at 0).

    (** The share of an agent whose v_j is v. On heads o is light. *)
    Definition carrying (heads : bool) (v : Vector) : Share :=
      {| sharers := n - 1; part := fun e => (1 + epsilon * (1 - role heads v e)) / INR n |}.

    Definition spread (heads : bool) (j : nat) : Vector :=
      if j =? o then fun e => plain e * role heads (spread_vector stretch) e
      else carrying heads (toward stretch j).
  End Spread.

  (** * The fractional allocation, for each fall of the two coins *)

  Definition agents (test : Report -> bool) : list nat := filter (fun i => test (c i)) (seq 0 n).

  Definition without_odd_one (A : list nat) (coin : bool) (j e : nat) : R :=
    plain e * paired plain A coin j e.
  Definition with_odd_one (o : nat) (A : list nat) (heads coin : bool) (j e : nat) : R :=
    spread o heads j e * paired (carrying heads (toward_paired o (stretch o))) A coin j e.

  Definition pairing_fractions (heads : bool) : bool -> nat -> nat -> R :=
    let A := agents is_hard in
    if Nat.even (length A) then without_odd_one A
    else match agents (fun report => is_tight report && negb (is_hard report)) with
         | extra :: _ => without_odd_one (extra :: A)
         | [] => with_odd_one (hd 0%nat A) (tl A) heads
         end.
End Construction.

Definition toss : (bool -> Lottery) -> Lottery := uniformly [true; false].

(** Scale each report by its L, toss the two coins, and round by slots. *)
Definition pair_and_round (n m : nat) : Mechanism := fun reports =>
  let c := fun i => normalized n m (reports i) in
  toss (fun heads => toss (fun coin => round_by_slots n m c (pairing_fractions n m c heads coin))).

(** If m <= n, first add dummy chores, which cost 0. *)
Definition pairing (n m : nat) : Mechanism := pair_and_round n (Nat.max m (n + 1)).
