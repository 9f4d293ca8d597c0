(** A statement x is proved as x_holds. *)

From Paper Require Import Statements.
From Choreproof Require Import Lotteries.

Lemma expect_dictatorship n c f :
  expect (random_dictatorship n c) f = 1 / INR n * sum n (fun i => f (fun _ => i)).
Proof.
  unfold random_dictatorship. rewrite <- sum_over_seq. induction (seq 0 n); simpl; lra.
Qed.

Theorem theorem_3_holds : theorem_3.
Proof.
  intros n m Hn f. apply INR_positive in Hn.
  assert (equal_marginal n m f) as Hequal.
  { intros c i e _ Hi _. unfold chance, f. rewrite expect_dictatorship, (sum_only _ _ i Hi).
    - cases; [lra|lia].
    - intros. cases; [lia|lra]. }
  split; [|split].
  - intros c _. split.
    + intros p a (i & [= <- <-] & Hi%in_seq)%in_map_iff.
      split; [apply Rdiv_lt_0_compat; lra|intros e _; lia].
    + unfold f. rewrite expect_dictatorship, sum_const. field. lra.
  - intros c i lie Hc Hi Hlie. right. reflexivity.
  - intros c i j Hc Hi Hj. rewrite !(equal_marginal_cost n m f) by auto. lra.
Qed.
