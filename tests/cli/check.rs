use serde_json::json;

use crate::support::{Sandbox, arrows, eosin, repository};

#[test]
fn the_cases_are_covered_under_every_refinement() {
    let cases = repository("tests/cases");
    for flags in [&[][..], &["--strong-updates"], &["--implicit"], &["--strong-updates", "--implicit"]] {
        let ran = Sandbox::new().run(&[&["check", cases.to_str().unwrap()], flags].concat()).exits(0);
        assert_eq!(ran.out.matches("misses     none").count(), 19);
    }
}

#[test]
fn a_seed_gives_the_same_report_on_any_number_of_threads() {
    let check =
        |seed, jobs| eosin(&["check", "--random=300", "--seed", seed, "--jobs", jobs], "").exits(0).out;
    assert_eq!(check("5", "1"), check("5", "3"));
    assert_ne!(check("5", "1"), check("5000", "1"));
}

#[test]
fn a_miss_can_be_reproduced_from_its_report() {
    let report = eosin(&["check", "--rules=paper", "--random=100", "--format=json"], "").exits(1).json();
    let miss = &report["misses"][0];
    let (program, flow) = (miss["program"].as_str().unwrap(), miss["detail"].as_str().unwrap());
    assert!(program.split(';').count() <= 2, "{program}");

    let inputs: Vec<_> = miss["inputs"]
        .as_object()
        .unwrap()
        .iter()
        .map(|(name, value)| format!("--input={name}={value}"))
        .collect();
    let run: Vec<_> =
        ["run", "-", "--format=json"].into_iter().chain(inputs.iter().map(String::as_str)).collect();
    let flows = |arguments: &[&str]| arrows(&eosin(arguments, program).json()["flows"], "source", "store");
    assert!(flows(&run).contains(flow));
    assert!(!flows(&["analyze", "-", "--rules=paper", "--format=json"]).contains(flow));

    let again = eosin(
        &["check", "--rules=paper", "--random=1", "--format=json", "--seed", &miss["seed"].to_string()],
        "",
    );
    assert_eq!(&again.json()["misses"][0], miss);
}

#[test]
fn runs_that_abort_or_never_end_count_too() {
    for program in ["while true do x = k", "x = k; y = x.f"] {
        eosin(&["check", "-", "--rules=paper", "--runs=1"], program).exits(1).prints("missed flow");
        eosin(&["check", "-", "--runs=1"], program)
            .exits(0)
            .prints("0.0% ended normally")
            .prints("confirmed 1 of");
    }
}

#[test]
fn the_flows_that_no_run_made_are_listed_on_request() {
    let report = eosin(
        &["check", "-", "--show=unseen", "--format=json"],
        "if k == 1234 then x = a; if false then y = b",
    )
    .json();
    assert_eq!(report["unseen"], json!([{"source": "b@input", "store": "y@1:40"}]));
}
