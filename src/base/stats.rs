//! What `--stats` shows: time and tuples, by phase and by rule.
//!
//! The record is global, so that the stages need not pass it along. It never affects a result.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indexmap::IndexMap;

static IS_ON: AtomicBool = AtomicBool::new(false);
static PHASES: Mutex<Option<IndexMap<&'static str, Phase>>> = Mutex::new(None);

/// Sums over all the times that the phase ran, on any thread.
#[derive(Default)]
pub(crate) struct Phase {
    pub(crate) time: Duration,
    pub(crate) tuples: IndexMap<String, usize>,
    pub(crate) rules: IndexMap<String, Duration>,
}

pub(crate) fn turn_on() {
    IS_ON.store(true, Ordering::Relaxed);
}

pub(crate) fn is_on() -> bool {
    IS_ON.load(Ordering::Relaxed)
}

pub(crate) fn take() -> IndexMap<&'static str, Phase> {
    PHASES.lock().ok().and_then(|mut phases| phases.take()).unwrap_or_default()
}

pub(crate) fn timed<T>(phase: &'static str, work: impl FnOnce() -> T) -> T {
    let started = is_on().then(Instant::now);
    let result = work();
    started.inspect(|started| update(phase, |phase| phase.time += started.elapsed()));
    result
}

pub(crate) fn count(phase: &'static str, what: &str, number: usize) {
    if is_on() {
        update(phase, |phase| *phase.tuples.entry(what.to_owned()).or_default() += number);
    }
}

/// Reads the two summaries that an Ascent program gives of itself.
pub(crate) fn add_rules(phase: &'static str, sizes: &str, times: &str) {
    for (relation, size) in sizes.lines().filter_map(|line| line.split_once(" size: ")) {
        count(phase, relation, size.parse().unwrap_or(0));
    }
    for rule in times.split("  rule ").skip(1) {
        let Some((text, rest)) = rule.split_once("\n    time: ") else { continue };
        // Ascent has one variant of a rule for each clause that can be new. They are added up.
        let relations: Vec<_> = text
            .split(' ')
            .map(|word| word.split_once("_indices_").map_or(word, |(name, _)| name).trim_end_matches(','))
            .collect();
        let is_shown = |word: &&str| {
            *word == "<--" || word.chars().all(|letter| letter.is_ascii_lowercase() || letter == '_')
        };
        let text = relations
            .into_iter()
            .filter(is_shown)
            .filter(|word| !["host", "timeline", "if", "let", "for_", "agg"].contains(word))
            .collect::<Vec<_>>()
            .join(" ");
        update(phase, |phase| {
            *phase.rules.entry(text).or_default() += duration(rest.lines().next().unwrap_or_default())
        });
    }
}

fn update(phase: &'static str, change: impl FnOnce(&mut Phase)) {
    if let Ok(mut phases) = PHASES.lock() {
        change(phases.get_or_insert_default().entry(phase).or_default());
    }
}

/// The inverse of `Duration`'s `Debug`.
fn duration(text: &str) -> Duration {
    let seconds = |(unit, scale): (&str, f64)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * scale);
    Duration::from_secs_f64(
        [("ns", 1e-9), ("µs", 1e-6), ("ms", 1e-3), ("s", 1.0)].into_iter().find_map(seconds).unwrap_or(0.0),
    )
}
