(** * An interpreter with fuel, and its agreement with the rules

    A run that never ends has no derivation, but it makes flows. So the interpreter builds a derivation
    rule by rule, and gives the state that it has reached when its fuel ends. *)

From Eosin Require Export Semantics.

(** The one rule for a term, by the number of its premises. *)
Inductive premises :=
  | Zero (after : state) (r : result)
  | One (rule : Rule.t) (t : term)
  | Two (rule : Rule.t) (t : term) (next : result -> term).

Definition select (st : state) (t : term) : premises :=
  let abort := Zero (pass Rule.Abort st) Error in
  match t with
  | statement skip => Zero (pass Rule.Skip st) Done
  | statement (s1 ;; s2) => Two Rule.Seq s1 (seq1 s2)
  | seq1 s Done => One Rule.Seq1 s
  | statement (if_then_else e s1 s2) => Two Rule.If e (if1 s1 s2)
  | if1 s1 _ (Truth true _) => One Rule.IfTrue s1
  | if1 _ s2 (Truth false _) => One Rule.IfFalse s2
  | statement (while_do p e s) => Two Rule.While e (while1 p e s)
  | while1 p e s (Truth true _) => Two Rule.WhileTrue1 s (while2 p e s)
  | while2 p e s Done => One Rule.WhileTrue2 (while_do p e s)
  | while1 _ _ _ (Truth false _) => Zero (pass Rule.WhileFalse st) Done
  | statement (asg p x e) => Two Rule.Asg e (asg1 p x)
  | asg1 p x (Value v d) =>
      let st1 := pass Rule.Asg1 st in Zero (write st1 (OfVariable x) (Write (now st1 p)) v d) Done
  | statement (fld_asg e1 p f e2) => Two Rule.FldAsg e1 (fld_asg1 p f e2)
  | fld_asg1 p f e (Value (Reference l) _) => Two Rule.FldAsg1 e (fld_asg2 l p f)
  | fld_asg2 l p f (Value v d) =>
      let st1 := pass Rule.FldAsg2 st in Zero (write st1 (OfObject l f) (FieldWrite l (now st1 p)) v d) Done
  | statement (del e _ f) => Two Rule.Del e (del1 f)
  | del1 f (Value (Reference l) _) =>
      if cells st (OfObject l f) then Zero (erase (pass Rule.Del1 st) (OfObject l f)) Done else abort
  | expression (cst c) => Zero (pass Rule.Cst st) (Value (Scalar c) [])
  | expression (var _ x) =>
      match cells st (OfVariable x) with
      | Some (v, w) => Zero (pass Rule.Var st) (Value v [w])
      | None => abort
      end
  | expression (obj p) =>
      let l := now (pass Rule.Obj st) p in Zero (pass Rule.Obj st) (Value (Reference l) [Object l])
  | expression (bin op e1 e2) => Two Rule.Bin e1 (bin1 op e2)
  | bin1 op e (Value v d) => Two Rule.Bin1 e (bin2 op v d)
  | bin2 op v1 d1 (Value v2 d2) =>
      match operate op v1 v2 with
      | Some c => Zero (pass Rule.Bin2 st) (Value (Scalar c) (d1 ++ d2))
      | None => abort
      end
  | expression (fld e _ f) => Two Rule.Fld e (fld1 f)
  | fld1 f (Value (Reference l) d) =>
      match cells st (OfObject l f) with
      | Some (v, w) => Zero (pass Rule.Fld1 st) (Value v (w :: d))
      | None => abort
      end
  | _ => abort
  end.

(** A rule that waits for the first of two premises, or for its last. *)
Inductive frame := First (rule : Rule.t) (next : result -> term) | Last (rule : Rule.t).

(** [ending] is [None] if the fuel ran out. *)
Record outcome := { reached : state; ending : option result }.

(** Hands a result down the derivation, to the first rule that has a premise left. *)
Fixpoint resume (derive : state -> term -> list frame -> outcome) st r (stack : list frame) :=
  match stack with
  | [] => {| reached := st; ending := Some r |}
  | First rule next :: below => derive st (next r) (Last rule :: below)
  | Last rule :: below => resume derive (leave rule st) r below
  end.

(** Each rule takes one unit of fuel. *)
Fixpoint derive (fuel : nat) st t (stack : list frame) : outcome :=
  match fuel with
  | O => {| reached := st; ending := None |}
  | S fuel =>
      match select st t with
      | Zero after r => resume (derive fuel) after r stack
      | One rule t => derive fuel (enter rule st) t (Last rule :: stack)
      | Two rule t next => derive fuel (enter rule st) t (First rule next :: stack)
      end
  end.

Definition run (s : stmt) inputs (fuel : nat) : outcome := derive fuel (start inputs) s [].

(** ** It finds exactly the derivations *)

