//! The names of Dune's stanzas, and the fields of those that build OCaml.

pub(in crate::workspace) const STANZAS: &str = "executable executables library test tests \
    ocamllex ocamlyacc menhir rule alias env include_subdirs copy_files copy_files# dirs \
    data_only_dirs vendored_dirs ignored_subdirs subdir include dynamic_include install \
    documentation cram mdx toplevel plugin cinaps foreign_library deprecated_library_name \
    generate_sites_module library_parameter files";

const OF_ALL: &str = "libraries modules flags preprocess modules_without_implementation modes \
    package ocamlc_flags ocamlopt_flags preprocessor_deps instrumentation lint enabled_if \
    optional js_of_ocaml wasm_of_ocaml foreign_stubs foreign_archives extra_objects ctypes \
    root_module allow_overlapping_dependencies empty_module_interface_if_absent";

const OF_LIBRARIES: &str = "wrapped private_modules inline_tests synopsis kind virtual_modules \
    implements default_implementation parameters ppx_runtime_libraries library_flags \
    c_library_flags c_names c_flags cxx_names cxx_flags install_c_headers public_headers \
    no_dynlink virtual_deps";

const OF_PROGRAMS: &str = "link_flags link_deps promote forbidden_libraries";

const OF_TESTS: &str = "deps action locks build_if";

/// The commonest come first. There are none for a stanza whose fields are not known here.
pub(in crate::workspace) fn fields_of(stanza: &str) -> Vec<&'static str> {
    let lists: &[&str] = match stanza {
        "library" => &["name public_name", OF_ALL, OF_LIBRARIES],
        "executable" => &["name public_name", OF_ALL, OF_PROGRAMS],
        "executables" => &["names public_names", OF_ALL, OF_PROGRAMS],
        "test" => &["name", OF_ALL, OF_PROGRAMS, OF_TESTS],
        "tests" => &["names", OF_ALL, OF_PROGRAMS, OF_TESTS],
        _ => &[],
    };
    lists.iter().flat_map(|it| it.split_whitespace()).collect()
}

/// The one of `known` that `word` is likeliest to be a slip for, if any is near enough.
pub(super) fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (word, allowed) = (word.to_lowercase(), if word.len() > 5 { 2 } else { 1 });
    let near = known.into_iter().filter(|it| it.len().abs_diff(word.len()) <= allowed);
    let scored = near.map(|it| (strsim::osa_distance(&word, &it.to_lowercase()), it));
    scored.filter(|it| it.0 <= allowed).min_by_key(|it| it.0).map(|it| it.1)
}
