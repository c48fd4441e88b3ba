//! Files that a framework finds by their names, as in `<files:next:app/**/route.*>`.

use globset::{GlobBuilder, GlobMatcher};

use super::{Library, PathId, StateId};
use crate::js::code::{Module, Purpose};
use crate::js::paths::Placement;
use crate::policy::{Pattern, Root};
use crate::text::Result;

const PREFIX: &str = "files:";
/// In this folder, the dots of a name separate the parts of its route.
const FLAT_ROUTES: &str = "routes";
const VERBS: [&str; 7] = ["get", "head", "post", "put", "patch", "delete", "options"];

#[derive(Clone)]
pub(super) struct Convention {
    root: String,
    /// It holds below a `package.json` that depends on one of these. With a `?` at its end, also where there is none.
    packages: Vec<String>,
    matcher: GlobMatcher,
    /// The route is the path below this folder. It is empty for the package's own.
    folder: String,
    /// If not, the file has a fixed name, as `route.ts` is.
    name_is_route: bool,
}

impl Convention {
    pub(super) fn of(pattern: &Pattern) -> Result<Option<Self>> {
        let Root::Module(root) = &pattern.root else { return Ok(None) };
        let Some(rest) = root.strip_prefix(PREFIX) else { return Ok(None) };
        let (packages, glob) = rest.split_once(':').ok_or_else(|| {
            pattern.error(format!("`<{root}>` has no glob")).with_hint("write `<files:PACKAGE:GLOB>`")
        })?;
        let anywhere = glob.strip_prefix("./").map_or(format!("**/{glob}"), str::to_owned);
        let built = GlobBuilder::new(&anywhere).literal_separator(true).empty_alternates(true).build();
        let (folder, _) = glob.split_once('/').unwrap_or_default();
        Ok(Some(Self {
            root: root.clone(),
            packages: packages.split(',').map(|name| name.trim().to_owned()).collect(),
            matcher: built.map_err(|error| pattern.error(error.to_string()))?.compile_matcher(),
            folder: folder.trim_start_matches('.').to_owned(),
            name_is_route: glob.rsplit('/').next().is_some_and(|name| name.starts_with('*')),
        }))
    }

    pub(super) fn is_for(&self, pattern: &Pattern) -> bool {
        matches!(&pattern.root, Root::Module(root) if *root == self.root)
    }

    /// Groups in parentheses and `index` add nothing to a route. A name such as `users.get.ts` has the method in it.
    fn route(&self, path: &str) -> (String, Option<String>) {
        let mut parts: Vec<_> = path.split('/').collect();
        let name = parts.pop().filter(|_| self.name_is_route).and_then(|name| name.rsplit_once('.'));
        parts.drain(..parts.iter().position(|&part| part == self.folder).map_or(0, |folder| folder + 1));
        let (stem, verb) = match name.and_then(|(stem, _)| stem.rsplit_once('.')) {
            Some((stem, verb)) if VERBS.contains(&verb) => (Some(stem), Some(verb)),
            _ => (name.map(|(stem, _)| stem), None),
        };
        match stem {
            Some(stem) if self.folder == FLAT_ROUTES && !stem.contains("...") => {
                parts.extend(stem.split('.'))
            }
            _ => parts.extend(stem),
        }
        parts.retain(|part| !part.starts_with('(') && !["index", "_index"].contains(part));
        (format!("/{}", parts.join("/")), verb.map(str::to_owned))
    }
}

impl Library {
    /// What frameworks and hosts take a module's exports for.
    pub(crate) fn convention(&self, module: &Module) -> PathId {
        let by_file = module.placement.exports;
        if module.is_imported || module.look.purpose != Purpose::Unknown {
            by_file
        } else {
            self.either(by_file, module.when_started)
        }
    }

    /// `<export:NAME>` is for the files that define that name, such as a serverless `handler`.
    pub(crate) fn by_export(&self, defines: impl Fn(&str) -> bool) -> PathId {
        let roots = self.export_roots.iter().filter(|(name, _)| defines(name));
        self.set(roots.map(|&(_, state)| state).collect())
    }

    pub(crate) fn either(&self, first: PathId, second: PathId) -> PathId {
        self.set([self.members(first), self.members(second)].concat())
    }

    /// `path_below(package)` is the file's path from the nearest `package.json` that depends on that package.
    pub(crate) fn placement(&self, mut path_below: impl FnMut(&str) -> Option<String>) -> Placement {
        let (mut placement, mut states) = (Placement::default(), Vec::<StateId>::new());
        for convention in self.conventions.iter() {
            let path = convention.packages.iter().find_map(|package| path_below(package));
            let Some(path) = path.filter(|path| convention.matcher.is_match(path)) else { continue };
            states.extend(self.roots.get(&convention.root));
            if placement.route.is_none() && convention.root.contains("/**/") {
                let (route, verb) = convention.route(&path);
                (placement.route, placement.verb) = (Some(route), verb);
            }
        }
        Placement { exports: self.set(states), ..placement }
    }
}
