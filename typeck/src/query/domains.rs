//! The types of a file's values, in the form that it takes to make up arguments for them.

use std::rc::Rc;

use crate::base::{FileId, Name, Namespace};
use crate::driver::FileView;
use crate::driver::cache::TrackedScope;
use crate::types::{Builtin, Head, Module, Printer, Scope, Type, TypeCon, are_equivalent, weak};

/// The most instances of declared types that are described, and how deep a type or a module is followed.
const INSTANCES: usize = 200;
const DEPTH: usize = 12;

#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Domains {
    pub values: Vec<Exported>,
    /// What each [`Domain::Declared`] refers to.
    pub types: Vec<Declared>,
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Exported {
    /// With the modules that it is in, as in `Stack.push`.
    pub name: String,
    /// Its type as `hindsight types` has it.
    pub written_type: String,
    /// The same with `int` for each weak variable, and the variables of that.
    pub ty: String,
    pub variables: Vec<String>,
    /// Each has its label, such as `~by` or `?step`, or an empty one.
    pub parameters: Vec<(String, Typed)>,
    pub result: Typed,
    /// How many of the parameters come before any abbreviation such as `int Seq.t`, and the type after those.
    pub written_result: (usize, String),
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Typed {
    pub text: String,
    pub domain: Domain,
}

/// A type in which every variable is taken to be `int`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Domain {
    Int,
    Float,
    Char,
    String,
    List(Box<Domain>),
    Array(Box<Domain>),
    Tuple(Vec<Domain>),
    Function(Vec<Domain>, Box<Domain>),
    Declared(usize),
    /// Any other, as it is written.
    Unknown(String),
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Declared {
    pub name: String,
    pub form: DeclaredForm,
    /// The constructors with their arguments, or the fields with one each.
    pub members: Vec<(String, Vec<Domain>)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DeclaredForm {
    Variants,
    Record,
    MutableRecord,
    /// The file's own, whose signature hides what it is.
    Abstract,
}

impl FileView<'_> {
    /// The values that the file exports, those of its modules too.
    pub fn domains(self) -> Domains {
        let Some(document) = self.document() else { return Domains::default() };
        let scope = TrackedScope::at_end(&document.definitions);
        let mut reader = Reader {
            scope: &scope,
            file: document.id(),
            instances: Vec::new(),
            domains: Domains::default(),
        };
        document.binding().module().into_iter().for_each(|it| reader.module("", it));
        reader.domains
    }
}

struct Reader<'a> {
    scope: &'a dyn Scope,
    file: FileId,
    /// The type that each of the declared ones is.
    instances: Vec<Type>,
    domains: Domains,
}

