(** A choice with plans that always name the team that went first gives a protocol.

    The processes play matches, each on an object of its own. A player writes its value to its
    team's register, follows its plan, and takes the value of the team that the plan names. That
    needs teammates to agree beforehand. So in match m, for m < n, process m plays against the
    earlier processes of its own team, in the role of one of their rivals. In match n all play their
    own roles. *)
From Cnum Require Export Basics.

Inductive plan (T : type) :=
| Name (team : bool)
| Make (c : Call T) (rest : Response T -> plan T).
Arguments Name {T}.
Arguments Make {T}.

(** For each of the roles 0 to n - 1: a team, a port and a plan. *)
Record choice (T : type) := {
  start : State T;
  team_of : nat -> bool;
  port_for : nat -> nat;
  plan_of : nat -> plan T
}.
Arguments start {T}.
Arguments team_of {T}.
Arguments port_for {T}.
Arguments plan_of {T}.

Section Witnesses.
  Context {T : type} (n : nat) (w : choice T).

  Definition or_else (first : option bool) (team : bool) : bool :=
    match first with Some t => t | None => team end.

  (** The interleavings: the team that went first, the state, and what is left of each plan. *)
  Inductive interleaved : option bool -> State T -> (nat -> plan T) -> Prop :=
  | at_start : interleaved None (start w) (plan_of w)
  | after_call first s plans i c rest :
      interleaved first s plans -> i < n -> plans i = Make c rest ->
      interleaved (Some (or_else first (team_of w i))) (next c s)
                  (update plans i (rest (response c s))).

  Record witness : Prop := {
    has_teams : forall t, exists i, i < n /\ team_of w i = t;
    own_ports : forall i j, i < n -> j < n -> port_for w i = port_for w j -> i = j;
    names_first : forall first s plans i, interleaved first s plans -> i < n ->
      match plans i with
      | Name t => first = Some t
      | Make c _ => offers T (port_for w i) c = true
      end
  }.
End Witnesses.

