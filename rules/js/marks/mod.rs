//! What the policy says about the call graph: where its patterns match, and which handlers share a request.

pub(crate) mod patterns;
pub(crate) mod requests;
pub(crate) mod safeguards;
