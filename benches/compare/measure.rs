//! Whole-process time and peak memory.

use std::fs::File;
use std::io::{Error, Result};
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use wait4::Wait4;

pub const COMMAND: &str = "time-one-run";
const RUNS: usize = 5;
const ROUNDS: usize = 7;
/// No further run of a command starts after this.
const PATIENCE: Duration = Duration::from_secs(15);

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Cost {
    pub seconds: f64,
    cpu_seconds: f64,
    mebibytes: f64,
}

/// The medians of a few runs, with standard output going to `output`.
pub fn measure(command: &Command, output: &Path) -> Result<Cost> {
    let (started, mut costs) = (Instant::now(), Vec::new());
    while costs.len() < RUNS && started.elapsed() < PATIENCE {
        costs.push(once(command, output)?);
    }
    Ok(medians(&costs))
}

/// The same for several commands, which take turns. So a slow minute of the machine slows them all.
pub fn in_turn(commands: &[Command], output: &Path) -> Result<Vec<Cost>> {
    commands.iter().for_each(forget_program);
    let mut costs = vec![Vec::new(); commands.len()];
    for _ in 0..ROUNDS {
        for (command, costs) in commands.iter().zip(&mut costs) {
            costs.push(once(command, output)?);
        }
    }
    Ok(costs.iter().map(|costs| medians(costs)).collect())
}

/// Linux caches a file that was just written in larger units, and then counts up to 3 MiB more of a program as resident.
/// So each program is read from the disk again, where GNU's `dd` can arrange that.
fn forget_program(command: &Command) {
    let _ = Command::new("sync").arg(command.get_program()).output();
    let file = format!("if={}", command.get_program().display());
    let _ = Command::new("dd").args([&file, "iflag=nocache", "count=0"]).output();
}

fn medians(costs: &[Cost]) -> Cost {
    let median = |of: fn(&Cost) -> f64| {
        let mut figures: Vec<f64> = costs.iter().map(of).collect();
        figures.sort_by(f64::total_cmp);
        (figures[(figures.len() - 1) / 2] + figures[figures.len() / 2]) / 2.0
    };
    Cost {
        seconds: median(|cost| cost.seconds),
        cpu_seconds: median(|cost| cost.cpu_seconds),
        mebibytes: median(|cost| cost.mebibytes),
    }
}

/// One run. A child's peak memory starts from its parent's, so a small process stands between them.
pub fn once(command: &Command, output: &Path) -> Result<Cost> {
    let mut timer = Command::new(std::env::current_exe()?);
    timer.arg(COMMAND).arg(output).arg(command.get_program()).args(command.get_args());
    let report = timer.current_dir(command.get_current_dir().unwrap_or(Path::new("."))).output()?;
    let failure = |_| Error::other(format!("{command:?}: {}", String::from_utf8_lossy(&report.stderr)));
    serde_json::from_slice(&report.stdout).map_err(failure)
}

/// What that small process does. Exit status 1 is a finding, and no failure.
#[allow(clippy::zombie_processes, reason = "`wait4` waits for it")]
pub fn time(output: &str, program: &str, arguments: &[String]) -> Result<()> {
    let (output, started) = (File::create(output)?, Instant::now());
    let used = Command::new(program).args(arguments).stdout(output).spawn()?.wait4()?;
    if !matches!(used.status.code(), Some(0 | 1)) {
        return Err(Error::other(used.status.to_string()));
    }
    let cost = Cost {
        seconds: started.elapsed().as_secs_f64(),
        cpu_seconds: (used.rusage.utime + used.rusage.stime).as_secs_f64(),
        mebibytes: used.rusage.maxrss as f64 / f64::from(1 << 20),
    };
    Ok(serde_json::to_writer(std::io::stdout(), &cost)?)
}

impl Cost {
    pub fn print(self, name: &str) {
        println!("  {name:18} {self}");
    }

    /// Prints this cost, and `own` as a multiple of it.
    pub fn print_against(self, name: &str, own: Self) {
        println!("  {name:18} {self}   eosin takes {}", own.ratios(self));
    }

    pub fn ratios(self, other: Self) -> String {
        format!(
            "{:.3} of the time, {:.3} of the CPU time and {:.2} of the memory",
            self.seconds / other.seconds,
            self.cpu_seconds / other.cpu_seconds,
            self.mebibytes / other.mebibytes
        )
    }
}

impl std::fmt::Display for Cost {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:7.3} s {:7.3} CPU s {:6.1} MiB", self.seconds, self.cpu_seconds, self.mebibytes)
    }
}
