(** Checkers for lower bounds: of plans for some processes, and of a crowd's closure.

    The plans are one graph of nodes. Processes that wait at one node are interchangeable, so a
    situation holds the team that went first, the state, and how many wait at each node. Past a
    node's [counted], that is just "many", and stays so when one leaves. This allows every execution
    of every finite crowd, and some more. The search for all situations is not proved; the check
    that they are closed is. *)
From Cnum Require Export Computing Tournament.

Inductive sequel := Say (team : bool) | Goto (node : positive).

Record node (K : type) := Node {
  node_team : bool;
  node_port : nat;
  counted : nat;
  node_call : Call K;
  branches : list (Response K * sequel)
}.
Arguments node_team {K}.
Arguments node_port {K}.
Arguments counted {K}.
Arguments node_call {K}.
Arguments branches {K}.

(** [T] has the steps of [K] whose responses are [listed], under other names. A table of a part of a
    type that is too large gives a theorem about every such [T]. *)
Definition extends (T K : type) (listed : Response K -> bool) : Prop :=
  exists (state : State K -> State T) (call : Call K -> Call T) (name : Response T -> Response K),
    (forall c s, listed (snd (apply K c s)) = true ->
       fst (apply T (call c) (state s)) = state (fst (apply K c s)) /\
       name (snd (apply T (call c) (state s))) = snd (apply K c s)) /\
    (forall p c, offers K p c = true -> offers T p (call c) = true).

Lemma extends_itself K listed : extends K K listed.
Proof. now exists (fun s => s), (fun c => c), (fun r => r). Qed.

(** * Counting *)

Notation occurrences := (count_occ Pos.eq_dec).

Definition hit (place : option positive) (k : positive) : nat :=
  match place with Some j => if Pos.eq_dec j k then 1 else 0 | None => 0 end.

(** How many of the first [n] processes are at the node [k]. *)
Fixpoint waiting_at (place : nat -> option positive) (k : positive) (n : nat) : nat :=
  match n with 0 => 0 | S n => waiting_at place k n + hit (place n) k end.

Lemma waiting_after place i x k n :
  waiting_at (update place i x) k n + (if i <? n then hit (place i) k else 0) =
  waiting_at place k n + (if i <? n then hit x k else 0).
Proof.
  induction n as [|n IH]; simpl; [reflexivity|]. unfold update at 2.
  destruct (Nat.eqb_spec n i), (Nat.ltb_spec i n), (Nat.ltb_spec i (S n)); subst; lia.
Qed.

Lemma one_waits place i k n : i < n -> place i = Some k -> 0 < waiting_at place k n.
Proof.
  intros Hi%Nat.ltb_lt at_k. pose proof (waiting_after place i None k n) as H.
  rewrite Hi, at_k in H. simpl in H. destruct (Pos.eq_dec k k); [lia|easy].
Qed.

Lemma waiting_listed root k n :
  waiting_at (fun i => Some (root i)) k n = occurrences (map root (seq 0 n)) k.
Proof.
  induction n as [|n IH]; [reflexivity|]. rewrite seq_S, map_app, count_occ_app, <- IH. reflexivity.
Qed.

Fixpoint leave (k : positive) (l : list positive) : list positive :=
  match l with [] => [] | j :: l => if Pos.eq_dec j k then l else j :: leave k l end.

Lemma leave_one k l j : occurrences l j <= occurrences (leave k l) j + hit (Some k) j.
Proof.
  induction l as [|x l IH]; simpl in *; [lia|].
  destruct (Pos.eq_dec x k); simpl; destruct (Pos.eq_dec x j), (Pos.eq_dec k j); congruence || lia.
Qed.

(** Those that are counted, with repeats, and the nodes that have many. *)
Definition crowd : Type := list positive * list positive.

Definition covers (c : crowd) (count : positive -> nat) : Prop :=
  forall k, In k (snd c) \/ count k <= occurrences (fst c) k.

Definition arrive (k : positive) (most : nat) (c : crowd) : crowd :=
  let (few, many) := c in
  if in_dec Pos.eq_dec k many then c
  else if occurrences few k <? most then (insert id k few, many)
  else (remove Pos.eq_dec k few, insert id k many).

