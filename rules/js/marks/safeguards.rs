//! Sinks that another call makes harmless, as a content type can, or that wait for one to make them dangerous.

ascent::ascent_source! {
    #[doc(hidden)]
    js_safeguards:

    /// `step(event, frame, step, until)`: the later steps of the frame, up to `until`, cannot run without this one.
    relation step(Value, Frame, u32, u32);
    relation enters(Value, Frame);
    /// `runs_at_once(call)`: what the call enters has run when it returns.
    relation runs_at_once(Value);

    /// `secures(frame, rule, step, until)`: a safeguard stands there, or a call that always runs one.
    relation secures(Frame, usize, u32, u32);
    relation triggers(Frame, usize, u32);
    relation has_safeguards(usize);

    secures(frame, pattern.rule, step, until), has_safeguards(pattern.rule) <--
        matches(event, path, pattern), if pattern.role == Role::Safeguard, !is_entry(path), step(event, frame, step, until);
    secures(caller, rule, step, until) <--
        secures(frame, rule, _, Timing::EXIT), enters(call, frame), runs_at_once(call), step(call, caller, step, until);
    triggers(frame, pattern.rule, step) <-- matches(event, _, pattern), if pattern.role == Role::Trigger, step(event, frame, step, _);

    /// `leads_to_sink(event, rule)`: the event is a sink, or a call on the way to one.
    relation leads_to_sink(Value, usize);
    /// `is_secured(event, rule)`: a safeguard always runs before it, or stands in its block, with no trigger between them.
    relation is_secured(Value, usize);
    relation accompanied(Value, usize, u32);
    relation is_undone(Value, usize, u32);

    leads_to_sink(event, pattern.rule) <-- matches(event, _, pattern), if pattern.role == Role::Sink, has_safeguards(pattern.rule);
    leads_to_sink(call, rule) <-- leads_to_sink(event, rule), step(event, frame, _, _), enters(call, frame);
    accompanied(event, rule, first) <--
        leads_to_sink(event, rule), step(event, frame, step, block), secures(frame, rule, first, until),
        if first < step && step < until || block == until;
    is_undone(event, rule, first) <--
        accompanied(event, rule, first), step(event, frame, step, _), triggers(frame, rule, between), if first < between && between < step;
    is_secured(event, rule) <-- accompanied(event, rule, first), !is_undone(event, rule, first);

    /// `is_in_place(frame, rule)`: the function has replaced a method that is a sink, as a logger does with `res.end`.
    /// The call is the sink, so the function's own call of the old method is not one again.
    relation is_in_place(Frame, usize);
    relation is_sink_method(Site, usize);
    relation is_own_function(Frame);
    relation names_safeguards(usize);

    names_safeguards(pattern.rule) <-- ends(_, pattern, role), if *role == Role::Safeguard;
    is_sink_method(path, pattern.rule) <--
        matches(event, _, pattern), if pattern.role == Role::Sink, names_safeguards(pattern.rule), targets(event, path);
    is_in_place(frame, rule), has_safeguards(rule) <--
        is_sink_method(path, rule), targets(call, path), enters(call, frame), is_own_function(frame);

    /// `is_spared(frame, rule)`: it calls handlers that come after a safeguard, or that one names, such as those for `PUT`.
    relation is_spared(Frame, usize);
    /// `overrides_methods(path)`: the program uses this library, with which a form can reach any handler.
    relation overrides_methods(Site);

    overrides_methods(path) <-- tag(path, Tag::MethodOverride), targets(_, path);
    is_spared(frame, pattern.rule), has_safeguards(pattern.rule) <--
        matches(event, path, pattern), if pattern.role == Role::Safeguard, is_entry(path), called_for(event, frame), !overrides_methods(_),
        !may_be_other(event, pattern);

    /// `follows_safeguard(event, rule)`: a middleware that always runs a safeguard comes before the event's handlers.
    relation follows_safeguard(Value, usize);

    follows_safeguard(event, rule) <--
        secures(inner, rule, _, Timing::EXIT), enters(call, inner), step(call, frame, _, _), called_for(first, frame), runs_before(first, event);
    follows_safeguard(event, rule) <-- follows_safeguard(mount, rule), comes_by(event, mount);
    is_spared(frame, rule) <-- follows_safeguard(event, rule), called_for(event, frame);

    /// `may_be_other(event, pattern)`: the event may also register another kind of handler, as `app[method](…)` does.
    relation may_be_other(Value, PatternId);

    may_be_other(event, pattern) <--
        matches(event, path, pattern), if pattern.role == Role::Safeguard, is_entry(path), offers(event, other, _), !ends(other, pattern, _);

    /// `is_exposed(event, rule)`: some chain of calls gets to the event and passes no safeguard.
    relation is_exposed(Value, usize);
    relation is_open(Frame, usize);
    relation waits_in(Frame, usize, Value);

    waits_in(frame, rule, event) <-- leads_to_sink(event, rule), step(event, frame, _, _), !is_secured(event, rule);
    is_open(frame, rule) <-- waits_in(frame, rule, _), !enters(_, frame), !is_spared(frame, rule);
    is_open(frame, rule) <-- waits_in(frame, rule, _), triggers(frame, rule, _);
    is_open(frame, rule) <-- is_exposed(call, rule), enters(call, frame), !is_in_place(frame, rule);
    is_exposed(event, rule) <-- is_open(frame, rule), waits_in(frame, rule, event);

    /// `needs_trigger(pattern)`: the sink counts only in a handler that may run a trigger.
    relation needs_trigger(PatternId);
    relation above_trigger(Frame, usize);
    relation above_sink(Frame, usize, Value);
    relation is_triggered(Value, usize);
    /// `called_for(event, frame)`: in this frame, outside code calls the functions that the event gave it.
    relation called_for(Value, Frame);

    above_trigger(frame, rule) <-- triggers(frame, rule, _);
    above_trigger(caller, rule) <-- above_trigger(frame, rule), enters(call, frame), step(call, caller, _, _);
    above_sink(frame, pattern.rule, event) <-- matches(event, _, pattern), needs_trigger(pattern), step(event, frame, _, _);
    above_sink(frame, pattern.rule, event) <-- matches(event, _, pattern), needs_trigger(pattern), called_for(event, frame);
    above_sink(caller, rule, event) <-- above_sink(frame, rule, event), enters(call, frame), step(call, caller, _, _);
    is_triggered(event, rule) <-- above_sink(frame, rule, event), above_trigger(frame, rule);

    /// `sink(event, path, pattern)`: taint must not go to outside code there.
    relation sink(Value, Site, PatternId);
    relation is_unguarded(Value, Site, PatternId);
    /// `counts_always(pattern)`: no safeguard makes this sink harmless.
    relation counts_always(PatternId);

    is_unguarded(event, path, pattern) <-- matches(event, path, pattern), counts_always(pattern), if pattern.role == Role::Sink;
    is_unguarded(event, path, pattern) <-- matches(event, path, pattern), if pattern.role == Role::Sink, !has_safeguards(pattern.rule);
    is_unguarded(event, path, pattern) <-- matches(event, path, pattern), if pattern.role == Role::Sink, is_exposed(event, pattern.rule);
    sink(event, path, pattern) <-- is_unguarded(event, path, pattern), !needs_trigger(pattern);
    sink(event, path, pattern) <-- is_unguarded(event, path, pattern), is_triggered(event, pattern.rule);
}
