//! The names that could be written at the cursor. A placeholder is put there and the definition is
//! inferred, which tells the scope in which it is looked up and the type that its place wants.

use std::rc::Rc;

use hindsight_syntax::{Source, TextRange, TextSize};
use rustc_hash::FxHashSet;

use crate::base::{Name, Namespace, Origin, Slot, limits};
use crate::driver::cache::TrackedScope;
use crate::driver::{Document, FileView, Symbol, SymbolKind};
use crate::hir::lower::Part;
use crate::hir::{Body, Expr, ExprId, NameId, Pattern, lower};
use crate::infer;
use crate::infer::{CompletionContext, Inference, ProblemKind, Questions};
use crate::types::{
    Binding, Constructor, Entity, Field, Head, Key, Matcher, Printer, Scope, Type, TypeCon,
    may_unify, weak,
};

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Suggestions {
    /// Nearest first: local variables, then the user's definitions, then the library's.
    pub names: Vec<Suggestion>,
    /// Whether the place comes after a dot, a `~` or a backtick, so that no keyword can stand there.
    pub is_member: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Suggestion {
    /// What to write. A constructor of the wanted type that is not in scope comes after its module.
    pub name: String,
    pub kind: SymbolKind,
    /// The type of a value, a constructor or a field.
    pub ty: Option<String>,
    pub fit: Fit,
    /// `None` for a local variable or a module.
    pub symbol: Option<Symbol>,
}

/// How a name suits the type that its place wants, best first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    AsItIs,
    OnceApplied,
    Unknown,
    Poor,
}

impl FileView<'_> {
    /// The names that could replace `word` and start with the same letter. For an empty `word`, all
    /// names. The file can also name these `modules`.
    pub fn suggestions(self, word: TextRange, modules: &[String]) -> Suggestions {
        let Some(document) = self.document() else { return Suggestions::default() };
        let text = document.source.text();
        let ask = |placeholder, suffix| suggest(document, word, [placeholder, suffix], modules);
        let [lower, upper] = PLACEHOLDERS;
        let found = match text[word].chars().next() {
            Some(first) if first.is_uppercase() => ask(upper, ""),
            // The word after `{` may be a field, or the record that is copied.
            _ if text[..word.start().into()].trim_end().ends_with('{') => {
                let mut both = ask(lower, " = _").unwrap_or_default();
                both.names.extend(ask(lower, " with f = _").into_iter().flat_map(|it| it.names));
                Some(both)
            }
            None => ask(lower, "").or_else(|| ask(upper, "")),
            Some(_) => ask(lower, ""),
        };
        found.unwrap_or_default()
    }
}

const PLACEHOLDERS: [&str; 2] = ["at'the'cursor", "At'the'cursor"];

/// The `word` is replaced by the `placeholder`, and the `suffix` follows that.
fn suggest(
    document: &Document,
    word: TextRange,
    [placeholder, suffix]: [&str; 2],
    modules: &[String],
) -> Option<Suggestions> {
    let (definitions, text) = (&document.definitions, document.source.text());
    let latest = definitions
        .before(word.start(), &document.source)
        .and_then(|slot| Some((slot, definitions.get(slot)?)));
    let around = latest.map_or(word, |(_, it)| document.range_of(it).cover(word));
    let before = &text[TextRange::new(around.start(), word.start())];
    let after = &text[TextRange::new(word.end(), around.end())];
    let initial = text[word].chars().next();
    // In place of an operator, the placeholder is an argument, which has the same scope.
    let is_operator = initial.is_some_and(|it| !is_letter(it));
    let gap = if is_operator { " " } else { "" };
    let source = Source::parse(
        format!("{before}{gap}{placeholder}{gap}{suffix}{after}"),
        document.source.kind(),
    );
    let entry = source.entry_at(TextSize::of(before));
    let (body, _) = lower::lower(source.entries().get(entry)?.node()?, Part::Whole);
    let scope = match latest {
        Some((_, definition)) if entry == 0 => TrackedScope::before(definitions, definition),
        Some((_, definition)) => TrackedScope::after(definitions, definition),
        None => TrackedScope::at_start(definitions),
    };
    let (cursor, _) = body.names.iter().find(|(_, name)| name.as_str() == placeholder)?;
    let is_cursor = |expr: &Expr| matches!(expr, Expr::Variable(name) | Expr::Construct { constructor: name, .. } if name.last == cursor);
    let probe = body.exprs.iter().find(|(_, it)| is_cursor(it)).map(|(id, _)| id);
    let task = definitions.task(latest.map_or(Slot::default(), |(slot, _)| slot), &body, &scope);
    let inference =
        infer::infer_with(task, Questions { cursor: Some(cursor), probe, ..Questions::default() });
    let printer = Printer::in_scope(&scope, &[]);
    let wanted = inference
        .observations
        .probe
        .as_ref()
        .map(|it| it.wanted.clone())
        .or_else(|| matched_type(&body, &inference, cursor));
    let mut list = SuggestionList {
        printer,
        scope: &scope,
        modules,
        wanted: if is_operator { None } else { wanted },
        initial,
        seen: FxHashSet::default(),
        names: Vec::new(),
    };
    let is_member = list.gather(&body, &inference, cursor)?;
    Some(Suggestions { names: list.names, is_member })
}

