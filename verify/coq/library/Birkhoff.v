(** The Birkhoff-von Neumann theorem for m rows and k columns, in reals and in whole numbers.
    A matrix is written w s r, column first, as a fractional allocation is written agent first. *)

From Choreproof Require Export Lotteries.
From Choreproof Require Import Hall.

(** Each row gets a column of its own. *)
Definition matching (k m : nat) (mate : nat -> nat) : Prop :=
  forall r, (r < m -> mate r < k /\ forall r', r' < m -> mate r' = mate r -> r' = r)%nat.

(** Nonnegative, each row totals d, and each column at most d. *)
Record row_regular (k m : nat) (d : R) (w : nat -> nat -> R) : Prop := {
  entry_nonneg : forall s r, (s < k)%nat -> (r < m)%nat -> 0 <= w s r;
  row_total : forall r, (r < m)%nat -> sum k (fun s => w s r) = d;
  column_total : forall s, (s < k)%nat -> sum m (w s) <= d }.

Lemma sum_telescope k f : sum k (fun j => f (S j) - f j) = f k - f 0%nat.
Proof. induction k; simpl; lra. Qed.

(** Rows whose weight lies within some columns are no more than those columns. *)
Lemma regular_hall_condition k m d w :
  0 < d -> row_regular k m d w -> hall_condition m k (fun r s => 0 < w s r) (fun _ => true).
Proof.
  intros Hd [Hpos Hrow Hcolumn] rows columns _ Hcover.
  apply INR_le, (Rmult_le_reg_r d); auto. rewrite !count_sum, <- !sum_scale_r.
  rewrite (sum_ext m _ (fun r => sum k (fun s => one_if (rows r) * w s r)))
    by (intros; rewrite sum_scale, Hrow; auto).
  rewrite sum_swap. apply sum_le. intros s Hs.
  apply Rle_trans with (one_if (columns s) * sum m (w s));
    [|apply Rmult_le_compat_l; [apply one_if_range|auto]].
  rewrite <- sum_scale. apply sum_le. intros r Hr. specialize (Hcover r s Hr Hs).
  destruct (Hpos s r Hs Hr) as [|<-]; [|lra].
  destruct (rows r); [rewrite Hcover by auto|destruct (columns s)]; simpl; lra.
Qed.

Lemma regular_rows_fewer k m d w : 0 < d -> row_regular k m d w -> (m <= k)%nat.
Proof.
  intros Hd [_ Hrow Hcolumn]. apply INR_le, (Rmult_le_reg_r d); auto.
  rewrite <- !sum_const, <- (sum_ext m _ _ Hrow), sum_swap. apply sum_le, Hcolumn.
Qed.

(** In a square, a matching uses every column, so taking it away leaves the matrix regular. *)
Lemma regular_minus_matching k d w mate p :
  row_regular k k d w -> matching k k mate -> (forall r, (r < k)%nat -> p <= w (mate r) r) ->
  row_regular k k (d - p) (fun s r => w s r - one_if (mate r =? s) * p).
