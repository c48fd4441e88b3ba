(** * The [direct] analysis, as a function that satisfies the relation *)

From Eosin Require Export Tables.

Definition is_dep (i : item) := match i with Dep _ => true | Loc _ => false end.
Definition sites (items : list item) := flat_map (fun i => match i with Loc site => [site] | Dep _ => [] end) items.

Lemma in_sites items site : In (Loc site) items -> In site (sites items).
Proof. intros H. apply in_flat_map. exists (Loc site). cbn. auto. Qed.

Fixpoint evaluate (T : table) (e : expr) : list item :=
  match e with
  | cst _ => []
  | var _ x => lookup T (AtVariable x)
  | bin _ e1 e2 => filter is_dep (union (evaluate T e2) (evaluate T e1))
  | obj p => [Loc p; Dep (Object p)]
  | fld e _ f =>
      let base := evaluate T e in
      fold_right (fun site => union (lookup T (AtField site f))) (filter is_dep base) (sites base)
  end.

Lemma evaluate_gives T e i : gives (meaning T) e i -> In i (evaluate T e).
Proof.
  induction 1 as [| | | | |e p f n _ IH|e p f site i _ IH Hcell]; cbn [evaluate];
    rewrite ?filter_In, ?in_union; cbn [In]; auto.
  - induction (sites _); cbn [fold_right]; rewrite ?in_union, ?filter_In; auto.
  - apply in_sites in IH. induction (sites _); [easy|]. apply in_union. destruct IH as [->|]; auto.
Qed.

(** What a cell holds after the write [w] of [value]. *)
Definition content (w : node point) (value : list item) := Dep w :: map Loc (sites value).

(** An inner loop starts from its last invariant. Without that, the work is exponential in the nesting. *)
Definition invariants := PositiveMap.t table.

Record analysis := {
  final : table;
  received : list (node point * list item);
  loops : invariants
}.

Definition receives (a : analysis) : receipts := fun w i => exists items, In (w, items) (received a) /\ In i items.

Notation "'do' x <- step ; rest" := (match step with Some x => rest | None => None end)
  (at level 200, x name, step at level 100, rest at level 200).

(** Goes round a loop until its state stops growing, and fails after so many [rounds]. *)
Fixpoint iterate (body : table -> invariants -> option analysis) p (rounds : nat) T known : option analysis :=
  match rounds with
  | O => None
  | S rounds =>
      do a <- body T known;
      if is_within (final a) T
      then Some {| final := T; received := received a; loops := PositiveMap.add p T (loops a) |}
      else iterate body p rounds (join (final a) T) (loops a)
  end.

Fixpoint analyze_from (rounds : nat) (s : stmt) (T : table) (known : invariants) : option analysis :=
  match s with
  | skip | del _ _ _ => Some {| final := T; received := []; loops := known |}
  | s1 ;; s2 =>
      do a <- analyze_from rounds s1 T known;
      do b <- analyze_from rounds s2 (final a) (loops a);
      Some {| final := final b; received := received a ++ received b; loops := loops b |}
  | if_then_else _ s1 s2 =>
      do a <- analyze_from rounds s1 T known;
      do b <- analyze_from rounds s2 T (loops a);
      Some {| final := join (final a) (final b); received := received a ++ received b; loops := loops b |}
  | while_do p _ s =>
      let first := match PositiveMap.find p known with Some last => join T last | None => T end in
      iterate (analyze_from rounds s) p rounds first known
  | asg p x e =>
      let value := evaluate T e in
      Some {| final := replace T (AtVariable x) (content (Write p) value);
              received := [(Write p, value)]; loops := known |}
  | fld_asg e1 p f e2 =>
      let bases := sites (evaluate T e1) in
      let value := evaluate T e2 in
      Some {| final := fold_right (fun site T => extend T (AtField site f) (content (FieldWrite site p) value)) T bases;
              received := map (fun site => (FieldWrite site p, value)) bases; loops := known |}
  end.

Definition analyze (s : stmt) : option analysis :=
  analyze_from (2 ^ 16) s (PositiveMap.empty _) (PositiveMap.empty _).

(** ** It satisfies the relation *)

