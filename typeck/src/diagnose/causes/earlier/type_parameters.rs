//! A type that is declared without its parameters, or used without its arguments.

use hindsight_syntax::SyntaxKind::{Name, TypeDeclaration, TypeParameter, TypeVariable, ValItem};
use hindsight_syntax::text::insert;
use hindsight_syntax::{SyntaxNode, TextRange};
use itertools::Itertools;

use crate::diagnose::causes::{CERTAIN, Cause, Clues, LIKELY, PLAUSIBLE};
use crate::infer::ProblemKind;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    for (kind, range) in clues.problems() {
        match *kind {
            ProblemKind::UnboundTypeVariable => found.extend(unbound_variable(clues, range)),
            ProblemKind::TypeArity { name, expected: 0, .. } => {
                found.extend(used_with_arguments(clues, clues.trials.map.range(name)));
            }
            ProblemKind::TypeArity { name, expected: 1, given: 0 } => {
                found.extend(without_argument(clues, clues.trials.map.range(name), range));
            }
            ProblemKind::CyclicAbbreviation => found.extend(not_recursive(clues, range)),
            _ => {}
        }
    }
}

fn variables_in<'a>(clues: &Clues<'a>, node: &SyntaxNode) -> Vec<&'a str> {
    let tokens = node.descendants_with_tokens().filter(|it| it.kind() == TypeVariable);
    tokens.map(|it| clues.text(it.text_range())).unique().collect()
}

fn name_of(declaration: &SyntaxNode) -> Option<TextRange> {
    Some(declaration.children().find(|it| it.kind() == Name)?.text_range())
}

/// Gives a declaration that has no parameters these ones.
fn parameterized(
    clues: &Clues,
    declaration: &SyntaxNode,
    variables: &[&str],
    why: &str,
) -> Option<Cause> {
    let name = name_of(declaration)
        .filter(|_| declaration.children().all(|it| it.kind() != TypeParameter))?;
    let parameters = match variables {
        [] => return None,
        [only] => (*only).to_owned(),
        _ => format!("({})", variables.join(", ")),
    };
    let written = clues.quote(name);
    let message = format!("the type `{written}` {why}, so it needs `{parameters}` before its name");
    let title = format!("Write `{parameters} {written}`");
    Some(Cause::new(name, message).fix(title, [insert(name.start(), format!("{parameters} "))]))
}

/// Its uses inside its own definition get the same parameters, unless they have arguments already.
fn unbound_variable(clues: &Clues, variable: TextRange) -> Option<Cause> {
    let declaration = clues.node_around(variable, TypeDeclaration)?;
    let variables = variables_in(clues, &declaration);
    let why = format!("has `{}` in its definition", variables.first()?);
    let cause = parameterized(clues, &declaration, &variables, &why)?;
    let (name, prefix) = (clues.text(cause.range), cause.edits().first()?.text.clone());
    let bare_uses = declaration
        .descendants()
        .filter(|it| it.kind() == hindsight_syntax::SyntaxKind::NamedType && it.text() == name);
    let edits = bare_uses.map(|it| insert(it.text_range().start(), &prefix));
    Some(cause.also(edits).odds(CERTAIN))
}

fn used_with_arguments(clues: &Clues, name: TextRange) -> Option<Cause> {
    let usage = clues.node_around(name, hindsight_syntax::SyntaxKind::NamedType)?;
    let is_its_own = |it: &&SyntaxNode| {
        name_of(it).is_some_and(|it| it.end() < name.start() && clues.text(it) == clues.text(name))
    };
    let declaration = clues.nodes_so_far(&[TypeDeclaration]).rfind(is_its_own)?;
    let own = variables_in(clues, declaration);
    let is_abstract = declaration.children().count() == 1;
    let variables = if is_abstract { variables_in(clues, &usage) } else { own };
    let cause = parameterized(clues, declaration, &variables, "is used with an argument")?;
    Some(cause.label(usage.text_range(), "it is used here").odds(LIKELY))
}

/// The argument is taken to be the variable that is used nearby.
fn without_argument(clues: &Clues, name: TextRange, usage: TextRange) -> Option<Cause> {
    let around =
        clues.node_around(name, TypeDeclaration).or_else(|| clues.node_around(name, ValItem));
    let (variable, log_odds) = match around.as_ref().map(|it| (it.kind(), variables_in(clues, it)))
    {
        Some((_, variables)) if let [only] = variables[..] => (only, LIKELY),
        Some((ValItem, variables)) if variables.is_empty() => ("'a", PLAUSIBLE),
        Some(_) => return None,
        None => ("'a", PLAUSIBLE - 0.3),
    };
    let written = clues.quote(usage);
    let message =
        format!("the type `{written}` needs an argument before it, which says what it holds");
    let edit = insert(usage.start(), format!("{variable} "));
    Some(
        Cause::new(usage, message)
            .fix(format!("Write `{variable} {written}`"), [edit])
            .odds(log_odds),
    )
}

/// `type t = t`, where the second is an earlier type of that name.
fn not_recursive(clues: &Clues, range: TextRange) -> Option<Cause> {
    let item = clues.node_around(range, TypeDeclaration)?.parent()?;
    let message = "in its own definition, the name of a type means that type itself\n`nonrec` makes it mean the earlier one";
    let edit = insert(item.first_token()?.text_range().end(), " nonrec");
    Some(Cause::new(range, message).fix("Add `nonrec`", [edit]).guess())
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn a_declaration_with_no_parameter() {
        mends("type «→'a »tree = Leaf | Node of 'a tree * 'a", "needs `'a`");
        mends("type «→'a »tree = Leaf | Node of «→'a »tree * 'a", "needs `'a`");
        mends("type «→('k, 'v) »pair = 'k * 'v", "needs `('k, 'v)`");
        mends("module type S = sig type «→'a »t val a : 'a t val b : 'a t end", "is used with");
        mends("module M : sig type 'a t end = struct type «→'a »t = 'a list end", "needs `'a`");
    }

    #[test]
    fn a_use_with_no_argument() {
        mends("type 'a tree = Leaf | Node of «→'a »tree * 'a", "needs an argument");
    }

    #[test]
    fn an_earlier_type_of_the_same_name() {
        mends("type t = A\nmodule M = struct type«→ nonrec» t = t end", "that type itself");
    }
}