impl Reader<'_> {
    fn module(&mut self, prefix: &str, module: &Module) {
        for binding in module.signature().iter().flat_map(|it| it.items()) {
            match (binding.name(), binding.value(), binding.module()) {
                (Some((Namespace::Value, name)), Some(value), _) => {
                    self.value(
                        format!("{prefix}{}", name.standalone()),
                        &weak::resolve(self.scope, &value.scheme.body),
                    );
                }
                (Some((_, name)), _, Some(inner))
                    if inner.alias_of.is_none() && prefix.matches('.').count() < DEPTH =>
                {
                    self.module(&format!("{prefix}{name}."), inner);
                }
                _ => {}
            }
        }
    }

    fn value(&mut self, name: String, ty: &Type) {
        let written_type = Printer::in_scope(self.scope, &[]).show(ty);
        let ty = &ty.map(&mut |part| matches!(part, Type::Weak(_)).then(|| self.int()).flatten());
        let mut printer = Printer::in_scope(self.scope, &[]);
        printer.prepare([ty]);
        let (whole, mut variables) = (printer.show(ty), Vec::new());
        ty.walk(&mut |part| {
            let text = matches!(part, Type::Variable(..)).then(|| printer.show(part));
            variables.extend(text.filter(|it| !variables.contains(it)));
        });
        let (mut count, mut after) = (0, ty);
        while let Type::Apply(Head::Arrow | Head::Labelled(_), parts) = after
            && let [_, result] = &parts[..]
            && count < DEPTH
        {
            (count, after) = (count + 1, result);
        }
        let written_result = (count, printer.show(after));
        let mut typed =
            |ty: &Type| Typed { text: printer.show(ty), domain: self.domain(ty, DEPTH) };
        let (mut parameters, mut rest) = (Vec::new(), ty.clone());
        while let Some((parameter, result)) = rest.as_arrow().filter(|_| parameters.len() < DEPTH) {
            parameters.push((
                rest.label().map(|it| it.to_string()).unwrap_or_default(),
                typed(&parameter),
            ));
            rest = result;
        }
        let result = typed(&rest);
        self.domains.values.push(Exported {
            name,
            written_type,
            ty: whole,
            variables,
            parameters,
            result,
            written_result,
        });
    }

    fn domain(&mut self, ty: &Type, depth: usize) -> Domain {
        let (ty, Some(depth)) = (ty.expanded(), depth.checked_sub(1)) else {
            return self.unknown(ty);
        };
        let mut all =
            |types: &[Type]| Vec::from_iter(types.iter().map(|it| self.domain(it, depth)));
        match &ty {
            Type::Variable(..) | Type::Weak(_) => Domain::Int,
            Type::Apply(Head::Tuple, parts) => Domain::Tuple(all(parts)),
            Type::Apply(Head::Arrow, _) if ty.labels().next().is_none() => Domain::Function(
                all(&Vec::from_iter(ty.parameters())),
                Box::new(self.domain(&ty.result(), depth)),
            ),
            Type::Apply(Head::Named(owner), arguments) => {
                match (owner.builtin_name(), &arguments[..]) {
                    (Some("int"), _) => Domain::Int,
                    (Some("float"), _) => Domain::Float,
                    (Some("char"), _) => Domain::Char,
                    (Some("string"), _) => Domain::String,
                    (Some("list"), [element]) => {
                        Domain::List(Box::new(self.domain(element, depth)))
                    }
                    (Some("array"), [element]) => {
                        Domain::Array(Box::new(self.domain(element, depth)))
                    }
                    _ => self.declared(owner, arguments).unwrap_or_else(|| self.unknown(&ty)),
                }
            }
            _ => self.unknown(&ty),
        }
    }

    fn int(&self) -> Option<Type> {
        Some(self.scope.library().builtin(Builtin::Int)?.applied_to_parameters())
    }

    fn unknown(&self, ty: &Type) -> Domain {
        Domain::Unknown(Printer::in_scope(self.scope, &[]).show(ty))
    }

    fn declared(&mut self, owner: &TypeCon, arguments: &[Type]) -> Option<Domain> {
        let int = self.int()?;
        let ground = |it: &Type| {
            it.map(&mut |part| {
                matches!(part, Type::Variable(..) | Type::Weak(_)).then(|| int.clone())
            })
        };
        let arguments: Rc<[Type]> = arguments.iter().map(ground).collect();
        let instance = Type::Apply(Head::Named(owner.clone()), arguments.clone());
        if let Some(index) =
            self.instances.iter().position(|it| are_equivalent(it, &instance, &Head::eq))
        {
            return Some(Domain::Declared(index));
        }
        let (declaration, mut printer) = (owner.declaration(), Printer::in_scope(self.scope, &[]));
        let form = match (declaration.variants(), declaration.fields()) {
            _ if self.instances.len() >= INSTANCES
                || declaration.is_gadt()
                || declaration.is_private =>
            {
                return None;
            }
            ([], []) if declaration.origin.definition.file == self.file => DeclaredForm::Abstract,
            ([], []) => return None,
            (_, []) => DeclaredForm::Variants,
            (_, fields) if fields.iter().any(|it| it.is_mutable) => DeclaredForm::MutableRecord,
            _ => DeclaredForm::Record,
        };
        let (index, qualifier) = (
            self.instances.len(),
            if owner.is_inline_record() {
                String::new()
            } else {
                printer.qualifier(owner, self.scope)
            },
        );
        self.domains.types.push(Declared {
            name: printer.show(&instance),
            form,
            members: Vec::new(),
        });
        self.instances.push(instance);
        let variants = declaration.variants().iter().map(|it| (it.name, &it.arguments[..]));
        let fields = declaration.fields().iter().map(|it| (it.name, std::slice::from_ref(&it.ty)));
        let member = |(name, types): (Name, &[Type])| {
            (
                format!("{qualifier}{name}"),
                types.iter().map(|it| self.domain(&it.substitute(&arguments), DEPTH)).collect(),
            )
        };
        self.domains.types[index].members = variants.chain(fields).map(member).collect();
        Some(Domain::Declared(index))
    }
}
