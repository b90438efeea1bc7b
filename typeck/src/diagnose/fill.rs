//! Finds what could replace a hole: names that have its type, and small terms of that type.

use std::rc::Rc;

use crate::base::{Name, Namespace, Order, limits};
use crate::hir::Body;
use crate::infer::Probe;
use crate::types::{Entity, Head, Key, Matcher, RowTag, Scope, Type, weak};

/// How many constructors, functions and calls a term may nest.
const DEPTH: usize = 5;

pub(crate) struct HoleFiller {
    /// The values in scope, innermost first.
    values: Vec<NameInScope>,
    /// How many more types the search may try to build a term of.
    fuel: usize,
}

struct NameInScope {
    name: String,
    ty: Type,
    proximity: Proximity,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Proximity {
    Local,
    UserDefined,
    Library,
}

#[derive(Clone)]
struct Term {
    text: String,
    is_atom: bool,
}

impl HoleFiller {
    pub(crate) fn new(body: &Body, scope: &dyn Scope, probe: &Probe) -> Self {
        let local = |(name, ty): &(_, Type)| NameInScope {
            name: Name::standalone(body[*name]),
            ty: ty.clone(),
            proximity: Proximity::Local,
        };
        let mut values: Vec<NameInScope> = probe.locals.iter().map(local).collect();
        let mut names = scope.names(Namespace::Value);
        names.order_by_key(|it| it.as_str());
        names.dedup();
        names.retain(|name| probe.locals.iter().all(|(local, _)| body[*local] != *name));
        values.extend(names.into_iter().filter_map(|name| {
            let binding = scope.find(Key::Name(Namespace::Value, name))?;
            let Entity::Value(value) = &binding.entity else { return None };
            let proximity = if binding.origin?.definition.file.is_library() {
                Proximity::Library
            } else {
                Proximity::UserDefined
            };
            Some(NameInScope {
                name: name.standalone(),
                ty: weak::resolve(scope, &value.scheme.body),
                proximity,
            })
        }));
        values.order_by_key(|it| it.proximity);
        Self { values, fuel: limits::FILLING_GOALS }
    }

    /// The user's own names that have the type `goal`.
    pub(crate) fn names(&self, goal: &Type) -> Vec<String> {
        let own = self.values.iter().filter(|it| it.proximity != Proximity::Library);
        let fitting = own.filter(|it| it.matcher().matches(&it.ty, goal));
        fitting.map(|it| it.name.clone()).take(limits::FILLINGS).collect()
    }

    pub(crate) fn terms(&mut self, goal: &Type) -> Vec<String> {
        self.search(goal, DEPTH).into_iter().map(|it| it.text).take(limits::FILLINGS).collect()
    }

    fn search(&mut self, goal: &Type, depth: usize) -> Vec<Term> {
        let mut terms: Vec<Term> = self.names(goal).into_iter().map(Term::atom).collect();
        if depth > 0 && self.fuel > 0 {
            self.fuel -= 1;
            terms.extend(self.introductions(goal, depth - 1));
            terms.extend(self.calls(goal, depth - 1));
        }
        terms
    }

    fn best(&mut self, goal: &Type, depth: usize) -> Option<Term> {
        let named = self.names(goal).into_iter().next().map(Term::atom);
        named.or_else(|| self.search(goal, depth).into_iter().next())
    }

    fn all<'t>(
        &mut self,
        goals: impl IntoIterator<Item = &'t Type>,
        depth: usize,
    ) -> Option<Vec<String>> {
        goals.into_iter().map(|it| Some(self.best(it, depth)?.as_argument())).collect()
    }

