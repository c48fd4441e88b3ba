//! The files that an import may load if its name is known only in part.

use std::path::{Path, PathBuf};

use super::disk::{Kind, join, with_slashes};
use super::exports::Targets;
use super::input::{Language, is_declaration};
use super::package::split_name;
use super::probe::Style;
use super::resolve::{Resolver, is_asset, is_relative};
use crate::js::{Anchor, ModuleName, UNKNOWN_PART};

impl Resolver {
    /// Relative specifiers for all that `name` may be in `importer`, or why nothing can be said.
    pub(super) fn expand(
        &self,
        importer: &Path,
        name: &ModuleName,
        style: Style,
    ) -> Result<Vec<String>, String> {
        let folder = importer.parent().unwrap_or(importer);
        let patterns = self.patterns(folder, name, style);
        let files = patterns
            .iter()
            .map(|pattern| self.matching(pattern, importer, style))
            .find(|files| !files.is_empty());
        let specifier = |file: &PathBuf| {
            let relative = with_slashes(&pathdiff::diff_paths(file, folder).unwrap_or_else(|| file.clone()));
            if is_relative(&relative) { relative } else { format!("./{relative}") }
        };
        match (files, patterns.first()) {
            (Some(files), _) => Ok(files.iter().map(specifier).collect()),
            _ if is_asset(&name.text) => Ok(Vec::new()),
            (_, Some(path)) if !name.text.contains(UNKNOWN_PART) => Ok(vec![specifier(path)]),
            (_, Some(pattern)) => {
                Err(format!("no file matches `{}`", self.disk.name(pattern).replace(UNKNOWN_PART, "*")))
            }
            (_, None) => Err("the name does not start with a folder of the project".to_owned()),
        }
    }

    /// The file or folder that a path or glob in `folder` starts with, unless that lies above it.
    pub(super) fn place_of(&self, folder: &Path, path: &ModuleName) -> Option<PathBuf> {
        let fixed = match path.text.split_once(['*', '{', UNKNOWN_PART]) {
            Some((start, _)) => start.rsplit_once('/')?.0,
            None => &path.text,
        };
        let root = self.working_folder(folder);
        // It is up to the loader where a plain path starts.
        let bases =
            folder.ancestors().take_while(|above| above.starts_with(&root)).filter(|&base| {
                match path.anchor {
                    Anchor::OwnFolder => base == folder,
                    Anchor::WorkingFolder => base == root,
                    Anchor::None | Anchor::MainModule => !fixed.is_empty() && !Path::new(fixed).is_absolute(),
                }
            });
        let find = |place: PathBuf| {
            self.folder_or_source(&place)
                .or_else(|| self.file_or_source(&place, Style { is_require: true, is_typescript: false }))
        };
        let place = bases.map(|base| join(base, fixed)).find_map(find)?;
        (place == folder || !folder.starts_with(&place)).then(|| self.disk.real(&place))
    }

    /// The absolute paths that the name may stand for, with its unknown parts still in them.
    fn patterns(&self, folder: &Path, name: &ModuleName, style: Style) -> Vec<PathBuf> {
        let text = name.text.as_str();
        let bases = match name.anchor {
            // From the root, an unknown name can be any path at all.
            Anchor::WorkingFolder if text.trim_start_matches(['.', '/']).starts_with(UNKNOWN_PART) => vec![],
            Anchor::WorkingFolder => vec![self.working_folder(folder)],
            Anchor::MainModule if is_relative(text) => self.main_folders(folder),
            _ if is_relative(text) => vec![folder.to_owned()],
            _ => return self.bare_patterns(folder, text, style),
        };
        bases.iter().map(|base| join(base, text)).collect()
    }

