//! The definitions of a solution or a submission, as its text has them.

use std::string::String;

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::count_breaks;
use hindsight_syntax::{
    ItemAttribute, Source, SyntaxNode, SyntaxToken, TextEdit, TextRange, TextSize, text,
};
use hindsight_typeck::program::standalone;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Fault;
use super::attributes::{self, Attributes};

#[derive(Default)]
pub(super) struct Outline {
    pub(super) entries: Vec<Entry>,
}

pub(super) struct Entry {
    pub(super) range: TextRange,
    /// Where the first name that it declares starts.
    pub(super) name_start: TextSize,
    /// The attributes after it that are about marking.
    pub(super) markings: Vec<TextRange>,
    pub(super) is_given: bool,
    pub(super) content: Content,
}

pub(super) enum Content {
    Values(Vec<Value>),
    /// The name of each, and the range of its declaration.
    Types(Vec<(String, TextRange)>),
    /// `module M = struct … end`, with the range of what is between those words.
    Module {
        name: String,
        inside: TextRange,
        is_sealed: bool,
        entries: Vec<Entry>,
    },
    /// An exception, an `open` and the like, with what it declares if that has a name.
    Declaration(Option<String>),
    /// A doc comment that belongs to no definition.
    Comment,
    /// An expression, or a directive.
    Statement,
}

pub(super) struct Value {
    /// With the modules that it is in.
    pub(super) name: String,
    pub(super) name_range: TextRange,
    binding: TextRange,
    /// The name of each parameter that is a plain variable.
    pub(super) parameters: Vec<Option<String>>,
    pub(super) is_in_functor: bool,
    pub(super) attributes: Attributes,
}

#[derive(Clone, Default)]
struct Place {
    prefix: String,
    is_in_functor: bool,
    is_given: bool,
}

impl Outline {
    /// That of a submission, whose attributes mean nothing.
    pub(super) fn of(source: &Source) -> Self {
        Self { entries: entries(&source.tree(), &Place::default(), &[]).unwrap_or_default() }
    }

    pub(super) fn with_attributes(source: &Source) -> Result<Self, Fault> {
        let attributes = source.item_attributes();
        let outline = Self { entries: entries(&source.tree(), &Place::default(), &attributes)? };
        // One that is passed over would change the marks unseen.
        let values = outline.all_values();
        let is_on_value = |scope: TextRange| values.iter().any(|it| it.binding == scope);
        let is_astray = |it: &&ItemAttribute| {
            attributes::NAMES.contains(&it.name)
                && it.name != "given"
                && !it.scope.is_some_and(is_on_value)
        };
        match attributes.iter().find(is_astray) {
            Some(it) => Err(Fault {
                range: it.range,
                message: format!("`[@@{}]` has to follow the `let` of an item", it.name),
            }),
            None => Ok(outline),
        }
    }

    pub(super) fn all_values(&self) -> Vec<&Value> {
        let mut all = Vec::new();
        self.entries.iter().for_each(|it| it.add_values(&mut all));
        all
    }

    /// Of two with one name, only the later.
    pub(super) fn values(&self) -> impl Iterator<Item = &Value> {
        self.all_values().into_iter().rev().unique_by(|it| &it.name).collect_vec().into_iter().rev()
    }

    pub(super) fn value(&self, name: &str) -> Option<&Value> {
        self.all_values().into_iter().rfind(|it| it.name == name)
    }

    pub(super) fn keys(&self) -> FxHashSet<String> {
        self.entries.iter().flat_map(Entry::keys).collect()
    }
}

impl Value {
    /// Whether it is neither marked nor in the handout.
    pub(super) fn is_helper(&self) -> bool {
        !self.attributes.is_given && !self.is_marked()
    }

    pub(super) fn is_marked(&self) -> bool {
        !self.attributes.is_given && self.attributes.points > 0.0
    }
}

