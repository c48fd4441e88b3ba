(** * The [direct] analysis, as a relation

    An abstract value is a set of items: the sites that it may point to, and its sources. Each rule
    accepts any larger state on its right, so a join is a state that both branches lead to. *)

From Eosin Require Export Syntax.

Inductive item := Loc (site : point) | Dep (source : node point).

Inductive slot := AtVariable (x : name) | AtField (site : point) (f : name).

(** The abstract environment and heap together. *)
Definition abstract := slot -> item -> Prop.

(** What each store may receive. A [Dep] is a flow, and a [Loc] is a pair of [points_to]. *)
Definition receipts := node point -> item -> Prop.

Definition within (A B : abstract) := forall c i, A c i -> B c i.

Definition initial_items (c : slot) : list item :=
  match c with AtVariable x => [Dep (Input x)] | AtField _ _ => [] end.

Definition initial : abstract := fun c i => In i (initial_items c).

Inductive gives (A : abstract) : expr -> item -> Prop :=
  | GivesVar p x i : A (AtVariable x) i -> gives A (var p x) i
  | GivesLeft op e1 e2 n : gives A e1 (Dep n) -> gives A (bin op e1 e2) (Dep n)
  | GivesRight op e1 e2 n : gives A e2 (Dep n) -> gives A (bin op e1 e2) (Dep n)
  | GivesSite p : gives A (obj p) (Loc p)
  | GivesObject p : gives A (obj p) (Dep (Object p))
  | GivesBase e p f n : gives A e (Dep n) -> gives A (fld e p f) (Dep n)
  | GivesCell e p f site i : gives A e (Loc site) -> A (AtField site f) i -> gives A (fld e p f) i.

(** The write [w] receives [value]. In [B], the cell [c] has its sites, and [w] as a last write. *)
Definition stores (R : receipts) (B : abstract) (c : slot) (w : node point) (value : item -> Prop) :=
  (forall i, value i -> R w i) /\ (forall site, value (Loc site) -> B c (Loc site)) /\ B c (Dep w).

(** [direct R A s B]: from [A], the statement leads to [B], and [R] has all that its writes receive. *)
Inductive direct (R : receipts) : abstract -> stmt -> abstract -> Prop :=
  | DirectSkip A B :
      within A B ->
      direct R A skip B
  | DirectSeq A s1 B s2 C :
      direct R A s1 B -> direct R B s2 C ->
      direct R A (s1 ;; s2) C
  | DirectIf A e s1 s2 B :
      direct R A s1 B -> direct R A s2 B ->
      direct R A (if_then_else e s1 s2) B
  | DirectWhile A p e s Invariant B :
      within A Invariant -> direct R Invariant s Invariant -> within Invariant B ->
      direct R A (while_do p e s) B
  | DirectAsg (A : abstract) p x e (B : abstract) :
      (forall c i, c <> AtVariable x -> A c i -> B c i) ->
      stores R B (AtVariable x) (Write p) (gives A e) ->
      direct R A (asg p x e) B
  | DirectFldAsg A e1 p f e2 B :
      within A B ->
      (forall site, gives A e1 (Loc site) -> stores R B (AtField site f) (FieldWrite site p) (gives A e2)) ->
      direct R A (fld_asg e1 p f e2) B
  | DirectDel A e p f B :
      within A B ->
      direct R A (del e p f) B.

Lemma direct_widens R A s B : direct R A s B -> forall C, within B C -> direct R A s C.
Proof.
  unfold within. induction 1; intros; econstructor; unfold within, stores in *; eauto.
  - intuition.
  - intros site Hsite. edestruct H0 as (? & ? & ?); eauto 6.
Qed.
