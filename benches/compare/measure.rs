//! Whole-process time and peak memory.

use std::fs::File;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use wait4::Wait4;

const RUNS: usize = 5;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub mebibytes: f64,
}

/// The medians of five runs, with standard output going to `output`.
pub fn measure(command: &mut Command, output: &Path) -> Cost {
    let costs: Vec<Cost> = (0..RUNS).map(|_| once(command, output)).collect();
    let median = |of: fn(&Cost) -> f64| {
        let mut figures: Vec<f64> = costs.iter().map(of).collect();
        figures.sort_by(f64::total_cmp);
        figures[RUNS / 2]
    };
    Cost { seconds: median(|cost| cost.seconds), mebibytes: median(|cost| cost.mebibytes) }
}

#[allow(clippy::zombie_processes, reason = "`wait4` waits for it")]
fn once(command: &mut Command, output: &Path) -> Cost {
    command.stdout(File::create(output).expect("the scratch folder can be written"));
    let started = Instant::now();
    let used = command.spawn().and_then(|child| child.wait4()).expect("the command starts");
    assert!(matches!(used.status.code(), Some(0 | 1)), "{command:?} failed");
    Cost {
        seconds: started.elapsed().as_secs_f64(),
        mebibytes: used.rusage.maxrss as f64 / f64::from(1 << 20),
    }
}

impl std::fmt::Display for Cost {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:7.2} s {:6.0} MiB", self.seconds, self.mebibytes)
    }
}
