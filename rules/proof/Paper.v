(** * The abstract rules as the paper prints them, and their unsoundness

    These are the rules of [rules/paper.rs]. No operator gives a site, and where the paper allows any
    larger result, they give the least. *)

From Eosin Require Import Soundness.

(** A source is labelled with the point of its read, and an object is no source. *)
Inductive printed_gives (A : abstract) : expr -> item -> Prop :=
  | PrintedVar p x i : A (AtVariable x) i -> printed_gives A (var p x) i
  | PrintedVarRead p x : printed_gives A (var p x) (Dep (Write p))
  | PrintedLeft op e1 e2 n : printed_gives A e1 (Dep n) -> printed_gives A (bin op e1 e2) (Dep n)
  | PrintedRight op e1 e2 n : printed_gives A e2 (Dep n) -> printed_gives A (bin op e1 e2) (Dep n)
  | PrintedObj p : printed_gives A (obj p) (Loc p)
  | PrintedBase e p f n : printed_gives A e (Dep n) -> printed_gives A (fld e p f) (Dep n)
  | PrintedCell e p f site i :
      printed_gives A e (Loc site) -> A (AtField site f) i -> printed_gives A (fld e p f) i
  | PrintedFldRead e p f site :
      printed_gives A e (Loc site) -> printed_gives A (fld e p f) (Dep (FieldWrite site p)).

Definition either {X} (P Q : X -> item -> Prop) := fun x i => P x i \/ Q x i.
Definition nothing {X} := fun (_ : X) (_ : item) => False.

(** [printed A s B R]: from [A], the statement leads to [B] and makes the flows [R]. *)
Inductive printed : abstract -> stmt -> abstract -> receipts -> Prop :=
  | PrintedSkip A :
      printed A skip A nothing
  | PrintedSeq A s1 B R1 s2 C R2 :
      printed A s1 B R1 -> printed B s2 C R2 ->
      printed A (s1 ;; s2) C (either R1 R2)
  | PrintedIf A e s1 B1 R1 s2 B2 R2 :
      printed A s1 B1 R1 -> printed A s2 B2 R2 ->
      printed A (if_then_else e s1 s2) (either B1 B2) (either R1 R2)
  | PrintedWhile A p e s Invariant B R :
      within A Invariant -> printed Invariant s B R -> within B Invariant ->
      printed A (while_do p e s) Invariant R
  | PrintedAsg A p x e :
      printed A (asg p x e)
        (fun c i => c = AtVariable x /\ printed_gives A e i \/ c <> AtVariable x /\ A c i)
        (fun w i => w = Write p /\ printed_gives A e i)
  | PrintedFldAsg A e1 p f e2 :
      printed A (fld_asg e1 p f e2)
        (either A (fun c i => exists site, printed_gives A e1 (Loc site) /\ c = AtField site f /\ printed_gives A e2 i))
        (fun w i => exists site, printed_gives A e1 (Loc site) /\ w = FieldWrite site p /\ printed_gives A e2 i)
  | PrintedDel A e p f :
      printed A (del e p f) A
        (fun w i => exists site n, printed_gives A e (Loc site) /\ w = FieldWrite site p /\
                                   i = Dep n /\ printed_gives A e i).

(** [x = true; y = x], with columns for points. *)
Definition two_writes : stmt :=
  let x := 1%positive in let y := 2%positive in asg 1 x (cst (boolean true)) ;; asg 11 y (var 15 x).

Lemma two_writes_make_a_flow :
  In (Write {| time := 6; place := 1 |}, Write {| time := 13; place := 11 |})
     (flows (reached (run two_writes (fun _ => None) 8))).
Proof. vm_compute. now left. Qed.

(** The rules have a result for it, and each of their results misses a flow of its run. *)
Theorem printed_rules_are_unsound :
  (exists B R, printed nothing two_writes B R) /\
  forall B R, printed nothing two_writes B R -> ~ records R (reached (run two_writes (fun _ => None) 8)).
Proof.
  split; [do 2 eexists; repeat econstructor|]. intros B R H [Hflows _].
  specialize (Hflows _ _ two_writes_make_a_flow). cbn [untimed place] in Hflows.
  inversion H as [|? ? B1 R1 ? ? R2 Hfirst Hsecond| | | | |]; subst.
  inversion Hfirst; subst. inversion Hsecond; subst.
  destruct Hflows as [[[=] _]|[_ Hread]]. inversion Hread as [? ? ? [[_ Hconstant]|[_ []]]| | | | | | |].
  inversion Hconstant.
Qed.
