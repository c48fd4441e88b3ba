//! From the bytes of a file to text.

use encoding_rs::{DecoderResult, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::source::check_size;
use super::{Error, Result, Source};

const SAVE_AS_UTF8: &str = "save the file as UTF-8";

impl Source {
    /// Decodes a file: UTF-8, or UTF-16 with a byte-order mark.
    ///
    /// Other bytes are read as Windows-1252, and the second result is a warning that says so.
    pub fn decode(name: &str, bytes: Vec<u8>) -> Result<(Self, Option<Error>)> {
        check_size(name, bytes.len())?;
        match bytes.as_slice() {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                Err(Error::in_file(name, "the file is UTF-32").with_hint(SAVE_AS_UTF8))
            }
            [0xFF, 0xFE, rest @ ..] => Ok((utf16(name, UTF_16LE, rest)?, None)),
            [0xFE, 0xFF, rest @ ..] => Ok((utf16(name, UTF_16BE, rest)?, None)),
            _ => match String::from_utf8(bytes) {
                Ok(text) => Ok((Self::new(name, text)?, None)),
                Err(error) => windows_1252(name, error.as_bytes()),
            },
        }
    }
}

fn utf16(name: &str, encoding: &'static Encoding, bytes: &[u8]) -> Result<Source> {
    let mut text = String::with_capacity(bytes.len() / 2 * 3 + 8);
    let (result, _) = encoding
        .new_decoder_without_bom_handling()
        .decode_to_string_without_replacement(bytes, &mut text, true);
    let source = Source::new(name, text)?;
    if result == DecoderResult::InputEmpty {
        return Ok(source);
    }
    let end = source.text().len();
    Err(Error::at(&source, end, "the file is not valid UTF-16 from here").with_hint(SAVE_AS_UTF8))
}

fn windows_1252(name: &str, bytes: &[u8]) -> Result<(Source, Option<Error>)> {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    let read = |bytes| Source::new(name, WINDOWS_1252.decode_without_bom_handling(bytes).0);
    let source = read(bytes)?;
    let first_bad = read(&bytes[..Encoding::utf8_valid_up_to(bytes)])?.text().len();
    let warning = Error::at(&source, first_bad, "not UTF-8, so read as Windows-1252");
    Ok((source, Some(warning.with_hint(SAVE_AS_UTF8))))
}
