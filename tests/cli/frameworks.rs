//! The built-in policy's sources, sinks and guards, one small program each.

use crate::support::Sandbox;

const IMPORTS: &str =
    "const { exec } = require('child_process'), fs = require('fs'), path = require('path');";

/// Each program has the finding of this rule on its second line, and no other. An empty rule is no finding.
#[track_caller]
fn check(cases: &[(&str, &str, String)]) {
    let wrong = |(file, rule, program): &(&str, &str, String)| {
        let report = Sandbox::new().with(file, program).run(&["taint", "--format=json"]).json();
        let brief = |found: &serde_json::Value| {
            format!("{} {}", found["sink"]["line"], found["rule"].as_str().unwrap())
        };
        let found: Vec<_> = report["findings"].as_array().unwrap().iter().map(brief).collect();
        let expected = Vec::from_iter((!rule.is_empty()).then(|| format!("2 {rule}")));
        (found != expected || report["incomplete"][0].is_object()).then(|| format!("{found:?} for {program}"))
    };
    let wrong: Vec<_> = cases.iter().filter_map(wrong).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn in_handler(rule: &'static str, body: &str) -> (&'static str, &'static str, String) {
    let head = "require('express')().get('/', async (req, res) => { const q = req.query.q;";
    ("a.js", rule, format!("{IMPORTS} {head}\n{body} }});"))
}

fn in_file(file: &'static str, rule: &'static str, code: &str) -> (&'static str, &'static str, String) {
    (file, rule, format!("{IMPORTS}\n{code}"))
}

#[test]
fn sinks_are_found_through_instances_and_wrappers() {
    check(&[
        in_handler("request-forgery", "require('axios').create({ timeout: 1 }).get(q)"),
        in_handler("request-forgery", "require('got').extend({}).get(q)"),
        in_handler("", "require('axios').create({ baseURL }).get(`/users/${q}`)"),
        in_handler("command-injection", "require('execa').execa('ls', [q], { shell: true })"),
        in_handler("command-injection", "require('execa')('sh', ['-c', q])"),
        in_handler("", "require('execa').execa('ls', [q])"),
        in_handler("code-injection", "require('handlebars').compile(q)"),
        in_handler("sql-injection", "require('postgres')().unsafe(q)"),
        in_handler("", "res.send(await require('postgres')()`select ${q}`)"),
        in_handler("path-traversal", "require('fs-extra').readJSON(q)"),
        in_handler("cross-site-scripting", "res.send(require('ejs').render('<%- q %>', { q }))"),
        in_handler("", "res.send(require('ejs').render('<%= q %>', { q }))"),
        in_handler("", "res.type('png').send(req.file.buffer)"),
        in_handler("cross-site-scripting", "res.type('image/svg+xml').send(req.file.buffer)"),
    ]);
}

#[test]
fn each_part_of_a_request_is_a_source() {
    let fastify = "const app = require('fastify')();";
    check(&[
        in_handler("command-injection", "req.on('error', log).on('data', (chunk) => exec(chunk))"),
        in_handler("command-injection", "req.setEncoding('utf8').on('data', (chunk) => exec(chunk))"),
        in_handler("command-injection", "exec(await require('stream/consumers').text(req))"),
        in_handler("", "exec(await require('stream/consumers').text(fs.createReadStream('a')))"),
        in_handler("command-injection", "exec(req.host)"),
        in_handler("path-traversal", "req.files.forEach((file) => fs.writeFileSync(file.originalname, ''))"),
        in_handler("path-traversal", "fs.writeFileSync(req.files.photos[0].originalname, '')"),
        in_handler("", "req.files.forEach((file) => fs.unlinkSync(file.path))"),
        in_file("a.js", "cross-site-scripting", "require('express')().use((e, a, b, next) => b.send(a.url))"),
        in_file(
            "a.js",
            "path-traversal",
            &format!("{fastify} app.post('/', async (a) => fs.rm((await a.file()).filename))"),
        ),
        in_file(
            "a.js",
            "command-injection",
            &format!("{fastify} app.setErrorHandler((e, a, b) => exec(a.url))"),
        ),
        in_file(
            "a.js",
            "command-injection",
            &format!("{fastify} app.decorate('run', exec); app.get('/', (a) => app.run(a.url))"),
        ),
        in_file(
            "a.js",
            "command-injection",
            "const app = new (require('koa'))(); app.context.run = exec; app.use((c) => c.run(c.url))",
        ),
    ]);
}

#[test]
fn next_finds_handlers_by_file_and_by_directive() {
    let html = "{ headers: new Headers({ 'Content-Type': 'text/html' }) }";
    check(&[
        in_file(
            "a.js",
            "command-injection",
            "async function act(form) { 'use server'; exec(form.get('x')) }",
        ),
        (
            "a.js",
            "command-injection",
            format!(
                "'use server'; {IMPORTS}\nexport const act = async (x) => exec(x);\nasync function own(x) {{ exec(x) }}"
            ),
        ),
        in_file(
            "app/page.jsx",
            "cross-site-scripting",
            "export default ({ searchParams }) => <p dangerouslySetInnerHTML={{ __html: searchParams.x }} />",
        ),
        in_file("app/page.jsx", "", "export default ({ searchParams }) => <p>{searchParams.x}</p>"),
        in_file(
            "app/layout.js",
            "command-injection",
            "export function generateMetadata({ params }) { exec(params.x) }",
        ),
        in_file(
            "middleware.js",
            "request-forgery",
            "export default (request) => fetch(request.nextUrl.searchParams.get('x'))",
        ),
        in_file(
            "middleware.js",
            "",
            "export function middleware(r) { const to = r.nextUrl.clone(); to.pathname = '/in'; return Response.redirect(to) }",
        ),
        in_file(
            "app/route.js",
            "cross-site-scripting",
            &format!("export const GET = (r) => new Response(r.url, {html})"),
        ),
        in_file(
            "pages/a.js",
            "open-redirect",
            "export const getServerSideProps = ({ query }) => ({ redirect: { destination: query.x } })",
        ),
    ]);
}

#[test]
fn a_guard_cleans_only_if_it_lets_nothing_harmful_through() {
    for (setup, sound, unsound) in [
        ("const A = 'a', B = req.url;", "q === A", "q === B"),
        ("const up = 'a', Way = { Up: 'a' };", "up == q", "Way.Up !== q"),
        ("const Way = { Up: 'a' };", "q === Way.Up", "q > Way.Up"),
        ("", "/^(asc|desc)$/.test(q)", "/^asc|desc$/.test(q)"),
        ("", "/^(?:a|b)+$/.test(q)", "/^([a|b])+$/.test(q)"),
        ("", r"q.match(/^\d+$/)", r"q.match(/^\d+/)"),
        ("", "!isNaN(q)", "!Number.isNaN(q)"),
        ("", "Object.hasOwn({ a: 1 }, q)", "Object.hasOwn(req.body, q)"),
    ] {
        let guarded = |rule, test| in_handler(rule, &format!("{setup} if (!({test})) return; exec(q)"));
        check(&[guarded("", sound), guarded("command-injection", unsound)]);
    }
    let inside = |rule, made| {
        in_handler(rule, &format!("const p = {made}; if (!p.startsWith('/a/')) return; fs.rmSync(p)"))
    };
    check(&[
        inside("", "path.resolve('/a', q)"),
        inside("", "path.join('/a', q)"),
        inside("path-traversal", "'/a/' + q"),
        in_handler("", "const Way = { Up: 'a' }; switch (q) { case Way.Up: exec(q) }"),
    ]);
}
