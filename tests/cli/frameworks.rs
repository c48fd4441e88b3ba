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
        in_handler("command-injection", "req.files.forEach((file) => exec(file.originalname))"),
        in_handler("command-injection", "exec(req.files.photos[0].originalname)"),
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
        in_handler("", "const root = load(); if (req.url === root) exec(req.url)"),
        in_handler("command-injection", "if (req.url === q) exec(req.url)"),
        in_handler("", "const Way = { Up: 'a' }; switch (q) { case Way.Up: exec(q) }"),
    ]);
}

const SHELL: &str = "command-injection";
const HTML: &str = "cross-site-scripting";

#[test]
fn a_helper_cleans_what_its_own_tests_clean() {
    for (sound, unsound, then) in [
        ("(x) => OK.includes(x)", "(x) => !OK.includes(x)", "if (check(q)) exec(q)"),
        ("(x) => x && OK.includes(x)", "(x) => x || OK.includes(x)", "if (!check(q)) return; exec(q)"),
        (
            "(x) => { if (x !== 'a') return false; return true }",
            "(x) => { if (x === 'a') return false; return true }",
            "if (check(q)) exec(q)",
        ),
        (
            "(x) => OK.includes(x)",
            "(x) => { x = 'a'; return OK.includes(x) }",
            "if (check(req.query.q)) exec(req.query.q)",
        ),
        ("(x) => OK.includes(x)", "async (x) => OK.includes(x)", "if (check(q)) exec(q)"),
        ("(x) => OK.includes(x)", "(x) => req.body.includes(x)", "exec(q.split(',').filter(check).join())"),
        (
            "(x) => { if (!OK.includes(x)) throw 1 }",
            "(x) => { if (!OK.includes(x)) log(x) }",
            "check(q); exec(q)",
        ),
        ("(x) => isId(x), isId = require('validator').isUUID", "(x) => isId(x)", "if (check(q)) exec(q)"),
    ] {
        let with = |rule, helper| in_handler(rule, &format!("const OK = ['a'], check = {helper}; {then}"));
        check(&[with("", sound), with(SHELL, unsound)]);
    }
    check(&[
        in_handler("", "const assert = require('assert'); assert(['a'].includes(q), 'no'); exec(q)"),
        in_handler(SHELL, "const { assert } = console; assert(['a'].includes(q), 'no'); exec(q)"),
        in_handler(SHELL, "try { require('assert')(false, q) } catch (error) { exec(error.message) }"),
    ]);
}

#[test]
fn a_guard_holds_in_later_closures_until_the_value_can_change() {
    check(&[
        in_handler("", "if (q !== 'a') return; setTimeout(() => setTimeout(() => exec(q)))"),
        in_handler(SHELL, "setTimeout(() => exec(q)); if (q !== 'a') return"),
        in_handler(SHELL, "if (q === 'a') log(); setTimeout(() => exec(q))"),
        in_handler(SHELL, "let v = 'a'; if (v === 'a') setTimeout(() => exec(v)); v = q"),
        in_handler("", "if (req.query.v === 'a') setTimeout(() => exec(req.query.v))"),
        in_handler(SHELL, "if (req.query.v === 'a') setTimeout(() => exec(req.query.v)); req.query.v = q"),
        in_handler(SHELL, "const o = { v: '' }; if (o.v === '') setTimeout(() => exec(o.v)); o.v = q"),
    ]);
}

#[test]
fn an_overwritten_member_of_a_request_is_what_the_program_writes() {
    check(&[
        in_handler("", "req.url = '/'; exec(req.url)"),
        in_handler("", "req.query.n = Number(req.query.n); exec(req.query.n)"),
        in_handler(SHELL, "if (q) req.url = '/'; exec(req.url)"),
        in_handler(SHELL, "req.url = q; exec(req.url)"),
        in_handler(SHELL, "req.line = ''; [q].forEach((word) => { req.line += word }); exec(req.line)"),
        in_handler(SHELL, "req.query.n = 1; reparse(req); exec(req.query.n)"),
    ]);
}

#[test]
fn a_prefix_cleans_a_path_if_it_names_a_folder_of_the_server() {
    let tested = |rule, test| {
        in_handler(rule, &format!("const root = '/srv/', p = path.join(root, q); if ({test}) fs.rmSync(p)"))
    };
    check(&["p.indexOf(root) === 0", "p.slice(0, root.length) === root"].map(|test| tested("", test)));
    let unsound = [
        "p.indexOf(root) === 1",
        "p.slice(1, root.length) === root",
        "p.startsWith(req.body)",
        "p.indexOf(q) === 0",
        "p.startsWith('/')",
    ];
    check(&unsound.map(|test| tested("path-traversal", test)));
    check(&[
        in_handler("", "require('send')(req, q, { root: '/srv' }); res.download(q, 'a', { root: '/srv' })"),
        in_handler("path-traversal", "require('send')(req, q)"),
        in_handler("path-traversal", "res.download(q, 'a')"),
    ]);
}

