//! Holds the flows of real runs against the findings of a scan.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashMap;

use super::{EntryPoint, Finding, OtherSources, Scan, Stop};
use crate::facts::{Kind, Place};
use crate::js::record::{Flow, Frame, Harm, Runs, digest};
use crate::js::{Call, Calls, Gap, Solution};
use crate::policy::Policy;
use crate::text::Source;

/// What a run says about a finding.
#[derive(Clone, PartialEq)]
pub(crate) enum Sighting {
    Confirmed,
    /// Only the run has it. The sink may lie inside a package that the program calls there.
    Missed {
        through: Option<String>,
    },
}

/// The files of the records that could not be used.
#[derive(Default)]
pub(crate) struct Unused {
    /// They have changed since.
    pub(crate) stale: BTreeSet<String>,
    pub(crate) not_scanned: BTreeSet<String>,
}

struct Matcher<'m> {
    solution: &'m Solution,
    /// The absolute path of each source, and the same for any other path.
    paths: Vec<PathBuf>,
    absolute: &'m dyn Fn(&Path) -> PathBuf,
    digests: FxHashMap<usize, String>,
    calls: FxHashMap<u32, Calls>,
    unused: Unused,
}

/// Marks the findings that the runs have made, and adds one for each flow that they made and the scan has missed.
pub(crate) fn compare(
    runs: &Runs,
    (scan, solution, policy): (&mut Scan, &Solution, &Policy),
    absolute: &dyn Fn(&Path) -> PathBuf,
) -> Unused {
    let paths = solution.sources.iter().map(|source| absolute(Path::new(source.name()))).collect();
    let (digests, calls, unused) = Default::default();
    let mut matcher = Matcher { solution, paths, absolute, digests, calls, unused };
    let mut missed = BTreeMap::new();
    for (root, flow) in &runs.flows {
        let Some(rule) = policy.rules.iter().position(|rule| rule.id == flow.rule && !rule.is_off) else {
            continue;
        };
        let Some(stack) = matcher.places(root, flow) else { continue };
        let (file, source) = (stack[0].file, &solution.sources[stack[0].file as usize]);
        let offset = stack[0].offset as usize;
        let (calls, line) = (&matcher.calls[&file], line_around(source, offset));
        let Some(call) =
            calls.eval_around(offset).filter(|_| flow.is_eval).or_else(|| calls.at(offset, line))
        else {
            continue;
        };
        let argument = flow.argument.filter(|_| flow.through.is_none());
        let is_there = |own_rule, sink: Place, own_call| {
            (own_rule, sink.file) == (rule, file)
                && is_of_call(call, argument, sink.offset as usize, own_call)
        };
        let mut is_found = false;
        for finding in
            scan.findings.iter_mut().filter(|found| is_there(found.rule, found.sink().place, found.call))
        {
            (finding.run, is_found) = (Some(Sighting::Confirmed), true);
        }
        let is_judged = || solution.judged.iter().any(|&(rule, sink, call)| is_there(rule, sink, call));
        let start = Place { file, offset: call.whole.start as u32 };
        // All the later handlers of a route run inside a call such as `next()`.
        let has_no_model = || {
            call.is_of_method && solution.unresolved_calls.contains(&start)
                || scan.guesses.iter().any(|guess| guess.call.place == start)
        };
        let is_a_miss = match flow.harm {
            // What a package with a model does inside is that model's business.
            _ if is_found || flow.through.is_some() && !has_no_model() => false,
            Harm::None => false,
            Harm::Possible => !is_judged(),
            Harm::Shown => true,
        };
        if is_a_miss {
            let written = call.arguments.get(argument.unwrap_or(0)).or(call.arguments.last());
            let sink = Place { file, offset: written.map_or(stack[0].offset, |&offset| offset as u32) };
            let entry = matcher.entry(flow, &stack, &scan.entries);
            missed.entry((rule, sink)).or_insert_with(|| miss(rule, (source, sink, call), flow, entry));
        }
    }
    scan.findings.extend(missed.into_values());
    matcher.unused
}

