//! The paper's function T, from traces to program points, and the abstraction ≺ that it gives.
//!
//! T reads a trace backwards, and skips from an atom to the `_i` of the rule that it belongs to. Here
//! T of every prefix is kept, so each atom needs one look at an earlier result.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Atom, Rule, TimedNode, Untimed};
use crate::base::id;
use crate::owhile::syntax::{Construct, Edge, Program, TermId};

id! {
    /// A program point: a path, interned. The default is the empty context.
    Point
}

/// The points of one program, as Π gives them and as T finds them.
pub(crate) struct Points {
    paths: IndexSet<(Point, Part), FxBuildHasher>,
    /// Π: the points before and after each term.
    around: Vec<(Point, Point)>,
    term_at: FxHashMap<Point, TermId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Into(Edge),
    After(Construct),
}

impl Points {
    pub(crate) fn new(program: &Program) -> Self {
        let around = vec![Default::default(); program.terms.len()];
        let mut points = Self { paths: IndexSet::default(), around, term_at: FxHashMap::default() };
        for (id, term) in program.iter().rev() {
            let before = points.around[id.index()].0;
            let after = points.extend(before, Part::After(term.construct()));
            points.around[id.index()].1 = after;
            points.term_at.extend([(before, id), (after, id)]);
            for (edge, child) in term.children() {
                points.around[child.index()].0 = points.extend(before, Part::Into(edge));
            }
        }
        points
    }

    pub(crate) fn around(&self, term: TermId) -> (Point, Point) {
        self.around[term.index()]
    }

    /// T of each prefix of the trace, by its length.
    pub(crate) fn of_prefixes(&mut self, trace: &[Atom]) -> Vec<Point> {
        let mut points = vec![Point::default()];
        // For each rule, the point before each of its `_i` atoms that is still unmatched.
        let mut open = [const { Vec::new() }; Rule::ALL.len()];
        let mut point = Point::default();
        for &atom in trace {
            match atom {
                Atom::In(rule) => {
                    if construct(rule).is_some() {
                        open[rule as usize].push(point);
                    } else if let Some(&start) = push_i(rule).and_then(|normal| open[normal as usize].last())
                    {
                        point = start;
                    }
                    point = app_i(rule).map_or(point, |edge| self.extend(point, Part::Into(edge)));
                }
                Atom::Out(rule) => {
                    if let Some((construct, start)) = construct(rule).zip(open[rule as usize].pop()) {
                        point = self.extend(start, Part::After(construct));
                    }
                }
            }
            points.push(point);
        }
        points
    }

    /// ≺: replaces each time by the term at its point. `prefixes` is what [`Self::of_prefixes`] gave.
    pub(crate) fn abstraction(&self, prefixes: &[Point], node: TimedNode) -> Untimed {
        node.0.map(|stamp| self.term_at[&prefixes[stamp.time as usize]])
    }

    fn extend(&mut self, point: Point, part: Part) -> Point {
        Point::new(self.paths.insert_full((point, part)).0 + 1)
    }
}

/// The construct of a normal rule, which is what App_o appends. Extended rules have none.
pub(crate) fn construct(rule: Rule) -> Option<Construct> {
    Some(match rule {
        Rule::Skip => Construct::Skip,
        Rule::Seq => Construct::Seq,
        Rule::If => Construct::If,
        Rule::While => Construct::While,
        Rule::Asg => Construct::Asg,
        Rule::FldAsg => Construct::FldAsg,
        Rule::Del => Construct::Del,
        Rule::Cst => Construct::Cst,
        Rule::Var => Construct::Var,
        Rule::Bin => Construct::Bin,
        Rule::Obj => Construct::Obj,
        Rule::Fld => Construct::Fld,
        _ => return None,
    })
}

fn app_i(rule: Rule) -> Option<Edge> {
    Some(match rule {
        Rule::Seq => Edge::Seq1,
        Rule::Seq1 => Edge::Seq2,
        Rule::If => Edge::IfE,
        Rule::IfTrue => Edge::If1,
        Rule::IfFalse => Edge::If2,
        Rule::While => Edge::WhileE,
        Rule::WhileTrue1 => Edge::WhileS,
        Rule::Asg => Edge::AsgE,
        Rule::FldAsg => Edge::FldAsg1,
        Rule::FldAsg1 => Edge::FldAsg2,
        Rule::Del => Edge::DelE,
        Rule::Bin => Edge::Bin1,
        Rule::Bin1 => Edge::Bin2,
        Rule::Fld => Edge::FldE,
        _ => return None,
    })
}

/// The normal rule back to whose `_i` an extended rule skips.
fn push_i(rule: Rule) -> Option<Rule> {
    Some(match rule {
        Rule::Seq1 => Rule::Seq,
        Rule::IfTrue | Rule::IfFalse => Rule::If,
        Rule::WhileTrue1 | Rule::WhileTrue2 => Rule::While,
        Rule::Asg1 => Rule::Asg,
        Rule::FldAsg1 | Rule::FldAsg2 => Rule::FldAsg,
        Rule::Bin1 | Rule::Bin2 => Rule::Bin,
        Rule::Del1 => Rule::Del,
        Rule::Fld1 => Rule::Fld,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::owhile::check::generate;
    use crate::owhile::run::InputChooser;
    use crate::owhile::run::{Trace, run};
    use crate::testing::parse;

    /// T by the paper's five equations, as a list of parts from the last to the first.
    fn as_printed(trace: &[Atom]) -> Vec<Part> {
        let (mut unmatched, mut parts) = (Vec::new(), Vec::new());
        for &atom in trace.iter().rev() {
            match (atom, unmatched.last()) {
                (Atom::Out(rule), None) => {
                    unmatched.extend(construct(rule).map(|_| rule));
                    parts.extend(construct(rule).map(Part::After));
                }
                (Atom::Out(rule), Some(&top)) if rule == top => unmatched.push(rule),
                (Atom::In(rule), Some(&top)) if rule == top => drop(unmatched.pop()),
                (_, Some(_)) => {}
                (Atom::In(rule), None) => {
                    unmatched.extend(push_i(rule));
                    parts.extend(app_i(rule).map(Part::Into));
                }
            }
        }
        parts
    }

    #[test]
    fn keeping_earlier_results_gives_what_the_equations_give() {
        for seed in 0..100 {
            let mut random = fastrand::Rng::with_seed(seed);
            let program = parse(&generate(&mut random));
            let mut trace = Trace::recording();
            run(&program, &InputChooser::new(&program).settings(300, &mut random), &mut trace);
            let (atoms, mut points) = (trace.atoms().unwrap(), Points::new(&program));
            for (length, found) in points.of_prefixes(atoms).into_iter().enumerate() {
                let parts = as_printed(&atoms[..length]).into_iter().rev();
                assert_eq!(found, parts.fold(Point::default(), |point, part| points.extend(point, part)));
            }
        }
    }
}
