//! The names of the rules, and what each does in a line, for a legend.

use super::Algorithm;
use crate::base::Name;
use crate::hir::{Body, Expr, ExprId, Literal, Pattern, PatternId};

/// What the typing rule of this name says.
pub fn typing_rule(name: &str) -> &'static str {
    match name {
        "int" | "float" | "char" | "string" | "bool" | "unit" => "a constant has its own type",
        "hole" => "a hole can have any type",
        "var" => "a name has its type in Γ, with new variables for those under ∀",
        "fun" => "each parameter joins Γ; the type is an arrow from it to the body",
        "app" => "the function's type is an arrow from its argument's type to a new variable",
        "add" => "both operands fit the type of +",
        "eq" => "both sides have one type, and the result is a bool",
        "op" => "both operands fit the operator's type in Γ",
        "if" => "the condition is a bool, and both branches have one type",
        "let" => "the name joins Γ with the value's type, generalised where that is allowed",
        "let rec" => "as for let, but the name is in Γ for its own value too, with one type",
        "nil" => "the empty list is a list of any type",
        "cons" => "the tail is a list of the head's type",
        "list" | "array" => "all the elements have one type",
        "tuple" => "the type is the product of the parts' types",
        "constructor" => "the arguments fit the constructor's type in Γ",
        "match" => "each pattern fits the value, and all the cases have one type",
        "function" => "each pattern fits the parameter, and all the cases have one type",
        "try" => "each pattern is for exceptions, and each handler has the body's type",
        "record" => "each value fits the type that its field is declared with",
        "field" => "the type is the one that the field is declared with",
        "index" => "the index is an int, and the type is that of an element",
        "set" => "the value fits where it is stored, and the result is unit",
        "seq" => "the type is that of the last expression",
        "while" | "assert" => "the condition is a bool",
        "for" => "the bounds and the counter are ints, and the result is unit",
        "lazy" => "the type is that of the delayed value, under lazy_t",
        "annot" => "the expression has the type that is written",
        "label" => "a labelled argument has the type of its value",
        "type" => "the name is a new abstract type inside the body",
        "let op" => "the value and the body fit the binding operator's type",
        "pack" => "the module matches the signature that is expected; those steps are left out",
        "refute" => "no value gets here, so it can have any type",
        "p-var" => "a name in a pattern takes the type of what it matches, and joins Γ",
        "p-any" => "the pattern _ matches any type",
        "p-const" => "what is matched has the constant's type",
        "p-list" => "what is matched is a list, and the parts match its elements and its tail",
        "p-tuple" => "what is matched is a product, and each part matches one factor",
        "p-con" => "what is matched has the constructor's type, and the parts its arguments'",
        "p-record" => "what is matched is a record with these fields",
        "p-or" => "each alternative matches the same type, and binds the same names",
        "pattern" => "the pattern fits the type of what it matches",
        _ => "this is not checked, so its type is unknown",
    }
}

/// The rules of an algorithm, each with the equations that it is for and what it does.
pub fn solving_rules(algorithm: Algorithm) -> Vec<(&'static str, &'static str)> {
    const BIND: &str = "a variable equals a term that it is not in, and stands for it from then on";
    let mut rules = vec![
        ("delete", "the two sides are the same, so the equation is dropped"),
        ("decompose", "the two sides have the same outermost symbol, so their parts must be equal"),
    ];
    rules.extend_from_slice(match algorithm {
        Algorithm::UnionFind => &[("bind", BIND)],
        Algorithm::Substitution => &[("assign", BIND)],
        Algorithm::MartelliMontanari => &[
            ("orient", "only the right side is a variable, so the sides change places"),
            (
                "eliminate",
                "the left side is a variable, and is replaced by the right side everywhere",
            ),
        ],
    });
    rules.extend([
        ("clash", "the two sides have different outermost symbols, so there is no solution"),
        ("occurs", "a variable equals a larger term that it is in, so there is no solution"),
    ]);
    rules
}

/// Whether a value or a constructor has a rule of its own, and so needs no entry in Γ.
pub(super) fn is_built_in(name: Name) -> bool {
    matches!(name.as_str(), "true" | "false" | "()" | "[]" | "::" | "+" | "=")
}

pub(super) fn of_pattern(body: &Body, pattern: PatternId) -> &'static str {
    match &body[pattern] {
        Pattern::Variable(_) => "p-var",
        Pattern::Wildcard => "p-any",
        Pattern::Literal(_) | Pattern::Range(..) => "p-const",
        Pattern::Construct { constructor, .. } => match body[constructor.last].as_str() {
            "true" | "false" | "()" => "p-const",
            "[]" => "p-list",
            _ => "p-con",
        },
        Pattern::Cons { .. } | Pattern::List(_) => "p-list",
        Pattern::Tuple(_) | Pattern::LabelledTuple { .. } => "p-tuple",
        Pattern::Record(_) => "p-record",
        Pattern::Or(_) => "p-or",
        _ => "pattern",
    }
}

pub(super) fn of_expr(body: &Body, expr: ExprId) -> &'static str {
    match &body[expr] {
        Expr::Broken(_) | Expr::Recovered { .. } | Expr::Hole => "hole",
        Expr::Literal(Literal::Int(..)) => "int",
        Expr::Literal(Literal::Float(_)) => "float",
        Expr::Literal(Literal::Char(_)) => "char",
        Expr::Literal(Literal::String(_)) => "string",
        Expr::Variable(_) => "var",
        Expr::Construct { constructor, .. } => match body[constructor.last].as_str() {
            "true" | "false" => "bool",
            "()" => "unit",
            "[]" => "nil",
            _ => "constructor",
        },
        Expr::Infix { operator, .. } => match body[*operator] {
            Expr::Variable(name) if body[name.last].as_str() == "+" => "add",
            Expr::Variable(name) if body[name.last].as_str() == "=" => "eq",
            _ => "op",
        },
        Expr::Cons { .. } => "cons",
        Expr::Tuple(_) | Expr::LabelledTuple { .. } => "tuple",
        Expr::List(_) => "list",
        Expr::Array(_) => "array",
        Expr::Record { .. } => "record",
        Expr::Field { new_value: Some(_), .. } | Expr::Index { new_value: Some(_), .. } => "set",
        Expr::Field { .. } => "field",
        Expr::Index { .. } => "index",
        Expr::Apply { .. } => "app",
        Expr::Sequence { .. } => "seq",
        Expr::Let { bindings, .. } if bindings.is_recursive => "let rec",
        Expr::Let { .. } | Expr::LetItem { .. } => "let",
        Expr::Fun { .. } | Expr::LabelledFun { .. } => "fun",
        Expr::Labelled { .. } => "label",
        Expr::Abstract { .. } => "type",
        Expr::LetOperator { .. } => "let op",
        Expr::Unchecked(_) | Expr::Object { .. } | Expr::Extended(_) => "unchecked",
        Expr::Tag { .. } => "constructor",
        Expr::Pack(_) => "pack",
        Expr::Refutation => "refute",
        Expr::Function(_) => "function",
        Expr::Match { .. } => "match",
        Expr::Try { .. } => "try",
        Expr::If { .. } => "if",
        Expr::While { .. } => "while",
        Expr::For { .. } => "for",
        Expr::Assert(_) => "assert",
        Expr::Lazy(_) => "lazy",
        Expr::Annotated { .. } | Expr::Coerced { .. } => "annot",
    }
}
