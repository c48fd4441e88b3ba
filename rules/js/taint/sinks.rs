//! Taint at the sinks. A sink can be a part of an argument, as the `url` of some options is, so the fact's
//! access path and the pattern's are followed together.

ascent::ascent_source! {
    #[doc(hidden)]
    taint_sinks:

    /// As in `marks/`.
    relation given(Value, Site, Value, Slot);
    relation part(Site, Field, Site);
    relation sink(Value, Site, PatternId);
    /// `counts_elements(pattern)`: an array at this sink counts by its elements, at any depth.
    relation counts_elements(PatternId);

    /// `handed(fact, spot, path, rest, is_element)`: outside code has something under `path`, which is tainted at `rest`.
    relation handed(Fact, Spot, Site, Path, bool);

    handed(fact, Spot { event: *event, slot: *slot }, path, fact.path, false) <--
        reached(value, fact), given(value, path, event, slot), when(event, now, _),
        if fact.since.precedes(*now) || *slot == Slot::Result;
    handed(fact, spot, next, rest, false) <-- handed(fact, spot, path, rest, false), if *rest == Path::WHOLE, part(path, _, next);
    handed(fact, spot, next, first.rest, false) <--
        handed(fact, spot, path, rest, false), terms(t), let first = t.first(*rest), part(path, first.field, next);
    handed(fact, spot, next, first.rest, false) <--
        handed(fact, spot, path, rest, false), terms(t), let first = t.first(*rest), part(path, field, next),
        class(field, read), class(first.field, written), meets(read, written), !has_key(first.except, field);
    handed(fact, spot, path, first.rest, true) <--
        handed(fact, spot, path, rest, _), terms(t), let first = t.first(*rest), class(first.field, written), meets(Class::Items, written);

    /// `finding(fact, spot, pattern)`: the fact gets to the sink, with the taint of the pattern's rule.
    relation finding(Fact, Spot, PatternId);

    finding(fact, spot, pattern) <--
        handed(fact, spot, path, rest, false), if *rest == Path::WHOLE, sink(spot.event, path, pattern), if fact.rules.has(pattern.rule);
    finding(fact, spot, pattern) <--
        handed(fact, spot, path, rest, true), if *rest == Path::WHOLE, sink(spot.event, path, pattern), if fact.rules.has(pattern.rule),
        counts_elements(pattern);

    /// `is_sink(value, pattern)`: a write of a variable or field that the pattern names.
    relation is_sink(Value, PatternId);

    finding(fact, Spot { event: fact.value, slot: Slot::This }, pattern) <--
        step(fact, _), is_sink(fact.value, pattern), if fact.is_whole() && fact.rules.has(pattern.rule);
}
