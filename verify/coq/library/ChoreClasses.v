(** Chores in consecutive classes of equal cost, where a bundle is a count for each class. *)

From Choreproof Require Export Forcing.

(** The first [size] chores cost x, and so on down the two lists. *)
Fixpoint by_class (sizes : list nat) (costs : list R) (e : nat) : R :=
  match sizes, costs with
  | size :: sizes, x :: costs => if e <? size then x else by_class sizes costs (e - size)
  | _, _ => 0
  end.

(** How many chores of the class agent i holds *)
Fixpoint held (sizes : list nat) (a : Allocation) (i class : nat) : nat :=
  match sizes, class with
  | [], _ => O
  | size :: _, O => count size (fun e => a e =? i)
  | size :: sizes, S class => held sizes (fun e => a (size + e)%nat) i class
  end.

Fixpoint price (costs : list R) (bundle : nat -> nat) : R :=
  match costs with
  | [] => 0
  | x :: costs => INR (bundle O) * x + price costs (fun class => bundle (S class))
  end.

Lemma price_ext costs bundle other :
  (forall class, bundle class = other class) -> price costs bundle = price costs other.
Proof.
  revert bundle other. induction costs; intros bundle other H; simpl; [auto|].
  rewrite H. f_equal. auto.
Qed.

Lemma by_class_report sizes costs :
  Forall (Rle 0) costs -> report (list_sum sizes) (by_class sizes costs).
Proof.
  intros H. revert sizes. induction H as [|x costs Hx _ IH]; intros [|size sizes];
    split; simpl; intros; cases; try lra; try lia; apply IH; lia.
Qed.

Lemma cost_by_class sizes costs a i :
  cost (list_sum sizes) (by_class sizes costs) a i = price costs (held sizes a i).
Proof.
  revert costs a. induction sizes as [|size sizes IH]; intros costs a.
  { change (0 = price costs (fun _ => O)). induction costs; simpl; lra. }
  destruct costs as [|x costs]; [apply sum_zero; simpl; intros; lra|].
  unfold cost, cost_of. simpl. rewrite sum_split. f_equal.
  - rewrite count_sum, <- sum_scale_r. apply sum_ext. intros. cases; try lia; lra.
  - etransitivity; [|apply IH]. apply sum_ext. intros e _.
    destruct (Nat.ltb_spec (size + e) size); [lia|]. do 2 f_equal. lia.
Qed.

Lemma total_by_class sizes costs :
  sum (list_sum sizes) (by_class sizes costs) = price costs (fun class => nth class sizes O).
Proof.
  revert costs. induction sizes as [|size sizes IH]; intros costs.
  { rewrite (price_ext _ _ (fun _ => O)) by (intros []; auto). induction costs; simpl in *; lra. }
  destruct costs as [|x costs]; [apply sum_zero; auto|]. simpl. rewrite sum_split. f_equal.
  - rewrite <- sum_const. apply sum_ext. intros. cases; [auto|lia].
  - rewrite <- IH. apply sum_ext. intros. cases; [|f_equal]; lia.
Qed.

(** * From an allocation to counts *)

Lemma held_total n sizes a class : allocation n (list_sum sizes) a ->
  sum n (fun i => INR (held sizes a i class)) = INR (nth class sizes O).
Proof.
  revert a class. induction sizes as [|size sizes IH]; intros a class Ha.
  { destruct class; apply sum_zero; auto. }
  destruct class; simpl; [|apply IH; intros e He; apply Ha; simpl; lia].
  rewrite <- (Rmult_1_r (INR size)), <- sum_const, <- (cost_total n size _ a).
  - apply sum_ext. intros. rewrite count_sum. apply sum_ext. intros; lra.
  - intros e He. apply Ha. simpl. lia.
Qed.

Lemma held_le sizes a i class : (held sizes a i class <= nth class sizes O)%nat.
Proof. revert a class. induction sizes; intros ? []; simpl; auto using count_le. Qed.

Lemma held_by_two sizes a i j class :
  allocation 2 (list_sum sizes) a -> (i < 2)%nat -> (j < 2)%nat -> i <> j ->
  (held sizes a i class + held sizes a j class = nth class sizes O)%nat.
Proof.
  intros Ha Hi Hj Hne. apply INR_eq. rewrite plus_INR, <- (held_total 2 sizes a class Ha).
  destruct i as [|[]], j as [|[]]; try lia; simpl; lra.
Qed.

(** Under any weights, agent i carries what the others cannot. *)
Lemma left_to_one n sizes a i weights most :
  allocation n (list_sum sizes) a -> (i < n)%nat ->
  (forall k, (k < n)%nat -> k <> i -> price weights (held sizes a k) <= most) ->
  price weights (fun class => nth class sizes O) <=
  price weights (held sizes a i) + (INR n - 1) * most.
Proof.
  intros Ha Hi H. rewrite <- total_by_class, <- (cost_total n _ _ a Ha), <- cost_by_class.
  apply sum_all_but_one; auto. intros. rewrite cost_by_class. auto.
Qed.

(** * From counts to an allocation *)

Lemma deal_one_class n (wanted : nat -> nat) size :
  sum n (fun i => INR (wanted i)) = INR size ->
  exists a, allocation n size a /\
    forall i, (i < n)%nat -> count size (fun e => a e =? i) = wanted i.
