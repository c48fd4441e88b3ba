//! What passes from one handler to another, and how calls are found where no value is seen to arrive.

use crate::support::{Sandbox, flawed_lines, reported_lines};

const HEAD: &str =
    "const express = require('express'), app = express(), { exec } = require('child_process');\n";

/// The lines that end in `// flaw` are reported, and no others.
#[track_caller]
fn check(file: &str, body: &str) {
    let program = format!("{HEAD}{body}");
    assert_eq!(reported_lines(&Sandbox::new().with(file, &program)), flawed_lines(&program));
}

#[test]
fn middleware_reaches_the_routes_of_its_router_and_of_those_mounted_in_it() {
    check(
        "a.js",
        "const admin = express.Router(), shop = express.Router(), inner = express.Router();
        app.use((req, res, next) => { req.everywhere = req.query.a; next() });
        admin.use((req, res, next) => { req.forAdmins = req.query.b; next() });
        admin.use('/inner', inner); app.use('/admin', admin); app.use('/shop', shop);
        shop.get('/', (req) => exec(req.everywhere)); // flaw
        inner.get('/', (req) => exec(req.forAdmins)); // flaw
        shop.get('/other', (req) => exec(req.forAdmins));
        express().get('/', (req) => exec(req.everywhere));",
    );
}

#[test]
fn a_route_keeps_its_request_to_itself() {
    check(
        "a.js",
        "const remember = (req, text) => { req.note = text };
        app.get('/a', (req, res, next) => { remember(req, req.query.a); next() });
        app.get('/a', (req) => exec(req.note)); // flaw
        app.get('/b', (req) => { remember(req, 'plain'); exec(req.note) });",
    );
}

#[test]
fn module_state_and_sessions_outlive_the_request() {
    check(
        "a.js",
        "let last; const seen = []; class Store { keep(text) { this.text = text } } const store = new Store();
        app.post('/', (req) => { last = req.session.name = req.body.a; seen.push(req.body.b); store.keep(req.body.c) });
        app.get('/a', () => exec(last)); // flaw
        app.get('/b', () => exec(seen[0])); // flaw
        app.get('/c', () => exec(store.text)); // flaw
        app.get('/d', (req) => exec(req.session.name)); // flaw
        app.get('/e', (req) => exec(req.session.other));",
    );
}

#[test]
fn each_of_many_callers_gets_back_only_what_it_gave() {
    let padding = "text = text.trim();".repeat(40);
    let safe: String =
        (0..300).map(|n| format!("app.get('/{n}', () => exec(open(wrap('ls'))));\n")).collect();
    check(
        "a.js",
        &format!(
            "const wrap = (text) => {{ {padding} return {{ text }} }}, open = (box) => box.text;
            {safe}app.get('/', (req) => exec(open(wrap(req.url)))); // flaw"
        ),
    );
}

#[test]
fn a_call_through_a_large_table_runs_each_of_its_functions() {
    let others: String = (0..100).map(|n| format!("w{n}: {{ run: () => {n} }}, ")).collect();
    check(
        "a.js",
        &format!(
            "const widgets = {{ {others}
            last: {{ run: (text) => exec(text) }} }}; // flaw
            app.get('/', (req) => widgets[req.query.kind].run(req.query.text));"
        ),
    );
}

#[test]
fn a_declared_type_stands_in_where_no_value_arrives() {
    check(
        "a.ts",
        "interface Runner { run(line: string): void }
        class Shell implements Runner { run(line: string) { exec(line) } } // flaw
        class Disk { last = ''; usage(folder: string) { exec('du ' + folder) } } // flaw
        class Other { usage(folder: string) { exec('df ' + folder) } }
        class Controller {
          constructor(private disk: Disk, private runner: Runner) {}
          show(req, res) { this.disk.usage(req.query.a); this.runner.run(req.query.b); this.disk.last = req.url }
        }
        class Report { constructor(private disk: Disk) {} print() { exec(this.disk.last) } } // flaw",
    );
}

#[test]
fn a_library_that_is_given_the_whole_request_may_return_its_parts() {
    check(
        "a.js",
        "app.get('/', (req, res) => { exec(require('schema').parse(req).body.name); // flaw
        exec(require('schema').parse(res).name) });",
    );
}

#[test]
fn a_field_that_follows_a_spread_replaces_what_was_spread() {
    check(
        "a.js",
        "function run(job) { exec(job.program);
        exec(job.argument) } // flaw
        app.post('/', (req) => run({ ...req.body, program: 'ls' }));",
    );
}

#[test]
fn lodash_takes_a_key_with_dots_for_a_path() {
    check(
        "a.js",
        "app.post('/', (req) => { const _ = require('lodash'), job = { shell: {} }; _.set(job, 'shell.line', req.body.a);
        exec(job.shell.line); // flaw
        exec(_.get(job, 'shell.line')); // flaw
        exec(job.shell.program);
        exec(_.get(job, 'shell.program')) });",
    );
}

#[test]
fn a_finding_rests_on_a_guess_only_if_every_path_does() {
    let program = format!(
        "{HEAD}app.get('/', (req) => {{ const padded = require('pad')(req.url), a = req.url, b = a, c = b;
        exec(padded);
        exec(padded + c) }});"
    );
    let sandbox = Sandbox::new().with("a.js", program);
    let report = sandbox.run(&["taint", "--format=json"]).json();
    assert_eq!([0, 1].map(|index| report["findings"][index]["guess"].as_bool()), [Some(true), Some(false)]);
    assert_eq!(sandbox.run(&["taint"]).out.matches("it rests on a guess").count(), 1);
}
