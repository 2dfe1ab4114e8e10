(** First consequences of the definitions: fewer processes are easier, and a way to prove that a
    protocol is wait-free. *)
From Coq Require Export Arith Bool Lia List.
From Cnum Require Export Consensus.
Export ListNotations.

Arguments Decide {T Local Value}.
Arguments Read {T Local Value}.
Arguments Write {T Local Value}.
Arguments Invoke {T Local Value}.
Arguments Local {T}.
Arguments Value {T}.
Arguments begin {T}.
Arguments act {T}.
Arguments port {T}.
Arguments locals {T P}.
Arguments registers {T P}.
Arguments objects {T P}.
Arguments initial {T}.
Arguments step {T P}.
Arguments run {T}.
Arguments decided {T P}.

Definition next {T} (c : Call T) (s : State T) : State T := fst (apply T c s).
Definition response {T} (c : Call T) (s : State T) : Response T := snd (apply T c s).

Lemma update_same {X} (f : nat -> X) i x : update f i x i = x.
Proof. unfold update. now rewrite Nat.eqb_refl. Qed.

Lemma update_other {X} (f : nat -> X) i j x : j <> i -> update f i x j = f j.
Proof. unfold update. intros H. now destruct (Nat.eqb_spec j i). Qed.

Section Steps.
  Context {T : type} {P : protocol T}.
  Implicit Types c : configuration T P.

  Lemma step_other c p q : q <> p -> locals (step c p) q = locals c q.
  Proof.
    intros H. unfold step.
    destruct (act P (locals c p)); try destruct (offers _ _ _); simpl; auto using update_other.
  Qed.

  Lemma step_decided c p v : decided c p v -> step c p = c.
  Proof. unfold decided, step. now intros ->. Qed.

  Lemma decided_stays c p q v : decided c q v -> decided (step c p) q v.
  Proof.
    intros H. destruct (Nat.eq_dec q p) as [->|other].
    - now rewrite (step_decided _ _ _ H).
    - unfold decided. now rewrite step_other.
  Qed.

  Lemma decided_or_not c p : (exists v, decided c p v) \/ (forall v, ~ decided c p v).
  Proof. unfold decided. destruct (act P (locals c p)); eauto; now right. Qed.

  Definition same_memory c c' :=
    (forall r, registers c r = registers c' r) /\ (forall o, objects c o = objects c' o).

  (** The process [p] cannot tell the two apart. *)
  Definition alike p c c' := same_memory c c' /\ locals c p = locals c' p.

  Lemma step_alike c c' p : alike p c c' -> alike p (step c p) (step c' p).
  Proof.
    intros [[R O] L]. unfold step. rewrite <- L.
    destruct (act P (locals c p)); try destruct (offers _ _ _);
      repeat split; simpl; intros; unfold update; rewrite ?R, ?O, ?L; auto.
  Qed.

  Lemma run_alike n input input' schedule :
    (forall t, schedule t < n) -> (forall p, p < n -> input p = input' p) ->
    forall t p, p < n -> alike p (run P input schedule t) (run P input' schedule t).
  Proof.
    intros among same. induction t as [|t IH]; intros p Hp; simpl.
    - repeat split. simpl. now rewrite same.
    - pose proof (step_alike _ _ _ (IH _ (among t))) as moved.
      destruct (Nat.eq_dec p (schedule t)) as [->|other]; [exact moved|].
      split; [apply moved|]. rewrite !step_other by exact other. now apply IH.
  Qed.

  (** [after] may be the next local state of a process in the state [before]. *)
  Definition follows (after before : Local P) : Prop :=
    match act P before with
    | Decide _ => False
    | Read _ k => exists value, after = k value
    | Write _ _ k => after = k
    | Invoke _ _ k => exists r, after = k r
    end.

  Definition answered c p : Prop :=
    forall o call k, act P (locals c p) = Invoke o call k -> offers T (port P o p) call = true.

  (** A protocol is wait-free if no path through its code is endless, and every call is offered. *)
  Lemma wait_free_if_well_founded input schedule :
    (forall l, Acc follows l) ->
    (forall t, answered (run P input schedule t) (schedule t)) ->
    wait_freedom T P schedule (run P input schedule).
  Proof.
    intros ends offered p often. set (c := run P input schedule) in *.
    enough (forall l t, locals (c t) p = l -> exists t v, decided (c t) p v) as H
      by now apply (H _ 0 eq_refl).
    intros l. induction (ends l) as [l _ IH].
    assert (forall t, schedule t = p -> locals (c t) p = l -> exists t v, decided (c t) p v) as now.
    { intros t moves is_l. specialize (offered t). rewrite moves in offered.
      destruct (decided_or_not (c t) p) as [[v D]|undecided]; [eauto|].
      apply (fun F => IH _ F (S t) eq_refl). change (c (S t)) with (step (c t) (schedule t)).
      rewrite moves, <- is_l. unfold follows, step, answered, decided in *.
      destruct (act P (locals (c t) p)); [now elim (undecided v)| | |erewrite offered by eauto];
        simpl; rewrite update_same; eauto. }
    intros t. destruct (often t) as (later & after & moves).
    replace later with (later - t + t) in moves by lia. clear after. revert moves.
    generalize (later - t) as wait. intros wait. revert t.
    induction wait as [|wait IHwait]; intros t moves is_l; [eauto|].
    destruct (Nat.eq_dec (schedule t) p) as [|other]; [eauto|].
    apply (IHwait (S t)); [now rewrite Nat.add_succ_r|].
    change (c (S t)) with (step (c t) (schedule t)). rewrite step_other; auto.
  Qed.
End Steps.

(** The processes that are left out are given the input of process 0, and never move. *)
Theorem fewer_processes T m n : m <= n -> solvable T n -> solvable T m.
Proof.
  intros fewer (P & wiring & solved). exists P. split.
  { intros o p q Hp Hq. apply wiring; lia. }
  intros input schedule among.
  set (padded := fun p => if p <? m then input p else input 0).
  assert (forall t p v, p < m ->
            decided (run P input schedule t) p v <-> decided (run P padded schedule t) p v) as same.
  { intros t p v Hp. unfold decided.
    destruct (run_alike (P := P) m input padded schedule among) with (t := t) (p := p) as [_ ->];
      try tauto.
    intros q Hq. unfold padded. destruct (Nat.ltb_spec q m); auto; lia. }
  destruct (solved padded schedule) as (agree & valid & ends).
  { intros t. specialize (among t). lia. }
  repeat split.
  - intros t p q v w Hp Hq. rewrite !same by assumption. apply agree; lia.
  - intros t p v Hp. rewrite same by assumption. intros D.
    destruct (valid t p v) as (q & _ & <-); [lia|exact D|].
    unfold padded. destruct (Nat.ltb_spec q m); [exists q|exists 0]; split; auto; lia.
  - intros p often. destruct (ends p often) as (t & v & D). exists t, v. apply same; [|exact D].
    destruct (often 0) as (u & _ & <-). apply among.
Qed.

(** A process that is alone decides its input. *)
Theorem one_process T : State T -> solvable T 1.
Proof.
  intros s.
  set (P := {| Local := bool; Value := unit; begin := fun _ v => v; act := Decide;
               first_value := fun _ => tt; first_state := fun _ => s; port := fun _ p => p |}).
  exists P. split; [now intros o p q|]. intros input schedule _.
  assert (forall t p v, decided (run P input schedule t) p v -> input p = v) as own.
  { induction t as [|t IH]; [now intros p v [=]|exact IH]. }
  repeat split.
  - intros t p q v w Hp Hq <-%own <-%own. f_equal. lia.
  - intros t p v Hp D%own. eauto.
  - intros p _. now exists 0, (input p).
Qed.

Theorem from_both_bounds T n : solvable T n -> ~ solvable T (S n) -> consensus_number T (Finite n).
Proof.
  intros lower upper m. split; intros H.
  - destruct (le_lt_dec m n); [assumption|]. elim upper. now apply (fewer_processes T _ m).
  - now apply (fewer_processes T m n).
Qed.
