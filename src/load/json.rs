//! Reads files of configuration, as leniently as the tools that they are for.

use std::path::Path;

use serde_json::Value as Json;

use super::disk::Disk;
use super::input::Input;
use crate::text::{Error, Result, Source};

const WITHOUT_IT: &str = "the file is ignored, so the imports that rely on it are not followed";

impl Disk {
    /// A JSON object, which may have comments and trailing commas. A broken file gets a warning.
    pub(super) fn json(&self, path: &Path) -> Option<Json> {
        parse(&self.text(path)?).map_err(|error| self.warn(error.with_hint(WITHOUT_IT))).ok()
    }

    pub(super) fn text(&self, path: &Path) -> Option<Source> {
        if !self.is_file(path) {
            return None;
        }
        // What matters here is nearly always ASCII, so a guess at Windows-1252 is worth no warning.
        let decoded = Input { name: self.name(path), ..Input::file(path) }
            .bytes()
            .and_then(|bytes| Source::decode(&self.name(path), with_byte_order_mark(bytes)));
        decoded.map(|(source, _)| source).map_err(|error| self.warn(error)).ok()
    }

    /// Warns about a string in a file of configuration, at its place.
    pub(super) fn warn_about(&self, path: &Path, string: &str, message: String) {
        let at_string = self.text(path).and_then(|source| {
            Some(Error::at(&source, source.text().find(&format!("\"{string}\""))?, &message))
        });
        self.warn(at_string.unwrap_or_else(|| Error::in_file(&self.name(path), message)));
    }
}

/// A string, or those in a list.
pub(super) fn strings(json: &Json) -> impl Iterator<Item = &str> {
    json.as_array().map_or(std::slice::from_ref(json), Vec::as_slice).iter().filter_map(Json::as_str)
}

pub(super) fn entries(json: &Json) -> impl Iterator<Item = (&str, &Json)> {
    json.as_object().into_iter().flatten().map(|(key, value)| (key.as_str(), value))
}

pub(super) fn items(json: &Json) -> impl Iterator<Item = &Json> {
    json.as_array().into_iter().flatten()
}

fn parse(source: &Source) -> Result<Json> {
    let mut text = source.text().to_owned();
    // A stray `/` stops the stripping, and the parser then shows where it is.
    let _ = json_strip_comments::strip(&mut text);
    // TypeScript takes these for spaces. They come with text that is copied from a web page.
    let text = text.replace('\u{A0}', "  ");
    // To TypeScript, an empty file means the defaults.
    if text.trim().is_empty() && !source.name().ends_with("package.json") {
        return Ok(Json::Object(serde_json::Map::new()));
    }
    match serde_json::from_str(&text) {
        Ok(object @ Json::Object(_)) => Ok(object),
        Ok(_) => Err(Error::at(source, text.len() - text.trim_start().len(), "expected a JSON object")),
        Err(error) => {
            let line: usize =
                text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
            let offset = source.text().floor_char_boundary(line + error.column().saturating_sub(1));
            let cause = error.to_string();
            let cause = cause.rsplit_once(" at line").map_or(&*cause, |(cause, _)| cause);
            Err(Error::at(source, offset, format!("this is not valid JSON: {cause}")))
        }
    }
}

/// Configuration starts with an ASCII character, so a zero byte beside it shows UTF-16.
fn with_byte_order_mark(bytes: Vec<u8>) -> Vec<u8> {
    match bytes[..] {
        [1..=127, 0, ..] => [&[0xFF, 0xFE], &bytes[..]].concat(),
        [0, 1..=127, ..] => [&[0xFE, 0xFF], &bytes[..]].concat(),
        _ => bytes,
    }
}
