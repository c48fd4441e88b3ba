//! How a project's files and imports are found, with nothing installed or built.

use serde_json::Value;

use crate::support::{Ran, Sandbox};

type Files<'f> = &'f [(&'f str, &'f str)];

/// Stands for a module whose `run` is a sink.
const RUN: &str = "export const run = (line) => sink(line);";
const PATHS: &str = r#"{"compilerOptions": {"paths": {"@lib/*": ["./lib/*"]}}}"#;
const WORKSPACES: (&str, &str) = ("package.json", r#"{"workspaces": ["packages/*"]}"#);

fn project(files: Files<'_>) -> Sandbox {
    files.iter().fold(Sandbox::new().with(".git/HEAD", ""), |sandbox, (name, text)| sandbox.with(name, text))
}

fn scan(sandbox: &Sandbox, path: &str) -> Ran {
    sandbox.run(&["taint", path, "--source=source()", "--sink=sink(0)", "--format=json"])
}

fn sinks(report: &Value) -> Vec<&str> {
    let findings = report["findings"].as_array().unwrap().iter();
    let mut files: Vec<_> =
        findings.map(|finding| finding["sink"]["file"].as_str().unwrap().trim_start_matches("./")).collect();
    files.sort_unstable();
    files
}

fn causes<'r>(report: &'r Value, kind: &str) -> Vec<&'r str> {
    let notes = report["notes"].as_array().unwrap().iter().filter(|note| note["kind"] == kind);
    notes
        .flat_map(|note| note["places"].as_array().unwrap())
        .map(|place| place["cause"].as_str().unwrap())
        .collect()
}

fn importing(specifier: &str) -> String {
    format!("import {{ run }} from '{specifier}'; run(source());")
}

/// `specifier` in `importer` must lead to `target`, whether the project or only the importer is scanned.
#[track_caller]
fn check_import([importer, specifier, target]: [&str; 3], others: Files<'_>) {
    let sandbox = project(others).with(importer, importing(specifier)).with(target, RUN);
    for path in [".", importer] {
        let ran = scan(&sandbox, path).exits(1);
        let report = ran.json();
        assert_eq!(sinks(&report), [target], "{specifier} from {path}");
        assert_eq!((causes(&report, "missing-import"), ran.err.as_str()), (vec![], ""));
    }
}

