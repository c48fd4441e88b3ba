//! What is on the disk. Each question is put to the system once.

use std::cell::RefCell;
use std::ffi::{OsStr, OsString};
use std::fs::{DirEntry, FileType};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::text::Error;

pub(super) struct Disk {
    /// The current folder, from which messages name files.
    pub(super) here: PathBuf,
    kinds: ByPath<Option<Kind>>,
    listings: ByPath<Rc<[Entry]>>,
    real_paths: ByPath<PathBuf>,
    lineages: ByPath<Rc<[PathBuf]>>,
    warnings: RefCell<Vec<Error>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    File,
    Folder,
}

pub(super) struct Entry {
    pub(super) name: String,
    pub(super) kind: Kind,
    pub(super) is_link: bool,
}

/// Remembers one answer for each path.
pub(super) struct ByPath<T>(RefCell<FxHashMap<OsString, T>>);

impl<T> Default for ByPath<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T: Clone> ByPath<T> {
    pub(super) fn get(&self, path: &Path, find: impl FnOnce() -> T) -> T {
        if let Some(known) = self.0.borrow().get(path.as_os_str()) {
            return known.clone();
        }
        let found = find();
        self.0.borrow_mut().insert(path.into(), found.clone());
        found
    }
}

impl Disk {
    pub(super) fn new() -> Self {
        Self {
            here: Path::new(".").canonicalize().unwrap_or_default(),
            kinds: ByPath::default(),
            listings: ByPath::default(),
            real_paths: ByPath::default(),
            lineages: ByPath::default(),
            warnings: RefCell::default(),
        }
    }

    pub(super) fn is_file(&self, path: &Path) -> bool {
        self.kind(path) == Some(Kind::File)
    }

    pub(super) fn is_folder(&self, path: &Path) -> bool {
        self.kind(path) == Some(Kind::Folder)
    }

    /// Sorted by name. It leaves out installed packages, and names that no import could spell.
    pub(super) fn list(&self, folder: &Path) -> Rc<[Entry]> {
        let describe = |entry: DirEntry| {
            let name = entry.file_name().into_string().ok().filter(|name| name != "node_modules")?;
            let kind = entry.file_type().ok()?;
            let is_link = kind.is_symlink();
            Some(Entry {
                name,
                kind: if is_link { self.kind(&entry.path())? } else { Kind::of(kind)? },
                is_link,
            })
        };
        self.listings.get(folder, || {
            let mut entries: Vec<_> =
                folder.read_dir().into_iter().flatten().flatten().filter_map(describe).collect();
            entries.sort_by(|a, b| a.name.cmp(&b.name));
            entries.into()
        })
    }

    /// With its links followed.
    pub(super) fn real(&self, path: &Path) -> PathBuf {
        self.real_paths.get(path, || match (path.parent(), path.file_name()) {
            // The system would ask about each folder above it again.
            (Some(folder), Some(name)) if path.symlink_metadata().is_ok_and(|own| own.is_file()) => {
                self.real(folder).join(name)
            }
            _ => path.canonicalize().unwrap_or_else(|_| path.to_owned()),
        })
    }

    /// The folders whose configuration counts in this one: itself and those above it, up to the root of
    /// its repository or of its installed package.
    pub(super) fn lineage(&self, folder: &Path) -> Rc<[PathBuf]> {
        self.lineages.get(folder, || {
            let mut lineage = Vec::new();
            for above in folder.ancestors().take_while(|above| !above.ends_with("node_modules")) {
                lineage.push(above.to_owned());
                if self.is_repository(above) {
                    break;
                }
            }
            lineage.into()
        })
    }

    pub(super) fn is_repository(&self, folder: &Path) -> bool {
        self.kind(&folder.join(".git")).is_some()
    }

    /// A path as messages spell it.
    pub(super) fn name(&self, path: &Path) -> String {
        let near = pathdiff::diff_paths(path, &self.here).unwrap_or_else(|| path.to_owned());
        if near.as_os_str().is_empty() { ".".to_owned() } else { with_slashes(&near) }
    }

    pub(super) fn warn(&self, warning: Error) {
        self.warnings.borrow_mut().push(warning);
    }

    pub(super) fn take_warnings(&self) -> Vec<Error> {
        self.warnings.take()
    }

    fn kind(&self, path: &Path) -> Option<Kind> {
        self.kinds.get(path, || Kind::of(path.metadata().ok()?.file_type()))
    }
}

impl Kind {
    fn of(kind: FileType) -> Option<Self> {
        if kind.is_dir() { Some(Self::Folder) } else { kind.is_file().then_some(Self::File) }
    }
}

/// The absolute path of a folder, or of the folder that a file is in.
pub(crate) fn folder_of(path: &Path) -> PathBuf {
    let path = spelled_out(path);
    if path.is_dir() { path } else { path.parent().unwrap_or(&path).to_owned() }
}

pub(crate) fn repository_of(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|above| above.join(".git").exists())
}

/// The absolute path with its links followed, also of a file that is not there yet.
pub(crate) fn spelled_out(path: &Path) -> PathBuf {
    let in_folder =
        || Some(std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}

/// Joins without `.` and `..`, and without a look at the disk. Files from Windows can have `\` for `/`.
pub(super) fn join(folder: &Path, relative: &str) -> PathBuf {
    let mut path = folder.to_owned();
    for part in Path::new(&relative.replace('\\', "/")).components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir => _ = path.pop(),
            other => path.push(other),
        }
    }
    path
}

pub(super) fn with_ending(path: &Path, ending: &str) -> PathBuf {
    let mut whole = path.as_os_str().to_owned();
    whole.push(ending);
    whole.into()
}

pub(super) fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

pub(super) fn is_installed(path: &Path) -> bool {
    path.iter().any(|part| part == OsStr::new("node_modules"))
}
