//! A project that is wholly in memory, so that the engine needs no access to files.

use std::collections::BTreeMap;

use crate::facts::Place;
use crate::js::{Files, Import, Imports, ModuleName};
use crate::text::{Result, Source};

#[derive(Clone, Default)]
pub(crate) struct Snapshot {
    pub(crate) sources: Vec<Source>,
    /// The file that each specifier in each file refers to.
    pub(super) imports: BTreeMap<(u32, String), u32>,
    /// The specifiers that each computed name in each file stands for.
    pub(super) expansions: Expansions,
}

type Expansions = BTreeMap<(u32, ModuleName), Result<Vec<String>, String>>;

/// Notes how the imports of other files are resolved.
pub(super) struct Recorder<'f, F> {
    files: &'f mut F,
    imports: BTreeMap<(u32, String), u32>,
    expansions: Expansions,
}

impl Snapshot {
    /// The files that no other imports, or else the first.
    pub(super) fn entries(&self) -> Vec<u32> {
        let imported: std::collections::BTreeSet<_> = self.imports.values().collect();
        let roots: Vec<_> = (0..self.sources.len() as u32).filter(|file| !imported.contains(file)).collect();
        if roots.is_empty() { vec![0] } else { roots }
    }

    pub(crate) fn describe(&self, place: Place) -> String {
        let source = &self.sources[place.file as usize];
        format!("{}:{}", source.name(), source.position(place.offset as usize))
    }
}

impl Imports for Snapshot {
    fn resolve(&mut self, from: u32, specifier: &str, _: bool) -> Import {
        self.imports.get(&(from, specifier.to_owned())).map_or(Import::Outside, |&file| Import::File(file))
    }

    fn expand(&mut self, from: u32, name: &ModuleName, _: bool) -> Result<Vec<String>, String> {
        let known = self.expansions.get(&(from, name.clone())).cloned();
        known.unwrap_or_else(|| Err("no file of the program matches the name".to_owned()))
    }
}

impl Files for Snapshot {
    fn read(&mut self, file: u32) -> Option<Result<Source>> {
        self.sources.get(file as usize).cloned().map(Ok)
    }
}

impl<'f, F> Recorder<'f, F> {
    pub(super) fn new(files: &'f mut F) -> Self {
        Self { files, imports: BTreeMap::new(), expansions: BTreeMap::new() }
    }

    pub(super) fn finish(self, sources: &[Source]) -> Snapshot {
        Snapshot { sources: sources.to_vec(), imports: self.imports, expansions: self.expansions }
    }
}

impl<F: Files> Imports for Recorder<'_, F> {
    fn resolve(&mut self, from: u32, specifier: &str, is_require: bool) -> Import {
        let import = self.files.resolve(from, specifier, is_require);
        if let Import::File(file) = import {
            self.imports.insert((from, specifier.to_owned()), file);
        }
        import
    }

    fn expand(&mut self, from: u32, name: &ModuleName, is_require: bool) -> Result<Vec<String>, String> {
        let expansion = self.files.expand(from, name, is_require);
        // A run is likely to ask for these files without their extensions.
        for (stem, _) in expansion.iter().flatten().filter_map(|specifier| specifier.rsplit_once('.')) {
            self.resolve(from, stem.strip_suffix("/index").unwrap_or(stem), is_require);
        }
        self.expansions.insert((from, name.clone()), expansion.clone());
        expansion
    }
}

impl<F: Files> Files for Recorder<'_, F> {
    fn read(&mut self, file: u32) -> Option<Result<Source>> {
        self.files.read(file)
    }
}
