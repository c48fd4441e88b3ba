//! Between eosin's places and the protocol's, which has URIs, and counts from 0 in units of UTF-16.

use std::ops::Range as Offsets;
use std::path::{Path, PathBuf};

use lsp_types::{Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::text::Source;

const IN_URI: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// `None` for what is no file on this machine, such as a buffer with no name.
pub(super) fn path_of(uri: &Uri) -> Option<PathBuf> {
    let rest = uri.as_str().strip_prefix("file:")?;
    let path = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    let path = percent_decode_str(path).decode_utf8().ok()?;
    // On Windows, a slash stands before the drive.
    Some(PathBuf::from(if cfg!(windows) { path.trim_start_matches('/') } else { &path }))
        .filter(|path| path.is_absolute())
}

pub(super) fn uri_of(path: &Path) -> Option<Uri> {
    let path = std::path::absolute(path).ok()?;
    let path = path.to_str()?.trim_start_matches(r"\\?\").replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), IN_URI)).parse().ok()
}

pub(super) fn position(source: &Source, offset: usize) -> Position {
    let line = source.position(offset).line;
    let before = &source.text()[source.line_start(line)..offset];
    Position::new(line - 1, before.encode_utf16().count() as u32)
}

pub(super) fn range(source: &Source, offsets: Offsets<usize>) -> Range {
    Range::new(position(source, offsets.start), position(source, offsets.end))
}
