//! Which files of a project the built-in policy analyses.

use crate::support::Sandbox;

const SERVER: &str = "require('express')().get('/', (req, res) => res.send(req.url));";

/// The files with findings, and `KIND FILE` for those that were set aside.
fn outcome(sandbox: &Sandbox, arguments: &[&str]) -> (Vec<String>, Vec<String>) {
    let report = sandbox.run(&[&["taint", "--format=json"], arguments].concat()).json();
    let all = |list: &serde_json::Value| list.as_array().unwrap().clone();
    let file =
        |place: &serde_json::Value| place["file"].as_str().unwrap().trim_start_matches("./").to_owned();
    let mut aside = Vec::new();
    for note in all(&report["notes"]) {
        let kind = note["kind"].as_str().unwrap();
        if ["browser-script", "test-file", "vendored-library", "unrelated-file"].contains(&kind) {
            aside.extend(all(&note["places"]).iter().map(|place| format!("{kind} {}", file(place))));
        }
    }
    (all(&report["findings"]).iter().map(|finding| file(&finding["sink"])).collect(), aside)
}

#[test]
fn pages_tests_and_unconnected_files_are_set_aside_and_noted() {
    let sandbox = Sandbox::new()
        .with("app.js", format!("require('./shared'); {SERVER}"))
        .with("shared.js", "")
        .with("client.js", "require('./shared'); require('./widget'); document.title = 1")
        .with("dist.js", "globalThis.webpackChunkApp = []")
        .with("widget.js", "require('./shared')")
        .with("build.js", "exports.sum = (a, b) => a + b")
        .with("test/a.js", "require('../app'); require('./mock'); describe(() => it())")
        .with("test/mock.js", SERVER);
    let (found, aside) = outcome(&sandbox, &[]);
    assert_eq!(found, ["app.js"]);
    let expected = [
        "browser-script client.js",
        "browser-script dist.js",
        "test-file test/a.js",
        "test-file test/mock.js",
        "unrelated-file build.js",
        "unrelated-file widget.js",
    ];
    assert_eq!(aside, expected);
    assert_eq!(outcome(&sandbox, &["--all-files"]), (vec!["app.js".into(), "test/mock.js".into()], vec![]));
    assert_eq!(outcome(&sandbox, &["--source=a", "--sink=b"]).1, [""; 0]);
}

#[test]
fn a_file_that_only_shares_a_module_with_the_server_is_analysed() {
    let sandbox = Sandbox::new()
        .with("app.js", "require('http').createServer((req) => require('./bus').emit('job', req.url))")
        .with("bus.js", "module.exports = new (require('events'))()")
        .with("plugin.js", "require('./bus').on('job', (job) => eval(job))")
        .with("plugin.test.js", "require('./plugin'); require('node:test')")
        .with("ssr.js", format!("if (typeof window) require('node:test'); {SERVER}"));
    assert_eq!(
        outcome(&sandbox, &[]),
        (vec!["plugin.js".into(), "ssr.js".into()], vec!["test-file plugin.test.js".into()])
    );
}

#[test]
fn a_project_inside_a_folder_of_tests_is_analysed() {
    let sandbox = Sandbox::new()
        .with("tests/app.js", SERVER)
        .with("tests/a.js", "require('./app'); require('node:test')");
    assert_eq!(outcome(&sandbox, &["tests"]).0, ["tests/app.js"]);
}

#[test]
fn a_copy_of_a_library_is_set_aside_unless_the_server_imports_it() {
    let copy = format!(
        "/*! MIT */ (function () {{ exports.run = (c) => eval(c)\n{} }})()",
        "// filler\n".repeat(2500)
    );
    let sandbox = Sandbox::new()
        .with("app.js", "require('express')().use((req) => require('./used').run(req.url))")
        .with("used.js", &copy)
        .with("unused.js", &copy);
    assert_eq!(outcome(&sandbox, &[]), (vec!["used.js".into()], vec!["vendored-library unused.js".into()]));
}

#[test]
fn what_the_server_imports_is_kept_whatever_it_looks_like() {
    let run = "exports.run = (code) => eval(code);";
    let sandbox = Sandbox::new()
        .with("package.json", "{}")
        .with("app.js", "require('express')().use((req) => [require('./test/a'), require('./jobs/' + job)].map((m) => m.run(req.url)))")
        .with("test/a.js", run)
        .with("jobs/page.js", format!("document.title = 1; {run}"))
        .with("jobs/speed.test.js", format!("describe(() => it()); {run}"));
    let (mut found, aside) = outcome(&sandbox, &[]);
    found.sort();
    assert_eq!(found, ["jobs/page.js", "jobs/speed.test.js", "test/a.js"]);
    assert_eq!(aside, [""; 0]);
}

