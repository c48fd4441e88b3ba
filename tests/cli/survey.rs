//! Queries about the functions, routes and taint of JavaScript, and what else rests on that survey.

use crate::support::Sandbox;

fn app(program: &str) -> Sandbox {
    Sandbox::new().with("app.js", program)
}

/// Each answer with spaces between its fields, in sorted order.
#[track_caller]
fn answers(sandbox: &Sandbox, rules: &str) -> Vec<String> {
    let printed = sandbox.run(&["query", ".", rules, "--format=tsv"]).exits(0).out;
    let mut rows: Vec<_> = printed.lines().map(|line| line.replace('\t', " ")).collect();
    rows.sort();
    rows
}

#[track_caller]
fn routes_behind(sandbox: &Sandbox, name: &str) -> Vec<String> {
    let is_route = r#"!starts_with(route, "middleware")"#;
    answers(
        sandbox,
        &format!(r#"a(route) :- entry(e, route, _), middleware(e, _, "{name}"), {is_route}. ?- a(route)"#),
    )
}

#[test]
fn a_function_is_named_by_its_variable_or_its_property() {
    let sandbox = app("function first() {}
        const second = () => {};
        exports.third = function () {};
        class Fourth { fifth() {} }
        const sixth = wrap(async () => {});
        const names = [1].map(() => ({ seventh() {} }));
        require('express')().get('/', first);");
    assert_eq!(
        answers(&sandbox, "a(name) :- function(_, name). ?- a(name)"),
        ["(anonymous)", "(top level)", "Fourth", "fifth", "first", "second", "seventh", "sixth", "third"]
    );
    assert_eq!(
        answers(&sandbox, r#"function(f, "first"), located(f, file, line, column)"#),
        ["./app.js:1:1 ./app.js 1 1"]
    );
}

#[test]
fn a_shared_wrapper_joins_no_routes() {
    let sandbox = app("const app = require('express')();
        const wrap = (handler) => (req, res, next) => handler(req, res).catch(next);
        function erase() {}
        function later() { [1].forEach(erase); }
        app.get('/a', wrap(async () => erase()));
        app.get('/b', wrap(async () => {}));
        app.get('/c', () => require('fs').readFile('x', () => setTimeout(later)));");
    assert_eq!(
        answers(&sandbox, r#"a(route) :- entry(e, route, _), runs(e, f), function(f, "erase"). ?- a(route)"#),
        ["GET /a", "GET /c"]
    );
    let targets = r#"a(callee, name) :- call(c, callee, _), target(c, f), function(f, name), name != "(anonymous)". ?- a(c, n)"#;
    assert_eq!(
        answers(&sandbox, targets),
        ["erase erase", "setTimeout later", "wrap wrap", "….forEach erase"]
    );
}

#[test]
fn a_middleware_counts_only_if_no_request_can_go_around_it() {
    let sandbox = app("const express = require('express');
        const [app, inner, twice, own] = [express(), express.Router(), express.Router(), express.Router()];
        function auth(req, res, next) { next(); }
        const ok = (req, res) => res.end();
        app.get('/before', ok);
        app.get('/inline', auth, ok);
        app.get('/listed', [auth], ok);
        app.use('/admin', auth);
        app.get('/admin/users', ok);
        app.get('/administrators', ok);
        app.use(process.env.PREFIX, auth);
        if (process.env.STRICT) app.use(auth);
        app.param('id', auth);
        app.get('/perhaps', ok);
        inner.get('/x', ok);
        app.use('/mounted', auth, inner);
        twice.get('/y', ok);
        app.use('/closed', auth, twice);
        app.use('/open', twice);
        own.get('/early', ok);
        own.use(auth);
        own.get('/late', ok);
        app.use('/own', own);
        function addRoutes() { app.get('/added', ok); }
        function protect() { app.use(auth); }
        protect();
        addRoutes();
        module.exports = app;")
    .with("more.js", "require('./app').get('/elsewhere', (req, res) => res.end());");
    assert_eq!(
        routes_behind(&sandbox, "auth"),
        [
            "GET /added",
            "GET /admin/users",
            "GET /elsewhere",
            "GET /inline",
            "GET /listed",
            "GET /mounted/x",
            "GET /own/late"
        ]
    );
}

#[test]
fn a_middleware_is_named_by_its_factory_its_import_or_its_package() {
    let sandbox = app("const app = require('express')();
        const signedIn = require('./signed-in');
        const hasRole = (role) => (req, res, next) => next();
        const admin = hasRole('admin');
        app.get('/made', hasRole('editor'), (req, res) => res.end());
        app.get('/kept', admin, (req, res) => res.end());
        app.get('/imported', signedIn, (req, res) => res.end());
        app.get('/outside', require('passport').authenticate('jwt'), (req, res) => res.end());")
    .with("signed-in.js", "module.exports = (req, res, next) => next();");
    assert_eq!(routes_behind(&sandbox, "hasRole"), ["GET /kept", "GET /made"]);
    assert_eq!(routes_behind(&sandbox, "signedIn"), ["GET /imported"]);
    assert_eq!(routes_behind(&sandbox, "<passport>.authenticate()"), ["GET /outside"]);
}

#[test]
fn hooks_guards_and_wrappers_are_middleware_too() {
    let fastify = app("const app = require('fastify')();
        async function auth() {}
        app.get('/open', async () => 1);
        app.get('/option', { preHandler: [auth] }, async () => 1);
        app.route({ method: 'GET', url: '/described', onRequest: auth, handler: async () => 1 });
        app.register(async (inner) => { inner.addHook('preHandler', auth); inner.get('/hooked', async () => 1); });");
    assert_eq!(routes_behind(&fastify, "auth"), ["GET /described", "GET /hooked", "GET /option"]);

    let koa = app("const Router = require('@koa/router'), app = new (require('koa'))();
        const [open, closed] = [new Router(), new Router()];
        async function auth(context, next) { await next(); }
        open.get('/open', (context) => {});
        closed.get('/closed', (context) => {});
        app.use(open.routes());
        app.use(auth);
        app.use(closed.routes());");
    assert_eq!(routes_behind(&koa, "auth"), ["GET /closed"]);

    let nest = Sandbox::new().with(
        "app.ts",
        "import { Controller, Get, UseGuards } from '@nestjs/common';
        class Auth { canActivate() { return true; } }
        @Controller('a') export class A { @Get('open') open() {} @UseGuards(Auth) @Get('closed') closed() {} }
        @UseGuards(Auth) @Controller('b') export class B { @Get() all() {} }",
    );
    assert_eq!(routes_behind(&nest, "Auth"), ["GET /a/closed", "GET /b"]);

    let next = Sandbox::new().with("package.json", r#"{"dependencies": {"next": "15"}}"#).with(
        "app/items/route.js",
        "const withAuth = (handler) => async (request) => handler(request);
        export const POST = withAuth(async () => new Response());
        export const GET = async () => new Response();",
    );
    assert_eq!(routes_behind(&next, "withAuth"), ["POST /items"]);
}

#[test]
fn a_line_has_the_fields_that_get_there_and_no_others() {
    let sandbox = app("const same = (value) => value;
        function save({ title }) { store(title.trim()); }
        require('express')().post('/', (req, res) => {
          const [name, page] = [same(req.query.name), same(req.query.page)];
          log(name);
          log(`${page} ${req.get('host')}`);
          log(Number(page));
          const number = Number(page);
          log(number);
          save(req.body.post);
        });");
    let at = |line: u32| {
        answers(&sandbox, &format!("a(field) :- tainted(p, field), located(p, _, {line}, _). ?- a(field)"))
    };
    assert_eq!(at(5), ["query.name"]);
    assert_eq!(at(6), ["query.page", r#"req.get("host")"#]);
    assert_eq!(at(9), [""; 0]);
    assert!(
        at(2).contains(&"body.post.title".to_owned())
            && at(2).iter().all(|field| field.starts_with("body.post"))
    );
}

#[test]
fn steps_lead_from_the_source_of_each_finding_to_its_sink() {
    let service = crate::support::repository("examples/service");
    let count = |body: &str| {
        let rules = format!(
            "far(a, b) :- source(a, _), step(a, b). far(a, c) :- far(a, b), step(b, c). n = count : {{ {body} }}"
        );
        Sandbox::new().run(&["query", service.to_str().unwrap(), &rules, "--format=tsv"]).exits(0).out
    };
    assert_eq!(count("finding(_, _, _)"), "11\n");
    assert_eq!(count("finding(rule, a, b), !sink(b, rule, _)"), "0\n");
    assert_eq!(count("finding(_, a, b), !far(a, b)"), "0\n");
}

#[test]
fn an_outside_call_is_named_by_its_package_however_it_got_there() {
    let sandbox = Sandbox::new()
        .with("db.ts", "import { Client } from '@acme/db'; export const db = new Client();")
        .with(
            "app.ts",
            "import express from 'express';
            import { promisify } from 'node:util';
            import { render as draw } from 'acme-draw';
            import { db } from './db';
            class Users { table = db.users; add(name) { return this.table.enrol(name); } }
            const later = promisify(draw);
            express().get('/', async (req, res) => {
              const open = await db.connect();
              res.json([new Users().add(req.query.a), await later(req.query.b), open.shout(req.query.c)]);
            });",
        );
    let paths =
        ["<@acme/db>.Client().connect().shout", "<@acme/db>.Client().users.enrol", "<acme-draw>.render"];
    let listed = answers(&sandbox, "a(path) :- library_call(_, path). ?- a(path)");
    assert!(paths.iter().all(|path| listed.iter().any(|one| one == path)), "{listed:?}");

    let report = sandbox.run(&["unmodelled", "--format=json"]).json();
    let mut callees: Vec<_> =
        report["unmodelled"].as_array().unwrap().iter().map(|one| one["callee"].as_str().unwrap()).collect();
    callees.sort();
    assert_eq!(callees, paths);

    let models = sandbox.run(&["unmodelled", "--format=toml"]).out;
    sandbox.with("eosin.toml", models).run(&["unmodelled"]).exits(0).prints("go into 0 calls");
}

#[test]
fn a_name_that_matches_nothing_gets_a_warning() {
    let sandbox = app("function requireLogin() {} require('express')().get('/', requireLogin, () => {});")
        .with("a.ow", "x = 1");
    sandbox
        .run(&["query", "app.js", r#"entry(e, _, _), !middleware(e, _, "requireLogn")"#])
        .warns("no row of `middleware` has `requireLogn` as its name")
        .warns("the nearest is `requireLogin`");
    sandbox.run(&["query", "a.ow", "entry(e, _, _)"]).exits(0).warns("`entry` has rows only for JavaScript");
}

#[test]
fn flows_and_the_scan_can_be_asked_together_of_standard_input() {
    let program = "require('express')().get('/', (req) => { const code = req.query.a; eval(code); });";
    let question = r#"variable(v, "code"), finding(rule, _, _)"#;
    let ran =
        Sandbox::new().pipe(&["query", "-", "--language=js", question, "--format=tsv"], program).exits(0);
    assert_eq!(ran.out, "code@1:48\tcode-injection\n");
    assert_eq!(ran.err.matches("note[eval]").count(), 1);
}

#[test]
fn the_scan_is_exported_apart_and_never_outlives_its_program() {
    let sandbox = app("require('express')().get('/a', (req) => eval(req.query.a));").with("a.ow", "x = 1");
    sandbox.run(&["facts", "app.js", "--out", "out"]).exits(0);
    assert_eq!(sandbox.read("out/entry.csv"), "app.js:1:26\tGET /a\texpress\n");
    assert!(
        sandbox.read("out/scan.dl").contains(".decl entry(")
            && !sandbox.read("out/schema.dl").contains(".decl entry(")
    );
    sandbox.run(&["facts", "a.ow", "--out", "out"]).exits(0);
    assert_eq!(sandbox.read("out/entry.csv"), "");
}

#[test]
fn explain_says_where_the_way_ends() {
    let sandbox =
        app("const text = source();\nconst kept = { text };\nconst number = parseInt(text);\nsink(number);");
    let explained =
        sandbox.run(&["explain", "app.js", "source()", "sink(0)", "--format=json"]).exits(0).json();
    assert_eq!(explained["status"], "unreachable");
    assert_eq!(explained["ends"], serde_json::json!(["kept@2:7", "(argument)@3:25"]));
    assert_eq!(explained["cleaned"], serde_json::json!(["(argument)@4:6"]));
    sandbox
        .run(&["explain", "app.js", "source()", "sink(0)"])
        .prints("it goes into `parseInt`, and does not come out again");
}

#[test]
fn explain_on_two_lines_agrees_with_the_scan() {
    let sandbox = app("const fs = require('fs'), { slug } = require('slugs');
        const load = (name) => fs.readFileSync(`/srv/${name}`);
        require('express')().get('/', (req) => {
          load(slug(req.query.clean));
          load(req.query.raw);
        });")
    .with("eosin.toml", "version = 1\n[models]\n'<slugs>.slug' = [\"replaced(0, /[^a-z]/g, '') -> result\"]");
    let explain = |from, to| sandbox.run(&["explain", ".", from, to]);
    explain("app.js:5", "./app.js:2:48").exits(0).prints("reaches").prints("req.query.raw");
    explain("app.js:4", "app.js:2").exits(0).prints("does not reach").prints("it is harmless here");
    explain("app.js:1", "app.js:2").warns("nothing is taken from a request at `app.js:1`");
    explain("app.js:5", "app.js:1").warns("no rule has a sink at `app.js:1`");
    explain("app.js:5", "typo.js:2").refuses("give both as FILE:LINE");
}

#[test]
fn a_pasted_model_keeps_the_guess_and_a_mistyped_one_gets_a_warning() {
    let sandbox = app("const { getPage } = require('store');
        require('express')().get('/', (req, res) => res.send(getPage(req.query.id)));");
    sandbox.run(&["taint"]).exits(0).prints("app.js:2:62: `getPage`");
    assert_eq!(answers(&sandbox, "unresolved(c), call(c, callee, _)"), ["./app.js:2:62 getPage"]);
    let models = sandbox.run(&["unmodelled", "--format=toml"]).out;
    let sandbox = sandbox.with("eosin.toml", &models);
    assert_eq!(sandbox.run(&["taint"]).exits(0).err, "");
    let mistyped = sandbox.with("eosin.toml", models.replace("getPage", "getpage"));
    mistyped.run(&["taint"]).warns("the model `<store>.getpage` matches no call");
}
