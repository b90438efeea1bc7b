//! The words for every problem that inference finds. A cause with a name has words of its own.

mod accumulator;
mod blamed;
mod code;
mod headline;
mod labels;
mod mismatch;
mod places;
mod purpose;
mod signature;
mod tags;
mod unchecked;

use hindsight_syntax::{ErrorKind, SyntaxError, TextRange, TextSize};

pub(super) use self::code::code;
pub(crate) use self::headline::with_short_first_line;
pub(crate) use self::mismatch::ordinal;
pub(crate) use self::purpose::purpose;
pub(super) use self::tags::stray_tags;
pub(crate) use self::unchecked::unchecked;
use crate::base::{FileId, Name, Namespace, Origin, System, limits};
use crate::diagnose::{Code, Diagnostic, Draft, Location, Related, Written};
use crate::hir::{Body, Expr, NodeId, Parents, SourceMap};
use crate::infer::{Inference, Limit, MonomorphicLet, Problem, ProblemKind, Task};
use crate::types::{Path, Printer, Type, print};

pub(crate) fn syntax_error(error: &SyntaxError, file: FileId) -> Draft {
    let code = match error.kind {
        ErrorKind::TooDeep => Code::LimitExceeded,
        _ => Code::SyntaxError,
    };
    let mut diagnostic = Diagnostic::error(code, error.range, error.kind.to_string());
    if let (
        Some(range),
        ErrorKind::Unclosed { closer: due, .. } | ErrorKind::Unmatched { partner: due, .. },
    ) = (error.due_after, &error.kind)
        && range != error.range
    {
        let message = format!("the `{}` was due by here", due.spelling());
        diagnostic.related.push(Related::cause(Location { file, range }, message));
    }
    diagnostic.into()
}

/// Puts the problems of one definition into words.
pub(super) struct Wording<'a> {
    body: &'a Body,
    map: &'a SourceMap,
    parents: &'a Parents,
    text: &'a str,
    file: FileId,
    printer: Printer<'a>,
}

impl<'a> Wording<'a> {
    pub(super) fn new(task: Task<'a>, inference: &'a Inference, written: &'a Written) -> Self {
        let Written { text, map, parents } = written;
        let printer = Printer::in_scope(task.scope, &inference.exports);
        Self { body: task.body, map, parents, text, file: task.definition.file, printer }
    }

