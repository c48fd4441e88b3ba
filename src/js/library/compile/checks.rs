//! The part of a model that says what a function tests, and what it does to a text. `docs/reference/model-notation.md` describes it.

use super::{Compiler, Result};
use crate::js::checks::{Check, Claim, Piece, Rewriting, Test, TestId, Verdict, View};
use crate::js::code::{Filter, Operand, Shape, Slot};
use crate::js::library::notation::{Expression, Suffix};
use crate::rules::js::content::Shown;

pub(super) const FUNCTIONS: [&str; 17] = [
    "when",
    "checked",
    "schema",
    "passing",
    "text",
    "replaced",
    "replaced_all",
    "decoded",
    "encoded",
    "parsed",
    "cut",
    "joined",
    "extracted",
    "resolved",
    "absolute",
    "bytes",
    "request",
];

const CHECKS: [(&str, Check); 14] = [
    ("among", Check::Among),
    ("not_among", Check::NotAmong),
    ("matching", Check::Matching),
    ("free_of", Check::FreeOf),
    ("match_of", Check::MatchOf),
    ("starting", Check::Starting),
    ("not_starting", Check::NotStarting),
    ("ending", Check::Ending),
    ("valid", Check::Valid),
    ("closed", Check::Closed),
    ("open", Check::Open),
    ("printed", Check::Printed),
    ("printed_by_pug", Check::PrintedByPug),
    ("rendered", Check::Rendered),
];

const VIEWS: [(&str, View); 7] = [
    ("as_split", View::Split),
    ("same", View::Same),
    ("numeric", View::Number),
    ("as_resolved", View::Resolved),
    ("as_folder", View::Folder),
    ("as_relative", View::Relative),
    ("as_url", View::Url),
];

const VERDICTS: [(&str, Verdict); 8] = [
    ("true", Verdict::True),
    ("false", Verdict::False),
    ("returned", Verdict::Returned),
    ("found", Verdict::Found),
    ("missing", Verdict::Missing),
    ("zero", Verdict::Zero),
    ("not zero", Verdict::NotZero),
    ("tested", Verdict::Tested),
];

/// What a call has come to, for its first argument.
const CALLS: [(&str, Verdict); 4] = [
    ("passing", Verdict::True),
    ("failing", Verdict::False),
    ("surviving", Verdict::Returned),
    ("kept_by", Verdict::Itself),
];

fn named<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(own, _)| *own == name).map(|&(_, entry)| entry)
}

