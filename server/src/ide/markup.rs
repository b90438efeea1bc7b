//! Text for an editor to show, in Markdown or without.

mod doc_comment;

use self::doc_comment::{Part, Span};

/// The characters of a declaration or a doc comment that are shown.
pub(super) const MAX_LENGTH: usize = 16_000;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Markup(pub Vec<Block>);

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Block {
    Code(String),
    /// Words in the markup of a doc comment, such as `[code]`.
    Prose(String),
}

impl Block {
    /// Plain words, with code between backticks. Code whose brackets do not pair becomes words too.
    pub(crate) fn sentence(text: &str) -> Self {
        let escape = |it: char| "[]{}@".contains(it).then_some('\\').into_iter().chain([it]);
        let part = |(index, part): (usize, &str)| match format!("[{part}]") {
            code if index % 2 == 1
                && doc_comment::enclosed(&code, ['[', ']']) == Some((part, "")) =>
            {
                code
            }
            _ => part.chars().flat_map(escape).collect(),
        };
        Self::Prose(text.split('`').enumerate().map(part).collect())
    }
}

impl Markup {
    /// The text as Markdown. It is escaped, so a user's comment cannot make a link, an image or
    /// HTML.
    pub fn markdown(&self) -> String {
        self.markdown_with_language("ocaml")
    }

    /// The same, where the editor knows the code by the name `language`.
    pub fn markdown_with_language(&self, language: &str) -> String {
        self.render(|code| code_block(language, code), markdown_line)
    }

    pub fn plain(&self) -> String {
        let span = |span: &Span| match span {
            Span::Code(code) => format!("[{code}]"),
            Span::Words(text) | Span::Bold(text) | Span::Italic(text) => text.clone(),
        };
        self.render(str::to_owned, |spans| spans.iter().map(span).collect())
    }

    fn render(&self, code: impl Fn(&str) -> String, line: impl Fn(&[Span]) -> String) -> String {
        let part = |part: Part| match part {
            Part::Code(text) => code(&text),
            Part::Paragraph(spans) => line(&spans),
            Part::List(items) => Vec::from_iter(
                items.iter().map(|(marker, spans)| format!("{marker} {}", line(spans))),
            )
            .join("\n"),
        };
        let block = |block: &Block| match block {
            Block::Code(text) => vec![code(text)],
            Block::Prose(text) => doc_comment::parse(text).into_iter().map(part).collect(),
        };
        self.0.iter().flat_map(block).collect::<Vec<_>>().join("\n\n")
    }
}

fn markdown_line(spans: &[Span]) -> String {
    let mut markdown = String::new();
    for span in spans {
        // Two spans that touch would run their backticks together.
        if matches!(span, Span::Code(_)) && markdown.ends_with('`') {
            markdown.push(' ');
        }
        markdown += &match span {
            Span::Words(text) => escape(text),
            Span::Code(code) => code_span(code),
            Span::Bold(text) => format!("**{}**", escape(text)),
            Span::Italic(text) => format!("*{}*", escape(text)),
        };
    }
    markdown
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
    fn the_markup_of_doc_comments_is_rendered() {
        assert_eq!(
            markdown("Use\n  {[\n    f\n      x\n  ]} so"),
            "Use\n\n```ocaml\nf\n  x\n```\n\nso"
        );
        assert_eq!(
            markdown("Either\n- one\n  more\n- two\n\n+ a\n+ b"),
            "Either\n\n- one more\n- two\n\n1. a\n2. b"
        );
        assert_eq!(markdown("{ul {- one} {- [two]}}"), "- one\n- `two`");
        assert_eq!(
            markdown("Adds\n@param x the first\n@return its sum"),
            "Adds\n\n**param** `x` the first\n\n**return** its sum"
        );
        assert_eq!(
            markdown(r"See {!List.map} {b now} {i or {!val:f}} \[a\]"),
            r"See `List.map` **now** *or* `f` \[a\]"
        );
        assert_eq!(markdown("{1 Title} {{:http://a} link} {a}"), r"**Title** link \{a\}");
    }

    #[test]
    fn a_comment_cannot_make_a_link_or_html() {
        assert_eq!(markdown("[x](command:a) <b>"), r"`x`\(command\:a\) \<b\>");
        assert_eq!(markdown("[`<b>`][a]"), "`` `<b>` `` `a`");
        assert_eq!(Markup(vec![Block::Code("```".into())]).markdown(), "````ocaml\n```\n````");
    }
}
