//! The type of the function that is being called, and which of its parameters is next.

use std::ops::Range;

use hindsight_syntax::text::{clipped_line, is_word};
use hindsight_syntax::{SyntaxKind, SyntaxNode, TextSize};
use hindsight_typeck::{FileId, Project};

use super::cursor;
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
    let source = project.source(file).filter(|it| !cursor::is_in_comment_or_literal(it, offset))?;
    let (token, start) = cursor::last_token_before(source, offset)?;
    let cursor = offset - start;
    let before = &source.text()[..offset.into()];
    let word = before.trim_end_matches(is_word);
    let typed = word.ends_with(['~', '?']).then(|| &before[word.len() - 1..]);
    // In the body of a function that is an argument, the call around it is no longer in mind.
    let has_body = |it: &SyntaxNode| {
        matches!(
            it.kind(),
            SyntaxKind::FunExpr
                | SyntaxKind::FunctionExpr
                | SyntaxKind::LambdaExpr
                | SyntaxKind::Binding
                | SyntaxKind::Case
        )
    };
    token.parent_ancestors().take_while(|it| !has_body(it)).find_map(|node| {
        let (function, arguments) = call(&node, cursor)?;
        let range = function.text_range() + start;
        let description =
            project.view(file).describe(range.end() - TextSize::new(1)).map(|it| it.0);
        let (ty, parameters, active) = if function.kind() == SyntaxKind::ConstructorExpr {
            let ty = description
                .as_ref()?
                .text
                .split_once(" :")?
                .1
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ");
            let parts: Vec<_> = components(&ty).collect();
            let active = active_component(&arguments, cursor, parts.len())?;
            (ty, parts, active)
        } else {
            let ty = project.view(file).node(range)?.function_type()?;
            let (parts, active) =
                (parameters(&ty).collect(), active_parameter(&ty, &arguments, cursor, typed)?);
            (ty, parts, active)
        };
        let is_named = matches!(
            function.kind(),
            SyntaxKind::NameExpr | SyntaxKind::ConstructorExpr | SyntaxKind::FieldExpr
        );
        let prefix = if is_named {
            format!("{} : ", clipped_line(&source.text()[range], NAME_LENGTH))
        } else {
            String::new()
        };
        let declaration = description.and_then(|it| it.declaration).filter(|_| is_named);
        Some(Signature {
            parameters: parameters
                .iter()
                .map(|it| it.start + prefix.len()..it.end + prefix.len())
                .collect(),
            label: prefix + &ty,
            active,
            doc: declaration.and_then(|it| docs::at(project, it)),
        })
    })
}

/// The characters of a function's name that are shown.
const NAME_LENGTH: usize = 60;

/// The function and its arguments, if `node` is a call or the start of one.
fn call(node: &SyntaxNode, cursor: TextSize) -> Option<(SyntaxNode, Vec<SyntaxNode>)> {
    let is_part = node.parent().is_some_and(|it| it.kind() == SyntaxKind::ApplyExpr);
    let (function, arguments) = match node.kind() {
        SyntaxKind::ApplyExpr => (node.first_child()?, node.children().skip(1).collect()),
        SyntaxKind::NameExpr
        | SyntaxKind::ConstructorExpr
        | SyntaxKind::FieldExpr
        | SyntaxKind::IndexExpr
        | SyntaxKind::ParenExpr
            if !is_part =>
        {
            (node.clone(), Vec::new())
        }
        _ => return None,
    };
    is_finished(&function, cursor).then_some((function, arguments))
}

/// Whether the cursor is past `node`, and not still inside one of its brackets.
fn is_finished(node: &SyntaxNode, cursor: TextSize) -> bool {
    use SyntaxKind::*;
    let depth = |kind| match kind {
        LeftParen | LeftBracket | LeftArray | LeftBrace | BeginKw => 1,
        RightParen | RightBracket | RightArray | RightBrace | EndKw => -1,
        _ => 0,
    };
    node.text_range().end() < cursor
        && node.descendants_with_tokens().map(|it| depth(it.kind())).sum::<i32>() <= 0
}

/// Which of a constructor's `count` arguments is at the cursor, or comes next.
fn active_component(arguments: &[SyntaxNode], cursor: TextSize, count: usize) -> Option<usize> {
    let index = match arguments.first() {
        Some(argument) if is_finished(argument, cursor) => return None,
        Some(argument) if count > 1 => {
            let tuple = argument.children().filter(|it| it.kind() == SyntaxKind::TupleExpr);
            let commas = tuple
                .flat_map(|it| it.children_with_tokens())
                .filter(|it| it.kind() == SyntaxKind::Comma);
            commas.filter(|it| it.text_range().end() <= cursor).count()
        }
        _ => 0,
    };
    (index < count).then_some(index)
}

