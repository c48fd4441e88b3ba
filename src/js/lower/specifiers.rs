//! What the lowering asks about the files of a project.

use super::module_names::ModuleName;

/// Finds what a specifier refers to.
pub(crate) trait Imports {
    fn resolve(&mut self, from: u32, specifier: &str, is_require: bool) -> Import;

    /// The specifiers that a computed name may stand for, or why nothing can be said.
    fn expand(&mut self, from: u32, name: &ModuleName, is_require: bool) -> Result<Vec<String>, String>;

    /// The files, of those that were asked for, that a path or glob in a file stands for.
    fn files_at(&mut self, _from: u32, _path: &ModuleName) -> Vec<u32> {
        Vec::new()
    }

    /// Whether the file is what importing or starting its package loads.
    fn is_main(&mut self, _file: u32) -> bool {
        false
    }

    /// The file's path from the nearest `package.json` that depends on this package. For `name?` and a file with
    /// none at all above it, its whole path.
    fn path_below(&mut self, _file: u32, _package: &str) -> Option<String> {
        None
    }

    /// Whether the file lies where its package keeps its tests.
    fn is_among_tests(&mut self, _file: u32) -> bool {
        false
    }
}

pub(crate) enum Import {
    /// A file of the project, by its number.
    File(u32),
    /// A package that is not analysed, or data.
    Outside,
    /// Code of the project that is not there, with the cause.
    Missing(String),
}
