//! What the analysis leaves out or guesses. The output counts and names each.

/// Something that the analysis cannot follow, or follows less exactly than usual.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    Eval,
    With,
    ComputedImport,
    MissingImport,
    BrowserScript,
    TestFile,
    VendoredLibrary,
    UnrelatedFile,
    GuessedHandler,
    GuessedLookup,
    MergedCalls,
    MergedObjects,
    Coarse,
}

impl Gap {
    /// A name for JSON, and what happened.
    pub(crate) fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Eval => ("eval", "code in a string is not analysed"),
            Self::With => ("with", "names inside `with` are not looked up in its object"),
            Self::ComputedImport => {
                ("computed-import", "a computed `require` or `import` is taken for outside code")
            }
            Self::MissingImport => {
                ("missing-import", "an import of a file that is not there is taken for outside code")
            }
            Self::BrowserScript => {
                ("browser-script", "a script for browsers that the server does not import is not analysed")
            }
            Self::TestFile => {
                ("test-file", "a file of tests that the server does not import is not analysed")
            }
            Self::VendoredLibrary => {
                ("vendored-library", "a copy of a library that the server does not import is not analysed")
            }
            Self::UnrelatedFile => {
                ("unrelated-file", "a file that nothing connects with the server is not analysed")
            }
            Self::GuessedLookup => (
                "guessed-lookup",
                "a method is taken for a lookup by its name, so its answer does not carry its arguments",
            ),
            Self::GuessedHandler => (
                "guessed-handler",
                "a function is taken for a request handler by the names of its parameters, or a directive",
            ),
            Self::MergedCalls => {
                ("merged-calls", "some calls of a function were analysed together, which can add findings")
            }
            Self::Coarse => (
                "coarse",
                "objects spread everywhere, so the whole program was analysed coarsely and many findings can be spurious",
            ),
            Self::MergedObjects => {
                ("merged-objects", "objects were merged where too many meet, which can add findings")
            }
        }
    }
}
