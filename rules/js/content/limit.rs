//! What a test shows about a value. Two tests in a row show what either does, and two branches what both do.

use super::position::{Before, Url};
use super::{Chars, Content, May, RuleSet};

/// The default shows nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Limit {
    absent: Chars,
    /// The value is none of these single characters.
    is_not: Chars,
    lacks: May,
    pub(crate) shown: Shown,
    /// The rules for which the policy says that the test is enough.
    pub(crate) cleans: RuleSet,
}

bitflags::bitflags! {
    /// What is known about the start or the end of a value.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct Shown: u16 {
        /// It starts with a slash; with more of the program's text; with so much that its host is fixed.
        const ROOTED = 1;
        const PREFIXED = 1 << 1;
        const HOST_FIXED = 1 << 2;
        /// It starts with the name of a folder. That keeps it in there only if it has been resolved.
        const STARTS_IN_FOLDER = 1 << 3;
        const IN_FOLDER = 1 << 4;
        /// It does not start with `//`; does not start with `..`; is not `..`.
        const NO_DOUBLE_SLASH = 1 << 5;
        const NO_LEADING_PARENT = 1 << 6;
        const NOT_PARENT = 1 << 7;
        /// It ends with a dot and a domain.
        const DOMAIN = 1 << 8;
        /// If it is a number, that is not `NaN`.
        const NOT_NAN = 1 << 9;
        /// It starts with at least something like `https://`.
        const SCHEME = 1 << 10;
    }
}

impl Limit {
    pub(crate) fn string() -> Self {
        Self::default().lacking(May::OBJECT)
    }

    pub(crate) fn only(chars: Chars) -> Self {
        Self::without(!chars)
    }

    pub(crate) fn without(absent: Chars) -> Self {
        Self { absent, ..Self::default() }
    }

    pub(crate) fn showing(shown: Shown) -> Self {
        Self { shown, ..Self::default() }
    }

    pub(crate) fn cleaning(cleans: RuleSet) -> Self {
        Self { cleans, ..Self::default() }
    }

    pub(crate) fn lacking(self, may: May) -> Self {
        Self { lacks: self.lacks | may, ..self }
    }

    /// The value is not this text.
    pub(crate) fn other_than(text: &str) -> Self {
        match text {
            "__proto__" => Self::default().lacking(May::PROTO),
            ".." => Self::showing(Shown::NOT_PARENT),
            _ if text.len() == 1 => Self { is_not: Chars::of(text), ..Self::default() },
            _ => Self::default(),
        }
    }

    /// The value starts with this text.
    pub(crate) fn starting(prefix: Before) -> Self {
        Self::showing(match prefix.position.url {
            Url::Start => Shown::empty(),
            Url::Host => Shown::SCHEME,
            Url::Rooted => Shown::ROOTED,
            Url::Extending => Shown::SCHEME | Shown::PREFIXED | Shown::STARTS_IN_FOLDER,
            Url::Settled | Url::Tested => {
                Shown::SCHEME | Shown::PREFIXED | Shown::STARTS_IN_FOLDER | Shown::HOST_FIXED
            }
        })
    }

    pub(crate) fn not_starting(prefix: &str) -> Self {
        match prefix {
            "/" => Self::default().lacking(May::LEADING_SLASH),
            "//" => Self::showing(Shown::NO_DOUBLE_SLASH),
            "." | ".." | "../" => Self::showing(Shown::NO_LEADING_PARENT | Shown::NOT_PARENT),
            "_" | "__" => Self::default().lacking(May::PROTO),
            _ => Self::default(),
        }
    }

    /// Whether nothing is left but letters, digits, `_` and `-`.
    pub(crate) fn leaves_only_words(&self) -> bool {
        Chars::WORD.covers(!self.absent)
    }

    /// Whether a path that has been resolved, and passes it, has no `..` left.
    pub(crate) fn refuses_parents(&self) -> bool {
        self.absent.has('.')
            || self.lacks.contains(May::PARENT)
            || self.shown.contains(Shown::NO_LEADING_PARENT)
    }

    /// For a text whose segments have all passed it.
    pub(crate) fn of_segments(&self) -> Self {
        let has_no_parent = self.shown.contains(Shown::NOT_PARENT);
        Self::default().lacking(if has_no_parent { May::PARENT } else { May::empty() })
    }

    /// For a part of a text that has passed it.
    pub(crate) fn of_part(&self) -> Self {
        Self::without(self.absent).lacking(self.lacks & May::PARENT)
    }

    /// The characters that the test is about.
    pub(crate) fn aim(&self) -> Chars {
        let is_about_paths =
            !self.shown.is_empty() || self.lacks.intersects(May::PARENT | May::LEADING_SLASH);
        if is_about_paths { self.absent | Chars::SLASHES } else { self.absent }
    }

    pub(crate) fn and(self, other: Self) -> Self {
        Self {
            absent: self.absent | other.absent,
            is_not: self.is_not | other.is_not,
            lacks: self.lacks | other.lacks,
            shown: self.shown | other.shown,
            cleans: self.cleans.union(other.cleans),
        }
    }

    pub(crate) fn or(self, other: Self) -> Self {
        let (first, second) = (self.spelled_out(), other.spelled_out());
        Self {
            absent: first.absent & second.absent,
            is_not: first.is_not & second.is_not,
            lacks: first.lacks & second.lacks,
            shown: first.shown & second.shown,
            cleans: first.cleans.intersection(second.cleans),
        }
    }

    /// `None` if nothing of the client's is left.
    pub(crate) fn apply(&self, content: Content) -> Option<Content> {
        let Self { absent, is_not, lacks, shown, .. } = self.spelled_out();
        let mut left =
            content.without(if content.may.contains(May::LONG) { absent } else { absent | is_not });
        left.may -= lacks;
        // Resolving leaves `..` only at the start.
        let is_resolved = !left.may.contains(May::UNRESOLVED);
        if shown.contains(Shown::IN_FOLDER)
            || is_resolved && shown.intersects(Shown::STARTS_IN_FOLDER | Shown::NO_LEADING_PARENT)
            || shown.contains(Shown::NOT_PARENT) && !left.has(Chars::SLASHES)
        {
            left.may -= May::PARENT;
        }
        left.position.url = match left.position.url {
            Url::Settled => Url::Settled,
            _ if shown.contains(Shown::HOST_FIXED) => Url::Tested,
            Url::Start | Url::Host if shown.contains(Shown::DOMAIN) && !left.has(Chars::of("/\\?#")) => {
                Url::Tested
            }
            Url::Rooted if shown.contains(Shown::NO_DOUBLE_SLASH) => Url::Tested,
            Url::Start | Url::Rooted | Url::Host if shown.intersects(Shown::PREFIXED | Shown::IN_FOLDER) => {
                Url::Extending
            }
            Url::Start if shown.contains(Shown::ROOTED) => Url::Rooted,
            Url::Start if shown.contains(Shown::SCHEME) => Url::Host,
            url => url,
        };
        left.tidy()
    }

    /// With what follows from it, so that `or` keeps what two different tests both show.
    fn spelled_out(mut self) -> Self {
        if self.shown.contains(Shown::ROOTED | Shown::NO_DOUBLE_SLASH) {
            self.shown |= Shown::HOST_FIXED;
        }
        self.lacks.set(May::PARENT, self.lacks.contains(May::PARENT) || self.absent.has('.'));
        self.lacks.set(May::LEADING_SLASH, self.lacks.contains(May::LEADING_SLASH) || self.absent.has('/'));
        self
    }
}