/// The parameter of the labelled argument at the cursor, or else the first that is not optional and
/// that no finished argument is for. `typed` is the start of a label, such as `~bl`.
fn active_parameter(
    ty: &str,
    arguments: &[SyntaxNode],
    cursor: TextSize,
    typed: Option<&str>,
) -> Option<usize> {
    let mut open: Vec<(usize, &str)> = parameters(ty).map(|it| &ty[it]).enumerate().collect();
    let label_of = |parameter: &str| {
        Some(parameter.split_once(':')?.0.trim_start_matches('?').to_owned())
            .filter(|it| it.chars().all(is_word))
    };
    let required = |open: &[(usize, &str)]| open.iter().position(|(_, it)| !it.starts_with('?'));
    let end = cursor.checked_sub(typed.map(TextSize::of).unwrap_or_default())?;
    for argument in arguments.iter().filter(|it| it.text_range().start() < end) {
        let label = (argument.kind() == SyntaxKind::LabelledExpr)
            .then(|| argument.first_child())
            .flatten()
            .map(|it| it.to_string());
        let at =
            open.iter().position(|(_, it)| label_of(it) == label).or_else(|| required(&open))?;
        let (index, _) = open.remove(at);
        if !is_finished(argument, cursor) {
            return Some(index);
        }
    }
    if let Some((mark, start)) = typed.map(|it| it.split_at(1)) {
        open.retain(|(_, it)| {
            label_of(it).is_some_and(|it| it.starts_with(start))
                && (mark == "~" || it.starts_with('?'))
        });
        return open.get(required(&open).unwrap_or(0)).map(|it| it.0);
    }
    required(&open).map(|at| open[at].0)
}

/// The parts of a printed type that come before each of its outermost arrows.
fn parameters(ty: &str) -> impl Iterator<Item = Range<usize>> {
    parts_before(ty, &[" -> "])
}

/// The arguments in the printed type of a constructor.
fn components(ty: &str) -> impl Iterator<Item = Range<usize>> {
    let end = parameters(ty).next().map_or(0, |it| it.end);
    parts_before(ty, &[" * ", " -> "]).take_while(move |it| it.end <= end)
}

fn parts_before(ty: &str, separators: &[&str]) -> impl Iterator<Item = Range<usize>> {
    let (mut depth, mut start) = (0, 0);
    ty.char_indices().filter_map(move |(at, character)| {
        depth += i32::from("({".contains(character)) - i32::from(")}".contains(character));
        let separator = separators.iter().find(|&it| depth == 0 && ty[at..].starts_with(it))?;
        Some(std::mem::replace(&mut start, at + separator.len())..at)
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
    fn a_label_that_is_being_typed_chooses_one_that_is_left() {
        let with = |call| {
            format!(
                "let mix n ?(alpha = 1) ~red ~blue () = n + alpha + red + blue let n = mix {call}"
            )
        };
        let blue = "mix : int -> ?alpha:int -> red:int -> [blue:int] -> unit -> int";
        let alpha = "mix : int -> [?alpha:int] -> red:int -> blue:int -> unit -> int";
        for (call, expected) in
            [("~red:4 ~$", blue), ("~bl$", blue), ("?$", alpha), ("~a$", alpha), ("~x$", "")]
        {
            check(&with(call), expected);
        }
    }

    #[test]
    fn whatever_is_called() {
        check("type op = int -> int let f (g : op) = g $", "g : [int] -> int");
        check("type op = int -> int let f (g : bool -> op) = g true $", "g : bool -> [int] -> int");
        check("type r = { run : int -> unit } let f r = r.run $", "r.run : [int] -> unit");
        check("let s = (String.make 3) $", "[char] -> string");
        check("let n = List.length [1; $", "List.length : [int list] -> int");
        check(
            "type t = Leaf | Node of t * int * t let x = Node (Leaf, $",
            "Node : t * [int] * t -> t",
        );
        check("let x = Some $", "Some : ['a] -> 'a option");
    }

    #[test]
    fn none_in_a_string_a_comment_or_the_body_of_an_argument() {
        check("let () = print_string \"a $b\"", "");
        check("let n = succ (* a $ *) 1", "");
        check("let l = List.map (fun x -> x + $) [1]", "");
        check("let l = List.map (fun x -> succ $) [1]", "succ : [int] -> int");
    }

    #[test]
    fn a_finished_call_has_none() {
        check("let n = succ 1 $", "");
        check("let n = 1 $", "");
    }
}
