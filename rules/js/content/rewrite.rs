//! What a function or an operator makes of the client's text. Each makes a string first.

use super::position::{After, Before, End, Position, Url};
use super::{Chars, Content, May, Regex};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rewrite {
    /// It becomes a part of a longer string.
    Place(Before, After),
    Replace(Replacement),
    /// Sequences that start with one of these characters can turn into any other. `Parse` can also make objects.
    Decode(Chars),
    Parse,
    /// It is split at these characters.
    Cut(Chars),
    /// It is joined with these characters. The second are those that take the place of any cut.
    Join(Chars, Chars),
    /// It is taken out of the string that it stood in.
    Extract,
    /// As a path, its `..` are worked out.
    Resolve,
    /// It counts only if it is a path from the root.
    IfAbsolute,
    Bytes,
    /// If it is a buffer, it becomes a text of these characters. A string stays as it is.
    Encode(Chars),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Replacement {
    /// The characters that a match may have, and those that are sure to be in one.
    matched: Chars,
    taken: Chars,
    fate: Fate,
    /// The client chooses where these go.
    inserted: Chars,
    /// What was on either side of a match can come together.
    closes_up: bool,
    only_trims: bool,
    removes: May,
    removes_bare_parent: bool,
    removes_leading_parents: bool,
}

/// What becomes of the characters that are matched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Fate {
    #[default]
    Gone,
    Kept,
    Escaped,
    Paired,
}

impl Rewrite {
    pub(crate) const TO_STRING: Self = Self::Place(Before::NOTHING, After::NOTHING);

    /// `text.replace(pattern, replacement)`. With `None`, the replacement is not known, and brings its own taint.
    pub(crate) fn replacing(pattern: &Regex, replacement: Option<&str>, is_global: bool) -> Self {
        let text = without_tags(replacement.unwrap_or_default());
        // Whatever is put in the place of an entity or a percent code is most likely what that stands for.
        if replacement.is_none() && pattern.is_long && Chars::of("&%").covers(pattern.first) {
            return Self::Decode(pattern.first);
        }
        let taken = if is_global { pattern.removable } else { Chars::NONE };
        let (fate, inserted) = fate_of(&text, taken);
        let is_plain = fate == Fate::Gone && !inserted.has('.');
        // Matches that share a slash overlap, so a new slash, or only spaces, can leave a `..` between two of them.
        let separates = !Chars::SPACES.covers(inserted) && !inserted.meets(Chars::SLASHES);
        let breaks_parents = pattern.finds_parents && (separates || pattern.chars == Chars::of("."));
        let mut removes = May::empty();
        removes.set(May::PARENT, is_global && is_plain && breaks_parents);
        removes.set(May::LEADING_SLASH, is_plain && pattern.takes_leading_slashes);
        Self::Replace(Replacement {
            matched: pattern.chars,
            taken,
            fate,
            inserted,
            closes_up: text.is_empty() && !pattern.is_anchored,
            only_trims: pattern.is_anchored,
            removes,
            removes_bare_parent: is_plain && pattern.takes_bare_parent,
            removes_leading_parents: is_plain && pattern.takes_leading_parents,
        })
    }

    /// `list.join(separator)`. One that is more than a sign, such as `','` or `<br>`, is the program's own syntax.
    pub(crate) fn joining(separator: Option<&str>) -> Self {
        let sign = separator.filter(|text| text.len() == 1 || *text == "..");
        Self::Join(separator.map_or(Chars::ALL, Chars::of), sign.map_or(Chars::NONE, Chars::of))
    }

    /// The characters that it is meant to take out.
    pub(crate) fn aim(&self) -> Chars {
        match self {
            Self::Replace(replacement) if !replacement.only_trims => replacement.matched,
            _ => Chars::NONE,
        }
    }

    /// `None` if nothing of the client's is left.
    pub(crate) fn apply(&self, mut content: Content) -> Option<Content> {
        let is_buffer = !content.may.contains(May::STRING);
        content.may = content.may.difference(May::OBJECT).union(May::STRING);
        // Any other rewrite can take the start away.
        if !matches!(self, Self::Place(Before::NOTHING, _)) {
            content.may |= May::OFF_ROUTE;
        }
        let anything = |position| Content { may: May::all() - May::OBJECT, position, ..Content::ANY };
        match *self {
            Self::Place(before, after) => content = placed(content, before, after),
            Self::Replace(replacement) => content = replacement.apply(content),
            Self::Decode(first) if content.has(first) => content = anything(content.position),
            Self::Parse if content.has(Chars::of("\\{")) => content = Content::ANY,
            Self::Encode(raw) if is_buffer => content = Content { raw, ..anything(Position::START) },
            Self::Decode(_) | Self::Encode(_) => {}
            Self::Cut(chars) => {
                content = Content { cut: content.cut | content.raw & chars, ..content.without(chars) }
            }
            Self::Join(..) if content.cut == Chars::NONE => {}
            Self::Join(chars, placed) => content = with_inserted(content, content.cut & chars | placed),
            Self::Parse | Self::Extract => content.position = Position::START,
            Self::Resolve => {
                content.may -= May::UNRESOLVED;
                // Nothing is above the root.
                content.may.set(
                    May::PARENT,
                    content.may.contains(May::PARENT)
                        && !matches!(content.position.url, Url::Rooted | Url::Host),
                );
            }
            Self::IfAbsolute if !content.is_absolute() => return None,
            Self::IfAbsolute => {}
            Self::Bytes => content.may -= May::STRING,
        }
        content.tidy()
    }
}

