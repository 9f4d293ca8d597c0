(** Lemma B.1: one split into two parts is even, up to one chore, under two costs at once.

    The induction makes virtual chores, so here a chore is just its pair of costs. *)

From Coq Require Import Permutation Sorted.
From Paper Require Import Statements.
From Choreproof Require Import Sums.

Local Notation Chore := (R * R)%type.

(** Some split makes the first part dearer than the second by x to one agent and y to the other. *)
Fixpoint gaps (chores : list Chore) (x y : R) : Prop :=
  match chores with
  | [] => x = 0 /\ y = 0
  | e :: rest => gaps rest (x - fst e) (y - snd e) \/ gaps rest (x + fst e) (y + snd e)
  end.

Lemma gaps_eq chores x y x' y' : gaps chores x y -> x = x' -> y = y' -> gaps chores x' y'.
Proof. congruence. Qed.

Local Ltac same_gaps := eapply gaps_eq; [eassumption|ring|ring].

Lemma gaps_swapped chores : forall x y, gaps chores x y -> gaps chores (- x) (- y).
Proof.
  induction chores as [|e rest IH]; simpl; intros x y; [lra|].
  intros [H%IH|H%IH]; [right|left]; same_gaps.
Qed.

Lemma gaps_permuted chores chores' :
  Permutation chores chores' -> forall x y, gaps chores' x y -> gaps chores x y.
Proof.
  induction 1; simpl; intros u v; auto; [intros []; auto|].
  intros [[|]|[|]]; [left; left|right; left|left; right|right; right]; same_gaps.
Qed.

(** * Two chores are ordered alike by both agents, or all are ordered in opposite ways *)

Definition comparable (chores : list Chore) : Prop :=
  exists e d rest, Permutation chores (e :: d :: rest) /\ fst d <= fst e /\ snd d <= snd e.

Definition opposite (e d : Chore) : Prop := fst d <= fst e /\ snd e <= snd d.

Definition opposed (chores : list Chore) : Prop :=
  exists sorted, Permutation chores sorted /\ StronglySorted opposite sorted.

Lemma comparable_cons e chores all :
  Permutation all (e :: chores) -> comparable chores -> comparable all.
Proof.
  intros Hall (p & q & rest & Hperm & Hpq). exists p, q, (e :: rest). split; [|exact Hpq].
  rewrite Hall, Hperm. apply (Permutation_middle [p; q]).
Qed.

Lemma insert_opposed e sorted :
  StronglySorted opposite sorted -> comparable (e :: sorted) \/ opposed (e :: sorted).
Proof.
  induction 1 as [|d rest Hrest IH Hd]; [right; exists [e]; repeat constructor|].
  destruct (Rle_or_lt (fst d) (fst e)), (Rle_or_lt (snd d) (snd e)).
  - left. exists e, d, rest. auto.
  - right. exists (e :: d :: rest). split; [reflexivity|].
    constructor; constructor; auto; [split; lra|].
    revert Hd. apply Forall_impl. unfold opposite. intros; lra.
  - destruct IH as [IH|(sorted & Hperm & Hsorted)].
    + left. revert IH. apply (comparable_cons d), perm_swap.
    + right. exists (d :: sorted). split; [rewrite <- Hperm; apply perm_swap|].
      constructor; auto. rewrite <- Hperm. constructor; [split; lra|auto].
  - left. exists d, e, rest. split; [apply perm_swap|lra].
Qed.

Lemma comparable_or_opposed chores : comparable chores \/ opposed chores.
Proof.
  induction chores as [|e rest [IH|(sorted & Hperm & Hsorted)]].
  - right. exists []. repeat constructor.
  - left. revert IH. apply (comparable_cons e). reflexivity.
  - destruct (insert_opposed e sorted Hsorted) as [(p & q & others & ?)|(longer & ?)];
      [left; exists p, q, others|right; exists longer]; rewrite Hperm; assumption.
Qed.

(** * The induction *)

