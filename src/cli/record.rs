//! `eosin record`

use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use clap::Args;

use super::Outcome;
use super::console::Console;
use super::output::Output;
use super::policy::PolicyOptions;
use crate::js::Analyzer;
use crate::js::record::{OLDEST_NODE, PRELOAD, Plan, Runs, digest};
use crate::load::folder_of;
use crate::scan::Listener;
use crate::text::{Error, Result};

/// Run a Node.js command, and record which request data arrives at sinks
#[derive(Args)]
#[command(after_help = "Example:\n  eosin record -o runs.jsonl -- npm test\n  eosin taint --runs runs.jsonl")]
pub(super) struct Record {
    /// Write the records to this file, which `taint --runs` reads
    #[arg(short, long, value_name = "RUNS")]
    output: PathBuf,

    /// The command with its arguments. Its output, exit status and signals are its own
    #[arg(required = true, trailing_var_arg = true, value_name = "COMMAND")]
    command: Vec<OsString>,

    #[command(flatten)]
    policy: PolicyOptions,
}

impl Record {
    pub(super) fn run(self, console: &Console) -> Outcome {
        let (policy, _) = self.policy.choice().load(Path::new("."), console)?;
        let plan = Plan::new(&policy, &Analyzer::new(&policy)?);
        for (_, pattern) in plan.unwatched().filter(|(_, pattern)| !pattern.is_built_in) {
            let warning = pattern.error(format!("a run cannot watch the sink `{}`", pattern.text));
            console.warn(
                &warning
                    .with_hint("it watches the arguments of what `<package>` or `globalThis.name` leads to"),
            );
        }
        let (program, arguments) = (&self.command[0], &self.command[1..]);
        check_node(if Path::new(program).file_stem() == Some(OsStr::new("node")) {
            program
        } else {
            OsStr::new("node")
        })?;
        let preload = unpack(&plan.to_json())
            .map_err(|error| Error::new(format!("cannot write the recorder's script: {error}")))?;

        let (file, here) = (std::path::absolute(&self.output)?, folder_of(Path::new(".")));
        let earlier = self.earlier_runs()?;
        let root = pathdiff::diff_paths(&here, folder_of(file.parent().unwrap_or(&here))).unwrap_or_default();
        let unwatched = plan.unwatched().map(|(_, pattern)| pattern.text.clone()).collect();
        replace(&self.output, Runs::heading(&root, unwatched).as_bytes())?;

        let mut options =
            OsString::from(format!("--require {} ", serde_json::json!(preload.to_string_lossy())));
        options.push(env::var_os("NODE_OPTIONS").unwrap_or_default());
        let mut command = Command::new(program);
        command.args(arguments).env("NODE_OPTIONS", options).env("EOSIN_RUNS", file).env("EOSIN_ROOT", here);
        let error = hand_over(command);
        match earlier {
            Some(content) => replace(&self.output, &content)?,
            None => fs::remove_file(&self.output)?,
        }
        Err(Error::new(format!("cannot start `{}`: {error}", program.display())).into())
    }

    /// What the file has now. Only a runs file is replaced.
    fn earlier_runs(&self) -> Result<Option<Vec<u8>>> {
        let wrong = |message: &str| Error::in_file(&self.output.to_string_lossy(), message);
        if self.output.as_os_str() == "-" || fs::metadata(&self.output).is_ok_and(|found| !found.is_file()) {
            return Err(wrong("the records need a plain file, which several processes can append to"));
        }
        match fs::read(&self.output) {
            Ok(content) if content.is_empty() || Runs::is_one(&String::from_utf8_lossy(&content)) => {
                Ok(Some(content))
            }
            Ok(_) => Err(wrong("this is not a runs file, so it is not replaced")),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(wrong(&format!("cannot read: {error}"))),
        }
    }
}

fn replace(file: &Path, content: &[u8]) -> Outcome {
    let mut output = Output::file(file)?;
    output.writer.write_all(content)?;
    output.finish()
}

fn check_node(node: &OsStr) -> Result<()> {
    let [major, minor] = OLDEST_NODE;
    let needs =
        |but: String| Error::new(format!("recording needs Node.js {major}.{minor} or later, and {but}"));
    let asked = Command::new(node).arg("--version").env_remove("NODE_OPTIONS").stdin(Stdio::null()).output();
    let printed = asked.map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => needs(format!("`{}` was not found", node.display())),
        _ => needs(format!("`{}` cannot be started: {error}", node.display())),
    })?;
    let printed = String::from_utf8_lossy(&printed.stdout);
    let version = printed.trim().trim_start_matches('v');
    match version.split('.').take(2).map(str::parse).collect::<Result<Vec<u32>, _>>() {
        Ok(numbers) if numbers[..] >= OLDEST_NODE[..] => Ok(()),
        Ok(_) => Err(needs(format!("this is {version}"))),
        Err(_) => Err(needs(format!("`{} --version` prints no version", node.display()))),
    }
}

/// Writes the recorder to the user's cache, and gives its first file. It stays there, since the command may leave processes behind.
fn unpack(plan: &str) -> io::Result<PathBuf> {
    let files: Vec<_> = PRELOAD.iter().copied().chain([("plan.json", plan)]).collect();
    let name = format!("recorder-{}", digest(&files.iter().map(|&(_, text)| text).collect::<String>()));
    let write = |folder: PathBuf| {
        fs::create_dir_all(&folder)?;
        for &(name, text) in files
            .iter()
            .filter(|(name, text)| !fs::read(folder.join(name)).is_ok_and(|own| own == text.as_bytes()))
        {
            // Another recording may be reading it.
            let mut draft = tempfile::NamedTempFile::new_in(&folder)?;
            draft.write_all(text.as_bytes())?;
            draft.persist(folder.join(name))?;
        }
        Ok::<_, io::Error>(folder.join(PRELOAD[0].0))
    };
    let set = |name| env::var_os(name).map(PathBuf::from).filter(|folder| folder.is_absolute());
    let cache =
        set("XDG_CACHE_HOME").or_else(|| set("LOCALAPPDATA")).or_else(|| Some(set("HOME")?.join(".cache")));
    match cache.map(|cache| write(cache.join("eosin").join(name))) {
        Some(Ok(first)) => Ok(first),
        _ => write(tempfile::Builder::new().prefix("eosin-recorder").tempdir()?.keep()),
    }
}

/// The command takes the place of this process. This returns only if it cannot be started.
#[cfg(unix)]
fn hand_over(mut command: Command) -> io::Error {
    std::os::unix::process::CommandExt::exec(&mut command)
}

#[cfg(not(unix))]
fn hand_over(mut command: Command) -> io::Error {
    // The console sends Ctrl-C to the command too, and that decides whether to end.
    let _ = signal_hook::flag::register(signal_hook::consts::SIGINT, Default::default());
    match command.status() {
        Ok(status) => std::process::exit(status.code().unwrap_or(1)),
        Err(error) => error,
    }
}
