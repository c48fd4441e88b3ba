//! Where results go: standard output, or a file that is written whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use tempfile::TempPath;

use super::Outcome;
use super::console::{Console, wants_colour};
use super::inputs::Input;
use crate::report::{Palette, html};
use crate::text::{Error, Result};

#[derive(Args)]
pub(super) struct Destination {
    /// Write the result to FILE, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) struct Output {
    pub(super) palette: Palette,
    pub(super) writer: BufWriter<Box<dyn Write>>,
    /// A file that is being written, and the name that it gets when it is whole.
    draft: Option<(TempPath, PathBuf)>,
    /// For HTML: the command, and the parts that the page will be written around.
    page: Option<(&'static str, Vec<u8>)>,
}

impl Destination {
    pub(super) fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
    }

    pub(super) fn open(&self, inputs: &[Input]) -> Result<Output> {
        let Some(path) = self.file() else {
            let palette = if wants_colour(&io::stdout()) { Palette::COLOURED } else { Palette::default() };
            return Ok(Output { palette, ..Output::to(io::stdout().lock()) });
        };
        Output::file_besides(path, inputs)
    }
}

impl Output {
    /// Refuses to replace one of the `inputs`.
    pub(super) fn file_besides(path: &Path, inputs: &[Input]) -> Result<Self> {
        if path
            .canonicalize()
            .is_ok_and(|target| inputs.iter().any(|input| input.canonical().as_ref() == Some(&target)))
        {
            return Err(Error::in_file(&path.to_string_lossy(), "the output would replace an input"));
        }
        Self::file(path)
    }

    pub(super) fn file(path: &Path) -> Result<Self> {
        Self::draft(path)
            .map_err(|error| Error::in_file(&path.to_string_lossy(), format!("cannot write: {error}")))
    }

    /// If `is_wanted`, what goes to [`Self::out`] are the parts of a page of the explorer.
    pub(super) fn page_if(self, is_wanted: bool, command: &'static str) -> Self {
        if is_wanted {
            Self { page: Some((command, Vec::new())), palette: Palette::default(), ..self }
        } else {
            self
        }
    }

    pub(super) fn out(&mut self) -> &mut dyn Write {
        match &mut self.page {
            Some((_, parts)) => parts,
            None => &mut self.writer,
        }
    }

    /// As [`Self::finish`]. A page also tells of the errors that left it incomplete.
    pub(super) fn finish_page(mut self, console: &Console) -> Outcome {
        if let Some((command, parts)) = self.page.take() {
            html::page(&mut self.writer, command, &parts, &console.errors())?;
        }
        self.finish()
    }

    /// Makes the output visible. If this is never called, a file keeps its old content.
    pub(super) fn finish(mut self) -> Outcome {
        self.writer.flush()?;
        drop(self.writer);
        if let Some((draft, path)) = self.draft {
            draft.persist(path).map_err(|failure| failure.error)?;
        }
        Ok(())
    }

    fn draft(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            // A device or a pipe cannot be replaced, only written to.
            return File::options().write(true).open(path).map(Self::to);
        }
        let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().unwrap_or(&path);
        // The bare kind keeps the draft's random name out of the message.
        let draft = tempfile::Builder::new().prefix(".eosin").make_in(folder, |path| File::create_new(path));
        let (file, draft) = draft
            .map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => io::Error::other("its folder does not exist"),
                kind => kind.into(),
            })?
            .into_parts();
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self { draft: Some((draft, path)), ..Self::to(file) })
    }

    fn to(writer: impl Write + 'static) -> Self {
        Self {
            palette: Palette::default(),
            writer: BufWriter::with_capacity(64 << 10, Box::new(writer)),
            draft: None,
            page: None,
        }
    }
}
