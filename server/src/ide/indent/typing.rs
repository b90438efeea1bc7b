//! Indentation while typing: which lines a keystroke indents, and where an empty line goes.

use hindsight_syntax::SyntaxKind::{self, *};
use hindsight_syntax::text::{line_end, line_start, replace, starts_line};
use hindsight_syntax::{Source, SyntaxNode, SyntaxToken, TextEdit, TextRange, TextSize};

use super::{Style, indent_lines, unclosed};
use crate::ide::cursor;

/// The characters after which [`after_typing`] may have edits. The letters end [`KEYWORDS`].
pub const TRIGGERS: [&str; 12] = ["\n", " ", "|", ")", "]", "}", ";", "n", "e", "h", "d", "o"];

/// The words that move their line as soon as they are typed at its start. Any other first word
/// does so at the space after it.
const KEYWORDS: [&str; 7] = ["in", "then", "else", "with", "do", "done", "end"];

/// The edits after `typed` has been put just before `offset`.
pub fn after_typing(source: &Source, offset: TextSize, typed: &str, style: Style) -> Vec<TextEdit> {
    let start = line_start(source.text(), offset);
    let before = source.text()[TextRange::new(start, offset)].trim_start();
    let is_first = match typed {
        "\n" => return after_enter(source, offset, style),
        // A comment goes with the code after it, which is still to come.
        " " => {
            before.strip_suffix(' ').is_some_and(|it| !it.contains(' ') && !it.starts_with("(*"))
        }
        "|" | ")" | "]" | "}" | ";" => before == typed || before == "|]" || before == ";;",
        _ => KEYWORDS.contains(&before) && is_in_its_place(source, offset),
    };
    let mut edits = if is_first && unclosed(source).is_none_or(|it| it >= start) {
        indent_lines(source, TextRange::empty(offset), style)
    } else {
        Vec::new()
    };
    // The blank that was just typed is at the end of its line too.
    edits.retain(|it| it.range.start() == start);
    edits
}

/// Whether the keyword that ends at `offset` continues a construct, and so is unlikely to be the
/// start of a name such as `insert`.
fn is_in_its_place(source: &Source, offset: TextSize) -> bool {
    source.token_at(offset - TextSize::new(1)).is_some_and(|(token, _)| {
        token.kind().is_keyword()
            && token.parent().is_some_and(|it| it.kind() != Error)
            && cursor::previous(&token).is_some_and(|it| {
                ends_a_phrase(it.kind()) || matches!(it.kind(), Semicolon | StructKw | SigKw)
            })
    })
}

/// Indents the line that was ended, the new one, and a closing bracket after that. In a
/// string it does nothing.
fn after_enter(source: &Source, cursor: TextSize, style: Style) -> Vec<TextEdit> {
    let text = source.text();
    let start = line_start(text, cursor);
    let (earlier, end) = (&text[..start.into()], line_end(text, start));
    let ended =
        earlier.strip_suffix("\r\n").or(earlier.strip_suffix(['\n', '\r'])).unwrap_or(earlier);
    let lines = TextRange::new(TextSize::of(ended), end);
    let line = TextRange::new(start, end);
    let last = cursor::last_token_before(source, start);
    if let Some((token, item)) = cursor::any_token_at(source, lines.start())
        && token.kind() != Whitespace
        && (token.text_range() + item).contains(lines.start())
    {
        return Vec::from_iter(under_first_word(text, token.text_range().start() + item, cursor));
    }
    if unclosed(source).is_some_and(|it| it < start) {
        return Vec::new();
    }
    if !text[line].trim().is_empty() {
        return indent_lines(source, lines, style);
    }
    // The line is empty, so what is likely to be typed there is put in its place.
    let from = last.as_ref().map_or(TextSize::default(), |(_, item)| line_start(text, *item));
    let code_end = last.as_ref().map_or(start, |(token, item)| token.text_range().end() + item);
    let mut lines_between = text[TextRange::new(code_end.min(start), start)].lines().skip(1);
    let follows_empty_line = lines_between.any(|it| it.trim().is_empty());
    let guess = last.as_ref().map_or(ITEM, |(token, _)| likely_next(token, follows_empty_line));
    let next_line =
        text[end.into()..].trim_start_matches(['\r', '\n']).trim_start_matches([' ', '\t']);
    let closer = if next_line.starts_with([')', ']', '}']) {
        text.len() - next_line.len() + 1
    } else {
        end.into()
    };
    let (mut head, mut copied) = (std::string::String::new(), from);
    for skipped in last.iter().flat_map(|(token, item)| earlier_items(text, token, *item)) {
        head += &text[TextRange::new(copied, skipped.start())];
        copied = skipped.end();
    }
    let shift = copied - TextSize::of(&head);
    let (rest, tail) = (&text[TextRange::new(copied, end)], &text[end.into()..closer]);
    let copy = Source::parse(format!("{head}{rest}{guess}{tail}"), source.kind());
    let in_copy = TextRange::new(lines.start().max(copied) - shift, TextSize::of(copy.text()));
    let in_file = |TextEdit { range, text }: TextEdit| {
        let range = range + shift;
        replace(if range.start() > end { range - TextSize::of(guess) } else { range }, text)
    };
    indent_lines(&copy, in_copy, style).into_iter().map(in_file).collect()
}

