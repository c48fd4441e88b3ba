//! Computed keys. A constant names its field, and any other key stands for many.
//!
//! `to[k] = f(from[k])` does not come here: it is given as a copy field by field.

ascent::ascent_source! {
    #[doc(hidden)]
    js_keys:

    /// `reads_keyed(read, base, key)` and `writes_keyed(write, base, key, value)`: `base[key]`.
    relation reads_keyed(Value, Value, Value);
    relation writes_keyed(Value, Value, Value, Value);
    /// `names(site, read, written)`: as a key, the constant, symbol or number reads and writes these fields.
    relation names(Site, Field, Field);

    reads(read, base, field) <-- holds(key, site), reads_keyed(read, base, key), names(site, field, _);
    reads(read, base, fields::ALL), reads_any(read, base) <-- holds(key, site), reads_keyed(read, base, key), !names(site, _, _);
    writes(write, base, field, value) <-- holds(key, site), writes_keyed(write, base, key, value), names(site, _, field);
    writes(write, base, fields::ANY, value) <-- holds(key, site), writes_keyed(write, base, key, value), !names(site, _, _);

    /// `reads_any(read, base)`: the key of the read is not known.
    relation reads_any(Value, Value);

    // It finds the methods of an outside object only where it is called, or they would spread everywhere.
    reads(read, base, fields::CALLED) <-- reads_any(read, base), calls(_, read);

    /// `vague(site, cell, class)`: something is written to the object with an unknown key.
    relation vague(Site, Field, Class);
    /// `searched(site, field, class)`: something reads the object with an unknown key.
    relation searched(Site, Field, Class);

    vague(site, cell, class) <-- cell(site, cell), class(cell, class), if matches!(class, Class::AnyKey | Class::AnyIndex);
    searched(site, field, class) <--
        asked(site, field), class(field, class),
        if matches!(class, Class::All | Class::Own | Class::Numbered | Class::Items | Class::Later);
    looks(site, field, cell) <--
        asked(site, field), vague(site, cell, written), class(field, read), meets(read, written), if *read != Class::Named;

    /// `is_made_at_start(site)`: the body of a module makes the object.
    relation is_made_at_start(Site);
    relation may_be_unnamed(Site, Field);

    // Such an object can be a table that is filled by a loop and read by name. Any other is taken for data.
    may_be_unnamed(site, field) <-- asked(site, field), vague(site, cell, _), if *cell == fields::ANY, class(field, Class::Named);
    looks(site, field, fields::ANY) <-- may_be_unnamed(site, field), is_made_at_start(site);
    found(site, field, UNKNOWN) <-- may_be_unnamed(site, field), !is_made_at_start(site), !declares(site, field);

    looks(site, field, cell) <-- searched(site, field, read), cell(site, cell), class(cell, written), meets(read, written);

    /// `keys_of(keys, object)`: the value is any key of the object.
    relation keys_of(Value, Value);
    relation listed(Site, Value);

    // The keys of a table are constants, as far as the table is the program's own.
    listed(site, keys) <-- holds(object, site), keys_of(keys, object);
    holds(keys, constant) <-- listed(site, keys), cell(site, field), names(constant, field, _);
    listed(site, keys) <-- listed(copy, keys), mirrored(copy, site, _);
    holds(keys, TEXT) <-- listed(site, keys), vague(site, _, _);
    holds(keys, TEXT) <-- listed(site, keys), inherits(site, _);
    holds(keys, TEXT) <-- listed(site, keys), sort(site, sort), if *sort != Sort::Object;
}
