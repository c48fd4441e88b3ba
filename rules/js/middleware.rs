//! Which middleware every request for a route goes through. Only queries ask.
//!
//! Routes, routers and the calls that mount them form a graph. A router can be mounted in several places, so
//! a middleware counts for a route only if no way from the application to that route goes around it.

ascent::ascent_source! {
    #[doc(hidden)]
    js_middleware:

    /// As in `marks/`: `below(inner, outer)`, `step(call, frame, step, dominates_until)` and `enters(call, frame)`.
    relation below(Value, Value);
    relation step(Value, Frame, u32, u32);
    relation enters(Value, Frame);
    /// `is_given(event, middleware)`: the call has it before its handler or router, or the decorated method has it.
    relation is_given(Value, Middleware);
    /// `installs(event, prefix, middleware)`: a call such as `use` puts it before the later routes that start so.
    relation installs(Value, &'t str, Middleware);
    relation route(Value, &'t str);
    /// `made_by_module(router, frame)`: the router is made in this frame, which is the body of a module.
    relation made_by_module(Value, Frame);

    /// `may_run(event, frame, step)`: the event may happen during this step. `must_run`: it surely does.
    relation may_run(Value, Frame, u32);
    relation must_run(Value, Frame, u32, u32);

    may_run(event, frame, at) <-- below(event, _), step(event, frame, at, _);
    may_run(event, caller, at) <-- may_run(event, frame, _), enters(call, frame), step(call, caller, at, _);
    must_run(event, frame, at, until) <-- installs(event, _, _), step(event, frame, at, until);
    must_run(event, caller, at, until) <-- must_run(event, frame, _, Timing::EXIT), enters(call, frame), step(call, caller, at, until);

    /// `is_earlier(first, second)`: both are calls on one router, and the first has run whenever the second does.
    relation is_earlier(Value, Value);
    relation share_router(Value, Value, Value);

    share_router(first, second, router) <-- installs(first, _, _), below(first, router), below(second, router), if first != second;
    is_earlier(first, second) <--
        share_router(first, second, _), must_run(first, frame, start, until), may_run(second, frame, at), if start < at && at < until;
    // Other modules only get at the router once its own has run to the end.
    is_earlier(first, second) <--
        share_router(first, second, router), made_by_module(router, frame), must_run(first, frame, _, Timing::EXIT), !may_run(second, frame, _);

    /// `stands_at(event, middleware)`: a request that gets to the event has just been through it.
    relation stands_at(Value, Middleware);

    stands_at(event, middleware) <-- is_given(event, middleware);
    stands_at(second, middleware) <-- is_earlier(first, second), installs(first, "", middleware);
    stands_at(second, middleware) <--
        is_earlier(first, second), installs(first, prefix, middleware), route(second, route),
        if route.strip_prefix(prefix).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'));

    /// `may_pass(node, middleware)` holds for some way to the node, and `passes` for all.
    relation may_pass(Value, Middleware);
    relation may_avoid(Value, Middleware);
    relation passes(Value, Middleware);

    may_pass(node, middleware) <-- stands_at(node, middleware);
    may_pass(node, middleware) <-- may_pass(outer, middleware), below(node, outer);
    may_avoid(node, middleware) <-- may_pass(node, middleware), below(node, outer), !may_pass(outer, middleware), !stands_at(node, middleware);
    may_avoid(node, middleware) <-- may_avoid(outer, middleware), below(node, outer), !stands_at(node, middleware);
    passes(node, middleware) <-- may_pass(node, middleware), !may_avoid(node, middleware);
}
