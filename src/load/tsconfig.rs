//! What `tsconfig.json` and `jsconfig.json` say about where files are.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use indexmap::IndexSet;
use serde_json::Value as Json;

use super::aliases::Aliases;
use super::disk::{Kind, join, with_ending};
use super::json::{entries, items, strings};
use super::package::split_name;
use super::resolve::Resolver;

const USUAL_NAMES: [&str; 2] = ["tsconfig.json", "jsconfig.json"];
/// In a file that is extended, this stands for the folder of the one that extends it.
const CONFIG_DIR: &str = "${configDir}";
/// No project has more files in all that one extends.
const MAX_LAYERS: usize = 64;

/// One configuration, with all that it extends.
pub(super) struct Config {
    file: PathBuf,
    pub(super) aliases: Rc<Aliases>,
    pub(super) root_dirs: Vec<PathBuf>,
    pub(super) out_dir: Option<PathBuf>,
    root_dir: Option<PathBuf>,
    /// The folders of `include` and `files`.
    included: Vec<PathBuf>,
    references: Vec<PathBuf>,
}

/// A file and those that it extends. An earlier one overrides a later one.
struct Layers(Vec<(PathBuf, Rc<Json>)>);

impl Config {
    /// Where the files in `outDir` may come from.
    pub(super) fn source_folders(&self) -> impl Iterator<Item = PathBuf> {
        let own = folder(&self.file);
        self.root_dir.iter().chain(&self.included).cloned().chain([own.join("src"), own.to_owned()])
    }

    /// How closely its `include` or `files` fit a folder, if at all.
    fn fit(&self, folder: &Path) -> Option<usize> {
        let around = self.included.iter().filter(|included| folder.starts_with(included));
        around.map(|included| included.iter().count()).max()
    }
}

impl Resolver {
    /// The configurations that may apply in a folder, the likeliest first.
    pub(super) fn configs_around(&self, folder: &Path) -> Rc<[Rc<Config>]> {
        self.enclosing_configs.get(folder, || {
            self.disk.lineage(folder).iter().flat_map(|above| self.configs_for(folder, above)).collect()
        })
    }

    /// Those of them that are found in `above`. One that does not include the folder still counts, since
    /// a compiler also reads what the included files import.
    pub(super) fn configs_for(&self, inner: &Path, above: &Path) -> Vec<Rc<Config>> {
        let mut configs = self.configs_in(above).to_vec();
        configs.retain(|config| config.fit(inner).is_some() || inner.starts_with(folder(&config.file)));
        configs.sort_by_key(|config| (!self.is_in_use(config, above), Reverse(config.fit(inner))));
        configs
    }

    /// A variant such as `tsconfig.test.json` is for a special occasion, unless another refers to it.
    fn is_in_use(&self, config: &Config, folder: &Path) -> bool {
        let is_usual = USUAL_NAMES.iter().any(|name| config.file.ends_with(name));
        is_usual || self.configs_in(folder).iter().any(|other| other.references.contains(&config.file))
    }

    /// Those in the folder, and all that they refer to.
    fn configs_in(&self, folder: &Path) -> Rc<[Rc<Config>]> {
        self.folder_configs.get(folder, || {
            let is_variant = |name: &str| name.starts_with("tsconfig") && name.ends_with(".json");
            let listing = self.disk.list(folder);
            let variants = listing.iter().filter(|entry| entry.kind == Kind::File && is_variant(&entry.name));
            let names = USUAL_NAMES.into_iter().chain(variants.map(|entry| entry.name.as_str()));
            let mut files: IndexSet<_> = names.map(|name| folder.join(name)).collect();
            let (mut configs, mut next) = (Vec::new(), 0);
            while let Some(file) = files.get_index(next) {
                if let Some(config) = self.config(file) {
                    files.extend(config.references.iter().cloned());
                    configs.push(config);
                }
                next += 1;
            }
            configs.into()
        })
    }

    fn config(&self, file: &Path) -> Option<Rc<Config>> {
        self.configs.get(file, || {
            let own = self.config_json(file)?;
            let mut layers = Layers(Vec::new());
            self.add_layers(file, &mut Vec::new(), &mut layers);
            let option = |name: &str| layers.places(&format!("/compilerOptions/{name}"));
            let references = items(&own["references"])
                .filter_map(|reference| self.config_file(&join(folder(file), reference["path"].as_str()?)));
            Some(Rc::new(Config {
                file: file.to_owned(),
                aliases: Rc::new(layers.aliases(self)),
                root_dirs: option("rootDirs"),
                out_dir: option("outDir").pop(),
                root_dir: option("rootDir").pop(),
                included: layers.included(),
                references: references.collect(),
            }))
        })
    }

