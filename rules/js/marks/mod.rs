//! What the policy says about the call graph: where its patterns match, where requests come in, and which handlers share one.

pub(crate) mod checks;
pub(crate) mod entries;
pub(crate) mod patterns;
pub(crate) mod requests;
pub(crate) mod safeguards;
