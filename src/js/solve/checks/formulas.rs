//! From a test as it is written to the schema that it shows.

use super::{Attempt, Judge};
use crate::base::deeper;
use crate::facts::{Field, Site, Value};
use crate::js::checks::{Check, HOSTS, Test, TestId, Verdict, View as Conversion};
use crate::js::code::{KeySet, Shape, Slot};
use crate::js::fields::Class;
use crate::js::library::Tag;
use crate::js::solve::program::{Frame, View};
use crate::js::solve::sorts::NUMBER;
use crate::rules::js::content::{Before, Chars, Limit, Regex, SchemaId, Shown};

const ANY: SchemaId = SchemaId::ANY;
const NOTHING: SchemaId = SchemaId::NOTHING;

impl<'j> Judge<'j> {
    /// `is_member` if the test is about a member of the value that is checked.
    pub(super) fn shown(&mut self, view: View<'_>, test: TestId, is_member: bool) -> SchemaId {
        self.current.fuel = self.current.fuel.saturating_sub(1);
        let Some(test) = view.function.test(test).filter(|_| self.current.fuel > 0) else { return ANY };
        deeper(|| match test {
            Test::Outcome(_) => ANY,
            Test::Falsy | Test::Harmless => NOTHING,
            Test::Text => self.schemas.limited(Limit::string()),
            Test::Shows(shown) => self.schemas.limited(Limit::showing(shown)),
            // Where the member itself is read, what was written gets there by edges of its own.
            Test::Written(value) if is_member && value.local_index().is_some() => SchemaId::WRITTEN,
            Test::Written(_) => NOTHING,
            Test::Against(check, operand) => self.against(view, check, view.at(operand)),
            Test::Provided(operand, keys, is_wanted) => self.provided(view.at(operand), keys, is_wanted),
            Test::Both(first, second)
            | Test::Either(first, second)
            | Test::Merged(first, second)
            | Test::Refined(first, second) => {
                let [first, second] = [first, second].map(|part| self.shown(view, part, is_member));
                match test {
                    Test::Both(..) => self.schemas.both(first, second),
                    Test::Either(..) => self.schemas.either(first, second),
                    Test::Merged(..) => self.schemas.merged(first, second),
                    _ => self.schemas.refined(first, second),
                }
            }
            Test::Member(field, member) => {
                let member = self.shown(view, member, true);
                self.with_member(field, member)
            }
            Test::Inside(field, owner) => {
                let owner = self.shown(view, owner, true);
                self.named_member(owner, field).filter(|&member| member != SchemaId::WRITTEN).unwrap_or(ANY)
            }
            Test::At(key, member) => {
                let member = self.shown(view, member, true);
                self.at_keys(view.at(key), member)
            }
            Test::Each(element) => {
                let element = self.shown(view, element, true);
                self.schemas.each(element)
            }
            Test::Loosened(strict) => {
                let strict = self.shown(view, strict, is_member);
                self.schemas.loosened(strict)
            }
            Test::Reported(test) if self.current.reports_errors => self.shown(view, test, is_member),
            Test::Heeded(field, test) if self.is_heeded(view, field) => self.shown(view, test, is_member),
            Test::Reported(_) | Test::Heeded(..) => ANY,
            Test::Viewed(conversion, result) => self.through_conversion(conversion, view, result),
            Test::Through { call, slot, is_awaited, result } => {
                self.through_call(view, (view.at(call), slot), is_awaited, result)
            }
            Test::Asserted(call, test) => {
                self.in_each(self.graph.entered_by(view.at(call)), |judge, callee| {
                    let asserts = callee.function.style.asserts && !callee.function.is_deferred;
                    if asserts { judge.shown(view, test, is_member) } else { ANY }
                })
            }
            Test::Outer(test) => {
                let outer = view.closure().map(|site| self.program.view(self.program.frame_of(site)));
                outer.map_or(ANY, |outer| self.shown(outer, test, is_member))
            }
            Test::InList(list) => {
                let list = self.shown(view, list, true);
                self.schemas.others(list)
            }
            Test::ForAll(test) => {
                let outer = std::mem::replace(&mut self.current.is_for_all, true);
                let shown = self.shown(view, test, is_member);
                self.current.is_for_all = outer;
                shown
            }
            Test::InClosure(closure, test) => self
                .in_each(self.graph.frames_of(view.at(closure)), |judge, inner| {
                    judge.shown(inner, test, is_member)
                }),
        })
    }

