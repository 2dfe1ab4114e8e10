(** The valency argument: if the scheduler wins the game from every choice, there is no protocol.

    This is the one file that needs axioms: the excluded middle, and choice, to make an endless
    schedule of single steps. *)
From Coq Require Import Classical IndefiniteDescription.
From Cnum Require Export Game.

Section Valency.
  Context {T : type} (P : protocol T) (n : nat).
  Hypothesis solved : solves T P n.
  Hypothesis two : 2 <= n.
  Notation config := (configuration T P).
  Implicit Types c : config.

  Definition live c p : Prop := p < n /\ forall v, ~ decided c p v.

  (** * Wait-freedom bounds the length of executions *)

  (** From [c], undecided processes take fewer than [d] steps in all. *)
  Fixpoint ends (d : nat) c : Prop :=
    match d with
    | 0 => False
    | S d => forall p, live c p -> ends d (step c p)
    end.

  Lemma ends_later d : forall e c, d <= e -> ends d c -> ends e c.
  Proof.
    induction d as [|d IH]; intros [|e] c le H; simpl in *; try lia.
    intros p L. apply IH; [lia|auto].
  Qed.

  (** For finitely many, bounds that each has can be taken together. *)
  Lemma one_bound (Q : nat -> nat -> Prop) :
    (forall p d e, d <= e -> Q p d -> Q p e) ->
    forall k, (forall p, p < k -> exists d, Q p d) -> exists d, forall p, p < k -> Q p d.
  Proof.
    intros grows. induction k as [|k IH]; intros each; [exists 0; lia|].
    destruct IH as [d Hd]; [auto|]. destruct (each k) as [e He]; [lia|]. exists (d + e).
    intros p Hp. destruct (Nat.eq_dec p k) as [->|].
    - apply (grows k e); [lia|exact He].
    - apply (grows p d); [lia|apply Hd; lia].
  Qed.

  Definition endless c : Prop := forall d, ~ ends d c.

  (** Koenig's lemma. *)
  Lemma stays_endless c : exists p, p < n /\ (endless c -> live c p /\ endless (step c p)).
  Proof.
    apply NNPP. intros none.
    assert (endless c) as E.
    { apply NNPP. intros H. apply none. exists 0. split; [lia|tauto]. }
    destruct (one_bound (fun p d => live c p -> ends d (step c p))) with (k := n) as [d Hd].
    - eauto using ends_later.
    - intros p Hp. apply NNPP. intros H. apply none. exists p. split; [exact Hp|]. intros _. split.
      + apply NNPP. intros L. apply H. exists 0. tauto.
      + intros d D. eauto.
    - apply (E (S d)). intros p L. apply Hd; [apply L|exact L].
  Qed.

  Lemma initial_ends input : exists d, ends d (initial P input).
  Proof.
    apply NNPP. intros never.
    destruct (functional_choice _ stays_endless) as [pick picked].
    set (path := fix path t := match t with
                               | 0 => initial P input
                               | S t => step (path t) (pick (path t))
                               end).
    set (schedule := fun t => pick (path t)).
    assert (forall t, run P input schedule t = path t) as runs.
    { induction t as [|t IH]; simpl; [|rewrite IH]; reflexivity. }
    assert (forall t, live (path t) (schedule t)) as moving.
    { intros t. apply picked. induction t as [|t IH]; [intros d D; eauto|now apply picked]. }
    destruct (proj2 solved input schedule) as (_ & _ & wait_free); [intros t; apply moving|].
    destruct (one_bound (fun p t => forall u, t <= u -> schedule u <> p)) with (k := n) as [t Ht].
    - intros p d e le H u Hu. apply H. lia.
    - intros p _. apply NNPP. intros H.
      assert (forall t, exists u, t <= u /\ schedule u = p) as often.
      { intros t. apply NNPP. intros G. apply H. exists t. eauto. }
      destruct (wait_free p often) as (t & v & D). destruct (often t) as (u & after & moves).
      apply (proj2 (moving u) v). rewrite moves, <- runs. clear moves.
      induction after; simpl; auto using decided_stays.
    - apply (Ht (schedule t)) with (u := t); auto. apply moving.
  Qed.

  (** * Valency *)

  Inductive reaches c : config -> Prop :=
  | here : reaches c c
  | onwards p c' : p < n -> reaches (step c p) c' -> reaches c c'.

  Definition may_decide c v : Prop := exists c' p, reaches c c' /\ p < n /\ decided c' p v.
  Definition univalent c v : Prop := forall w, may_decide c w -> w = v.
  Definition bivalent c : Prop := forall v, may_decide c v.

  Lemma may_decide_now c p v : p < n -> decided c p v -> may_decide c v.
  Proof. intros. exists c, p. auto using here. Qed.

  Lemma may_decide_later c p v : p < n -> may_decide (step c p) v -> may_decide c v.
  Proof. intros Hp (c' & q & R & H). exists c', q. eauto using onwards. Qed.

  Lemma stays_univalent c p v : p < n -> univalent c v -> univalent (step c p) v.
  Proof. intros Hp U w H. eauto using may_decide_later. Qed.

  Lemma ends_step d c p : p < n -> ends d c -> ends d (step c p).
  Proof.
    intros Hp E. destruct (decided_or_not c p) as [[v D]|U].
    - now rewrite (step_decided _ _ _ D).
    - destruct d as [|d]; [elim E|]. apply (ends_later d); [lia|]. now apply E.
  Qed.

  (** A process that runs alone decides the same from two configurations that look alike to it. *)
  Lemma alone d : forall c c' p, p < n -> ends d c -> alike p c c' ->
    exists v, may_decide c v /\ may_decide c' v.
  Proof.
    induction d as [|d IH]; intros c c' p Hp E A; [elim E|].
    destruct (decided_or_not c p) as [[v D]|U].
    - exists v. split; apply (may_decide_now _ p); auto. unfold decided. now rewrite <- (proj2 A).
    - destruct (IH (step c p) (step c' p) p) as (v & H & H'); auto using step_alike.
      + now apply E.
      + eauto using may_decide_later.
  Qed.

  Lemma reached_by_schedule input c c' : reaches c c' ->
    forall schedule t, (forall u, schedule u < n) -> run P input schedule t = c ->
    exists schedule' t', (forall u, schedule' u < n) /\ run P input schedule' t' = c'.
  Proof.
    induction 1 as [|c p c' Hp _ IH]; intros schedule t among runs; [eauto|].
    apply (IH (update schedule t p) (S t)).
    - intros u. unfold update. now destruct (u =? t).
    - simpl. rewrite update_same, <- runs. f_equal.
      enough (forall u, u <= t -> run P input (update schedule t p) u = run P input schedule u)
        by auto.
      induction u as [|u IHu]; intros; simpl; [|rewrite IHu, update_other by lia]; reflexivity.
  Qed.

  Lemma scheduled input c : reaches (initial P input) c ->
    exists schedule t, (forall u, schedule u < n) /\ run P input schedule t = c.
  Proof. intros R. apply (reached_by_schedule _ _ _ R (fun _ => 0) 0); auto. lia. Qed.

  Definition agreeing c : Prop :=
    forall c' p q v w, reaches c c' -> p < n -> q < n -> decided c' p v -> decided c' q w -> v = w.

  Lemma initial_agreeing input : agreeing (initial P input).
  Proof.
    intros c p q v w (schedule & t & among & <-)%scheduled.
    apply (proj2 solved input schedule among).
  Qed.

  Lemma equal_inputs v : univalent (initial P (fun _ => v)) v.
  Proof.
    intros w (c & p & (schedule & t & among & <-)%scheduled & Hp & D).
    destruct (proj2 solved (fun _ => v) schedule among) as (_ & valid & _).
    now destruct (valid t p w Hp D) as (_ & _ & ->).
  Qed.

  (** Process 0 has the input true, and process 1 false. Each, alone, must decide its own. *)
  Lemma initial_bivalent : bivalent (initial P (fun p => p =? 0)).
  Proof.
    intros v. destruct (initial_ends (fun _ => v)) as [d E].
    destruct (alone d (initial P (fun _ => v)) (initial P (fun p => p =? 0)) (if v then 0 else 1))
      as (w & ->%equal_inputs & H); auto; destruct v; repeat split; lia.
  Qed.

  Lemma bivalent_live c p : agreeing c -> bivalent c -> p < n -> live c p.
  Proof.
    intros A B Hp. split; [exact Hp|]. intros v D.
    destruct (B (negb v)) as (c' & q & R & Hq & D').
    assert (decided c' p v) by (clear - R D; induction R; auto using decided_stays).
    apply (no_fixpoint_negb v). now apply (A c' q p).
  Qed.

  Definition critical c : Prop :=
    bivalent c /\ forall p, p < n -> live c p /\ exists v, univalent (step c p) v.

  Lemma critical_exists d : forall c, ends d c -> agreeing c -> bivalent c ->
    exists d c, ends d c /\ critical c.
  Proof.
    induction d as [|d IH]; intros c E A B; [elim E|].
    destruct (classic (exists p, p < n /\ bivalent (step c p))) as [(p & Hp & B')|none].
    - apply (IH (step c p)); auto using bivalent_live.
      intros c' q r v w R. apply A. eauto using onwards.
    - exists (S d), c. split; [exact E|]. split; [exact B|]. intros p Hp.
      split; [now apply bivalent_live|].
      assert (exists v, ~ may_decide (step c p) v) as [v H] by (apply not_all_ex_not; eauto).
      exists (negb v). intros w M. destruct v, w; tauto.
  Qed.

  (** * At a critical configuration, all are about to call one object *)

  Definition about_to c p o (x : Call T) (k : Response T -> Local P) : Prop :=
    act P (locals c p) = Invoke o x k /\ offers T (port P o p) x = true.

  Definition calls c p o : Prop := exists x k, about_to c p o x k.

  Lemma step_write c p r v k : act P (locals c p) = Write r v k ->
    step c p = Build_configuration T P (update (locals c) p k) (update (registers c) r v)
      (objects c).
  Proof. unfold step. now intros ->. Qed.

  Lemma step_call c p o x k : about_to c p o x k ->
    step c p = Build_configuration T P (update (locals c) p (k (response x (objects c o))))
                 (registers c) (update (objects c) o (next x (objects c o))).
  Proof. unfold step. now intros [-> ->]. Qed.

  Lemma kinds_of_step c p :
    same_memory c (step c p) \/ (exists r v k, act P (locals c p) = Write r v k) \/
    exists o, calls c p o.
  Proof.
    unfold step, same_memory, calls, about_to.
    destruct (act P (locals c p)) as [| | |o x k]; [| | |destruct (offers _ _ x) eqn:?]; eauto 8.
  Qed.

  (** Any other two steps commute, or one of them hides that the other was taken. *)
  Lemma unless_one_object c p q : p <> q ->
    (exists o, calls c p o /\ calls c q o) \/
    alike q (step (step c p) q) (step c q) \/
    alike p (step c p) (step (step c q) p) \/
    alike p (step (step c p) q) (step (step c q) p).
  Proof.
    intros other. pose proof (not_eq_sym other) as other'.
    destruct (kinds_of_step c p) as [[R O]|Kp].
    { right. left. apply step_alike. repeat split; auto using step_other. }
    destruct (kinds_of_step c q) as [M|Kq].
    { right. right. left. apply step_alike. split; [exact M|]. symmetry. now apply step_other. }
    pose proof (step_other c p q other') as Lq. pose proof (step_other c q p other) as Lp.
    destruct Kp as [(r & v & k & Ap)|(o & x & k & Ap)],
             Kq as [(r' & v' & k' & Aq)|(o' & x' & k' & Aq)].
    - rewrite (step_write (step c p) q r' v' k'), (step_write (step c q) p r v k) by congruence.
      rewrite (step_write _ _ _ _ _ Ap), (step_write _ _ _ _ _ Aq).
      destruct (Nat.eq_dec r r') as [<-|]; [right; left|do 3 right];
        repeat split; simpl; intros; unfold update;
        repeat match goal with |- context [?a =? ?b] => destruct (Nat.eqb_spec a b) end; congruence.
    - rewrite (step_call (step c p) q o' x' k'), (step_write (step c q) p r v k)
        by (unfold about_to in *; now rewrite ?Lp, ?Lq).
      rewrite (step_write _ _ _ _ _ Ap), (step_call _ _ _ _ _ Aq). do 3 right.
      repeat split. simpl. now rewrite update_other, !update_same.
    - rewrite (step_write (step c p) q r' v' k'), (step_call (step c q) p o x k)
        by (unfold about_to in *; now rewrite ?Lp, ?Lq).
      rewrite (step_call _ _ _ _ _ Ap), (step_write _ _ _ _ _ Aq). do 3 right.
      repeat split. simpl. now rewrite update_other, !update_same.
    - destruct (Nat.eq_dec o o') as [<-|]; [left; unfold calls; eauto 8|do 3 right].
      rewrite (step_call (step c p) q o' x' k'), (step_call (step c q) p o x k)
        by (unfold about_to in *; now rewrite ?Lp, ?Lq).
      rewrite (step_call _ _ _ _ _ Ap), (step_call _ _ _ _ _ Aq).
      repeat split; simpl; intros; unfold update;
        repeat match goal with |- context [?a =? ?b] => destruct (Nat.eqb_spec a b) end; congruence.
  Qed.

  Lemma rivals_call_one_object d c p q v : ends d c -> p < n -> q < n ->
    univalent (step c p) v -> univalent (step c q) (negb v) -> exists o, calls c p o /\ calls c q o.
  Proof.
    intros E Hp Hq Up Uq.
    assert (forall r c1 c2, alike r c1 c2 -> r < n -> ends d c1 ->
              univalent c1 v -> univalent c2 (negb v) -> False) as apart.
    { intros r c1 c2 A Hr E1 U1 U2. destruct (alone d c1 c2 r Hr E1 A) as (w & ->%U1 & H%U2).
      now destruct v. }
    destruct (Nat.eq_dec p q) as [<-|other].
    { elim (apart p (step c p) (step c p)); auto using ends_step. repeat split. }
    destruct (unless_one_object c p q other) as [|[A|[A|A]]]; [assumption|..];
      elim (apart _ _ _ A); auto using ends_step, stays_univalent.
  Qed.

  (** * A position of the game describes two configurations *)

  Section Worlds.
    Variable o : nat.

    Definition half_run (ran waits : config) p x r : Prop :=
      exists k, about_to waits p o x k /\ locals ran p = k r.

    Definition stands c1 c2 p (s : standing T) : Prop :=
      match s with
      | Free => locals c1 p = locals c2 p
      | Poised x => locals c1 p = locals c2 p /\ exists k, about_to c1 p o x k
      | Ran true x r => half_run c1 c2 p x r
      | Ran false x r => half_run c2 c1 p x r
      end.

    Definition plays c1 c2 (player : player T) : Prop :=
      exists p, p < n /\ port P o p = fst player /\ stands c1 c2 p (snd player).

    Record shows c1 c2 s1 s2 (ps : list (player T)) : Prop := {
      same_registers : forall r, registers c1 r = registers c2 r;
      same_objects : forall o', o' <> o -> objects c1 o' = objects c2 o';
      first_world : objects c1 o = s1;
      second_world : objects c2 o = s2;
      distinct : NoDup (map fst ps);
      all_play : Forall (plays c1 c2) ps
    }.

    (** The players at other ports are other processes, so a step of [p] leaves them as they are. *)
    Lemma others_stay c1 c2 c1' c2' p ps :
      ~ In (port P o p) (map fst ps) ->
      (forall q, q <> p -> locals c1' q = locals c1 q /\ locals c2' q = locals c2 q) ->
      Forall (plays c1 c2) ps -> Forall (plays c1' c2') ps.
    Proof.
      rewrite !Forall_forall. intros fresh same H player listed.
      destruct (H _ listed) as (q & Hq & at_port & S). exists q. repeat split; auto.
      destruct (same q) as [L1 L2]. { intros ->. apply fresh. rewrite at_port. now apply in_map. }
      destruct (snd player) as [| |[]]; unfold stands, half_run, about_to in *; now rewrite L1, L2.
    Qed.

    Lemma shows_mirrored c1 c2 s1 s2 ps :
      shows c1 c2 s1 s2 ps -> shows c2 c1 s2 s1 (map mirrored ps).
    Proof.
      intros [R O F S D A]. split; auto.
      - intros. symmetry. auto.
      - erewrite map_map, map_ext; [exact D|]. now intros [k []].
      - rewrite Forall_map. revert A. apply Forall_impl. intros [k s] (p & Hp & at_port & H).
        exists p. destruct s as [| |[]]; simpl in *; auto. unfold about_to in *.
        destruct H as [<- H]. auto.
    Qed.

    (** The first player makes its call in the first world. *)
    Lemma shows_run c1 c2 s1 s2 p x k s ps :
      shows c1 c2 s1 s2 ((port P o p, s) :: ps) -> p < n -> about_to c1 p o x k ->
      live c1 p /\ locals (step c1 p) p = k (response x s1) /\
      shows (step c1 p) c2 (next x s1) s2 ps /\
      forall s', stands (step c1 p) c2 p s' ->
        shows (step c1 p) c2 (next x s1) s2 ((port P o p, s') :: ps).
    Proof.
      intros [R O <- S D A] Hp about. pose proof D as [fresh D']%NoDup_cons_iff.
      assert (Forall (plays (step c1 p) c2) ps).
      { apply (others_stay c1 c2 _ _ p); eauto using Forall_inv_tail, step_other. }
      assert (forall qs, NoDup (map fst qs) -> Forall (plays (step c1 p) c2) qs ->
                shows (step c1 p) c2 (next x (objects c1 o)) s2 qs) as moved.
      { intros qs Dq Aq. split; auto; rewrite (step_call _ _ _ _ _ about); simpl; auto.
        - intros. rewrite update_other; auto.
        - apply update_same. }
      split; [|split; [|split]]; auto.
      - split; [exact Hp|]. intros v. unfold decided. now rewrite (proj1 about).
      - rewrite (step_call _ _ _ _ _ about). apply update_same.
      - intros s' St. apply moved; [exact D|]. constructor; [exists p|]; auto.
    Qed.

    (** A free process that does not call the object does the same in both worlds. *)
    Lemma shows_free_step c1 c2 s1 s2 p ps :
      shows c1 c2 s1 s2 ((port P o p, Free) :: ps) -> p < n -> locals c1 p = locals c2 p ->
      ~ calls c1 p o ->
      shows (step c1 p) (step c2 p) s1 s2 ((port P o p, Free) :: ps).
    Proof.
      intros [R O F S D A] Hp L elsewhere. pose proof D as [fresh _]%NoDup_cons_iff.
      assert ((forall r, registers (step c1 p) r = registers (step c2 p) r) /\
              (forall o', o' <> o -> objects (step c1 p) o' = objects (step c2 p) o') /\
              objects (step c1 p) o = s1 /\ objects (step c2 p) o = s2 /\
              locals (step c1 p) p = locals (step c2 p) p) as (? & ? & ? & ? & ?).
      { unfold step, calls, about_to in *. rewrite <- L.
        destruct (act P (locals c1 p)) as [| | |o' x k]; [| | |destruct (offers _ _ x) eqn:offer];
          simpl; rewrite ?update_same, ?R; auto.
        - repeat split; auto. intros r. unfold update. now rewrite R.
        - assert (o' <> o) as other by (intros ->; eauto).
          rewrite !update_other, (O _ other) by auto. repeat split; auto.
          intros o'' H. unfold update. now rewrite O. }
      split; auto. constructor; [now exists p|].
      apply (others_stay c1 c2 _ _ p); eauto using Forall_inv_tail, step_other.
    Qed.

    Lemma shows_first c1 c2 s1 s2 k s ps : shows c1 c2 s1 s2 ((k, s) :: ps) ->
      exists p, p < n /\ k = port P o p /\ stands c1 c2 p s.
    Proof. intros H%all_play%Forall_inv. destruct H as (p & ? & ? & ?). now exists p. Qed.

    Lemma shows_anew c1 c2 s1 s2 p s s' ps : shows c1 c2 s1 s2 ((port P o p, s) :: ps) ->
      p < n -> stands c1 c2 p s' -> shows c1 c2 s1 s2 ((port P o p, s') :: ps).
    Proof.
      intros [R O F S D A] Hp St. split; auto. constructor; [now exists p|now inversion A].
    Qed.

    (** Every run is a step of an undecided process, and those are bounded. *)
    Lemma cannot_last d s1 s2 ps : lasts d s1 s2 ps ->
      forall d1 d2 c1 c2 v, shows c1 c2 s1 s2 ps -> univalent c1 v -> univalent c2 (negb v) ->
        ends d1 c1 -> ends d2 c2 -> d < d1 + d2.
    Proof.
      induction 1 as [d s1 s2 ps qs perm _ IH|d s1 s2 ps _ IH|d s1 s2 one ps _ IH
                     |d s1 s2 k x ps _ IH|d s1 s2 k ps _ IH|d s1 s2 k x ps _ IH
                     |d s1 s2 k x ps _ IH|d s1 s2 k x r ps _ IH|];
        intros d1 d2 c1 c2 v Sh U1 U2 E1 E2.
      - apply (IH _ _ c1 c2 v); auto. destruct Sh. split; auto; now rewrite <- perm.
      - rewrite Nat.add_comm. apply (IH _ _ c2 c1 (negb v)); auto using shows_mirrored.
        now rewrite negb_involutive.
      - apply (IH _ _ c1 c2 v); auto. destruct Sh as [? ? ? ? D A].
        inversion D. inversion A. now split.
      - destruct (shows_first _ _ _ _ _ _ _ Sh) as (p & Hp & -> & L & _).
        apply (IH _ _ c1 c2 v); eauto using shows_anew.
      - (* The process runs alone in both worlds, until it is about to call the object. *)
        revert c1 c2 Sh U1 U2 E1 E2. induction d1 as [|d1 IHd]; intros; [elim E1|].
        destruct (shows_first _ _ _ _ _ _ _ Sh) as (p & Hp & -> & L). simpl in L.
        destruct (classic (calls c1 p o)) as [(x & rest & about)|elsewhere].
        { apply (IH x (proj2 about) _ _ c1 c2 v); auto. eapply shows_anew; simpl; eauto. }
        assert (live c1 p) as moving.
        { split; [exact Hp|]. intros w D.
          assert (decided c2 p w) as D2 by (unfold decided; now rewrite <- L).
          apply (may_decide_now _ _ _ Hp), U1 in D. apply (may_decide_now _ _ _ Hp), U2 in D2.
          destruct v; simpl in *; congruence. }
        apply Nat.lt_lt_succ_r, (IHd (step c1 p) (step c2 p));
          auto using shows_free_step, stays_univalent, ends_step.
      - destruct (shows_first _ _ _ _ _ _ _ Sh) as (p & Hp & -> & L & rest & about).
        destruct (shows_run _ _ _ _ _ _ _ _ _ Sh Hp about) as (moving & got & _ & Sh').
        destruct d1 as [|d1]; [elim E1|]. apply le_n_S, (IH _ _ (step c1 p) c2 v);
          auto using stays_univalent.
        apply Sh'. exists rest. unfold about_to in *. now rewrite <- L.
      - destruct (shows_first _ _ _ _ _ _ _ Sh) as (p & Hp & -> & rest & about & L).
        destruct (shows_run _ _ _ _ _ _ _ _ _ Sh Hp about) as (moving & got & _ & Sh').
        destruct d1 as [|d1]; [elim E1|]. apply le_n_S, (IH _ _ (step c1 p) c2 v);
          auto using stays_univalent.
        apply Sh'. simpl. congruence.
      - destruct (shows_first _ _ _ _ _ _ _ Sh) as (p & Hp & -> & rest & about & L).
        destruct (shows_run _ _ _ _ _ _ _ _ _ Sh Hp about) as (moving & _ & Sh' & _).
        destruct d1 as [|d1]; [elim E1|]. apply le_n_S, (IH _ _ (step c1 p) c2 v);
          auto using stays_univalent.
      - destruct d1; [elim E1|lia].
    Qed.
  End Worlds.

  (** * The choice at a critical configuration *)

  Definition member_of c o p (m : member T) : Prop :=
    port_of m = port P o p /\ univalent (step c p) (team m) /\ exists k, about_to c p o (call m) k.

  Lemma both_teams c v : critical c -> exists p, p < n /\ univalent (step c p) v.
  Proof.
    intros [B each]. destruct (B v) as (c' & q & R & Hq & D). destruct R as [|p c' Hp R].
    - now apply (proj1 (each q Hq)) in D.
    - destruct (each p Hp) as (_ & w & U). exists p. split; [exact Hp|].
      rewrite (U v); [exact U|]. now exists c', q.
  Qed.

  Lemma critical_members d c : ends d c -> critical c ->
    exists o, forall p, exists m, p < n -> member_of c o p m.
  Proof.
    intros E C.
    destruct (both_teams c true C) as (a & Ha & Ua), (both_teams c false C) as (b & Hb & Ub).
    destruct (rivals_call_one_object d c a b true) as (o & Ca & Cb); auto.
    assert (forall p o o', calls c p o -> calls c p o' -> o = o') as unique.
    { intros p o1 o2 (? & ? & ? & _) (? & ? & ? & _). congruence. }
    exists o. intros p. destruct (le_lt_dec n p) as [|Hp].
    { destruct Ca as (x & _). exists {| team := true; port_of := 0; call := x |}. lia. }
    destruct (proj2 C p Hp) as (_ & v & U).
    assert (calls c p o) as (x & k & about).
    { destruct (rivals_call_one_object d c p (if v then b else a) v) as (o' & Cp & Cr);
        try now destruct v.
      rewrite (unique (if v then b else a) o o'); now destruct v. }
    exists {| team := v; port_of := port P o p; call := x |}. repeat split; eauto.
  Qed.

  Lemma some_choice_is_lost :
    exists s members, teams n members /\ NoDup (map (@port_of T) members) /\ ~ won s members.
  Proof.
    destruct (initial_ends (fun p => p =? 0)) as [d0 E0].
    destruct (critical_exists d0 _ E0 (initial_agreeing _) initial_bivalent) as (d & c & E & C).
    destruct (critical_members d c E C) as [o [of_process is_member]%functional_choice].
    set (members := map of_process (seq 0 n)).
    assert (forall m, In m members -> exists p, p < n /\ member_of c o p m) as listed.
    { intros m (p & <- & Hp%in_seq)%in_map_iff. exists p. split; [|apply is_member]; lia. }
    assert (NoDup (map (@port_of T) members)) as ports.
    { unfold members. rewrite map_map.
      apply (proj2 (NoDup_nth _ (port_of (of_process 0)))). rewrite map_length, seq_length.
      intros p q Hp Hq.
      rewrite !(map_nth (fun p => port_of (of_process p))), !seq_nth by assumption.
      simpl. rewrite (proj1 (is_member p Hp)), (proj1 (is_member q Hq)). now apply (proj1 solved). }
    exists (objects c o), members. repeat split; [| | |exact ports|].
    - unfold members. now rewrite map_length, seq_length.
    - apply Forall_forall. intros m (p & _ & at_port & _ & k & _ & offer)%listed.
      unfold offered. now rewrite at_port.
    - intros v. destruct (both_teams c v C) as (p & Hp & U).
      destruct (alone d (step c p) (step c p) p) as (w & M & _); auto using ends_step.
      { repeat split. }
      destruct (is_member p Hp) as (_ & U' & _). rewrite <- (U w M), (U' w M).
      apply in_map, in_map, in_seq. lia.
    - intros (a & b & others & perm & Ta & Tb & W). rewrite perm in ports.
      assert (shows o c c (objects c o) (objects c o) (map poised (b :: a :: others))) as Sh.
      { rewrite perm_swap in perm, ports. split; auto; [now rewrite map_map|].
        rewrite Forall_map, <- perm, Forall_forall.
        intros m (p & Hp & at_port & _ & about)%listed. now exists p. }
      destruct (listed a) as (p & Hp & Pa & Ua & ka & Aa); [rewrite perm; simpl; auto|].
      destruct (listed b) as (q & Hq & Pb & Ub & kb & Ab); [rewrite perm; simpl; auto|].
      (* b runs in one world. That becomes the second, and a runs in the first. *)
      simpl in Sh. unfold poised at 1 2 in Sh. rewrite Pa, Pb in Sh.
      destruct (shows_run _ _ _ _ _ _ _ _ _ _ Sh Hq Ab) as (_ & got_b & _ & Sb).
      specialize (Sb (Ran true (call b) _) (ex_intro _ kb (conj Ab got_b))).
      apply shows_mirrored in Sb. simpl in Sb. rewrite map_map in Sb.
      assert (forall c1 c2 s1 s2 x y ps, shows o c1 c2 s1 s2 (x :: y :: ps) ->
                shows o c1 c2 s1 s2 (y :: x :: ps)) as exchanged.
      { intros * []. split; auto; now rewrite perm_swap. }
      apply exchanged in Sb.
      destruct (shows_run _ _ _ _ _ _ _ _ _ _ Sb Hp Aa) as (_ & got_a & _ & Sa).
      apply (Nat.lt_irrefl (d + d)).
      apply (cannot_last o _ _ _ _ (W (d + d)) d d (step c p) (step c q) true);
        auto using ends_step; [|now rewrite <- Ta|simpl; now rewrite <- Tb].
      unfold opening. rewrite Pa, Pb. apply Sa. exists ka. split; [|exact got_a].
      unfold about_to. rewrite step_other; [exact Aa|]. intros ->.
      inversion ports as [|? ? fresh _]. apply fresh. left. congruence.
  Qed.
End Valency.

Theorem no_protocol T n : 2 <= n ->
  (forall s members, teams n members -> NoDup (map (@port_of T) members) -> won s members) ->
  ~ solvable T n.
Proof.
  intros two all [P solved].
  destruct (some_choice_is_lost P n solved two) as (s & members & ? & ? & lost). auto.
Qed.

(** All processes of a critical configuration call one object, so each needs a port of it. *)
Theorem too_few_ports T m : 1 <= m -> (forall p c, offers T p c = true -> p < m) ->
  ~ solvable T (S m).
Proof.
  intros one only. apply no_protocol; [lia|]. intros s members (size & offer & _) distinct.
  apply NoDup_incl_length with (l' := seq 0 m) in distinct.
  - rewrite map_length, seq_length in distinct. lia.
  - intros p (x & <- & listed)%in_map_iff. rewrite Forall_forall in offer.
    apply offer, only in listed. apply in_seq. lia.
Qed.
