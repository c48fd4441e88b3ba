//! What each expression can give in the state of its point. One that is sure to abort gives nothing.

ascent::ascent_source! {
    #[doc(hidden)]
    exact_expressions:

    /// `gives(expression, round, datum)`
    relation gives(Term, Round, Datum);

    /// `constant(point, expression, datum)` and `literal(point, site)`: the leaves that need no state.
    relation constant(Point, Term, Datum);
    relation literal(Point, Term);

    // Cst, Obj
    gives(term, round, datum) <-- reached(point, round), constant(point, term, datum);
    gives(site, round, Datum::Object(Object::new(*site, *round))) <-- reached(point, round), literal(point, site);

    /// `reads_variable(point, name, read)`, and `finds(read, held)`: what a read of a variable finds in any round.
    relation reads_variable(Point, Symbol, Term);
    relation finds(Term, Held);

    // Var
    gives(read, round, held.datum), finds(read, held) <-- variable(point, round, name, held), reads_variable(point, name, read);

    /// `reads_field(base, field, point, read)`
    relation reads_field(Term, Symbol, Point, Term);
    /// `looks_in(point, round, field, object, read)`, and `finds_in(read, object, held)`
    relation looks_in(Point, Round, Symbol, Object, Term);
    relation finds_in(Term, Object, Held);

    // Fld: a field that no write has left in the object aborts.
    looks_in(point, round, field, object, read) <--
        gives(base, round, datum), reads_field(base, field, point, read), for object in datum.object();
    gives(read, round, held.datum), finds_in(read, object, held) <--
        cell(point, round, field, object, held), looks_in(point, round, field, object, read);

    /// `operates(left, right, operation)`, and `operates_on_one(operand, operation)` where both sides are the same.
    relation operates(Term, Term, Operation);
    relation operates_on_one(Term, Operation);
    /// `waits_for(right, round, operation, left)`
    relation waits_for(Term, Round, Operation, Datum);

    // Bin
    waits_for(right, round, operation, datum) <-- gives(left, round, datum), operates(left, right, operation);
    gives(operation.term, round, result) <--
        gives(right, round, second), waits_for(right, round, operation, first),
        for result in operation.apply(*first, *second, *round);
    gives(operation.term, round, result) <--
        gives(operand, round, datum), operates_on_one(operand, operation), for result in operation.apply_to_one(*datum, *round);
}
