//! Syntax errors in words, with hints for habits from other languages.

use super::lexemes::{Expected, KEYWORDS, MAX_NESTING, Stuck, bare_word, continues_name};
use crate::text::{Error, Source, escape};

pub(super) fn describe(source: &Source, stuck: &Stuck<'_>) -> Error {
    let offset = source.text().len() - stuck.rest.len();
    let before = source.text()[..offset].trim_end();
    // At the end of the file, the last line with text on it says more than an empty one.
    let place = if stuck.rest.is_empty() { before.len() } else { offset };
    let error = Error::at(source, place, message(source, stuck));
    match habit(before, stuck).or_else(|| reminder(stuck)) {
        Some(hint) => error.with_hint(hint),
        None => error,
    }
}

fn message(source: &Source, stuck: &Stuck<'_>) -> String {
    let closing = |close, open, at| format!("`{close}` to close the `{open}` at {}", source.position(at));
    let expected = match stuck.expected {
        Expected::Statement => "a statement",
        Expected::Expression => "an expression",
        Expected::Assignment => "`=` or `.field`",
        Expected::Semicolon => "`;` after the statement",
        Expected::Then => "`then` after the condition",
        Expected::Do => "`do` after the condition",
        Expected::FieldName => "a field name after `.`",
        Expected::FieldToDelete => "a field to delete",
        Expected::EmptyObject => "`}`",
        Expected::ClosingBrace { opened } => &closing('}', '{', opened),
        Expected::ClosingParenthesis { opened } => &closing(')', '(', opened),
        Expected::CommentEnd => return "expected `*/` to end this comment".to_owned(),
        Expected::SmallerInteger => return format!("expected an integer of at most {}", i64::MAX),
        Expected::LessNesting => return format!("nesting is deeper than the limit of {MAX_NESTING} levels"),
    };
    format!("expected {expected}, found {}", found(stuck.rest))
}

fn found(rest: &str) -> String {
    match (bare_word(rest), rest.chars().next()) {
        (Ok((_, word)), _) => format!("`{}`", escape::clip(word, 30)),
        (_, Some(character)) if character.is_ascii_graphic() => format!("`{character}`"),
        (_, Some(character)) => format!("U+{:04X}", character as u32),
        (_, None) => "the end of the file".to_owned(),
    }
}

/// Recognises what the writer probably meant.
fn habit(before: &str, stuck: &Stuck<'_>) -> Option<&'static str> {
    use Expected::*;
    let last_word = &before[before.trim_end_matches(continues_name).len()..];
    let next_word = bare_word(stuck.rest).map_or("", |(_, word)| word);
    let next_is = |starts: &[&str]| starts.iter().any(|start| stuck.rest.starts_with(start));
    let after_number = before.trim_end_matches('.').ends_with(|last: char| last.is_ascii_digit());
    Some(match (stuck.expected, last_word, next_word) {
        (CommentEnd | SmallerInteger | LessNesting, ..) => return None,
        (Assignment, "var" | "let" | "const" | "int" | "bool", _) => {
            "variables are not declared: write `x = …`"
        }
        (Assignment, "for" | "foreach", _) => "the only loop is `while … do { … }`",
        (Assignment, "function" | "def" | "fn" | "return", _) => "O'While has no functions",
        (Assignment, "elif" | "elsif" | "elseif", _) | (_, _, "elif" | "elsif" | "elseif") => {
            "O'While writes `else if`"
        }
        (Assignment, "end" | "fi" | "done", _) | (_, _, "end" | "fi" | "done") => {
            "O'While groups statements with `{ … }`"
        }
        (Semicolon, "new", _) => "a new object is `{}`",
        (_, _, "and" | "or") | (Semicolon | Then | Do, "not", _) => "O'While writes `&&`, `||` and `!`",
        (Statement | Semicolon, _, "else") => {
            "this `else` has no `if`: put several statements after `then` in `{ … }`"
        }
        (Assignment, ..) if next_is(&["+=", "-=", "*=", "++", "--"]) => "O'While writes `x = x + 1`",
        (Assignment, ..) if next_is(&[":=", "=="]) => "an assignment is written with a single `=`",
        (Assignment | Semicolon, ..) if next_is(&["("]) => "O'While has no calls",
        (Expression, ..) if next_is(&["="]) && before.ends_with('=') => "O'While compares with `==` and `!=`",
        (Then | Do | ClosingParenthesis { .. }, ..) if next_is(&["="]) => "O'While compares with `==`",
        (FieldName, ..) if after_number => "numbers are integers",
        _ => return foreign_character(stuck.rest.chars().next()?),
    })
}

fn foreign_character(character: char) -> Option<&'static str> {
    Some(match character {
        '"' | '\'' | '`' | '“' | '‘' => {
            "O'While has no strings: values are booleans, integers and objects"
        }
        '[' => "O'While has no arrays: use fields, as in `o.f`",
        '#' => "comments are `// …` and `/* … */`",
        '/' | '%' | '&' | '|' | '^' | '?' => "the operators are || && == != < <= > >= + - * !",
        '\0' => "if the file is UTF-16 without a byte-order mark, save it as UTF-8",
        '\u{300}'..='\u{36F}' => "this is a combining accent: save the file in composed form (NFC)",
        _ => return None,
    })
}

/// Shows the right form.
fn reminder(stuck: &Stuck<'_>) -> Option<&'static str> {
    let is_keyword = bare_word(stuck.rest).is_ok_and(|(_, word)| KEYWORDS.contains(&word));
    Some(match stuck.expected {
        Expected::Then => "O'While writes `if ok then { … }`",
        Expected::Do => "O'While writes `while ok do { … }`",
        Expected::Semicolon => "a `;` stands between two statements, even on separate lines",
        Expected::Assignment => "a statement is `x = …`, `o.f = …`, `delete`, `if`, `while` or `skip`",
        Expected::FieldToDelete => "O'While writes `delete o.f`",
        Expected::EmptyObject => "an object starts empty: write `o = {}; o.f = …`",
        Expected::Statement if stuck.rest.starts_with(';') => "an empty statement is written `skip`",
        Expected::Statement if stuck.rest.starts_with('}') => "no block ends here",
        Expected::Statement | Expected::Expression if is_keyword => "a keyword cannot name a variable",
        _ => return None,
    })
}
