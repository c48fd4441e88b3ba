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
    WeakGuess,
    WideGuess,
    UnreadTemplate,
    WindowsPath,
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
                | Self::WeakGuess
                | Self::WideGuess
        )
    }

    pub(crate) fn skips_a_file(self) -> bool {
        matches!(self, Self::BrowserScript | Self::TestFile | Self::VendoredLibrary | Self::UnrelatedFile)
    }

    /// A name for JSON, and what happened.
    pub(crate) fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Eval => ("eval", "this runs code from a string, and eosin does not analyse that code"),
            Self::With => (
                "with",
                "inside a `with` statement, eosin does not look names up in its object, so a flow through them can be missed",
            ),
            Self::ComputedImport => (
                "computed-import",
                "eosin cannot tell which file this `require` or `import` loads, so it does not follow data into that file",
            ),
            Self::MissingImport => (
                "missing-import",
                "the imported file is not there, so eosin does not follow data into it. If a build makes the file, build first",
            ),
            Self::BrowserScript => (
                "browser-script",
                "skipped a script for browsers, since the server does not import it. `--all-files` includes it",
            ),
            Self::TestFile => (
                "test-file",
                "skipped a file of tests, since the server does not import it. `--all-files` includes it",
            ),
            Self::VendoredLibrary => (
                "vendored-library",
                "skipped a copy of a library, since the server does not import it. `--all-files` includes it",
            ),
            Self::UnrelatedFile => (
                "unrelated-file",
                "skipped a file, since no import connects it with the server. `--all-files` includes it",
            ),
            Self::GuessedLookup => (
                "guessed-lookup",
                "assumed from its name or its `await` that this call returns stored data, not its arguments. If it does return them, a flaw after it is missed until you add a model: `eosin unmodelled`",
            ),
            Self::GuessedHandler => (
                "guessed-handler",
                "assumed that this function handles requests, because of the names of its parameters or a directive",
            ),
            Self::UnreadTemplate => (
                "unread-template",
                "a template that is given untrusted data was not found, so it is assumed to escape all that it prints",
            ),
            Self::WindowsPath => (
                "windows-path",
                "untrusted data in this path can have `\\` but no `/`, so it is assumed to stay in its folder. On Windows it may not",
            ),
            Self::WeakGuess => (
                "weak-guess",
                "this call has no model and gets untrusted data only inside an object. Its result reaches a sink, which is not listed until the call has a model",
            ),
            Self::WideGuess => (
                "wide-guess",
                "many findings rest on the guess that this call returns what it is given, so only one is listed until it has a model",
            ),
            Self::Crowded => (
                "crowded-value",
                "this value can be so many functions or objects that eosin has left some out, so a flow through it can be missed",
            ),
            Self::TooManyFacts => (
                "crowded-taint",
                "untrusted data gets into this value in so many ways that eosin has not followed them all",
            ),
            Self::TooDeep => (
                "deep-taint",
                "untrusted data lies so deep inside this object that eosin has stopped following it",
            ),
            Self::ThrownFunction => (
                "thrown-function",
                "a function is thrown here, alone or in an object, and eosin does not follow a call of it where it is caught",
            ),
            Self::StrayWrite => (
                "unknown-key",
                "untrusted data is written under an unknown key into a long-lived object. eosin assumes that no read of a named field, such as `.port`, gets it",
            ),
        }
    }
}
