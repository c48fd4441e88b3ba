//! Helpers that give their verdict as a member of an object, such as `{ valid: false, error: "…" }`.

use indexmap::IndexSet;
use oxc_ast::ast::{Expression, ObjectPropertyKind};
use rustc_hash::FxBuildHasher;

use super::Lowerer;
use crate::base::Symbol;
use crate::js::builder::Builder;
use crate::js::checks::{Claim, TestId, Verdict};
use crate::js::code::Slot;

/// A larger object is data, and no verdict.
const MAX_MEMBERS: usize = 8;
const MAX_EXITS: usize = 256;

/// All members of an object, and whether each is true, if its text shows that.
type Members = Vec<(Symbol, Option<bool>)>;

/// What a function returns at each exit, and what is known about a parameter there.
#[derive(Default)]
pub(super) struct Results {
    exits: Vec<(Slot, Option<Members>, TestId)>,
    /// What is being returned, if that is an object's literal.
    pub(super) literal: Option<Members>,
}

impl Results {
    pub(super) fn add(&mut self, slot: Slot, is_true: bool, test: TestId) {
        // What is not true has no member that is.
        self.exits.push((slot, if is_true { self.literal.clone() } else { Some(Members::new()) }, test));
    }

    /// Where a member has come out one way, the function has left by one of the exits that allow that.
    pub(super) fn add_claims(&self, builder: &mut Builder) {
        let mut asked = IndexSet::<_, FxBuildHasher>::default();
        for (slot, members, _) in self.exits.iter().filter(|_| self.exits.len() <= MAX_EXITS) {
            asked.extend(members.iter().flatten().map(|&(field, _)| (field, *slot)));
        }
        for ((field, slot), outcome) in asked.into_iter().flat_map(|one| [(one, true), (one, false)]) {
            let allows = |members: &Members| {
                let member = members.iter().rfind(|&&(own, _)| own == field);
                member.map_or(Some(false), |&(_, is_true)| is_true) != Some(!outcome)
            };
            let exits = self
                .exits
                .iter()
                .filter(|(own, members, _)| *own == slot && members.as_ref().is_none_or(allows));
            let test = exits.map(|&(.., test)| test).reduce(|all, one| builder.one_of(all, one));
            builder.function.claims.extend(test.map(|test| Claim {
                verdict: Verdict::Member(field, outcome),
                slot,
                test,
            }));
        }
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn members_of(&mut self, result: &Expression<'_>) -> Option<Members> {
        let Expression::ObjectExpression(object) = result.get_inner_expression() else { return None };
        let member = |property: &ObjectPropertyKind<'_>| {
            let property = property.as_property()?;
            Some((self.key(&property.key.static_name()?), is_true(&property.value)))
        };
        (object.properties.len() <= MAX_MEMBERS).then(|| object.properties.iter().map(member).collect())?
    }
}

fn is_true(value: &Expression<'_>) -> Option<bool> {
    use Expression::*;
    match value.get_inner_expression() {
        BooleanLiteral(literal) => Some(literal.value),
        StringLiteral(text) => Some(!text.value.is_empty()),
        NumericLiteral(number) => Some(number.value != 0.0),
        TemplateLiteral(text) => text.quasis.iter().any(|part| !part.value.raw.is_empty()).then_some(true),
        ObjectExpression(_) | ArrayExpression(_) | NewExpression(_) | ArrowFunctionExpression(_) => {
            Some(true)
        }
        other => other.is_null_or_undefined().then_some(false),
    }
}
