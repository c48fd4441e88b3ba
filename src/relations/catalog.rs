//! Each relation's name, columns and meaning, and how its rows are listed.

use std::iter::repeat;

use super::{Database, Datum, Relation, Role, Surveyed};
use crate::base::Symbol;
use crate::facts::{Kind, Node, Value};
use crate::owhile::syntax::{Program, Term, TermId};

macro_rules! relations {
    ($($role:ident $name:ident($($column:ident),+): $meaning:literal,
        |$db:ident| $row:pat in $rows:expr => [$($datum:expr),+];)+) => {
        &[$(Relation {
            name: stringify!($name),
            columns: &[$(stringify!($column)),+],
            role: Role::$role,
            meaning: $meaning,
            rows: |$db, emit| {
                for $row in $rows {
                    emit(&[$(Datum::from($datum)),+]);
                }
                Ok(())
            },
        }),+]
    };
}

pub(crate) const RELATIONS: &[Relation] = relations! {
    Input allocates(site): "The value is a new object, and names its allocation site.",
        |db| &(site,) in &db.facts.allocates => [site];
    Input input(value): "The value is what a variable holds at the start.",
        |db| &(value,) in &db.facts.input => [value];
    Input copies(from, to): "`to` may be the very value `from`, as where two branches meet.",
        |db| &(from, to) in &db.facts.copies => [from, to];
    Input combines(operand, result): "An operator computes `result` from `operand`.",
        |db| &(operand, result) in &db.facts.combines => [operand, result];
    Input assigns(value, write): "The value is written to a variable.",
        |db| &(value, write) in &db.facts.assigns => [value, write];
    Input reads(read, base, field): "`read` is the result of `base.field`.",
        |db| &(read, base, field, _) in &db.facts.reads => [read, base, db.name(field)];
    Input writes(write, base, field, value): "The statement `base.field = value`.",
        |db| &(write, base, field, value, _) in &db.facts.writes => [write, base, db.name(field), value];
    Input deletes(statement, base, field): "The statement `delete base.field`.",
        |db| &(statement, base, field) in &db.facts.deletes => [statement, base, db.name(field)];
    Input order(access, forward, backward): "A field write can run before a read if both its numbers are lower.",
        |db| (access, order) in db.facts.reads.iter().map(|read| (read.0, read.3)).chain(db.facts.writes.iter().map(|write| (write.0, write.4)))
            => [access, order.forward, order.backward];
    Input in_loop(site): "The site is in a loop or its guard.",
        |db| &(site,) in &db.facts.in_loop => [site];
    Input tests(condition, guard): "The `if` or `while` that `guard` stands for tests this value.",
        |db| &(condition, guard) in &db.facts.tests => [condition, guard];
    Input governs(guard, statement): "A write, `if` or `while` stands directly inside the guarded code.",
        |db| &(guard, statement) in &db.facts.governs => [guard, statement];
    Input point(value, point): "The term that the value belongs to.",
        |db| (value, _) in db.labels.iter().filter(|(_, label)| !matches!(label.kind, Kind::Constant | Kind::Input | Kind::Join))
            => [value, db.labels.point(value)];
    Input term(point, construct, line, column): "A statement or expression: `Seq`, `Asg`, `Var` and so on.",
        |db| (program, id, term) in db.terms()
            => [id.0, &*format!("{:?}", term.construct()), program.position(id).line, program.position(id).column];
    Input subterm(parent, edge, child): "One step of a point path: `Seq1`, `IfE`, `AsgE` and so on.",
        |db| (id, (edge, child)) in db.terms().flat_map(|(_, id, term)| term.children().map(move |child| (id, child)))
            => [id.0, &*format!("{edge:?}"), child.0];

    Derived flow(source, store): "One step of a value, from a node to a write.",
        |db| (source, store) in db.edges.clone().flows()? => [source, store];
    Derived points_to(store, site): "The write may receive an object from the site.",
        |db| (store, site) in db.points_to() => [store, site];
    Derived node(node, kind): "A source or store: an `object`, `input`, `variable` or `field`.",
        |db| node in db.nodes() => [node, db.labels.get(node.value).kind.word()];
    Derived variable(node, name): "The node is the input or a write of this variable.",
        |db| node in db.nodes().filter(|node| matches!(db.labels.get(node.value).kind, Kind::Input | Kind::Variable))
            => [node, db.labels.identifier(node.value)];
    Derived field(node, name): "The node is a write of this field.",
        |db| (node, _) in db.field_nodes() => [node, db.labels.identifier(node.value)];
    Derived site(node, site): "The node is a write to a field of an object from this site.",
        |db| (node, site) in db.field_nodes() => [node, site];
    Derived place(node, file, line, column): "Where the node stands. An input stands at the first read of its variable that does not surely see a write.",
        |db| (node, place) in db.nodes().map(|node| (node, db.labels.get(node.value).place))
            => [node, db.labels.source(place).name(), db.labels.position(place).line, db.labels.position(place).column];
    Derived holds(value, site): "The value may be an object from the site.",
        |db| &(value, site) in &db.objects.holds => [value, site];
    Derived stores(site, field, write): "The write may go to that field of an object from the site.",
        |db| &(site, field, write, _) in &db.objects.stores => [site, db.name(field), write];
    Derived loads(site, field, read): "The read may come from that field of an object from the site.",
        |db| &(site, field, read, _) in &db.objects.loads => [site, db.name(field), read];
    Derived sees(read, site, write): "The read may return what the write put in an object from the site.",
        |db| &(read, site, write) in &db.objects.sees => [read, site, write];
    Derived origin(node, value): "The node is a source of the value.",
        |db| &(node, value) in &db.edges.origin => [node, value];
    Derived feeds(from, to): "The sources of `from` are sources of `to`.",
        |db| &(from, to) in &db.edges.feeds => [from, to];
    Derived enters(value, write): "The sources of the value flow to the write.",
        |db| &(value, write) in &db.edges.enters => [value, write];
    Derived store(write, node): "The write is this node. A field write is one node for each site.",
        |db| &(write, node) in &db.edges.store => [write, node];

    Scanned function(function, name): "A function, with the name of its variable or property. A file's own code is the function `(top level)`.",
        |db| (js, (place, name)) in db.each(|js| &js.survey.functions) => [&*js.name(*place), name.as_str()];
    Scanned call(call, callee, function): "A call, its callee as it is written, and the function that it stands in.",
        |db| (js, call) in db.each(|js| &js.survey.calls) => [&*js.name(call.place), &*call.callee, &*js.name(call.function)];
    Scanned target(call, function): "The call may run this function of the project, itself or as a library's callback.",
        |db| (js, (call, &target)) in db.each(|js| js.survey.calls.iter().flat_map(|call| repeat(call.place).zip(&call.targets)))
            => [&*js.name(call), &*js.name(target)];
    Scanned library_call(call, path): "The call may run the outside function with this access path, such as `<pg>.Pool().query`.",
        |db| (js, (call, path)) in db.each(|js| js.survey.calls.iter().flat_map(|call| repeat(call.place).zip(&call.outside)))
            => [&*js.name(call), path.as_str()];
    Scanned unresolved(call): "The call may run something that has no code and no model. The coverage line counts these.",
        |db| (js, &call) in db.each(|js| &js.survey.unresolved_calls) => [&*js.name(call)];
    Scanned entry(entry, route, framework): "An entry point, with its method and route, such as `GET /users`.",
        |db| (js, entry) in db.each(|js| &js.entries) => [&*js.name(entry.place), &*entry.route_with_method(), &*entry.framework];
    Scanned handler(entry, function): "The framework calls this function for the entry point.",
        |db| (js, (entry, function)) in db.each(|js| js.for_entries(|entry| js.survey.reach.handlers(entry)))
            => [&*js.name(entry), &*js.name(function)];
    Scanned runs(entry, function): "The function is a handler of the entry point, or calls lead to it from one.",
        |db| (js, (entry, function)) in db.each(|js| js.for_entries(|entry| js.survey.reach.all(entry)))
            => [&*js.name(entry), &*js.name(function)];
    Scanned middleware(entry, middleware, name): "Every request for the entry point goes through this middleware, guard or wrapper.",
        |db| (js, (entry, middleware, name)) in db.each(Surveyed::middleware) => [&*js.name(entry), &*js.name(middleware), name];
    Scanned source(source, field): "The program takes this field of a request here, such as `body.name`.",
        |db| (js, (place, field)) in db.each(|js| js.survey.spread.sources()) => [&*js.name(place), field];
    Scanned sink(sink, rule, call): "This argument of the call is a sink of the rule, whether or not it is tainted.",
        |db| (js, &(sink, rule, call)) in db.each(|js| &js.survey.sinks) => [&*js.name(sink), &*js.rules[rule], &*js.name(call)];
    Scanned finding(rule, source, sink): "A finding that no comment accepts, with the source of its shortest path.",
        |db| (js, &(rule, source, sink)) in db.each(|js| &js.findings) => [&*js.rules[rule], &*js.name(source), &*js.name(sink)];
    Scanned tainted(place, field): "The variable, expression or argument there may have data from this field of a request.",
        |db| (js, (field, place)) in db.each(|js| js.survey.spread.tainted().flat_map(|(field, places)| repeat(field).zip(places)))
            => [&*js.name(place), field];
    Scanned step(from, to): "Taint goes from one place to the next.",
        |db| (js, (from, to)) in db.each(|js| js.survey.spread.steps()) => [&*js.name(from), &*js.name(to)];
    Scanned located(place, file, line, column): "The parts of a place that one of these relations has.",
        |db| (js, place) in db.each(Surveyed::places)
            => [&*js.name(place), js.file(place), js.position(place).line, js.position(place).column];
};

impl<'a> Database<'a> {
    /// There are no rows without a scan of JavaScript.
    fn each<R: IntoIterator>(
        self,
        rows: impl Fn(&'a Surveyed) -> R,
    ) -> impl Iterator<Item = (&'a Surveyed, R::Item)> {
        self.surveyed.into_iter().flat_map(move |surveyed| repeat(surveyed).zip(rows(surveyed)))
    }

    fn field_nodes(self) -> impl Iterator<Item = (Node, Value)> {
        self.solved.nodes().filter_map(|node| Some((node, node.site()?)))
    }

    fn name(self, symbol: Symbol) -> &'a str {
        &self.solved.labels.names[symbol]
    }

    fn terms(self) -> impl Iterator<Item = (&'a Program, TermId, Term)> {
        self.program.into_iter().flat_map(|program| program.iter().map(move |(id, term)| (program, id, term)))
    }
}
