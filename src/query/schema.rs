//! Resolves the names of relations, checks their uses, and sorts the rules into strata.

use indexmap::IndexMap;

use super::plan::{Plan, Target, Test, plan};
use super::syntax::{At, Atom, Clause, Literal, Question, Term};
use crate::relations::{Needs, RELATIONS, Relation, Role};
use crate::text::{Error, Result, count};

const MAX_RELATIONS: usize = 1000;

/// The one relation that is only ever walked, never stored: its signature and meaning.
const REACHES: (&str, &str) =
    ("reaches(source, store)", "One flow or more lead from the source to the store.");

const TESTS: [(&str, Test); 3] = [
    ("contains", |text, part| text.contains(part)),
    ("starts_with", |text, part| text.starts_with(part)),
    ("ends_with", |text, part| text.ends_with(part)),
];

pub(super) struct Schema<'q> {
    /// The relations that the user's rules define.
    pub(super) defined: IndexMap<&'q str, Vec<&'q Clause>>,
    pub(super) clauses: &'q [Clause],
    /// The stratum of each defined relation that the question needs.
    pub(super) strata: Vec<Option<usize>>,
    /// The question's plan, and its variables.
    pub(super) question: Option<(Plan<'q>, Vec<&'q str>)>,
    uses: Vec<&'q Atom>,
}

/// The signature and meaning of everything that a query can use without defining it.
pub(crate) fn built_in_relations() -> impl Iterator<Item = (String, &'static str)> {
    let tests = TESTS
        .iter()
        .map(|(name, _)| (format!("{name}(text, part)"), "A test on two strings that are already bound."));
    let stored = RELATIONS.iter().map(|relation| (relation.signature(), relation.meaning));
    [(REACHES.0.to_owned(), REACHES.1)].into_iter().chain(stored).chain(tests)
}

impl Target {
    pub(super) fn flow() -> Self {
        built_in("flow").expect("it is in the catalog")
    }
}

impl<'q> Schema<'q> {
    pub(super) fn new(clauses: &'q [Clause], question: Option<&'q Question>) -> Result<Self> {
        let mut schema =
            Self { defined: IndexMap::new(), clauses, strata: Vec::new(), question: None, uses: Vec::new() };
        for clause in clauses {
            schema.defined.entry(&clause.head.name).or_default().push(clause);
            if schema.defined.len() > MAX_RELATIONS {
                return Err(clause
                    .head
                    .at
                    .error(format!("rules can define at most {MAX_RELATIONS} relations")));
            }
        }
        for clause in clauses {
            schema.check_use(&clause.head)?;
            atoms(&clause.body).try_for_each(|(atom, _)| schema.check_use(atom))?;
            plan(&|atom| schema.target(atom), &clause.body, &clause.head.arguments, None, &clause.head.at)?;
        }
        let levels = schema.stratify()?;
        schema.strata = vec![None; levels.len()];
        let Some(Question { body, at }) = question else { return Ok(schema) };
        atoms(body).try_for_each(|(atom, _)| schema.check_use(atom))?;
        schema.question = Some(schema.plan_question(body, at)?);
        let mut pending: Vec<_> = atoms(body).collect();
        while let Some((atom, _)) = pending.pop() {
            schema.uses.push(atom);
            if let Some(index) = schema.index_of(atom)
                && schema.strata[index].replace(levels[index]).is_none()
            {
                pending.extend(schema.defined[index].iter().flat_map(|clause| atoms(&clause.body)));
            }
        }
        Ok(schema)
    }

    pub(super) fn target(&self, atom: &Atom) -> Result<Target> {
        self.index_of(atom)
            .map(Target::Defined)
            .or_else(|| built_in(&atom.name))
            .ok_or_else(|| self.unknown(atom))
    }

    /// Warnings for the clauses from `first` on that take the name of a built-in relation.
    ///
    /// That is allowed, so that a relation added in a later release breaks no stored query.
    pub(super) fn hidden(&self, first: usize) -> Vec<Error> {
        let heads = self.clauses[first..]
            .iter()
            .filter(|clause| std::ptr::eq(*clause, self.defined[clause.head.name.as_str()][0]));
        let hiding = heads.map(|clause| &clause.head).filter(|head| built_in(&head.name).is_some());
        hiding
            .map(|head| {
                head.at.error(format!("this `{}` takes the place of the built-in relation", head.name))
            })
            .collect()
    }

    pub(super) fn needs(&self) -> Needs {
        let is_scanned =
            |relation: Option<&Relation>| relation.is_some_and(|relation| relation.role == Role::Scanned);
        Needs {
            flows: self.built_in_uses().any(|(_, relation)| !is_scanned(relation)),
            points_to: self
                .built_in_uses()
                .any(|(atom, _)| ["points_to", "holds"].contains(&atom.name.as_str())),
            survey: self.built_in_uses().any(|(_, relation)| is_scanned(relation)),
        }
    }

    /// Those that the question depends on. `reaches` is not in the catalog.
    pub(super) fn built_in_uses(&self) -> impl Iterator<Item = (&'q Atom, Option<&'static Relation>)> {
        self.uses.iter().rev().filter_map(|&atom| match self.target(atom) {
            Ok(Target::Stored(index)) => Some((atom, Some(&RELATIONS[index]))),
            Ok(Target::Reaches) => Some((atom, None)),
            _ => None,
        })
    }

