//! Which of its data a template prints without escaping it. EJS, Pug, Handlebars, Mustache and Nunjucks are read.

mod expressions;
mod pug;
mod tags;

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::text::Source;

/// The names that lead from the data to a value.
pub(crate) type Chain = Vec<String>;
/// In a chain: any element or member.
pub(crate) const ELEMENT: &str = "*";

pub(crate) const EXTENSIONS: [&str; 11] =
    ["ejs", "pug", "jade", "hbs", "handlebars", "mustache", "njk", "nunjucks", "nunj", "html", "eta"];

/// How many files one view may include, and through how many variables a value is followed.
const MAX_FILES: usize = 200;
const MAX_VARIABLES: usize = 4;
const MAX_CHAINS: usize = 500;
/// An engine puts a view into one of these, without being told so in the view.
const LAYOUTS: [&str; 2] = ["layout", "layouts/main"];

/// The files of a project that may be templates. They are only read once a view is asked for.
pub(crate) struct Views<'v> {
    read: &'v dyn Fn() -> Vec<Source>,
    files: OnceCell<Vec<Source>>,
}

/// What has been read of a template and of those that it includes. Scopes are not told apart.
#[derive(Default)]
struct Reading {
    raw: Vec<Chain>,
    /// A variable, and what it can be.
    bindings: Vec<(String, Chain)>,
    /// The parameters of each mixin or macro, and the arguments of each call of one.
    definitions: Vec<(String, Vec<String>)>,
    calls: Vec<(String, Vec<Vec<Chain>>)>,
    /// Each with what `this` is there.
    includes: Vec<(String, Vec<Chain>)>,
}

impl<'v> Views<'v> {
    pub(crate) fn new(read: &'v dyn Fn() -> Vec<Source>) -> Self {
        Self { read, files: OnceCell::new() }
    }

    pub(crate) fn printed_by(&self, template: &str, is_pug: bool) -> Vec<Chain> {
        let mut reading = Reading::default();
        reading.add(template, is_pug, &[Chain::new()]);
        self.finish(reading, "")
    }

    /// `None` if there is no such view.
    pub(crate) fn printed_by_view(&self, name: &str) -> Option<Vec<Chain>> {
        let (mut reading, files) = (Reading::default(), self.named(name, ""));
        let first = files.first()?.name();
        for layout in
            LAYOUTS.into_iter().filter(|_| !is_pug(first)).flat_map(|layout| self.named(layout, first))
        {
            reading.add(layout.text(), false, &[Chain::new()]);
        }
        // In a layout, that is the view itself.
        reading.raw.retain(|chain| chain != &["body"]);
        files.iter().for_each(|file| reading.add(file.text(), is_pug(file.name()), &[Chain::new()]));
        Some(self.finish(reading, first))
    }

    fn finish(&self, mut reading: Reading, from: &str) -> Vec<Chain> {
        let mut seen = FxHashSet::default();
        while let Some((name, contexts)) = reading.includes.pop().filter(|_| seen.len() < MAX_FILES) {
            for file in self
                .named(&name, from)
                .into_iter()
                .filter(|file| seen.insert((file.name(), contexts.clone())))
            {
                reading.add(file.text(), is_pug(file.name()), &contexts);
            }
        }
        reading.resolved()
    }

    /// Where a server keeps its views is seldom a constant. So any file counts whose path ends in the name,
    /// but those in a folder for views come first. An included one is of the same kind as `from`.
    fn named(&self, name: &str, from: &str) -> Vec<&Source> {
        let wanted = format!("/{}", without_extension(name.trim_start_matches(['.', '/'])));
        let is_it = |file: &&Source| {
            let stem = format!("/{}", without_extension(file.name()));
            (stem.ends_with(&wanted)
                || stem.strip_suffix("/index").is_some_and(|folder| folder.ends_with(&wanted)))
                && (from.is_empty() || extension(from) == extension(file.name()))
                && extension(name).is_none_or(|own| Some(own) == extension(file.name()))
        };
        let all: Vec<_> = self.files.get_or_init(self.read).iter().filter(is_it).collect();
        let is_direct = |file: &&Source| {
            ["views", "templates"].iter().any(|folder| file.name().contains(&format!("{folder}{wanted}")))
        };
        if from.is_empty() && all.iter().any(is_direct) {
            all.into_iter().filter(is_direct).collect()
        } else {
            all
        }
    }
}

impl Reading {
    fn add(&mut self, template: &str, is_pug: bool, contexts: &[Chain]) {
        if is_pug { self.add_pug(template) } else { self.add_tags(template, contexts) }
    }

    /// The raw values, and what the variables among them stand for.
    fn resolved(mut self) -> Vec<Chain> {
        for (name, arguments) in &self.calls {
            for (_, parameters) in self.definitions.iter().filter(|(own, _)| own == name) {
                let each = parameters.iter().zip(arguments);
                self.bindings.extend(each.flat_map(|(parameter, chains)| {
                    chains.iter().map(|chain| (parameter.clone(), chain.clone()))
                }));
            }
        }
        let (mut all, mut done) = (indexmap::IndexSet::<_>::from_iter(self.raw), 0);
        for _ in 0..MAX_VARIABLES {
            let meant = all.iter().skip(std::mem::replace(&mut done, all.len())).flat_map(|chain: &Chain| {
                let bound = self.bindings.iter().filter(|(name, _)| chain.first() == Some(name));
                bound.map(|(_, start)| [start, &chain[1..]].concat())
            });
            let meant: Vec<_> = meant.take(MAX_CHAINS).collect();
            all.extend(meant);
        }
        all.into_iter().collect()
    }
}

fn extension(name: &str) -> Option<&str> {
    name.rsplit_once('.').map(|(_, extension)| extension).filter(|extension| EXTENSIONS.contains(extension))
}

fn without_extension(name: &str) -> &str {
    extension(name).map_or(name, |extension| &name[..name.len() - extension.len() - 1])
}

fn is_pug(name: &str) -> bool {
    matches!(extension(name), Some("pug" | "jade"))
}
