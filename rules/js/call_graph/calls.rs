//! Calls. A function is an object, so `holds` says what a call may run.

ascent::ascent_source! {
    #[doc(hidden)]
    js_calls:

    /// `invokes(call, site)`: the call may run a function from the site. `enters(call, frame)`: in this frame.
    relation invokes(Value, Site);
    relation enters(Value, Frame);

    invokes(call, site) <-- holds(callee, site), calls(call, callee);
    // A group of functions has a frame that calls each of them. A wrapper is called along with what it wraps.
    invokes(call, function) <-- invokes(call, wrapper), gathers(wrapper, function), sort(wrapper, Sort::Opaque);

    /// `one_frame(site, frame)`: all calls of the closure share this frame.
    relation one_frame(Site, Frame);
    /// `copied(site, function)`: each call of the closure gets a frame of its own.
    relation copied(Site, FunctionId);
    /// `wants_frame(call, site, function)`: a row of `enters` is due, for a new frame of this function or model.
    relation wants_frame(Value, Site, FunctionId);

    enters(call, frame) <-- invokes(call, site), one_frame(site, frame);
    wants_frame(call, site, function) <-- invokes(call, site), copied(site, function);

    /// `exits(frame, result, thrown)`, and `catches(call, handler)` for where an exception of the call goes.
    relation exits(Frame, Value, Value);
    relation catches(Value, Value);

    copies(value, parameter) <--
        enters(call, frame), passes(call, slot, value), parameter(frame, wanted, parameter), if wanted.overlaps(*slot);
    copies(result, call) <-- enters(call, frame), exits(frame, result, _);
    copies(thrown, handler) <-- enters(call, frame), catches(call, handler), exits(frame, _, thrown);

    /// `constructs(call, object)`: the call is a `new`, which gives this object if its callee `builds_this`.
    relation constructs(Value, Site);
    relation builds_this(Frame);

    copies(object, call) <-- enters(call, frame), constructs(call, object), builds_this(frame);

    /// `converts(value, result, how)`: the value is made a string, iterated or awaited.
    relation converts(Value, Value, Conversion);
    /// `hook(field, how)`: the conversion calls a method of this name. `converter(how, model)` says how.
    relation hook(Field, Conversion);
    relation converter(Conversion, FunctionId);
    relation has_hook(Site, Conversion);
    relation may_convert(Value, Conversion);

    has_hook(site, how) <-- cell(site, field), hook(field, how), sort(site, sort), if *sort == Sort::Object;
    has_hook(site, how) <-- has_hook(prototype, how), inherits(site, prototype);
    may_convert(value, how) <-- has_hook(site, how), holds(value, site);
    wants_frame(result, UNKNOWN, model), passes(result, Slot::At(0), value) <--
        may_convert(value, how), converts(value, result, how), converter(how, model);
}
