(** Expectations, ways to combine lotteries, and what marginals say about incentives. *)

From Coq Require ClassicalEpsilon.
From Choreproof Require Export Sums.

(** Something with the property, if there is any: where a mechanism says "choose one". *)
Definition any {A : Type} (default : A) (property : A -> Prop) : A :=
  ClassicalEpsilon.epsilon (inhabits default) property.

Lemma any_spec {A} (default : A) (property : A -> Prop) :
  (exists x, property x) -> property (any default property).
Proof. apply ClassicalEpsilon.epsilon_spec. Qed.

Lemma expect_ext L f g : (forall a, outcome L a -> f a = g a) -> expect L f = expect L g.
Proof.
  induction L as [|[p a] L IH]; intros H; simpl; [auto|]. rewrite IH, (H a); auto.
  - exists p; left; auto.
  - intros b [q ?]. apply H. exists q; right; auto.
Qed.

Lemma expect_plus L f g : expect L (fun a => f a + g a) = expect L f + expect L g.
Proof. induction L as [|[p a] L IH]; simpl; [|rewrite IH]; lra. Qed.

Lemma expect_scale L x f : expect L (fun a => x * f a) = x * expect L f.
Proof. induction L as [|[p a] L IH]; simpl; [|rewrite IH]; lra. Qed.

Lemma expect_app L L' f : expect (L ++ L') f = expect L f + expect L' f.
Proof. induction L as [|[p a] L IH]; simpl; lra. Qed.

Lemma expect_sum L k (f : nat -> Allocation -> R) :
  expect L (fun a => sum k (fun j => f j a)) = sum k (fun j => expect L (f j)).
Proof.
  induction L as [|[p a] L IH]; simpl; [rewrite sum_const; lra|].
  rewrite sum_add, sum_scale, IH. reflexivity.
Qed.

Lemma expected_by_chances m c L i : expected_cost m c L i = sum m (fun e => chance L i e * c e).
Proof.
  unfold expected_cost, cost, cost_of, chance.
  rewrite (expect_sum L m (fun e a => one_if (a e =? i) * c e)). apply sum_ext. intros e _.
  rewrite Rmult_comm, <- expect_scale. apply expect_ext. intros; lra.
Qed.

Section OfALottery.
  Variables (n m : nat) (L : Lottery).
  Hypothesis HL : lottery n m L.

  Lemma outcome_allocation a : outcome L a -> allocation n m a.
  Proof. intros [p H]. apply (proj1 HL p a H). Qed.

  Lemma outcome_exists : exists a, outcome L a.
  Proof. destruct HL as [_ H], L as [|[p a] ?]; [simpl in H; lra|]. exists a, p. left; auto. Qed.

  Lemma expect_const x : expect L (fun _ => x) = x.
  Proof.
    rewrite (expect_ext L _ (fun _ => x * 1)), expect_scale, (proj2 HL); intros; lra.
  Qed.

  Lemma expect_le f g : (forall a, outcome L a -> f a <= g a) -> expect L f <= expect L g.
  Proof.
    destruct HL as [Hpos _]. clear HL. induction L as [|[p a] rest IH]; intros H; simpl; [lra|].
    apply Rplus_le_compat.
    - apply Rmult_le_compat_l; [left; apply (Hpos p a)|apply H; exists p]; left; auto.
    - apply IH; [intros; apply Hpos|intros b [q ?]; apply H; exists q]; right; auto.
  Qed.

  Lemma expect_at_most f x : (forall a, outcome L a -> f a <= x) -> expect L f <= x.
  Proof. intros H. rewrite <- (expect_const x). apply expect_le, H. Qed.

  Lemma expect_at_least f x : (forall a, outcome L a -> x <= f a) -> x <= expect L f.
  Proof. intros H. rewrite <- (expect_const x). apply expect_le, H. Qed.

  Lemma expected_total c : sum n (expected_cost m c L) = sum m c.
  Proof.
    unfold expected_cost. rewrite <- (expect_sum L n (fun i a => cost m c a i)).
    rewrite <- (expect_const (sum m c)). apply expect_ext. intros a Ha.
    apply cost_total, outcome_allocation, Ha.
  Qed.
End OfALottery.

(** * Building lotteries *)

Definition certain (a : Allocation) : Lottery := [(1, a)].
Definition weighted (p : R) (L : Lottery) : Lottery := map (fun qa => (p * fst qa, snd qa)) L.

(** Draw one of the choices uniformly, and then from the lottery that it leads to. *)
Definition uniformly {A : Type} (choices : list A) (next : A -> Lottery) : Lottery :=
  flat_map (fun x => weighted (1 / INR (length choices)) (next x)) choices.

Definition uniformly_below (k : nat) : (nat -> Lottery) -> Lottery := uniformly (seq 0 k).

