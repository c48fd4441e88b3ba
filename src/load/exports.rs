//! From a name inside a package to its file: `exports`, `imports`, `main` and their kin.

use std::path::PathBuf;

use serde_json::Value as Json;

use super::aliases::best_match;
use super::disk::{is_installed, join};
use super::input::is_declaration;
use super::json::entries;
use super::package::Package;
use super::probe::Style;
use super::resolve::Resolver;

/// What a package says that a name stands for.
#[derive(Default)]
pub(super) struct Targets {
    /// What Node.js would load.
    pub(super) loaded: Vec<String>,
    /// What the package calls its source.
    sources: Vec<String>,
    /// What other tools would load.
    others: Vec<String>,
}

impl Targets {
    /// From the table of `exports` or `imports`.
    pub(super) fn of(table: &Json, name: &str, style: Style) -> Option<Self> {
        let (target, star) = if entries(table).any(|(key, _)| key.starts_with(['.', '#'])) {
            best_match(entries(table), name)?
        } else {
            (name == "." && !table.is_null()).then_some((table, ""))?
        };
        let under = |is_met: &dyn Fn(&str) -> bool| {
            leaves(target, is_met).into_iter().map(|leaf| leaf.replace('*', star)).collect::<Vec<_>>()
        };
        let own = if style.is_require { "require" } else { "import" };
        let is_met = |condition: &str| ["node", "module-sync", "default", own].contains(&condition);
        let is_source = |condition: &str| condition.ends_with("source") || condition == "development";
        let (mut loaded, mut sources) = (under(&is_met), under(&|key| is_met(key) || is_source(key)));
        sources.retain(|source| !loaded.contains(source));
        loaded.truncate(1);
        Some(Self { loaded, sources, others: under(&|condition| condition != "browser") })
    }

    fn of_main(package: &Package) -> Self {
        let fields = |names: &[&str]| {
            names.iter().filter_map(|name| Some(package.json[name].as_str()?.to_owned())).collect()
        };
        Self {
            loaded: fields(&["main"]),
            sources: fields(&["source"]),
            others: fields(&["module", "types", "typings"]),
        }
    }
}

impl Resolver {
    /// The file for `.` or `./name` in a package of the project, or why there is none.
    pub(super) fn in_package(&self, package: &Package, name: &str, style: Style) -> Result<PathBuf, String> {
        let exported = Targets::of(&package.json["exports"], name, style);
        let main = (name == ".").then(|| Targets::of_main(package));
        let usual = if name == "." { &["index", "src/index", "src/main", "lib/index"][..] } else { &[] };
        let unlisted = [name.to_owned(), format!("src/{name}")].into_iter().filter(|_| name != ".");
        let found = exported.iter().chain(&main).find_map(|targets| self.target(package, targets, style));
        let found = found.or_else(|| {
            let mut places = unlisted.chain(usual.iter().map(|&place| place.to_owned()));
            places.find_map(|place| self.file_or_source(&join(&package.folder, &place), style))
        });
        found.ok_or_else(|| match exported.iter().chain(&main).find_map(|targets| targets.loaded.first()) {
            Some(target) => self.not_built(package, target),
            None => format!("the package in `{}` has no file for `{name}`", self.disk.name(&package.folder)),
        })
    }

    /// Sources come before what was built from them, so that a build changes no finding.
    pub(super) fn target(&self, package: &Package, targets: &Targets, style: Style) -> Option<PathBuf> {
        let first = |targets: &[String], find: &dyn Fn(PathBuf) -> Option<PathBuf>| {
            targets.iter().find_map(|target| find(join(&package.folder, target)))
        };
        let present = |path: PathBuf| self.file_or_index(&path, style).filter(|file| !is_declaration(file));
        let own_source = |path: &PathBuf| self.source_by_config(path).filter(|source| !is_installed(source));
        first(&targets.loaded, &|path| own_source(&path).or_else(|| present(path)))
            .or_else(|| first(&targets.sources, &present))
            .or_else(|| first(&targets.loaded, &|path| self.source_by_custom(&path, &package.folder)))
            .or_else(|| {
                first(&targets.others, &|path| {
                    let source = self.source_by_config(&path).or_else(|| present(path.clone()));
                    source.or_else(|| self.source_by_custom(&path, &package.folder))
                })
            })
    }

    pub(super) fn not_built(&self, package: &Package, target: &str) -> String {
        format!(
            "`{}` points to `{target}`, and neither that file nor its source is there",
            self.disk.name(&package.file())
        )
    }
}

/// The paths under the conditions that are met, in the order written.
fn leaves<'j>(target: &'j Json, is_met: &dyn Fn(&str) -> bool) -> Vec<&'j str> {
    match target {
        Json::String(path) => vec![path],
        Json::Array(choices) => choices.iter().flat_map(|choice| leaves(choice, is_met)).collect(),
        _ => entries(target)
            .filter(|(key, _)| is_met(key))
            .flat_map(|(_, inner)| leaves(inner, is_met))
            .collect(),
    }
}
