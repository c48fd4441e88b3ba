use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::testing::{parse, programs, seeded};

fn every_direct_variant() -> impl Iterator<Item = Options> {
    (0..4).map(|bits| Options { strong_updates: bits & 1 > 0, implicit: bits & 2 > 0, ..Options::default() })
}

fn as_answer(analysis: &Analysis) -> dense::Answer {
    let state = |state: &State| {
        let cell = |(slot, items): (&Slot, &BTreeSet<Item>)| {
            let names = |sites| {
                items
                    .iter()
                    .filter(move |item| matches!(item, Item::Loc(_)) == sites)
                    .map(|item| analysis.name(item.node()))
                    .collect()
            };
            let slot = match *slot {
                Slot::Variable(variable) => analysis.labels.names[variable].to_owned(),
                Slot::Cell(site, field) => {
                    format!("{}.{}", analysis.name(Node::of(site)), &analysis.labels.names[field])
                }
            };
            (slot, (names(true), names(false)))
        };
        state.iter().map(cell).collect()
    };
    dense::Answer {
        flows: analysis.flows().map(|flow| (flow.source, flow.store)).collect(),
        points_to: analysis.points_to().map(|pointer| (pointer.store, pointer.site)).collect(),
        after: analysis.after.iter().map(|(&term, after)| (term, state(after))).collect(),
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_rules_equal_the_dense_analysis(text in programs()) {
        let program = parse(&text);
        for options in every_direct_variant() {
            let solve = |points_to, states| as_answer(&Analysis::new(&program, &options, Wanted { points_to, states, has_spare_thread: false }).unwrap());
            let mut expected = dense::analyze(&program, &options);
            prop_assert_eq!(&solve(true, Watch::EachStatement), &expected, "{:?}", options);
            expected.after.retain(|&term, _| term == program.root());
            prop_assert_eq!(&solve(true, Watch::End), &expected, "{:?}", options);
            prop_assert_eq!(&solve(false, Watch::Nowhere).flows, &expected.flows, "{:?}", options);
            expected.after.clear();
            let in_pieces = |points_to, has_spare_thread| as_answer(&Analysis::of_text(&program.source, &options, Wanted { points_to, states: Watch::Nowhere, has_spare_thread }).unwrap());
            prop_assert_eq!(&in_pieces(true, false), &expected, "{:?}", options);
            prop_assert_eq!(&in_pieces(false, true).flows, &expected.flows, "{:?}", options);
        }
    }

    #[test]
    fn the_exact_analysis_finds_no_more_than_strong_updates_and_the_same_with_states(text in programs()) {
        let program = parse(&text);
        for implicit in [false, true] {
            let solve = |exact: bool, states| {
                let options = Options { exact, implicit, strong_updates: !exact, ..Options::default() };
                as_answer(&Analysis::new(&program, &options, Wanted { points_to: true, states, has_spare_thread: false }).unwrap())
            };
            let (exact, strong) = (solve(true, Watch::Nowhere), solve(false, Watch::Nowhere));
            prop_assert!(exact.flows.is_subset(&strong.flows) && exact.points_to.is_subset(&strong.points_to));
            prop_assert_eq!(solve(true, Watch::EachStatement).flows, exact.flows);
        }
    }

    #[test]
    fn both_rule_sets_find_the_same_pointers(text in programs()) {
        let program = parse(&text);
        let pointers = |rules| as_answer(&analyze(&program, &Options { rules, ..Options::default() }).unwrap()).points_to;
        prop_assert_eq!(pointers(Rules::Paper), pointers(Rules::Direct));
    }
}

#[test]
fn a_relation_past_the_limit_is_an_error_and_not_a_partial_answer() {
    let program = parse(&"if c then x = {}; y = x;".repeat(2000));
    let error = analyze(&program, &Options::default()).unwrap_err();
    assert!(error.message().contains("passed the limit"), "{error}");
}

#[test]
fn conditional_writes_with_no_read_between_them_make_one_join() {
    let program = parse(&("if c then { if d then x = {} };".repeat(5000) + "y = x"));
    assert_eq!(solve(&program, &Options::default(), true).unwrap().objects.holds.len(), 4 * 5000);
}

#[test]
fn the_graph_stays_linear_where_flows_and_pointers_are_quadratic() {
    let program = parse(&("if c then x = {}; y = x;".repeat(20_000) + "o = {}; o.f = y"));
    let solved = solve(&program, &Options::default(), false).unwrap();
    assert!(solved.objects.holds.len() + solved.edges.feeds.len() + solved.edges.origin.len() < 10 * 20_000);
}
