//! Taint within one function: sources, sanitizers, copies and operators.

ascent::ascent_source! {
    #[doc(hidden)]
    taint_values:

    relation terms(Handle<'t, Terms>);

    /// `reached(value, fact)`: the fact holds, and is about this value. It has a limit like that of `holds`.
    relation reached(Value, Fact);
    /// `step(to, from)`: one fact follows from the other.
    relation step(Fact, Fact);

    /// `source(fact)`, and `cleans(value, rules)`: the taint of these rules stops there.
    relation source(Fact);
    relation cleans(Value, RuleSet);

    reached(fact.value, fact) <-- source(fact);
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

    /// `checks(from, to, schema)`: `to` is `from`, where a test has shown the schema.
    relation checks(Value, Value, SchemaId);
    /// `validates(from, to, schema)`: `to` is what a validator or a template makes of it, with no more than the schema allows.
    relation validates(Value, Value, SchemaId);
    /// `equals(from, other, to, schema)`: the test has compared it with this other value. If that is tainted too, it shows only the schema.
    relation equals(Value, Value, Value, SchemaId);

    step(fact.back_at(*from), fact) <-- reached(to, fact), checks(from, to, _), if fact.is_backward;
    step(left.at(*to), fact) <-- reached(from, fact), checks(from, to, schema), terms(t), for left in t.checked(*fact, *schema);
    step(left.at(*to), fact) <-- reached(from, fact), validates(from, to, schema), terms(t), for left in t.validated(*fact, *schema);
    step(left.at(*to), fact) <--
        equals(from, other, to, schema), reached(other, theirs), if theirs.is_whole(), reached(from, fact), if fact.is_whole(), terms(t),
        for both in fact.without(fact.rules.difference(theirs.rules)), for passed in t.checked(both, *schema),
        for left in t.changed(passed, |own| own.equal_to(&t.content(*theirs)));

    /// `combines(operand, result)`: an operator or a model makes the result from the operand.
    relation combines(Value, Value);
    /// `lists(object, keys)`
    relation lists(Value, Value);
    /// `serialises(value, result)`: the result is made from all that is inside the value.
    relation serialises(Value, Value);
    /// `when(event, read, write)`: the event's place in the order of its function, as a read and as a write.
    relation when(Value, Time, Time);

    step(fact.at(*result), fact) <-- reached(operand, fact), combines(operand, result), if fact.is_whole();
    step(key.at(*keys), fact) <-- reached(object, fact), lists(object, keys), if fact.is_whole(), terms(t), for key in t.keys(*fact);
    step(inside.at(*result).whole(), fact) <--
        reached(value, fact), serialises(value, result), if !fact.is_whole() || fact.schema != SchemaId::ANY,
        terms(t), if t.first(fact.path).field != fields::PROTO, when(result, now, _), if fact.since.precedes(*now), for inside in t.flat(*fact);

    /// `spells(value, result, rewrite)`: the value is made a string, and that is rewritten.
    relation spells(Value, Value, Rewritten<'t>);
    /// `spelled(fact, result, rewrite, rest)`: an array gives its elements, and an error or URL its state.
    relation spelled(Fact, Value, Rewritten<'t>, Path);

    spelled(fact, result, rewrite, fact.path) <--
        reached(value, fact), spells(value, result, rewrite), if !fact.is_whole(), when(result, now, _), if fact.since.precedes(*now);
    spelled(fact, result, rewrite, first.rest) <--
        spelled(fact, result, rewrite, path), terms(t), let first = t.first(*path), class(first.field, class),
        if first.field == fields::TEXT || matches!(class, Class::Near | Class::Far | Class::AnyIndex);
    spelled(fact, result, rewrite, Path::WHOLE) <-- reached(value, fact), spells(value, result, rewrite), if fact.is_whole();
    step(text.at(*result).whole(), fact) <--
        spelled(fact, result, rewrite, path), if *path == Path::WHOLE, terms(t),
        for own in t.own(*fact), for text in t.changed(own, |content| rewrite.apply(content));
}
