//! What keeps `holds` small: a value with too many sites holds a *pool* in place of the others.
//!
//! A pool stands for all its members. A read from it sees the cells of each, a write to it is seen by
//! reads from each, and a call of it runs each. That can add flows, but never loses one.

ascent::ascent_source! {
    #[doc(hidden)]
    pools:

    /// `pool(pool, written)`: what is written to the pool is also kept in the site `written`.
    relation pool(Site, Site);

    /// `pooled(site, pool, written)`: the site is a member of the pool.
    relation pooled(Site, Site, Site);

    stores(pool, field, cell, ()), opened(cell) <--
        pooled(site, pool, _), cell(site, field, cell), host(h), if h.class(*field) != Class::Summary;
    has_accessor(pool, field, function, kind) <-- pooled(site, pool, _), accessor(site, field, function, kind);
    exposed(site) <-- exposed(pool), pooled(site, pool, _);

    /// `lends(pool, built_in)`: a member is this built-in value, or has it as its prototype.
    relation lends(Site, Site);
    relation asked_of(Site, Field);
    relation lent_path(Site, Field, PathId);

    // What is built in is looked up once for each field, and not for each read.
    lends(pool, built_in) <-- pooled(site, pool, _), host(h), for built_in in h.built_in_part(*site);
    asked_of(pool, field) <-- loads(pool, field, _, _), pool(pool, _);
    lent_path(pool, field, path), stores(pool, field, lent, ()), holds(lent, h.site_of(path, lent)) <--
        asked_of(pool, field), lends(pool, site), host(h), for path in h.member_path(*site, *field), let lent = h.lent(*pool, *field);
    // A source or sink must stand at its own read.
    named(read, path) <-- loads(pool, field, read, _), lent_path(pool, field, path), host(h), if h.library.matters(*path);
    stores(pool, field, lent, ()), holds(lent, member) <--
        asked_of(pool, field), lends(pool, site), host(h), for member in h.unnamed_member(*site, *field), let lent = h.lent(*pool, *field);

    stores(written, field, write, ()) <--
        stores(pool, field, write, _), pool(pool, written), host(h), if !h.is_cell(*write) && h.class(*field) != Class::Summary;
    defined(written, field, function, kind) <-- defined(pool, field, function, kind), pool(pool, written);

    /// `overlaid(site, written)`: a read of the member has to look at what was written to the pool.
    relation overlaid(Site, Site);

    overlaid(site, written) <-- pooled(site, _, written), cell(written, _, _);
    overlaid(site, written) <-- pooled(site, _, written), accessor(written, _, _, _);
    loads(written, field, read, ()) <-- loads(site, field, read, _), overlaid(site, written);

    /// `hub(pool, call)`: one call that stands for all calls of the pool.
    relation hub(Site, Value);
    /// `joins_hub(call, hub)`: the call is one of them.
    relation joins_hub(Value, Value);
    relation hub_used(Site, Value);

    joins_hub(call, hub), hub_used(pool, hub) <-- invokes(call, pool), hub(pool, hub);
    invokes(hub, site) <-- hub_used(pool, hub), pooled(site, pool, _);
    passes(hub, slot, argument), copies(value, argument) <--
        joins_hub(call, hub), passes(call, slot, value), host(h), let argument = h.parameter(*hub, *slot);
    copies(hub, call), copies(h.handler(*hub), h.handler(*call)) <-- joins_hub(call, hub), host(h);
    copies(object, call) <-- joins_hub(call, _), constructs(call, object);
}
