//! What an answer may not use.

use hindsight_typeck::program::{Statement, Term};
use hindsight_typeck::{Isolated, ProgramItem, Project};

use crate::dependencies;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Ban {
    Loops,
    Mutation,
    Recursion,
    Module(String),
    /// A module of the library, and one of its values.
    Value(String, String),
}

impl Ban {
    /// Those that are listed, with commas, semicolons or only blanks between them.
    pub(super) fn all_in(payload: &str) -> Result<Vec<Self>, String> {
        let words = payload.split(|it: char| it.is_whitespace() || ",;()[]\"".contains(it));
        words.filter(|it| !it.is_empty()).map(Self::named).collect()
    }

    fn named(word: &str) -> Result<Self, String> {
        let word = word.strip_prefix("Stdlib.").unwrap_or(word);
        let (module, name) = word
            .split_once('.')
            .filter(|_| word.starts_with(char::is_uppercase))
            .unwrap_or(("Stdlib", word));
        let (ban, use_of_it) = match word {
            "loops" => return Ok(Self::Loops),
            "mutation" => return Ok(Self::Mutation),
            "recursion" => return Ok(Self::Recursion),
            _ if name.starts_with(char::is_uppercase) => {
                (Self::Module(word.into()), format!("open {word}"))
            }
            _ => (
                Self::Value(module.into(), name.into()),
                format!("let _ = {module}.{}", hindsight_typeck::program::standalone(name)),
            ),
        };
        let mut project = Project::default();
        let file = project.set("forbid.ml", &use_of_it);
        project.check(file, &Isolated);
        match project.view(file).diagnostics().iter().any(|it| it.is_error()) {
            true => Err(format!(
                "`{word}` is not in the library, and is not `loops`, `mutation` or `recursion`"
            )),
            false => Ok(ban),
        }
    }

    /// Words for the first thing in an item that this forbids.
    pub(super) fn broken_by(&self, item: &ProgramItem) -> Option<String> {
        let is_recursive = |statement: &Statement| {
            let (own, mut is_used) = (statement.variables(), false);
            statement
                .walk(&mut |it| is_used |= matches!(it, Term::Variable(it) if own.contains(it)));
            is_used
        };
        // A module that is passed to a functor brings all its values, and those count once they are taken from it.
        let (mut found, mut brought, mut taken) = (None, Vec::new(), Vec::new());
        let mut visit = |term: &Term| {
            let words = match (self, term) {
                (Self::Loops, Term::While(..) | Term::For(_)) => Some("a loop".into()),
                (Self::Mutation, _) if dependencies::is_mutation(term) => Some("mutation".into()),
                (Self::Recursion, Term::Scope(statements, _))
                    if statements.iter().any(is_recursive) =>
                {
                    Some("recursion".into())
                }
                (_, Term::Library(name, Some(_))) if self.covers(name.module, name.member.name) => {
                    Some(format!("`{name}`"))
                }
                (_, Term::Library(name, None)) if self.covers(name.module, name.member.name) => {
                    return brought.push(*name);
                }
                (_, Term::Member(_, member, _)) => return taken.push(*member),
                _ => None,
            };
            found = found.take().or(words);
        };
        item.statements.iter().for_each(|it| it.walk(&mut visit));
        let is_passed = |it: &hindsight_typeck::program::LibraryName| {
            taken.contains(&it.member) || taken.is_empty()
        };
        let recursion = *self == Self::Recursion && item.statements.iter().any(is_recursive);
        found
            .or_else(|| Some(format!("`{}`", brought.into_iter().find(is_passed)?)))
            .or(recursion.then(|| "recursion".into()))
    }

    /// `ListLabels.rev` is `List.rev`, and `@` is `List.append`.
    fn covers(&self, module: &str, name: &str) -> bool {
        fn usual<'a>(module: &'a str, name: &'a str) -> (&'a str, &'a str) {
            match (module.trim_end_matches("Labels"), name) {
                ("Stdlib" | "Pervasives", "@") => ("List", "append"),
                ("List", "flatten") => ("List", "concat"),
                ("List", "find_all") => ("List", "filter"),
                ("Pervasives", _) => ("Stdlib", name),
                (module, _) => (module, name),
            }
        }
        match self {
            Self::Module(banned) => module.trim_end_matches("Labels") == banned,
            Self::Value(banned, value) => usual(module, name) == usual(banned, value),
            _ => false,
        }
    }
}
