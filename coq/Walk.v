(** Walks through every choice for n processes, and leaves out all that hold a refuted part.

    A part is refuted by a play: a pair of first moves and some runs, which lead to a position that
    is won at once or is in the strategy. A collision is a play that needs no strategy. Once all
    choices with some member are refuted, that member is struck off, with its images under the
    symmetries that fix the start and the members so far. *)
From Coq Require Import MSetPositive.
From Cnum Require Export Strategies.

(** The first mover of each team, by its place among those still left; then the runs. *)
Definition play : Type := nat * nat * list (bool * nat).

(** A map, and a guess at its inverse. *)
Definition renaming : Type := (positive -> positive) * (positive -> positive).

Record symmetry := { on_states : renaming; on_members : renaming }.

(** * Striking off *)

Section Striking.
  Variables (maps : list renaming) (fuel : nat).

  Fixpoint spread (fuel : nat) (todo : list positive) (struck : PositiveSet.t) : PositiveSet.t :=
    match fuel, todo with
    | S fuel, y :: todo =>
        if PositiveSet.mem y struck then spread fuel todo struck
        else let source (f : renaming) :=
               let x := snd f y in if (fst f x =? y)%positive then [x] else [] in
             spread fuel (flat_map source maps ++ todo) (PositiveSet.add y struck)
    | _, _ => struck
    end.

  (** Refutes each [wanted] candidate in turn, given those that are left. *)
  Fixpoint exhaust (wanted : positive -> bool) (refute : positive -> list positive -> bool)
           (turns : nat) (left : list positive) : bool :=
    match find wanted left, turns with
    | None, _ => true
    | Some x, S turns =>
        refute x left &&&
        let struck := spread fuel [x] PositiveSet.empty in
        exhaust wanted refute turns (filter (fun y => negb (PositiveSet.mem y struck)) left)
    | Some _, 0 => false
    end.

  Variable Q : positive -> Prop.
  Hypothesis carried : forall f x, In f maps -> Q (fst f x) -> Q x.

  Lemma spread_sound k : forall todo struck, Forall Q todo ->
    (forall y, PositiveSet.In y struck -> Q y) ->
      forall y, PositiveSet.In y (spread k todo struck) -> Q y.
  Proof.
    induction k as [|k IH]; intros [|y todo] struck H old; simpl; auto.
    apply Forall_cons_iff in H as [Qy H]. destruct (PositiveSet.mem y struck); apply IH; auto.
    - apply Forall_app. split; [|exact H]. apply Forall_flat_map, Forall_forall. intros f listed.
      destruct (Pos.eqb_spec (fst f (snd f y)) y) as [E|]; repeat constructor.
      apply (carried f _ listed). now rewrite E.
    - intros z [->|]%PositiveSet.add_spec; auto.
  Qed.

  Lemma exhaust_sound wanted refute :
    (forall x left, refute x left = true -> (forall y, ~ In y left -> Q y) -> Q x) ->
    forall turns left, exhaust wanted refute turns left = true ->
      (forall y, ~ In y left -> Q y) -> forall y, wanted y = true -> Q y.
  Proof.
    intros R. induction turns as [|turns IH]; intros left; simpl;
      destruct (find wanted left) as [x|] eqn:found; try easy.
    2: { intros [refuted rest]%both gone. apply (IH _ rest). intros y. rewrite filter_In. intros H.
         destruct (in_dec Pos.eq_dec y left); [|auto].
         apply (spread_sound fuel [x] PositiveSet.empty); [eauto|now intros []|].
         unfold PositiveSet.In. destruct (PositiveSet.mem y _); tauto. }
    all: intros _ gone y W; apply gone; intros I%(find_none _ _ found); congruence.
  Qed.
End Striking.

