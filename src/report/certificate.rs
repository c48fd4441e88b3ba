//! The output of `eosin certify`: the proof in `rules/proof/`, a program, its result, and a theorem about them.

use std::collections::BTreeSet;
use std::fmt::{self, Display};
use std::io::{self, Write};

use super::joined;
use crate::base::Symbol;
use crate::facts::Node;
use crate::owhile::analysis::{Analysis, untimed};
use crate::owhile::run::Untimed;
use crate::owhile::syntax::{Constant, Program, Term, TermId};
use crate::text::escape;

/// Each comes after those that it imports.
const DEVELOPMENT: [&str; 9] = [
    include_str!("../../rules/proof/Syntax.v"),
    include_str!("../../rules/proof/Semantics.v"),
    include_str!("../../rules/proof/Interpreter.v"),
    include_str!("../../rules/proof/Direct.v"),
    include_str!("../../rules/proof/Safety.v"),
    include_str!("../../rules/proof/Soundness.v"),
    include_str!("../../rules/proof/Tables.v"),
    include_str!("../../rules/proof/Analyzer.v"),
    include_str!("../../rules/proof/Certificate.v"),
];

/// Coq's stack is small, so a deeper term or a longer list is defined in parts.
const MAX_DEPTH: u32 = 50;

pub(crate) fn write(out: &mut dyn Write, program: &Program, analysis: &Analysis) -> io::Result<()> {
    let printer = Printer::new(program);
    writeln!(out, "(** A certificate from eosin. The program and the theorem about it are at the end. *)\n")?;
    out.write_all(joined(&DEVELOPMENT, "From Eosin ").as_bytes())?;
    writeln!(out, "(** * The program {}\n", escape::coq_comment(program.source.name()))?;
    writeln!(out, "    A point is written as its line, an underscore and its column. *)\n")?;
    writeln!(out, "Local Open Scope positive_scope.\n")?;
    printer.definitions(out)?;

    let node = |node| untimed(&analysis.labels, node);
    let flows = analysis.flows.iter().map(|&(source, store)| printer.pair(node(source), node(store), false));
    list(out, "claimed_flows", "node point * node point", flows)?;
    let pointers = analysis.points_to.iter();
    let pointers = pointers.map(|&(store, site)| printer.pair(node(store), node(Node::of(site)), true));
    list(out, "claimed_pointers", "node point * point", pointers)?;
    writeln!(
        out,
        "Theorem certificate : cover_every_run claimed_flows claimed_pointers program.\n\
         Proof. apply accepted_claims_cover. vm_cast_no_check (eq_refl true). Qed.\n\n\
         Print Assumptions certificate."
    )
}

/// A list with one item on each line.
fn list(out: &mut dyn Write, name: &str, of: &str, items: impl Iterator<Item: Display>) -> io::Result<()> {
    let items: Vec<_> = items.collect();
    let parts: Vec<_> = items.chunks(MAX_DEPTH as usize).collect();
    // The later parts are defined first, so that each can end in the next.
    let name_of = |part| if part == 0 { name.to_owned() } else { format!("{name}_{part}") };
    for part in (0..parts.len().max(1)).rev() {
        writeln!(out, "Definition {} : list ({of}) :=", name_of(part))?;
        parts.get(part).into_iter().copied().flatten().try_for_each(|item| writeln!(out, "  {item}"))?;
        writeln!(out, "  {}.\n", if part + 1 < parts.len() { name_of(part + 1) } else { "[]".to_owned() })?;
    }
    Ok(())
}

struct Printer<'p> {
    program: &'p Program,
    /// For each term, whether it has a definition of its own.
    is_named: Vec<bool>,
    /// The digits of the largest column.
    width: usize,
}

impl<'p> Printer<'p> {
    fn new(program: &'p Program) -> Self {
        let mut depths: Vec<u32> = Vec::new();
        for (_, term) in program.iter() {
            let below = term.children().map(|(_, child)| depths[child.index()] % MAX_DEPTH).max();
            depths.push(below.unwrap_or(0) + 1);
        }
        let widest = program.iter().map(|(id, _)| program.position(id).column).max().unwrap_or(1);
        let is_named = depths.into_iter().map(|depth| depth == MAX_DEPTH).collect();
        Self { program, is_named, width: widest.to_string().len() }
    }

