//! `#trace`, which prints the arguments and the result of each call of a function.
//!
//! The function's frame is kept, with the function's number in place of the closure, and the call is
//! made again after it. So its end comes back here.

use hindsight_typeck::program::Label;
use hindsight_typeck::{Extent, Place, show_value};

use super::Machine;
use super::exceptions::Handler;
use crate::code::{CLOSURE, Code, FIRST_ARGUMENT, Op, Register};
use crate::host::Host;
use crate::primitives::{Outcome, Trap};
use crate::value::Value;

impl Machine {
    /// Lets the functions that are loaded from now on be traced, for a little of their speed.
    pub fn allow_tracing(&mut self) {
        self.definitions.is_traceable = true;
    }

    /// Starts or stops tracing. Returns whether the function was traced before, or `None` if it is
    /// not one of the user's functions.
    pub fn set_traced(&mut self, function: u64, is_traced: bool) -> Option<bool> {
        let kind = self.heap.closure_in(Value(function))?;
        let first = &mut self.code.ops[self.code.entries[kind.descriptor()].start as usize];
        let was_traced = match first {
            Op::Traced => true,
            Op::Untraced => false,
            _ => return None,
        };
        *first = if is_traced { Op::Traced } else { Op::Untraced };
        Some(was_traced)
    }

    /// Stops all tracing, and returns the names of the functions that were traced.
    pub fn stop_tracing(&mut self) -> Vec<String> {
        let traced =
            self.code.ops.iter_mut().zip(&self.code.sites).filter(|it| matches!(it.0, Op::Traced));
        let names = traced.map(|(op, site)| {
            *op = Op::Untraced;
            self.code.functions[site.function as usize].name.clone()
        });
        names.rev().collect()
    }

    /// As in OCaml, a function of several parameters is shown taking them one by one.
    pub(super) fn trace_call(&mut self, address: usize, host: &mut dyn Host) -> Outcome<()> {
        let function = self.code.site(address).function as usize;
        let labels = self.code.functions[function].labels.clone();
        for (index, label) in labels.iter().enumerate() {
            let label = match label {
                Label::Required(name) => format!("{name}:"),
                Label::Optional(name) => format!("?{name}:"),
                Label::Plain | Label::Hidden => String::new(),
            };
            let argument = self.show(self.stack.get(usize::from(FIRST_ARGUMENT) + index));
            self.print_trace(host, function, index, &format!("<-- {label}{argument}"));
            if index + 1 < labels.len() {
                self.print_trace(host, function, index, "--> <fun>");
            }
        }
        let (base, at) = (self.stack.base, FIRST_ARGUMENT + labels.len() as Register);
        self.stack.words.copy_within(base..base + usize::from(at), base + usize::from(at));
        self.push_frame(at, Code::TRACE_RESULT as usize)?;
        self.stack.words[base + usize::from(CLOSURE)] = Value::size(function).0;
        self.handlers.push(Handler { base, to: FIRST_ARGUMENT, target: Code::TRACE_EXCEPTION });
        Ok(())
    }

    pub(super) fn trace_result(&mut self, host: &mut dyn Host) -> usize {
        self.handlers.pop();
        let (function, arity) = self.traced_function();
        let result = self.stack.get(usize::from(FIRST_ARGUMENT) + arity);
        self.print_trace(host, function, arity - 1, &format!("--> {}", self.show(result)));
        self.return_with(result)
    }

    pub(super) fn trace_exception(&mut self, host: &mut dyn Host) -> Trap {
        let ((function, arity), exception) =
            (self.traced_function(), self.stack.get(FIRST_ARGUMENT));
        self.print_trace(host, function, arity - 1, &format!("raises {}", self.show(exception)));
        Trap::Raise(exception)
    }

    fn traced_function(&self) -> (usize, usize) {
        let function = self.stack.get(CLOSURE).number() as usize;
        (function, self.code.entries[function].arity.into())
    }

    fn show(&self, value: Value) -> String {
        show_value(&self.heap, value.0, Place::Alone, Extent::TOPLEVEL)
    }

    /// `given` is how many arguments the function has had before.
    fn print_trace(&mut self, host: &mut dyn Host, function: usize, given: usize, event: &str) {
        let name = Some(&*self.code.functions[function].name)
            .filter(|it| !it.is_empty())
            .unwrap_or("<fun>");
        self.channels.print(host, &format!("{name}{} {event}\n", "*".repeat(given)));
        self.spend(1024);
    }
}
