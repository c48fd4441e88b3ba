//! Where a route is given something to check its requests with.

ascent::ascent_source! {
    #[doc(hidden)]
    js_checks:

    /// `tagged_source(value, tag)`: the tag says which part of the request the source is, or what form it has.
    relation tagged_source(Value, Tag);
    /// `gives_schema(event, part, site)`: the framework holds that part of the request against this schema.
    relation gives_schema(Value, Field, Site);
    /// `asks_for_errors(call)`: it gets what the validators before it have found.
    relation asks_for_errors(Value);
    /// `pipe(value)`: it is a validator that goes by the classes of parameters.
    relation pipe(Value);

    tagged_source(value, tag) <-- source(value, _), named(value, path, _), tag(path, tag);
    gives_schema(event, part, site) <-- tag(path, tag), if let Tag::Checks(part) = tag, handed(site, path, event);
    asks_for_errors(call) <-- tag(path, Tag::Errors), targets(call, path);
    pipe(value) <-- tag(path, Tag::Pipe), named(value, path, _);

    /// `runs_before(first, second)`: every request for the second event has been through the middleware of the first.
    relation runs_before(Value, Value);
    relation is_for_all_routes(Value, Site);

    is_for_all_routes(event, router) <--
        registered(event, router), called_for(event, frame), is_middleware(frame), offers(event, _, Slot::At(0)), !names(event, fields::UNNAMED, _);
    runs_before(first, second) <--
        is_for_all_routes(first, router), registered(second, router), step(first, frame, start, until), step(second, frame, step, _),
        if start < step && step < until;
}