/// In each `struct` or `sig` around a token, outermost first, the whole lines of earlier items that
/// cannot affect its indentation. The first item stays, and so does the one before the token's.
fn earlier_items(text: &str, token: &SyntaxToken, tree_start: TextSize) -> Vec<TextRange> {
    let own_line = |item: SyntaxNode| {
        let start = item.text_range().start() + tree_start;
        (item.kind() != ExprItem && starts_line(text, start)).then(|| line_start(text, start))
    };
    let before = |item: SyntaxNode| {
        let block = item.parent().filter(|it| it.kind().is_block())?;
        let start = block.children().skip(1).find_map(own_line)?;
        let end = std::iter::successors(item.prev_sibling(), SyntaxNode::prev_sibling)
            .find_map(own_line)?;
        (start < end).then(|| TextRange::new(start, end))
    };
    let mut skipped: Vec<TextRange> = token.parent_ancestors().filter_map(before).collect();
    skipped.reverse();
    skipped
}

/// Lines up the second line of a comment, which has the `cursor`, with the words of its first.
fn under_first_word(text: &str, comment: TextSize, cursor: TextSize) -> Option<TextEdit> {
    let start = line_start(text, cursor);
    let first_line = text[TextRange::new(comment, start)].trim_end_matches(['\r', '\n']);
    let words = first_line.strip_prefix("(*")?.trim_start_matches(['*', ' ']);
    if words.is_empty() || words.contains(['\n', '\r', '"', '{']) {
        return None;
    }
    let before = TextRange::new(
        line_start(text, comment),
        comment + TextSize::of(first_line) - TextSize::of(words),
    );
    let wanted = text[before].replace(|it| it != '\t', " ");
    let line = &text[TextRange::new(start, cursor)];
    let blanks = TextSize::of(line) - TextSize::of(line.trim_start_matches([' ', '\t']));
    Some(replace(TextRange::at(start, blanks), wanted))
}

const ITEM: &str = "open M";

/// The start of what most often follows `last` on the next line.
fn likely_next(last: &SyntaxToken, follows_empty_line: bool) -> &'static str {
    let parent = last.parent().map(|it| it.kind());
    match (last.kind(), parent) {
        (StructKw | SigKw | DoubleSemicolon, _) => ITEM,
        (WithKw, Some(MatchExpr | TryExpr)) | (FunctionKw, _) | (Equals, Some(TypeDeclaration)) => {
            "| A"
        }
        (Equals | Colon, Some(ModuleItem | ModuleTypeItem)) => "M",
        (kind, _) if !ends_a_phrase(kind) => "x",
        _ => {
            let next = |it: SyntaxNode| {
                continuation(&it).filter(|&it| !follows_empty_line || !matches!(it, "| A" | "else"))
            };
            last.parent_ancestors().find_map(next).unwrap_or(ITEM)
        }
    }
}

/// What could go on with `node`, whose last part so far is finished.
fn continuation(node: &SyntaxNode) -> Option<&'static str> {
    let has = |kind| node.children_with_tokens().any(|it| it.kind() == kind);
    match node.kind() {
        Case | Variants => Some("| A"),
        MatchExpr | TryExpr if !has(WithKw) => Some("with"),
        IfExpr if !has(ThenKw) => Some("then"),
        IfExpr if !has(ElseKw) => Some("else"),
        LetExpr | LetItemExpr | LetOperatorExpr if !has(InKw) => Some("in"),
        WhileExpr | ForExpr if !has(DoneKw) => Some(if has(DoKw) { "; x" } else { "do" }),
        Binding if !has(Equals) => Some("x"),
        StructModule | SigModuleType if !has(EndKw) => Some(ITEM),
        _ => None,
    }
}

fn ends_a_phrase(kind: SyntaxKind) -> bool {
    kind.is_literal()
        || matches!(
            kind,
            LowerName
                | UpperName
                | TypeVariable
                | TrueKw
                | FalseKw
                | Underscore
                | EndKw
                | DoneKw
                | RightParen
                | RightBracket
                | RightArray
                | RightBrace
                | Deriving
        )
}
