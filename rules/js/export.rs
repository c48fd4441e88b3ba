//! The relations of `rules/objects.rs`, for the commands that show flows between variables and fields.
//!
//! They need to know which writes each read sees. The call graph only knows which objects it gets.

ascent::ascent_source! {
    #[doc(hidden)]
    js_export:

    /// From the call graph.
    relation holds(Value, Site);
    relation stores(Site, Field, Value, Value);
    relation loads(Site, Field, Value);
    relation looks(Site, Field, Field);
    relation defers(Site, Field, Site);
    relation contains(Site, Field, Site);
    relation serialises(Value, Value);
    relation spells(Value, Value);
    relation class(Field, Class);

    relation mirrored(Site, Site, KeySet);

    /// `written(site, field, write)`: the write puts data in the cell, and not a link.
    relation written(Site, Field, Value);
    /// `answers(site, field, origin, write)`: a lookup finds what was written to `origin`.
    relation answers(Site, Field, Site, Value);

    written(site, field, write) <-- stores(site, field, write, _), class(field, class), if !matches!(class, Class::Link | Class::Prototype);
    answers(site, field, site, write) <-- written(site, cell, write), looks(site, field, cell);
    answers(site, field, site, write) <-- written(site, fields::TEXT, write), for field in [fields::MESSAGE, fields::STACK];
    answers(site, field, origin, write) <-- answers(prototype, field, origin, write), defers(site, field, prototype);

    /// `when(event, frame, read, write)`: its place in the order of its frame, as a read and as a write.
    relation when(Value, Frame, Time, Time);
    /// `runs_once(frame)`: a module's body, where a later write cannot be seen by an earlier read.
    relation runs_once(Frame);
    /// `made_in(site, frame)`: each run of the frame makes its own object there, and outside any loop.
    relation made_in(Site, Frame);
    /// `replaced(read, time)`: a write of the same field of the same value has always run by then.
    relation replaced(Value, Time);

    relation may_see(Value, Site, Value);
    relation is_ordered(Value, Site, Value);
    relation is_hidden(Value, Site, Value);
    /// `sees(read, site, write)`: the read may return what the write put in an object from the site.
    relation sees(Value, Site, Value);

    may_see(read, origin, write) <-- loads(site, field, read), answers(site, field, origin, write);
    is_ordered(read, site, write) <-- may_see(read, site, write), when(read, frame, _, _), when(write, frame, _, _), runs_once(frame);
    is_ordered(read, site, write) <--
        may_see(read, site, write), when(read, frame, _, _), when(write, frame, _, _), made_in(site, frame), !contains(_, _, site);
    is_hidden(read, site, write) <--
        is_ordered(read, site, write), when(read, _, now, _), when(write, _, _, since), if !since.precedes(*now);
    is_hidden(read, site, write) <--
        is_ordered(read, site, write), replaced(read, time), when(write, _, _, since), if since.is_over_by(*time);
    sees(read, site, write) <-- may_see(read, site, write), !is_hidden(read, site, write);

    /// `opened(site, result, is_deep)`: the result is made of all that the object has, or only of its elements.
    relation opened(Site, Value, bool);
    relation takes(Site, Field, Value, bool);

    opened(site, result, true) <-- serialises(value, result), holds(value, site);
    opened(site, result, false) <-- spells(value, result), holds(value, site);
    takes(site, field, result, is_deep) <--
        opened(site, result, is_deep), written(site, field, _), class(field, class),
        if *is_deep && *class != Class::Unlisted || *field == fields::TEXT || matches!(class, Class::Near | Class::Far | Class::AnyIndex);
    opened(inner, result, is_deep) <-- takes(site, field, result, is_deep), contains(site, field, inner);
    opened(site, result, true) <-- opened(copy, result, true), mirrored(copy, site, _);
    sees(result, site, write) <-- takes(site, field, result, _), written(site, field, write);
}
