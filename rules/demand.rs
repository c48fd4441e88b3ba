//! Which values can end up as the base of a field access.
//!
//! Flows need the objects of those values alone. When `points_to` is not wanted, the others are left
//! out of `objects.rs`, where their sets could be quadratic.

ascent::ascent_source! {
    #[doc(hidden)]
    demand:

    /// `deletes(statement, base, field)`: the statement `delete base.field`.
    relation deletes(Value, Value, Field);

    /// `needed(value)`: it matters which objects the value holds.
    relation needed(Value);

    /// `needed_field(field)`: the same, for whatever is written to a field of this name.
    relation needed_field(Field);

    needed(base) <-- reads(_, base, _, _);
    needed(base) <-- writes(_, base, _, _, _);
    needed(base) <-- deletes(_, base, _);

    needed(from) <-- needed(to), copies(from, to);
    needed(value) <-- needed(write), assigns(value, write);
    needed_field(field) <-- needed(read), reads(read, _, field, _);
    needed(value) <-- needed_field(field), writes(_, _, field, value, _);
}
