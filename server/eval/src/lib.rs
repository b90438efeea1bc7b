//! Runs programs of the [core language](hindsight_typeck::program), in safe Rust.
//!
//! ```
//! use hindsight_eval::{Machine, Sandbox, Status};
//! use hindsight_typeck::{Elaborator, Isolated, Project};
//!
//! let mut project = Project::default();
//! let file = project.set("hello.ml", "let () = print_int (6 * 7)");
//! project.check_program(file, &Isolated);
//!
//! let (mut machine, mut host) = (Machine::default(), Sandbox::default());
//! machine.load(Elaborator::default().program(&project, file)).unwrap();
//! assert!(matches!(machine.run(&mut host, 1_000), Status::Finished));
//! machine.flush(&mut host);
//! assert_eq!(host.output, b"42");
//! ```
//!
//! This crate knows nothing of syntax trees or inference, and reaches files, clocks and terminals
//! only through a [`Host`]. The compiler is recursive, so deeply nested input needs
//! [`with_deep_stack`](hindsight_typeck::with_deep_stack). Running is not.
//!
//! The modules are layers, and each imports only from those above it in this table.
//!
//! | layer | job |
//! | --- | --- |
//! | `host` | what a program can ask of the world |
//! | `value` | values as 64-bit words |
//! | `heap` | blocks, and the garbage collector |
//! | `code` | the machine's instructions |
//! | `primitives` | the functions that the library does not write in OCaml |
//! | `compile` | from core terms to instructions |
//! | `library` | the standard library's code, loaded one definition at a time |
//! | `report` | a failure in the user's terms |
//! | `machine` | the interpreter |
//! | `stepper` | evaluation by substitution, one rule at a time |
//! | `trace` | the steps of one evaluation, as text |
//! | `witness` | the search for a call on which a type error goes wrong |

mod code;
mod compile;
mod heap;
mod host;
mod library;
mod machine;
mod primitives;
mod report;
mod stepper;
mod trace;
mod value;
mod witness;

pub use host::{File, FileRequest, Host, Limits, Opening, Sandbox, Stream, TestOutcome};
pub use machine::{Machine, Obstacle, Status};
pub use report::{Call, Cause, Report};
pub use stepper::{Rule, Stepper};
pub use trace::{Ending, Outcome, Step, Trace, TracedCall};
pub use witness::{Search, Witness, WitnessKind};
