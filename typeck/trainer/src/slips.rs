//! Slips put into correct programs, where the right place is known. The students' data is all of
//! lists and recursion; these programs have records, options, references and modules.

use hindsight_syntax::ast::{AstNode, Expr};
use hindsight_syntax::{Source, SourceKind, SyntaxKind, SyntaxNode, TextEdit, TextRange, TextSize};

use crate::case::Program;

macro_rules! programs {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../programs/", $name, ".ml")))),*] };
}

pub(crate) use programs;

const PROGRAMS: [(&str, &str); 10] = programs!("bank" "calendar" "geometry" "graph" "grid" "inventory" "machine" "queues" "text" "trees");

const OPERATORS: [(&str, &str); 11] = [
    ("+", "+."),
    ("+.", "+"),
    ("-", "-."),
    ("-.", "-"),
    ("*", "*."),
    ("*.", "*"),
    ("/.", "/"),
    ("^", "+"),
    ("::", "@"),
    ("@", "::"),
    (":=", "="),
];

/// Every slip of every kind that makes one of the bundled programs ill-typed.
pub(crate) fn inject() -> Vec<Program> {
    let all = PROGRAMS.into_iter().flat_map(|(name, program)| {
        edits(program).into_iter().filter_map(move |it| it.applied(name, program))
    });
    all.collect()
}

/// One slip in a student's correct program. `turn` chooses its kind and its place.
pub(crate) fn inject_one(program: &str, turn: usize) -> Option<Program> {
    let mut all = edits(program);
    let mut kinds: Vec<&str> = all.iter().map(|it| it.kind).collect();
    kinds.sort_unstable();
    kinds.dedup();
    let kind = *kinds.get(turn % kinds.len().max(1))?;
    all.retain(|it| it.kind == kind);
    all.get(turn / kinds.len() % all.len())?.applied("student", program)
}

struct Slip {
    kind: &'static str,
    edit: TextEdit,
    /// The definition that it is in.
    definition: TextRange,
}

fn edits(program: &str) -> Vec<Slip> {
    let tree = Source::parse(program, SourceKind::Implementation).tree();
    let mut found = Vec::new();
    for expr in tree.descendants() {
        let Some(item) = expr.ancestors().find(|it| it.kind() == SyntaxKind::LetItem) else {
            continue;
        };
        let (range, definition) = (expr.text_range(), item.text_range());
        let slip = |(kind, text)| Slip { kind, edit: TextEdit { range, text }, definition };
        found.extend(slips(&expr, program).into_iter().map(slip));
    }
    found
}

impl Slip {
    /// The program with the slip in it, if its own definition is then the one that fails.
    fn applied(&self, name: &str, program: &str) -> Option<Program> {
        let changed = TextRange::at(self.edit.range.start(), TextSize::of(&self.edit.text));
        let source = TextEdit::apply(program, std::slice::from_ref(&self.edit))?;
        let wrong = Program::new(format!("{name} {}", self.kind), source, program, &[changed]);
        let first = wrong.example()?.evidence.suspects.first()?.value;
        self.definition.contains(first.start()).then_some(wrong)
    }
}

