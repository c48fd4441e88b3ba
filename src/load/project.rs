//! The files of a JavaScript project, by number. Following an import can add to them.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use super::disk::is_installed;
use super::input::{Input, Language};
use super::probe::Style;
use super::resolve::{Resolution, Resolver, is_relative};
use crate::js::{Files, Import, Imports, ModuleName};
use crate::text::{Error, Result, Source};

/// Beside a `package.json`, a folder with one of these names has the package's tests.
const TEST_FOLDERS: [&str; 6] = ["test", "tests", "spec", "specs", "e2e", "cypress"];
/// These mean tests wherever they are.
const JEST_FOLDERS: [&str; 2] = ["__tests__", "__mocks__"];

pub(crate) struct Project<'w> {
    pub(crate) inputs: Vec<Input>,
    /// The canonical path of each.
    locations: IndexSet<PathBuf>,
    resolver: Resolver,
    wanted: Wanted,
    unsaved: Cow<'w, Unsaved>,
    /// While there is one, the texts of the unsaved files are still to come from it.
    wait: Option<Box<dyn FnOnce() -> Option<Unsaved> + 'w>>,
    warn: Box<dyn Fn(&Error) + 'w>,
}

/// By canonical path, the texts to take in place of what is on the disk.
pub(crate) type Unsaved = BTreeMap<PathBuf, String>;

/// What to analyse that is usually left out.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    /// The imported packages in `node_modules`.
    pub(crate) dependencies: bool,
    /// The files that seem no part of a server.
    pub(crate) all_files: bool,
}

impl<'w> Project<'w> {
    pub(crate) fn new(
        inputs: Vec<Input>,
        mut wanted: Wanted,
        unsaved: &'w Unsaved,
        warn: impl Fn(&Error) + 'w,
    ) -> Self {
        // Whoever names a single file wants it analysed, whatever it looks like.
        wanted.all_files |= matches!(&inputs[..], [only] if only.depth == 0);
        let mut project = Self {
            inputs: Vec::new(),
            locations: IndexSet::new(),
            resolver: Resolver::new(),
            wanted,
            unsaved: Cow::Borrowed(unsaved),
            wait: None,
            warn: Box::new(warn),
        };
        for input in inputs {
            let disk = &project.resolver.disk;
            let location =
                disk.real(&disk.here.join(input.path.as_deref().unwrap_or(Path::new(&input.name))));
            project.add(location, input);
        }
        project
    }

    pub(crate) fn waiting_for(self, wait: impl FnOnce() -> Option<Unsaved> + 'w) -> Self {
        Self { wait: Some(Box::new(wait)), ..self }
    }

    fn add(&mut self, location: PathBuf, input: Input) -> u32 {
        let (number, is_new) = self.locations.insert_full(location);
        self.inputs.extend(is_new.then_some(input));
        number as u32
    }

    fn location(&self, file: u32) -> &Path {
        &self.locations[file as usize]
    }

    fn folder(&self, file: u32) -> &Path {
        self.location(file).parent().unwrap_or(self.location(file))
    }
}

