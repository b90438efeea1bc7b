//! Matching a value against patterns.

use hindsight_typeck::program::Inspect;

use super::{Complaint, End, Form, Node, Outcome, Stepper, Term};
use crate::heap::Memory;
use crate::value::{Kind, Value};

/// Whether a value fits a pattern, in the order in which the answers for its parts outweigh each other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    No,
    /// That depends on the hole with this index.
    Unknown(usize),
    Yes,
}

impl Stepper {
    /// If the value fits, what the pattern's variables stand for is added to `bound`.
    pub(super) fn matches(&mut self, pattern: &Term, value: Value) -> Outcome<bool> {
        match self.fit(pattern, value)? {
            Fit::Unknown(hole) => Err(End::Needs(hole)),
            fit => Ok(fit == Fit::Yes),
        }
    }

    /// Which of the cases of the `match` at `node` is taken. In a program with errors, the value has
    /// to be of the right type for each of them.
    pub(super) fn first_fitting(
        &mut self,
        node: &Node,
        cases: &[Term],
        value: Value,
    ) -> Outcome<Option<usize>> {
        let mut first = None;
        for (index, case) in cases.iter().filter_map(Term::node).enumerate() {
            let before = self.bound.len();
            let fit = self.fit(&case.parts[0], value).inspect_err(|_| {
                self.focus = node.with_parts(vec![node.parts[0].clone(), cases[index].clone()]);
            })?;
            match (first, fit) {
                (Some(_), _) | (_, Fit::No) => self.bound.truncate(before),
                (None, Fit::Yes) if !self.is_checked => return Ok(Some(index)),
                (None, _) => first = Some((index, fit)),
            }
        }
        match first {
            Some((_, Fit::Unknown(hole))) => Err(End::Needs(hole)),
            _ => Ok(first.map(|it| it.0)),
        }
    }

    fn fit(&mut self, pattern: &Term, value: Value) -> Outcome<Fit> {
        let node = match pattern {
            Term::Value(constant) => {
                return self
                    .fit_constant(*constant, value, |this| this.is_constant(*constant, value));
            }
            Term::Node(node) => node,
        };
        match &node.form {
            Form::Any => Ok(Fit::Yes),
            Form::Bind(variable) => {
                self.bound.push((*variable, value));
                node.parts.first().map_or(Ok(Fit::Yes), |it| self.fit(it, value))
            }
            Form::Annotated(ty) => {
                self.check_all([(value, ty)])?;
                self.fit(&node.parts[0], value)
            }
            &Form::Range(first, last) => self.fit_constant(Value::char(first), value, |_| {
                value.as_char().is_some_and(|it| (first..=last).contains(&it))
            }),
            Form::Alternatives => {
                for alternative in &node.parts {
                    let before = self.bound.len();
                    match self.fit(alternative, value)? {
                        Fit::No => self.bound.truncate(before),
                        fit => return Ok(fit),
                    }
                }
                Ok(Fit::No)
            }
            &Form::Block(kind) => self.fit_block(kind, &node.parts, value),
            Form::Exception(_) => self.fit_block(Kind::EXTENSION, &node.parts, value),
            &Form::Misapplied(variant) => {
                self.check_all([(value, &self.catalogue.plain(variant.ty))])?;
                self.need_known(value)?;
                let is_it = self.catalogue.variant_of(&self.heap, value) == Some(variant);
                if is_it { Err(End::Stuck(Complaint::WrongArity(variant))) } else { Ok(Fit::No) }
            }
            // The constructor of an exception.
            Form::Named(_, constant) => self.fit(&Term::Value(*constant), value),
            Form::Member(member) if let Some(module) = node.parts[0].value() => {
                let constant = self.member_of(module, *member);
                constant.map_or(Ok(Fit::No), |it| self.fit(&Term::Value(it), value))
            }
            Form::Unsupported(why) => Err(End::Unsupported(why.clone())),
            _ => Err(End::Unsupported("this pattern cannot be shown step by step".into())),
        }
    }

    /// `like` is a value of the type that the pattern has.
    fn fit_constant(
        &mut self,
        like: Value,
        value: Value,
        test: impl Fn(&Self) -> bool,
    ) -> Outcome<Fit> {
        self.check_like(like, value)?;
        Ok(match self.hole_at(value) {
            Some(hole) => Fit::Unknown(hole),
            None if test(self) => Fit::Yes,
            None => Fit::No,
        })
    }

    /// As in OCaml, a constant constructor is known by its number.
    fn is_constant(&self, constant: Value, value: Value) -> bool {
        use hindsight_typeck::program::View::Constant;
        match (constant.is_block(), value.is_block()) {
            (false, false) => constant.number() == value.number(),
            _ => {
                constant == value
                    || matches!((self.heap.view(constant.0), self.heap.view(value.0)), (Constant(a), Constant(b)) if a == b)
            }
        }
    }

    fn fit_block(&mut self, kind: Kind, parts: &[Term], value: Value) -> Outcome<Fit> {
        self.check_kind(kind, parts.len(), value)?;
        if let Some(hole) = self.hole_at(value) {
            return Ok(Fit::Unknown(hole));
        }
        if !self
            .heap
            .words
            .header(value)
            .is_some_and(|it| it.kind().tag() == kind.tag() && it.count() == parts.len())
        {
            return Ok(Fit::No);
        }
        // The first field of an exception or a tagged value says what the others are.
        let has_tag_field = kind == Kind::EXTENSION || self.is_tagged(kind);
        let mut fit = Fit::Yes;
        for (index, part) in parts.iter().enumerate() {
            let field = self.heap.field(value, index).unwrap_or(Value::UNIT);
            fit = fit.min(self.fit(part, field)?);
            if fit == Fit::No && (has_tag_field || !self.is_checked) {
                break;
            }
        }
        Ok(fit)
    }

    fn is_tagged(&self, kind: Kind) -> bool {
        self.heap
            .descriptors
            .shape(kind)
            .is_some_and(|it| it.form == hindsight_typeck::program::Form::Tagged)
    }
}
