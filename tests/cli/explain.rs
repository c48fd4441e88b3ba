use serde_json::json;

use crate::support::eosin;

fn explain(program: &str, source: &str, store: &str) -> serde_json::Value {
    eosin(&["explain", "-", source, store, "--format=json"], program).exits(0).json()
}

#[test]
fn a_step_through_the_heap_names_the_object_and_its_aliases() {
    let found = explain("a = {}; b = a; b.f = secret; out = a.f + 1", "secret@input", "out@1:30");
    assert_eq!(found["status"], "confirmed");
    assert_eq!(found["steps"][1]["rules"], json!(["Fld", "Bin", "Asg"]));
    assert_eq!(
        found["steps"][1]["alias"],
        json!({"site": "{}@1:5", "to_write": ["a@1:1", "b@1:9"], "to_read": ["a@1:1"]})
    );
}

#[test]
fn a_witness_has_inputs_that_take_the_branch() {
    let found = explain("if pin == 4711 && !locked then out = secret", "secret", "out");
    assert_eq!((&found["witness"]["pin"], &found["witness"]["locked"]), (&json!(4711), &json!(false)));
}

#[test]
fn flows_that_a_run_makes_in_the_wrong_order_are_no_witness() {
    let program = |turns| {
        format!(
            "a = 0; i = 0; while i < {turns} do {{ out = a; if i == 1 then a = secret else a = 0; i = i + 1 }}"
        )
    };
    assert_eq!(explain(&program(2), "secret", "out")["status"], "possible");
    assert_eq!(explain(&program(3), "secret", "out")["status"], "confirmed");
    let both_flows_at_other_times =
        "i = 0; a = 0; b = 0; while i < 2 do { b = a; if i == 0 then out = b; a = secret; i = i + 1 }";
    assert_eq!(explain(both_flows_at_other_times, "secret", "out")["status"], "possible");
}

#[test]
fn without_a_way_it_says_how_far_the_value_gets() {
    let found = explain("x = secret; y = x; if y then out = 0", "secret@input", "out");
    assert_eq!(
        (&found["status"], &found["reached"], &found["ends"]),
        (&json!("unreachable"), &json!(2), &json!(["y@1:13"]))
    );
    eosin(&["explain", "-", "secret", "out", "--implicit"], "if secret then out = 0")
        .prints("(Guard)")
        .prints("possible");
}

#[test]
fn an_unknown_node_is_a_warning() {
    eosin(&["explain", "-", "x@9:9", "y"], "x = 1; y = x")
        .exits(0)
        .warns("no node `x@9:9`")
        .warns("it has x@1:1");
}
