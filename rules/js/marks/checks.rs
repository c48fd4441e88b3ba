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

    /// `is_lifted(tag)`: the program sets a library up so that the tag does not hold.
    relation is_lifted(Tag);

    is_lifted(Tag::Body) <-- tag(path, Tag::TextParser), targets(_, path);
    is_lifted(Tag::FileName) <-- tag(path, Tag::KeepingFolders), handed(site, path, _), !text(site, "false");
    is_lifted(Tag::FileName) <-- tag(path, Tag::KeepingFolders), targets(_, path);
    tagged_source(value, tag) <-- source(value, _), named(value, path, _), tag(path, tag), !is_lifted(tag);
    gives_schema(event, part, site) <-- tag(path, tag), if let Tag::Checks(part) = tag, handed(site, path, event);
    asks_for_errors(call) <-- tag(path, Tag::Errors), targets(call, path);
    pipe(value) <-- tag(path, Tag::Pipe), named(value, path, _);

    /// `runs_before(first, second)`: every request for the second event has been through the middleware of the first.
    relation runs_before(Value, Value);
    relation is_for_all_routes(Value, Site);

    /// `adds_middleware(event)`: the program's own, or one that a library has made.
    relation adds_middleware(Value);

    adds_middleware(event) <-- called_for(event, frame), is_middleware(frame);
    adds_middleware(event) <-- tag(path, Tag::Middleware), targets(event, path), !called_for(event, _);
    is_for_all_routes(event, router) <--
        adds_middleware(event), registered(event, router), offers(event, _, Slot::At(0)), !names(event, fields::UNNAMED, _);
    runs_before(first, second) <--
        is_for_all_routes(first, router), registered(second, router), step(first, frame, start, until), step(second, frame, step, _),
        if start < step && step < until;

    /// `comes_by(event, mount)`: the event is on a router that this other event mounts.
    relation comes_by(Value, Value);

    comes_by(event, mount) <-- mounts(mount, router), registered(event, router), if event != mount;
}
