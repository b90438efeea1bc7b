use std::cell::RefCell;

use hindsight_typeck::{Diagnostic, Host, Project};

pub(crate) struct Folder<'a> {
    pub(crate) files: &'a [(&'a str, &'a str)],
    pub(crate) read: RefCell<Vec<String>>,
}

impl Host for Folder<'_> {
    fn read(&self, file_name: &str) -> Option<String> {
        let (name, text) = self.files.iter().find(|(name, _)| *name == file_name)?;
        self.read.borrow_mut().push((*name).into());
        Some((*text).into())
    }
}

/// The diagnostics of the first file, and which of the others were read.
fn check(files: &[(&str, &str)]) -> (Vec<Diagnostic>, Vec<String>) {
    let (mut project, folder) = (Project::default(), Folder { files, read: RefCell::default() });
    let file = project.set(files[0].0, files[0].1);
    project.check(file, &folder);
    (project.view(file).diagnostics(), folder.read.take())
}

fn messages(files: &[(&str, &str)]) -> Vec<String> {
    check(files).0.into_iter().map(|it| it.message).collect()
}

#[test]
fn only_the_files_that_are_named_are_read() {
    let files = [
        ("main.ml", "open A let n = B.n + C.n"),
        ("a.ml", "module B = struct let n = 1 end"),
        ("b.ml", ""),
        ("C.hml", "let n = (λx. x) 1 let m = ("),
        ("d.ml", ""),
    ];
    assert_eq!(check(&files), (vec![], vec!["a.ml".into(), "C.hml".into()]));
}

#[test]
fn an_interface_speaks_for_its_file() {
    let shape = [
        ("shape.ml", "type t = int let unit = 1 let hidden = 0"),
        ("shape.mli", "type t val unit : t"),
    ];
    assert_eq!(messages(&shape), [""; 0]);
    assert_eq!(
        messages(&[("main.ml", "let n = Shape.hidden"), shape[0], shape[1]]),
        ["`hidden` is defined in `shape.ml`, but `shape.mli` hides it from other files"]
    );
    assert!(
        messages(&[("main.ml", "let n = succ Shape.unit"), shape[0], shape[1]])[0]
            .contains("`Shape.t`")
    );
}

#[test]
fn a_file_must_meet_its_interface() {
    let (diagnostics, _) = check(&[("a.ml", "let n = 1"), ("a.mli", "val n : bool")]);
    let [Diagnostic { message, range, related, .. }] = &diagnostics[..] else {
        panic!("{diagnostics:?}")
    };
    assert_eq!(message, "the value `n` has type `int`, but the signature asks for `bool`");
    assert_eq!([*range, related[0].location.range], [crate::fixture::text_range(4..5); 2]);
}

#[test]
fn an_interface_may_name_the_type_of_an_applied_functor() {
    let interface = "module I : sig end module J : sig end
        module F (X : sig end) : sig type t end
        type t = F(I).t";
    let errors_with = |declaration: &str| {
        let modules = "module I = struct end module J = struct end
            module F (X : sig end) = struct type t = T end";
        messages(&[("a.ml", &format!("{modules} {declaration}")), ("a.mli", interface)]).len()
    };
    assert_eq!(errors_with("type t = F(I).t"), 0);
    assert_eq!(errors_with("module M = F (I) type t = M.t"), 0);
    assert_eq!(errors_with("type t = F(J).t"), 1);
}

#[test]
fn a_file_hides_a_library_module_but_not_from_itself() {
    assert_eq!(
        messages(&[
            ("main.ml", "let n = Stack.mine + 1"),
            ("stack.ml", "let mine = Stack.length (Stack.create ())")
        ]),
        [""; 0]
    );
}

#[test]
fn a_cycle_is_listed() {
    let files = [("a.ml", "let x = B.x"), ("b.ml", "let x = C.x"), ("c.ml", "let x = A.x")];
    assert_eq!(messages(&files), ["files cannot depend on each other in a cycle: A → B → C → A"]);
    assert_eq!(messages(&[("main.ml", "let x = A.x"), files[0], files[1], files[2]]), [""; 0]);
}

#[test]
fn lecture_notation_in_an_ocaml_file_has_one_warning_that_rewrites_it_all() {
    let (diagnostics, _) = check(&[("a.ml", "let i = λx. x\nlet k = λx. i")]);
    let [Diagnostic { range, fixes, .. }] = &diagnostics[..] else { panic!("{diagnostics:?}") };
    assert_eq!((*range, fixes[0].edits.len()), (crate::fixture::text_range(8..10), 4));
}

#[test]
fn a_word_in_small_letters_names_no_file() {
    let mut project = Project::default();
    let file = project.load("a.ml", "module M = a", &hindsight_typeck::Isolated);
    assert_eq!(project.view(file).signature(), "module M : _\n");
}
