//! Breaks a formula of LaTeX into lines, so that it stays on the page. Widths are in letters of the typewriter font.

/// A line of the `article` class holds 65.
pub(super) const PAGE_WIDTH: usize = 60;

const CODE: &str = r"\texttt{";

/// One sign, and whether it is a letter of `\texttt`.
type Atom<'a> = (&'a str, bool);

pub(super) fn width(formula: &str) -> usize {
    atoms(formula).iter().map(width_of).sum()
}

/// The formula as an item of a `mathpar`. A new `mathpar` starts after one of several lines, so that a page can end there.
pub(super) fn item(formula: &str) -> String {
    let restart = if width(formula) > PAGE_WIDTH { "\\end{mathpar}\n\\begin{mathpar}\n" } else { "" };
    format!("{} \\and\n{restart}", wrapped(formula, PAGE_WIDTH))
}

/// The formula as it is if it fits, and otherwise as an array of lines.
pub(super) fn wrapped(formula: &str, limit: usize) -> String {
    if width(formula) <= limit {
        return formula.to_owned();
    }
    let (all, mut lines) = (atoms(formula), Vec::new());
    let mut rest = &all[..];
    while !rest.is_empty() {
        let mut used = 0;
        let fitting = rest.iter().take_while(|atom| (used += width_of(atom), used <= limit).1).count().max(1);
        let after_a_comma =
            rest[..fitting].iter().rposition(|&atom| matches!(atom, (",", false) | (" " | r"\ ", true)));
        let end = after_a_comma
            .filter(|&at| fitting < rest.len() && at >= fitting / 3)
            .map_or(fitting, |at| at + 1);
        let spelled = |run: &[Atom<'_>]| {
            let text: String = run.iter().map(|atom| atom.0).collect();
            if run[0].1 { format!("{CODE}{text}}}") } else { text }
        };
        lines.push(rest[..end].chunk_by(|a, b| a.1 == b.1).map(spelled).collect::<String>());
        rest = &rest[end..];
    }
    // `mathpartir` gives `\\` a meaning of its own.
    format!("{{\\begin{{array}}{{@{{}}l@{{}}}}{}\\end{{array}}}}", lines.join(r"\tabularnewline{}"))
}

fn width_of(&(sign, is_code): &Atom<'_>) -> usize {
    match sign {
        _ if is_code => 1,
        " " => 0,
        _ if sign.starts_with(r"\text") || sign.starts_with(r"\math") => sign.len().saturating_sub(8).max(2),
        _ if sign.starts_with('\\') && sign.len() > 2 => 3,
        _ if sign.starts_with(['_', '^']) => sign.len().saturating_sub(3).clamp(1, 6),
        _ => 1 + usize::from(sign.starts_with(|first: char| first.is_ascii_uppercase() || first == '=')),
    }
}

fn atoms(mut formula: &str) -> Vec<Atom<'_>> {
    let (mut atoms, mut is_code) = (Vec::new(), false);
    while !formula.is_empty() {
        if let Some(rest) = formula.strip_prefix(if is_code { "}" } else { CODE }) {
            (formula, is_code) = (rest, !is_code);
            continue;
        }
        let (sign, rest) = formula.split_at(sign_length(formula, is_code));
        atoms.push((sign, is_code));
        formula = rest;
    }
    atoms
}

/// A letter, a command, a subscript or a group, with the groups that belong to it.
fn sign_length(formula: &str, is_code: bool) -> usize {
    let first = formula.chars().next().map_or(0, char::len_utf8);
    let mut end = match formula.as_bytes()[0] {
        b'\\' => match formula[1..].bytes().take_while(u8::is_ascii_alphabetic).count() {
            0 => return formula.ceil_char_boundary(2),
            letters => 1 + letters,
        },
        b'_' | b'^' if !is_code && !formula[1..].starts_with('{') => {
            return 1 + sign_length(&formula[1..], false);
        }
        b'_' | b'^' if !is_code => 1,
        b'{' => 0,
        _ => return first,
    };
    let mut depth = 0;
    while let Some(byte) = formula.as_bytes().get(end).filter(|&&byte| depth > 0 || byte == b'{') {
        depth += i32::from(*byte == b'{') - i32::from(*byte == b'}');
        end += 1 + usize::from(*byte == b'\\');
    }
    formula.ceil_char_boundary(end)
}