    /// The terms that construct a value of type `goal`: a tuple, a function, a constructor, a
    /// tag or a record.
    fn introductions(&mut self, goal: &Type, depth: usize) -> Vec<Term> {
        let Type::Apply(head, arguments) = &goal.expanded() else { return Vec::new() };
        let owner = match head {
            Head::LabelledTuple(_) => return Vec::new(),
            Head::Tuple => {
                return Vec::from_iter(
                    self.all(&**arguments, depth)
                        .map(|it| Term::atom(format!("({})", it.join(", ")))),
                );
            }
            Head::Arrow => return Vec::from_iter(self.function(goal, depth)),
            Head::Row(row) => {
                let tag = |(tag, argument): (RowTag, &[Type])| match argument.first() {
                    Some(ty) => Some(Term::compound(format!(
                        "`{} {}",
                        tag.name,
                        self.best(ty, depth.min(1))?.as_argument()
                    ))),
                    None => Some(Term::atom(format!("`{}", tag.name))),
                };
                return row.fields(arguments).take(limits::WRITTEN_CASES).filter_map(tag).collect();
            }
            Head::Labelled(_) | Head::Package(_) => return Vec::new(),
            Head::Named(owner) => owner,
        };

        let (declaration, mut terms) = (owner.declaration(), Vec::new());
        for variant in
            declaration.variants().iter().filter(|it| !it.is_gadt).take(limits::WRITTEN_CASES)
        {
            let goals: Rc<[Type]> =
                variant.arguments.iter().map(|it| it.substitute(arguments)).collect();
            let name = variant.name;
            match (
                name.as_str(),
                self.all(
                    goals.iter().take(if name.as_str() == "::" { 1 } else { usize::MAX }),
                    depth.min(1),
                )
                .as_deref(),
            ) {
                (_, None) => {}
                (_, Some([])) => terms.push(Term::atom(name.to_string())),
                // `Some x` is likelier to be meant than `None`, when there is such an `x`.
                ("::", Some([element])) => terms.insert(0, Term::atom(format!("[{element}]"))),
                (_, Some([only])) => terms.insert(0, Term::compound(format!("{name} {only}"))),
                (_, Some(parts)) => {
                    terms.push(Term::compound(format!("{name} ({})", parts.join(", "))))
                }
            }
        }
        let goals: Vec<Type> =
            declaration.fields().iter().map(|it| it.ty.substitute(arguments)).collect();
        if let Some(parts) = self.all(&goals, depth).filter(|it| !it.is_empty()) {
            let fields = declaration
                .fields()
                .iter()
                .zip(parts)
                .map(|(it, part)| format!("{} = {part}", it.name));
            terms.push(Term::atom(format!("{{ {} }}", fields.collect::<Vec<_>>().join("; "))));
        }
        terms
    }

    /// `fun x -> …`, with a hole for a body if none is found.
    fn function(&mut self, goal: &Type, depth: usize) -> Option<Term> {
        let (ty, result) = goal.as_arrow()?;
        let letters = if ty.as_arrow().is_some() { ["f", "g", "h"] } else { ["x", "y", "z"] };
        let names = letters.map(String::from).into_iter().chain((1..).map(|n| format!("x{n}")));
        let name = names.into_iter().find(|name| self.values.iter().all(|it| it.name != *name))?;
        self.values.insert(0, NameInScope { name: name.clone(), ty, proximity: Proximity::Local });
        let body = self.best(&result, depth).map_or("_".into(), |it| it.text);
        self.values.remove(0);
        Some(Term::compound(match body.strip_prefix("fun ") {
            Some(rest) => format!("fun {name} {rest}"),
            None => format!("fun {name} -> {body}"),
        }))
    }

    /// A local function applied to terms, or any other function applied to a local variable.
    fn calls(&mut self, goal: &Type, depth: usize) -> Vec<Term> {
        let mut terms = Vec::new();
        let locals = self.values.partition_point(|it| it.proximity == Proximity::Local);
        for at in 0..locals {
            let (name, mut ty, mut goals) =
                (self.values[at].name.clone(), self.values[at].ty.clone(), Vec::new());
            while let Some((parameter, result)) = ty.as_arrow()
                && goals.len() < DEPTH
            {
                goals.push(parameter);
                if Matcher::fixing(&result).matches(&result, goal) {
                    terms.extend(
                        self.all(&goals, depth)
                            .map(|it| Term::compound(format!("{name} {}", it.join(" ")))),
                    );
                }
                ty = result;
            }
        }
        for function in &self.values[locals..] {
            let Some((parameter, result)) = function.ty.as_arrow() else { continue };
            let mut matcher = Matcher::new();
            // A function that can return any type, as `raise` can, would fill every hole and is
            // never what is meant.
            if !matches!(result, Type::Variable(..)) && matcher.matches(&result, goal) {
                let fitting = self.values[..locals]
                    .iter()
                    .find(|it| matcher.clone().matches(&parameter, &it.ty));
                terms.extend(
                    fitting.map(|it| Term::compound(format!("{} {}", function.name, it.name))),
                );
            }
        }
        terms
    }
}

impl NameInScope {
    fn matcher(&self) -> Matcher {
        if self.proximity == Proximity::Local { Matcher::fixing(&self.ty) } else { Matcher::new() }
    }
}

impl Term {
    fn atom(text: String) -> Self {
        Self { text, is_atom: true }
    }

    fn compound(text: String) -> Self {
        Self { text, is_atom: false }
    }

    fn as_argument(&self) -> String {
        if self.is_atom { self.text.clone() } else { format!("({})", self.text) }
    }
}
