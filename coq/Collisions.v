(** A collision and the response budget are strategies in the game, for every deterministic type.
    With Valency.v, that is the half of Ruppert's theorem that upper bounds rest on, and the
    budget's
    sharpening of it. No export needs this file: its checker plays each collision out. *)
From Cnum Require Export Moves Valency.

Section Collisions.
  Context {T : type} (equal : forall r r' : Response T, {r = r'} + {r <> r'}).

  (** Some sequence of calls draws that many differing responses from the two states. *)
  Inductive draws : nat -> State T -> State T -> Prop :=
  | draws_none s1 s2 : draws 0 s1 s2
  | draws_more k p c s1 s2 : offers T p c = true -> draws k (next c s1) (next c s2) ->
      draws (if equal (response c s1) (response c s2) then k else S k) s1 s2.

  Lemma equal_states_draw_nothing k s1 s2 : draws k s1 s2 -> s1 = s2 -> k = 0.
  Proof. induction 1; intros <-; [|destruct (equal _ _)]; tauto. Qed.

  (** A free process is chased until it has seen a difference, and then the next one. *)
  Lemma more_than_the_budget d : forall ports s1 s2,
    ~ draws (length ports) s1 s2 -> lasts d s1 s2 (map (fun p => (p, Free)) ports).
  Proof.
    induction d as [|d IH]; intros [|p ports] s1 s2 few; try apply no_more.
    { elim few. constructor. }
    apply (lasts_less (S (S d))); [|lia]. apply by_asking. intros c offer.
    apply by_first_run, by_mirroring. simpl.
    pose proof (fun k => draws_more k p c s1 s2 offer) as more.
    destruct (equal _ _) as [->|].
    - apply by_equal_run, (mirror_lasts _ _ _ _ (IH (p :: ports) _ _ (fun D => few (more _ D)))).
    - apply by_last_run, mirror_lasts, IH. intros D. apply few, more, D.
  Qed.

  (** A choice: a start, and the members 0 to n - 1. *)
  Variables (n : nat) (s : State T) (m : nat -> member T).

  (** The response of each member that has moved. *)
  Definition log : Type := nat -> option (Response T).

  Definition only (i : nat) : log := update (fun _ => None) i (Some (response (call (m i)) s)).

  (** The final state and the responses of an execution that the member [first] begins. *)
  Inductive execution (first : nat) : State T -> log -> Prop :=
  | begins : execution first (next (call (m first)) s) (only first)
  | goes_on t l i : execution first t l -> i < n -> l i = None ->
      execution first (next (call (m i)) t) (update l i (Some (response (call (m i)) t))).

  (** In both executions with the same response, or in neither. *)
  Definition is_unaware (l1 l2 : log) (i : nat) : bool :=
    match l1 i, l2 i with
    | None, None => true
    | Some r, Some r' => if equal r r' then true else false
    | _, _ => false
    end.

  Definition rivals (P : State T -> log -> State T -> log -> Prop) : Prop :=
    exists a b t1 l1 t2 l2, a < n /\ b < n /\ team (m a) = true /\ team (m b) = false /\
      execution a t1 l1 /\ execution b t2 l2 /\ P t1 l1 t2 l2.

  Definition has_collision : Prop :=
    rivals (fun t1 l1 t2 l2 => t1 = t2 /\ exists i r, i < n /\ l1 i = Some r /\ l2 i = Some r).

  Definition is_over_budget : Prop :=
    rivals (fun t1 l1 t2 l2 => ~ draws (length (filter (is_unaware l1 l2) (seq 0 n))) t1 t2).

  Lemma collision_is_over_budget : has_collision -> is_over_budget.
  Proof.
    intros (a & b & t1 & l1 & t2 & l2 & ? & ? & ? & ? & ? & ? & same & i & r & Hi & R1 & R2).
    exists a, b, t1, l1, t2, l2. repeat split; auto.
    intros D%equal_states_draw_nothing%length_zero_iff_nil; [|exact same].
    apply (in_nil (a := i)). rewrite <- D, filter_In, in_seq. unfold is_unaware. rewrite R1, R2.
    destruct (equal r r); [split; [lia|]|]; easy.
  Qed.

  Definition standing_of (l1 l2 : log) (i : nat) : list (player T) :=
    let at_port st := [(port_of (m i), st)] in
    match l1 i, l2 i with
    | None, None => at_port (Poised (call (m i)))
    | Some r, None => at_port (Ran true (call (m i)) r)
    | None, Some r => at_port (Ran false (call (m i)) r)
    | Some r, Some r' => if equal r r' then at_port Free else []
    end.

  Definition players (l1 l2 : log) : list (player T) := flat_map (standing_of l1 l2) (seq 0 n).

  Lemma players_mirrored l1 l2 : map mirrored (players l1 l2) = players l2 l1.
  Proof.
    unfold players. induction (seq 0 n) as [|i rest IH]; [reflexivity|]. simpl. rewrite map_app, IH.
    f_equal. clear. unfold standing_of. destruct (l1 i) as [r|], (l2 i) as [r'|]; auto.
    destruct (equal r r'), (equal r' r); (reflexivity || congruence).
  Qed.

  Lemma pick_out (l : list nat) i : NoDup l -> In i l ->
    exists rest, Permutation l (i :: rest) /\ ~ In i rest /\ NoDup rest.
  Proof.
    intros D (before & after & ->)%in_split. apply NoDup_remove in D.
    exists (before ++ after). now rewrite Permutation_middle.
  Qed.

  Lemma runs_in_first_world d first t l l2 t2 : execution first t l ->
    lasts d t t2 (players l l2) -> lasts d (next (call (m first)) s) t2 (players (only first) l2).
  Proof.
    induction 1 as [|t l i _ IH Hi waiting]; [easy|]. intros H. apply IH. clear IH.
    destruct (pick_out (seq 0 n) i) as (rest & perm & fresh & _);
      [apply seq_NoDup|apply in_seq; lia|].
    assert (forall l, Permutation (players l l2) (flat_map (standing_of l l2) (i :: rest)))
      as picked.
    { intros l1. unfold players. now rewrite perm. }
    apply (by_reordering _ _ _ _ _ _ (picked _)).
    apply (by_reordering _ _ _ _ _ _ (Permutation_sym (picked _))) in H.
    cbn [flat_map] in *. rewrite !flat_map_concat_map in *.
    rewrite (map_ext_in _ (standing_of l l2)) in H.
    2: { intros j Hj. unfold standing_of. rewrite update_other; congruence. }
    unfold standing_of at 1. unfold standing_of at 1 in H. rewrite update_same in H.
    rewrite waiting. apply (lasts_less (S d)); [|lia].
    destruct (l2 i); [destruct (equal _ _) as [<-|]|].
    - now apply by_equal_run.
    - now apply by_last_run.
    - now apply by_first_run.
  Qed.

  Theorem over_budget_is_won : is_over_budget -> won s (map m (seq 0 n)).
  Proof.
    intros (a & b & t1 & l1 & t2 & l2 & Ha & Hb & Ta & Tb & E1 & E2 & few).
    assert (a <> b) as other by congruence.
    destruct (pick_out (seq 0 n) a) as (but_a & perm & no_a & D);
      [apply seq_NoDup|apply in_seq; lia|].
    destruct (pick_out but_a b D) as (rest & perm' & no_b & _).
    { assert (In b (a :: but_a)) as [|] by (rewrite <- perm; apply in_seq; lia); easy. }
    rewrite perm' in perm, no_a. exists (m a), (m b), (map m rest).
    split; [now rewrite perm|]. repeat split; auto. intros d.
    apply by_reordering with (qs := players (only a) (only b)).
    { unfold players. rewrite perm. cbn [flat_map]. unfold standing_of at 1 2, only.
      rewrite !update_same, !update_other by auto. do 2 apply perm_skip. apply Permutation_refl'.
      clear perm perm'. induction rest as [|i rest IH]; [reflexivity|]. simpl in *.
      rewrite IH by tauto. unfold standing_of at 2. now rewrite !update_other by tauto. }
    apply (runs_in_first_world _ _ _ _ _ _ E1), by_mirroring. rewrite players_mirrored.
    apply (runs_in_first_world _ _ _ _ _ _ E2), by_mirroring. rewrite players_mirrored.
    rewrite <- (map_length (fun i => port_of (m i))) in few. apply (by_forgetting_all _ _ _ _ []).
    replace ([] ++ _) with (map (fun p => (p, @Free T))
                              (map (fun i => port_of (m i)) (filter (is_unaware l1 l2) (seq 0 n)))).
    { now apply more_than_the_budget. }
    unfold players. clear. induction (seq 0 n) as [|i rest IH]; [reflexivity|].
    cbn [app filter flat_map] in *. unfold standing_of at 1, is_unaware at 1.
    destruct (l1 i), (l2 i); try destruct (equal _ _); first [exact IH|exact (f_equal (cons _) IH)].
  Qed.
End Collisions.

Theorem by_the_budget T equal n : 2 <= n ->
  (forall s m, let members := map m (seq 0 n) in
     teams n members -> NoDup (map port_of members) -> is_over_budget (T := T) equal n s m) ->
  ~ solvable T n.
Proof.
  intros two all. apply no_protocol; [exact two|]. intros s members is_choice distinct.
  pose proof (proj1 is_choice) as size. destruct members as [|x rest] eqn:E; [simpl in size; lia|].
  rewrite <- E in *. set (m := fun i => nth i members x).
  assert (map m (seq 0 n) = members) as listed.
  { apply (nth_ext _ _ (m 0) x); rewrite map_length, seq_length; [easy|].
    intros i Hi. now rewrite map_nth, seq_nth. }
  rewrite <- listed in is_choice, distinct |- *. now apply (over_budget_is_won equal), all.
Qed.

(** A type that is not n-discerning does not solve consensus for n processes. *)
Theorem by_collisions T (equal : forall r r' : Response T, {r = r'} + {r <> r'}) n : 2 <= n ->
  (forall s m, let members := map m (seq 0 n) in
     teams n members -> NoDup (map port_of members) -> has_collision (T := T) n s m) ->
  ~ solvable T n.
Proof.
  intros two all. apply (by_the_budget T equal n two). intros s m members ? ?.
  now apply collision_is_over_budget, all.
Qed.
