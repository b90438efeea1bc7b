//! A name in the text and what it refers to. The cache keeps these, and a query works them out.

use hindsight_syntax::TextRange;

use crate::base::{FileId, Origin};
use crate::types::{Binding, Entity, Type};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Occurrence {
    /// The field and the variable of a punned `{ x }` are two occurrences with one range.
    pub range: TextRange,
    pub name: &'static str,
    pub kind: SymbolKind,
    pub symbol: Symbol,
    pub is_declaration: bool,
}

/// The id of one declaration. It is not valid after the declaration's definition is edited.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(pub(crate) Origin);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SymbolKind {
    Value,
    Function,
    Constructor,
    Field,
    Type,
    TypeVariable,
    Module,
    ModuleType,
}

impl Symbol {
    pub fn file(self) -> FileId {
        self.0.definition.file
    }
}

impl SymbolKind {
    pub(crate) fn of(binding: &Binding) -> Option<Self> {
        Some(match &binding.entity {
            Entity::Value(value) => Self::of_value(&value.scheme.body),
            Entity::Constructor(_) => Self::Constructor,
            Entity::Field(_) => Self::Field,
            Entity::Type(_) | Entity::Class(_) => Self::Type,
            Entity::Module(_) | Entity::File(_) | Entity::Unreadable(_) => Self::Module,
            Entity::ModuleType(_) => Self::ModuleType,
            _ => return None,
        })
    }

    pub(crate) fn of_value(ty: &Type) -> Self {
        if ty.as_arrow().is_some() { Self::Function } else { Self::Value }
    }
}
