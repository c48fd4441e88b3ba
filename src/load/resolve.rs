//! What a specifier refers to, or why nothing is there.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use nodejs_built_in_modules::is_nodejs_builtin_module;
use rustc_hash::FxHashMap;
use serde_json::Value as Json;

use super::aliases::Aliases;
use super::disk::{ByPath, Disk, is_installed, join};
use super::exports::Targets;
use super::input::{Language, is_declaration};
use super::installed::NodeResolvers;
use super::package::{Package, split_name};
use super::probe::Style;
use super::tsconfig::Config;
use super::workspace::{Members, is_local};

/// Extensions of files that are imported as data, or that a bundler turns into data.
const ASSETS: &str = "json json5 jsonc yaml yml toml xml csv txt md mdx html htm hbs ejs pug sql graphql gql \
    css scss sass less styl pcss svg png jpg jpeg gif webp avif ico bmp woff woff2 ttf otf eot mp3 mp4 wav ogg \
    webm pdf wasm node";
/// With one of these after a `?`, a bundler gives a file's text or address, or a worker.
const DATA_QUERIES: [&str; 5] = ["raw", "url", "inline", "worker", "sharedworker"];

/// A longer specifier is no path, but data in a URL.
const MAX_PATH_BYTES: usize = 4096;

/// Its answers depend on the importing file alone, and not on which folder is scanned.
pub(super) struct Resolver {
    pub(super) disk: Disk,
    pub(super) node_resolvers: NodeResolvers,
    pub(super) packages: ByPath<Option<Rc<Package>>>,
    pub(super) enclosing_packages: ByPath<Rc<[Rc<Package>]>>,
    pub(super) main_files: ByPath<Rc<[PathBuf]>>,
    pub(super) workspaces: ByPath<Rc<Members>>,
    pub(super) config_texts: ByPath<Option<Rc<Json>>>,
    pub(super) configs: ByPath<Option<Rc<Config>>>,
    pub(super) folder_configs: ByPath<Rc<[Rc<Config>]>>,
    pub(super) enclosing_configs: ByPath<Rc<[Rc<Config>]>>,
    pub(super) folder_aliases: ByPath<Rc<Aliases>>,
    pub(super) enclosing_aliases: ByPath<Rc<[Rc<Aliases>]>>,
    answers: ByPath<Rc<RefCell<Answers>>>,
}

type Answers = FxHashMap<(String, Style), Resolution>;

#[derive(Clone)]
pub(super) enum Resolution {
    /// With its links followed.
    Code(PathBuf),
    /// Somebody else's package, data, or only types.
    Outside,
    /// With the cause.
    Missing(String),
}

/// A file, or why it is missing. `None` if the name is not one of the project's.
type Lookup = Option<Result<PathBuf, String>>;

impl Resolver {
    pub(super) fn new() -> Self {
        Self {
            disk: Disk::new(),
            node_resolvers: NodeResolvers::default(),
            packages: ByPath::default(),
            enclosing_packages: ByPath::default(),
            main_files: ByPath::default(),
            workspaces: ByPath::default(),
            config_texts: ByPath::default(),
            configs: ByPath::default(),
            folder_configs: ByPath::default(),
            enclosing_configs: ByPath::default(),
            folder_aliases: ByPath::default(),
            enclosing_aliases: ByPath::default(),
            answers: ByPath::default(),
        }
    }

    pub(super) fn resolve(&self, folder: &Path, specifier: &str, style: Style) -> Resolution {
        let answers = self.answers.get(folder, Rc::default);
        let mut answers = answers.borrow_mut();
        answers
            .entry((specifier.to_owned(), style))
            .or_insert_with(|| self.answer(folder, specifier, style))
            .clone()
    }

    fn answer(&self, folder: &Path, specifier: &str, style: Style) -> Resolution {
        if is_nodejs_builtin_module(specifier) || specifier.is_empty() || specifier.len() > MAX_PATH_BYTES {
            return Resolution::Outside;
        }
        // `?` and `#` can be part of a name. If no file has that name, they start a query.
        let last_part = specifier.rfind('/').unwrap_or(0);
        let query_start = specifier.match_indices(['?', '#']).find(|&(at, _)| at > last_part);
        let (name, query) =
            query_start.map_or((specifier, ""), |(at, _)| (&specifier[..at], &specifier[at + 1..]));
        match self.look_up(folder, specifier, style) {
            Some(Ok(file)) if has_code(&file, style) => Resolution::Code(self.disk.real(&file)),
            Some(Ok(_)) => Resolution::Outside,
            _ if query.split('&').any(|word| DATA_QUERIES.contains(&word)) => Resolution::Outside,
            _ if name != specifier => self.answer(folder, name, style),
            Some(Err(cause)) if !is_asset(name) => Resolution::Missing(cause),
            _ => Resolution::Outside,
        }
    }