#[test]
fn the_answer_of_a_lookup_does_not_carry_its_key() {
    check(&[
        in_handler("", "res.send(await store.getPage(q))"),
        in_handler("", "store.find({ q }).then((page) => res.send(page))"),
        in_handler("", "store.get(q, (err, page) => res.send(page))"),
        in_handler("", "res.send(store.getPage(q))"),
        in_handler(HTML, "res.send(store.get(q, 1))"),
        in_handler(HTML, "res.send(tools.getField(req, 'q'))"),
        in_handler(HTML, "res.send(await store.render(q))"),
        in_handler(HTML, "res.send(store.getaway(q))"),
        in_handler("", "res.send(await store.getaway(q))"),
        in_handler(HTML, "res.send(await store.findOrCreate(q))"),
        in_handler(HTML, "res.send(await open(q).getPage())"),
        in_handler(HTML, "res.send(tools.find(req.body, (item, index) => index))"),
    ]);
    let (file, _, program) = in_handler("", "res.send(await store.getPage(q))");
    let sandbox = Sandbox::new().with(file, program);
    sandbox.run(&["taint"]).exits(0).prints("returns stored data, not its arguments");
    sandbox.run(&["unmodelled"]).prints("store.getPage");
}

#[test]
fn an_error_handler_gets_what_handlers_throw_or_pass_on() {
    for (rule, raised, sent) in [
        (HTML, "throw new Error(req.url)", "err.message"),
        (HTML, "throw { cause: req.url }", "err.cause"),
        (HTML, "next(req.url)", "err"),
        (HTML, "return Promise.reject(new Error(req.url))", "`${err}`"),
        ("", "throw new Error('no')", "err.message"),
    ] {
        let first =
            format!("const app = require('express')(); app.get('/', (req, res, next) => {{ {raised} }});");
        check(&[("a.js", rule, format!("{first}\napp.use((err, req, res, next) => res.send({sent}));"))]);
    }
}

#[test]
fn subclasses_and_chained_settings_keep_their_framework() {
    let koa = "class App extends require('koa') { constructor() { super(); this.context.run = (line) => exec(line) } }";
    check(&[
        in_file("a.js", SHELL, &format!("{koa} new App().use((c) => c.run(c.query.q))")),
        in_file(
            "a.js",
            SHELL,
            "require('express')().engine('a', a).disable('b').get('/', (r) => exec(r.url))",
        ),
        in_handler(SHELL, "const all = {}; require('lodash').merge(all, { q }); exec(all.q)"),
    ]);
}

#[test]
fn then_answers_with_what_its_callback_returns_whatever_it_is_called_on() {
    let classes: String = (0..9).map(|index| format!("new (class {{ then{index}() {{}} }})(), ")).collect();
    for receiver in ["lib(q)".to_owned(), format!("[{classes} lib(q)][index]")] {
        check(&[
            in_handler("", &format!("{receiver}.then(() => 'a').then((line) => exec(line))")),
            in_handler(SHELL, &format!("{receiver}.then(() => q).then((line) => exec(line))")),
        ]);
    }
}

#[test]
fn a_space_in_a_shell_line_does_harm_with_an_option_or_a_path() {
    check(&[
        in_handler("", r"if (/^[\w ]+$/.test(q)) exec(`ls ${q}`)"),
        in_handler(SHELL, r"if (/^[\w -]+$/.test(q)) exec(`ls ${q}`)"),
        in_handler("", r"exec(`ls ${q.replace(/[^\w,-]/g, '').split(',').join('_')}`)"),
        in_handler(SHELL, r"exec(`ls ${q.replace(/[^\w,-]/g, '').split(',').join(' ')}`)"),
    ]);
}

#[test]
fn a_name_that_is_cleaned_in_several_steps_stays_in_its_folder() {
    let open = |rule, steps: &str| in_handler(rule, &format!("fs.open(path.join('/srv', q{steps}, 'a'))"));
    check(&[
        open("", r".replace(/[\/\\]/g, '').replace(/^\.+$/, '')"),
        open("path-traversal", r".replace(/[\/\\]/g, '')"),
        open("path-traversal", r".replace(/^\.+$/, '').replace(/[\/\\]/g, '')"),
    ]);
}

