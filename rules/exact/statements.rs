//! Which points a run can reach, and the state at each.
//!
//! A point is a simple statement, a guard, a site just before it allocates, or a moment at which the state is wanted.
//! No rule takes anything away: a write replaces its cell because no rule carries the old content past it.

ascent::ascent_source! {
    #[doc(hidden)]
    exact_statements:

    relation reached(Point, Round);
    /// `variable(point, round, name, held)` and `cell(point, round, field, object, held)`: the state before the point.
    relation variable(Point, Round, Symbol, Held);
    relation cell(Point, Round, Symbol, Object, Held);

    /// `completes(point, round)`: the statement can end without an abort. `passes(point, round, next)`: a run then goes there.
    relation completes(Point, Round);
    relation passes(Point, Round, (Point, Round));
    /// `jumps(point, jump)`, and `idles(point)`: nothing there can abort.
    relation jumps(Point, Jump);
    relation idles(Point);

    // Seq: what follows a certain abort is never reached.
    completes(point, round) <-- reached(point, round), idles(point);
    passes(point, round, jump.taken_in(*round)) <-- completes(point, round), jumps(point, jump);
    reached(next.0, next.1) <-- passes(_, _, next);

    /// `branches(guard, point, truth, jump)`, and `narrows(point, name, truth, jump)` if the guard is just that variable.
    relation branches(Term, Point, bool, Jump);
    relation narrows(Point, Symbol, bool, Jump);

    // If, While: only the branches that the guard can choose. A variable that is the guard is known inside them.
    passes(point, round, jump.taken_in(*round)) <-- gives(guard, round, datum), branches(guard, point, truth, jump), if datum.may_be(*truth);
    variable(next.0, next.1, name, Held { datum: Datum::Boolean(*truth), ..*held }) <--
        variable(point, round, name, held), narrows(point, name, truth, jump), if held.datum.may_be(*truth),
        let next = jump.taken_in(*round);

    /// `changes(point, name)`: the point assigns or narrows the variable. `updates(point, field)`: it writes or deletes such a field.
    relation changes(Point, Symbol);
    relation updates(Point, Symbol);

    // All else stays as it is, except that an object can grow old.
    variable(next.0, next.1, name, held.after(*point, *round)) <--
        variable(point, round, name, held), passes(point, round, next), !changes(point, name);
    cell(next.0, next.1, field, object.after(*point, *round), held.after(*point, *round)) <--
        cell(point, round, field, object, held), passes(point, round, next), !updates(point, field);

    /// `assigns(value, point, name, jump)`
    relation assigns(Term, Point, Symbol, Jump);

    // Asg
    completes(point, round), variable(next.0, next.1, name, Held::by(*point, *datum)) <--
        gives(value, round, datum), assigns(value, point, name, jump), let next = jump.taken_in(*round);

    /// `writes(base, point, field, value)` and `deletes(base, point, field)`
    relation writes(Term, Point, Symbol, Term);
    relation deletes(Term, Point, Symbol);
    /// `aims(value, round, point, field, object)` and `removes(point, round, field, object)`: the base can be this object.
    relation aims(Term, Round, Point, Symbol, Object);
    relation removes(Point, Round, Symbol, Object);
    /// `hits(point, round, field, object, next)`: the statement can complete on this cell.
    relation hits(Point, Round, Symbol, Object, (Point, Round));

    // FldAsg
    aims(value, round, point, field, object) <-- gives(base, round, datum), writes(base, point, field, value), for object in datum.object();
    completes(point, round), hits(point, round, field, object, next), cell(next.0, next.1, field, object, Held::by(*point, *datum)) <--
        gives(value, round, datum), aims(value, round, point, field, object), jumps(point, jump), let next = jump.taken_in(*round);

    // Del: the field must be there.
    removes(point, round, field, object) <-- gives(base, round, datum), deletes(base, point, field), for object in datum.object();
    completes(point, round), hits(point, round, field, object, jump.taken_in(*round)) <--
        cell(point, round, field, object, _), removes(point, round, field, object), jumps(point, jump);

    // A cell keeps its content if the statement can hit another object instead. That includes another of the old ones.
    cell(next.0, next.1, field, object, held) <--
        cell(point, round, field, object, held), hits(point, round, field, target, next), if target != object || object.is_old;
}
