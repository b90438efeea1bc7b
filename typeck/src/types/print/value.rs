//! The values of a running program, as OCaml's toplevel prints them.
//!
//! Values carry the names of their constructors and fields. A type is needed only to hide what is
//! abstract, and to say which module a constructor is from.

use hindsight_syntax::literal::{self, IntKind};

use super::Printer;
use super::layout::{BoxKind, Layout};
use crate::base::Name;
use crate::program::{Constant, Form, Inspect, Shape, View};
use crate::types::{Head, Representation, Scope, Type, TypeCon};

/// How much of a value is shown. The rest is `...`.
#[derive(Debug, Clone, Copy)]
pub struct Extent {
    pub depth: usize,
    /// How many values, the parts of others included.
    pub parts: usize,
    /// How many bytes of a string.
    pub bytes: usize,
}

impl Extent {
    pub const TOPLEVEL: Self = Self { depth: 100, parts: 300, bytes: 300 };
}

/// Where a value is written, which decides whether it needs parentheses.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Alone,
    Argument,
}

/// A value on one line.
pub fn show_value(heap: &dyn Inspect, value: u64, place: Place, extent: Extent) -> String {
    let mut layout = Layout::default();
    ValuePrinter::new(&mut layout, heap, extent, &|_| String::new()).value(value, None, place);
    layout.take_line()
}

/// A value on as many lines as it needs.
pub fn show_value_on_page(heap: &dyn Inspect, value: u64, extent: Extent) -> String {
    let mut layout = Layout::default();
    ValuePrinter::new(&mut layout, heap, extent, &|_| String::new()).value(
        value,
        None,
        Place::Alone,
    );
    layout.take_page()
}

impl Printer<'_> {
    /// Adds ` = value` to the layout.
    pub(super) fn value(&mut self, value: u64, ty: &Type, heap: &dyn Inspect, scope: &dyn Scope) {
        let mut layout = std::mem::take(&mut self.layout);
        layout.text(" =").space();
        let qualifier = |owner: &TypeCon| self.qualifier(owner, scope);
        ValuePrinter::new(&mut layout, heap, Extent::TOPLEVEL, &qualifier).value(
            value,
            Some(ty),
            Place::Alone,
        );
        self.layout = layout;
    }

    /// `- : type = value`
    pub(crate) fn show_result(
        &mut self,
        ty: &Type,
        value: u64,
        heap: &dyn Inspect,
        scope: &dyn Scope,
    ) -> String {
        self.prepare([ty]);
        self.boxed(BoxKind::Packed, 0, |this| {
            this.layout.text("- : ");
            this.ty(ty, super::TypePrecedence::Arrow);
            this.value(value, ty, heap, scope);
        });
        self.layout.take_page() + "\n"
    }
}

struct ValuePrinter<'a> {
    layout: &'a mut Layout,
    heap: &'a dyn Inspect,
    /// What is left of it.
    extent: Extent,
    qualifier: &'a dyn Fn(&TypeCon) -> String,
    /// The blocks that the current value is inside. To meet one again is to go round a cycle.
    ancestors: Vec<u64>,
}

/// A part of a value, with its type if that is known.
type Part = (u64, Option<Type>);

impl<'a> ValuePrinter<'a> {
    fn new(
        layout: &'a mut Layout,
        heap: &'a dyn Inspect,
        extent: Extent,
        qualifier: &'a dyn Fn(&TypeCon) -> String,
    ) -> Self {
        Self { layout, heap, extent, qualifier, ancestors: Vec::new() }
    }

    fn text(&mut self, text: &str) {
        self.layout.text(text);
    }

    fn value(&mut self, value: u64, ty: Option<&Type>, place: Place) {
        if self.extent.parts == 0 || self.extent.depth == 0 {
            return self.text("...");
        }
        self.extent.parts -= 1;
        let ty = ty.map(revealed).filter(|it| *it != Type::Error);
        if let Some(text) = ty.as_ref().and_then(hidden) {
            return self.text(text);
        }
        match self.heap.view(value) {
            View::Function => self.text("<fun>"),
            View::Abstract | View::Block(Shape { is_hidden: true, .. }, _) => self.text("<abstr>"),
            View::Constant(constant) => self.constant(&constant, ty.as_ref(), place),
            View::Block(..) if self.ancestors.contains(&value) => self.text("<cycle>"),
            View::Block(shape, fields) => {
                let outer = (self.ancestors.len(), self.extent.depth);
                self.ancestors.push(value);
                self.extent.depth -= 1;
                self.block(shape, fields, ty.as_ref(), place);
                self.ancestors.truncate(outer.0);
                self.extent.depth = outer.1;
            }
        }
    }

