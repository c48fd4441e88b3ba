//! `eosin run --monitor` and `eosin check --monitor`.

use serde_json::{Value, json};

use crate::support::{Ran, eosin};

fn monitored(program: &str, secret: &str) -> Ran {
    let input = format!("--input=secret={secret}");
    let policy = ["--source=secret", "--source=.password", "--sink=out", "--sink=.shown"];
    eosin(&[&["run", "-", "--monitor", "--format=json", &input], &policy[..]].concat(), program)
}

/// The outcomes with `secret` true, and with it false.
#[track_caller]
fn outcomes(program: &str) -> [Value; 2] {
    ["true", "false"].map(|secret| monitored(program, secret).json()["outcome"].take())
}

#[test]
fn a_run_stops_before_the_write_and_shows_the_way() {
    let ran = monitored("x = 0;\nif secret then x = 1;\nout = x", "false")
        .exits(1)
        .warns("the monitor stopped the run")
        .json();
    assert_eq!(
        (&ran["outcome"], &ran["state"]["variables"]),
        (&json!("stopped"), &json!({"secret": false, "x": 0}))
    );
    let steps: Vec<_> =
        ran["leak"].as_array().unwrap().iter().map(|step| json!([step["reason"], step["line"]])).collect();
    assert_eq!(json!(steps), json!([["input", 2], ["guard", 2], ["not-taken", 2], ["write", 3]]));
}

#[test]
fn each_kind_of_leak_stops_both_runs() {
    for program in [
        "x = secret; out = x",
        "o = {}; o.password = 7; o.shown = o.password",
        "x = 0; if secret then x = 1; out = x",
        "x = true; y = true; if secret then x = false; if x then y = false; out = y",
        "o = {}; o.f = 0; alias = o; if secret then alias.f = 1; out = o.f",
        "a = {}; b = {}; a.f = 0; b.f = 0; if secret then p = a else p = b; p.f = 1; out = a.f",
        "a = {}; b = {}; a.f = 0; b.f = 1; if secret then p = a else p = b; out = p.f",
        "a = {}; b = {}; if secret then p = a else p = b; p.shown = 1",
        "n = 0; go = secret; while go do { n = n + 1; go = false } out = n",
        "o = {}; o.f = 0; if secret then { p = o; if true then p.f = 1 } out = o.f",
    ] {
        assert_eq!(outcomes(program), ["stopped", "stopped"], "{program}");
    }
}

#[test]
fn the_presence_of_a_field_is_secret_too() {
    assert_eq!(outcomes("o = {}; o.f = 0; if secret then delete o.f; out = o.f"), ["error", "stopped"]);
}

#[test]
fn safe_runs_of_programs_that_the_analysis_rejects_get_through() {
    for (program, expected) in [
        ("x = secret; if false then out = x; out = 1", ["ok", "ok"]),
        ("o = {}; o.f = secret; o.f = 0; out = o.f", ["ok", "ok"]),
        (
            "i = 0; while i < 2 do { o = {}; o.f = 0; if i == 0 then if secret then o.f = 1; i = i + 1 } out = o.f",
            ["ok", "ok"],
        ),
        ("if secret then out = 1", ["stopped", "ok"]),
    ] {
        eosin(&["taint", "-", "--implicit", "--source=secret", "--sink=out"], program).exits(1);
        assert_eq!(outcomes(program), expected, "{program}");
    }
}

#[test]
fn the_way_through_a_loop_is_shown_once() {
    let ran =
        monitored("x = secret; i = 0; while i < 1000 do { y = x; x = y; i = i + 1 } out = x", "1").json();
    assert!(ran["leak"].as_array().unwrap().len() <= 5, "{}", ran["leak"]);
}

#[test]
fn the_flags_are_checked() {
    eosin(&["run", "-", "--monitor"], "skip").refuses("`--monitor` needs `--source` and `--sink`");
    eosin(&["run", "-", "--source=a", "--sink=b"], "skip").refuses("--monitor");
    eosin(&["run", "-", "--monitor", "--source=a()", "--sink=b"], "skip").refuses("`a()` is neither");
    eosin(&["run", "-", "--monitor", "--source=a", "--sink=b"], "a = 1")
        .exits(0)
        .warns("the sink `b` matches nothing");
    eosin(&["check", "--random=1", "--monitor", "--implicit"], "").refuses("with the plain rules");
}

#[test]
fn the_guarantee_holds_on_generated_programs_and_fails_without_the_static_step() {
    let check = |more: &[&str]| {
        eosin(&[&["check", "--random=300", "--seed=1400", "--monitor", "--format=json"], more].concat(), "")
    };
    let hybrid = check(&[]).exits(0).json();
    let number = |value: &Value| value.as_u64().unwrap();
    assert!(number(&hybrid["compared_programs"]) > 120);
    assert!(number(&hybrid["let_through"]["monitor"]) > number(&hybrid["let_through"]["analysis"]));

    let violation = check(&["--without-static-step"]).exits(1).json()["violations"][0].take();
    assert!(
        violation["minimal"] == true && violation["program"].as_str().unwrap().lines().count() < 10,
        "{violation}"
    );
}

#[test]
fn a_program_of_ones_own_can_be_checked_with_its_policy() {
    // In one run `x` is never written, and in the other `y`.
    let leaky = "x = true; y = true; if secret then x = false; if x then y = false; out = y";
    let arguments = ["check", "-", "--monitor", "--source=secret", "--sink=out"];
    eosin(&arguments, leaky).exits(0).prints("violations  none");
    eosin(&[&arguments[..], &["--without-static-step"]].concat(), leaky)
        .exits(1)
        .prints("two runs write different values");
}