/// The type of the value that is matched, if the cursor is the constructor of a pattern.
fn matched_type(body: &Body, inference: &Inference, cursor: NameId) -> Option<Type> {
    let is_cursor = |it: &Pattern| matches!(it, Pattern::Construct { constructor, .. } if constructor.last == cursor);
    let (pattern, _) = body.patterns.iter().find(|(_, it)| is_cursor(it))?;
    Some(inference.table.to_type(*inference.facts.patterns.get(pattern)?))
}

fn is_letter(first: char) -> bool {
    first.is_alphabetic() || first == '_'
}

/// The other fields that are written in the record whose field is at the cursor.
fn written_fields(body: &Body, cursor: NameId) -> Vec<Name> {
    let in_exprs = body.exprs.values().filter_map(|it| match it {
        Expr::Record { fields, .. } => Some(Vec::from_iter(fields.iter().map(|(it, _)| it.last))),
        _ => None,
    });
    let in_patterns = body.patterns.values().filter_map(|it| match it {
        Pattern::Record(fields) => Some(Vec::from_iter(fields.iter().map(|(it, _)| it.last))),
        _ => None,
    });
    let own = in_exprs.chain(in_patterns).find(|it| it.contains(&cursor));
    own.into_iter().flatten().map(|it| body[it]).collect()
}

/// Whether the cursor is after the dot of a value that is known to be no record.
fn follows_non_record(body: &Body, inference: &Inference, cursor: NameId) -> bool {
    body.exprs.values().any(|expr| match expr {
        Expr::Field { record, field, .. } if field.last == cursor => {
            let ty = inference
                .facts
                .exprs
                .get(*record)
                .map(|&it| inference.table.to_type(it).expanded());
            ty.is_some_and(|ty| {
                matches!(ty, Type::Apply(..))
                    && ty.constructor().is_none_or(|it| it.declaration().fields().is_empty())
            })
        }
        _ => false,
    })
}

struct SuggestionList<'a> {
    printer: Printer<'a>,
    scope: &'a TrackedScope<'a>,
    /// The modules of other files.
    modules: &'a [String],
    wanted: Option<Type>,
    initial: Option<char>,
    seen: FxHashSet<Key>,
    names: Vec<Suggestion>,
}

