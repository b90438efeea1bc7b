//! Slips put into correct programs, where the right place is known. The students' data is all of
//! lists and recursion; these programs have records, options, references and modules.

use hindsight_syntax::ast::{AstNode, Expr};
use hindsight_syntax::{Source, SourceKind, SyntaxKind, SyntaxNode, TextEdit, TextRange};

use crate::case::Program;

macro_rules! programs {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../programs/", $name, ".ml")))),*] };
}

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

/// Every slip of every kind that makes a program ill-typed.
pub(crate) fn inject() -> Vec<Program> {
    let mut cases = Vec::new();
    for (name, program) in PROGRAMS {
        let tree = Source::parse(program, SourceKind::Implementation).tree();
        for expr in tree.descendants() {
            for (kind, wrong) in slips(&expr, program) {
                let edit = TextEdit { range: expr.text_range(), text: wrong };
                let changed =
                    TextRange::at(edit.range.start(), hindsight_syntax::TextSize::of(&edit.text));
                let source = TextEdit::apply(program, &[edit]).unwrap_or_default();
                // A slip is kept only if its own definition is the one that fails.
                let definition = expr
                    .ancestors()
                    .find(|it| it.kind() == SyntaxKind::LetItem)
                    .map(|it| it.text_range());
                let program = Program::new(format!("{name} {kind}"), source, program, &[changed]);
                let first =
                    program.example().and_then(|case| Some(case.evidence.suspects.first()?.value));
                cases.extend(
                    first
                        .zip(definition)
                        .is_some_and(|(first, own)| own.contains(first.start()))
                        .then_some(program),
                );
            }
        }
    }
    cases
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
            vec![wrong.map(|(_, wrong)| {
                ("operator", format!("{} {wrong} {}", text(&left), text(&right)))
            })]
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
            [function, only] => vec![
                only.strip_prefix('(')
                    .and_then(|it| it.strip_suffix(')'))
                    .map(|it| ("no-parentheses", format!("{function} {it}"))),
            ],
            [function, before @ .., a, b] => {
                let start =
                    [function].into_iter().chain(before).cloned().collect::<Vec<_>>().join(" ");
                vec![
                    Some(("swapped", format!("{start} {b} {a}"))),
                    Some(("no-argument", format!("{start} {a}"))),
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
            assert_eq!(project.diagnostics(file), [], "{name}");
        }
    }
}
