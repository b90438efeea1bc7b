//! Libraries that courses use, known by name even where they are not installed.

/// Each library, with the modules by which a program names it. `Bat*` is any longer name that starts
/// with `Bat` and then a capital or `_`. Names that students often give to
/// their own modules, such as `Q`, `Graph` and `Nat`, are left out.
const LIBRARIES: [(&str, &[&str]); 32] = [
    ("alcotest", &["Alcotest"]),
    ("ANSITerminal", &["ANSITerminal"]),
    ("async", &["Async"]),
    ("base", &["Base"]),
    ("batteries", &["Batteries", "Bat*"]),
    ("bogue", &["Bogue"]),
    ("cmdliner", &["Cmdliner"]),
    ("containers", &["Containers", "CC*"]),
    ("core", &["Core"]),
    ("core_kernel", &["Core_kernel"]),
    ("core_unix", &["Core_unix"]),
    ("CS51Utils", &["CS51Utils"]),
    ("csv", &["Csv"]),
    ("fmt", &["Fmt"]),
    ("graphics", &["Graphics"]),
    ("llvm", &["Llvm", "Llvm*"]),
    ("lwt.unix", &["Lwt_io", "Lwt_main", "Lwt_unix"]),
    ("lwt", &["Lwt", "Lwt*"]),
    ("menhirLib", &["MenhirLib"]),
    ("num", &["Num", "Big_int"]),
    ("ounit2", &["OUnit2", "OUnit"]),
    ("qcheck-alcotest", &["QCheck_alcotest"]),
    ("qcheck-ounit", &["QCheck_ounit"]),
    ("qcheck", &["QCheck", "QCheck2", "QCheck*"]),
    ("raylib", &["Raylib"]),
    ("re", &["Re"]),
    ("sexplib", &["Sexplib"]),
    ("stdio", &["Stdio"]),
    ("tsdl", &["Tsdl"]),
    ("yojson", &["Yojson"]),
    ("z3", &["Z3"]),
    ("zarith", &["Z"]),
];

/// The libraries that come with OCaml, or that only stand in for parts of it. The bundled library
/// has their modules.
const BUNDLED: [&str; 11] = [
    "bigarray",
    "bytes",
    "dynlink",
    "runtime_events",
    "seq",
    "stdlib",
    "stdlib-shims",
    "str",
    "threads",
    "uchar",
    "unix",
];

/// Those of them that a stanza has to list, each with its modules.
pub(super) const WITH_OCAML: [(&str, &[&str]); 3] =
    [("str", &["Str"]), ("unix", &["Unix", "UnixLabels"]), ("threads", &["Thread", "Event"])];

pub(super) fn names<'a>() -> impl Iterator<Item = &'a str> {
    LIBRARIES.into_iter().map(|it| it.0).chain(BUNDLED)
}

/// The one of [`WITH_OCAML`] that has this module.
pub(super) fn with_ocaml(module: &str) -> Option<&'static str> {
    WITH_OCAML.iter().find(|(_, modules)| modules.contains(&module)).map(|(name, _)| *name)
}

pub(super) fn library_of(module: &str) -> Option<&'static str> {
    let matches = |pattern: &&str| match pattern.strip_suffix('*') {
        Some(prefix) => module
            .strip_prefix(prefix)
            .is_some_and(|it| it.starts_with(|it: char| it.is_uppercase() || it == '_')),
        None => *pattern == module,
    };
    LIBRARIES.iter().find(|(_, modules)| modules.iter().any(matches)).map(|(name, _)| *name)
}

/// Whether the bundled library has this module, for where its own library is not installed.
pub(super) fn has_stand_in(module: &str) -> bool {
    module == "OUnit2"
}

pub(super) fn is_library(name: &str) -> bool {
    LIBRARIES.iter().any(|(known, _)| *known == name)
}

pub(super) fn is_bundled(library: &str) -> bool {
    BUNDLED.contains(&package_of(library))
}

/// The opam package that installs a library: `lwt` for `lwt.unix`.
pub(super) fn package_of(library: &str) -> &str {
    match library.split_once('.').map_or(library, |(package, _)| package) {
        "oUnit" => "ounit",
        package => package,
    }
}
