//! The type of the function that is being called, and which of its parameters is next.

use std::ops::Range;

use hindsight_syntax::{SyntaxKind, SyntaxNode, TextSize};
use hindsight_typeck::{FileId, Project};

use super::cursor::is_word;
use super::docs;
use super::markup::Markup;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Signature {
    pub label: String,
    /// The byte range of each parameter in the label.
    pub parameters: Vec<Range<usize>>,
    pub active: usize,
    pub doc: Option<Markup>,
}

pub fn signature_help(project: &Project, file: FileId, offset: TextSize) -> Option<Signature> {
    let source = project.source(file)?;
    let last =
        TextSize::of(source.text().get(..offset.into())?.trim_end()).checked_sub(1.into())?;
    let (token, start) = source.token_at(last)?;
    let cursor = offset - start;
    token.parent_ancestors().find_map(|node| {
        let (function, arguments) = call(&node, cursor)?;
        let range = function.text_range() + start;
        let (ty, name) = (project.type_at(file, range)?, &source.text()[range]);
        let prefix = if function.kind() == SyntaxKind::NameExpr {
            format!("{name} : ")
        } else {
            String::new()
        };
        let parameters: Vec<_> =
            parameters(&ty).map(|it| it.start + prefix.len()..it.end + prefix.len()).collect();
        let declaration =
            project.describe(file, range.end() - TextSize::new(1)).and_then(|it| it.declaration);

        let active = active_parameter(&ty, &arguments, cursor)?;
        Some(Signature {
            label: prefix + &ty,
            parameters,
            active,
            doc: declaration.and_then(|it| docs::at(project, it)),
        })
    })
}

/// The function and its arguments, if `node` is a call or the start of one.
fn call(node: &SyntaxNode, cursor: TextSize) -> Option<(SyntaxNode, Vec<SyntaxNode>)> {
    let is_part = node.parent().is_some_and(|it| it.kind() == SyntaxKind::ApplyExpr);
    let (function, arguments) = match node.kind() {
        SyntaxKind::ApplyExpr => (node.first_child()?, node.children().skip(1).collect()),
        SyntaxKind::NameExpr if !is_part => (node.clone(), Vec::new()),
        _ => return None,
    };
    (function.text_range().end() < cursor).then_some((function, arguments))
}

/// The parameter of the labelled argument at the cursor, or else the first that is not optional and
/// that no finished argument is for.
fn active_parameter(ty: &str, arguments: &[SyntaxNode], cursor: TextSize) -> Option<usize> {
    let mut open: Vec<(usize, &str)> = parameters(ty).map(|it| &ty[it]).enumerate().collect();
    let label_of = |parameter: &str| {
        Some(parameter.split_once(':')?.0.trim_start_matches('?').to_owned())
            .filter(|it| it.chars().all(is_word))
    };
    let required = |open: &[(usize, &str)]| open.iter().position(|(_, it)| !it.starts_with('?'));
    for argument in arguments.iter().filter(|it| it.text_range().start() < cursor) {
        let label = (argument.kind() == SyntaxKind::LabelledExpr)
            .then(|| argument.first_child())
            .flatten()
            .map(|it| it.to_string());
        let at =
            open.iter().position(|(_, it)| label_of(it) == label).or_else(|| required(&open))?;
        let (index, _) = open.remove(at);
        if argument.text_range().end() >= cursor {
            return Some(index);
        }
    }
    required(&open).map(|at| open[at].0)
}

/// The parts of a printed type that come before each of its outermost arrows.
fn parameters(ty: &str) -> impl Iterator<Item = Range<usize>> {
    let (mut depth, mut start) = (0, 0);
    ty.char_indices().filter_map(move |(at, character)| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        (depth == 0 && ty[at..].starts_with(" -> "))
            .then(|| std::mem::replace(&mut start, at + " -> ".len())..at)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[track_caller]
    fn check(marked: &str, expected: &str) {
        let Fixture { project, file, cursor } = Fixture::new(marked);
        let shown = signature_help(&project, file, cursor).map(
            |Signature { mut label, parameters, active, .. }| {
                label.insert(parameters[active].end, ']');
                label.insert(parameters[active].start, '[');
                label
            },
        );
        assert_eq!(shown.unwrap_or_default(), expected);
    }

    #[test]
    fn the_next_parameter_is_active() {
        check("let n = String.make $", "String.make : [int] -> char -> string");
        check("let n = String.make 1$", "String.make : [int] -> char -> string");
        check("let n = (List.map succ $", "List.map : (int -> int) -> [int list] -> int list");
        check("let n = String.make (succ 1) $", "String.make : int -> [char] -> string");
        check("let n = String.make (succ $)", "succ : [int] -> int");
    }

    #[test]
    fn a_label_chooses_its_parameter() {
        let with = |call| format!("let f ?(by = 1) ~low ~high () = by + low + high let n = {call}");
        check(&with("f $"), "f : ?by:int -> [low:int] -> high:int -> unit -> int");
        check(&with("f ~high:1$"), "f : ?by:int -> low:int -> [high:int] -> unit -> int");
        check(
            &with("f ~high:1 ~by:2 ~low:0 $"),
            "f : ?by:int -> low:int -> high:int -> [unit] -> int",
        );
    }

    #[test]
    fn a_finished_call_has_none() {
        check("let n = succ 1 $", "");
        check("let n = 1 $", "");
    }
}
