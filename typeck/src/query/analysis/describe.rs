//! What a hover shows: the type of the thing at an offset, as text.

use hindsight_syntax::{TextRange, TextSize};

use super::Analysis;
use crate::base::{Namespace, Origin};
use crate::diagnose::Location;
use crate::driver::FileView;
use crate::hir::{NameId, NodeId};
use crate::infer::Resolution;
use crate::infer::{Calls, RecursiveCall};
use crate::types::{Binding, BindingKind, Entity, Key, Printer, Type, TypeCon, is_renaming, weak};

/// What something in the text is.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Description {
    pub range: TextRange,
    /// In OCaml's syntax: a type, `name : type`, or a declaration.
    pub text: String,
    /// The scheme of a name, where this use is only an instance of it.
    pub general: Option<String>,
    pub declaration: Option<Location>,
}

/// What else is worth knowing about something in the text.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notes {
    /// What each of the user's abbreviations in its type stands for, as `env = (string * int) list`.
    pub abbreviations: Vec<String>,
    pub recursive_call: Option<RecursiveCall>,
}

impl FileView<'_> {
    /// Describes the smallest expression, pattern, type or name that contains the character at
    /// `offset`.
    pub fn describe(self, offset: TextSize) -> Option<(Description, Notes)> {
        self.analyses_at(offset).find_map(|mut analysis| {
            let offset = offset.checked_sub(analysis.start)?;
            let (range, node) = analysis.node_at(offset)?;
            let ((text, general, origin), abbreviations) =
                analysis.printing(analysis.defined_at(offset), |this, printer| {
                    let ty = this.type_of(node).map(|it| this.shown(it));
                    let abbreviations = ty.as_ref().map(|it| users_abbreviations(it, printer));
                    let described = match node {
                        NodeId::Name(name) => this.describe_name(name, printer)?,
                        _ => (printer.show_typing("", &ty?), None, None),
                    };
                    Some((described, abbreviations.unwrap_or_default()))
                })?;
            let declaration = origin.and_then(|origin| self.project.locate(origin));
            let calls = Calls { body: &analysis.body, facts: &analysis.inference.facts };
            let recursive_call =
                if let NodeId::Name(name) = node { calls.recursive_call(name) } else { None };
            let notes = Notes { abbreviations, recursive_call };
            Some((Description { range: range + analysis.start, text, general, declaration }, notes))
        })
    }

    /// The declarations of the types that occur in the type of the thing at `offset`. The library's
    /// are given only if none is the user's.
    pub fn type_declarations(self, offset: TextSize) -> Vec<Location> {
        let ty = self.analyses_at(offset).find_map(|analysis| {
            let (_, node) = analysis.node_at(offset.checked_sub(analysis.start)?)?;
            let (ty, mut origins) = (analysis.shown(analysis.type_of(node)?), Vec::new());
            ty.walk(&mut |part: &Type| {
                let origin = part.constructor().map(|it| it.declaration().origin);
                origins.extend(origin.filter(|it| !origins.contains(it)));
            });
            Some(origins)
        });
        let mut places: Vec<Location> =
            ty.into_iter().flatten().filter_map(|it| self.project.locate(it)).collect();
        if places.iter().any(|it| !it.file.is_library()) {
            places.retain(|it| !it.file.is_library());
        }
        places
    }
}

impl Analysis<'_> {
    /// The text for a name, its general type, and where it is declared.
    fn describe_name(
        &self,
        id: NameId,
        printer: &mut Printer,
    ) -> Option<(String, Option<String>, Option<Origin>)> {
        let name = self.body[id].standalone();
        let here = self.type_of(id.into()).map(|ty| self.shown(ty));
        let (general, origin) = match self.inference.facts.resolutions.get(id)? {
            &Resolution::Local(binder) => {
                let origin = Some(Origin { definition: self.definition, name: binder });
                let Some(scheme) = self.type_of(binder.into()) else {
                    return Some((self.describe_type_variable(id, printer), None, origin));
                };
                let (here, scheme) = (here?, self.shown(scheme));
                let text = printer.show_typing(&name, &here);
                return Some((
                    text,
                    (!is_renaming(&here, &scheme)).then(|| printer.show_typing(&name, &scheme)),
                    origin,
                ));
            }
            Resolution::Constructor(constructor) => {
                (constructor.as_function()?, constructor.with(|it| it.origin))
            }
            Resolution::Label(label) => {
                let written = format!("{}{name}", if label.is_optional { '?' } else { '~' });
                return Some((
                    here.map_or(written.clone(), |it| printer.show_typing(&written, &it)),
                    None,
                    Some(label.origin),
                ));
            }
            Resolution::Field(field) => {
                (field.with(|it| it.ty.clone())?, field.with(|it| it.origin))
            }
            Resolution::Item(binding) => match &binding.entity {
                Entity::Value(value) => {
                    (weak::resolve(&self.end, &value.scheme.body), binding.origin)
                }
                Entity::Type(constructor) => {
                    return Some((show_type(constructor, printer), None, binding.origin));
                }
                _ => {
                    return Some((
                        printer.show_item(&weak::resolve_binding(&self.end, binding)),
                        None,
                        binding.origin,
                    ));
                }
            },
        };
        let text = here.as_ref().map(|here| printer.show_typing(&name, here));
        printer.forget_variables();
        let scheme = printer.show_typing(&name, &general);
        Some(match text.zip(here) {
            Some((text, here)) => (text, (!is_renaming(&here, &general)).then_some(scheme), origin),
            None => (scheme, None, origin),
        })
    }

    /// `'a`, or `'a = int` if an annotation's variable turned out to be that.
    fn describe_type_variable(&self, id: NameId, printer: &mut Printer) -> String {
        let (name, range) = (self.body[id].to_string(), self.map.range(id));
        let written = self.map.types.iter().find(|(_, it)| **it == range);
        let solution = written
            .and_then(|(id, _)| self.type_of(id.into()))
            .map(|ty| printer.show(&self.shown(ty)));
        solution.filter(|it| *it != name).map_or(name.clone(), |it| format!("{name} = {it}"))
    }
}

fn show_type(constructor: &TypeCon, printer: &mut Printer) -> String {
    let name =
        constructor.path().name().map_or(Key::Anything, |name| Key::Name(Namespace::Type, name));
    printer.show_item(&Binding {
        key: name,
        entity: Entity::Type(constructor.clone()),
        origin: None,
        kind: BindingKind::Declared,
    })
}

/// The most abbreviations that a description spells out.
const SPELT_OUT: usize = 3;

fn users_abbreviations(ty: &Type, printer: &mut Printer) -> Vec<String> {
    let mut found = Vec::new();
    ty.walk(&mut |part| {
        let is_users = || {
            part.constructor()
                .is_some_and(|it| !it.declaration().origin.definition.file.is_library())
        };
        if found.len() < SPELT_OUT
            && let Some(unfolded) = part.unfolded()
            && is_users()
            && let line = format!("{} = {}", printer.show(part), printer.show(&unfolded.clipped()))
            && !found.contains(&line)
        {
            found.push(line);
        }
    });
    found
}
