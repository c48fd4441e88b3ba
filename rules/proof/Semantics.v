(** * The instrumented pretty-big-step semantics

    The state has the paper's E and H, and its annotations: the trace, the last writes M and the
    flows. The dependencies d travel with the value of an expression. *)

From Eosin Require Export Syntax.

Module Rule.
  Inductive t :=
    | Skip | Seq | Seq1 | If | IfTrue | IfFalse | While | WhileTrue1 | WhileTrue2 | WhileFalse
    | Asg | Asg1 | FldAsg | FldAsg1 | FldAsg2 | Del | Del1
    | Cst | Var | Bin | Bin1 | Bin2 | Obj | Fld | Fld1 | Abort.
End Rule.

Inductive atom := Entered (rule : Rule.t) | Finished (rule : Rule.t).

(** ** States *)

(** The length of the trace, and the place whose rule ends there. *)
Record moment := { time : N; place : point }.

(** An object is known by the moment of its allocation. The trace only grows, so that is fresh. *)
Inductive value := Scalar (c : constant) | Reference (made : moment).

Inductive cell := OfVariable (x : name) | OfObject (made : moment) (f : name).

(** E, H and M together: the value of each cell, and the write that it comes from. *)
Definition store := cell -> option (value * node moment).

(** The lists have their latest entry first. *)
Record state := {
  trace : list atom;
  cells : store;
  flows : list (node moment * node moment);
  pointers : list (node moment * moment)
}.

Definition start (inputs : name -> option constant) : state := {|
  trace := [];
  cells c := match c with
             | OfVariable x => option_map (fun k => (Scalar k, Input x)) (inputs x)
             | OfObject _ _ => None
             end;
  flows := [];
  pointers := []
|}.

Definition log (a : atom) (st : state) : state :=
  {| trace := a :: trace st; cells := cells st; flows := flows st; pointers := pointers st |}.
Definition enter (rule : Rule.t) := log (Entered rule).
Definition leave (rule : Rule.t) := log (Finished rule).

(** An axiom is finished as soon as it is entered. *)
Definition pass (rule : Rule.t) (st : state) := leave rule (enter rule st).

Definition now (st : state) (p : point) := {| time := N.of_nat (length (trace st)); place := p |}.

Definition same_cell (a b : cell) : {a = b} + {a <> b}.
Proof. repeat decide equality. Defined.

Definition same_value (a b : value) : {a = b} + {a <> b}.
Proof. repeat decide equality. Defined.

Definition update (m : store) (c : cell) content : store :=
  fun other => if same_cell c other then content else m other.

(** The write [w] puts [v] in [c]. Each dependency of [v] flows to it. *)
Definition write (st : state) (c : cell) (w : node moment) (v : value) (d : list (node moment)) := {|
  trace := trace st;
  cells := update (cells st) c (Some (v, w));
  flows := map (fun source => (source, w)) d ++ flows st;
  pointers := match v with Reference l => (w, l) :: pointers st | Scalar _ => pointers st end
|}.

Definition erase (st : state) (c : cell) :=
  {| trace := trace st; cells := update (cells st) c None; flows := flows st; pointers := pointers st |}.

(** ** Operators *)

Definition fit (z : Z) : option constant :=
  if ((- 2 ^ 63 <=? z) && (z <? 2 ^ 63))%Z then Some (integer z) else None.

Definition operate (op : operator) (v1 v2 : value) : option constant :=
  let yields b := Some (boolean b) in
  match op, v1, v2 with
  | Equal, _, _ => yields (if same_value v1 v2 then true else false)
  | NotEqual, _, _ => yields (if same_value v1 v2 then false else true)
  | Or, Scalar (boolean a), Scalar (boolean b) => yields (a || b)
  | And, Scalar (boolean a), Scalar (boolean b) => yields (a && b)
  | Less, Scalar (integer a), Scalar (integer b) => yields (a <? b)%Z
  | LessOrEqual, Scalar (integer a), Scalar (integer b) => yields (a <=? b)%Z
  | Greater, Scalar (integer a), Scalar (integer b) => yields (b <? a)%Z
  | GreaterOrEqual, Scalar (integer a), Scalar (integer b) => yields (b <=? a)%Z
  | Add, Scalar (integer a), Scalar (integer b) => fit (a + b)
  | Subtract, Scalar (integer a), Scalar (integer b) => fit (a - b)
  | Multiply, Scalar (integer a), Scalar (integer b) => fit (a * b)
  | _, _, _ => None
  end.

