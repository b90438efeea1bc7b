//! Pattern matching, as a backtracking automaton (Le Fessant and Maranget, 2001).
//!
//! Each case is a row of tests that are still to be made. Consecutive rows that start by testing the
//! same value for a constructor share that test. A row that fails goes on to the next group. No
//! case is compiled twice, so a variable can simply stay in the register that its value came into.

use std::collections::VecDeque;

use hindsight_typeck::program::{Case, Match, Pattern, Position, Shape, Span, Term, Variable};
use rustc_hash::FxHashMap;

use super::builder::nth;
use super::{Compiler, Destination, Place};
use crate::code::{Activity, Address, Comparison, Op, Operand, Register, switch_index};
use crate::value::{Kind, Value};

/// From so many constructors on, a table of jumps is faster than trying each.
const SWITCH_FROM: usize = 4;
const LARGEST_SWITCH: usize = 512;

/// How many shared tests deep rows are still grouped, which bounds the compiler's recursion.
const SHARING_DEPTH: usize = 64;

/// What a pattern is matched against.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject<'t> {
    Value(Register),
    /// The `a, b` of `match a, b with`, which is built only if a variable needs it.
    Tuple(&'t [Register]),
}

struct Row<'t> {
    /// The next is the last.
    tests: Vec<(Subject<'t>, &'t Pattern)>,
    bindings: Vec<(Variable, Subject<'t>)>,
    then: Then<'t>,
}

/// What follows when a row has matched.
#[derive(Clone, Copy)]
enum Then<'t> {
    Case {
        case: &'t Case,
        destination: Destination,
        end: Address,
    },
    /// Moves the variables to the registers from `first` on, and jumps.
    Join {
        variables: &'t [Variable],
        first: Register,
        target: Address,
    },
    /// Goes on with the next instruction.
    Continue,
}

/// The constructor that a test is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Head {
    Immediate(Value),
    Block(Kind, usize),
}

impl<'t> Row<'t> {
    fn new(subject: Subject<'t>, pattern: &'t Pattern, then: Then<'t>) -> Self {
        Self { tests: vec![(subject, pattern)], bindings: Vec::new(), then }
    }

    /// The next test that can fail or needs code.
    fn next_test(&mut self) -> Option<(Subject<'t>, &'t Pattern)> {
        loop {
            match self.tests.pop()? {
                (_, Pattern::Any) => {}
                (subject, Pattern::Bind(variable, inner)) => {
                    self.bindings.push((*variable, subject));
                    self.tests.push((subject, inner));
                }
                (Subject::Tuple(parts), Pattern::Block(_, patterns)) => self
                    .tests
                    .extend(parts.iter().map(|&it| Subject::Value(it)).zip(patterns).rev()),
                test => return Some(test),
            }
        }
    }

    fn add_fields(&mut self, first: Register, patterns: &'t [Pattern]) {
        let tests =
            patterns.iter().enumerate().map(|(at, it)| (Subject::Value(nth(first, at)), it));
        self.tests.extend(tests.rev());
    }
}

