(** What the matchings of the block graph give each member, and what they leave over. *)

From Choreproof Require Export Ranking.
From Paper Require Export Statements BlockGraph.
From Paper Require Import Matchings.

Lemma div_eq_iff x d q : (1 <= d)%nat -> (x / d = q <-> q * d <= x < q * d + d)%nat.
Proof.
  intros Hd. split.
  - intros <-. generalize (Nat.div_mod x d) (Nat.mod_upper_bound x d). lia.
  - intros H. symmetry. apply (Nat.div_unique x d q (x - q * d)); lia.
Qed.

Lemma div_block q d r : (r < d -> (q * d + r) / d = q)%nat.
Proof. intros. apply div_eq_iff; lia. Qed.

Section Matchings.
  Variables (m k size : nat) (c : Profile) (member : nat -> nat).
  Hypotheses (Hsize : (1 <= size)%nat) (Hc : profile m c).

  Let b := blocks m k size.
  Let all := padded m k size.
  Let in_block := in_block m k size c.
  Let edges := edges m k size c member.
  Let M := matchings m k size c member.
  Let taker := taker m k size c member.
  Let left_over := left_over m k size c member.

  Lemma blocks_positive : (1 <= b)%nat.
  Proof. apply Nat.le_max_l. Qed.

  Lemma padded_enough : (m <= all)%nat.
  Proof.
    assert (_ * size <= b * size)%nat by apply Nat.mul_le_mono_r, Nat.le_max_r.
    generalize (proj1 (div_eq_iff (m - k + size - 1) size _ Hsize) eq_refl).
    change all with (k + b * size)%nat. lia.
  Qed.

  Lemma rank_with_dummies i e : (e < m)%nat -> rank all (c i) e = rank m (c i) e.
  Proof. intros. apply rank_padded; auto using padded_enough. Qed.

  (** * The graph's degrees *)

  Lemma edges_of_block s r e : (r < b)%nat ->
    INR (edges (s * b + r) e) = one_if (in_block (member s) r e).
  Proof.
    intros Hr. unfold edges, BlockGraph.edges. fold b in_block.
    rewrite div_block, Nat.add_comm, Nat.mod_add, Nat.mod_small by lia.
    destruct (in_block _ r e); reflexivity.
  Qed.

  Lemma block_size i r : (r < b)%nat -> sum all (fun e => one_if (in_block i r e)) = INR size.
  Proof.
    intros Hr. unfold in_block, BlockGraph.in_block. fold all.
    rewrite (sum_by_rank all (c i) (fun x => one_if ((k <=? x) && ((x - k) / size =? r)))).
    change all with (k + b * size)%nat. rewrite sum_split, sum_blocks, sum_zero, Rplus_0_l.
    - rewrite <- (sum_pick b r (fun _ => INR size) Hr). apply sum_ext. intros q _.
      rewrite Rmult_comm, <- sum_const. apply sum_ext. intros j Hj.
      rewrite leb_correct, (Nat.add_comm k), Nat.add_sub, div_block by lia. reflexivity.
    - intros j Hj. rewrite leb_correct_conv; auto.
  Qed.

  (** A chore is in one of an agent's blocks, unless she sets it aside. *)
  Lemma member_degree s e : (e < all)%nat ->
    sum b (fun r => INR (edges (s * b + r) e)) = one_if (negb (top all (c (member s)) k e)).
  Proof.
    intros He%(rank_lt all (c (member s))). pose proof blocks_positive.
    rewrite (sum_ext _ _ _ (fun r => edges_of_block s r e)).
    unfold in_block, BlockGraph.in_block, top. fold all. rewrite <- Nat.leb_antisym.
    set (x := rank all _ e) in *. change all with (k + b * size)%nat in He. clearbody x.
    rewrite <- (sum_pick' b ((x - k) / size) (fun _ => one_if (k <=? x))).
    - apply sum_ext. intros. rewrite one_if_andb. ring.
    - apply Nat.div_lt_upper_bound; nia.
  Qed.

  Lemma matchings_decompose : decomposition m k size c member M.
  Proof.
    pose proof blocks_positive. refine (any_spec _ (decomposition m k size c member) _).
    apply lemma_3_2_holds; [auto|..]; fold b all edges.
    - intros v _. assert (v mod b < b)%nat by (apply Nat.mod_upper_bound; lia).
      rewrite <- (block_size (member (v / b)) (v mod b)) by auto. apply sum_ext. intros e _.
      rewrite <- edges_of_block, Nat.mul_comm, <- Nat.div_mod by lia. reflexivity.
    - intros e He. rewrite sum_blocks, <- (Rmult_1_r (INR size)), <- sum_const. apply sum_le.
      intros s _. rewrite member_degree by auto. apply one_if_range.
  Qed.

  (** * One matching *)

  Lemma vertex_lt s r : (s < size -> r < b -> s * b + r < size * b)%nat.
  Proof. nia. Qed.

  Lemma taker_spec t e s : (t < size)%nat -> (s < size)%nat ->
    taker t e = s <-> exists r, (r < b)%nat /\ M t (s * b + r) = e.
  Proof.
    intros Ht Hs. unfold taker, BlockGraph.taker. fold b M.
    set (v := first_passing _ _). assert (forall r, (r < b)%nat ->
      v = (s * b + r)%nat <-> M t (s * b + r) = e) as Hfound.
    { intros r Hr%(vertex_lt s r Hs). apply first_passing_inverts; [|auto].
      apply (matchings_decompose _ Hr), Ht. }
    split.
    - intros H%div_eq_iff; [|apply blocks_positive]. exists (v - s * b)%nat.
      split; [|apply Hfound]; lia.
    - intros (r & Hr & ->%Hfound); auto using div_block.
  Qed.

  Lemma taker_by_blocks t e s : (t < size)%nat -> (s < size)%nat ->
    one_if (taker t e =? s) = sum b (fun r => one_if (M t (s * b + r) =? e)).
  Proof.
    intros Ht Hs. destruct (Nat.eqb_spec (taker t e) s) as [H|H]; rewrite taker_spec in H by auto.
    - destruct H as (r & Hr & <-). rewrite (sum_only _ _ r Hr), Nat.eqb_refl; [reflexivity|].
      intros q Hq Hne. cases; [|reflexivity]. enough (s * b + q = s * b + r)%nat by lia.
      apply (proj1 (matchings_decompose _ (vertex_lt s r Hs Hr)) t Ht); auto using vertex_lt.
    - rewrite sum_zero; [reflexivity|]. intros r Hr. cases; [destruct H; eauto|reflexivity].
  Qed.

  Lemma matched_in_block t s r : (t < size)%nat -> (s < size)%nat -> (r < b)%nat ->
    in_block (member s) r (M t (s * b + r)) = true.
  Proof.
    intros Ht Hs Hr. destruct (matchings_decompose _ (vertex_lt s r Hs Hr)) as [Hchore Hedges].
    specialize (Hedges _ (proj1 (Hchore t Ht))). fold edges in Hedges.
    assert (0 < INR (edges (s * b + r) (M t (s * b + r)))) as Hedge.
    { rewrite <- Hedges. eapply lt_0_INR, Nat.lt_lt_0, count_grows; [exact Ht|apply Nat.eqb_refl]. }
    rewrite edges_of_block in Hedge by auto. destruct (in_block _ _ _); [auto|simpl in Hedge; lra].
  Qed.

  (** A member takes nothing that she set aside, and at most one chore from each block. *)
  Lemma taker_one_per_block n a t s : (t < size)%nat -> (s < size)%nat -> size = (n - k)%nat ->
    (forall e, (e < m)%nat -> a e = member s -> taker t e = s) ->
    one_per_block n m k (c (member s)) a (member s).
  Proof.
    intros Ht Hs Hn Ha. unfold one_per_block. rewrite <- Hn.
    assert (forall e, e < m -> a e = member s -> let x := rank m (c (member s)) e in
              k <= x /\ M t (s * b + (x - k) / size) = e)%nat as Hblock.
    { intros e He (r & Hr & E)%Ha%taker_spec; auto. rewrite <- rank_with_dummies by auto.
      generalize (matched_in_block t s r Ht Hs Hr). rewrite E.
      intros [?%Nat.leb_le <-%Nat.eqb_eq]%andb_prop. auto. }
    intros e He [? Ee]%Hblock; [|auto]. split; [auto|]. intros d Hd [_ Ed]%Hblock; congruence.
  Qed.

  Lemma left_over_by_takers t e :
    one_if (left_over t e) = 1 - sum size (fun s => one_if (taker t e =? s)).
  Proof.
    change (left_over t e) with (size <=? taker t e). destruct (Nat.leb_spec size (taker t e)).
    - rewrite sum_zero; [simpl; lra|]. intros. cases; [lia|auto].
    - rewrite (sum_only _ _ (taker t e)); intros; cases; try lia; lra.
  Qed.

  (** Each member takes b chores, which leaves k. *)
  Lemma left_over_count t : (t < size)%nat -> count all (left_over t) = k.
  Proof.
    intros Ht. apply INR_eq.
    rewrite count_sum, (sum_ext _ _ _ (fun e _ => left_over_by_takers t e)), sum_minus, sum_swap.
    rewrite (sum_ext size _ (fun _ => sum b (fun _ => 1))).
    - rewrite !sum_const. change all with (k + b * size)%nat. rewrite plus_INR, mult_INR. ring.
    - intros s Hs. rewrite (sum_ext _ _ _ (fun e _ => taker_by_blocks t e s Ht Hs)), sum_swap.
      apply sum_ext. intros r Hr. rewrite (sum_only _ _ (M t (s * b + r))), Nat.eqb_refl.
      + reflexivity.
      + apply (matchings_decompose _ (vertex_lt s r Hs Hr)), Ht.
      + intros. cases; [lia|auto].
  Qed.

  Lemma left_over_number t e : (t < size)%nat -> (e < m)%nat ->
    left_over t e = true -> (count e (left_over t) < k)%nat.
  Proof.
    intros Ht He H. pose proof padded_enough.
    apply (count_grows _ e all) in H; [|lia]. rewrite left_over_count in H; auto.
  Qed.

  (** * All the matchings *)

  (** An edge is in exactly one matching. *)
  Lemma times_taken s e : (s < size)%nat -> (e < m)%nat ->
    sum size (fun t => one_if (taker t e =? s)) = one_if (negb (top m (c (member s)) k e)).
  Proof.
    intros Hs He. assert (e < all)%nat by (generalize padded_enough; lia).
    unfold top. rewrite <- rank_with_dummies by auto. fold (top all (c (member s)) k e).
    rewrite (sum_ext _ _ _ (fun t Ht => taker_by_blocks t e s Ht Hs)), sum_swap.
    rewrite <- member_degree by auto. apply sum_ext. intros r Hr. rewrite <- count_sum.
    f_equal. apply (matchings_decompose _ (vertex_lt s r Hs Hr)). auto.
  Qed.

  (** A chore is left over once for each member who sets it aside. *)
  Lemma times_left_over e : (e < m)%nat ->
    sum size (fun t => one_if (left_over t e)) =
    sum size (fun s => one_if (top m (c (member s)) k e)).
  Proof.
    intros He. rewrite (sum_ext _ _ _ (fun t _ => left_over_by_takers t e)).
    rewrite sum_minus, sum_swap, <- sum_minus. apply sum_ext. intros s Hs.
    rewrite times_taken, one_if_negb by auto. ring.
  Qed.
End Matchings.
