//! Flow's types, which oxc does not parse. They are overwritten with spaces, so that every offset stays.

mod tokens;
mod types;

use types::Tokens;

const DECLARED: [&str; 11] =
    ["var", "let", "const", "function", "class", "module", "export", "type", "opaque", "interface", "enum"];
const BEFORE_CONDITIONS: [&str; 5] = ["if", "while", "for", "switch", "with"];

/// The text without its Flow types. Imports of types stay, as TypeScript writes them.
pub(super) fn without_types(text: &str) -> String {
    let tokens = tokens::tokens(text);
    let mut eraser =
        Eraser { tokens: Tokens(&tokens), bytes: text.into(), level: Level::default(), outer: Vec::new() };
    let mut at = 0;
    while at < tokens.len() {
        at = eraser.step(at);
    }
    String::from_utf8(eraser.bytes).unwrap_or_else(|_| text.to_owned())
}

struct Eraser<'t> {
    tokens: Tokens<'t>,
    bytes: Vec<u8>,
    level: Level,
    outer: Vec<Level>,
}

/// What is open inside one pair of brackets.
#[derive(Default)]
struct Level {
    inside: Inside,
    /// How many `?` and `case` still wait for their `:`.
    awaited_colons: usize,
    is_in_variables: bool,
    is_in_class_head: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Inside {
    Parentheses,
    Class,
    #[default]
    Other,
}

impl Eraser<'_> {
    /// Gives the index of the next token to look at.
    fn step(&mut self, at: usize) -> usize {
        if let Some(end) = self.after_types(at).filter(|&end| end > at && end <= self.tokens.0.len()) {
            self.erase(at, end);
            return end;
        }
        let (tokens, level) = (self.tokens, &mut self.level);
        let is_keyword = !matches!(tokens.before(at), "." | "?.") && tokens.text(at + 1) != ":";
        match tokens.text(at) {
            bracket @ ("(" | "[" | "{" | "${") => {
                let inside = match bracket {
                    "(" => Inside::Parentheses,
                    "{" if std::mem::take(&mut level.is_in_class_head) => Inside::Class,
                    _ => Inside::Other,
                };
                self.outer.push(std::mem::replace(level, Level { inside, ..Level::default() }));
            }
            ")" | "]" | "}" => *level = self.outer.pop().unwrap_or_default(),
            ";" => *level = Level { inside: level.inside, ..Level::default() },
            "?" => level.awaited_colons += 1,
            "case" if is_keyword => level.awaited_colons += 1,
            ":" => level.awaited_colons = level.awaited_colons.saturating_sub(1),
            "var" | "let" | "const" if is_keyword => level.is_in_variables = true,
            "class" if is_keyword && tokens.text(at + 1) != "(" => level.is_in_class_head = true,
            "import" if is_keyword => self.respell_import(at),
            _ => {}
        }
        at + 1
    }

    /// The end of the syntax for types that starts at `at`, if some does.
    fn after_types(&self, at: usize) -> Option<usize> {
        let (tokens, level) = (self.tokens, &self.level);
        let starts_statement = matches!(tokens.before(at), "" | ";" | "{" | "}") || tokens.starts_line(at);
        let starts_member =
            level.inside == Inside::Class && (starts_statement || tokens.before(at) == "static");
        match tokens.text(at) {
            ":" => self.after_annotation(at),
            "?" if matches!(tokens.text(at + 1), ":" | "," | ")" | "=") => Some(at + 1),
            "<" => self.after_generics(at),
            "+" | "-" if starts_member && tokens.text(at + 2) == ":" => Some(at + 1),
            "declare" if starts_member => tokens.is_word(at + 1).then_some(at + 1),
            "export" if starts_statement => self.after_declaration(at + 1),
            _ if starts_statement && level.inside == Inside::Other => self.after_declaration(at),
            _ => None,
        }
    }