impl Compiler<'_> {
    pub(super) fn matching(&mut self, matching: &Match, destination: Destination) {
        let Match { scrutinee, cases, handlers, position } = matching;
        let (end, handler) = (self.new_label(), self.new_label());
        let caught = self.new_registers(usize::from(!handlers.is_empty()));
        self.with_registers(|this| {
            if !handlers.is_empty() {
                this.emit(Op::PushHandler { to: caught, target: handler });
            }
            let parts = match scrutinee {
                Term::Block(Shape::TUPLE, parts) if !cases.is_empty() => &parts[..],
                _ => std::slice::from_ref(scrutinee),
            };
            let places = match handlers.is_empty() {
                true => parts.iter().map(|it| this.evaluate(it)).collect(),
                false => this.evaluate_all(parts),
            };
            let parts = Vec::from_iter(places.into_iter().map(|it| this.register(it)));
            if !handlers.is_empty() {
                this.emit(Op::PopHandler);
            }
            let subject =
                if let [only] = parts[..] { Subject::Value(only) } else { Subject::Tuple(&parts) };
            if cases.is_empty() {
                this.deliver(Place::in_register(parts[0]), destination);
                return this.leave_branch(end, destination);
            }
            this.cases(subject, cases, destination, end, position.span);
            this.no_match(&parts, *position);
        });
        if !handlers.is_empty() {
            self.place_label(handler);
            self.cases(Subject::Value(caught), handlers, destination, end, position.span);
            self.emit_at(Op::Reraise { from: caught }, position.span);
        }
        self.place_label(end);
    }

    /// If no case matches, it goes on with the next instruction.
    fn cases(
        &mut self,
        subject: Subject,
        cases: &[Case],
        destination: Destination,
        end: Address,
        span: Span,
    ) {
        let rows = cases
            .iter()
            .map(|case| Row::new(subject, &case.pattern, Then::Case { case, destination, end }));
        let fail = self.new_label();
        self.rows(rows.collect(), fail, 0, span);
        self.place_label(fail);
    }

    fn no_match(&mut self, parts: &[Register], position: Position) {
        self.emit_at(Op::Fail, position.span);
        self.note(
            Activity::NoMatch(position),
            Vec::from_iter(parts.iter().map(|&it| Operand::Register(it))),
        );
    }

    /// `let pattern = value`
    pub(super) fn destructure(&mut self, pattern: &Pattern, value: &Term, position: Position) {
        let parts = match (pattern, value) {
            (Pattern::Block(..), Term::Block(Shape::TUPLE, parts)) => &parts[..],
            _ => std::slice::from_ref(value),
        };
        let parts =
            Vec::from_iter(self.evaluate_all(parts).into_iter().map(|it| self.register(it)));
        let subject =
            if let [only] = parts[..] { Subject::Value(only) } else { Subject::Tuple(&parts) };
        let (fail, end) = (self.new_label(), self.new_label());
        self.row(Row::new(subject, pattern, Then::Continue), fail, position.span);
        self.emit(Op::Jump { target: end });
        self.place_label(fail);
        self.no_match(&parts, position);
        self.place_label(end);
    }

    fn rows(&mut self, mut rows: VecDeque<Row>, fail: Address, depth: usize, span: Span) {
        while let Some(mut first) = rows.pop_front() {
            let mut group = Vec::new();
            let start = self.head(&mut first).filter(|_| depth < SHARING_DEPTH);
            while let Some((from, _)) = start
                && let Some((_, head)) =
                    rows.front_mut().and_then(|it| self.head(it)).filter(|it| it.0 == from)
            {
                group.extend(rows.pop_front().map(|row| (head, row)));
            }
            let next = if rows.is_empty() { fail } else { self.new_label() };
            self.with_registers(|this| match start {
                Some((from, head)) if !group.is_empty() => {
                    this.switch(from, [(head, first)].into_iter().chain(group), next, depth, span)
                }
                _ => this.row(first, next, span),
            });
            if next != fail {
                self.place_label(next);
            }
        }
    }

    /// The value and the constructor of a row's next test, if it is such a test.
    fn head(&mut self, row: &mut Row) -> Option<(Register, Head)> {
        let test = row.next_test()?;
        row.tests.push(test);
        let (Subject::Value(from), pattern) = test else { return None };
        Some((from, self.head_of(pattern)?))
    }

    fn head_of(&mut self, pattern: &Pattern) -> Option<Head> {
        match pattern {
            Pattern::Constant(constant) => {
                self.heap.descriptors.immediate(constant).map(Head::Immediate)
            }
            Pattern::Block(shape, fields) => {
                Some(Head::Block(self.heap.descriptors.kind(shape), fields.len()))
            }
            _ => None,
        }
    }

    /// Tests one value for each of the constructors that the rows start with.
    fn switch<'t>(
        &mut self,
        from: Register,
        rows: impl Iterator<Item = (Head, Row<'t>)>,
        fail: Address,
        depth: usize,
        span: Span,
    ) {
        let (mut arms, mut positions) =
            (Vec::<(Head, Address, VecDeque<Row>)>::new(), FxHashMap::default());
        for (head, row) in rows {
            let at = *positions.entry(head).or_insert_with(|| {
                arms.push((head, self.new_label(), VecDeque::new()));
                arms.len() - 1
            });
            arms[at].2.push_back(row);
        }
        self.jump_table(from, &Vec::from_iter(arms.iter().map(|it| (it.0, it.1))));
        let following = Vec::from_iter(arms.iter().skip(1).map(|it| it.1).chain([fail]));
        for ((head, label, mut rows), otherwise) in arms.into_iter().zip(following) {
            self.place_label(label);
            self.with_registers(|this| {
                let first = this.test_head(from, head, otherwise);
                for row in &mut rows {
                    if let Some((_, Pattern::Block(_, fields))) = row.tests.pop() {
                        row.add_fields(first, fields);
                    }
                }
                this.rows(rows, fail, depth + 1, span);
            });
        }
    }

    /// A short cut to the first arm that can match. Each arm still makes its own test.
    fn jump_table(&mut self, from: Register, arms: &[(Head, Address)]) {
        let index = |head| match head {
            Head::Immediate(value) if value.as_int().is_some() => usize::MAX,
            Head::Immediate(value) => switch_index(value, None),
            Head::Block(kind, _) => switch_index(Value::UNIT, Some(kind)),
        };
        let largest = arms.iter().map(|it| index(it.0)).max().unwrap_or_default();
        let Some(&(_, last)) =
            arms.last().filter(|_| arms.len() >= SWITCH_FROM && largest < LARGEST_SWITCH)
        else {
            return;
        };
        let mut table = vec![last; largest + 1];
        arms.iter().rev().for_each(|&(head, label)| table[index(head)] = label);
        self.emit(Op::Switch { from, count: table.len() as u16 });
        table.into_iter().for_each(|target| self.emit(Op::Jump { target }));
    }

    /// Returns the register of the first field.
    fn test_head(&mut self, from: Register, head: Head, target: Address) -> Register {
        match head {
            Head::Immediate(b) => {
                self.emit(Op::JumpUnlessIs { a: from, b, target });
                from
            }
            Head::Block(kind, count) => {
                let to = self.new_registers(count);
                self.emit(Op::Destructure { to, from, count: count as u16, kind, target });
                to
            }
        }
    }

    /// Makes the tests of one row in turn.
    fn row(&mut self, mut row: Row, fail: Address, span: Span) {
        while let Some((subject, pattern)) = row.next_test() {
            self.test(subject, pattern, &mut row, fail, span);
        }
        for (variable, subject) in row.bindings {
            let register = self.build_subject(subject);
            self.locals.insert(variable.id, Place::in_register(register));
        }
        match row.then {
            Then::Case { case, destination, end } => {
                if let Some(guard) = &case.guard {
                    self.jump_if(guard, false, fail, span);
                }
                self.term(&case.body, destination);
                self.leave_branch(end, destination);
            }
            Then::Join { variables, first, target } => {
                for (at, &variable) in variables.iter().enumerate() {
                    self.load(nth(first, at), self.variable(variable));
                }
                self.emit(Op::Jump { target });
            }
            Then::Continue => {}
        }
    }

    fn build_subject(&mut self, subject: Subject) -> Register {
        match subject {
            Subject::Value(register) => register,
            Subject::Tuple(parts) => {
                let to = self.new_register();
                self.construct(
                    to,
                    Kind::TUPLE,
                    &Vec::from_iter(parts.iter().map(|&it| Place::in_register(it))),
                );
                to
            }
        }
    }

    fn test<'t>(
        &mut self,
        subject: Subject<'t>,
        pattern: &'t Pattern,
        row: &mut Row<'t>,
        fail: Address,
        span: Span,
    ) {
        if let Pattern::Or(alternatives) = pattern {
            let variables = pattern.variables();
            let (first, target) = (self.new_registers(variables.len()), self.new_label());
            let then = Then::Join { variables: &variables, first, target };
            self.rows(
                alternatives.iter().map(|it| Row::new(subject, it, then)).collect(),
                fail,
                0,
                span,
            );
            self.place_label(target);
            let joined =
                variables.iter().enumerate().map(|(at, &it)| (it, Subject::Value(nth(first, at))));
            return row.bindings.extend(joined);
        }
        let a = self.build_subject(subject);
        match (pattern, self.head_of(pattern)) {
            (Pattern::Block(_, fields), Some(head)) => {
                row.add_fields(self.test_head(a, head, fail), fields)
            }
            (_, Some(head)) => _ = self.test_head(a, head, fail),
            (Pattern::Constant(constant), _) => {
                let b = self.evaluate_to_register(&Term::Constant(constant.clone()));
                self.emit_at(Op::JumpIf { test: Comparison::UNEQUAL, a, b, target: fail }, span);
            }
            (&Pattern::Range(first, last), _) => {
                for (test, end) in [(Comparison::LESS, first), (Comparison::GREATER, last)] {
                    self.emit(Op::JumpIfConstant { test, a, b: Value::char(end), target: fail });
                }
            }
            (Pattern::Extension(constructor, arguments), _) => {
                let head = Head::Block(Kind::EXTENSION, 1 + arguments.len());
                let a = if arguments.is_empty() { a } else { self.test_head(a, head, fail) };
                let b = self.evaluate_to_register(constructor);
                self.emit(Op::JumpIfSame { a, b, truth: false, target: fail });
                row.add_fields(nth(a, 1), arguments);
            }
            (Pattern::Through(parts), _) => {
                let (function, to) = (self.evaluate(&parts.0), self.new_register());
                let arguments = [Place::in_register(a)];
                self.with_registers(|this| {
                    this.call_with(function, &arguments, parts.2, Destination::Register(to))
                });
                row.tests.push((Subject::Value(to), &parts.1));
            }
            _ => {}
        }
    }
}
