//! Scores eosin and Semgrep on the labelled programs of the tests.

use std::collections::BTreeSet;
use std::io::Result;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::measure::once;
use crate::peers::{self, items, read_json};
use crate::{eosin, repository, scratch};

/// A file, a line and a rule.
type Findings = BTreeSet<(PathBuf, u64, String)>;

/// `services.yml` has no such rules for Semgrep, so they are left out for both.
const NOT_COMPARED: [&str; 4] =
    ["nosql-injection", "prototype-pollution", "regex-injection", "unsafe-deserialization"];

pub fn compare() -> Result<()> {
    let (printed, folder) = (scratch("printed"), repository("tests/policy/blind"));
    let mut programs = vec![repository("examples/service")];
    for entry in folder.read_dir()? {
        programs.push(entry?.path());
    }
    let mut flaws = &labelled(&programs, "// flaw: ")? | &labelled(&programs, "// missed: ")?;
    flaws.retain(|(.., rule)| !NOT_COMPARED.contains(&rule.as_str()));
    println!("accuracy: {} flaws in {} programs", flaws.len(), programs.len());

    let mut found = Findings::new();
    for program in &programs {
        once(
            eosin(&["taint", "--format=json", "--disable", &NOT_COMPARED.join(",")]).arg(program),
            &printed,
        )?;
        found.extend(findings(&read_json(&printed)?["findings"], ["/sink/file", "/sink/line", "/rule"]));
    }
    score("eosin", &found, &flaws);
    if let Some(mut semgrep) = peers::semgrep("services.yml") {
        once(semgrep.arg("--no-rewrite-rule-ids").args(&programs), &printed)?;
        score(
            "Semgrep",
            &findings(&read_json(&printed)?["results"], ["/path", "/start/line", "/check_id"]),
            &flaws,
        );
    }
    Ok(())
}

fn score(tool: &str, found: &Findings, flaws: &Findings) {
    println!("  {tool:18} finds {}, and reports {} others", (found & flaws).len(), (found - flaws).len());
}

fn findings(results: &Value, [file, line, rule]: [&str; 3]) -> Findings {
    let read = |result: &Value| {
        let text = |pointer| result.pointer(pointer)?.as_str();
        Some((Path::new(text(file)?).to_owned(), result.pointer(line)?.as_u64()?, text(rule)?.to_owned()))
    };
    items(results).iter().map(|result| read(result).expect("a finding has a place and a rule")).collect()
}

fn labelled(programs: &[PathBuf], label: &str) -> Result<Findings> {
    let mut found = Findings::new();
    let files = programs.iter().flat_map(ignore::Walk::new).flatten().map(ignore::DirEntry::into_path);
    for file in files.filter(|path| path.is_file()) {
        for (number, line) in (1..).zip(std::fs::read_to_string(&file)?.lines()) {
            let rules = line.split_once(label).into_iter().flat_map(|(_, rules)| rules.split(", "));
            found.extend(rules.map(|rule| (file.clone(), number, rule.to_owned())));
        }
    }
    Ok(found)
}