fn placed(mut content: Content, before: Before, After(next): After) -> Content {
    if (before, next) == (Before::NOTHING, End::Empty) {
        return content;
    }
    if before.last == End::Backslash && !content.may.contains(May::LONG) {
        (content.escaped, content.raw) = (content.escaped | content.raw, Chars::NONE);
    }
    content.may = content.may.difference(May::PROTO).union(May::LONG);
    if before != Before::NOTHING {
        content.may |= May::UNRESOLVED;
        content.may.set(May::LEADING_TAG, matches!(before.first, End::Tag | End::Unknown));
    }
    let is_glued =
        content.position.url == Url::Start && matches!(before.last, End::Dot | End::Tag | End::Other);
    content.position = before.position.around(content.position);
    // A name that cannot end the host is only a subdomain of what follows.
    if content.position.url == Url::Host && next == End::Dot && !content.has(Chars::of("/\\?#")) {
        content.position.url = Url::Settled;
    }
    // With no slash of its own, `..` is a segment only between two of the program's.
    if content.may.contains(May::PARENT) && !content.has(Chars::of("/")) {
        match next {
            End::Slash | End::Backslash if !is_glued => content.raw = content.raw | Chars::of("/"),
            End::Empty if !is_glued => {}
            _ if content.has(Chars::SLASHES) => {}
            _ => content.may -= May::PARENT,
        }
    }
    content
}

impl Replacement {
    fn apply(&self, before: Content) -> Content {
        if !before.has(self.matched) {
            return before;
        }
        let (mut content, taken) = (before, before.present() & self.taken);
        match self.fate {
            Fate::Gone => content = before.without(taken),
            // A backslash of the client's would undo the one that is put after it.
            Fate::Escaped
                if !(before.raw - taken).has('\\') && !before.escaped.meets(taken - Chars::SLASHES)
                    || taken.has('\\') =>
            {
                content =
                    Content { escaped: before.escaped | taken | Chars::of("\\"), ..before.without(taken) };
            }
            Fate::Escaped => content.raw = content.raw | taken | Chars::of("\\"),
            Fate::Paired => content = Content { paired: before.paired | taken, ..before.without(taken) },
            Fate::Kept => {}
        }
        // What a backslash stood before is free once that is gone, or is escaped itself.
        if self.matched.has('\\') && self.fate != Fate::Kept {
            content.raw = content.raw | (before.escaped - taken);
        }
        content = with_inserted(content, self.inserted);
        content.may |= if self.closes_up { May::PARENT | May::LEADING_SLASH | May::PROTO } else { May::LONG };
        content.may -= self.removes;
        if self.removes_leading_parents && !before.may.contains(May::UNRESOLVED)
            || self.removes_bare_parent && !content.has(Chars::SLASHES)
        {
            content.may -= May::PARENT;
        }
        // The program's own quotes and tags are replaced along with the client's.
        content.position.quote.take_if(|&mut quote| self.taken.has(quote.into()));
        if self.taken.has('<') {
            content.position.html = Position::START.html;
        }
        content
    }
}

fn with_inserted(mut content: Content, chars: Chars) -> Content {
    content.may |= if chars.has('.') { May::PARENT } else { May::empty() };
    content.may |= if chars.has('/') { May::LEADING_SLASH } else { May::empty() };
    Content { raw: content.raw | chars, ..content }
}

/// What a replacement does with the characters that are `taken`, and which others it brings.
fn fate_of(text: &str, taken: Chars) -> (Fate, Chars) {
    let is_reference =
        |rest: &str| rest.starts_with(|next: char| next.is_ascii_digit() || "&`'<".contains(next));
    let is_only = |text: &str| taken == Chars::of(text);
    match text.as_bytes() {
        br"\$&" | br"\$1" => (Fate::Escaped, Chars::NONE),
        [b'\\', _] if is_only(&text[1..]) => (Fate::Escaped, Chars::NONE),
        b"$&$&" => (Fate::Paired, Chars::NONE),
        b"''" | br"'\''" | br#"'"'"'"# | br#""""# | b"``" if is_only(&text[..1]) => {
            (Fate::Paired, Chars::NONE)
        }
        // Such as `\n` or `\u003c`: this backslash escapes nothing of the client's.
        [b'\\', rest @ ..] if !rest.is_empty() && rest.iter().all(u8::is_ascii_alphanumeric) => {
            (Fate::Gone, Chars::of(&text[1..]))
        }
        _ if text.split('$').skip(1).any(is_reference) => {
            let plain = text
                .split('$')
                .enumerate()
                .map(|(index, part)| &part[usize::from(index > 0 && is_reference(part))..]);
            (Fate::Kept, plain.fold(Chars::NONE, |all, part| all | Chars::of(part)))
        }
        _ => (Fate::Gone, Chars::of(text)),
    }
}

/// A whole tag, such as the `<br>` for a line break, is the program's own. What it has of the match stays.
fn without_tags(text: &str) -> String {
    let mut parts = text.split('<');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |kept, part| match part.split_once('>') {
        Some((tag, rest)) if tag.starts_with(|first: char| first.is_ascii_alphabetic() || first == '/') => {
            kept + if tag.contains('$') { "$&" } else { "a" } + rest
        }
        _ => kept + "<" + part,
    })
}
