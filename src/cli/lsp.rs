//! `eosin lsp`

use std::path::PathBuf;

use clap::Args;

use super::Outcome;
use super::project::ProjectOptions;
use super::scanning::Selection;
use crate::scan::Scanner;

/// Show findings in an editor, as a language server on standard input and output
#[derive(Args)]
#[command(after_help = "Example:\n  eosin lsp --exclude legacy/")]
pub(super) struct Lsp {
    /// Show only the findings that this file does not have
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,

    /// Has no effect. Some editors pass it to every server
    #[arg(long, hide = true)]
    stdio: bool,

    #[command(flatten)]
    selection: Selection,

    #[command(flatten)]
    project: ProjectOptions,
}

impl Lsp {
    pub(super) fn run(self) -> Outcome {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        keep_memory_between_scans();
        let scanner =
            Scanner { baseline: self.baseline, javascript: self.project.options(), ..Scanner::new(".") };
        Ok(crate::lsp::serve(self.selection.apply(scanner))?)
    }
}

/// glibc gives a scan's memory back to the system, and to get it again takes a quarter of the next scan's time.
/// It reads its settings only at the start, so the process starts anew. The user's own settings are left alone.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn keep_memory_between_scans() {
    use std::os::unix::process::CommandExt;

    const VARIABLE: &str = "GLIBC_TUNABLES";
    const SETTINGS: &str = "glibc.malloc.mmap_max=0:glibc.malloc.trim_threshold=4000000000:glibc.malloc.arena_max=1:glibc.malloc.hugetlb=1";
    // glibc takes its own variable away from a privileged program, which must not start again and again.
    const HAS_RESTARTED: &str = "EOSIN_RESTARTED";
    let is_set = [VARIABLE, HAS_RESTARTED].iter().any(|name| std::env::var_os(name).is_some());
    if let Some(program) = std::env::current_exe().ok().filter(|_| !is_set) {
        let mut again = std::process::Command::new(program);
        // If that fails, the server is only slower.
        let _ =
            again.args(std::env::args_os().skip(1)).env(VARIABLE, SETTINGS).env(HAS_RESTARTED, "1").exec();
    }
}
