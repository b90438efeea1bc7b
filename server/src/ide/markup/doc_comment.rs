//! Reads the markup of OCaml's doc comments. What is not understood stays as words.

pub(super) enum Part {
    Paragraph(Vec<Span>),
    /// Each item after its marker, `-` or `1.`.
    List(Vec<(String, Vec<Span>)>),
    Code(String),
}

pub(super) enum Span {
    Words(String),
    Code(String),
    Bold(String),
    Italic(String),
}

/// Braces that are nested more deeply stay as words.
const MAX_DEPTH: usize = 8;

const CODE_BLOCKS: [(&str, &str); 3] = [("{[", "]}"), ("{@ocaml[", "]}"), ("{v", "v}")];

pub(super) fn parse(text: &str) -> Vec<Part> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let (mut rest, mut parts) = (&*text, Vec::new());
    while let Some((before, block, after)) = first_block(rest) {
        add_lines(before, &mut parts);
        parts.push(block);
        rest = after;
    }
    add_lines(rest, &mut parts);
    parts
}

/// The first block of code or list in braces, with what is before and after it.
fn first_block(text: &str) -> Option<(&str, Part, &str)> {
    text.match_indices('{').filter(|&(at, _)| !text[..at].ends_with(['\\', '['])).find_map(
        |(at, _)| {
            let (before, rest) = text.split_at(at);
            if rest.starts_with("{ul") || rest.starts_with("{ol") {
                let (inside, after) = enclosed(rest, ['{', '}'])?;
                return Some((before, list(&inside[2..], rest.starts_with("{ol"))?, after));
            }
            let (opener, closer) =
                CODE_BLOCKS.into_iter().find(|(opener, _)| rest.starts_with(opener))?;
            let (code, after) = rest[opener.len()..].split_once(closer)?;
            Some((
                before,
                Part::Code(textwrap::dedent(code).trim_start_matches('\n').trim_end().into()),
                after,
            ))
        },
    )
}

/// The items `{- …}` or `{li …}`.
fn list(mut text: &str, is_numbered: bool) -> Option<Part> {
    let mut items = Vec::new();
    while !text.trim().is_empty() {
        let (item, rest) = enclosed(text.trim_start(), ['{', '}'])?;
        let words = item.strip_prefix('-').or(item.strip_prefix("li"))?;
        items.push((
            if is_numbered { format!("{}.", items.len() + 1) } else { "-".into() },
            line(words),
        ));
        text = rest;
    }
    Some(Part::List(items))
}

/// A blank line, a marker of a list or a tag such as `@param` starts a new part.
fn add_lines(text: &str, parts: &mut Vec<Part>) {
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let is_start = |it: &str| it.starts_with("- ") || it.starts_with("+ ") || tag(it).is_some();
    let mut is_in_list = false;
    for run in lines.chunk_by(|a, b| !a.is_empty() && !b.is_empty() && !is_start(b)) {
        let text = run.join(" ");
        let marker = text.split_once(' ').filter(|(it, _)| matches!(*it, "-" | "+"));
        if let Some((marker, words)) = marker {
            if !is_in_list {
                parts.push(Part::List(Vec::new()));
            }
            if let Some(Part::List(items)) = parts.last_mut() {
                items.push((
                    if marker == "+" { format!("{}.", items.len() + 1) } else { "-".into() },
                    line(words),
                ));
            }
        } else if !text.is_empty() {
            parts.push(Part::Paragraph(line(&tag(&text).unwrap_or(text.clone()))));
        }
        is_in_list = marker.is_some();
    }
}

/// A line that starts with a tag, in the markup that shows it.
fn tag(line: &str) -> Option<String> {
    let (name, rest) = line.strip_prefix('@')?.split_once(' ').unwrap_or((&line[1..], ""));
    match (name, rest.trim_start().split_once(' ').unwrap_or((rest, ""))) {
        ("param" | "raise" | "raises", (subject, words)) => {
            Some(format!("{{b {name}}} [{}] {words}", subject.trim_matches(['[', ']'])))
        }
        (
            "return" | "returns" | "see" | "since" | "before" | "deprecated" | "author" | "version",
            _,
        ) => Some(format!("{{b {name}}} {rest}")),
        _ => None,
    }
}

fn line(text: &str) -> Vec<Span> {
    spans(text.lines().map(str::trim).collect::<Vec<_>>().join(" ").trim(), MAX_DEPTH)
}

fn spans(mut text: &str, depth: usize) -> Vec<Span> {
    let (mut found, mut words) = (Vec::new(), String::new());
    while let Some(first) = text.chars().next() {
        let marked = match first {
            '[' => {
                enclosed(text, ['[', ']']).map(|(code, rest)| (vec![Span::Code(code.into())], rest))
            }
            '{' if depth > 0 => enclosed(text, ['{', '}'])
                .and_then(|(it, rest)| Some((braced(it, depth - 1)?, rest))),
            _ => None,
        };
        if let Some((inner, rest)) = marked {
            found.push(Span::Words(std::mem::take(&mut words)));
            found.extend(inner);
            text = rest;
        } else {
            let is_escape = first == '\\' && text[1..].starts_with(['[', ']', '{', '}', '@']);
            let (character, rest) = text[usize::from(is_escape)..].split_at(first.len_utf8());
            words += character;
            text = rest;
        }
    }
    found.push(Span::Words(words));
    found
}

/// What is between a pair of braces, if it is markup. A link keeps only its words.
fn braced(inside: &str, depth: usize) -> Option<Vec<Span>> {
    if let Some(reference) = inside.strip_prefix('!') {
        let name = reference
            .split_once([':', '-'])
            .filter(|(kind, _)| kind.chars().all(|it| it.is_ascii_lowercase()));
        return Some(vec![Span::Code(name.map_or(reference, |it| it.1).trim().into())]);
    }
    if inside.starts_with("{!") || inside.starts_with("{:") {
        return Some(spans(enclosed(inside, ['{', '}'])?.1.trim(), depth));
    }
    let (command, words) = inside.split_once(' ')?;
    let style = match command {
        "i" | "e" => Span::Italic,
        "b" => Span::Bold,
        _ if command.starts_with(|it: char| it.is_ascii_digit()) => Span::Bold,
        _ => return None,
    };
    // Markdown wants the blanks outside its marks.
    let styled = |span| match span {
        Span::Words(text) if !text.trim().is_empty() => {
            let (start, end) = (text.len() - text.trim_start().len(), text.trim_end().len());
            vec![
                Span::Words(text[..start].into()),
                style(text[start..end].into()),
                Span::Words(text[end..].into()),
            ]
        }
        other => vec![other],
    };
    Some(spans(words.trim(), depth).into_iter().flat_map(styled).collect())
}

/// What is inside the brackets that `text` starts with, and what follows them.
pub(super) fn enclosed(text: &str, [opener, closer]: [char; 2]) -> Option<(&str, &str)> {
    let (inside, mut depth) = (text.strip_prefix(opener)?, 1);
    let end = inside.find(|it| {
        depth += i32::from(it == opener) - i32::from(it == closer);
        depth == 0
    })?;
    Some((&inside[..end], &inside[end + 1..]))
}
