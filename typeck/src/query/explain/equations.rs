//! Equations between types or first-order terms, read as people paste them from slides.

mod tokens;

use std::rc::Rc;

use hindsight_syntax::TextRange;
use rustc_hash::FxHashMap;

use self::tokens::{Token, TokenKind};
use super::{Constraint, Refusal};
use crate::base::{FileId, Name, Origin, limits};
use crate::types::{Declaration, DeclaredTypes, Head, Path, PathScope, Root, Type, TypeCon};

/// The names that are never variables, in any letter case.
const BASE_TYPES: [&str; 10] =
    ["int", "bool", "float", "char", "string", "unit", "nat", "real", "exn", "bytes"];

/// Terms are [`Type`]s, with a type constructor for each function symbol and constant.
pub(super) struct EquationSet<'t> {
    pub(super) source: &'t str,
    pub(super) equations: Vec<Equation>,
    /// The name of each variable, as it was first written.
    pub(super) variables: Vec<&'t str>,
    /// Whether symbols go before their arguments, as in `f(a)`, or after, as in `a list`.
    has_calls: bool,
    _symbols: DeclaredTypes,
}

#[derive(Clone)]
pub(super) struct Equation {
    pub(super) left: Type,
    pub(super) right: Type,
    pub(super) range: TextRange,
}

pub(super) fn parse<'t>(
    source: &'t str,
    chosen: Option<&[String]>,
) -> Result<EquationSet<'t>, Refusal> {
    let tokens = tokens::read(source)?;
    let is_call =
        |pair: &[Token]| pair[0].kind == TokenKind::Name && pair[1].kind == TokenKind::Open;
    let first_symbol =
        tokens.windows(2).find(|pair| is_call(pair)).map(|pair| pair[0].key.as_str());
    let mut naming = match (chosen, first_symbol) {
        (Some(chosen), _) => {
            Naming::Chosen(chosen.iter().map(|it| tokens::key(it.trim())).collect())
        }
        (None, None) => Naming::Types,
        (None, Some(symbol)) => {
            Naming::Terms { symbols_are_capital: symbol.starts_with(char::is_uppercase) }
        }
    };
    let mut leaves =
        tokens.windows(2).filter(|pair| pair[0].kind == TokenKind::Name && !is_call(pair));
    if matches!(naming, Naming::Terms { .. })
        && !leaves.any(|pair| naming.is_variable(&pair[0].key))
    {
        naming = Naming::Indexed;
    }
    let (variables, indexes, symbols, declared) = Default::default();
    let mut parser = EquationParser {
        source,
        tokens: &tokens,
        naming,
        depth: 0,
        variables,
        indexes,
        symbols,
        declared,
    };
    let equations = parser.equations()?;
    Ok(EquationSet {
        source,
        equations,
        variables: parser.variables,
        has_calls: first_symbol.is_some(),
        _symbols: parser.declared,
    })
}

/// How variables are told from constants.
enum Naming {
    Chosen(Vec<String>),
    Types,
    Terms {
        symbols_are_capital: bool,
    },
    /// `u` to `z`, followed by a number, are variables. It is used where `Terms` would find none,
    /// as in `x1 = f(x0, x0)`.
    Indexed,
}

impl Naming {
    fn is_variable(&self, name: &str) -> bool {
        let is_base = BASE_TYPES.iter().any(|base| base.eq_ignore_ascii_case(name));
        let is_latin = name.starts_with(|c: char| c.is_ascii_alphanumeric());
        match self {
            Self::Chosen(names) => names
                .iter()
                .any(|it| it.strip_suffix('*').map_or(it == name, |start| name.starts_with(start))),
            _ if is_base || name.starts_with(|c: char| c.is_ascii_digit()) => false,
            Self::Types => true,
            Self::Terms { symbols_are_capital } => {
                !is_latin || name.starts_with(char::is_uppercase) != *symbols_are_capital
            }
            Self::Indexed => name
                .strip_prefix(|c| matches!(c, 'u'..='z'))
                .is_some_and(|it| it.parse::<u64>().is_ok()),
        }
    }
}