    pub(crate) fn describe(&mut self, problem: &Problem) -> Draft {
        self.printer.forget_variables();
        let (body, range) = (self.body, self.map.range(problem.node));
        let say = |message: String| {
            let new = if problem.kind.is_error() { Diagnostic::error } else { Diagnostic::warning };
            Draft {
                warning: problem.kind.warning(),
                ..new(code(&problem.kind), range, message).into()
            }
        };
        let name = match problem.node {
            NodeId::Name(name) => body[name].as_str(),
            _ => "",
        };
        match &problem.kind {
            ProblemKind::Mismatch(mismatch) => match mismatch.monomorphic {
                None => self.mismatch(mismatch).into(),
                Some(MonomorphicLet { name, origin, system }) => {
                    let mut draft = Draft::from(self.mismatch(mismatch)).declared(Some(origin), "this `let` is not polymorphic here");
                    let which = if system == System::Stlc { "no `let`" } else { "only a top-level `let`" };
                    draft.diagnostic.message += &format!("; the `let` of `{name}` is not polymorphic here, because `{system}` generalises {which}");
                    draft
                }
            },
            ProblemKind::Hole(Type::Variable(_, None)) => say("this hole can have any type, `'a`".into()),
            ProblemKind::Hole(ty) => say(format!("this hole has type {}", self.ty(ty))),
            ProblemKind::Unbound(namespace, name) => {
                let (last, whole) = (body[name.last], body.spell(*name));
                let message = match whole.strip_suffix(last.as_str()).and_then(|it| it.strip_suffix('.')) {
                    Some(module) => format!("`{module}` has no {namespace} `{last}`"),
                    None if *namespace == Namespace::Value => format!("`{last}` is not defined here"),
                    None => format!("there is no {namespace} `{last}` here"),
                };
                let mut draft = say(message);
                draft.diagnostic.suspects = vec![range.cover(self.map.range(name.first))];
                draft
            }
            ProblemKind::OutOfReach(message) => say(message.to_string()),
            ProblemKind::UnboundTypeVariable => {
                say("a type variable in a definition must be one of its parameters, as in `type 'a t = …`".into())
            }
            ProblemKind::WeakVariableName => {
                say("a type variable cannot start with `'_`, which is only printed for a type that is still unknown; write that type".into())
            }
            ProblemKind::Duplicate { namespace, name, first } => {
                let message = match namespace {
                    Namespace::Value => format!("`{name}` is bound twice here; each variable needs a name of its own"),
                    Namespace::Constructor | Namespace::Field => format!("the {namespace} `{name}` is given twice"),
                    _ => format!("the {namespace} `{name}` is already defined here, and cannot be defined again"),
                };
                say(message).declared(Some(*first), "the first one")
            }
            ProblemKind::ConstructorArity { constructor, expected, given } => {
                let (constructor, takes) = (body[*constructor], count(*expected, "argument"));
                let advice = match (expected, given) {
                    (2.., 1) => format!(": write them out as `{constructor} ({})`", vec!["_"; *expected.min(&8)].join(", ")),
                    _ => String::new(),
                };
                let given = if *given == 0 { "none".into() } else { given.to_string() };
                say(format!("the constructor `{constructor}` takes {takes}, but here it has {given}{advice}"))
            }
            ProblemKind::TypeArity { name, expected, given } => {
                let (name, takes) = (body[*name], count(*expected, "argument"));
                let example = if (*expected, *given) == (1, 0) { format!(", as in `int {name}`") } else { String::new() };
                say(format!("the type `{name}` takes {takes}{example}, but here it has {given}"))
            }
            ProblemKind::MissingFields(fields) => {
                say(format!("this record gives no value for {}", enumerate(fields.iter().map(|it| format!("`{it}`")))))
            }
            ProblemKind::FieldNotInRecord(record) => {
                say(format!("a record of type {} has no field `{name}`", self.ty(&record.applied_to_parameters())))
                    .declared(Some(record.declaration().origin), "the record's type")
            }
            ProblemKind::ImmutableField(origin) => {
                say(format!("the field `{name}` cannot be assigned to, because it is not `mutable`"))
                    .declared(Some(*origin), "declared here, without `mutable`")
            }
            ProblemKind::PrivateType(owner) if owner.is_inline_record() => {
                say(format!("the field `{name}` is in a private constructor, so it can be read, but not changed"))
                    .declared(Some(owner.declaration().origin), "its type is declared `private`")
            }
            ProblemKind::PrivateType(owner) => {
                say(format!("{} is private: its values can be read, but not made or changed", self.ty(&owner.applied_to_parameters())))
                    .declared(Some(owner.declaration().origin), "declared `private` here")
            }
            ProblemKind::InlineRecordEscapes => {
                say("this record is part of its constructor, so it cannot be used alone; use its fields".into())
            }
            ProblemKind::InlineRecordExpected(constructor) => {
                say(format!("`{}` takes its fields in braces, written right here", body[*constructor]))
            }
            ProblemKind::OrPatternVariables(name) => {
                say(format!("each alternative of a `|` pattern must bind the same variables, but this one has no `{name}`"))
            }
            ProblemKind::MisplacedExceptionPattern => {
                say("an `exception` pattern can only be a whole case of a `match`".into())
            }
            ProblemKind::MisplacedEffectPattern => say("an `effect` pattern can only be a whole case of a `match` or a `try`".into()),
            ProblemKind::ContinuationPattern => say("the continuation of an effect can only be a name or `_`".into()),
            ProblemKind::MisplacedExistential => {
                say("this pattern uncovers a hidden type, which only a `match` or a single `let … in` can do".into())
            }
            ProblemKind::MisplacedUnpack => say(format!("only a `let … in` can unpack a module; here, write `module {name} = (val …)`")),
            ProblemKind::NotRefuted(example) => {
                say(format!("`.` says that no value gets to this case, but `{}` does", clip(print::witness(example))))
            }
            ProblemKind::LessGeneral(variable) => {
                let variable = self.ty(variable);
                say(format!("this makes another variable of its annotation depend on {variable}; write {variable} there too"))
            }
            ProblemKind::FieldOfOtherRecord(label, record) => {
                say(format!("`{}` is not a field of {}, but of another type", body.spell(*label), self.ty(&record.applied_to_parameters())))
                    .declared(Some(record.declaration().origin), "the record's type")
            }
            ProblemKind::NotTags(ty) => say(format!("{} is not a polymorphic variant with a known set of tags", self.ty(ty))),
            ProblemKind::TagOfTwoTypes(tag) => say(format!("the tag `{tag}` is given two different types here")),
            ProblemKind::RequiredTagNotAllowed => say(format!("the tag `{name}` is required after `>`, so it must be listed before the `>` too")),
            ProblemKind::OpenRowInDeclaration => {
                say("a type definition must list exactly its tags, after a plain `[`\n`[>` and `[<` stand for many types, like a type variable".into())
            }
            ProblemKind::WrongResult(owner) => {
                say(format!("a constructor of `{0}` must build a `{0}`", owner.path().name().map_or("", |it| it.as_str())))
            }
            ProblemKind::NewTypesInFunctor => {
                say("this makes new types each time, so the functor around it needs `()` as its last parameter".into())
            }
            ProblemKind::HiddenType { name, value } => say(format!(
                "this signature has two types `{name}`, and `{value}` needs the hidden one\nto share one type, include the second signature `with type {name} := {name}`"
            )),
            ProblemKind::UnnamedPackage => {
                say("a first-class module needs a named signature, as in `(module S)` or `(module S with type t = int)`".into())
            }
            ProblemKind::NotAPackage(None) => {
                let example = if matches!(problem.node, NodeId::Expr(it) if !matches!(body[it], Expr::Pack(_))) { "(val m : S)" } else { "(module M : S)" };
                say(format!("the signature of a first-class module is not inferred; write it, as in `{example}`"))
            }
            ProblemKind::NotAPackage(Some(ty)) => {
                say(format!("a first-class module is used here, but the type here is {}", self.ty(ty)))
            }
            ProblemKind::UnknownPackagedType(name) => say(format!(
                "the type `{name}` of this module cannot be a type variable\nadd the parameter `(type a)`, and write `with type {name} = a`"
            )),
            ProblemKind::PackagedTypeHasParameters => say(format!("`{name}` has parameters, so the type of a first-class module cannot say what it is")),
            ProblemKind::PackagedTypeIsDefined(ty) => say(format!("the signature says already that `{name}` is {}", self.ty(ty))),
            ProblemKind::NamelessArgumentType(name) => say(format!(
                "the functor's result needs this module's type `{name}`, so the module needs a name\ndefine it first, as in `module A = struct … end`, and apply the functor to `A`"
            )),
            ProblemKind::VarianceOfIndex(constructor) => {
                say(format!("this parameter cannot have `+` or `-`, because the constructor `{constructor}` decides what it is"))
            }
            ProblemKind::OnlyExceptionCases => {
                self.on_keyword(problem.node, say("this `match` needs a case for values too; to catch only exceptions, use `try`".into()))
            }
            ProblemKind::RecursivePattern => say("`let rec` can only bind a name, not a pattern".into()),
            ProblemKind::RecursiveValue => {
                say("this needs its own value before it has one; a recursive definition usually has a parameter".into())
            }
            ProblemKind::ExpansivePolymorphic => {
                say("this is declared polymorphic, but it is a computation, and its result can only have one type".into())
            }
            ProblemKind::WeakEscape(ty) => {
                let message = format!("this gives an earlier value the type {}, which is declared after that value; move the type up", self.ty(&ty.applied_to_parameters()));
                say(message).declared(Some(ty.declaration().origin), "the type is declared here")
            }
            ProblemKind::IntegerOutOfRange => say("this number is too large for its type".into()),
            ProblemKind::BadFormat(text) => {
                say(format!("`{text}` is not a conversion that a format can have; for a percent sign, write `%%`"))
            }
            ProblemKind::CyclicAbbreviation => {
                say(format!("`{name}` is another name for a type that contains `{name}`; a recursive type needs a constructor or a record"))
            }
            ProblemKind::CyclicThroughModules(ty) => {
                let ty = [ty.parent(), Some(ty)].map(|it| it.and_then(Path::name).map_or("_", Name::as_str)).join(".");
                say(format!("`{ty}` is another name for a type that contains `{ty}`; a recursive type needs a constructor or a record"))
            }
            ProblemKind::BrokenConstraint([given, wanted]) => {
                self.printer.prepare([given, wanted]);
                say(format!("a `constraint` of this type asks for {}, but here it has {}", self.ty(wanted), self.ty(given)))
            }
            ProblemKind::IrregularRecursion(used) => {
                say(format!("`{name}` can contain itself only with its own parameters, and not as {}", self.ty(used)))
            }
            ProblemKind::ExactPrivateRow => say("every tag here is required, so write them after a plain `[`".into()),
            ProblemKind::ConstrainedSubstitution => say(format!("`:=` cannot replace `{name}`, because its parameter has a constraint")),
            ProblemKind::NotDeducible(variable, owner) => {
                let (variable, owner_name) = (self.ty(variable), owner.path().name().map_or("", |it| it.as_str()));
                say(format!("{variable} cannot be told from this type, because `{owner_name}` is abstract\ngive `{owner_name}` a constructor, or mark its parameter with `!`"))
                    .declared(Some(owner.declaration().origin), "declared here")
            }
            ProblemKind::UnplacedExistential => {
                say(format!("`{name}` must name one hidden type of its own, through an annotation as in `C (type {name}) (x : {name})`"))
            }
            ProblemKind::WrongVariance => say("the definition does not use this parameter as its `+` or `-` promises".into()),
            ProblemKind::ReexportMismatch => {
                say(format!("`{name}` must repeat the parameters and the constructors or fields of the type that it equals"))
            }
            ProblemKind::NotAnException => say(format!("`{name}` is not an exception, or another constructor that was added to this type")),
            ProblemKind::SignatureMismatch(signature_mismatch) => self.signature_mismatch(signature_mismatch, range),
            ProblemKind::NotAFunctor => say("this is a structure, not a functor, so it cannot be applied".into()),
            ProblemKind::NotAStructure => {
                say("this is a functor, so it has no members until it is applied: `module M = F (Argument)`".into())
            }
            ProblemKind::AbstractModule => {
                say("the type of this module is a `module type` with no definition, so nothing is known of what the module holds".into())
            }
            ProblemKind::WrongFunctorArgument => say("this functor takes `()`, not a module".into()),
            ProblemKind::Cycle(modules) => {
                let route: Vec<_> = modules.iter().chain(modules.first()).map(|it| it.as_str()).collect();
                say(format!("files cannot depend on each other in a cycle: {}", route.join(" → ")))
            }
            ProblemKind::NotExtensible => say(format!("`+=` cannot add to the type `{name}`, because it is not declared with `= ..`")),
            ProblemKind::UnknownLabel { call, label, labels } => say(self.unknown_label(*call, *label, labels)),
            ProblemKind::MissingLabel { call, labels } => say(self.missing_label(*call, labels)),
            ProblemKind::Limit(Limit::TypeSize) => {
                say(format!("the type of `{name}` is past the limit on type size, {} nodes", limits::TYPE_SIZE))
            }
            ProblemKind::Limit(Limit::Steps) => {
                say("this definition is past the limit on the work of inference, so it is not checked".into())
            }
            ProblemKind::Limit(Limit::MatchSteps) => {
                let message = "these cases are past the limit on pattern analysis, so missing and unused ones are not reported";
                self.on_keyword(problem.node, say(message.into()))
            }
            ProblemKind::NonExhaustive { example, has_guards } => {
                let example = clip(print::witness(example));
                let guards = if *has_guards { " (a case with `when` might not be taken)" } else { "" };
                let message = match problem.node {
                    NodeId::Pattern(_) => format!("this pattern does not match every value: it misses `{example}`"),
                    _ => format!("this match has no case for `{example}`{guards}"),
                };
                self.on_keyword(problem.node, say(message))
            }
            ProblemKind::UnusedCase => say("this case is never reached: the ones before it match all that it does".into()),
            ProblemKind::ImpossibleCase => say("this case is never reached: the matched type has no value that is left for it".into()),
            ProblemKind::AmbiguousGuard(variable) => say(format!(
                "a value can fit two sides of this `|`, but `when` is tried only with the first side's `{variable}`"
            )),
            ProblemKind::Redefinition { namespace, name, first } => {
                say(format!("the {namespace} `{name}` is defined again, which a toplevel accepts and a compiler does not"))
                    .declared(Some(*first), "it is first defined here")
            }
            ProblemKind::OpenTuple(Type::Variable(..)) => say("`..` needs the type of the tuple to be known here; add a type annotation".into()),
            ProblemKind::OpenTuple(ty) => say(format!("a pattern with `..` names some of the components, and not all; this does not fit {}", self.ty(ty))),
            ProblemKind::UnusedAlternative => say("this alternative is never reached: earlier patterns match all that it does".into()),
            ProblemKind::UnusedVariable => say(format!("`{name}` is never used")),
            ProblemKind::DiscardedResult(ty) if ty.as_arrow().is_some() => {
                say(format!("this function, of type {}, is thrown away without being called; is an argument missing?", self.ty(ty)))
            }
            ProblemKind::DiscardedResult(ty) => {
                say(format!("this result, of type {}, is thrown away; if that is meant, pass it to `ignore`", self.ty(ty)))
            }
        }
    }

