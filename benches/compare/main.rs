//! Times the `eosin` binary on generated programs. `cargo bench -- NAME` runs one workload.

mod measure;
mod workloads;

use std::fs;
use std::path::Path;
use std::process::Command;

use measure::measure;

fn main() -> std::io::Result<()> {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    for (name, generate) in workloads::WORKLOADS {
        if filter.as_ref().is_some_and(|filter| filter != name) {
            continue;
        }
        for statements in [100_000, 1_000_000] {
            let (program, flows) =
                (scratch.join(format!("{name}-{statements}.ow")), scratch.join("flows.tsv"));
            fs::write(&program, generate(statements))?;
            let cost = measure(
                Command::new(env!("CARGO_BIN_EXE_eosin")).args(["analyze", "--format=tsv"]).arg(&program),
                &flows,
            );
            println!(
                "{name:8} {statements:8} statements {:8} flows {cost}",
                fs::read_to_string(&flows)?.lines().count()
            );
        }
    }
    Ok(())
}