struct EquationParser<'t, 'k> {
    source: &'t str,
    /// The tokens that are still to be read. The last is always [`TokenKind::End`].
    tokens: &'k [Token],
    naming: Naming,
    depth: usize,
    variables: Vec<&'t str>,
    indexes: FxHashMap<&'k str, u32>,
    symbols: FxHashMap<String, TypeCon>,
    declared: DeclaredTypes,
}

impl<'k> EquationParser<'_, 'k> {
    fn eat(&mut self, kind: TokenKind) -> Option<&'k Token> {
        let (token, rest) = self.tokens.split_first().filter(|(token, _)| token.kind == kind)?;
        self.tokens = if kind == TokenKind::End { self.tokens } else { rest };
        Some(token)
    }

    fn here(&self) -> TextRange {
        self.tokens.first().map(|token| token.range).unwrap_or_default()
    }

    fn expect(&mut self, kind: TokenKind, wanted: &str) -> Result<&'k Token, Refusal> {
        self.eat(kind)
            .ok_or_else(|| Refusal::at(self.source, self.here(), format!("expected {wanted} here")))
    }

    fn equations(&mut self) -> Result<Vec<Equation>, Refusal> {
        let is_enclosed = self.eat(TokenKind::OpenSet).is_some();
        let mut equations = Vec::new();
        loop {
            let before = self.tokens;
            let left = self.term()?;
            self.expect(TokenKind::Equals, "`=`")?;
            let right = self.term()?;
            let read = &before[..before.len() - self.tokens.len()];
            let range =
                read.iter().map(|token| token.range).reduce(TextRange::cover).unwrap_or_default();
            equations.push(Equation { left, right, range });
            let is_separated =
                self.eat(TokenKind::Comma).or_else(|| self.eat(TokenKind::LineBreak)).is_some();
            if !is_separated
                || matches!(
                    self.tokens,
                    [Token { kind: TokenKind::End | TokenKind::CloseSet, .. }, ..]
                )
            {
                break;
            }
        }
        if is_enclosed {
            self.expect(TokenKind::CloseSet, "a comma or the closing bracket")?;
        }
        self.expect(TokenKind::End, "a comma or the end")?;
        Ok(equations)
    }

    fn term(&mut self) -> Result<Type, Refusal> {
        let depth = self.depth;
        self.deepen()?;
        let mut factors = vec![self.postfix()?];
        while self.eat(TokenKind::Times).is_some() {
            factors.push(self.postfix()?);
        }
        let mut term = if factors.len() == 1 {
            factors.swap_remove(0)
        } else {
            Type::Apply(Head::Tuple, factors.into())
        };
        if self.eat(TokenKind::Arrow).is_some() {
            term = Type::Apply(Head::Arrow, [term, self.term()?].into());
        }
        self.depth = depth;
        Ok(term)
    }

    fn deepen(&mut self) -> Result<(), Refusal> {
        self.depth += 1;
        let message =
            || format!("this is past the limit on nesting, {} levels", limits::TERM_DEPTH);
        if self.depth > limits::TERM_DEPTH {
            Err(Refusal::at(self.source, self.here(), message()))
        } else {
            Ok(())
        }
    }

    /// `a`, `f(a, b)`, `(a)` or `(a, b) result`, and then any number of `list` and its like.
    fn postfix(&mut self) -> Result<Type, Refusal> {
        let mut arguments = match self.eat(TokenKind::Open) {
            Some(_) => self.arguments()?,
            None => {
                let name = self.expect(TokenKind::Name, "a type or a term")?;
                let arguments = if self.eat(TokenKind::Open).is_some() {
                    self.arguments()?
                } else {
                    Vec::new()
                };
                vec![if arguments.is_empty() && self.naming.is_variable(&name.key) {
                    self.variable(name)
                } else {
                    self.symbol(name, arguments)
                }]
            }
        };
        let (depth, mut name) = (self.depth, self.eat(TokenKind::Name));
        if arguments.len() > 1 && name.is_none() {
            self.expect(TokenKind::Name, "the name of a type that takes these arguments")?;
        }
        while let Some(constructor) = name {
            self.deepen()?;
            (arguments, name) =
                (vec![self.symbol(constructor, arguments)], self.eat(TokenKind::Name));
        }
        self.depth = depth;
        Ok(arguments.swap_remove(0))
    }

    fn arguments(&mut self) -> Result<Vec<Type>, Refusal> {
        let mut arguments = vec![self.term()?];
        while self.eat(TokenKind::Comma).is_some() {
            arguments.push(self.term()?);
        }
        self.expect(TokenKind::Close, "`)`")?;
        Ok(arguments)
    }

    fn variable(&mut self, name: &'k Token) -> Type {
        let index = *self.indexes.entry(&name.key).or_insert_with(|| {
            self.variables.push(&self.source[name.range]);
            self.variables.len() as u32 - 1
        });
        Type::Variable(index, None)
    }

    fn symbol(&mut self, name: &Token, arguments: Vec<Type>) -> Type {
        let is_known = BASE_TYPES
            .iter()
            .chain(&["list", "option"])
            .any(|it| it.eq_ignore_ascii_case(&name.key));
        let key = if is_known { name.key.to_lowercase() } else { name.key.clone() };
        let symbol = self.symbols.entry(key).or_insert_with(|| {
            let path = Path::root(
                Root::Parameter(Name::new(&self.source[name.range])),
                PathScope::default(),
            );
            self.declared.declare(
                path,
                Rc::new(Declaration::blank(Origin::of_file(FileId::of_library(0)), Box::default())),
            )
        });
        Type::Apply(Head::Named(symbol.clone()), arguments.into())
    }
}

