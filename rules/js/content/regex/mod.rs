//! What a regular expression can match, and what it is sure to.

mod classes;
mod matcher;
mod summary;

use matcher::Matcher;
use oxc_allocator::Allocator;
use oxc_regular_expression::ast::{Alternative, Disjunction, LookAroundAssertionKind, Term};
use oxc_regular_expression::{LiteralParser, Options};
use summary::Summary;

use super::{Before, Chars, Limit, May, Shown};

/// A longer pattern is not judged. That also bounds how deep its groups go.
const MAX_BYTES: usize = 1_000;

/// A pattern that finds something in each of these finds `..` wherever it is a segment.
const PARENTS: [&str; 2] = ["../a", "a/../a"];

/// An anchored pattern that goes by what else is in a text does not find it with these after it.
const ODD_END: &str = "/a <>'\"`;|&$%\\\n0é";

#[derive(Clone, Copy, Debug)]
pub(crate) struct Regex {
    pub(crate) is_global: bool,
    /// What holds for a text in which it finds a match, for one in which it does not, and for a match itself.
    pub(crate) if_found: Limit,
    pub(crate) if_not_found: Limit,
    pub(crate) of_match: Limit,
    /// The characters that a match may have, and start with.
    pub(crate) chars: Chars,
    pub(crate) first: Chars,
    /// The characters that a search through a whole text has in its matches, wherever they stand.
    pub(crate) removable: Chars,
    pub(super) is_long: bool,
    pub(super) is_anchored: bool,
    pub(super) finds_parents: bool,
    pub(super) takes_bare_parent: bool,
    pub(super) takes_leading_parents: bool,
    pub(super) takes_leading_slashes: bool,
}

#[derive(Clone, Copy)]
struct Flags {
    ignores_case: bool,
    is_multiline: bool,
    dot_is_all: bool,
}

impl Regex {
    /// `None` if it is wrong or too long.
    pub(crate) fn parse(pattern: &str, flags: &str) -> Option<Self> {
        // A sticky pattern is only tried at one place.
        if pattern.len() > MAX_BYTES || flags.contains('y') {
            return None;
        }
        let allocator = Allocator::default();
        let tree = LiteralParser::new(&allocator, pattern, Some(flags), Options::default()).parse().ok()?;
        let [ignores_case, is_multiline, dot_is_all] = ['i', 'm', 's'].map(|flag| flags.contains(flag));
        Some(Self::of(&tree.body, Flags { ignores_case, is_multiline, dot_is_all }, flags.contains('g')))
    }

    pub(crate) fn check(pattern: &str, flags: &str) -> Result<(), String> {
        let allocator = Allocator::default();
        let parsed = LiteralParser::new(&allocator, pattern, Some(flags), Options::default()).parse();
        parsed.map(drop).map_err(|error| format!("`/{pattern}/{flags}` is wrong: {error}"))
    }

    /// The pattern that matches just this text.
    pub(crate) fn literal(text: &str) -> Option<Self> {
        Self::parse(&text.encode_utf16().map(|unit| format!("\\u{unit:04x}")).collect::<String>(), "")
    }

    fn of(body: &Disjunction<'_>, flags: Flags, is_global: bool) -> Self {
        let (whole, matcher) = (Summary::of(body, flags), Matcher::new(body, flags));
        let each = body.body.iter().map(|alternative| if_found(alternative, flags, &matcher));
        Self {
            is_global,
            if_found: each.reduce(Limit::or).unwrap_or_default(),
            if_not_found: if_not_found(&whole, &matcher),
            // The dots of several matches can be put together again.
            of_match: Summary { has_two_dots: whole.has_two_dots || is_global, ..whole }.limit_of_parts(),
            chars: whole.chars,
            first: whole.first,
            // An alternative that matches nothing can keep a later one from being tried.
            removable: if whole.can_be_empty && whole.has_choice { Chars::NONE } else { whole.sure },
            is_long: whole.length > 1,
            is_anchored: whole.is_at_start || whole.is_at_end,
            finds_parents: finds_parents(&matcher),
            takes_bare_parent: (whole.is_at_start || whole.is_at_end) && matcher.takes(".."),
            takes_leading_parents: whole.is_at_start && matcher.takes("../../../"),
            takes_leading_slashes: whole.is_at_start && matcher.takes("///"),
        }
    }
}

