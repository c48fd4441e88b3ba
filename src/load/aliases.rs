//! Names that stand for paths, and those of them that `package.json`, Babel or a framework declares.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde_json::Value as Json;

use super::disk::join;
use super::json::{entries, items, strings};
use super::package::Package;
use super::resolve::Resolver;

const BABEL_FILES: [&str; 3] = [".babelrc", ".babelrc.json", "babel.config.json"];

/// The packages that show a framework, its aliases, and the folders that each may stand for.
const FRAMEWORKS: [(&[&str], &[&str], &[&str]); 13] = [
    (&["@sveltejs/kit"], &["$lib"], &["src/lib"]),
    (NUXT, &["~", "@"], &["app", ".", "src"]),
    (NUXT, &["~~", "@@"], &["."]),
    (NUXT, &["#shared"], &["shared"]),
    (NUXT, &["#server"], &["server"]),
    (NITRO, &["~", "@"], &["server", "."]),
    (NITRO, &["~~", "@@"], &["."]),
    (&["@vue/cli-service"], &["@"], &["src"]),
    (&["@solidjs/start", "solid-start"], &["~"], &["src"]),
    (&["@docusaurus/core"], &["@site"], &["."]),
    (&["@redwoodjs/api", "@redwoodjs/web", "@quasar/app-vite", "@quasar/app-webpack"], &["src"], &["src"]),
    (&["@quasar/app-vite", "@quasar/app-webpack"], &["app"], &["."]),
    (&["meteor-node-stubs"], &[""], &["."]),
];
const NUXT: &[&str] = &["nuxt", "nuxt3", "nuxt-edge"];
const NITRO: &[&str] = &["nitropack", "nitro"];
/// Modules that Nuxt and Nitro make up while they build.
const VIRTUAL_MODULES: [&str; 7] =
    ["#imports", "#app", "#build", "#components", "#internal", "#nitro", "#head"];

#[derive(Default)]
pub(super) struct Aliases {
    patterns: Vec<Alias>,
    /// Folders in which any bare name is looked for.
    pub(super) roots: Vec<PathBuf>,
}

pub(super) struct Alias {
    /// It and its targets can have one `*`.
    pattern: String,
    targets: Vec<PathBuf>,
    pub(super) declared_in: PathBuf,
}

impl Alias {
    /// Whether it also matches the names of packages, as `*` and `@*` do.
    pub(super) fn is_catch_all(&self) -> bool {
        self.pattern.trim_start_matches('@').starts_with('*')
    }
}

impl Aliases {
    pub(super) fn add(&mut self, pattern: &str, targets: Vec<PathBuf>, declared_in: &Path) {
        self.patterns.push(Alias {
            pattern: pattern.to_owned(),
            targets,
            declared_in: declared_in.to_owned(),
        });
    }

    /// The alias that fits best, and the paths that it gives.
    pub(super) fn apply(&self, specifier: &str) -> Option<(&Alias, Vec<PathBuf>)> {
        let (alias, star) =
            best_match(self.patterns.iter().map(|alias| (&*alias.pattern, alias)), specifier)?;
        let fill = |target: &PathBuf| match target.to_str().and_then(|text| text.rsplit_once('*')) {
            Some((before, after)) => join(Path::new(""), &format!("{before}{star}{after}")),
            None => target.clone(),
        };
        Some((alias, alias.targets.iter().map(fill).collect()))
    }

    /// An alias for a name, and for all below it.
    fn add_prefix(&mut self, name: &str, targets: Vec<PathBuf>, declared_in: &Path) {
        let name = name.trim_end_matches('/');
        self.add(&format!("{name}/*"), targets.iter().map(|target| target.join("*")).collect(), declared_in);
        self.add(name, targets, declared_in);
    }

