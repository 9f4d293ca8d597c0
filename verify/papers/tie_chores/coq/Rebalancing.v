(** The mechanism of Section 4. This file has no proofs. *)

From Paper Require Export Statements.
From Choreproof Require Export Scaling Slots.

Definition Fractions := nat -> nat -> R.

Section Intermediate.
  (** The reports are scaled by L already, and there are more chores than agents. *)
  Variables (n m : nat) (c : Profile).

  (** The paper's Q, in the order of the agents' numbers. An all-zero report is easy. *)
  Definition hard_agents : list nat := filter (fun i => below 1.95 (gamma n m (c i))) (seq 0 n).

  Definition uniform : Fractions := fun _ _ => 1 / INR n.

  (** * Sections 4.3 and 4.4: pairs and a triple. The member named first is the selected one. *)

  Definition in_union (i j e : nat) : bool := either_top n m (c i) (c j) e.

  Definition pair_rule (i j : nat) (rest : Fractions) : Fractions :=
    let x := replace rest i (fun e => (if in_union i j e then 2 else 1 / 2) / INR n) in
    replace x j (fun e => (if in_union j i e then 0 else 3 / 2) / INR n).

  Definition triple_rule (i j k : nat) : Fractions :=
    let selected e := 3 / 2 * (one_if (in_union i j e) + one_if (in_union i k e)) / INR n in
    let other l e := 3 / 2 * one_if (negb (in_union l i e)) / INR n in
    replace (replace (replace uniform i selected) j (other j)) k (other k).

  (** Pair off Q from the front; if three are left, they are the triple. Draw r selects member
      r mod 2 of every pair and member r mod 3 of the triple, independently when r < 6. *)
  Fixpoint grouped (Q : list nat) (r : nat) : Fractions :=
    match Q with
    | [i; j; k] =>
        match (r mod 3)%nat with
        | 0%nat => triple_rule i j k | 1%nat => triple_rule j k i | _ => triple_rule k i j
        end
    | i :: j :: rest => (if Nat.even r then pair_rule i j else pair_rule j i) (grouped rest r)
    | _ => uniform
    end.

  (** * Section 4.5: the only hard agent, h, exchanges fractions with each of the others. *)

  Section Exchange.
    Variable h : nat.

    Definition over_others (f : nat -> R) : R := sum n (fun j => if j =? h then 0 else f j).
    Definition large (e : nat) : bool := below 0.94 (c h e).

    (** The paper's a, which keeps j's n dearest chores filling exactly one slot *)
    Definition large_in_top (j : nat) : R := INR (count m (fun e => top m (c j) n e && large e)).
    Definition top_rate (j : nat) : R := large_in_top j / (INR n - large_in_top j).

    (** The paper's b, which moves h's fractional cost by exactly 0.03 *)
    Definition to_offset (j : nat) : R :=
      cost_of m (c h) large + 0.03 * INR n
      - top_rate j * cost_of m (c h) (fun e => top m (c j) n e && negb (large e)).
    Definition available (j : nat) : R :=
      cost_of m (c h) (fun e => negb (top m (c j) n e || large e)).
    Definition rest_rate : R := over_others to_offset / over_others available.

    (** What h takes of chore e from j. With sign 1 she takes more of her large chores, and with
        sign -1 she gives them all away. *)
    Definition rate (j e : nat) : R :=
      if large e then 1 else if top m (c j) n e then - top_rate j else - rest_rate.
    Definition taken (sign : R) (j e : nat) : R := sign * rate j e / (INR n * (INR n - 1)).

    Definition exchanged (sign : R) : Fractions := fun j e =>
      1 / INR n + if j =? h then over_others (fun j => taken sign j e) else - taken sign j e.
  End Exchange.

  (** * Section 4.6: how many equally likely allocations there are, and which is number r *)

  Definition draws (Q : list nat) : nat :=
    match length Q with 0 => 1 | 1 => 2 | 3 => 3 | k => if Nat.even k then 2 else 6 end%nat.

  Definition intermediate (r : nat) : Fractions :=
    match hard_agents with
    | [h] => exchanged h (if Nat.even r then 1 else -1)
    | Q => grouped Q r
    end.
End Intermediate.

(** Scale each report by its L, draw an intermediate allocation, and round it by slots. *)
Definition rebalance_and_round (n m : nat) : Mechanism := fun reports =>
  let c := fun i => normalized n m (reports i) in
  uniformly_below (draws (hard_agents n m c))
    (fun r => round_by_slots n m c (intermediate n m c r)).

(** If m <= n, first add dummy chores, which cost 0. *)
Definition rebalancing (n m : nat) : Mechanism := rebalance_and_round n (Nat.max m (n + 1)).
