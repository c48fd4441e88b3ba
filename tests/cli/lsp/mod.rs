//! `eosin lsp`, through the protocol.

mod client;

use std::fs;

use client::{Client, uri};
use serde_json::{Value, json};

use crate::support::{EOSIN, Sandbox, repository};

const APP: &str =
    "const { run } = require('./my lib');\nrequire('express')().get('/run', (req) => run(req.query.code));\n";
const FLAWED: &str = "exports.run = (code) => {\n  log('😀'); eval(code);\n};\n";
const FIXED: &str = "exports.run = (code) => JSON.parse(code);\n";

fn project() -> Sandbox {
    Sandbox::new().with("app.js", APP).with("my lib.js", FLAWED).with("package.json", "{}")
}

fn started(sandbox: &Sandbox, flags: &[&str]) -> Client {
    let mut eosin = sandbox.command(EOSIN);
    eosin.arg("lsp").args(flags);
    let mut client = Client::start(eosin, Some(&sandbox.path("")));
    client.scanned();
    client
}

fn shown<'c>(client: &'c Client, sandbox: &Sandbox, file: &str) -> &'c [Value] {
    client.diagnostics.get(&uri(&sandbox.path(file))).map_or(&[], Vec::as_slice)
}

/// The text after the one quick fix for the file's one diagnostic.
fn with_quick_fix(client: &mut Client, sandbox: &Sandbox, file: &str, text: &str) -> String {
    let (file, range) = (uri(&sandbox.path(file)), shown(client, sandbox, file)[0]["range"].clone());
    let asked = json!({"textDocument": {"uri": file}, "range": range, "context": {"diagnostics": []}});
    let actions = client.ask("textDocument/codeAction", asked).unwrap();
    assert_eq!(actions.as_array().unwrap().len(), 1);
    let edit = &actions[0]["edit"]["changes"][&file][0];
    let [line, column] =
        ["line", "character"].map(|key| edit["range"]["start"][key].as_u64().unwrap() as usize);
    let at = text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column;
    [&text[..at], edit["newText"].as_str().unwrap(), &text[at..]].concat()
}

#[test]
fn a_finding_is_a_diagnostic_with_its_path_and_goes_when_the_fix_is_saved() {
    let sandbox = project();
    let mut client = started(&sandbox, &["--stdio"]);
    let [found] = shown(&client, &sandbox, "my lib.js") else { panic!("{:?}", client.diagnostics) };
    assert_eq!((&found["code"], &found["severity"]), (&json!("code-injection"), &json!(1)));
    assert_eq!(
        found["range"],
        json!({"start": {"line": 1, "character": 18}, "end": {"line": 1, "character": 22}})
    );
    assert!(found["message"].as_str().unwrap().contains("GET /run"));
    assert_eq!(found["relatedInformation"][0]["location"]["uri"], uri(&sandbox.path("app.js")));

    fs::write(sandbox.path("my lib.js"), FIXED).unwrap();
    client.tell_of("didSave", &sandbox.path("my lib.js"));
    assert!(client.scanned().contains("0 findings in 2 files; coverage"));
    assert!(shown(&client, &sandbox, "my lib.js").is_empty());
    client.stop();
}

#[test]
fn unsaved_text_counts_until_its_file_is_closed() {
    let sandbox = project();
    let (mut client, app) = (started(&sandbox, &[]), sandbox.path("app.js"));
    client.open(&app, APP);
    client.change(&app, &APP.replace("req.query.code", "'1'"));
    client.scanned();
    assert!(shown(&client, &sandbox, "my lib.js").is_empty());
    client.tell_of("didClose", &app);
    client.scanned();
    assert_eq!(shown(&client, &sandbox, "my lib.js").len(), 1);
    client.stop();
}

#[test]
fn a_file_that_changes_on_the_disk_between_two_scans_is_read_again() {
    let sandbox = project();
    let (mut client, app) = (started(&sandbox, &[]), sandbox.path("app.js"));
    client.open(&app, APP);
    let off = "version = 1\n[[rule]]\nid = 'code-injection'\nenabled = false";
    for (file, text, findings) in [
        ("my lib.js", FLAWED, 1),
        ("my lib.js", FIXED, 0),
        ("app.js", APP, 0),
        ("my lib.js", FLAWED, 1),
        ("eosin.toml", off, 0),
    ] {
        // No message says when the server has read ahead. Without the pause the test passes too, but shows less.
        std::thread::sleep(std::time::Duration::from_secs(1));
        fs::write(sandbox.path(file), text).unwrap();
        client.tell_of("didSave", &app);
        client.scanned();
        assert_eq!(shown(&client, &sandbox, "my lib.js").len(), findings, "{file}");
    }
    client.stop();
}