    fn bare_patterns(&self, folder: &Path, text: &str, style: Style) -> Vec<PathBuf> {
        let Some((first, _)) = text.split_once('/').filter(|(first, _)| !first.contains(UNKNOWN_PART)) else {
            return Vec::new();
        };
        let mut patterns = Vec::new();
        for aliases in self.aliases_around(folder).iter() {
            patterns.extend(aliases.apply(text).into_iter().flat_map(|(_, paths)| paths));
            let roots = aliases
                .roots
                .iter()
                .filter(|root| !first.is_empty() && self.disk.is_folder(&root.join(first)));
            patterns.extend(roots.map(|root| join(root, text)));
        }
        let (name, inside) = split_name(text);
        let (package, table, key) = match text.starts_with('#') {
            true => (self.packages_around(folder).first().cloned(), "imports", text),
            false => (self.own_package(folder, name), "exports", inside.as_str()),
        };
        if let Some(package) = package {
            let targets = Targets::of(&package.json[table], key, style).unwrap_or_default().loaded;
            patterns.extend(targets.iter().chain([&inside]).map(|target| join(&package.folder, target)));
        }
        patterns.retain(|pattern| pattern.to_string_lossy().contains(UNKNOWN_PART));
        patterns
    }

    /// Where the program is likely to be started.
    fn working_folder(&self, folder: &Path) -> PathBuf {
        let (packages, lineage) = (self.packages_around(folder), self.disk.lineage(folder));
        let root = packages.first().map(|package| &package.folder).or_else(|| {
            let repository = lineage.last().filter(|last| self.disk.is_repository(last));
            repository.or(lineage.iter().find(|&above| *above == self.disk.here))
        });
        root.map_or(folder, PathBuf::as_path).to_owned()
    }

    /// Where `require.main` may be: beside a file that the package names, or else above the importer.
    fn main_folders(&self, folder: &Path) -> Vec<PathBuf> {
        let mains = self.packages_around(folder).first().map(|package| self.main_files(package));
        let beside_mains = mains.iter().flat_map(|mains| mains.iter()).filter_map(|main| main.parent());
        let root = self.working_folder(folder);
        let above: Vec<_> = folder.ancestors().take_while(|above| above.starts_with(&root)).collect();
        beside_mains.chain(above.into_iter().rev()).map(Path::to_owned).collect()
    }

    fn matching(&self, pattern: &Path, importer: &Path, style: Style) -> Vec<PathBuf> {
        let is_known = |path: &&Path| !path.to_string_lossy().contains(UNKNOWN_PART);
        let Some(written) = pattern.ancestors().find(is_known) else { return Vec::new() };
        if written == pattern {
            return Vec::from_iter(self.file_or_folder(pattern, style).or_else(|| self.source_of(pattern)));
        }
        let rest = with_slashes(pattern.strip_prefix(written).unwrap_or(pattern));
        let Some(folder) = self.folder_or_source(written) else { return Vec::new() };
        // In or above the importer's own folder, any depth would match most of the project.
        let max_depth = if importer.starts_with(&folder) { rest.matches('/').count() } else { usize::MAX };
        let mut files = Vec::new();
        let mut pending = vec![(folder, String::new())];
        while let Some((folder, prefix)) = pending.pop() {
            let depth = prefix.matches('/').count();
            for entry in self.disk.list(&folder).iter().filter(|entry| !entry.name.starts_with('.')) {
                let (path, name) = (folder.join(&entry.name), format!("{prefix}{}", entry.name));
                if entry.kind == Kind::File {
                    let is_code = Language::of(&path) == Some(Language::Js) && !is_declaration(&path);
                    files
                        .extend((is_code && spellings(&name).any(|name| fits(&rest, &name))).then_some(path));
                    continue;
                }
                files.extend(fits(&rest, &name).then(|| self.folder(&path, style)).flatten());
                pending.extend((depth < max_depth && !entry.is_link).then(|| (path, name + "/")));
            }
        }
        files.retain(|file| file != importer);
        files.sort();
        files.dedup();
        files
    }
}

/// The names by which a file can be imported.
fn spellings(name: &str) -> impl Iterator<Item = String> {
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    let compiled = extension.trim_end_matches('x').replace('t', "j");
    [name.to_owned(), stem.to_owned(), format!("{stem}.{compiled}")].into_iter()
}

fn fits(pattern: &str, name: &str) -> bool {
    let mut known = pattern.split(UNKNOWN_PART);
    let (first, last) = (known.next().unwrap_or_default(), known.next_back().unwrap_or_default());
    let middle = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    middle.and_then(|middle| known.try_fold(middle, |rest, part| Some(rest.split_once(part)?.1))).is_some()
}
