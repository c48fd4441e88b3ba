//! What tests and validators show about a value and its members.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Limit, Shown};
use crate::base::{deeper, id};
use crate::facts::Field;

id! {
    /// An index into [`Schemas`]. The default lets everything through.
    SchemaId
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Schema {
    /// The value and all inside it are within the limit.
    Limited(Limit),
    /// It is a number, or one of the program's own values.
    Nothing,
    /// The program has assigned it, so it has only the taint that was written there.
    Written,
    /// `own` is about the value as a string. The fields are sorted, and `others` is for the elements too.
    Object { own: SchemaId, fields: Vec<(Field, SchemaId)>, others: SchemaId },
}

/// Each schema once, so that equal ones have the same id.
pub(crate) struct Schemas {
    all: IndexSet<Schema, FxBuildHasher>,
    /// The results of `both` and, with `false`, of `either`.
    combined: FxHashMap<(SchemaId, SchemaId, bool), SchemaId>,
}

impl SchemaId {
    pub(crate) const ANY: Self = Self(0);
    pub(crate) const NOTHING: Self = Self(1);
    pub(crate) const WRITTEN: Self = Self(2);
}

impl Schemas {
    pub(crate) fn new() -> Self {
        let all = IndexSet::from_iter([Schema::Limited(Limit::default()), Schema::Nothing, Schema::Written]);
        Self { all, combined: FxHashMap::default() }
    }

    pub(crate) fn limited(&mut self, limit: Limit) -> SchemaId {
        self.add(Schema::Limited(limit))
    }

    pub(crate) fn object(
        &mut self,
        own: SchemaId,
        mut fields: Vec<(Field, SchemaId)>,
        others: SchemaId,
    ) -> SchemaId {
        fields.sort_unstable();
        fields.dedup_by_key(|&mut (field, _)| field);
        self.add(Schema::Object { own, fields, others })
    }

    /// It says nothing but that about this one member.
    pub(crate) fn at(&mut self, field: Field, member: SchemaId) -> SchemaId {
        self.object(SchemaId::ANY, vec![(field, member)], SchemaId::ANY)
    }

    pub(crate) fn each(&mut self, element: SchemaId) -> SchemaId {
        self.object(self.own(element), Vec::new(), element)
    }

    pub(crate) fn own(&self, id: SchemaId) -> SchemaId {
        if let Schema::Object { own, .. } = self[id] { own } else { id }
    }

    /// What the schema shows about the value as a string.
    pub(crate) fn limit(&self, id: SchemaId) -> Option<Limit> {
        if let Schema::Limited(limit) = self[self.own(id)] { Some(limit) } else { None }
    }

    pub(crate) fn fields(&self, id: SchemaId) -> &[(Field, SchemaId)] {
        if let Schema::Object { fields, .. } = &self[id] { fields } else { &[] }
    }

    pub(crate) fn others(&self, id: SchemaId) -> SchemaId {
        if let Schema::Object { others, .. } = self[id] { others } else { id }
    }

    pub(crate) fn member(&self, id: SchemaId, field: Field) -> SchemaId {
        let fields = self.fields(id);
        fields.binary_search_by_key(&field, |&(own, _)| own).map_or(self.others(id), |index| fields[index].1)
    }

    pub(crate) fn any_member(&mut self, id: SchemaId) -> SchemaId {
        let (members, others) = (self.fields(id).to_vec(), self.others(id));
        members.into_iter().fold(others, |all, (_, member)| self.either(all, member))
    }

    /// What holds for every string inside the value.
    pub(crate) fn flat(&mut self, id: SchemaId) -> SchemaId {
        let Schema::Object { own, .. } = self[id] else { return id };
        let member = self.any_member(id);
        let inside = deeper(|| self.flat(member));
        self.either(own, inside)
    }

    /// The value has passed both.
    pub(crate) fn both(&mut self, first: SchemaId, second: SchemaId) -> SchemaId {
        match [first.min(second), first.max(second)] {
            [SchemaId::ANY, other] => other,
            [least @ (SchemaId::NOTHING | SchemaId::WRITTEN), _] => least,
            _ => self.combine(first, second, true),
        }
    }

    /// The value has passed one of them.
    pub(crate) fn either(&mut self, first: SchemaId, second: SchemaId) -> SchemaId {
        match [first.min(second), first.max(second)] {
            [SchemaId::NOTHING, other] | [SchemaId::WRITTEN, other @ SchemaId::WRITTEN] => other,
            [SchemaId::ANY | SchemaId::WRITTEN, _] => SchemaId::ANY,
            _ => self.combine(first, second, false),
        }
    }

    /// The fields of both, as for `extend`. Those of the second replace those of the first.
    pub(crate) fn merged(&mut self, first: SchemaId, second: SchemaId) -> SchemaId {
        let kept = self
            .fields(first)
            .iter()
            .filter(|(field, _)| self.fields(second).iter().all(|(own, _)| own != field));
        let fields = kept.chain(self.fields(second)).copied().collect();
        let own = self.either(self.own(first), self.own(second));
        let others = self.either(self.others(first), self.others(second));
        self.object(own, fields, others)
    }

    /// The same, but its objects may have further fields.
    pub(crate) fn loosened(&mut self, id: SchemaId) -> SchemaId {
        let Schema::Object { own, fields, others } = self[id].clone() else { return id };
        let others = if fields.is_empty() { deeper(|| self.loosened(others)) } else { SchemaId::ANY };
        let fields =
            fields.into_iter().map(|(field, member)| (field, deeper(|| self.loosened(member)))).collect();
        self.object(own, fields, others)
    }

    /// The same, where the innermost members that it names have passed `test` too.
    pub(crate) fn refined(&mut self, id: SchemaId, test: SchemaId) -> SchemaId {
        let Schema::Object { own, fields, others } = self[id].clone() else { return self.both(id, test) };
        if fields.is_empty() {
            let element = deeper(|| self.refined(others, test));
            return self.each(element);
        }
        let fields = fields
            .into_iter()
            .map(|(field, member)| (field, deeper(|| self.refined(member, test))))
            .collect();
        self.object(own, fields, others)
    }

    /// For a URL whose host has passed `host`: what that shows about all of it.
    pub(crate) fn by_host(&mut self, host: SchemaId) -> SchemaId {
        let is_fixed = self.limit(host).is_none_or(|limit| limit.shown.contains(Shown::DOMAIN));
        if is_fixed && host != SchemaId::WRITTEN {
            self.limited(Limit::showing(Shown::HOST_FIXED))
        } else {
            SchemaId::ANY
        }
    }

    fn combine(&mut self, first: SchemaId, second: SchemaId, is_both: bool) -> SchemaId {
        if let Some(&known) =
            self.combined.get(&(first, second, is_both)).or((first == second).then_some(&first))
        {
            return known;
        }
        let result = if let (Schema::Limited(first), Schema::Limited(second)) = (&self[first], &self[second])
        {
            self.limited(if is_both { first.and(*second) } else { first.or(*second) })
        } else {
            let names: Vec<_> =
                self.fields(first).iter().chain(self.fields(second)).map(|&(field, _)| field).collect();
            let mut each = |part: &dyn Fn(&Self, SchemaId) -> SchemaId| {
                let (first, second) = (part(self, first), part(self, second));
                deeper(|| if is_both { self.both(first, second) } else { self.either(first, second) })
            };
            let fields =
                names.into_iter().map(|field| (field, each(&|all, id| all.member(id, field)))).collect();
            let (own, others) = (each(&Self::own), each(&Self::others));
            self.object(own, fields, others)
        };
        self.combined.insert((first, second, is_both), result);
        result
    }

    fn add(&mut self, schema: Schema) -> SchemaId {
        SchemaId::new(self.all.insert_full(schema).0)
    }
}

impl std::ops::Index<SchemaId> for Schemas {
    type Output = Schema;

    fn index(&self, id: SchemaId) -> &Schema {
        &self.all[id.index()]
    }
}