Section Bounded.
  Variables most most' : R.
  Hypotheses (Hmost : 0 <= most) (Hmost' : 0 <= most').
  Let bounded := Forall (fun e : Chore => 0 <= fst e <= most /\ 0 <= snd e <= most').

  (** Chores in opposite orders are dealt to the two parts in turn. *)
  Lemma alternate rest : forall e, StronglySorted opposite (e :: rest) -> bounded (e :: rest) ->
    exists x y, gaps (e :: rest) x y /\ 0 <= x <= fst e /\ snd e - most' <= y <= most'.
  Proof.
    induction rest as [|d rest IH]; intros e [Hsorted Hfirst]%StronglySorted_inv
      [He Hrest]%Forall_cons_iff.
    - exists (fst e), (snd e). split; [left; simpl|]; lra.
    - destruct (IH d Hsorted Hrest) as (x & y & H%gaps_swapped & Hxy).
      apply Forall_inv in Hfirst as []. exists (fst e - x), (snd e - y).
      split; [left; same_gaps|lra].
  Qed.

  Lemma small_gaps chores : bounded chores ->
    exists x y, gaps chores x y /\ - most <= x <= most /\ - most' <= y <= most'.
  Proof.
    induction chores as [chores IH] using (induction_ltof1 _ (@length Chore)). intros Hall.
    destruct (comparable_or_opposed chores) as [(e & d & rest & Hperm & Hed)|(sorted & Hperm & Hs)];
      apply (Permutation_Forall Hperm) in Hall.
    - (* The virtual chore is e on one side and d on the other. *)
      apply Forall_cons_iff in Hall as [He [Hd Hrest]%Forall_cons_iff].
      destruct (IH ((fst e - fst d, snd e - snd d) :: rest)) as (x & y & H & Hxy).
      { unfold ltof. rewrite (Permutation_length Hperm). auto. }
      { constructor; [simpl; lra|exact Hrest]. }
      exists x, y. split; [apply (gaps_permuted _ _ Hperm)|exact Hxy].
      simpl in H. destruct H; [left; right|right; left]; same_gaps.
    - enough (exists x y, gaps sorted x y /\ - most <= x <= most /\ - most' <= y <= most')
        as (x & y & H%(gaps_permuted _ _ Hperm) & Hxy) by (exists x, y; auto).
      destruct sorted as [|e rest]; [exists 0, 0; simpl; lra|].
      destruct (alternate rest e Hs Hall) as (x & y & H & Hxy). apply Forall_inv in Hall.
      exists x, y. split; [exact H|lra].
  Qed.
End Bounded.

(** * Back to numbered chores *)

Fixpoint cost_pairs (m : nat) (c d : Report) : list Chore :=
  match m with O => [] | S e => (c e, d e) :: cost_pairs e c d end.

Lemma gaps_allocation m c d : forall x y, gaps (cost_pairs m c d) x y ->
  exists a, allocation 2 m a /\
    cost m c a 0 - cost m c a 1 = x /\ cost m d a 0 - cost m d a 1 = y.
Proof.
  induction m as [|m IH]; intros x y H.
  { exists (fun _ => 0%nat). split; [intros e; lia|]. cbn in *. lra. }
  set (give part (a : Allocation) e := if e =? m then part else a e).
  assert (forall f a part i,
    cost (S m) f (give part a) i = cost m f a i + one_if (part =? i) * f m) as Hgive.
  { intros. unfold cost, cost_of, give. simpl. rewrite Nat.eqb_refl. f_equal.
    apply sum_ext. intros e He. destruct (Nat.eqb_spec e m); [lia|reflexivity]. }
  destruct H as [(a & Ha & H)%IH|(a & Ha & H)%IH]; [exists (give 0%nat a)|exists (give 1%nat a)];
    (split; [intros e He; unfold give; cases; [auto|apply Ha; lia]|]);
    rewrite !Hgive; simpl in *; lra.
Qed.

Theorem lemma_B_1_holds : lemma_B_1.
Proof.
  intros m c Hc.
  destruct (small_gaps _ _ (largest_nonneg m (c 0%nat)) (largest_nonneg m (c 1%nat))
              (cost_pairs m (c 0%nat) (c 1%nat))) as (x & y & H & Hx & Hy).
  { generalize (le_n m). generalize m at 1 5 as k.
    induction k; intros Hk; constructor; [|apply IHk; lia].
    repeat split; (apply Hc || apply largest_ge, Hk). }
  apply gaps_allocation in H as (a & Ha & <- & <-). exists a. split; [exact Ha|].
  intros [|[|i]] Hi; [| |lia]; apply Rabs_le; assumption.
Qed.