(** ** Extended terms *)

Inductive result := Done | Value (v : value) (d : list (node moment)) | Error.

Notation Truth b d := (Value (Scalar (boolean b)) d).

Inductive term :=
  | statement (s : stmt)
  | expression (e : expr)
  | seq1 (s : stmt) (r : result)
  | if1 (s1 s2 : stmt) (r : result)
  | while1 (p : point) (e : expr) (s : stmt) (r : result)
  | while2 (p : point) (e : expr) (s : stmt) (r : result)
  | asg1 (p : point) (x : name) (r : result)
  | fld_asg1 (p : point) (f : name) (e : expr) (r : result)
  | fld_asg2 (l : moment) (p : point) (f : name) (r : result)
  | del1 (f : name) (r : result)
  | bin1 (op : operator) (e : expr) (r : result)
  | bin2 (op : operator) (v : value) (d : list (node moment)) (r : result)
  | fld1 (f : name) (r : result).

Coercion statement : stmt >-> term.
Coercion expression : expr >-> term.

(** The terms that no other rule than Abort applies to. All that hold an error are among them. *)
Definition stuck (st : state) (t : term) : Prop :=
  match t with
  | expression (var _ x) => cells st (OfVariable x) = None
  | del1 f (Value (Reference l) _) | fld1 f (Value (Reference l) _) => cells st (OfObject l f) = None
  | bin2 op v1 _ (Value v2 _) => operate op v1 v2 = None
  | statement _ | expression _ | seq1 _ Done | while2 _ _ _ Done
  | if1 _ _ (Truth _ _) | while1 _ _ _ (Truth _ _) | fld_asg1 _ _ _ (Value (Reference _) _)
  | asg1 _ _ (Value _ _) | fld_asg2 _ _ _ (Value _ _) | bin1 _ _ (Value _ _) => False
  | _ => True
  end.

(** ** The rules *)

