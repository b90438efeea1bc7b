//! Translates the declarations of a `.mly` file to an interface. Its rules are not read.
//!
//! ```text
//! %token <int> NUM      type token = | NUM of (int) | EOF
//! %token EOF            exception Error
//! %start <int> main     val main : (Lexing.lexbuf -> token) -> Lexing.lexbuf -> (int)
//! ```

use rowan::TextRange;
use rustc_hash::FxHashMap;

use super::{Translator, range};
use crate::{Source, SourceKind, SyntaxKind};

/// A type that is longer than this, in bytes, is unknown. Many tokens can share one type, and each
/// gets a copy of it.
const MAX_TYPE_LENGTH: u32 = 1_000;

/// A name in a declaration, with the type in `<…>` before it.
type Typed = (TextRange, Option<TextRange>);

#[derive(Default)]
struct Declarations<'t> {
    tokens: Vec<Typed>,
    starts: Vec<Typed>,
    types: FxHashMap<&'t str, TextRange>,
    /// With `%parameter`, Menhir generates a functor.
    has_parameters: bool,
}

/// `None` if the file is broken, or if what it generates is not a plain structure.
pub(super) fn translate(t: &mut Translator) -> Option<()> {
    let Declarations { tokens, starts, types, has_parameters } = declarations(t)?;
    if has_parameters || tokens.is_empty() {
        return None;
    }
    t.write("type token =");
    for &(name, ty) in &tokens {
        t.write("\n| ").copy(name);
        if ty.is_some() {
            write_type(t.write(" of "), ty);
        }
    }
    // ocamlyacc lacks these three, and Menhir has the modules only with `--table`.
    if tokens.iter().all(|&(name, _)| t.text(name) != "Error") {
        t.write("\nexception Error");
    }
    t.write("\nmodule MenhirInterpreter : [%unknown]\nmodule Incremental : [%unknown]");
    for (name, ty) in starts {
        let ty = ty.or(types.get(t.text(name)).copied());
        t.write("\nval ").copy(name);
        write_type(t.write(" : (Stdlib.Lexing.lexbuf -> token) -> Stdlib.Lexing.lexbuf -> "), ty);
    }
    Some(())
}

fn write_type(t: &mut Translator, ty: Option<TextRange>) {
    match ty.filter(|it| it.len() <= MAX_TYPE_LENGTH.into()) {
        Some(ty) => t.write("( ").copy(ty).write(" )"),
        None => t.write("[%unknown]"),
    };
}

/// Reads up to the first `%%`, and writes the `open`s of each header on the way.
fn declarations<'t>(t: &mut Translator<'t>) -> Option<Declarations<'t>> {
    let (mut found, mut keyword, mut ty) = (Declarations::default(), "", None);
    loop {
        let rest = t.rest();
        match rest.as_bytes() {
            [b'%', b'%', ..] => return Some(found),
            [b'%', b'{', ..] => header(t)?,
            [b'/', b'*', ..] => t.offset += rest[2..].find("*/")? + "/**/".len(),
            [b'/', b'/', ..] => t.offset += rest.find(['\r', '\n'])?,
            [b'<', ..] => ty = Some(angle_brackets(t)?),
            [b'%', ..] => {
                keyword = rest[1..].split(|c: char| !c.is_ascii_lowercase()).next()?;
                (t.offset, ty) = (t.offset + 1 + keyword.len(), None);
                found.has_parameters |= keyword == "parameter";
            }
            _ => {
                let token = t.any_token()?;
                let (name, text) = (token.range(), t.text(token.range()));
                match (keyword, token.kind) {
                    ("token", SyntaxKind::UpperName) => found.tokens.push((name, ty)),
                    ("start", SyntaxKind::LowerName) => found.starts.push((name, ty)),
                    ("type", SyntaxKind::LowerName) => found.types.extend(ty.map(|it| (text, it))),
                    _ => {}
                }
            }
        }
    }
}

/// `%{ … %}`. The types in the declarations may rely on the modules that it opens.
fn header(t: &mut Translator) -> Option<()> {
    let start = t.offset + "%{".len();
    let code = range(start, start + t.lexer.text[start..].find("%}")?);
    t.offset = usize::from(code.end()) + "%}".len();
    let source = Source::parse(t.text(code), SourceKind::Implementation);
    for (index, entry) in source.entries().iter().enumerate() {
        if entry.item().is_some_and(|it| it.kind() == SyntaxKind::OpenItem) {
            t.copy(source.item_range(index) + code.start()).write("\n");
        }
    }
    Some(())
}

/// `<type>`. The `>` of `->` or `[>` does not end it.
fn angle_brackets(t: &mut Translator) -> Option<TextRange> {
    let (start, rest) = (t.offset, t.rest());
    let (end, _) = rest.match_indices('>').find(|(at, _)| !rest[..*at].ends_with(['-', '[']))?;
    t.offset += end + 1;
    Some(range(start + 1, start + end))
}
