//! What schemas and rewrites leave of a fact.

use super::fact::Fact;
use super::terms::{Link, Terms};
use crate::facts::Field;
use crate::js::fields::{self, Class};
use crate::rules::js::content::{Content, Schema, SchemaId, Shown};

impl Terms {
    /// The fact, where its value has passed a test that shows the schema. `None` if no taint is left.
    pub(super) fn checked(&self, fact: Fact, schema: SchemaId) -> Option<Fact> {
        let (owner, own) = self.along(fact, schema);
        // What the program has put into an object is there, whatever that object equals.
        let is_the_programs = !fact.is_whole() && (owner == SchemaId::NOTHING || own == SchemaId::WRITTEN);
        if is_the_programs { Some(fact) } else { self.narrowed(fact, own) }
    }

    pub(super) fn validated(&self, fact: Fact, schema: SchemaId) -> Option<Fact> {
        self.narrowed(fact, self.along(fact, schema).1)
    }

    /// A part of what a sink is given. A URL whose host has been tested has no other part that names one.
    pub(super) fn part(&self, fact: Fact, field: Field) -> Option<Fact> {
        let own = self.schemas.borrow().limit(fact.schema);
        self.member(fact, field).filter(|_| own.is_none_or(|own| !own.shown.contains(Shown::HOST_FIXED)))
    }

    /// What a read of `field` finds behind the first link of the fact's path.
    pub(super) fn behind(&self, fact: Fact, link: Link, field: Field) -> Option<Fact> {
        let inner = fact.with_path(link.rest);
        if link.is_spread { self.member(inner, field) } else { Some(inner) }
    }

    /// A member of a value that is tainted as a whole.
    pub(super) fn member(&self, fact: Fact, field: Field) -> Option<Fact> {
        self.refocused(fact, |schema| self.schema_of(schema, field))
    }

    /// Its keys. An object that has only the fields which a schema names has none of the client's.
    pub(super) fn keys(&self, fact: Fact) -> Option<Fact> {
        self.refocused(fact, |schema| {
            if self.schemas.borrow().others(schema) == SchemaId::NOTHING {
                SchemaId::NOTHING
            } else {
                SchemaId::ANY
            }
        })
    }

    /// All the strings inside it.
    pub(super) fn flat(&self, fact: Fact) -> Option<Fact> {
        self.refocused(fact, |schema| self.schemas.borrow_mut().flat(schema))
    }

    /// The value itself, and none of its members.
    pub(super) fn own(&self, fact: Fact) -> Option<Fact> {
        self.refocused(fact, |schema| self.schemas.borrow().own(schema))
    }

    pub(super) fn changed(
        &self,
        fact: Fact,
        change: impl FnOnce(Content) -> Option<Content>,
    ) -> Option<Fact> {
        Some(Fact { content: self.content_id(change(self.content(fact))?), ..fact })
    }

    /// The schema of the last object on the fact's path, and that of the value which the fact's own schema is about.
    fn along(&self, fact: Fact, schema: SchemaId) -> (SchemaId, SchemaId) {
        let step = |(_, owner), link: Link| {
            (owner, if link.is_spread { owner } else { self.schema_of(owner, link.field) })
        };
        self.links(fact.path).fold((schema, schema), step)
    }

    fn refocused(&self, fact: Fact, part: impl FnOnce(SchemaId) -> SchemaId) -> Option<Fact> {
        if fact.schema == SchemaId::ANY {
            return Some(fact);
        }
        self.narrowed(Fact { schema: SchemaId::ANY, ..fact }, part(fact.schema))
    }

    /// Only the schema of an object stays with a fact. Any other goes into its content.
    fn narrowed(&self, fact: Fact, schema: SchemaId) -> Option<Fact> {
        let schema = self.schemas.borrow_mut().both(fact.schema, schema);
        match self.schemas.borrow()[schema] {
            _ if schema == fact.schema => Some(fact),
            Schema::Nothing | Schema::Written => None,
            Schema::Object { .. } => Some(Fact { schema, ..fact }),
            Schema::Limited(limit) => {
                self.changed(fact.without(limit.cleans)?, |content| limit.apply(content))
            }
        }
    }

    fn schema_of(&self, owner: SchemaId, field: Field) -> SchemaId {
        let mut schemas = self.schemas.borrow_mut();
        match self.classes[field.index()] {
            Class::AnyKey | Class::Stray | Class::All | Class::Own => schemas.any_member(owner),
            _ if field == fields::TEXT => schemas.own(owner),
            Class::State | Class::Table | Class::Keys | Class::Prototype | Class::Private => {
                schemas.others(owner)
            }
            _ => schemas.member(owner, field),
        }
    }
}