impl SuggestionList<'_> {
    /// Adds the names that could be at the cursor, and returns whether it is after a dot. `None` if
    /// the cursor is not where a name is looked up, as when a name is being bound.
    fn gather(&mut self, body: &Body, inference: &Inference, cursor: NameId) -> Option<bool> {
        if let Some(function) = inference.observations.called_at_cursor {
            self.labels(body, &inference.table.to_type(function), cursor);
            return Some(true);
        }
        if body.tags().any(|it| it == cursor) {
            self.tags(body, inference, cursor);
            return Some(true);
        }
        if follows_non_record(body, inference, cursor) {
            return Some(true);
        }
        self.seen.extend(
            written_fields(body, cursor).into_iter().map(|it| Key::Name(Namespace::Field, it)),
        );
        let record = inference.problems.iter().find_map(|it| match &it.kind {
            ProblemKind::FieldNotInRecord(record) if it.node == cursor.into() => Some(record),
            _ => None,
        });
        if let Some(record) = record {
            self.members(record);
            return Some(true);
        }
        let CompletionContext { namespace, module, locals, items } =
            inference.observations.completion.as_deref()?;
        let namespaces: &[Namespace] = match namespace {
            Namespace::Value | Namespace::Constructor if inference.observations.probe.is_some() => {
                &[Namespace::Value, Namespace::Constructor, Namespace::Module]
            }
            Namespace::Module => &[Namespace::Module],
            other => &[*other, Namespace::Module],
        };
        let is_wanted =
            |it: &&Rc<Binding>| it.name().is_some_and(|(kind, _)| namespaces.contains(&kind));
        if let Some(module) = module {
            module
                .signature()?
                .bindings()
                .iter()
                .rev()
                .filter(is_wanted)
                .for_each(|it| self.binding(it));
            return Some(true);
        }
        if namespaces.contains(&Namespace::Value) {
            for &local in locals.iter().rev() {
                let ty = inference.table.to_type(*inference.facts.names.get(local)?);
                self.add(
                    Key::Name(Namespace::Value, body[local]),
                    SymbolKind::of_value(&ty),
                    Some(ty),
                    None,
                );
            }
        }
        items.iter().rev().filter(is_wanted).for_each(|it| self.binding(it));
        if namespaces.contains(&Namespace::Constructor) {
            self.constructors_out_of_scope();
            self.wanted_tags();
        }
        let scope = self.scope;
        for &namespace in namespaces {
            let mut names = match self.initial.filter(char::is_ascii) {
                Some(initial) => {
                    scope.names_with_initial(namespace, initial.to_ascii_lowercase() as u8)
                }
                None => scope.names(namespace),
            };
            names.retain(|&it| self.is_candidate(it));
            names.sort_unstable_by_key(|it| it.as_str());
            for key in names.into_iter().map(|it| Key::Name(namespace, it)) {
                match namespace {
                    // Looking a module up would load it, so only its name is used.
                    Namespace::Module => self.add(key, SymbolKind::Module, None, None),
                    _ => scope.find(key).iter().for_each(|it| self.binding(it)),
                }
            }
        }
        for key in self.modules.iter().map(|it| Key::Name(Namespace::Module, Name::new(it))) {
            self.add(key, SymbolKind::Module, None, None);
        }
        self.names.sort_by_key(|it| it.symbol.map_or(it.ty.is_none(), |it| it.file().is_library()));
        Some(*namespace == Namespace::Field)
    }

    /// The labels of `function`, but for those that the call at the cursor has already.
    fn labels(&mut self, body: &Body, function: &Type, cursor: NameId) {
        let label_of = |&argument: &ExprId| {
            if let Expr::Labelled { label, .. } = body[argument] { Some(label.name) } else { None }
        };
        let given = body
            .exprs
            .values()
            .find_map(|expr| match expr {
                Expr::Apply { arguments, .. } => {
                    Some(Vec::from_iter(arguments.iter().filter_map(label_of)))
                        .filter(|it| it.contains(&cursor))
                }
                _ => None,
            })
            .unwrap_or_default();
        self.wanted = None;
        let arrows = std::iter::successors(Some(function.clone()), |it| Some(it.as_arrow()?.1));
        for (arrow, ty) in arrows.zip(function.parameters()) {
            if let Some(label) =
                arrow.label().filter(|label| given.iter().all(|&it| body[it] != label.name))
            {
                self.add(
                    Key::Name(Namespace::Field, label.name),
                    SymbolKind::Field,
                    Some(ty),
                    Some(label.origin),
                );
            }
        }
    }

    /// The tags of the type that is expected at the cursor, or else those that the definition has.
    fn tags(&mut self, body: &Body, inference: &Inference, cursor: NameId) {
        let expected = inference.observations.tagged_at_cursor;
        let expected = expected.map_or(Type::Error, |it| inference.table.to_type(it).expanded());
        let mut tags = Vec::new();
        if let Some(row) = expected.row() {
            tags.extend(
                row.fields(expected.arguments())
                    .map(|(tag, types)| (tag.name, types.first().cloned())),
            );
        }
        tags.retain(|it| it.0 != body[cursor]);
        if tags.is_empty() || expected.row().is_some_and(|it| !it.is_closed) {
            tags.extend(body.tags().filter(|&it| it != cursor).map(|it| (body[it], None)));
        }
        self.wanted = None;
        for (name, argument) in tags {
            self.add(
                Key::Name(Namespace::Constructor, name),
                SymbolKind::Constructor,
                argument,
                None,
            );
        }
    }

    /// The constructors of the wanted type, each after its module, if they need that.
    fn constructors_out_of_scope(&mut self) {
        let wanted = self.wanted.as_ref().map(Type::expanded);
        let Some(owner) = wanted.as_ref().and_then(Type::constructor) else { return };
        let qualifier = self.printer.qualifier(owner, self.scope);
        for (index, variant) in owner.declaration().variants().iter().enumerate() {
            if !qualifier.is_empty() && self.is_candidate(variant.name) {
                let (ty, count) =
                    (Constructor { owner: owner.clone(), index }.as_function(), self.names.len());
                let key = Key::Name(Namespace::Constructor, variant.name);
                self.add(key, SymbolKind::Constructor, ty, Some(variant.origin));
                self.names[count..].iter_mut().for_each(|it| it.name.insert_str(0, &qualifier));
            }
        }
    }

    /// The tags of the wanted type, each with its backtick.
    fn wanted_tags(&mut self) {
        let Some(wanted) = self.wanted.clone() else { return };
        let expanded = wanted.expanded();
        for (tag, argument) in
            expanded.row().into_iter().flat_map(|it| it.fields(expanded.arguments()))
        {
            let arrow = argument
                .first()
                .map(|it| Type::Apply(Head::Arrow, [it.clone(), wanted.clone()].into()));
            let (key, count) = (Key::Name(Namespace::Constructor, tag.name), self.names.len());
            self.add(key, SymbolKind::Constructor, Some(arrow.unwrap_or(wanted.clone())), None);
            self.names[count..].iter_mut().for_each(|it| it.name.insert(0, '`'));
            // A constructor of the same name is another suggestion.
            self.seen.remove(&key);
        }
    }

    fn members(&mut self, record: &TypeCon) {
        for (index, field) in record.declaration().fields().iter().enumerate() {
            let ty = Field { owner: record.clone(), index }.with(|it| it.ty.clone());
            self.add(
                Key::Name(Namespace::Field, field.name),
                SymbolKind::Field,
                ty,
                Some(field.origin),
            );
        }
    }

    fn binding(&mut self, binding: &Binding) {
        let (Some(kind), Some((_, name))) = (SymbolKind::of(binding), binding.name()) else {
            return;
        };
        let ty = match &binding.entity {
            _ if !self.is_candidate(name) => return,
            Entity::Value(value) => Some(weak::resolve(self.scope, &value.scheme.body)),
            Entity::Constructor(constructor) => constructor.as_function(),
            Entity::Field(field) => field.with(|it| it.ty.clone()),
            _ => None,
        };
        self.add(binding.key, kind, ty, binding.origin);
    }

    fn is_candidate(&self, name: Name) -> bool {
        let text = name.as_str();
        match self.initial {
            Some(symbol) if !is_letter(symbol) => text.starts_with(symbol),
            initial => {
                initial.is_none_or(|it| text.starts_with(|c: char| c.eq_ignore_ascii_case(&it)))
                    && text.starts_with(is_letter)
                    && !name.is_operator()
            }
        }
    }

    fn add(&mut self, key: Key, kind: SymbolKind, ty: Option<Type>, origin: Option<Origin>) {
        let Key::Name(_, name) = key else { return };
        if self.is_candidate(name) && self.seen.insert(key) {
            self.printer.forget_variables();
            let fit = ty
                .as_ref()
                .zip(self.wanted.as_ref())
                .map_or(Fit::Unknown, |(ty, wanted)| fit(ty, wanted));
            let ty = ty.map(|it| self.printer.show(&it.clipped()));
            self.names.push(Suggestion {
                name: name.to_string(),
                kind,
                ty,
                fit,
                symbol: origin.map(Symbol),
            });
        }
    }
}

fn fit(ty: &Type, wanted: &Type) -> Fit {
    let matches_wanted = |ty: &Type| match ty {
        Type::Apply(..) if ty.constructor().is_some_and(|it| it.is_abbreviation()) => {
            Matcher::new().matches(ty, wanted)
        }
        Type::Apply(..) => may_unify(ty, wanted),
        _ => false,
    };
    let results = std::iter::successors(Some(ty.clone()), |it| Some(it.as_arrow()?.1));
    let results: Vec<Type> = results.take(limits::SHOWN_TYPE_SIZE).collect();
    match results.iter().position(matches_wanted) {
        _ if !matches!(wanted, Type::Apply(..)) => Fit::Unknown,
        Some(0) => Fit::AsItIs,
        Some(_) => Fit::OnceApplied,
        None if matches!(results.last(), Some(Type::Apply(..))) => Fit::Poor,
        None => Fit::Unknown,
    }
}
