use serde_json::json;

use crate::support::{Sandbox, eosin};

#[test]
fn a_flow_has_the_times_of_the_papers_figure() {
    let ran = eosin(&["run", "-", "--format=json"], "x = true; y = x").exits(0).json();
    assert_eq!(
        ran["flows"],
        json!([{"source": "x@1:1", "source_time": 6, "store": "y@1:11", "store_time": 13}])
    );
    assert_eq!(ran["state"]["variables"], json!({"x": true, "y": true}));
    assert!(ran.get("trace").is_none());
}

#[test]
fn the_running_example_has_the_published_derivation() {
    let program = "x = {}; x.f = {}; if false then y = x.f else y = {}";
    let ran = eosin(&["run", "-", "--format=json", "--show=derivation"], program).json();
    let rules = ran["derivation"]["rules"].as_array().unwrap();
    let tree: Vec<_> =
        rules.iter().map(|rule| format!("{}{}", rule["depth"], rule["rule"].as_str().unwrap())).collect();
    let published = "0Seq 1Asg 2Obj 2Asg1 1Seq1 2Seq 3FldAsg 4Var 4FldAsg1 5Obj 5FldAsg2 \
                     3Seq1 4If 5Cst 5IfFalse 6Asg 7Obj 7Asg1";
    assert_eq!(tree.join(" "), published);
    assert_eq!(rules[10]["conclusion"], "τ16, E1, H2, #1.f =2 (S, #2) → τ17, E1, H3");
}

#[test]
fn an_abort_names_its_place_and_cause() {
    for (program, place, cause) in [
        ("x = k", ":1:5", "the input `k` has no value"),
        ("if 1 then skip", ":1:1", "the guard is `1`, not a boolean"),
        ("x = true && 1", ":1:10", "`&&` needs two booleans"),
        ("x = {} < 1", ":1:8", "`<` needs two integers, and got an object and `1`"),
        ("x = 9223372036854775807 + 1", ":1:25", "overflows"),
        ("x = 1; x.f = 2", ":1:10", "`.f` needs an object"),
        ("x = {}.f", ":1:8", "no field `f`"),
        ("delete {}.f", ":1:11", "no field `f` to delete"),
    ] {
        eosin(&["run", "-"], program).exits(1).prints("outcome: error").warns(place).warns(cause);
    }
}

#[test]
fn operators_compute_what_they_say() {
    let program =
        "o = {}; a = 7 - 2 * -3; b = 1 == true; c = o == o && o != {}; d = !(1 >= 2) || false; e = 2 <= 2";
    let ran = eosin(&["run", "-", "--format=json"], program).json();
    assert_eq!(
        ran["state"]["variables"],
        json!({"o": "#1", "a": 13, "b": false, "c": true, "d": true, "e": true})
    );
}

#[test]
fn fuel_counts_rules_and_keeps_the_flows_made() {
    let with_fuel =
        |fuel| eosin(&["run", "-", "--format=json", "--input=k=1", "--fuel", fuel], "x = k; skip");
    assert_eq!(with_fuel("6").exits(0).json()["outcome"], "ok");
    let cut = with_fuel("5").exits(1).json();
    assert_eq!((&cut["outcome"], &cut["flows"][0]["store"]), (&json!("out-of-fuel"), &json!("x@1:1")));
    assert_eq!(with_fuel("0").exits(1).json()["flows"], json!([]));
}

#[test]
fn ten_million_rules_overflow_no_stack() {
    let program = "i = 0; while i < 720000 do i = i + 1";
    eosin(&["run", "-", "--show=state"], program).exits(1).warns("no fuel left after 10000000 rules");
    eosin(&["run", "-", "--show=state", "--fuel=11000000"], program).exits(0).prints("i = 720000");
    eosin(&["run", "-", "--show=derivation", "--fuel=30000"], program).refuses("at most 20000 rules");
}

#[test]
fn inputs_are_checked() {
    eosin(&["run", "-", "--input=other=1"], "o = {}; o.other = 1").exits(0).warns("no variable `other`");
    eosin(&["run", "-", "--input=k=yes"], "").refuses("`true`, `false` or a 64-bit integer");
    eosin(&["run", "-", "--input=k"], "").refuses("NAME=VALUE");
    eosin(&["run", "-", "--input=k=1", "--input=k=2"], "x = k").refuses("two values");
}

#[test]
#[ignore = "needs pdflatex with mathpartir"]
fn latex_output_compiles() {
    let program = "a_b = {}; a_b.größe = 1 < 2 && true; i = 0; while i < 2 do i = i + 1; delete a_b.g";
    let run = eosin(&["run", "-", "--format=latex", "--show=state,flows,trace,derivation"], program).exits(1);
    let analysis = eosin(&["analyze", "-", "--format=latex"], program).exits(0);
    let login = std::fs::read_to_string(crate::support::repository("examples/login.ow")).unwrap();
    let wide = eosin(&["analyze", "-", "--format=latex"], &login).exits(0).out
        + &eosin(&["run", "-", "--format=latex", "--input=stored=1", "--input=typed=1"], &login).exits(0).out;
    let document = format!(
        "\\documentclass{{article}}\\usepackage{{amssymb,mathpartir}}\\begin{{document}}\n{}{}{wide}\\end{{document}}",
        run.out, analysis.out
    );
    let sandbox = Sandbox::new().with("a.tex", document);
    let output = sandbox
        .command("pdflatex")
        .args(["-halt-on-error", "-interaction=nonstopmode", "a.tex"])
        .output()
        .unwrap();
    let log = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && !log.contains("Overfull"), "{log}");
}

#[test]
fn a_long_list_of_flows_is_cut_unless_it_was_asked_for() {
    let run = |show: &[&str]| {
        eosin(&[&["run", "-", "--fuel=7000"], show].concat(), "x = 1; while true do x = x").exits(1)
    };
    assert!(run(&[]).prints("more; `--show flows` lists them all").out.lines().count() < 210);
    assert!(run(&["--show=flows"]).out.lines().count() > 900);
    eosin(&["run", "-"], "x = k").exits(1).warns("--input NAME=VALUE");
}
