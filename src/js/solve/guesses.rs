//! Keeps one wrong guess from filling the list of findings.

use rustc_hash::FxHashMap;

use super::Question;
use super::program::Program;
use super::traces::Trace;
use crate::facts::{Kind, Place, Value};
use crate::js::code::Gap;

/// If one guess leads from one source to more findings, it has most likely tainted a whole object that many functions use.
const MAX_FINDINGS: usize = 5;

/// A library that is given an object of options or data seldom answers with the text of one member as it is.
/// A note names each such call in place of its findings. A rule with no language asks for any flow, and keeps them.
pub(super) fn drop_weak(program: &mut Program, question: &Question, traces: &mut Vec<Trace>) {
    traces.retain(|trace| {
        let weak = trace.weak_guess.filter(|_| !question.plain_rules.contains(&trace.rule));
        weak.inspect(|&guess| program.note(Gap::WeakGuess, guess)).is_none()
    });
}

/// Of the findings that rest on a wide guess, only the one with the shortest path stays. A note names the guess.
pub(super) fn thin_out(program: &mut Program, traces: &mut Vec<Trace>) {
    let mut resting = FxHashMap::<[Place; 2], (Value, Vec<usize>)>::default();
    for (index, trace) in traces.iter().enumerate().filter(|(_, trace)| trace.is_guessed) {
        for &guess in trace.stops.iter().filter(|stop| program.labels[stop.index()].kind == Kind::Guess) {
            // A helper that many routes call, each with a source of its own, spreads nothing.
            let source_and_guess = [trace.stops[0], guess].map(|value| program.labels[value.index()].place);
            let (_, found) = resting.entry(source_and_guess).or_insert((guess, Vec::new()));
            found.extend((found.last() != Some(&index)).then_some(index));
        }
    }
    let mut is_kept = vec![true; traces.len()];
    for (guess, found) in resting.into_values().filter(|(_, found)| found.len() > MAX_FINDINGS) {
        // The text breaks a tie, so that moving code does not change the choice.
        let rank = |&index: &usize| (traces[index].stops.len(), line_at(program, traces[index].sink.place));
        let shortest = found.iter().copied().min_by_key(rank);
        found.into_iter().filter(|&index| Some(index) != shortest).for_each(|index| is_kept[index] = false);
        program.note(Gap::WideGuess, guess);
    }
    let mut is_kept = is_kept.into_iter();
    traces.retain(|_| is_kept.next() == Some(true));
}

fn line_at(program: &Program, place: Place) -> &str {
    let source = &program.code.sources[place.file as usize];
    source.line(source.position(place.offset as usize).line)
}
