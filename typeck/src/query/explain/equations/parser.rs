//! The grammar of equations, which takes in that of types and that of first-order terms.

use std::rc::Rc;

use hindsight_syntax::TextRange;

use super::convention::{
    Convention, Naming, is_argument, is_function_letter, is_known_type, is_type_constructor,
};
use super::print::Notation;
use super::tokens::{Token, TokenKind};
use super::{Equation, EquationSet};
use crate::base::{FileId, Name, Origin, limits};
use crate::query::explain::Refusal;
use crate::types::{Declaration, Head, Path, PathScope, Root, Type};

pub(super) fn equations(
    problem: &mut EquationSet,
    tokens: &[Token],
    naming: &Naming,
) -> Result<(), Refusal> {
    let source = problem.source;
    EquationParser::new(problem, source, tokens, naming, Reading::Problem).equations()
}

pub(super) fn term(
    problem: &mut EquationSet,
    source: &str,
    tokens: &[Token],
    naming: &Naming,
) -> Result<Type, Refusal> {
    let mut parser = EquationParser::new(problem, source, tokens, naming, Reading::Answer);
    let term = parser.term()?;
    parser.expect(TokenKind::End, "the end").map(|_| term)
}

/// Whether the tokens start with `Maybe a`, `Maybe [a]` or `f x`, and not with `Foo list`.
fn starts_prefix_type(tokens: &[Token]) -> bool {
    let [name, next, ..] = tokens else { return false };
    let is_postfix = next.key.starts_with(char::is_lowercase) && is_type_constructor(&next.key);
    let is_type = is_type_constructor(&name.key)
        && matches!(next.kind, TokenKind::Name | TokenKind::OpenList)
        && !is_postfix
        && (name.key.starts_with(char::is_uppercase) || !is_type_constructor(&next.key));
    let is_call =
        is_function_letter(&name.key) && next.kind == TokenKind::Name && is_argument(&next.key);
    name.kind == TokenKind::Name && (is_type || is_call)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    Problem,
    Answer,
}

struct EquationParser<'p, 't, 'k> {
    problem: &'p mut EquationSet<'t>,
    source: &'k str,
    /// The tokens that are still to be read. The last is always [`TokenKind::End`].
    tokens: &'k [Token],
    naming: &'k Naming,
    reading: Reading,
    depth: usize,
}

impl<'p, 't, 'k> EquationParser<'p, 't, 'k> {
    fn new(
        problem: &'p mut EquationSet<'t>,
        source: &'k str,
        tokens: &'k [Token],
        naming: &'k Naming,
        reading: Reading,
    ) -> Self {
        problem.is_haskell |= (0..tokens.len()).any(|at| starts_prefix_type(&tokens[at..]));
        Self { problem, source, tokens, naming, reading, depth: 0 }
    }

    fn equations(&mut self) -> Result<(), Refusal> {
        let is_enclosed = self.eat(TokenKind::OpenSet).is_some();
        loop {
            let before = self.tokens;
            let left = self.term()?;
            self.expect(TokenKind::Equals, "`=`")?;
            let right = self.term()?;
            let read = &before[..before.len() - self.tokens.len()];
            let range =
                read.iter().map(|token| token.range).reduce(TextRange::cover).unwrap_or_default();
            self.problem.equations.push(Equation { left, right, range });
            let is_separated =
                self.eat(TokenKind::Comma).or_else(|| self.eat(TokenKind::LineBreak)).is_some();
            if !is_separated || matches!(self.next(), TokenKind::End | TokenKind::CloseSet) {
                break;
            }
        }
        if is_enclosed {
            self.expect(TokenKind::CloseSet, "a comma or the closing bracket")?;
        }
        self.expect(TokenKind::End, "a comma or the end").map(drop)
    }

    /// `a -> b` binds loosest, then `a + b`, and then `a * b`.
    fn term(&mut self) -> Result<Type, Refusal> {
        let depth = self.depth;
        self.deepen()?;
        let mut term = self.product()?;
        while self.eat(TokenKind::Plus).is_some() {
            self.deepen()?;
            let operands = vec![term, self.product()?];
            term = self.symbol("+", "+", Notation::Infix, operands);
        }
        if self.eat(TokenKind::Arrow).is_some() {
            term = Type::Apply(Head::Arrow, [term, self.term()?].into());
        }
        self.depth = depth;
        Ok(term)
    }