    fn constant(&mut self, constant: &Constant, ty: Option<&Type>, place: Place) {
        let text = match constant {
            Constant::Int(kind, number) => match kind {
                IntKind::Int => number.to_string(),
                IntKind::Int32 => format!("{number}l"),
                IntKind::Int64 => format!("{number}L"),
                IntKind::Native => format!("{number}n"),
            },
            Constant::Float(number) => literal::write_float(*number),
            Constant::Char(byte) => literal::write_char(*byte),
            Constant::String(bytes) if builtin_name(ty) == Some("bytes") => {
                format!("Bytes.of_string {}", self.string(bytes))
            }
            Constant::String(bytes) => self.string(bytes),
            Constant::Constructor(name, _) => self.qualified(name, ty),
            Constant::Tag(name) => format!("`{name}"),
        };
        let is_compound = text.starts_with('-') || text.starts_with("Bytes.of_string ");
        self.text(&if is_compound && place == Place::Argument {
            format!("({text})")
        } else {
            text
        });
    }

    fn string(&self, bytes: &[u8]) -> String {
        match bytes.get(..self.extent.bytes).filter(|it| it.len() < bytes.len()) {
            Some(start) => {
                format!(
                    "{}... (* string length {}; truncated *)",
                    literal::write_string(start),
                    bytes.len()
                )
            }
            None => literal::write_string(bytes),
        }
    }

    fn qualified(&self, name: &'static str, ty: Option<&Type>) -> String {
        let owner =
            ty.and_then(Type::constructor).filter(|_| name.starts_with(char::is_alphabetic));
        owner.map(self.qualifier).unwrap_or_default() + &Name::new(name).standalone()
    }

    fn block(&mut self, shape: &Shape, fields: &[u64], ty: Option<&Type>, place: Place) {
        let arguments = ty.map_or(&[][..], Type::arguments);
        let owner = ty.and_then(Type::constructor);
        let typed = |types: &[Type]| -> Vec<Part> {
            fields.iter().enumerate().map(|(at, &it)| (it, types.get(at).cloned())).collect()
        };
        match (&shape.form, fields) {
            (Form::Tuple, _) if let Some(Type::Apply(Head::LabelledTuple(labels), _)) = ty => {
                self.labelled_tuple(labels, &typed(arguments))
            }
            (Form::Tuple, _) => self.tuple(&typed(arguments)),
            (Form::Array, _) => {
                let elements = fields.iter().take(self.extent.parts + 1);
                let elements = Vec::from_iter(elements.map(|&it| (it, arguments.first().cloned())));
                self.sequence(["[|", ";", "|]"], &elements);
            }
            (Form::Constructor("::"), &[head, tail])
                if owner.is_none() || builtin_name(ty) == Some("list") =>
            {
                self.list(head, tail, arguments.first())
            }
            (Form::Record(names), _) => {
                let declared = owner.map(TypeCon::declaration);
                let declared = declared.iter().flat_map(|it| it.fields());
                let types = Vec::from_iter(declared.map(|it| it.ty.substitute(arguments)));
                self.record(
                    names,
                    &typed(&types),
                    ty.filter(|_| owner.is_some_and(|it| !it.is_inline_record())),
                );
            }
            (Form::Constructor(name), _) => {
                let constructor = owner.and_then(|it| it.constructor(Name::new(name)));
                let types = constructor.and_then(|it| it.with(|it| argument_types(it, arguments)));
                self.application(
                    &self.qualified(name, ty),
                    &typed(&types.unwrap_or_default()),
                    place,
                );
            }
            (Form::Tagged, &[tag, argument])
                if let View::Constant(Constant::Tag(name)) = self.heap.view(tag) =>
            {
                self.application(&format!("`{name}"), &[(argument, tag_argument(ty, name))], place)
            }
            (Form::ExtensionConstructor, _) => self.text(&self.extension_name(fields)),
            (Form::Extension, [constructor, rest @ ..])
                if let View::Block(_, name) = self.heap.view(*constructor) =>
            {
                let parts = Vec::from_iter(rest.iter().map(|&it| (it, None)));
                self.application(&self.extension_name(name), &parts, place);
            }
            (Form::Lazy, &[state, value]) => match self.heap.view(state) {
                View::Constant(state) if state == Shape::FORCED => {
                    self.application("lazy", &[(value, arguments.first().cloned())], place)
                }
                _ => self.text("<lazy>"),
            },
            (Form::Module(_), _) => self.text("<module>"),
            (Form::Object, _) => self.text("<obj>"),
            _ => self.text("<abstr>"),
        }
    }

    fn extension_name(&self, constructor: &[u64]) -> String {
        match constructor.first().map(|&it| self.heap.view(it)) {
            Some(View::Constant(Constant::String(name))) => String::from_utf8_lossy(&name).into(),
            _ => "<extension>".into(),
        }
    }

    fn list(&mut self, head: u64, mut tail: u64, element: Option<&Type>) {
        self.layout.open(BoxKind::Packed, 1);
        self.text("[");
        self.value(head, element, Place::Alone);
        while let View::Block(_, &[head, rest]) = self.heap.view(tail) {
            self.layout.text(";").space();
            if self.extent.parts == 0 || self.ancestors.contains(&tail) {
                self.text(if self.extent.parts == 0 { "..." } else { "<cycle>" });
                break;
            }
            self.ancestors.push(tail);
            self.value(head, element, Place::Alone);
            tail = rest;
        }
        self.text("]");
        self.layout.close();
    }

