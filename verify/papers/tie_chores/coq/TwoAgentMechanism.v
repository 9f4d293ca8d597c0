(** Mechanism 3, for two agents. They are numbered 0 and 1, and so are the parts of a split. *)

From Choreproof Require Export Lotteries.

Section Mechanism.
  Variables (m : nat) (c : Profile).

  (** The one chore in agent i's top 1. With no chores, both agents name the dummy 0. *)
  Definition nominee (i : nat) : nat := hd 0%nat (filter (top m (c i) 1) (seq 0 m)).

  (** A split as in Lemma B.2: each part is within 4/3 for both agents. *)
  Definition common_split : Allocation :=
    any (fun _ => 0%nat) (fun split => allocation 2 m split /\
      forall i part, (i < 2)%nat -> (part < 2)%nat ->
        at_most_times_mms 2 m (4 / 3) (c i) (cost m (c i) split part)).

  (** A split as in Lemma B.3: each part, without her own nominee and with the other's,
      is within 5/4 for both agents. *)
  Definition distinct_split : Allocation :=
    any (fun _ => 0%nat) (fun split => allocation 2 m split /\
      forall i part, (i < 2)%nat -> (part < 2)%nat ->
        at_most_times_mms 2 m (5 / 4) (c i) (cost_of m (c i) (fun e =>
          (e =? nominee (1 - i)) || (negb (e =? nominee i) && (split e =? part))))).

  (** Agent 0 takes the part that the coin shows, and agent 1 the other. *)
  Definition deal (split : Allocation) (coin : nat) : Allocation :=
    fun e => if split e =? coin then 0%nat else 1%nat.

  (** Each agent takes the other's nominee. *)
  Definition exchange_nominees (a : Allocation) : Allocation :=
    fun e => if e =? nominee 1 then 0%nat else if e =? nominee 0 then 1%nat else a e.

  Definition two_agent_outcome (coin : nat) : Allocation :=
    if nominee 0 =? nominee 1 then deal common_split coin
    else exchange_nominees (deal distinct_split coin).

  Definition two_agent : Lottery :=
    uniformly_below 2 (fun coin => certain (two_agent_outcome coin)).
End Mechanism.