    fn config_json(&self, file: &Path) -> Option<Rc<Json>> {
        self.config_texts.get(file, || self.disk.json(file).map(Rc::new))
    }

    /// `open` has the files that led to this one.
    fn add_layers(&self, file: &Path, open: &mut Vec<PathBuf>, layers: &mut Layers) {
        let is_new = layers.0.len() < MAX_LAYERS && layers.0.iter().all(|(known, _)| known != file);
        let Some(json) = self.config_json(file).filter(|_| is_new) else { return };
        layers.0.push((file.to_owned(), json.clone()));
        open.push(file.to_owned());
        for name in strings(&json["extends"]).collect::<Vec<_>>().into_iter().rev() {
            match self.extended(folder(file), name) {
                Some(base) if open.first() == Some(&base) => {
                    self.disk.warn_about(file, name, "these files extend each other in a circle".to_owned());
                }
                Some(base) => self.add_layers(&base, open, layers),
                // It is generated or not installed. What the file says itself still holds.
                None => {}
            }
        }
        open.pop();
    }

    fn extended(&self, folder: &Path, name: &str) -> Option<PathBuf> {
        if name.starts_with('.') || Path::new(name).is_absolute() {
            return self.config_file(&join(folder, name));
        }
        let (name, inside) = split_name(name);
        let root = match self.own_package(folder, name) {
            Some(package) => package.folder.clone(),
            None => self.installed_folder(folder, name)?,
        };
        let named = self.package_in(&root).and_then(|package| {
            let exported = strings(&package.json["exports"][&inside]).next();
            exported.or(package.json["tsconfig"].as_str().filter(|_| inside == ".")).map(str::to_owned)
        });
        self.config_file(&join(&root, &named.unwrap_or(inside)))
    }

    fn config_file(&self, path: &Path) -> Option<PathBuf> {
        let files = [path.to_owned(), with_ending(path, ".json"), path.join(USUAL_NAMES[0])];
        files.iter().find(|file| self.disk.is_file(file)).map(|file| self.disk.real(file))
    }
}

impl Layers {
    /// A setting, and the file that it is in.
    fn get(&self, pointer: &str) -> Option<(&Path, &Json)> {
        self.0.iter().find_map(|(file, json)| Some((file.as_path(), json.pointer(pointer)?)))
    }

    fn places(&self, pointer: &str) -> Vec<PathBuf> {
        let Some((file, setting)) = self.get(pointer) else { return Vec::new() };
        strings(setting).map(|place| self.place(folder(file), place)).collect()
    }

    fn place(&self, base: &Path, written: &str) -> PathBuf {
        match written.strip_prefix(CONFIG_DIR) {
            Some(rest) => join(folder(&self.0[0].0), &format!("./{rest}")),
            None => join(base, written),
        }
    }

    fn included(&self) -> Vec<PathBuf> {
        if self.get("/include").or(self.get("/files")).is_none() {
            return vec![folder(&self.0[0].0).to_owned()];
        }
        let fixed_part = |glob: PathBuf| {
            let is_fixed = |part: &&std::ffi::OsStr| !part.to_string_lossy().contains('*');
            let fixed: PathBuf = glob.iter().take_while(is_fixed).collect();
            if fixed.is_file() { folder(&fixed).to_owned() } else { fixed }
        };
        ["/include", "/files"].iter().flat_map(|setting| self.places(setting)).map(fixed_part).collect()
    }

    fn aliases(&self, resolver: &Resolver) -> Aliases {
        let base_url = self.places("/compilerOptions/baseUrl").pop();
        let mut aliases = Aliases::default();
        if let Some((file, paths)) = self.get("/compilerOptions/paths") {
            let base = base_url.as_deref().unwrap_or(folder(file));
            for (pattern, targets) in entries(paths) {
                let targets: Vec<_> = strings(targets).map(|target| self.place(base, target)).collect();
                if targets.is_empty() {
                    let message = format!("the alias `{pattern}` is ignored, since it lists no path");
                    resolver.disk.warn_about(file, pattern, message);
                } else {
                    aliases.add(pattern, targets, file);
                }
            }
        }
        aliases.roots.extend(base_url);
        aliases
    }
}

fn folder(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}