impl Matcher<'_> {
    /// The stack, as far as it is in the scan. `None` if that lacks the sink or has it among its tests, or if a file has changed.
    fn places(&mut self, root: &Path, flow: &Flow) -> Option<Vec<Place>> {
        let (solution, mut places) = (self.solution, Vec::new());
        for (index, frame) in flow.stack.iter().enumerate() {
            let Some((file, is_unchanged)) = self.file(root, frame) else {
                if index == 0 {
                    self.unused.not_scanned.insert(frame.file.clone());
                    return None;
                }
                continue;
            };
            let source = &solution.sources[file];
            if solution.gaps.iter().any(|&(gap, place)| (gap, place.file as usize) == (Gap::TestFile, file)) {
                // A test's own mock server answers requests too.
                if index == 0 { return None } else { continue }
            }
            let Some(offset) = offset_of(source, frame).filter(|_| is_unchanged) else {
                self.unused.stale.insert(source.name().to_owned());
                return None;
            };
            self.calls.entry(file as u32).or_insert_with(|| Calls::of(source));
            places.push(Place { file: file as u32, offset: offset as u32 });
        }
        Some(places)
    }

    /// The file at that very path. After the project or the runs file has moved, the only one whose path ends so and whose text is the same.
    fn file(&mut self, root: &Path, frame: &Frame) -> Option<(usize, bool)> {
        let Self { solution, paths, digests, .. } = self;
        let mut is_same = |file: usize| {
            *digests.entry(file).or_insert_with(|| digest(solution.sources[file].text())) == frame.digest
        };
        let exact = (self.absolute)(&root.join(&frame.file));
        if let Some(file) = paths.iter().position(|path| *path == exact) {
            return Some((file, is_same(file)));
        }
        let end: PathBuf =
            Path::new(&frame.file).components().filter(|part| matches!(part, Component::Normal(_))).collect();
        let alike: Vec<_> = (0..paths.len()).filter(|&file| paths[file].ends_with(&end)).collect();
        match alike.iter().copied().filter(|&file| is_same(file)).collect::<Vec<_>>()[..] {
            [only] => Some((only, true)),
            [] if alike.len() == 1 => Some((alike[0], false)),
            _ => None,
        }
    }

    /// A run knows only the innermost router's part of a route, and the scan knows what comes before that.
    fn entry(&self, flow: &Flow, stack: &[Place], entries: &[EntryPoint]) -> Option<EntryPoint> {
        let fits = |entry: &&EntryPoint| {
            let ends_so = |route: &String| {
                entry.route.as_ref().is_some_and(|whole| whole.ends_with(route.trim_end_matches('/')))
            };
            (entry.method == flow.method || entry.method.as_deref() == Some("ALL"))
                && flow.route.as_ref().is_none_or(ends_so)
        };
        let frames_in = |entry: &EntryPoint| {
            let source = |place: &Place| &self.solution.sources[place.file as usize];
            stack
                .iter()
                .filter(|place| source(place).name() == entry.file)
                .map(|place| (*place, source(place)))
                .collect::<Vec<_>>()
        };
        let is_around = |entry: &&EntryPoint| {
            frames_in(entry).into_iter().any(|(place, source)| {
                let call =
                    source.offset(entry.position).and_then(|offset| self.calls[&place.file].given(offset));
                call.is_some_and(|call| call.whole.contains(&(place.offset as usize)))
            })
        };
        let fitting: Vec<_> = entries.iter().filter(fits).collect();
        let by_route = || {
            let near: Vec<_> = fitting.iter().copied().filter(|entry| !frames_in(entry).is_empty()).collect();
            [&fitting, &near]
                .into_iter()
                .find(|some| some.len() == 1 && flow.route.is_some())
                .map(|only| only[0])
        };
        let as_recorded = || {
            let (place, route) = (stack[stack.len() - 1], Some(flow.route.clone()?));
            let source = &self.solution.sources[place.file as usize];
            let (file, position) = (source.name().to_owned(), source.position(place.offset as usize));
            Some(EntryPoint {
                framework: "run".to_owned(),
                method: flow.method.clone(),
                route,
                file,
                position,
                place,
                number: 0,
            })
        };
        fitting.iter().copied().find(is_around).or_else(by_route).cloned().or_else(as_recorded)
    }
}

/// Whether a sink of the scan is at this call, and at this argument if that is known.
fn is_of_call(call: &Call, argument: Option<usize>, sink: usize, its_call: Option<usize>) -> bool {
    let position = call.arguments.iter().position(|&start| start == sink);
    match (its_call, position) {
        (Some(_), Some(position)) => {
            argument.is_none_or(|argument| argument.min(call.arguments.len() - 1) == position)
        }
        // A model has handed the value on, or the sink is an assignment.
        (Some(start), None) => start == call.whole.start && sink == start,
        (None, _) => (call.whole.start..=call.arguments.first().copied().unwrap_or_default()).contains(&sink),
    }
}

fn miss(
    rule: usize,
    (source, sink, call): (&Source, Place, &Call),
    flow: &Flow,
    entry: Option<EntryPoint>,
) -> Finding {
    let name = format!("(argument)@{}:{}", source.name(), source.position(sink.offset as usize));
    let stop = Stop {
        source: source.clone(),
        place: sink,
        name,
        kind: Kind::Argument,
        subject: String::new(),
        omitted: 0,
    };
    Finding {
        rule,
        path: vec![stop],
        call: Some(call.whole.start),
        other_sources: OtherSources { count: 0, is_exact: true },
        surroundings: Default::default(),
        accepted: None,
        witness: None,
        run: Some(Sighting::Missed { through: flow.through.clone() }),
        is_guessed: false,
        entry,
        field: None,
        check: None,
    }
}

fn offset_of(source: &Source, frame: &Frame) -> Option<usize> {
    let mut lines = source.text().split_inclusive(['\n', '\u{2028}', '\u{2029}']);
    let start: usize = lines.by_ref().take(frame.line.checked_sub(1)?).map(str::len).sum();
    let units = lines
        .next()?
        .char_indices()
        .flat_map(|(at, character)| std::iter::repeat_n(at, character.len_utf16()));
    Some(start + units.take(frame.column).last()?)
}

fn line_around(source: &Source, offset: usize) -> Range<usize> {
    let line = source.position(offset).line;
    source.line_start(line)..source.line_start(line) + source.line(line).len()
}
