//! The figure "Rules for the Abstract Reduction Relation" as printed, with op♯ = ∅. It is unsound.
//!
//! There is one group of rules for each inference rule, under its name. A state E♯, H♯ is kept at
//! every program point. An abstract value (l♯, d♯) is a set of items: `Loc(site)` for l♯, `Dep(node)`
//! for d♯. A state is a set of (slot, item), so ⊔ is union, and the least fixpoint that Datalog
//! computes is the least E♯₀, H♯₀ of rule While.

ascent::ascent_source! {
    #[doc(hidden)]
    paper:

    // The syntax. The first column is the term itself.
    relation skip(Term);
    relation seq(Term, Term, Term);
    relation if_then_else(Term, Term, Term, Term);
    relation while_do(Term, Term, Term);
    relation asg(Term, Variable, Term);
    relation fld_asg(Term, Term, Field, Term);
    relation del(Term, Term, Field);
    relation var(Term, Variable);
    relation bin(Term, Term, Term);
    relation obj(Term);
    relation fld(Term, Term, Field);

    /// `before(t, slot, item)`: the state to the left of →♯, for the term `t`.
    relation before(Term, Slot, Item);

    /// `after(s, slot, item)`: the state to the right of →♯, for the statement `s`.
    relation after(Term, Slot, Item);

    /// `gives(e, item)`: the (l♯, d♯) to the right of →♯, for the expression `e`.
    relation gives(Term, Item);

    /// `flow(source, store)`: Δ♯. Every rule passes on the union of its premises' flows.
    relation flow(Node, Node);

    /// `points_to(store, site)`: the flows from l♯, which are all that the paper's example shows.
    relation points_to(Node, Site);

    // Skip
    after(s, slot, item) <-- before(s, slot, item), skip(s);

    // Seq
    before(s1, slot, item) <-- before(s, slot, item), seq(s, s1, _);
    before(s2, slot, item) <-- after(s1, slot, item), seq(_, s1, s2);
    after(s, slot, item) <-- after(s2, slot, item), seq(s, _, s2);

    // If: the guard is not looked at.
    before(s1, slot, item), before(s2, slot, item) <-- before(s, slot, item), if_then_else(s, _, s1, s2);
    after(s, slot, item) <-- after(s1, slot, item), if_then_else(s, _, s1, _);
    after(s, slot, item) <-- after(s2, slot, item), if_then_else(s, _, _, s2);

    // While: E♯₀, H♯₀ is the state before the body, and also the result.
    before(body, slot, item) <-- before(s, slot, item), while_do(s, _, body);
    before(body, slot, item) <-- after(body, slot, item), while_do(_, _, body);
    after(s, slot, item) <-- before(body, slot, item), while_do(s, _, body);

    // Asg
    before(e, slot, item) <-- before(s, slot, item), asg(s, _, e);
    after(s, slot, item) <-- before(s, slot, item), asg(s, x, _), if *slot != Slot::Variable(*x);
    after(s, Slot::Variable(*x), item), flow(item.node(), Node::of(*s)) <-- gives(e, item), asg(s, x, e);
    points_to(Node::of(*s), site) <-- gives(e, item), asg(s, _, e), if let Item::Loc(site) = item;

    // FldAsg
    before(e1, slot, item), before(e2, slot, item), after(s, slot, item) <--
        before(s, slot, item), fld_asg(s, e1, _, e2);
    after(s, Slot::Cell(*l1, *f), item), flow(item.node(), Node::field(*l1, *s)) <--
        gives(e1, base), fld_asg(s, e1, f, e2), if let Item::Loc(l1) = base, gives(e2, item);
    points_to(Node::field(*l1, *s), l2) <--
        gives(e1, base), fld_asg(s, e1, _, e2), if let Item::Loc(l1) = base,
        gives(e2, item), if let Item::Loc(l2) = item;

    // Del
    before(e, slot, item), after(s, slot, item) <-- before(s, slot, item), del(s, e, _);
    flow(source, Node::field(*l, *s)) <--
        gives(e, base), del(s, e, _), if let Item::Loc(l) = base,
        gives(e, item), if let Item::Dep(source) = item;

    // Cst gives (∅, ∅), which takes no rule.

    // Var: the source is labelled with the point of this read, not with the last write.
    gives(e, Item::Dep(Node::of(*e))) <-- var(e, _);
    gives(e, item) <-- before(e, slot, item), var(e, x), if *slot == Slot::Variable(*x);

    // Bin: op♯ drops both l♯.
    before(e1, slot, item), before(e2, slot, item) <-- before(e, slot, item), bin(e, e1, e2);
    gives(e, item) <-- gives(e1, item), bin(e, e1, _), if let Item::Dep(_) = item;
    gives(e, item) <-- gives(e2, item), bin(e, _, e2), if let Item::Dep(_) = item;

    // Obj: d♯ is empty.
    gives(e, Item::Loc(*e)) <-- obj(e);

    // Fld
    before(e1, slot, item) <-- before(e, slot, item), fld(e, e1, _);
    gives(e, item) <-- gives(e1, item), fld(e, e1, _), if let Item::Dep(_) = item;
    gives(e, Item::Dep(Node::field(*l, *e))) <-- gives(e1, base), fld(e, e1, _), if let Item::Loc(l) = base;
    gives(e, item) <--
        gives(e1, base), fld(e, e1, f), if let Item::Loc(l) = base, before(e, Slot::Cell(*l, *f), item);
}
