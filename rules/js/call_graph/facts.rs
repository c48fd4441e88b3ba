//! What is given: the code of each frame, what each site is, and the library.
//!
//! A *frame* is one copy of a function's facts. Most functions have one, and the others have one for each call.

ascent::ascent_source! {
    #[doc(hidden)]
    js_facts:

    /// `is(value, site)`: the value is an object or constant from the site.
    relation is(Value, Site);
    /// `copies(from, to)`: `to` may be the very value `from`.
    relation copies(Value, Value);
    /// `filters(from, to, filter)`: the same, for some of what `from` may be.
    relation filters(Value, Value, Filter);

    /// `reads(read, base, field)` and `writes(write, base, field, value)`: `base.field`.
    relation reads(Value, Value, Field);
    relation writes(Value, Value, Field, Value);
    /// `picks(read, base, field)`: a read that finds only what was written under that very index.
    relation picks(Value, Value, Field);
    /// `mirrors(from, to, except)`: `to` gets the fields of `from`, but for some keys.
    relation mirrors(Value, Value, KeySet);
    relation has_key(KeySet, Field);

    /// `calls(call, callee)`: `call` is the result of calling `callee`.
    relation calls(Value, Value);
    /// `passes(call, slot, value)`: the value is an argument of the call, or its `this`.
    relation passes(Value, Slot, Value);
    /// `parameter(frame, slot, value)`: the value is where the frame gets that.
    relation parameter(Frame, Slot, Value);

    /// `sort(site, sort)`: what the site makes. An access path of the library is a site too.
    relation sort(Site, Sort);
    /// `built_on(site, prototype)`: it has the members of this built-in prototype.
    relation built_on(Site, Site);
    /// `declares(site, field)`: it is sure to have the field itself.
    relation declares(Site, Field);

    /// `class(field, class)`, and the tables of `cells.rs`.
    relation class(Field, Class);
    relation meets(Class, Class);
    relation is_public(Class);
    relation is_inherited(Class);
}
