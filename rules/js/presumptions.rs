//! What to take for a value that nothing is seen to arrive at.
//!
//! Only a fixpoint of the call graph can show that. There, the rows of the lowest step that has any go back
//! into it, since a better presumption can make a worse one needless.

ascent::ascent_source! {
    #[doc(hidden)]
    js_presumptions:

    /// `has_object(value)`, `has_path(value)`, `has_any(value)`: it holds one of the program's objects,
    /// an outside value that the library knows, or anything at all.
    relation has_object(Value);
    relation has_path(Value);
    relation has_any(Value);

    /// `closure(site, function)`, `frame(frame, site)` of a closure, and `is_entered(frame)` by some call.
    relation closure(Site, FunctionId);
    relation frame(Frame, Site);
    relation is_entered(Frame);

    /// `held_back(frame, from, to)`: by this edge, a function that is not copied returns what it is given.
    relation held_back(Frame, Value, Value);
    /// `callers(frame, count)`: how many calls enter it.
    relation callers(Frame, usize);
    /// `is_crowded(value)`: it comes from a value that has passed its limit.
    relation is_crowded(Value);

    /// Step 1. `passes_back(from, to)`: a function with few callers gives each what any has given it.
    relation passes_back(Value, Value);

    passes_back(from, to) <-- held_back(frame, from, to), callers(frame, count), if *count <= FEW_CALLERS;

    /// Step 2. `hands_back(from, to, instead)`: so does one with many, unless too much meets there. Then each gets an unknown value.
    relation hands_back(Value, Value, Value);

    hands_back(from, to, from) <-- held_back(frame, from, to), callers(frame, _), has_any(from), !is_crowded(from);
    hands_back(from, to, UNKNOWN) <-- held_back(frame, from, to), callers(frame, _), is_crowded(from);

    /// Step 3. `analyse(site, function)`: outside code may call any function, so each has a frame.
    relation analyse(Site, FunctionId);

    analyse(site, function) <-- closure(site, function), !frame(_, site);

    /// Step 4. `typed(value, class)` and `heirs(this, method)`: `this` is the object that the method is defined on, or an heir of it.
    relation typed(Value, Value);
    relation heirs(Value, Value);
    /// `declared(value, class)`: an annotation. `method(frame, this, method)`: the function uses `this`.
    relation declared(Value, Value);
    relation method(Frame, Value, Value);

    typed(value, class) <-- declared(value, class), !has_object(value), !has_path(value);
    heirs(this, method) <-- method(frame, this, method), !is_entered(frame);

    /// Step 5. `serves(site, path)`: a function that gets no request is taken for a handler by its parameters' names.
    relation serves(Site, Site);
    relation looks_like(FunctionId, Site);
    relation first_parameter(FunctionId, Value);
    relation is_served(FunctionId);

    is_served(function) <-- first_parameter(function, value), has_path(value);
    serves(site, path) <-- closure(site, function), looks_like(function, path), !is_served(function);

    /// Step 6. `comes_from_outside(value)`: a parameter of a function that nothing calls.
    relation comes_from_outside(Value);
    relation parameter(Frame, Value);

    comes_from_outside(value) <-- parameter(frame, value), !is_entered(frame), !has_any(value);

    /// Step 7. `is_unresolved(value)`: a key or a model's callback that holds nothing, or the receiver of a call that finds no function.
    relation is_unresolved(Value);
    relation key(Value);
    /// `method_call(call, receiver)`, and `has_target(call)`.
    relation method_call(Value, Value);
    relation has_target(Value);

    is_unresolved(key) <-- key(key), !has_any(key);
    is_unresolved(receiver) <-- method_call(call, receiver), !has_target(call), !has_any(receiver);

    /// Step 8. `calls_outside(call)`: the receiver has no such method, so outside code must have added it.
    relation calls_outside(Value);

    calls_outside(call) <-- method_call(call, _), !has_target(call);
}