/// Each way to get one expression wrong, with the name of that way.
fn slips(node: &SyntaxNode, program: &str) -> Vec<(&'static str, String)> {
    let Some(expr) = Expr::of(node) else { return Vec::new() };
    let text = |expr: &Expr| program[expr.range()].to_owned();
    let written = text(&expr);
    let slips = match expr {
        Expr::Literal(_) if written.parse::<u32>().is_ok() => {
            vec![Some(("literal", format!("{written}.0")))]
        }
        Expr::Literal(_) if written.starts_with('\'') => {
            vec![Some(("literal", written.replace('\'', "\"")))]
        }
        Expr::Literal(_) => vec![written.strip_suffix(".0").map(|whole| ("literal", whole.into()))],
        Expr::Prefix(prefix) if written.starts_with('!') => {
            vec![prefix.operand().map(|it| ("no-dereference", text(&it)))]
        }
        Expr::List(list) => match &list.elements().collect::<Vec<_>>()[..] {
            [only] => vec![Some(("no-list", format!("({})", text(only))))],
            _ => vec![Some(("comma", written.replace(';', ",")))],
        },
        Expr::Infix(infix) if let (Some(left), Some(operator), Some(right)) = infix.parts() => {
            let wrong = OPERATORS.iter().find(|(meant, _)| *meant == operator.text());
            let last = text(&right)
                .strip_prefix('[')
                .and_then(|it| it.strip_suffix(']'))
                .map(str::to_owned);
            vec![
                wrong.map(|(_, wrong)| {
                    ("operator", format!("{} {wrong} {}", text(&left), text(&right)))
                }),
                (operator.text() == "^")
                    .then(|| ("no-operator", format!("{} {}", text(&left), text(&right)))),
                last.filter(|_| operator.text() == "@")
                    .map(|it| ("cons-at-the-end", format!("{} :: ({it})", text(&left)))),
            ]
        }
        Expr::Apply(apply) => match &apply.parts().map(|it| text(&it)).collect::<Vec<_>>()[..] {
            [some, inner] if some == "Some" => vec![Some(("no-some", inner.clone()))],
            [function, ..]
                if !function.rsplit('.').take(1).all(|it| it.starts_with(char::is_lowercase)) =>
            {
                vec![]
            }
            [function, only] if only == "()" => vec![Some(("no-unit", function.clone()))],
            [function, only] if function.contains("_of_") => {
                vec![Some(("no-conversion", only.clone()))]
            }
            [function, only] => {
                vec![inside(only).map(|it| ("no-parentheses", format!("{function} {it}")))]
            }
            [function, before @ .., a, b] => {
                let start =
                    [function].into_iter().chain(before).cloned().collect::<Vec<_>>().join(" ");
                vec![
                    Some(("swapped", format!("{start} {b} {a}"))),
                    Some(("no-argument", format!("{start} {a}"))),
                    inside(a).map(|it| ("no-parentheses", format!("{start} {it} {b}"))),
                    inside(b).map(|it| ("no-parentheses", format!("{start} {a} {it}"))),
                    inside(a)
                        .filter(|it| it.contains(' '))
                        .map(|it| ("late-parenthesis", format!("{start} ({it} {b})"))),
                    before.is_empty().then(|| ("one-parenthesis", format!("{function} ({a} {b})"))),
                    before.is_empty().then(|| ("tupled", format!("{function} ({a}, {b})"))),
                ]
            }
            _ => vec![],
        },
        Expr::Name(_) => {
            vec![neighbour(node).filter(|it| *it != written).map(|it| ("variable", it))]
        }
        _ => vec![],
    };
    slips.into_iter().flatten().collect()
}

fn inside(parenthesized: &str) -> Option<&str> {
    parenthesized.strip_prefix('(')?.strip_suffix(')')
}

/// For one variable in four, the variable that was bound last before it in its definition.
fn neighbour(variable: &SyntaxNode) -> Option<String> {
    let definition = variable.ancestors().find(|it| it.kind() == SyntaxKind::LetItem)?;
    let before = |kind| {
        definition.descendants().take_while(|it| it != variable).filter(move |it| it.kind() == kind)
    };
    let is_local = before(SyntaxKind::NamePattern).any(|it| it.text() == variable.text());
    (is_local && before(SyntaxKind::NameExpr).count() % 4 == 0)
        .then(|| before(SyntaxKind::NamePattern).last().map(|it| it.to_string()))?
}

#[cfg(test)]
mod tests {
    use hindsight_typeck::{Isolated, Project};

    #[test]
    fn the_programs_are_correct_before_any_slip() {
        for (name, program) in super::PROGRAMS {
            let mut project = Project::default();
            let file = project.set("case.ml", program);
            project.check(file, &Isolated);
            assert_eq!(project.view(file).diagnostics(), [], "{name}");
        }
    }
}
