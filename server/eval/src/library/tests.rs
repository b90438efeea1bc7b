//! The library's code against the interfaces that programs are checked with.

use std::fmt::Write;

use expect_test::expect;
use hindsight_syntax::{Source, SourceKind, SyntaxKind};
use hindsight_typeck::program::{Member, MemberKind};
use hindsight_typeck::{standard_modules, with_deep_stack};

use super::*;
use crate::code::{Activity, Code, Op};
use crate::compile::Definitions;
use crate::heap::Heap;
use crate::primitives::Exception;

/// The name and the text of each value, exception and module at the top of a file.
fn items(name: &str, text: &str) -> Vec<(Member, String)> {
    let tree = Source::parse(text, SourceKind::of_file(name)).tree();
    let item = |node: hindsight_syntax::SyntaxNode| {
        let kind = match node.kind() {
            SyntaxKind::ValItem | SyntaxKind::LetItem => MemberKind::Value,
            SyntaxKind::ExceptionItem => MemberKind::Constructor,
            SyntaxKind::ModuleItem => MemberKind::Module,
            _ => return None,
        };
        let tokens = node.descendants_with_tokens().filter_map(|it| it.into_token());
        let code = tokens.filter(|it| it.kind() != SyntaxKind::Attribute);
        let text = String::from_iter(code.map(|it| it.text().to_owned()));
        let word = text.split_whitespace().skip(1).find(|it| !["rec", "("].contains(it))?;
        Some((Member { kind, name: word.to_owned().leak() }, text))
    };
    tree.children().filter_map(item).collect()
}

fn errors(name: &str, text: &str) -> Vec<String> {
    let mut project = Project::default();
    let file = project.load(name, text, &Sources);
    let errors = project.view(file).diagnostics().into_iter().filter(|it| it.is_error());
    let line = |it: &hindsight_typeck::Diagnostic| {
        text[..it.range.end().into()].lines().last().unwrap_or_default().to_owned()
    };
    errors.map(|it| format!("{name}: {}\n{}", it.message, line(&it))).collect()
}

#[test]
fn each_definition_has_the_type_that_its_interface_gives_it() {
    let mut all = Vec::new();
    for &(name, text) in FILES {
        let (own, interface) = (items(name, text), format!("{name}i"));
        // The types that the code does not declare itself are those of the interface.
        let opened = library_text(&interface).map_or("Stdlib".into(), |_| module_of(name));
        let mut text = format!("module Own = struct {text} end open {opened} open Own");
        for (member, declaration) in items(&interface, library_text(&interface).unwrap_or_default())
        {
            // The submodules of these leave out labels, or types that they share with the interface.
            let differs = name.ends_with("Labels.ml") || ["effect.ml", "float.ml"].contains(&name);
            let definition = match member.kind {
                _ if own.iter().all(|it| it.0 != member) => continue,
                MemberKind::Value
                    if member.name.starts_with(char::is_alphabetic)
                        && !["mod", "land", "lor", "lxor", "lsl", "lsr", "asr", "or"]
                            .contains(&member.name) =>
                {
                    format!("let {0} = {0}", member.name)
                }
                MemberKind::Value => format!("let ( {0} ) = ( {0} )", member.name),
                MemberKind::Module if differs => continue,
                MemberKind::Module => format!("module {0} = {0}", member.name),
                _ => format!("exception {0} = {0}", member.name),
            };
            let _ = write!(text, "\nmodule _ : sig {declaration} end = struct {definition} end");
        }
        all.extend(with_deep_stack(|| errors(name, &text)).unwrap());
    }
    assert!(all.is_empty(), "{}", all.join("\n\n"));
}

#[test]
fn no_file_defines_a_name_twice() {
    for &(name, text) in FILES {
        let mut seen = rustc_hash::FxHashSet::default();
        for (member, _) in items(name, text) {
            assert!(seen.insert(member), "{name}: {}", member.name);
        }
    }
}

