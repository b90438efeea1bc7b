//! Checks one definition, and keeps what later checks need of it.
//!
//! The types of its expressions are not kept. Inferring them again takes microseconds, and only the
//! definition under the cursor is ever asked about.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use hindsight_syntax::{ErrorKind, SyntaxKind, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use super::blame::BlameResult;
use super::{Definition, DefinitionSyntax, Definitions, Pause, ScopedKey, TrackedScope};
use crate::base::{DefinitionId, FileId, Name, Namespace, Origin, Slot};
use crate::diagnose::warnings::{self, Usage, WeakValue};
use crate::diagnose::{Code, Draft, Written, wording};
use crate::hir::lower::Part;
use crate::hir::{Body, Expr, UncheckedKind};
use crate::infer::{Inference, Problem, Task};
use crate::types::{Binding, BindingKind, DeclaredTypes, Header, Key, Scope};
use crate::{diagnose, infer};

#[derive(Default)]
pub(crate) struct CheckResult {
    pub(crate) exports: Vec<Rc<Binding>>,
    pub(crate) reads: Box<[Key]>,
    pub(crate) drafts: Vec<Draft>,
    pub(crate) unchecked: Box<[(TextRange, UncheckedKind)]>,
    pub(crate) weak_values: Box<[WeakValue]>,
    /// Kept only in a file whose build is known.
    pub(crate) usage: Option<Box<Usage>>,
    /// Whether an edit that leaves the body as it is, such as one of indentation, could add a warning.
    pub(super) depends_on_layout: bool,
    /// `Some` if blame or repair could improve the diagnostics. It is filled when they are first
    /// asked for.
    pub(super) blame: Option<Box<RefCell<Option<Rc<BlameResult>>>>>,
    pub(super) imports: Box<[Key]>,
    pub(super) links: Box<[[Origin; 2]]>,
    pub(super) header: Option<Box<Header>>,
    pub(super) is_tainted_by_errors: bool,
    /// The positions of each key in `exports`, if there are too many exports for a linear search.
    index: Option<Box<FxHashMap<Key, Vec<usize>>>>,
    _declared: DeclaredTypes,
}

impl CheckResult {
    pub(super) fn of(definitions: &Definitions, slot: Slot, body: &Body) -> Result<Self, Pause> {
        let definition = &definitions.slots[slot];
        let (syntax, file) = (&definition.syntax, definitions.context.file);
        pause_for_qualifiers(definitions, definition, body)?;
        let scope = TrackedScope::before(definitions, definition);
        let task = definitions.task(slot, body, &scope);
        let mut inference = infer::check_likely_correct(task);
        pause_for_imports(&scope, file)?;
        let written = || Written::new(body, syntax.lower().1, syntax.tree().to_string());
        let is_valid = !inference.is_tainted_by_errors && inference.errors().next().is_none();
        let is_linted = is_valid && !file.is_library() && syntax.part == Part::Whole;
        let is_built = definitions.context.build_flags.is_some();
        let (mut weak_values, mut depends_on_layout) = (Vec::new(), false);
        let drafts = if syntax.errors.is_empty() {
            let mut drafts = diagnose::describe(task, &inference, written);
            if is_valid
                && definitions.is_strict()
                && let Some(strict) = infer::strict_sequence::compare(task, &mut inference)
            {
                drafts.extend(warnings::strict_sequence::warning(task, &strict, written));
            }
            if is_linted {
                let tree = || syntax.tree();
                let valid = warnings::Valid::new(task, &inference, &tree, &written);
                warnings::assignment::explain(&valid, &mut drafts);
                drafts.extend(warnings::find(&valid));
                // An extension may use a variable where its text shows none.
                if is_built && !inference.facts.has_unchecked(UncheckedKind::Extensions) {
                    drafts.extend(warnings::find_optional(&valid));
                }
                drafts.extend(warnings::versions::find(&valid));
                weak_values = warnings::weak_values(&valid);
                depends_on_layout = valid.depends_on_layout.get();
            }
            drafts
        } else {
            // The body is only the parser's guess, so its type errors are not reported.
            inference.exports = recover_exports(syntax, inference.exports);
            syntax.errors.iter().map(|error| wording::syntax_error(error, file)).collect()
        };
        // Wording a problem can look up more names.
        pause_for_imports(&scope, file)?;
        let may_have_fix = syntax.errors.iter().any(|it| it.kind != ErrorKind::TooDeep)
            || inference.problems.iter().any(Problem::may_have_fix);
        let usage = is_built.then(|| Usage::of(task, &inference).map(Box::new)).flatten();
        let Inference { exports, header, declared, is_tainted_by_errors, facts, .. } = inference;
        let index = (exports.len() > 16).then(|| {
            let mut index = Box::<FxHashMap<Key, Vec<usize>>>::default();
            exports
                .iter()
                .enumerate()
                .for_each(|(at, binding)| index.entry(binding.key).or_default().push(at));
            index
        });
        let map = OnceCell::new();
        let place = |&(node, kind)| (map.get_or_init(|| syntax.lower().1).range(node), kind);
        // Nothing in an installed library is reported, and placing a node lowers the text again.
        let unchecked = if file.is_installed() { &[][..] } else { &facts.unchecked };
        Ok(Self {
            unchecked: unchecked.iter().map(place).collect(),
            exports,
            reads: scope.reads.into_inner().into_iter().collect(),
            drafts,
            weak_values: weak_values.into(),
            usage,
            depends_on_layout,
            blame: (may_have_fix && syntax.part != Part::Header).then(Box::default),
            imports: scope.imports.into_inner().into_iter().collect(),
            links: facts.links.into(),
            header: header.map(Box::new),
            is_tainted_by_errors,
            index,
            _declared: declared,
        })
    }

