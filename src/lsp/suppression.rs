//! The edit that puts an `eosin-ignore` comment at a finding.

use lsp_types::TextEdit;

use super::diagnostics::Suppressible;
use super::places::range;
use crate::js::with_tree;
use crate::text::Source;

/// The comment gets a line of its own, unless that line would lie in a template or a string.
pub(super) fn edit(finding: &Suppressible, line_end: &str) -> TextEdit {
    let Suppressible { source, rule, line, sink, .. } = finding;
    let (start, text) = (source.line_start(*line), source.line(*line));
    let indent = &text[..text.len() - text.trim_start_matches([' ', '\t']).len()];
    let forms = [format!("// eosin-ignore {rule}"), format!("{{/* eosin-ignore {rule} */}}")];
    let above = forms.iter().find(|form| is_a_comment(source, start, form));
    let (at, new_text) = match above {
        Some(comment) => (start, format!("{indent}{comment}{line_end}")),
        None => (*sink, format!("/* eosin-ignore {rule} */ ")),
    };
    TextEdit::new(range(source, at..at), new_text)
}

/// Whether a line with this text, put in at `start`, would be read as a comment.
fn is_a_comment(source: &Source, start: usize, line: &str) -> bool {
    let (before, after) = source.text().split_at(start);
    let is_inside = |offset: u32| (start..start + line.len()).contains(&(offset as usize));
    let parse = |changed: Source| {
        with_tree(&changed, |_, program| program.comments.iter().any(|one| is_inside(one.span.start)))
    };
    Source::new(source.name(), format!("{before}{line}\n{after}")).and_then(parse).unwrap_or(false)
}