#[test]
fn what_the_server_hands_to_a_loader_is_kept() {
    for (code, is_kept) in [
        ("orm.autoloadModels('./src/models')", true),
        ("app.register(autoload, { dir: path.join(__dirname, 'models') })", true),
        ("connect({ entities: ['dist/**/*.js', 'dist/models/**/*.js'] })", true),
        ("new Worker(new URL('./models/user.js', import.meta.url))", true),
        ("migrate(database, ['models/*.js'])", true),
        ("app.use(express.static('./src/models'))", false),
        ("glob(process.cwd() + '/' + pattern)", false),
    ] {
        let sandbox = Sandbox::new()
            .with("package.json", "{}")
            .with("src/app.js", format!("{code}; {SERVER}"))
            .with("gulpfile.js", "require('fs'); watch('src/**/*.js')")
            .with("src/models/user.js", "exports.name = 'user'");
        let aside = Vec::from_iter((!is_kept).then_some("unrelated-file src/models/user.js"));
        assert_eq!(outcome(&sandbox, &[]).1, aside, "{code}");
    }
}

#[test]
fn tests_are_known_by_their_runner_their_calls_or_their_folder() {
    for (name, test) in [
        ("src/a.e2e.js", "const { test } = require('@playwright/test');"),
        ("src/a.spec.js", "const { test } = require('fixtures'); test.describe('a', () => {});"),
        ("src/__mocks__/server.js", ""),
        ("test/tools/server.js", ""),
    ] {
        // Whether there are other files makes no difference.
        let alone = Sandbox::new().with("package.json", "{}").with(name, format!("{test}{SERVER}"));
        let aside = vec![format!("test-file {name}")];
        assert_eq!(outcome(&alone, &[]), (vec![], aside.clone()));
        assert_eq!(outcome(&alone, &[name]), (vec![name.into()], vec![]));
        assert_eq!(outcome(&alone.with("app.js", SERVER), &[]), (vec!["app.js".into()], aside));
    }
}

#[test]
fn another_test_does_not_change_what_a_file_is_taken_for() {
    let sandbox = Sandbox::new()
        .with("app.js", "require('express')()")
        .with("spec/server.js", SERVER)
        .with("spec/a.js", "require('./server'); require('node:test')");
    assert_eq!(outcome(&sandbox, &[]).0, ["spec/server.js"]);
    let sandbox = sandbox.with("spec/b.js", "require('../app'); require('node:test')");
    assert_eq!(outcome(&sandbox, &[]).0, ["spec/server.js"]);
}

#[test]
fn what_may_run_in_the_server_is_kept() {
    let handler = "(req, res) => require('child_process').exec(req.url)";
    let filler = "// filler\n".repeat(2500);
    let uses = |what| format!("require('express')().get('/', (req) => {what})");
    for (name, text, other) in [
        ("setup.js", "global.run = (line) => eval(line)".into(), uses("run(req.url)")),
        (
            "shot.js",
            "require('fs'); process.on('job', eval); require('./app').job = (q) => eval(q + document.title)"
                .into(),
            uses("exports.job(req.url)"),
        ),
        (
            "own.js",
            format!("/*! Ours */ exports.find = (q) => {{ eval(q)\n{filler} }}"),
            uses("require('./own').find(req.url)"),
        ),
        ("api.js", format!("// for webpack\nmodule.exports = {handler}\n{filler}"), String::new()),
        ("server.min.js", SERVER.into(), "require('./server.min')".into()),
        (
            "title.js",
            "module.exports = (req, res) => res.send(req.url + document.title)".into(),
            "require('./title')".into(),
        ),
        (
            "amd.js",
            "define(function (require) { require('express')().get('/', (q) => eval(q.url)) })".into(),
            String::new(),
        ),
        ("latest.js", format!("require('vitest'); {SERVER}"), String::new()),
        (
            "plugin.js",
            "module.exports = (fastify) => fastify.get('/', (r) => eval(r.url))".into(),
            String::new(),
        ),
        ("api/test/route.js", "export const GET = (r) => eval(r.url)".into(), String::new()),
    ] {
        let sandbox = Sandbox::new()
            .with(name, text)
            .with("app.js", other)
            .with("api/test/a.test.js", "require('./route'); require('vitest')");
        assert!(outcome(&sandbox, &[]).0.contains(&name.to_owned()), "{name}");
    }
}
