//! No finding depends on unrelated code, on the order of routes or files, or on which folder is scanned.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::support::Sandbox;

const HEAD: &str = "const { exec } = require('child_process'), { app, state, table, pass, box, first } = require('./shared');";

/// What the routes have in common. `pass` is too large to be copied, and `first` gets more functions than fit.
fn shared() -> String {
    let padding = "if (value === 1) log(value);".repeat(80);
    format!(
        "exports.app = require('express')(); exports.state = {{}}; exports.table = [];
        exports.pass = (value) => {{ {padding} return value }}; exports.box = (value) => ({{ value }});
        exports.first = (run, value) => {{ {padding} return run(value) }};"
    )
}

/// In each, `TEXT` is tainted or not, and `§` is the number of the route.
const HANDLERS: [&str; 12] = [
    "exec(TEXT)",
    "exec(pass(TEXT))",
    "exec(pass({ f§: TEXT, run: (text) => text }).f§)",
    "pass({ run: (text) => exec(text) }).run(TEXT)",
    "exec(box(TEXT).value)",
    "exec(first((text) => text, TEXT))",
    "first((text) => exec(text), TEXT)",
    "state.last = TEXT; exec(state.other)",
    "exec(state.last)",
    "table.push((text) => exec(text))",
    "table.forEach((run) => run(TEXT))",
    "req.note = TEXT; exec(req.note)",
];

/// Each is one line, which says what it is wherever it stands.
fn routes(random: &mut Rng) -> Vec<String> {
    let route = |number: usize| {
        let text = if random.u8(..3) == 0 { "req.query.text" } else { "'plain'" };
        let handler = HANDLERS[random.usize(..HANDLERS.len())].replace("TEXT", text);
        format!("app.get('/§', (req) => {{ {handler} }});").replace('§', &number.to_string())
    };
    (0..90).map(route).collect()
}

fn with_server(sandbox: Sandbox, folder: &str, routes: &[String], files: usize) -> Sandbox {
    let parts = routes.chunks(routes.len().div_ceil(files)).enumerate();
    let add = |sandbox: Sandbox, (index, part): (usize, &[String])| {
        sandbox.with(&format!("{folder}/routes{index}.js"), format!("{HEAD}\n{}", part.join("\n")))
    };
    parts.fold(sandbox.with(&format!("{folder}/shared.js"), shared()), add)
}

/// The lines in `server/` that have a finding.
fn findings(sandbox: &Sandbox, path: &str) -> BTreeSet<String> {
    let report = sandbox.run(&["taint", path, "--format=json"]).json();
    let sinks = report["findings"].as_array().unwrap().iter().map(|finding| &finding["sink"]);
    let line = |sink: &serde_json::Value| {
        let file = sink["file"].as_str().filter(|file| file.contains("server"))?;
        Some(sandbox.read(file).lines().nth(sink["line"].as_u64()? as usize - 1)?.to_owned())
    };
    sinks.filter_map(line).collect()
}

#[test]
fn order_unrelated_files_and_the_scanned_folder_change_no_finding() {
    for seed in 0..6 {
        let mut random = Rng::with_seed(seed);
        let mut own = routes(&mut random);
        let expected = findings(&with_server(Sandbox::new(), "server", &own, 1), ".");
        assert!((5..60).contains(&expected.len()), "seed {seed}: {expected:?}");

        random.shuffle(&mut own);
        let reordered = with_server(Sandbox::new(), "server", &own, 1 + random.usize(..7));
        assert_eq!(findings(&reordered, "."), expected, "seed {seed}, reordered");

        let with_others =
            ["a", "z"].iter().fold(reordered, |all, other| with_server(all, other, &routes(&mut random), 2));
        assert_eq!(findings(&with_others, "."), expected, "seed {seed}, with unrelated files");
        assert_eq!(findings(&with_others, "server"), expected, "seed {seed}, as a subfolder");
    }
}

#[test]
fn the_constants_of_other_files_do_not_use_up_the_allowance_of_the_first() {
    let server = "const one = (x) => eval(x), other = (x) => Function(x);
        require('express')().get('/', (req) => (req.query.a ? one : other)(req.query.b));";
    let constants: String = (0..3000).map(|number| format!("'word{number}', ")).collect();
    let sandbox = Sandbox::new().with("a.js", server).with("z.js", format!("exports.words = [{constants}];"));
    assert_eq!(sandbox.run(&["taint", "--format=json"]).json()["findings"].as_array().unwrap().len(), 2);
}
