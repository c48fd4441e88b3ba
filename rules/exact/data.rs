//! The abstract values of `--exact`, and the rounds that keep the first iterations of a loop apart.

use smallvec::{SmallVec, smallvec};

use crate::owhile::syntax::{Operator, TermId};

/// A result of arithmetic that is larger than this is any integer, so that no set of constants grows far.
const MAX_COMPUTED: i64 = 1024;

/// One thing that a value can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Datum {
    Boolean(bool),
    Integer(i64),
    AnyInteger,
    /// Any boolean or integer.
    Input,
    Object(Object),
}

/// The recency abstraction (Balakrishnan and Reps, 2006): a site's latest object is kept apart from its older ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Object {
    pub(crate) site: TermId,
    round: Round,
    /// It stands for any number of objects, and otherwise for at most one.
    pub(crate) is_old: bool,
}

/// What a variable or a cell may hold, and the write that has put it there. An input has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Held {
    pub(crate) write: Option<TermId>,
    pub(crate) datum: Datum,
}

/// For each of the outermost loops around a point, two bits: its first, second, third, or any later iteration.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Round(u8);

/// The way from a statement to the next point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Jump {
    pub(crate) to: TermId,
    /// How many of the loops around the statement it stays in, and whether it starts the last of those again.
    pub(crate) loops: usize,
    pub(crate) repeats: bool,
}

/// An operator, at a place inside so many loops.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Operation {
    pub(crate) term: TermId,
    pub(crate) operator: Operator,
    pub(crate) loops: usize,
}

impl Round {
    const COUNTED_LOOPS: usize = 3;
    const LATER: u8 = 3;

    pub(crate) fn index(self) -> usize {
        self.0.into()
    }

    fn of_loop(self, depth: usize) -> u8 {
        if depth < Self::COUNTED_LOOPS { self.0 >> (2 * depth) & 3 } else { Self::LATER }
    }

    /// Whether a point inside so many loops can be reached more than once in this round.
    fn recurs(self, loops: usize) -> bool {
        (0..loops.min(Self::COUNTED_LOOPS + 1)).any(|depth| self.of_loop(depth) == Self::LATER)
    }
}

impl Jump {
    pub(crate) fn taken_in(self, round: Round) -> (TermId, Round) {
        let kept = round.0 & ((1 << (2 * self.loops.min(Round::COUNTED_LOOPS))) - 1);
        let counts = self.repeats && round.of_loop(self.loops - 1) < Round::LATER;
        (self.to, Round(if counts { kept + (1 << (2 * (self.loops - 1))) } else { kept }))
    }
}

impl Object {
    pub(crate) fn new(site: TermId, round: Round) -> Self {
        Self { site, round, is_old: false }
    }

    /// What it is after the point. Just before a site allocates, its latest object joins the older ones.
    pub(crate) fn after(self, point: TermId, round: Round) -> Self {
        Self { is_old: self.is_old || (self.site, self.round) == (point, round), ..self }
    }
}

impl Held {
    pub(crate) const INPUT: Self = Self { write: None, datum: Datum::Input };

    pub(crate) fn by(write: TermId, datum: Datum) -> Self {
        Self { write: Some(write), datum }
    }

    pub(crate) fn after(self, point: TermId, round: Round) -> Self {
        let Datum::Object(object) = self.datum else { return self };
        Self { datum: Datum::Object(object.after(point, round)), ..self }
    }
}

impl Datum {
    pub(crate) fn object(self) -> Option<Object> {
        if let Self::Object(object) = self { Some(object) } else { None }
    }

    pub(crate) fn may_be(self, truth: bool) -> bool {
        self == Self::Boolean(truth) || self == Self::Input
    }

    fn may_be_integer(self) -> bool {
        matches!(self, Self::Integer(_) | Self::AnyInteger | Self::Input)
    }

    /// `None` if that depends on which values the two stand for.
    fn equals(self, other: Self) -> Option<bool> {
        match (self, other) {
            (Self::Object(object), Self::Object(same)) if object == same => (!object.is_old).then_some(true),
            (Self::Object(_), _) | (_, Self::Object(_)) => Some(false),
            (Self::Input, _) | (_, Self::Input) => None,
            (Self::AnyInteger, any) | (any, Self::AnyInteger) => (!any.may_be_integer()).then_some(false),
            _ => Some(self == other),
        }
    }
}

impl Operation {
    /// What it can give. That is nothing if it is sure to abort.
    pub(crate) fn apply(self, left: Datum, right: Datum, round: Round) -> SmallVec<[Datum; 2]> {
        use Operator::*;
        let truths = |known: Option<bool>| match known {
            Some(truth) => smallvec![Datum::Boolean(truth)],
            None => smallvec![Datum::Boolean(false), Datum::Boolean(true)],
        };
        let known =
            if let (Datum::Integer(a), Datum::Integer(b)) = (left, right) { Some((a, b)) } else { None };
        let computed = |compute: fn(i64, i64) -> Option<i64>| match known.map(|(a, b)| compute(a, b)) {
            Some(None) => smallvec![],
            Some(Some(result))
                if result.unsigned_abs() <= MAX_COMPUTED as u64 && !round.recurs(self.loops) =>
            {
                smallvec![Datum::Integer(result)]
            }
            _ => smallvec![Datum::AnyInteger],
        };
        match self.operator {
            Equal | NotEqual => {
                truths(left.equals(right).map(|is_equal| is_equal == (self.operator == Equal)))
            }
            And | Or => {
                let decisive = self.operator == Or;
                let is_boolean = |datum: Datum| datum.may_be(true) || datum.may_be(false);
                let decides = is_boolean(left)
                    && is_boolean(right)
                    && (left.may_be(decisive) || right.may_be(decisive));
                let outcomes =
                    [(decisive, decides), (!decisive, left.may_be(!decisive) && right.may_be(!decisive))];
                outcomes
                    .into_iter()
                    .filter_map(|(truth, can_be)| can_be.then_some(Datum::Boolean(truth)))
                    .collect()
            }
            _ if !left.may_be_integer() || !right.may_be_integer() => smallvec![],
            Less => truths(known.map(|(a, b)| a < b)),
            LessOrEqual => truths(known.map(|(a, b)| a <= b)),
            Greater => truths(known.map(|(a, b)| a > b)),
            GreaterOrEqual => truths(known.map(|(a, b)| a >= b)),
            Add => computed(i64::checked_add),
            Subtract => computed(i64::checked_sub),
            Multiply => computed(i64::checked_mul),
        }
    }

    /// The same, where both operands are one value, as in `x < x`.
    pub(crate) fn apply_to_one(self, both: Datum, round: Round) -> SmallVec<[Datum; 2]> {
        let zero = Datum::Integer(0);
        match self.operator {
            Operator::Equal | Operator::NotEqual => self.apply(zero, zero, round),
            Operator::And | Operator::Or | Operator::Add | Operator::Multiply => {
                self.apply(both, both, round)
            }
            _ if both.may_be_integer() => self.apply(zero, zero, round),
            _ => smallvec![],
        }
    }
}
