//! Taint on real packages, which npm fetches.

use std::io::{Error, Result};
use std::path::PathBuf;
use std::process::Command;

use crate::measure::measure;
use crate::peers::{self, items, read_json};
use crate::{eosin, scratch};

pub struct Package {
    pub name: &'static str,
    version: &'static str,
    /// The file or folder that is analysed.
    part: &'static str,
}

pub const PACKAGES: [Package; 5] = [
    Package { name: "express", version: "4.21.2", part: "lib" },
    Package { name: "lodash", version: "4.17.21", part: "lodash.js" },
    Package { name: "eslint", version: "8.57.0", part: "lib" },
    Package { name: "three", version: "0.160.0", part: "src" },
    Package { name: "typescript", version: "5.4.5", part: "lib/typescript.js" },
];

/// What `messages.yml` asks Semgrep. Each package has such sources and sinks.
const QUESTION: [&str; 2] =
    ["--source=.{name, text, source, path}", "--sink=globalThis.{Error, TypeError, RegExp}(0)"];

pub fn compare(package: &Package) -> Result<()> {
    let Package { name, version, part } = *package;
    println!("{name}@{version} {part}");
    let (folder, printed) = (fetch(package)?, scratch("printed"));
    let own =
        measure(eosin(&["taint", "--format=json", part]).args(QUESTION).current_dir(&folder), &printed)?;
    own.print("eosin");
    println!("    {} findings", items(&read_json(&printed)?["findings"]).len());
    if let Some(mut other) = crate::applications::other_build() {
        other.args(["taint", "--format=json", part]).args(QUESTION).current_dir(&folder);
        measure(&other, &printed)?.print_against("the other build", own);
    }

    // Jelly needs more than minutes for that one.
    if name != "typescript"
        && let Some(mut jelly) = peers::installed("jelly")
    {
        jelly.args(["--ignore-dependencies", "--no-print-progress", part]).current_dir(&folder);
        measure(&jelly, &printed)?.print_against("Jelly", own);
    }
    if let Some(mut semgrep) = peers::semgrep("messages.yml") {
        measure(semgrep.arg(part).current_dir(&folder), &printed)?.print_against("Semgrep", own);
        let report = read_json(&printed)?;
        let [findings, files, errors] = [&report["results"], &report["paths"]["scanned"], &report["errors"]]
            .map(|array| items(array).len());
        println!("    {findings} findings, {files} files scanned, {errors} errors");
    }
    Ok(())
}

/// Unpacks the package, without its dependencies, and runs none of its code.
fn fetch(Package { name, version, .. }: &Package) -> Result<PathBuf> {
    let folder = scratch(&format!("{name}-{version}"));
    if !folder.join("package").exists() {
        std::fs::create_dir_all(&folder)?;
        let [spec, archive] = [format!("{name}@{version}"), format!("{name}-{version}.tgz")];
        for (program, arguments) in [("npm", ["pack", &spec]), ("tar", ["-xzf", &archive])] {
            if !Command::new(program).args(arguments).current_dir(&folder).output()?.status.success() {
                return Err(Error::other(format!("`{program}` failed on {spec}")));
            }
        }
    }
    Ok(folder.join("package"))
}