    fn product(&mut self) -> Result<Type, Refusal> {
        let mut factors = vec![self.application()?];
        while self.eat(TokenKind::Times).is_some() {
            factors.push(self.application()?);
        }
        Ok(tuple(factors))
    }

    /// `Either a b`, or else an atom or `(a, b)` and then any number of `list` and its like.
    fn application(&mut self) -> Result<Type, Refusal> {
        if let Some(name) = self.eat_prefix_constructor() {
            let mut arguments = Vec::new();
            while self.next().starts_term() {
                arguments.push(self.atom()?);
            }
            return Ok(self.named(name, Notation::Prefix, arguments));
        }
        let mut arguments = match self.eat(TokenKind::Open) {
            Some(_) => self.arguments()?,
            None => vec![self.atom()?],
        };
        let depth = self.depth;
        while let Some(constructor) = self.eat(TokenKind::Name) {
            self.deepen()?;
            arguments = vec![self.named(constructor, Notation::Postfix, arguments)];
        }
        self.depth = depth;
        Ok(self.parenthesized(arguments))
    }

    fn eat_prefix_constructor(&mut self) -> Option<&'k Token> {
        let [name, next, ..] = self.tokens else { return None };
        let has_argument_in_parentheses = self.problem.is_haskell
            && (is_type_constructor(&name.key) || is_function_letter(&name.key))
            && next.kind == TokenKind::Open
            && name.range.end() < next.range.start();
        if starts_prefix_type(self.tokens) || has_argument_in_parentheses {
            self.eat(TokenKind::Name)
        } else {
            None
        }
    }

    /// `a`, `f(a, b)`, `(a)`, `(a, b)` or `[…]`.
    fn atom(&mut self) -> Result<Type, Refusal> {
        if self.eat(TokenKind::Open).is_some() {
            let parts = self.arguments()?;
            return Ok(self.parenthesized(parts));
        }
        if self.eat(TokenKind::OpenList).is_some() {
            return self.list();
        }
        let name = self.expect(TokenKind::Name, "a type or a term")?;
        let is_apart = self.problem.is_haskell && name.range.end() < self.here().start();
        if !is_apart && self.eat(TokenKind::Open).is_some() {
            let arguments = self.arguments()?;
            Ok(self.named(name, Notation::Call, arguments))
        } else if self.is_variable(&name.key) {
            Ok(self.variable(name))
        } else {
            Ok(self.named(name, Notation::Call, Vec::new()))
        }
    }

    fn parenthesized(&mut self, parts: Vec<Type>) -> Type {
        if parts.is_empty() {
            return self.symbol("unit", "()", Notation::Call, parts);
        }
        self.problem.has_comma_tuples |= parts.len() > 1;
        tuple(parts)
    }

    /// What follows a `(`.
    fn arguments(&mut self) -> Result<Vec<Type>, Refusal> {
        let arguments = self.terms_before(TokenKind::Close)?;
        self.expect(TokenKind::Close, "`)`")?;
        Ok(arguments)
    }

    /// What follows a `[`. Among types, `[a]` is `a list`. Among terms, `[a, b|T]` is two cells of
    /// a list and then its tail.
    fn list(&mut self) -> Result<Type, Refusal> {
        if self.naming.convention == Convention::Types {
            let element = self.term()?;
            self.expect(TokenKind::CloseList, "`]`")?;
            return Ok(self.symbol("list", "list", Notation::Brackets, vec![element]));
        }
        let (depth, elements) = (self.depth, self.terms_before(TokenKind::CloseList)?);
        elements.iter().try_for_each(|_| self.deepen())?;
        let tail = match self.eat(TokenKind::Bar) {
            Some(_) => self.term()?,
            None => self.symbol("[]", "[]", Notation::Call, Vec::new()),
        };
        self.expect(TokenKind::CloseList, "`]`")?;
        self.depth = depth;
        Ok(elements.into_iter().rfold(tail, |tail, head| {
            self.symbol("[_|_]", "[_|_]", Notation::Cell, vec![head, tail])
        }))
    }

    fn terms_before(&mut self, close: TokenKind) -> Result<Vec<Type>, Refusal> {
        if self.next() == close {
            return Ok(Vec::new());
        }
        let mut terms = vec![self.term()?];
        while self.eat(TokenKind::Comma).is_some() {
            terms.push(self.term()?);
        }
        Ok(terms)
    }

    fn is_variable(&self, key: &str) -> bool {
        let EquationSet { indexes, symbols, .. } = &*self.problem;
        match self.reading {
            _ if key == "_" || indexes.contains_key(key) => true,
            Reading::Answer if symbols.contains_key(key) || is_known_type(key) => false,
            _ => self.naming.is_variable(key),
        }
    }

    /// Each `_` is a variable of its own.
    fn variable(&mut self, name: &Token) -> Type {
        let EquationSet { variables, indexes, .. } = self.problem;
        let next = variables.len() as u32;
        let index = match name.key.as_str() {
            "_" => next,
            key => *indexes.entry(key.into()).or_insert(next),
        };
        if name.key == "_" {
            variables.push(format!("_G{}", variables.len() + 1 - indexes.len()));
        } else if index == next {
            variables.push(self.source[name.range].into());
        }
        Type::Variable(index, None)
    }

    fn named(&mut self, name: &Token, notation: Notation, arguments: Vec<Type>) -> Type {
        let key = if is_known_type(&name.key) { name.key.to_lowercase() } else { name.key.clone() };
        // `(a, b) list` can only be meant as a list of pairs.
        let is_of_pairs = self.reading == Reading::Answer && key == "list" && arguments.len() > 1;
        let arguments = if is_of_pairs { vec![tuple(arguments)] } else { arguments };
        self.symbol(&key, &self.source[name.range], notation, arguments)
    }

    /// All the spellings of one symbol share a `key`.
    fn symbol(&mut self, key: &str, text: &str, notation: Notation, arguments: Vec<Type>) -> Type {
        let EquationSet { constants, notations, symbols, declared, .. } = self.problem;
        let symbol = symbols.entry(key.into()).or_insert_with(|| {
            if arguments.is_empty() {
                constants.push(text.into());
            }
            let name = Name::new(text);
            notations.insert(name, notation);
            let origin = Origin::of_file(FileId::of_library(0));
            declared.declare(
                Path::root(Root::Parameter(name), PathScope::default()),
                Rc::new(Declaration::blank(origin, Box::default())),
            )
        });
        Type::Apply(Head::Named(symbol.clone()), arguments.into())
    }

    fn deepen(&mut self) -> Result<(), Refusal> {
        self.depth += 1;
        let limit = limits::depth_limit(limits::TERM_DEPTH);
        if self.depth <= limit {
            return Ok(());
        }
        let message = format!("this is past the limit on nesting, {limit} levels");
        Err(Refusal::at(self.source, self.here(), message))
    }

    fn next(&self) -> TokenKind {
        self.tokens.first().map_or(TokenKind::End, |token| token.kind)
    }

    fn here(&self) -> TextRange {
        self.tokens.first().map(|token| token.range).unwrap_or_default()
    }

    fn eat(&mut self, kind: TokenKind) -> Option<&'k Token> {
        let (token, rest) = self.tokens.split_first().filter(|(token, _)| token.kind == kind)?;
        self.tokens = if kind == TokenKind::End { self.tokens } else { rest };
        Some(token)
    }

    fn expect(&mut self, kind: TokenKind, wanted: &str) -> Result<&'k Token, Refusal> {
        self.eat(kind)
            .ok_or_else(|| Refusal::at(self.source, self.here(), format!("expected {wanted} here")))
    }
}

fn tuple(mut parts: Vec<Type>) -> Type {
    if parts.len() == 1 { parts.swap_remove(0) } else { Type::Apply(Head::Tuple, parts.into()) }
}
