//! Compiles one top-level statement to instructions, just before it runs.
//!
//! By then the earlier statements have their values. So a call of an earlier function goes straight
//! to its code, and the member of a module that a functor made is found once, here.

mod builder;
mod call;
mod closure;
mod condition;
mod data;
mod matching;
mod operation;
mod recursion;
mod term;

use hindsight_typeck::program::{LibraryName, Statement, Term, Variable};
use rustc_hash::FxHashMap;

use self::builder::Builder;
use self::operation::Primitive;
use crate::code::{Address, Code, Op, Operand, Register};
use crate::heap::{Heap, Memory};
use crate::primitives::Run;
use crate::value::{Value, tag};

/// What the statements so far have defined.
#[derive(Default)]
pub(crate) struct Definitions {
    variables: FxHashMap<u32, Place>,
    library: FxHashMap<LibraryName, Place>,
    /// The functions that [`Op::Primitive`] refers to.
    pub(crate) primitives: Vec<Run>,
    /// The closures of the primitives that have been used as values.
    wrappers: FxHashMap<(&'static str, Option<LibraryName>), Operand>,
    /// Whether `#trace` can be used on the user's functions.
    pub(crate) is_traceable: bool,
}

/// What the compiler knows of a value.
#[derive(Debug, Clone, Copy)]
enum Place {
    At(Operand),
    /// A closure of the function with this number.
    Function(Operand, u32),
    Primitive(Primitive),
}

/// Where a term's value is to go.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Destination {
    /// One that holds nothing yet.
    Register(Register),
    Return,
    Nowhere,
}

/// Something to compile and run.
pub(crate) enum Task {
    Program(Statement),
    /// A statement of the library's module of this name.
    Library(&'static str, Statement),
    /// Gives a name of the library its value.
    Export(LibraryName, Term),
}

/// A function needs more registers than a frame has.
pub(crate) struct TooLarge;

impl Definitions {
    pub(crate) fn predefine(&mut self, name: LibraryName, global: u32) {
        self.library.insert(name, Place::At(Operand::Global(global)));
    }

    /// The value of a top-level variable. One that only names a primitive has none.
    pub(crate) fn value_of(&self, variable: Variable, heap: &Heap) -> Option<Value> {
        match *self.variables.get(&variable.id)? {
            Place::At(operand) | Place::Function(operand, _) => constant_value(operand, heap),
            Place::Primitive(_) => None,
        }
    }

    /// Returns where the task's code starts, unless there is nothing to run.
    pub(crate) fn compile(
        &mut self,
        task: &Task,
        code: &mut Code,
        heap: &mut Heap,
    ) -> Result<Option<Address>, TooLarge> {
        let module = match task {
            Task::Program(_) => None,
            Task::Library(module, _) | Task::Export(LibraryName { module, .. }, _) => Some(*module),
        };
        let first_op = code.ops.len();
        let mut compiler = Compiler {
            definitions: self,
            code,
            heap,
            module,
            locals: FxHashMap::default(),
            function: Builder::default(),
            is_too_large: false,
        };
        let number = compiler.declare_function("", Box::default());
        compiler.function = Builder::new(number, 0);
        compiler.task(task);
        let has_work = !compiler.function.is_empty();
        compiler.emit(Op::Return { from: 0 });
        let (builder, is_too_large) = (compiler.function, compiler.is_too_large);
        let start = builder.finish(code);
        for op in &mut code.ops[first_op..] {
            if let Op::CallKnown { start, .. } | Op::TailCallKnown { start, .. } = op {
                *start = code.entries[*start as usize].start;
            }
        }
        if is_too_large { Err(TooLarge) } else { Ok(has_work.then_some(start)) }
    }
}

fn constant_value(operand: Operand, heap: &Heap) -> Option<Value> {
    match operand {
        Operand::Immediate(value) => Some(value),
        Operand::Global(index) => Some(heap.global(index)),
        Operand::Register(_) | Operand::Captured(_) => None,
    }
}

struct Compiler<'a> {
    definitions: &'a mut Definitions,
    code: &'a mut Code,
    heap: &'a mut Heap,
    /// The library's module that the code is in, unless it is the user's.
    module: Option<&'static str>,
    /// The variables of this statement, as the current function sees them.
    locals: FxHashMap<u32, Place>,
    function: Builder,
    is_too_large: bool,
}

impl Compiler<'_> {
    fn task(&mut self, task: &Task) {
        match task {
            Task::Program(statement) | Task::Library(_, statement) => {
                self.statement(statement);
                for variable in statement.variables() {
                    let mut place = self.variable(variable);
                    if self.module.is_none() {
                        // A toplevel shows the value, and can trace it.
                        place = self.with_closure(place);
                    }
                    let place = self.keep(place);
                    self.definitions.variables.insert(variable.id, place);
                }
            }
            Task::Export(name, term) => {
                let place = match self.evaluate(term) {
                    Place::Primitive(it) => Place::Primitive(Primitive { name: Some(*name), ..it }),
                    other => self.keep(other),
                };
                self.definitions.library.insert(*name, place);
            }
        }
    }

    /// Makes a value outlive the statement.
    fn keep(&mut self, place: Place) -> Place {
        match place {
            Place::At(Operand::Register(from)) | Place::Function(Operand::Register(from), _) => {
                let index = self.heap.add_global(Value::UNIT);
                self.emit(Op::SetGlobal { index, from });
                Place::At(Operand::Global(index))
            }
            _ => place,
        }
    }

    fn variable(&self, variable: Variable) -> Place {
        let local = self.locals.get(&variable.id).copied();
        local.unwrap_or_else(|| self.defined(self.definitions.variables.get(&variable.id)))
    }

    /// A place of an earlier statement, with all that its value now tells.
    fn defined(&self, place: Option<&Place>) -> Place {
        match place {
            Some(&Place::At(Operand::Global(index))) => {
                self.place_of(self.heap.global(index), index)
            }
            Some(&place) => place,
            None => Place::At(Operand::Immediate(Value::MISSING)),
        }
    }

    fn place_of(&self, value: Value, global: u32) -> Place {
        match self.heap.words.kind(value) {
            None => Place::At(Operand::Immediate(value)),
            Some(kind) if kind.tag() == tag::CLOSURE => {
                Place::Function(Operand::Global(global), kind.descriptor() as u32)
            }
            Some(_) => Place::At(Operand::Global(global)),
        }
    }

    /// A place for a value that exists already.
    fn constant(&mut self, value: Value) -> Place {
        let global = if value.is_block() { self.heap.add_global(value) } else { 0 };
        self.place_of(value, global)
    }
}
