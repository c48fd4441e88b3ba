//! Real runs of a Node.js application: the script that records them, and the file that it writes.

mod file;
mod plan;

pub(crate) use file::{Flow, Frame, Harm, Runs, digest};
pub(crate) use plan::Plan;

macro_rules! scripts {
    ($($name:literal),+) => {
        &[$((concat!($name, ".cjs"), include_str!(concat!("preload/", $name, ".cjs")))),+]
    };
}

/// The files of the recorder, by name. Node.js loads the first.
pub(crate) const PRELOAD: &[(&str, &str)] = scripts![
    "index",
    "es-modules",
    "harm",
    "last-match",
    "log",
    "matching",
    "modules",
    "plan",
    "requests",
    "scripts",
    "sent",
    "sinks",
    "stored",
    "watch"
];

/// The oldest Node.js that has module hooks. `preload/index.cjs` tests each process for it too.
pub(crate) const OLDEST_NODE: [u32; 2] = [20, 6];
