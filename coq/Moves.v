(** What follows from the rules of the game: derived moves, and that wins carry over from a type
    that simulates another. *)
From Cnum Require Export Game.

Section Moves.
  Context {T : type}.
  Implicit Types (s : State T) (ps : list (player T)).

  Lemma lasts_less d s1 s2 ps : lasts d s1 s2 ps -> forall e, e <= d -> lasts e s1 s2 ps.
  Proof.
    induction 1; intros [|e] less; try apply no_more; try lia.
    - eapply by_reordering; eauto.
    - apply by_mirroring; auto.
    - apply by_dropping; auto.
    - apply by_forgetting; auto.
    - apply by_asking; auto.
    - apply by_first_run; auto with arith.
    - apply by_equal_run; auto with arith.
    - apply by_last_run; auto with arith.
  Qed.

  Lemma mirrored_twice ps : map mirrored (map mirrored ps) = ps.
  Proof. rewrite map_map, <- map_id. apply map_ext. now intros [k [| |[]]]. Qed.

  Lemma mirror_lasts d s1 s2 ps : lasts d s1 s2 ps -> lasts d s2 s1 (map mirrored ps).
  Proof. intros H. apply by_mirroring. now rewrite mirrored_twice. Qed.

  Lemma with_more d s1 s2 ps more : lasts d s1 s2 ps -> lasts d s1 s2 (ps ++ more).
  Proof.
    intros H. eapply by_reordering; [apply Permutation_app_comm|].
    induction more; [exact H|now apply by_dropping].
  Qed.

  (** The half run players are put out, and the poised ones count as free. *)
  Definition forgotten : list (player T) -> list (player T) :=
    flat_map (fun p => match snd p with Ran _ _ _ => [] | _ => [(fst p, Free)] end).

  Lemma by_forgetting_all d s1 s2 ps : forall kept,
    lasts d s1 s2 (kept ++ forgotten ps) -> lasts d s1 s2 (kept ++ ps).
  Proof.
    induction ps as [|[k st] ps IH]; intros kept H; [exact H|].
    eapply by_reordering; [symmetry; apply Permutation_middle|].
    destruct st; [|apply by_forgetting|now apply by_dropping, IH];
      apply (IH (_ :: kept)); (eapply by_reordering; [apply Permutation_middle|exact H]).
  Qed.

  (** With equal states every call has equal responses, so a free process is chased for ever. *)
  Lemma equal_states d k : forall s, lasts d s s [(k, Free)].
  Proof.
    induction d as [|d IH]; intros s; [apply no_more|]. apply (lasts_less (S (S d))); [|lia].
    apply by_asking. intros c _. apply by_first_run, by_mirroring, by_equal_run, IH.
  Qed.

  Lemma won_reordered s (members others : list (member T)) :
    Permutation members others -> won s others -> won s members.
  Proof. intros perm (a & b & rest & H & W). exists a, b, rest. now rewrite perm. Qed.

  Definition changed_sides (m : member T) : member T :=
    {| team := negb (team m); port_of := port_of m; call := call m |}.

  (** The teams can be exchanged along with the worlds. *)
  Lemma won_exchanged s members : won s (map changed_sides members) -> won s members.
  Proof.
    intros (a & b & rest & perm & Ta & Tb & W). symmetry in perm.
    apply Permutation_map_inv in perm as ([|x [|y others]] & [= -> -> ->] & perm).
    exists y, x, others. simpl in *. rewrite perm_swap. repeat split; auto.
    - now destruct (team y).
    - now destruct (team x).
    - intros d. apply by_mirroring. unfold opening. simpl. rewrite map_map in *.
      eapply by_reordering; [apply perm_swap|exact (W d)].
  Qed.
End Moves.

(** [B] follows every step of [A], and its responses tell at least as much. It may have fewer names:
    equal calls become one, and so do ports with the same calls. A symmetry is a simulation of a
    type by itself. *)
