//! Which objects each value may be: the l♯ of the paper's abstract values.
//!
//! An object is known by its allocation site, and a *cell* is a site and a field. Which writes of a
//! cell a read sees is decided in `heap.rs` or `strong.rs`. No operator returns an object, so there is
//! no rule for Bin.

ascent::ascent_source! {
    #[doc(hidden)]
    objects:

    /// `holds(value, site)`: the value may be an object allocated at `site`.
    relation holds(Value, Site);

    /// `stores(site, field, write, order)`: the write may go to that cell.
    relation stores(Site, Field, Value, Order);

    /// `loads(site, field, read, order)`: the read may come from that cell.
    relation loads(Site, Field, Value, Order);

    /// `sees(read, site, write)`: the read may return what the write put in an object from `site`.
    relation sees(Value, Site, Value);

    // Obj: a literal is an object of its own site.
    holds(site, site) <-- allocates(site);

    // If, While: a join holds what any of its operands holds.
    holds(to, site) <-- holds(from, site), copies(from, to);

    // Asg: a variable holds what was assigned to it.
    holds(write, site) <-- holds(value, site), assigns(value, write);

    // FldAsg: the write goes to each object that its base may be, and holds what was written.
    stores(site, field, write, order) <-- holds(base, site), writes(write, base, field, _, order);
    holds(write, site) <-- holds(value, site), writes(write, _, _, value, _);

    // Fld: the read looks in each object that its base may be, and holds what it sees there.
    loads(site, field, read, order) <-- holds(base, site), reads(read, base, field, order);
    holds(read, site) <-- holds(write, site), sees(read, _, write);
}
