//! The expressions and statements inside a template, as far as they name its data.

use super::{Chain, ELEMENT, Reading};

/// A longer chain is cut, so that it stands for all below that.
const MAX_NAMES: usize = 6;
/// A template's helpers cannot be resolved, so here a name has to do.
const ESCAPERS: [&str; 5] = ["escape", "sanitiz", "purify", "encodeuri", ".replace(/<"];
/// What stands next to one of these is tested, and not printed.
const BEFORE_TESTED: [&str; 4] = ["==", "!=", "!", "typeof"];
const AFTER_TESTED: [&str; 6] = ["==", "!=", "&&", "<", ">", "? "];

/// The values that an expression can give a part of.
pub(super) fn chains(expression: &str) -> Vec<Chain> {
    let lower = expression.to_lowercase();
    let (mut chains, mut rest) =
        (Vec::new(), if ESCAPERS.iter().any(|name| lower.contains(name)) { "" } else { expression });
    while let Some(start) = rest.find(|next: char| is_name(next) || "'\"".contains(next)) {
        let before = rest[..start].trim_end();
        rest = &rest[start..];
        if let Some(quote) = rest.chars().next().filter(|&first| !is_name(first)) {
            rest = rest[1..].split_once(quote).unwrap_or_default().1;
            continue;
        }
        let (mut chain, after) = chain(rest);
        rest = after;
        // A method may give any part of its receiver.
        chain.truncate(MAX_NAMES.min(chain.len() - usize::from(rest.starts_with('('))));
        let is_tested = BEFORE_TESTED.iter().any(|sign| before.ends_with(sign))
            || AFTER_TESTED.iter().any(|sign| rest.trim_start().starts_with(sign));
        chain.drain(
            ..usize::from(
                chain.first().is_some_and(|first| first == "locals" || first == "it") && chain.len() > 1,
            ),
        );
        chains.extend((!chain.is_empty() && !is_tested && !before.ends_with('.')).then_some(chain));
    }
    chains
}

/// The text starts with a name.
fn chain(text: &str) -> (Chain, &str) {
    let (name, mut rest) = split_name(text);
    let mut chain = vec![name.to_owned()];
    loop {
        if let Some((name, after)) = rest
            .strip_prefix("?.")
            .or(rest.strip_prefix('.'))
            .map(split_name)
            .filter(|(name, _)| !name.is_empty())
        {
            chain.push(name.to_owned());
            rest = after;
        } else if let Some((key, after)) = rest.strip_prefix('[').and_then(|inside| inside.split_once(']')) {
            chain.push(
                key.strip_prefix(['\'', '"'])
                    .and_then(|key| key.strip_suffix(['\'', '"']))
                    .unwrap_or(ELEMENT)
                    .to_owned(),
            );
            rest = after;
        } else {
            return (chain, rest);
        }
    }
}

pub(super) fn split_name(text: &str) -> (&str, &str) {
    text.split_at(text.find(|next| !is_name(next)).unwrap_or(text.len()))
}

fn is_name(character: char) -> bool {
    character.is_alphanumeric() || "_$".contains(character)
}

fn names(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character| !is_name(character)).filter(|name| !name.is_empty())
}

/// What is between the first quotes.
pub(super) fn quoted(text: &str) -> Option<&str> {
    text.split(['\'', '"']).nth(1)
}

impl Reading {
    pub(super) fn bind(&mut self, name: &str, expression: &str, is_element: bool) {
        for mut chain in chains(expression) {
            chain.extend(is_element.then(|| ELEMENT.to_owned()));
            self.bindings.push((name.to_owned(), chain));
        }
    }

    /// `item in items`, `key, value in table` or `const item of items`.
    pub(super) fn add_loop(&mut self, head: &str) {
        if let Some((variables, collection)) = head.split_once(" in ").or_else(|| head.split_once(" of ")) {
            names(variables).for_each(|name| self.bind(name, collection, true));
        }
    }

    /// Statements of JavaScript: loops, callbacks for each element, and variables.
    pub(super) fn add_statements(&mut self, code: &str) {
        for statement in code.split([';', '\n']).map(str::trim) {
            if let Some((_, head)) = statement.split_once("for (").or_else(|| statement.split_once("for(")) {
                self.add_loop(head);
            } else if let Some((collection, callback)) =
                statement.split_once(".forEach(").or_else(|| statement.split_once(".map("))
            {
                let element = names(callback).find(|name| !["function", "async"].contains(name));
                element.inspect(|name| self.bind(name, collection, true));
            } else if let Some((target, value)) = statement.split_once(" = ") {
                names(target).last().inspect(|name| self.bind(name, value, false));
            }
        }
    }

    /// `name(first, second)` as the head of a mixin or macro.
    pub(super) fn add_definition(&mut self, head: &str) {
        if let Some((name, parameters)) = head.split_once('(') {
            let parameters =
                parameters.split(',').map(|parameter| names(parameter).next().unwrap_or_default().to_owned());
            self.definitions.push((name.trim().to_owned(), parameters.collect()));
        }
    }

    pub(super) fn add_call(&mut self, call: &str) {
        if let Some((name, arguments)) = call.split_once('(') {
            let name = name.trim().rsplit('.').next().unwrap_or_default();
            self.calls.push((name.to_owned(), arguments.split(',').map(chains).collect()));
        }
    }
}
