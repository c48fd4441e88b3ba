//! Parsing with oxc, on a stack that is deep enough.

use oxc_allocator::Allocator;
use oxc_ast::ast::Program;
use oxc_parser::{ParseOptions, Parser};
use oxc_span::SourceType;

use super::flow;
use crate::text::{Error, Result, Source};

const MAX_BRACKETS: usize = 2_000;
/// Operators, words and brackets that may all be open at once, as in `a + b + …` or `else if`.
const MAX_LINKS: usize = 400_000;
/// oxc recurses without a limit. No link takes more stack than this.
const STACK_PER_LINK: usize = 2_500;
const SHARED_STACK: usize = 256 << 20;

/// Parses a file, and hands the tree to `then`, which may recurse as deep as the parser did.
pub(crate) fn with_tree<T>(
    source: &Source,
    then: impl for<'a> FnOnce(&'a Allocator, &'a mut Program<'a>) -> T,
) -> Result<T> {
    check_nesting(source)?;
    // Every link takes a byte, so this does not rest on the scan above. Unused stack costs nothing.
    let stack = (1 << 20) + source.text().len().min(MAX_LINKS) * STACK_PER_LINK;
    stacker::maybe_grow(stack, stack, || {
        let allocator = Allocator::default();
        let program = parse(&allocator, source)?;
        Ok(then(&allocator, allocator.alloc(program)))
    })
}

/// Most files fit on the stack that this gives, and a new one for each would cost more than to parse them.
pub(super) fn on_one_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::grow(SHARED_STACK, work)
}

fn parse<'a>(allocator: &'a Allocator, source: &'a Source) -> Result<Program<'a>> {
    let by_name =
        SourceType::from_path(source.name().to_ascii_lowercase()).unwrap_or(SourceType::unambiguous());
    let usual = if by_name.is_javascript() { by_name.with_jsx(true) } else { by_name };
    let options = ParseOptions {
        allow_return_outside_function: true,
        preserve_parens: false,
        ..ParseOptions::default()
    };
    let attempt = |text, kind| {
        let parsed = Parser::new(allocator, text, kind).with_options(options).parse();
        let first = parsed.diagnostics.errors().next().map(|error| {
            let offset = error.labels.first().map_or(0, |label| label.offset() as usize);
            let found = Error::at(source, offset, &*error.message);
            error.help.as_deref().map_or(found.clone(), |help| found.with_hint(help))
        });
        first.map_or(Ok(parsed.program), Err)
    };
    let text = source.text();
    let error = match attempt(text, usual) {
        Ok(program) => return Ok(program),
        Err(error) => error,
    };
    // A name says too little: `.js` can be a module with top-level `await` or have types, and standard
    // input can be anything.
    let has_no_extension = SourceType::from_path(source.name()).is_err();
    let others = [
        Some(usual.with_module(true)),
        has_no_extension.then(SourceType::ts),
        usual.is_javascript().then(SourceType::tsx),
    ];
    if let Some(program) = others.into_iter().flatten().find_map(|kind| attempt(text, kind).ok()) {
        return Ok(program);
    }
    if !usual.is_javascript() {
        return Err(error);
    }
    // In a file with types, the first attempt stopped at the first of them. The real mistake lies further on.
    attempt(allocator.alloc_str(&flow::without_types(text)), SourceType::tsx())
        .map_err(|later| if later.position() > error.position() { later } else { error })
}

/// A rough scan. A regular expression can mislead it, but only to the end of its line.
fn check_nesting(source: &Source) -> Result<()> {
    let text = source.text();
    let (bytes, mut at) = (text.as_bytes(), 0);
    // For each open bracket, the links that were open outside it.
    let (mut outer, mut links) = (Vec::new(), 0);
    let until =
        |from: usize, end: &str| text[from..].find(end).map_or(bytes.len(), |found| from + found + end.len());
    while let Some(&byte) = bytes.get(at) {
        let start = at;
        at += 1;
        match byte {
            b'/' if bytes.get(at) == Some(&b'/') => at = until(at, "\n"),
            b'/' if bytes.get(at) == Some(&b'*') => at = until(at + 1, "*/"),
            b'\\' => at += 1,
            b'"' | b'\'' => {
                while bytes.get(at).is_some_and(|&next| next != byte && next != b'\n') {
                    at += if bytes[at] == b'\\' { 2 } else { 1 };
                }
                at += 1;
            }
            b'(' | b'[' | b'{' => {
                outer.push(links);
                links += 1;
            }
            b')' | b']' | b'}' => links = outer.pop().map_or(links, |before| before + 1),
            b';' | b',' | b'\n' if ends_chain(bytes, start) => {
                links = outer.last().map_or(0, |before| before + 1)
            }
            b'.' | b'+' | b'-' | b'*' | b'/' | b'%' | b'!' | b'~' | b'=' | b'?' | b':' | b'<' | b'>'
            | b'&' | b'|' | b'^' | b'`' => links += 1,
            b' ' if start > 0
                && bytes[start - 1].is_ascii_alphabetic()
                && bytes.get(at).is_some_and(u8::is_ascii_alphabetic) =>
            {
                links += 1
            }
            _ => {}
        }
        if outer.len() > MAX_BRACKETS {
            return Err(Error::at(
                source,
                start,
                format!("brackets nest deeper than the limit of {MAX_BRACKETS} levels"),
            ));
        }
        if links > MAX_LINKS {
            return Err(Error::at(
                source,
                start,
                format!("a chain of operators is longer than the limit of {MAX_LINKS} links"),
            ));
        }
    }
    Ok(())
}

/// Whether the `;`, `,` or line end at `at` is likely to close all that was open inside its brackets.
fn ends_chain(bytes: &[u8], at: usize) -> bool {
    const NEAR: usize = 200;
    let after = bytes[at + 1..bytes.len().min(at + NEAR)].trim_ascii_start();
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"_$".contains(byte);
    let between_statements = || {
        bytes[at.saturating_sub(NEAR)..at]
            .trim_ascii_end()
            .last()
            .is_some_and(|last| is_word(last) || b")]}'\"`".contains(last))
            && after.first().is_some_and(is_word)
    };
    !after.starts_with(b"else") && (bytes[at] != b'\n' || between_statements())
}
