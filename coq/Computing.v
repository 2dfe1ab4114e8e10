(** Lists, sets and numberings for the checkers, which Coq's virtual machine runs. *)
From Coq Require Export Permutation PArith FMapPositive.
From Coq Require Import NArith.
From Cnum Require Export Basics.

(** The machine works out both sides of [&&] and [||]. These stop at the first that decides. *)
Notation "a &&& b" := (if a then b else false) (at level 40, left associativity).
Notation "a ||| b" := (if a then true else b) (at level 50, left associativity).

Lemma both (a b : bool) : a &&& b = true -> a = true /\ b = true.
Proof. now destruct a. Qed.

Lemma either (a b : bool) : a ||| b = true -> a = true \/ b = true.
Proof. destruct a; auto. Qed.

Definition any {X} (f : X -> bool) : list X -> bool :=
  fix any l := match l with [] => false | x :: l => f x ||| any l end.

Lemma any_some {X} (f : X -> bool) l : any f l = true <-> exists x, In x l /\ f x = true.
Proof. exact (existsb_exists f l). Qed.

Lemma each {X} (f : X -> bool) l x : forallb f l = true -> In x l -> f x = true.
Proof. rewrite forallb_forall. auto. Qed.

(** The item at a place, and the others. *)
Fixpoint take {X} (i : nat) (l : list X) : option (X * list X) :=
  match l, i with
  | [], _ => None
  | x :: l, 0 => Some (x, l)
  | x :: l, S i => match take i l with Some (y, l) => Some (y, x :: l) | None => None end
  end.

Lemma take_permutes {X} i : forall (l : list X) x rest,
  take i l = Some (x, rest) -> Permutation l (x :: rest).
Proof.
  induction i as [|i IH]; intros [|y l] x rest; simpl; try discriminate.
  - now intros [= -> ->].
  - destruct (take i l) as [[z others]|] eqn:E; intros [= <- <-].
    rewrite (IH _ _ _ E). apply perm_swap.
Qed.

Section Sorting.
  Context {X : Type} (key : X -> positive).

  Fixpoint insert (x : X) (l : list X) : list X :=
    match l with
    | y :: rest => if (key y <? key x)%positive then y :: insert x rest else x :: l
    | [] => [x]
    end.

  Definition sort : list X -> list X := fold_right insert [].

  Lemma insert_permutes x l : Permutation (insert x l) (x :: l).
  Proof.
    induction l as [|y l IH]; simpl; [|destruct (_ <? _)%positive]; auto.
    rewrite IH. apply perm_swap.
  Qed.

  Lemma sort_permutes l : Permutation (sort l) l.
  Proof. induction l; simpl; [|rewrite insert_permutes]; auto. Qed.
End Sorting.

(** * Maps and sets *)

Definition map_of {X} (entries : list (positive * X)) : PositiveMap.t X :=
  fold_left (fun m e => PositiveMap.add (fst e) (snd e) m) entries (PositiveMap.empty X).

Definition get {X} (default : X) (m : PositiveMap.t X) (i : positive) : X :=
  match PositiveMap.find i m with Some x => x | None => default end.

Fixpoint numbered {X} (from : positive) (l : list X) : list (positive * X) :=
  match l with [] => [] | x :: l => (from, x) :: numbered (Pos.succ from) l end.

(** The items of a list, from 1. *)
Definition array {X} (l : list X) : PositiveMap.t X := map_of (numbered 1 l).

Definition up_to (last : positive) : list positive := map Pos.of_nat (seq 1 (Pos.to_nat last)).

Lemma in_up_to x last : In x (up_to last) <-> (x <=? last)%positive = true.
Proof.
  unfold up_to. rewrite in_map_iff, Pos.leb_le. split.
  - intros (k & <- & H%in_seq). lia.
  - intros H. exists (Pos.to_nat x). rewrite in_seq. lia.
Qed.

(** Equal left sides have equal right sides. *)
Definition functional (pairs : list (positive * positive)) : bool :=
  let m := map_of pairs in forallb (fun p => (get 1 m (fst p) =? snd p)%positive) pairs.

Lemma functional_sound pairs a b b' :
  functional pairs = true -> In (a, b) pairs -> In (a, b') pairs -> b = b'.
Proof.
  intros F H H'. apply (each _ _ _ F), Pos.eqb_eq in H, H'. simpl in *. congruence.
Qed.

Definition sound {X} (same : X -> X -> bool) : Prop := forall a b, same a b = true -> a = b.

Definition same_list {X} (same : X -> X -> bool) : list X -> list X -> bool :=
  fix go a b := match a, b with
                | [], [] => true
                | x :: a, y :: b => same x y &&& go a b
                | _, _ => false
                end.

Lemma same_list_sound {X} (same : X -> X -> bool) : sound same -> sound (same_list same).
Proof.
  intros S a. induction a as [|x a IH]; intros [|y b]; simpl; try easy.
  now intros [->%S ->%IH]%both.
Qed.

Lemma same_number : sound Pos.eqb.
Proof. intros a b. apply Pos.eqb_eq. Qed.

(** The digits of [x], then those of [h]. No proof depends on what a hash is. *)
Fixpoint mix (x h : positive) : positive :=
  match x with xH => xI h | xO x => xO (mix x h) | xI x => xI (mix x h) end.

(** For values that are written out as lists of numbers. *)
Definition same_digits : list (list positive) -> list (list positive) -> bool :=
  same_list (same_list Pos.eqb).

Definition hash_digits (digits : list (list positive)) : positive :=
  fold_right mix 1%positive (concat digits).

Lemma same_digits_sound : sound same_digits.
Proof. apply same_list_sound, same_list_sound, same_number. Qed.

Section Sets.
  Context {X : Type} (same : X -> X -> bool) (hash : X -> positive).

  Definition set : Type := PositiveMap.t (list X).
  Definition add (s : set) (x : X) : set :=
    let h := hash x in PositiveMap.add h (x :: get [] s h) s.
  Definition set_of (l : list X) : set := fold_left add l (PositiveMap.empty _).
  Definition has (s : set) (x : X) : bool := any (same x) (get [] s (hash x)).

  Lemma has_sound l x : sound same -> has (set_of l) x = true -> In x l.
  Proof.
    intros S (y & listed & ->%S)%any_some. revert listed. generalize (hash y) as h. intros h.
    unfold set_of. induction l as [|z l IH] using rev_ind.
    - unfold get. simpl. now rewrite PositiveMap.gempty.
    - rewrite fold_left_app, in_app_iff. simpl. unfold add at 1, get at 1.
      destruct (Pos.eq_dec h (hash z)) as [->|other].
      + rewrite PositiveMap.gss. simpl. tauto.
      + rewrite PositiveMap.gso; auto.
  Qed.
End Sets.

(** * Finite types *)

Record numbering (X : Type) := {
  all : list X;
  code : X -> positive;
  decodes : forall x, nth_error all (pred (Pos.to_nat (code x))) = Some x
}.
Arguments all {X}.
Arguments code {X}.

Lemma in_all {X} (N : numbering X) x : In x (all N).
Proof. eapply nth_error_In, decodes. Qed.

Lemma code_injective {X} (N : numbering X) x y : code N x = code N y -> x = y.
Proof. intros H. pose proof (decodes X N x) as D. rewrite H, decodes in D. congruence. Qed.

(** A type whose table is written out. All its ports from [ports] on are alike. *)
Record table (K : type) := {
  states : numbering (State K);
  calls : numbering (Call K);
  responses : numbering (Response K);
  ports : nat;
  later_ports : forall p c, offers K (Nat.min p ports) c = offers K p c
}.
Arguments states {K}.
Arguments calls {K}.
Arguments responses {K}.
Arguments ports {K}.

Lemma past_the_ports {C} (offered : nat -> C -> bool) m :
  (forall p c, offered p c = true -> p < m) -> forall p c, offered (Nat.min p m) c = offered p c.
Proof.
  intros few p c. destruct (le_lt_dec p m); [now rewrite Nat.min_l|]. rewrite Nat.min_r by lia.
  destruct (offered m c) eqn:A, (offered p c) eqn:B; auto; apply few in A || apply few in B; lia.
Qed.

(** It adds nothing to a proof. It lets an export notice an edit that leaves its theorem true. *)
Definition checksum {K} (t : table K) : N :=
  let join h x := ((65537 * h + x) mod 2147483647)%N in
  fold_left (fun h c =>
    fold_left (fun h s =>
        join (join h (Npos (code (states t) (next c s))))
          (Npos (code (responses t) (response c s))))
      (all (states t))
      (fold_left (fun h p => join h (N.b2n (offers K p c))) (seq 0 (S (ports t))) h))
    (all (calls t)) 0%N.
