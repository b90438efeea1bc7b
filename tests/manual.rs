//! What the manual shows is what the program does.

use hindsight_eval::Cause;
use hindsight_typeck::Code;
use strum::VariantArray;

use crate::shell::{folder, run, run_in};

/// `block` is a language's name, and then the text of a `dune` file or of a program.
fn codes_of(block: &str, code: &str, stanza: &str) -> Vec<String> {
    let (language, text) = block.split_once('\n').expect("a line");
    let (program, dune) = if language == "dune" { ("", text) } else { (text, stanza) };
    let helper = "let next = Main.start + 1";
    let project = ("dune-project", "(lang dune 2.9)");
    let folder = folder(&[("main.ml", program), ("helper.ml", helper), ("dune", dune), project]);
    let mut arguments = vec!["check", "--format", "json", "--ocaml-version", "4.14", "main.ml"];
    arguments.extend((code == "unsupported").then_some("--strict"));
    let report = run_in(&folder, &arguments, "").json();
    let diagnostics = report["diagnostics"].as_array().expect("a list");
    diagnostics.iter().map(|it| it["code"].as_str().expect("a code").to_owned()).collect()
}

#[test]
fn every_code_has_a_failing_and_a_mended_example() {
    for code in Code::VARIANTS.iter().map(Code::to_string) {
        let help = run(&["help", &code], "");
        let examples: Vec<_> = help.out.split("```").skip(1).step_by(2).collect();
        let [failing, mended] = examples[..] else { panic!("{code}: {}{}", help.out, help.err) };

        let is_of_builds = help.out.contains("A warning in a Dune project");
        let stanza = if is_of_builds { "(library (name main))" } else { "" };
        // The case that a hidden parameter makes dead has a warning of its own.
        let also = (code == "hidden-parameter").then_some("unused-case");
        assert_eq!(
            codes_of(failing, &code, stanza),
            Vec::from_iter([code.as_str()].into_iter().chain(also))
        );
        assert_eq!(codes_of(mended, &code, stanza), [""; 0], "{code}");
    }
}

#[test]
fn every_code_of_a_run_has_a_failing_and_a_mended_example() {
    for code in Cause::OWN.map(Cause::code) {
        let help = run(&["help", code], "");
        let blocks = help.out.split("```ocaml").skip(1).filter_map(|it| it.split("```").next());
        match &Vec::from_iter(blocks.map(|it| run(&["run", "-"], it)))[..] {
            [] => assert_eq!((code, help.status), ("interrupted", 0)),
            [failing, mended] => {
                assert!(failing.err.starts_with(&format!("error[{code}]")), "{}", failing.err);
                assert_eq!((mended.status, &*mended.err), (0, ""), "{code}");
            }
            _ => panic!("{code}: {}", help.out),
        }
    }
}

#[test]
fn the_failure_in_the_manual_is_what_a_run_prints() {
    let text = "let ages = [ (\"ada\", 36) ]\nlet age name = List.assoc name ages
let older a b = age a > age b\nlet _ = older \"ada\" \"bob\"";
    let run = run_in(&folder(&[("ages.ml", text)]), &["run", "ages.ml"], "");
    assert!(
        include_str!("../docs/running.md").contains(run.err.trim_end()) && run.status == 2,
        "{}",
        run.err
    );
}

#[test]
fn the_steps_and_the_witness_in_the_manual_are_what_is_printed() {
    let (manual, example) =
        (include_str!("../docs/tracing.md"), include_str!("../examples/recursion.ml"));
    let steps = manual.split("```\n").nth(2).expect("the steps");
    assert!(
        steps.lines().count() > 5
            && run(&["trace", "-", "-e", "fact 1"], example).out.contains(steps)
    );
    let report = run(&["check", "--witness", "--format", "json", "-"], example).json();
    assert!(
        manual
            .contains(report["diagnostics"][0]["witness"]["message"].as_str().expect("a witness"))
    );
}

#[test]
fn help_knows_commands_and_lists_the_codes() {
    assert!(run(&["help", "check"], "").out.contains("--format"));
    let unknown = run(&["help", "mismatch"], "");
    assert_eq!(unknown.status, 2);
    assert!(unknown.err.contains("type-mismatch"));
}

#[test]
fn the_examples_have_the_errors_that_they_speak_of() {
    let expected = [
        (include_str!("../examples/hm.hml"), 0),
        (include_str!("../examples/hm-light.hml"), 1),
        (include_str!("../examples/holes.ml"), 2),
        (include_str!("../examples/recursion.ml"), 1),
        (include_str!("../examples/stlc.hml"), 1),
        (include_str!("../examples/mistakes.ml"), 4),
    ];
    for (text, errors) in expected {
        let report = run(&["check", "--format", "json", "-"], text).json();
        assert_eq!(report["diagnostics"].as_array().map(Vec::len), Some(errors), "{report:#}");
    }
}

#[test]
fn the_reading_order_names_functions_that_exist() {
    let rows = include_str!("../docs/architecture.md").lines().filter_map(|line| {
        let cells: Vec<&str> = line.split('|').map(|it| it.trim_matches([' ', '`'])).collect();
        cells.get(1)?.parse::<u32>().ok().map(|_| (cells[2], cells[3]))
    });
    let rows: Vec<_> = rows.collect();
    assert!(rows.len() >= 10);
    for (function, file) in rows {
        let folder = if file.starts_with("syntax/") { "" } else { "typeck/src/" };
        let path = format!("{}/../{folder}{file}", env!("CARGO_MANIFEST_DIR"));
        let source = std::fs::read_to_string(path).expect(file);
        let defines = |next| source.contains(&format!("fn {function}{next}"));
        assert!(defines("(") || defines("<"), "{file} has no `{function}`");
    }
}