#[test]
#[cfg(unix)]
fn a_change_cancels_the_scan_that_is_running() {
    let sandbox = project();
    let (library, pipe) = (sandbox.path("my lib.js"), sandbox.path("policy"));
    // Each scan waits for its policy, so the test knows when one has begun.
    assert!(sandbox.command("mkfifo").arg(&pipe).status().unwrap().success());
    let mut eosin = sandbox.command(EOSIN);
    eosin.args(["lsp", "--config", "policy"]);
    let mut client = Client::start(eosin, Some(&sandbox.path("")));
    let first = fs::File::create(&pipe).unwrap();
    client.open(&library, FIXED);
    assert_eq!(client.ask("unknown/method", Value::Null), Err(-32601));
    fs::remove_file(&pipe).unwrap();
    fs::write(&pipe, "version = 1").unwrap();
    std::io::Write::write_all(&mut { first }, b"version = 1").unwrap();

    assert!(client.scanned().contains("0 findings"));
    assert_eq!((client.cancelled_scans, client.diagnostics.len()), (1, 0));
    client.stop();
}

#[test]
fn the_quick_fix_makes_the_finding_go_wherever_it_stands() {
    let sandbox = project();
    let (mut client, library) = (started(&sandbox, &[]), sandbox.path("my lib.js"));
    client.open(&library, FLAWED);
    for (text, comment) in [
        (
            "exports.run = (code) => {\r\n\teval(\r\n code);\r\n};",
            "{\r\n\t// eosin-ignore code-injection\r\n\teval(",
        ),
        (
            "exports.run = (code) => <p>\n  {eval(code)}\n</p>;",
            "<p>\n  {/* eosin-ignore code-injection */}\n",
        ),
        (
            "exports.run = (code) => `\n  ${eval(code)}`;",
            "`\n  ${eval(/* eosin-ignore code-injection */ code)",
        ),
    ] {
        client.change(&library, text);
        client.scanned();
        let accepted = with_quick_fix(&mut client, &sandbox, "my lib.js", text);
        assert!(accepted.contains(comment), "{accepted}");
        client.change(&library, &accepted);
        client.scanned();
        assert_eq!(shown(&client, &sandbox, "my lib.js"), [Value::Null; 0]);
    }
    client.stop();
}

#[test]
fn what_the_scan_could_not_do_is_shown() {
    let sandbox = Sandbox::new().with("a.js", "exports.a = 1;").with("bad.js", "\nlet (");
    let mut client = started(&sandbox, &[]);
    assert!(
        shown(&client, &sandbox, "bad.js")[0]["message"]
            .as_str()
            .unwrap()
            .starts_with("The scan is incomplete")
    );
    client.tell_of("didSave", &sandbox.path("a.js"));
    client.scanned();
    assert!(matches!(&client.alerts[..], [only] if only.contains("no entry point")), "{:?}", client.alerts);

    let sandbox = sandbox.with("eosin.toml", "version = 1\nrulez = 2");
    client.tell_of("didSave", &sandbox.path("eosin.toml"));
    assert!(client.scanned().starts_with("The scan could not start"));
    assert_eq!(shown(&client, &sandbox, "eosin.toml")[0]["range"]["start"]["line"], 1);
    client.stop();
}

#[test]
fn with_no_folder_it_scans_the_project_of_the_open_file() {
    let sandbox = project();
    let mut eosin = sandbox.command(EOSIN);
    eosin.arg("lsp");
    let mut client = Client::start(eosin, None);
    client.tell("textDocument/didOpen", json!({"not": "a document"}));
    assert_eq!(client.ask("textDocument/codeAction", json!([])), Err(-32602));
    client.open(&sandbox.path("my lib.js"), FLAWED);
    assert!(client.scanned().contains("1 finding in 2 files"));
    client.stop();
}

#[test]
fn input_that_is_not_the_protocol_is_refused() {
    Sandbox::new().pipe(&["lsp"], "hello\n").refuses("cannot talk with the editor");
}

#[test]
#[ignore = "needs Neovim 0.11 or later"]
fn neovim_shows_and_accepts_a_finding_with_the_lines_of_the_manual() {
    const STEPS: &str = r#"
        local function wait_for(count)
          assert(vim.wait(120000, function() return #vim.diagnostic.get(0) == count end))
        end
        vim.cmd("filetype on")
        vim.cmd.edit(vim.fn.fnameescape("my lib.js"))
        wait_for(1)
        local found = vim.diagnostic.get(0)[1]
        vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
        io.write(vim.api.nvim_get_current_line():sub(found.col + 1, found.end_col))
        vim.lsp.buf.code_action({ apply = true })
        wait_for(0)
        vim.cmd.write()"#;
    let manual = fs::read_to_string(repository("docs/guides/editor.md")).unwrap();
    let settings = manual.split("```lua\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    let sandbox = project().with("steps.lua", [settings, STEPS].concat());
    let own = std::path::Path::new(EOSIN).parent().unwrap().to_owned();
    let others = std::env::var_os("PATH").unwrap();
    let path = std::env::join_paths([own].into_iter().chain(std::env::split_paths(&others))).unwrap();
    let mut neovim = sandbox.command("nvim");
    neovim
        .args(["--clean", "--headless", "-l", "steps.lua"])
        .env("PATH", path)
        .env("XDG_STATE_HOME", sandbox.path("state"));
    assert_eq!(crate::support::Ran::from(neovim.output().unwrap()).exits(0).out, "code");
    assert!(sandbox.read("my lib.js").contains("  // eosin-ignore code-injection\n  log("));
}
