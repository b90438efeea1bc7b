//! Text for an editor to show, in Markdown or without.

/// The characters of a declaration or a doc comment that are shown.
pub(super) const MAX_LENGTH: usize = 16_000;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Markup(pub Vec<Block>);

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Block {
    Code(String),
    /// Words, with any `[code]` in brackets as in a doc comment.
    Prose(String),
}

impl Markup {
    /// The text as Markdown. It is escaped, so a user's comment cannot make a link, an image or
    /// HTML.
    pub fn markdown(&self) -> String {
        let block = |block: &Block| match block {
            Block::Code(code) => code_block("ocaml", code),
            Block::Prose(text) => paragraphs(text)
                .iter()
                .map(|it| inline_markdown(it))
                .collect::<Vec<_>>()
                .join("\n\n"),
        };
        self.0.iter().map(block).collect::<Vec<_>>().join("\n\n")
    }

    pub fn plain(&self) -> String {
        let block = |block: &Block| match block {
            Block::Code(code) => code.clone(),
            Block::Prose(text) => paragraphs(text).join("\n\n"),
        };
        self.0.iter().map(block).collect::<Vec<_>>().join("\n\n")
    }
}

/// The runs of lines between blank ones, each on one line.
fn paragraphs(text: &str) -> Vec<String> {
    let text = text.replace("\r\n", "\n");
    let lines: Vec<&str> = text.split(['\r', '\n']).map(str::trim).collect();
    lines
        .split(|line| line.is_empty())
        .filter(|run| !run.is_empty())
        .map(|run| run.join(" "))
        .collect()
}

fn inline_markdown(mut text: &str) -> String {
    let mut markdown = String::new();
    while let Some((before, code, after)) = first_code(text) {
        markdown += &escape(before);
        // Two spans that touch would run their backticks together.
        markdown += if markdown.ends_with('`') { " " } else { "" };
        markdown += &code_span(code);
        text = after;
    }
    markdown + &escape(text)
}

/// What is before, inside and after the first pair of brackets.
fn first_code(text: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = text.split_once('[')?;
    let mut depth = 1;
    let end = rest.find(|c| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        depth == 0
    })?;
    Some((before, &rest[..end], &rest[end + 1..]))
}

pub(crate) fn code_block(language: &str, code: &str) -> String {
    format!("{0}{language}\n{code}\n{0}", "`".repeat(longest_backticks(code).max(2) + 1))
}

pub(crate) fn code_span(code: &str) -> String {
    let fence = "`".repeat(longest_backticks(code) + 1);
    let pad = if code.contains('`') || code.trim().is_empty() { " " } else { "" };
    format!("{fence}{pad}{code}{pad}{fence}")
}

pub(crate) fn escape(text: &str) -> String {
    let escape = |c: char| {
        (c.is_ascii_punctuation() && !",;'".contains(c)).then_some('\\').into_iter().chain([c])
    };
    text.chars().flat_map(escape).collect()
}

fn longest_backticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn markdown(prose: &str) -> String {
        Markup(vec![Block::Prose(prose.into())]).markdown()
    }

    #[test]
    fn brackets_become_code() {
        assert_eq!(markdown("[map f [a]] is\n   short\n\nnext"), "`map f [a]` is short\n\nnext");
    }

    #[test]
    fn a_comment_cannot_make_a_link_or_html() {
        assert_eq!(markdown("[x](command:a) <b>"), r"`x`\(command\:a\) \<b\>");
        assert_eq!(markdown("[`<b>`][a]"), "`` `<b>` `` `a`");
        assert_eq!(Markup(vec![Block::Code("```".into())]).markdown(), "````ocaml\n```\n````");
    }
}
