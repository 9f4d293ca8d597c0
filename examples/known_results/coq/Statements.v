(** The formal statements. Agents, chores and turns are numbered from 0. *)

From Choreproof Require Export Definitions.

(** [pick t] is the chore that is taken at turn t. *)
Definition remains (m : nat) (pick : nat -> nat) (t e : nat) : Prop :=
  (e < m)%nat /\ forall s, (s < t)%nat -> pick s <> e.

(** Turn t is agent t mod n's, who takes one of her cheapest remaining chores. *)
Definition picks_cheapest (n m : nat) (c : Profile) (pick : nat -> nat) (t : nat) : Prop :=
  remains m pick t (pick t) /\
  forall e, remains m pick t e -> c (t mod n) (pick t) <= c (t mod n) e.

(** Round robin can end in allocation a, with some way to break ties. *)
Definition round_robin (n m : nat) (c : Profile) (a : Allocation) : Prop :=
  exists pick, forall t, (t < m)%nat -> picks_cheapest n m c pick t /\ a (pick t) = t mod n.

(** It has an outcome, and every outcome keeps the ratio. *)
Definition round_robin_ratio : Prop :=
  forall n m c, (1 <= n)%nat -> profile m c ->
    (exists a, allocation n m a /\ round_robin n m c a) /\
    forall a i, round_robin n m c a -> (i < n)%nat ->
      at_most_times_mms n m (2 - 1 / INR n) (c i) (cost m (c i) a i).

Definition round_robin_tight : Prop :=
  forall n, (1 <= n)%nat -> exists m c share,
    profile m c /\ is_mms n m (c 0%nat) share /\ 0 < share /\
    forall a, round_robin n m c a -> cost m (c 0%nat) a 0 = (2 - 1 / INR n) * share.

Definition two_agents : Prop :=
  forall m c, profile m c -> exists a, allocation 2 m a /\
    forall i, (i < 2)%nat -> at_most_times_mms 2 m 1 (c i) (cost m (c i) a i).
