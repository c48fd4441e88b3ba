(** * Reasoning about runs that may not end

    [safe n st t post]: down to the depth [n], each axiom in the derivation of [t] leaves a [good] state,
    and if the derivation ends, [post] holds. *)

From Eosin Require Export Interpreter.

Section Safety.
  Context (good : state -> Prop) (good_log : forall a st, good st -> good (log a st)).

  Definition condition := state -> result -> Prop.

  Definition leaving rule (post : condition) : condition := fun st r => post (leave rule st) r.

  Fixpoint safe (n : nat) (st : state) (t : term) (post : condition) : Prop :=
    match n with
    | O => True
    | S n =>
        match select st t with
        | Zero after r => (good st -> good after) /\ post after r
        | One rule t => safe n (enter rule st) t (leaving rule post)
        | Two rule t next => safe n (enter rule st) t (fun st1 r1 => safe n st1 (next r1) (leaving rule post))
        end
    end.

  Lemma safe_weakens n : forall m st t (post weaker : condition),
    safe n st t post -> m <= n -> (forall st r, post st r -> weaker st r) -> safe m st t weaker.
  Proof.
    induction n as [|n IH]; intros [|m] st t post weaker H Hle Himplies; try easy.
    apply le_S_n in Hle. cbn in *. destruct (select st t); unfold leaving in *.
    - intuition.
    - eauto.
    - eapply IH; [eassumption..|]. cbn. eauto.
  Qed.

  (** What a result must satisfy for the rest of the run to be safe. *)
  Fixpoint awaits n (stack : list frame) (post : condition) : condition :=
    match stack with
    | [] => post
    | First rule next :: below => fun st r => safe n st (next r) (leaving rule (awaits n below post))
    | Last rule :: below => leaving rule (awaits n below post)
    end.

  Lemma awaits_less n post stack : forall st r, awaits (S n) stack post st r -> awaits n stack post st r.
  Proof.
    induction stack as [|[] below IH]; cbn [awaits]; unfold leaving; auto.
    eauto using safe_weakens.
  Qed.

  Definition satisfies (post : condition) (o : outcome) :=
    good (reached o) /\ forall r, ending o = Some r -> post (reached o) r.

  Theorem safe_runs post n : forall st t stack,
    good st -> safe n st t (awaits n stack post) -> satisfies post (derive n st t stack).
  Proof.
    induction n as [|n IH]; intros st t stack Hgood H; [easy|].
    apply safe_weakens with (m := S n) (weaker := awaits n stack post) in H; auto using awaits_less.
    cbn [safe derive] in *. destruct (select st t) as [after r| |]; try (apply IH; [apply good_log|]; assumption).
    destruct H as [Hafter H]. specialize (Hafter Hgood). revert after Hafter H.
    induction stack as [|[] below IHstack]; cbn; intros.
    - split; cbn; congruence.
    - now apply IH.
    - apply IHstack; [apply good_log|]; assumption.
  Qed.
End Safety.
