//! Which policy is in force.

use std::path::{Path, PathBuf};

use super::listener::Listener;
use super::places::Relative;
use crate::load::{Input, folder_of};
use crate::policy::{Pattern, Policy};
use crate::text::Result;

const CONFIGURATION: &str = "eosin.toml";

#[derive(Clone, Debug, Default)]
pub(crate) struct PolicyChoice {
    /// If there are sources, these three make the only rule.
    pub(crate) sources: Vec<String>,
    pub(crate) sinks: Vec<String>,
    pub(crate) sanitizers: Vec<String>,
    /// In place of the built-in rules.
    pub(crate) policy: Option<PathBuf>,
    /// In place of `eosin.toml`.
    pub(crate) config: Option<PathBuf>,
    pub(crate) distrust: Vec<String>,
    pub(crate) enable: Vec<String>,
    pub(crate) disable: Vec<String>,
}

impl PolicyChoice {
    /// The policy for the project at `path`, and the file that it was read from.
    pub(crate) fn load(&self, path: &Path, listener: &dyn Listener) -> Result<(Policy, Option<PathBuf>)> {
        if !self.sources.is_empty() {
            let parse =
                |texts: &[String]| texts.iter().map(|text| Pattern::parse(text, None)).collect::<Result<_>>();
            return Ok((
                Policy::standard().with_patterns(
                    parse(&self.sources)?,
                    parse(&self.sinks)?,
                    parse(&self.sanitizers)?,
                ),
                None,
            ));
        }
        let (mut policy, file) = match &self.policy {
            Some(file) => (Policy::standard(), Some(file.clone())),
            None => (Policy::built_in(), self.config.clone().or_else(|| configuration(path))),
        };
        if let Some(file) = &file {
            policy.add(&Input::file(file).read(|warning| listener.warn(&warning))?)?;
        }
        self.distrust.iter().try_for_each(|name| policy.distrust(name))?;
        self.enable.iter().try_for_each(|id| policy.turn(id, true))?;
        self.disable.iter().try_for_each(|id| policy.turn(id, false))?;
        Ok((policy, file))
    }
}

/// The nearest one at or above `path`, as far up as the root of its repository, or else the current folder.
fn configuration(path: &Path) -> Option<PathBuf> {
    let (folder, here, top) = (folder_of(path), folder_of(Path::new(".")), Relative::in_project(path));
    let above = folder.ancestors().take_while(|above| above.starts_with(top.base()));
    let found = above.map(|above| above.join(CONFIGURATION)).find(|file| file.is_file())?;
    Some(found.strip_prefix(&here).map_or(found.clone(), Path::to_owned))
}