    fn plan_question(&self, body: &'q [Literal], at: &'q At) -> Result<(Plan<'q>, Vec<&'q str>)> {
        let mut variables = IndexMap::new();
        for (name, at) in body.iter().flat_map(Literal::variables) {
            variables.entry(name).or_insert_with(|| Term::Variable(name.to_owned(), at.clone()));
        }
        let head: Vec<_> = variables.values().cloned().collect();
        Ok((plan(&|atom| self.target(atom), body, &head, None, at)?, variables.into_keys().collect()))
    }

    fn index_of(&self, atom: &Atom) -> Option<usize> {
        self.defined.get_index_of(atom.name.as_str())
    }

    fn check_use(&self, atom: &Atom) -> Result<()> {
        let columns: &[&str] = match self.target(atom)? {
            Target::Defined(index) => &vec![""; self.defined[index][0].head.arguments.len()],
            Target::Stored(index) => RELATIONS[index].columns,
            Target::Reaches => &["source", "store"],
            Target::Test(_) => &["text", "part"],
        };
        let (name, is_named) = (&atom.name, !columns.contains(&""));
        if columns.len() != atom.arguments.len() {
            let error = atom.at.error(format!(
                "`{name}` takes {}, not {}",
                count(columns.len(), "argument"),
                atom.arguments.len()
            ));
            return Err(if is_named {
                error.with_hint(format!("it is `{name}({})`", columns.join(", ")))
            } else {
                error
            });
        }
        for (column, argument) in columns.iter().zip(&atom.arguments).filter(|_| is_named) {
            match (argument, Relation::is_number(column)) {
                (Term::Number(_), false) => {
                    return Err(atom
                        .at
                        .error(format!("the `{column}` of `{name}` is a string, not a number")));
                }
                (Term::Text(_), true) => {
                    return Err(atom
                        .at
                        .error(format!("the `{column}` of `{name}` is a number, not a string")));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn unknown(&self, atom: &Atom) -> Error {
        let built_in = RELATIONS
            .iter()
            .map(|relation| relation.name)
            .chain(TESTS.map(|(name, _)| name))
            .chain(["reaches"]);
        let typed = crate::text::escape::clip(&atom.name, 100);
        let nearest = self
            .defined
            .keys()
            .copied()
            .chain(built_in)
            .min_by_key(|known| strsim::damerau_levenshtein(known, &typed));
        atom.at
            .error(format!("there is no relation `{typed}`"))
            .with_hint(format!("the nearest is `{}`", nearest.unwrap_or_default()))
    }

    /// Gives each relation a level above all that must be complete before it.
    fn stratify(&self) -> Result<Vec<usize>> {
        let mut needs: Vec<Vec<_>> = (self.defined.values())
            .map(|clauses| clauses.iter().flat_map(|clause| atoms(&clause.body)))
            .map(|uses| {
                uses.filter_map(|(atom, is_strict)| Some((self.index_of(atom)?, is_strict, atom))).collect()
            })
            .collect();
        for of_head in &mut needs {
            of_head.sort_by_key(|&(used, is_strict, _)| (used, !is_strict));
            of_head.dedup_by_key(|&mut (used, ..)| used);
        }
        let reachable = |start: usize| {
            let (mut seen, mut pending) = (vec![false; needs.len()], vec![start]);
            while let Some(next) = pending.pop() {
                if !std::mem::replace(&mut seen[next], true) {
                    pending.extend(needs[next].iter().map(|&(used, ..)| used));
                }
            }
            seen
        };
        let reaches: Vec<_> = (0..needs.len()).map(reachable).collect();
        for (head, of_head) in needs.iter().enumerate() {
            if let Some((.., atom)) =
                of_head.iter().find(|&&(used, is_strict, _)| is_strict && reaches[used][head])
            {
                let head = &self.defined[head][0].head.name;
                let message = format!(
                    "the rules cannot be stratified: `{head}` depends on itself through this use of `{}`",
                    atom.name
                );
                return Err(atom
                    .at
                    .error(message)
                    .with_hint("a relation under `!` or an aggregate must be complete first"));
            }
        }
        // A relation reaches more than anything that it needs, unless the two need each other.
        Ok(reaches.iter().map(|seen| seen.iter().filter(|&&seen| seen).count()).collect())
    }
}

fn built_in(name: &str) -> Option<Target> {
    let stored = RELATIONS.iter().position(|relation| relation.name == name).map(Target::Stored);
    let test = TESTS.iter().find(|(known, _)| *known == name).map(|&(_, test)| Target::Test(test));
    stored.or(test).or((name == "reaches").then_some(Target::Reaches))
}

/// An empty definition for each relation that is used and not defined.
pub(super) fn stand_ins(clauses: &[Clause]) -> Vec<Clause> {
    let used = clauses.iter().flat_map(|clause| atoms(&clause.body)).map(|(atom, _)| atom);
    let missing = used.filter(|atom| {
        built_in(&atom.name).is_none() && clauses.iter().all(|clause| clause.head.name != atom.name)
    });
    missing
        .map(|atom| Clause {
            head: Atom { arguments: vec![Term::Number(0); atom.arguments.len()], ..atom.clone() },
            body: Vec::new(),
        })
        .collect()
}

pub(super) fn atoms(body: &[Literal]) -> impl Iterator<Item = (&Atom, bool)> {
    body.iter().flat_map(Literal::atoms)
}
