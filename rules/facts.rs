//! What a front end says about a program.
//!
//! A *value* is the result of an expression, a write, or a join of these. Variables are in SSA form,
//! so a read of a variable is no fact: it is the very write or join that it sees. Each value has a
//! label with its program point. Where a value moves, the column it comes from is the first.

ascent::ascent_source! {
    #[doc(hidden)]
    facts:

    /// `allocates(site)`: the value is a new object, and names its allocation site.
    relation allocates(Site);

    /// `input(value)`: the value is what a variable holds at the start.
    relation input(Value);

    /// `copies(from, to)`: `to` may be the very value `from`, as where two branches meet.
    relation copies(Value, Value);

    /// `combines(operand, result)`: an operator computes `result` from `operand`.
    relation combines(Value, Value);

    /// `assigns(value, write)`: the value is written to a variable.
    relation assigns(Value, Value);

    /// `reads(read, base, field, order)`: `read` is the result of `base.field`.
    relation reads(Value, Value, Field, Order);

    /// `writes(write, base, field, value, order)`: the statement `base.field = value`.
    relation writes(Value, Value, Field, Value, Order);
}