Section Simulation.
  Context {A B : type} (inside : State A -> Prop)
          (on_state : State A -> State B) (on_call : Call A -> Call B) (on_port : nat -> nat).

  Definition simulation : Prop :=
    forall k c, offers A k c = true ->
      offers B (on_port k) (on_call c) = true /\
      forall s, inside s ->
        inside (next c s) /\ next (on_call c) (on_state s) = on_state (next c s) /\
        forall s', inside s' ->
          response (on_call c) (on_state s) = response (on_call c) (on_state s') ->
          response c s = response c s'.

  Hypothesis simulates : simulation.

  Inductive image : player B -> player A -> Prop :=
  | of_free k : image (on_port k, Free) (k, Free)
  | of_poised k c : offers A k c = true -> image (on_port k, Poised (on_call c)) (k, Poised c)
  | of_ran k w c s : offers A k c = true -> inside s ->
      image (on_port k, Ran w (on_call c) (response (on_call c) (on_state s)))
            (k, Ran w c (response c s)).

  Lemma lasts_carries_over d t1 t2 qs : lasts d t1 t2 qs ->
    forall s1 s2 ps, t1 = on_state s1 -> t2 = on_state s2 -> inside s1 -> inside s2 ->
      Forall2 image qs ps -> lasts d s1 s2 ps.
  Proof.
    induction 1 as [d t1 t2 qs qs' perm _ IH|d t1 t2 qs _ IH|d t1 t2 q qs _ IH
                   |d t1 t2 k x qs _ IH|d t1 t2 k qs _ IH|d t1 t2 k x qs _ IH
                   |d t1 t2 k x qs _ IH|d t1 t2 k x r qs _ IH|];
      intros s1' s2' ps' -> -> I1 I2 images; [..|apply no_more].
    1: { destruct (Permutation_Forall2 perm images) as (? & ? & ?). eapply by_reordering; eauto. }
    1: { apply by_mirroring, IH; auto. clear IH.
         induction images as [|q p qs ps [] _ IH]; constructor; auto; now constructor. }
    all: inversion images as [|? p ? ps one rest]; subst.
    1: apply by_dropping; auto.
    all: inversion one as [k'|k' c offer|k' w c s offer I]; subst.
    - apply by_forgetting, IH; auto using image.
    - apply by_asking. intros c offer. apply (IH (on_call c)); auto using image.
      now apply simulates.
    - destruct (proj2 (simulates _ _ offer) _ I1) as (? & ? & _).
      apply by_first_run, IH; auto using image.
    - destruct (proj2 (simulates _ _ offer) _ I1) as (? & ? & same).
      rewrite <- (same s) by auto. apply by_equal_run, IH; auto using image.
    - destruct (proj2 (simulates _ _ offer) _ I1) as (? & ? & _). apply by_last_run, IH; auto.
  Qed.

  Definition on_member (m : member A) : member B :=
    {| team := team m; port_of := on_port (port_of m); call := on_call (call m) |}.

  Lemma won_carries_over s members : inside s -> Forall offered members ->
    won (on_state s) (map on_member members) -> won s members.
  Proof.
    intros I offers (a & b & rest & perm & Ta & Tb & W). symmetry in perm.
    apply Permutation_map_inv in perm as ([|x [|y others]] & [= -> -> ->] & perm).
    exists x, y, others. repeat split; auto. intros d. rewrite perm in offers.
    apply Forall_cons_iff in offers as [Ox [Oy offers]%Forall_cons_iff].
    destruct (proj2 (simulates _ _ Ox) _ I) as (? & ? & _), (proj2 (simulates _ _ Oy) _ I)
      as (? & ? & _).
    apply (lasts_carries_over _ _ _ _ (W d)); auto.
    do 2 (constructor; [now constructor|]). clear - offers.
    induction offers; constructor; auto. now constructor.
  Qed.
End Simulation.
