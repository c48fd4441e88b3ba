//! The packages of one repository that import each other by name.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use globset::Glob;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::disk::{Kind, join};
use super::json::{items, strings};
use super::package::Package;
use super::resolve::Resolver;

const PATH_PROTOCOLS: [&str; 4] = ["file:", "link:", "portal:", "workspace:"];

/// The packages of a workspace, by name.
pub(super) type Members = FxHashMap<String, Rc<Package>>;

impl Resolver {
    /// The package of the project that has this name, as seen from a folder.
    pub(super) fn own_package(&self, folder: &Path, name: &str) -> Option<Rc<Package>> {
        let packages = self.packages_around(folder);
        if let Some(own) =
            packages.first().filter(|own| own.name() == Some(name) && !own.json["exports"].is_null())
        {
            return Some(own.clone());
        }
        let wanted = packages.iter().find_map(|package| Some((package, package.dependency(name)?)));
        if let Some(linked) = wanted.and_then(|(package, range)| self.linked(&package.folder, range)) {
            return Some(linked);
        }
        let range = wanted.map_or("*", |(_, range)| range);
        // `workspace:other@*` gives a package a second name.
        let renamed = range.strip_prefix("workspace:").and_then(|rest| rest.rsplit_once('@'));
        let name = renamed.map_or(name, |(name, _)| name);
        let member =
            self.disk.lineage(folder).iter().find_map(|above| self.members(above).get(name).cloned());
        member.filter(|member| may_satisfy(member, range))
    }

    /// The package at the path that a dependency gives. It needs no `package.json`.
    fn linked(&self, folder: &Path, range: &str) -> Option<Rc<Package>> {
        let path = PATH_PROTOCOLS.iter().find_map(|protocol| range.strip_prefix(protocol));
        let path = path.or(range.starts_with('.').then_some(range)).filter(|path| !path.is_empty())?;
        let folder = Some(join(folder, path)).filter(|folder| self.disk.is_folder(folder))?;
        self.package_in(&folder).or_else(|| Some(Rc::new(Package { folder, json: serde_json::Value::Null })))
    }

    fn members(&self, root: &Path) -> Rc<Members> {
        self.workspaces.get(root, || {
            let globs = self.workspace_globs(root);
            let (excluded, included): (Vec<_>, Vec<_>) = globs.iter().partition(|glob| glob.starts_with('!'));
            let excluded: IndexSet<_> =
                excluded.iter().flat_map(|glob| self.folders_matching(root, &glob[1..])).collect();
            let mut members = Members::default();
            for folder in included.iter().flat_map(|glob| self.folders_matching(root, glob)) {
                if !excluded.contains(&folder)
                    && let Some(package) = self.package_in(&folder)
                    && let Some(name) = package.name()
                {
                    members.entry(name.to_owned()).or_insert(package);
                }
            }
            Rc::new(members)
        })
    }

    fn workspace_globs(&self, root: &Path) -> Vec<String> {
        let mut globs = Vec::new();
        if let Some(package) = self.package_in(root) {
            let workspaces = &package.json["workspaces"];
            globs.extend(strings(workspaces).chain(strings(&workspaces["packages"])).map(str::to_owned));
        }
        if let Some(yaml) = self.disk.text(&root.join("pnpm-workspace.yaml")) {
            globs.extend(pnpm_globs(yaml.text()));
        }
        if let Some(lerna) = self.disk.json(&root.join("lerna.json")) {
            globs.extend(strings(&lerna["packages"]).map(str::to_owned));
            globs.extend(globs.is_empty().then(|| "packages/*".to_owned()));
        }
        if let Some(rush) = self.disk.json(&root.join("rush.json")) {
            globs.extend(
                items(&rush["projects"])
                    .flat_map(|project| strings(&project["projectFolder"]))
                    .map(str::to_owned),
            );
        }
        globs
    }

    fn folders_matching(&self, root: &Path, glob: &str) -> IndexSet<PathBuf> {
        let mut folders = IndexSet::from([root.to_owned()]);
        for part in glob.split(['/', '\\']).filter(|part| !part.is_empty()) {
            if part == "**" {
                let mut next = 0;
                while let Some(folder) = folders.get_index(next) {
                    folders.extend(self.subfolders(folder, |_| true));
                    next += 1;
                }
            } else if let Some(Ok(glob)) = part.contains(['*', '?', '[', '{']).then(|| Glob::new(part)) {
                let matcher = glob.compile_matcher();
                let inside = |folder: &PathBuf| self.subfolders(folder, |name| matcher.is_match(name));
                folders = folders.iter().flat_map(inside).collect();
            } else {
                folders = folders.iter().map(|folder| join(folder, part)).collect();
            }
        }
        folders
    }

    /// Without links, which could lead in a circle.
    fn subfolders(&self, folder: &Path, matches: impl Fn(&str) -> bool) -> Vec<PathBuf> {
        let listing = self.disk.list(folder);
        let plain = listing.iter().filter(|entry| entry.kind == Kind::Folder && !entry.is_link);
        plain
            .filter(|entry| !entry.name.starts_with('.') && matches(&entry.name))
            .map(|entry| folder.join(&entry.name))
            .collect()
    }
}

/// Whether a dependency says that it is in the repository.
pub(super) fn is_local(range: &str) -> bool {
    PATH_PROTOCOLS.iter().any(|protocol| range.starts_with(protocol))
        && !range.ends_with("gz")
        && !range.ends_with(".tar")
}

/// A dependency on another major version, or on another registry's name, is installed from outside.
fn may_satisfy(member: &Package, range: &str) -> bool {
    let major = |version: &str| {
        version.trim_start_matches(['^', '~', '=', 'v']).split('.').next()?.parse::<u64>().ok()
    };
    match (major(range), member.json["version"].as_str().and_then(major)) {
        (Some(wanted), Some(own)) => wanted == own || range.contains(' '),
        _ => is_local(range) || !range.contains([':', '/']) || range.starts_with("catalog:"),
    }
}

/// The list under `packages:`, in either of YAML's notations.
fn pnpm_globs(yaml: &str) -> Vec<String> {
    let code = yaml.lines().map(|line| line.split_once(" #").map_or(line, |(code, _)| code));
    let mut lines = code.filter(|line| !line.trim_start().starts_with('#') && !line.trim().is_empty());
    let after_key = |line: &str| {
        let (key, rest) = line.split_once(':')?;
        (key.trim_end().trim_matches(['"', '\'']) == "packages").then(|| rest.to_owned())
    };
    let Some(first) = lines.find_map(after_key) else { return Vec::new() };
    let block: Vec<_> = lines.take_while(|line| line.starts_with([' ', '\t', '-', ']'])).collect();
    let whole = first + &block.concat();
    let globs: Vec<_> = match whole.trim().strip_prefix('[') {
        Some(inline) => inline.trim_end_matches(']').split(',').collect(),
        None => block.iter().filter_map(|line| line.trim_start().strip_prefix('-')).collect(),
    };
    let unquoted = globs.iter().map(|glob| glob.trim().trim_matches(['"', '\'']));
    unquoted.filter(|glob| !glob.is_empty()).map(str::to_owned).collect()
}
