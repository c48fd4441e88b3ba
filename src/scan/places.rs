//! Where a file is, seen from a project: its relative path, and whether it is excluded.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rustc_hash::FxHashMap;

use crate::load::{folder_of, repository_of, spelled_out};
use crate::text::{Error, Result};

/// Names files from one folder, with `/` on every system.
pub(crate) struct Relative {
    base: PathBuf,
    known: RefCell<FxHashMap<String, String>>,
}

pub(crate) struct Exclusions {
    globs: Gitignore,
    /// The folders that were asked for. What lies above them excludes nothing.
    roots: Vec<PathBuf>,
    /// A glob with a `/` can start at any of these.
    bases: Vec<PathBuf>,
}

impl Relative {
    pub(crate) fn to(base: PathBuf) -> Self {
        Self { base, known: RefCell::default() }
    }

    /// From the root of the repository that `path` is in, or else from the current folder if that is above it.
    pub(crate) fn in_project(path: &Path) -> Self {
        let (folder, here) = (folder_of(path), folder_of(Path::new(".")));
        Self::to(
            repository_of(&folder)
                .unwrap_or(if folder.starts_with(&here) { &here } else { &folder })
                .to_owned(),
        )
    }

    pub(crate) fn base(&self) -> &Path {
        &self.base
    }

    pub(crate) fn name(&self, file: &str) -> String {
        let spell = || {
            let path =
                pathdiff::diff_paths(spelled_out(Path::new(file)), &self.base).unwrap_or_else(|| file.into());
            path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
        };
        self.known.borrow_mut().entry(file.to_owned()).or_insert_with(spell).clone()
    }

    /// As [`Self::name`], but a link that leads out of the folder keeps its own name. What lies outside has its absolute path.
    pub(crate) fn as_linked(&self, file: &str) -> String {
        let (real, path) = (self.name(file), Path::new(file));
        if !real.starts_with("../") {
            return real;
        }
        let inside = |above: &Path| {
            let folder =
                if above.as_os_str().is_empty() { Path::new(".") } else { above }.canonicalize().ok()?;
            Some(folder.strip_prefix(&self.base).ok()?.join(path.strip_prefix(above).ok()?))
        };
        let linked =
            path.ancestors().skip(1).find_map(inside).filter(|name| name.iter().all(|part| part != ".."));
        linked.unwrap_or_else(|| spelled_out(path)).to_string_lossy().replace('\\', "/")
    }
}

impl Exclusions {
    pub(crate) fn new<'g>(
        globs: impl Iterator<Item = &'g String>,
        paths: &[PathBuf],
        policy: Option<&Path>,
    ) -> Result<Self> {
        let wrong = |error: ignore::Error| Error::new(format!("`--exclude`: {error}"));
        let mut builder = GitignoreBuilder::new("");
        for glob in globs {
            builder.add_line(None, glob.strip_prefix("./").unwrap_or(glob)).map_err(wrong)?;
        }
        let globs = builder.build().map_err(wrong)?;
        let roots: Vec<_> = paths.iter().filter(|_| !globs.is_empty()).map(|path| folder_of(path)).collect();
        let mut bases: Vec<_> =
            roots.iter().cloned().chain(policy.into_iter().chain([Path::new(".")]).map(folder_of)).collect();
        bases.dedup();
        Ok(Self { globs, roots, bases })
    }

    pub(crate) fn has(&self, file: &str) -> bool {
        if self.globs.is_empty() {
            return false;
        }
        let file = spelled_out(Path::new(file));
        let below_roots =
            file.ancestors().take_while(|above| !self.roots.iter().any(|root| root.starts_with(above)));
        let verdicts = below_roots.flat_map(|path| {
            self.bases
                .iter()
                .filter_map(move |base| path.strip_prefix(base).ok().map(|relative| (relative, path)))
        });
        verdicts
            .map(|(relative, path)| self.globs.matched(relative, path != file))
            .find(|verdict| !verdict.is_none())
            .is_some_and(|verdict| verdict.is_ignore())
    }
}
