//! Functions, and the closures that hold the variables that they capture.
//!
//! A function that captures nothing has one closure, which is made here.

use hindsight_typeck::program::{Function, Label, Variable};

use super::builder::{Builder, nth};
use super::{Compiler, Destination, Place};
use crate::code::{CLOSURE, Entry, FIRST_ARGUMENT, FunctionInfo, Op, Operand};
use crate::value::{Kind, tag};

/// Whether a function is one of a `let rec`.
#[derive(Clone, Copy)]
enum Recursion {
    No,
    /// By this name.
    As(Variable),
}

impl Compiler<'_> {
    /// Gives a function its number, by which it can be called before it is compiled.
    pub(super) fn declare_function(&mut self, name: &str, labels: Box<[Label]>) -> u32 {
        let name = match self.module {
            Some(module) if module != "Stdlib" && !name.is_empty() => format!("{module}.{name}"),
            _ => name.into(),
        };
        self.is_too_large |= labels.len() > 1000;
        self.code.entries.push(Entry {
            start: 0,
            arity: labels.len() as u16,
            is_library: self.module.is_some(),
        });
        self.code.functions.push(FunctionInfo { name, labels, frame_size: 0 });
        self.code.entries.len() as u32 - 1
    }

    fn declare(&mut self, function: &Function) -> u32 {
        self.declare_function(
            function.name,
            function.parameters.iter().map(|it| it.label).collect(),
        )
    }

    /// The one closure of a function that captures nothing.
    pub(super) fn only_closure(&mut self, number: u32) -> Place {
        let closure = self.heap.block(Kind::new(number, tag::CLOSURE), &[]);
        self.constant(closure)
    }

    pub(super) fn closure(&mut self, function: &Function) -> Place {
        let (number, captured) = (self.declare(function), self.captured_by(function));
        self.compile_function(function, number, &captured, Recursion::No);
        if captured.is_empty() {
            return self.only_closure(number);
        }
        let (to, fields) =
            (self.new_register(), Vec::from_iter(captured.iter().map(|&it| self.variable(it))));
        self.construct(to, Kind::new(number, tag::CLOSURE), &fields);
        Place::Function(Operand::Register(to), number)
    }

    /// `let rec f … and g …`
    pub(super) fn recursive_closures(&mut self, functions: &[(Variable, &Function)]) {
        let numbers = Vec::from_iter(functions.iter().map(|it| self.declare(it.1)));
        let are_closed = functions.iter().all(|it| self.captured_by(it.1).is_empty());
        let first = self.new_registers(if are_closed { 0 } else { functions.len() });
        for (at, (&(variable, _), &number)) in functions.iter().zip(&numbers).enumerate() {
            let place = match are_closed {
                true => self.only_closure(number),
                false => Place::Function(Operand::Register(nth(first, at)), number),
            };
            self.locals.insert(variable.id, place);
        }
        // A closure may capture one that is made after it. That field is set afterwards.
        let mut later = Vec::new();
        for (at, (&(variable, function), &number)) in functions.iter().zip(&numbers).enumerate() {
            let mut captured = self.captured_by(function);
            captured.retain(|&it| it != variable);
            self.compile_function(function, number, &captured, Recursion::As(variable));
            if are_closed {
                continue;
            }
            let fields = Vec::from_iter(captured.iter().enumerate().map(|(index, &it)| {
                let Some(other) = functions[at..].iter().position(|(own, _)| *own == it) else {
                    return self.variable(it);
                };
                let (block, from) = (nth(first, at), nth(first, at + other));
                later.push(Op::SetField { block, index: index as u32, from });
                Place::UNIT
            }));
            self.construct(nth(first, at), Kind::new(number, tag::CLOSURE), &fields);
        }
        later.into_iter().for_each(|it| self.emit(it));
    }

    /// The variables of the current frame and closure that a function uses.
    fn captured_by(&self, function: &Function) -> Vec<Variable> {
        let mut captured = Vec::new();
        function.body.for_each_variable(&mut |variable| {
            if let Some(Place::At(operand) | Place::Function(operand, _)) =
                self.locals.get(&variable.id)
                && let Operand::Register(_) | Operand::Captured(_) = operand
            {
                captured.push(variable);
            }
        });
        captured.sort_by_key(|it| it.id);
        captured.dedup();
        captured
    }

    fn compile_function(
        &mut self,
        function: &Function,
        number: u32,
        captured: &[Variable],
        recursion: Recursion,
    ) {
        let mut moved =
            Vec::from_iter((0..).zip(captured).map(|(index, it)| (*it, Operand::Captured(index))));
        if let Recursion::As(own) = recursion
            && let Place::Function(Operand::Register(_), _) = self.variable(own)
        {
            moved.push((own, Operand::Register(CLOSURE)));
        }
        let outside = Vec::from_iter(moved.iter().map(|it| (it.0.id, self.variable(it.0))));
        for (variable, operand) in moved {
            let place = match self.variable(variable) {
                Place::Function(_, number) => Place::Function(operand, number),
                _ => Place::At(operand),
            };
            self.locals.insert(variable.id, place);
        }
        for (offset, parameter) in function.parameters.iter().enumerate() {
            self.locals
                .insert(parameter.variable.id, Place::in_register(nth(FIRST_ARGUMENT, offset)));
        }
        let (is_named, is_inner) = (!function.name.is_empty(), self.function.is_in_named_function);
        self.in_function(number, |this| {
            this.function.is_in_named_function = is_named || is_inner;
            // What such a function calls cannot call it back, so keeping its frame takes no more
            // than a bounded space. Its arguments are then still there if the call fails.
            this.function.keeps_frame = this.module.is_some()
                && is_named
                && !is_inner
                && matches!(recursion, Recursion::No);
            if this.definitions.is_traceable && this.module.is_none() {
                this.emit_at(Op::Untraced, function.span);
            }
            this.term(&function.body, Destination::Return);
        });
        function.parameters.iter().for_each(|it| _ = self.locals.remove(&it.variable.id));
        self.locals.extend(outside);
    }

    /// Has `body` emit the instructions of the function with this number.
    pub(super) fn in_function(&mut self, number: u32, body: impl FnOnce(&mut Self)) {
        let builder = Builder::new(number, self.code.entries[number as usize].arity.into());
        let outer = std::mem::replace(&mut self.function, builder);
        body(self);
        std::mem::replace(&mut self.function, outer).finish(self.code);
    }
}
