//! What a `package.json` says.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde_json::Value as Json;

use super::disk::join;
use super::json::{entries, strings};
use super::probe::Style;
use super::resolve::Resolver;

const DEPENDENCIES: [&str; 4] =
    ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"];

pub(super) struct Package {
    pub(super) folder: PathBuf,
    pub(super) json: Json,
}

impl Package {
    pub(super) fn name(&self) -> Option<&str> {
        self.json["name"].as_str()
    }

    pub(super) fn file(&self) -> PathBuf {
        self.folder.join("package.json")
    }

    /// The version or place that it asks for, if it depends on that package.
    pub(super) fn dependency(&self, name: &str) -> Option<&str> {
        DEPENDENCIES.iter().find_map(|kind| self.json[kind][name].as_str())
    }

    pub(super) fn scripts(&self) -> impl Iterator<Item = &str> {
        entries(&self.json["scripts"]).filter_map(|(_, script)| script.as_str())
    }
}

impl Resolver {
    pub(super) fn package_in(&self, folder: &Path) -> Option<Rc<Package>> {
        self.packages.get(folder, || {
            let json = self.disk.json(&folder.join("package.json"))?;
            Some(Rc::new(Package { folder: folder.to_owned(), json }))
        })
    }

    /// The packages that a folder lies in, from the nearest outwards.
    pub(super) fn packages_around(&self, folder: &Path) -> Rc<[Rc<Package>]> {
        self.enclosing_packages.get(folder, || {
            self.disk.lineage(folder).iter().filter_map(|above| self.package_in(above)).collect()
        })
    }

    /// The files that a package is started or imported by.
    pub(super) fn main_files(&self, package: &Package) -> Rc<[PathBuf]> {
        self.main_files.get(&package.folder, || {
            let styles = [false, true].map(|is_require| Style { is_require, is_typescript: false });
            let started =
                package.json["scripts"]["start"].as_str().into_iter().flat_map(str::split_whitespace);
            let binaries = entries(&package.json["bin"]).filter_map(|(_, file)| file.as_str());
            let commands = started
                .filter(|word| word.contains(['.', '/']) && !word.starts_with('-'))
                .chain(strings(&package.json["bin"]))
                .chain(binaries)
                .filter_map(|file| self.file_or_source(&join(&package.folder, file), styles[1]));
            let imported = styles.into_iter().filter_map(|style| self.in_package(package, ".", style).ok());
            commands.chain(imported).map(|file| self.disk.real(&file)).collect()
        })
    }
}

/// `@shop/disk/usage` is `@shop/disk` and `./usage`.
pub(super) fn split_name(specifier: &str) -> (&str, String) {
    let slashes_in_name = usize::from(specifier.starts_with('@'));
    let end = specifier.match_indices('/').nth(slashes_in_name).map_or(specifier.len(), |(at, _)| at);
    (&specifier[..end], format!(".{}", specifier[end..].trim_end_matches('/')))
}