    fn definitions(&self, out: &mut dyn Write) -> io::Result<()> {
        let name = |term: Term| match term {
            Term::FieldAssign { field, .. } | Term::Delete { field, .. } | Term::Field { field, .. } => {
                Some(field)
            }
            other => other.variable(),
        };
        for symbol in self.program.iter().filter_map(|(_, term)| name(term)).collect::<BTreeSet<_>>() {
            writeln!(out, "Definition {} : name := {}.", self.name(symbol), symbol.0 + 1)?;
        }
        for (id, _) in self.program.iter().filter(|&(id, _)| self.is_named[id.index()]) {
            writeln!(out, "\nDefinition part_{} :=\n  {}.", id.0, self.spelled(id))?;
        }
        writeln!(out, "\nDefinition program : stmt :=\n  {}.\n", self.bare(self.program.root()))
    }

    /// A line of a list. The second of the pair is a node, or with `is_site` just its point.
    fn pair(&self, first: Untimed, second: Untimed, is_site: bool) -> impl Display {
        fmt::from_fn(move |f| {
            match second {
                Untimed::Object(site) if is_site => {
                    write!(f, "({}, {}) ::", self.node(first), self.point(site))?
                }
                _ => write!(f, "({}, {}) ::", self.node(first), self.node(second))?,
            }
            let names = format!("{} -> {}", first.name(self.program), second.name(self.program));
            write!(f, " (* {} *)", escape::coq_comment(&names))
        })
    }

    fn node(&self, node: Untimed) -> impl Display {
        fmt::from_fn(move |f| match node {
            Untimed::Input(variable) => write!(f, "Input {}", self.name(variable)),
            Untimed::Object(site) => write!(f, "Object {}", self.point(site)),
            Untimed::Variable(write) => write!(f, "Write {}", self.point(write)),
            Untimed::Field { write, object } => {
                write!(f, "FieldWrite {} {}", self.point(object), self.point(write))
            }
        })
    }

    /// A term as an argument.
    fn term(&self, id: TermId) -> String {
        if self.is_named[id.index()] { self.bare(id) } else { format!("({})", self.bare(id)) }
    }

    fn bare(&self, id: TermId) -> String {
        if self.is_named[id.index()] { format!("part_{}", id.0) } else { self.spelled(id) }
    }

    fn spelled(&self, id: TermId) -> String {
        let (at, name, term) = (self.point(id), |symbol| self.name(symbol), |id| self.term(id));
        match self.program[id] {
            Term::Skip => "skip".to_owned(),
            Term::Seq { first, rest } => {
                let is_block = matches!(self.program[first], Term::Seq { .. });
                format!("{} ;;\n  {}", if is_block { term(first) } else { self.bare(first) }, self.bare(rest))
            }
            Term::If { guard, then, otherwise } => {
                format!("if_then_else {}\n  {}\n  {}", term(guard), term(then), term(otherwise))
            }
            Term::While { guard, body } => format!("while_do {at} {}\n  {}", term(guard), term(body)),
            Term::Assign { variable, value } => format!("asg {at} {} {}", name(variable), term(value)),
            Term::FieldAssign { base, field, value } => {
                format!("fld_asg {} {at} {} {}", term(base), name(field), term(value))
            }
            Term::Delete { base, field } => format!("del {} {at} {}", term(base), name(field)),
            Term::Constant(Constant::Boolean(value)) => format!("cst (boolean {value})"),
            Term::Constant(Constant::Integer(value)) => format!("cst (integer ({value}))"),
            Term::Variable(variable) => format!("var {at} {}", name(variable)),
            Term::Binary { operator, left, right } => {
                format!("bin {operator:?} {} {}", term(left), term(right))
            }
            Term::Object => format!("obj {at}"),
            Term::Field { base, field } => format!("fld {} {at} {}", term(base), name(field)),
        }
    }

    fn point(&self, id: TermId) -> impl Display {
        let (at, width) = (self.program.position(id), self.width);
        fmt::from_fn(move |f| write!(f, "{}_{:0width$}", at.line, at.column))
    }

    /// No name of the proof ends in a prime. One that is not ASCII may be no identifier in Coq.
    fn name(&self, symbol: Symbol) -> String {
        let name = &self.program.names[symbol];
        if name.is_ascii() && name.len() <= 64 {
            format!("{name}'")
        } else {
            format!("name'{}", symbol.0 + 1)
        }
    }
}