    fn after_annotation(&self, colon: usize) -> Option<usize> {
        let (tokens, level) = (self.tokens, &self.level);
        let after = |ends_at_arrow| {
            let is_only_predicate = tokens.text(colon + 1) == "%";
            if is_only_predicate {
                Some(tokens.after_predicate(colon + 1))
            } else {
                tokens.after_type(colon + 1, ends_at_arrow)
            }
        };
        if tokens.before(colon) == ")" {
            let opening = tokens.partner(colon - 1)?;
            let is_function =
                [1, 2].iter().any(|&back| tokens.text(opening.wrapping_sub(back)) == "function");
            // In `c ? (a) : b => d` the colon is the condition's. In `c ? (a): b => d : e` it is not.
            let has_typed_parameter = tokens.text(opening + 2) == ":";
            if level.awaited_colons > 0 && !is_function && !has_typed_parameter
                || BEFORE_CONDITIONS.contains(&tokens.before(opening))
            {
                return None;
            }
            let before_body = after(false)
                .filter(|&end| tokens.text(end) == "{" && (is_function || level.awaited_colons == 0));
            let is_method = level.inside == Inside::Class
                && tokens.is_word(opening.wrapping_sub(1))
                && tokens.before(opening) != "async";
            let before_arrow =
                after(true).filter(|&end| tokens.text(end) == "=>" && !is_function && !is_method);
            return before_arrow
                .or(before_body)
                .or_else(|| after(false).filter(|_| level.awaited_colons == 0));
        }
        let name = if matches!(tokens.before(colon), "}" | "]") {
            tokens.partner(colon - 1)?
        } else {
            colon.checked_sub(1)?
        };
        let is_variable =
            level.is_in_variables && matches!(tokens.before(name), "var" | "let" | "const" | ",");
        (level.awaited_colons == 0 && (level.inside != Inside::Other || is_variable)).then(|| after(false))?
    }

    /// Type parameters and arguments. Flow too takes `a<b>(c)` for a call.
    fn after_generics(&self, at: usize) -> Option<usize> {
        let end = self.tokens.after_angles(at)?;
        let is_constructed = self.tokens.text(at.wrapping_sub(2)) == "new";
        (self.tokens.text(end) == "(" || self.level.is_in_class_head || is_constructed).then_some(end)
    }

    /// A statement that only declares types.
    fn after_declaration(&self, at: usize) -> Option<usize> {
        let tokens = self.tokens;
        if !tokens.is_word(at + 1) || tokens.starts_line(at + 1) {
            return None;
        }
        match tokens.text(at) {
            "type" => self.after_alias(at + 2),
            "opaque" if tokens.text(at + 1) == "type" => self.after_alias(at + 3),
            "interface" => self.after_ambient(at + 1),
            "declare" if DECLARED.contains(&tokens.text(at + 1)) => self.after_ambient(at + 1),
            _ => None,
        }
    }

    /// What follows the name in `type Name<T>: Bound = Type`.
    fn after_alias(&self, mut at: usize) -> Option<usize> {
        let tokens = self.tokens;
        if tokens.text(at) == "<" {
            at = tokens.after_angles(at)?;
        }
        if tokens.text(at) == ":" {
            at = tokens.after_type(at + 1, false)?;
        }
        (tokens.text(at) == "=").then(|| tokens.after_type(at + 1, false))?
    }

    /// A declaration with no code ends with its type, its body or its line.
    fn after_ambient(&self, mut at: usize) -> Option<usize> {
        let tokens = self.tokens;
        loop {
            at = match tokens.text(at) {
                ":" | "=" | "=>" => return tokens.after_type(at + 1, false),
                "{" if tokens.text(tokens.partner(at)? + 1) != "from" => {
                    return Some(tokens.partner(at)? + 1);
                }
                "(" | "[" | "{" => tokens.partner(at)? + 1,
                "<" => tokens.after_angles(at)?,
                _ => at + 1,
            };
            let goes_on = matches!(tokens.text(at), "{" | "extends" | "mixins" | "implements");
            if tokens.text(at) == ";" || tokens.starts_line(at) && !goes_on {
                return Some(at);
            }
        }
    }

    /// TypeScript has no `import typeof`, and no default beside names in `import type`.
    fn respell_import(&mut self, at: usize) {
        let tokens = self.tokens;
        let mut next = at + 1;
        while tokens.is_word(next) || matches!(tokens.text(next), "{" | "}" | "," | "*") {
            match tokens.text(next) {
                "typeof" => self.bytes[tokens.0[next].range.clone()].copy_from_slice(b"type  "),
                "import" => break,
                _ => {}
            }
            next += 1;
        }
        if matches!(tokens.text(at + 1), "type" | "typeof")
            && tokens.is_word(at + 2)
            && tokens.text(at + 3) == ","
        {
            self.erase(at + 2, at + 4);
        }
    }

    /// Line ends go too, since none may stand before `=>`. Places are counted in the original text.
    fn erase(&mut self, first: usize, end: usize) {
        self.bytes[self.tokens.0[first].range.start..self.tokens.0[end - 1].range.end].fill(b' ');
    }
}
