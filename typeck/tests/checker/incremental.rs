//! Which definitions an edit rechecks.

use std::cell::{Cell, RefCell};

use hindsight_typeck::{Host, Isolated, Progress, Project};

use crate::files::Folder;
use crate::fixture::{checked, text_range};

/// After `old` is replaced by `new`, the definitions checked again are those with these names.
#[track_caller]
fn rechecks(text: &str, old: &str, new: &str, expected: &str) {
    let (mut project, file) = checked(text);
    let at = text.find(old).expect("the text to replace");
    project.edit(file, text_range(at..at + old.len()), new);
    project.check(file, &Isolated);
    let text = text.replacen(old, new, 1);
    let names: Vec<_> = project
        .view(file)
        .rechecked()
        .into_iter()
        .filter_map(|it| text[it].split(' ').nth(1))
        .collect();
    assert_eq!(names.join(" "), expected);
}

const CHAIN: &str =
    "let a = 1\nlet b = a\nlet c = (b, 0)\nlet d = ignore c\nlet e = d\nlet other = 0";

#[test]
fn an_edit_that_keeps_the_type_stops_at_its_definition() {
    rechecks(CHAIN, "1", "2", "a");
}

#[test]
fn a_new_type_reaches_its_users_until_it_makes_no_difference() {
    rechecks(CHAIN, "1", "true", "a b c d");
}

#[test]
fn layout_and_comments_recheck_nothing() {
    rechecks(CHAIN, "let b = a", "(* note *)\nlet b =\n  (a)", "");
    rechecks("type t = A | B\nlet x = A", "| B", "  | B", "");
}

#[test]
fn a_slip_that_keeps_the_type_spares_the_callers() {
    rechecks("let f n = n + 1\nlet g = f 1", "1", "true", "f");
}

#[test]
fn shadowing_decides_who_is_a_user() {
    rechecks("let a = 1\nlet b = a\nlet a = 2\nlet c = a", "1", "true", "a b");
    rechecks("let a = 1\nlet b = a\nlet c = a", "let c", "let a = ()\nlet c", "a c");
    rechecks("let a = 1\nlet a = ()\nlet b = a\nlet c = 0", "let a = ()\n", "", "b");
    rechecks("let rev = 1\nopen Int\nlet b = rev\nlet c = 0", "Int", "List", "List b");
}

#[test]
fn a_changed_type_reaches_those_who_never_name_it() {
    rechecks("type t = A\nlet a = A\nlet b = [a]\nlet c = 0", "= A", "= A | B", "t a b");
}

#[test]
fn a_weak_variable_links_its_users() {
    rechecks("let r = ref []\nlet s = r := [1]\nlet n = 0\nlet h = List.hd !r", "1", "true", "s h");
}

#[test]
fn an_edit_inside_a_long_structure_rechecks_one_definition() {
    let items: String = (0..5000).map(|k| format!("  let f{k} x = x + {k}\n")).collect();
    let text = format!(
        "module M (X : Set.OrderedType) = struct\n{items}end\nmodule N = M (Int)\nlet other = 0"
    );
    rechecks(&text, "x + 2500", "x - 2500", "f2500");
    rechecks(&text, "x + 2500", "[x]", "f2500 M N");
}

#[test]
fn another_file_matters_only_if_its_signature_changes() {
    let folder = Folder { files: &[("shape.ml", "let size = 1")], read: RefCell::default() };
    let mut project = Project::default();
    let main = project.set("main.ml", "let a = 0\nlet n = Shape.size");
    project.check(main, &folder);
    for (text, rechecked) in [("let size = 2", 0), ("let size = true", 1)] {
        project.set("shape.ml", text);
        project.check(main, &folder);
        assert_eq!(project.view(main).rechecked().len(), rechecked);
    }
}

/// Interrupts a check after so many definitions.
pub(crate) struct Impatient(pub(crate) Cell<usize>);

impl Host for Impatient {
    fn read(&self, _: &str) -> Option<String> {
        None
    }

    fn is_interrupted(&self) -> bool {
        self.0.replace(self.0.get().saturating_sub(1)) == 0
    }
}

#[test]
fn an_interrupted_check_goes_on_where_it_stopped() {
    let (mut project, file) = checked(CHAIN);
    project.edit(file, text_range(8..9), "true");
    assert_eq!(project.check(file, &Impatient(2.into())), Progress::Interrupted);
    assert_eq!(project.check(file, &Isolated), Progress::Done);
    assert_eq!(project.view(file).rechecked().len(), 2);
    assert!(project.view(file).signature().contains("val c : bool * int"));
}

#[test]
fn loading_a_long_file_equals_setting_and_checking_it() {
    let part = |n| {
        format!(
            "let r = ref []\nmodule M{n} = struct let x = !r end\nlet () = r := [List.length M{n}.x]\n"
        )
    };
    let parts: String = (0..500).map(part).collect();
    let text = format!("(* hindsight: hm-light *)\n{parts}let bad = r + (\nlet worse = 1 + true");
    let (mut loaded, mut set) = (Project::default(), Project::default());
    let (a, b) = (loaded.load("a.ml", &text, &Isolated), set.set("a.ml", &text));
    set.check(b, &Isolated);
    let said = |project: &Project, file| {
        let diagnostics =
            project.view(file).diagnostics().into_iter().map(|it| (it.range, it.message));
        (project.view(file).signature(), diagnostics.collect::<Vec<_>>())
    };
    assert_eq!(said(&loaded, a), said(&set, b));
    assert_eq!(said(&loaded, a).1.len(), 2);
}

#[test]
fn the_search_for_blame_gives_way() {
    let (project, file) = checked("let a = 1 + true\nlet b = 2 + true");
    let asked = Cell::new(0);
    assert_eq!(
        project.view(file).search_for_blame(&|| asked.replace(asked.get() + 1) == 1),
        Progress::Interrupted
    );
    assert_eq!(project.view(file).search_for_blame(&|| false), Progress::Done);
    assert_eq!(project.view(file).diagnostics().len(), 2);
}

#[test]
fn advice_does_not_depend_on_the_files_that_were_named_before() {
    let advice = |texts: &[&str]| {
        let mut project = Project::default();
        project.set("c.ml", "let x = 1");
        let check = |text: &&str| {
            let file = project.set("a.ml", text);
            project.check(file, &Isolated);
            project.view(file).diagnostics().swap_remove(0).message
        };
        texts.iter().map(check).last()
    };
    let broken = "include in C";
    assert_eq!(advice(&["include C let y = nowhere", broken]), advice(&[broken]));
}

#[test]
#[expect(deprecated, reason = "only this way in shows what the copy checks again")]
fn a_scratch_project_follows_the_original_and_rechecks_only_what_differs() {
    let mut project = Project::default();
    project.set("b.ml", "let b = 1");
    let text = "let x = B.b\nlet y = 0\nlet z = y";
    let file = project.set("a.ml", text);
    let tried = |project: &mut Project, new: &str| {
        project.check(file, &Isolated);
        let mut scratch = project.scratch();
        let copy = scratch.add("a.ml", &text.replace('0', new), &*project);
        scratch.check(copy, &*project);
        (
            scratch.view(copy).rechecked().len(),
            scratch.view(copy).signature().replace(['\n', ' '], ""),
        )
    };
    assert_eq!(tried(&mut project, "1"), (3, "valx:intvaly:intvalz:int".into()));
    assert_eq!(tried(&mut project, "2").0, 1);
    project.set("b.ml", "let b = true");
    assert_eq!(tried(&mut project, "3"), (2, "valx:boolvaly:intvalz:int".into()));
}
