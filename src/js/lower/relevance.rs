//! Sets aside the files of a project that are no part of its server. They would blur the rest, and add findings that nobody can use.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::Project;
use super::purpose::is_test_word;
use crate::base::Groups;
use crate::facts::Place;
use crate::js::code::{Code, Gap, Purpose};
use crate::js::library::Library;

/// The files, and the imports between them.
struct Layout<'l> {
    code: &'l Code,
    library: &'l Library,
    imports: Groups<usize>,
    importers: Groups<usize>,
    neighbours: Groups<usize>,
    /// It gets requests, or imports a file that does.
    starts_a_server: Vec<bool>,
}

impl Project<'_> {
    pub(in crate::js) fn keep_the_server(&mut self) {
        let layout = Layout::new(self.code, self.library);
        let (of_tests, kept) = layout.divide(&self.maybe_loaded);
        let reason = |file: usize| match self.code.modules[file].look.purpose {
            _ if kept[file] => None,
            Purpose::Library => Some(Gap::VendoredLibrary),
            _ if of_tests[file] => Some(Gap::TestFile),
            Purpose::Browser => Some(Gap::BrowserScript),
            _ => Some(Gap::UnrelatedFile),
        };
        let reasons: Vec<_> = layout.files().map(reason).collect();
        let imported: FxHashSet<_> = layout
            .files()
            .filter(|&file| kept[file])
            .flat_map(|file| layout.imports.get(file))
            .copied()
            .collect();

        self.code.gaps.retain(|(_, place)| reasons[place.file as usize].is_none());
        self.code.causes.retain(|(place, _)| reasons[place.file as usize].is_none());
        for (file, reason) in reasons.into_iter().enumerate() {
            self.code.modules[file].is_imported = imported.contains(&file);
            let Some(gap) = reason else { continue };
            self.code.gaps.push((gap, Place { file: file as u32, offset: 0 }));
            self.code.modules[file].body = None;
        }
    }
}

impl<'l> Layout<'l> {
    fn new(code: &'l Code, library: &'l Library) -> Self {
        let files = code.modules.len();
        let edges =
            (0..files).flat_map(|from| code.modules[from].imports.iter().map(move |&to| (from, to as usize)));
        let reversed = edges.clone().map(|(from, to)| (to, from));
        let serving = code.modules.iter().map(|module| module.look.serves);
        let importers = Groups::new(files, reversed.clone());
        Self {
            code,
            library,
            imports: Groups::new(files, edges.clone()),
            neighbours: Groups::new(files, edges.chain(reversed)),
            starts_a_server: importers.reached(serving, |_| true),
            importers,
        }
    }

    /// Which files are for tests, and which are kept. Imports count in either direction: a plugin may only
    /// import the module that it listens to. What only the scripts of pages import does not count.
    fn divide(&self, maybe_loaded: &[(u32, u32)]) -> (Vec<bool>, Vec<bool>) {
        let (modules, of_tests) = (&self.code.modules, self.of_tests());
        let mut is_imported = vec![false; modules.len()];
        for importer in self.files().filter(|&file| !of_tests[file]) {
            self.imports.get(importer).iter().for_each(|&file| is_imported[file] = true);
        }
        let of_a_server = self.imports.reached(self.files().map(|file| self.starts_a_server[file]), |_| true);
        let only_for_browsers =
            |file: usize| modules[file].look.purpose == Purpose::Browser && !of_a_server[file];
        let needs_a_browser = self
            .importers
            .reached(self.files().map(only_for_browsers), |file| !modules[file].look.needs_node);
        let is_page = |file: usize| {
            (needs_a_browser[file] || modules[file].look.purpose == Purpose::Library)
                && !(is_imported[file] || self.is_entry(file) || self.starts_a_server[file])
        };
        let is_open = |file: usize| !is_page(file) && !of_tests[file];
        let is_start = |file: usize| {
            is_open(file)
                && (modules[file].look.is_for_node && modules[file].look.purpose != Purpose::Library
                    || self.is_entry(file)
                    || self.library.has_sources_everywhere())
        };
        let connected = self.neighbours.reached(self.files().map(is_start), is_open);
        let of_pages = self.imports.reached(self.files().map(is_page), |_| true);
        let is_sure = |file: usize| {
            modules[file].look.needs_node || self.is_entry(file) || self.library.has_sources_everywhere()
        };
        let wanted = self
            .files()
            .map(|file| if of_pages[file] { is_start(file) && is_sure(file) } else { connected[file] });
        // Build scripts have globs too, and a loader can be given a folder that also has tests or pages.
        let serving = self.files().map(|file| is_open(file) && modules[file].look.serves);
        let of_server = self.imports.reached(serving, |_| true);
        let handed =
            maybe_loaded.iter().map(|&(from, to)| (from as usize, to as usize)).filter(|&(from, file)| {
                of_server[from]
                    && modules[file].look.purpose == Purpose::Unknown
                    && !of_tests[file]
                    && !of_pages[file]
            });
        let imported = self.files().flat_map(|from| self.imports.get(from).iter().map(move |&to| (from, to)));
        let kept = Groups::new(modules.len(), imported.chain(handed)).reached(wanted, |_| true);
        (of_tests, kept)
    }

    /// The tests, and the helpers that they import from their own folder, if their server lies outside it.
    fn of_tests(&self) -> Vec<bool> {
        let path = |file: usize| Path::new(self.code.sources[file].name());
        let is_named_as_test = |file: usize| {
            let name = path(file).file_name().and_then(|name| name.to_str()).unwrap_or_default();
            !self.code.modules[file].is_main && name.split('.').skip(1).any(is_test_word)
        };
        let is_test = |file: usize| {
            self.code.modules[file].look.purpose == Purpose::Tests
                && (!self.is_entry(file) || is_named_as_test(file))
        };
        let mut of_tests: Vec<_> = self.files().map(is_test).collect();
        for test in self.files().filter(|&file| is_test(file)) {
            let is_named_for_tests =
                |folder: &&Path| folder.file_name().and_then(|name| name.to_str()).is_some_and(is_test_word);
            let Some(folder) = path(test).ancestors().find(is_named_for_tests) else { continue };
            let (mut helpers, mut pending, mut tests_a_server) = (FxHashSet::default(), vec![test], false);
            while let Some(file) = pending.pop() {
                for &other in self.imports.get(file) {
                    if !path(other).starts_with(folder) {
                        tests_a_server |= self.starts_a_server[other];
                    } else if !self.is_entry(other) && helpers.insert(other) {
                        pending.push(other);
                    }
                }
            }
            helpers.into_iter().for_each(|helper| of_tests[helper] |= tests_a_server);
        }
        of_tests
    }

    /// Its package names it, or a framework finds it by its name.
    fn is_entry(&self, file: usize) -> bool {
        let module = &self.code.modules[file];
        let exports =
            self.library.exports(self.code.sources[file].name(), false, self.library.convention(module));
        module.is_main || self.library.leads_to_source(exports)
    }

    fn files(&self) -> std::ops::Range<usize> {
        0..self.code.modules.len()
    }
}
