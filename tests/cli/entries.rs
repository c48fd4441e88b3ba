//! `eosin entries`, the coverage of a scan, and turning rules on and off.

use serde_json::json;

use crate::support::Sandbox;

const FLAWED: &str = "require('express')().get('/run/:id', (req, res) => {\n  const { line } = req.query;\n  eval(line);\n  new RegExp(req.params.id);\n});\n";

/// `FRAMEWORK METHOD ROUTE` for each handler.
#[track_caller]
fn lists(files: &[(&str, &str)], expected: &[&str]) {
    let sandbox = files.iter().fold(Sandbox::new(), |sandbox, (name, text)| sandbox.with(name, text));
    let printed = sandbox.run(&["entries", "--format=tsv"]).exits(0).out;
    let brief: Vec<_> =
        printed.lines().map(|line| line.rsplit_once('\t').unwrap().0.replace('\t', " ")).collect();
    assert_eq!(brief, expected);
}

fn rules(sandbox: &Sandbox, flags: &[&str]) -> Vec<String> {
    let report = sandbox.run(&[&["taint", "--format=json"], flags].concat()).json();
    report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|found| found["rule"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn a_route_has_the_prefixes_of_its_routers() {
    let program = "const express = require('express'), app = express(), api = express.Router();
        const users = express.Router(), teams = express.Router(), h = (a) => a;
        users.route('/:id').get(h).delete(h);
        teams.post(['/a', '/b'], h, h);
        for (const row of [{ at: '/users', router: users }, { at: '/teams', router: teams }]) api.use(row.at, row.router);
        app.use('/v1', api).use(express.json()).use(h);
        app.get(`/${name}`, h);
        app.get('/login', require('passport').authenticate('x'));
        app.get('env');";
    lists(
        &[("a.js", program)],
        &[
            "express GET /v1/users/:id",
            "express DELETE /v1/users/:id",
            "express POST /v1/teams/a",
            "express POST /v1/teams/b",
            "express middleware /",
            "express GET /…",
            "express GET /login",
        ],
    );
}

#[test]
fn each_framework_names_its_routes_in_its_own_way() {
    let one = |program, expected| lists(&[("a.js", program)], &[expected]);
    one("new (require('@koa/router'))({ prefix: '/a' }).del('/b', (c) => c)", "koa DELETE /a/b");
    one("require('fastify')().register((f) => f.put('/b', (r) => r), { prefix: '/a' })", "fastify PUT /a/b");
    one("require('fastify')().route({ method: 'POST', url: '/a', handler(r) {} })", "fastify POST /a");
    one(
        "require('@hapi/hapi').server().route([{ method: 'GET', path: '/a', options: { handler(r) {} } }])",
        "hapi GET /a",
    );
    one(
        "const { Hono } = require('hono'); new Hono().route('/a', new Hono().get('/b', (c) => c))",
        "hono GET /a/b",
    );
    one(
        "require('socket.io')().on('connection', (s) => s.on('say', (m) => m).on('disconnect', (m) => m))",
        "socket.io message say",
    );
    one(
        "new (require('@apollo/server').ApolloServer)({ resolvers: { Query: { book: (_, a) => a } } })",
        "graphql resolver book",
    );
    one(
        "const t = require('@trpc/server').initTRPC.create(); t.router({ list: t.procedure.query((c) => c) })",
        "trpc procedure list",
    );
    one("new (require('@koa/router'))().get('home', '/a', (c) => c)", "koa GET /a");
    one("new (require('hono').Hono)().on(['PUT'], '/a', (c) => c)", "hono PUT /a");
    one("require('fastify')().addHook('onRequest', (r) => r)", "fastify middleware -");
    one("Bun.serve({ routes: { '/a': (r) => r } })", "bun - /a");
    one("exports.handler = (event) => event", "lambda - -");
    one("module.exports = (req, res) => res.end()", "guessed - -");
}

#[test]
fn a_file_is_a_route_only_where_the_package_names_the_framework() {
    let files = |package| {
        [
            ("package.json", package),
            ("server/api/users/index.post.ts", "export default defineEventHandler((event) => 1)"),
            (
                "src/app/(shop)/items/[id]/route.ts",
                "export const GET = (r) => 1, PUT = (r) => 2, other = (r) => 3",
            ),
        ]
    };
    lists(
        &files(r#"{"dependencies": {"next": "15", "nuxt": "3"}}"#),
        &["h3 POST /api/users", "next GET /items/[id]", "next PUT /items/[id]"],
    );
    lists(&files("{}"), &["h3 - -"]);
}

#[test]
fn routers_that_are_mounted_in_each_other_are_listed_once() {
    let program = "const { Router } = require('express'), a = Router(), b = Router(); a.use('/b', b); b.use('/a', a); a.get('/x', (r) => r);";
    lists(&[("a.js", program)], &["express GET /b/a/x"]);
}

#[test]
fn a_route_stays_text() {
    let sandbox =
        Sandbox::new().with("a.js", r"require('express')().get('/a\t\x1b[2J\n', (r) => eval(r.url))");
    for arguments in [&["entries"][..], &["entries", "--format=tsv"], &["taint"]] {
        let printed = sandbox.run(arguments).prints(r"/a\t\u{1b}[2J\n").out;
        assert!(!printed.contains('\x1b'));
    }
}

#[test]
fn a_finding_names_its_route_and_field() {
    let sandbox = Sandbox::new().with("a.js", FLAWED);
    let found = &sandbox.run(&["taint", "--format=json"]).json()["findings"][0];
    assert_eq!((&found["entry"]["route"], &found["field"]), (&json!("/run/:id"), &json!("query.line")));
    sandbox.run(&["taint", "--format=sarif"]).prints("it enters at GET /run/:id, as `params.id`");
}

#[test]
fn every_format_has_the_coverage() {
    let sandbox = Sandbox::new()
        .with("a.js", format!("{FLAWED}require('./gone'); require('odd').call1();"))
        .with("a.test.js", "describe('a', () => it('b', () => {}));")
        .with("old/b.js", "");
    let run = |format| sandbox.run(&["taint", "--exclude=old", format]).exits(1);
    let coverage = json!({"files": 1, "skipped_files": 2, "entry_points": 1, "unresolved_imports": 1, "unresolved_calls": 1});
    assert_eq!(run("--format=json").json()["coverage"], coverage);
    assert_eq!(run("--format=sarif").json()["runs"][0]["properties"]["coverage"], coverage);
    let line =
        "coverage: 1 file analysed and 2 skipped, 1 entry point, 1 unresolved import, 1 unresolved call\n";
    assert!(run("--format=text").out.ends_with(line));
}

#[test]
fn a_scan_that_has_seen_no_entry_point_says_so() {
    let sandbox = Sandbox::new()
        .with("package.json", r#"{"dependencies": {"@adonisjs/core": "6", "left-pad": "1"}}"#)
        .with("a.js", "eval(process.argv[2]);");
    sandbox
        .run(&["taint"])
        .exits(0)
        .prints("warning[no-sources]")
        .prints("depends on `@adonisjs/core`, which");
    sandbox.run(&["entries"]).exits(0).warns("warning[no-sources]");
    sandbox.run(&["taint", "--format=json"]).prints(r#""kind":"no-sources""#);
    sandbox.run(&["taint", "--require-entries"]).refuses("no entry point");
    assert!(!sandbox.run(&["taint", "--distrust=argv"]).exits(1).out.contains("no-sources"));
    let sandbox = sandbox.with("b.js", "require('express')().get('/', (r) => r)");
    sandbox.run(&["taint", "--require-entries"]).exits(0).prints("warning[unmodelled-framework]");
}

#[test]
fn rules_are_turned_on_and_off_by_id() {
    let sandbox = Sandbox::new().with("a.js", FLAWED);
    assert_eq!(rules(&sandbox, &[]), ["code-injection", "regex-injection"]);
    assert_eq!(rules(&sandbox, &["--disable=code-injection"]), ["regex-injection"]);
    sandbox.run(&["taint", "--disable=regex"]).refuses("the policy has no rule `regex`");
    let sandbox =
        sandbox.with("eosin.toml", "version = 1\n[[rule]]\nid = 'regex-injection'\nenabled = false");
    assert_eq!(rules(&sandbox, &[]), ["code-injection"]);
    assert_eq!(rules(&sandbox, &["--enable=regex-injection"]), ["code-injection", "regex-injection"]);
    sandbox.run(&["policy"]).prints("enabled = false");
}

#[test]
fn a_stored_rule_with_the_id_of_a_built_in_one_keeps_its_meaning() {
    let policy =
        "version = 1\n[[rule]]\nid = 'nosql-injection'\nmessage = 'ours'\nsinks = ['<store>.ask(0)']";
    let program = "require('express')().get('/', (req) => require('store').ask(`a ${req.params.a}`));";
    assert_eq!(
        rules(&Sandbox::new().with("eosin.toml", policy).with("a.js", program), &[]),
        ["nosql-injection"]
    );
}

#[test]
fn a_mistake_in_a_convention_is_an_error_at_its_line() {
    let run = |root: &str| {
        let policy = format!("version = 1\n[aliases]\n'<{root}>.GET' = '%web.Handler'");
        Sandbox::new().with("eosin.toml", policy).with("a.js", "").run(&["taint"])
    };
    run("files:next").refuses("has no glob").warns("eosin.toml:3");
    run("files:next:app/{a").refuses("eosin.toml:3");
}

#[test]
fn the_built_in_sources_keep_no_file_that_is_unrelated_to_the_server() {
    let sandbox =
        Sandbox::new().with("a.js", FLAWED).with("b.js", "export const a = JSON.parse('1'), b = new URL(a);");
    assert_eq!(sandbox.run(&["taint", "--format=json"]).json()["coverage"]["skipped_files"], 1);
}
