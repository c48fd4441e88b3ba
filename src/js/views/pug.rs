//! Pug, which goes by lines.

use super::Reading;
use super::expressions::chains;

impl Reading {
    pub(super) fn add_pug(&mut self, template: &str) {
        for line in template.lines().map(str::trim).filter(|line| !line.starts_with("//")) {
            match line.split_once(' ').unwrap_or((line, "")) {
                ("each" | "for", head) => self.add_loop(head),
                ("include" | "extends", name) => self.includes.push((name.trim().to_owned(), Vec::new())),
                ("mixin", head) => self.add_definition(head),
                ("if" | "else" | "unless" | "when" | "case" | "while", _) => {}
                _ if let Some(code) = line.strip_prefix('-') => self.add_statements(code),
                _ if let Some(call) = line.strip_prefix('+') => self.add_call(call),
                _ => self.add_markup(line),
            }
        }
    }

    fn add_markup(&mut self, line: &str) {
        for inside in line.split("!{").skip(1) {
            self.raw.extend(chains(inside.split('}').next().unwrap_or_default()));
        }
        // `p!= value` and `a(href!=value)`. A comparison has a space before its sign, or one more `=`.
        for (at, _) in line
            .match_indices("!=")
            .filter(|&(at, _)| !line[..at].ends_with(' ') && !line[at..].starts_with("!=="))
        {
            let is_attribute = line[..at].matches('(').count() > line[..at].matches(')').count();
            let value = line[at + "!=".len()..].trim_start();
            self.raw.extend(chains(if is_attribute {
                value.split([' ', ',', ')']).next().unwrap_or_default()
            } else {
                value
            }));
        }
    }
}