impl<'t> Compiler<'_, 't> {
    /// One of [`FUNCTIONS`].
    pub(super) fn apply_to_text(&mut self, name: &str, arguments: &[&Expression<'t>]) -> Result<Operand> {
        let how = match (name, arguments) {
            ("when", [verdict, subject, tests @ ..]) => return self.claim(verdict, subject, tests),
            ("checked", [value, tests @ ..]) => {
                let (value, test) = (self.value(value)?, self.all_of(tests)?);
                let checked = self.builder.operation(Operand::NOTHING);
                self.builder.filter(value, checked, Filter::Validated(test));
                return Ok(checked);
            }
            ("schema", tests) => {
                let test = self.all_of(tests)?;
                return Ok(self.builder.allocate(Shape::Schema(test)));
            }
            ("passing", [call]) => return self.passing(call),
            ("request", [request]) => {
                let (request, parts) = (self.value(request)?, self.builder.operation(Operand::NOTHING));
                self.builder.function.opens.push([request, parts]);
                return Ok(parts);
            }
            ("text", [only]) => return self.value(only).map(|value| self.builder.text(value)),
            ("text", parts @ [_, _, ..]) => {
                let pieces =
                    parts.iter().map(|part| self.operand(part).map(Piece::Value)).collect::<Result<_>>()?;
                return Ok(self.builder.joined(pieces));
            }
            ("replaced" | "replaced_all", [_, pattern, replacement]) => Rewriting::Replace {
                pattern: self.operand(pattern)?,
                replacement: self.operand(replacement)?,
                is_all: name == "replaced_all",
            },
            ("decoded", [_, pattern]) => Rewriting::Decode(self.operand(pattern)?),
            ("encoded", [_, pattern]) => Rewriting::Encode(self.operand(pattern)?),
            ("cut", [_, separator]) => Rewriting::Cut(self.operand(separator)?),
            ("joined", [_, separator]) => Rewriting::Join(self.operand(separator)?),
            ("parsed", [_]) => Rewriting::Parse,
            ("extracted", [_]) => Rewriting::Extract,
            ("resolved", [_]) => Rewriting::Resolve,
            ("absolute", [_]) => Rewriting::IfAbsolute,
            ("bytes", [_]) => Rewriting::Bytes,
            _ => return Err(format!("`{name}` does not take {} arguments", arguments.len())),
        };
        let value = self.value(arguments[0])?;
        Ok(self.builder.rewritten(value, how))
    }

    fn claim(
        &mut self,
        verdict: &Expression<'t>,
        subject: &Expression<'t>,
        tests: &[&Expression<'t>],
    ) -> Result<Operand> {
        let verdict = match *verdict {
            Expression::Key(key) if let Some(name) = key.strip_prefix('.') => {
                Some(Verdict::Member(self.code.fields.key(name), true))
            }
            Expression::Key(key) if let Some(name) = key.strip_prefix("no .") => {
                Some(Verdict::Member(self.code.fields.key(name), false))
            }
            Expression::Key(key) => named(&VERDICTS, key),
            _ => None,
        };
        let slot = match *subject {
            Expression::Argument(position) => Slot::at(position.into()),
            Expression::Arguments(start) => Slot::From(start),
            Expression::Name("this") => Slot::This,
            _ => return Err("`when` is about an argument or `this`".to_owned()),
        };
        let verdict =
            verdict.ok_or("`when` starts with an outcome such as `'true'`, `'false'` or `'returned'`")?;
        let test = self.all_of(tests)?;
        self.builder.function.claims.push(Claim { verdict, slot, test });
        Ok(Operand::NOTHING)
    }

    /// The first argument of the call, as far as that can return true for it.
    fn passing(&mut self, call: &Expression<'t>) -> Result<Operand> {
        let call = self.value(call)?;
        let first = self.builder.first_argument(call).ok_or("`passing` takes a call with an argument")?;
        let test = self.builder.verdict_on(call, Slot::At(0), Verdict::True);
        Ok(self.builder.checked(first, test))
    }

    fn all_of(&mut self, tests: &[&Expression<'t>]) -> Result<TestId> {
        tests
            .iter()
            .try_fold(TestId::NONE, |all, test| self.test(test).map(|test| self.builder.both(all, test)))
    }

    fn test(&mut self, expression: &Expression<'t>) -> Result<TestId> {
        let (name, arguments) = match expression {
            Expression::Name(name) => (*name, Vec::new()),
            Expression::Then(callee, Suffix::Call { arguments, .. })
                if let Expression::Name(name) = **callee =>
            {
                (name, arguments.iter().map(|(_, argument)| argument).collect())
            }
            _ => {
                return Err(
                    "a test is a name such as `constant`, or a call such as `matching(/^\\d+$/)`".to_owned()
                );
            }
        };
        let test = match (name, &arguments[..]) {
            ("any", []) => return Ok(TestId::NONE),
            (_, [call]) if let Some(verdict) = named(&CALLS, name) => {
                return self.value(call).map(|call| self.builder.verdict_on(call, Slot::At(0), verdict));
            }
            ("both", tests) => return self.all_of(tests),
            ("constant", []) => Test::Harmless,
            ("string", []) => Test::Text,
            ("in_folder", []) => Test::Shows(Shown::IN_FOLDER),
            ("not_nan", []) => Test::Shows(Shown::NOT_NAN),
            (_, []) if let Some(view) = named(&VIEWS, name) => Test::Viewed(view, TestId::NONE),
            (_, [operand]) if let Some(check) = named(&CHECKS, name) => {
                Test::Against(check, self.operand(operand)?)
            }
            ("either", [first, second]) => Test::Either(self.test(first)?, self.test(second)?),
            ("merged", [first, second]) => Test::Merged(self.test(first)?, self.test(second)?),
            ("refined", [first, second]) => Test::Refined(self.test(first)?, self.test(second)?),
            ("at", [key, member]) => Test::At(self.operand(key)?, self.test(member)?),
            ("each", [element]) => Test::Each(self.test(element)?),
            ("loosened", [test]) => Test::Loosened(self.test(test)?),
            ("heeded", [Expression::Key(key), test]) => {
                Test::Heeded(self.code.fields.key(key), self.test(test)?)
            }
            ("reported", [test]) => Test::Reported(self.test(test)?),
            ("provided" | "unless", [operand, constants @ ..]) => {
                let key = |constant: &&Expression<'t>| {
                    if let Expression::Key(key) = constant { Some(self.code.fields.key(key)) } else { None }
                };
                let keys = constants
                    .iter()
                    .map(key)
                    .collect::<Option<_>>()
                    .ok_or(format!("`{name}` compares with constants in quotes"))?;
                Test::Provided(self.operand(operand)?, self.code.key_set(keys), name == "provided")
            }
            _ => return Err(format!("`{name}` with {} arguments is no test", arguments.len())),
        };
        Ok(self.builder.test(test))
    }

    /// A value whose constants or objects are looked at.
    fn operand(&mut self, expression: &Expression<'t>) -> Result<Operand> {
        let operand = self.value(expression)?;
        self.inspected.push(operand);
        Ok(operand)
    }
}
