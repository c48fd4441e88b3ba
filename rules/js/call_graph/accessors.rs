//! Getters and setters. A read or write that finds one is a call of it.

ascent::ascent_source! {
    #[doc(hidden)]
    js_accessors:

    /// `defines_keyed(base, key, function, kind)`: the function becomes a getter or setter of `base[key]`.
    relation defines_keyed(Value, Value, Value, Accessor);
    relation defines(Value, Field, Value, Accessor);
    relation defined(Site, Field, Value, Accessor);

    defines(base, field, function, kind) <-- holds(key, site), defines_keyed(base, key, function, kind), names(site, _, field);
    defines(base, fields::ANY, function, kind) <-- holds(key, site), defines_keyed(base, key, function, kind), !names(site, _, _);
    defined(site, field, function, kind) <--
        holds(base, site), defines(base, field, function, kind), sort(site, sort), if sort.has_cells();

    /// `getter(site, cell, closure)` is the object's own, and `setter(site, cell, closure)` may be inherited.
    relation getter(Site, Field, Site);
    relation setter(Site, Field, Site);

    getter(site, field, closure), cell(site, field) <--
        holds(function, closure), defined(site, field, function, kind),
        if *kind == Accessor::Get, sort(closure, sort), if *sort == Sort::Function;
    setter(site, field, closure) <--
        holds(function, closure), defined(site, field, function, kind),
        if *kind == Accessor::Set, sort(closure, sort), if *sort == Sort::Function;
    setter(site, field, closure) <-- setter(prototype, field, closure), inherits(site, prototype);

    relation finds_getter(Site, Field, Site);
    /// `accesses(access)`: the read or write calls an accessor.
    relation accesses(Value);

    finds_getter(site, field, closure) <-- looks(site, field, cell), getter(site, cell, closure);
    finds_getter(site, field, closure) <-- defers(site, field, prototype), finds_getter(prototype, field, closure);
    invokes(read, closure), accesses(read) <-- loads(site, field, read), finds_getter(site, field, closure);
    invokes(write, closure), accesses(write) <--
        stores(site, field, write, _), setter(site, key, closure),
        if field == key || *field == fields::ANY || *key == fields::ANY;

    passes(read, Slot::This, base) <-- accesses(read), reads(read, base, _);
    passes(write, Slot::This, base), passes(write, Slot::At(0), value) <-- accesses(write), writes(write, base, _, value);
}
