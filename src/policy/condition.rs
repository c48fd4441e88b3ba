//! What may follow a pattern to narrow it, such as `if 2.shell`.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while1};
use nom::character::complete::{char, space0, space1, u16 as number};
use nom::combinator::{opt, value};
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::Arguments;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Condition {
    /// All of these tests hold, or with `Unless` not all.
    If(Vec<Test>),
    Unless(Vec<Test>),
    /// `always`: no safeguard makes the sink harmless.
    Always,
    /// `if triggered`: one of the rule's triggers runs in the same handler.
    Triggered,
    /// `unless array`: the sink does not count an array by its elements.
    NoArray,
}

/// A test of the constants that a value can be.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Test {
    /// Arguments of the same call. `None` is the matched value itself.
    pub(crate) position: Option<Arguments>,
    pub(crate) field: Option<String>,
    /// In lower case. With none, any value but `false` passes.
    pub(crate) globs: Vec<String>,
    /// Types such as `%nest.Parser`. An outside value passes if it has one.
    pub(crate) types: Vec<String>,
}

impl Test {
    /// `None` is a value that is no known constant.
    pub(crate) fn accepts(&self, constant: Option<&str>) -> bool {
        if self.globs.is_empty() && self.types.is_empty() {
            return constant != Some("false");
        }
        constant.map(str::to_lowercase).is_some_and(|text| self.globs.iter().any(|glob| matches(glob, &text)))
    }
}

pub(super) fn condition(input: &str) -> IResult<&str, Condition> {
    let tests = || separated_list1((space1, tag("and"), space1), test);
    let any = alt((
        value(Condition::Triggered, (tag("if"), space1, tag("triggered"))),
        value(Condition::NoArray, (tag("unless"), space1, tag("array"))),
        value(Condition::Always, tag("always")),
        preceded((tag("if"), space1), tests()).map(Condition::If),
        preceded((tag("unless"), space1), tests()).map(Condition::Unless),
    ));
    preceded(space1, any).parse(input)
}

fn test(input: &str) -> IResult<&str, Test> {
    let word = || take_while1(|character: char| character != ',' && !character.is_whitespace());
    let quoted = delimited(char('\''), take_while(|character| character != '\''), char('\''));
    let position = alt((
        value(None, tag("it")),
        value(Some(Arguments::From(0)), char('*')),
        number.map(Arguments::At).map(Some),
    ));
    let field = opt(preceded(char('.'), word().map(str::to_owned)));
    let globs = preceded(
        (space1, tag("is"), space1),
        separated_list1((char(','), space0), alt((quoted, word())).map(str::to_owned)),
    );
    (position, field, opt(globs))
        .map(|(position, field, globs)| {
            let is_type = |word: &String| word.starts_with('%') && word.contains('.') && !word.contains('*');
            let (types, globs): (_, Vec<_>) = globs.unwrap_or_default().into_iter().partition(is_type);
            Test { position, field, globs: globs.iter().map(|glob| glob.to_lowercase()).collect(), types }
        })
        .parse(input)
}

/// A `*` stands for any text.
fn matches(glob: &str, text: &str) -> bool {
    let Some((first, rest)) = glob.split_once('*') else { return glob == text };
    let (middle, last) = rest.rsplit_once('*').unwrap_or(("", rest));
    let inside = text.strip_prefix(first).and_then(|text| text.strip_suffix(last));
    inside
        .and_then(|inside| middle.split('*').try_fold(inside, |left, part| Some(left.split_once(part)?.1)))
        .is_some()
}
