//! Taint in what functions share: captured variables, and the objects that outlive a request.
//!
//! A closure is part of the run of the function around it. So a fact keeps its context on the way in, and on the
//! way out it takes the context of that run again.

ascent::ascent_source! {
    #[doc(hidden)]
    taint_variables:

    /// `gets(read, variable)` and `sets(write, variable)`. An object that stands in for others counts as a variable.
    relation gets(Value, Value);
    relation sets(Value, Value);
    /// `crosses(access, frame, home)`: the access is in another frame than the variable.
    relation crosses(Value, Frame, Frame);
    /// `owner(variable, frame)`: it belongs to one run of a function. A module's variable has no owner.
    relation owner(Value, Frame);

    relation gotten(Value, Fact);

    step(fact.at(*variable).stored(*now), fact) <--
        reached(write, fact), sets(write, variable), if !fact.is_backward, !crosses(write, _, _), when(write, _, now);
    gotten(read, fact) <--
        reached(variable, fact), gets(read, variable), !crosses(read, _, _), when(read, now, _), if !fact.is_whole() || fact.since.precedes(*now);
    step(fact.at(*read).loaded(), fact) <-- gotten(read, fact), !replaced(read, _);
    step(fact.at(*read).loaded(), fact) <-- gotten(read, fact), replaced(read, time), if !fact.is_whole() || !fact.since.is_over_by(*time);
    step(fact.at(*read).anytime().loaded(), fact) <-- reached(variable, fact), gets(read, variable), crosses(read, _, _);

    // A change to what a variable holds is a change to all that was assigned to it.
    step(fact.back_at(*variable), fact) <-- reached(read, fact), gets(read, variable), if fact.is_backward, !crosses(read, _, _);
    step(fact.back_at(*write), fact) <-- reached(variable, fact), sets(write, variable), if fact.is_backward, !crosses(write, _, _);
    step(fact.back_at(*write).anytime(), fact) <-- reached(variable, fact), sets(write, variable), if fact.is_backward, crosses(write, _, _);

    /// `escapes(fact, to)`: the fact gets to a variable of another frame.
    relation escapes(Fact, Fact);
    relation changes_outer(Fact, Value, Frame, Frame);
    /// `serves(frame)`: it may run for a request. What belongs to any other frame outlives the request, and a
    /// write with an unknown key into that is a *stray* one. `outlives(fact, path)` gives the path as it is then.
    relation serves(Frame);
    relation outlives(Fact, Path);
    /// `climbs(start, owner, context)`: the search for the owner's context has come up to this one.
    relation climbs(Context, Frame, Context);

    escapes(fact, fact.at(*variable).stored(Time::ANY)) <-- reached(write, fact), sets(write, variable), if !fact.is_backward, crosses(write, _, _);
    changes_outer(fact, variable, frame, home) <-- reached(read, fact), gets(read, variable), if fact.is_backward, crosses(read, frame, home);
    escapes(fact, fact.back_at(*variable).anytime()) <-- changes_outer(fact, variable, frame, _), !serves(frame);
    escapes(fact, fact.back_at(*variable).anytime()) <-- changes_outer(fact, variable, _, home), serves(home);
    escapes(fact, fact.back_at(*variable).anytime().with_path(path)), outlives(fact, path) <--
        changes_outer(fact, variable, frame, home), serves(frame), !serves(home),
        terms(t), let path = t.rename(fact.path, fields::ANY, fields::STRAY);

    /// `seeks(start, owner, fact, to)`, and `is_inside(start, owner, context)` once the search has ended there.
    relation seeks(Context, Frame, Fact, Fact);
    relation is_inside(Context, Frame, Context);
    relation called_from(Context, Context);

    seeks(fact.context, frame, fact, to), climbs(fact.context, frame, fact.context) <-- escapes(fact, to), owner(to.value, frame);
    called_from(context, caller.context) <-- entered(context, caller, _);
    climbs(start, frame, outer) <--
        climbs(start, frame, context), called_from(context, outer), terms(t), if t.frame(*context) != *frame, encloses(frame, t.frame(*context));
    is_inside(start, frame, context) <-- climbs(start, frame, context), terms(t), if t.frame(*context) == *frame;
    is_inside(start, frame, Context::NONE) <-- climbs(start, frame, context), terms(t), !encloses(frame, t.frame(*context));
    step(to.in_context(*context), fact) <-- seeks(start, frame, fact, to), is_inside(start, frame, context);
    step(to.in_context(Context::NONE), fact) <-- escapes(fact, to), !owner(to.value, _);
}