Proof.
  revert wanted. induction size as [|size IH]; intros wanted Hsum.
  { exists (fun _ => O). split; [intros e; lia|]. intros i Hi.
    enough (wanted i <= 0)%nat by (simpl; lia). apply INR_le. rewrite <- Hsum.
    apply (sum_term_le n (fun i => INR (wanted i))); auto using pos_INR. }
  destruct (sum_lt_witness n (fun _ => INR 0) (fun i => INR (wanted i))) as (j & Hj & Hpos%INR_lt).
  { rewrite Hsum, sum_zero by auto. apply lt_0_INR. lia. }
  destruct (IH (fun i => if i =? j then wanted i - 1 else wanted i)%nat) as (a & Ha & Hcount).
  { rewrite (sum_ext n _ (fun i => INR (wanted i) - one_if (i =? j) * 1)).
    - rewrite sum_minus, sum_pick, Hsum, S_INR by auto. lra.
    - intros i _. cases; [rewrite minus_INR by (subst; lia); simpl|]; lra. }
  exists (fun e => if e =? size then j else a e). split.
  - intros e He. cases; [|apply Ha]; lia.
  - intros i Hi. simpl. rewrite (count_ext size _ (fun e => a e =? i)), Hcount, Nat.eqb_refl; auto.
    + cases; subst; lia.
    + intros e He. destruct (Nat.eqb_spec e size); [lia|auto].
Qed.

Lemma held_ext sizes a b i class :
  (forall e, a e = b e) -> held sizes a i class = held sizes b i class.
Proof.
  revert a b class. induction sizes; intros ? ? [] H; simpl; auto.
  apply count_ext. intros. rewrite H. auto.
Qed.

Lemma deal n sizes (wanted : nat -> nat -> nat) :
  (forall class, sum n (fun i => INR (wanted i class)) = INR (nth class sizes O)) ->
  exists a, allocation n (list_sum sizes) a /\
    forall i class, (i < n)%nat -> held sizes a i class = wanted i class.
Proof.
  revert wanted. induction sizes as [|size sizes IH]; intros wanted H.
  { exists (fun _ => O). split; [intros e; simpl; lia|]. intros i class Hi.
    destruct (deal_one_class n _ _ (H class)) as (a & _ & Hcount).
    rewrite <- Hcount by auto. destruct class; auto. }
  destruct (deal_one_class n _ size (H O)) as (first & Hfirst & Hcount).
  destruct (IH (fun i class => wanted i (S class)) (fun class => H (S class)))
    as (rest & Hrest & Hheld).
  exists (fun e => if e <? size then first e else rest (e - size)%nat). split.
  - intros e He. simpl in He. cases; [apply Hfirst|apply Hrest]; lia.
  - intros i [|class] Hi; simpl.
    + rewrite <- Hcount by auto. apply count_ext. intros e ->%Nat.ltb_lt. auto.
    + rewrite <- Hheld by auto. apply held_ext. intros e. cases; [|f_equal]; lia.
Qed.

(** A split into the listed bundles, and copies of the usual one for all other agents *)
Lemma splits_by_class n sizes costs most (listed : list (list nat)) (usual : list nat) :
  (length listed <= n)%nat ->
  (forall class, nth class sizes 0 =
     list_sum (map (fun bundle => nth class bundle 0) listed)
     + (n - length listed) * nth class usual 0)%nat ->
  Forall (fun bundle => price costs (fun class => nth class bundle O) <= most) (usual :: listed) ->
  splits_within n (list_sum sizes) (by_class sizes costs) most.
Proof.
  intros Hn Hsizes Hmost.
  destruct (deal n sizes (fun i class => nth class (nth i listed usual) O)) as (a & Ha & Hheld).
  - intros class. rewrite Hsizes. clear - Hn. revert n Hn.
    induction listed as [|bundle listed IH]; intros n Hn.
    + simpl. rewrite Nat.sub_0_r, mult_INR, <- sum_const. apply sum_ext. intros []; auto.
    + destruct n; simpl in Hn; [lia|]. rewrite (sum_split 1 n). simpl.
      rewrite IH, !plus_INR by lia. lra.
  - exists a. split; auto. intros i Hi.
    rewrite cost_by_class, (price_ext _ _ _ (fun class => Hheld i class Hi)).
    rewrite Forall_forall in Hmost. apply Hmost.
    destruct (nth_in_or_default i listed usual); simpl; auto.
Qed.

(** Turns prices and casts of whole numbers into sums and products of reals. *)
Ltac in_reals :=
  cbn [price nth] in *;
  repeat first [rewrite plus_INR | rewrite mult_INR | rewrite minus_INR by lia];
  cbn [INR].

(** Proves a list's [Forall] entry by entry. *)
Ltac each_entry := repeat apply Forall_cons; [..|apply Forall_nil].

(** Proves [splits_within] from the bundles, where the arithmetic is plain. *)
Ltac split_into listed usual :=
  apply (splits_by_class _ _ _ _ listed usual);
  [cbn [length]; lia
  |intros class; do 8 (try destruct class as [|class]);
   cbn [nth map list_sum fold_right length]; nia
  |each_entry; in_reals; try lra].