#[test]
fn a_specifier_leaves_out_or_changes_the_extension() {
    check_import(["a.ts", "./run.js", "run.ts"], &[("run.js", RUN)]);
    check_import(["a.ts", "./run.js", "run.jsx"], &[]);
    check_import(["a.ts", "./run.jsx", "run.tsx"], &[]);
    check_import(["a.mts", "./run.mjs", "run.mts"], &[]);
    check_import(["a.ts", "./run", "run.ts"], &[("run.js", RUN)]);
    check_import(["a.js", "./run", "run.js"], &[("run.ts", RUN)]);
    check_import(["a.ts", "./run", "run.js"], &[("run.d.ts", "export declare function run(): void")]);
    check_import(["a.ts", "./run", "run/index.ts"], &[("run.json", "{}")]);
    check_import(["a.ts", "./run.service", "run.service.ts"], &[]);
    check_import(["a.js", "./run/", "run/index.js"], &[("run.js", RUN)]);
    check_import(["a.js", "./run", "run/main.js"], &[("run/package.json", r#"{"main": "main"}"#)]);
    check_import(["a.js", "./run.js?v=2", "run.js"], &[]);
}

#[test]
fn paths_and_base_url_apply_whatever_else_the_configuration_names() {
    let paths = r#""compilerOptions": {"paths": {"@lib/*": ["./none/*", "./lib/*",], "@*": ["./other/*"]}}"#;
    for more in [
        "// a comment\n",
        r#""extends": "@tsconfig/node20/tsconfig.json","#,
        r#""extends": ["./.generated/tsconfig.json", "gone"],"#,
        r#""references": [{"path": "./gone"}],"#,
        r#""files": ["main.ts"], "include": [],"#,
    ] {
        for name in ["tsconfig.json", "jsconfig.json", "tsconfig.base.json"] {
            check_import(["src/a.ts", "@lib/run", "lib/run.ts"], &[(name, &format!("{{{more}{paths}}}"))]);
        }
    }
    let base_url = r#"{"compilerOptions": {"baseUrl": ".\\src", "paths": {"~": ["run"]}}}"#;
    check_import(["src/a.js", "lib/run", "src/lib/run.js"], &[("jsconfig.json", base_url)]);
    check_import(["src/a.js", "~", "src/run.js"], &[("jsconfig.json", base_url)]);
    let root_dirs = r#"{"compilerOptions": {"rootDirs": ["src", "generated"]}}"#;
    check_import(["src/x/a.ts", "./run", "generated/x/run.ts"], &[("tsconfig.json", root_dirs)]);
}

#[cfg(unix)]
#[test]
fn a_folder_can_have_any_name() {
    for folder in ["C#", "what?", "a*b"] {
        let [importer, target, config] =
            ["a.ts", "lib/run.ts", "tsconfig.json"].map(|name| format!("{folder}/{name}"));
        check_import([&importer, "@lib/run", &target], &[(&config, PATHS)]);
        check_import(["a.ts", &format!("./{folder}/lib/run"), &target], &[]);
    }
}

#[test]
fn a_configuration_inherits_from_what_it_extends() {
    let extends = |names| ("app/tsconfig.json", format!(r#"{{"extends": {names}}}"#));
    let check = |target, (name, text): (&str, String), others: Files<'_>| {
        check_import(["app/a.ts", "@lib/run", target], &[others, &[(name, &text)]].concat());
    };
    check("base/lib/run.ts", extends(r#""../base/all""#), &[("base/all.json", PATHS)]);
    let both = [("one/c.json", PATHS), ("one/lib/run.ts", RUN), ("two/c.json", PATHS)];
    check("two/lib/run.ts", extends(r#"["../one/c.json", "../two/c.json"]"#), &both);
    let shared = PATHS.replace("./", "${configDir}/");
    let package =
        [WORKSPACES, ("packages/c/package.json", r#"{"name": "@x/c"}"#), ("packages/c/base.json", &shared)];
    check("app/lib/run.ts", extends(r#""@x/c/base.json""#), &package);
}

#[test]
fn of_the_configurations_in_a_solution_the_one_that_includes_the_file_comes_first() {
    let part = |name| {
        format!(r#"{{"include": ["{name}/**/*"], "compilerOptions": {{"paths": {{"@/*": ["{name}/*"]}}}}}}"#)
    };
    let solution = r#"{"files": [], "references": [{"path": "./web.json"}, {"path": "./api.json"}]}"#;
    let (web, api) = (part("web"), part("api"));
    let files = [("tsconfig.json", solution), ("web.json", &web), ("api.json", &api), ("web/run.ts", RUN)];
    check_import(["api/a.ts", "@/run", "api/run.ts"], &files);
}

#[test]
fn a_package_of_the_repository_is_found_by_its_name() {
    let jobs = ("packages/jobs/package.json", r#"{"name": "@shop/jobs", "version": "1.2.0"}"#);
    for declaration in [
        WORKSPACES,
        ("package.json", r#"{"workspaces": {"packages": ["./packages/{jobs,api}/"]}}"#),
        ("pnpm-workspace.yaml", "# all\npackages:\n  - 'apps/*' # ours\n\n  - \"**\"\nother:\n  - '!**'"),
        ("pnpm-workspace.yaml", "packages: [apps/*, 'packages/*']"),
        ("lerna.json", "{}"),
        ("rush.json", r#"{"projects": [{"projectFolder": "packages/jobs"}]}"#),
        ("api/package.json", r#"{"dependencies": {"@shop/jobs": "file:../packages/jobs"}}"#),
        ("api/package.json", r#"{"devDependencies": {"@shop/jobs": "link:../packages/jobs"}}"#),
        ("api/package.json", r#"{"dependencies": {"@shop/jobs": "workspace:../packages/jobs"}}"#),
    ] {
        check_import(["api/a.js", "@shop/jobs", "packages/jobs/index.js"], &[jobs, declaration]);
    }
    check_import(["api/a.js", "@shop/jobs/run", "packages/jobs/run.js"], &[jobs, WORKSPACES]);
    let own = r#"{"name": "shop", "exports": {"./run": "./lib/run.js"}}"#;
    check_import(["a.js", "shop/run", "lib/run.js"], &[("package.json", own)]);
}

#[test]
fn a_package_from_outside_is_not_mistaken_for_code_of_the_project() {
    let member = [
        ("packages/jobs/package.json", r#"{"name": "jobs", "version": "1.0.0"}"#),
        ("packages/jobs/index.js", RUN),
    ];
    let base_url = ("jsconfig.json", r#"{"compilerOptions": {"baseUrl": "packages"}}"#);
    for declarations in [
        &[("package.json", r#"{"workspaces": ["packages/*", "!packages/jobs"]}"#)][..],
        &[("package.json", r#"{"workspaces": ["packages/*"], "dependencies": {"jobs": "^2.0.0"}}"#)],
        &[("package.json", r#"{"dependencies": {"jobs": "^1.0.0"}}"#), base_url],
    ] {
        let sandbox = project(&[declarations, &member].concat()).with("a.js", importing("jobs"));
        assert_eq!(causes(&scan(&sandbox, ".").exits(0).json(), "missing-import"), [""; 0]);
    }
}

#[test]
fn an_installed_package_is_found_whatever_the_project_around_it_is_like() {
    let sandbox = project(&[
        ("C#/a.js", &importing("jobs/run")),
        ("C#/node_modules/jobs/package.json", r#"{"exports": {"./run": "./dist/run.js"}}"#),
        ("C#/node_modules/jobs/dist/run.js", RUN),
    ])
    .with("C#/package.json", b"{\"author\": \"Ren\xE9\"}");
    let arguments = ["taint", "--source=source()", "--sink=sink(0)", "--include-dependencies"];
    sandbox.run(&arguments).exits(1).prints("node_modules/jobs/dist/run.js");
}

#[test]
fn an_entry_that_is_not_built_leads_to_its_source() {
    let check = |specifier, fields: &str, source: &str, others: Files<'_>| {
        let (package, source) =
            (format!(r#"{{"name": "jobs", {fields}}}"#), format!("packages/jobs/{source}"));
        let files = [others, &[WORKSPACES, ("packages/jobs/package.json", &package)]].concat();
        check_import(["a.ts", specifier, &source], &files);
    };
    let config =
        ("packages/jobs/tsconfig.json", r#"{"compilerOptions": {"rootDir": "code", "outDir": "made"}}"#);
    check("jobs", r#""main": "made/run.js""#, "code/run.ts", &[config]);
    check("jobs", r#""main": "made/run.js""#, "code/run.ts", &[config, ("packages/jobs/made/run.js", RUN)]);
    check("jobs", r#""main": "dist/cjs/run.cjs""#, "src/run.ts", &[]);
    check("jobs", r#""main": "dist/jobs.umd.js""#, "src/index.tsx", &[]);
    check("jobs", r#""main": "dist/x.js", "source": "run.ts""#, "run.ts", &[]);
    check("jobs", r#""types": "build/run.d.ts""#, "src/run.ts", &[]);
    check("jobs/dist/run", r#""main": "dist/index.js""#, "src/run.ts", &[]);
    check("jobs/x/run", r#""exports": {"./x/*": {"import": "./lib/*.mjs"}}"#, "src/run.ts", &[]);
    check("jobs", r#""exports": {"source": "./run.ts", "default": "./dist/x.js"}"#, "run.ts", &[]);
    check("jobs", r#""exports": {".": {"types": "./run.ts", "default": "./dist/x.js"}}"#, "run.ts", &[]);
    check_import(["bin/a.js", "../lib/run", "src/run.js"], &[("package.json", "{}")]);
}

#[test]
fn conditions_choose_what_node_would_load() {
    let imports = r##"{"imports": {
        "#run": {"browser": "./none.js", "require": "./required.js", "node": {"import": "./imported.js"}},
        "#sync": {"module-sync": "./imported.js", "default": "./none.js"},
        "#lib/*": "./dist/*.js", "#pad": "left-pad"
    }}"##;
    let files =
        [("package.json", imports), ("none.js", RUN), ("required.js", RUN), ("b.js", "import '#pad'")];
    check_import(["a.js", "#run", "imported.js"], &files);
    check_import(["a.js", "#sync", "imported.js"], &files);
    check_import(["src/a.ts", "#lib/run", "src/run.ts"], &files);
    let sandbox = project(&files).with("a.js", "require('#run').run(source())");
    assert_eq!(sinks(&scan(&sandbox, ".").json()), ["required.js"]);
}

#[test]
fn packages_babel_and_frameworks_declare_aliases() {
    let babel = r#"{"plugins": [["module-resolver", {"root": ["./src"], "alias": {"^@/(.+)": "./src/\\1", "lib": "./src/lib"}}]]}"#;
    for (specifier, declaration) in [
        ("@lib/run", ("package.json", r#"{"_moduleAliases": {"@lib": "src/lib"}}"#)),
        ("lib/run", ("package.json", r#"{"scripts": {"start": "NODE_PATH=./src node a.js"}}"#)),
        ("@/lib/run", (".babelrc", babel)),
        ("lib/run", ("babel.config.json", babel)),
        ("$lib/run", ("package.json", r#"{"devDependencies": {"@sveltejs/kit": "2"}}"#)),
        ("~/src/lib/run", ("package.json", r#"{"dependencies": {"nuxt": "3"}}"#)),
        ("~~/src/lib/run", ("package.json", r#"{"dependencies": {"nuxt": "4"}}"#)),
    ] {
        check_import(["server/a.js", specifier, "src/lib/run.js"], &[declaration]);
    }
}

#[test]
fn configuration_can_have_any_usual_encoding() {
    let text = format!("// café\r\n{PATHS}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let marked = format!("\u{FEFF}{text}");
    for bytes in [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        text.chars().map(|character| character as u8).collect(),
        marked.into(),
    ] {
        let sandbox =
            project(&[("a.ts", &importing("@lib/run")), ("lib/run.ts", RUN)]).with("tsconfig.json", bytes);
        assert_eq!(scan(&sandbox, ".").exits(1).err, "");
    }
}

#[test]
fn a_broken_configuration_gets_one_warning_at_its_place() {
    for (name, text, warning, place) in [
        ("tsconfig.json", "{\n  \"compilerOptions\": {]", "not valid JSON", "tsconfig.json:2:23"),
        ("package.json", "", "not valid JSON", "package.json:1:1"),
        ("package.json", "[]", "expected a JSON object", "package.json:1:1"),
        ("tsconfig.json", r#"{"extends": "./tsconfig"}"#, "in a circle", "tsconfig.json:1:13"),
        (
            "jsconfig.json",
            r#"{"compilerOptions": {"paths": {"a": 1}}}"#,
            "lists no path",
            "jsconfig.json:1:32",
        ),
    ] {
        let sandbox = project(&[
            (name, text),
            ("a.js", &importing("./run")),
            ("run.js", RUN),
            ("x/b.js", "import 'b'"),
        ]);
        let ran = scan(&sandbox, ".").exits(1).warns(place);
        assert_eq!(ran.err.matches(warning).count(), 1, "{}", ran.err);
    }
}

#[cfg(unix)]
#[test]
fn links_in_a_circle_end_no_scan() {
    let sandbox = project(&[
        ("package.json", r#"{"workspaces": ["**"]}"#),
        ("a.js", "require('jobs'); require('./self'); require('./lib/' + name).run(source())"),
        ("lib/run.js", RUN),
    ]);
    std::os::unix::fs::symlink("..", sandbox.path("lib/up")).unwrap();
    std::os::unix::fs::symlink("self", sandbox.path("self")).unwrap();
    let report = scan(&sandbox, "a.js").exits(1).json();
    assert_eq!(causes(&report, "missing-import"), ["there is no file `self`"]);
}

#[test]
fn configuration_counts_up_to_the_root_of_the_repository() {
    let sandbox =
        project(&[("tsconfig.json", PATHS), ("lib/run.ts", RUN), ("app/a.ts", &importing("@lib/run"))]);
    assert_eq!(sinks(&scan(&sandbox, "app").json()), ["lib/run.ts"]);
    scan(&sandbox.with("app/.git/HEAD", ""), "app").exits(0);
}

#[test]
fn a_missing_import_of_the_projects_own_code_is_named_with_its_cause() {
    let package = r##"{"workspaces": ["jobs"], "dependencies": {"db": "workspace:*"}, "imports": {"#a": "./dist/b.js"}}"##;
    let files =
        [("tsconfig.json", PATHS), ("package.json", package), ("jobs/package.json", r#"{"name": "jobs"}"#)];
    for (specifier, cause) in [
        ("./gone", "there is no file `gone`"),
        ("./.git", "the folder `.git` has no index file"),
        ("@lib/gone", "`tsconfig.json` maps `@lib/gone` to `lib/gone`, which is not there"),
        ("jobs/gone", "the package in `jobs` has no file for `./gone`"),
        ("db", "`db` is declared as `workspace:*`, but the repository has no such package"),
        ("#a", "`package.json` points to `./dist/b.js`, and neither that file nor its source is there"),
        ("~/a", "no `tsconfig.json`, `jsconfig.json` or `package.json` says what `~/a` stands for"),
    ] {
        let sandbox = project(&files).with("a.ts", importing(specifier));
        assert_eq!(causes(&scan(&sandbox, ".").json(), "missing-import"), [cause]);
    }
}

#[test]
fn a_cause_is_shown_in_every_format_and_stays_text() {
    let sandbox = project(&[("a.js", r"require('./\x1b[2Jgone')")]);
    let cause = r"a.js:1:9: there is no file `\u{1b}[2Jgone`";
    sandbox.run(&["taint", "a.js"]).prints("note[missing-import]: ").prints(cause);
    sandbox.run(&["analyze", "a.js"]).warns(cause);
    sandbox.run(&["unmodelled", "a.js"]).warns(cause);
    sandbox.run(&["taint", "a.js", "--format=html"]).prints("there is no file");
    let sarif = sandbox.run(&["taint", "a.js", "--format=sarif"]).json();
    let place = &sarif["runs"][0]["invocations"][0]["toolExecutionNotifications"][0]["locations"][0];
    assert_eq!(place["message"]["text"], "there is no file `\u{1b}\\[2Jgone`");
}

#[test]
fn assets_types_and_other_peoples_packages_are_not_missing() {
    let imports = "import './a.css'; import '@lib/logo.svg?react'; import './a.json'; import './w?worker';
        import 'left-pad'; import '@scope/pad/x'; import 'node:fs'; import 'virtual:pwa'; import { T } from './types';
        import type { A } from './gone'; import { type B } from './gone'; export type { C } from './gone';";
    let sandbox = project(&[("tsconfig.json", PATHS), ("a.ts", imports), ("types.d.ts", "import './gone'")]);
    assert_eq!(causes(&scan(&sandbox, ".").exits(0).json(), "missing-import"), [""; 0]);
}

#[test]
fn an_import_of_a_type_loads_its_file() {
    for import in
        ["import type { A } from './b'", "import { type A } from './b'", "export type { A } from './b'"]
    {
        let sandbox = project(&[("a.ts", import), ("b.ts", "export class A {}; sink(source())")]);
        assert_eq!(sinks(&scan(&sandbox, "a.ts").json()), ["b.ts"]);
    }
}

#[test]
fn a_computed_name_gives_any_file_that_matches() {
    let (all, named) = (["jobs/a.js", "jobs/b.job.ts", "jobs/c/index.js"], ["jobs/b.job.ts"]);
    let base_url = ("jsconfig.json", r#"{"compilerOptions": {"paths": {"@/*": ["./*"]}}}"#);
    for (module, expected) in [
        ("require('../jobs/' + name)", &all[..]),
        ("require(`../jobs/${name}.job.js`)", &named),
        ("require(path.join(__dirname, '..', 'jobs', name))", &all),
        ("require(path.resolve(folder, name))", &all),
        ("require(path.join(process.cwd(), 'jobs', name))", &all),
        ("require(`@/jobs/${name}`)", &all),
        ("require(name ? '../jobs/a' : '../jobs/c')", &["jobs/a.js", "jobs/c/index.js"]),
        ("require(`./${name}`)", &["src/near.js"]),
        ("require.main.require('./jobs/b.job')", &named),
        ("await import(`../jobs/${name}.job`)", &named),
        ("await import(new URL('../jobs/' + name, import.meta.url).href)", &all),
    ] {
        let program = format!("const folder = __dirname + '/../jobs';\n({module}).run(source());");
        let others = all.into_iter().chain(["other.js", "src/near.js", "src/deep/far.js"]);
        let sandbox =
            others.fold(project(&[base_url, ("src/a.js", &program)]), |all, name| all.with(name, RUN));
        let report = scan(&sandbox, "src/a.js").json();
        assert_eq!(
            (sinks(&report), causes(&report, "computed-import")),
            (expected.into(), vec![]),
            "{module}"
        );
    }
}

#[test]
fn a_computed_name_is_noted_if_nothing_can_be_said() {
    let program = "require(name); import('./none/' + name); require(`./words/${name}.json`)";
    assert_eq!(
        causes(&scan(&project(&[("a.js", program)]), ".").json(), "computed-import"),
        ["the name does not start with a folder of the project", "no file matches `none/*`"]
    );
}

#[test]
fn a_computed_name_is_still_a_sink() {
    for call in ["require", "import", "require.main.require"] {
        let server = format!("require('express')().get('/', (req) => {call}('./jobs/' + req.query.job))");
        project(&[("a.js", &server), ("jobs/b.js", "")]).run(&["taint"]).exits(1).prints("[path-traversal]");
    }
}

#[test]
fn a_script_with_no_extension_is_found_by_its_first_line() {
    let sandbox = project(&[
        ("bin/serve", "#!/usr/bin/env node\nsink(source())"),
        ("bin/typed", "#!/usr/bin/env -S npx tsx\nsink(source() as string)"),
        ("bin/shell", "#!/bin/sh\nnode serve"),
        ("LICENSE", "sink(source())"),
    ]);
    assert_eq!(sinks(&scan(&sandbox, ".").exits(1).json()), ["bin/serve", "bin/typed"]);
}

#[test]
fn flow_types_are_skipped_and_places_stay() {
    for code in [
        "import typeof A, { B } from 'a'; import { typeof C, type D } from 'a'; const v = source();",
        "opaque type Id: string = string; export type E = {| +é: ?Id, ...F |}; const v: Id = source();",
        "declare class A extends B<*> { m(): void } declare export function f(string): void; let v = source();",
        "export interface A { f: ?(string[]); g: string => void } const { v }: { [string]: * } = { v: source() };",
        "function f<T: {} = *>(a?: ?T, b: (?T, Array<T>) => void = g): ?T %checks { return a } const v = f(source());",
        "const f = async <T>(a: ?T): Promise<?{ a: T }> => a, v = await f<?string>(source());",
        "class A<+T> extends B<?T> implements C { static +n: ?number; m(a: ?T): () => void { return a } } const v = new A().m(source());",
        "const v = c ? ((source(): any): string) : (d) ? (e) : f => /[/:]'/.test(`${(f: any)}: x`);",
        "const o = { m(a: ?T): ?T { switch (d) { case (1): return c ? function (): ?T {} : a } } }, v = o.m(source());",
        "let v: ?T; const page = (<p title='a: b'>It's: {v = source()}, <b />: (c)</p>);",
    ] {
        let report = scan(&project(&[("a.js", &format!("// @flow\n{code}\n(v: any); sink(v);"))]), ".")
            .exits(1)
            .json();
        let sink = &report["findings"][0]["sink"];
        assert_eq!((&sink["line"], &sink["column"]), (&3.into(), &16.into()), "{code}");
    }
}

#[test]
fn a_mistake_in_a_file_with_flow_types_is_shown_at_its_own_place() {
    scan(&project(&[("a.js", "let a: ?{|\n  b: 1 |};\nlet c = (;")]), ".").refuses("a.js:3:10");
}
