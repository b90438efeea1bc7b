//! Any program is elaborated and run, even one with errors, whose values may have any shape. The same
//! text is then typed into a toplevel, or stepped through and searched for a witness.
#![no_main]

use hindsight::toplevel::{Event, Toplevel, phrases};
use hindsight_eval::{Limits, Machine, Sandbox, Status, Stepper};
use hindsight_typeck::{Elaborator, Isolated, Project, WrittenProgram};

libfuzzer_sys::fuzz_target!(|input: &[u8]| hindsight_fuzz::with_text(input, check));

const LIMITS: Limits = Limits { stack: 1 << 20, heap: 4 << 20 };
const STEPS: u64 = 20_000;

fn check(text: &str) {
    match hindsight_fuzz::choice(text) % 4 {
        0 => type_in(text),
        1 => step(text),
        _ => run(text),
    }
}

fn step(text: &str) {
    let mut project = Project::default();
    let file = project.set("a.ml", text);
    project.check_program(file, &Isolated);
    let Some(program) = WrittenProgram::of(&project, file, Box::new(|| false)) else { return };
    let (items, mut stepper) = (Vec::from_iter(&program.items), Stepper::default());
    let last = items.iter().position(|it| it.has_error).map_or(items.len(), |at| at + 1);
    if let Some(mut search) = stepper.witnesses(&program, &items[..last])
        && let Some(witness) = search.next()
    {
        for step in search.traces(&witness).iter().flat_map(|it| &it.steps) {
            step.redex.iter().chain(&step.changed).for_each(|it| _ = &step.body[it.clone()]);
        }
    }
}

fn run(text: &str) {
    let mut project = Project::default();
    let file = project.set("a.ml", text);
    project.check_program(file, &Isolated);
    let mut machine = Machine::new(LIMITS);
    for statement in Elaborator::default().program(&project, file) {
        if machine.load(vec![statement]).is_err() {
            continue;
        }
        let report = match machine.run(&mut Sandbox::default(), STEPS) {
            Status::Failed(report) => *report,
            Status::Finished | Status::Exited(_) => continue,
            _ => machine.interrupt(),
        };
        report
            .span
            .iter()
            .chain(report.calls.iter().flat_map(|it| &it.span))
            .for_each(|it| _ = &text[it.range]);
    }
}

fn type_in(mut text: &str) {
    let (mut toplevel, mut host) =
        (Toplevel::new("/", &Isolated, Machine::new(LIMITS)), Sandbox::default());
    while !text.is_empty() {
        let (phrase, rest) = text.split_at(phrases::length(text).unwrap_or(text.len()));
        toplevel.enter(phrase);
        text = rest;
        for count in 0.. {
            if count == 4 {
                toplevel.interrupt();
            }
            match toplevel.step(&Isolated, &mut host, STEPS) {
                Event::Idle => break,
                Event::Exit(_) => return,
                Event::Diagnostics(all) => {
                    for (_, text, range) in
                        all.iter().map(|it| toplevel.locate(toplevel.file(), it.range))
                    {
                        _ = &text[range];
                    }
                }
                _ => assert!(count < 100),
            }
        }
    }
}
