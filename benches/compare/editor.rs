//! The language server on a real application: the time from a save to its diagnostics, and the memory over many saves.

#[path = "../../tests/cli/lsp/client.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod client;

use std::fs;
use std::io::Result;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use self::client::{Client, uri};
use crate::eosin;

/// A file of the server's own, inside the checkout that is scanned. Neither is changed on the disk.
const CHECKOUT: &str = "EOSIN_CHECKOUT";
const EDITED: &str = "EOSIN_EDITED";
const SAVES: usize = 100;
/// The time that a person takes between two saves, at the least. The server uses it to read ahead.
const PAUSE: Duration = Duration::from_millis(1500);
const FLAW: &str = "\nrequire('express')().get('/benchmark', (req) => eval(req.query.code));\n";

pub fn saves() -> Result<()> {
    let [Some(checkout), Some(edited)] =
        [CHECKOUT, EDITED].map(|name| std::env::var_os(name).map(PathBuf::from))
    else {
        println!("editor: skipped, since {CHECKOUT} and {EDITED} are not both set");
        return Ok(());
    };
    let checkout = checkout.canonicalize()?;
    let file = checkout.join(edited);
    let (text, mut client) = (fs::read_to_string(&file)?, Client::start(eosin(&["lsp"]), Some(&checkout)));
    client.scanned();
    client.open(&file, &text);
    client.tell_of("didSave", &file);
    client.scanned();
    let shown = |client: &Client| client.diagnostics.get(&uri(&file)).map_or(0, Vec::len);
    let (before, mut seconds) = (shown(&client), Vec::new());
    for save in 1..=SAVES {
        std::thread::sleep(PAUSE);
        // The change comes with the save, so no scan has begun on the new text.
        let (started, flaws) = (Instant::now(), save % 2);
        client.change(&file, &(text.clone() + &FLAW.repeat(flaws)));
        client.tell_of("didSave", &file);
        client.scanned();
        seconds.push(started.elapsed().as_secs_f64());
        assert_eq!(shown(&client), before + flaws);
        if [1, 10, 25, 50, 75, SAVES].contains(&save) {
            println!("  after {save} saves: {}", memory(client.server.id()));
        }
    }
    seconds.sort_by(f64::total_cmp);
    println!(
        "editor: diagnostics after {:.2} s in the median, and at most {:.2} s",
        seconds[SAVES / 2],
        seconds[SAVES - 1]
    );
    client.stop();
    Ok(())
}

fn memory(process: u32) -> String {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let mebibytes = |key| {
        let size = status
            .lines()
            .find_map(|line| line.strip_prefix(key)?.split_whitespace().next()?.parse::<u64>().ok());
        size.map_or("?".to_owned(), |kibibytes| (kibibytes >> 10).to_string())
    };
    format!("{} MiB now, and {} MiB at the peak", mebibytes("VmRSS:"), mebibytes("VmHWM:"))
}
