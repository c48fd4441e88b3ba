use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::testing::{parse, programs, seeded};
use crate::text::{Error, Source};

fn same_tree(left: &str, right: &str) {
    assert_eq!(parse(left).terms, parse(right).terms, "`{left}` and `{right}`");
}

fn refusal(text: &str) -> Error {
    Program::parse(&Source::new("test.ow", text).unwrap()).unwrap_err()
}

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn sugar_means_what_it_stands_for() {
    same_tree("", "skip");
    same_tree("/* only */ // comments", "{}");
    same_tree("if c then x = 1", "if c then x = 1 else skip");
    same_tree("x = !a.f", "x = a.f == false");
    same_tree("x = - -a * b", "x = (0 - (0 - a)) * b");
}

#[test]
fn operators_nest_to_the_left_and_sequences_to_the_right() {
    same_tree("x = a - b - c", "x = (a - b) - c");
    same_tree("x = a || b && c == d < e + f * g", "x = a || (b && (c == (d < (e + (f * g)))))");
    same_tree("a = 1; b = 2; c = 3;", "a = 1; { b = 2; c = 3 }");
    same_tree("while c do a = 1; b = 2", "{ while c do a = 1 } b = 2");
}

#[test]
fn an_else_belongs_to_the_nearest_if() {
    same_tree("if a then if b then x = 1; else x = 2", "if a then { if b then x = 1 else x = 2 }");
    same_tree(
        "if a then while b do if c then x = 1; y = 2",
        "{ if a then while b do if c then x = 1 } y = 2",
    );
}

#[test]
fn braces_at_the_start_are_an_object_only_before_a_dot() {
    same_tree("{ /* */ } .f = 1", "({}).f = 1");
    same_tree("{} x = 1", "skip; x = 1");
}

#[test]
fn a_name_may_start_with_a_keyword_and_a_field_may_be_one() {
    assert_eq!(parse("iffy=done.while").to_string(), "iffy = done.while\n");
}

#[test]
fn a_syntax_error_has_its_place_and_a_hint() {
    for (text, place, says) in [
        ("if (ok) { out = 1 }", "1:9", "`if ok then { … }`"),
        ("while (ok) { }", "1:12", "`while ok do { … }`"),
        ("var x = 1", "1:5", "not declared"),
        ("x = 1\ny = 2", "2:1", "expected `;`"),
        ("x = {} y = 2", "1:8", "expected `;`"),
        ("x = 1;; y = 2", "1:7", "`skip`"),
        ("if c then x = 1;; y = 2", "1:17", "`skip`"),
        ("x += 1", "1:3", "`x = x + 1`"),
        ("x == 1", "1:3", "single `=`"),
        ("x = a === b", "1:9", "`==` and `!=`"),
        ("if a = b then skip", "1:6", "compares with `==`"),
        ("é = \"s\"", "1:5", "no strings"),
        ("x = 1.5", "1:7", "integers"),
        ("x = {a: 1}", "1:6", "starts empty"),
        ("x = then", "1:5", "keyword"),
        ("(x.f) = 1", "1:7", "expected `=` or `.field`"),
        ("delete x", "1:9", "`delete o.f`"),
        ("{ x = 1;\n\n", "1:9", "the `{` at 1:1"),
        ("x = (1", "1:7", "the `(` at 1:5"),
        ("x = 1 /* open", "1:7", "`*/`"),
        ("x = 9223372036854775808", "1:5", "at most 9223372036854775807"),
        ("x = \u{1b}[31m", "1:5", "U+001B"),
    ] {
        let error = refusal(text);
        assert_eq!(error.position().unwrap().to_string(), place, "{error}");
        assert!(error.to_string().contains(says) && !error.to_string().contains('\u{1b}'), "{error}");
    }
}

#[test]
fn an_error_on_a_huge_line_shows_a_part_of_it() {
    let error = refusal(&format!("{0}?{0}", "é = 1;".repeat(50_000))).to_string();
    assert!(error.contains("test.ow:1:300001") && error.len() < 1000, "{error}");
}

#[test]
fn nesting_works_up_to_the_limit_and_is_refused_past_it() {
    on_a_small_stack(|| {
        for (start, open, middle, close) in [
            ("x = ", "(", "k", ")"),
            ("x = ", "-(1 + ", "k", ")"),
            ("", "{ x = y; ", "y = k", "}"),
            ("", "if c then ", "x = k", ""),
            ("", "while c do { y = x; ", "x = k", "; z = y }"),
            ("", "if c then skip else { ", "x = k", "}"),
        ] {
            let nested = |levels| format!("{start}{}{middle}{}", open.repeat(levels), close.repeat(levels));
            let program = parse(&nested(1000));
            assert_eq!(parse(&program.to_string()).terms, program.terms);
            assert!(crate::analyze(&program, &Default::default()).unwrap().flows().len() > 0);
            assert!(refusal(&nested(1001)).message().contains("1000 levels"), "{open}");
        }
    });
}

#[test]
fn chains_are_not_nesting() {
    on_a_small_stack(|| {
        for (start, link, end, flows) in [
            ("", "x = x;", "", 100_000),
            ("", "if c then x = 1 else ", "x = 2; y = x", 100_001),
            ("x = k", " + k", "", 1),
            ("x = ", "-!", "k", 1),
            ("o = {}; o.f = o; x = o", ".f", "", 4),
        ] {
            let program = parse(&format!("{start}{}{end}", link.repeat(100_000)));
            assert!(parse(&program.to_string()).terms == program.terms);
            assert_eq!(crate::analyze(&program, &Default::default()).unwrap().flows().len(), flows);
        }
    });
}

#[test]
fn points_are_those_of_the_paper() {
    let program = parse("x = {}; x.f = {}; if false then y = x.f else y = {}");
    let (guard, _) = program.iter().find(|(_, term)| matches!(term, Term::Constant(_))).unwrap();
    assert_eq!(Parents::new(&program).point_after(guard), "Seq2/Seq2/IfE/Cst");
}

fn parse_any(bytes: Vec<u8>) {
    let source = match Source::decode("test.ow", bytes) {
        Ok((source, _)) => source,
        Err(error) => return assert!(error.to_string().contains("test.ow")),
    };
    let in_pieces = Program::parse_in_pieces(&source, &mut |_| {}).map_err(|error| error.to_string());
    match Program::parse(&source) {
        Ok(program) => {
            assert_eq!(parse(&program.to_string()).terms, program.terms);
            assert_eq!(in_pieces.unwrap().len(), program.names.len());
        }
        Err(error) => {
            assert!(error.to_string().contains("test.ow"));
            assert_eq!(in_pieces.unwrap_err(), error.to_string());
        }
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn printing_and_parsing_gives_the_same_tree(text in programs()) {
        same_tree(&text, &parse(&text).to_string());
    }

    #[test]
    fn no_bytes_make_the_parser_panic(
        mark in select(vec![&b""[..], b"", b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"]),
        bytes in any::<Vec<u8>>(),
    ) {
        parse_any([mark, &bytes].concat());
    }

    #[test]
    fn no_damage_to_a_program_makes_the_parser_panic(text in programs(), at: prop::sample::Index, length in 0..4usize, patch: Option<char>) {
        let mut bytes = text.into_bytes();
        let start = at.index(bytes.len());
        bytes.splice(start..bytes.len().min(start + length), String::from_iter(patch).into_bytes());
        parse_any(bytes);
    }
}
