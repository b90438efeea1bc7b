//! Words for a type error that only `-strict-sequence` causes.

use crate::base::Warning;
use crate::diagnose::{Code, Draft, Severity, Written, describe};
use crate::infer::{Inference, Task};

/// `strict` is the inference under that flag, and its first error becomes the warning.
pub(crate) fn warning(
    task: Task,
    strict: &Inference,
    written: impl FnOnce() -> Written,
) -> Option<Draft> {
    let mut draft =
        describe(task, strict, written).into_iter().find(|it| it.diagnostic.is_error())?;
    let diagnostic = &mut draft.diagnostic;
    (diagnostic.severity, diagnostic.code) = (Severity::Warning, Code::StrictSequence);
    diagnostic.message += "\nthe build has `-strict-sequence`, by which whatever stands before a `;` \
        or in a loop has type `unit`; pass any other result to `ignore`";
    diagnostic.suspects.clear();
    diagnostic.fixes.clear();
    Some(draft.numbered(Warning::NonUnitStatement))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::is_quiet;
    use crate::diagnose::warnings::tests::{builds, stops};

    const TWICE: &str = "let twice f = f (); f ()";

    #[test]
    fn a_statement_of_another_type() {
        stops("let f () = 1; 2 [@@warning \"-a\"]", &[10]);
    }

    #[test]
    fn a_use_that_needs_the_more_general_type() {
        stops(&format!("{TWICE} let n = twice (fun () -> 1)"), &[10]);
        stops(&format!("{TWICE} let again g = twice g let n = again (fun () -> 1)"), &[10]);
        stops(&format!("module M = struct {TWICE} end open M let n = twice (fun () -> 1)"), &[10]);
        builds(&format!("{TWICE} let () = twice print_newline"));
        is_quiet(&format!("{TWICE} let n = twice (fun () -> 1)"), "strict-sequence");
    }

    #[test]
    fn a_signature_that_needs_it() {
        stops(&format!("{TWICE}\n---\nval twice : (unit -> 'a) -> 'a"), &[10]);
        stops(
            &format!("module M : sig val twice : (unit -> 'a) -> 'a end = struct {TWICE} end"),
            &[10],
        );
        builds(&format!("{TWICE}\n---\nval twice : (unit -> unit) -> unit"));
    }
}
