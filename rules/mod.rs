//! The analysis, as Ascent rules. `src/solver/` joins these pieces into programs and runs them.

pub(crate) mod demand;
pub(crate) mod exact;
pub(crate) mod facts;
pub(crate) mod flows;
pub(crate) mod graph;
pub(crate) mod heap;
pub(crate) mod implicit;
pub(crate) mod js;
pub(crate) mod objects;
pub(crate) mod paper;
pub(crate) mod strong;
pub(crate) mod waves;
