(** What a lower bound needs: caps on outcomes, and TIE between two profiles. *)

From Coq Require Import FunctionalExtensionality.
From Choreproof Require Export Shares Lotteries.

(** * Ratios *)

Lemma ex_post_monotone n m ratio larger f :
  ratio <= larger -> ex_post n m ratio f -> ex_post n m larger f.
Proof.
  intros Hle H c a i Hc Ha Hi share Hshare. eapply Rle_trans; [apply H; eassumption|].
  apply Rmult_le_compat_r; [apply (mms_nonneg n m (c i))|]; auto.
Qed.

Lemma forces_monotone property n ratio less :
  less <= ratio -> forces property n ratio -> forces property n less.
Proof. intros Hle H smaller Hsmaller. apply H. lra. Qed.

(** Only ratios from 1 up need to be refuted. *)
Lemma forces_from_one (property : nat -> nat -> Mechanism -> Prop) n m bound :
  1 < bound ->
  (forall ratio f, 1 <= ratio < bound ->
     mechanism n m f -> property n m f -> ~ ex_post n m ratio f) ->
  forces property n bound.
Proof.
  intros Hbound H smaller Hsmaller. exists m. intros f Hf Hproperty Hratio.
  apply (H (Rmax 1 smaller) f); auto.
  - split; [apply Rmax_l|apply Rmax_lub_lt; auto].
  - apply (ex_post_monotone n m smaller); [apply Rmax_r|auto].
Qed.

Lemma small_enough ratio x y x' y' :
  0 < ratio -> ratio * x < y -> ratio * x' < y' ->
  exists eps, 0 < eps /\ ratio * (x + eps) < y /\ ratio * (x' + eps) < y'.
Proof.
  intros Hratio H H'. set (gap := Rmin (y - ratio * x) (y' - ratio * x')).
  assert (0 < gap) by (apply Rmin_glb_lt; lra).
  exists (gap / 2 / ratio). split; [apply Rdiv_lt_0_compat; lra|].
  rewrite !Rmult_plus_distr_l. replace (ratio * (gap / 2 / ratio)) with (gap / 2) by (field; lra).
  assert (gap <= y - ratio * x /\ gap <= y' - ratio * x') by (split; [apply Rmin_l|apply Rmin_r]).
  lra.
Qed.

(** * Caps *)

Definition splits_within (n m : nat) (c : Report) (most : R) : Prop :=
  exists a, allocation n m a /\ forall j, (j < n)%nat -> cost m c a j <= most.

Lemma below_cap n m ratio c paid most cap :
  (1 <= n)%nat -> 0 <= ratio -> splits_within n m c most -> ratio * most < cap ->
  at_most_times_mms n m ratio c paid -> paid < cap.
Proof.
  intros Hn Hratio (split & Hsplit & Hmost) Hcap H.
  destruct (mms_exists n m c Hn) as (share & Hshare).
  apply Rle_lt_trans with (ratio * share); [apply H; auto|].
  eapply Rle_lt_trans; [|exact Hcap]. apply Rmult_le_compat_l; eauto using mms_le.
Qed.

(** Whoever reports c pays less than the cap, in every outcome. *)
Definition capped (n m : nat) (f : Mechanism) (c : Report) (cap : R) : Prop :=
  forall reports a i, profile m reports -> outcome (f reports) a -> (i < n)%nat ->
    reports i = c -> cost m c a i < cap.

Lemma capped_by_split n m ratio f c most cap :
  ex_post n m ratio f -> 0 <= ratio -> splits_within n m c most -> ratio * most < cap ->
  capped n m f c cap.
Proof.
  intros H Hratio Hsplit Hcap reports a i Hreports Ha Hi <-.
  apply (below_cap n m ratio (reports i) _ most); auto. lia.
Qed.

(** * Profiles *)

Definition everyone (c : Report) : Profile := fun _ => c.

Lemma everyone_profile m c : report m c -> profile m (everyone c).
Proof. intros H i. exact H. Qed.

Lemma replace_same c i lie : replace c i lie i = lie.
Proof. unfold replace. rewrite Nat.eqb_refl. reflexivity. Qed.

Lemma replace_other c i lie j : j <> i -> replace c i lie j = c j.
Proof. unfold replace. cases; tauto. Qed.

(** [auto with reports] shows that a profile is one, and what an agent reports in it. *)
#[export] Hint Resolve everyone_profile replace_profile replace_same : reports.
#[export] Hint Extern 2 (replace _ _ _ _ = _) => rewrite replace_other by auto : reports.

Lemma TIE_between n m f truthful deviating i c :
  TIE n m f -> profile m truthful -> profile m deviating -> (i < n)%nat -> truthful i = c ->
  (forall j, j <> i -> deviating j = truthful j) ->
  expected_cost m c (f truthful) i <= expected_cost m c (f deviating) i.
Proof.
  intros H Htruthful Hdeviating Hi <- Hothers.
  replace deviating with (replace truthful i (deviating i)); [apply H; auto|].
  extensionality j. unfold replace. cases; [congruence|symmetry; auto].
Qed.

(** An agent expects to pay no more than a lie would guarantee her. *)
Lemma TIE_at_most n m f truthful i c lie most :
  mechanism n m f -> TIE n m f -> profile m truthful -> report m lie -> (i < n)%nat ->
  truthful i = c -> (forall a, outcome (f (replace truthful i lie)) a -> cost m c a i <= most) ->
  expected_cost m c (f truthful) i <= most.
Proof.
  intros Hf H Htruthful Hlie Hi <- Hmost. eapply Rle_trans; [apply (H truthful i lie); auto|].
  apply (expect_at_most n m); auto with reports.
Qed.

Lemma expect_gap n m L f g gap :
  lottery n m L -> (forall a, outcome L a -> f a + gap <= g a) -> expect L f + gap <= expect L g.
Proof.
  intros HL H. rewrite <- (expect_const n m L HL gap), <- expect_plus. apply (expect_le n m); auto.
Qed.

(** * What the other agents cannot carry is left to one or two *)

Lemma sum_all_but_one n f i most :
  (i < n)%nat -> (forall k, (k < n)%nat -> k <> i -> f k <= most) ->
  sum n f <= f i + (INR n - 1) * most.
Proof.
  intros Hi H. eapply Rle_trans.
  - apply (sum_le n f (fun k => most + one_if (k =? i) * (f k - most))).
    intros k Hk. destruct (Nat.eqb_spec k i) as [|Hki]; [|specialize (H k Hk Hki)]; simpl; lra.
  - rewrite sum_add, sum_const, sum_pick by auto. lra.
Qed.

Lemma sum_all_but_two n f i j most :
  (i < n)%nat -> (j < n)%nat -> i <> j ->
  (forall k, (k < n)%nat -> k <> i -> k <> j -> f k <= most) ->
  sum n f <= f i + f j + (INR n - 2) * most.
Proof.
  intros Hi Hj Hne H.
  generalize (sum_all_but_one n (fun k => f k - one_if (k =? j) * (f k - most)) i most Hi).
  rewrite sum_minus, sum_pick by auto. cases; [tauto|]. intros Hsum. lapply Hsum; [lra|].
  intros k Hk Hki. destruct (Nat.eqb_spec k j) as [|Hkj]; [|specialize (H k Hk Hki Hkj)];
    simpl; lra.
Qed.