(** Splits on what a goal's [match] looks at, innermost first. *)
Ltac by_cases :=
  repeat match goal with
  | |- context [match ?x with _ => _ end] =>
      lazymatch x with context [match _ with _ => _ end] => fail | _ => destruct x eqn:? end
  end.

Lemma select_is_a_rule st t :
  match select st t with
  | Zero after r => reduces st t after r
  | One rule t1 => forall st1 r, reduces (enter rule st) t1 st1 r -> reduces st t (leave rule st1) r
  | Two rule t1 next => forall st1 r1 st2 r,
      reduces (enter rule st) t1 st1 r1 -> reduces st1 (next r1) st2 r -> reduces st t (leave rule st2) r
  end.
Proof. unfold select; by_cases; intros; econstructor; solve [eassumption | exact I]. Qed.

Lemma stuck_selects_abort st t : stuck st t -> select st t = Zero (pass Rule.Abort st) Error.
Proof. unfold stuck, select; by_cases; easy. Qed.

(** The derivations that a stack still needs, to get from one result to the last. *)
Fixpoint completes (stack : list frame) st r (final : outcome) : Prop :=
  match stack with
  | [] => final = {| reached := st; ending := Some r |}
  | First rule next :: below =>
      exists st1 r1, reduces st (next r) st1 r1 /\ completes below (leave rule st1) r1 final
  | Last rule :: below => completes below (leave rule st) r final
  end.

Lemma derive_is_sound fuel : forall st t stack,
  ending (derive fuel st t stack) <> None ->
  exists st1 r, reduces st t st1 r /\ completes stack st1 r (derive fuel st t stack).
Proof.
  induction fuel as [|fuel IH]; intros st t stack; [easy|].
  cbn [derive]. pose proof (select_is_a_rule st t) as Hrule.
  destruct (select st t) as [after r| |]; intros Hends.
  - exists after, r. split; [assumption|]. clear Hrule. revert after Hends.
    induction stack as [|[] below IHstack]; cbn; intros; auto. now apply (IH _ _ (Last _ :: _)).
  - destruct (IH _ _ _ Hends) as (st1 & r & H1 & Hrest). eauto.
  - destruct (IH _ _ _ Hends) as (st1 & r1 & H1 & st2 & r & H2 & Hrest). eauto.
Qed.

Lemma derive_is_complete st t st1 r : reduces st t st1 r ->
  exists needed, forall spare stack,
    derive (needed + spare) st t stack = resume (derive spare) st1 r stack.
Proof.
  induction 1;
    lazymatch goal with
    | H1 : exists _, _, H2 : exists _, _ |- _ =>
        destruct H2 as [n2 E2], H1 as [n1 E1];
        solve [ exists (S (n1 + n2)); intros; cbn; rewrite <- Nat.add_assoc, E1; apply E2
              | exists (S (n2 + n1)); intros; cbn; rewrite <- Nat.add_assoc, E2; apply E1 ]
    | H1 : exists _, _ |- _ => destruct H1 as [n1 E1]; exists (S n1); intros; apply E1
    | H : stuck _ _ |- _ => exists 1; intros; cbn [derive Nat.add]; now rewrite stuck_selects_abort
    | H : _ = Some _ |- _ => exists 1; intros; cbn; now rewrite H
    | _ => now exists 1
    end.
Qed.

Theorem run_agrees_with_the_rules (s : stmt) inputs st r :
  reduces (start inputs) s st r <->
  exists fuel, run s inputs fuel = {| reached := st; ending := Some r |}.
Proof.
  unfold run. split.
  - intros [needed E]%derive_is_complete. exists (needed + 0). apply E.
  - intros [fuel E].
    destruct (derive_is_sound fuel (start inputs) s []) as (st1 & r1 & H & Hfinal); rewrite E in *; [easy|].
    now injection Hfinal as -> ->.
Qed.

(** ** What it has when its fuel ends is kept by every longer run *)

Lemma derive_keeps_flows fuel : forall st t stack, incl (flows st) (flows (reached (derive fuel st t stack))).
Proof.
  induction fuel as [|fuel IH]; intros st t stack; [apply incl_refl|]. cbn [derive].
  assert (Hstep : match select st t with Zero after _ => incl (flows st) (flows after) | _ => True end).
  { unfold select; by_cases; cbn; auto using incl_refl, incl_appr. }
  destruct (select st t) as [after r| |]; try apply (IH (enter _ st)).
  revert after Hstep. induction stack as [|[] below IHstack]; cbn; eauto using incl_tran.
Qed.

Theorem more_fuel_keeps_flows s inputs fuel more :
  incl (flows (reached (run s inputs fuel))) (flows (reached (run s inputs (fuel + more)))).
Proof.
  unfold run. generalize (start inputs) (statement s) (@nil frame).
  induction fuel as [|fuel IH]; intros st t stack; [apply derive_keeps_flows|].
  cbn [derive Nat.add]. destruct (select st t) as [after r| |]; try apply IH.
  revert after. induction stack as [|[] below IHstack]; cbn; auto using incl_refl.
Qed.
