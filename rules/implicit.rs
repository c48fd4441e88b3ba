//! Implicit flows: whatever decides that a write happens, or where it goes, flows to it.

ascent::ascent_source! {
    #[doc(hidden)]
    implicit:

    /// `implicit(on)`: whether these rules are switched on.
    relation implicit(bool);

    /// `tests(condition, guard)`: the `if` or `while` that `guard` stands for tests this value.
    relation tests(Value, Value);

    /// `governs(guard, statement)`: a write, `if` or `while` stands directly inside the guarded code.
    relation governs(Value, Value);

    // If, While: a guard depends on its condition, and on the guard around it.
    feeds(condition, guard) <-- implicit(true), tests(condition, guard);
    feeds(outer, inner) <-- implicit(true), governs(outer, inner), tests(_, inner);

    // Asg, FldAsg: a guard flows to each write under it.
    enters(guard, write) <-- implicit(true), governs(guard, write), !tests(_, write);

    // FldAsg: the base picks the object that is changed.
    enters(base, write) <-- implicit(true), writes(write, base, _, _, _);
}
