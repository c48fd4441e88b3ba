//! Derivation trees, concrete or abstract, as indented text or for LaTeX's `mathpartir`.

use std::hash::Hash;
use std::io::{self, Write};

use indexmap::IndexSet;

use super::typesetting::{PAGE_WIDTH, item, width, wrapped};
use crate::text::escape;

/// How much of a term a judgement shows.
pub(super) const TERM_WIDTH: usize = 60;

/// A deeper premise is set apart: `mathpartir` takes exponential time in the depth, and pages are narrow.
const LATEX_DEPTH: usize = 4;
/// The room that the name of such a part takes, and the gap between two premises.
const NAME_WIDTH: usize = 5;
const GAP_WIDTH: usize = 4;

/// A derivation, with the definitions of the states that it names.
#[derive(Default)]
pub(crate) struct Proof {
    pub(super) definitions: Vec<Formula>,
    /// In pre-order: each is followed by its premises.
    pub(super) inferences: Vec<Inference>,
}

pub(super) struct Inference {
    pub(super) depth: usize,
    pub(super) rule: String,
    pub(super) conclusion: Formula,
}

/// A piece of mathematics, in both notations.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Formula {
    pub(super) text: String,
    pub(super) latex: String,
}

/// Numbers things such as environments, so that each is spelled out only once.
pub(super) struct Legend {
    letter: Formula,
    known: IndexSet<Formula>,
    first_number: usize,
}

impl Formula {
    pub(super) fn symbol(text: &str, latex: &str) -> Self {
        Self { text: text.to_owned(), latex: latex.to_owned() }
    }

    /// Punctuation that is the same in both notations.
    pub(super) fn plain(text: &str) -> Self {
        Self::symbol(text, text)
    }

    /// Users' text.
    pub(super) fn code(text: impl ToString) -> Self {
        let text = text.to_string();
        Self { latex: format!("\\texttt{{{}}}", escape::latex(&text)), text }
    }

    pub(super) fn concat(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().fold(Self::default(), |whole, part| Self {
            text: whole.text + &part.text,
            latex: whole.latex + &part.latex,
        })
    }

    pub(super) fn list(items: impl IntoIterator<Item = Self>) -> Self {
        Self::concat(items.into_iter().flat_map(|item| [Self::plain(", "), item]).skip(1))
    }

    pub(super) fn tuple(items: impl IntoIterator<Item = Self>) -> Self {
        Self::concat([Self::plain("("), Self::list(items), Self::plain(")")])
    }

    pub(super) fn set(items: impl IntoIterator<Item = Self>) -> Self {
        match Self::list(items) {
            list if list.text.is_empty() => Self::empty_set(),
            list => Self::concat([Self::symbol("{ ", r"\{"), list, Self::symbol(" }", r"\}")]),
        }
    }

    pub(super) fn maps_to(self, value: Self) -> Self {
        Self::concat([self, Self::symbol(" ↦ ", r" \mapsto "), value])
    }

    fn empty_set() -> Self {
        Self::symbol("∅", r"\emptyset ")
    }
}

impl Legend {
    pub(super) fn new(text: &str, latex: &str) -> Self {
        Self { letter: Formula::symbol(text, latex), known: IndexSet::new(), first_number: 1 }
    }

    /// Gives the number 0 to what has been named so far, if anything: the state at the start.
    pub(super) fn count_from_start(&mut self) {
        self.first_number = usize::from(self.known.is_empty());
    }

    /// A short name for a set. The empty one needs none.
    pub(super) fn name(&mut self, set: Formula) -> Formula {
        if set == Formula::empty_set() {
            return set;
        }
        let (index, _) = self.known.insert_full(set);
        self.numbered(index)
    }

    pub(super) fn definitions(&self) -> impl Iterator<Item = Formula> {
        let define = |(index, set): (usize, &Formula)| {
            Formula::concat([self.numbered(index), Formula::plain(" = "), set.clone()])
        };
        self.known.iter().enumerate().map(define)
    }

