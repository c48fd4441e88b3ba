//! Where a type ends. Nothing inside its brackets needs a look.

use super::tokens::Token;

/// The list of tokens, with an empty text past its end.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'t>(pub(super) &'t [Token<'t>]);

/// No list of type arguments has more tokens outside its brackets. It bounds the work on `a < b < c …`.
const MAX_ANGLED_TOKENS: usize = 200;

impl<'t> Tokens<'t> {
    pub(super) fn text(self, at: usize) -> &'t str {
        self.0.get(at).map_or("", |token| token.text)
    }

    pub(super) fn before(self, at: usize) -> &'t str {
        self.text(at.wrapping_sub(1))
    }

    pub(super) fn is_word(self, at: usize) -> bool {
        self.0.get(at).is_some_and(Token::is_word)
    }

    pub(super) fn starts_line(self, at: usize) -> bool {
        self.0.get(at).is_none_or(|token| token.starts_line)
    }

    pub(super) fn partner(self, at: usize) -> Option<usize> {
        self.0.get(at)?.partner
    }

    /// The index after the type that starts at `at`. In an arrow function's return type, `=>` ends it.
    pub(super) fn after_type(self, mut at: usize, ends_at_arrow: bool) -> Option<usize> {
        loop {
            while matches!(
                self.text(at),
                "?" | "??" | "|" | "&" | "-" | "typeof" | "keyof" | "readonly" | "interface"
            ) {
                at += 1;
            }
            if self.text(at) == "<" {
                at = self.after_angles(at)?;
            }
            at = match self.text(at) {
                "(" | "[" | "{" => self.partner(at)? + 1,
                "\"" | "*" => at + 1,
                _ => self.is_word(at).then_some(at + 1)?,
            };
            at = self.after_suffixes(at)?;
            match self.text(at) {
                "|" | "&" | "is" => at += 1,
                "=>" if !ends_at_arrow => at += 1,
                _ => return Some(self.after_predicate(at)),
            }
        }
    }

    /// The index after the `>` that closes the `<` at `at`, if all between them can be types.
    pub(super) fn after_angles(self, mut at: usize) -> Option<usize> {
        let mut depth = 0;
        for _ in 0..MAX_ANGLED_TOKENS {
            match self.text(at) {
                "<" => depth += 1,
                ">" if depth == 1 => return Some(at + 1),
                ">" => depth -= 1,
                "(" | "[" | "{" => at = self.partner(at)?,
                "," | "." | ":" | "=" | "?" | "|" | "&" | "*" | "+" | "-" | "=>" | "\"" => {}
                _ => self.is_word(at).then_some(())?,
            }
            at += 1;
        }
        None
    }

    /// Flow's `%checks`.
    pub(super) fn after_predicate(self, at: usize) -> usize {
        if self.text(at) == "%" && self.text(at + 1) == "checks" { at + 2 } else { at }
    }

    fn after_suffixes(self, mut at: usize) -> Option<usize> {
        loop {
            at = match self.text(at) {
                "." => at + 2,
                "?." => at + 1,
                "<" if !self.starts_line(at) => self.after_angles(at)?,
                "[" if !self.starts_line(at) => self.partner(at)? + 1,
                _ => return Some(at),
            };
        }
    }
}
