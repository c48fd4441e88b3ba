//! What the objects that a program gives to a validator accept: a library's schemas, JSON Schema, and decorated classes.

use super::Judge;
use crate::base::deeper;
use crate::facts::{Field, Site};
use crate::js::code::Shape;
use crate::js::fields::{self, Class};
use crate::js::solve::sorts::{NUMBER, Sort};
use crate::rules::js::content::{Chars, Limit, Regex, SchemaId};

const ANY: SchemaId = SchemaId::ANY;
const NOTHING: SchemaId = SchemaId::NOTHING;

/// The formats of JSON Schema that have few characters, and those besides letters, digits, `_` and `-`.
const FORMATS: [(&str, &str); 7] = [
    ("uuid", ":"),
    ("date", ""),
    ("time", ":.+"),
    ("date-time", ":.+"),
    ("ipv4", "."),
    ("ipv6", ":."),
    ("hostname", "."),
];
/// How many objects are followed through spreads, or up a chain of classes.
const MAX_OBJECTS: usize = 32;

impl Judge<'_> {
    /// The sites are what one value may be. Each library's schema has its type as a further site, which says nothing.
    pub(super) fn accepted_by(&mut self, sites: &[Site]) -> SchemaId {
        let own = sites.iter().filter(|&&site| self.program.sort(site) != Sort::Path).collect::<Vec<_>>();
        self.any_of(own, |judge, &site| judge.accepted(site))
    }

    pub(super) fn accepted(&mut self, site: Site) -> SchemaId {
        let key = (site, self.current.reports_errors);
        if let Some(&known) = self.accepted.get(&key) {
            return known;
        }
        // A schema that contains itself is followed once.
        self.accepted.insert(key, ANY);
        let outer = std::mem::replace(
            &mut self.current,
            super::Current { reports_errors: key.1, ..super::Current::new(None) },
        );
        let schema = deeper(|| self.accepted_anew(site));
        self.current = outer;
        self.accepted.insert(key, schema);
        schema
    }

    /// An object whose values are the schemas of the fields.
    pub(super) fn with_fields(&mut self, site: Site, is_open: bool) -> SchemaId {
        let (mut objects, mut fields, mut is_known) = (vec![site], Vec::new(), true);
        for index in 0..MAX_OBJECTS {
            let Some(&object) = objects.get(index) else { break };
            let Shape::Object(keys) = self.program.shape(object) else {
                is_known = false;
                continue;
            };
            objects.extend(self.graph.spread_into(object));
            let written = self.graph.cells(object).iter().map(|&(field, _)| field);
            for field in written.chain(self.program.code.key_sets[keys.index()].iter().copied()) {
                is_known &= field != fields::ANY;
                // An object's own fields are taken to come after what is spread into it.
                if self.is_named(field) && fields.iter().all(|&(known, _)| known != field) {
                    fields.push((field, self.accepted_by(&self.graph.in_field(object, field))));
                }
            }
        }
        let others = if is_open || !is_known || objects.len() > MAX_OBJECTS { ANY } else { NOTHING };
        self.schemas.object(if is_known { NOTHING } else { ANY }, fields, others)
    }

    fn accepted_anew(&mut self, site: Site) -> SchemaId {
        match self.program.shape(site) {
            Shape::Schema(test) => {
                self.program.home_of(site).map_or(ANY, |(view, _)| self.shown(view, test, true))
            }
            Shape::Constant(_) | Shape::LongText(_) | Shape::Number => NOTHING,
            Shape::Regex(_) => self.matching(site),
            Shape::Array(_) => {
                let elements: Vec<_> = self
                    .graph
                    .cells(site)
                    .iter()
                    .filter(|&&(field, _)| field != fields::LENGTH)
                    .map(|&(_, inner)| inner)
                    .collect();
                self.accepted_by(&elements)
            }
            Shape::Closure(function) if self.program.code[function].statics.is_some() => {
                self.by_decorators(site)
            }
            Shape::Object(_) if self.is_json_schema(site) => self.by_keywords(site),
            Shape::Object(_) => self.with_fields(site, true),
            _ => ANY,
        }
    }

    /// A string is a pattern here too.
    fn matching(&mut self, site: Site) -> SchemaId {
        let regex =
            self.program.constant(site).map_or_else(|| self.regex(site), |pattern| Regex::parse(pattern, ""));
        self.schemas.limited(regex.map_or(Limit::default(), |regex| regex.if_found))
    }

    /// A field passes all the schemas that its decorators have supplied, in the class and in those above it.
    fn by_decorators(&mut self, class: Site) -> SchemaId {
        let (program, graph) = (self.program, self.graph);
        let parent = self.accepted_by(&graph.in_field(class, fields::PROTO));
        let cells =
            graph.in_field(class, fields::PROTOTYPE).into_iter().flat_map(|prototype| graph.cells(prototype));
        cells.filter(|&&(_, inner)| matches!(program.shape(inner), Shape::Schema(_))).fold(
            parent,
            |all, &(field, inner)| {
                let member = self.accepted(inner);
                let one = self.schemas.at(field, member);
                self.schemas.both(all, one)
            },
        )
    }

    fn is_json_schema(&self, site: Site) -> bool {
        let has_plain = |name| {
            self.keyword(site, name)
                .iter()
                .any(|&inner| !matches!(self.program.shape(inner), Shape::Schema(_) | Shape::None))
        };
        ["type", "properties", "enum", "const", "anyOf", "oneOf", "$ref"].into_iter().any(has_plain)
    }

    fn by_keywords(&mut self, site: Site) -> SchemaId {
        let constants = |judge: &Self, name| {
            let sites = judge.keyword(site, name).into_iter();
            let with_elements =
                sites.flat_map(|one| judge.graph.cells(one).iter().map(|&(_, inner)| inner).chain([one]));
            with_elements.filter_map(|one| judge.program.constant(one)).map(str::to_owned).collect::<Vec<_>>()
        };
        if ["enum", "const"].into_iter().any(|name| !self.keyword(site, name).is_empty()) {
            return NOTHING;
        }
        let (mut types, formats) = (constants(self, "type"), constants(self, "format"));
        types.extend(
            (types.is_empty() && !self.keyword(site, "properties").is_empty()).then(|| "object".to_owned()),
        );
        let is_closed = constants(self, "additionalProperties") == ["false"];
        let by_type = self.any_of(types, |judge, name| match name.as_str() {
            "integer" | "number" | "boolean" | "null" => NOTHING,
            "string" => {
                let format = FORMATS.iter().find(|(name, _)| formats == [*name]);
                let chars = format.map_or(Chars::ALL, |(_, others)| Chars::WORD | Chars::of(others));
                let plain = judge.schemas.limited(Limit::string().and(Limit::only(chars)));
                let pattern =
                    judge.any_of(judge.keyword(site, "pattern"), |judge, pattern| judge.matching(pattern));
                judge.schemas.both(plain, pattern)
            }
            "array" => {
                let element = judge.accepted_by(&judge.keyword(site, "items"));
                judge.schemas.each(element)
            }
            "object" => judge.any_of(judge.keyword(site, "properties"), |judge, properties| {
                judge.with_fields(properties, !is_closed)
            }),
            _ => ANY,
        });
        let by_choice =
            self.accepted_by(&[self.keyword(site, "anyOf"), self.keyword(site, "oneOf")].concat());
        self.schemas.both(by_type, by_choice)
    }

    fn keyword(&self, site: Site, name: &str) -> Vec<Site> {
        let sites = self.program.code.fields.names.find(name).map(|field| self.graph.in_field(site, field));
        sites.into_iter().flatten().filter(|&inner| inner != NUMBER).collect()
    }

    fn is_named(&self, field: Field) -> bool {
        self.program.code.fields.class(field) == Class::Named
    }
}
