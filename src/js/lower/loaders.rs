//! The paths that a file hands to code that may load them, as in `autoload("./models")` or `new Worker(file)`.

use oxc_ast::ast::*;

/// Parts of the names of functions that load files, or list them to be loaded.
const LOADING_WORDS: [&str; 8] = ["load", "require", "glob", "walk", "readdir", "worker", "fork", "pool"];
const OTHER_WORDS: [&str; 4] = ["upload", "download", "payload", "global"];
/// The options by which frameworks and ORMs are told where code is.
const LOADING_OPTIONS: [&str; 10] = [
    "dir",
    "directory",
    "dirname",
    "glob",
    "controllers",
    "middlewares",
    "entities",
    "migrations",
    "models",
    "subscribers",
];

/// The first argument, if the function or its object is named like a loader.
pub(super) fn path_given_to<'e, 'a>(
    callee: &Expression<'a>,
    arguments: &'e [Argument<'a>],
) -> Option<&'e Expression<'a>> {
    let names = match callee {
        // Imports are followed exactly.
        Expression::Identifier(name) if name.name == "require" => return None,
        Expression::Identifier(name) => [Some(name.name.as_str()), None],
        Expression::StaticMemberExpression(member) => [
            Some(member.property.name.as_str()),
            member.object.get_identifier_reference().map(|name| name.name.as_str()),
        ],
        Expression::CallExpression(call) => {
            [call.common_js_require().map(|module| module.value.as_str()), None]
        }
        _ => return None,
    };
    let is_of_loader = |name: &str| {
        let name = name.to_ascii_lowercase();
        LOADING_WORDS.iter().any(|word| name.contains(word))
            && !OTHER_WORDS.iter().any(|word| name.contains(word))
    };
    arguments.first()?.as_expression().filter(|_| names.into_iter().flatten().any(is_of_loader))
}

/// The value or its elements, if the option is one that loaders have.
pub(super) fn paths_in<'e, 'a>(option: &'e ObjectProperty<'a>) -> Vec<&'e Expression<'a>> {
    match &option.value {
        _ if !option.key.static_name().is_some_and(|name| LOADING_OPTIONS.contains(&&*name)) => Vec::new(),
        Expression::ArrayExpression(list) => {
            list.elements.iter().filter_map(|path| path.as_expression()).collect()
        }
        path => vec![path],
    }
}

/// A string such as `migrations/*.js` is for a loader, wherever it stands.
pub(super) fn is_glob_of_code(text: &str) -> bool {
    text.contains("/*") && [".js", ".ts", "js}", "ts}", "]s"].iter().any(|ending| text.ends_with(ending))
}
