//! Each limit in docs/reference/limits.md is passed with little memory, and is refused with its cause.
#![cfg(target_os = "linux")]

use crate::support::{EOSIN, Ran, Sandbox};

/// The address space, of which the stacks and the allocator reserve much that they never use.
const CAP_KIBIBYTES: usize = 1536 << 10;

fn capped(sandbox: &Sandbox, arguments: &[&str]) -> Ran {
    let script = format!("ulimit -v {CAP_KIBIBYTES} && exec \"$0\" \"$@\"");
    sandbox.command("sh").args(["-c", &script, EOSIN]).args(arguments).output().unwrap().into()
}

#[track_caller]
fn refused(program: &str, arguments: &[&str], cause: &str) {
    capped(&Sandbox::new().with(arguments[1], program), arguments).refuses(cause);
}

#[test]
fn a_large_file() {
    let sandbox = Sandbox::new();
    std::fs::File::create(sandbox.path("a.ow")).unwrap().set_len((128 << 20) + 1).unwrap();
    capped(&sandbox, &["analyze", "a.ow"]).refuses("128 MiB");
}

#[test]
fn nesting() {
    refused(&"{".repeat(1001), &["analyze", "a.ow"], "1000");
    refused(&"[".repeat(2001), &["taint", "a.js"], "2000 levels");
    refused(&"a + ".repeat(400_001), &["taint", "a.js"], "400000 links");
}

#[test]
fn a_relation_is_refused_before_it_is_filled() {
    let heap = "o = {}; p = o;".to_owned() + &"o.f = k;".repeat(7500) + &"x = p.f;".repeat(7500);
    refused(&heap, &["analyze", "a.ow"], "the reads of fields can see too many writes");
    refused(&heap, &["taint", "a.ow", "--source=k", "--sink=x"], "limit of 50000000 tuples");
    refused(
        &("if c then x = k;".repeat(7500) + &"y = x;".repeat(7500)),
        &["analyze", "a.ow"],
        "too many flows",
    );
}

#[test]
fn rules_and_derivations_with_a_state_for_each_point() {
    refused(&"x = 1;".repeat(1700), &["analyze", "a.ow", "--rules=paper"], "5000");
    refused(&"x = 1;".repeat(340), &["analyze", "a.ow", "--show=derivation"], "1000");
    refused("while true do skip", &["run", "a.ow", "--show=derivation", "--fuel=30000"], "20000");
    let variables = |count| (0..count).map(|number| format!("x{number} = 1;")).collect::<String>();
    refused(&variables(3000), &["run", "a.ow", "--show=derivation"], "2000000");
    refused(&"x = 1;".repeat(34_000), &["analyze", "a.ow", "--exact"], "at most 100000");
    refused(&variables(5000), &["analyze", "a.ow", "--exact"], "limit of about 512 MiB");
}

#[test]
fn the_marks_of_the_monitor() {
    let program = format!("while true do if s then {{ {} }}", "x = 1;".repeat(1000));
    refused(
        &program,
        &["run", "a.ow", "--monitor", "--source=s", "--sink=x", "--input=s=false", "--fuel=50000"],
        "1500000 marks",
    );
}

#[test]
fn pages_paths_and_fuel() {
    refused(
        &("if c then x = 1;".repeat(1001) + &"y = x;".repeat(1001)),
        &["analyze", "a.ow", "--format=html"],
        "1000000 flows",
    );
    refused(&"x = 1;".repeat(2002), &["analyze", "a.ow", "--points=path"], "2000 steps");
    refused("skip", &["check", "a.ow", "--fuel=100000001"], "100000000");
}

#[test]
fn queries() {
    let program = "x = k;".repeat(100);
    refused(&program, &["query", "a.ow", "flow(a, b), flow(c, d)", "--limit=1000"], "1000");
    let few_answers = "r(a) :- flow(a, b), flow(c, d), flow(e, f), b != d, d != f. ?- r(a)";
    refused(&program, &["query", "a.ow", few_answers, "--limit=1000"], "20000 steps");
    refused("skip", &["query", "a.ow", &vec!["flow(a, b)"; 100].join(", ")], "256");
    let rules: String = (0..1001).map(|number| format!("r{number}(a) :- flow(a, _). ")).collect();
    refused("skip", &["query", "a.ow", &(rules + "?- r0(a)")], "1000");
}

#[test]
fn time_and_memory_for_javascript() {
    let program = "require('express')().get('/', (req) => eval(req.url));".repeat(2000);
    refused(&program, &["taint", "a.js", "--timeout=0"], "out of time");
    refused(&program, &["taint", "a.js", "--max-memory=0"], "out of memory");
}
