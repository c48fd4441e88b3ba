use serde_json::json;

use crate::support::{Sandbox, eosin};

const PROGRAM: &str = "x = secret; y = x";

#[test]
fn answers_have_their_variables_in_the_order_of_first_use() {
    let ask =
        |format| eosin(&["query", "-", "place(b, _, _, c), flow(a, b), c > 1", format], PROGRAM).exits(0);
    assert_eq!(ask("--format=tsv").out, "y@1:13\t13\tx@1:1\n");
    assert_eq!(
        ask("--format=json").json(),
        json!({"schema": 1, "variables": ["b", "c", "a"], "answers": [["y@1:13", 13, "x@1:1"]]})
    );
}

#[test]
fn a_file_gives_rules_and_perhaps_a_question() {
    let sandbox = Sandbox::new()
        .with("a.ow", PROGRAM)
        .with("q.dl", "\u{FEFF}far(s) :- flow(_, m), flow(m, s).\r\n?- far(s).\r\n");
    assert_eq!(sandbox.run(&["query", "a.ow", "--file=q.dl", "--format=tsv"]).out, "y@1:13\n");
    assert_eq!(sandbox.run(&["query", "a.ow", "--file=q.dl", r#"far("x@1:1")"#]).out, "no\n");
    sandbox
        .with("q.dl", "\nfar(s) :- flw(_, s).")
        .run(&["query", "a.ow", "--file=q.dl"])
        .refuses("q.dl:2:11")
        .warns("`flow`");
}

#[test]
fn the_prompt_keeps_rules_and_goes_on_after_an_error() {
    let typed = "far(s) :-\n flow(_, m),\n flow(m, s).\nnope(x)\nfar(s)\n.relations\n.quit\ninput(x)\n";
    let ran = Sandbox::new().with("a.ow", PROGRAM).pipe(&["query", "a.ow", "--format=tsv"], typed);
    let ran = ran.refuses("no relation `nope`").prints("y@1:13\nreaches(source, store)");
    assert!(!ran.out.contains("secret@input"));
}

#[test]
fn an_unknown_node_and_a_hidden_relation_are_warnings() {
    eosin(&["query", "-", r#"reaches("secrt@input", s)"#], PROGRAM).exits(0).warns("no node `secrt@input`");
    eosin(&["query", "-", "flow(1, 2). flow(a, b)"], PROGRAM)
        .exits(0)
        .warns("takes the place of")
        .prints("1  2");
}

#[test]
fn refinements_and_limits_apply() {
    eosin(&["query", "-", "flow(a, b)", "--implicit"], "if s then x = 1").prints("s@input");
    eosin(&["query", "-", "reaches(a, b)", "--limit=2"], PROGRAM).refuses("limit of 2 tuples");
}

#[test]
fn the_prompt_takes_what_a_file_takes() {
    let typed = "/* two\nlines */\na(x) :- b(x), // later\n input(x).\nb(x) :- node(x, _).\nc(x) :- never(x).\na(x)\n";
    assert_eq!(
        Sandbox::new().with("a.ow", PROGRAM).pipe(&["query", "a.ow", "--format=tsv"], typed).exits(0).out,
        "secret@input\n"
    );
}
