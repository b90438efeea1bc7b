//! A value that a match misses, written as a pattern.

use hindsight_syntax::literal::IntKind;

use crate::hir::Literal;
use crate::types::{Tag, TypeCon, Witness};

/// The loosest form of pattern that can be printed at a position without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum PatternPrecedence {
    Cons,
    Application,
    Atom,
}

/// The modules to write before a constructor or a field of a type, such as `Shape.`.
type Qualifier<'a> = &'a dyn Fn(&TypeCon) -> String;

pub(crate) fn witness(value: &Witness) -> String {
    qualified_witness(value, &|_| String::new())
}

pub(crate) fn qualified_witness(value: &Witness, qualifier: Qualifier) -> String {
    pattern(value, PatternPrecedence::Cons, qualifier)
}

fn pattern(value: &Witness, precedence: PatternPrecedence, qualifier: Qualifier) -> String {
    let witness = |it: &Witness| qualified_witness(it, qualifier);
    let pattern = |it: &Witness, precedence| pattern(it, precedence, qualifier);
    let Witness::Node(tag, parts) = value else { return "_".into() };
    let joined = |separator| parts.iter().map(witness).collect::<Vec<_>>().join(separator);
    let grouped = |loosest: PatternPrecedence, text: String| {
        if precedence > loosest { format!("({text})") } else { text }
    };
    match tag {
        Tag::Literal(value) => literal(value),
        Tag::Tuple(_) => format!("({})", joined(", ")),
        Tag::LabelledTuple(labels) => {
            let components = labels.iter().zip(parts).map(|(label, part)| match label {
                Some(label) => format!("~{label}:{}", pattern(part, PatternPrecedence::Atom)),
                None => witness(part),
            });
            format!("({})", Vec::from_iter(components).join(", "))
        }
        Tag::Array(_) => format!("[|{}|]", joined("; ")),
        Tag::Lazy => grouped(
            PatternPrecedence::Application,
            format!(
                "lazy {}",
                parts.first().map_or("_".into(), |it| pattern(it, PatternPrecedence::Atom))
            ),
        ),
        Tag::Variant(tag, _) => match parts.first() {
            None => format!("`{}", tag.name),
            Some(it) => grouped(
                PatternPrecedence::Application,
                format!("`{} {}", tag.name, pattern(it, PatternPrecedence::Atom)),
            ),
        },
        Tag::Record(record) => {
            let declaration = record.declaration();
            let written = declaration
                .fields()
                .iter()
                .zip(parts)
                .filter(|(_, part)| !matches!(part, Witness::Any));
            let mut fields: Vec<String> = written
                .map(|(field, part)| format!("{} = {}", field.name, witness(part)))
                .collect();
            match fields.len() {
                0 => return "_".into(),
                written if written < parts.len() => fields.push("_".into()),
                _ => {}
            }
            format!("{{ {}{} }}", qualifier(record), fields.join("; "))
        }
        Tag::Constructor(constructor) => {
            let name = constructor.with(|variant| variant.name.as_str()).unwrap_or("_");
            let is_word = name.starts_with(char::is_uppercase);
            let name = if is_word { qualifier(&constructor.owner) + name } else { name.into() };
            match &parts[..] {
                [] => name,
                [head, tail] if name == "::" => match elements(value, qualifier) {
                    Some(elements) => format!("[{}]", elements.join("; ")),
                    None => grouped(
                        PatternPrecedence::Cons,
                        format!(
                            "{} :: {}",
                            pattern(head, PatternPrecedence::Application),
                            witness(tail)
                        ),
                    ),
                },
                [only] => grouped(
                    PatternPrecedence::Application,
                    format!("{name} {}", pattern(only, PatternPrecedence::Atom)),
                ),
                _ => grouped(PatternPrecedence::Application, format!("{name} ({})", joined(", "))),
            }
        }
    }
}

/// The elements of a list whose length is known.
fn elements(mut list: &Witness, qualifier: Qualifier) -> Option<Vec<String>> {
    let mut heads = Vec::new();
    loop {
        let Witness::Node(_, parts) = list else { return None };
        let [head, tail] = &parts[..] else {
            return Some(heads.into_iter().map(|it| qualified_witness(it, qualifier)).collect());
        };
        heads.push(head);
        list = tail;
    }
}

fn literal(literal: &Literal) -> String {
    match literal {
        Literal::Int(kind, value) => {
            let suffix = match kind {
                IntKind::Int => "",
                IntKind::Int32 => "l",
                IntKind::Int64 => "L",
                IntKind::Native => "n",
            };
            format!("{}{suffix}", value.unwrap_or_default())
        }
        Literal::Float(bits) => format!("{:?}", f64::from_bits(*bits)),
        Literal::Char(byte) => format!("'{}'", byte.escape_ascii()),
        Literal::String(bytes) => format!("\"{}\"", bytes.escape_ascii()),
    }
}
