//! `eosin taint --since`, in repositories that the tests make.

use crate::support::Sandbox;

const START: &str = "const app = require('express')();\n";
const OLD: &str = "app.get('/old', (req, res) => eval(req.query.code));\n";
const NEW: &str = "app.get('/new', (req, res) => eval(req.query.code));\n";

#[track_caller]
fn git(sandbox: &Sandbox, arguments: &str) {
    let settings = "-c user.name=test -c user.email=test@example.org -c commit.gpgsign=false -c protocol.file.allow=always";
    let ran = sandbox.command("git").args(settings.split(' ').chain(arguments.split(' '))).output().unwrap();
    assert!(ran.status.success(), "{ran:?}");
}

fn committed(sandbox: Sandbox) -> Sandbox {
    ["init -q -b main", "add -A", "commit -qm change"].into_iter().for_each(|step| git(&sandbox, step));
    sandbox
}

#[track_caller]
fn new_routes(sandbox: &Sandbox, path: &str, revision: &str) -> Vec<String> {
    let ran = sandbox.run(&["taint", path, "--since", revision, "--format=json"]);
    let route = |finding: &serde_json::Value| finding["entry"]["route"].as_str().unwrap().to_owned();
    let routes: Vec<_> = ran.json()["findings"].as_array().unwrap().iter().map(route).collect();
    ran.exits(i32::from(!routes.is_empty()));
    routes
}

#[test]
#[ignore = "needs git"]
fn only_what_the_change_adds_is_reported() {
    let sandbox = committed(Sandbox::new().with("app.js", [START, OLD].concat()));
    sandbox
        .run(&["taint", "--since=HEAD"])
        .exits(0)
        .prints("0 findings in 1 file; 1 finding older than this change");
    let sandbox = sandbox.with("app.js", [START, "\n\n", NEW, OLD].concat());
    assert_eq!(new_routes(&sandbox, ".", "HEAD"), ["/new"]);
    assert_eq!(new_routes(&sandbox, "app.js", "main"), ["/new"]);
}

#[test]
#[ignore = "needs git"]
fn a_change_far_from_the_sink_can_add_its_finding() {
    let app = "const { clean } = require('./clean');\nrequire('express')().get('/far', (req) => eval(clean(req.query.a)));";
    let sandbox = committed(Sandbox::new().with("app.js", app).with("clean.js", "exports.clean = Number;"));
    assert_eq!(new_routes(&sandbox.with("clean.js", "exports.clean = String;"), ".", "HEAD"), ["/far"]);

    let accepted = [START, "// eosin-ignore code-injection\n", OLD].concat();
    let sandbox = committed(Sandbox::new().with("app.js", accepted));
    assert_eq!(new_routes(&sandbox.with("app.js", [START, OLD].concat()), ".", "HEAD"), ["/old"]);
}

#[test]
#[ignore = "needs git"]
fn a_fix_on_the_other_branch_does_not_make_a_finding_new() {
    let sandbox = committed(Sandbox::new().with("app.js", [START, OLD].concat()));
    git(&sandbox, "branch feature");
    let sandbox = committed(sandbox.with("app.js", START));
    git(&sandbox, "checkout -q feature");
    assert_eq!(new_routes(&sandbox, ".", "main"), [""; 0]);
}

#[test]
#[ignore = "needs git"]
fn moved_files_and_submodules_keep_their_findings_and_new_folders_have_none_to_keep() {
    let inner = committed(Sandbox::new().with("inner.js", [START, OLD].concat()));
    let sandbox = committed(Sandbox::new().with("app.js", [START, OLD].concat()));
    git(&sandbox, &format!("submodule add -q {} inner", inner.path("").display()));
    let sandbox = committed(sandbox);
    git(&sandbox, "mv app.js moved.js");
    assert_eq!(new_routes(&sandbox, ".", "HEAD"), [""; 0]);
    assert_eq!(new_routes(&sandbox, "moved.js", "HEAD"), [""; 0]);
    assert_eq!(new_routes(&sandbox.with("added/app.js", [START, NEW].concat()), "added", "HEAD"), ["/new"]);
}

#[test]
#[ignore = "needs git"]
fn before_the_first_commit_all_is_new_and_a_wrong_revision_is_refused() {
    let sandbox = Sandbox::new().with("app.js", [START, NEW].concat());
    git(&sandbox, "init -q -b main");
    assert_eq!(new_routes(&sandbox, ".", "HEAD"), ["/new"]);
    let sandbox = committed(sandbox);
    sandbox
        .run(&["taint", "--since=origin/main"])
        .refuses("does not know the revision `origin/main`")
        .warns("git branch");
    sandbox.run(&["taint", "--since=--output=x"]).refuses("does not know the revision");
}

#[test]
#[ignore = "needs git"]
fn a_revision_that_does_not_parse_gets_a_warning() {
    let sandbox = committed(Sandbox::new().with("app.js", [START, OLD, "let ("].concat()));
    sandbox
        .with("app.js", [START, OLD].concat())
        .run(&["taint", "--since=HEAD"])
        .exits(1)
        .warns("may count as new")
        .warns("in app.js");
}

#[test]
fn it_needs_a_repository() {
    Sandbox::new().with("app.js", START).run(&["taint", "--since=HEAD"]).refuses("one git repository");
}
