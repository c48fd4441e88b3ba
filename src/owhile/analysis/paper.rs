//! Runs the paper's printed rules on a program. Their facts are the syntax tree itself.

use std::collections::{BTreeMap, BTreeSet};

use super::paper_rules::PaperRules;
use super::{Analysis, Item, Slot, State, Watch};
use crate::facts::{Labels, Value};
use crate::owhile::label;
use crate::owhile::syntax::{Program, Term, TermId};
use crate::text::{Error, Result};

/// A state at every point, with transitive sources in it, makes these rules cubic at worst.
const MAX_TERMS: usize = 5000;

pub(super) fn analyze(program: &Program, watch: Watch) -> Result<Analysis> {
    if program.terms.len() > MAX_TERMS {
        let message = format!("the paper's rules take at most {MAX_TERMS} statements and expressions");
        let place = program.offset(TermId::new(MAX_TERMS));
        return Err(
            Error::at(&program.source, place, message).with_hint("the `direct` rules have no such limit")
        );
    }
    let mut labels = Labels::new(vec![program.source.clone()], program.names.clone());
    let values: Vec<Value> = program.iter().map(|(id, _)| labels.add(label(program, id))).collect();
    let rules = syntax_facts(program, |term| values[term.index()]).solve()?;

    let term_of = |value: Value| TermId(labels.point(value));
    let watched = |term: TermId| match watch {
        Watch::Nowhere => false,
        Watch::End => term == program.root(),
        Watch::EachStatement => true,
    };
    let states = |relation: &[(Value, Slot, Item)]| {
        let statements = program.iter().filter(|&(id, term)| watched(id) && !term.is_expression());
        let mut states: BTreeMap<_, _> = statements.map(|(id, _)| (id, State::new())).collect();
        for &(term, slot, item) in relation {
            if let Some(state) = states.get_mut(&term_of(term)) {
                state.entry(slot).or_default().insert(item);
            }
        }
        states
    };
    let mut gives = BTreeMap::<_, BTreeSet<_>>::new();
    for &(term, item) in rules.gives.all().iter().filter(|&&(term, _)| watched(term_of(term))) {
        gives.entry(term_of(term)).or_default().insert(item);
    }
    let (before, after) = (states(&rules.before.all()), states(&rules.after.all()));
    Ok(Analysis { labels, flows: rules.flow.take(), points_to: rules.points_to.take(), before, after, gives })
}

fn syntax_facts(program: &Program, of: impl Fn(TermId) -> Value) -> PaperRules {
    let mut rules = PaperRules::default();
    for (id, term) in program.iter() {
        let this = of(id);
        match term {
            Term::Skip => rules.skip.given.push((this,)),
            Term::Seq { first, rest } => rules.seq.given.push((this, of(first), of(rest))),
            Term::If { guard, then, otherwise } => {
                rules.if_then_else.given.push((this, of(guard), of(then), of(otherwise)))
            }
            Term::While { guard, body } => rules.while_do.given.push((this, of(guard), of(body))),
            Term::Assign { variable, value } => rules.asg.given.push((this, variable, of(value))),
            Term::FieldAssign { base, field, value } => {
                rules.fld_asg.given.push((this, of(base), field, of(value)))
            }
            Term::Delete { base, field } => rules.del.given.push((this, of(base), field)),
            Term::Constant(_) => {}
            Term::Variable(variable) => rules.var.given.push((this, variable)),
            Term::Binary { left, right, .. } => rules.bin.given.push((this, of(left), of(right))),
            Term::Object => rules.obj.given.push((this,)),
            Term::Field { base, field } => rules.fld.given.push((this, of(base), field)),
        }
    }
    rules
}
