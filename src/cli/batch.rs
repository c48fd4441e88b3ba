//! Work on many files at once, with the results in the order of the files.

use std::io::Write;
use std::num::NonZeroUsize;
use std::thread;

use clap::Args;

use super::console::Console;
use super::inputs::Input;
use super::{Failure, Outcome};
use crate::base::in_order;
use crate::scan::Listener;
use crate::text::Source;

#[derive(Args, Default)]
pub(super) struct Jobs {
    /// How many threads to use [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl Jobs {
    pub(super) fn threads(&self) -> usize {
        const MAX_THREADS: usize = 256;
        self.jobs.or(thread::available_parallelism().ok()).map_or(1, usize::from).min(MAX_THREADS)
    }

    /// Does `work` for each number below `total`, and hands the results to `take` in that order.
    pub(super) fn in_order<T: Send>(
        &self,
        (total, unit): (usize, &str),
        console: &Console,
        work: impl Fn(usize) -> T + Sync,
        take: impl FnMut(T) -> Outcome,
    ) -> Outcome {
        in_order((total, self.threads()), &*console.progress(total, unit), work, take)
    }

    /// Reads each file and hands what `work` makes of it to `take`. A bad file is reported, and the rest are done.
    fn each_source<T: Send>(
        &self,
        inputs: &[Input],
        console: &Console,
        work: impl Fn(&Source) -> Outcome<T> + Sync,
        mut take: impl FnMut(T) -> Outcome,
    ) -> Outcome {
        let one = |index: usize| {
            let mut warning = None;
            let source = inputs[index].read(|found| warning = Some(found));
            (warning, source.map_err(Failure::from).and_then(|source| work(&source)))
        };
        self.in_order((inputs.len(), "files"), console, one, |(warning, result)| {
            warning.inspect(|warning| console.warn(warning));
            match result {
                Err(Failure::Input(error)) => console.error(&error),
                other => take(other?)?,
            }
            Ok(())
        })
    }

    /// Lets `work` write about each file, with `separator` between two of them.
    pub(super) fn each_file<T: Send>(
        &self,
        inputs: &[Input],
        console: &Console,
        (out, separator): (&mut dyn Write, &str),
        work: impl Fn(&Source, &mut dyn Write) -> Outcome<T> + Sync,
    ) -> Outcome<Vec<T>> {
        if let [only] = inputs {
            // One file needs no buffer, and its output can be large.
            return Ok(vec![work(&only.read(|warning| console.warn(&warning))?, out)?]);
        }
        let buffered = |source: &Source| {
            let mut text = separator.as_bytes().to_vec();
            Ok((work(source, &mut text)?, text))
        };
        let mut done = Vec::new();
        self.each_source(inputs, console, buffered, |(result, text)| {
            console.write(out, &text[if done.is_empty() { separator.len() } else { 0 }..])?;
            done.push(result);
            Ok(())
        })?;
        Ok(done)
    }
}
