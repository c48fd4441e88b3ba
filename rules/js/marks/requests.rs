//! Which handlers see the same request.
//!
//! The handlers of one call, as in `app.get(path, first, second)`, share their arguments anyway. Besides,
//! a request passes from middleware to the routes under it, and from those to the error handlers above them.
//! It goes no further, so nothing that one route puts in its request reaches another.

ascent::ascent_source! {
    #[doc(hidden)]
    js_requests:

    /// From the call graph, and the tags of `routes.toml`.
    relation targets(Value, Site);
    relation router(Site, bool);
    relation tag(Site, Tag);
    /// `carries(frame, path, value)`: in a frame of `called_for`, the argument that has this path.
    relation carries(Frame, Site, Value);
    relation called_as(Frame, Site);

    /// `registered(event, router)`: the event is a call of a method of this router.
    relation registered(Value, Site);
    /// `under(inner, outer)`: the router is the other, or is mounted in it.
    relation under(Site, Site);
    relation mounted(Site, Site);

    registered(event, router) <-- goes(event, _), passes(event, Slot::This, receiver), holds(receiver, router), router(router, _);
    mounted(inner, outer) <-- router(inner, _), handed(inner, _, event), registered(event, outer);
    under(router, router) <-- router(router, _);
    under(inner, outermost) <-- under(inner, outer), mounted(outer, outermost);

    /// `is_placed(frame)`: its application is known. `is_general(frame)`: it is not confined to a mounted router.
    relation is_placed(Frame);
    relation is_general(Frame);
    relation is_middleware(Frame);
    relation handles_errors(Frame);
    relation on(Frame, Site);

    on(frame, router) <-- called_for(event, frame), registered(event, router);
    is_placed(frame) <-- on(frame, router), under(router, application), router(application, true);
    is_general(frame) <-- on(frame, router), router(router, true);
    is_general(frame) <-- called_for(_, frame), !on(frame, _);
    handles_errors(frame) <-- called_as(frame, path), tag(path, Tag::ErrorHandler);
    is_middleware(frame) <-- called_for(event, frame), targets(event, path), tag(path, Tag::Middleware), !handles_errors(frame);

    /// `precedes(first, second)`: a request can go from the handlers of one frame to those of the other.
    relation precedes(Frame, Frame);
    /// `passes_on(from, to)`: what the program has put in the first value is in the second too.
    relation passes_on(Value, Value);
    /// `route(event, constant)`: the first argument of the call.
    relation route(Value, Site);

    precedes(first, second) <-- is_middleware(first), on(first, outer), under(inner, outer), on(second, inner);
    precedes(first, second) <-- handles_errors(second), on(second, outer), under(inner, outer), on(first, inner);
    precedes(first, second) <-- called_for(event, first), called_for(event, second);
    // The same route can be registered in several calls.
    route(event, constant) <-- registered(event, _), passes(event, Slot::At(0), value), holds(value, constant), text(constant, _);
    precedes(first, second) <--
        route(event, constant), registered(event, router), route(other, constant), if event != other, registered(other, router),
        method(event, name), method(other, name), called_for(event, first), called_for(other, second);
    passes_on(from, to) <-- precedes(first, second), if first != second, carries(first, path, from), carries(second, path, to);

    /// `method(call, name)`: the callee as it is written.
    relation method(Value, Field);

    // Handlers whose application is not known meet the others at the site of the argument's path.
    passes_on(from, path) <-- is_middleware(frame), is_general(frame), carries(frame, path, from);
    passes_on(path, to) <-- carries(frame, path, to), !is_placed(frame);

    /// `lasts(value, site)`: the value outlives the request, and the site stands for it everywhere.
    relation lasts(Value, Site);
    /// `stands_in(site, value)` is from the call graph. `is_injected(value, frame)`: it is `this`, or a constructor's parameter.
    relation stands_in(Site, Value);
    relation is_injected(Value, Frame);
    relation is_called_by_program(Frame);

    // That is so for a session, and for an object that only outside code makes and calls.
    lasts(value, path) <-- tag(path, Tag::Lasting), named(value, path, _);
    lasts(value, site) <-- stands_in(site, value), is_injected(value, frame), !is_called_by_program(frame);
    is_called_by_program(frame) <-- enters(call, frame), step(call, caller, _, _), !called_as(caller, _);

    /// `serves(frame)`: it may run for a request, since outside code calls it or what leads to it.
    relation serves(Frame);
    relation is_function(Frame);

    serves(frame) <-- called_as(frame, _);
    serves(frame) <-- is_function(frame), !enters(_, frame);
    serves(frame) <-- serves(caller), step(call, caller, _, _), enters(call, frame);
}