    fn add_package(&mut self, package: &Package) {
        let (file, place) = (package.file(), |path: &str| join(&package.folder, path));
        for (name, target) in entries(&package.json["_moduleAliases"]) {
            self.add_prefix(name, strings(target).map(place).collect(), &file);
        }
        self.roots.extend(strings(&package.json["_moduleDirectories"]).map(place));
        let words = package.scripts().flat_map(str::split_whitespace);
        let node_paths = words.filter_map(|word| word.strip_prefix("NODE_PATH="));
        self.roots.extend(node_paths.flat_map(|list| list.trim_matches(['"', '\'']).split(':')).map(place));
        self.add_babel(&package.json["babel"], &file);
        for (_, names, folders) in FRAMEWORKS.iter().filter(|(signs, ..)| uses_any(package, signs)) {
            for name in *names {
                self.add_prefix(name, folders.iter().copied().map(place).collect(), &file);
            }
        }
    }

    fn add_babel(&mut self, config: &Json, file: &Path) {
        let place = |path: &str| join(file.parent().unwrap_or(file), path);
        let sections = [config].into_iter().chain(entries(&config["env"]).map(|(_, section)| section));
        let plugins = sections.flat_map(|section| items(&section["plugins"]));
        for plugin in
            plugins.filter(|plugin| plugin[0].as_str().is_some_and(|name| name.ends_with("module-resolver")))
        {
            self.roots.extend(strings(&plugin[1]["root"]).map(place));
            for (name, targets) in entries(&plugin[1]["alias"]) {
                // Any other target is the name of a package.
                let paths = strings(targets).filter(|target| target.starts_with('.'));
                let targets: Vec<_> = paths.map(|target| place(&target.replace("\\1", "*"))).collect();
                match name.strip_prefix('^') {
                    _ if targets.is_empty() => {}
                    Some(regex) => {
                        let pattern = regex.trim_end_matches('$').replace("(.+)", "*").replace("(.*)", "*");
                        self.add(&pattern.replace('\\', ""), targets, file);
                    }
                    None => self.add_prefix(name, targets, file),
                }
            }
        }
    }
}

impl Resolver {
    /// All that may apply in a folder, the likeliest first.
    pub(super) fn aliases_around(&self, folder: &Path) -> Rc<[Rc<Aliases>]> {
        self.enclosing_aliases.get(folder, || {
            let mut all = Vec::new();
            for above in self.disk.lineage(folder).iter() {
                all.extend(self.configs_for(folder, above).iter().map(|config| config.aliases.clone()));
                all.push(self.aliases_in(above));
            }
            all.into()
        })
    }

    pub(super) fn is_virtual(&self, folder: &Path, specifier: &str) -> bool {
        VIRTUAL_MODULES.contains(&specifier.split('/').next().unwrap_or(specifier))
            && self
                .packages_around(folder)
                .iter()
                .any(|package| uses_any(package, NUXT) || uses_any(package, NITRO))
    }

    fn aliases_in(&self, folder: &Path) -> Rc<Aliases> {
        self.folder_aliases.get(folder, || {
            let mut aliases = Aliases::default();
            for file in BABEL_FILES.map(|name| folder.join(name)) {
                // Babel takes JSON5, so only a file that matters here has to be plain JSON.
                if self.disk.text(&file).is_some_and(|source| source.text().contains("module-resolver")) {
                    self.disk.json(&file).inspect(|config| aliases.add_babel(config, &file));
                }
            }
            self.package_in(folder).inspect(|package| aliases.add_package(package));
            Rc::new(aliases)
        })
    }
}

/// The value of the pattern that equals the name, or else has the longest text before its `*`, and what
/// the `*` stands for.
pub(super) fn best_match<'p, 'n, T>(
    patterns: impl Iterator<Item = (&'p str, T)>,
    name: &'n str,
) -> Option<(T, &'n str)> {
    let rate = |(pattern, value): (&str, T)| match pattern.split_once('*') {
        None => (pattern == name).then_some(((usize::MAX, 0), value, "")),
        Some((before, after)) => {
            Some(((before.len(), after.len()), value, name.strip_prefix(before)?.strip_suffix(after)?))
        }
    };
    let best = patterns.filter_map(rate).min_by_key(|&(fit, ..)| std::cmp::Reverse(fit));
    best.map(|(_, value, star)| (value, star))
}

fn uses_any(package: &Package, names: &[&str]) -> bool {
    names.iter().any(|name| package.dependency(name).is_some())
}
