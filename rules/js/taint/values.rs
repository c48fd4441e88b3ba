//! Taint within one function: sources, sanitizers, copies and operators.

ascent::ascent_source! {
    #[doc(hidden)]
    taint_values:

    relation terms(Handle<'t, Terms>);

    /// `reached(value, fact)`: the fact holds, and is about this value. It has a limit like that of `holds`.
    relation reached(Value, Fact);
    /// `step(to, from)`: one fact follows from the other.
    relation step(Fact, Fact);

    /// `source(value, rules)` and `cleans(value, rules)`: the taint of these rules starts there, or stops.
    relation source(Value, RuleSet);
    relation cleans(Value, RuleSet);

    reached(value, Fact::of_source(*value, *rules)) <-- source(value, rules);
    reached(fact.value, fact) <-- step(fact, _), !cleans(fact.value, _);
    reached(fact.value, fact) <-- step(fact, _), cleans(fact.value, rules), if fact.is_backward || !fact.rules.meet(*rules);
    step(cleaned, fact) <--
        step(fact, _), cleans(fact.value, rules), if !fact.is_backward && fact.rules.meet(*rules), for cleaned in fact.without(*rules);

    /// `copies(from, to)`: `to` may be the very value `from`. `passes_on(from, to)`: the same, but never backward.
    relation copies(Value, Value);
    relation passes_on(Value, Value);
    /// `filters(from, to, filter)`: the same object, but clean itself. `NoPromises` is what `await` does to other values.
    relation filters(Value, Value, Filter);

    step(fact.at(*to), fact) <-- reached(from, fact), copies(from, to);
    step(fact.back_at(*from), fact) <-- reached(to, fact), copies(from, to), if fact.is_backward;
    step(fact.at(*to).anytime().loaded().in_context(Context::NONE), fact) <-- reached(from, fact), passes_on(from, to);

    step(fact.back_at(*from), fact) <-- reached(to, fact), filters(from, to, _), if fact.is_backward;
    step(fact.at(*to), fact) <--
        reached(from, fact), filters(from, to, filter), if !fact.is_whole(), terms(t),
        if *filter == Filter::All || ![fields::FULFILLED, fields::REJECTED].contains(&t.first(fact.path).field);

    /// `combines(operand, result)`: an operator or a model makes the result from the operand.
    relation combines(Value, Value);
    /// `serialises(value, result)`: the result is made from all that is inside the value.
    relation serialises(Value, Value);
    /// `when(event, read, write)`: the event's place in the order of its function, as a read and as a write.
    relation when(Value, Time, Time);

    step(fact.at(*result), fact) <-- reached(operand, fact), combines(operand, result), if fact.is_whole();
    step(fact.at(*result).whole(), fact) <--
        reached(value, fact), serialises(value, result), terms(t), if !fact.is_whole() && t.first(fact.path).field != fields::PROTO,
        when(result, now, _), if fact.since.precedes(*now);

    /// `spells(value, result)`: the value is made a string. An array gives its elements, and an error or URL its state.
    relation spells(Value, Value);
    relation spelled(Fact, Value, Path);

    spelled(fact, result, fact.path) <--
        reached(value, fact), spells(value, result), if !fact.is_whole(), when(result, now, _), if fact.since.precedes(*now);
    spelled(fact, result, first.rest) <--
        spelled(fact, result, path), terms(t), let first = t.first(*path), class(first.field, class),
        if first.field == fields::TEXT || matches!(class, Class::Near | Class::Far | Class::AnyIndex);
    step(fact.at(*result).whole(), fact) <-- spelled(fact, result, path), if *path == Path::WHOLE;
}