    fn numbered(&self, index: usize) -> Formula {
        let number = index + self.first_number;
        Formula::concat([
            self.letter.clone(),
            Formula::symbol(&number.to_string(), &format!("_{{{number}}}")),
        ])
    }
}

impl Proof {
    pub(crate) fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        const MAX_INDENT: usize = 40;
        for definition in &self.definitions {
            writeln!(out, "  {}", definition.text)?;
        }
        if !self.definitions.is_empty() {
            writeln!(out)?;
        }
        for Inference { depth, rule, conclusion } in &self.inferences {
            let beyond = if *depth > MAX_INDENT { format!("({depth}) ") } else { String::new() };
            writeln!(out, "  {}{beyond}[{rule}] {}", "│ ".repeat(MAX_INDENT.min(*depth)), conclusion.text)?;
        }
        Ok(())
    }

    /// `mathpar` environments, to be put in a document that uses `mathpartir`.
    pub(crate) fn latex(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "\\begin{{mathpar}}")?;
        for definition in &self.definitions {
            write!(out, "{}", item(&definition.latex))?;
        }
        let mut latex = Latex { inferences: &self.inferences, premises: self.premises(), parts: Vec::new() };
        latex.parts.extend(self.inferences.first().map(|_| 0));
        let mut done = 0;
        while let Some(&root) = latex.parts.get(done) {
            if done > 0 {
                write!(out, "\\end{{mathpar}}\n\\begin{{mathpar}}\n\\mathcal{{D}}_{{{done}}} = ")?;
            }
            out.write_all(
                latex.inference(root, 0, PAGE_WIDTH - if done > 0 { NAME_WIDTH + 3 } else { 0 }).0.as_bytes(),
            )?;
            done += 1;
        }
        writeln!(out, "\\end{{mathpar}}")
    }

    fn premises(&self) -> Vec<Vec<usize>> {
        let mut premises = vec![Vec::new(); self.inferences.len()];
        let mut above: Vec<usize> = Vec::new();
        for (index, inference) in self.inferences.iter().enumerate() {
            above.truncate(inference.depth);
            if let Some(&parent) = above.last() {
                premises[parent].push(index);
            }
            above.push(index);
        }
        premises
    }
}

struct Latex<'p> {
    inferences: &'p [Inference],
    premises: Vec<Vec<usize>>,
    /// The roots of the parts that are set apart, by their numbers.
    parts: Vec<usize>,
}

impl Latex<'_> {
    /// Gives the text and its width. A premise that does not fit into `room` is set apart.
    fn inference(&mut self, index: usize, level: usize, room: usize) -> (String, usize) {
        let indent = "  ".repeat(level);
        let Inference { rule, conclusion, .. } = &self.inferences[index];
        let (premises, label) = (self.premises[index].clone(), rule.len() * 5 / 4 + 2);
        let (room, own) = (room.saturating_sub(label), width(&conclusion.latex));
        if level == LATEX_DEPTH && !premises.is_empty() || level > 0 && own > room {
            self.parts.push(index);
            return (format!("{indent}\\mathcal{{D}}_{{{}}}\n", self.parts.len() - 1), NAME_WIDTH);
        }
        let (texts, widths): (Vec<_>, Vec<_>) =
            premises.into_iter().map(|premise| self.inference(premise, level + 1, room)).unzip();
        let in_a_row = widths.iter().map(|width| width + GAP_WIDTH).sum::<usize>().saturating_sub(GAP_WIDTH);
        let (between, above) = if in_a_row <= room {
            (r"\\", in_a_row)
        } else {
            (r"\\\\", widths.into_iter().max().unwrap_or(0))
        };
        let (start, texts) =
            (if texts.is_empty() { " " } else { "" }, texts.join(&format!("{indent}  {between}\n")));
        let text = format!(
            "{indent}\\inferrule*[right={rule}]{{{start}\n{texts}{indent}}}{{{}}}\n",
            wrapped(&conclusion.latex, room)
        );
        (text, above.max(own.min(room)) + label)
    }
}
