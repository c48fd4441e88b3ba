//! Where requests come in: each handler, and the constants that its route is made of.

ascent::ascent_source! {
    #[doc(hidden)]
    js_entries:

    /// `is_entry(path)`: what is given under this path is a handler. A policy says so with an alias to `%entry.NAME`.
    relation is_entry(Site);
    /// `decorates(write, decorator, class)`: by this write, a decorator gets a class or one of its methods.
    relation decorates(Value, Value, Value);

    /// `handles(event, path, frame, function)`: outside code calls the function in this frame, as the event has asked.
    relation handles(Value, Site, Frame, Site);
    /// `offers(event, path, slot)`: the event is a call with a handler as an argument. That may be a library's.
    relation offers(Value, Site, Slot);

    /// `is_idle(event)`: no condition on its sources holds, as for a socket's `disconnect`.
    relation is_idle(Value);
    relation brings_data(Value);

    brings_data(event) <-- matches(event, _, pattern), if pattern.role == Role::Source;
    is_idle(event) <-- tested(event, _, pattern), if pattern.role == Role::Source, !brings_data(event);
    handles(event, path, frame, function) <--
        is_entry(path), called_as(frame, path), called_for(event, frame), step(call, frame, _, _), invokes(call, function),
        sort(function, sort), if *sort == Sort::Function, !is_idle(event);
    offers(event, path, slot) <-- is_entry(path), given(_, path, event, slot), if *slot != Slot::This && *slot != Slot::Result;

    /// `is_called_as(event, name)`: the event is a call of a method with this name, however it is written.
    relation is_called_as(Value, Field);

    is_called_as(event, name) <-- offers(event, _, _), targets(event, path), part(_, name, path);

    /// `is_member(function, event, key)`: the handler is under this key of an object that the event gives away.
    relation is_member(Site, Value, Field);
    /// `beside(function, event, key, constant)`: that object has a constant too, such as its `path`.
    relation beside(Site, Value, Field, Site);
    relation handler_in(Site, Value, Site);
    /// `constant_in(site, constant)`: it is the constant, or an array that has it. Only those that `is_wanted` count.
    relation constant_in(Site, Site);
    relation is_wanted(Site);

    is_wanted(inner) <-- handler_in(_, _, object), contains(object, _, inner);
    is_wanted(inner) <-- options(_, object), contains(object, _, inner);
    is_wanted(site) <-- leading(_, _, site);
    constant_in(constant, constant) <-- is_wanted(constant), text(constant, _);
    constant_in(array, constant) <--
        is_wanted(array), sort(array, Sort::Array), contains(array, key, constant), if *key != fields::LENGTH, text(constant, _);
    handler_in(function, event, object), is_member(function, event, key) <--
        handles(event, _, _, function), contains(object, key, function), handed(object, _, event);
    is_member(function, event, key) <--
        decorates(event, _, _), handles(event, _, _, function), contains(object, key, function), sort(object, Sort::Object);
    handler_in(function, event, outer) <-- handler_in(function, event, object), contains(outer, _, object), handed(outer, _, event);
    beside(function, event, key, constant) <--
        handler_in(function, event, object), contains(object, key, inner), constant_in(inner, constant);

    /// `names(call, key, constant)`: its first argument is the constant, or some argument has that under this key.
    relation names(Value, Field, Site);
    /// `has_route(call)`: what it names is a part of a route.
    relation has_route(Value);
    relation leading(Value, Slot, Site);
    relation options(Value, Site);

    has_route(event) <-- offers(event, _, _);
    has_route(decorator) <-- decorates(_, decorator, _);
    has_route(router) <-- router(router, _);
    has_route(call) <-- tag(path, Tag::Prefix), targets(call, path);
    has_route(event) <-- mounts(event, _);
    leading(call, slot, site) <-- has_route(call), for slot in [Slot::At(0), Slot::At(1)], passes(call, slot, value), holds(value, site);
    names(call, fields::UNNAMED, constant) <-- leading(call, Slot::At(0), site), constant_in(site, constant);
    // The route can come after a name or a method.
    names(call, fields::UNNAMED, constant) <--
        leading(call, Slot::At(1), site), constant_in(site, constant), text(constant, text), if text.starts_with('/'), offers(call, _, Slot::At(2));
    options(call, object) <-- has_route(call), passes(call, slot, value), if *slot != Slot::This, holds(value, object), sort(object, Sort::Object);
    names(call, key, constant) <-- options(call, object), contains(object, key, inner), constant_in(inner, constant);

    /// `below(inner, outer)`: the route that `outer` names comes before that of `inner`.
    relation below(Value, Value);
    /// `mounts(event, router)`: the event mounts the router in another.
    relation mounts(Value, Site);
    /// `follows(call, earlier)`: the call is chained to one such as `route("/users")`.
    relation follows(Value, Value);

    mounts(event, router) <-- router(router, _), handed(router, _, event), registered(event, _);
    follows(call, earlier) <-- tag(path, Tag::Prefix), targets(earlier, path), passes(call, Slot::This, earlier), goes(call, _);
    follows(call, earlier) <-- follows(before, earlier), passes(call, Slot::This, before), goes(call, _);

    /// `paired(router, event, constant)`: the event mounts a table of routers, and this constant stands beside that one.
    relation paired(Site, Value, Site);

    paired(router, event, constant) <--
        mounts(event, router), contains(row, _, router), sort(row, Sort::Object), contains(row, _, constant), names(event, _, constant);

    below(router, event) <-- mounts(event, router);
    below(event, earlier) <-- follows(event, earlier);
    below(event, router) <-- has_route(event), passes(event, Slot::This, receiver), holds(receiver, router), router(router, _), if event != router, !follows(event, _);
    // What a plugin registers is below the call that has registered the plugin.
    below(event, outer) <--
        tag(path, Tag::Prefix), targets(outer, path), called_for(outer, caller), step(call, caller, _, _), enters(call, frame),
        step(event, frame, _, _), has_route(event), passes(event, Slot::This, _), goes(event, _);
    below(method, decorator) <-- decorates(_, method, class), decorates(_, decorator, class), if method != decorator, targets(decorator, path), tag(path, Tag::Prefix);
}
