//! The rules for calls. A call of the library runs by the same rules as any other, but unseen.

use std::rc::Rc;

use hindsight_typeck::program::{Constant, DataType, Head, Inspect, Label, Span, Type, View};

use super::{Complaint, End, Form, Frame, Node, Outcome, Rule, Signature, Stepper, Term};
use crate::heap::Memory;
use crate::value::{Kind, Value, tag};

/// How many of the latest pending calls a new one is compared with, and how many parts in all.
const COMPARED_CALLS: usize = 12;
const COMPARED_PARTS: usize = 64;

/// The most changes that an [`Origin`] lists.
const CHANGES: usize = 100;

#[derive(Clone)]
pub(crate) enum Callable {
    /// A `fun` with no free variables, and its name if a `let` gave it one.
    Function(&'static str, Rc<Node>),
    /// An application with too few arguments.
    Partial(Rc<Node>),
    Primitive(&'static str, usize),
    /// A function of the library as the user's code sees it, with its type.
    Library(Value, Type),
}

pub(super) struct LibraryCall {
    pub(super) call: Term,
    result_type: Type,
    /// The size of the heap when it began, and whether it has changed a block that is older.
    heap_size: usize,
    has_assigned: bool,
}

/// The call of the library that made a value, and those that have changed it since.
#[derive(Clone)]
pub(super) struct Origin {
    pub(super) call: Term,
    pub(super) changes: Vec<Term>,
}

pub(super) struct PendingCall {
    /// The function and its arguments.
    values: Vec<Value>,
    heap_size: usize,
    epoch: u64,
}

pub(crate) enum CallEvent {
    Call(Term),
    TailCall(Term),
    /// With a value or an exception. It ends the latest call, and those that it has replaced.
    Return(Result<Value, Value>),
}

impl Stepper {
    pub(super) fn application(
        &mut self,
        node: &Rc<Node>,
        labels: &Rc<[Label]>,
    ) -> Outcome<(Rule, Term)> {
        let (function, given) = (node.value(0), node.parts.len() - 1);
        let Some(callable) = self.callable(function).cloned() else {
            let arrow = Type::Apply(Head::Arrow, [Type::Any, Type::Any].into());
            self.check_all([(function, &arrow)])?;
            self.need_known(function)?;
            return Err(End::Stuck(Complaint::WrongType(function, arrow)));
        };
        let arity = self.missing_labels(function).len();
        if given < arity
            && let Callable::Function("", lambda) = &callable
            && !self.globals.names.contains_key(&function)
            && let Some(rest) = self.partial_beta(lambda, &node.values()[1..])
        {
            return Ok((Rule::Call, rest));
        }
        if given < arity {
            return Ok((
                Rule::Build,
                Term::Value(self.new_function(Callable::Partial(node.clone()))),
            ));
        }
        if given > arity {
            return Ok((Rule::Build, split(node, labels, arity)));
        }
        let values = self.without_partials(node.values());
        let (call, arguments) = (Term::Node(node.clone()), &values[1..]);
        match (self.callable(values[0]).cloned().unwrap_or(callable), self.is_in_library()) {
            (Callable::Function(_, function), true) if is_library(&function) => {
                Ok((Rule::Call, self.beta(&function, arguments)?))
            }
            (Callable::Primitive(key, _), true) => {
                Ok((Rule::Library, self.operation(key, arguments)?))
            }
            (_, true) => {
                self.cross_boundary(Frame::Callback(self.clock));
                Ok((Rule::Callback, call))
            }
            (Callable::Function(_, function), false) if !is_library(&function) => {
                let body = self.beta(&function, arguments)?;
                self.begin_call(call, values)?;
                Ok((Rule::Call, body))
            }
            (Callable::Library(code, ty), false) => {
                Ok((Rule::Library, self.enter_library(call, code, &ty, arguments)?))
            }
            (_, false) => {
                Ok((Rule::Library, self.enter_library(call, values[0], &Type::Any, arguments)?))
            }
        }
    }

    /// (fun p -> e) v  ⟶  e[v/p]
    fn beta(&mut self, function: &Node, arguments: &[Value]) -> Outcome {
        for (parameter, &argument) in function.parts.iter().zip(arguments) {
            if !self.matches(parameter, argument)?
                && let Form::Function(signature) = &function.form
            {
                return Ok(self.match_failure(signature.position.as_deref()));
            }
        }
        Ok(function.parts[arguments.len()].substitute(&self.bound))
    }

    /// (fun x y -> e) v  ⟶  fun y -> e[v/x]
    ///
    /// That is only for the user's nameless functions. `add 1` says more as it is.
    fn partial_beta(&mut self, function: &Node, arguments: &[Value]) -> Option<Term> {
        let Form::Function(signature) = &function.form else { return None };
        let ((given, rest), labels) = (function.parts.split_at(arguments.len()), &signature.labels);
        if signature.is_library
            || self.is_in_library()
            || labels.iter().any(|it| *it != Label::Plain)
        {
            return None;
        }
        let variable =
            |parameter: &Term| match parameter.node().map(|it| (&it.form, it.parts.len()))? {
                (Form::Bind(variable), 0) => Some(*variable),
                _ => None,
            };
        self.bound = given
            .iter()
            .map(variable)
            .zip(arguments)
            .map(|(it, &value)| Some((it?, value)))
            .collect::<Option<_>>()?;
        let signature = Signature {
            labels: labels[given.len()..].to_vec(),
            position: signature.position.clone(),
            is_library: false,
        };
        Some(
            Term::at(function.span, Form::Function(Rc::new(signature)), rest.to_vec())
                .substitute(&self.bound),
        )
    }

    /// A call with nothing waiting between it and the last one is a tail call, and takes its place.
    fn begin_call(&mut self, call: Term, values: Vec<Value>) -> Outcome<()> {
        let mut room = COMPARED_PARTS;
        let is_same = |it: &PendingCall| {
            it.epoch == self.epoch
                && it.values.iter().zip(&values).all(|(&a, &b)| self.are_same(a, b, &mut room))
        };
        if self.pending_calls.iter().rev().take(COMPARED_CALLS).any(is_same) {
            return Err(End::Repeats);
        }
        let event = match self.context.last() {
            Some(&Frame::Call(first)) => {
                if self.pending_calls.len() - first > COMPARED_CALLS {
                    self.pending_calls.remove(first);
                }
                CallEvent::TailCall(call)
            }
            _ => {
                self.context.push(Frame::Call(self.pending_calls.len()));
                CallEvent::Call(call)
            }
        };
        self.pending_calls.push(PendingCall {
            values,
            heap_size: self.heap.words.len(),
            epoch: self.epoch,
        });
        self.events.iter_mut().zip([event]).for_each(|(all, event)| all.push(event));
        Ok(())
    }

    /// `false` if that cannot be told from so many parts.
    fn are_same(&self, a: Value, b: Value, room: &mut usize) -> bool {
        if a == b || !a.is_block() || self.callable_index(a).is_some() {
            return a == b;
        }
        let (words, Some(less)) = (&self.heap.words, room.checked_sub(1)) else { return false };
        *room = less;
        match (self.heap.view(a.0), self.heap.view(b.0)) {
            (View::Constant(Constant::Float(a)), View::Constant(Constant::Float(b))) => {
                a.to_bits() == b.to_bits()
            }
            (View::Constant(a), View::Constant(b)) => a == b,
            (View::Block(_, first), View::Block(_, second))
                if words.header(a) == words.header(b) =>
            {
                first.iter().zip(second).all(|(&a, &b)| self.are_same(Value(a), Value(b), room))
            }
            _ => false,
        }
    }

    fn enter_library(
        &mut self,
        call: Term,
        code: Value,
        ty: &Type,
        arguments: &[Value],
    ) -> Outcome {
        let result_type = self.check_arguments(ty, arguments)?;
        let arguments = Vec::from_iter(arguments.iter().map(|&it| self.unboxed(it)));
        let span = call.node().map_or(Span::NOWHERE, |it| it.span);
        let heap_size = self.heap.words.len();
        self.cross_boundary(Frame::Library(Box::new(LibraryCall {
            call,
            result_type,
            heap_size,
            has_assigned: false,
        })));
        Ok(Term::call(span, Rc::default(), code, &arguments))
    }

    pub(super) fn leave_library(&mut self, result: Value) -> Outcome {
        let Some(Frame::Library(it)) = self.context.last() else { return Ok(Term::Value(result)) };
        let (call, ty, is_new) =
            (it.call.clone(), it.result_type.clone(), result.index() >= it.heap_size);
        self.check_result(result, &ty)?;
        let is_bytes = ty == Type::Abstract && self.heap.words.bytes(result).is_some();
        if is_new && (is_bytes || self.is_opaque(result)) {
            self.origins.entry(result).or_insert(Origin { call, changes: Vec::new() });
        }
        self.pop_frame(Ok(result));
        Ok(Term::Value(result))
    }

    /// The rule that the current call of the library is shown as.
    pub(super) fn library_rule(&self) -> Rule {
        let name = self.redex().node().and_then(|it| self.globals.names.get(&it.value(0)));
        let is_word = |it: &str| it.starts_with(char::is_alphabetic) && it != "mod";
        if name.is_none_or(|it| is_word(it)) { Rule::Library } else { Rule::Operator }
    }

    fn cross_boundary(&mut self, frame: Frame) {
        self.boundaries.push(self.context.len());
        self.context.push(frame);
    }

    /// Leaves the innermost frame, with a value or an exception.
    pub(super) fn pop_frame(&mut self, result: Result<Value, Value>) -> Option<Frame> {
        let frame = self.context.pop()?;
        self.boundaries.pop_if(|it| *it == self.context.len());
        match &frame {
            Frame::Call(before) => {
                self.pending_calls.truncate(*before);
                self.events.iter_mut().for_each(|all| all.push(CallEvent::Return(result)));
            }
            Frame::Library(it) if it.has_assigned => self.note_change(&it.call),
            _ => {}
        }
        Some(frame)
    }

    /// Of the arguments that have an origin, the first is taken to be the one that has changed.
    fn note_change(&mut self, call: &Term) {
        let arguments =
            call.node().map(|it| self.without_partials(it.values())).unwrap_or_default();
        let is_data = |it: &&Value| self.origins.contains_key(it) && self.callable(**it).is_none();
        let Some(changed) = arguments.iter().find(is_data) else { return };
        match self.origins.get_mut(changed) {
            Some(origin) if origin.changes.len() < CHANGES => origin.changes.push(call.clone()),
            _ => _ = self.origins.remove(changed),
        }
    }

    pub(super) fn assign(&mut self, block: Value, address: usize, value: Value) -> Value {
        self.note_assignment(block);
        self.heap.words[address] = value.0;
        Value::UNIT
    }

    pub(super) fn note_assignment(&mut self, block: Value) {
        if self.pending_calls.last().is_some_and(|it| block.index() < it.heap_size) {
            self.forget_pending_calls();
        }
        if let Some(Frame::Library(it)) = self.boundaries.last().map(|&at| &mut self.context[at]) {
            it.has_assigned |= block.index() < it.heap_size;
        }
    }

    /// After this, a call may turn out differently from a pending one that looks the same.
    pub(super) fn forget_pending_calls(&mut self) {
        self.epoch += 1;
    }

    pub(crate) fn closure(&mut self, name: &'static str, function: &Rc<Node>) -> Value {
        self.new_function(Callable::Function(name, function.clone()))
    }

    pub(super) fn new_function(&mut self, callable: Callable) -> Value {
        self.callables.push(callable);
        self.heap.block(Kind::new(self.callables.len() as u32 - 1, tag::CLOSURE), &[])
    }

    pub(super) fn callable_index(&self, value: Value) -> Option<usize> {
        self.heap.words.kind(value).filter(|it| it.tag() == tag::CLOSURE).map(Kind::descriptor)
    }

    pub(crate) fn callable(&self, value: Value) -> Option<&Callable> {
        self.callables.get(self.callable_index(value)?)
    }

    /// The label of each parameter that a function still waits for.
    pub(crate) fn missing_labels(&self, mut function: Value) -> &[Label] {
        let mut given = 0;
        let labels = loop {
            match self.callable(function) {
                Some(Callable::Partial(call)) => {
                    (function, given) = (call.value(0), given + call.parts.len() - 1)
                }
                Some(Callable::Library(code, _)) => function = *code,
                Some(Callable::Primitive(_, arity)) => break &[Label::Plain; 8][..*arity.min(&8)],
                Some(Callable::Function(_, node)) if let Form::Function(it) = &node.form => {
                    break &it.labels[..];
                }
                _ => break &[],
            }
        };
        labels.get(given..).unwrap_or_default()
    }

    /// A function and its arguments, with those that a partial application holds.
    fn without_partials(&self, mut values: Vec<Value>) -> Vec<Value> {
        while let Some(Callable::Partial(call)) = self.callable(values[0]) {
            values.splice(..1, call.values());
        }
        values
    }

    /// Whether the library's interface says that this function returns `()`.
    pub(super) fn returns_unit(&self, function: Value) -> bool {
        let Some(Callable::Library(_, ty)) = self.callable(function) else { return false };
        let mut result = ty;
        while let Type::Apply(Head::Arrow, parts) = result {
            result = &parts[1];
        }
        *result == self.catalogue.plain(DataType::UNIT)
    }

    /// Whether it is a value of the library's that no literal can show.
    pub(super) fn is_opaque(&self, value: Value) -> bool {
        match self.heap.view(value.0) {
            View::Block(shape, _) => shape.is_hidden,
            View::Constant(Constant::Constructor(..)) => {
                self.catalogue.variant_of(&self.heap, value).is_none()
            }
            View::Constant(_) => false,
            View::Abstract => true,
            View::Function => match self.callable(self.without_partials(vec![value])[0]) {
                Some(Callable::Function(_, function)) => is_library(function),
                Some(Callable::Library(..)) => false,
                _ => true,
            },
        }
    }
}

pub(super) fn is_library(function: &Node) -> bool {
    matches!(&function.form, Form::Function(it) if it.is_library)
}

/// f v₁ v₂  ⟶  (f v₁) v₂, where f takes `arity` arguments at once
fn split(node: &Node, labels: &[Label], arity: usize) -> Term {
    let (first, later) = node.parts.split_at(1 + arity);
    let parts = [&[node.with_parts(first.to_vec())], later].concat();
    Term::at(node.span, Form::Apply(labels.get(arity..).unwrap_or_default().into()), parts)
}