/// Loads and compiles all that the interfaces declare, and lists what has no code.
fn without_code() -> String {
    let (mut library, mut tasks, mut missing) = (Library::default(), Vec::new(), String::new());
    let (mut heap, mut code) = (Heap::new(1 << 30), Code::default());
    for (name, _) in Exception::create_all(&mut heap) {
        library.predefine(LibraryName {
            module: "Stdlib",
            member: Member { kind: MemberKind::Constructor, name },
        });
    }
    for module in standard_modules() {
        let interface = format!("{}{}.mli", module[..1].to_lowercase(), &module[1..]);
        let (module, all) = (&*module.leak(), items(&interface, library_text(&interface).unwrap()));
        let (with, without): (Vec<_>, Vec<_>) = all
            .iter()
            .map(|it| it.0)
            .partition(|&member| library.require(LibraryName { module, member }, &mut tasks));
        let names =
            |members: Vec<Member>| Vec::from_iter(members.iter().map(|it| it.name)).join(" ");
        let _ = match (with.len(), without.len()) {
            (_, 0) => Ok(()),
            (0, _) => writeln!(missing, "{module}: all"),
            (few, many) if few < many => writeln!(missing, "{module}: all but {}", names(with)),
            _ => writeln!(missing, "{module}: {}", names(without)),
        };
    }
    let mut definitions = Definitions::default();
    assert!(tasks.iter().all(|it| definitions.compile(it, &mut code, &mut heap).is_ok()));
    for (op, site) in code.ops.iter().zip(&code.sites) {
        let is_unknown_primitive =
            site.note.as_ref().is_none_or(|it| matches!(it.activity, Activity::Operation(_)));
        assert!(
            !(matches!(op, Op::Fail) && is_unknown_primitive),
            "{:?}",
            code.functions[site.function as usize]
        );
    }
    missing
}

#[test]
fn only_what_needs_ocamls_runtime_or_the_system_has_no_code() {
    expect![[r#"
        Stdlib: __LOC__ __FILE__ __LINE__ __MODULE__ __POS__ __FUNCTION__ __LOC_OF__ __LINE_OF__ __POS_OF__ output_value input_value
        Atomic: Loc
        Bigarray: all
        Callback: all
        Condition: all
        Domain: cpu_relax
        Ephemeron: all
        Event: all
        Format: format_text
        Gc: all but minor major_slice major full_major compact
        In_channel: input_bigarray really_input_bigarray
        Lexing: engine new_engine
        Marshal: all
        Obj: reachable_words double_field set_double_field raw_field set_raw_field new_block add_offset with_tag forcing_tag cont_tag infix_tag forward_tag abstract_tag double_array_tag out_of_heap_tag unaligned_tag Ephemeron set_tag truncate final_tag Closure marshal unmarshal
        Oo: new_method public_method_label
        OUnit2: assert_command bracket_tmpdir in_testdata_dir Conf
        Out_channel: output_bigarray
        Parsing: all
        Printexc: backtrace_slots_of_raw_entry get_raw_backtrace_slot convert_raw_backtrace_slot get_raw_backtrace_next_slot Slot
        Semaphore: all
        Stream: sempty dump
        Sys: all but argv executable_name file_exists is_directory is_regular_file remove rename getenv getenv_opt command time chdir mkdir rmdir getcwd readdir opaque_identity interactive os_type backend_type unix win32 cygwin word_size int_size big_endian max_string_length max_array_length max_floatarray_length runtime_variant ocaml_version ocaml_release development_version Break
        Thread: all
        Unix: all but Unix_error getenv getcwd time gettimeofday gmtime localtime mktime sleep sleepf times
        UnixLabels: all but Unix_error getenv getcwd time gettimeofday gmtime localtime mktime sleep sleepf times
    "#]].assert_eq(&with_deep_stack(without_code).unwrap());
}
