//! The heap under weak updates, with no state per program point.
//!
//! Nothing is ever removed from a cell. So a read sees a write to its cell exactly when the write can
//! run before it, and the two orders tell that at once.

ascent::ascent_source! {
    #[doc(hidden)]
    heap:

    /// `looks(moment, order)`: the whole heap is asked for at this point.
    relation looks(Value, Order);

    /// `versioned(site, field)`: the cell is updated strongly somewhere, and left to `strong.rs`.
    relation versioned(Site, Field);

    // Fld: a read sees every write to its cell that can run before it.
    sees(read, site, write) <--
        stores(site, field, write, written),
        loads(site, field, read, now),
        if written.precedes(*now),
        !versioned(site, field);

    // H♯ at a point is what a read of every cell would see there.
    loads(site, field, moment, order) <-- stores(site, field, _, _), looks(moment, order);
}
