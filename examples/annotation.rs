//! A fifth annotation, on top of the paper's: how old is the value that each read finds?

use std::collections::BTreeMap;

use eosin::run::{Annotation, Layer, Rule, Settings, Step, WithLastModified, run};
use eosin::{Position, Program, Source};

/// For each read, the longest time that has passed between the last write and that read.
#[derive(Default)]
struct Age(BTreeMap<Position, u64>);

impl Annotation<WithLastModified> for Age {
    fn axiom(&mut self, step: &Step<'_>, passes: &WithLastModified) {
        let Layer { below: trace, above: last_modified } = passes;
        if matches!(step.rule(), Rule::Var | Rule::Fld1)
            && let Some(write) = last_modified.node(step)
        {
            let oldest = self.0.entry(step.position()).or_default();
            *oldest = (*oldest).max(trace.time() - write.time());
        }
    }
}

fn ages(text: &str) -> eosin::Result<Vec<String>> {
    let program = Program::parse(&Source::new("example.ow", text)?)?;
    let mut passes = Layer::<WithLastModified, Age>::default();
    run(&program, &Settings::default(), &mut passes);
    Ok(passes
        .above
        .0
        .iter()
        .map(|(read, age)| format!("the read at {read} found a value {age} atoms old"))
        .collect())
}

fn main() -> eosin::Result<()> {
    println!("{}", ages("limit = 3; i = 0; while i < limit do i = i + 1")?.join("\n"));
    Ok(())
}

#[test]
fn the_age_is_the_distance_in_the_trace() {
    assert_eq!(ages("x = true; y = x").unwrap(), ["the read at 1:15 found a value 5 atoms old"]);
}
