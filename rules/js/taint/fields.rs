//! Taint in fields. A write puts the field in front of the access path, and a read takes it off.
//!
//! A fact knows `since` when it holds. A read sees it only if it can come later, and no write always replaces it between.

ascent::ascent_source! {
    #[doc(hidden)]
    taint_fields:

    /// As in the call graph, which has resolved the keys. The value of a write has been copied to the write itself.
    relation reads(Value, Value, Field);
    relation picks(Value, Value, Field);
    relation writes(Value, Value, Field);
    relation mirrors(Value, Value, Value, KeySet);
    relation has_key(KeySet, Field);
    relation class(Field, Class);
    relation meets(Class, Class);
    relation is_public(Class);
    relation is_inherited(Class);
    relation is_copied(Class);
    /// `lasts(read)`: a variable stands for what the read gives, as for a session. Its base need not know of changes.
    relation lasts(Value);
    /// `replaced(read, time)`: a write of the same field of the same value has always run by then.
    relation replaced(Value, Time);

    /// `grows(fact, to, link)`: the next fact is `to`, with this link in front of its path.
    relation grows(Fact, Fact, Link);
    /// `too_deep(value)`: taint is left out there, since its path would pass the limit.
    relation too_deep(Value);

    step(to.with_path(path), fact) <-- grows(fact, to, link), terms(t), for path in t.push(*link);
    too_deep(fact.value) <-- grows(fact, _, link), terms(t), if t.push(*link).is_none();

    // A write changes its base. With `to[k] = f(from[k])`, the field is the one that the read has taken.
    grows(fact, fact.back_at(*base).after(*now), Link::written(*field, fact.path)) <--
        reached(write, fact), writes(write, base, field), if !fact.is_backward, !same_key(fact.key.read, write), when(write, _, now);
    grows(fact, fact.back_at(*base).after(*now).with_key(Key::NONE), Link { except: fact.key.except, ..Link::written(fact.key.field, fact.path) }) <--
        reached(write, fact), writes(write, base, _), if !fact.is_backward, same_key(fact.key.read, write), when(write, _, now);

    // What changes the result of a read changes its base, and whatever was written there.
    grows(fact, fact.back_at(*base), Link::shared(written, fact.path)) <--
        reached(read, fact), reads(read, base, field), if fact.is_backward, !lasts(read), class(field, class),
        for written in match class {
            Class::All | Class::Own => Some(fields::ANY),
            Class::Numbered | Class::Items | Class::Later => Some(fields::INDEX),
            Class::Bare | Class::Link | Class::Prototype => None,
            _ => Some(*field),
        };
    grows(fact, fact.back_at(*base), Link::shared(*field, fact.path)) <-- reached(read, fact), picks(read, base, field), if fact.is_backward;
    step(fact.back_at(*write).with_path(link.rest), fact) <--
        reached(base, fact), terms(t), let link = t.first(fact.path), if link.is_shared, writes(write, base, field), class(field, written), class(link.field, read),
        if *field == link.field || matches!((read, written), (Class::AnyKey, Class::Named) | (Class::AnyKey | Class::AnyIndex, Class::Near));

    /// `finds(read, fact, link, field)`: the read, which asks for this field, may take the link.
    relation finds(Value, Fact, Link, Field);
    relation inherited(Value, Fact, Link);
    /// `searches(base, read, field, class)`: the read has an unknown key.
    relation searches(Value, Value, Field, Class);

    searches(base, read, field, class) <--
        reads(read, base, field), class(field, class),
        if matches!(class, Class::All | Class::Own | Class::Numbered | Class::Items | Class::Later);
    inherited(base, fact, t.first(link.rest)) <-- reached(base, fact), terms(t), let link = t.first(fact.path), if link.field == fields::PROTO;
    inherited(base, fact, t.first(link.rest)) <-- inherited(base, fact, link), terms(t), if link.field == fields::PROTO;

    finds(read, fact, link, link.field) <-- reached(base, fact), if !fact.is_whole(), terms(t), let link = t.first(fact.path), reads(read, base, link.field);
    finds(read, fact, link, link.field) <-- reached(base, fact), if !fact.is_whole(), terms(t), let link = t.first(fact.path), picks(read, base, link.field);
    finds(read, fact, link, field) <--
        reached(base, fact), searches(base, read, field, class), if !fact.is_whole(), terms(t), let link = t.first(fact.path),
        class(link.field, written), meets(class, written);
    finds(read, fact, link, field) <--
        reached(base, fact), terms(t), let link = t.first(fact.path), if [fields::ANY, fields::INDEX, fields::STRAY].contains(&link.field),
        reads(read, base, field), class(link.field, written), class(field, class), meets(class, written), !has_key(link.except, field);
    // What an error says is kept once, as its text.
    finds(read, fact, link, field) <--
        reached(base, fact), terms(t), let link = t.first(fact.path), if link.field == fields::TEXT,
        for field in [fields::MESSAGE, fields::STACK], reads(read, base, field);
    finds(read, fact, link, field) <--
        inherited(base, fact, link), reads(read, base, field), class(field, class), is_inherited(class),
        if *field == link.field || *class == Class::All || link.field == fields::ANY || link.rest == Path::WHOLE && link.field == fields::UNNAMED;

    /// `same_key(read, write)`: they are the two halves of `to[k] = f(from[k])`.
    relation same_key(Value, Value);
    /// `takes(read, fact, key, inner)`: the read gets this from under the key.
    relation takes(Value, Fact, Key, Fact);

    // Only the read that ends a path has to come after the write. Up to there, it follows links to an object that may change later.
    takes(read, fact, Key::at(*read, link.field, link.except), inner) <--
        finds(read, fact, link, field), replaced(read, time), if !fact.since.is_over_by(*time), when(read, now, _),
        if link.rest != Path::WHOLE || fact.since.precedes(*now), terms(t), for inner in t.behind(*fact, *link, *field);
    takes(read, fact, Key::at(*read, link.field, link.except), inner) <--
        finds(read, fact, link, field), !replaced(read, _), when(read, now, _), class(link.field, class),
        if link.rest != Path::WHOLE || *class == Class::State || fact.since.precedes(*now), terms(t), for inner in t.behind(*fact, *link, *field);

    // All that is read from a tainted value is tainted, as far as its schema allows.
    takes(read, fact, Key::at(*read, if *class == Class::Named { *field } else { fields::ANY }, KeySet::default()), inner.whole()) <--
        reached(base, fact), reads(read, base, field), if fact.is_whole(), class(field, class), is_public(class), !replaced(read, _),
        terms(t), for inner in t.member(*fact, *field);

    step(inner.at(*read), fact) <-- takes(read, fact, _, inner), !same_key(read, _);
    step(inner.at(*read).with_key(*key), fact) <-- takes(read, fact, key, inner), same_key(read, _);

    // A spread or `Object.assign` copies each field, but for those that it leaves out or replaces.
    step(fact.at(*copy).with_path(path), fact) <--
        reached(from, fact), mirrors(copy, from, _, except), terms(t), if fact.is_whole(), for path in t.push(Link::spread(*except));
    step(fact.at(*copy), fact) <--
        reached(from, fact), mirrors(copy, from, _, except), if !fact.is_whole(), terms(t), let link = t.first(fact.path),
        class(link.field, class), is_copied(class), !has_key(except, link.field),
        when(copy, now, _), if link.rest != Path::WHOLE || fact.since.precedes(*now);
    step(fact.back_at(*to).after(*now), fact) <-- reached(copy, fact), mirrors(copy, _, to, _), when(copy, _, now);
    step(fact.back_at(*from), fact) <-- reached(to, fact), mirrors(_, from, to, except), terms(t), let link = t.first(fact.path), if link.is_shared, !has_key(except, link.field);
}
