//! `docs/reference/libraries.md` is made from the models. `EOSIN_UPDATE=1 cargo test libraries` writes it anew.

use std::collections::BTreeSet;
use std::fs;

use crate::support::{files_in, repository};

const HEAD: &str = "\
# Frameworks and libraries

These packages have models in [`rules/js/policy/`](../../rules/js/policy). `eosin policy` prints what is known about each, and
[a policy](../guides/frameworks.md#describing-a-framework) can add others. This page is made from the models by `EOSIN_UPDATE=1 cargo test libraries`.
";

/// Roots that name a convention, and no package.
const NO_PACKAGES: [&str; 7] = ["export:", "exports", "function:", "directive:", "awaited:", "called:", "#"];

fn packages(models: &str) -> BTreeSet<&str> {
    let lines = models.lines().filter(|line| !line.starts_with('#') && !line.contains("%is.framework"));
    let roots =
        lines.flat_map(|line| line.split("\"<").skip(1)).filter_map(|rest| Some(rest.split_once('>')?.0));
    let names =
        roots.flat_map(|root| match root.strip_prefix("files:").and_then(|rest| rest.split_once(':')) {
            Some((packages, _)) => packages.split(',').map(|name| name.trim_end_matches('?')).collect(),
            None => vec![root],
        });
    let without_subpath =
        |name: &str| name.match_indices('/').nth(name.starts_with('@').into()).map(|(end, _)| end);
    let names = names.filter(|name| !NO_PACKAGES.iter().any(|start| name.starts_with(start)));
    names.map(|name| &name[..without_subpath(name).unwrap_or(name.len())]).collect()
}

fn table(title: &str, folder: &str) -> String {
    let mut table = format!("\n## {title}\n\n| | packages |\n|---|---|\n");
    for file in files_in(&format!("rules/js/policy/{folder}"), "toml") {
        let models = fs::read_to_string(file).unwrap();
        let subject = models.lines().next().and_then(|line| line.strip_prefix("# ")).unwrap();
        let names: Vec<_> = packages(&models).into_iter().map(|name| format!("`{name}`")).collect();
        if !names.is_empty() {
            table += &format!("| {} | {} |\n", subject.split(". ").next().unwrap(), names.join(", "));
        }
    }
    table
}

#[test]
fn the_page_lists_what_the_models_cover() {
    let (page, file) = (
        HEAD.to_owned() + &table("Frameworks", "frameworks") + &table("Libraries", "libraries"),
        repository("docs/reference/libraries.md"),
    );
    if std::env::var_os("EOSIN_UPDATE").is_some() {
        fs::write(&file, &page).unwrap();
    }
    assert_eq!(fs::read_to_string(file).unwrap(), page);
}
