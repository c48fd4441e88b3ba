//! The built-in policy, on the programs whose lines end in `// flaw: RULE` or `// safe: RULE`, and `eosin.toml`.
//!
//! The labels are model-labelled. `// missed: RULE` and `// spurious: RULE` are known faults.

use std::collections::BTreeSet;
use std::path::Path;

use crate::support::{Sandbox, labelled_lines, programs_in, repository};

type Findings = BTreeSet<(String, u64, String)>;

const HANDLER: &str = "require('express')().get('/', (req, res) => {\n";

fn reported(sandbox: &Sandbox, arguments: &[&str]) -> Findings {
    let report = sandbox.run(&[&["taint", "--format=json"], arguments].concat()).json();
    assert_eq!(report["incomplete"], serde_json::json!([]));
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    let findings = report["findings"].as_array().unwrap().iter();
    findings
        .map(|found| {
            (text(&found["sink"]["file"]), found["sink"]["line"].as_u64().unwrap(), text(&found["rule"]))
        })
        .collect()
}

/// `LINE RULE` for each finding in the folder.
fn brief(sandbox: &Sandbox, arguments: &[&str]) -> Vec<String> {
    reported(sandbox, arguments).into_iter().map(|(_, line, rule)| format!("{line} {rule}")).collect()
}

fn labelled(program: &Path, label: &str) -> Findings {
    let each_rule = |(file, line, rules): (String, u64, String)| {
        rules.split(", ").map(|rule| (file.clone(), line, rule.to_owned())).collect::<Vec<_>>()
    };
    labelled_lines(program, &format!("// {label}: ")).into_iter().flat_map(each_rule).collect()
}

