(** Checks a strategy: a set of positions with a move for each, such that every pick of the protocol
    leads to a position of the set. *)
From Cnum Require Export Computing Moves.

(** A type whose states, calls and responses are numbers. Each call belongs to one kind of port, and
    the kinds stand for the ports. *)
Record arena := {
  last_state : positive;
  last_call : positive;
  kind : positive -> nat;
  effect : positive -> positive -> positive * positive
}.

Definition type_of (a : arena) : type :=
  {| State := positive; Call := positive; Response := positive; apply := effect a;
     offers := fun k c => (c <=? last_call a)%positive &&& (kind a c =? k) |}.

(** Each names a player by its place. That player then comes first. *)
Inductive move := Ask (i : nat) | Run (in_first : bool) (i : nat) | Chase (i : nat).

(** A standing, as an export writes it. *)
Inductive entry :=
| free (kind : nat)
| waits (kind : nat) (c : positive)
| ran (kind : nat) (in_first : bool) (c r : positive).

Section Strategies.
  Variable a : arena.
  Notation A := (type_of a).

  Definition position : Type := positive * positive * list (player A).

  Definition holds (d : nat) (x : position) : Prop :=
    let '(s1, s2, ps) := x in lasts (T := A) d s1 s2 ps.

  Definition run_in (first : bool) (i : nat) (x : position) : option position :=
    let '(s1, s2, ps) := x in
    let moved c (after : positive -> list (player A)) :=
      if first then let e := effect a c s1 in Some (fst e, s2, after (snd e))
      else let e := effect a c s2 in Some (s1, fst e, after (snd e)) in
    match take i ps with
    | Some ((k, Poised c), rest) => moved c (fun r => (k, Ran (T := A) first c r) :: rest)
    | Some ((k, Ran other c r0), rest) =>
        if xorb first other
        then moved c (fun r => if (r =? r0)%positive then (k, Free) :: rest else rest)
        else None
    | _ => None
    end.

  Lemma run_sound first i x y d : run_in first i x = Some y -> holds d y -> holds (S d) x.
  Proof.
    destruct x as [[s1 s2] ps]. unfold run_in.
    destruct (take i ps) as [[[k st] rest]|] eqn:taken; [|easy]. intros R H.
    apply take_permutes in taken. eapply by_reordering; [exact taken|].
    destruct st as [|c|other c r0]; [easy| |].
    - destruct first; injection R as <-; [now apply by_first_run|].
      apply by_mirroring, by_first_run. exact (mirror_lasts _ _ _ _ H).
    - destruct first, other; try easy; injection R as <-; [|apply by_mirroring];
        match type of H with context [(?r =? r0)%positive] =>
          destruct (Pos.eqb_spec r r0) as [<-|] end.
      + now apply by_equal_run.
      + now apply by_last_run.
      + apply (by_equal_run A). exact (mirror_lasts _ _ _ _ H).
      + apply by_last_run. exact (mirror_lasts _ _ _ _ H).
  Qed.

  Lemma holds_less d x : holds (S d) x -> holds d x.
  Proof. destruct x as [[s1 s2] ps]. intros H. apply (lasts_less _ _ _ _ H). lia. Qed.

  (** Whether these runs, each with its world and its player, lead to a position that is [good]. *)
  Fixpoint leads_to (good : position -> bool) (runs : list (bool * nat)) (x : position) : bool :=
    match runs with
    | [] => good x
    | (first, i) :: runs =>
        match run_in first i x with Some y => leads_to good runs y | None => false end
    end.

  Lemma leads_to_sound good d runs : (forall y, good y = true -> holds d y) ->
    forall x, leads_to good runs x = true -> holds (length runs + d) x.
  Proof.
    intros G. induction runs as [|[first i] runs IH]; intros x; simpl; [apply G|].
    destruct (run_in first i x) eqn:R; [|easy]. eauto using run_sound.
  Qed.

  Definition unaware (p : player A) : bool := match snd p with Ran _ _ _ => false | _ => true end.

  Definition evidently_won (x : position) : bool :=
    let '(s1, s2, ps) := x in (s1 =? s2)%positive &&& any unaware ps.

  Lemma evidently_won_sound x d : evidently_won x = true -> holds d x.
  Proof.
    destruct x as [[s1 s2] ps].
    intros [<-%Pos.eqb_eq ([k st] & (l1 & l2 & ->)%in_split & U)%any_some]%both.
    eapply by_reordering; [symmetry; apply Permutation_middle|].
    destruct st; [|apply by_forgetting|easy]; apply (with_more _ _ _ [_]), equal_states.
  Qed.

  (** * Looking a position up *)

  Definition digits_of (p : player A) : list positive :=
    Pos.of_succ_nat (fst p) ::
    match snd p with
    | Free => []
    | Poised c => [c]
    | Ran w c r => [c; if w then xO r else xI r]
    end.

  Definition all_digits (x : position) : list (list positive) :=
    let '(s1, s2, ps) := x in [s1; s2] :: map digits_of ps.

  Definition same_position (x y : position) : bool := same_digits (all_digits x) (all_digits y).

  Definition hash_position (x : position) : positive := hash_digits (all_digits x).

  Lemma same_position_sound : sound same_position.
  Proof.
    intros [[s1 s2] ps] [[t1 t2] qs] H.
    apply same_digits_sound in H. injection H as -> -> H.
    f_equal. revert qs H. induction ps as [|[k st] ps IH]; intros [|[k' st'] qs]; try easy.
    intros [= ->%SuccNat2Pos.inj H ->%IH]. simpl in *.
    destruct st as [| |[]], st' as [| |[]]; try discriminate; injection H || idtac; intros;
      now subst.
  Qed.

  (** Different players get different keys, so that the order in which they come does not matter. *)
  Fixpoint spaced (x h : positive) : positive :=
    match x with xH => xI h | xO x => xO (xO (spaced x h)) | xI x => xO (xI (spaced x h)) end.

  Definition sorted (x : position) : position :=
    (fst x, sort (fun p => fold_right spaced 1%positive (digits_of p)) (snd x)).

  Definition mirror (x : position) : position :=
    let '(s1, s2, ps) := x in (s2, s1, map mirrored ps).

  Lemma sorted_holds d x : holds d (sorted x) <-> holds d x.
  Proof.
    destruct x as [[s1 s2] ps]. split; apply by_reordering; [symmetry|]; apply sort_permutes.
  Qed.

  Variable strategy : list (position * move).

  Definition listed : set (X := position) :=
    set_of hash_position (map (fun e => sorted (fst e)) strategy).

  (** Won at once, or [allowed] and in the set, but for the order of its players and of its
      worlds. *)
  Definition known (s : set) (allowed : position -> bool) (x : position) : bool :=
    let found y := allowed y &&& has same_position hash_position s y in
    evidently_won x |||
    match s with
    | PositiveMap.Leaf _ => false
    | _ => found (sorted x) ||| found (sorted (mirror x))
    end.

  Lemma known_sound allowed d x :
    (forall y m, In (y, m) strategy -> allowed (sorted y) = true -> holds d y) ->
    known listed allowed x = true -> holds d x.
  Proof.
    intros all [E|H]%either; [now apply evidently_won_sound|].
    assert (forall y,
              allowed (sorted y) &&& has same_position hash_position listed (sorted y) = true ->
              holds d y) as found.
    { intros y [ok ([z m] & same & I)%(has_sound _ _ _ _ same_position_sound)%in_map_iff]%both.
      apply sorted_holds. rewrite <- same in *. apply sorted_holds. eauto. }
    destruct listed as [|less middle more]; [easy|].
    apply either in H as [H%found|H%found]; [exact H|].
    destruct x as [[s1 s2] ps]. now apply by_mirroring.
  Qed.

  (** * Closure *)

  Definition frees (x : position) : nat :=
    length (filter (fun p => match snd p with Free => true | _ => false end) (snd x)).

  (** An ask is no run, so a play must not be all asks: it has to leave fewer players free. *)
  Definition follows_on (s : set) (picks : list positive) (x : position) (m : move) : bool :=
    let '(s1, s2, ps) := x in
    let good := known s (fun _ => true) in
    let every_pick k (fine : player A -> bool) :=
      forallb (fun c => negb (kind a c =? k) ||| fine (k, Poised (T := A) c)) picks in
    match m with
    | Run first i => leads_to good [(first, i)] x
    | Ask i =>
        match take i ps with
        | Some ((k, Free), rest) =>
            let before := frees (sorted x) in
            every_pick k (fun p => known s (fun y => frees y <? before) (s1, s2, p :: rest))
        | _ => false
        end
    | Chase i =>
        match take i ps with
        | Some (p, rest) =>
            let rest := forgotten rest in
            unaware p &&&
            every_pick (fst p) (fun p => leads_to good [(true, 0); (false, 0)] (s1, s2, p :: rest))
        | None => false
        end
    end.

  Definition is_closed (s : set) : bool :=
    let picks := up_to (last_call a) in
    forallb (fun e => follows_on s picks (fst e) (snd e)) strategy.

  Lemma by_every_pick d s1 s2 k rest (fine : positive -> bool) :
    forallb (fun c => negb (kind a c =? k) ||| fine c) (up_to (last_call a)) = true ->
    (forall c, fine c = true -> lasts (T := A) d s1 s2 ((k, Poised (T := A) c) :: rest)) ->
    lasts (T := A) d s1 s2 ((k, Free) :: rest).
  Proof.
    intros all H. apply by_asking. intros c [picked%in_up_to own]%both.
    apply (each _ _ _ all) in picked. rewrite own in picked. auto.
  Qed.

  Theorem strategy_wins x d :
    is_closed listed = true -> known listed (fun _ => true) x = true -> holds d x.
  Proof.
    intros closed. revert x. induction d as [|d IH]; [intros [[? ?] ?] _; apply no_more|].
    enough (forall f y m, In (y, m) strategy -> frees (sorted y) < f -> holds (S d) y) as H.
    { intros x. apply known_sound. eauto. }
    induction f as [|f IHf]; [lia|]. intros [[s1 s2] ps] m I few.
    apply (each _ _ _ closed) in I. cbn [fst snd follows_on] in I. destruct m as [i|first i|i].
    - destruct (take i ps) as [[[k []] rest]|] eqn:taken; try easy.
      eapply by_reordering; [eapply take_permutes, taken|]. apply (by_every_pick _ _ _ _ _ _ I).
      intros c. apply (known_sound _ _ (s1, s2, _)). intros y m Iy fewer%Nat.ltb_lt.
      apply (IHf y m Iy). lia.
    - exact (leads_to_sound _ d _ IH _ I).
    - destruct (take i ps) as [[[k st] rest]|] eqn:taken; [|easy]. apply both in I as [U I].
      eapply by_reordering; [eapply take_permutes, taken|]. apply (by_forgetting_all _ _ _ _ [_]).
      destruct st; [|apply by_forgetting|easy]; apply (by_every_pick _ _ _ _ _ _ I);
        intros ? H; exact (holds_less _ _ (leads_to_sound _ d _ IH _ H)).
  Qed.

  Definition player_of (e : entry) : player A :=
    match e with
    | free k => (k, Free)
    | waits k c => (k, Poised (T := A) c)
    | ran k w c r => (k, Ran (T := A) w c r)
    end.
End Strategies.
