//! The options for a JavaScript project.

use std::time::Duration;

use clap::Args;

use crate::scan::JsOptions;

#[derive(Args)]
#[command(next_help_heading = "JavaScript")]
pub(super) struct ProjectOptions {
    /// Analyse the packages in node_modules that are imported, and do not take them for outside code
    #[arg(long)]
    include_dependencies: bool,

    /// With the built-in sources, also analyse tests, scripts for browsers, and copies of libraries
    #[arg(long)]
    all_files: bool,

    /// Stop after this many seconds, and report what was found [default: 600]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,

    /// Stop at about this many MiB, and report what was found [default: 4096]
    #[arg(long, value_name = "MIB")]
    max_memory: Option<u32>,

    /// Has no effect, since there is only one analysis
    #[arg(long, hide = true)]
    coarse: bool,
}

impl ProjectOptions {
    pub(super) fn options(&self) -> JsOptions {
        let &Self { include_dependencies, all_files, timeout, max_memory, coarse } = self;
        JsOptions { include_dependencies, all_files, timeout, max_memory, coarse, ..JsOptions::default() }
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds")
}
