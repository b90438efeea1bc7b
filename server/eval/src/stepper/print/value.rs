//! Values, and the names of those that are not written out.

use std::rc::Rc;

use hindsight_syntax::literal::{self, IntKind};
use hindsight_typeck::program::{
    Constant, Form as Shaped, Inspect, Shape, VariantId, View, standalone,
};

use super::{Level, Printer, TERM_SIZE};
use crate::stepper::calls::is_library;
use crate::stepper::{Callable, Form, Term};
use crate::value::{Kind, Value};

impl Printer<'_> {
    pub(super) fn value(&mut self, value: Value) -> Level {
        match self.name_of(value) {
            Some(name) => self.name(&name),
            None => self.contents(value),
        }
    }

    /// A name that is bound outside the term, such as `Stack.push`.
    pub(super) fn name(&mut self, name: &str) -> Level {
        self.protect(name, 0);
        let mut last = name;
        while let Some((_, rest)) =
            last.split_once('.').filter(|_| last.starts_with(char::is_uppercase))
        {
            last = rest;
        }
        self.write(&name[..name.len() - last.len()]);
        self.atom(&standalone(last))
    }

    /// `None` for a value that is written out.
    pub(super) fn name_of(&mut self, value: Value) -> Option<Rc<str>> {
        let (global, is_cell) =
            (self.stepper.globals.names.get(&value), self.stepper.is_cell(value));
        let own = match self.stepper.callable(value) {
            _ if global.is_some() && !is_cell => return global.cloned(),
            Some(Callable::Function(name, function))
                if !name.is_empty() && !is_library(function) =>
            {
                name
            }
            _ if is_cell && (self.names_cells || global.is_some()) => "",
            _ => return None,
        };
        if !self.used.contains(&value) {
            self.used.push(value);
        }
        let known =
            global.or_else(|| self.locals.names.iter().find(|it| it.0 == value).map(|it| &it.1));
        Some(known.cloned().unwrap_or_else(|| self.new_name(value, own)))
    }

    /// A function is called what its `let` called it, if that name is free. A place gets a number.
    fn new_name(&mut self, value: Value, own: &str) -> Rc<str> {
        let stem = match self.stepper.kind_of(value) {
            Some(Kind::REFERENCE) => "r",
            Some(Kind::ARRAY) => "a",
            _ => "v",
        };
        let is_word = own.starts_with(|it: char| it.is_alphabetic() || it == '_');
        let candidate = |number: usize| match (own, number) {
            ("", _) => format!(
                "{stem}{}",
                self.locals.names.iter().filter(|it| self.stepper.is_cell(it.0)).count() + number
            ),
            (_, 1) => own.into(),
            _ => format!("{}_{number}", if is_word { own } else { "operator" }),
        };
        let is_needed = |it: Value| {
            self.used.contains(&it) || self.locals.in_use.contains(&it) || self.stepper.is_cell(it)
        };
        let is_free = |name: &String| {
            !self.stepper.globals.taken_names.contains(&**name)
                && !self.locals.names.iter().any(|it| *it.1 == **name && is_needed(it.0))
        };
        let name: Rc<str> = (1..).map(candidate).find(is_free).unwrap_or_default().into();
        self.locals.names.retain(|it| it.1 != name);
        self.locals.names.push((value, name.clone()));
        name
    }

    /// `f x = …` or `r1 = ref 0`, for a value that has a name.
    pub(super) fn definition(&mut self, value: Value) -> Level {
        let was_used = self.used.contains(&value);
        self.value(value);
        self.used.retain(|&it| was_used || it != value);
        if let Some(Callable::Function(_, function)) = self.stepper.callable(value) {
            self.parameters_and_body(function, " =")
        } else {
            self.write(" = ");
            self.contents(value)
        }
    }

    /// The statements that take a place from what its name is bound to, to what it now holds.
    pub(super) fn changes(&mut self, cell: Value) -> Option<Vec<String>> {
        let (stepper, mut lines) = (self.stepper, Vec::new());
        let is_global = stepper.globals.names.contains_key(&cell);
        if let Some(origin) = stepper.origins.get(&cell) {
            let done = self
                .start
                .origins
                .get(&cell)
                .filter(|_| is_global)
                .map_or(0, |it| it.changes.len());
            for call in origin.changes.iter().skip(done) {
                let returns_unit = call.node().is_some_and(|it| stepper.returns_unit(it.value(0)));
                lines.push(self.line(TERM_SIZE, &|this| {
                    _ = if returns_unit {
                        this.term(call, Level::If)
                    } else {
                        this.keyword("ignore ", call)
                    }
                }));
            }
        } else if is_global && let Some(kind) = stepper.kind_of(cell) {
            let (now, before) =
                (stepper.fields_of(cell), self.start.words.get(cell.index() + 1..)?);
            for (index, (new, _)) in
                now.into_iter().zip(before).enumerate().filter(|(_, (new, old))| new.0 != **old)
            {
                let sign = match stepper.catalogue.variant_of_kind(kind) {
                    _ if kind == Kind::REFERENCE => " := ".into(),
                    _ if kind == Kind::ARRAY => format!(".({index}) <- "),
                    Some(ty) => format!(".{} <- ", stepper.catalogue.field(ty, index)),
                    None => continue,
                };
                lines.push(self.line(TERM_SIZE, &|this| {
                    this.value(cell);
                    this.write(&sign);
                    this.term(&Term::Value(new), Level::Or);
                }));
            }
        }
        (self.room > 0).then_some(lines)
    }

    fn contents(&mut self, value: Value) -> Level {
        let stepper = self.stepper;
        if let Some(origin) = stepper.origins.get(&value) {
            return self.term(&origin.call, Level::Sequence);
        }
        match (stepper.callable(value), stepper.heap.view(value.0)) {
            _ if stepper.hole_at(value).is_some() => self.atom("_"),
            (Some(Callable::Partial(call)), _) => self.node(call),
            (Some(Callable::Function(_, function)), _) if !is_library(function) => {
                let was_brief = std::mem::take(&mut self.is_brief);
                let level = self.term(&Term::Node(function.clone()), Level::Sequence);
                self.is_brief = was_brief;
                level
            }
            (Some(_), _) => self.placeholder("<fun>"),
            (_, View::Constant(constant)) => self.constant(value, &constant),
            (_, View::Block(Shape { is_hidden: false, .. }, _))
                if let Some(kind) = stepper.kind_of(value) =>
            {
                let mut parts = Vec::from_iter(
                    stepper.fields_of(value).into_iter().take(self.room + 2).map(Term::Value),
                );
                while kind == Kind::CONS
                    && parts.len() <= self.room
                    && let Some(Term::Value(tail)) = parts.last().cloned()
                {
                    if tail == Value::NIL {
                        return self.list(["[", "; ", "]"], &parts[..parts.len() - 1]);
                    }
                    if stepper.kind_of(tail) != Some(Kind::CONS) || stepper.is_cell(tail) {
                        break;
                    }
                    parts.splice(
                        parts.len() - 1..,
                        stepper.fields_of(tail).into_iter().map(Term::Value),
                    );
                }
                if kind == Kind::CONS && parts.len() > self.room {
                    self.list(["[", "; ", "]"], &parts)
                } else {
                    self.block(kind, &parts)
                }
            }
            _ => self.placeholder("<abstr>"),
        }
    }

    /// For a value that OCaml has no way to write.
    fn placeholder(&mut self, text: &str) -> Level {
        self.has_placeholder = true;
        self.atom(text)
    }

    fn constant(&mut self, value: Value, constant: &Constant) -> Level {
        let text = match constant {
            Constant::Int(IntKind::Int, number) => number.to_string(),
            Constant::Int(IntKind::Int32, number) => format!("{number}l"),
            Constant::Int(IntKind::Int64, number) => format!("{number}L"),
            Constant::Int(IntKind::Native, number) => format!("{number}n"),
            Constant::Float(number) => literal::write_float(*number),
            Constant::Char(byte) => literal::write_char(*byte),
            Constant::String(bytes) => literal::write_string(&bytes[..bytes.len().min(self.room)]),
            Constant::Tag(name) => format!("`{name}"),
            Constant::Constructor(name, _) => {
                let catalogue = &self.stepper.catalogue;
                catalogue
                    .variant_of(&self.stepper.heap, value)
                    .map_or_else(|| (*name).into(), |it| catalogue.written(it))
            }
        };
        self.write(&text);
        if text.starts_with('-') { Level::Add } else { Level::Atom }
    }

    /// Data, whether it is a value, a pattern or still to be built.
    pub(super) fn block(&mut self, kind: Kind, parts: &[Term]) -> Level {
        let (heap, variant) = (&self.stepper.heap, self.stepper.catalogue.variant_of_kind(kind));
        let Some(shape) = heap.descriptors.shape(kind) else { return self.placeholder("<abstr>") };
        match (&shape.form, parts) {
            (Shaped::Tuple, _) => self.list(["(", ", ", ")"], parts),
            (Shaped::Array, _) => self.list(["[|", "; ", "|]"], parts),
            (Shaped::Constructor("::"), _)
                if self.is_pattern
                    && let Some(elements) = elements_of(parts) =>
            {
                self.list(["[", "; ", "]"], &elements)
            }
            (Shaped::Constructor("::"), [heads @ .., tail]) => {
                for head in heads {
                    self.term(head, Level::Add);
                    self.write(" :: ");
                }
                self.term(tail, Level::Cons);
                Level::Cons
            }
            (Shaped::Constructor(name), _) => self.constructor(
                &variant.map_or_else(|| (*name).into(), |it| self.stepper.catalogue.written(it)),
                parts,
            ),
            (Shaped::Record(_), [contents]) if kind == Kind::REFERENCE && !self.is_pattern => {
                self.keyword("ref ", contents)
            }
            (Shaped::Record(_), _) if let Some(ty) = variant => {
                let is_shown = |it: &(usize, &Term)| !it.1.is(|it| matches!(it, Form::Any));
                let shown = Vec::from_iter(parts.iter().enumerate().filter(is_shown));
                if shown.is_empty() {
                    return self.atom("_");
                }
                self.write("{");
                self.fields(ty, &mut shown.iter().copied());
                self.atom(if shown.len() < parts.len() { "; _}" } else { "}" })
            }
            (Shaped::Tagged | Shaped::Extension, [constructor, arguments @ ..]) => {
                self.term(constructor, Level::Atom);
                self.constructor("", arguments)
            }
            (Shaped::ExtensionConstructor, [Term::Value(name), ..])
                if let View::Constant(Constant::String(name)) = heap.view(name.0) =>
            {
                self.atom(String::from_utf8_lossy(&name).rsplit('.').next().unwrap_or_default())
            }
            (Shaped::Lazy, [state, contents]) => {
                let contents = contents.unmarked();
                let function =
                    contents.node().or_else(|| match self.stepper.callable(contents.value()?)? {
                        Callable::Function(_, function) => Some(function),
                        _ => None,
                    });
                let body = function
                    .and_then(|it| it.parts.last())
                    .filter(|_| state.value() == Some(Value::int(0)));
                self.keyword("lazy ", body.unwrap_or(contents))
            }
            (Shaped::Module(_), _) => self.placeholder("<module>"),
            _ => self.placeholder("<abstr>"),
        }
    }

    pub(super) fn constructor(&mut self, name: &str, arguments: &[Term]) -> Level {
        self.write(name);
        match arguments {
            [] => return Level::Atom,
            [only] => _ = self.keyword(" ", only),
            several => _ = self.list([" (", ", ", ")"], several),
        }
        Level::Application
    }

    /// Only the first says which module the record is from.
    pub(super) fn fields(
        &mut self,
        ty: VariantId,
        fields: &mut dyn Iterator<Item = (usize, &Term)>,
    ) {
        let catalogue = &self.stepper.catalogue;
        for (at, (index, part)) in fields.enumerate() {
            self.write(&match at {
                0 => format!("{} = ", catalogue.field(ty, index)),
                _ => format!("; {} = ", catalogue.variant(ty).fields[index]),
            });
            self.term(part, Level::Or);
        }
    }
}

/// The elements of a pattern `p :: q :: []`, given its head and its tail.
fn elements_of(mut parts: &[Term]) -> Option<Vec<Term>> {
    let mut elements = Vec::new();
    loop {
        elements.push(parts.first()?.clone());
        match parts.last()? {
            Term::Value(Value::NIL) => return Some(elements),
            Term::Node(tail) if matches!(tail.form, Form::Block(Kind::CONS)) => parts = &tail.parts,
            _ => return None,
        }
    }
}
