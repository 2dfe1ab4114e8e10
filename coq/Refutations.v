(** The checker for upper bounds. It numbers the table, checks the symmetries and the strategy, and
    walks through the choices. None of the evidence is believed. *)
From Cnum Require Export Valency Walk.

(** The image of each state and of each call, and whether the teams are exchanged. *)
Definition symmetry_text : Type := list positive * list positive * bool.

Definition strategy_text : Type := positive * positive * list entry * move.
Definition at_position (s1 s2 : positive) (players : list entry) (m : move) : strategy_text :=
  (s1, s2, players, m).

Record refutation (K : type) := {
  kinds : list nat;                   (* of each port *)
  one_kind : bool;
  merged_calls : list (nat * Call K); (* those of the arena: a kind, and a call that behaves so *)
  merged_into : list positive;        (* for each call of the table *)
  symmetries : list symmetry_text;
  strategy : list strategy_text;
  plays : list (positive * list play)
}.
Arguments kinds {K}.
Arguments one_kind {K}.
Arguments merged_calls {K}.
Arguments merged_into {K}.
Arguments symmetries {K}.
Arguments strategy {K}.
Arguments plays {K}.

(** * Simulations, by computation *)

Section Simulates.
  Context {X : type} (a : arena) (inside : State X -> bool) (all_states : list (State X))
          (picks : list (nat * Call X)) (number : Response X -> positive)
          (on_state : State X -> positive) (on_call : Call X -> positive) (on_port : nat -> nat).

  Definition simulates : bool :=
    forallb (fun '(k, c) =>
      let c' := on_call c in
      let steps := map (fun s => (effect a c' (on_state s), apply X c s)) all_states in
      offers (type_of a) (on_port k) c' &&&
      forallb (fun '(new, old) => inside (fst old) &&& (fst new =? on_state (fst old))%positive)
              steps &&&
      functional (map (fun '(new, old) => (snd new, number (snd old))) steps)) picks.

  Lemma simulates_sound :
    (forall s, inside s = true -> In s all_states) ->
    (forall k c, offers X k c = true -> exists k', In (k', c) picks /\ on_port k' = on_port k) ->
    (forall r r', number r = number r' -> r = r') -> simulates = true ->
    simulation (B := type_of a) (fun s => inside s = true) on_state on_call on_port.
  Proof.
    intros listed picked injective S k c (k' & I & <-)%picked.
    apply (each _ _ _ S) in I as [[offer steps]%both same]%both. split; [exact offer|].
    intros s Hs%listed.
    destruct (both _ _ (each _ _ _ steps (in_map _ _ _ Hs))) as [? ?%Pos.eqb_eq].
    repeat split; auto.
    intros s' Hs'%listed equal. rewrite map_map in same.
    apply injective,
      (functional_sound _ (response (T := type_of a) (on_call c) (on_state s)) _ _ same);
      apply in_map_iff; [now exists s|rewrite equal; now exists s'].
  Qed.
End Simulates.

(** * Symmetries *)

Section Symmetries.
  Variables (a : arena) (n : nat) (room : nat -> option nat).
  Notation A := (type_of a).

  Definition renaming_of (images : list positive) : renaming :=
    let entries := numbered 1 images in
    (get 1%positive (map_of entries),
     get 1%positive (map_of (map (fun e => (snd e, fst e)) entries))).

  Definition on_member_numbers (exchange : bool) (f : positive -> positive) (x : positive) :=
    member_as (xorb exchange (team_in x)) (f (call_in x)).

  Definition symmetry_of (text : symmetry_text) : symmetry :=
    let '(of_states, of_calls, exchange) := text in
    let calls := renaming_of of_calls in
    {| on_states := renaming_of of_states;
       on_members := (on_member_numbers exchange (fst calls),
                      on_member_numbers exchange (snd calls)) |}.

  Definition is_symmetry (text : symmetry_text) : bool :=
    let '(of_states, of_calls, _) := text in
    let inside s := (s <=? last_state a)%positive in
    let all_states := up_to (last_state a) in
    let on_state := fst (renaming_of of_states) in
    forallb (fun s => inside (on_state s)) all_states &&&
    simulates (X := A) a inside all_states (map (fun c => (kind a c, c)) (up_to (last_call a)))
      (fun r => r) on_state (fst (renaming_of of_calls)) (fun k => k).

  Lemma member_offered x : In x (members a) -> offered (member_in a x).
  Proof. intros [_ H]%is_member. unfold offered. simpl. rewrite H. apply Nat.eqb_refl. Qed.

  Lemma parts_of_member t c : team_in (member_as t c) = t /\ call_in (member_as t c) = c.
  Proof. now destruct t. Qed.

  Lemma member_of_call t k c : offers A k c = true ->
    In (member_as t c) (members a) /\ member_in a (member_as t c) = Build_member A t k c.
  Proof.
    intros [below <-%Nat.eqb_eq]%both. rewrite is_member. now destruct t.
  Qed.

  Lemma is_symmetry_sound text : is_symmetry text = true -> symmetric a n room (symmetry_of text).
  Proof.
    destruct text as [[of_states of_calls] exchange]. unfold is_symmetry, symmetry_of, symmetric.
    cbn [on_states on_members fst]. set (f := fst (renaming_of of_states)).
    set (g := fst (renaming_of of_calls)). set (h := on_member_numbers exchange g).
    intros [closed S%simulates_sound]%both; auto.
    2: { intros s. apply in_up_to. }
    2: { intros k c [below%in_up_to <-%Nat.eqb_eq]%both. exists (kind a c). split; [|easy].
         now apply (in_map (fun c => (kind a c, c))). }
    assert (forall x, In x (members a) -> In (h x) (members a) /\
              member_in a (h x) = Build_member A (xorb exchange (team_in x)) (kind_in a x)
                (g (call_in x)))
      as image.
    { intros x O%member_offered. now apply member_of_call, (S _ _ O). }
    split; [apply image|]. intros s Hs. split; [now apply (each _ _ _ closed), in_up_to|].
    intros part R xs rest perm (size & valid & teams & fit).
    assert (won (T := A) (f s) (map (member_in a) (map h xs))) as W.
    { apply (R _ (map h rest)); [now rewrite <- map_app, perm|]. repeat split.
      - now rewrite map_length.
      - intros y (x & <- & I%valid)%in_map_iff. now apply image.
      - intros t. destruct (proj1 (in_map_iff _ _ _) (teams (xorb exchange t))) as (x & Tx & I).
        rewrite map_map. apply in_map_iff. exists x. split; [|exact I]. unfold h, on_member_numbers.
        rewrite Tx. now destruct exchange, t.
      - intros k. rewrite <- (fit k). unfold fits.
        rewrite map_map, (map_ext_in _ (kind_in a)); auto.
        intros x [_ E]%valid%image. exact (f_equal port_of E). }
    apply (won_carries_over _ _ _ _ S); [exact Hs| |].
    - apply Forall_map, Forall_forall. auto using member_offered.
    - destruct exchange; [apply won_exchanged|]; rewrite !map_map in *;
        (erewrite map_ext_in; [exact W|]); intros x [_ ->]%valid%image; [reflexivity|].
      now rewrite xorb_false_l.
  Qed.
End Symmetries.

(** * The checker *)

Section Checker.
  Context {K : type} (t : table K) (n : nat) (e : refutation K).

  Definition kind_of_port (p : nat) : nat := nth (Nat.min p (ports t)) (kinds e) 0.

  Definition arena_of : arena :=
    let cell c s := (code (states t) (next c s), code (responses t) (response c s)) in
    let row c := array (map (cell c) (all (states t))) in
    let rows := array (map (fun c => row (snd c)) (merged_calls e)) in
    {| last_state := Pos.of_nat (length (all (states t)));
       last_call := Pos.of_nat (length (merged_calls e));
       kind := get 0 (array (map fst (merged_calls e)));
       effect := fun c => get (1, 1)%positive (get (PositiveMap.empty _) rows c) |}.

  Definition ports_of_kind (k : nat) : list nat :=
    filter (fun p => kind_of_port p =? k) (seq 0 (ports t)).

  (** If the later ports offer something, there is room for any number. *)
  Definition room_of : nat -> option nat :=
    if any (offers K (ports t)) (all (calls t)) then fun _ => None
    else fun k => Some (length (ports_of_kind k)).

  Definition picks_of : list (nat * Call K) :=
    filter (fun '(p, c) => offers K p c) (list_prod (seq 0 (S (ports t))) (all (calls t))).

  Definition check_refutation : bool :=
    let a := arena_of in
    let into := array (merged_into e) in
    let moves := map (fun '(s1, s2, players, m) => (s1, s2, map (player_of a) players, m))
      (strategy e) in
    let positions := listed a moves in
    (* Enough to follow every orbit to its end. *)
    let fuel := S (Pos.to_nat (last_state a + 2 * last_call a) * S (length (symmetries e))) in
    (2 <=? n) &&&
    forallb (fun s => (code (states t) s <=? last_state a)%positive) (all (states t)) &&&
    simulates a (fun _ => true) (all (states t)) picks_of (code (responses t)) (code (states t))
      (fun c => get 1%positive into (code (calls t) c)) kind_of_port &&&
    forallb (is_symmetry a) (symmetries e) &&&
    (negb (one_kind e) ||| forallb (fun x => kind_in a x =? 0) (members a)) &&&
    is_closed a moves positions &&&
    walk_all a n room_of positions (map_of (plays e)) (one_kind e) fuel
      (map symmetry_of (symmetries e)).

  Lemma within_room (chosen : list (member K)) k most :
    Forall offered chosen -> NoDup (map port_of chosen) -> room_of k = Some most ->
    count_occ Nat.eq_dec (map kind_of_port (map port_of chosen)) k <= most.
  Proof.
    unfold room_of. destruct (any _ _) eqn:later; [easy|]. intros offer distinct [= <-].
    assert (forall l, count_occ Nat.eq_dec (map kind_of_port l) k =
                      length (filter (fun p => kind_of_port p =? k) l)) as ->.
    { induction l as [|p l IH]; simpl; [reflexivity|].
      destruct (Nat.eq_dec _ k), (Nat.eqb_spec (kind_of_port p) k); simpl; congruence. }
    apply NoDup_incl_length; [now apply NoDup_filter|].
    intros p [(m & <- & I)%in_map_iff own]%filter_In. apply filter_In. split; [|exact own].
    rewrite Forall_forall in offer. apply offer in I. apply in_seq.
    destruct (le_lt_dec (ports t) (port_of m)); [|lia]. unfold offered in I.
    rewrite <- (later_ports K t), Nat.min_r in I by assumption.
    rewrite (proj2 (any_some _ _)) in later by eauto using in_all. easy.
  Qed.

  Theorem check_refutation_sound : check_refutation = true -> ~ solvable K n.
  Proof.
    unfold check_refutation. generalize arena_of as a. intros a. cbv zeta.
    set (on_call := fun c => get _ _ (code (calls t) c)).
    intros [[[[[[two%Nat.leb_le numbered]%both S]%both symmetric]%both same]%both closed]%both
            W]%both.
    apply simulates_sound in S; [|intros; apply in_all| |apply code_injective].
    2: { intros k c offer. exists (Nat.min k (ports t)). unfold kind_of_port.
         split; [|f_equal; lia].
         apply filter_In. rewrite later_ports, in_prod_iff, in_seq. auto using in_all with zarith. }
    apply (no_protocol K n two). intros s chosen (size & offer & teams) distinct.
    set (number := fun m : member K => member_as (team m) (on_call (call m))).
    assert (forall m, In m chosen -> In (number m) (members a) /\
              member_in a (number m) = on_member (B := type_of a) on_call kind_of_port m) as image.
    { intros m I. rewrite Forall_forall in offer. now apply member_of_call, (S _ _ (offer m I)). }
    apply (won_carries_over _ _ _ _ S _ _ eq_refl offer).
    rewrite <- (map_ext_in (fun m => member_in a (number m))), <- map_map by apply image.
    refine (walk_all_sound a n room_of _ _ (fun x d =>
      strategy_wins a _ x d closed) _ _ _ _ _ W _ _ _ _).
    - intros E x I. rewrite E in same. now apply Nat.eqb_eq, (each _ _ _ same).
    - apply Forall_map, Forall_forall. intros text I.
      now apply is_symmetry_sound, (each _ _ _ symmetric).
    - apply (each _ _ _ numbered), in_all.
    - repeat split.
      + now rewrite map_length.
      + intros x (m & <- & I)%in_map_iff. now apply image.
      + intros side. rewrite map_map, (map_ext _ team); [apply teams|]. intros m.
        apply parts_of_member.
      + intros k. unfold fits. destruct (room_of k) as [most|] eqn:R; [|reflexivity].
        apply Nat.leb_le.
        rewrite map_map, (map_ext_in _ (fun m => kind_of_port (port_of m))), <- map_map.
        * now apply within_room.
        * intros m [_ E]%image. exact (f_equal port_of E).
  Qed.
End Checker.
