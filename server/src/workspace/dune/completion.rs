//! The words that can stand at a place in a `dune` file.

use hindsight_syntax::{TextRange, TextSize};
use itertools::Itertools;

use super::problems::stem_of;
use super::vocabulary::{STANZAS, fields_of};
use crate::workspace::sexp::{self, Sexp};
use crate::workspace::{Workspace, path, well_known};

/// Stands for the word at the cursor, so that the text before it can be closed and read.
const CURSOR: &str = "\0";

impl Workspace {
    /// The range of the word that is being typed, and what may take its place, likeliest first.
    pub(crate) fn dune_completions(
        &self,
        file_name: &str,
        offset: TextSize,
    ) -> Option<(TextRange, Vec<String>)> {
        let text = self.tree.read(file_name)?;
        let (before, after) = text.split_at_checked(offset.into())?;
        let (before, after) =
            (before.trim_end_matches(sexp::is_in_word), after.trim_start_matches(sexp::is_in_word));
        let range = TextRange::new(TextSize::of(before), TextSize::of(&text) - TextSize::of(after));
        let closed = |depth| sexp::parse(&format!("{before}{CURSOR}{}", ")".repeat(depth))).ok();
        let forms = (1..=2).find_map(closed)?;
        let (stanza, folder) = (forms.last()?.items(), path::parent(file_name));
        let is_cursor = |it: &Sexp| it.atom() == Some(CURSOR);
        let owned = |words: &mut dyn Iterator<Item = &str>| Vec::from_iter(words.map(String::from));
        let files = |extension: &str| {
            let listing = self.tree.list(folder);
            owned(&mut listing.keys().filter_map(|it| it.strip_suffix(extension)))
        };
        let words = match (stanza.first()?.atom()?, stanza.last()?.items()) {
            (CURSOR, _) => owned(&mut STANZAS.split_whitespace()),
            ("ocamllex", _) => files(".mll"),
            ("ocamlyacc" | "menhir", _) => files(".mly"),
            (name, [only]) if is_cursor(only) => {
                let is_new = |it: &&str| sexp::field(stanza, it).is_none();
                owned(&mut fields_of(name).into_iter().filter(is_new))
            }
            (name, [field, given @ .., last]) if is_cursor(last) => {
                let mut words = match field.atom()? {
                    "libraries" => self.listable_libraries(folder),
                    "name" | "names" if name != "library" => files(".ml"),
                    field if field.contains("modules") => {
                        self.tree.modules_in(folder).keys().map(|it| stem_of(it)).collect()
                    }
                    _ => Vec::new(),
                };
                words.retain(|word| given.iter().all(|it| it.atom() != Some(word)));
                words
            }
            _ => Vec::new(),
        };
        Some((range, words))
    }

    /// The project's own, then those that come with OCaml, then the installed ones.
    fn listable_libraries(&self, folder: &str) -> Vec<String> {
        let own = self.dune.library_names(&self.tree, folder).into_iter();
        let with_ocaml = well_known::WITH_OCAML.iter().map(|it| it.0.to_owned());
        let installed = self.installed(folder).library_names(&self.tree);
        own.chain(with_ocaml).chain(installed).unique().collect()
    }
}
