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

#[test]
fn each_case_runs_as_recorded() {
    for (program, answers) in cases() {
        let expected = &answers["run"];
        let inputs = expected["inputs"]
            .as_object()
            .unwrap()
            .iter()
            .map(|(name, value)| format!("--input={name}={value}"));
        let inputs: Vec<_> = inputs.collect();
        let mut arguments = vec!["run", "-", "--format=json", "--show=trace"];
        arguments.extend(inputs.iter().map(String::as_str));
        let ran = eosin(&arguments, &program).exits(i32::from(expected["outcome"] != "ok")).json();
        assert_eq!(ran["outcome"], expected["outcome"], "{program}");
        assert_eq!(arrows(&ran["flows"], "source", "store"), strings(&expected["flows"]), "{program}");
        let trace: Vec<String> = serde_json::from_value(ran["trace"].clone()).unwrap();
        assert_eq!(trace.join(" "), expected["trace"], "{program}");
    }
}
