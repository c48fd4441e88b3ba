//! Warns of the strings in a query that match nothing. A mistyped name would otherwise look like a true "no".

use super::syntax::{Atom, Term};
use crate::facts::{Labels, Lookup};
use crate::relations::{Database, Datum, Relation, Role};
use crate::text::{Error, escape};

/// `None` is `reaches`.
pub(super) fn names<'q>(
    uses: impl Iterator<Item = (&'q Atom, Option<&'static Relation>)>,
    database: Database<'_>,
) -> Vec<Error> {
    let (mut warnings, lookup) = (Vec::new(), Lookup::new(&database.solved.labels));
    for (atom, relation) in uses {
        let scanned = relation.filter(|relation| relation.role == Role::Scanned);
        if scanned.is_some() && database.program.is_some() {
            warnings.push(atom.at.error(format!("`{}` has rows only for JavaScript", atom.name)));
            continue;
        }
        let columns = relation.map_or(&["source", "store"][..], |relation| relation.columns);
        for (index, (column, argument)) in columns.iter().zip(&atom.arguments).enumerate() {
            let Term::Text(text) = argument else { continue };
            warnings.extend(match scanned {
                Some(relation) => not_in_column((relation, index), text, atom, database),
                None => not_in_program(column, text, (&database.solved.labels, &lookup))
                    .map(|what| atom.at.error(format!("the program has no {what} `{text}`"))),
            });
        }
    }
    warnings
}

fn not_in_program(
    column: &str,
    text: &str,
    (labels, lookup): (&Labels, &Lookup<'_>),
) -> Option<&'static str> {
    match column {
        "name" | "field" => labels.names.find(text).is_none().then_some("name"),
        "kind" => (!["object", "input", "variable", "field"].contains(&text)).then_some("kind of node"),
        _ => (Relation::is_value(column) && lookup.find(text).is_none()).then_some("node"),
    }
}

fn not_in_column(
    (relation, index): (&Relation, usize),
    text: &str,
    atom: &Atom,
    database: Database<'_>,
) -> Option<Error> {
    let mut values = rustc_hash::FxHashSet::<String>::default();
    let mut add = |row: &[Datum<'_>]| match row[index] {
        Datum::Text(value) if !values.contains(value) => _ = values.insert(value.to_owned()),
        _ => {}
    };
    (relation.rows)(database, &mut add).ok()?;
    if values.contains(text) {
        return None;
    }
    let typed = escape::clip(text, 200);
    let warning = atom
        .at
        .error(format!("no row of `{}` has `{typed}` as its {}", relation.name, relation.columns[index]));
    let nearest = values
        .iter()
        .min_by_key(|value| (!value.ends_with(text), strsim::levenshtein(value, &typed), *value));
    Some(
        nearest
            .into_iter()
            .fold(warning, |warning, nearest| warning.with_hint(format!("the nearest is `{nearest}`"))),
    )
}
