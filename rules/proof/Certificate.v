(** * Checking a result that was computed elsewhere *)

From Eosin Require Export Soundness Analyzer.

(** The function covers every run, for every program that it has an answer for. *)
Theorem analyze_is_sound s a : analyze s = Some a ->
  forall inputs fuel, let o := run s inputs fuel in
  records (receives a) (reached o) /\ (ending o = Some Done -> covers (meaning (final a)) (cells (reached o))).
Proof.
  intros H%analyze_is_direct. apply (soundness _ _ _ _ H).
  intros c i Hi. unfold meaning, lookup, entry_at. rewrite PositiveMap.gempty. now apply in_or_app; left.
Qed.

(** What a certificate states. *)
Definition cover_every_run
    (claimed_flows : list (node point * node point)) (claimed_pointers : list (node point * point)) (s : stmt) :=
  forall inputs fuel, let st := reached (run s inputs fuel) in
  (forall source w, In (source, w) (flows st) -> In (untimed source, untimed w) claimed_flows) /\
  (forall w l, In (w, l) (pointers st) -> In (untimed w, place l) claimed_pointers).

(** The claims are put in buckets by their stores, so that each is found quickly. *)
Definition claim := (node point * item)%type.

Definition bucket_of (w : node point) : positive :=
  match w with Input p | Object p | Write p => p | FieldWrite site p => prefix p site end.

Definition bucket (index : PositiveMap.t (list claim)) (k : positive) :=
  match PositiveMap.find k index with Some claims => claims | None => [] end.

Definition index_of : list claim -> PositiveMap.t (list claim) :=
  fold_right (fun c index => let k := bucket_of (fst c) in PositiveMap.add k (c :: bucket index k) index)
    (PositiveMap.empty _).

Lemma bucket_has_only_claims claims : forall k, incl (bucket (index_of claims) k) claims.
Proof.
  induction claims as [|c claims IH]; intros k; unfold bucket; cbn [index_of fold_right].
  - now rewrite PositiveMap.gempty.
  - destruct (Pos.eq_dec k (bucket_of (fst c))) as [->|].
    + rewrite PositiveMap.gss. apply incl_cons; [now left|apply incl_tl, IH].
    + rewrite PositiveMap.gso by assumption. apply incl_tl, IH.
Qed.

Definition is_claimed index (w : node point) (i : item) :=
  existsb (fun c : claim => same_item (snd c) i && same_node (fst c) w) (bucket index (bucket_of w)).

Definition accepts (claimed_flows : list (node point * node point)) (claimed_pointers : list (node point * point)) s :=
  let index := index_of (map (fun '(source, w) => (w, Dep source)) claimed_flows ++
                         map (fun '(w, site) => (w, Loc site)) claimed_pointers) in
  match analyze s with
  | Some a => forallb (fun '(w, items) => forallb (is_claimed index w) items) (received a)
  | None => false
  end.

Theorem accepted_claims_cover claimed_flows claimed_pointers s :
  accepts claimed_flows claimed_pointers s = true -> cover_every_run claimed_flows claimed_pointers s.
Proof.
  unfold accepts. set (claims := _ ++ _). destruct (analyze s) as [a|] eqn:Ha; [|easy].
  rewrite forallb_forall. intros Hall inputs fuel.
  assert (Hclaims : forall w i, receives a w i -> In (w, i) claims).
  { intros w i (items & Hw%Hall & Hi). rewrite forallb_forall in Hw.
    apply Hw, existsb_exists in Hi as ([w1 i1] & Hin%bucket_has_only_claims & Hsame). cbn in Hsame.
    now apply andb_true_iff in Hsame as [->%same_item_eq ->%same_node_eq]. }
  destruct (analyze_is_sound _ _ Ha inputs fuel) as [[Hflows Hpointers] _].
  split; [intros source w H%Hflows%Hclaims|intros w l H%Hpointers%Hclaims];
    apply in_app_or in H as [H|H]; apply in_map_iff in H as ([] & [=] & Hin); congruence.
Qed.
