//! Reads which libraries a package has, from its `META` and `dune-package` files.

use crate::workspace::files::Tree;
use crate::workspace::path;
use crate::workspace::sexp::{self, Sexp};

/// How deeply the packages of a `META` file may be nested.
const MAX_DEPTH: usize = 16;

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Description {
    pub(super) name: String,
    pub(super) folder: String,
    pub(super) requires: Vec<String>,
    /// The wrapper, if the package names it.
    pub(super) main_module: Option<String>,
    /// False for a library that only stands for those that it requires.
    pub(super) has_modules: bool,
}

/// The libraries of the package `name` in a folder of the search path. `standard` is the folder of
/// OCaml's own library.
pub(super) fn read(tree: &Tree, root: &str, name: &str, standard: &str) -> Vec<Description> {
    let (listing, beside) = (tree.list(root), format!("META.{name}"));
    let (folder, meta) = match (listing.contains_key(name), listing.contains_key(&beside)) {
        (_, true) => (root.to_owned(), format!("{root}/{beside}")),
        (true, _) => (format!("{root}/{name}"), format!("{root}/{name}/META")),
        _ => return Vec::new(),
    };
    let from_dune = tree.read(&format!("{folder}/dune-package"));
    let mut libraries = dune_package(&from_dune.unwrap_or_default(), &folder);
    if let Some(text) = tree.read(&meta) {
        let others = findlib_meta(&text, name, &folder, standard).unwrap_or_default().into_iter();
        libraries.extend(others.filter(|it| !is_only_for_running(tree, it)));
    }
    libraries
}

/// A system's package may have only what compiled programs need of a library. Nothing can be built
/// against that, so the library counts as missing.
fn is_only_for_running(tree: &Tree, library: &Description) -> bool {
    library.has_modules && !tree.list(&library.folder).keys().any(|it| describes_module(it))
}

pub(super) fn describes_module(file_name: &str) -> bool {
    matches!(path::extension(file_name), "cmi" | "mli" | "ml")
}

/// A library `a.b` is in the folder `b` of the package `a`.
fn dune_package(text: &str, package_folder: &str) -> Vec<Description> {
    let library = |(stanza, fields): (&str, &[Sexp])| {
        let first = |field| sexp::atoms(fields, field).first().map(ToString::to_string);
        let name = first("name").filter(|_| stanza == "library")?;
        let inside = Vec::from_iter(name.split('.').skip(1)).join("/");
        let required = sexp::descendants(sexp::field(fields, "requires").unwrap_or_default());
        let requires = required.filter_map(Sexp::atom).filter(|it| *it != "re_export");
        Some(Description {
            folder: path::join(package_folder, &inside),
            name,
            requires: requires.map(String::from).collect(),
            main_module: first("main_module_name"),
            has_modules: true,
        })
    };
    let forms = sexp::parse(text).unwrap_or_default();
    forms.iter().filter_map(Sexp::form).filter_map(library).collect()
}

/// `None` if the file is broken.
///
/// ```text
/// requires = "unix"
/// package "extra" ( directory = "extra"  archive(byte) = "extra.cma" )
/// ```
fn findlib_meta(text: &str, name: &str, folder: &str, standard: &str) -> Option<Vec<Description>> {
    let start = |name: String, folder: &str| Description {
        name,
        folder: folder.into(),
        ..Description::default()
    };
    let (mut open, mut done, mut tokens) =
        (vec![start(name.into(), folder)], Vec::new(), Tokens(text));
    while let Some(token) = tokens.next() {
        match token {
            Token::Word("package") if open.len() < MAX_DEPTH => {
                let (Token::String(inner), Token::Word("(")) = (tokens.next()?, tokens.next()?)
                else {
                    return None;
                };
                let outer = open.last()?;
                open.push(start(format!("{}.{inner}", outer.name), &outer.folder));
            }
            Token::Word(")") => done.push(open.pop()?),
            Token::Word(variable) => {
                let (mut predicates, library) = (Vec::new(), open.last_mut()?);
                let value = loop {
                    match tokens.next()? {
                        Token::String(value) => break value,
                        Token::Word("(" | ")" | "=" | "+") => {}
                        Token::Word(predicate) => predicates.push(predicate),
                    }
                };
                // A predicate with `-` holds unless the build asks for something unusual.
                let is_usual = predicates.iter().all(|it| it.starts_with('-') || *it == "byte");
                match variable {
                    "requires" if is_usual => {
                        let names = value.split(|it: char| it == ',' || it.is_whitespace());
                        library
                            .requires
                            .extend(names.filter(|it| !it.is_empty()).map(String::from));
                    }
                    "directory" => {
                        library.folder = match value.strip_prefix(['^', '+']) {
                            Some(inside) => path::join(standard, inside.trim_start_matches('/')),
                            None => path::join(&library.folder, &value),
                        }
                    }
                    "archive" => library.has_modules = true,
                    _ => {}
                }
            }
            Token::String(_) => return None,
        }
    }
    // The package itself goes first, since it is the one to name for the modules in its folder.
    (open.len() == 1).then(|| open.into_iter().chain(done).collect())
}

enum Token<'a> {
    /// A name, or one character of punctuation.
    Word(&'a str),
    String(String),
}

/// The rest of a `META` file. It ends at a string that is not closed.
struct Tokens<'a>(&'a str);

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let is_blank = |it: char| it.is_whitespace() || it == ',';
        let mut text = self.0.trim_start_matches(is_blank);
        while text.starts_with('#') {
            text = text.trim_start_matches(|it| it != '\n').trim_start_matches(is_blank);
        }
        if let Some(after_quote) = text.strip_prefix('"') {
            let value;
            (value, self.0) = sexp::quoted(after_quote)?;
            return Some(Token::String(value));
        }
        let is_in_name = |it: char| it.is_alphanumeric() || matches!(it, '_' | '.' | '-');
        let length = text.len() - text.trim_start_matches(is_in_name).len();
        let word;
        (word, self.0) = text.split_at(length.max(text.chars().next()?.len_utf8()));
        Some(Token::Word(word))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_meta_file() {
        let text = "# about\nrequires = \"a, b\" requires(toploop) += \"c\" requires(-ppx_driver) += \"d\"\n\
            package \"x\" ( directory = \"^\" archive(byte,mt) = \"x.cma\" package \"y\" ( directory = \"y\" ) )";
        let found = findlib_meta(text, "p", "/lib/p", "/std").unwrap();
        let summary =
            found.iter().map(|it| (&*it.name, &*it.folder, it.requires.join(" "), it.has_modules));
        assert_eq!(
            Vec::from_iter(summary),
            [
                ("p", "/lib/p", "a b d".into(), false),
                ("p.x.y", "/std/y", String::new(), false),
                ("p.x", "/std", String::new(), true)
            ]
        );
        for broken in ["package \"x\" (", ")", "requires = \"a", &"package \"x\" (".repeat(100_000)]
        {
            assert_eq!(findlib_meta(broken, "p", "", ""), None);
        }
    }
}