    fn look_up(&self, folder: &Path, specifier: &str, style: Style) -> Lookup {
        if is_relative(specifier) {
            return Some(self.relative(folder, specifier, style));
        }
        let (name, _) = split_name(specifier);
        let range = self
            .packages_around(folder)
            .iter()
            .find_map(|package| Some(package.dependency(name)?.to_owned()));
        let aliased = self.aliased(folder, specifier, range.is_some(), style);
        if let Some(Ok(_)) = aliased {
            return aliased;
        }
        let found = if specifier.starts_with('#') {
            self.subpath_import(folder, specifier, style)
        } else if Path::new(specifier).is_absolute() {
            Some(self.relative(folder, specifier, style))
        } else {
            self.package_file(folder, specifier, style)
        };
        match (found, range) {
            (Some(Ok(file)), _) => Some(Ok(file)),
            _ if self.is_virtual(folder, specifier) => None,
            (None, Some(range)) => is_local(&range).then(|| {
                Err(format!("`{name}` is declared as `{range}`, but the repository has no such package"))
            }),
            (found, _) => aliased.or(found).or_else(|| {
                let is_alias = specifier.starts_with(['#', '~']) || specifier.starts_with("@/") || name == "$lib";
                is_alias.then(|| Err(format!("no `tsconfig.json`, `jsconfig.json` or `package.json` says what `{specifier}` stands for")))
            }),
        }
    }

    fn relative(&self, folder: &Path, specifier: &str, style: Style) -> Result<PathBuf, String> {
        let path = join(folder, specifier);
        let names_a_folder = matches!(specifier.rsplit('/').next(), Some("" | "." | ".."));
        let found =
            if names_a_folder { self.folder(&path, style) } else { self.file_or_folder(&path, style) };
        found
            .or_else(|| self.in_root_dirs(folder, &path, style))
            .or_else(|| self.source_of(&path))
            .ok_or_else(|| {
                if self.disk.is_folder(&path) {
                    format!("the folder `{}` has no index file", self.disk.name(&path))
                } else {
                    format!("there is no file `{}`", self.disk.name(&path))
                }
            })
    }

    /// The folders of `rootDirs` count as one.
    fn in_root_dirs(&self, folder: &Path, path: &Path, style: Style) -> Option<PathBuf> {
        self.configs_around(folder).iter().find_map(|config| {
            let within = config.root_dirs.iter().filter_map(|root| path.strip_prefix(root).ok());
            let within = within.min_by_key(|within| within.as_os_str().len())?;
            config.root_dirs.iter().find_map(|root| self.file_or_folder(&root.join(within), style))
        })
    }

    /// A package that is declared comes before a file that a root or a catch-all happens to find.
    fn aliased(&self, folder: &Path, specifier: &str, is_declared: bool, style: Style) -> Lookup {
        let find = |path: &PathBuf| self.file_or_folder(path, style).or_else(|| self.source_of(path));
        let mut cause = None;
        for aliases in self.aliases_around(folder).iter() {
            if let Some((alias, mut paths)) = aliases.apply(specifier)
                && !(is_declared && alias.is_catch_all())
            {
                // Such a path only shows the compiler the types of a package.
                paths.retain(|path| !is_declaration(path) && (!is_installed(path) || is_installed(folder)));
                if let Some(file) = paths.iter().find_map(find) {
                    return Some(Ok(file));
                }
                if let Some(path) = paths.first().filter(|_| !alias.is_catch_all()) {
                    let [file, path] = [&alias.declared_in, path].map(|path| self.disk.name(path));
                    cause.get_or_insert(format!(
                        "`{file}` maps `{specifier}` to `{path}`, which is not there"
                    ));
                }
            }
            for root in aliases.roots.iter().filter(|_| !is_declared && !specifier.starts_with('/')) {
                let path = join(root, specifier);
                if let Some(file) = self.file_or_folder(&path, style) {
                    return Some(Ok(file));
                }
                if specifier.split_once('/').is_some_and(|(first, _)| self.disk.is_folder(&root.join(first)))
                {
                    cause.get_or_insert_with(|| format!("there is no file `{}`", self.disk.name(&path)));
                }
            }
        }
        cause.map(Err)
    }

    /// A name in the `imports` of the nearest package.
    fn subpath_import(&self, folder: &Path, specifier: &str, style: Style) -> Lookup {
        let package = self.packages_around(folder).first()?.clone();
        let targets = Targets::of(&package.json["imports"], specifier, style)?;
        match (targets.loaded.first(), self.target(&package, &targets, style)) {
            (Some(other), _) if !other.starts_with('.') => {
                // A package that is not installed is as good as one with no code.
                self.package_file(folder, other, style).or_else(|| Some(Ok(package.file())))
            }
            (_, Some(file)) => Some(Ok(file)),
            (target, None) => Some(Err(self.not_built(&package, target?))),
        }
    }

    fn package_file(&self, folder: &Path, specifier: &str, style: Style) -> Lookup {
        let (name, inside) = split_name(specifier);
        let linked =
            || self.package_in(&self.installed_folder(folder, name).filter(|real| !is_installed(real))?);
        match self.own_package(folder, name).or_else(linked) {
            Some(package) => Some(self.in_package(&package, &inside, style)),
            None => self.installed_file(folder, name, specifier, style).map(Ok),
        }
    }
}

pub(super) fn is_relative(specifier: &str) -> bool {
    matches!(specifier.split(['/', '\\']).next(), Some("." | ".."))
}

pub(super) fn is_asset(name: &str) -> bool {
    name.rsplit_once('.')
        .is_some_and(|(_, own)| ASSETS.split(' ').any(|asset| own.eq_ignore_ascii_case(asset)))
}

/// `require` takes a file with no extension for JavaScript.
fn has_code(file: &Path, style: Style) -> bool {
    let is_bare = style.is_require && !file.file_name().unwrap_or_default().to_string_lossy().contains('.');
    is_bare || Language::of(file) == Some(Language::Js) && !is_declaration(file)
}
