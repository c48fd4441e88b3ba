//! The programs in `tests/js/`, where each `sink` line ends in `// tainted` or `// clean`.
//!
//! The labels are model-labelled and confirmed by running the programs. Those in `blind/` were written
//! without sight of the analysis. A label that is followed by `(reported)` is a known spurious finding.

use std::collections::BTreeSet;
use std::path::Path;

use crate::support::{Sandbox, labelled_lines, programs_in, repository};

type Lines = BTreeSet<(String, u64)>;

fn needs_node(program: &Path) -> bool {
    program.file_name().unwrap().to_str().unwrap().starts_with("node-")
}

fn labelled(path: &Path, label: &str) -> Lines {
    labelled_lines(path, label)
        .into_iter()
        .filter(|(.., rest)| rest.is_empty())
        .map(|(file, line, _)| (file, line))
        .collect()
}

fn reported(program: &Path) -> Lines {
    let arguments = [
        "taint",
        program.to_str().unwrap(),
        "--source=source()",
        "--sink=sink(0)",
        "--format=json",
        "--include-dependencies",
    ];
    let report = Sandbox::new().run(&arguments).json();
    assert_eq!(report["incomplete"], serde_json::json!([]));
    let sinks = report["findings"].as_array().unwrap().iter().map(|finding| &finding["sink"]);
    sinks.map(|sink| (sink["file"].as_str().unwrap().to_owned(), sink["line"].as_u64().unwrap())).collect()
}

#[test]
fn every_tainted_line_is_found_and_no_clean_one() {
    let (mut tainted, mut clean, mut wrong) = (0, 0, Vec::new());
    for program in programs_in("tests/js") {
        let (expected, found) = (labelled(&program, "// tainted"), reported(&program));
        tainted += expected.len();
        clean += labelled(&program, "// clean").len();
        let expected = &expected | &labelled(&program, "// clean (reported)");
        wrong.extend(expected.difference(&found).map(|(file, line)| format!("not reported: {file}:{line}")));
        wrong.extend(found.difference(&expected).map(|(file, line)| format!("spurious: {file}:{line}")));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(tainted + clean >= 400 && 3 * clean >= tainted + clean, "{tainted} {clean}");
}

#[test]
fn runs_confirm_the_labels() {
    for program in programs_in("tests/js").into_iter().filter(|program| !needs_node(program)) {
        let arguments =
            ["check", program.to_str().unwrap(), "--show=unseen", "--format=json", "--include-dependencies"];
        let report = Sandbox::new().run(&arguments).exits(0).json();
        let counts = (
            &report["runs"]["error"],
            &report["all"]["confirmed"],
            report["unseen"].as_array().unwrap().len(),
        );
        let labels = ["// tainted", "// clean (reported)"].map(|label| labelled(&program, label).len());
        assert_eq!(counts, (&0.into(), &labels[0].into(), labels[1]), "{}: {report}", program.display());
    }
}

#[test]
#[ignore = "needs Node, and the packages in .ci/tools"]
fn node_confirms_the_other_labels() {
    for program in programs_in("tests/js").into_iter().filter(|program| needs_node(program)) {
        let ran = Sandbox::new()
            .command("node")
            .arg(repository("tests/js/confirm.mjs"))
            .arg(&program)
            .output()
            .unwrap();
        assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
        let seen: BTreeSet<_> = String::from_utf8(ran.stdout).unwrap().lines().map(str::to_owned).collect();
        assert_eq!(
            seen,
            labelled(&program, "// tainted").iter().map(|(file, line)| format!("{file}:{line}")).collect()
        );
    }
}

#[test]
fn a_function_that_is_thrown_past_a_shared_frame_is_named() {
    let arguments = ["check", "--language=js", "--random=1", "--seed=8414"];
    Sandbox::new().run(&arguments).exits(0).prints("names a limit");
}
