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

    /// `needs(pattern, needs)`: what a value must be able to have, to do harm at this sink.
    relation needs(PatternId, Handle<'t, Needs>);

    /// `handed(fact, spot, path, inner, is_element)`: outside code has something under `path`, for which `inner` holds.
    relation handed(Fact, Spot, Site, Fact, bool);

    handed(fact, Spot { event: *event, slot: *slot }, path, fact, false) <--
        reached(value, fact), given(value, path, event, slot), when(event, now, _),
        if fact.since.precedes(*now) || *slot == Slot::Result;
    handed(fact, spot, next, member, false) <--
        handed(fact, spot, path, inner, false), if inner.is_whole(), part(path, field, next), terms(t), for member in t.part(*inner, *field);
    handed(fact, spot, next, inner.with_path(first.rest), false) <--
        handed(fact, spot, path, inner, false), terms(t), let first = t.first(inner.path), part(path, first.field, next);
    handed(fact, spot, next, member, false) <--
        handed(fact, spot, path, inner, false), terms(t), let first = t.first(inner.path), part(path, field, next),
        class(field, read), class(first.field, written), meets(read, written), !has_key(first.except, field),
        for member in t.behind(*inner, first, *field);
    handed(fact, spot, path, inner.with_path(first.rest), true) <--
        handed(fact, spot, path, inner, _), terms(t), let first = t.first(inner.path), class(first.field, written), meets(Class::Items, written);

    /// `lands(fact, spot, pattern, inner)`: the fact gets to the sink, and `inner` holds for just what that reads.
    relation lands(Fact, Spot, PatternId, Fact);
    /// `finding(fact, spot, pattern, content)`: that has the taint of the pattern's rule, and can still do harm.
    relation finding(Fact, Spot, PatternId, ContentId);

    lands(fact, spot, pattern, inner) <-- handed(fact, spot, path, inner, false), if inner.is_whole(), sink(spot.event, path, pattern);
    lands(fact, spot, pattern, inner) <--
        handed(fact, spot, path, inner, true), if inner.is_whole(), sink(spot.event, path, pattern), counts_elements(pattern);
    finding(fact, spot, pattern, own.content) <--
        lands(fact, spot, pattern, inner), needs(pattern, needs), terms(t), for own in t.own(*inner),
        if own.rules.has(pattern.rule) && needs.is_met_by(&t.content(own));

    /// `harms_windows(event)`: a backslash is all that the client has left to leave a folder with.
    relation harms_windows(Value);

    harms_windows(spot.event) <--
        lands(_, spot, pattern, inner), needs(pattern, needs), terms(t), for own in t.own(*inner),
        if own.rules.has(pattern.rule) && needs.is_met_on_windows_by(&t.content(own));

    /// `is_sink(value, pattern)`: a write of a variable or field that the pattern names.
    relation is_sink(Value, PatternId);

    lands(fact, Spot { event: fact.value, slot: Slot::This }, pattern, fact) <-- step(fact, _), is_sink(fact.value, pattern), if fact.is_whole();
}