Definition sum_over {A : Type} (choices : list A) (f : A -> R) : R :=
  fold_right (fun x rest => f x + rest) 0 choices.

Lemma expect_certain a f : expect (certain a) f = f a.
Proof. simpl. lra. Qed.

Lemma outcome_certain a b : outcome (certain a) b -> b = a.
Proof. intros [p [H|[]]]. congruence. Qed.

Lemma certain_lottery n m a : allocation n m a -> lottery n m (certain a).
Proof. intros H. split; [intros p b [[= <- <-]|[]]; split; [lra|auto]|apply expect_certain]. Qed.

Lemma expect_weighted p L f : expect (weighted p L) f = p * expect L f.
Proof. induction L as [|[q a] L IH]; simpl; [|rewrite IH]; lra. Qed.

Lemma expect_uniformly {A} (choices : list A) next f :
  expect (uniformly choices next) f =
  sum_over choices (fun x => expect (next x) f) / INR (length choices).
Proof.
  unfold uniformly. generalize (INR (length choices)). intros size.
  induction choices; simpl; [|rewrite expect_app, expect_weighted, IHchoices]; unfold Rdiv; ring.
Qed.

Lemma outcome_uniformly {A} (choices : list A) next a :
  outcome (uniformly choices next) a -> exists x, In x choices /\ outcome (next x) a.
Proof.
  intros [p (x & Hx & ([q b] & [= _ <-] & H)%in_map_iff)%in_flat_map].
  exists x. split; [|exists q]; auto.
Qed.

Lemma sum_over_const {A} (choices : list A) f y :
  (forall x, In x choices -> f x = y) -> sum_over choices f = INR (length choices) * y.
Proof.
  induction choices; intros H; [simpl; lra|]. cbn [length]. rewrite S_INR. simpl.
  rewrite IHchoices, H; [lra|left|intros; apply H; right]; auto.
Qed.

Lemma uniformly_lottery {A} n m (choices : list A) next :
  choices <> [] -> (forall x, In x choices -> lottery n m (next x)) ->
  lottery n m (uniformly choices next).
Proof.
  intros Hsome H. assert (0 < INR (length choices)) as Hsize.
  { apply lt_0_INR. destruct choices; simpl; [congruence|lia]. }
  split.
  - intros p a (x & Hx & ([q b] & [= <- <-] & Hin)%in_map_iff)%in_flat_map.
    destruct (proj1 (H x Hx) q b Hin). split; auto.
    apply Rmult_lt_0_compat; [apply Rdiv_lt_0_compat|]; lra.
  - rewrite expect_uniformly, (sum_over_const _ _ 1); [field; lra|]. intros; apply H; auto.
Qed.

Lemma sum_over_seq k f : sum_over (seq 0 k) f = sum k f.
Proof.
  induction k; [reflexivity|]. rewrite seq_S. simpl sum. rewrite <- IHk. clear IHk.
  induction (seq 0 k); simpl in *; lra.
Qed.

Lemma expect_uniformly_below k next f :
  expect (uniformly_below k next) f = sum k (fun t => expect (next t) f) / INR k.
Proof. unfold uniformly_below. rewrite expect_uniformly, sum_over_seq, seq_length. reflexivity. Qed.

Lemma outcome_uniformly_below k next a :
  outcome (uniformly_below k next) a -> exists t, (t < k)%nat /\ outcome (next t) a.
Proof. intros (t & Ht%in_seq & H)%outcome_uniformly. exists t. split; [lia|auto]. Qed.

Lemma uniformly_below_lottery n m k next :
  (1 <= k)%nat -> (forall t, (t < k)%nat -> lottery n m (next t)) ->
  lottery n m (uniformly_below k next).
Proof.
  intros Hk H. apply uniformly_lottery; [destruct k; [lia|discriminate]|].
  intros t Ht%in_seq. apply H. lia.
Qed.

(** * Incentives *)

Lemma replace_profile m c i lie : profile m c -> report m lie -> profile m (replace c i lie).
Proof. intros Hc Hlie j. unfold replace. cases; auto. Qed.

Lemma equal_marginal_cost n m f c d i :
  equal_marginal n m f -> profile m c -> (i < n)%nat ->
  expected_cost m d (f c) i = 1 / INR n * sum m d.
Proof.
  intros H Hc Hi. rewrite expected_by_chances, <- sum_scale. apply sum_ext. intros. rewrite H; auto.
Qed.

Lemma equal_marginal_achieves n m ratio f :
  mechanism n m f -> equal_marginal n m f -> ex_post n m ratio f -> achieves n m ratio f.
Proof.
  intros Hf H Hratio. refine (conj Hf (conj _ (conj _ Hratio))); intros c i other Hc Hi Hother;
    rewrite !(equal_marginal_cost n m f) by auto using replace_profile; lra.
Qed.
