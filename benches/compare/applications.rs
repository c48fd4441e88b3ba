//! `eosin taint .` on checkouts of real applications, which the user provides.

use std::fs;
use std::io::Result;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{Cost, measure};
use crate::{eosin, scratch};

/// A folder with one checkout in each of its folders, and another build of eosin to compare with.
const CHECKOUTS: &str = "EOSIN_APPLICATIONS";
const OTHER_BUILD: &str = "EOSIN_OTHER";
const COPIES: usize = 10;
const SCAN: [&str; 3] = ["taint", ".", "--format=json"];

pub fn compare() -> Result<()> {
    let (mut own_total, mut other_total) = (0.0, 0.0);
    for checkout in checkouts()? {
        println!("{}", checkout.display());
        let own = scan(&checkout)?;
        own.print("eosin");
        own_total += own.seconds;
        if let Some(mut other) = other_build() {
            let cost = measure(other.args(SCAN).current_dir(&checkout), &scratch("printed"))?;
            cost.print_against("the other build", own);
            other_total += cost.seconds;
        }
    }
    println!("all applications: {own_total:.1} s; the other build: {other_total:.1} s");
    Ok(())
}

/// Each application once, and ten times in one project.
pub fn copies() -> Result<()> {
    for checkout in checkouts()? {
        let project = scratch("copies");
        if project.exists() {
            fs::remove_dir_all(&project)?;
        }
        let copy = |number: usize| copy_folder(&checkout, &project.join(format!("copy{number}")));
        copy(0)?;
        let one = scan(&project)?;
        (1..COPIES).try_for_each(copy)?;
        println!("{}\n  {COPIES} copies take {}", checkout.display(), scan(&project)?.ratios(one));
    }
    Ok(())
}

pub fn other_build() -> Option<Command> {
    std::env::var_os(OTHER_BUILD).map(Command::new)
}

fn scan(folder: &Path) -> Result<Cost> {
    measure(eosin(&SCAN).current_dir(folder), &scratch("printed"))
}

fn checkouts() -> Result<Vec<PathBuf>> {
    let Some(folder) = std::env::var_os(CHECKOUTS) else {
        println!("applications: skipped, since {CHECKOUTS} is not set");
        return Ok(Vec::new());
    };
    let mut checkouts = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    checkouts.sort();
    Ok(checkouts)
}

fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (kind, target) = (entry.file_type()?, to.join(entry.file_name()));
        if kind.is_dir() && entry.file_name() != ".git" {
            copy_folder(&entry.path(), &target)?;
        } else if kind.is_file() {
            fs::copy(entry.path(), target)?;
        }
    }
    Ok(())
}