Lemma arrive_covers k most c count count' : covers c count ->
  (forall j, count' j = count j + hit (Some k) j) -> covers (arrive k most c) count'.
Proof.
  destruct c as [few many]. intros C more j. specialize (C j). rewrite more. unfold arrive.
  destruct (in_dec _ k many); [|destruct (_ <? most)]; simpl in *.
  - destruct (Pos.eq_dec k j) as [<-|]; [auto|]. now rewrite Nat.add_0_r.
  - rewrite (proj1 (Permutation_count_occ _ _ _) (insert_permutes id k few)). simpl.
    destruct C; [auto|right]. destruct (Pos.eq_dec k j); lia.
  - rewrite insert_permutes. destruct (Pos.eq_dec k j); simpl; [auto|]. destruct C; [auto|right].
    enough (occurrences (remove Pos.eq_dec k few) j = occurrences few j) by lia.
    clear - n0. induction few as [|x few IH]; simpl; auto.
    destruct (Pos.eq_dec k x); simpl; destruct (Pos.eq_dec x j); congruence.
Qed.

Section Checker.
  Context {K : type} (t : table K) (listed : Response K -> bool).
  Variables (nodes : PositiveMap.t (node K)) (last : positive).

  Definition situation : Type := option bool * State K * crowd.

  Definition branch (nd : node K) (r : Response K) : option sequel :=
    let wanted := code (responses t) r in
    option_map snd (find (fun b => (code (responses t) (fst b) =? wanted)%positive) (branches nd)).

  (** One of those at the node [k] makes its call. Nothing, if the plan then fails. A plan only goes
      on to higher nodes, so it ends. *)
  Definition after (x : situation) (k : positive) : option situation :=
    let '(first, s, (few, many)) := x in
    match PositiveMap.find k nodes with
    | None => None
    | Some nd =>
        let first := or_else first (node_team nd) in
        let c := node_call nd in
        let rest := (leave k few, many) in
        if listed (response c s) &&& offers K (node_port nd) c then
          match branch nd (response c s) with
          | Some (Say team) => if eqb team first then Some (Some first, next c s, rest) else None
          | Some (Goto j) =>
              match PositiveMap.find j nodes with
              | Some nd' =>
                  if (k <? j)%positive &&& (j <=? last)%positive &&&
                     eqb (node_team nd') (node_team nd) &&& (node_port nd' =? node_port nd)
                  then Some (Some first, next c s, arrive j (counted nd') rest) else None
              | None => None
              end
          | None => None
          end
        else None
    end.

  Definition movers (x : situation) : list positive :=
    nodup Pos.eq_dec (fst (snd x)) ++ snd (snd x).

  Definition digits (x : situation) : list (list positive) :=
    let '(first, s, (few, many)) := x in
    [[match first with None => 1 | Some true => 2 | Some false => 3 end; code (states t) s];
     few; many]%positive.

  Definition same_situation (x y : situation) : bool := same_digits (digits x) (digits y).

  Definition hash_situation (x : situation) : positive := hash_digits (digits x).

  Lemma same_situation_sound : sound same_situation.
  Proof.
    intros [[f s] [few many]] [[f' s'] [few' many']] H.
    apply same_digits_sound in H.
    injection H as F ->%code_injective -> ->. now destruct f as [[]|], f' as [[]|].
  Qed.

  Definition explore (fuel : positive) (from : situation) : list situation :=
    let meet '(todo, found, seen) y :=
      match y with
      | Some y => if has same_situation hash_situation seen y then (todo, found, seen)
                  else (y :: todo, y :: found, add hash_situation seen y)
      | None => (todo, found, seen)
      end in
    let visit '(todo, found, seen) :=
      match todo with
      | [] => (todo, found, seen)
      | x :: todo => fold_left meet (map (after x) (movers x)) (todo, found, seen)
      end in
    snd (fst (Pos.iter visit ([from], [], PositiveMap.empty _) fuel)).

  Definition closed (situations : list situation) : bool :=
    let seen := set_of hash_situation situations in
    forallb (fun x => forallb (fun k => match after x k with
                                        | Some y => has same_situation hash_situation seen y
                                        | None => false
                                        end) (movers x)) situations.

  Definition safe (fuel : positive) (from : situation) : bool := closed (from :: explore fuel from).

  Definition team_at (k : positive) : option bool :=
    option_map node_team (PositiveMap.find k nodes).

  Definition may_begin (p : nat) (k : positive) : bool :=
    match PositiveMap.find k nodes with
    | Some nd => node_port nd =? Nat.min p (ports t)
    | None => false
    end.

  Section Soundness.
    Context {T : type} (state : State K -> State T) (call : Call K -> Call T)
            (name : Response T -> Response K).
    Hypothesis has_steps : forall c s, listed (response c s) = true ->
      next (call c) (state s) = state (next c s) /\
      name (response (call c) (state s)) = response c s.
    Hypothesis has_calls : forall p c, offers K p c = true -> offers T p (call c) = true.

    Fixpoint plan_at (depth : nat) (k : positive) : plan T :=
      match depth, PositiveMap.find k nodes with
      | S depth, Some nd =>
          Make (call (node_call nd)) (fun r => match branch nd (name r) with
                                               | Some (Goto j) => plan_at depth j
                                               | Some (Say team) => Name team
                                               | None => Name true
                                               end)
      | _, _ => Name true
      end.

    Variables (n : nat) (from : State K) (root : nat -> positive) (port : nat -> nat).

    Definition chosen : choice T :=
      {| start := state from; team_of := fun i => or_else (team_at (root i)) true;
         port_for := port; plan_of := fun i => plan_at (S (Pos.to_nat last)) (root i) |}.

    Definition placed first (pl : plan T) i (place : option positive) : Prop :=
      match place with
      | None => exists team, pl = Name team /\ first = Some team
      | Some k => exists depth nd,
          PositiveMap.find k nodes = Some nd /\ pl = plan_at (S depth) k /\
          Pos.to_nat last <= Pos.to_nat k + depth /\
          node_team nd = team_of chosen i /\ node_port nd = Nat.min (port i) (ports t)
      end.

    Variables (situations : list situation) (begun : crowd).
    Hypothesis is_closed : closed situations = true.
    Hypothesis begins : In (None, from, begun) situations.
    Hypothesis all_counted : covers begun (occurrences (map root (seq 0 n))).
    Hypothesis roots : forall i, i < n -> may_begin (port i) (root i) = true.

    Lemma can_move first s c place i k :
      In (first, s, c) situations -> covers c (fun k => waiting_at place k n) ->
      i < n -> place i = Some k -> exists y, after (first, s, c) k = Some y /\ In y situations.
    Proof.
      intros found C Hi at_k. assert (In k (movers (first, s, c))) as moves.
      { apply in_app_iff. simpl. rewrite nodup_In, (count_occ_In Pos.eq_dec).
        pose proof (one_waits place i k n Hi at_k). destruct (C k); [auto|lia]. }
      apply (each _ _ _ (each _ _ _ is_closed found)) in moves.
      destruct (after _ k) as [y|]; [|easy]. eauto using has_sound, same_situation_sound.
    Qed.

    Lemma all_listed first s plans : interleaved n chosen first s plans ->
      exists s0 c place, s = state s0 /\ In (first, s0, c) situations /\
        covers c (fun k => waiting_at place k n) /\
        forall i, i < n -> placed first (plans i) i (place i).
    Proof.
      induction 1 as [|first s plans i x rest _ (s0 & c & place & -> & found & C & Pl) Hi making].
      { exists from, begun, (fun i => Some (root i)). repeat split; auto.
        - intros k. rewrite waiting_listed. apply all_counted.
        - intros i R%roots. unfold may_begin in R. simpl. unfold team_at.
          destruct (PositiveMap.find (root i) nodes) as [nd|]; [|easy].
          exists (Pos.to_nat last), nd. repeat split; [lia|now apply Nat.eqb_eq]. }
      pose proof (Pl i Hi) as mine. destruct (place i) as [k|] eqn:at_k.
      2: { destruct mine as (team & ? & _). congruence. }
      destruct mine as (depth & nd & is_node & is_plan & deep & my_team & at_port).
      rewrite <- my_team.
      destruct (can_move _ _ _ _ _ _ found C Hi at_k) as (y & moved & found').
      rewrite making in is_plan. simpl in is_plan. rewrite is_node in is_plan.
      injection is_plan as -> ->. destruct c as [few many]. unfold after in moved.
      rewrite is_node in moved.
      destruct (listed _ &&& _) eqn:fine in moved; [|easy].
      apply both, proj1, has_steps in fine as [-> ->].
      set (first' := or_else first (node_team nd)) in *.
      assert (forall pl to, placed (Some first') pl i to -> forall j, j < n ->
                placed (Some first') (update plans i pl j) j (update place i to j)) as others.
      { intros pl to H j Hj%Pl. unfold update. destruct (Nat.eqb_spec j i) as [->|]; [exact H|].
        destruct (place j); [exact Hj|]. destruct Hj as (team & -> & ->). now exists team. }
      assert (forall to j, waiting_at (update place i to) j n + hit (Some k) j =
                           waiting_at place j n + hit to j) as counts.
      { intros to j. pose proof (waiting_after place i to j n) as H.
        now rewrite (proj2 (Nat.ltb_lt _ _) Hi), at_k in H. }
      assert (covers (leave k few, many) (fun j => waiting_at (update place i None) j n)) as left.
      { intros j. destruct (C j) as [|H]; [auto|right]. pose proof (leave_one k few j).
        pose proof (counts None j). simpl in *. lia. }
      destruct (branch nd _) as [[team|j]|]; [| |easy].
      - destruct (eqb team first') eqn:right_team; [|easy]. injection moved as <-.
        eexists _, _, (update place i None). repeat split; eauto.
        apply others. apply eqb_prop in right_team as ->. now exists first'.
      - destruct (PositiveMap.find j nodes) as [nd'|] eqn:is_next; [|easy].
        match type of moved with (if ?b then _ else _) = _ => destruct b eqn:fine end; [|easy].
        injection moved as <-.
        apply both in fine as [[[up%Pos.ltb_lt below%Pos.leb_le]%both teams%eqb_prop]%both
                               same_port%Nat.eqb_eq].
        eexists _, _, (update place i (Some j)). split; [reflexivity|]. split; [exact found'|].
        split.
        + apply (arrive_covers _ _ _ _ _ left). intros a.
          pose proof (counts None a). pose proof (counts (Some j) a). simpl in *. lia.
        + apply others. destruct depth as [|depth]; [lia|]. exists depth, nd'.
          repeat split; congruence || lia.
    Qed.

    Lemma is_witness :
      (forall team, exists i, i < n /\ team_at (root i) = Some team) ->
      (forall i j, i < n -> j < n -> port i = port j -> i = j) -> witness n chosen.
    Proof.
      intros teams distinct. split; [|exact distinct|].
      { intros team. destruct (teams team) as (i & Hi & H). exists i. simpl. now rewrite H. }
      intros first s plans i (s0 & c & place & _ & found & C & Pl)%all_listed Hi.
      specialize (Pl i Hi).
      destruct (place i) as [k|] eqn:at_k; [|now destruct Pl as (team & -> & ->)].
      destruct Pl as (depth & nd & is_node & -> & _ & _ & at_port).
      destruct (can_move _ _ _ _ _ _ found C Hi at_k) as (y & moved & _).
      destruct c. simpl in *. rewrite is_node in *.
      destruct (listed _ &&& _) eqn:fine in moved; [|easy].
      apply has_calls. rewrite <- (later_ports K t), <- at_port. now apply both in fine.
    Qed.
  End Soundness.

  Lemma safe_solves T fuel from begun n root port :
    extends T K listed -> safe fuel (None, from, begun) = true ->
    covers begun (occurrences (map root (seq 0 n))) ->
    (forall i, i < n -> may_begin (port i) (root i) = true) ->
    (forall team, exists i, i < n /\ team_at (root i) = Some team) ->
    (forall i j, i < n -> j < n -> port i = port j -> i = j) -> solvable T n.
  Proof.
    intros (state & call & name & has_steps & has_calls) is_closed ? ? ? ?.
    eapply tournament_solves, (is_witness state call name has_steps has_calls n from root port);
      try exact is_closed; eauto. now left.
  Qed.

  (** [processes] has the port and the first node of each. *)
  Definition plans_hold fuel from (processes : list (nat * positive)) : bool :=
    let has team :=
      any (fun p => match team_at (snd p) with Some x => eqb x team | None => false end)
          processes in
    has true &&& has false &&& forallb (fun p => may_begin (fst p) (snd p)) processes &&&
    (length processes <=? length (nodup Nat.eq_dec (map fst processes))) &&&
    safe fuel (None, from, (map snd processes, [])).

  Lemma plans_hold_sound T fuel from processes :
    extends T K listed -> plans_hold fuel from processes = true -> solvable T (length processes).
  Proof.
    intros X [[[[A B]%both begin]%both distinct%Nat.leb_le]%both S]%both.
    set (process := fun i => nth i processes (0, 1%positive)).
    apply (safe_solves T fuel from _ _ (fun i => snd (process i)) (fun i => fst (process i)) X S).
    - intros k. right. rewrite <- (map_map process snd).
      replace (map process _) with processes; [reflexivity|].
      apply (nth_ext _ _ (0, 1%positive) (process 0)); [now rewrite map_length, seq_length|].
      intros i Hi. now rewrite map_nth, seq_nth.
    - intros i Hi. now apply (each _ _ _ begin), nth_In.
    - intros team. destruct team; [clear B; rename A into H|clear A; rename B into H];
        apply any_some in H as (p & (i & Hi & <-)%(In_nth _ _ (0, 1%positive)) & H);
        exists i; unfold process; now destruct (team_at _) as [[]|].
    - intros i j Hi Hj. unfold process. rewrite <- !(map_nth fst).
      apply NoDup_nth; try now rewrite map_length.
      apply (NoDup_incl_NoDup (NoDup_nodup Nat.eq_dec (map fst processes))).
      + now rewrite map_length.
      + intros p. apply nodup_In.
  Qed.

  (** Any number begin at the node [many], and their one rival at [one]. *)
  Definition crowd_holds fuel from (many one : positive) : bool :=
    match team_at many, team_at one with
    | Some a, Some b => xorb a b
    | _, _ => false
    end &&& may_begin (ports t) many &&& may_begin (ports t) one &&&
    safe fuel (None, from, ([one], [many])).

  Lemma crowd_holds_sound T fuel from many one :
    extends T K listed -> crowd_holds fuel from many one = true -> forall n, solvable T n.
  Proof.
    intros X [[[teams A]%both B]%both Sf]%both n. apply (fewer_processes T n (2 + n)); [lia|].
    set (root := fun i => match i with 0 => one | _ => many end).
    apply (safe_solves T fuel from _ _ root (fun i => ports t + i) X Sf); [| | |lia].
    - intros k. destruct (Pos.eq_dec many k); [left; now left|right].
      change (map root (seq 0 (2 + n))) with ([one] ++ map root (seq 1 (S n))).
      rewrite count_occ_app, (proj1 (count_occ_not_In _ (map _ _) k)); [simpl; lia|].
      intros ([|i] & <- & H%in_seq)%in_map_iff; [lia|easy].
    - intros i _. unfold may_begin in *. rewrite Nat.min_id in *. rewrite Nat.min_r by lia.
      now destruct i.
    - intros team. destruct (team_at many) as [a|] eqn:Ta, (team_at one) as [b|] eqn:Tb; try easy.
      exists (if eqb team a then 1 else 0). destruct team, a, b; try easy; simpl; split; auto; lia.
  Qed.
End Checker.

(** * The two checkers, as an export calls them *)

Section Exports.
  Context {K : type} (t : table K) (listed : Response K -> bool) (nodes : list (positive * node K)).
  Let last := fold_left Pos.max (map fst nodes) 1%positive.

  Definition check_plans n fuel from processes : bool :=
    (length processes =? n) &&& plans_hold t listed (map_of nodes) last fuel from processes.

  Theorem check_plans_sound n fuel from processes :
    check_plans n fuel from processes = true -> forall T, extends T K listed -> solvable T n.
  Proof. intros [<-%Nat.eqb_eq H]%both T X. eapply plans_hold_sound; eauto. Qed.

  Definition check_crowd fuel from many one : bool :=
    crowd_holds t listed (map_of nodes) last fuel from many one.

  Theorem check_crowd_sound fuel from many one :
    check_crowd fuel from many one = true -> forall T, extends T K listed -> forall n, solvable T n.
  Proof. intros H T X. eapply crowd_holds_sound; eauto. Qed.
End Exports.
