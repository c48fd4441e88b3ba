use crate::support::{Sandbox, eosin};

#[test]
fn each_built_in_rule_has_a_page() {
    let listed = eosin(&["rule"], "").exits(0).out;
    assert_eq!(listed.lines().count(), 11);
    for rule in listed.lines().filter_map(|line| line.split(' ').next()) {
        let page = eosin(&["rule", rule], "").exits(0).prints("A wrong example").prints("How to fix it").out;
        assert!(page.starts_with(rule) && !page.contains("```"), "{page}");
    }
}

#[test]
fn a_rule_of_the_project_is_explained_by_its_policy() {
    let policy =
        "version = 1\n[[rule]]\nid = 'audit'\nmessage = 'It is logged'\nfix = 'Hash it.'\nsinks = ['log(0)']";
    let sandbox = Sandbox::new().with("eosin.toml", policy);
    assert_eq!(sandbox.run(&["rule", "audit"]).exits(0).out, "audit\n\nIt is logged\nfix: Hash it.\n");
    sandbox.run(&["rule", "sql"]).refuses("the policy has no rule `sql`").warns("sql-injection");
}

#[test]
fn a_kind_of_note_is_explained_too() {
    let page = eosin(&["rule", "deep-taint"], "").exits(0).prints("6 fields deep").out;
    assert!(page.starts_with("`deep-taint`\n") && !page.contains("unknown-key"), "{page}");
    eosin(&["rule", "browser-script"], "").exits(0).prints("--all-files");
}
