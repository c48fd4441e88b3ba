//! The flags of the monitor, which `run` and `check` share.

use clap::Args;

use super::console::Console;
use crate::owhile::check::monitor::Roles;
use crate::owhile::monitor::Named;
use crate::owhile::syntax::Program;
use crate::policy::Pattern;
use crate::scan::Listener;
use crate::text::{Error, Result};

#[derive(Args)]
#[command(next_help_heading = "Monitor")]
pub(super) struct Monitoring {
    /// Use the hybrid monitor, which stops a run before a secret reaches a sink
    #[arg(long)]
    pub(super) monitor: bool,

    /// A variable or `.field` that is secret
    #[arg(long = "source", value_name = "PATTERN", requires_all = ["monitor", "sinks"])]
    sources: Vec<String>,

    /// A variable or `.field` that no secret may reach
    #[arg(long = "sink", value_name = "PATTERN", requires_all = ["monitor", "sources"])]
    sinks: Vec<String>,
}

impl Monitoring {
    /// `None` if no source and no sink is given.
    pub(super) fn roles(&self) -> Result<Option<Roles>> {
        let parse = |text: &String| match Pattern::parse(text, None)? {
            pattern if pattern.as_node().is_some() => Ok(pattern),
            _ => Err(Error::new(format!(
                "the monitor takes a variable or a `.field`, and `{text}` is neither"
            ))),
        };
        let [sources, sinks] =
            [&self.sources, &self.sinks].map(|texts| texts.iter().map(parse).collect::<Result<_>>());
        Ok(Some(Roles { sources: sources?, sinks: sinks? }).filter(|roles| !roles.sinks.is_empty()))
    }
}

pub(super) fn warn_of_idle_patterns(roles: &Roles, program: &Program, console: &Console) {
    for (role, pattern) in
        roles.sources.iter().map(|one| ("source", one)).chain(roles.sinks.iter().map(|one| ("sink", one)))
    {
        let named = Named::of(std::slice::from_ref(pattern), program);
        if !program.iter().any(|(_, term)| named.has(term) && (role == "source" || !term.is_expression())) {
            console.warn(&Error::in_file(
                program.source.name(),
                format!("the {role} `{}` matches nothing", pattern.text),
            ));
        }
    }
}
