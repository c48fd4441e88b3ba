//! Strong updates: a write or `delete` that can only touch one object replaces its cell.
//!
//! `replacements` picks those statements from the plain result. Each cell that one of them touches is
//! put in SSA form, like a variable. The analysis then runs afresh, with `versions` deciding what
//! the reads of those cells see.

ascent::ascent_source! {
    #[doc(hidden)]
    replacements:

    /// As in `objects.rs`, from the plain analysis.
    relation holds(Value, Site);

    /// `updates(statement, base, field)`: the statement writes or deletes `base.field`.
    relation updates(Value, Value, Field);

    /// `in_loop(site)`: the site is in a loop or its guard, and may stand for many objects.
    relation in_loop(Site);

    /// `ambiguous(base)`: the base of an update may be objects from two sites.
    relation ambiguous(Value);

    /// `replaces(statement, site, field)`: after the statement, the cell has none of its old content.
    relation replaces(Value, Site, Field);

    ambiguous(base) <--
        updates(_, base, _),
        agg sites = ascent::aggregators::count() in holds(base, _),
        if sites > 1;

    replaces(statement, site, field) <--
        updates(statement, base, field),
        !ambiguous(base),
        holds(base, site),
        !in_loop(site);
}

ascent::ascent_source! {
    #[doc(hidden)]
    versions:

    /// `uses(read, site, version)`: the read finds its cell at `site` in this version.
    relation uses(Value, Site, Version);

    /// `defines(write, site, version)`: the write leaves its cell at `site` in this version.
    relation defines(Value, Site, Version);

    /// `survives(old, new)`: a join or a weak update keeps what the older version contains.
    relation survives(Version, Version);

    /// `contains(version, write)`: the write may be the last one to the cell, in this version.
    relation contains(Version, Value);

    contains(version, write) <-- stores(site, _, write, _), defines(write, site, version);
    contains(new, write) <-- contains(old, write), survives(old, new);

    /// `finds(read, site, version)`: the read may really come from that cell.
    relation finds(Value, Site, Version);

    // Fld: a read sees what its version of the cell contains.
    finds(read, site, version) <-- loads(site, _, read, _), uses(read, site, version);
    sees(read, site, write) <-- contains(version, write), finds(read, site, version);
}
