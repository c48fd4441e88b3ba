//! Keeps one wrong guess from filling the list of findings.

use rustc_hash::FxHashMap;

use super::program::Program;
use super::traces::Trace;
use crate::facts::{Kind, Place, Value};
use crate::js::code::Gap;

/// If more findings rest on one guess, it has most likely tainted a whole object that many functions use.
const MAX_FINDINGS: usize = 5;

/// Of the findings that rest on such a guess, only the one with the shortest path stays. A note names the guess.
pub(super) fn thin_out(program: &mut Program, traces: &mut Vec<Trace>) {
    let mut resting = FxHashMap::<Place, (Value, Vec<usize>)>::default();
    for (index, trace) in traces.iter().enumerate().filter(|(_, trace)| trace.is_guessed) {
        for &guess in trace.stops.iter().filter(|stop| program.labels[stop.index()].kind == Kind::Guess) {
            let (_, found) =
                resting.entry(program.labels[guess.index()].place).or_insert((guess, Vec::new()));
            found.extend((found.last() != Some(&index)).then_some(index));
        }
    }
    let mut is_kept = vec![true; traces.len()];
    for (guess, found) in resting.into_values().filter(|(_, found)| found.len() > MAX_FINDINGS) {
        let shortest = found.iter().copied().min_by_key(|&index| traces[index].stops.len());
        found.into_iter().filter(|&index| Some(index) != shortest).for_each(|index| is_kept[index] = false);
        program.note(Gap::WideGuess, guess);
    }
    let mut is_kept = is_kept.into_iter();
    traces.retain(|_| is_kept.next() == Some(true));
}
