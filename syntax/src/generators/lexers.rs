//! Translates a `.mll` file: its header, a function for each rule, and its trailer.
//!
//! ```text
//! rule word = parse          let rec word (lexbuf : Lexing.lexbuf) = match () with
//! | letter+ as s { Id s }    | _ -> let s = [%unknown] in ( Id s )
//! | eof { End }              | _ -> ( End )
//! ```

use rowan::TextRange;

use super::Translator;
use crate::SyntaxKind;

/// What the next block of code in braces is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Block {
    Header,
    /// The code after `refill`, which defines nothing.
    Refill,
    Action,
    Trailer,
}

/// The most names of one case that are put in scope, so that the translation stays in proportion to
/// the file.
const MAX_SHARED_NAMES: usize = 16;

/// `None` if the file is broken.
pub(super) fn translate(t: &mut Translator) -> Option<()> {
    let (mut next, mut has_rules) = (Block::Header, false);
    // The names that `as` binds: in the named regular expressions, and in the current case.
    let (mut shared, mut bound) = (Vec::new(), Vec::<TextRange>::new());
    while let Some(token) = t.token() {
        match t.text(token.range()) {
            "{" => {
                let code = t.code_in_braces()?;
                match next {
                    Block::Header | Block::Trailer => _ = t.write("\n;;").copy(code).write("\n;;"),
                    Block::Refill => {}
                    Block::Action => action(t, shared.iter().chain(&bound), code),
                }
                bound.clear();
                next = if has_rules { Block::Trailer } else { Block::Refill };
            }
            "rule" if !has_rules => {
                shared.extend(bound.drain(..).take(MAX_SHARED_NAMES));
                has_rules = true;
                rule_heading(t.write("\nlet rec "))?;
            }
            "and" if has_rules => rule_heading(t.write("\nand "))?,
            "as" => bound.push(t.token()?.range()),
            _ => next = if has_rules { Block::Action } else { Block::Refill },
        }
    }
    has_rules.then_some(())
}

/// The name and parameters of a rule, up to its `=`.
fn rule_heading(t: &mut Translator) -> Option<()> {
    let mut token = t.token()?;
    while token.kind == SyntaxKind::LowerName {
        t.copy(token.range()).write(" ");
        token = t.token()?;
    }
    t.write("(lexbuf : Stdlib.Lexing.lexbuf) = match () with");
    (token.kind == SyntaxKind::Equals).then_some(())
}

/// Whether a name is a character, a string or an option depends on the regular expression, so its
/// type is left unknown.
fn action<'a>(t: &mut Translator, names: impl Iterator<Item = &'a TextRange>, code: TextRange) {
    t.write("\n| _ -> ");
    for &name in names {
        t.write("let ").copy(name).write(" = [%unknown] in ");
    }
    t.write("( ").copy(code).write(" )");
}
