//! From a path as an import spells it to a file: extensions, and the index of a folder.

use std::path::{Path, PathBuf};

use super::disk::with_ending;
use super::input::is_typescript;
use super::resolve::Resolver;

const FOR_JAVASCRIPT: [&str; 8] = [".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".mts", ".cts"];
const FOR_TYPESCRIPT: [&str; 8] = [".ts", ".tsx", ".js", ".jsx", ".mts", ".cts", ".mjs", ".cjs"];
/// An import can leave these out too, but they have no code to analyse.
const WITHOUT_CODE: [&str; 6] = [".json", ".d.ts", "/index.d.ts", "/index.json", ".node", ".vue"];

/// Who imports, and how.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Style {
    pub(super) is_require: bool,
    pub(super) is_typescript: bool,
}

impl Style {
    pub(super) fn of(importer: &Path, is_require: bool) -> Self {
        Self { is_require, is_typescript: is_typescript(importer) }
    }

    fn extensions(self) -> [&'static str; 8] {
        if self.is_typescript { FOR_TYPESCRIPT } else { FOR_JAVASCRIPT }
    }
}

impl Resolver {
    /// A file, or what a folder gives, which its `package.json` can name.
    pub(super) fn file_or_folder(&self, path: &Path, style: Style) -> Option<PathBuf> {
        self.file_or(path, style, || self.folder(path, style))
    }

    pub(super) fn file_or_index(&self, path: &Path, style: Style) -> Option<PathBuf> {
        self.file_or(path, style, || self.index(path, style))
    }

    pub(super) fn folder(&self, path: &Path, style: Style) -> Option<PathBuf> {
        let package = self.disk.is_folder(path).then(|| self.package_in(path))?;
        let main = package.and_then(|package| self.in_package(&package, ".", style).ok());
        main.or_else(|| self.index(path, style))
    }

    fn index(&self, folder: &Path, style: Style) -> Option<PathBuf> {
        self.disk.is_folder(folder).then(|| self.with_any(&folder.join("index"), &style.extensions()))?
    }

    fn file_or(&self, path: &Path, style: Style, folder: impl Fn() -> Option<PathBuf>) -> Option<PathBuf> {
        if !self.disk.is_folder(path.parent()?) {
            return None;
        }
        let as_written = || self.with_any(path, &[""]);
        // TypeScript imports a file by the name that it will have once it is compiled.
        let sources: &[&str] = match path.extension().and_then(|extension| extension.to_str()) {
            Some("js" | "jsx") => &[".ts", ".tsx", ".jsx"],
            Some("mjs") => &[".mts"],
            Some("cjs") => &[".cts"],
            _ => &[],
        };
        let stem = path.with_extension("");
        let source = || self.with_any(&stem, sources);
        let extended = || self.with_any(path, &style.extensions());
        let found = if style.is_typescript {
            let typed = self.with_any(&stem, sources.strip_suffix(&[".jsx"]).unwrap_or(sources));
            let with_extension = || path.extension().and_then(|_| as_written());
            typed
                .or_else(with_extension)
                .or_else(source)
                .or_else(extended)
                .or_else(folder)
                .or_else(as_written)
        } else {
            as_written()
                .or_else(source)
                .or_else(extended)
                .or_else(|| self.with_any(path, &[".json"]))
                .or_else(folder)
        };
        found
            .or_else(|| self.with_any(path, &WITHOUT_CODE))
            .or_else(|| sources.first().and_then(|_| self.with_any(&stem, &[".d.ts", ".d.mts", ".d.cts"])))
    }

    fn with_any(&self, path: &Path, endings: &[&str]) -> Option<PathBuf> {
        endings.iter().map(|ending| with_ending(path, ending)).find(|file| self.disk.is_file(file))
    }
}
