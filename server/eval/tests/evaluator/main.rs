//! Whole programs, run in a sandbox.

mod bad_programs;
mod failures;
mod newer;
mod programs;

use hindsight_eval::{Host, Limits, Machine, Report, Sandbox, Status};
use hindsight_typeck::{Code, Elaborator, Isolated, Project, with_deep_stack};

/// Small enough that a test reaches them soon.
const SMALL: Limits = Limits { stack: 4 << 20, heap: 16 << 20 };

/// A machine that is ready to run `text`, which must have no error but holes.
fn load(text: &str, limits: Limits) -> Machine {
    let mut project = Project::default();
    let file = project.set("case.ml", text);
    project.check_program(file, &Isolated);
    let mut errors = project.view(file).diagnostics();
    errors.retain(|it| it.is_error() && it.code != Code::TypedHole);
    assert_eq!(errors, []);
    let mut machine = Machine::new(limits);
    machine.load(Elaborator::default().program(&project, file)).expect("no obstacle");
    machine
}

/// Runs slices of so many steps, until the program stops for another reason.
fn run_on(machine: &mut Machine, host: &mut dyn Host, slice: u64) -> Status {
    loop {
        match machine.run(host, slice) {
            Status::Paused => {}
            status => return status,
        }
    }
}

/// What a program prints, and its failure if it has one.
fn outcome(text: &str, limits: Limits, slice: u64) -> (String, Option<Report>) {
    let run = || {
        let (mut machine, mut host) = (load(text, limits), Sandbox::default());
        let status = run_on(&mut machine, &mut host, slice);
        machine.load_ending();
        run_on(&mut machine, &mut host, slice);
        machine.flush(&mut host);
        let report = if let Status::Failed(report) = status { Some(*report) } else { None };
        (String::from_utf8_lossy(&host.output).into(), report)
    };
    with_deep_stack(run).expect("a thread")
}

#[track_caller]
fn prints(text: &str, limits: Limits, expected: &str) {
    let (output, failure) = outcome(text, limits, u64::MAX);
    assert_eq!((output.as_str(), failure.map(|it| it.message)), (expected, None));
}