impl Entry {
    fn add_values<'e>(&'e self, all: &mut Vec<&'e Value>) {
        match &self.content {
            Content::Values(values) => all.extend(values),
            Content::Module { entries, .. } => entries.iter().for_each(|it| it.add_values(all)),
            _ => {}
        }
    }

    /// What it declares, such as `type tree`.
    pub(super) fn keys(&self) -> Vec<String> {
        match &self.content {
            Content::Values(values) => values.iter().map(|it| format!("let {}", it.name)).collect(),
            Content::Types(types) => types.iter().map(|it| format!("type {}", it.0)).collect(),
            Content::Module { name, .. } => vec![format!("module {name}")],
            Content::Declaration(key) => key.iter().cloned().collect(),
            Content::Comment | Content::Statement => Vec::new(),
        }
    }

    pub(super) fn is_handed_out_whole(&self) -> bool {
        self.is_given || matches!(self.content, Content::Types(_) | Content::Declaration(_))
    }

    /// Without the attributes that are about marking.
    pub(super) fn text(&self, file: &str) -> String {
        let inside = self.markings.iter().filter(|it| self.range.contains_range(**it));
        let edits = Vec::from_iter(inside.map(|&it| text::replace(it - self.range.start(), "")));
        TextEdit::apply(&file[self.range], &edits).unwrap_or_default()
    }
}

fn entries(block: &SyntaxNode, place: &Place, all: &[ItemAttribute]) -> Result<Vec<Entry>, Fault> {
    let all = block.children_with_tokens().filter_map(|element| match element.as_node() {
        Some(item) => Some(entry(item, place, all)),
        None => loose_comment(element.as_token()?).map(Ok),
    });
    all.collect()
}

fn loose_comment(token: &SyntaxToken) -> Option<Entry> {
    let is_apart = |beside: Option<SyntaxToken>,
                    beyond: fn(&SyntaxToken) -> Option<SyntaxToken>| {
        let Some(blank) = beside else { return true };
        blank.kind() == Whitespace
            && (count_breaks(blank.text()) > 1
                || beyond(&blank).is_none_or(|it| matches!(it.kind(), OpenKw | StructKw | EndKw)))
    };
    let is_doc = token.text().strip_prefix("(**").is_some_and(|it| !it.starts_with(['*', ')']));
    let is_loose = is_doc
        && is_apart(token.prev_token(), SyntaxToken::prev_token)
        && is_apart(token.next_token(), SyntaxToken::next_token);
    let range = token.text_range();
    is_loose.then(|| Entry {
        range,
        name_start: range.end(),
        markings: Vec::new(),
        is_given: false,
        content: Content::Comment,
    })
}