Definition includes (R : receipts) (all : list (node point * list item)) :=
  forall w items i, In (w, items) all -> In i items -> R w i.

Lemma includes_both R a b : includes R (a ++ b) -> includes R a /\ includes R b.
Proof. split; intros w items i Hw; apply H, in_or_app; auto. Qed.

Lemma content_stores (R : receipts) (B : abstract) c w T e :
  (forall i, In i (evaluate T e) -> R w i) -> (forall i, In i (content w (evaluate T e)) -> B c i) ->
  stores R B c w (gives (meaning T) e).
Proof.
  intros HR HB. repeat split; intros; [apply HR|apply HB; right; apply in_map, in_sites|apply HB; left];
    auto using evaluate_gives.
Qed.

Lemma iterate_finds_invariant R s body p :
  (forall T known a, body T known = Some a -> includes R (received a) -> direct R (meaning T) s (meaning (final a))) ->
  forall rounds T known a, iterate body p rounds T known = Some a -> includes R (received a) ->
  within (meaning T) (meaning (final a)) /\ direct R (meaning (final a)) s (meaning (final a)).
Proof.
  intros Hbody. induction rounds as [|rounds IH]; intros T known a; [easy|]. cbn [iterate].
  destruct (body T known) as [b|] eqn:Hb; [|easy]. destruct (is_within (final b) T) eqn:Hstable.
  - intros [= <-] HR. split; [easy|]. eauto using direct_widens, is_within_sound.
  - intros Ha HR. destruct (IH _ _ _ Ha HR) as [Habove Hinvariant]. split; [|assumption].
    intros c i H. apply Habove. now apply (join_is_above (final b) T).
Qed.

Lemma analyze_from_is_direct R rounds s : forall T known a,
  analyze_from rounds s T known = Some a -> includes R (received a) -> direct R (meaning T) s (meaning (final a)).
Proof.
  induction s as [|s1 IH1 s2 IH2|e s1 IH1 s2 IH2|p e s IH|p x e|e1 p f e2|e p f];
    intros T known a; cbn [analyze_from].
  - intros [= <-] _. now constructor.
  - destruct (analyze_from _ s1) as [a1|] eqn:H1; [|easy]. destruct (analyze_from _ s2) as [a2|] eqn:H2; [|easy].
    intros [= <-] [? ?]%includes_both. econstructor; cbn; eauto.
  - destruct (analyze_from _ s1) as [a1|] eqn:H1; [|easy]. destruct (analyze_from _ s2) as [a2|] eqn:H2; [|easy].
    intros [= <-] [? ?]%includes_both. destruct (join_is_above (final a1) (final a2)).
    constructor; eauto using direct_widens.
  - intros Ha HR. destruct (iterate_finds_invariant R s _ _ IH _ _ _ _ Ha HR) as [Habove Hinvariant].
    apply DirectWhile with (meaning (final a)); try easy. intros c i H. apply Habove.
    destruct (PositiveMap.find p known) as [last|]; [now apply (proj1 (join_is_above T last))|assumption].
  - intros [= <-] HR. constructor; cbn [final].
    + intros c i Hc. unfold meaning. now rewrite lookup_other.
    + apply content_stores; intros i; [apply HR; now left|]. unfold meaning. now rewrite lookup_replaced.
  - intros [= <-] HR. constructor; cbn [final received] in *.
    + clear HR. induction (sites (evaluate T e1)); [easy|]. intros c i H. apply extend_keeps. auto.
    + intros site Hsite%evaluate_gives%in_sites. apply content_stores; intros i.
      * apply HR, in_map_iff. eauto.
      * clear HR. intros Hi. induction (sites (evaluate T e1)); [easy|]. cbn [fold_right].
        destruct Hsite as [->|]; [|apply extend_keeps; auto].
        unfold meaning, extend at 1. rewrite lookup_replaced, in_union. auto.
  - intros [= <-] _. now constructor.
Qed.

Theorem analyze_is_direct s a :
  analyze s = Some a -> direct (receives a) (meaning (PositiveMap.empty _)) s (meaning (final a)).
Proof. intros H. apply (analyze_from_is_direct _ _ _ _ _ _ H). intros w items i. now exists items. Qed.
