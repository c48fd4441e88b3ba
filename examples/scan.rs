//! Scans a project, and lists its routes that have a finding: `cargo run --example scan -- PATH`.

use eosin::scan::Scanner;

fn main() -> eosin::Result<()> {
    let path = std::env::args().nth(1).unwrap_or_else(|| "examples/service".to_owned());
    summary(&path)?.iter().for_each(|line| println!("{line}"));
    Ok(())
}

fn summary(path: &str) -> eosin::Result<Vec<String>> {
    let report = Scanner::new(path).scan()?;
    let mut lines = Vec::new();
    for finding in &report.findings {
        let route = finding.route.as_deref().unwrap_or("an unknown route");
        lines.push(format!("{route}: {} at {}:{}", finding.rule, finding.sink.file, finding.sink.start));
    }
    // A short list means little if much was not seen.
    lines.extend(report.errors.iter().map(ToString::to_string));
    lines.extend(report.coverage.map(|coverage| coverage.to_string()));
    Ok(lines)
}

#[test]
fn it_lists_the_example_service() {
    let lines = summary("examples/service").unwrap();
    assert_eq!(lines[0], "POST /tools/archive: command-injection at examples/service/lib/shell.js:8:10");
    assert_eq!(lines.len(), 12);
}
