//! Quoting, so that users' text stays text in each output format.

use std::borrow::Cow;

/// Spells out the characters that would move the cursor, recolour or reorder a terminal.
pub(crate) fn terminal(text: &str) -> Cow<'_, str> {
    replace(text, |character| is_unsafe(character).then(|| character.escape_default().to_string()))
}

/// One field of a tab-separated line.
pub(crate) fn tsv(text: &str) -> Cow<'_, str> {
    terminal(text)
}

/// The inside of a double-quoted Graphviz label.
pub(crate) fn dot(text: &str) -> String {
    terminal(text).replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// The inside of LaTeX's `\texttt`.
pub(crate) fn latex(text: &str) -> String {
    let special = |character: char| match character {
        '\\' | '{' | '}' | '_' | '^' | '~' | '#' | '$' | '%' | '&' | '<' | '>' | '|' | '"' => {
            Some(format!("\\symbol{{{}}}", character as u32))
        }
        '…' => Some(r"\dots{}".to_owned()),
        _ => None,
    };
    replace(&terminal(text), special).into_owned()
}

/// The inside of a Coq comment, where a quote would open a string and a star could end it.
pub(crate) fn coq_comment(text: &str) -> Cow<'_, str> {
    let is_plain = |character: char| matches!(character, ' '..='~') && !matches!(character, '"' | '*');
    replace(text, |character| (!is_plain(character)).then(|| character.escape_unicode().to_string()))
}

/// `text` cut to at most `limit` characters, with `…` where more followed.
pub(crate) fn clip(text: &str, limit: usize) -> Cow<'_, str> {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

fn is_unsafe(character: char) -> bool {
    let reorders = matches!(
        character,
        '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}'
    );
    character.is_control() || reorders
}

fn replace(text: &str, spell: impl Fn(char) -> Option<String>) -> Cow<'_, str> {
    if text.chars().all(|character| spell(character).is_none()) {
        return text.into();
    }
    text.chars()
        .map(|character| spell(character).unwrap_or_else(|| character.into()))
        .collect::<String>()
        .into()
}
