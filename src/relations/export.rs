//! Relations as the files that Soufflé reads and writes.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::{Database, Datum, RELATIONS, Relation, Role};
use crate::facts::Labels;
use crate::text::{Result, escape};

/// The version of the exported format.
const VERSION: u32 = 1;

/// Each with whether it declares the relations of a scan. Those are apart, since a program that includes the others may have
/// relations of its own with such names.
pub(crate) const SCHEMA_FILES: [(&str, bool); 2] = [("schema.dl", false), ("scan.dl", true)];

impl Relation {
    pub(crate) fn file_name(&self) -> String {
        format!("{}.{}", self.name, if self.role == Role::Input { "facts" } else { "csv" })
    }

    /// Writes the rows with tabs and no header. The outer error is a limit of the analysis.
    pub(crate) fn write(&self, database: Database<'_>, out: &mut dyn Write) -> Result<io::Result<()>> {
        let (mut written, mut seen) = (Ok(()), FxHashSet::default());
        // The copies of a function give rows with the same names.
        let mut is_new = |row: &[Datum<'_>]| {
            !database.labels.has_copies()
                || seen.insert(
                    row.iter().map(|datum| datum.show(&database.labels).to_string()).collect::<Vec<_>>(),
                )
        };
        (self.rows)(database, &mut |row| {
            if written.is_ok() && is_new(row) {
                written = write_row(&database.labels, row.iter().copied(), out);
            }
        })?;
        Ok(written)
    }
}

/// Declares the exported relations, for a Soufflé program to include.
pub(crate) fn write_schema(of_a_scan: bool, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "// eosin facts, format version {VERSION}")?;
    for relation in RELATIONS.iter().filter(|relation| (relation.role == Role::Scanned) == of_a_scan) {
        let typed = |column: &&str| {
            format!("{column}: {}", if Relation::is_number(column) { "number" } else { "symbol" })
        };
        let columns: Vec<_> = relation.columns.iter().map(typed).collect();
        writeln!(out, "\n// {}", relation.meaning)?;
        writeln!(out, ".decl {}({})", relation.name, columns.join(", "))?;
        writeln!(out, ".input {}(filename=\"{}\")", relation.name, relation.file_name())?;
    }
    Ok(())
}

pub(crate) fn write_row<'d>(
    labels: &Labels,
    row: impl Iterator<Item = Datum<'d>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    for (index, datum) in row.enumerate() {
        let separator = if index > 0 { "\t" } else { "" };
        write!(out, "{separator}{}", escape::tsv(&datum.show(labels).to_string()))?;
    }
    writeln!(out)
}
