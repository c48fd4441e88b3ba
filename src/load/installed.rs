//! Packages in `node_modules`. They are built, so Node.js's own algorithm finds their files.

use std::io;
use std::path::{Path, PathBuf};

use oxc_resolver::{FileMetadata, FileSystem, FileSystemOs, ResolveError, ResolveOptions, ResolverGeneric};

use super::disk::is_installed;
use super::probe::Style;
use super::resolve::Resolver;

/// For `import` and for `require`, to which a package can export different files.
pub(super) struct NodeResolvers([ResolverGeneric<OnlyInstalled>; 2]);

/// Shows the project's own `package.json` as empty. oxc gives up on one that it cannot read.
struct OnlyInstalled(FileSystemOs);

impl Default for NodeResolvers {
    fn default() -> Self {
        let strings = |texts: &[&str]| texts.iter().map(|&text| text.to_owned()).collect();
        Self(["import", "require"].map(|condition| {
            ResolverGeneric::new(ResolveOptions {
                condition_names: strings(&["node", "module-sync", condition]),
                extensions: strings(&[".js", ".mjs", ".cjs", ".jsx", ".ts", ".tsx", ".json"]),
                node_path: false,
                ..ResolveOptions::default()
            })
        }))
    }
}

impl Resolver {
    /// With links followed, so it can lie outside `node_modules`.
    pub(super) fn installed_folder(&self, folder: &Path, name: &str) -> Option<PathBuf> {
        Some(self.disk.real(&self.modules_with(folder, name)?.join(name)))
    }

    pub(super) fn installed_file(
        &self,
        folder: &Path,
        name: &str,
        specifier: &str,
        style: Style,
    ) -> Option<PathBuf> {
        let resolver = &self.node_resolvers.0[usize::from(style.is_require)];
        Some(resolver.resolve(self.modules_with(folder, name)?, specifier).ok()?.into_path_buf())
    }

    /// The nearest `node_modules` that has the package, as a folder or as one file.
    fn modules_with(&self, folder: &Path, name: &str) -> Option<PathBuf> {
        folder.ancestors().map(|above| above.join("node_modules")).find(|modules| {
            self.disk.is_folder(modules)
                && (self.disk.is_folder(&modules.join(name))
                    || self.disk.is_file(&modules.join(format!("{name}.js"))))
        })
    }
}

impl FileSystem for OnlyInstalled {
    fn new() -> Self {
        Self(FileSystemOs::new())
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.read_to_string(path).map(String::into_bytes)
    }

    fn read_to_string(&self, path: &Path) -> io::Result<String> {
        let bytes = self.0.read(path)?;
        Ok(if is_installed(path) { String::from_utf8_lossy(&bytes).into_owned() } else { "{}".to_owned() })
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        self.0.metadata(path)
    }

    fn symlink_metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        self.0.symlink_metadata(path)
    }

    fn read_link(&self, path: &Path) -> Result<PathBuf, ResolveError> {
        self.0.read_link(path)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        self.0.canonicalize(path)
    }
}
