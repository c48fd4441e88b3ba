//! Tests and rewrites of a value, as a function or a model has them written.
//!
//! What they come to depends on what their calls and operands resolve to. `solve/checks/` judges that once the
//! call graph is known.

use super::operands::{KeySet, Operand, Slot};
use crate::base::{Symbol, id};
use crate::rules::js::content::Shown;

/// The members of a URL that say where it leads. A test of one is a test of the whole URL.
pub(crate) const HOSTS: [&str; 3] = ["host", "hostname", "origin"];

id! {
    /// One more than an index into a function's `tests`. The default shows nothing.
    TestId
}

/// Something that is known about a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Test {
    /// It is the result of a call, which has given this verdict.
    Outcome(Verdict),
    Falsy,
    /// It equals a literal, or is no string or object.
    Harmless,
    Text,
    Shows(Shown),
    /// The program has assigned this value to it.
    Written(Operand),
    Against(Check, Operand),
    /// In a model: all passes if the operand can be one of these constants, or with `false` can be another value.
    Provided(Operand, KeySet, bool),

    Both(TestId, TestId),
    Either(TestId, TestId),
    Merged(TestId, TestId),
    Refined(TestId, TestId),
    /// About a member of it, and about the object that it is a member of.
    Member(Symbol, TestId),
    Inside(Symbol, TestId),
    /// About the member that a constant such as `"a.b"` names.
    At(Operand, TestId),
    Each(TestId),
    Loosened(TestId),
    /// It holds only on a route that asks for the validator's errors.
    Reported(TestId),
    /// In a model: it does not hold if the caller reads members of the result, and not this one.
    Heeded(Symbol, TestId),
    /// About what a conversion makes of it. In a model's claim, the test is the one on the call's result.
    Viewed(View, TestId),

    /// It went into a call, and the test is about the result.
    Through {
        call: Operand,
        slot: Slot,
        is_awaited: bool,
        result: TestId,
    },
    /// It holds if this call, which has returned, is one of a function that asserts its first argument.
    Asserted(Operand, TestId),
    /// A test of the function around this one, and of a closure that this one makes.
    Outer(TestId),
    InClosure(Operand, TestId),
    /// It has been made with each element of a list as its operand.
    ForAll(TestId),
    /// About the list that it is an element of.
    InList(TestId),
}

/// How a value stands to an operand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Check {
    Equal,
    Among,
    /// The operand is the taint of a table's keys, under which something was found.
    KeyOf,
    OtherThan,
    NotAmong,
    NoKeyOf,
    /// The operand is a pattern, or a string to search for.
    Matching,
    FreeOf,
    MatchOf,
    Starting,
    NotStarting,
    Ending,
    /// The operand is a schema. It is an object of schemas, for a value with only those fields, or with more.
    Valid,
    Closed,
    Open,
    /// It is the data for the template with this text; the same in Pug; and for the view with this name.
    Printed,
    PrintedByPug,
    Rendered,
}

/// What a conversion keeps of its argument, so that a test of the one tells about the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum View {
    Same,
    Number,
    Resolved,
    Folder,
    Relative,
    Url,
    /// The list of its segments, and a longer text that has it as a part.
    Split,
    Longer,
}

/// What a call has come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Verdict {
    True,
    False,
    /// It would have thrown otherwise.
    Returned,
    /// It has returned one of its parameters.
    Itself,
    /// A middleware has passed the request on.
    Next,
    /// An index: not -1, -1, 0, and not 0.
    Found,
    Missing,
    Zero,
    NotZero,
    /// This member of the result is true, or with `false` is not.
    Member(Symbol, bool),
    /// Anything that is known about the result.
    Tested,
}

/// Where a function gives the verdict, the test holds for that argument.
#[derive(Clone, Copy)]
pub(crate) struct Claim {
    pub(crate) verdict: Verdict,
    pub(crate) slot: Slot,
    pub(crate) test: TestId,
}

/// How a string is made.
#[derive(Clone)]
pub(crate) enum Text {
    Joined(Box<[Piece]>),
    Rewritten(Operand, Rewriting),
}

#[derive(Clone)]
pub(crate) enum Piece {
    Literal(Box<str>),
    Value(Operand),
}

/// `rules/js/content/rewrite.rs` says what these do. The operands are patterns or separators.
#[derive(Clone, Copy)]
pub(crate) enum Rewriting {
    Replace { pattern: Operand, replacement: Operand, is_all: bool },
    Decode(Operand),
    Parse,
    Cut(Operand),
    Join(Operand),
    Extract,
    Resolve,
    IfAbsolute,
    Bytes,
    Encode(Operand),
}

impl TestId {
    pub(crate) const NONE: Self = Self(0);
}
