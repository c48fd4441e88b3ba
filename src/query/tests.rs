use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::owhile::analysis::{Options, analyze, solve};
use crate::testing::{parse, programs, seeded};
use crate::text::Source;

/// The answers, each as its fields joined by spaces.
fn ask(program: &str, query: &str) -> Result<Vec<String>> {
    let program = parse(program);
    let script = Script::parse(&Source::new("query", query)?, true)?;
    let mut rules = Rules::default();
    rules.add(script.clauses)?;
    let question = script.question.ok_or_else(|| Error::new("no question"))?;
    let solved = solve(&program, &Options::default(), rules.needs(&question)?.points_to)?;
    let answers =
        Session::new(Database { solved: &solved, program: Some(&program), surveyed: None }, 100_000)
            .ask(&rules, &question)?;
    let line = |row: &Vec<Constant>| {
        row.iter().map(|field| field.datum().show(&solved.labels).to_string()).collect::<Vec<_>>().join(" ")
    };
    Ok(answers.rows.iter().map(line).collect())
}

fn set(program: &str, query: &str) -> BTreeSet<String> {
    ask(program, query).unwrap().into_iter().collect()
}

const PROGRAM: &str = "a = {}; b = a;\nb.f = k;\nout = a.f; n = 1";

#[test]
fn each_feature_gives_its_answers() {
    for (query, answers) in [
        (r#"reaches("k@input", s)"#, &["{}@1:5.f@2:3", "out@3:1"][..]),
        (r#"flow(s, "out@3:1"), !node(s, "field")"#, &["a@1:1"]),
        (r#"?- reaches("{}@1:5.f@2:3", "out@3:1")."#, &[""]),
        (r#"reaches("nothing@9:9", s)"#, &[]),
        ("both(o) :- points_to(a, o), points_to(b, o), a != b. ?- both(o)", &["{}@1:5"]),
        (r#"!flow(_, s), node(s, "variable")"#, &["n@3:12"]),
        (r#"variable(n, v), place(n, _, l, c), l >= 3, c - 1 < 2 * l"#, &["out@3:1 out 3 1"]),
        (r#"node(n, _), starts_with(n, "{}"), !ends_with(n, ":5"), contains(n, ".")"#, &["{}@1:5.f@2:3"]),
        (r#"variable(s, "a"), n = count : { flow(s, _) }"#, &["a@1:1 2"]),
        (r#"n = count : deletes(_, _, _), m = max l : { place(_, _, l, _) }"#, &["0 3"]),
        (r#"m = min v : { variable(_, v) }"#, &["a"]),
        (r#"m = min l : { deletes(d, _, _), point(d, l) }"#, &[]),
        ("e(1, 1). e(1, 2). ?- e(x, x)", &["1"]),
        ("even(0). odd(n + 1) :- even(n), n < 4. even(n + 1) :- odd(n). odd(n)", &["1", "3"]),
        (r#".version 1 /* a */ x = cat("out@", 3, ":1"), flow(_, x) // b"#, &["out@3:1"]),
    ] {
        assert_eq!(ask(PROGRAM, query).unwrap_or_else(|error| panic!("{error}")), answers, "{query}");
    }
}

#[test]
fn an_ill_formed_query_is_an_error_at_its_place() {
    for (query, place, says) in [
        ("flow(a, b), raeches(a, b)", "1:13", "the nearest is `reaches`"),
        ("flow(a)", "1:1", "takes 2 arguments, not 1"),
        ("p(1). p(1, 2). p(x)", "1:7", "takes 1 argument, not 2"),
        ("p(x, y) :- input(x). p(a, b)", "1:6", "`y` is unbound"),
        ("!input(x)", "1:8", "`x` is unbound"),
        ("input(x), x < y", "1:15", "`y` is unbound"),
        ("p(s, n) :- n = count : { flow(s, _) }. p(s, n)", "1:31", "`s` is unbound"),
        ("p(_) :- input(x). p(x)", "1:3", "`_` can only"),
        ("p(x) :- input(x), !q(x). q(x) :- p(x). p(x)", "1:20", "cannot be stratified"),
        ("p(n) :- n = count : p(_). p(x)", "1:21", "cannot be stratified"),
        (r#"place(n, _, "3", _)"#, "1:1", "is a number"),
        ("input(x), x < 3", "1:13", "no order"),
        ("flow(k@input, x)", "1:7", "expected `,` or `)`"),
        ("flow(\"k, x)", "1:6", "end this string"),
        (".version 2 input(x)", "1:1", "version 1"),
        ("n(0). n(x + 1) :- n(x). n(x)", "1:7", "limit of 100000 tuples"),
        (r#"s("a"). s(cat(x, x)) :- s(x). s(x)"#, "1:9", "limit of 100000 tuples"),
        ("n(0). n(x + 1) :- n(x), x < 99. n(_), n(_), n(_), n(_)", "1:33", "limit of 2000000 steps"),
        (&format!("x = {}", "(".repeat(100_000)), "1:259", "at most 256"),
    ] {
        let error = ask(PROGRAM, query).unwrap_err();
        assert_eq!(error.position().unwrap().to_string(), place, "{error}");
        assert!(error.to_string().contains(says), "{error}");
    }
}

#[test]
fn a_bound_reaches_does_not_build_the_closure() {
    let chain = "x = x;".repeat(5000);
    assert_eq!(ask(&chain, r#"reaches(s, t), s = "x@input""#).unwrap().len(), 5000);
    assert_eq!(ask(&chain, r#"reaches(s, "x@1:13")"#).unwrap().len(), 3);
    assert_eq!(ask(&chain, r#"variable(s, "x"), !reaches(s, "x@1:29995")"#).unwrap().len(), 1);
    assert_eq!(ask(&chain, r#"variable(s, "x"), !reaches(s, _)"#).unwrap().len(), 1);
    assert!(ask(&chain, "reaches(s, t)").unwrap_err().message().contains("limit"));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_direct_rules_as_a_query_give_what_ascent_gives(text in programs()) {
        let rules = include_str!("../../examples/direct.dl");
        let analysis = analyze(&parse(&text), &Options::default()).unwrap();
        let flows: BTreeSet<_> = analysis.flows().map(|flow| format!("{} {}", flow.source, flow.store)).collect();
        prop_assert_eq!(set(&text, &format!("{rules} my_flow(s, t)")), flows);
        for relation in ["points_to(a, b)", "holds(a, b)", "sees(a, b, c)"] {
            prop_assert_eq!(set(&text, &format!("{rules} my_{relation}")), set(&text, relation));
        }
    }

    #[test]
    fn walks_give_what_the_stored_flows_give(text in programs()) {
        let closure = set(&text, "r(a, b) :- flow(a, b). r(a, c) :- r(a, b), r(b, c). r(a, b)");
        prop_assert_eq!(&set(&text, "reaches(a, b)"), &closure);
        prop_assert_eq!(&set(&text, "r(a, b) :- node(b, _), reaches(a, b). r(a, b)"), &closure);
        prop_assert_eq!(set(&text, "r(a, b) :- node(a, _), flow(a, b). r(a, b)"), set(&text, "flow(a, b)"));
    }

    #[test]
    fn no_text_makes_the_evaluator_panic(words in prop::collection::vec(prop::sample::select(&[
        "p(x)", "p(1)", "flow(x, y)", "input(_)", ":-", ":-", ",", ",", ".", ".", "?-", "!", "x", "y", "_", "=", "<", "+", "1", "\"a\"",
        "count :", "min x :", "{", "}", "(", ")", "cat(", "contains(x, y)",
    ][..]), 0..12)) {
        if let Err(error) = ask(PROGRAM, &words.join(" ")) {
            prop_assert!(!error.message().is_empty());
        }
    }
}