Section Tournament.
  Context {T : type} (n : nat) (w : choice T) (rival : nat -> nat).
  Hypothesis good : witness n w.
  Hypothesis is_rival : forall p, rival p < n /\ team_of w (rival p) <> team_of w p.

  Definition plays (m p : nat) : bool :=
    (n <=? m) || ((p <=? m) && eqb (team_of w p) (team_of w m)).

  Definition role (m p : nat) : nat :=
    if n <=? m then p else if p =? m then rival m else if p =? rival m then m else p.

  Definition side (m p : nat) : bool := team_of w (role m p).

  Definition register (m : nat) (t : bool) : nat := 2 * m + if t then 1 else 0.

  (** The process, its match, its value, and what is left of its plan once it has begun. *)
  Definition local : Type := nat * nat * bool * option (plan T).

  Definition program (l : local) : action T local bool :=
    let '(p, m, v, begun) := l in
    match begun with
    | None =>
        if n <? m then Decide v
        else if plays m p
             then Write (register m (side m p)) v (p, m, v, Some (plan_of w (role m p)))
             else Read 0 (fun _ => (p, S m, v, None))
    | Some (Make c rest) => Invoke m c (fun r => (p, m, v, Some (rest r)))
    | Some (Name t) => Read (register m t) (fun winners => (p, S m, winners, None))
    end.

  Definition tournament : protocol T :=
    {| Local := local; Value := bool; begin := fun p v => (p, 0, v, None); act := program;
       first_value := fun _ => false; first_state := fun _ => start w;
       port := fun m p => port_for w (role m p) |}.

  Ltac cases :=
    repeat match goal with
           | |- context [?a =? ?b] => destruct (Nat.eqb_spec a b)
           | |- context [?a <=? ?b] => destruct (Nat.leb_spec a b)
           end.

  Lemma role_below m p : p < n -> role m p < n.
  Proof. pose proof (is_rival m). unfold role. cases; lia. Qed.

  Lemma role_injective m p q : role m p = role m q -> p = q.
  Proof. unfold role. cases; congruence. Qed.

  Lemma register_injective m t m' t' : register m t = register m' t' -> m = m' /\ t = t'.
  Proof. unfold register. destruct t, t'; intros; split; auto; lia. Qed.

  Lemma program_ends : forall l, Acc (follows (P := tournament)) l.
  Proof.
    set (ends := Acc (follows (P := tournament))).
    assert (forall p m, (forall v, ends (p, S m, v, None)) -> forall v pl, ends (p, m, v, Some pl))
      as in_match.
    { intros p m later v. induction pl; constructor; intros l [x ->]; unfold ends in *; auto. }
    assert (forall k p m v, n < m + k -> ends (p, m, v, None)) as between.
    { induction k as [|k IH]; intros p m v H; constructor; unfold follows at 1; simpl;
        destruct (Nat.ltb_spec n m); try contradiction; try lia.
      destruct (plays m p); [intros l ->; apply in_match; intros|intros l [_ ->]]; apply IH; lia. }
    intros [[[p m] v] [pl|]]; [apply in_match; intros|]; apply (between (S n)); lia.
  Qed.

  (** * What has happened so far *)

  Record history := {
    held : nat -> nat -> bool -> Prop;  (* [held m p v]: p came to match m with the value v *)
    winner : nat -> option bool;        (* of each match *)
    rests : nat -> nat -> plan T        (* of each match, for each role *)
  }.

  Definition brought (h : history) m t v : Prop :=
    exists q, q < n /\ plays m q = true /\ side m q = t /\ held h m q v.

  Definition passed (h : history) m p v : Prop :=
    if plays m p then exists t, winner h m = Some t /\ brought h m t v else held h m p v.

  Variable input : nat -> bool.

  Record lawful (h : history) : Prop := {
    held_once : forall m p v v', held h m p v -> held h m p v' -> v = v';
    held_first : forall p v, held h 0 p v -> v = input p;
    held_next : forall m p v, held h (S m) p v -> passed h m p v
  }.

  Lemma held_inputs h : lawful h ->
    forall m p v, p < n -> held h m p v -> exists q, q < n /\ input q = v.
  Proof.
    intros L. induction m as [|m IH]; intros p v Hp H.
    - exists p. now rewrite (held_first h L p v).
    - apply (held_next h L) in H. unfold passed, brought in H.
      destruct (plays m p); [destruct H as (_ & _ & q & ? & _ & _ & ?)|]; eauto.
  Qed.

  Definition teammates_agree h m : Prop :=
    forall p q v v', p < m -> q < m -> team_of w p = team_of w q ->
      held h m p v -> held h m q v' -> v = v'.

  Lemma players_agree h m p q v v' : lawful h -> m <= n -> teammates_agree h m ->
    plays m p = true -> plays m q = true -> held h (S m) p v -> held h (S m) q v' -> v = v'.
  Proof.
    intros L Hm before Pp Pq Hp%(held_next h L) Hq%(held_next h L). unfold passed in *.
    rewrite Pp in Hp. rewrite Pq in Hq.
    destruct Hp as (t & W & a & Ha & Pa & Sa & Va), Hq as (t' & W' & b & Hb & Pb & Sb & Vb).
    assert (side m a = side m b) as same by congruence. clear Sa Sb.
    destruct (Nat.eq_dec a b) as [<-|other]; [now apply (held_once h L m a)|].
    enough (a < m /\ b < m /\ team_of w a = team_of w b) by now apply (before a b).
    pose proof (proj2 (is_rival m)). revert Pa Pb same. unfold plays, side, role.
    cases; simpl; rewrite ?eqb_true_iff; intros; repeat split; congruence || lia.
  Qed.

  Lemma all_agree h p q v v' : lawful h -> held h (S n) p v -> held h (S n) q v' -> v = v'.
  Proof.
    intros L. enough (forall m, m <= n -> teammates_agree h m).
    { apply (players_agree h n); auto; unfold plays; now rewrite Nat.leb_refl. }
    clear p q v v'. induction m as [|m IH]; intros Hm p q v v' Hp Hq same; [lia|].
    assert (forall p, p < S m -> plays m p = eqb (team_of w p) (team_of w m)) as who.
    { intros a Ha. unfold plays. cases; auto; lia. }
    destruct (eqb (team_of w p) (team_of w m)) eqn:playing.
    - apply (players_agree h m); rewrite ?who; auto with arith; congruence.
    - intros Vp%(held_next h L) Vq%(held_next h L). unfold passed in *.
      rewrite who in Vp, Vq by assumption. rewrite <- same in Vq. rewrite playing in Vp, Vq.
      apply eqb_false_iff in playing.
      assert (p <> m /\ q <> m) by (split; congruence). apply (fun H => IH H p q); auto; lia.
  Qed.

  (** * The invariant *)

  Notation config := (configuration T tournament).

  Definition written (c : config) h m t : Prop := brought h m t (registers c (register m t)).

  Definition at_stage (c : config) h p : Prop :=
    exists m v begun, locals c p = (p, m, v, begun) /\ m <= S n /\ held h m p v /\
      (forall later, m < later ->
         rests h later (role later p) = plan_of w (role later p) /\ forall v, ~ held h later p v) /\
      match begun with
      | None => rests h m (role m p) = plan_of w (role m p)
      | Some pl =>
          m <= n /\ plays m p = true /\ rests h m (role m p) = pl /\ written c h m (side m p)
      end.

  Record invariant (c : config) h : Prop := {
    is_lawful : lawful h;
    stages : forall p, p < n -> at_stage c h p;
    races : forall m, interleaved n w (winner h m) (objects c m) (rests h m);
    winners_wrote : forall m t, winner h m = Some t -> written c h m t
  }.

  Lemma begins : exists h, invariant (initial tournament input) h.
  Proof.
    exists {| held := fun m p v => m = 0 /\ v = input p; winner := fun _ => None;
              rests := fun _ => plan_of w |}.
    split; [split| |constructor|]; simpl; try intuition congruence.
    intros p _. exists 0, (input p), None. simpl. repeat split; auto; lia.
  Qed.

  (** A process leaves match m with a value that it may. *)
  Lemma moves_on (c : config) h p m v begun v' :
    invariant c h -> p < n -> locals c p = (p, m, v, begun) -> m <= n -> passed h m p v' ->
    exists h', invariant (Build_configuration T tournament
                            (update (locals c) p (p, S m, v', None)) (registers c) (objects c)) h'.
  Proof.
    intros [[once first onward] St Ra Wr] Hp L Hm Pa.
    destruct (St p Hp) as (m0 & v0 & b0 & L' & _ & _ & ahead & _).
    rewrite L in L'. injection L' as <- <- <-.
    set (h' := {| held := fun k q x => held h k q x \/ (k = S m /\ q = p /\ x = v');
                  winner := winner h; rests := rests h |}).
    assert (forall k t x, brought h k t x -> brought h' k t x) as more.
    { intros k t x (q & ? & ? & ? & ?). exists q. simpl. auto. }
    assert (forall k q x, passed h k q x -> passed h' k q x) as still.
    { unfold passed. intros k q x. destruct (plays k q); [intros (t & ? & ?)|]; simpl; eauto. }
    exists h'. split; [split| |exact Ra|intros; now apply more, Wr].
    - intros k q x y [X|(-> & -> & ->)] [Y|(Ek & Eq & ->)]; subst; eauto;
        exfalso; eapply (ahead (S m)); eauto.
    - intros q x [|[? _]]; [auto|easy].
    - intros k q x [|([= ->] & -> & ->)]; auto.
    - intros q Hq. destruct (Nat.eq_dec q p) as [->|other].
      + exists (S m), v', None. simpl. rewrite update_same. repeat split; auto with arith.
        * apply ahead. lia.
        * intros x [X|]; [apply (ahead later) in X|]; lia.
        * apply ahead. lia.
      + destruct (St q Hq) as (k & x & b & Lq & Hk & X & later & now). exists k, x, b. simpl.
        rewrite update_other by exact other. repeat split; auto.
        * now apply later.
        * intros y [Y|]; [now apply later in Y|tauto].
        * destruct b; [|exact now]. repeat split; try apply more; apply now.
  Qed.

  Lemma is_kept (c : config) h p : invariant c h -> p < n ->
    answered c p /\ exists h', invariant (step c p) h'.
  Proof.
    intros I Hp. pose proof I as [Law St Ra Wr].
    destruct (St p Hp) as (m & v & begun & L & Hm & V & ahead & now).
    pose proof (names_first n w good _ _ _ _ (Ra m) (role_below m p Hp)) as named.
    unfold answered, step. rewrite L. simpl. destruct begun as [[t|x rest]|].
    - destruct now as (Hm' & Pl & R & _). rewrite R in named. split; [easy|].
      apply (moves_on c h p m v _ _ I Hp L Hm'). unfold passed. rewrite Pl.
      exists t. split; [exact named|now apply Wr].
    - destruct now as (Hm' & Pl & R & W). rewrite R in named. rewrite named.
      split; [now intros o y k [= <- <- _]|].
      set (first := or_else (winner h m) (side m p)).
      set (left := update (rests h m) (role m p) (rest (response x (objects c m)))).
      exists {| held := held h; winner := update (winner h) m (Some first);
                rests := update (rests h) m left |}.
      assert (forall k q, k <> m \/ q <> p ->
                update (rests h) m left k (role k q) = rests h k (role k q))
        as untouched.
      { intros k q H. unfold left, update. destruct (Nat.eqb_spec k m) as [->|]; [|reflexivity].
        destruct (Nat.eqb_spec (role m q) (role m p)) as [?%role_injective|]; tauto. }
      split; [split; try apply Law| | |]; simpl.
      + intros k q y H%(held_next h Law). unfold passed in *. destruct (plays k q); [|exact H].
        destruct H as (t & Wk & B). exists t. split; [|exact B]. simpl. unfold update, first.
        cases; subst; now rewrite Wk.
      + intros q Hq. destruct (Nat.eq_dec q p) as [->|other].
        * eexists m, v, _. simpl. rewrite update_same. repeat split; auto; try now apply ahead.
          -- rewrite untouched by lia. now apply ahead.
          -- unfold left. now rewrite !update_same.
        * destruct (St q Hq) as (k & y & b & Lq & Hk & Y & later & now). exists k, y, b. simpl.
          rewrite update_other, untouched by auto. repeat split; auto; try now apply later.
          rewrite untouched by auto. now apply later.
      + intros k. unfold update. cases; subst; [|apply Ra].
        apply (after_call n w _ _ _ _ _ _ (Ra m) (role_below m p Hp) R).
      + intros k t. unfold update, first. cases; subst; [|apply Wr]. intros [= <-].
        destruct (winner h m) eqn:Wm; [now apply Wr|exact W].
    - destruct (Nat.ltb_spec n m); [now split; eauto|].
      destruct (plays m p) eqn:Pl; split; try easy.
      2: { apply (moves_on c h p m v _ _ I Hp L); [assumption|]. unfold passed. now rewrite Pl. }
      exists h. set (c' := Build_configuration _ _ _ _ _).
      assert (written c' h m (side m p)) as mine.
      { unfold written. simpl. rewrite update_same. now exists p. }
      assert (forall k t, written c h k t -> written c' h k t) as still.
      { intros k t. destruct (Nat.eq_dec (register k t) (register m (side m p))) as [E|E].
        - now apply register_injective in E as [-> ->].
        - unfold written. simpl. now rewrite update_other. }
      split; auto. intros q Hq. destruct (Nat.eq_dec q p) as [->|other].
      + eexists m, v, _. simpl. rewrite update_same. repeat split; auto; now apply ahead.
      + destruct (St q Hq) as (k & y & b & Lq & Hk & Y & later & Now). exists k, y, b. simpl.
        rewrite update_other by exact other. do 4 (split; [assumption|]). destruct b; intuition.
  Qed.

  Lemma decided_at_the_end (c : config) h p v :
    invariant c h -> p < n -> decided c p v -> held h (S n) p v.
  Proof.
    intros I Hp. destruct (stages c h I p Hp) as (m & x & begun & L & Hm & V & _).
    unfold decided. rewrite L. simpl. destruct begun as [[]|]; try easy.
    destruct (Nat.ltb_spec n m); [|now destruct (plays m p)]. intros [= <-].
    now replace (S n) with m by lia.
  Qed.

  Lemma always schedule : (forall t, schedule t < n) ->
    forall t, exists h, invariant (run tournament input schedule t) h.
  Proof.
    intros among. induction t as [|t [h I]]; [exact begins|apply (is_kept _ h _ I), among].
  Qed.
End Tournament.

Theorem tournament_solves T n (w : choice T) : witness n w -> solvable T n.
Proof.
  intros good.
  destruct (has_teams n w good true) as (a & Ha & Ta), (has_teams n w good false) as (b & Hb & Tb).
  set (rival := fun p => if team_of w p then b else a).
  assert (forall p, rival p < n /\ team_of w (rival p) <> team_of w p) as is_rival.
  { intros p. unfold rival. destruct (team_of w p); split; congruence. }
  exists (tournament n w rival). split.
  { intros m p q Hp Hq H. apply (role_injective n rival m), (own_ports n w good);
      eauto using role_below. }
  intros input schedule among.
  pose proof (always n w rival good is_rival input schedule among) as holds. repeat split.
  - intros t p q v v' Hp Hq Dp Dq. destruct (holds t) as [h I].
    eapply (all_agree n w rival is_rival input h p q); [apply I|..];
      eapply decided_at_the_end; eauto.
  - intros t p v Hp D. destruct (holds t) as [h I].
    eapply (held_inputs n w rival input h); [apply I|exact Hp|]. eapply decided_at_the_end; eauto.
  - apply wait_free_if_well_founded; [apply program_ends|]. intros t. destruct (holds t) as [h I].
    eapply is_kept; eauto.
Qed.
