//! The input files of ocamllex, ocamlyacc and Menhir.
//!
//! No generator is run. Each file is translated to OCaml that exports what the generated module
//! would, with a map from the translation back to the file.

mod lexers;
mod parsers;

use rowan::{TextRange, TextSize};

use crate::lexer::{Lexer, Token};
use crate::{SourceKind, SyntaxKind};

/// An item after which any name may be defined. It ends the translation of a broken file.
const UNKNOWN_ITEMS: &str = "\n;;[%%unknown]\n";

/// OCaml that has the same exports as the module generated from a `.mll` or `.mly` file.
#[derive(Debug)]
pub struct Translation {
    pub text: String,
    pub kind: SourceKind,
    /// In the order of the translation.
    excerpts: Vec<Excerpt>,
}

/// Text that is the same in the file and in its translation.
#[derive(Debug, Clone, Copy)]
struct Excerpt {
    original: TextRange,
    start: TextSize,
}

/// Whether a file of this name is a lexer or a parser for a generator.
pub fn is_input(file_name: &str) -> bool {
    file_name.ends_with(".mll") || file_name.ends_with(".mly")
}

impl Translation {
    /// `None` if the file's name does not end in `.mll` or `.mly`.
    pub fn of(file_name: &str, text: &str) -> Option<Self> {
        let (kind, translate): (_, fn(&mut Translator) -> Option<()>) =
            match file_name.rsplit_once('.')?.1 {
                "mll" => (SourceKind::Implementation, lexers::translate),
                "mly" => (SourceKind::Interface, parsers::translate),
                _ => return None,
            };
        let output = Self { text: String::new(), kind, excerpts: Vec::new() };
        let mut translator = Translator { lexer: Lexer::new(text), offset: 0, output };
        if translate(&mut translator).is_none() {
            translator.write(UNKNOWN_ITEMS);
        }
        Some(translator.output)
    }

    /// Where a range of the translation is in the file, if it was copied from there.
    pub fn original_range(&self, range: TextRange) -> Option<TextRange> {
        let after = self.excerpts.partition_point(|it| it.start <= range.start());
        let Excerpt { original, start } = *self.excerpts.get(after.checked_sub(1)?)?;
        Some(range - start + original.start()).filter(|it| original.contains_range(*it))
    }
}

/// A position in the file, and the translation so far.
struct Translator<'t> {
    lexer: Lexer<'t>,
    offset: usize,
    output: Translation,
}

impl<'t> Translator<'t> {
    fn rest(&self) -> &'t str {
        &self.lexer.text[self.offset..]
    }

    fn text(&self, range: TextRange) -> &'t str {
        &self.lexer.text[range]
    }

    /// Reads the next of OCaml's tokens, blanks and comments included.
    fn any_token(&mut self) -> Option<Token> {
        let token = Some(self.lexer.token_at(self.offset)).filter(|it| it.end > it.start)?;
        self.offset = token.end;
        Some(token)
    }

    fn token(&mut self) -> Option<Token> {
        std::iter::from_fn(|| self.any_token()).find(|it| !it.kind.is_trivia())
    }

    /// Reads OCaml code up to the `}` that matches a `{` just read, and returns the code's range.
    fn code_in_braces(&mut self) -> Option<TextRange> {
        let (start, mut depth) = (self.offset, 1_usize);
        loop {
            let token = self.token()?;
            match self.text(token.range()) {
                "{" | "{<" => depth += 1,
                "}" | ">}" => depth -= 1,
                _ if token.kind == SyntaxKind::UnclosedComment => return None,
                _ => {}
            }
            if depth == 0 {
                return Some(range(start, token.end - 1));
            }
        }
    }

    fn write(&mut self, text: &str) -> &mut Self {
        self.output.text.push_str(text);
        self
    }

    fn copy(&mut self, original: TextRange) -> &mut Self {
        self.output.excerpts.push(Excerpt { original, start: TextSize::of(&self.output.text) });
        self.write(self.text(original))
    }
}

fn range(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}
