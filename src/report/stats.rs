//! The output of `--stats`.

use std::cmp::Reverse;
use std::io::{self, Write};

use crate::base::stats;

pub(crate) fn text(out: &mut dyn Write) -> io::Result<()> {
    for (name, mut phase) in stats::take() {
        writeln!(out, "{:10.3} s  {name}", phase.time.as_secs_f64())?;
        phase.tuples.sort_by_cached_key(|_, &count| Reverse(count));
        phase.rules.sort_by_cached_key(|_, &time| Reverse(time));
        for (what, count) in phase.tuples.iter().filter(|&(_, &count)| count > 0) {
            writeln!(out, "    {count:12}  {what}")?;
        }
        for (rule, time) in &phase.rules {
            writeln!(out, "    {:10.3} s  {rule}", time.as_secs_f64())?;
        }
    }
    Ok(())
}