#[test]
fn every_flaw_is_found_and_no_safe_twin() {
    let mut wrong = Vec::new();
    for program in programs_in("tests/policy").into_iter().chain([repository("examples/service")]) {
        let expected = &labelled(&program, "flaw") | &labelled(&program, "spurious");
        let found = reported(&Sandbox::new(), &[program.to_str().unwrap()]);
        wrong.extend(expected.difference(&found).map(|finding| format!("not reported: {finding:?}")));
        wrong.extend(found.difference(&expected).map(|finding| format!("spurious: {finding:?}")));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn the_example_has_a_flaw_and_a_twin_for_each_rule_and_each_rule_explains_itself() {
    let policy: toml::Table = Sandbox::new().run(&["policy"]).exits(0).out.parse().unwrap();
    let rules = policy["rule"].as_array().unwrap();
    assert!(rules.iter().all(|rule| ["cwe", "reason", "fix"].iter().all(|key| rule.get(key).is_some())));
    let ids: BTreeSet<_> = rules.iter().map(|rule| rule["id"].as_str().unwrap().to_owned()).collect();
    for label in ["flaw", "safe"] {
        assert_eq!(
            ids,
            labelled(&repository("examples/service"), label).into_iter().map(|(.., rule)| rule).collect()
        );
    }
}

#[test]
fn the_printed_policy_finds_the_same() {
    let sandbox = Sandbox::new();
    sandbox.run(&["policy", "-o", "all.toml"]).exits(0);
    let service = repository("examples/service");
    assert_eq!(
        reported(&sandbox, &[service.to_str().unwrap(), "--policy=all.toml"]),
        labelled(&service, "flaw")
    );
}

#[test]
fn more_sources_count_on_request() {
    let sandbox = Sandbox::new()
        .with("package.json", r#"{"name": "tool", "main": "api.js"}"#)
        .with("cli.js", "require('./api');\neval(process.argv[2]);\neval(process.env.CODE);")
        .with("inner.js", "\n\n\n\n\nexports.fixed = (code) => eval(code);")
        .with("api.js", "require('./inner').fixed('1');\n\n\nexports.run = (options) => eval(options.code);\nexports.Job = class { constructor(code) { this.code = code } run() { eval(this.code) } };");
    assert_eq!(brief(&sandbox, &[]), [""; 0]);
    assert_eq!(brief(&sandbox, &["--distrust=argv"]), ["2 code-injection"]);
    assert_eq!(brief(&sandbox, &["--distrust=env"]), ["3 code-injection"]);
    assert_eq!(brief(&sandbox, &["--distrust=exports"]), ["4 code-injection", "5 code-injection"]);
    sandbox.run(&["taint", "--distrust=args"]).refuses("requests, argv, env, exports");
}

#[test]
fn a_project_adds_sources_sinks_sanitizers_and_models() {
    let policy = r#"version = 1
        [sources]
        queue = ["<queue>.take()"]
        [[rule]]
        id = "sql-injection"
        sinks = ["<store>.ask(0)"]
        sanitizers = ["<store>.quote()"]
        [[rule]]
        id = "log-injection"
        sinks = ["<log>(0)"]
        [models]
        "<digest>" = ["string -> result"]"#;
    let program = "const store = require('store'), job = require('queue').take();
        store.ask(job);
        store.ask(store.quote(job));
        eval(store.quote(job));
        eval(require('digest')(job));
        require('log')(job);";
    let sandbox = Sandbox::new().with("eosin.toml", policy).with("src/a.js", program);
    assert_eq!(brief(&sandbox, &["src"]), ["2 sql-injection", "4 code-injection", "6 log-injection"]);
    sandbox.run(&["policy"]).exits(0).prints("<store>.ask(0)").prints("<queue>.take()").prints("<digest>");
}

#[test]
fn a_mistake_in_the_projects_file_is_an_error_at_its_line() {
    for (text, cause) in [
        ("[[rule]]\nid = 'sql-injecton'\nsanitizers = ['f']", "give its id: `sql-injection`"),
        ("[sources]\nmine = ['f(0']", "is not a pattern"),
        ("[sources]\nmine = ['f(0) if']", "is not a pattern"),
        ("\ndistrust = ['args']", "no set of sources `args`"),
        ("\nexclude = ['{a']", "unclosed"),
        ("[models]\n'<a>' = ['0 -> ']", "is not a flow"),
        ("[models]\n'<a>' = ['typo -> result']", "nothing flows to `typo`"),
        ("[models]\nexclude = ['dist/**']", "move `exclude` above the first table"),
        ("[aliases]\n'<a>' = 1", "an alias is a path"),
        ("\nsinks = ['f']", "unknown field `sinks`"),
    ] {
        let sandbox = Sandbox::new().with("eosin.toml", format!("version = 1\n{text}")).with("a.js", "");
        for command in ["taint", "policy"] {
            sandbox.run(&[command]).refuses("eosin.toml:3:").warns(cause);
        }
    }
}

#[test]
fn unmodelled_calls_are_listed_if_taint_goes_in() {
    let program = format!(
        "{HANDLER}const _ = require('pad');\n_.left(req.query.a);\n_.left(req.body);\n_.right('a');\n}})"
    );
    let ran = Sandbox::new().with("a.js", program).run(&["unmodelled"]).exits(0);
    assert_eq!(
        ran.out,
        "    2  <pad>.left, first at ./a.js:3:1\ntainted values go into 2 calls with no code and no model\n"
    );
}

#[test]
fn a_handler_that_is_only_known_by_its_parameters_is_noted() {
    let guessed = Sandbox::new()
        .with("a.js", "module.exports = (app) => app.get('/', (req, res) => res.send(req.url))");
    guessed.run(&["taint"]).exits(1).prints("assumed that this function handles requests");
    let registered = Sandbox::new().with("a.js", format!("{HANDLER}res.send(req.url) }})"));
    assert!(!registered.run(&["taint"]).exits(1).out.contains("guessed-handler"));
}

#[test]
fn an_error_handler_sees_what_middleware_has_put_in_the_request_and_the_response() {
    let program = format!(
        "{HANDLER}req.name = res.locals.name = req.query.name; req.plain = 'plain';\n\
         }}).use((error, req, res, next) => {{\n\
         res.send(req.name);\n\
         res.send(res.locals.name);\n\
         res.send(req.plain);\n}});"
    );
    assert_eq!(
        brief(&Sandbox::new().with("a.js", program), &[]),
        ["4 cross-site-scripting", "5 cross-site-scripting"]
    );
}

#[test]
fn the_usual_shallow_copies_keep_fields_apart() {
    for copy in [
        "Object.assign",
        "require('lodash').assign",
        "require('lodash').defaults",
        "require('underscore').extend",
        "require('util')._extend",
        "require('object-assign')",
    ] {
        let program = format!(
            "{HANDLER}const all = {copy}({{ title: 'plain' }}, {{ name: req.query.name }});\nres.send(all.title);\nres.send(all.name);\n}});"
        );
        assert_eq!(brief(&Sandbox::new().with("a.js", program), &[]), ["4 cross-site-scripting"], "{copy}");
    }
}

#[test]
fn the_helpers_that_copy_inherited_fields_pass_them_on() {
    let copies = [
        ("lodash", "assignIn", true),
        ("lodash", "extend", true),
        ("lodash", "defaults", true),
        ("lodash", "merge", true),
        ("lodash", "assign", false),
        ("underscore", "extend", true),
        ("underscore", "defaults", true),
        ("underscore", "extendOwn", false),
    ];
    for (module, copy, takes_inherited) in copies {
        let program = format!(
            "{HANDLER}const into = {{}}, heir = Object.create(Object.create({{ name: req.query.name }}));\nrequire('{module}').{copy}(into, heir);\nres.send(into.name);\n}});"
        );
        let expected: &[&str] = if takes_inherited { &["4 cross-site-scripting"] } else { &[] };
        assert_eq!(brief(&Sandbox::new().with("a.js", program), &[]), expected, "{module}.{copy}");
    }
}

#[test]
fn a_shallow_copy_of_a_request_or_a_part_of_one_is_a_source() {
    for copy in ["Object.assign", "require('lodash').defaults"] {
        let program = format!(
            "{HANDLER}res.send({copy}({{}}, req.query).name);\nres.send({copy}({{}}, req).body.name);\nres.send({copy}(req.query, {{}}).name);\nres.send({copy}({{}}, ...[{{}}, JSON.parse(req.body)]).name);\n}});"
        );
        let expected = [2, 3, 4, 5].map(|line| format!("{line} cross-site-scripting"));
        assert_eq!(brief(&Sandbox::new().with("a.js", program), &[]), expected, "{copy}");
    }
}

#[test]
fn a_location_header_redirects_only_with_a_status_that_does() {
    let heads = ["301", "404", "200", "req.status"]
        .map(|status| format!("if (a) res.writeHead({status}, {{ Location: req.query.to }});\n"));
    let sandbox = Sandbox::new().with("a.js", format!("{HANDLER}{}}});", heads.concat()));
    assert_eq!(brief(&sandbox, &[]), ["2 open-redirect", "5 open-redirect"]);
}

#[test]
fn a_sanitizer_cleans_only_its_own_result_where_a_call_may_run_another_function() {
    let body = "const escape = require('escape-html'), either = flag ? escape : (text) => text;
        res.send(escape(req.url));
        res.send(either(req.url));
    });";
    let sandbox = Sandbox::new().with("a.js", format!("{HANDLER}{body}"));
    assert_eq!(brief(&sandbox, &[]), ["4 cross-site-scripting"]);
}

#[test]
fn a_path_that_is_tested_to_be_inside_a_folder_is_clean() {
    let body = "const fs = require('fs'), file = require('path').join('/srv', req.url);
        if (require('path-is-inside')(file, '/srv')) fs.readFileSync(file);
        else fs.readFileSync(file);
    });";
    let sandbox = Sandbox::new().with("a.js", format!("{HANDLER}{body}"));
    assert_eq!(brief(&sandbox, &[]), ["4 path-traversal"]);
}