Inductive reduces : state -> term -> state -> result -> Prop :=
  | Skip st :
      reduces st skip (pass Rule.Skip st) Done
  | Seq st s1 s2 st1 r1 st2 r :
      reduces (enter Rule.Seq st) (statement s1) st1 r1 ->
      reduces st1 (seq1 s2 r1) st2 r ->
      reduces st (s1 ;; s2) (leave Rule.Seq st2) r
  | Seq1 st s st1 r :
      reduces (enter Rule.Seq1 st) (statement s) st1 r ->
      reduces st (seq1 s Done) (leave Rule.Seq1 st1) r

  | If st e s1 s2 st1 r1 st2 r :
      reduces (enter Rule.If st) (expression e) st1 r1 ->
      reduces st1 (if1 s1 s2 r1) st2 r ->
      reduces st (if_then_else e s1 s2) (leave Rule.If st2) r
  | IfTrue st d s1 s2 st1 r :
      reduces (enter Rule.IfTrue st) (statement s1) st1 r ->
      reduces st (if1 s1 s2 (Truth true d)) (leave Rule.IfTrue st1) r
  | IfFalse st d s1 s2 st1 r :
      reduces (enter Rule.IfFalse st) (statement s2) st1 r ->
      reduces st (if1 s1 s2 (Truth false d)) (leave Rule.IfFalse st1) r

  | While st p e s st1 r1 st2 r :
      reduces (enter Rule.While st) (expression e) st1 r1 ->
      reduces st1 (while1 p e s r1) st2 r ->
      reduces st (while_do p e s) (leave Rule.While st2) r
  | WhileTrue1 st d p e s st1 r1 st2 r :
      reduces (enter Rule.WhileTrue1 st) (statement s) st1 r1 ->
      reduces st1 (while2 p e s r1) st2 r ->
      reduces st (while1 p e s (Truth true d)) (leave Rule.WhileTrue1 st2) r
  | WhileTrue2 st p e s st1 r :
      reduces (enter Rule.WhileTrue2 st) (while_do p e s) st1 r ->
      reduces st (while2 p e s Done) (leave Rule.WhileTrue2 st1) r
  | WhileFalse st d p e s :
      reduces st (while1 p e s (Truth false d)) (pass Rule.WhileFalse st) Done

  | Asg st p x e st1 r1 st2 r :
      reduces (enter Rule.Asg st) (expression e) st1 r1 ->
      reduces st1 (asg1 p x r1) st2 r ->
      reduces st (asg p x e) (leave Rule.Asg st2) r
  | Asg1 st p x v d (st1 := pass Rule.Asg1 st) :
      reduces st (asg1 p x (Value v d)) (write st1 (OfVariable x) (Write (now st1 p)) v d) Done

  | FldAsg st e1 p f e2 st1 r1 st2 r :
      reduces (enter Rule.FldAsg st) (expression e1) st1 r1 ->
      reduces st1 (fld_asg1 p f e2 r1) st2 r ->
      reduces st (fld_asg e1 p f e2) (leave Rule.FldAsg st2) r
  | FldAsg1 st l d p f e st1 r1 st2 r :
      reduces (enter Rule.FldAsg1 st) (expression e) st1 r1 ->
      reduces st1 (fld_asg2 l p f r1) st2 r ->
      reduces st (fld_asg1 p f e (Value (Reference l) d)) (leave Rule.FldAsg1 st2) r
  | FldAsg2 st l p f v d (st1 := pass Rule.FldAsg2 st) :
      reduces st (fld_asg2 l p f (Value v d)) (write st1 (OfObject l f) (FieldWrite l (now st1 p)) v d) Done

  | Del st e p f st1 r1 st2 r :
      reduces (enter Rule.Del st) (expression e) st1 r1 ->
      reduces st1 (del1 f r1) st2 r ->
      reduces st (del e p f) (leave Rule.Del st2) r
  | Del1 st l d f content :
      cells st (OfObject l f) = Some content ->
      reduces st (del1 f (Value (Reference l) d)) (erase (pass Rule.Del1 st) (OfObject l f)) Done

  | Cst st c :
      reduces st (cst c) (pass Rule.Cst st) (Value (Scalar c) [])
  | Var st p x v w :
      cells st (OfVariable x) = Some (v, w) ->
      reduces st (var p x) (pass Rule.Var st) (Value v [w])
  | Obj st p (l := now (pass Rule.Obj st) p) :
      reduces st (obj p) (pass Rule.Obj st) (Value (Reference l) [Object l])

  | Bin st op e1 e2 st1 r1 st2 r :
      reduces (enter Rule.Bin st) (expression e1) st1 r1 ->
      reduces st1 (bin1 op e2 r1) st2 r ->
      reduces st (bin op e1 e2) (leave Rule.Bin st2) r
  | Bin1 st op v d e st1 r1 st2 r :
      reduces (enter Rule.Bin1 st) (expression e) st1 r1 ->
      reduces st1 (bin2 op v d r1) st2 r ->
      reduces st (bin1 op e (Value v d)) (leave Rule.Bin1 st2) r
  | Bin2 st op v1 d1 v2 d2 c :
      operate op v1 v2 = Some c ->
      reduces st (bin2 op v1 d1 (Value v2 d2)) (pass Rule.Bin2 st) (Value (Scalar c) (d1 ++ d2))

  | Fld st e p f st1 r1 st2 r :
      reduces (enter Rule.Fld st) (expression e) st1 r1 ->
      reduces st1 (fld1 f r1) st2 r ->
      reduces st (fld e p f) (leave Rule.Fld st2) r
  | Fld1 st l d f v w :
      cells st (OfObject l f) = Some (v, w) ->
      reduces st (fld1 f (Value (Reference l) d)) (pass Rule.Fld1 st) (Value v (w :: d))

  | Abort st t :
      stuck st t ->
      reduces st t (pass Rule.Abort st) Error.