    pub(super) fn scoped_keys(&self, block: Option<Slot>) -> impl Iterator<Item = ScopedKey> {
        self.exports
            .iter()
            .map(move |binding| (binding.key, if binding.key.is_global() { None } else { block }))
    }

    /// Whether the result holds ranges, which a change of layout would move.
    pub(super) fn is_reportable(&self) -> bool {
        !self.drafts.is_empty() || !self.unchecked.is_empty() || !self.weak_values.is_empty()
    }

    /// Whether `-strict-sequence` changes a type that it exports, or gives it a warning.
    pub(crate) fn differs_if_strict(&self) -> bool {
        self.exports.iter().any(|it| it.value().is_some_and(|it| it.if_strict.is_some()))
            || self.drafts.iter().any(|it| it.diagnostic.code == Code::StrictSequence)
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.drafts.iter().any(|draft| draft.diagnostic.is_error())
    }

    /// The exports that bind `key`, last first.
    pub(super) fn bindings_of(&self, key: Key) -> impl Iterator<Item = &Rc<Binding>> {
        let indexed = self
            .index
            .iter()
            .filter_map(move |index| index.get(&key))
            .flatten()
            .map(|&at| &self.exports[at]);
        let searched = if self.index.is_some() { &[][..] } else { &self.exports };
        indexed.chain(searched.iter().filter(move |binding| binding.key == key)).rev()
    }
}

impl Definitions {
    pub(crate) fn task<'a>(&self, slot: Slot, body: &'a Body, scope: &'a dyn Scope) -> Task<'a> {
        let syntax = self.slots.get(slot).map(|it| &it.syntax);
        Task {
            body,
            scope,
            definition: self.id_of(slot),
            system: self.context.system,
            has_syntax_error: syntax.is_some_and(|it| !it.errors.is_empty()),
            is_phrase: syntax.is_some_and(|it| it.is_phrase),
        }
    }

    /// Whether the file's build has `-strict-sequence`.
    pub(crate) fn is_strict(&self) -> bool {
        self.context.build_flags.is_some_and(|it| it.is_sequence_strict)
    }

    pub(super) fn id_of(&self, slot: Slot) -> DefinitionId {
        DefinitionId { file: self.context.file, slot }
    }

    pub(crate) fn links(&self) -> impl Iterator<Item = [Origin; 2]> {
        self.slots.values().flat_map(|it| it.result.links.iter().copied())
    }
}

/// Asks for the modules in names such as `List.map` before inference, which would otherwise start
/// again after each. A definition that binds or opens modules itself may mean other ones.
fn pause_for_qualifiers(
    definitions: &Definitions,
    definition: &Definition,
    body: &Body,
) -> Result<(), Pause> {
    if !body.modules.is_empty() || !body.module_types.is_empty() {
        return Ok(());
    }
    for expr in body.exprs.values() {
        if let Expr::Variable(name) = expr
            && name.is_qualified()
            && let key = Key::Name(Namespace::Module, body[name.first])
            && !definitions.imports.contains_key(&key)
        {
            let scope = TrackedScope::before(definitions, definition);
            scope.find(key);
            pause_for_imports(&scope, definitions.context.file)?;
        }
    }
    Ok(())
}

/// Fails if the project has yet to look for a file that a lookup needed.
fn pause_for_imports(scope: &TrackedScope, file: FileId) -> Result<(), Pause> {
    let mut unanswered = scope.unanswered.take();
    // Asking for one module at a time avoids reading files in vain: after `open A`, `B` may turn
    // out to be `A.B`. But each answer costs another check, so many are asked for at once. An
    // installed library's answers are cheap, and its signatures are long.
    if unanswered.len() <= 32 && !file.is_installed() {
        unanswered.truncate(1);
    }
    if unanswered.is_empty() { Ok(()) } else { Err(Pause::Needs(unanswered)) }
}

/// The exports of a definition with a syntax error: what was inferred from the parts that parsed,
/// and a [`Namespace::MaybeDefined`] binding for every name in its text.
fn recover_exports(syntax: &DefinitionSyntax, mut exports: Vec<Rc<Binding>>) -> Vec<Rc<Binding>> {
    let tokens = syntax.tree().descendants_with_tokens().filter_map(|element| element.into_token());
    let names = tokens
        .filter(|token| matches!(token.kind(), SyntaxKind::LowerName | SyntaxKind::UpperName));
    let mut seen = FxHashSet::default();
    let keys = names
        .map(|token| Key::Name(Namespace::MaybeDefined, Name::new(token.text())))
        .filter(|key| seen.insert(*key));
    if syntax.part == Part::Whole
        && syntax.errors.iter().any(|error| error.kind != ErrorKind::UnclosedComment)
    {
        exports.extend(keys.map(|key| Binding::unknown(key, BindingKind::Included)));
    }
    exports
}
