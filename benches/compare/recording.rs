//! What `eosin record` costs the example service under load.

use std::fs;
use std::io::{BufRead, BufReader, Error, Read, Result, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use super::{eosin, repository, scratch};

const CONNECTIONS: usize = 8;
/// The two servers take turns, so that a busy machine slows both alike.
const ROUNDS: usize = 25;
const WARM_UP_ROUNDS: usize = 5;
const REQUESTS_IN_A_ROUND: usize = 4_000;
const START: [&str; 3] = ["--import", "tsx", "app.js"];

struct Server {
    process: Child,
    port: u16,
}

pub fn compare() -> Result<()> {
    let folder = scratch("service");
    fs::create_dir_all(folder.join("reports"))?;
    fs::write(folder.join("reports/march.txt"), "All is well.")?;
    let copied = Command::new("cp").arg("-R").arg(repository("examples/service/.")).arg(&folder).status()?;
    if !copied.success()
        || !Command::new("npm").args(["install", "--silent"]).current_dir(&folder).status()?.success()
    {
        return Err(Error::other("cannot install the example service"));
    }
    let plain = Server::start(Command::new("node"), &folder)?;
    let recorded = Server::start(eosin(&["record", "-o", "runs.jsonl", "--", "node"]), &folder)?;
    println!("recording");
    let mut rounds = Vec::new();
    for round in 0..WARM_UP_ROUNDS + ROUNDS {
        let seconds = [plain.round(round)?, recorded.round(round)?];
        rounds.extend((round >= WARM_UP_ROUNDS).then_some(seconds));
        if (round + 1) % WARM_UP_ROUNDS == 0 {
            let requests = (round + 1) * REQUESTS_IN_A_ROUND;
            println!(
                "  after {requests:6} requests: {} MiB plain, {} MiB recorded",
                plain.mebibytes()?,
                recorded.mebibytes()?
            );
        }
    }
    let median = |of: fn(&[f64; 2]) -> f64| {
        let mut figures: Vec<_> = rounds.iter().map(of).collect();
        figures.sort_by(f64::total_cmp);
        figures[ROUNDS / 2]
    };
    let [plain, recorded] = [median(|round| round[0]), median(|round| round[1])]
        .map(|seconds| REQUESTS_IN_A_ROUND as f64 / seconds);
    let overhead = 100.0 * (median(|[plain, recorded]| recorded / plain) - 1.0);
    println!(
        "  {plain:.0} requests a second plain and {recorded:.0} recorded; a round takes {overhead:.0}% longer"
    );
    Ok(())
}

impl Server {
    fn start(mut node: Command, folder: &Path) -> Result<Self> {
        let port = TcpListener::bind("127.0.0.1:0")?.local_addr()?.port();
        let server = Self {
            process: node.args(START).env("PORT", port.to_string()).current_dir(folder).spawn()?,
            port,
        };
        for _ in 0..100 {
            if TcpStream::connect(("127.0.0.1", port)).is_ok() {
                return Ok(server);
            }
            std::thread::sleep(Duration::from_millis(100));
        }
        Err(Error::other("the example service does not start"))
    }

    fn round(&self, round: usize) -> Result<f64> {
        let started = Instant::now();
        let client = |first: usize| {
            let mut connection = BufReader::new(TcpStream::connect(("127.0.0.1", self.port))?);
            (first..first + REQUESTS_IN_A_ROUND / CONNECTIONS)
                .try_for_each(|number| ask(&mut connection, number))
        };
        std::thread::scope(|scope| {
            let first = |index| (round * CONNECTIONS + index) * REQUESTS_IN_A_ROUND / CONNECTIONS;
            let clients: Vec<_> =
                (0..CONNECTIONS).map(first).map(|first| scope.spawn(move || client(first))).collect();
            clients.into_iter().try_for_each(|client| client.join().expect("a client does not panic"))
        })?;
        Ok(started.elapsed().as_secs_f64())
    }

    /// Its resident memory, as Linux has it.
    fn mebibytes(&self) -> Result<usize> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.process.id()))?;
        let kibibytes = status
            .split("VmRSS:")
            .nth(1)
            .and_then(|rest| rest.split_whitespace().next()?.parse::<usize>().ok());
        kibibytes.map(|kibibytes| kibibytes >> 10).ok_or_else(|| Error::other("the server has ended"))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

/// Each request brings a string to a sink, which is the most that the recorder has to do. Three in four bring a new one.
fn ask(connection: &mut BufReader<TcpStream>, number: usize) -> Result<()> {
    let (target, body) = match number % 4 {
        0 => (format!("GET /reports/new/title{number}"), String::new()),
        1 => ("GET /reports/file?name=march.txt".to_owned(), String::new()),
        2 => ("POST /search/titles".to_owned(), format!(r#"{{"text":"Sales{number}"}}"#)),
        _ => ("POST /links/back".to_owned(), format!(r#"{{"to":"/page{number}"}}"#)),
    };
    let headers =
        format!("Host: localhost\r\nContent-Type: application/json\r\nContent-Length: {}", body.len());
    connection.get_mut().write_all(format!("{target} HTTP/1.1\r\n{headers}\r\n\r\n{body}").as_bytes())?;
    let head: Vec<_> =
        connection.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let length = head.iter().find_map(|line| line.strip_prefix("Content-Length: ")?.parse().ok());
    let is_fine = head.first().is_some_and(|status| status.contains(" 200 ") || status.contains(" 302 "));
    connection
        .read_exact(&mut vec![0; length.filter(|_| is_fine).ok_or_else(|| Error::other(head.join("\n")))?])
}
