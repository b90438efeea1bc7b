//! The names of files: absolute paths with `/`, and without `.` or `..`.
//!
//! The root folder is `""`, or a drive such as `C:`. A text that is not on disk, such as an untitled
//! document, is in a folder of its own whose name starts with `<`.

use std::path::{Path, PathBuf};

/// The name of the file at a path, which may be relative to the current folder.
pub fn name_of(path: &Path) -> String {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.into());
    join("", &absolute.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"))
}

/// A name for a text that is not on disk. `identity` tells it from other such texts.
pub fn not_on_disk(identity: &str, base_name: &str) -> String {
    format!("<{}>/{base_name}", identity.replace('/', "%2F"))
}

pub fn is_on_disk(name: &str) -> bool {
    !name.starts_with('<')
}

pub fn parent(name: &str) -> &str {
    name.rsplit_once('/').map_or("", |(folder, _)| folder)
}

pub fn base_name(name: &str) -> &str {
    name.rsplit_once('/').map_or(name, |(_, base)| base)
}

pub fn extension(name: &str) -> &str {
    base_name(name).rsplit_once('.').map_or("", |(_, extension)| extension)
}

/// A folder and each one around it, innermost first.
pub fn ancestors(folder: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(folder), |it| Some(it.rsplit_once('/')?.0))
}

/// The part of `name` below `folder`, if it is there.
pub fn below<'a>(name: &'a str, folder: &str) -> Option<&'a str> {
    name.strip_prefix(folder)?.strip_prefix('/')
}

/// The name of what `written` means in `folder`.
pub fn join(folder: &str, written: &str) -> String {
    let (mut name, rest) = match written.as_bytes() {
        // Windows writes a network folder as `//server/share`.
        [b'/', b'/', ..] if cfg!(windows) => ("/".to_owned(), written),
        [b'/', ..] => (String::new(), written),
        [drive, b':', b'/', ..] if drive.is_ascii_alphabetic() => {
            (written[..2].to_owned(), &written[2..])
        }
        _ => (folder.to_owned(), written),
    };
    for part in rest.split('/') {
        match part {
            "" | "." => {}
            ".." => name.truncate(name.rfind('/').unwrap_or(name.len())),
            _ => name.extend(["/", part]),
        }
    }
    name
}

/// The path of `name` from `folder`, with `..` where it must leave a folder.
pub fn relative(name: &str, folder: &str) -> PathBuf {
    let mut path = PathBuf::new();
    for around in ancestors(folder) {
        if let Some(rest) = below(name, around) {
            path.extend(rest.split('/'));
            return path;
        }
        path.push("..");
    }
    name.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_normalized() {
        assert_eq!(join("/a/b", "../c/./d.ml"), "/a/c/d.ml");
        assert_eq!(join("/a", "../../../d.ml"), "/d.ml");
        assert_eq!(join("/a", "/b//c/"), "/b/c");
        assert_eq!(join("/a", "C:/b/../../c"), "C:/c");
        assert_eq!(Vec::from_iter(ancestors("/a/b")), ["/a/b", "/a", ""]);
        assert_eq!(relative("/a/lib/x.ml", "/a/library"), Path::new("../lib/x.ml"));
    }
}
