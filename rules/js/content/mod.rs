//! What a client can still put into a value, and whether that does harm where the value lands.
//!
//! Every fact of `taint/` has a [`Content`]. A source starts with any text at all. A test or a schema takes from
//! that by a [`Limit`], and an escaper, a decoder or a concatenation changes it by a [`Rewrite`]. At a sink, the
//! sink's [`Language`] says whether what is left is enough.
//!
//! Nothing here knows a library or a program. The models say which call does what.

mod chars;
mod harm;
mod limit;
mod position;
mod regex;
mod rewrite;
mod rule_set;
mod schema;

pub(crate) use chars::Chars;
pub(crate) use harm::{Idiom, Language, Needs};
pub(crate) use limit::{Limit, Shown};
pub(crate) use position::{After, Before};
use position::{Html, Position, Url};
pub(crate) use regex::Regex;
pub(crate) use rewrite::Rewrite;
pub(crate) use rule_set::RuleSet;
pub(crate) use schema::{Schema, SchemaId, Schemas};

/// The client's share of a value. The program's own text around it counts only for the `position`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Content {
    /// The characters that may stand there as they are.
    raw: Chars,
    /// Those that may stand only after a backslash, and the quotes that may stand only in pairs.
    escaped: Chars,
    paired: Chars,
    /// The separators that `split` has taken out, and that `join` can put back.
    cut: Chars,
    may: May,
    position: Position,
}

bitflags::bitflags! {
    /// What a value may be or have, beyond single characters.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct May: u16 {
        /// An object of the client's making, and no string.
        const OBJECT = 1;
        /// A string, and no buffer.
        const STRING = 1 << 1;
        /// More than one character.
        const LONG = 1 << 2;
        /// `..` as a segment of a path.
        const PARENT = 1 << 3;
        /// A path in which `..` has not been worked out.
        const UNRESOLVED = 1 << 4;
        /// The client's text starts with a slash.
        const LEADING_SLASH = 1 << 5;
        /// The whole value starts with `<`.
        const LEADING_TAG = 1 << 6;
        /// The very text `__proto__`.
        const PROTO = 1 << 7;
        /// Another start than that of its route, if it is the path of a request.
        const OFF_ROUTE = 1 << 8;
    }
}

impl Content {
    pub(crate) const ANY: Self = Self {
        raw: Chars::ALL,
        escaped: Chars::NONE,
        paired: Chars::NONE,
        cut: Chars::NONE,
        may: May::all(),
        position: Position::START,
    };

    /// A path of a URL, such as Node's `request.url`.
    pub(crate) const PATH: Self =
        Self { position: Position { url: Url::Rooted, ..Position::START }, ..Self::ANY };

    /// Whether it can do all the harm that the other can.
    pub(crate) fn covers(&self, other: &Self) -> bool {
        self.raw.covers(other.present())
            && self.may.contains(other.may)
            && (self.position == other.position || self.raw == Chars::ALL && self.position == Position::START)
    }

    /// What is left of it if it equals the other. `None` if that is nothing.
    pub(crate) fn equal_to(self, other: &Self) -> Option<Self> {
        let only_theirs = Limit::only(other.present()).lacking(May::all() - other.may);
        only_theirs.apply(self)
    }

    /// Every character that may be there, in any form.
    pub(crate) fn present(&self) -> Chars {
        self.raw | self.escaped | self.paired
    }

    fn has(&self, chars: Chars) -> bool {
        self.present().meets(chars)
    }

    fn without(self, chars: Chars) -> Self {
        Self { raw: self.raw - chars, escaped: self.escaped - chars, paired: self.paired - chars, ..self }
    }

    /// Drops what the characters rule out, and what makes no difference. Fewer contents mean fewer facts.
    fn tidy(mut self) -> Option<Self> {
        for alike in [Chars::LETTERS, Chars::DIGITS] {
            self.raw = if self.raw.meets(alike) { self.raw | alike } else { self.raw };
        }
        (self.escaped, self.paired, self.cut) =
            (self.escaped - self.raw, self.paired - self.raw, self.cut - self.raw);
        let needs = [
            (May::PARENT, Chars::of(".")),
            (May::LEADING_SLASH, Chars::SLASHES),
            (May::PROTO, Chars::of("_")),
        ];
        for (flag, chars) in needs {
            self.may.set(flag, self.may.contains(flag) && self.has(chars));
        }
        if self.position.url != Url::Rooted {
            self.may |= May::OFF_ROUTE;
        }
        if self.raw.covers(Chars::of("'\"`<")) {
            let html = if self.position.html == Html::Event { Html::Event } else { Html::Text };
            self.position = Position { url: self.position.url, quote: None, html };
        }
        (self.present() != Chars::NONE).then_some(self)
    }

    /// Whether the client chooses the path from its root on.
    fn is_absolute(&self) -> bool {
        match self.position.url {
            Url::Start => self.may.contains(May::LEADING_SLASH),
            Url::Rooted | Url::Host => self.has(Chars::SLASHES),
            _ => false,
        }
    }
}
