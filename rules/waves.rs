//! What lets a stage take its rows in waves (`src/solver/waves.rs`).
//!
//! A second `run` goes on from the first only within one recursive group of rules. These rules never
//! fire. They draw the rows of the waves, and all that follows from them, into that group.

ascent::ascent_source! {
    #[doc(hidden)]
    of_objects:

    relation never(Value);
    allocates(v) <-- never(v), holds(v, _);
}

ascent::ascent_source! {
    #[doc(hidden)]
    of_flows:

    relation never(Value, Node);
    due(v) <-- never(v, n), flow(n, n);
}
