(** The two-world game. Valency.v proves that it bounds the consensus number from above.

    Two copies of a critical configuration, the worlds, differ in which team went first. They must
    now decide differently. A scheduler keeps them the same in all but the state of one object, and
    the memory of the processes that have seen that differ. It wins if it can move for ever. *)
From Coq Require Export Permutation.
From Cnum Require Export Basics.

Section Game.
  Variable T : type.

  Inductive standing :=
  | Free                                                 (* the same in both worlds *)
  | Poised (c : Call T)                                  (* and about to make this call *)
  | Ran (in_first : bool) (c : Call T) (r : Response T). (* in one world; poised in the other *)

  Definition player : Type := nat * standing.  (* with its port; one that is out is left out *)

  Definition mirrored (p : player) : player :=
    match p with
    | (k, Ran w c r) => (k, Ran (negb w) c r)
    | _ => p
    end.

  (** [lasts d s1 s2 players]: with the object in the states [s1] and [s2], the scheduler can make
      [d] more runs, whatever calls the protocol picks. The rules run the first player in the first
      world; the first two let any player run in either. *)
  Inductive lasts : nat -> State T -> State T -> list player -> Prop :=
  | by_reordering d s1 s2 ps qs : Permutation ps qs -> lasts d s1 s2 qs -> lasts d s1 s2 ps
  | by_mirroring d s1 s2 ps : lasts d s2 s1 (map mirrored ps) -> lasts d s1 s2 ps
  | by_dropping d s1 s2 p ps : lasts d s1 s2 ps -> lasts d s1 s2 (p :: ps)
  | by_forgetting d s1 s2 k c ps :
      lasts d s1 s2 ((k, Free) :: ps) -> lasts d s1 s2 ((k, Poised c) :: ps)
  | by_asking d s1 s2 k ps :
      (forall c, offers T k c = true -> lasts d s1 s2 ((k, Poised c) :: ps)) ->
      lasts d s1 s2 ((k, Free) :: ps)
  | by_first_run d s1 s2 k c ps :
      lasts d (next c s1) s2 ((k, Ran true c (response c s1)) :: ps) ->
      lasts (S d) s1 s2 ((k, Poised c) :: ps)
  | by_equal_run d s1 s2 k c ps :
      lasts d (next c s1) s2 ((k, Free) :: ps) ->
      lasts (S d) s1 s2 ((k, Ran false c (response c s1)) :: ps)
  | by_last_run d s1 s2 k c r ps :
      lasts d (next c s1) s2 ps -> lasts (S d) s1 s2 ((k, Ran false c r) :: ps)
  | no_more s1 s2 ps : lasts 0 s1 s2 ps.

  Definition wins s1 s2 ps : Prop := forall d, lasts d s1 s2 ps.

  (** * Choices *)

  Record member := { team : bool; port_of : nat; call : Call T }.

  Definition poised (m : member) : player := (port_of m, Poised (call m)).

  (** [a] has gone first in the first world, and [b] in the second. *)
  Definition opening (s : State T) (a b : member) (others : list player) : list player :=
    (port_of a, Ran true (call a) (response (call a) s))
    :: (port_of b, Ran false (call b) (response (call b) s)) :: others.

  Definition won (s : State T) (members : list member) : Prop :=
    exists a b others,
      Permutation members (a :: b :: others) /\ team a = true /\ team b = false /\
      wins (next (call a) s) (next (call b) s) (opening s a b (map poised others)).

  Definition offered (m : member) : Prop := offers T (port_of m) (call m) = true.

  (** With a start, the members of a choice, if they also have distinct ports. *)
  Definition teams (n : nat) (members : list member) : Prop :=
    length members = n /\ Forall offered members /\ forall t, In t (map team members).
End Game.

Arguments Free {T}.
Arguments Poised {T}.
Arguments Ran {T}.
Arguments mirrored {T}.
Arguments lasts {T}.
Arguments wins {T}.
Arguments team {T}.
Arguments port_of {T}.
Arguments call {T}.
Arguments poised {T}.
Arguments opening {T}.
Arguments won {T}.
Arguments offered {T}.
Arguments teams {T}.
