//! The programs in `tests/cases/`, against answers that a separate model of the semantics computed.

use std::fs;

use serde_json::Value;

use crate::support::{arrows, eosin, files_in, strings};

fn cases() -> impl Iterator<Item = (String, Value)> {
    files_in("tests/cases", "ow").into_iter().map(|path| {
        let answers = fs::read_to_string(path.with_extension("json")).unwrap();
        (fs::read_to_string(path).unwrap(), serde_json::from_str(&answers).unwrap())
    })
}

#[test]
fn each_case_has_its_flows_and_pointers() {
    for (program, answers) in cases() {
        for (variant, flag) in [
            ("direct", "--rules=direct"),
            ("paper", "--rules=paper"),
            ("strong-updates", "--strong-updates"),
            ("implicit", "--implicit"),
        ] {
            let found = eosin(&["analyze", "-", "--format=json", flag], &program).exits(0).json();
            assert_eq!(
                arrows(&found["flows"], "source", "store"),
                strings(&answers["flows"][variant]),
                "{flag} {program}"
            );
            if variant != "strong-updates" {
                assert_eq!(
                    arrows(&found["points_to"], "store", "site"),
                    strings(&answers["points_to"]),
                    "{flag} {program}"
                );
            }
        }
    }
}
