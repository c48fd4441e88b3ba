//! Where results go: standard output, or a file that is written whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use tempfile::TempPath;

use super::Outcome;
use super::console::{Console, wants_colour};
use super::inputs::Input;
use crate::load::has_been_read;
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
    /// A file that is being written, and the name that it gets when it is whole. It has none before, so no signal leaves it behind.
    draft: Option<(File, PathBuf)>,
    /// For HTML: the command, and the parts that the page will be written around.
    page: Option<(&'static str, Vec<u8>)>,
}

impl Destination {
    pub(super) fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
    }

    /// A report that says what it lacks is still written. One about no file at all does not take the place of a good one.
    pub(super) fn refuse_if_nothing_was_read(&self, files: usize, console: &Console) -> Result<()> {
        self.file()
            .filter(|file| files == 0 && file.is_file())
            .map_or(Ok(()), |file| refuse_if_incomplete(file, console))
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
        refuse_to_replace(path, |target| {
            inputs.iter().any(|input| input.canonical().as_deref() == Some(target))
        })?;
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
    pub(super) fn finish(self) -> Outcome {
        Self::finish_all([self])
    }

    /// No file is replaced until all are written.
    pub(super) fn finish_all(outputs: impl IntoIterator<Item = Self>) -> Outcome {
        let named = outputs.into_iter().map(Self::named).collect::<Outcome<Vec<_>>>()?;
        for (draft, path) in named.into_iter().flatten() {
            draft.persist(path).map_err(|failure| failure.error)?;
        }
        Ok(())
    }

    fn named(mut self) -> Outcome<Option<(TempPath, PathBuf)>> {
        self.writer.flush()?;
        let Some((mut content, path)) = self.draft else { return Ok(None) };
        // Configuration and imported files are only known once the work is done.
        refuse_to_replace(&path, has_been_read)?;
        let folder = path.parent().unwrap_or(&path);
        let (mut file, draft) = tempfile::Builder::new()
            .prefix(".eosin")
            .make_in(folder, |path| File::create_new(path))?
            .into_parts();
        if let Ok(existing) = fs::metadata(&path) {
            file.set_permissions(existing.permissions())?;
        }
        content.rewind()?;
        io::copy(&mut content, &mut file)?;
        Ok(Some((draft, path)))
    }

    fn draft(path: &Path) -> io::Result<Self> {
        match fs::metadata(path) {
            // A device or a pipe cannot be replaced, only written to.
            Ok(existing) if !existing.is_file() => {
                return File::options().write(true).open(path).map(Self::to);
            }
            Ok(existing) if existing.permissions().readonly() => {
                return Err(io::Error::other("the file is read-only"));
            }
            _ => {}
        }
        let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        // The bare kind keeps a random name out of the message.
        let content =
            tempfile::tempfile_in(path.parent().unwrap_or(&path)).map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => io::Error::other("its folder does not exist"),
                kind => kind.into(),
            })?;
        Ok(Self { draft: Some((content.try_clone()?, path)), ..Self::to(content) })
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

fn refuse_to_replace(path: &Path, is_input: impl Fn(&Path) -> bool) -> Result<()> {
    match path.canonicalize() {
        Ok(target) if is_input(&target) => {
            Err(Error::in_file(&path.to_string_lossy(), "the output would replace an input"))
        }
        _ => Ok(()),
    }
}

/// A stored file keeps its content after an error.
pub(super) fn refuse_if_incomplete(path: &Path, console: &Console) -> Result<()> {
    match console.errors().is_empty() {
        true => Ok(()),
        false => Err(Error::in_file(
            &path.to_string_lossy(),
            "this is left as it is, since the answer is incomplete",
        )),
    }
}
