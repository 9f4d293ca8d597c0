(** Lemma 4.2: the two bounds on rounding by sorted slots. *)

From Paper Require Export Statements.
From Choreproof Require Export Slots.

Section Bounds.
  Variables (n m : nat) (c : Profile) (x : nat -> nat -> R) (a : Allocation) (i : nat).
  Hypotheses (Hc : profile m c) (Hx : fractional n m x).
  Hypotheses (Ha : outcome (round_by_slots n m c x) a) (Hi : (i < n)%nat).

  Lemma rounding_general_bound : cost m (c i) a i <= general_bound m (c i) (x i).
  Proof.
    apply (rounding_one_level n); auto using largest_nonneg. intros e He Hheld.
    eapply Rle_trans; [|apply (largest_ge _ _ e He)]. cbv beta. cases; lra.
  Qed.

  (** The paper also asks for n < m, which is not needed. *)
  Lemma rounding_sharper_bound :
    cost_of m (x i) (top m (c i) n) = 1 -> cost m (c i) a i <= sharper_bound n m (c i) (x i).
  Proof.
    intros Htop. pose proof (fraction_range n m x i Hx Hi) as Hrange.
    pose proof (fun t => dearer_filled m (c i) (x i) Hrange t (Hc i)) as Hdearer.
    unfold sharper_bound. set (cap := dearest m (c i) (n + 1)).
    eapply Rle_trans;
      [apply (rounding_two_levels n m c x Hx a i Ha Hi Hc (dearest m (c i) 1) cap)|].
    - split; [apply dearest_nonneg|apply dearest_falls]; auto; lia.
    - rewrite <- (filled_start m (c i) (x i)). apply (Hdearer 0%nat).
    - rewrite <- Htop. apply Hdearer.
    - rewrite Rplus_assoc. apply Rplus_le_compat_l.
      replace (cap + _) with (cost_of m (x i) (top m (c i) n) * cap +
        cost_of m (fun e => x i e * c i e) (fun e => negb (top m (c i) n e)))
        by (rewrite Htop; lra).
      unfold cost_of. rewrite <- sum_scale_r, <- sum_add. apply sum_le. intros e [Hpos _]%Hrange.
      generalize (Rmin_l (c i e) cap) (Rmin_r (c i e) cap). clear - Hpos. destruct top; simpl; nra.
  Qed.
End Bounds.

Theorem lemma_4_2_holds : lemma_4_2.
Proof.
  intros n m c x Hc Hx. exists (round_by_slots n m c x). split; [apply rounding_lottery, Hx|].
  intros i Hi. split; [intros; apply rounding_chance; auto|]. intros a Ha.
  split; [apply (rounding_general_bound n)|intros _; apply rounding_sharper_bound]; auto.
Qed.
