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
    WideGuess,
    UnreadTemplate,
    Crowded,
    TooManyFacts,
    TooDeep,
    StrayWrite,
    ThrownFunction,
}

impl Gap {
    /// Whether the analysis has left something out there to stay small.
    pub(crate) fn is_a_limit(self) -> bool {
        matches!(
            self,
            Self::Crowded
                | Self::TooManyFacts
                | Self::TooDeep
                | Self::StrayWrite
                | Self::ThrownFunction
                | Self::WideGuess
        )
    }

    pub(crate) fn skips_a_file(self) -> bool {
        matches!(self, Self::BrowserScript | Self::TestFile | Self::VendoredLibrary | Self::UnrelatedFile)
    }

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
            Self::UnreadTemplate => (
                "unread-template",
                "a template that is given untrusted data was not found, so it is assumed to escape all that it prints",
            ),
            Self::WideGuess => (
                "wide-guess",
                "many findings rest on the guess that this call returns what it is given, so only one is listed until it has a model",
            ),
            Self::Crowded => (
                "crowded-value",
                "too many functions or objects meet in one value, so calls and writes through it can be missed",
            ),
            Self::TooManyFacts => {
                ("crowded-taint", "a value is tainted in too many ways, and some of them are not followed")
            }
            Self::TooDeep => ("deep-taint", "taint that lies too deep inside an object is not followed"),
            Self::ThrownFunction => (
                "thrown-function",
                "a function that is thrown, or is in a thrown object, cannot be called where it is caught",
            ),
            Self::StrayWrite => (
                "unknown-key",
                "a write with an unknown key into an object that outlives the request taints no field that is read by name",
            ),
        }
    }
}
