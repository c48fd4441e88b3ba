//! Code that is not analysed: built-ins, libraries, and whoever uses the program's exports.
//!
//! An outside value is known by its access path, such as `<express>().get(1)(0).query`. Each path that the
//! policy mentions is a site. Along a path, values come from outside (`named`) until an argument, and then go
//! there (`given`) until the next.

ascent::ascent_source! {
    #[doc(hidden)]
    js_outside:

    /// The steps from one path to the next: `.field`, `.*`, `()` and `(slot)`.
    relation member(Site, Field, Site);
    relation any_member(Site, Site);
    relation result(Site, Site);
    relation argument(Site, Slot, Site);
    /// `is_marked(path)`: a pattern ends there, or the path has a tag.
    relation is_marked(Site);
    /// `has_any_name(prototype)`: what this prototype does not list is an unknown value.
    relation has_any_name(Site);

    /// `yields(site, field, path)`: the lookup gives this outside value.
    relation yields(Site, Field, Site);
    relation yields_marked(Site, Field, Site);
    /// `named(value, path, call)`: this is where the program first has that value, from this call if there is one.
    relation named(Value, Site, Value);

    yields(site, field, next) <-- asked(site, field), member(site, field, next);
    yields(site, field, next) <--
        asked(site, field), any_member(site, next), class(field, class), is_public(class), !member(site, field, _);
    found(site, field, next) <-- yields(site, field, next);
    yields_marked(site, field, next) <-- yields(site, field, next), is_marked(next);
    yields_marked(site, field, next) <-- defers(site, field, prototype), yields_marked(prototype, field, next);
    named(read, path, read) <-- loads(site, field, read), yields_marked(site, field, path);

    // A method such as `map` or `then` is known by its name, whatever has not fit.
    found(site, field, CROWDED) <--
        asked(site, field), if *site == CROWDED, class(field, class), is_public(class), has_any_name(outside), !member(outside, field, _);

    // Any other member of an outside value is unknown, and a character of a string is a string.
    found(site, field, UNKNOWN) <--
        asked(site, field), has_any_name(site), class(field, class), is_public(class), !member(site, field, _);
    found(site, field, if sort.is_outside() { UNKNOWN } else { TEXT }) <--
        asked(site, field), sort(site, sort), if sort.is_outside() || sort.is_text(), class(field, class), is_public(class),
        if !matches!(class, Class::Named | Class::Unlisted), !member(site, field, _);

    /// `known_as(site, path)`: the function has this path. `targets(call, path)`: the call may be of it.
    relation known_as(Site, Site);
    relation targets(Value, Site);

    targets(call, path) <-- invokes(call, site), known_as(site, path);
    holds(call, next), named(call, next, call) <-- targets(call, path), result(path, next);

    /// `form(call, signature, guess)`: the signature picks among models. `guess` is for a function that has none.
    relation form(Value, Field, FunctionId);
    /// `is_soft(call)`: it runs only the program's own functions.
    relation is_soft(Value);
    /// `model(path, function)`, unless `overload(path, signature, function)` has one for such a call.
    relation model(Site, FunctionId);
    relation overload(Site, Field, FunctionId);
    /// `leaves(call, site, path)`: the call runs outside code with this path, or with [`UNKNOWN`] for none.
    relation leaves(Value, Site, Site);

    leaves(call, site, site) <-- invokes(call, site), sort(site, sort), if *sort == Sort::Path, !is_soft(call);
    leaves(call, UNKNOWN, UNKNOWN) <--
        invokes(call, site), sort(site, sort), if matches!(sort, Sort::Opaque | Sort::Unknown), !is_soft(call);
    leaves(call, site, path) <-- invokes(call, site), helper(site, path);

    /// `helper(site, path)`: a model has made this function, as `bind` does.
    relation helper(Site, Site);
    relation modelled(Value, Site, FunctionId);

    modelled(call, site, function) <-- leaves(call, site, path), form(call, signature, _), overload(path, signature, function);
    modelled(call, site, function) <--
        leaves(call, site, path), form(call, signature, _), model(path, function), !overload(path, signature, _);
    modelled(call, site, guess) <--
        leaves(call, site, path), form(call, signature, guess), !model(path, _), !overload(path, signature, _);
    wants_frame(call, site, function) <-- modelled(call, site, function);

    /// `unnamed_result(frame, site)`: what a guess returns, unless a pattern goes on from there.
    relation unnamed_result(Frame, Site);
    relation is_unnamed(Value);
    relation guessed(Value, Site);

    is_unnamed(call) <-- modelled(call, site, function), is_guess(function), !result(site, _);
    holds(call, site), guessed(call, site) <-- is_unnamed(call), enters(call, frame), unnamed_result(frame, site);

    /// `with_function(model, part)`: a model can have a second part, for the calls that are given a function.
    relation with_function(FunctionId, FunctionId);
    relation is_guess(FunctionId);
    relation awaits_function(Value, Value, Site, FunctionId);
    relation has_second_part(Value, Site, FunctionId);

    has_second_part(call, site, part) <-- modelled(call, site, model), with_function(model, part);
    awaits_function(value, call, site, part) <-- has_second_part(call, site, part), passes(call, slot, value), if *slot != Slot::This;
    wants_frame(call, site, part), is_given_function(call, function) <--
        awaits_function(value, call, site, part), holds(value, function), sort(function, sort), if sort.is_function();

    /// `gives_data(call)`: the way it is written shows that its result is no function.
    relation gives_data(Value);
    relation is_given_function(Value, Site);

    // Any other guess may return a wrapper of the function that it is given, as `debounce` does.
    gathers(wrapper, function) <-- is_given_function(call, function), guessed(call, wrapper), !gives_data(call);

    /// `given(value, path, event, slot)`: the value goes to outside code under this path, in a call or by a write.
    relation given(Value, Site, Value, Slot);

    given(value, next, call, slot) <--
        targets(call, path), passes(call, slot, value), argument(path, wanted, next), if wanted.overlaps(*slot);
    given(value, next, write, Slot::This) <-- stores(site, field, write, value), part(site, field, next);

    /// `part(path, field, next)`: outside code takes this field of what it is given.
    relation part(Site, Field, Site);
    /// `is_inspected(path)`: which objects go there matters, since they are called or a condition tests them.
    relation is_inspected(Site);
    /// `handed(site, path, event)`: the object goes to outside code under this path, itself or as a part.
    relation handed(Site, Site, Value);
    relation inspects(Value, Site, Value);
    relation takes(Site, Field, Site, Value);

    inspects(value, path, event) <-- given(value, path, event, _), is_inspected(path);
    handed(site, path, event) <-- inspects(value, path, event), holds(value, site);
    takes(site, field, next, event), asked(site, field) <--
        handed(site, path, event), part(path, field, next), is_inspected(next), sort(site, sort), if !sort.is_outside() && *sort != Sort::Functions;
    handed(member, path, event) <-- handed(group, path, event), gathers(group, member);
    handed(inner, next, event) <-- takes(site, field, next, event), found(site, field, inner);

    /// `wants_caller(event, path, site)`: outside code calls this function as the path says.
    /// The functions of one event and path share a frame for that, and so they share their arguments.
    relation wants_caller(Value, Site, Site);
    relation is_callback(Site);
    /// `has_four_parameters(site)`, and `of_four(path, other)` where that makes it another kind of callback.
    relation has_four_parameters(Site);
    relation of_four(Site, Site);

    wants_caller(event, path, site) <--
        handed(site, path, event), is_callback(path), sort(site, sort), if *sort == Sort::Function, !has_four_parameters(site);
    wants_caller(event, path, site) <-- handed(site, path, event), is_callback(path), has_four_parameters(site), !of_four(path, _);
    wants_caller(event, other, site) <-- handed(site, path, event), of_four(path, other), has_four_parameters(site);

    /// `makes_router(path, is_application)`. The call itself is then the site that tells this router from others.
    relation makes_router(Site, bool);
    relation router(Site, bool);

    holds(call, call), router(call, is_application) <-- targets(call, path), makes_router(path, is_application);
}
