//! Exported facts with numbers for names, so that the baselines spend nothing on strings.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Result, Write};
use std::path::Path;

use indexmap::IndexSet;

/// The names of the values and fields, by their numbers.
pub struct Numbered(IndexSet<String>);

impl Numbered {
    /// Rewrites the input relations in place. A read or write gets its order as two more columns.
    pub fn new(folder: &Path) -> Result<Self> {
        let mut names = IndexSet::from(["(constant)".to_owned()]);
        let orders = fs::read_to_string(folder.join("order.facts"))?;
        let orders: HashMap<_, _> = orders.lines().filter_map(|line| line.split_once('\t')).collect();
        for relation in ["assigns", "allocates", "input", "copies", "combines", "reads", "writes"] {
            let path = folder.join(relation).with_extension("facts");
            let (rows, mut out) = (fs::read_to_string(&path)?, BufWriter::new(File::create(&path)?));
            for row in rows.lines() {
                let columns: Vec<_> = row.split('\t').collect();
                let number = |name: &&str| names.insert_full((*name).to_owned()).0.to_string();
                let mut numbers: Vec<_> = columns.iter().map(number).collect();
                if matches!(relation, "reads" | "writes") {
                    numbers.push(orders[columns[0]].to_owned());
                }
                writeln!(out, "{}", numbers.join("\t"))?;
            }
            out.flush()?;
        }
        Ok(Self(names))
    }

    /// A baseline's flows, sorted, as eosin names them. Each node is a site, or 0, and a value.
    pub fn flows(&self, path: &Path) -> Result<Vec<String>> {
        let node = |site: u32, value: u32| {
            let name = |number| self.0[number as usize].as_str();
            [if site == 0 { "" } else { name(site) }, name(value)].concat()
        };
        let mut flows = rows(path, |[a, b, c, d]| format!("{}\t{}", node(a, b), node(c, d)))?;
        flows.sort_unstable();
        Ok(flows)
    }
}

/// Reads a file of numbers with tabs between them.
pub fn rows<const COLUMNS: usize, T>(path: &Path, make: impl Fn([u32; COLUMNS]) -> T) -> Result<Vec<T>> {
    let (mut file, mut line, mut rows) = (BufReader::new(File::open(path)?), String::new(), Vec::new());
    while file.read_line(&mut line)? > 0 {
        let mut numbers = line.split_ascii_whitespace().map(|number| number.parse().ok());
        rows.push(make(std::array::from_fn(|_| numbers.next().flatten().expect("each column is a number"))));
        line.clear();
    }
    Ok(rows)
}
