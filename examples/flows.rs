//! Analyses a program with the library, and prints its flows.

use eosin::{Options, Program, Source};

fn main() -> eosin::Result<()> {
    let source = Source::new("alias.ow", "a = {}; b = a; b.f = secret; out = a.f")?;
    let analysis = eosin::analyze(&Program::parse(&source)?, &Options::default())?;
    for flow in analysis.flows() {
        println!("{} -> {}", flow.source, flow.store);
    }
    Ok(())
}
