//! The output of `eosin check` on O'While.

use std::io::{self, Write};

use serde_json::{Map, json};

use super::run::{input_flags, inputs_json};
use super::{Palette, SCHEMA, count, json_line, share};
use crate::owhile::analysis::{Options, Rules};
use crate::owhile::check::{FaultKind, Listing, Miss, Plan, Tally};
use crate::owhile::run::{Outcome, Rule};
use crate::text::escape;

pub(crate) struct Report<'a> {
    /// `None` for generated programs.
    pub(crate) file: Option<&'a str>,
    pub(crate) plan: &'a Plan,
    pub(crate) tally: &'a Tally,
    pub(crate) list_unseen: bool,
}

impl Report<'_> {
    pub(crate) fn text(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        let Tally { programs, outcomes, flows, confirmed, pairs, failed, .. } = *self.tally;
        let runs: u64 = outcomes.iter().sum();
        let title = self.file.map_or_else(
            || count(programs as usize, "generated program"),
            |file| escape::terminal(file).into_owned(),
        );
        writeln!(out, "{0}{title}{0:#}", palette.heading)?;
        let [ok, aborted, out_of_fuel] = outcomes.map(|part| share(part, runs));
        writeln!(
            out,
            "  runs       {runs}: {ok} ended normally, {aborted} aborted, {out_of_fuel} ran out of fuel"
        )?;
        writeln!(
            out,
            "  precision  runs confirmed {confirmed} of {} ({})",
            count(flows as usize, "static flow"),
            share(confirmed, flows)
        )?;
        if self.plan.options.implicit {
            writeln!(out, "  pairs      {pairs} differed in one input, to test non-interference")?;
        }
        misses(out, failed)?;
        if self.file.is_none() {
            palette.heading(out, "rules applied")?;
            for row in Rule::ALL.chunks(4) {
                row.iter().try_for_each(|&rule| {
                    write!(out, "  {rule:10} {:>10}", self.tally.rules[rule as usize])
                })?;
                writeln!(out)?;
            }
        }
        if let Some(unseen) = self.unseen() {
            palette.heading(out, format_args!("{} never seen", count(unseen.len(), "flow")))?;
            unseen.iter().try_for_each(|[source, store]| writeln!(out, "  {source} -> {store}"))?;
        }
        self.tally.miss.as_ref().map_or(Ok(()), |miss| self.miss(out, palette, miss))
    }

    pub(crate) fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let tally = self.tally;
        let miss = |miss: &Miss| {
            json!({
                "kind": words(miss.fault.kind).0, "detail": miss.fault.detail, "program": miss.program.source.text(),
                "inputs": inputs_json(&miss.settings.inputs), "fuel": miss.settings.fuel, "minimal": miss.is_minimal, "seed": miss.seed,
            })
        };
        let outcomes: Map<_, _> = Outcome::WORDS
            .iter()
            .zip(tally.outcomes)
            .map(|(&word, runs)| (word.into(), runs.into()))
            .collect();
        let rules: Map<_, _> =
            Rule::ALL.iter().zip(tally.rules).map(|(rule, times)| (rule.to_string(), times.into())).collect();
        let mut report = json!({
            "schema": SCHEMA, "file": self.file, "programs": tally.programs, "runs": outcomes, "rules": rules,
            "static_flows": tally.flows, "confirmed_flows": tally.confirmed, "pairs": tally.pairs,
            "failed_programs": tally.failed, "misses": tally.miss.iter().map(miss).collect::<Vec<_>>(),
        });
        if let Some(unseen) = self.unseen() {
            report["unseen"] =
                unseen.iter().map(|[source, store]| json!({"source": source, "store": store})).collect();
        }
        json_line(out, &report)
    }

    fn unseen(&self) -> Option<Vec<[String; 2]>> {
        self.tally.listing.as_ref().filter(|_| self.list_unseen).map(Listing::unseen)
    }

    fn miss(&self, out: &mut dyn Write, palette: Palette, miss: &Miss) -> io::Result<()> {
        writeln!(out, "\n{0}{1}{0:#}: {2}", palette.alarm, words(miss.fault.kind).1, miss.fault.detail)?;
        writeln!(
            out,
            "in this program, {}:",
            if miss.is_minimal { "which is minimal" } else { "where the budget for shrinking ended" }
        )?;
        palette.listing(out, &miss.program.source)?;
        let flags = flags(&self.plan.options);
        writeln!(out, "To reproduce it, save the program as miss.ow and compare:")?;
        writeln!(
            out,
            "  eosin run miss.ow --fuel {}{}",
            miss.settings.fuel,
            input_flags(&miss.settings.inputs)
        )?;
        writeln!(out, "  eosin analyze miss.ow{flags}")?;
        if let Some(seed) = miss.seed {
            let Plan { runs, fuel, .. } = self.plan;
            writeln!(
                out,
                "Or generate it again:\n  eosin check --random 1 --seed {seed} --runs {runs} --fuel {fuel}{flags}"
            )?;
        }
        Ok(())
    }
}

pub(super) fn misses(out: &mut dyn Write, failed: u64) -> io::Result<()> {
    match failed {
        0 => writeln!(out, "  misses     none"),
        _ => writeln!(out, "  misses     in {}", count(failed as usize, "program")),
    }
}

/// A kind's name in JSON, and its heading in text.
fn words(kind: FaultKind) -> (String, String) {
    let (name, heading) = match kind {
        FaultKind::Flow => ("flow", "missed flow"),
        FaultKind::Pointer => ("pointer", "missed pointer"),
        FaultKind::State => ("state", "missed in the final state"),
        FaultKind::Interference => ("interference", "missed interference"),
        FaultKind::Property(number) => {
            return (format!("property-{number}"), format!("Property {number} fails"));
        }
    };
    (name.to_owned(), heading.to_owned())
}

fn flags(options: &Options) -> String {
    let flags = [
        (options.rules == Rules::Paper, " --rules paper"),
        (options.strong_updates, " --strong-updates"),
        (options.implicit, " --implicit"),
        (options.exact, " --exact"),
    ];
    flags.into_iter().filter_map(|(is_set, flag)| is_set.then_some(flag)).collect()
}
