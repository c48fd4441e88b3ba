//! The templates that have tags in their text. Their delimiters differ, so one reading does for all.

use super::expressions::{chains, quoted, split_name};
use super::{Chain, ELEMENT, Reading};

/// Sections that are nested deeper add no context.
const MAX_SECTIONS: usize = 8;

/// What holds at one point of a template.
struct Scope {
    /// What `this` can be in each open section, the innermost last.
    sections: Vec<Vec<Chain>>,
    escapes: bool,
}

impl Reading {
    pub(super) fn add_tags(&mut self, template: &str, contexts: &[Chain]) {
        let (mut scope, mut rest) = (Scope { sections: vec![contexts.to_vec()], escapes: true }, template);
        while let Some(start) = rest.find(['<', '{']) {
            rest = &rest[start..];
            let delimiters = [("<%", "%>"), ("{{{", "}}}"), ("{{", "}}"), ("{%", "%}")];
            let Some((open, close)) = delimiters.into_iter().find(|(open, _)| rest.starts_with(open)) else {
                rest = &rest[1..];
                continue;
            };
            let (inside, after) = rest[open.len()..].split_once(close).unwrap_or_default();
            let trimmed = inside.trim_matches(['-', '~']).trim();
            match open {
                "<%" => self.add_ejs(inside),
                "{{{" => self.raw.extend(scope.meant(trimmed)),
                "{{" => self.add_mustache(trimmed, &mut scope),
                _ => self.add_nunjucks(trimmed, &mut scope),
            }
            rest = after;
        }
    }

    fn add_ejs(&mut self, inside: &str) {
        let code = inside.trim_start_matches(['-', '~', '_']).trim();
        match code.strip_prefix("include") {
            Some(arguments) if arguments.starts_with(['(', ' ']) => {
                self.includes.push((
                    quoted(arguments).unwrap_or(arguments.trim_matches(['-', ' '])).to_owned(),
                    Vec::new(),
                ));
                let data = arguments.split_once('{').unwrap_or_default().1.split(',');
                data.filter_map(|pair| pair.split_once(':'))
                    .for_each(|(name, value)| self.bind(name.trim(), value, false));
            }
            _ if inside.starts_with(['-', '~']) => self.raw.extend(chains(code)),
            _ if inside.starts_with(['=', '#']) => {}
            _ => self.add_statements(code),
        }
    }

    fn add_mustache(&mut self, inside: &str, scope: &mut Scope) {
        let rest = inside.trim_start_matches(['&', '#', '^', '/', '>']).trim_start();
        match inside.chars().next() {
            Some('&') => self.raw.extend(scope.meant(rest)),
            Some('#' | '^') => self.open_section(rest, scope),
            Some('/') if scope.sections.len() > 1 => drop(scope.sections.pop()),
            Some('>') => {
                let mut words = rest.split_whitespace();
                let name = words.next().unwrap_or_default().trim_matches(['\'', '"']);
                let mut contexts = scope.sections.concat();
                for word in words {
                    match word.split_once('=') {
                        Some((name, value)) => self
                            .bindings
                            .extend(scope.meant(value).into_iter().map(|chain| (name.to_owned(), chain))),
                        None => contexts.extend(scope.meant(word)),
                    }
                }
                contexts.truncate(MAX_SECTIONS);
                self.includes.push((name.to_owned(), contexts));
            }
            _ => {
                let mut filters = inside.split('|').map(str::trim);
                let value = filters.next().unwrap_or_default();
                let is_escaped = filters.clone().any(|filter| {
                    ["escape", "e", "forceescape", "urlencode", "int", "length"].contains(&filter)
                });
                let is_raw = !is_escaped && (!scope.escapes || filters.any(|filter| filter == "safe"));
                self.raw.extend(if is_raw { chains(value) } else { Vec::new() });
                self.add_call(value);
            }
        }
    }

    fn open_section(&mut self, head: &str, scope: &mut Scope) {
        let (head, variables) = head.split_once(" as |").unwrap_or((head, ""));
        let elements = |chains: Vec<Chain>| {
            chains.into_iter().map(|chain| [chain, vec![ELEMENT.to_owned()]].concat()).collect()
        };
        let contexts: Vec<_> = match head.split_once(' ') {
            _ if scope.sections.len() > MAX_SECTIONS => Vec::new(),
            Some(("each", list)) => elements(scope.meant(list)),
            Some(("with", object)) => scope.meant(object),
            Some(_) => Vec::new(),
            // Mustache's section is for a list or an object.
            None => [elements(scope.meant(head)), scope.meant(head)].concat(),
        };
        let name = split_name(variables.trim()).0;
        self.bindings.extend(
            contexts.iter().filter(|_| !name.is_empty()).map(|chain| (name.to_owned(), chain.clone())),
        );
        scope.sections.push(contexts.into_iter().take(MAX_SECTIONS).collect());
    }

    fn add_nunjucks(&mut self, inside: &str, scope: &mut Scope) {
        match inside.split_once(' ').unwrap_or((inside, "")) {
            ("for" | "asyncEach" | "asyncAll", head) => self.add_loop(head),
            ("set", assignment) => self.add_statements(assignment),
            ("macro", head) => self.add_definition(head),
            ("include" | "extends" | "import" | "from", name) => {
                self.includes.extend(quoted(name).map(|name| (name.to_owned(), Vec::new())))
            }
            ("autoescape", setting) => scope.escapes = setting.trim() != "false",
            ("endautoescape", _) => scope.escapes = true,
            _ => {}
        }
    }
}

impl Scope {
    /// What the names in a tag of Handlebars or Mustache can stand for. They are looked up in every open section.
    fn meant(&self, expression: &str) -> Vec<Chain> {
        let this = self.sections.iter().rfind(|contexts| !contexts.is_empty()).cloned().unwrap_or_default();
        let expression = expression.replace("../", "").replace("@root.", "");
        let in_contexts = |chain: Chain| match &chain[..] {
            [first, rest @ ..] if first == "this" => {
                this.iter().map(|context| [context, rest].concat()).collect()
            }
            _ => self
                .sections
                .iter()
                .flatten()
                .map(|context| [&context[..], &chain].concat())
                .chain([chain.clone()])
                .collect::<Vec<_>>(),
        };
        if expression.trim() == "." {
            this.clone()
        } else {
            chains(&expression).into_iter().flat_map(in_contexts).collect()
        }
    }
}