    /// What holds whichever of these it is. With none, nothing is known.
    pub(super) fn any_of<T>(
        &mut self,
        choices: impl IntoIterator<Item = T>,
        mut shown: impl FnMut(&mut Self, T) -> SchemaId,
    ) -> SchemaId {
        let mut all = None;
        for choice in choices {
            let one = shown(self, choice);
            all = Some(all.map_or(one, |all| self.schemas.either(all, one)));
            if all == Some(ANY) {
                break;
            }
        }
        all.unwrap_or(ANY)
    }

    /// What the function's claims show about an argument, where it has given this verdict.
    pub(super) fn claimed(&mut self, callee: View<'_>, slot: Slot, verdict: Option<Verdict>) -> SchemaId {
        let holds = |own| Some(own) == verdict || own == Verdict::Returned && verdict != Some(Verdict::Next);
        let claims =
            callee.function.claims.iter().filter(|claim| claim.slot.overlaps(slot) && holds(claim.verdict));
        claims.fold(ANY, |all, claim| {
            let shown = self.shown(callee, claim.test, false);
            self.schemas.both(all, shown)
        })
    }

    /// The member, if the schema names it.
    pub(super) fn named_member(&self, owner: SchemaId, field: Field) -> Option<SchemaId> {
        self.schemas.fields(owner).iter().find(|&&(own, _)| own == field).map(|&(_, member)| member)
    }

    /// A pattern as its site, or a string that is searched for.
    pub(super) fn regex(&mut self, site: Site) -> Option<Regex> {
        if let Some(&known) = self.regexes.get(&site) {
            return known;
        }
        let program = self.program;
        let regex = match program.shape(site) {
            Shape::Regex(index) => {
                let (pattern, flags) = &program.code.regexes[index as usize];
                Regex::parse(pattern, flags)
            }
            Shape::Constant(key) => Regex::literal(program.code.fields.text(key)),
            Shape::BuiltOn(path) if path == program.prototypes.regex => self.constructed_regex(site),
            _ if program
                .library
                .tables()
                .tag
                .iter()
                .any(|&(path, tag)| tag == Tag::Separator && program.site_of(path) == site) =>
            {
                Regex::literal("/")
            }
            _ => None,
        };
        *self.regexes.entry(site).or_insert(regex)
    }

    fn constructed_regex(&mut self, site: Site) -> Option<Regex> {
        let call = self.program.home_of(site)?.0.modelled_call()?;
        let flags =
            self.program.argument(call, 1).map_or(Some(String::new()), |flags| self.exact_text(flags))?;
        Regex::parse(&self.exact_text(self.program.argument(call, 0)?)?, &flags)
    }

