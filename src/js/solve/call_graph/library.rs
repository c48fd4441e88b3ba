//! The library and the classes of fields, as facts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Rules;
use crate::base::Symbol;
use crate::facts::{Field, Site};
use crate::js::code::{Conversion, KeySet, Segment};
use crate::js::library::{PathId, Tag};
use crate::js::solve::program::Program;
use crate::js::solve::rows;
use crate::js::solve::sorts::{Sort, UNKNOWN};
use crate::rules::js::cells;
use crate::solver::dense::give;

/// The methods that a conversion calls, and the model that says how.
const CONVERSIONS: [(Conversion, &str, &[&str]); 3] = [
    (Conversion::Text, "%text", &["toString", "valueOf", "@@toPrimitive"]),
    (Conversion::Iterate, "%iterate", &["@@iterator", "@@asyncIterator"]),
    (Conversion::Await, "%await", &["then"]),
];

impl Program {
    pub(super) fn give_library(&mut self, rules: &mut Rules) {
        self.add_path_sites();
        let (library, fields) = (&self.library, &self.code.fields);
        let (tables, site) = (library.tables(), |path| self.site_of(path));
        let steps =
            |steps: &[(PathId, PathId)]| steps.iter().map(|&(path, next)| (site(path), site(next))).collect();
        let signatures: FxHashSet<Symbol> = self
            .code
            .functions
            .iter()
            .flat_map(|function| &function.calls)
            .filter_map(|(_, call)| call.signature)
            .collect();
        let overloads = |&path: &PathId| {
            let model = move |&signature: &Symbol| {
                Some((site(path), signature, library.model(path, Some(&fields.names[signature]))?))
            };
            signatures.iter().filter_map(model)
        };
        let marked: FxHashSet<_> =
            (tables.ends.iter().filter(|(_, pattern)| !pattern.role.is_given()).map(|&(path, _)| path))
                .chain(
                    tables
                        .tag
                        .iter()
                        .filter(|(_, tag)| matches!(tag, Tag::Lasting | Tag::Pipe))
                        .map(|&(path, _)| path),
                )
                .collect();
        let routers = tables.tag.iter().filter(|(_, tag)| matches!(tag, Tag::Application | Tag::Router));
        let hooks = CONVERSIONS.iter().flat_map(|&(how, _, names)| {
            names.iter().filter_map(move |name| Some((fields.names.find(name)?, how)))
        });
        let converter = |&(how, name, _): &(Conversion, &str, _)| {
            Some((how, library.model(library.global(name, fields), None)?))
        };
        let guesses = (0..self.code.functions.len())
            .map(crate::js::code::FunctionId::new)
            .filter(|&id| self.code[id].unnamed_result.is_some());
        give!(rules {
            class: fields.classes().collect(),
            meets: cells::meets(),
            is_public: rows(cells::PUBLIC),
            is_inherited: rows(cells::INHERITED),
            segment: self.segments(),
            has_key: self.keys_left_out(),
            member: tables
                .member
                .iter()
                .map(|&(path, field, next)| (site(path), field, site(next)))
                .collect(),
            declares: tables.member.iter().map(|&(path, field, _)| (site(path), field)).collect(),
            any_member: steps(&tables.any_member),
            part: self.parts(),
            result: self.results(),
            argument: tables
                .argument
                .iter()
                .map(|&(path, slot, next)| (site(path), slot, site(next)))
                .collect(),
            of_four: steps(&tables.of_four),
            is_callback: rows(tables.callbacks.iter().copied().map(site)),
            is_inspected: rows(library.inspected().into_iter().map(site)),
            is_marked: rows(marked.into_iter().map(site)),
            has_any_name: rows([site(self.prototypes.outside)]),
            model: tables.model.iter().map(|&(path, model)| (site(path), model)).collect(),
            overload: tables.overloaded.iter().flat_map(overloads).collect(),
            with_function: library.second_parts(),
            is_guess: rows(guesses),
            makes_router: routers.map(|&(path, tag)| (site(path), tag == Tag::Application)).collect(),
            hook: hooks.collect(),
            converter: CONVERSIONS.iter().filter_map(converter).collect(),
        });
    }

    pub(in crate::js::solve) fn parts(&self) -> Vec<(Site, Field, Site)> {
        self.library
            .tables()
            .part
            .iter()
            .map(|&(path, field, next)| (self.site_of(path), field, self.site_of(next)))
            .collect()
    }

    pub(in crate::js::solve) fn results(&self) -> Vec<(Site, Site)> {
        self.library
            .tables()
            .result
            .iter()
            .map(|&(path, next)| (self.site_of(path), self.site_of(next)))
            .collect()
    }

    /// The keys of the sets that spreads leave out.
    pub(in crate::js::solve) fn keys_left_out(&self) -> Vec<(KeySet, Field)> {
        let sets =
            self.code.functions.iter().flat_map(|function| &function.mirrors).map(|&(_, except)| except);
        sets.flat_map(|set| self.code.key_sets[set.index()].iter().map(move |&key| (set, key))).collect()
    }

    /// A constant with no dot is its own only segment.
    fn segments(&self) -> Vec<(Site, Segment, Site)> {
        let mut rows = Vec::new();
        let constants: FxHashMap<_, _> = self.constants().map(|(site, text)| (text, site)).collect();
        for (site, text) in self.constants() {
            match text.split_once('.').and_then(|(first, rest)| constants.get(first).zip(constants.get(rest)))
            {
                Some((&first, &rest)) => {
                    rows.extend([(site, Segment::First, first), (site, Segment::Rest, rest)])
                }
                None => rows.push((site, Segment::Only, site)),
            }
        }
        rows
    }

    fn add_path_sites(&mut self) {
        let known = self.prototypes;
        for path in (1..self.library.tables().paths).map(PathId::new) {
            let (site, is_prototype) =
                (self.site_of(path), self.library.is_prototype(path) || path == known.called);
            self.set_sort(site, if is_prototype { Sort::Prototype } else { Sort::Path });
            self.new.known_as.push((site, site));
            let parent = match path {
                _ if !is_prototype => UNKNOWN,
                _ if [known.object, known.container, known.called].contains(&path) => continue,
                _ if path == known.outside => self.site_of(known.container),
                // Any value that is no object is a constant, a string or a number, so they have each other's methods.
                _ if path == known.string => self.site_of(known.number),
                _ => self.site_of(known.object),
            };
            self.new.built_on.push((site, parent));
        }
        for (path, tag) in self.library.tables().tag.clone() {
            self.new.names.extend(if let Tag::Key(key) = tag {
                Some((self.site_of(path), key, key))
            } else {
                None
            });
        }
        let by_name = [known.outside, known.called].into_iter().filter_map(PathId::some);
        let by_name: Vec<_> = by_name.map(|prototype| (UNKNOWN, self.site_of(prototype))).collect();
        self.new.built_on.extend(by_name);
    }
}
