(** The paper's statements, in the words of Definitions.v. This file has no proofs.
    Running times are left out. Where the paper names a mechanism, the statement says that one
    exists with its marginals and its kind of outcome; the proof builds the paper's. *)

From Choreproof Require Export Definitions.

(** * Section 2 *)

(** The definitions can fail, and the maximin share exists and has its known value. *)
Definition definitions_bite : Prop :=
  let cheaper_takes_it : Mechanism :=
    fun c => [(1, fun _ => if below (c 1 0)%nat (c 0 0)%nat then 1%nat else 0%nat)] in
  let first_takes_all : Mechanism := fun _ => [(1, fun _ => 0%nat)] in
  (mechanism 2 1 cheaper_takes_it /\ ~ TIE 2 1 cheaper_takes_it) /\
  (mechanism 2 2 first_takes_all /\ TIE 2 2 first_takes_all /\ ~ EF 2 2 first_takes_all /\
   ~ equal_marginal 2 2 first_takes_all /\ ~ ex_post 2 2 1.99 first_takes_all) /\
  (forall n m c, (1 <= n)%nat -> exists! share, is_mms n m c share) /\
  is_mms 2 5 (fun e => nth e [3; 3; 2; 2; 2] 0) 6.

Definition lemma_2_4 : Prop :=
  forall n m c share, report m c -> is_mms n m c share ->
    sum m c <= INR n * share /\ (forall e, c e <= share) /\ 2 * dearest m c (n + 1) <= share.

(** * Section 3 *)

(** Agent i has none of her k dearest chores, and at most one from each later block of n - k. *)
Definition one_per_block (n m k : nat) (c : Report) (a : Allocation) (i : nat) : Prop :=
  forall e, (e < m)%nat -> a e = i -> (k <= rank m c e)%nat /\
    forall d, (d < m -> a d = i ->
      (rank m c d - k) / (n - k) = (rank m c e - k) / (n - k) -> d = e)%nat.

Definition safe (n m k : nat) (c : Profile) (a : Allocation) : Prop :=
  forall i, (i < n -> count m (fun e => a e =? i) <= 1 \/ one_per_block n m k (c i) a i)%nat.

(** What Lemma 3.4 says of Mechanism 2 *)
Definition nominates (n m k : nat) (f : Mechanism) : Prop :=
  mechanism n m f /\ forall c, profile m c ->
    (forall a, outcome (f c) a -> safe n m k c a) /\
    forall i e, (i < n)%nat -> (e < m)%nat ->
      let nominators := INR (count n (fun j => top m (c j) k e)) in
      chance (f c) i e =
        (nominators - 1 + INR n * one_if (negb (top m (c i) k e))) / (INR n * (INR n - 1)).

Definition lemma_3_1 : Prop :=
  forall n m, (1 <= n)%nat ->
    let by_blocks f := mechanism n m f /\ equal_marginal n m f /\ forall c a i,
      profile m c -> outcome (f c) a -> (i < n)%nat -> one_per_block n m 0 (c i) a i in
    (exists f, by_blocks f) /\ forall f, by_blocks f -> achieves n m (2 - 1 / INR n) f.

Definition table_1 : Prop :=
  forall n, (1 <= n)%nat ->
    let m := (n * (n - 1) + 1)%nat in
    let c := fun e => if e =? 0 then 1 else if e <? m then 1 / INR n else 0 in
    is_mms n m c 1 /\ exists a, allocation n m a /\ cost m c a 0 = 2 - 1 / INR n /\
      forall i, (i < n)%nat -> one_per_block n m 0 c a i.

(** edges b e joins block b to chore e that many times. Matching t gives block b chore M t b. *)
Definition lemma_3_2 : Prop :=
  forall blocks m d (edges : nat -> nat -> nat), (1 <= d)%nat ->
    (forall b, (b < blocks)%nat -> sum m (fun e => INR (edges b e)) = INR d) ->
    (forall e, (e < m)%nat -> sum blocks (fun b => INR (edges b e)) <= INR d) ->
    exists M : nat -> nat -> nat, forall b, (b < blocks)%nat ->
      (forall t, t < d -> M t b < m /\ forall b', b' < blocks -> M t b' = M t b -> b' = b)%nat /\
      (forall e, e < m -> count d (fun t => M t b =? e) = edges b e)%nat.

Definition lemma_3_4 : Prop := forall n m k, (1 <= k < n)%nat -> exists f, nominates n m k f.

Definition theorem_3_5 : Prop :=
  forall n m k, (3 <= n)%nat -> (1 <= k <= (n - 1) / 2)%nat ->
    (exists f, nominates n m k f) /\
    forall f, nominates n m k f -> achieves n m (2 - 1 / (INR n - INR k)) f.

Definition finding_large_k : Prop :=
  forall n m k f, (k < n <= 2 * k)%nat -> nominates n m k f ->
    achieves n m (INR n / (INR n - INR k)) f.

(** k + b (n - k) unit chores: the nominated ones, and b full blocks. *)
Definition section_3_3 : Prop :=
  forall n k, (1 <= k < n)%nat ->
    let m b := (k + b * (n - k))%nat in let c b : Report := fun e => one_if (e <? m b) in
    let possible b a := exists f, nominates n (m b) k f /\ outcome (f (fun _ => c b)) a in
    ((n < 2 * k)%nat -> 2 < INR n / (INR n - INR k)) /\
    (forall b a, (1 <= b)%nat -> possible b a -> largest n (cost (m b) (c b) a) = INR b) /\
    forall error, 0 < error -> exists least, forall b a share,
      (least <= b)%nat -> possible b a -> is_mms n (m b) (c b) share ->
      Rabs (largest n (cost (m b) (c b) a) / share - INR n / (INR n - INR k)) < error.

Definition lemma_3_6 : Prop :=
  forall n k error, (3 <= n)%nat -> (1 <= k <= (n - 1) / 2)%nat -> 0 < error ->
    exists m c, report m c /\ is_mms n m c 1 /\
      forall f a, nominates n m k f -> outcome (f (fun _ => c)) a ->
        exists i, (i < n)%nat /\ 2 - 1 / (INR n - INR k) - error <= cost m c a i.

(** * Section 4 *)

Definition general_bound (m : nat) (c : Report) (x : nat -> R) : R :=
  largest m (fun e => if below 0 (x e) then c e else 0) + sum m (fun e => x e * c e).

Definition sharper_bound (n m : nat) (c : Report) (x : nat -> R) : R :=
  dearest m c 1 + dearest m c (n + 1)
  + cost_of m (fun e => x e * c e) (fun e => negb (top m c n e)).

Definition lemma_4_2 : Prop :=
  forall n m c x, profile m c -> fractional n m x -> exists L, lottery n m L /\
    forall i, (i < n)%nat -> (forall e, (e < m)%nat -> chance L i e = x i e) /\
      forall a, outcome L a -> cost m (c i) a i <= general_bound m (c i) (x i) /\
        ((n < m)%nat -> cost_of m (x i) (top m (c i) n) = 1 ->
         cost m (c i) a i <= sharper_bound n m (c i) (x i)).

(** The paper's L is 1; its Gamma; its E; and whether a chore is in either agent's H. *)
Definition scaled (n m : nat) (c : Report) : Prop :=
  (1 <= n < m)%nat /\ report m c /\
  Rmax (sum m c / INR n) (Rmax (dearest m c 1) (2 * dearest m c (n + 1))) = 1.
Definition gamma (n m : nat) (c : Report) : R := sharper_bound n m c (fun _ => 1 / INR n).
Definition excess (n m : nat) (c : Report) : R :=
  sum m (fun e => Rmax 0 (c e - dearest m c (n + 1))).
Definition hard (n m : nat) (c : Report) : Prop := scaled n m c /\ 1.95 < gamma n m c.
Definition either_top (n m : nat) (c d : Report) (e : nat) : bool :=
  top m c (n / 4) e || top m d (n / 4) e.

(** It opens with a hard report and an easy one, so Section 4's hypotheses can hold. *)
Definition section_4_2 : Prop :=
  (let one_then x : Report := fun e => if e =? 0 then 1 else if e <? 37 then x else 0 in
   hard 19 37 (one_then (1 / 2)) /\
   scaled 19 37 (one_then 0) /\ gamma 19 37 (one_then 0) <= 1.95) /\
  forall n m c, scaled n m c ->
    excess n m c = cost_of m c (top m c n) - INR n * dearest m c (n + 1) /\
    gamma n m c = dearest m c 1 + (sum m c - excess n m c) / INR n /\
    (hard n m c ->
     excess n m c < INR n * (dearest m c 1 - 0.95) <= INR n * 0.05 /\
     0.95 + excess n m c / INR n < sum m c / INR n /\ 0.95 < dearest m c 1 /\
     dearest m c (n / 4 + 1) < 0.7).

Definition section_4_3 : Prop :=
  forall n m c d, hard n m c -> hard n m d -> let U := either_top n m c d in
    cost_of m c U < INR (n / 4) + 0.05 * INR n /\
    general_bound m c (fun e => (if U e then 2 else 1 / 2) / INR n) < 1.95 /\
    general_bound m c (fun e => (if U e then 0 else 3 / 2) / INR n) < 1.95.

Definition section_4_4 : Prop :=
  forall n m c d d', hard n m c -> hard n m d -> hard n m d' ->
    let U := either_top n m c d in let U' := either_top n m c d' in
    general_bound m c (fun e => 3 / 2 * (one_if (U e) + one_if (U' e)) / INR n) < 1.9 /\
    general_bound m c (fun e => 3 / 2 * one_if (negb (U e)) / INR n) < 1.95.

(** Agent h alone is hard. The sign is 1 in the first intermediate allocation, -1 in the second. *)
Definition section_4_5 : Prop :=
  forall n m c h sign, (19 <= n)%nat -> (h < n)%nat -> hard n m (c h) -> sign = 1 \/ sign = -1 ->
    (forall j, (j < n)%nat -> j <> h -> scaled n m (c j) /\ gamma n m (c j) <= 1.95) ->
    let others f := sum n (fun j => if j =? h then 0 else f j) in
    let large e := below 0.94 (c h e) in
    let T j := top m (c j) n in
    let shared j := INR (count m (fun e => T j e && large e)) in
    let a j := shared j / (INR n - shared j) in
    let b := others (fun j => cost_of m (c h) large + 0.03 * INR n
                              - a j * cost_of m (c h) (fun e => T j e && negb (large e)))
             / others (fun j => cost_of m (c h) (fun e => negb (T j e || large e))) in
    let moved j e := sign * (if large e then 1 else if T j e then - a j else - b)
                     / (INR n * (INR n - 1)) in
    let x j e := 1 / INR n + if j =? h then others (fun j => moved j e) else - moved j e in
    INR (count m large) < 5 * INR n / 44 /\ cost_of m (c h) large < 47 * INR n / 440 /\
    0 < b < 301 / 865 /\ fractional n m x /\
    sum m (fun e => x h e * c h e) = sum m (c h) / INR n - sign * 0.03 /\
    general_bound m (c h) (x h) <= 1.97 /\
    forall j, (j < n)%nat -> j <> h -> shared j < 5 * INR n / 44 /\ 0 <= a j < 5 / 39 /\
      173 / 440 < cost_of m (c h) (fun e => negb (T j e || large e)) / INR n /\
      cost_of m (x j) (T j) = 1 /\ sharper_bound n m (c j) (x j) < gamma n m (c j) + 0.02.

Definition theorem_4_4 : Prop :=
  forall n m, (19 <= n)%nat -> exists f, achieves n m 1.97 f /\ equal_marginal n m f.

Definition finding_all_n : Prop :=
  (forall n m c, hard n m c -> (11 <= n)%nat) /\
  forall n m, (1 <= n)%nat -> exists f, achieves n m 1.97 f /\ equal_marginal n m f.

(** * Section 5 *)

Definition theorem_5_2 : Prop := forces TIE 2 (4 / 3).

Definition section_5_2 : Prop :=
  forall n, (3 <= n)%nat ->
    let s := INR ((3 * (n - 1) + 1) / 2) in forces TIE n (1 + 1 / (2 * s + 1)).

(** Table 5: eleven core chores, and then n - 4 that cost 11. *)
Definition lemma_5_4 : Prop :=
  forall n ratio eps, (4 <= n)%nat -> 1 <= ratio < 13 / 12 -> 0 < eps -> ratio * (11 + eps) < 12 ->
    let m := (n + 7)%nat in
    let row core : Report := fun e => if e <? m then nth e core 11 else 0 in
    let ordinary := row [2; 2; 3; 3; 3; 3; 4 + eps; 4; 6; 6; 8] in
    let exaggerated := row [2; 2; 3; 3; 3; 3; 5; 5; 7; 7; 8] in
    forall i a, (i < n)%nat -> allocation n m a ->
      let c := replace (fun _ => ordinary) i exaggerated in
      (forall j, (j < n)%nat -> at_most_times_mms n m ratio (c j) (cost m (c j) a j)) ->
      cost m ordinary a i <= 11.

Definition theorem_5_3 : Prop := forall n, (4 <= n)%nat -> forces TIE n (13 / 12).

Definition theorem_5_1 : Prop :=
  forall n, (2 <= n)%nat -> forces TIE n
    (if n =? 2 then 4 / 3 else Rmax (1 + 1 / (3 * INR n - if Nat.odd n then 2 else 1)) (13 / 12)).

Definition section_5_4 : Prop := forall n, (2 <= n)%nat -> forces equal_marginal n (3 / 2).

(** * Appendix B. An allocation to two agents stands for a split into two parts. *)

Definition lemma_B_1 : Prop :=
  forall m c, profile m c -> exists a, allocation 2 m a /\
    forall i, (i < 2)%nat -> Rabs (cost m (c i) a 0 - cost m (c i) a 1) <= largest m (c i).

Definition lemma_B_2 : Prop :=
  forall m c e, profile m c -> (e < m)%nat -> (forall i, i < 2 -> rank m (c i) e = 0)%nat ->
    exists a, allocation 2 m a /\ forall i part, (i < 2)%nat -> (part < 2)%nat ->
      at_most_times_mms 2 m (4 / 3) (c i) (cost m (c i) a part).

Definition lemma_B_3 : Prop :=
  forall m c (nominee : nat -> nat), profile m c -> nominee 0%nat <> nominee 1%nat ->
    (forall i, i < 2 -> nominee i < m /\ rank m (c i) (nominee i) = 0)%nat ->
    exists a, allocation 2 m a /\ forall i part, (i < 2)%nat -> (part < 2)%nat ->
      at_most_times_mms 2 m (5 / 4) (c i)
        (cost_of m (c i) (fun e => (e =? nominee (1 - i)%nat)
                                   || (negb (e =? nominee i) && (a e =? part)))).

Definition theorem_B_4 : Prop :=
  forall m, exists f, achieves 2 m (4 / 3) f /\
    forall c i e, profile m c -> (i < 2)%nat -> (e < m)%nat ->
      chance (f c) i e = (1 + one_if (top m (c (1 - i)%nat) 1 e) - one_if (top m (c i) 1 e)) / 2.

(** * Section 1: Results 1 and 2, and Figure 1's upper curve with its switch *)

Definition figure_1 : Prop :=
  (forall n, (2 <= n)%nat -> achievable n 1.97 /\ forces TIE n (13 / 12)) /\
  forces TIE 2 (4 / 3) /\ forces TIE 3 (8 / 7) /\ achievable 2 (4 / 3) /\
  forall n, (3 <= n)%nat -> let by_nomination := 2 - 1 / INR (n - (n - 1) / 2) in
    achievable n by_nomination /\ (1.97 < by_nomination <-> (66 <= n)%nat).

(** * Our results, beyond the paper *)

Definition eleven_sixths : Prop := forall n, (2 <= n)%nat -> achievable n (11 / 6).

Definition fifteen_eighths : Prop :=
  (forall n m, (16 <= n)%nat -> exists f, achieves n m (15 / 8) f /\ equal_marginal n m f) /\
  forall n, (2 <= n)%nat -> achievable n (15 / 8).
