//! The O'While benchmarks.

use std::fs;
use std::io::Result;
use std::process::Command;

use crate::measure::{measure, once};
use crate::numbered::Numbered;
use crate::workloads::{self, Workload};
use crate::{eosin, peers, scratch, stock};

const SIZES: [usize; 2] = [100_000, 1_000_000];
const BATCH_FILES: usize = 10_000;

/// eosin from source text, against the baselines from facts. All must find the same flows.
pub fn compare((name, generate): Workload) -> Result<()> {
    let [program, facts, printed] = ["program.ow", "facts", "printed"].map(scratch);
    let mut costs = Vec::new();
    for statements in SIZES {
        fs::write(&program, generate(statements))?;
        let own = measure(eosin(&["analyze", "--format=tsv"]).arg(&program), &printed)?;
        let without_file = |line: &str| Some(line.split_once('\t')?.1.to_owned());
        let mut flows: Vec<_> = fs::read_to_string(&printed)?.lines().filter_map(without_file).collect();
        flows.sort_unstable();
        println!("{name}: {statements} statements, {} flows", flows.len());
        own.print("eosin");
        costs.push(own);

        once(eosin(&["facts", "--out"]).arg(&facts).arg(&program), &printed)?;
        let (numbered, found) = (Numbered::new(&facts)?, facts.join("flow.csv"));
        let mut stock = Command::new(std::env::current_exe()?);
        measure(stock.arg(stock::COMMAND).arg(&facts), &printed)?.print_against("stock Ascent", own);
        once(stock.arg(&found), &printed)?;
        assert!(numbered.flows(&found)? == flows, "stock Ascent finds other flows");
        if let Some(souffle) = peers::compiled_souffle()? {
            fs::remove_file(&found)?;
            measure(Command::new(souffle).arg("-F").arg(&facts).arg("-D").arg(&facts), &printed)?
                .print_against("Soufflé", own);
            assert!(numbered.flows(&found)? == flows, "Soufflé finds other flows");
        }
    }
    println!("  ten times the input takes {}", costs[1].ratios(costs[0]));
    Ok(())
}

/// Many small files, on one thread and on two.
pub fn batch() -> Result<()> {
    let (folder, mut random) = (scratch("batch"), fastrand::Rng::with_seed(0));
    fs::create_dir_all(&folder)?;
    for number in 1..=BATCH_FILES {
        fs::write(folder.join(format!("{number}.ow")), workloads::module(number, &mut random))?;
    }
    let with = |jobs| {
        let mut command = eosin(&["analyze", "--format=tsv", "--jobs", jobs, "."]);
        Result::Ok((
            measure(command.current_dir(&folder), &scratch("printed"))?,
            fs::read(scratch("printed"))?,
        ))
    };
    let ((one, printed_by_one), (two, printed_by_two)) = (with("1")?, with("2")?);
    assert!(printed_by_one == printed_by_two, "the output depends on the threads");
    println!("batch: {BATCH_FILES} files");
    one.print("one thread");
    two.print("two threads");
    println!("  two threads are {:.2} times as fast", one.seconds / two.seconds);
    Ok(())
}

/// The commands that walk the sparse graph, and build no flows.
pub fn questions() -> Result<()> {
    let (program, printed) = (scratch("program.ow"), scratch("printed"));
    let cost =
        |command, arguments: &[&str]| measure(eosin(&[command]).arg(&program).args(arguments), &printed);
    fs::write(&program, workloads::modules(SIZES[1]))?;
    println!("questions: modules, {} statements", SIZES[1]);
    cost("analyze", &["--format=tsv"])?.print("analyze");
    cost("query", &[r#"reaches("out0@input", store)"#, "--format=tsv"])?.print("a bound `reaches`");
    cost("taint", &["--source=out0", "--sink=out14000", "--no-witness"])?.print("one taint rule");
    for size in [20_000, 200_000] {
        fs::write(&program, workloads::writes_and_reads(size))?;
        println!("questions: {size} conditional writes of a variable, and as many reads");
        cost("taint", &["--source=secret", "--sink=out", "--no-witness"])?.print("one taint rule");
    }
    Ok(())
}