Section Walk.
  Variables (a : arena) (n : nat).
  Notation A := (type_of a).

  (** A member is written as one number: its call, and its team as the lowest digit. *)
  Definition team_in (x : positive) : bool := match x with xO _ => true | _ => false end.
  Definition call_in (x : positive) : positive := Pos.div2 x.
  Definition member_as (team : bool) (c : positive) : positive := if team then xO c else xI c.
  Definition kind_in (x : positive) : nat := kind a (call_in x).
  Definition member_in (x : positive) : member A :=
    Build_member A (team_in x) (kind_in x) (call_in x).
  Definition members : list positive := flat_map (fun c => [xO c; xI c]) (up_to (last_call a)).

  Lemma is_member x : In x members <->
    x = member_as (team_in x) (call_in x) /\ (call_in x <=? last_call a)%positive = true.
  Proof.
    unfold members. rewrite in_flat_map. split.
    - now intros (c & H%in_up_to & [<-|[<-|[]]]).
    - intros [E H%in_up_to]. exists (call_in x). split; [exact H|].
      destruct (team_in x); simpl; auto.
  Qed.

  (** How many ports a kind has, if there is a limit. *)
  Variable room : nat -> option nat.

  Definition fits (xs : list positive) (k : nat) : bool :=
    match room k with
    | Some most => count_occ Nat.eq_dec (map kind_in xs) k <=? most
    | None => true
    end.

  Definition whole (xs : list positive) : Prop :=
    length xs = n /\ incl xs members /\ (forall t, In t (map team_in xs)) /\
    forall k, fits xs k = true.

  (** The scheduler wins every choice that holds this part. *)
  Definition refuted (s : positive) (part : list positive) : Prop :=
    forall xs rest, Permutation xs (part ++ rest) -> whole xs -> won (T := A) s (map member_in xs).

  (** * Plays *)

  Variables (strategy : set (X := position a)) (plays : PositiveMap.t (list play)).
  Hypothesis strategy_won : forall x d, known a strategy (fun _ => true) x = true -> holds a d x.

  (** If there is one kind of port, the members that are missing are known to be free. *)
  Variable one_kind : bool.
  Hypothesis all_of_one_kind : one_kind = true -> forall x, In x members -> kind_in x = 0.

  Definition wins_by (s : positive) (part : list (member A)) (missing : list (player A))
    (p : play) :=
    let '(i, j, runs) := p in
    match take i part with
    | Some (x, rest) =>
        match take j rest with
        | Some (y, rest) =>
            team x &&& negb (team y) &&&
            leads_to a (known a strategy (fun _ => true)) runs
              (next (T := A) (call x) s, next (T := A) (call y) s,
               opening (T := A) s x y (map poised rest ++ missing))
        | None => false
        end
    | None => false
    end.

  (** The plays are filed by the teams of the part. *)
  Definition teams_key (part : list positive) : positive :=
    fold_right (fun x => member_as (team_in x)) 1%positive part.

  Definition beaten (s : positive) (part : list positive) (missing : nat) : bool :=
    any (wins_by s (map member_in part) (if one_kind then repeat (0, Free) missing else []))
        (get [] plays (teams_key part)).

  Lemma beaten_sound s part missing :
    length part + missing = n -> beaten s part missing = true -> refuted s part.
  Proof.
    intros size ([[i j] runs] & _ & W)%any_some xs rest perm (length_xs & valid & _).
    apply (won_reordered _ _ _ (Permutation_map member_in perm)). unfold wins_by in W.
    destruct (take i _) as [[x others']|] eqn:first; [|easy].
    destruct (take j _) as [[y others]|] eqn:second; [|easy].
    apply both in W as [[Tx Ty%negb_true_iff]%both W]. apply take_permutes in first, second.
    exists x, y, (others ++ map member_in rest). rewrite map_app, first, second. repeat split; auto.
    intros d. apply (leads_to_sound a _ d) in W; [|auto].
    eapply lasts_less in W; [|apply Nat.le_add_l]. rewrite map_app.
    assert (forall l m, opening (T := A) s x y (l ++ m) = opening (T := A) s x y l ++ m) as E
      by reflexivity.
    rewrite E in *.
    destruct one_kind; [|rewrite app_nil_r in W; now apply with_more].
    apply by_forgetting_all. replace (forgotten _) with (repeat (0, @Free A) missing); [exact W|].
    replace missing with (length rest) by (rewrite perm, app_length in length_xs; lia).
    assert (incl rest members) as I by (intros z Hz; apply valid; rewrite perm, in_app_iff; auto).
    clear - I all_of_one_kind. induction rest as [|z rest IH]; [reflexivity|].
    apply incl_cons_inv in I as [Hz I]. simpl. now rewrite all_of_one_kind, IH.
  Qed.

  Lemma no_room s part k : fits part k = false -> refuted s part.
  Proof.
    intros full xs rest perm (_ & _ & _ & F). specialize (F k). unfold fits in *.
    destruct (room k); [|easy]. apply Nat.leb_le in F. apply Nat.leb_gt in full.
    rewrite (proj1 (Permutation_count_occ _ _ _) (Permutation_map kind_in perm)), map_app,
      count_occ_app in F. lia.
  Qed.

  (** * The walk *)

  Definition is_state (s : positive) : Prop := (s <=? last_state a)%positive = true.

  Definition symmetric (f : symmetry) : Prop :=
    (forall x, In x members -> In (fst (on_members f) x) members) /\
    forall s, is_state s ->
      is_state (fst (on_states f) s) /\
      forall part, refuted (fst (on_states f) s) (map (fst (on_members f)) part) -> refuted s part.

  (** Every choice has a member of a team that the part lacks, so only those need be tried. *)
  Definition wanted (part : list positive) (x : positive) : bool :=
    if negb (any team_in part) then team_in x
    else if forallb team_in part then negb (team_in x) else true.

  Lemma one_is_wanted part rest : rest <> [] -> (forall t, In t (map team_in (part ++ rest))) ->
    exists x, In x rest /\ wanted part x = true.
  Proof.
    intros more teams. unfold wanted.
    destruct (any team_in part) eqn:has_a; [destruct (forallb team_in part) eqn:only_a|]; simpl.
    - destruct (proj1 (in_map_iff _ _ _) (teams false)) as (x & Tx & [I|I]%in_app_iff).
      + apply (each _ _ _ only_a) in I. congruence.
      + exists x. now rewrite Tx.
    - destruct rest as [|x]; [easy|]. exists x. simpl. auto.
    - destruct (proj1 (in_map_iff _ _ _) (teams true)) as (x & Tx & [I|I]%in_app_iff); [|eauto].
      rewrite (proj2 (any_some _ _)) in has_a by eauto. easy.
  Qed.

  Variable fuel : nat.

  Fixpoint walk (missing : nat) (s : positive) (fixing : list symmetry)
    (part left : list positive) :=
    match missing with
    | 0 => false
    | S missing =>
        let admitted x := fits (x :: part) (kind_in x) &&& negb (beaten s (x :: part) missing) in
        let left := filter admitted left in
        exhaust (map on_members fixing) fuel (wanted part)
          (fun x => walk missing s (filter (fun f => (fst (on_members f) x =? x)%positive) fixing)
                      (x :: part))
          (length left) left
    end.

  Lemma walk_sound s : is_state s -> forall missing fixing part left,
    walk missing s fixing part left = true -> length part + missing = n ->
    (forall f, In f fixing ->
       symmetric f /\ fst (on_states f) s = s /\ map (fst (on_members f)) part = part) ->
    (forall y, ~ In y left -> In y members -> refuted s (y :: part)) -> refuted s part.
  Proof.
    intros Hs. induction missing as [|missing IH]; [easy|].
    intros fixing part left W size fixed gone.
    assert (forall y, wanted part y = true -> In y members -> refuted s (y :: part)) as all.
    { cbn [walk] in W. revert W. set (admitted := filter _ left). intros W.
      refine (exhaust_sound _ _ (fun y => In y members -> refuted s (y :: part)) _ _ _ _ _ _ W _).
      - intros ? x (f & <- & ([valid carried] & same_start & same_part)%fixed)%in_map_iff H Hx.
        apply (carried s Hs). simpl. rewrite same_start, same_part. auto.
      - intros x others Wx struck Hx. apply (IH _ _ _ Wx); [simpl; lia| |].
        + intros f [(? & ? & same_part)%fixed same%Pos.eqb_eq]%filter_In. simpl.
          now rewrite same, same_part.
        + intros y out Hy xs rest perm. apply (struck y out Hy xs (x :: rest)).
          rewrite perm. simpl. now rewrite <- Permutation_middle.
      - intros y out Hy. destruct (in_dec Pos.eq_dec y left) as [I|]; [|auto].
        unfold admitted in out. rewrite filter_In in out.
        destruct (fits (y :: part) (kind_in y)) eqn:F; [|exact (no_room _ _ _ F)].
        apply (beaten_sound _ _ missing); [simpl; lia|]. destruct (beaten _ _ _); tauto. }
    intros xs rest perm Wh. pose proof Wh as (length_xs & valid & teams & _).
    destruct (one_is_wanted part rest) as (x & I & Wx).
    - intros ->. rewrite perm, app_nil_r in length_xs. lia.
    - intros t. now rewrite <- perm.
    - assert (In x members) as Hx by (apply valid; rewrite perm, in_app_iff; auto).
      apply in_split in I as (before & after & ->). apply (all x Wx Hx xs (before ++ after)); auto.
      rewrite perm. simpl. now rewrite <- !Permutation_middle.
  Qed.

  Definition walk_all (symmetries : list symmetry) : bool :=
    let starts := up_to (last_state a) in
    let all := members in
    exhaust (map on_states symmetries) fuel (fun _ => true)
      (fun s _ =>
         walk n s (filter (fun f => (fst (on_states f) s =? s)%positive) symmetries) [] all)
      (length starts) starts.

  Theorem walk_all_sound symmetries : Forall symmetric symmetries -> walk_all symmetries = true ->
    forall s xs, is_state s -> whole xs -> won (T := A) s (map member_in xs).
  Proof.
    rewrite Forall_forall. intros S W s xs Hs.
    refine (exhaust_sound _ _ (fun s => is_state s -> refuted s []) _ _ _ _ _ _ W _ s eq_refl Hs
                          xs xs (Permutation_refl _)).
    - intros ? x (f & <- & [_ carried]%S)%in_map_iff H Hx. apply (carried x Hx), H, carried, Hx.
    - intros x _ Wx _ Hx. apply (walk_sound x Hx _ _ _ _ Wx); [reflexivity| |tauto].
      intros f [?%S ?%Pos.eqb_eq]%filter_In. auto.
    - intros y out Hy. now apply in_up_to in Hy.
  Qed.
End Walk.