Proof.
  intros [Hpos Hrow Hcolumn] Hmate Hp. split.
  - intros s r Hs Hr. generalize (Hpos s r Hs Hr) (Hp r Hr). cases; subst; lra.
  - intros r Hr. rewrite sum_minus, Hrow, (sum_pick' k _ (fun _ => p)); auto. apply Hmate, Hr.
  - intros s Hs. rewrite sum_minus, (sum_permuted k mate) with (f := fun t => one_if (t =? s) * p).
    + rewrite (sum_pick k s (fun _ => p) Hs). apply Rplus_le_compat_r, Hcolumn, Hs.
    + apply Hmate.
    + intros i j Hi Hj. apply Hmate; auto.
Qed.

(** The proof only subtracts, so it stays within any kind of number closed under subtraction. *)
Section KindOfNumber.
  Variable kind : R -> Prop.
  Hypothesis kind_minus : forall x y, kind x -> kind y -> kind (x - y).

  Definition decomposes (k m : nat) (d : R) (w : nat -> nat -> R) (L : Lottery) : Prop :=
    (forall p mate, In (p, mate) L -> 0 < p /\ kind p /\ matching k m mate) /\
    expect L (fun _ => 1) = d /\ forall s r, (s < k)%nat -> (r < m)%nat -> chance L s r = w s r.

  (** Each matching, taken at its lightest entry, empties one of the cells still in use. *)
  Lemma decompose_square k (cells : list (nat * nat)) : forall d w,
    (1 <= k)%nat -> row_regular k k d w -> (forall s r, kind (w s r)) ->
    (forall s r, (s < k)%nat -> (r < k)%nat -> 0 < w s r -> In (s, r) cells) ->
    exists L, decomposes k k d w L.
  Proof.
    induction cells as [cells IH] using (well_founded_ind (Wf_nat.well_founded_ltof _ (@length _))).
    intros d w Hk Hw Hkind Hcells.
    assert (forall s r, (s < k)%nat -> (r < k)%nat -> 0 <= w s r <= d) as Hrange.
    { intros s r Hs Hr. rewrite <- (row_total _ _ _ _ Hw r Hr).
      split; [|apply (sum_term_le k (fun s => w s r)); auto; intros]; apply Hw; auto. }
    destruct (Rle_lt_dec d 0) as [Hd|Hd].
    { exists []. split; [intros ? ? []|]. split; [generalize (Hrange _ _ Hk Hk); simpl; lra|].
      intros s r Hs Hr. generalize (Hrange s r Hs Hr). cbn. lra. }
    destruct (hall _ _ _ _ (regular_hall_condition k k d w Hd Hw)) as (mate & Hmatches).
    assert (matching k k mate) as Hmate by (intros r Hr; split; intros; apply Hmatches; auto).
    destruct (argmax k (fun r => - w (mate r) r) Hk) as (r0 & Hr0 & Hleast).
    destruct (Hmatches r0 Hr0 eq_refl) as (Hs0 & Hp & _).
    destruct (in_split _ _ (Hcells _ _ Hs0 Hr0 Hp)) as (front & back & ->).
    set (p := w (mate r0) r0) in *.
    destruct (IH (front ++ back)) with (d - p) (fun s r => w s r - one_if (mate r =? s) * p)
      as (L & Hall & Htotal & Hchance); auto.
    - unfold Wf_nat.ltof. rewrite !app_length. simpl. lia.
    - apply regular_minus_matching; auto. intros r Hr. apply Ropp_le_cancel, Hleast, Hr.
    - intros s r. cases; [rewrite Rmult_1_l|rewrite Rmult_0_l, Rminus_0_r]; unfold p; auto.
    - intros s r Hs Hr Hleft. assert (0 < w s r) as Hused by (revert Hleft; cases; lra).
      destruct (in_elt_inv _ _ _ _ (Hcells s r Hs Hr Hused)) as [[= -> ->]|]; auto.
      rewrite Nat.eqb_refl in Hleft. unfold p in Hleft. simpl in Hleft. lra.
    - exists ((p, mate) :: L). split; [|split].
      + intros q b [[= <- <-]|]; unfold p; auto.
      + simpl. lra.
      + intros s r Hs Hr. specialize (Hchance s r Hs Hr). unfold chance in *. simpl. lra.
  Qed.

  (** A dummy row takes the first d of what the columns lack. *)
  Lemma dummy_row k m d w :
    (m < k)%nat -> 0 < d -> kind d -> row_regular k m d w -> (forall s r, kind (w s r)) ->
    exists w', row_regular k (S m) d w' /\ (forall s r, kind (w' s r)) /\
      forall s r, (r < m)%nat -> w' s r = w s r.
  Proof.
    intros Hm Hd Kd [Hpos Hrow Hcolumn] Hkind.
    set (lack s := d - sum m (w s)). set (taken s := Rmin d (sum s lack)).
    assert (forall j f, (forall i, kind (f i)) -> kind (sum j f)) as Ksum.
    { intros j f Hf. induction j; simpl; [replace 0 with (d - d) by lra; auto|].
      replace (_ + _) with (sum j f - (d - d - f j)) by lra. auto. }
    assert (forall s, kind (taken s)) by (intros; apply Rmin_case; unfold lack; auto).
    assert (forall s, (s < k)%nat -> 0 <= taken (S s) - taken s <= d - sum m (w s)) as Hstep.
    { intros s Hs. specialize (Hcolumn s Hs). unfold taken, Rmin. simpl.
      change (lack s) with (d - sum m (w s)). repeat destruct Rle_dec; lra. }
    exists (fun s r => if r <? m then w s r else taken (S s) - taken s). repeat split.
    - intros s r Hs _. cases; [apply Hpos|apply Hstep]; auto.
    - intros r _. cases; auto. rewrite sum_telescope. unfold taken. simpl.
      rewrite (Rmin_right d 0), Rmin_left; try lra. unfold lack.
      rewrite sum_minus, sum_swap, (sum_ext m _ _ Hrow), !sum_const.
      apply le_INR, (Rmult_le_compat_r d) in Hm; [rewrite S_INR in Hm|]; lra.
    - intros s Hs. simpl. rewrite Nat.ltb_irrefl, (sum_ext m _ (w s)).
      + specialize (Hstep s Hs). lra.
      + intros r ->%Nat.ltb_lt; auto.
    - intros s r. cases; auto.
    - intros s r ->%Nat.ltb_lt; auto.
  Qed.

  (** Pad with dummy rows until the matrix is square, and discard them afterwards. *)
  Lemma decompose k m d w : 0 < d -> kind d -> row_regular k m d w -> (forall s r, kind (w s r)) ->
    exists L, decomposes k m d w L.
  Proof.
    intros Hd Kd Hw. pose proof (regular_rows_fewer k m d w Hd Hw) as Hm.
    remember (k - m)%nat as missing eqn:E. revert m w Hw Hm E.
    induction missing as [|missing IH]; intros m w Hw Hm E Hkind.
    - replace m with k in * by lia. destruct k as [|k].
      + exists [(d, fun r => r)]. split; [|split; [simpl; lra|lia]].
        intros p mate [[= <- <-]|[]]. repeat split; auto.
      + apply (decompose_square _ (list_prod (seq 0 (S k)) (seq 0 (S k)))); auto; [lia|].
        intros. apply in_prod; apply in_seq; lia.
    - destruct (dummy_row k m d w) as (w' & Hw' & Hkind' & Hsame); auto; [lia|].
      destruct (IH (S m) w') as (L & Hall & Htotal & Hchance); auto; try lia.
      exists L. split; [|split; auto].
      + intros p mate (? & ? & Hmate)%Hall. repeat split; auto; intros; apply Hmate; auto.
      + intros. rewrite Hchance; auto.
  Qed.
End KindOfNumber.

(** A lottery over matchings in which row r gets column s with chance w s r *)
Definition matching_lottery (k m : nat) (w : nat -> nat -> R) (L : Lottery) : Prop :=
  lottery k m L /\ (forall mate, outcome L mate -> matching k m mate) /\
  forall s r, (s < k)%nat -> (r < m)%nat -> chance L s r = w s r.

Theorem birkhoff k m w : row_regular k m 1 w -> exists L, matching_lottery k m w L.
Proof.
  intros Hw. destruct (decompose (fun _ => True)) with k m 1 w as (L & Hall & ? & ?); auto; [lra|].
  exists L. split; [split|split]; auto.
  - intros p mate (? & _ & Hmate)%Hall. split; auto. intros r Hr. apply Hmate, Hr.
  - intros mate (p & Hin). apply (Hall p), Hin.
Qed.

Lemma outcome_chance_positive n m L a e : lottery n m L -> outcome L a -> 0 < chance L (a e) e.
Proof.
  intros [Hpos _] (p & Hin). unfold chance. set (f := fun b : Allocation => one_if (b e =? a e)).
  enough (0 <= expect L f /\ (In (p, a) L -> 0 < expect L f)) by tauto. clear Hin.
  induction L as [|[q b] L IH]; simpl; [split; [lra|tauto]|].
  destruct IH as [? IH]; [intros; apply Hpos; right; auto|].
  destruct (Hpos q b) as [? _]; [left; auto|]. unfold f at 1 3.
  split; [|intros [[= _ ->]|?%IH]]; cases; try lra; congruence.
Qed.

(** Whole weights are so many copies of each matching. *)
Lemma copies (L : Lottery) : (forall p mate, In (p, mate) L -> exists j, p = INR j) ->
  exists d M, (forall t, (t < d)%nat -> outcome L (M t)) /\
    forall f, expect L f = sum d (fun t => f (M t)).
Proof.
  induction L as [|[p mate] L IH]; intros Hwhole.
  { exists 0%nat, (fun _ r => r). split; [lia|auto]. }
  destruct IH as (d & M & Hin & Hsum); [intros; eapply Hwhole; right; eauto|].
  destruct (Hwhole p mate) as (j & ->); [left; auto|].
  exists (d + j)%nat, (fun t => if t <? d then M t else mate). split.
  - intros t _. cases; [destruct (Hin t) as (q & ?); auto; exists q; right|eexists; left]; eauto.
  - intros f. simpl. rewrite sum_split, Hsum, <- sum_const, Rplus_comm.
    f_equal; apply sum_ext; intros; cases; auto; lia.
Qed.

(** A bipartite multigraph whose rows have degree d, and columns at most d, is d matchings. *)
Theorem birkhoff_whole k m d (edges : nat -> nat -> nat) :
  (1 <= d)%nat -> row_regular k m (INR d) (fun s r => INR (edges s r)) ->
  exists M : nat -> nat -> nat, (forall t, (t < d)%nat -> matching k m (M t)) /\
    forall s r, (s < k)%nat -> (r < m)%nat -> count d (fun t => M t r =? s) = edges s r.
Proof.
  intros Hd Hw. set (whole x := exists z, x = IZR z).
  assert (forall j, whole (INR j)) by (eexists; apply INR_IZR_INZ).
  destruct (decompose whole) with (4 := Hw) as (L & Hall & Htotal & Hchance); auto using lt_0_INR.
  { intros x y (u & ->) (v & ->). exists (u - v)%Z. symmetry. apply minus_IZR. }
  destruct (copies L) as (d' & M & Hin & Hsum).
  { intros p mate (Hp & (z & ->) & _)%Hall. exists (Z.to_nat z). apply lt_IZR in Hp.
    rewrite INR_IZR_INZ. f_equal. lia. }
  rewrite Hsum, sum_const, Rmult_1_r in Htotal. apply INR_eq in Htotal as ->. exists M. split.
  - intros t (p & Hp)%Hin. apply (Hall p), Hp.
  - intros s r Hs Hr. apply INR_eq. rewrite count_sum, <- Hchance by auto. symmetry. apply Hsum.
Qed.
