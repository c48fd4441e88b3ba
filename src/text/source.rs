//! A named text, and lines and columns in it.

use std::fmt;
use std::sync::Arc;

use memchr::{memchr, memchr_iter};

use super::{Error, Result, escape};

/// Offsets are 32 bits wide, and the tables built from a text are several times its size.
pub(crate) const MAX_SOURCE_BYTES: usize = 128 << 20;

/// Bytes between two entries of the indexes of lines and characters.
const STRIDE: usize = 128;

/// The text of one file. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Source(Arc<Indexed>);

/// A place in a text. Both numbers start at 1, and columns count Unicode scalar values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The column.
    pub column: u32,
}

#[derive(Debug)]
struct Indexed {
    name: String,
    text: String,
    line_starts: Vec<u32>,
    /// The line in which each stride starts, and then the last line.
    first_lines: Vec<u32>,
    /// Characters before each stride, so that a column on a huge line costs no scan of the line.
    /// Empty for ASCII, where bytes are characters.
    characters_before: Vec<u32>,
}

impl Source {
    /// Takes a text, without its byte-order mark and with `\n` for `\r\n` and `\r`.
    ///
    /// `name` stands in messages. A text of more than 128 MiB is refused.
    pub fn new(name: &str, text: impl Into<String>) -> Result<Self> {
        let mut text: String = text.into();
        check_size(name, text.len())?;
        if text.starts_with('\u{FEFF}') {
            text.remove(0);
        }
        if memchr(b'\r', text.as_bytes()).is_some() {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        let line_starts: Vec<_> = [0]
            .into_iter()
            .chain(memchr_iter(b'\n', text.as_bytes()).map(|offset| offset as u32 + 1))
            .collect();
        let first_line = |line: &mut usize, stride: usize| {
            *line +=
                line_starts[*line..].iter().take_while(|&&start| start as usize <= stride * STRIDE).count();
            Some(*line as u32)
        };
        let first_lines = (0..text.len() / STRIDE + 2).scan(0, first_line).collect();
        let mut characters_before = Vec::new();
        if !text.is_ascii() {
            characters_before.push(0);
            let strides = text.as_bytes().chunks(STRIDE);
            characters_before.extend(strides.scan(0, |total, stride| {
                *total += count_characters(stride);
                Some(*total)
            }));
        }
        Ok(Self(Arc::new(Indexed {
            name: name.to_owned(),
            text,
            line_starts,
            first_lines,
            characters_before,
        })))
    }

    /// The name that the text was given.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The text, with its line ends normalised.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    #[inline]
    pub(crate) fn position(&self, offset: usize) -> Position {
        let Indexed { line_starts: starts, first_lines, .. } = &*self.0;
        let [first, last] = [0, 1].map(|next| first_lines[offset / STRIDE + next] as usize);
        let line = first + starts[first..last].partition_point(|&start| start as usize <= offset);
        let line_start = starts[line - 1] as usize;
        Position {
            line: line as u32,
            column: self.characters_before(offset) - self.characters_before(line_start) + 1,
        }
    }

    /// The inverse of [`Self::position`].
    pub(crate) fn offset(&self, Position { line, column }: Position) -> Option<usize> {
        let start = *self.0.line_starts.get((line as usize).checked_sub(1)?)? as usize;
        let (text, before) = (self.line(line), (column as usize).checked_sub(1)?);
        if self.0.characters_before.is_empty() {
            return (before < text.len()).then_some(start + before);
        }
        text.char_indices().nth(before).map(|(within, _)| start + within)
    }

    pub(crate) fn line_start(&self, line: u32) -> usize {
        self.0.line_starts[line as usize - 1] as usize
    }

    /// The text of a line, without its end.
    pub(crate) fn line(&self, line: u32) -> &str {
        let starts = &self.0.line_starts;
        let end = starts.get(line as usize).map_or(self.text().len(), |&next| next as usize);
        self.text()[starts[line as usize - 1] as usize..end].trim_end_matches('\n')
    }

    /// The line around `offset`, cut short on both sides and safe to print, and where `offset` lies in it.
    pub(crate) fn excerpt(&self, offset: usize) -> (String, usize) {
        const REACH: usize = 72;
        let offset = self.text().floor_char_boundary(offset);
        let number = self.position(offset).line;
        let line = self.line(number);
        let within = offset - self.0.line_starts[number as usize - 1] as usize;
        let start =
            if line.len() <= 2 * REACH { 0 } else { line.floor_char_boundary(within.saturating_sub(REACH)) };
        let end = line.ceil_char_boundary((start + 2 * REACH).min(line.len()));
        let before = if start > 0 { "…" } else { "" };
        let after = if end < line.len() { "…" } else { "" };
        let shown = |text: &str| escape::terminal(&text.replace('\t', "    ")).into_owned();
        let head = before.to_owned() + &shown(&line[start..within]);
        (format!("{head}{}{after}", shown(&line[within..end])), head.len())
    }

    /// Where the name or the sign that starts at `offset` ends.
    pub(crate) fn end_of_token(&self, offset: usize) -> usize {
        let rest = &self.text()[offset..];
        let name = rest.find(|character: char| !character.is_alphanumeric() && !"_$".contains(character));
        offset
            + name
                .unwrap_or(rest.len())
                .max(rest.chars().next().filter(|&first| first != '\n').map_or(0, char::len_utf8))
    }

    fn characters_before(&self, offset: usize) -> u32 {
        let stride = offset / STRIDE;
        match self.0.characters_before.get(stride) {
            Some(known) => known + count_characters(&self.text().as_bytes()[stride * STRIDE..offset]),
            None => offset as u32,
        }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Unicode's own line ends close a comment, since some editors show what follows them as code. Positions count only `\n`, as SARIF does.
pub(crate) fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

pub(super) fn check_size(name: &str, bytes: usize) -> Result<()> {
    if bytes <= MAX_SOURCE_BYTES { Ok(()) } else { Err(Error::too_large(name)) }
}

fn count_characters(bytes: &[u8]) -> u32 {
    let continues_a_character = |byte: u8| byte & 0xC0 == 0x80;
    bytes.iter().filter(|&&byte| !continues_a_character(byte)).count() as u32
}
