//! Reading source files, in whichever form they were saved.

use std::io::Read;
use std::path::Path;
use std::{fs, io};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use thiserror::Error;

use crate::workspace::{Entry, EntryKind, Files, SearchPath, Workspace};

/// The largest file that is read, in bytes.
pub(crate) const MAX_FILE_SIZE: usize = 32 << 20;

/// The most names that are read from one folder.
const MAX_ENTRIES: usize = 100_000;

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
    path.extension().is_some_and(|extension| ["ml", "mli", "hml"].iter().any(|it| extension == *it))
}

pub(crate) fn read_file(path: &Path) -> Result<String, ReadError> {
    read(fs::File::open(path)?)
}

pub(crate) fn read(input: impl Read) -> Result<String, ReadError> {
    let mut bytes = Vec::new();
    input.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_FILE_SIZE {
        return Err(ReadError::TooLarge);
    }
    Some(decode(bytes)).filter(|text| !text.contains('\0')).ok_or(ReadError::Binary)
}

/// Decodes by the byte-order mark, if there is one. Otherwise a zero byte beside the first ASCII
/// character means UTF-16, and text that is not valid UTF-8 is read as Windows-1252.
fn decode(bytes: Vec<u8>) -> String {
    let unmarked = match bytes[..] {
        _ if !bytes.len().is_multiple_of(2) => None,
        [1..=127, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, ..] => Some((UTF_16BE, 0)),
        _ => None,
    };
    match Encoding::for_bom(&bytes).or(unmarked) {
        Some((encoding, mark)) => {
            encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned()
        }
        None => String::from_utf8(bytes).unwrap_or_else(|error| decode_legacy(error.as_bytes())),
    }
}

/// Decodes text that is not valid UTF-8. If most of its non-ASCII text is valid, only the invalid
/// bytes are read as Windows-1252.
fn decode_legacy(bytes: &[u8]) -> String {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let sound = bytes.utf8_chunks().flat_map(|it| it.valid().chars()).filter(|it| !it.is_ascii());
    if sound.count() < bytes.utf8_chunks().map(|it| it.invalid().len()).sum() {
        return legacy(bytes).into_owned();
    }
    bytes.utf8_chunks().flat_map(|it| [it.valid().into(), legacy(it.invalid())]).collect()
}

/// The files on disk, with the libraries that the environment says are installed.
pub(crate) fn workspace() -> Workspace {
    Workspace::new(Disk, SearchPath::from_environment())
}

struct Disk;

impl Files for Disk {
    fn list(&self, folder: &str) -> Vec<Entry> {
        let entry = |it: fs::DirEntry| {
            let kind = match it.file_type().ok()? {
                kind if kind.is_dir() => EntryKind::Folder,
                kind if kind.is_file() => EntryKind::File,
                _ if it.path().is_dir() => EntryKind::LinkedFolder,
                _ if it.path().is_file() => EntryKind::File,
                _ => return None,
            };
            Some(Entry { name: it.file_name().into_string().ok()?, kind })
        };
        let entries = fs::read_dir(format!("{folder}/")).into_iter().flatten().flatten();
        entries.take(MAX_ENTRIES).filter_map(entry).collect()
    }

    fn read(&self, name: &str) -> Option<String> {
        // Reading a pipe or a device that has a source file's name would never end.
        let path = Some(Path::new(name)).filter(|path| path.is_file())?;
        read_file(path).inspect_err(|error| tracing::warn!("cannot read {path:?}: {error}")).ok()
    }

    fn exists(&self, name: &str) -> bool {
        Path::new(name).exists()
    }
}