fn if_found(alternative: &Alternative<'_>, flags: Flags, matcher: &Matcher<'_, '_>) -> Limit {
    let (terms, summary) = (&alternative.body[..], Summary::of_sequence(&alternative.body, flags));
    let mut limit = if summary.is_at_start && summary.is_at_end { summary.limit() } else { Limit::default() };
    if summary.is_at_start {
        limit = limit.and(Limit::starting(start_of(terms, flags))).and(refused_ahead(terms, flags));
        limit.shown -= Shown::STARTS_IN_FOLDER;
        limit.shown.set(Shown::ROOTED, summary.first == Chars::of("/"));
        limit.shown.set(Shown::NO_DOUBLE_SLASH, matcher.finds("/a") && !matcher.finds("//a"));
    }
    if !matcher.finds("[object Object]") {
        limit = limit.lacking(May::OBJECT);
    }
    let end = literal_end(terms);
    limit.shown.set(
        Shown::DOMAIN,
        summary.is_at_end
            && end.contains('.')
            && (end.starts_with('.') || !matcher.finds(&format!("a{end}"))),
    );
    limit
}

fn if_not_found(whole: &Summary, matcher: &Matcher<'_, '_>) -> Limit {
    let finds_all = |texts: &[&str]| texts.iter().all(|text| finds_at_start(matcher, text));
    let found = [
        (May::PARENT, finds_parents(matcher)),
        (May::LEADING_SLASH, finds_all(&["/", "/a", "/0"])),
        (May::PROTO, matcher.finds("__proto__")),
    ];
    let lacks = found.into_iter().filter(|&(_, is_found)| is_found).map(|(flag, _)| flag).collect();
    let mut limit = Limit::without(whole.sure).lacking(lacks);
    limit.shown.set(Shown::NO_DOUBLE_SLASH, finds_all(&["//a", "//0"]));
    limit.shown.set(Shown::NO_LEADING_PARENT, finds_all(&PARENTS[..1]) && !matcher.finds("a/a"));
    limit.shown.set(Shown::NOT_PARENT, matcher.finds(".."));
    limit
}

/// One that finds only the slashes leaves a bare `..`.
fn finds_parents(matcher: &Matcher<'_, '_>) -> bool {
    PARENTS.iter().all(|text| finds_at_start(matcher, text))
        && matcher.finds(&format!("{ODD_END}/../a"))
        && (matcher.finds("..") || !matcher.finds("a/a"))
}

/// Whether it finds something in the text, whatever comes after.
fn finds_at_start(matcher: &Matcher<'_, '_>, text: &str) -> bool {
    matcher.finds(text) && matcher.finds(&format!("{text}{ODD_END}"))
}

/// How every match starts, as far as that bears on a URL. A part with no slash in it counts as any word.
fn start_of(terms: &[Term<'_>], flags: Flags) -> Before {
    let mut text = String::new();
    for term in terms {
        let summary = Summary::of_term(term, flags);
        match term {
            Term::Character(character) => text.extend(char::from_u32(character.value)),
            // Such as `(/|$)`, which ends the host either way.
            _ if summary.first == Chars::of("/") && text.contains("//") => text.push('/'),
            _ if summary.chars.meets(Chars::of("/\\?#@"))
                || summary.length > 1 && text.ends_with("//") && !is_choice(term) =>
            {
                break;
            }
            _ if summary.can_be_empty || text.is_empty() => {}
            _ => text.push('a'),
        }
    }
    Before::NOTHING.and_text(&text)
}

/// A group, such as `(www|api)`, and not a run of any letters.
fn is_choice(term: &Term<'_>) -> bool {
    match term {
        Term::Quantifier(repeated) => is_choice(&repeated.body),
        _ => matches!(term, Term::CapturingGroup(_) | Term::IgnoreGroup(_)),
    }
}

/// The plain characters just before the last term, which is the anchor.
fn literal_end(terms: &[Term<'_>]) -> String {
    let character =
        |term: &Term<'_>| if let Term::Character(one) = term { char::from_u32(one.value) } else { None };
    let reversed: Vec<_> = terms.iter().rev().skip(1).map_while(character).collect();
    reversed.into_iter().rev().collect()
}

/// What the likes of `(?!.*\.\.)` at the start rule out.
fn refused_ahead(terms: &[Term<'_>], flags: Flags) -> Limit {
    let ahead = terms.iter().skip(1).map_while(|term| match term {
        Term::LookAroundAssertion(look) => Some(look),
        _ => None,
    });
    let refuses_parents =
        ahead.filter(|look| look.kind == LookAroundAssertionKind::NegativeLookahead).any(|look| {
            let matcher = Matcher::new(&look.body, flags);
            PARENTS.iter().all(|text| matcher.starts(text))
        });
    Limit::default().lacking(if refuses_parents { May::PARENT } else { May::empty() })
}
