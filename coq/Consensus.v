(** What "the consensus number is n" means. A theorem from cnum is stated with this file and with
    the table of its type, and nothing else needs to be read to believe it.

    The model is the usual one of asynchronous shared memory. Processes take atomic steps in any
    order, and any of them may stop for ever. *)

(** * Types *)

(** A deterministic type. A call is an operation with its arguments.

    Each object has ports, numbered from 0, and [offers] says which calls may be made at each. An
    ordinary type offers every call at every port. A type for m callers offers nothing from port m
    on, and an operation that depends on its caller is a different call at each port. *)
Record type := {
  State : Type;
  Call : Type;
  Response : Type;
  apply : Call -> State -> State * Response;
  offers : nat -> Call -> bool
}.

(** [f], but with [x] at [i]. *)
Definition update {X : Type} (f : nat -> X) (i : nat) (x : X) : nat -> X :=
  fun j => if Nat.eqb j i then x else f j.

Section Protocols.
  Variable T : type.

  (** * Protocols *)

  (** What a process does next. Processes, registers and objects are all numbered from 0, with no
      end. [next] is the local state that the process is left in. *)
  Inductive action (Local Value : Type) :=
  | Decide (v : bool)
  | Read (register : nat) (next : Value -> Local)
  | Write (register : nat) (value : Value) (next : Local)
  | Invoke (object : nat) (call : Call T) (next : Response T -> Local).
  Arguments Decide {Local Value}.
  Arguments Read {Local Value}.
  Arguments Write {Local Value}.
  Arguments Invoke {Local Value}.

  (** Local states and the values of registers are of any types at all, so no memory is bounded.
      Every process may read and write every register. Each object may begin in any state. *)
  Record protocol := {
    Local : Type;
    Value : Type;
    begin : nat -> bool -> Local;  (* from the process's number and its input *)
    act : Local -> action Local Value;
    first_value : nat -> Value;    (* of each register *)
    first_state : nat -> State T;  (* of each object *)
    port : nat -> nat -> nat       (* at an object, of a process *)
  }.

  Variable P : protocol.

  (** * Executions *)

  Record configuration := {
    locals : nat -> Local P;
    registers : nat -> Value P;
    objects : nat -> State T
  }.

  Definition initial (input : nat -> bool) : configuration :=
    {| locals := fun p => begin P p (input p);
       registers := first_value P;
       objects := first_state P |}.

  (** One atomic step of the process [p]. Once it has decided, it does nothing more. A call that its
      port does not offer is never answered. *)
  Definition step (c : configuration) (p : nat) : configuration :=
    match act P (locals c p) with
    | Decide _ => c
    | Read r next =>
        {| locals := update (locals c) p (next (registers c r));
           registers := registers c;
           objects := objects c |}
    | Write r value next =>
        {| locals := update (locals c) p next;
           registers := update (registers c) r value;
           objects := objects c |}
    | Invoke o call next =>
        if offers T (port P o p) call then
          let outcome := apply T call (objects c o) in
          {| locals := update (locals c) p (next (snd outcome));
             registers := registers c;
             objects := update (objects c) o (fst outcome) |}
        else c
    end.

  (** A schedule names the process that moves at each time. It need not be fair: a process that
      crashes is one that is named only finitely often. This is the configuration at time [t]. *)
  Fixpoint run (input : nat -> bool) (schedule : nat -> nat) (t : nat) : configuration :=
    match t with
    | 0 => initial input
    | S t => step (run input schedule t) (schedule t)
    end.

  Definition decided (c : configuration) (p : nat) (v : bool) : Prop :=
    act P (locals c p) = Decide v.

  (** * Wait-free binary consensus, among the processes 0 to n - 1 *)

  Definition agreement (n : nat) (at_time : nat -> configuration) : Prop :=
    forall t p q v w, p < n -> q < n ->
      decided (at_time t) p v -> decided (at_time t) q w -> v = w.

  (** The input may be that of a process that has not moved. That is no weaker than the usual form,
      since such an input can be changed without any other process seeing it. *)
  Definition validity (n : nat) (input : nat -> bool) (at_time : nat -> configuration) : Prop :=
    forall t p v, p < n -> decided (at_time t) p v -> exists q, q < n /\ input q = v.

  (** Every process that keeps taking steps decides, whatever the others do. *)
  Definition wait_freedom (schedule : nat -> nat) (at_time : nat -> configuration) : Prop :=
    forall p, (forall t, exists later, t <= later /\ schedule later = p) ->
      exists t v, decided (at_time t) p v.

  (** No two processes share a port of an object, and none ever changes its port. A process that
      does not use an object of m ports is given one from m on, which offers nothing. *)
  Definition wired (n : nat) : Prop :=
    forall o p q, p < n -> q < n -> port P o p = port P o q -> p = q.

  Definition solves (n : nat) : Prop :=
    wired n /\
    forall (input : nat -> bool) (schedule : nat -> nat), (forall t, schedule t < n) ->
      agreement n (run input schedule) /\
      validity n input (run input schedule) /\
      wait_freedom schedule (run input schedule).
End Protocols.

(** * The consensus number *)

(** Objects of the type [T], with registers, solve wait-free consensus for [n] processes. *)
Definition solvable (T : type) (n : nat) : Prop := exists P : protocol T, solves T P n.

Inductive number := Finite (n : nat) | Infinite.

Definition consensus_number (T : type) (k : number) : Prop :=
  match k with
  | Finite n => forall m, solvable T m <-> m <= n
  | Infinite => forall m, solvable T m
  end.
