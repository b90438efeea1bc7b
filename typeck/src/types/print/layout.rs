//! Line breaking with nested boxes, by Oppen's algorithm and with the choices that OCaml's printer
//! makes.

const WIDTH: isize = 78;
/// A box does not start further right than this, and no line is indented more.
const MAX_INDENT: isize = 68;

/// Which of its breaks become new lines, in a box that does not fit on one line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BoxKind {
    /// Those before text that would not fit, and those that reduce the indentation.
    Packed,
    /// All of them.
    Stacked,
}

enum Token {
    Text(String),
    /// A space, or a new line this far from the box's indentation.
    Break(isize),
    Open(BoxKind, isize),
    Close,
}

#[derive(Default)]
pub(super) struct Layout {
    tokens: Vec<Token>,
}

impl Layout {
    pub(super) fn text(&mut self, text: &str) -> &mut Self {
        self.tokens.push(Token::Text(text.into()));
        self
    }

    pub(super) fn space(&mut self) -> &mut Self {
        self.break_at(0)
    }

    pub(super) fn break_at(&mut self, offset: isize) -> &mut Self {
        self.tokens.push(Token::Break(offset));
        self
    }

    pub(super) fn open(&mut self, kind: BoxKind, indent: isize) {
        self.tokens.push(Token::Open(kind, indent));
    }

    pub(super) fn close(&mut self) {
        self.tokens.push(Token::Close);
    }

    pub(super) fn take_line(&mut self) -> String {
        let line = self.tokens.iter().map(|token| match token {
            Token::Text(text) => text.as_str(),
            Token::Break(_) => " ",
            Token::Open(..) | Token::Close => "",
        });
        let line = line.collect();
        self.tokens.clear();
        line
    }

    pub(super) fn take_page(&mut self) -> String {
        let mut page = Page::default();
        // Each open box that did not fit, with the column of its indentation.
        let mut boxes: Vec<Option<(BoxKind, isize)>> = Vec::new();
        for (token, size) in self.tokens.iter().zip(self.sizes()) {
            let innermost = boxes.last().copied().flatten();
            match (token, innermost) {
                (Token::Text(text), _) => page.write(text),
                (Token::Close, _) => _ = boxes.pop(),
                (Token::Open(kind, indent), _) => {
                    if let Some((_, outer)) =
                        innermost.filter(|(_, outer)| page.column > MAX_INDENT.max(*outer))
                    {
                        page.new_line(outer);
                    }
                    boxes.push(
                        (size >= WIDTH - page.column).then_some((*kind, page.column + indent)),
                    );
                }
                (Token::Break(offset), Some((kind, indent)))
                    if kind == BoxKind::Stacked
                        || size >= WIDTH - page.column
                        || page.indent > indent + offset =>
                {
                    page.new_line(indent + offset);
                }
                (Token::Break(_), _) => page.write(" "),
            }
        }
        self.tokens.clear();
        page.text
    }

    /// For a box, its whole width. For a break, the width up to the next one in its box.
    fn sizes(&self) -> Vec<isize> {
        let mut sizes = vec![0; self.tokens.len()];
        let (mut pending, mut position) = (Vec::<usize>::new(), 0);
        for (at, token) in self.tokens.iter().enumerate() {
            if matches!(token, Token::Break(_) | Token::Close)
                && let Some(last) =
                    pending.pop_if(|last| matches!(self.tokens[*last], Token::Break(_)))
            {
                sizes[last] += position;
            }
            match token {
                Token::Text(text) => position += text.chars().count() as isize,
                Token::Close => {
                    pending.pop().into_iter().for_each(|opener| sizes[opener] += position)
                }
                Token::Open(..) | Token::Break(_) => {
                    sizes[at] = -position;
                    pending.push(at);
                    position += isize::from(matches!(token, Token::Break(_)));
                }
            }
        }
        sizes
    }
}

#[derive(Default)]
struct Page {
    text: String,
    column: isize,
    indent: isize,
}

impl Page {
    fn write(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += text.chars().count() as isize;
    }

    fn new_line(&mut self, indent: isize) {
        self.indent = indent.clamp(0, MAX_INDENT);
        self.column = self.indent;
        self.text.truncate(self.text.trim_end_matches(' ').len());
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', self.indent.unsigned_abs()));
    }
}