impl Imports for Project<'_> {
    fn resolve(&mut self, from: u32, specifier: &str, is_require: bool) -> Import {
        let style = Style::of(self.location(from), is_require);
        let path = match self.resolver.resolve(self.folder(from), specifier, style) {
            Resolution::Code(path) => path,
            Resolution::Outside => return Import::Outside,
            Resolution::Missing(cause) => return Import::Missing(cause),
        };
        if let Some(known) = self.locations.get_index_of(&path) {
            return Import::File(known as u32);
        }
        let is_own =
            is_relative(specifier) || specifier.starts_with('#') && is_installed(self.location(from));
        if is_installed(&path) && !is_own && !self.wanted.dependencies {
            return Import::Outside;
        }
        let input = Input::file(path.strip_prefix(&self.resolver.disk.here).unwrap_or(&path));
        Import::File(self.add(path, input.in_language(Language::Js)))
    }

    fn expand(&mut self, from: u32, name: &ModuleName, is_require: bool) -> Result<Vec<String>, String> {
        self.resolver.expand(self.location(from), name, Style::of(self.location(from), is_require))
    }

    fn files_at(&mut self, from: u32, path: &ModuleName) -> Vec<u32> {
        let own = self.folder(from);
        let Some(place) = self.resolver.place_of(own, path) else { return Vec::new() };
        // All that lies below the file's own folder can be most of the project.
        let is_there =
            |file: &Path| if place == own { file.parent() == Some(own) } else { file.starts_with(&place) };
        (0..self.locations.len() as u32).filter(|&file| is_there(self.location(file))).collect()
    }

    fn is_main(&mut self, file: u32) -> bool {
        let packages = self.resolver.packages_around(self.folder(file));
        packages.first().is_some_and(|package| {
            self.resolver.main_files(package).iter().any(|main| main == self.location(file))
        })
    }

    fn path_below(&mut self, file: u32, name: &str) -> Option<String> {
        let packages = self.resolver.packages_around(self.folder(file));
        let folder =
            match packages.iter().find(|package| package.dependency(name.trim_end_matches('?')).is_some()) {
                Some(package) => &package.folder,
                None if packages.is_empty() && name.ends_with('?') => &self.resolver.disk.here,
                None => return None,
            };
        let path = self.location(file);
        Some(path.strip_prefix(folder).unwrap_or(path).to_string_lossy().replace('\\', "/"))
    }

    fn is_among_tests(&mut self, file: u32) -> bool {
        let has_tests = |folder: &Path| {
            let is_any = |names: &[&str]| names.iter().any(|name| folder.ends_with(name));
            is_any(&JEST_FOLDERS)
                || is_any(&TEST_FOLDERS) && self.resolver.disk.is_file(&folder.with_file_name("package.json"))
        };
        // The folder that was asked for is wanted, whatever its name.
        let below_the_walked_folder = self.inputs[file as usize].depth.saturating_sub(1);
        self.folder(file).ancestors().take(below_the_walked_folder).any(has_tests)
    }
}

impl Files for Project<'_> {
    fn is_early(&self) -> bool {
        self.wait.is_some()
    }

    fn comes_late(&self, file: u32) -> bool {
        self.is_early()
            && self.locations.get_index(file as usize).is_some_and(|path| self.unsaved.contains_key(path))
    }

    fn wait(&mut self) -> bool {
        self.wait.take().and_then(|wait| wait()).map(|texts| self.unsaved = Cow::Owned(texts)).is_some()
    }

    fn are_all_wanted(&self) -> bool {
        self.wanted.all_files
    }

    fn views(&self) -> Vec<Source> {
        // Of a file that was not found by a walk, only the views beside it and those of its package count.
        let folders = |file: u32| match self.inputs[file as usize].depth {
            0 => self.folder(file).ancestors().take(2).map(|folder| folder.join("views")).collect(),
            depth => Vec::from_iter(self.location(file).ancestors().nth(depth).map(Path::to_owned)),
        };
        let all: BTreeSet<_> = (0..self.locations.len() as u32).flat_map(folders).collect();
        let outermost =
            all.iter().filter(|folder| !folder.ancestors().skip(1).any(|above| all.contains(above)));
        outermost.filter(|folder| folder.is_dir()).flat_map(|folder| super::walk::views(folder)).collect()
    }

    fn depends_on(&self, name: &str) -> bool {
        let depends = |file| {
            let packages = self.resolver.packages_around(self.folder(file));
            packages.iter().any(|package| package.dependency(name).is_some())
        };
        (0..self.locations.len() as u32).any(depends)
    }

    fn read(&mut self, file: u32) -> Option<Result<Source>> {
        // What the imports of the previous file have shown about the configuration.
        self.resolver.disk.take_warnings().iter().for_each(&self.warn);
        let input = self.inputs.get(file as usize)?;
        Some(match self.unsaved.get(self.location(file)) {
            Some(text) => Source::new(&input.name, text),
            None => input.read(|warning| (self.warn)(&warning)),
        })
    }
}