fn entry(item: &SyntaxNode, place: &Place, all: &[ItemAttribute]) -> Result<Entry, Fault> {
    let range = item.text_range();
    let own = || all.iter().filter(move |it| it.scope.is_some_and(|it| range.contains_range(it)));
    let is_about_whole = |it: &&ItemAttribute| {
        it.scope == Some(range) || item.children().any(|child| Some(child.text_range()) == it.scope)
    };
    let place = Place {
        is_given: place.is_given || own().filter(is_about_whole).any(|it| it.name == "given"),
        ..place.clone()
    };
    let children = |kind| item.children().filter(move |it| it.kind() == kind);
    let content = match item.kind() {
        LetItem => {
            let values: Vec<Value> =
                children(Binding).map(|it| values(&it, &place, all)).flatten_ok().try_collect()?;
            if values.is_empty() { Content::Statement } else { Content::Values(values) }
        }
        TypeItem if children(TypeDeclaration).next().is_some() => Content::Types(
            children(TypeDeclaration).map(|it| (name_of(&it), it.text_range())).collect(),
        ),
        ModuleItem if let Some(structure) = structure_of(item) => {
            let (name, (first, last)) =
                (name_of(item), structure.first_token().zip(structure.last_token()).unzip());
            let is_functor = structure
                .ancestors()
                .take_while(|it| it != item)
                .chain([item.clone()])
                .any(|it| it.children().any(|it| it.kind() == FunctorParameter));
            let inner = Place {
                prefix: format!("{}{name}.", place.prefix),
                is_in_functor: place.is_in_functor || is_functor,
                ..place
            };
            let is_signature = |it: SyntaxNode| {
                matches!(it.kind(), PathModuleType | SigModuleType | WithModuleType)
            };
            let is_sealed = item.children().chain(structure.next_sibling()).any(is_signature);
            let start = first.map_or(range.start(), |it| it.text_range().end());
            let inside =
                TextRange::new(start, last.map_or(start, |it| it.text_range().start().max(start)));
            Content::Module { name, inside, is_sealed, entries: entries(&structure, &inner, all)? }
        }
        ModuleItem => Content::Declaration(Some(format!("module {}", name_of(item)))),
        ModuleTypeItem => Content::Declaration(Some(format!("module type {}", name_of(item)))),
        ExceptionItem => Content::Declaration(
            children(Variant).next().map(|it| format!("exception {}", name_of(&it))),
        ),
        TypeItem | OpenItem => Content::Declaration(None),
        IncludeItem if structure_of(item).is_none() => Content::Declaration(None),
        _ => Content::Statement,
    };
    // A module whose items are written inside its argument is code like any other.
    let has_code = matches!(content, Content::Declaration(_))
        && item.descendants().any(|it| it.kind() == Binding);
    let markings =
        own().filter(|it| attributes::NAMES.contains(&it.name)).map(|it| it.range).collect();
    let name = item.descendants().find(|it| matches!(it.kind(), Name | NamePattern));
    Ok(Entry {
        range,
        name_start: name.map_or(range.end(), |it| it.text_range().start()),
        markings,
        is_given: place.is_given,
        content: if has_code && !place.is_given { Content::Statement } else { content },
    })
}

/// The `struct … end` that a module is, perhaps inside parentheses or after `functor`.
fn structure_of(module: &SyntaxNode) -> Option<SyntaxNode> {
    module.children().find_map(|it| match it.kind() {
        StructModule => Some(it),
        ParenModule | FunctorModule => structure_of(&it),
        _ => None,
    })
}

fn name_of(declaration: &SyntaxNode) -> String {
    declaration
        .children()
        .find(|it| it.kind() == Name)
        .map(|it| it.text().to_string())
        .unwrap_or_default()
}

/// Those that one clause of a `let` binds.
fn values(binding: &SyntaxNode, place: &Place, all: &[ItemAttribute]) -> Result<Vec<Value>, Fault> {
    let before_equals = binding.children_with_tokens().take_while(|it| it.kind() != Equals);
    let mut patterns =
        before_equals.filter_map(|it| it.into_node()).filter(|it| it.kind() != Annotation);
    let names = patterns
        .next()
        .into_iter()
        .flat_map(|it| it.descendants())
        .filter(|it| it.kind() == NamePattern);
    let parameters = Vec::from_iter(patterns.map(|it| Some(variable_of(&it)?.text().to_string())));
    let mut attributes = Attributes { is_given: place.is_given, ..Attributes::default() };
    all.iter()
        .filter(|it| it.scope == Some(binding.text_range()))
        .try_for_each(|it| attributes.add(it))?;
    let value = |name: SyntaxNode| Value {
        name: place.prefix.clone()
            + &standalone(name.text().to_string().trim_matches(['(', ' ', ')'])),
        name_range: name.text_range(),
        binding: binding.text_range(),
        parameters: parameters.clone(),
        is_in_functor: place.is_in_functor,
        attributes: attributes.clone(),
    };
    Ok(names.map(value).collect())
}

/// The `x` of the pattern `x` or `(x : t)`.
fn variable_of(pattern: &SyntaxNode) -> Option<SyntaxNode> {
    match pattern.kind() {
        NamePattern => Some(pattern.clone()),
        ParenPattern => variable_of(&pattern.first_child()?),
        _ => None,
    }
}
