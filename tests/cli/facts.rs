use std::fs;

use crate::support::{Sandbox, repository};

fn exported() -> Sandbox {
    let sandbox = Sandbox::new().with("a.ow", "o = {}; o.f = k; x = o.f");
    sandbox.run(&["facts", "a.ow", "--out", "out/facts"]).exits(0);
    sandbox
}

#[test]
fn relations_are_tab_separated_with_no_header() {
    let sandbox = exported();
    let relation = |file| sandbox.read(&format!("out/facts/{file}"));
    assert_eq!(relation("writes.facts"), ".f@1:11\to@1:1\tf\tk@input\n");
    assert_eq!(relation("points_to.csv"), "o@1:1\t{}@1:5\n");
    assert_eq!(relation("deletes.facts"), "");
    assert!(relation("flow.csv").contains("{}@1:5.f@1:11\tx@1:18\n"));
    assert!(
        relation("point.facts").contains("{}@1:5\t0\n")
            && relation("term.facts").starts_with("0\tObj\t1\t5\n")
    );
}

#[test]
fn every_relation_is_documented_with_its_columns() {
    let schema = exported().read("out/facts/schema.dl");
    assert!(schema.starts_with("// eosin facts, format version 1\n"));
    let manual = fs::read_to_string(repository("docs/reference/relations.md")).unwrap();
    let sandbox = Sandbox::new().with("a.js", "let a;");
    sandbox.run(&["facts", "a.js", "--out", "out"]).exits(0);
    let of_a_scan = sandbox.read("out/scan.dl");
    for declaration in [schema, of_a_scan].iter().flat_map(|file| file.split("\n\n").skip(1)) {
        let [meaning, signature, _] = declaration.lines().collect::<Vec<_>>()[..] else {
            panic!("{declaration}")
        };
        let signature = signature[".decl ".len()..].replace(": symbol", "").replace(": number", "");
        let row = format!("| `{signature}` | {} |", &meaning["// ".len()..]);
        assert!(manual.contains(&row), "docs/reference/relations.md lacks the row\n{row}");
    }
}
