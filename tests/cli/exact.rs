//! `--exact`: each program has a flow that the plain analysis reports, and that no run makes.

use crate::support::eosin;

fn is_reported(program: &str, flags: &[&str]) -> bool {
    let ran = eosin(&[&["taint", "-", "--source=secret", "--sink=out"], flags].concat(), program);
    assert!(ran.status < 2, "{}", ran.err);
    ran.status == 1
}

/// The second program differs a little, and has the flow.
#[track_caller]
fn check(pairs: &[[&str; 2]]) {
    for [spurious, real] in pairs {
        assert!(
            is_reported(spurious, &["--strong-updates"]) && !is_reported(spurious, &["--exact"]),
            "{spurious}"
        );
        assert!(is_reported(real, &["--exact"]), "{real}");
    }
}

#[test]
fn constants_decide_branches() {
    check(&[
        ["n = 2; if n * n < 4 then out = secret", "n = 2; if n * n <= 4 then out = secret"],
        ["o = {}; o.on = false; if o.on then out = secret", "o = {}; o.on = k; if o.on then out = secret"],
        ["if p then skip else if p then out = secret", "if p then skip else if q then out = secret"],
        [
            "a = {}; b = {}; if a == b || k < k then out = secret",
            "a = {}; b = a; if a == b then out = secret",
        ],
        [
            "x = 0; i = 0; while i < 1 do { out = x; x = secret; i = i + 1 }",
            "x = 0; i = 0; while i < 2 do { out = x; x = secret; i = i + 1 }",
        ],
        [
            "i = 0; while i < 3 do i = i + 1; if i != 3 then out = secret",
            "i = 0; while i < 99 do i = i + 1; if i == 99 then out = secret",
        ],
    ]);
}

#[test]
fn code_after_a_certain_abort_is_left_out() {
    check(&[
        ["x = {} + 1; out = secret", "x = k + 1; out = secret"],
        ["o = {}; x = o.f; out = secret", "o = {}; if k then o.f = 1; x = o.f; out = secret"],
        ["while true do skip; out = secret", "while k do skip; out = secret"],
        ["x = 9223372036854775807 + 1; out = secret", "x = 9223372036854775806 + 1; out = secret"],
    ]);
}

#[test]
fn the_latest_object_of_a_site_is_updated_strongly_and_the_older_ones_are_not() {
    check(&[
        [
            "while k do { o = {}; o.f = secret; o.f = 0; out = o.f }",
            "while k do { o = {}; o.f = secret; out = o.f; o.f = 0 }",
        ],
        [
            "p = {}; p.f = 0; while k do { o = {}; o.f = secret; out = p.f; o.f = 0; p = o }",
            "i = 0; p = {}; q = p; while i < 9 do { r = q; q = p; p = {}; p.f = secret; i = i + 1 } r.f = 0; out = q.f",
        ],
    ]);
}

#[test]
fn states_and_derivations_can_be_shown_and_a_proof_is_refused() {
    let program = "x = {}; if false then x = secret; y = x";
    let state = eosin(&["analyze", "-", "--exact", "--show=state,derivation"], program).exits(0);
    state.prints("x ↦ ({ {}@1:5 }, { x@1:1 })");
    eosin(&["analyze", "-", "--exact", "--rules=paper"], program).refuses("refine the `direct` rules only");
    eosin(&["certify", "-", "--exact"], program).refuses("the proof covers the plain analysis");
}
