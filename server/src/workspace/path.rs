//! The names of files: absolute paths with `/`, and without `.` or `..`.
//!
//! The root folder is `""`, or on Windows a drive such as `C:` or a share such as `//server/share`.
//! A text that is not on disk, such as an untitled document, is in a folder of its own whose name
//! starts with `<`.

use std::path::{Path, PathBuf};

/// How an operating system writes paths.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rules {
    Unix,
    Windows,
}

impl Rules {
    pub const NATIVE: Self = if cfg!(windows) { Self::Windows } else { Self::Unix };

    /// The name of an absolute path.
    pub fn name(self, written: &str) -> Option<String> {
        let (root, rest) = self.split_root(written);
        Some(push_parts(root?, &rest))
    }

    /// The name of a path that may be relative to `folder`.
    pub(crate) fn name_in(self, folder: &str, written: &str) -> String {
        self.name(written).unwrap_or_else(|| join(folder, written))
    }

    /// The paths in a variable such as `OCAMLPATH`.
    pub fn split_list(self, list: &str) -> impl Iterator<Item = &str> {
        let separator = if self == Self::Windows { ';' } else { ':' };
        list.split(separator).filter(|it| !it.is_empty())
    }

    fn of(name: &str) -> Self {
        if root(name).is_empty() { Self::Unix } else { Self::Windows }
    }

    /// The root folder of a path if it is absolute, and the rest of it with `/`.
    fn split_root(self, written: &str) -> (Option<String>, String) {
        if self == Self::Unix {
            return (written.starts_with('/').then(String::new), written.into());
        }
        // `\\?\` only tells Windows not to shorten a path.
        let path = written.replace('\\', "/").replacen("//?/UNC/", "//", 1).replacen("//?/", "", 1);
        let (root, rest) = path.split_at(root(&path).len());
        // VS Code writes a drive as `c:` and the environment as `C:`, and a URI's host is lower-case.
        let root = match root.rsplit_once('/') {
            Some((server, share)) => format!("{}/{share}", server.to_lowercase()),
            None => root.to_uppercase(),
        };
        ((!root.is_empty()).then_some(root), rest.into())
    }
}

/// The name of the file at a path, which may be relative to the current folder.
pub fn name_of(path: &Path) -> String {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.into());
    Rules::NATIVE.name_in("", &absolute.to_string_lossy())
}

/// The drive or the share that a name starts with, if any.
pub fn root(name: &str) -> &str {
    match name.as_bytes() {
        [b'/', b'/', ..] => name.match_indices('/').nth(3).map_or(name, |(end, _)| &name[..end]),
        [drive, b':'] | [drive, b':', b'/', ..] if drive.is_ascii_alphabetic() => &name[..2],
        _ => "",
    }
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
pub fn ancestors<'a>(folder: &'a str) -> impl Iterator<Item = &'a str> {
    let outer = |it: &&'a str| if root(it) == *it { None } else { Some(it.rsplit_once('/')?.0) };
    std::iter::successors(Some(folder), outer)
}

/// The part of `name` below `folder`, if it is there.
pub fn below<'a>(name: &'a str, folder: &str) -> Option<&'a str> {
    name.strip_prefix(folder)?.strip_prefix('/')
}

/// The name of what `written` means in `folder`, by the rules of the system that `folder` is on.
pub fn join(folder: &str, written: &str) -> String {
    let has_drive = Rules::of(written) == Rules::Windows && !written.starts_with('/');
    let (own_root, rest) = Rules::of(if has_drive { written } else { folder }).split_root(written);
    let start = if rest.starts_with('/') { root(folder) } else { folder };
    push_parts(own_root.unwrap_or_else(|| start.into()), &rest)
}

fn push_parts(mut name: String, parts: &str) -> String {
    let root_length = root(&name).len();
    for part in parts.split('/') {
        match part {
            "" | "." => {}
            ".." => name.truncate(name.rfind('/').unwrap_or(name.len()).max(root_length)),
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

/// The same, as text with `/`.
pub(crate) fn written_from(folder: &str, name: &str) -> String {
    relative(name, folder).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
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

    #[test]
    fn windows_paths_have_one_name() {
        let name = |written| Rules::Windows.name(written);
        for written in [r"c:\Work\a.ml", "C:/Work/./a.ml", r"\\?\C:\Work\lib\..\a.ml"] {
            assert_eq!(name(written).as_deref(), Some("C:/Work/a.ml"));
        }
        for written in [r"\\Campus\home\a.ml", r"\\?\UNC\campus\home\..\a.ml"] {
            assert_eq!(name(written).as_deref(), Some("//campus/home/a.ml"));
        }
        assert_eq!(
            [name(r"lib\a.ml"), name("/a.ml"), Rules::Unix.name("C:/a")],
            [None, None, None]
        );
        assert_eq!(join("C:/Work", r"..\lib\a.ml"), "C:/lib/a.ml");
        assert_eq!(join("C:/Work", r"\lib"), "C:/lib");
        assert_eq!(join("C:/Work", r"d:\lib"), "D:/lib");
        assert_eq!(join("/work", r"a\b.ml"), r"/work/a\b.ml");
        assert_eq!(
            Vec::from_iter(ancestors("//campus/home/a")),
            ["//campus/home/a", "//campus/home"]
        );
    }
}
