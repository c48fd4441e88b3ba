//! Reading and writing files, which every command does in the same way.

use std::fs::File;
use std::process::Stdio;

use crate::support::{EOSIN, Sandbox};

const PROGRAM: &str = "// größe\nx = été;\n/* a\nb */ y = x\n";
const FLOWS: &str = "a.ow\tété@input\tx@2:1\na.ow\tx@2:1\ty@4:6\n";
const TO_TSV: &[&str] = &["analyze", "a.ow", "--format=tsv"];

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

#[test]
fn a_line_separator_ends_a_comment_but_no_line() {
    Sandbox::new().with("a.ow", "// a\u{2028}x = k").run(TO_TSV).exits(0).prints("x@1:6");
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = PROGRAM.replace('\n', line_end);
        let marked = format!("\u{FEFF}{text}");
        for bytes in
            [utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes), text.into(), marked.into()]
        {
            let ran = Sandbox::new().with("a.ow", bytes).run(TO_TSV).exits(0);
            assert_eq!((ran.out.as_str(), ran.err.as_str()), (FLOWS, ""));
        }
    }
}

#[test]
fn other_bytes_are_windows_1252_with_a_warning() {
    let bytes: Vec<u8> = PROGRAM.chars().map(|character| character as u8).collect();
    let ran = Sandbox::new().with("a.ow", bytes).run(TO_TSV).exits(0).warns("Windows-1252").warns("a.ow:1:6");
    assert_eq!(ran.out, FLOWS);
}

#[test]
fn text_that_cannot_be_decoded_is_refused_with_the_cause() {
    let read = |bytes: &[u8]| Sandbox::new().with("a.ow", bytes).run(TO_TSV);
    read(b"\xFF\xFEx\0 \0=").refuses("not valid UTF-16").warns("a.ow:1:3");
    read(b"\xFF\xFE\0\0x\0\0\0").refuses("UTF-32");
    read(&utf16("x = 1", u16::to_le_bytes)).refuses("without a byte-order mark");
}

#[test]
fn a_file_past_the_size_limit_is_refused() {
    let sandbox = Sandbox::new();
    File::create(sandbox.path("a.ow")).unwrap().set_len((128 << 20) + 1).unwrap();
    sandbox.run(TO_TSV).refuses("128 MiB").warns("a.ow");
}

#[test]
fn a_folder_is_walked_in_order_without_what_git_ignores() {
    let files = ["b.ow", "a/z.ow", ".hidden.ow", "build/c.ow", "notes.txt"];
    let sandbox = files
        .into_iter()
        .fold(Sandbox::new().with(".gitignore", "build/"), |sandbox, name| sandbox.with(name, "x = k"));
    let ran = sandbox.run(&["analyze", ".", "--format=tsv"]).exits(0);
    let seen: Vec<_> =
        ran.out.lines().map(|line| line.split('\t').next().unwrap().replace('\\', "/")).collect();
    assert_eq!(seen, ["./.hidden.ow", "./a/z.ow", "./b.ow"]);
    sandbox.run(&["analyze", "notes.txt"]).refuses("names no language");
    sandbox.run(&["analyze", "notes.txt", "--language=owhile"]).exits(0).prints("k@input");
}

#[test]
fn a_bad_file_does_not_stop_a_batch() {
    let sandbox = Sandbox::new().with("a.ow", PROGRAM).with("bad.ow", "x = ");
    let ran = sandbox.run(&["analyze", "bad.ow", "missing.ow", "a.ow", "--format=tsv"]);
    assert_eq!(ran.refuses("bad.ow:1:4").warns("missing.ow").out, FLOWS);
}

#[test]
fn the_number_of_jobs_does_not_change_the_output() {
    let sandbox =
        (0..300).fold(Sandbox::new(), |sandbox, n| sandbox.with(&format!("{n}.ow"), "x = x;".repeat(n % 40)));
    let with_jobs = |jobs| sandbox.run(&["analyze", ".", "--format=json", "--jobs", jobs]).exits(0).out;
    assert_eq!(with_jobs("1").lines().count(), 300);
    assert_eq!(with_jobs("1"), with_jobs("7"));
}

#[test]
fn an_output_file_is_written_whole_or_not_at_all() {
    let sandbox = Sandbox::new().with("a.ow", PROGRAM).with("bad.ow", "?").with("out", "old");
    sandbox.run(&["analyze", "bad.ow", "-o", "out"]).exits(2);
    sandbox.run(&["analyze", "missing.ow", "-o", "out"]).exits(2);
    assert_eq!(sandbox.read("out"), "old");
    sandbox.run(&["analyze", "a.ow", "-o", "a.ow"]).refuses("would replace an input");
    sandbox.run(&["analyze", "a.ow", "-o", "no/out"]).refuses("cannot write");
    sandbox.run(&[TO_TSV, &["-o", "out"]].concat()).exits(0);
    assert_eq!(sandbox.read("out"), FLOWS);
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 3);
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let sandbox = Sandbox::new().with("a.ow", "x = x;".repeat(20_000));
    for format in ["--format=text", "--format=json"] {
        let mut command = sandbox.command(EOSIN);
        let mut child = command
            .args(["analyze", "a.ow", format])
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &b""[..]));
    }
}