#[test]
fn each_idiom_cleans_for_its_rules_and_no_others() {
    let sql = "require('pg').query";
    for (sink, clean, tainted) in [
        ("res.send", "x.replace(/</g, '&lt;').trim()", "x.replace(/</, '&lt;')"),
        ("res.send", "x.replaceAll('<', '&lt;')", "x.replaceAll('>', '&gt;')"),
        ("res.send", "String(x).replace(/[&<>]/g, escape)", "x.replace(/[^<>]/g, '')"),
        (sql, r"x.replace(/[^\w-]/g, '')", "x.replace(/</g, '')"),
        (sql, r"x.replace(/\W+/g, '_')", r"x.replace(/[^\w']/g, '')"),
        ("require('fs').open", r"x.replace(/[^\w.]/g, '')", r"x.replace(/[^\w.\/]/g, '')"),
        ("res.send", "Buffer.from(x).toString('base64')", "x.toString('base64')"),
        ("res.send", "new Buffer(x).toString('hex')", "Buffer.from(x, 'hex').toString('utf8')"),
        ("require('fs').open", "Buffer.from(x).toString('base64url')", "Buffer.from(x).toString('base64')"),
        ("res.redirect", "'https://a.example/' + x", "'https://a.example' + x"),
        ("fetch", "`https://a.example/${x}`", "`https://${x}.a.example/`"),
    ] {
        let program = format!("{HANDLER}const x = req.query.x;\n{sink}({clean});\n{sink}({tainted});\n}});");
        let lines: Vec<_> =
            reported(&Sandbox::new().with("a.js", program), &[]).into_iter().map(|found| found.1).collect();
        assert_eq!(lines, [4], "{clean}");
    }
}