impl EquationSet<'_> {
    pub(super) fn constraints(&self) -> Vec<Constraint> {
        let constraint = |it: &Equation| Constraint {
            equation: self.show_equation(&it.left, &it.right),
            range: it.range,
            reason: String::new(),
        };
        self.equations.iter().map(constraint).collect()
    }

    pub(super) fn show_equation(&self, left: &Type, right: &Type) -> String {
        format!("{} = {}", self.show(left), self.show(right))
    }

    pub(super) fn show(&self, term: &Type) -> String {
        let mut text = String::new();
        self.write(term, 0, &mut text);
        text
    }

    /// `tightness` is 1 left of an arrow, and 2 in a product or before a type's name.
    fn write(&self, term: &Type, tightness: u8, text: &mut String) {
        let list = |terms: &[Type], separator, tightness, text: &mut String| {
            for (index, term) in terms.iter().enumerate() {
                *text += if index > 0 { separator } else { "" };
                self.write(term, tightness, text);
            }
        };
        let enclosed = |terms: &[Type], text: &mut String| {
            *text += "(";
            list(terms, ", ", 0, text);
            *text += ")";
        };
        match term {
            Type::Variable(index, _) => {
                *text += self.variables.get(*index as usize).unwrap_or(&"_")
            }
            Type::Apply(Head::Arrow | Head::Labelled(_), parts)
                if let (0, [parameter, result]) = (tightness, &parts[..]) =>
            {
                self.write(parameter, 1, text);
                *text += " -> ";
                self.write(result, 0, text);
            }
            Type::Apply(Head::Tuple, parts) if tightness <= 1 => list(parts, " * ", 2, text),
            Type::Apply(Head::Arrow | Head::Labelled(_) | Head::Tuple, _) => {
                enclosed(std::slice::from_ref(term), text)
            }
            Type::Apply(Head::Named(symbol), arguments) => {
                let name = symbol.path().name().map_or("", Name::as_str);
                match &arguments[..] {
                    [] => *text += name,
                    _ if self.has_calls => {
                        *text += name;
                        enclosed(arguments, text);
                    }
                    _ => {
                        if let [only] = &arguments[..] {
                            self.write(only, 2, text)
                        } else {
                            enclosed(arguments, text)
                        }
                        text.extend([" ", name]);
                    }
                }
            }
            Type::Weak(_) | Type::Error => *text += "_",
        }
    }
}
