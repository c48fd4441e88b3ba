(** * O'While's syntax, and the nodes of flows *)

From Coq Require Export Bool List ZArith.
Export ListNotations.

(** Variables, fields and places in the text are numbered. Nothing below needs the places to differ. *)
Notation name := positive (only parsing).
Notation point := positive (only parsing).

Inductive constant := boolean (b : bool) | integer (z : Z).

Inductive operator :=
  | Or | And | Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual
  | Add | Subtract | Multiply.

Inductive expr :=
  | cst (c : constant)
  | var (p : point) (x : name)
  | bin (op : operator) (e1 e2 : expr)
  | obj (p : point)
  | fld (e : expr) (p : point) (f : name).

Inductive stmt :=
  | skip
  | seq (s1 s2 : stmt)
  | if_then_else (e : expr) (s1 s2 : stmt)
  | while_do (p : point) (e : expr) (s : stmt)
  | asg (p : point) (x : name) (e : expr)
  | fld_asg (e1 : expr) (p : point) (f : name) (e2 : expr)
  | del (e : expr) (p : point) (f : name).

Infix ";;" := seq (at level 100, right associativity).

(** A source or store. [When] is a moment in a run, and a point in the analysis. *)
Inductive node (When : Type) :=
  | Input (x : name)
  | Object (made : When)
  | Write (written : When)
  | FieldWrite (made written : When).

Arguments Input {When}.
Arguments Object {When}.
Arguments Write {When}.
Arguments FieldWrite {When}.
