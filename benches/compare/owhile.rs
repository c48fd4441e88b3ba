//! The O'While benchmarks.

use std::fs;
use std::io::Result;
use std::path::Path;
use std::process::Command;

use crate::measure::{in_turn, measure, once};
use crate::numbered::Numbered;
use crate::workloads::{self, Workload};
use crate::{eosin, peers, scratch, stock};

const SIZES: [usize; 2] = [100_000, 1_000_000];
const BATCH_FILES: usize = 10_000;

/// eosin from source text, against the baselines from facts. All must find the same flows.
pub fn compare((name, generate): Workload) -> Result<()> {
    let printed = scratch("printed");
    let (mut titles, mut commands) = (Vec::new(), Vec::new());
    for statements in SIZES {
        let [program, facts] = ["program.ow", "facts"].map(|file| scratch(&format!("{statements}-{file}")));
        fs::write(&program, generate(statements))?;
        once(eosin(&["facts", "--out"]).arg(&facts).arg(&program), &printed)?;
        let (numbered, found) = (Numbered::new(&facts)?, facts.join("flow.csv"));
        let mut stock = Command::new(std::env::current_exe()?);
        once(stock.arg(stock::COMMAND).arg(&facts).arg(&found), &printed)?;
        let flows = numbered.flows(&found)?;
        for threads in ["1", "2"] {
            let mut own = eosin(&["analyze", "--format=tsv", "--jobs", threads]);
            once(own.arg(&program), &printed)?;
            assert!(printed_flows(&printed)? == flows, "stock Ascent finds other flows");
            let mut row = vec![("eosin", own)];
            if let Some(mut souffle) = peers::compiled_souffle(threads)?.map(Command::new) {
                fs::write(&found, "")?;
                once(souffle.arg("-F").arg(&facts).arg("-D").arg(&facts), &printed)?;
                assert!(numbered.flows(&found)? == flows, "Soufflé finds other flows");
                row.push(("Soufflé", souffle));
            }
            if threads == "1" {
                let mut stock = Command::new(std::env::current_exe()?);
                stock.arg(stock::COMMAND).arg(&facts);
                row.push(("stock Ascent", stock));
            }
            let (tools, row): (Vec<_>, Vec<_>) = row.into_iter().unzip();
            titles.push((
                format!("{name}: {statements} statements, {} flows, threads: {threads}", flows.len()),
                tools,
            ));
            commands.extend(row);
        }
    }
    let (mut costs, mut own) = (in_turn(&commands, &printed)?.into_iter(), Vec::new());
    for (title, tools) in titles {
        println!("{title}");
        let row: Vec<_> = tools.into_iter().zip(&mut costs).collect();
        row[0].1.print(row[0].0);
        row[1..].iter().for_each(|(tool, cost)| cost.print_against(tool, row[0].1));
        own.push(row[0].1);
    }
    for (threads, (small, large)) in (1..).zip(own[..2].iter().zip(&own[2..])) {
        println!("  threads: {threads}, ten times the input takes {}", large.ratios(*small));
    }
    Ok(())
}

/// Sorted, and without the name of the file.
fn printed_flows(table: &Path) -> Result<Vec<String>> {
    let without_file = |line: &str| Some(line.split_once('\t')?.1.to_owned());
    let mut flows: Vec<_> = fs::read_to_string(table)?.lines().filter_map(without_file).collect();
    flows.sort_unstable();
    Ok(flows)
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
