(** * Abstract states that can be computed with *)

From Coq Require Export FMapPositive.
From Eosin Require Export Direct.

(** ** Sets of items, as lists *)

Definition same_node (a b : node point) : bool :=
  match a, b with
  | Input p, Input q | Object p, Object q | Write p, Write q => Pos.eqb p q
  | FieldWrite o p, FieldWrite l q => Pos.eqb p q && Pos.eqb o l
  | _, _ => false
  end.

Definition same_item (a b : item) : bool :=
  match a, b with Loc p, Loc q => Pos.eqb p q | Dep m, Dep n => same_node m n | _, _ => false end.

Lemma same_node_eq a b : same_node a b = true -> a = b.
Proof. destruct a, b; cbn; rewrite ?andb_true_iff, ?Pos.eqb_eq; intuition congruence. Qed.

Lemma same_item_eq a b : same_item a b = true -> a = b.
Proof. destruct a, b; cbn; try easy; [intros ->%Pos.eqb_eq|intros ->%same_node_eq]; reflexivity. Qed.

Definition has (items : list item) (i : item) := existsb (same_item i) items.

Lemma has_in items i : has items i = true -> In i items.
Proof. now intros (j & Hj & ->%same_item_eq)%existsb_exists. Qed.

Definition union (a b : list item) := filter (fun i => negb (has b i)) a ++ b.

Lemma in_union a b i : In i (union a b) <-> In i a \/ In i b.
Proof.
  unfold union. rewrite in_app_iff, filter_In.
  destruct (has b i) eqn:Hhas; [apply has_in in Hhas|]; cbn; tauto.
Qed.

(** ** Each slot has a number of its own *)

Fixpoint prefix (p rest : positive) : positive :=
  match p with
  | xH => rest~0
  | xO p => (prefix p rest)~0~1
  | xI p => (prefix p rest)~1~1
  end.

Lemma prefix_injective p : forall q r s, prefix p r = prefix q s -> p = q /\ r = s.
Proof.
  induction p as [p IH|p IH|]; intros [q|q|] r s [=]; try easy; now destruct (IH q r s) as [-> ->].
Qed.

Definition key (c : slot) : positive :=
  match c with AtVariable x => x~0 | AtField site f => (prefix f site)~1 end.

Lemma key_injective a b : key a = key b -> a = b.
Proof. destruct a, b; intros [= E]; [|apply prefix_injective in E as []]; congruence. Qed.

(** ** Tables *)

(** A slot with no entry is as it was at the start. *)
Record entry := { may_be_initial : bool; written : list item }.
Definition table := PositiveMap.t entry.

Definition or_initial (e : option entry) :=
  match e with Some e => e | None => {| may_be_initial := true; written := [] |} end.
Definition entry_at (T : table) (c : slot) := or_initial (PositiveMap.find (key c) T).
Definition items_of (c : slot) (e : entry) := (if may_be_initial e then initial_items c else []) ++ written e.
Definition lookup (T : table) (c : slot) := items_of c (entry_at T c).

(** The abstract state that a table stands for. *)
Definition meaning (T : table) : abstract := fun c i => In i (lookup T c).

Definition replace (T : table) (c : slot) (items : list item) : table :=
  PositiveMap.add (key c) {| may_be_initial := false; written := items |} T.

Lemma lookup_replaced T c items : lookup (replace T c items) c = items.
Proof. unfold lookup, entry_at, replace. now rewrite PositiveMap.gss. Qed.

Lemma lookup_other T c items other : other <> c -> lookup (replace T c items) other = lookup T other.
Proof. intros H. unfold lookup, entry_at, replace. rewrite PositiveMap.gso; auto using key_injective. Qed.

Definition extend (T : table) (c : slot) (items : list item) := replace T c (union items (lookup T c)).

Lemma extend_keeps T c items : within (meaning T) (meaning (extend T c items)).
Proof.
  intros other i. unfold meaning, extend. destruct (Pos.eq_dec (key other) (key c)) as [->%key_injective|].
  - rewrite lookup_replaced, in_union. auto.
  - rewrite lookup_other; congruence.
Qed.

Definition pointwise {X} (f : entry -> entry -> X) : table -> table -> PositiveMap.t X :=
  PositiveMap._map2 (fun a b => match a, b with None, None => None | _, _ => Some (f (or_initial a) (or_initial b)) end).

Definition join : table -> table -> table :=
  pointwise (fun a b =>
    {| may_be_initial := may_be_initial a || may_be_initial b; written := union (written a) (written b) |}).

Lemma join_is_above A B : within (meaning A) (meaning (join A B)) /\ within (meaning B) (meaning (join A B)).
Proof.
  split; intros c i; unfold meaning, lookup, entry_at, join, pointwise, items_of;
    rewrite PositiveMap.gmap2 by reflexivity;
    destruct (PositiveMap.find (key c) A) as [[[] a]|], (PositiveMap.find (key c) B) as [[[] b]|];
    cbn [or_initial may_be_initial written orb]; rewrite ?in_app_iff, ?in_union; cbn; tauto.
Qed.

Definition entry_is_within (a b : entry) :=
  implb (may_be_initial a) (may_be_initial b) && forallb (has (written b)) (written a).

Definition is_within (A B : table) := forallb snd (PositiveMap.elements (pointwise entry_is_within A B)).

Lemma is_within_sound A B : is_within A B = true -> within (meaning A) (meaning B).
Proof.
  unfold is_within. rewrite forallb_forall. intros Hall c i.
  assert (H : entry_is_within (entry_at A c) (entry_at B c) = true).
  { assert (Hkey := fun b H => Hall (key c, b) (PositiveMap.elements_correct _ _ H)).
    unfold pointwise in Hkey. rewrite PositiveMap.gmap2 in Hkey by reflexivity. unfold entry_at.
    destruct (PositiveMap.find (key c) A), (PositiveMap.find (key c) B);
      solve [exact (Hkey _ eq_refl) | reflexivity]. }
  apply andb_true_iff in H as [Hinitial Hwritten]. rewrite forallb_forall in Hwritten.
  unfold meaning, lookup, items_of. rewrite !in_app_iff. intros [H|H]; [left|auto using has_in].
  now destruct (may_be_initial (entry_at A c)), (may_be_initial (entry_at B c)).
Qed.
