//! Users' text: decoding it, finding places in it, and quoting it safely.

mod decode;
mod error;
pub(crate) mod escape;
mod source;

pub(crate) use error::Severity;
pub use error::{Error, Result};
pub(crate) use source::{MAX_SOURCE_BYTES, is_line_end};
pub use source::{Position, Source};

/// `1 flow`, `2 flows`.
pub(crate) fn count(number: usize, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}
