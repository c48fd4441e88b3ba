//! Where each pattern matches, once its condition can be judged.
//!
//! A match is known by its *event*, the call or write that it belongs to, and by its path.

ascent::ascent_source! {
    #[doc(hidden)]
    js_patterns:

    /// From the call graph.
    relation holds(Value, Site);
    relation contains(Site, Field, Site);
    relation mirrored(Site, Site, KeySet);
    relation gathers(Site, Site);
    relation passes(Value, Slot, Value);
    relation invokes(Value, Site);
    relation named(Value, Site, Value);
    relation given(Value, Site, Value, Slot);
    relation handed(Site, Site, Value);
    relation sort(Site, Sort);
    relation part(Site, Field, Site);
    relation result(Site, Site);
    relation known_as(Site, Site);

    /// `ends(path, pattern, role)`: the pattern ends at the path.
    relation ends(Site, PatternId, Role);
    /// `is_own_read(read)`: the program has replaced that member, so no pattern matches it.
    relation is_own_read(Value);

    /// `goes(event, path)`: in this event, something goes to outside code under the path, or a part of it would.
    relation goes(Value, Site);
    /// `candidate(event, path, pattern)`: the pattern matches, if its condition holds.
    relation candidate(Value, Site, PatternId);

    goes(event, path) <-- given(_, path, event, _);
    goes(event, next) <-- goes(event, path), part(path, _, next);
    candidate(event, path, pattern) <-- goes(event, path), ends(path, pattern, role), if role.is_given();
    candidate(event, path, pattern) <-- named(value, path, event), ends(path, pattern, role), if !role.is_given(), !is_own_read(value);

    /// `clause(pattern, clause)`: one of the tests of its condition.
    relation clause(PatternId, Clause);
    /// `tests(clause, test)`: it is about an argument, or else about the matched value, and maybe a field of that.
    relation tests(Clause, Tested<'t>);
    relation tests_argument(Clause, Slot);
    relation tests_field(Clause, Field);
    /// `text(site, text)`: the site is this constant.
    relation text(Site, &'t str);
    /// `has_type(path, clause)`: it has a type that the test names.
    relation has_type(Site, Clause);

    /// `subject(event, path, clause, site)`: what the test is about may be from the site.
    relation subject(Value, Site, Clause, Site);
    relation owner(Value, Site, Clause, Site);
    relation tested(Value, Site, PatternId);
    relation asked(Value, Site, Clause);

    tested(event, path, pattern), asked(event, path, clause) <-- candidate(event, path, pattern), clause(pattern, clause);
    owner(event, path, clause, site) <--
        asked(event, path, clause), tests_argument(clause, wanted), passes(event, slot, value), if wanted.overlaps(*slot), holds(value, site);
    owner(event, path, clause, site) <-- asked(event, path, clause), handed(site, path, event), !tests_argument(clause, _);
    owner(event, path, clause, site) <--
        asked(event, path, clause), named(value, path, event), !tests_argument(clause, _), holds(value, site);
    owner(event, path, clause, site) <-- owner(event, path, clause, copy), mirrored(copy, site, _), tests_field(clause, _);
    owner(event, path, clause, member) <-- owner(event, path, clause, group), gathers(group, member), tests_field(clause, _);
    subject(event, path, clause, site) <-- owner(event, path, clause, site), !tests_field(clause, _);
    subject(event, path, clause, inner) <-- owner(event, path, clause, site), tests_field(clause, field), contains(site, field, inner);

    /// `outline(value, start)`: the value is put together at run time, and surely starts so.
    relation outline(Value, &'t str);
    /// `has_outline(object, field, start)`: the same for a field of an object's literal.
    relation has_outline(Site, Field, &'t str);
    /// `goes_by_start(clause)`: it is about the header that a safeguard or a trigger sets, whose start says what it is.
    relation goes_by_start(Clause);
    relation begins(Value, Site, Clause, &'t str);

    goes_by_start(clause) <--
        clause(pattern, clause), if matches!(pattern.role, Role::Safeguard | Role::Trigger), !tests_argument(clause, _), !tests_field(clause, _);
    begins(event, path, clause, start) <-- outline(value, start), given(value, path, event, _), asked(event, path, clause), goes_by_start(clause);
    begins(event, next, clause, start) <--
        has_outline(object, field, start), handed(object, path, event), part(path, field, next), asked(event, next, clause), goes_by_start(clause);

    /// `outcome(event, path, clause, passes)`: the test can have this outcome.
    relation outcome(Value, Site, Clause, bool);

    outcome(event, path, clause, test.accepts(Some(text))) <-- subject(event, path, clause, site), tests(clause, test), text(site, text);
    outcome(event, path, clause, test.accepts(None)) <--
        subject(event, path, clause, site), tests(clause, test), !text(site, _), !has_type(site, clause), !begins(event, path, clause, _);
    outcome(event, path, clause, test.accepts(Some(start))) <-- begins(event, path, clause, start), tests(clause, test);
    outcome(event, path, clause, true) <-- subject(event, path, clause, site), has_type(site, clause);

    /// `wants(pattern, outcome)`: `if` wants true, and `unless` false.
    relation wants(PatternId, bool);
    /// `may_be_unsure(clause)`: any other answer takes findings away, so it must be sure.
    relation may_be_unsure(Clause);
    relation passes_test(Value, Site, Clause);
    relation fails(Value, Site, PatternId);
    /// `matches(event, path, pattern)`
    relation matches(Value, Site, PatternId);

    passes_test(event, path, clause) <-- outcome(event, path, clause, true), may_be_unsure(clause);
    passes_test(event, path, clause) <-- outcome(event, path, clause, true), !outcome(event, path, clause, false);
    fails(event, path, pattern) <-- tested(event, path, pattern), clause(pattern, clause), !passes_test(event, path, clause);
    matches(event, path, pattern) <-- candidate(event, path, pattern), !clause(pattern, _);
    matches(event, path, pattern) <-- tested(event, path, pattern), wants(pattern, true), !fails(event, path, pattern);
    matches(event, path, pattern) <-- fails(event, path, pattern), wants(pattern, false);

    /// `marks(value, pattern)`: the value comes from outside, and is a source, or the result of a sanitizer or validator.
    relation marks(Value, PatternId);
    /// `source(value, rule)`, and `cleans(value, rule)`: the rule's taint stops at the value.
    relation source(Value, usize);
    relation cleans(Value, usize);

    marks(value, pattern) <-- named(value, path, event), matches(event, path, pattern), if !pattern.role.is_given(), !is_own_read(value);
    source(value, pattern.rule) <-- marks(value, pattern), if pattern.role == Role::Source;

    /// `opens(frame, slot, result)`: the model makes this value from all that is inside that argument.
    relation opens(Frame, Slot, Value);
    relation has_source(Site, usize);

    // A request as a whole is not tainted, but a library that is given it can return any of its parts.
    // A function that has not fit into its value is no library.
    has_source(path, pattern.rule) <-- ends(next, pattern, Role::Source), part(path, _, next), !clause(pattern, _);
    source(result, rule) <--
        opens(frame, wanted, result), enters(call, frame), passes(call, slot, value), if wanted.overlaps(*slot),
        holds(value, path), has_source(path, rule), is_request(path), !invokes(call, CROWDED);

    /// `is_request(path)`: a callback gets it from outside code, or finds it in what it gets.
    relation is_request(Site);

    is_request(path) <-- carries(_, path, _);
    is_request(next) <-- is_request(path), part(path, _, next);

    /// `has_rival(call, rule, role)`: the call may also run a function that is no such sanitizer or validator.
    relation has_rival(Value, usize, Role);
    relation cleaner(Site, usize, Role);
    /// `is_written_as(call, path)`: what is written with a sanitizer's name is one, whatever it runs.
    relation is_written_as(Value, Site);
    relation is_written_cleaner(Value, usize, Role);
    /// `returns_from(call, site, result)`: what the call gets from the model of this function.
    relation returns_from(Value, Site, Value);
    /// `validates(call, rule)`: where it has returned true, its argument is clean for the rule.
    relation validates(Value, usize);

    cleaner(site, pattern.rule, role) <-- known_as(site, path), result(path, next), ends(next, pattern, role), if role.cleans();
    is_written_cleaner(call, rule, role) <-- is_written_as(call, path), cleaner(path, rule, role);
    // An outside value with no path is mostly the same function again. So is a second path of a validator.
    has_rival(call, pattern.rule, pattern.role) <--
        marks(call, pattern), invokes(call, site), sort(site, sort),
        if *sort == Sort::Function || *sort == Sort::Path && pattern.role == Role::Sanitizer,
        !cleaner(site, pattern.rule, pattern.role), !is_written_cleaner(call, pattern.rule, pattern.role);

    cleans(call, pattern.rule) <-- marks(call, pattern), if pattern.role == Role::Sanitizer, !has_rival(call, pattern.rule, Role::Sanitizer);
    cleans(result, rule) <-- has_rival(call, rule, Role::Sanitizer), returns_from(call, site, result), cleaner(site, rule, Role::Sanitizer);
    validates(call, pattern.rule) <-- marks(call, pattern), if pattern.role == Role::Validator, !has_rival(call, pattern.rule, Role::Validator);

    /// `is_of_kind(value, path)`: it is a guess. The path is the idiom by which a policy names all those.
    relation is_of_kind(Value, Site);

    cleans(value, pattern.rule) <-- is_of_kind(value, path), ends(path, pattern, Role::Sanitizer);
}
