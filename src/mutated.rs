//! No change to a valid input makes one of the parsers panic or hang. `EOSIN_MUTATIONS` says how many inputs each gets.

use std::path::Path;

use fastrand::Rng;

use crate::js::Analyzer;
use crate::js::record::Runs;
use crate::policy::{Pattern, Policy};
use crate::query::{Rules, Script};
use crate::{Program, Source};

const SCRAPS: [&str; 24] = [
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    "\"",
    "'",
    "\\",
    "/",
    "/*",
    "//",
    ".",
    ",",
    ";",
    "-",
    "\n",
    "\0",
    "é",
    "\u{2028}",
    "😀",
    "65536",
    "9223372036854775808",
    "..",
];

/// `is_taken` says whether the parser accepts a text.
fn check(valid: &[&str], is_taken: impl Fn(&str) -> bool) {
    valid.iter().for_each(|text| assert!(is_taken(text), "{text}"));
    let inputs = std::env::var("EOSIN_MUTATIONS").map_or(2_000, |number| number.parse().unwrap());
    let (mut random, mut taken) = (Rng::with_seed(2013), 0);
    for _ in 0..inputs {
        let mut text = (*random.choice(valid).unwrap()).to_owned();
        (0..random.usize(1..4)).for_each(|_| mutate(&mut text, valid, &mut random));
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| is_taken(&text)));
        taken += usize::from(outcome.unwrap_or_else(|_| panic!("it panics on {text:?}")));
    }
    assert!(0 < taken && taken < inputs, "{taken} of {inputs} were taken");
}

fn mutate(text: &mut String, others: &[&str], random: &mut Rng) {
    let stretch = |text: &str, random: &mut Rng| {
        let start = text.floor_char_boundary(random.usize(..=text.len()));
        start..text.floor_char_boundary(start + random.usize(..8))
    };
    let (place, other) = (stretch(text, random), *random.choice(others).unwrap());
    let new = match random.u8(..5) {
        0 => String::new(),
        1 => text[place.clone()].repeat(random.usize(2..40)),
        2 => other[stretch(other, random)].to_owned(),
        3 => random.choice(SCRAPS).unwrap().to_owned() + &text[place.clone()],
        _ => random.choice(SCRAPS).unwrap().to_owned(),
    };
    text.replace_range(place, &new);
}

/// An error is shown too, since that cuts the text around its place.
fn is_fine<T>(text: &str, read: impl FnOnce(&Source) -> crate::Result<T>) -> bool {
    Source::new("input", text).and_then(|source| read(&source)).map_err(|error| error.to_string()).is_ok()
}

#[test]
fn programs() {
    let valid = [
        "a = {}; a.f = -1 * (k + 2); /* é */ delete a.f",
        "if !p then { x = {}.f } else if a <= b then skip; while x != 0 do x = x - 1",
    ];
    check(&valid, |text| is_fine(text, |source| Program::parse(source).map(|program| program.to_string())));
}

#[test]
fn queries() {
    let valid = [
        "reaches(\"k@input\", s), !flow(s, _)",
        "two(o) :- points_to(a, o), points_to(b, o), a != b. // é\n?- two(o)",
    ];
    check(&valid, |text| is_fine(text, |source| Rules::default().add(Script::parse(source, true)?.clauses)));
}

#[test]
fn patterns() {
    let valid = [
        "<@a/b>.{c, 'd-e'}(1..)[].* if 0.shell is sh, '*/a b' and it is %x.Y as folder",
        "new a.b()(0) unless array",
        ".password",
    ];
    check(&valid, |text| is_fine(text, |_| Pattern::parse(text, None)));
}

#[test]
fn models() {
    let valid = [
        "anytime 0?(this: 1, ...2, *: each(0[].%a)), new Array ~> result",
        "checked(replaced(0, /[^a-z]{2,}\\1/g, 'é'), both(matching(/^(a|b)+$/), at('k', string))) -> this[1]",
        "when('.ok', 0, passing(1(0)))",
    ];
    check(&valid, is_a_model);
}

#[test]
fn the_deepest_models_fit_the_stack_of_a_thread() {
    assert!(!is_a_model(&"0(".repeat(200)));
    assert!(is_a_model(&("0(".repeat(133) + "0" + &")".repeat(133))));
    assert!(is_a_model(&("0".to_owned() + &"()".repeat(199))));
}

fn is_a_model(flow: &str) -> bool {
    let policy = format!("version = 1\n[models]\n\"<a>.b\" = [{}]", toml::Value::from(flow));
    is_fine(&policy, |source| {
        let mut policy = Policy::default();
        policy.add(source)?;
        Analyzer::new(&policy)
    })
}

#[test]
fn runs_files() {
    let valid = [r#"{"format":"eosin-runs","version":1,"root":"é"}
{"served":true}
{"flow":{"rule":"a","argument":0,"harm":"none","stack":[{"file":"a.js","digest":"00","line":1,"column":2}]}}"#];
    check(&valid, |text| is_fine(text, |source| Runs::default().add(source, Path::new("."))));
}
