//! `hindsight format`: indents files in place, or standard input to standard output.

use std::fs;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use clap::value_parser;
use hindsight_syntax::{Source, SourceKind, TextEdit};

use super::{Status, input, print_error};
use crate::disk::{self, Encoding, ReadError};
use crate::ide::indent::{self, Blanks, Style};
use crate::platform::{self, Native};
use crate::sanitize::sanitize;
use crate::workspace::path::name_of;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Files, folders, or `-` for standard input
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Change nothing, but list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// The spaces of one level
    #[arg(long, default_value_t = 2, value_parser = value_parser!(u8).range(1..=Style::MAX_SIZE as i64))]
    indent: u8,
}

pub(super) fn run(arguments: &Arguments) -> io::Result<Status> {
    let mut paths = arguments.paths.clone();
    paths.retain(|path| {
        let reason = reason_to_skip(path);
        reason
            .inspect(|it| print_error(&format!("{} is left alone, as {it}", path.display())))
            .is_none()
    });
    let mut status = if paths.is_empty() { Status::Failed } else { Status::Clean };
    for path in input::expand(&paths) {
        let outcome = path.and_then(|path| {
            format(&path, arguments)
                .map_err(|error| format!("cannot format {}: {error}", path.display()))
        });
        status = status.max(outcome.unwrap_or_else(|message| {
            print_error(&message);
            Status::Failed
        }));
    }
    Ok(status)
}

/// `hindsight format *` names all that is in a folder, whatever it is.
fn reason_to_skip(path: &Path) -> Option<&'static str> {
    if path == "-" || !path.exists() {
        None
    } else if path.is_dir() {
        let is_built = path.file_name().is_some_and(|it| it == "_build" || it == "_opam");
        let is_empty = || matches!(&input::expand(&[path.into()])[..], [Err(_)]);
        (is_built || is_empty()).then_some(if is_built {
            "a tool writes it"
        } else {
            "no OCaml source is found in it"
        })
    } else if disk::is_source(path) || is_script(path) {
        None
    } else {
        Some("it is not a .ml, .mli or .hml file")
    }
}

/// Whether a file's first line is such as `#!/usr/bin/env ocaml`.
fn is_script(path: &Path) -> bool {
    let text = path.is_file().then(|| disk::read_file(path).ok()).flatten().unwrap_or_default();
    let command = text.lines().next().and_then(|it| it.strip_prefix("#!")).unwrap_or_default();
    command.split([' ', '/']).any(|it| it == "ocaml" || it == "utop")
}

fn format(path: &Path, arguments: &Arguments) -> Result<Status, ReadError> {
    let is_stdin = path == "-";
    if !is_stdin && platform::workspace(&Native).is_left_to_ocamlformat(&name_of(path)) {
        print_error(&format!(
            "{} is left to ocamlformat, as its project has an .ocamlformat file",
            path.display()
        ));
        return Ok(Status::Clean);
    }
    let old = if is_stdin {
        disk::read_bytes(io::stdin().lock())
    } else {
        disk::read_bytes(fs::File::open(path)?)
    }?;
    let kind = SourceKind::of_file(&path.to_string_lossy());
    let source = Source::parse(disk::text_of(old.clone())?, kind);
    let edits = indent::indent_all(&source, Style::new(arguments.indent.into(), Blanks::Spaces));
    if arguments.check && !edits.is_empty() {
        writeln!(io::stdout(), "{}", sanitize(&path.display().to_string()))?;
        return Ok(Status::Errors);
    }
    let new = with_blanks_changed(&old, source.text(), &edits)
        .ok_or_else(|| io::Error::other("its encoding is damaged"))?;
    match is_stdin {
        _ if arguments.check => {}
        true => io::stdout().write_all(&new)?,
        false if edits.is_empty() => {}
        false => overwrite(path, &old, &new)?,
    }
    Ok(Status::Clean)
}

/// Makes the `edits` of a decoded `text` in the `bytes` that it came from, so that every other byte
/// stays as it is. Each edit replaces blanks, and in every encoding that is read, the file's nth
/// blank or line break is the text's nth.
fn with_blanks_changed(bytes: &[u8], text: &str, edits: &[TextEdit]) -> Option<Vec<u8>> {
    let (encoding, mark) = disk::marked_encoding(bytes);
    let unit = |ascii: u8| match encoding {
        Some(Encoding::Utf16LittleEndian) => vec![ascii, 0],
        Some(Encoding::Utf16BigEndian) => vec![0, ascii],
        _ => vec![ascii],
    };
    let (spacing, width) = (b" \t\r\n".map(unit), unit(b' ').len());
    let units = bytes.get(mark..)?.chunks(width).enumerate();
    let in_file = units.filter(|(_, it)| spacing.iter().any(|blank| blank == it));
    let in_text = text.match_indices([' ', '\t', '\r', '\n']).map(|(at, _)| at);
    let mut spaces = in_text.zip(in_file.map(|(index, _)| mark + index * width)).peekable();

    let (mut result, mut done, mut after_last) = (Vec::new(), 0, (0, mark));
    for TextEdit { range, text: blanks } in edits {
        let start = usize::from(range.start());
        while let Some((in_text, in_file)) = spaces.next_if(|it| it.0 < start) {
            after_last = (in_text + 1, in_file + width);
        }
        // An edit starts at a blank, or just after a line break, or at the start of the text.
        let at = match spaces.peek() {
            Some(&(in_text, in_file)) if in_text == start => in_file,
            _ if after_last.0 == start => after_last.1,
            _ => return None,
        };
        result.extend(bytes.get(done..at)?);
        result.extend(blanks.bytes().flat_map(unit));
        done = at + usize::from(range.len()) * width;
    }
    result.extend(bytes.get(done..)?);
    Some(result)
}

/// Writes into the file itself, so that it keeps its links, its owner and its permissions. Until that
/// is done, a copy beside it has the `old` bytes.
fn overwrite(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    let metadata = fs::metadata(&path)?;
    if !metadata.is_file() || metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only, or not a plain file"));
    }
    let mut file = fs::OpenOptions::new().write(true).open(&path)?;
    let (folder, name) = (path.parent().unwrap_or(&path), path.file_name().unwrap_or_default());
    let mut backup = tempfile::Builder::new().prefix(name).suffix(".bak").tempfile_in(folder)?;
    backup.write_all(old)?;
    backup.as_file().sync_all()?;
    let mut write = |bytes: &[u8]| {
        file.rewind()?;
        file.write_all(bytes)?;
        file.set_len(bytes.len() as u64)?;
        file.sync_all()
    };
    let Err(error) = write(new) else { return Ok(()) };
    if write(old).is_ok() {
        return Err(error);
    }
    let (_, kept) = backup.keep().map_err(|it| it.error)?;
    Err(io::Error::other(format!("{error}; its text is in {}", kept.display())))
}
