//! Which objects each value may be, and what their cells contain.
//!
//! A lookup is done once for each site and field, and all the reads that ask for it share its answer.

ascent::ascent_source! {
    #[doc(hidden)]
    js_objects:

    /// `holds(value, site)`: the value may be an object from the site.
    relation holds(Value, Site);

    holds(value, site) <-- is(value, site);
    holds(to, site) <-- holds(from, site), copies(from, to);
    holds(to, kept) <-- holds(from, site), filters(from, to, filter), sort(site, sort), for kept in match (filter, sort) {
        (Filter::Sum, Sort::Number | Sort::Index) => Some(NUMBER),
        (Filter::Sum, _) => Some(TEXT),
        (Filter::NoPromises, Sort::Promise) => None,
        (Filter::Functions, sort) if !sort.is_function() => None,
        (Filter::Constants, sort) if !matches!(sort, Sort::Constant | Sort::Symbol) => None,
        (Filter::Segment(_), Sort::Constant | Sort::Index) | (Filter::Segment(Segment::First | Segment::Rest), _) => None,
        _ => Some(*site),
    };

    /// `segment(constant, part, other)`: that part of a path such as `"a.b"` is this other constant.
    relation segment(Site, Segment, Site);

    holds(to, other) <-- holds(from, site), filters(from, to, filter), if let Filter::Segment(part) = filter, segment(site, part, other);

    /// `stores(site, field, write, value)` and `loads(site, field, read)`: the access may touch that cell.
    relation stores(Site, Field, Value, Value);
    relation loads(Site, Field, Value);
    /// `cell(site, field)`: something is written there. `contains(site, field, inner)`: it may be this object.
    relation cell(Site, Field);
    relation contains(Site, Field, Site);

    // A path stands for all outside values of its kind, so it keeps only what is written by name.
    stores(site, field, write, value), cell(site, field) <--
        holds(base, site), writes(write, base, field, value), sort(site, sort), if sort.has_cells(),
        if !sort.stands_for_many() || ![fields::ANY, fields::INDEX].contains(field);
    contains(site, field, inner) <-- holds(value, inner), stores(site, field, _, value);

    /// `asked(site, field)`: something looks the field up. `found(site, field, inner)`: it may get this.
    relation asked(Site, Field);
    relation found(Site, Field, Site);
    /// `looks(site, field, cell)`: the lookup takes the contents of this cell of the object itself.
    relation looks(Site, Field, Field);

    loads(site, field, read), asked(site, field) <-- holds(base, site), reads(read, base, field);
    looks(site, field, field) <-- asked(site, field), cell(site, field);
    found(site, field, inner) <-- looks(site, field, cell), contains(site, cell, inner);
    holds(read, inner) <-- loads(site, field, read), found(site, field, inner);

    relation picked(Site, Field, Value);

    picked(site, field, read) <-- holds(base, site), picks(read, base, field);
    holds(read, inner) <-- picked(site, field, read), contains(site, field, inner);

    /// `inherits(site, prototype)`, and `defers(site, field, prototype)` where a lookup goes on there.
    relation inherits(Site, Site);
    relation defers(Site, Field, Site);

    inherits(site, prototype) <-- contains(site, field, prototype), if *field == fields::PROTO;
    defers(site, field, prototype) <--
        asked(site, field), inherits(site, prototype), class(field, class), is_inherited(class), !declares(site, field);
    defers(site, field, prototype) <--
        asked(site, field), built_on(site, prototype), class(field, class),
        if matches!(class, Class::Named | Class::Unlisted), !declares(site, field), !any_member(site, _);
    asked(prototype, field) <-- defers(_, field, prototype);
    found(site, field, inner) <-- defers(site, field, prototype), found(prototype, field, inner);

    /// `wants_implied(site, field)`: a function's `prototype` exists without being written, and so does a model's table.
    relation wants_implied(Site, Field);
    relation has_implied_prototype(Site);

    wants_implied(site, field) <-- asked(site, field), has_implied_prototype(site), if *field == fields::PROTOTYPE;
    wants_implied(site, field) <--
        asked(site, field), class(field, class), if *class == Class::Table, sort(site, sort), if sort.has_cells();

    /// `mirrored(copy, site, except)`: objects from `copy` get the fields of those from `site`.
    relation mirrored(Site, Site, KeySet);
    relation mirrored_to(Site, Value, KeySet);

    mirrored_to(site, to, except) <-- holds(from, site), mirrors(from, to, except);
    mirrored(copy, site, except) <--
        holds(to, copy), mirrored_to(site, to, except), if site != copy, sort(copy, sort), if sort.has_cells() && !sort.stands_for_many();
    defers(copy, field, site) <--
        asked(copy, field), mirrored(copy, site, except), class(field, class),
        if !matches!(class, Class::Unlisted | Class::Private | Class::State | Class::Table | Class::Link | Class::Prototype),
        !has_key(except, field);

    /// `gathers(group, member)`: a lookup in a table finds too many sites, so one site stands for them all.
    /// It can be read from and called, but nothing is written to it.
    relation gathers(Site, Site);

    defers(group, field, member) <-- asked(group, field), gathers(group, member);
}
