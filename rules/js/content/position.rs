//! Where the client's text stands in a longer string.
//!
//! It is not known yet whether the string is a URL, a statement or a page. So the text before it is read in
//! all these ways at once, and the sink looks at the one that it needs.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Position {
    pub(super) url: Url,
    /// The quote that is open, in SQL, a shell line or a script.
    pub(super) quote: Option<u8>,
    pub(super) html: Html,
}

/// In a URL or a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Url {
    Start,
    /// After a first `/`. One more would begin a host.
    Rooted,
    /// Where the host begins.
    Host,
    /// After text that may be the first part of a host.
    Extending,
    /// After the host, by what stands before it. With `Tested`, by a test.
    Settled,
    Tested,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Html {
    Text,
    /// Text after the `data:` or `event:` that starts a server-sent event.
    Event,
    Script,
    Tag {
        is_script: bool,
        value: Option<(u8, Attribute)>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Attribute {
    Plain,
    /// At the start of a URL that the browser follows.
    Link,
    Handler,
}

/// What matters about the text that is put before a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Before {
    pub(super) position: Position,
    pub(super) first: End,
    pub(super) last: End,
}

/// And about the text after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct After(pub(super) End);

/// The first or last character of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum End {
    Empty,
    Unknown,
    Slash,
    Backslash,
    Dot,
    Tag,
    Other,
}

const LINKS: [&str; 4] = ["href", "action", "formaction", "xlink:href"];

impl Position {
    pub(super) const START: Self = Self { url: Url::Start, quote: None, html: Html::Text };

    /// Where something at `inner` in a string stands, once that string is put here.
    pub(super) fn around(self, inner: Self) -> Self {
        let url = match (self.url, inner.url) {
            (Url::Start, url) | (url, Url::Start) => url,
            (Url::Settled | Url::Tested, _) => self.url,
            (Url::Extending, Url::Rooted) | (Url::Rooted, Url::Extending) => Url::Settled,
            (_, Url::Rooted) => Url::Host,
            (_, url) => url,
        };
        // The same quote again closes the outer one.
        let quote = if self.quote == inner.quote { None } else { self.quote.or(inner.quote) };
        let html = match self.html {
            // It is no event any more once other text is put before it.
            Html::Text if inner.html == Html::Event && self.url != Url::Start => Html::Text,
            Html::Text => inner.html,
            Html::Event if inner.html != Html::Text => inner.html,
            Html::Tag { value: None, is_script } if let Some(quote) = inner.quote => {
                Html::Tag { is_script, value: Some((quote, Attribute::Plain)) }
            }
            html if inner.url == Url::Start => html,
            html => html.past_the_start(),
        };
        Self { url, quote, html }
    }
}

impl Url {
    fn after(self, text: &str) -> Self {
        let step = |url, (index, byte)| match (url, byte) {
            (Self::Settled | Self::Tested, _) => url,
            (_, b'?' | b'#') => Self::Settled,
            (Self::Start, b'/') => Self::Rooted,
            (Self::Extending, b'/') if text[index..].starts_with("//") || text[..index].ends_with(':') => {
                Self::Rooted
            }
            (Self::Rooted | Self::Host, b'/' | b'\\') => Self::Host,
            (Self::Extending, b'/' | b'\\') | (Self::Rooted, _) => Self::Settled,
            _ => Self::Extending,
        };
        text.bytes().enumerate().fold(self, step)
    }
}

impl Html {
    /// `seen` ends with the byte, and `rest` follows it.
    fn after(self, byte: u8, seen: &[u8], rest: &[u8]) -> Self {
        let is_next =
            |word: &[u8]| rest.get(..word.len()).is_some_and(|next| next.eq_ignore_ascii_case(word));
        match (self, byte) {
            (Self::Text, b':') if matches!(seen, b"data:" | b"event:") || seen.ends_with(b"\ndata:") => {
                Self::Event
            }
            (Self::Text | Self::Event, b'<') if rest.first().is_none_or(u8::is_ascii_alphabetic) => {
                Self::Tag { is_script: is_next(b"script"), value: None }
            }
            (Self::Script, b'<') if is_next(b"/script") => Self::Text,
            (Self::Tag { is_script: true, value: None }, b'>') => Self::Script,
            (Self::Tag { value: None, .. }, b'>') => Self::Text,
            (Self::Tag { is_script, value: None }, b'"' | b'\'') => {
                Self::Tag { is_script, value: Some((byte, Attribute::opened_by(seen, is_script))) }
            }
            (Self::Tag { is_script, value: Some((quote, _)) }, _) if quote == byte => {
                Self::Tag { is_script, value: None }
            }
            _ => self.past_the_start(),
        }
    }

    fn past_the_start(self) -> Self {
        match self {
            Self::Tag { is_script, value: Some((quote, Attribute::Link)) } => {
                Self::Tag { is_script, value: Some((quote, Attribute::Plain)) }
            }
            _ => self,
        }
    }
}

impl Attribute {
    /// From the text up to its opening quote.
    fn opened_by(seen: &[u8], is_script: bool) -> Self {
        let mut words = seen.rsplit(|byte| b"\"'=".contains(byte) || byte.is_ascii_whitespace());
        let name = words.find(|word| !word.is_empty()).unwrap_or_default().to_ascii_lowercase();
        match &name[..] {
            [b'o', b'n', ..] => Self::Handler,
            b"src" if is_script => Self::Link,
            _ if LINKS.iter().any(|link| link.as_bytes() == name) => Self::Link,
            _ => Self::Plain,
        }
    }
}

impl Before {
    pub(crate) const NOTHING: Self = Self { position: Position::START, first: End::Empty, last: End::Empty };

    pub(crate) fn and_text(self, text: &str) -> Self {
        let (Position { url, mut quote, mut html }, bytes) = (self.position, text.as_bytes());
        let Some(&last) = bytes.last() else { return self };
        let mut is_escaped = false;
        for (index, &byte) in bytes.iter().enumerate() {
            let was = html;
            html = was.after(byte, &bytes[..=index], &bytes[index + 1..]);
            quote = match (quote, byte) {
                _ if html == Html::Script && was != html => None,
                _ if is_escaped => quote,
                (None, b'\'' | b'"' | b'`') => Some(byte),
                _ => quote.filter(|&open| open != byte),
            };
            is_escaped = byte == b'\\' && !is_escaped;
        }
        let first = text.trim_start().bytes().next().map_or(End::Unknown, End::of);
        Self {
            position: Position { url: url.after(text), quote, html },
            first: self.first.or(first),
            last: End::of(last),
        }
    }

    /// Text that is not known is taken to be there, and to close the quotes and tags that it opens.
    pub(crate) fn and_unknown(self) -> Self {
        let Position { url, html, .. } = self.position;
        let position = Position { url: url.after("a"), html: html.past_the_start(), ..self.position };
        Self { position, first: self.first.or(End::Unknown), last: End::Unknown }
    }
}

impl After {
    pub(crate) const NOTHING: Self = Self(End::Empty);
    pub(crate) const UNKNOWN: Self = Self(End::Unknown);

    pub(crate) fn text(text: &str) -> Self {
        Self(text.bytes().next().map_or(End::Empty, End::of))
    }
}

impl End {
    fn of(byte: u8) -> Self {
        match byte {
            b'/' => Self::Slash,
            b'\\' => Self::Backslash,
            b'.' => Self::Dot,
            b'<' => Self::Tag,
            _ => Self::Other,
        }
    }

    fn or(self, other: Self) -> Self {
        if self == Self::Empty { other } else { self }
    }
}
