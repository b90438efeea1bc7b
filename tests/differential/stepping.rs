//! On random programs the stepper agrees with the machine, and finds no fault where there is none.
//! These need no OCaml, since the machine is itself held to that.

use hindsight_eval::{Machine, Outcome, Sandbox, Status, Stepper, Trace, WitnessKind};
use hindsight_syntax::{TextRange, TextSize};
use hindsight_typeck::{Elaborator, FileId, Isolated, Project, WrittenProgram, with_deep_stack};

use super::{generator, ours, printing, program_count};

fn checked(text: &str) -> (Project, FileId) {
    let mut project = Project::default();
    let file = project.set("main.ml", text);
    project.check_program(file, &Isolated);
    (project, file)
}

/// What the machine prints for a program, and whether that raises an exception. `None` if it takes long.
fn run(text: &str) -> Option<(String, bool)> {
    let ((project, file), mut machine, mut host) =
        (checked(text), Machine::default(), Sandbox::default());
    let errors =
        Vec::from_iter(project.view(file).diagnostics().into_iter().filter(|it| it.is_error()));
    assert!(errors.is_empty(), "{text}\n{errors:?}");
    machine.load(Elaborator::default().program(&project, file)).expect(text);
    let status = machine.run(&mut host, 100_000);
    machine.flush(&mut host);
    (!matches!(status, Status::Paused)).then(|| {
        (String::from_utf8_lossy(&host.output).into(), !matches!(status, Status::Finished))
    })
}

/// With `is_checked`, values are checked as if the program had a type error.
fn traced(stepper: &mut Stepper, definitions: &str, expression: &str, is_checked: bool) -> Trace {
    let (project, file) = checked(&format!("{definitions};;{expression}"));
    let range =
        TextRange::at(TextSize::of(definitions) + TextSize::of(";;"), TextSize::of(expression));
    let mut program = WrittenProgram::up_to(&project, file, range).expect("an expression");
    program.items.iter_mut().for_each(|it| it.has_error = is_checked);
    stepper.trace(&program, &Vec::from_iter(&program.items), 2_000)
}

#[test]
fn each_step_prints_and_gives_what_the_whole_expression_does_on_the_machine() {
    let test = || {
        let (mut stepper, mut compared) = (Stepper::default(), 0);
        for seed in 0..program_count(60) {
            let function = printing::function(seed);
            let (definitions, _) = function.rsplit_once("let () = try").expect("its last line");
            let shown = |term: &str| {
                format!(
                    "{definitions}let () = try print_int ({term}) with e -> print_string (Printexc.exn_slot_name e)"
                )
            };
            let Some((whole, _)) = ours(&function).and_then(|_| run(&shown("main 8"))) else {
                continue;
            };
            let (trace, mut printed) =
                (traced(&mut stepper, definitions, "main 8", seed % 2 == 0), String::new());
            assert!(
                matches!(trace.ending.outcome, Outcome::Value | Outcome::Exception),
                "{function}\n{:?}",
                trace.ending
            );
            let stride = trace.steps.len().div_ceil(8);
            for (index, step) in trace.steps.iter().enumerate() {
                printed += &step.output;
                if (trace.steps.len() - 1 - index) % stride == 0 {
                    let term = step.prefix.clone() + &step.body;
                    let (rest, _) = run(&shown(&term)).expect("an end");
                    assert_eq!(
                        printed.clone() + &rest,
                        whole,
                        "seed {seed}\n{function}\nstep {index}:\n{term}"
                    );
                    compared += 1;
                }
            }
        }
        assert!(compared > 150, "only {compared} steps were compared");
    };
    with_deep_stack(test).expect("a thread");
}

#[test]
fn programs_of_every_construct_end_as_on_the_machine_even_when_their_values_are_checked() {
    let test = || {
        let (mut stepper, count, mut compared) = (Stepper::default(), program_count(100), 0);
        for text in (0..count).map(generator::program).filter(|it| ours(it).is_some()) {
            let Some((_, raises)) = run(&text) else { continue };
            let ending = traced(&mut stepper, &text, "()", true).ending;
            let has_raised = ending.message.contains("but it raises");
            assert!(!ending.message.contains("but it reaches"), "{text}\n{ending:?}");
            if ending.outcome == Outcome::Value || has_raised {
                assert_eq!(has_raised, raises, "{text}\n{ending:?}");
                compared += 1;
            }
        }
        assert!(compared > count / 4, "only {compared} of {count} were compared");
    };
    with_deep_stack(test).expect("a thread");
}

#[test]
fn only_a_program_with_an_error_has_a_witness() {
    let test = || {
        let (mut stepper, mut found) = (Stepper::default(), 0);
        for text in (0..program_count(60)).map(generator::program) {
            let (project, file) = checked(&text);
            let program =
                WrittenProgram::of(&project, file, Box::new(|| false)).expect("a program");
            let items = Vec::from_iter(&program.items);
            let first_error = items.iter().position(|it| it.has_error).unwrap_or(items.len() - 1);
            for last in (0..=first_error).rev().take(5) {
                let mut witnesses =
                    stepper.witnesses(&program, &items[..=last]).into_iter().flatten();
                if let Some(witness) = witnesses.find(|it| it.kind != WitnessKind::Endless) {
                    assert!(items[last].has_error, "{text}\n{}", witness.message);
                    found += 1;
                }
            }
        }
        assert!(found >= 3, "only {found} have a witness");
    };
    with_deep_stack(test).expect("a thread");
}
