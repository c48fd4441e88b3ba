//! What the unit tests share.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::{Program, Source};

pub(crate) fn parse(text: &str) -> Program {
    Program::parse(&Source::new("test.ow", text).unwrap()).unwrap_or_else(|error| panic!("{error}"))
}

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2013),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Any O'While programs over a few names. Most would abort if they were run.
pub(crate) fn programs() -> impl Strategy<Value = String> {
    let variable = || select(&["a", "b", "c"][..]);
    let field = || select(&["f", "g"][..]);
    let leaf = select(&["a", "b", "c", "a", "b", "k", "{}", "{}", "0", "7", "true", "false"][..]);
    let expression = leaf.prop_map(str::to_owned).prop_recursive(3, 8, 2, move |inner| {
        let operator = select(&["||", "&&", "==", "!=", "<", "<=", ">", ">=", "+", "-", "*"][..]);
        prop_oneof![
            5 => (inner.clone(), field()).prop_map(|(base, field)| format!("{base}.{field}")),
            2 => (inner.clone(), operator, inner.clone()).prop_map(|(left, op, right)| format!("({left} {op} {right})")),
            1 => (select(&["!", "-"][..]), inner).prop_map(|(sign, operand)| format!("({sign}{operand})")),
        ]
    });
    let base = prop_oneof![3 => variable().prop_map(str::to_owned), 1 => expression.clone()];
    let simple = prop_oneof![
        1 => Just("skip".to_owned()),
        6 => (variable(), expression.clone()).prop_map(|(variable, value)| format!("{variable} = {value}")),
        6 => (base.clone(), field(), expression.clone()).prop_map(|(base, field, value)| format!("{base}.{field} = {value}")),
        1 => (base, field()).prop_map(|(base, field)| format!("delete {base}.{field}")),
    ];
    let statement = simple.prop_recursive(5, 30, 3, move |inner| {
        prop_oneof![
            2 => prop::collection::vec(inner.clone(), 0..4).prop_map(|parts| format!("{{ {} }}", parts.join("; "))),
            1 => (expression.clone(), inner.clone()).prop_map(|(guard, then)| format!("if {guard} then {then}")),
            2 => (expression.clone(), inner.clone(), inner.clone())
                .prop_map(|(guard, then, otherwise)| format!("if {guard} then {then} else {otherwise}")),
            1 => (expression.clone(), inner).prop_map(|(guard, body)| format!("while {guard} do {body}")),
        ]
    });
    prop::collection::vec(statement, 1..7)
        .prop_map(|parts| format!("a = {{}}; b = {{}};\n{}", parts.join(";\n")))
}