    fn ty(&mut self, ty: &Type) -> String {
        format!("`{}`", self.printer.show(ty))
    }

    /// Underlines only the keyword of a construct that may run over many lines.
    fn on_keyword(&self, node: NodeId, mut draft: Draft) -> Draft {
        let NodeId::Expr(expr) = node else { return draft };
        let keyword = match self.body[expr] {
            Expr::Function(_) => "function",
            Expr::Try { .. } => "try",
            _ => "match",
        };
        let start = draft.diagnostic.range.start();
        draft.diagnostic.range = TextRange::at(start, TextSize::of(keyword));
        draft
    }
}

impl Draft {
    fn declared(mut self, origin: Option<Origin>, message: &str) -> Self {
        self.declarations.extend(origin.map(|origin| (origin, message.into())));
        self
    }
}

pub(super) fn count(n: usize, noun: &str) -> String {
    match n {
        0 => format!("no {noun}"),
        1 => format!("1 {noun}"),
        _ => format!("{n} {noun}s"),
    }
}

/// `a`, `a and b`, `a, b and c`; and past a handful, how many more.
pub(crate) fn enumerate(items: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 6;
    let more = items.len().saturating_sub(SHOWN);
    let mut items: Vec<String> =
        items.take(SHOWN).chain((more > 0).then(|| format!("{more} more"))).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

fn clip(text: String) -> String {
    hindsight_syntax::text::clipped(&text, limits::SHOWN_TEXT_LENGTH).into()
}
