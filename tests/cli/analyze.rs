use serde_json::json;

use crate::support::{Sandbox, eosin};

const RUNNING: &str = "x = {}; x.f = {}; if false then y = x.f else y = {}";

#[test]
fn the_running_example_ends_in_the_published_state() {
    for rules in ["--rules=direct", "--rules=paper"] {
        let found = eosin(&["analyze", "-", "--format=json", "--show=state", rules], RUNNING).json();
        let sites: Vec<_> = found["state"]
            .as_array()
            .unwrap()
            .iter()
            .map(|cell| json!([cell["cell"], cell["sites"]]))
            .collect();
        assert_eq!(
            json!(sites),
            json!([["x", ["{}@1:5"]], ["y", ["{}@1:15", "{}@1:50"]], ["{}@1:5.f", ["{}@1:15"]]])
        );
    }
}

#[test]
fn the_derivation_applies_the_rules_of_the_published_one() {
    let ran =
        eosin(&["analyze", "-", "--rules=paper", "--show=derivation"], RUNNING).exits(0).warns("unsound");
    let rules: Vec<_> =
        ran.out.lines().filter_map(|line| Some(line.split_once('[')?.1.split_once(']')?.0)).collect();
    assert_eq!(rules.join(" "), "Seq Asg Obj Seq FldAsg Var Obj If Asg Fld Var Asg Obj");
    ran.prints("[If] E♯1, H♯1, if false then y = x.f else y = {} →♯ E♯4, H♯1");
}

#[test]
fn points_can_be_paths() {
    eosin(&["analyze", "-", "--points=path", "--format=tsv"], RUNNING)
        .prints("{}@Seq2/Seq2/If2/AsgE/Obj\ty@Seq2/Seq2/If2/Asg\n");
}

#[test]
fn an_empty_file_is_a_program() {
    let found = eosin(&["analyze", "-", "--format=json"], "").exits(0).json();
    assert_eq!(found, json!({"schema": 1, "file": "<stdin>", "flows": [], "points_to": []}));
}

#[test]
fn what_grows_faster_than_the_program_has_a_limit() {
    let long = "x = x;".repeat(3000);
    eosin(&["analyze", "-", "--rules=paper"], &long).refuses("at most 5000");
    eosin(&["analyze", "-", "--show=derivation"], &long).refuses("at most 1000");
    eosin(&["analyze", "-", "--points=path"], &long).refuses("limit of 2000");
}

#[test]
fn flags_that_do_not_go_together_are_refused() {
    eosin(&["analyze", "-", "--rules=paper", "--implicit"], "").refuses("`direct` rules only");
    eosin(&["analyze", "-", "--format=tsv", "--show=state"], "").refuses("cannot hold");
}

#[cfg(unix)]
#[test]
fn users_text_stays_text() {
    let name = "a\"\\N\t\u{1b}[2J.ow";
    let sandbox = Sandbox::new().with(name, "a_b = k // \u{1b}[31m \u{202e}");
    let analyze = |format| sandbox.run(&["analyze", name, "--format", format]).exits(0);
    assert!(!analyze("text").out.contains(['\u{1b}', '\u{202e}']));
    assert_eq!(analyze("json").json()["file"], name);
    assert_eq!(analyze("tsv").out.split('\t').count(), 3);
    analyze("dot").prints(r#"label="a\"\\N\\t\\u{1b}[2J.ow";"#).prints("n0 -> n1;");
    analyze("latex").prints(r"\texttt{a\symbol{95}b = k}");
}

#[test]
fn a_large_program_has_the_same_flows_on_one_thread_and_on_two() {
    let copies: String = (1..=21_000).map(|n| format!("x{n} = x{};\n", n - 1)).collect();
    let sandbox = Sandbox::new().with("a.ow", copies);
    let [one, two] = ["-j1", "-j2"]
        .map(|jobs| sandbox.run(&["analyze", "a.ow", "--format=tsv", jobs]).exits(0).out.clone());
    assert!(one == two && one.lines().count() == 21_000);
}

/// It is large enough for many pieces, islands and slices. With the final state, the program is solved as a whole.
#[test]
fn a_table_has_the_flows_of_the_whole_analysis_in_their_order_on_any_threads() {
    let module = |n: usize| {
        format!(
            "a{n} = {{}}; b{n} = a{n}; while c do {{ b{n}.f = x{}; if c then b{n} = {{}} }} x{n} = b{n}.f + x{};\n",
            n / 2,
            n / 3
        )
    };
    let sandbox = Sandbox::new().with("a.ow", (0..2000).map(module).collect::<String>());
    for refinement in ["--rules=direct", "--implicit"] {
        let whole = sandbox.run(&["analyze", "a.ow", "--format=json", "--show=state", refinement]).json();
        let name = |node: &serde_json::Value| node.as_str().unwrap().to_owned();
        let line =
            |flow: &serde_json::Value| format!("a.ow\t{}\t{}\n", name(&flow["source"]), name(&flow["store"]));
        let expected: String = whole["flows"].as_array().unwrap().iter().map(line).collect();
        assert!(expected.lines().count() >= 20_000);
        for jobs in ["--jobs=1", "--jobs=2"] {
            assert!(
                sandbox.run(&["analyze", "a.ow", "--format=tsv", jobs, refinement]).exits(0).out == expected
            );
        }
    }
}
