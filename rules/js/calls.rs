//! Calls. A function is an object, so `holds` says what a call may run.

ascent::ascent_source! {
    #[doc(hidden)]
    calls:

    /// `calls(call, callee)`: `call` is the result of calling `callee`.
    relation calls(Value, Value);

    /// `passes(call, slot, value)`: the value is an argument of the call, or its `this`.
    relation passes(Value, Slot, Value);

    /// `constructs(call, object)`: the call is a `new`, which made this object.
    relation constructs(Value, Site);

    /// `invokes(call, site)`: the call may run a function object from `site`.
    relation invokes(Value, Site);

    /// `enters(call, frame)`: the call may run in this frame.
    relation enters(Value, Frame);

    /// `collects(array, field, value)`: a rest parameter gets an argument.
    relation collects(Site, Field, Value);

    invokes(call, site) <-- holds(callee, site), calls(call, callee);

    // The frame knows its closure, and through that the variables that it captured.
    enters(call, f), holds(f.at(Operand::CALLEE), site) <-- invokes(call, site), host(h), for f in h.frame(*call, *site);

    // The result goes to the call, and an exception to the handler around it.
    frame(f), copies(f.at(Operand::RESULT), call), copies(f.at(Operand::THROWN), h.handler(*call)) <-- enters(call, f), host(h);

    copies(value, f.at(*parameter)) <--
        enters(call, f), passes(call, slot, value), host(h),
        for (wanted, parameter) in &h.code(f).parameters, if wanted.overlaps(*slot);

    collects(f.at(*array), field, value) <--
        enters(call, f), passes(call, slot, value), host(h),
        for (start, array) in &h.code(f).rests, for field in h.place_in_rest(*slot, *start);
    writes(h.collected(*array, *field), array, field, value, ()) <-- collects(array, field, value), host(h);

    // `new` gives its object, as well as any that the function returns.
    copies(object, call) <-- enters(call, f), constructs(call, object), host(h), if h.code(f).builds_this;
}
