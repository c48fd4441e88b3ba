//! Taint through calls. A function is analysed once for each fact that enters it, whichever call brings that.
//!
//! A forward fact enters by a parameter, and leaves by the result or an exception. A backward fact enters by the
//! result, and leaves by a parameter: that is how a function changes its arguments.

ascent::ascent_source! {
    #[doc(hidden)]
    taint_calls:

    relation enters(Value, Frame);
    relation called_in(Value, Frame);
    /// `encloses(outer, inner)`: the inner frame is the outer one, or is a closure or a copy under it.
    relation encloses(Frame, Frame);
    /// `binds(call, slot, value)` and `port(frame, slot, value)`: the two sides of an argument, result or exception.
    relation binds(Value, Slot, Value);
    relation port(Frame, Slot, Value);
    /// `catches(call, handler)` and `constructs(call, object)`, as in the call graph.
    relation catches(Value, Value);
    relation constructs(Value, Site);
    relation builds_this(Frame);

    binds(call, Slot::Result, call) <-- enters(call, _);
    binds(call, Slot::Thrown, handler) <-- catches(call, handler);
    copies(object, call) <-- constructs(call, object), enters(call, frame), builds_this(frame);

    /// `is_deferred(frame)`: it goes on after its call has returned.
    relation is_deferred(Frame);

    /// `entered(context, fact, call)`: by this call, the fact makes the context.
    relation entered(Context, Fact, Value);
    /// `only_whole(port)`: a model takes no notice of what is inside this parameter.
    relation only_whole(Value);

    // For the callee, the fact holds from its start, or only after its end, or at a time that is not known.
    entered(context, fact, call), step(entry.in_context(context), fact) <--
        reached(value, fact), binds(call, slot, value), if slot.is_input() || *slot == Slot::Result && fact.is_backward,
        when(call, read, write), terms(t), enters(call, frame), port(frame, wanted, port), if wanted.overlaps(*slot),
        agg shallow = count() in only_whole(port), if shallow == 0 || fact.is_whole(),
        agg deferred = count() in is_deferred(frame),
        let since = if deferred == 0 { fact.since.seen_from(*read, *write) } else { fact.since.seen_after(*read) },
        let entry = fact.entering(*port, *call == fact.value, since), let context = t.context(*frame, entry);

    /// `leaves(fact, frame, slot)`, and `summary(context, slot, fact)` if it leaves the frame that its context entered.
    relation leaves(Fact, Frame, Slot);
    relation changes(Fact, Frame, Slot);
    relation summary(Context, Slot, Fact);
    /// `returns(to, from, inner)`: a step across a call, and the last fact inside the callee.
    relation returns(Fact, Fact, Fact);

    leaves(fact, frame, slot) <-- reached(value, fact), port(frame, slot, value), if !slot.is_input() && !fact.is_backward;
    leaves(fact, frame, slot) <-- changes(fact, frame, slot), !is_deferred(frame);
    leaves(fact, frame, slot) <-- changes(fact, frame, slot), if [Time::ANY, Time::LATE].contains(&fact.since);
    // A deferred function can change its argument long after the call.
    step(fact.anytime(), fact) <-- changes(fact, frame, _), is_deferred(frame), if ![Time::ANY, Time::LATE].contains(&fact.since);
    changes(fact, frame, slot) <-- reached(value, fact), port(frame, slot, value), if slot.is_input() && fact.is_backward;
    summary(fact.context, slot, fact) <-- leaves(fact, frame, slot), terms(t), if t.frame(fact.context) == *frame;
    step(to, fact), returns(to, fact, inner) <--
        entered(context, fact, call), summary(context, wanted, inner), binds(call, slot, value), if wanted.overlaps(*slot),
        when(call, _, now), let to = inner.returning(*value, fact, *now);

    // A fact that started in the frame, or came in through a variable, goes back to all its calls.
    // It keeps a context only while it is inside that context's function.
    step(fact.leaving(*value, *now).in_context(if inside > 0 { fact.context } else { Context::NONE }), fact) <--
        leaves(fact, frame, wanted), terms(t), let entered_by = t.frame(fact.context), if entered_by != *frame,
        enters(call, frame), binds(call, slot, value), if wanted.overlaps(*slot), when(call, _, now),
        called_in(call, caller), agg inside = count() in encloses(entered_by, caller);
}