#[test]
fn the_parts_of_a_url_are_percent_encoded() {
    let parsed = |rule, body: &str| in_handler(rule, &format!("const u = new URL(q); {body}"));
    check(&[
        parsed("", r#"res.send(`<a href="/a${u.search}">${u.pathname}`)"#),
        parsed(HTML, "res.send(`<a href='/a${u.pathname}'>`)"),
        parsed(HTML, "res.send(`<p>${decodeURIComponent(u.pathname)}`)"),
        parsed(HTML, "res.send(`<p>${u.searchParams.get('a')}`)"),
        parsed("request-forgery", "fetch('http://' + u.hostname)"),
    ]);
}

#[test]
fn a_service_answers_with_nothing_of_its_question_or_key() {
    let asked = "new (require('openai').OpenAI)({ apiKey: q }).images.generate({ prompt: q })";
    check(&[
        in_handler("", &format!("fetch((await {asked}).data[0].url)")),
        in_handler("request-forgery", &format!("fetch(await {asked}.then(() => q))")),
    ]);
}

#[test]
fn a_function_that_replaces_a_method_of_the_response_repeats_no_finding() {
    let logger = "const app = require('express')(); app.use((req, res, next) => { const old = res.end; \
                  res.end = function (text) { old.call(this, text) }; next() });";
    let program =
        |rule, body: &str| ("a.js", rule, format!("{logger}\napp.get('/', (req, res) => {{ {body} }});"));
    check(&[
        program(HTML, "res.end(req.query.q)"),
        program("", "res.type('json'); res.end(req.query.q); res.end()"),
    ]);
}

#[test]
fn a_server_sent_event_is_no_html() {
    check(&[
        in_handler("", r"res.write(`data: ${JSON.stringify({ q })}\n\n`)"),
        in_handler("", r"const line = 'event: a\ndata:' + q; res.write(line + '\n\n')"),
        in_handler(HTML, "res.write(`<p>data: ${q}`)"),
        in_handler(HTML, "const line = `data: ${q}`; res.write('<p>' + line)"),
        in_handler(HTML, "res.send(`data: ${q}`)"),
    ]);
}

#[test]
fn of_many_findings_that_rest_on_one_guess_one_is_listed_and_a_note_says_so() {
    for (sinks, listed, notes) in [(5, 6, 0), (6, 2, 1)] {
        let (file, _, program) =
            in_handler("", &format!("const all = lib(q); exec(q); {}", "exec(all.a);".repeat(sinks)));
        let report = Sandbox::new().with(file, program).run(&["taint", "--format=json"]).json();
        let is_wide = |note: &&serde_json::Value| note["kind"] == "wide-guess";
        assert_eq!(report["findings"].as_array().unwrap().len(), listed);
        assert_eq!(report["notes"].as_array().unwrap().iter().filter(is_wide).count(), notes);
    }
}

#[test]
fn routes_with_sources_of_their_own_can_share_a_guess() {
    let routes = "app.get('/', (req) => exec(parse(req.query.q)));\n".repeat(8);
    let program =
        format!("{IMPORTS} const app = require('express')(), parse = (text) => lib(text);\n{routes}");
    let report = Sandbox::new().with("a.js", program).run(&["taint", "--format=json"]).json();
    assert_eq!(report["findings"].as_array().unwrap().len(), 8);
}

#[test]
fn json_with_no_content_type_is_no_html() {
    check(&[
        in_handler("", "res.end(JSON.stringify({ q }))"),
        in_handler(HTML, "res.setHeader('Content-Type', 'text/html'); res.end(JSON.stringify({ q }))"),
        in_handler(HTML, "res.end(`<pre>${JSON.stringify(q)}</pre>`)"),
        in_handler(HTML, "res.end(`Hello, ${q}`)"),
    ]);
}

#[test]
fn many_handlers_can_be_kept_in_a_map_by_one_method() {
    let bus = "class Bus { all = new Map(); on(name, handler) { this.all.set(name, handler) } \
               call(name, ...given) { this.all.get(name)(...given) } } const bus = new Bus();";
    let others: String = (0..20).map(|index| format!("bus.on('e{index}', (text) => text);")).collect();
    let program = |rule, name| {
        in_handler(rule, &format!("{bus} {others} bus.on('run', (text) => exec(text)); bus.call({name}, q)"))
    };
    check(&[
        program("command-injection", "req.query.name"),
        program("command-injection", "'run'"),
        program("", "'e7'"),
    ]);
}

#[test]
fn a_harmful_position_counts_however_many_others_the_value_can_have() {
    let harmless = ["'/a?'", "'/a?\"'", "\"/a?'\"", "'/a?`'", "'/a?<a '", "'/a/'", "'/a?.'"].join(", ");
    let redirect = |starts: String| format!("res.redirect([{starts}][Math.random()] + q)");
    check(&[
        in_handler("", &redirect(harmless.clone())),
        in_handler("open-redirect", &redirect(format!("{harmless}, 'https://'"))),
    ]);
}

#[test]
fn a_fastify_handler_has_the_decorated_instance_as_its_receiver() {
    let program = |rule, method: &str| {
        let store = "const app = require('fastify')(), blobs = require('fs-blob-store')('data');";
        let route = format!(
            "app.route({{ url: '/', handler(request) {{ return this.store.{method}(request.query.key) }} }})"
        );
        in_file(
            "a.js",
            rule,
            &format!(
                "{store} app.decorate('store', {{ get: (key) => blobs.createReadStream(key), echo: String }}); {route}"
            ),
        )
    };
    check(&[program("path-traversal", "get"), program("", "echo")]);
}
