(** The words in which results about chores are stated. This file has no proofs.

    There are n agents and m chores, both numbered from 0. *)

From Coq Require Export Reals List Bool.
Export ListNotations.
Open Scope R_scope.

(** * Finite sums *)

(** f 0 + ... + f (k - 1) *)
Fixpoint sum (k : nat) (f : nat -> R) : R :=
  match k with O => 0 | S j => sum j f + f j end.

(** The largest of 0, f 0, ..., f (k - 1) *)
Fixpoint largest (k : nat) (f : nat -> R) : R :=
  match k with O => 0 | S j => Rmax (largest j f) (f j) end.

(** How many of 0, ..., k - 1 pass the test *)
Fixpoint count (k : nat) (test : nat -> bool) : nat :=
  match k with O => O | S j => (count j test + if test j then 1 else 0)%nat end.

Definition one_if (test : bool) : R := if test then 1 else 0.
Definition below (x y : R) : bool := if Rlt_dec x y then true else false.

(** * Costs *)

(** A real cost for each chore. Past the last chore it is 0, as a dummy chore's is. *)
Definition Report := nat -> R.
Definition report (m : nat) (c : Report) : Prop :=
  (forall e, 0 <= c e) /\ (forall e, (m <= e)%nat -> c e = 0).

Definition Profile := nat -> Report.
Definition profile (m : nat) (c : Profile) : Prop := forall i, report m (c i).
Definition replace (c : Profile) (i : nat) (lie : Report) : Profile :=
  fun j => if j =? i then lie else c j.

Definition cost_of (m : nat) (c : Report) (bundle : nat -> bool) : R :=
  sum m (fun e => one_if (bundle e) * c e).

(** A chore's place in the order from dearest to cheapest, from 0. Ties go by number. *)
Definition before (c : Report) (d e : nat) : bool :=
  below (c e) (c d) || (negb (below (c d) (c e)) && (d <? e)).
Definition rank (m : nat) (c : Report) (e : nat) : nat := count m (fun d => before c d e).

(** The t dearest chores; and the t-th dearest cost, counting from 1, which is 0 past m. *)
Definition top (m : nat) (c : Report) (t : nat) (e : nat) : bool := rank m c e <? t.
Definition dearest (m : nat) (c : Report) (t : nat) : R :=
  cost_of m c (fun e => S (rank m c e) =? t).

(** * Allocations and the maximin share *)

(** Each chore's agent. So every chore is given out, and a bundle may be empty. *)
Definition Allocation := nat -> nat.
Definition allocation (n m : nat) (a : Allocation) : Prop := forall e, (e < m -> a e < n)%nat.

(** What agent i's bundle costs under c *)
Definition cost (m : nat) (c : Report) (a : Allocation) (i : nat) : R :=
  cost_of m c (fun e => a e =? i).

(** Some split has no bundle above the share, and every split has one that reaches it. *)
Definition is_mms (n m : nat) (c : Report) (share : R) : Prop :=
  (exists a, allocation n m a /\ forall j, (j < n)%nat -> cost m c a j <= share) /\
  (forall a, allocation n m a -> exists j, (j < n)%nat /\ share <= cost m c a j).

Definition at_most_times_mms (n m : nat) (ratio : R) (c : Report) (paid : R) : Prop :=
  forall share, is_mms n m c share -> paid <= ratio * share.

(** x i e is agent i's part of chore e. *)
Definition fractional (n m : nat) (x : nat -> nat -> R) : Prop :=
  forall e, (e < m)%nat -> (forall i, (i < n)%nat -> 0 <= x i e) /\ sum n (fun i => x i e) = 1.

(** * Lotteries *)

Definition Lottery := list (R * Allocation).
Definition outcome (L : Lottery) (a : Allocation) : Prop := exists p, In (p, a) L.

Fixpoint expect (L : Lottery) (f : Allocation -> R) : R :=
  match L with [] => 0 | (p, a) :: rest => p * f a + expect rest f end.

Definition lottery (n m : nat) (L : Lottery) : Prop :=
  (forall p a, In (p, a) L -> 0 < p /\ allocation n m a) /\ expect L (fun _ => 1) = 1.

(** That agent i gets chore e; and what her bundle is expected to cost under c *)
Definition chance (L : Lottery) (i e : nat) : R := expect L (fun a => one_if (a e =? i)).
Definition expected_cost (m : nat) (c : Report) (L : Lottery) (i : nat) : R :=
  expect L (fun a => cost m c a i).

(** * Mechanisms: any function from reports to lotteries, computable or not *)

Definition Mechanism := Profile -> Lottery.
Definition mechanism (n m : nat) (f : Mechanism) : Prop :=
  forall c, profile m c -> lottery n m (f c).

(** Truthful in expectation *)
Definition TIE (n m : nat) (f : Mechanism) : Prop :=
  forall c i lie, profile m c -> (i < n)%nat -> report m lie ->
    expected_cost m (c i) (f c) i <= expected_cost m (c i) (f (replace c i lie)) i.

(** Envy-free ex ante *)
Definition EF (n m : nat) (f : Mechanism) : Prop :=
  forall c i j, profile m c -> (i < n)%nat -> (j < n)%nat ->
    expected_cost m (c i) (f c) i <= expected_cost m (c i) (f c) j.

Definition equal_marginal (n m : nat) (f : Mechanism) : Prop :=
  forall c i e, profile m c -> (i < n)%nat -> (e < m)%nat -> chance (f c) i e = 1 / INR n.

(** No outcome costs an agent more than that ratio times her maximin share. *)
Definition ex_post (n m : nat) (ratio : R) (f : Mechanism) : Prop :=
  forall c a i, profile m c -> outcome (f c) a -> (i < n)%nat ->
    at_most_times_mms n m ratio (c i) (cost m (c i) a i).

(** * Upper and lower bounds *)

Definition achieves (n m : nat) (ratio : R) (f : Mechanism) : Prop :=
  mechanism n m f /\ TIE n m f /\ EF n m f /\ ex_post n m ratio f.

Definition achievable (n : nat) (ratio : R) : Prop := forall m, exists f, achieves n m ratio f.

(** For each smaller ratio there is an m at which no mechanism with the property keeps to it. *)
Definition forces (property : nat -> nat -> Mechanism -> Prop) (n : nat) (ratio : R) : Prop :=
  forall smaller, smaller < ratio -> exists m,
    forall f, mechanism n m f -> property n m f -> ~ ex_post n m smaller f.
