//! Which writes each read sees, now that the objects and calls are known.
//!
//! `t` is the `Timeline`, which compares two events by the calls that lead to them.

ascent::ascent_source! {
    #[doc(hidden)]
    timing:

    relation timeline(Handle<'t, Timeline<'t>>);

    /// As in the first stage.
    relation holds(Value, Site);
    relation stores(Site, Field, Value);
    relation loads(Site, Field, Value);
    relation cell(Site, Field, Value);
    relation opened(Value);

    /// `sure_write(write, base)`: the write has one key, and replaces what was there.
    relation sure_write(Value, Value);

    /// `escapes(site)`: an object from one run of a repeated call can be met in another.
    relation escapes(Site);

    escapes(site) <-- holds(value, site), timeline(t), if t.is_outside(*value, *site);
    escapes(site) <-- escapes(owner), cell(owner, _, cell), holds(cell, site);

    /// `untimed(site, field, cell)`: each read sees each write, through the cell's own value.
    relation untimed(Site, Field, Value);
    /// `timed(site, field, escapes)`: each read is held against each write.
    relation timed(Site, Field, bool);

    untimed(site, field, cell) <--
        cell(site, field, cell), timeline(t),
        agg writes = count() in stores(site, field, _), agg reads = count() in loads(site, field, _),
        if reads > 0 && !t.is_worth_timing(*site, *field, writes, reads);
    timed(site, field, count > 0) <--
        cell(site, field, _), !untimed(site, field, _), agg count = count() in escapes(site);

    /// `follows(read, site, write, cell)`: the write can run before the read.
    relation follows(Value, Site, Value, Field);
    /// `replaces(write)`: the write's base is always an object from one site.
    relation replaces(Value);
    /// `hidden(read, site, write)`: another write always replaces it before the read.
    relation hidden(Value, Site, Value);

    follows(read, site, write, field) <--
        timed(site, field, escapes), stores(site, field, write), loads(site, field, read), timeline(t),
        if t.can_precede(*write, *read, *site, *escapes);

    replaces(write) <-- sure_write(write, base), agg sites = count() in holds(base, _), if sites == 1;

    hidden(read, site, write) <--
        follows(read, site, later, field), replaces(later), timeline(t), timed(site, field, escapes),
        if t.always_precedes(*later, *read, *site, *escapes),
        follows(read, site, write, other),
        if t.covers((*later, *field), (*write, *other), *read) && t.is_over_before(*write, *later, *read, *site, *escapes);

    /// `sees(read, site, write)`: as in `objects.rs`. The value of a cell counts as a read.
    relation sees(Value, Site, Value);
    relation copies(Value, Value);

    sees(read, site, write) <-- follows(read, site, write, _), !hidden(read, site, write);

    opened(cell) <-- untimed(_, _, cell);
    sees(cell, site, write) <-- opened(cell), cell(site, field, cell), stores(site, field, write);
    copies(cell, read) <-- untimed(site, field, cell), loads(site, field, read);
}
