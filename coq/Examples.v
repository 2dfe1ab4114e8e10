(** The definitions are not vacuous: they give the two numbers that every textbook begins with.
    Both types hold any natural number, and no checker is used. *)
From Cnum Require Import Moves Valency.

(** * Compare-and-swap solves consensus for every n *)

(** A call is the value expected and the new one. It returns the old value. *)
Definition compare_and_swap : type :=
  {| State := nat; Call := nat * nat; Response := nat;
     apply := fun '(expected, new) old => (if old =? expected then new else old, old);
     offers := fun _ _ => true |}.

Inductive stage := Proposing (v : bool) | Deciding (v : bool).

(** The object begins at 0. Each process tries to put in its input, as 1 or 2, and decides what was
    put in first. *)
Definition race : protocol compare_and_swap :=
  Build_protocol compare_and_swap stage unit (fun _ => Proposing)
    (fun l => match l with
              | Proposing v => Invoke (T := compare_and_swap) 0 (0, if v then 1 else 2)
                                 (fun old => Deciding (if old =? 0 then v else old =? 1))
              | Deciding v => Decide v
              end)
    (fun _ => tt) (fun _ => 0) (fun _ p => p).

Lemma race_invariant n input schedule : (forall t, schedule t < n) -> forall t,
  let c := run race input schedule t in
  (objects c 0 = 0 \/ exists q, q < n /\ objects c 0 = if input q then 1 else 2) /\
  forall p, match locals c p with
            | Proposing v => v = input p
            | Deciding v => objects c 0 = if v then 1 else 2
            end.
Proof.
  intros among. induction t as [|t [held each]]; simpl; [auto|].
  set (c := run race input schedule t) in *. unfold step. pose proof (each (schedule t)) as mine.
  destruct (locals c (schedule t)) as [v|v]; simpl; [|auto]. subst v. rewrite update_same.
  destruct held as [E|(q & Hq & E)]; rewrite E in *; (split; [right|intros p; specialize (each p)]).
  - exists (schedule t). auto.
  - unfold update. destruct (p =? schedule t); [reflexivity|]. now destruct (locals c p) as [|[]].
  - exists q. now destruct (input q).
  - unfold update. destruct (input q), (p =? schedule t); auto.
Qed.

Theorem compare_and_swap_is_infinite : consensus_number compare_and_swap Infinite.
Proof.
  intros n. exists race. split; [now intros o p q|]. intros input schedule among.
  pose proof (race_invariant n input schedule among) as I.
  assert (forall t p v, decided (run race input schedule t) p v ->
            objects (run race input schedule t) 0 = if v then 1 else 2) as holds.
  { intros t p v. pose proof (proj2 (I t) p) as H. unfold decided.
    destruct (locals _ p); [easy|]. now intros [= <-]. }
  repeat split.
  - intros t p q v w _ _ V%holds W%holds. rewrite V in W. now destruct v, w.
  - intros t p v _ V%holds. destruct (proj1 (I t)) as [E|(q & Hq & E)]; rewrite V in E.
    + now destruct v.
    + exists q. now destruct v, (input q).
  - apply wait_free_if_well_founded; [|now intros t o].
    assert (forall v, Acc (follows (P := race)) (Deciding v)) by now constructor.
    intros []; auto. constructor. now intros l [r ->].
Qed.

(** * Registers have the number 1 *)

Inductive access := read | write (v : nat).

Definition register : type :=
  {| State := nat; Call := access; Response := option nat;
     apply := fun c old => match c with read => (old, Some old) | write v => (v, None) end;
     offers := fun _ _ => true |}.

(** After a read, the rival's call does what it would have done first; and a write hides any
    call. *)
Lemma hidden (s : nat) (a b : member register) : call b = read \/ call a <> read ->
  wins (next (call a) s) (next (call b) s) (opening (T := register) s a b []).
Proof.
  intros H d. apply (lasts_less (S d)); [|lia]. apply by_mirroring.
  assert (apply register (call a) s = apply register (call a) (next (call b) s)) as same.
  { destruct H as [->|]; [reflexivity|now destruct (call a)]. }
  unfold opening, response at 1, next at 2. rewrite same.
  apply (by_equal_run register), (with_more _ _ _ [_]), equal_states.
Qed.

Theorem register_is_one : consensus_number register (Finite 1).
Proof.
  apply from_both_bounds; [exact (one_process register 0)|]. apply no_protocol; [lia|].
  assert (forall s (a b : member register), team a = true -> team b = false -> won s [a; b]) as W.
  { intros s a b Ta Tb. exists a, b, []. repeat split; auto.
    destruct (call a) eqn:A; rewrite <- A; [|apply hidden; right; congruence].
    intros d. apply by_mirroring. eapply by_reordering; [apply perm_swap|]. apply (hidden s b a).
    auto. }
  intros s [|a [|b []]] (size & _ & teams) _; try easy.
  destruct (teams true) as [|[|[]]], (teams false) as [|[|[]]]; try congruence; auto.
  apply (won_reordered _ _ _ (perm_swap _ _ _)). auto.
Qed.

Print Assumptions compare_and_swap_is_infinite.
Print Assumptions register_is_one.
