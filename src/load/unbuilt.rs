//! From a file that a build would write to the source that it is built from.

use std::path::{Path, PathBuf};

use super::input::is_declaration;
use super::probe::Style;
use super::resolve::Resolver;

const OUTPUT_FOLDERS: [&str; 14] = [
    "dist", "build", "lib", "out", "output", ".output", "compiled", "esm", "cjs", "es", "mjs", "commonjs",
    "types", "dts",
];
const SOURCE_FOLDERS: [&str; 4] = ["src", "source", "lib", ""];
const BUILT_ENDINGS: [&str; 8] = [".d.ts", ".d.mts", ".d.cts", ".esm.js", ".cjs.js", ".js", ".mjs", ".cjs"];

impl Resolver {
    pub(super) fn file_or_source(&self, path: &Path, style: Style) -> Option<PathBuf> {
        self.file_or_index(path, style).or_else(|| self.source_of(path))
    }

    pub(super) fn source_of(&self, built: &Path) -> Option<PathBuf> {
        self.source_by_config(built).or_else(|| {
            let package = self.packages_around(built.parent()?).first()?.clone();
            let output = package.folder.join(built.strip_prefix(&package.folder).ok()?.iter().next()?);
            // A `lib` that is there may well be written by hand, and then the file is simply missing.
            (!self.disk.is_folder(&output)).then(|| self.source_by_custom(built, &package.folder))?
        })
    }

    /// Through the `outDir` and `rootDir` of a `tsconfig.json`.
    pub(super) fn source_by_config(&self, built: &Path) -> Option<PathBuf> {
        self.configs_around(built.parent()?).iter().find_map(|config| {
            let within = built.strip_prefix(config.out_dir.as_ref()?).ok()?;
            config.source_folders().find_map(|folder| self.source_at(&folder.join(within)))
        })
    }

    /// By the usual names of folders: `dist/esm/a.js` comes from `src/a.ts`.
    pub(super) fn source_by_custom(&self, built: &Path, package: &Path) -> Option<PathBuf> {
        let mut within = built.strip_prefix(package).ok()?;
        while let Some(rest) = OUTPUT_FOLDERS.iter().find_map(|output| within.strip_prefix(output).ok()) {
            within = rest;
            let mut places = SOURCE_FOLDERS.iter().map(|folder| package.join(folder).join(within));
            if let Some(source) = places.find_map(|place| self.source_at(&place)) {
                return Some(source);
            }
        }
        None
    }

    /// The folder, or the one that it would be built from.
    pub(super) fn folder_or_source(&self, folder: &Path) -> Option<PathBuf> {
        let mut places = vec![folder.to_owned()];
        for config in self.configs_around(folder).iter() {
            if let Some(within) = config.out_dir.as_ref().and_then(|output| folder.strip_prefix(output).ok())
            {
                places.extend(config.source_folders().map(|source| source.join(within)));
            }
        }
        if let Some(package) = self.packages_around(folder).first() {
            let outputs = OUTPUT_FOLDERS.iter().map(|output| package.folder.join(output));
            let within = outputs.filter_map(|output| folder.strip_prefix(output).ok());
            places.extend(within.map(|within| package.folder.join("src").join(within)));
        }
        places.into_iter().find(|place| self.disk.is_folder(place))
    }

    fn source_at(&self, path: &Path) -> Option<PathBuf> {
        let name = path.file_name()?.to_str()?;
        let stem = BUILT_ENDINGS.iter().find_map(|ending| name.strip_suffix(ending)).unwrap_or(name);
        self.file_or_index(&path.with_file_name(stem), Style { is_require: false, is_typescript: true })
            .filter(|source| !is_declaration(source))
    }
}