    fn in_each(
        &mut self,
        frames: &[Frame],
        mut shown: impl FnMut(&mut Self, View<'j>) -> SchemaId,
    ) -> SchemaId {
        let views = frames.iter().map(|&frame| self.program.view(frame)).collect::<Vec<_>>();
        // An outside function with no model is mostly one of the others again.
        let known = views.into_iter().filter(|view| view.function.unnamed_result.is_none());
        self.any_of(known, |judge, view| shown(judge, view))
    }

    fn through_call(
        &mut self,
        view: View<'_>,
        (call, slot): (Value, Slot),
        is_awaited: bool,
        result: TestId,
    ) -> SchemaId {
        let (verdict, promise) =
            (view.function.verdict(result), Shape::BuiltOn(self.program.prototypes.promise));
        let shown = self.in_each(self.graph.entered_by(call), |judge, callee| {
            let function = callee.function;
            let is_late = || {
                function.is_deferred
                    || function.is_model && function.values.iter().any(|&(_, shape)| shape == promise)
            };
            if function.claims.is_empty() || !is_awaited && is_late() {
                return ANY;
            }
            let conversions = function
                .claims
                .iter()
                .filter(|claim| claim.verdict == Verdict::Tested && claim.slot.overlaps(slot));
            conversions.fold(judge.claimed(callee, slot, verdict), |all, claim| {
                let Some(Test::Viewed(conversion, _)) = function.test(claim.test) else { return all };
                let shown = judge.through_conversion(conversion, view, result);
                judge.schemas.both(all, shown)
            })
        });
        // `startsWith` is a validator of its receiver, and any other of its first argument.
        let is_prefix_test =
            || self.program.code.fields.names[self.program.labels[call.index()].name].ends_with("startsWith");
        let is_subject = || if is_prefix_test() { slot == Slot::This } else { slot == Slot::At(0) };
        let Some(&cleans) =
            self.cleaning.by_validator.get(&call).filter(|_| verdict == Some(Verdict::True) && is_subject())
        else {
            return shown;
        };
        let by_policy = self.schemas.limited(Limit::cleaning(cleans));
        self.schemas.both(shown, by_policy)
    }

    fn through_conversion(&mut self, conversion: Conversion, view: View<'_>, result: TestId) -> SchemaId {
        let (shown, verdict) = (self.shown(view, result, false), view.function.verdict(result));
        let limit = self.schemas.limit(shown);
        let has = |flag| limit.is_none_or(|limit| limit.shown.contains(flag));
        let only_if = |judge: &mut Self, is_so: bool, flag| {
            if is_so { judge.schemas.limited(Limit::showing(flag)) } else { ANY }
        };
        match conversion {
            Conversion::Same => shown,
            Conversion::Split => {
                let segments = self.schemas.limit(self.schemas.others(shown)).unwrap_or_default();
                let whole = self.schemas.limited(segments.of_segments());
                self.schemas.both(shown, whole)
            }
            Conversion::Longer => limit.map_or(NOTHING, |limit| self.schemas.limited(limit.of_part())),
            Conversion::Number if verdict == Some(Verdict::False) => ANY,
            Conversion::Number if verdict == Some(Verdict::True) || has(Shown::NOT_NAN) => NOTHING,
            Conversion::Number => ANY,
            Conversion::Resolved | Conversion::Folder => {
                only_if(self, has(Shown::STARTS_IN_FOLDER) || has(Shown::IN_FOLDER), Shown::IN_FOLDER)
            }
            Conversion::Relative => {
                only_if(self, limit.is_none_or(|limit| limit.refuses_parents()), Shown::IN_FOLDER)
            }
            Conversion::Url => only_if(self, has(Shown::HOST_FIXED), Shown::HOST_FIXED),
        }
    }

    fn is_heeded(&self, model: View<'_>, field: Field) -> bool {
        let Some((caller, call)) = model.modelled_call().and_then(|call| self.program.home_of(call)) else {
            return true;
        };
        let mut names = vec![call];
        let edges =
            caller.function.assigns.iter().copied().chain(caller.function.checks().map(|(edge, _)| edge));
        edges.for_each(|[from, to]| names.extend(names.contains(&from).then_some(to)));
        let mut read = caller.function.reads.iter().filter(|([_, base], _)| names.contains(base)).peekable();
        read.peek().is_none() || read.any(|&(_, own)| own == field)
    }

    fn with_member(&mut self, field: Field, member: SchemaId) -> SchemaId {
        let fields = &self.program.code.fields;
        if member == ANY || fields.class(field) != Class::Named {
            return ANY;
        }
        let of_url = if HOSTS.contains(&&fields.names[field]) { self.schemas.by_host(member) } else { ANY };
        let linked = fields.names.find("href").map(|href| (href, of_url)).filter(|_| of_url != ANY);
        self.schemas.object(of_url, linked.into_iter().chain([(field, member)]).collect(), ANY)
    }

    /// The key is a constant such as `"user.name"` or `"items.*.id"`, or an array of them.
    fn at_keys(&mut self, key: Value, member: SchemaId) -> SchemaId {
        let (program, graph) = (self.program, self.graph);
        let at = |judge: &mut Self, site| {
            let parts = program.constant(site).into_iter().flat_map(|path| path.rsplit(['.', '[', ']']));
            let mut parts = parts.filter(|part| !part.is_empty()).peekable();
            let innermost = if parts.peek().is_some() { member } else { NOTHING };
            let whole = parts.fold(innermost, |inner, part| match program.code.fields.names.find(part) {
                _ if part == "*" => judge.schemas.each(inner),
                // No read can have a name that the program does not have.
                field => judge.schemas.at(field.unwrap_or_default(), inner),
            });
            if whole == NOTHING { judge.schemas.at(Field::default(), ANY) } else { whole }
        };
        match *graph.sites(key) {
            [array] if matches!(program.shape(array), Shape::Array(_)) => {
                graph.cells(array).iter().fold(ANY, |all, &(_, site)| {
                    let one = at(self, site);
                    self.schemas.both(all, one)
                })
            }
            [only] => at(self, only),
            _ => at(self, Value::CONSTANT),
        }
    }

    fn provided(&self, value: Value, keys: KeySet, is_wanted: bool) -> SchemaId {
        let (sites, keys) = (self.graph.sites(value), &self.program.code.key_sets[keys.index()]);
        let is_one = |&site: &Site| match self.program.shape(site) {
            Shape::Constant(key) if !keys.is_empty() => keys.contains(&key),
            _ => keys.is_empty() && self.program.constant(site) != Some("false"),
        };
        let passes =
            if is_wanted { sites.iter().any(is_one) } else { sites.is_empty() || !sites.iter().all(is_one) };
        if passes { ANY } else { NOTHING }
    }

    fn against(&mut self, view: View<'_>, check: Check, operand: Value) -> SchemaId {
        let (program, graph) = (self.program, self.graph);
        let sites = graph.sites(operand);
        let limit = match check {
            Check::Equal | Check::Among | Check::KeyOf | Check::Starting
                if self.current.distrusts_others && !self.is_fixed(operand) =>
            {
                return ANY;
            }
            Check::Equal | Check::Among | Check::KeyOf => {
                let is_fixed = self.is_fixed(operand);
                match &mut self.current.others {
                    Some(others) => others.push(operand),
                    None if check == Check::Equal && !is_fixed => return ANY,
                    None => {}
                }
                // An object has the keys of its prototype too.
                return if check == Check::KeyOf {
                    self.schemas.limited(Limit::only(Chars::WORD))
                } else {
                    NOTHING
                };
            }
            Check::Valid => return self.accepted_by(sites),
            Check::Closed | Check::Open => {
                return self.any_of(sites, |judge, &site| judge.with_fields(site, check == Check::Open));
            }
            Check::Printed | Check::PrintedByPug | Check::Rendered => return self.template(check, operand),
            Check::OtherThan | Check::NotAmong => {
                let constants = sites.iter().filter_map(|&site| program.constant(site));
                constants.map(Limit::other_than).reduce(Limit::and)
            }
            Check::NoKeyOf => {
                let keys = if let [table] = sites { graph.cells(*table) } else { &[] };
                keys.iter()
                    .map(|&(key, _)| Limit::other_than(program.code.fields.text(key)))
                    .reduce(Limit::and)
            }
            Check::Starting => {
                self.current.others.iter_mut().for_each(|others| others.push(operand));
                self.starts(operand, Before::NOTHING).into_iter().map(Limit::starting).reduce(Limit::or)
            }
            Check::NotStarting => self.outline(operand).map(|(prefix, _)| Limit::not_starting(&prefix)),
            Check::Ending => {
                let is_domain = self.outline(operand).is_some_and(|(start, _)| start.starts_with('.'));
                Some(Limit::showing(if is_domain { Shown::DOMAIN } else { Shown::empty() }))
            }
            Check::Matching | Check::FreeOf | Check::MatchOf => self.by_pattern(view, check, sites),
        };
        let limit = limit.unwrap_or_default();
        let is_deliberate = matches!(check, Check::Starting | Check::NotStarting)
            && self.exact_text(operand).is_none_or(|prefix| prefix.contains(['/', '.', ':']));
        if let Some(call) = view.modelled_call().filter(|_| is_deliberate) {
            self.current.attempt = Some(Attempt { call, aim: Chars::SLASHES });
        }
        self.schemas.limited(limit)
    }

    /// Whether it is sure to be a number, or one of the program's constants.
    fn is_fixed(&self, value: Value) -> bool {
        let sites = self.graph.sites(value);
        !sites.is_empty() && sites.iter().all(|&site| site == NUMBER || self.program.constant(site).is_some())
    }

    fn by_pattern(&mut self, view: View<'_>, check: Check, sites: &[Site]) -> Option<Limit> {
        // What must match is a pattern even as a string. A string that must not be there is searched for as it is.
        let regex = |&site: &Site| match self.program.constant(site) {
            Some(pattern) if check == Check::Matching => Regex::parse(pattern, ""),
            _ => self.regex(site),
        };
        let regexes: Vec<_> = sites.iter().map(regex).collect::<Option<_>>()?;
        let of = |regex: &Regex| match check {
            Check::Matching => regex.if_found,
            Check::FreeOf => regex.if_not_found,
            _ => regex.of_match,
        };
        let is_free_of_all = self.current.is_for_all && check == Check::FreeOf;
        let mut limit = regexes.iter().map(of).reduce(if is_free_of_all { Limit::and } else { Limit::or })?;
        // A pattern that must match is meant to keep out whatever it does not name.
        let aim = if check == Check::Matching { Chars::ALL } else { regexes[0].chars | limit.aim() };
        if let Some(call) = view.modelled_call().filter(|_| check != Check::MatchOf) {
            self.current.attempt = Some(Attempt { call, aim });
        }
        let is_the_programs = || sites.iter().all(|&site| !self.program.is_shared(site));
        if check != Check::MatchOf && limit.leaves_only_words() && is_the_programs() {
            limit.cleans = self.cleaning.by_words;
        }
        Some(limit)
    }
}
