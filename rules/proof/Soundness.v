(** * The [direct] analysis covers every run *)

From Eosin Require Export Direct Safety.

(** ** The abstraction: dropping the times *)

Definition untimed (n : node moment) : node point :=
  match n with
  | Input x => Input x
  | Object made => Object (place made)
  | Write written => Write (place written)
  | FieldWrite made written => FieldWrite (place made) (place written)
  end.

Definition slot_of (c : cell) : slot :=
  match c with OfVariable x => AtVariable x | OfObject made f => AtField (place made) f end.

Definition describes (items : item -> Prop) (v : value) (d : list (node moment)) :=
  (forall l, v = Reference l -> items (Loc (place l))) /\ (forall n, In n d -> items (Dep (untimed n))).

(** The environment and the heap are covered: each cell's object, and its last write. *)
Definition covers (A : abstract) (m : store) :=
  forall c v w, m c = Some (v, w) -> describes (A (slot_of c)) v [w].

(** Each flow that was made, and each object that was stored, is in [R]. *)
Definition records (R : receipts) (st : state) :=
  (forall source w, In (source, w) (flows st) -> R (untimed w) (Dep (untimed source))) /\
  (forall w l, In (w, l) (pointers st) -> R (untimed w) (Loc (place l))).

(** ** Writes *)

Lemma covers_within A B m : covers A m -> within A B -> covers B m.
Proof. intros H HAB c v w [? ?]%H. split; auto. Qed.

Lemma write_is_recorded R B c w items st v d :
  stores R B (slot_of c) (untimed w) items -> describes items v d -> records R st -> records R (write st c w v d).
Proof.
  intros [HR _] [Hsite Hsources] [Hflows Hpointers]. split; cbn.
  - intros source w1 [(n & [= <- <-] & Hn)%in_map_iff|]%in_app_or; auto.
  - destruct v; [assumption|]. intros w1 l [[= <- <-]|]; auto.
Qed.

Lemma write_is_covered R A B c w items m v d :
  stores R B (slot_of c) (untimed w) items -> describes items v d -> covers A m ->
  (forall other i, c <> other -> A (slot_of other) i -> B (slot_of other) i) ->
  covers B (update m c (Some (v, w))).
Proof.
  intros (_ & Hsites & Hlast) [Hsite _] Hm Hrest other v1 w1. unfold update.
  destruct (same_cell c other) as [<-|].
  - intros [= <- <-]. split; [auto|]. now intros n [<-|[]].
  - intros [? ?]%Hm. split; auto.
Qed.

(** ** Expressions and statements *)

Section Soundness.
  Context (R : receipts).

  Notation safely := (safe (records R)).

  (** An expression changes no cell. *)
  Definition evaluates (m : store) (items : item -> Prop) : condition := fun st r =>
    match r with Value v d => cells st = m /\ describes items v d | Error => True | Done => False end.

  Definition leads_to (B : abstract) : condition := fun st r =>
    match r with Done => covers B (cells st) | Error => True | Value _ _ => False end.

  (** Applies the rule for the term in the goal. *)
  Ltac step :=
    match goal with |- safe _ ?n _ _ _ => destruct n; [exact I|]; cbn [safe select] end.

  (** Goes on after a premise that [H] says is safe. *)
  Tactic Notation "after" uconstr(H) :=
    eapply safe_weakens; [eapply H; cbn; eauto | reflexivity | unfold leaving].

  (** Closes the cases in which Abort applies, or that cannot be. *)
  Ltac aborts := try solve [easy | intros; step; easy].

  Lemma expression_is_safe A m : covers A m ->
    forall (e : expr) n st, cells st = m -> safely n st e (evaluates m (gives A e)).
  Proof.
    intros Hm. induction e as [c|p x|op e1 IH1 e2 IH2|p|e IH p f]; intros n st Hst; step.
    - easy.
    - rewrite Hst. destruct (m (OfVariable x)) as [[v w]|] eqn:Hx; aborts.
      apply Hm in Hx as [? ?]. split; [easy|]. repeat split; eauto using gives.
    - after IH1. intros st1 [|v1 d1|]; aborts. intros (Hst1 & _ & Hd1). step.
      after IH2. intros st2 [|v2 d2|]; aborts. intros (Hst2 & _ & Hd2). step.
      destruct (operate op v1 v2); aborts. split; [easy|]. repeat split; [easy..|].
      intros source [|]%in_app_or; eauto using gives.
    - split; [easy|]. repeat split; [easy|intros l [= <-]|intros source [<-|[]]]; constructor.
    - after IH. intros st1 [|[|l] d|]; aborts. intros (Hst1 & Hl & Hd). step.
      rewrite Hst1. destruct (m (OfObject l f)) as [[v w]|] eqn:Hf; aborts.
      apply Hm in Hf as [Hv Hw]. cbn in Hv, Hw. split; [easy|]. repeat split; [easy|eauto using gives|].
      intros source [<-|]; eauto 6 using gives.
  Qed.

  Lemma loop_is_safe Invariant p e (s : stmt) :
    (forall n st, covers Invariant (cells st) -> safely n st s (leads_to Invariant)) ->
    forall n st, covers Invariant (cells st) -> safely n st (while_do p e s) (leads_to Invariant).
  Proof.
    intros Hbody n. induction n as [n IH] using lt_wf_ind. intros st Hst. step.
    after (expression_is_safe _ _ Hst). intros st1 [|[[[]|]|] d|]; aborts; intros [Hst1 _]; step.
    - rewrite <- Hst1 in Hst. after Hbody. intros st2 []; aborts. intros Hst2. step.
      after (IH n). now intros st3 [].
    - split; [easy|]. cbn. now rewrite Hst1.
  Qed.

  Lemma statement_is_safe A s B : direct R A s B ->
    forall n st, covers A (cells st) -> safely n st s (leads_to B).
  Proof.
    induction 1 as [A B HAB|A s1 B s2 C _ IH1 _ IH2|A e s1 s2 B _ IH1 _ IH2|A p e s Invariant B HA _ IH HB
                   |A p x e B Hrest Hstores|A e1 p f e2 B HAB Hstores|A e p f B HAB]; intros n st Hst.
    - step. split; [easy|]. now apply (covers_within A).
    - step. after IH1. intros st1 []; aborts. intros Hst1. step. after IH2. now intros st2 [].
    - step. after (expression_is_safe _ _ Hst). intros st1 [|[[b|]|] d|]; aborts. intros [Hst1 _].
      rewrite <- Hst1 in Hst. destruct b; step; [after IH1|after IH2]; now intros st2 [].
    - apply (covers_within _ Invariant) in Hst; [|assumption].
      after (loop_is_safe _ _ _ _ IH). intros st1 []; cbn; eauto using covers_within.
    - step. after (expression_is_safe _ _ Hst). intros st1 [|v d|]; aborts. intros [Hst1 Hv]. step. split.
      + intros Hrecords. now apply (write_is_recorded R B _ _ (gives A e)).
      + cbn. rewrite Hst1. apply (write_is_covered R A B _ _ (gives A e) _ v d); try assumption.
        intros [] i Hother; apply Hrest; cbn; congruence.
    - step. after (expression_is_safe _ _ Hst). intros st1 [|[|l] d1|]; aborts. intros (Hst1 & Hl & _). step.
      specialize (Hstores _ (Hl l eq_refl)).
      after (expression_is_safe _ _ Hst). intros st2 [|v d|]; aborts. intros [Hst2 Hv]. step. split.
      + intros Hrecords. now apply (write_is_recorded R B _ _ (gives A e2)).
      + cbn. rewrite Hst2. apply (write_is_covered R A B _ _ (gives A e2) _ v d); auto.
    - step. after (expression_is_safe _ _ Hst). intros st1 [|[|l] d|]; aborts. intros [Hst1 _]. step.
      destruct (cells st1 (OfObject l f)); aborts. split; [easy|]. apply (covers_within A); [|assumption].
      cbn. rewrite Hst1. intros c v w. unfold update. destruct same_cell; [easy|apply Hst].
  Qed.
End Soundness.

Lemma initial_covers_start inputs : covers initial (cells (start inputs)).
Proof.
  intros [x|] v w; cbn; [|easy]. destruct (inputs x); [|easy]. intros [= <- <-].
  split; [easy|]. intros n [<-|[]]. now left.
Qed.

(** Whether the run ends, aborts or runs out of fuel, its flows and pointers are in the result.
    If it ends normally, its final state is covered too. *)
Theorem soundness R A s B : direct R A s B -> within initial A ->
  forall inputs fuel, let o := run s inputs fuel in
  records R (reached o) /\ (ending o = Some Done -> covers B (cells (reached o))).
Proof.
  intros H HA inputs fuel o.
  assert (Hsafe : satisfies (records R) (leads_to B) o).
  { apply safe_runs; [easy..|]. eauto using statement_is_safe, covers_within, initial_covers_start. }
  destruct Hsafe as [Hrecords Hend]. split; [assumption|apply Hend].
Qed.

Corollary soundness_for_derivations R s B inputs st r :
  direct R initial s B -> reduces (start inputs) s st r ->
  records R st /\ (r = Done -> covers B (cells st)).
Proof.
  intros H [fuel E]%run_agrees_with_the_rules.
  destruct (soundness _ _ _ _ H (fun _ _ Hi => Hi) inputs fuel) as [Hrecords Hend].
  rewrite E in *. split; [assumption|]. intros ->. now apply Hend.
Qed.