    fn tuple(&mut self, parts: &[Part]) {
        self.sequence(["(", ",", ")"], parts);
    }

    fn labelled_tuple(&mut self, labels: &[Option<Name>], parts: &[Part]) {
        self.layout.open(BoxKind::Packed, 1);
        self.text("(");
        self.separated(",", parts.len(), |this, at| {
            let label = labels.get(at).copied().flatten();
            label.into_iter().for_each(|it| this.text(&format!("~{it}:")));
            let place = if label.is_some() { Place::Argument } else { Place::Alone };
            this.value(parts[at].0, parts[at].1.as_ref(), place)
        });
        self.text(")");
        self.layout.close();
    }

    fn sequence(&mut self, [opener, separator, closer]: [&str; 3], parts: &[Part]) {
        self.layout.open(BoxKind::Packed, opener.len() as isize);
        self.text(opener);
        self.separated(separator, parts.len(), |this, at| {
            this.value(parts[at].0, parts[at].1.as_ref(), Place::Alone)
        });
        self.text(closer);
        self.layout.close();
    }

    fn separated(&mut self, separator: &str, count: usize, mut part: impl FnMut(&mut Self, usize)) {
        for at in 0..count {
            if at > 0 {
                self.layout.text(separator).space();
            }
            if self.extent.parts == 0 {
                return self.text("...");
            }
            part(self, at);
        }
    }

    /// Only the first field says which module the record is from.
    fn record(&mut self, names: &[&'static str], fields: &[Part], ty: Option<&Type>) {
        self.layout.open(BoxKind::Packed, 1);
        self.text("{");
        self.separated(";", names.len().min(fields.len()), |this, at| {
            let name = this.qualified(names[at], ty.filter(|_| at == 0));
            this.layout.open(BoxKind::Packed, 1);
            this.layout.text(&name).text(" =").space();
            this.value(fields[at].0, fields[at].1.as_ref(), Place::Alone);
            this.layout.close();
        });
        self.text("}");
        self.layout.close();
    }

    fn application(&mut self, name: &str, arguments: &[Part], place: Place) {
        let (opener, closer) = if place == Place::Argument { ("(", ")") } else { ("", "") };
        self.layout.open(BoxKind::Packed, 1);
        self.layout.text(opener).text(name).space();
        match arguments {
            [(only, ty)] => self.value(*only, ty.as_ref(), Place::Argument),
            _ => self.tuple(arguments),
        }
        self.text(closer);
        self.layout.close();
    }
}

/// The type without its abbreviations, up to one that declares constructors or fields itself.
fn revealed(ty: &Type) -> Type {
    let step = |ty: &Type| match &ty.constructor()?.declaration().representation {
        Representation::Private(hidden) => Some(hidden.substitute(ty.arguments())),
        Representation::Abstract => ty.unfolded(),
        _ => None,
    };
    let steps = std::iter::successors(step(ty), step).take(crate::base::limits::UNFOLDINGS);
    steps.last().unwrap_or_else(|| ty.clone())
}

/// What stands for any value of a type that cannot be looked into.
fn hidden(ty: &Type) -> Option<&'static str> {
    match ty {
        Type::Variable(..) | Type::Weak(_) => Some("<poly>"),
        Type::Apply(Head::Named(owner), _) => {
            let is_abstract =
                matches!(owner.declaration().representation, Representation::Abstract);
            let is_visible = builtin_name(Some(ty))
                .is_some_and(|it| !matches!(it, "continuation" | "floatarray" | "format6"));
            (is_abstract && !is_visible).then_some("<abstr>")
        }
        _ => None,
    }
}

fn builtin_name(ty: Option<&Type>) -> Option<&'static str> {
    ty?.constructor()?.builtin_name()
}

/// The types of a constructor's arguments, in an instance of its type that has these `arguments`.
fn argument_types(variant: &crate::types::Variant, arguments: &[Type]) -> Vec<Type> {
    let instance = |ty: &Type| match &variant.result {
        // A GADT's variables are its own. Those that its result does not give are left to the value.
        Some(result) if variant.is_gadt => ty.map(&mut |part| {
            let position = result.arguments().iter().position(|it| it == part);
            matches!(part, Type::Variable(..))
                .then(|| position.and_then(|at| arguments.get(at).cloned()).unwrap_or(Type::Error))
        }),
        _ => ty.substitute(arguments),
    };
    variant.arguments.iter().map(instance).collect()
}

/// A row that occurs inside itself is written there as a variable, which is left to the value.
fn tag_argument(ty: Option<&Type>, name: &str) -> Option<Type> {
    let tags = &ty?.row()?.tags;
    let before = tags.iter().take_while(|it| it.name.as_str() != name).map(|it| it.arguments).sum();
    let argument: &Type = ty?.arguments().get::<usize>(before)?;
    Some(argument.map(&mut |it| matches!(it, Type::Variable(..)).then_some(Type::Error)))
}
