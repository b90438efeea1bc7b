//! Reading source files, in whichever form they were saved.

use std::io::{self, Read};
use std::path::Path;

use thiserror::Error;

/// The largest file that is read, in bytes.
pub(crate) const MAX_FILE_SIZE: usize = 32 << 20;

#[derive(Debug, Error)]
pub(crate) enum ReadError {
    #[error("{}", describe(.0))]
    Io(#[from] io::Error),
    #[error("it is past the limit on file size, {} MiB", MAX_FILE_SIZE >> 20)]
    TooLarge,
    #[error("it is a binary file, not source text")]
    Binary,
}

/// The system's message, without the number after it.
fn describe(error: &io::Error) -> String {
    let message = error.to_string();
    message.split(" (os error").next().unwrap_or_default().to_lowercase()
}

pub(crate) fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| {
        ["ml", "mli", "hml"].iter().any(|it| extension.eq_ignore_ascii_case(it))
    })
}

#[cfg(not(target_family = "wasm"))]
pub(crate) fn read_file(path: &Path) -> Result<String, ReadError> {
    let file = std::fs::File::open(path)?;
    let length = file.metadata().map_or(0, |it| it.len().min(MAX_FILE_SIZE as u64));
    text_of(read_into(Vec::with_capacity(length as usize), file)?)
}

pub(crate) fn read(input: impl Read) -> Result<String, ReadError> {
    text_of(read_bytes(input)?)
}

pub(crate) fn read_bytes(input: impl Read) -> Result<Vec<u8>, ReadError> {
    read_into(Vec::new(), input)
}

fn read_into(mut bytes: Vec<u8>, input: impl Read) -> Result<Vec<u8>, ReadError> {
    input.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_FILE_SIZE { Err(ReadError::TooLarge) } else { Ok(bytes) }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    Utf16LittleEndian,
    Utf16BigEndian,
}

/// With no [marked encoding](marked_encoding), text that is not valid UTF-8 is read as Windows-1252.
pub(crate) fn text_of(bytes: Vec<u8>) -> Result<String, ReadError> {
    let (encoding, mark) = marked_encoding(&bytes);
    let text = match encoding {
        Some(Encoding::Utf8) => String::from_utf8_lossy(&bytes[mark..]).into_owned(),
        Some(Encoding::Utf16LittleEndian) => decode_utf16(&bytes[mark..], u16::from_le_bytes),
        Some(Encoding::Utf16BigEndian) => decode_utf16(&bytes[mark..], u16::from_be_bytes),
        None => String::from_utf8(bytes).unwrap_or_else(|error| decode_legacy(error.as_bytes())),
    };
    if text.contains('\0') { Err(ReadError::Binary) } else { Ok(text) }
}

/// The encoding that a byte-order mark gives, and the length of that mark. With none, a zero byte
/// beside the first ASCII character means UTF-16.
pub(crate) fn marked_encoding(bytes: &[u8]) -> (Option<Encoding>, usize) {
    match bytes {
        [0xEF, 0xBB, 0xBF, ..] => (Some(Encoding::Utf8), 3),
        [0xFF, 0xFE, ..] => (Some(Encoding::Utf16LittleEndian), 2),
        [0xFE, 0xFF, ..] => (Some(Encoding::Utf16BigEndian), 2),
        _ if !bytes.len().is_multiple_of(2) => (None, 0),
        [1..=127, 0, ..] => (Some(Encoding::Utf16LittleEndian), 0),
        [0, 1..=127, ..] => (Some(Encoding::Utf16BigEndian), 0),
        _ => (None, 0),
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd_byte) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    String::from_utf16_lossy(&units) + if odd_byte.is_empty() { "" } else { "\u{FFFD}" }
}

/// Decodes text that is not valid UTF-8. If most of its non-ASCII text is valid, only the invalid
/// bytes are read as Windows-1252.
fn decode_legacy(bytes: &[u8]) -> String {
    let sound = bytes.utf8_chunks().flat_map(|it| it.valid().chars()).filter(|it| !it.is_ascii());
    if sound.count() < bytes.utf8_chunks().map(|it| it.invalid().len()).sum() {
        return windows_1252(bytes).collect();
    }
    bytes
        .utf8_chunks()
        .flat_map(|it| it.valid().chars().chain(windows_1252(it.invalid())))
        .collect()
}

/// A library of encodings would add its tables for all the others to the playground's download.
fn windows_1252(bytes: &[u8]) -> impl Iterator<Item = char> {
    /// What the bytes from 0x80 mean. Each of the rest means the code point of its number.
    const SPECIAL: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let special = |byte: u8| SPECIAL.chars().nth(byte.checked_sub(0x80)?.into());
    bytes.iter().map(move |&byte| special(byte).unwrap_or(byte.into()))
}
