//! A name that is in a module, and is written without it or with another.

use std::rc::Rc;

use hindsight_syntax::SyntaxKind::{Dot, LowerName};
use hindsight_syntax::text::{insert, replace};

use crate::base::{Name, Namespace};
use crate::diagnose::causes::clues::{Unbound, is_bundled};
use crate::diagnose::causes::{CERTAIN, Cause, Clues, LIKELY, PLAUSIBLE};
use crate::types::{Binding, Key};

/// The library modules that are searched, likeliest first. Each has to be loaded to be searched.
const COMMON_MODULES: [&str; 6] = ["List", "String", "Array", "Printf", "Option", "Char"];

/// The most of the user's own modules that are searched.
const MAX_MODULES: usize = 32;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    found.extend(clues.unbound.iter().flat_map(|it| other_module(clues, it)));
    for unbound in clues.unbound.iter().filter(|it| !it.first.is_qualified()) {
        let (namespace, name) = (unbound.namespace, unbound.name.as_str());
        let own = own_modules(clues)
            .into_iter()
            .filter(|it| has_member(clues, it, namespace, name))
            .map(|it| (it, CERTAIN - 1.0));
        let library = library_modules_with(clues, namespace, name)
            .filter(|_| namespace == Namespace::Value)
            .enumerate();
        let library = library.map(|(rank, it)| (it, LIKELY + 1.0 - 2.0 * rank.min(1) as f32));
        for (module, log_odds) in own.chain(library) {
            let message =
                format!("`{name}` is in the module `{module}`, so it is written `{module}.{name}`");
            let edits = unbound.ranges.iter().map(|it| insert(it.start(), format!("{module}.")));
            found.push(
                Cause::new(unbound.ranges[0], message)
                    .fix(format!("Write `{module}.{name}`"), edits)
                    .odds(log_odds),
            );
        }
    }
}

/// `M.mem`, where there is no `M` but a module of the library has `mem`.
fn other_module(clues: &Clues, unbound: &Unbound) -> Vec<Cause> {
    let (tokens, range) = (&clues.tokens, unbound.ranges[0]);
    let index = tokens.index_at(range.start());
    let is_member = tokens.kind(index + 1) == Dot && tokens.kind(index + 2) == LowerName;
    if unbound.namespace != Namespace::Module || tokens.kind_before(index) == Dot || !is_member {
        return Vec::new();
    }
    let member = tokens[index + 2].text;
    let cause = |module| {
        let message = format!(
            "there is no module `{}` here, but `{module}` has `{member}`",
            clues.quote(range)
        );
        let edits = unbound.ranges.iter().map(|&it| replace(it, module));
        Cause::new(range, message).fix(format!("Write `{module}`"), edits).odds(PLAUSIBLE)
    };
    library_modules_with(clues, Namespace::Value, member).map(cause).collect()
}

pub(in crate::diagnose::causes) fn library_modules_with(
    clues: &Clues,
    namespace: Namespace,
    name: &str,
) -> impl Iterator<Item = &'static str> {
    COMMON_MODULES.into_iter().filter(move |module| has_member(clues, module, namespace, name))
}

fn own_modules(clues: &Clues) -> Vec<&'static str> {
    let scope = clues.trials.task.scope;
    let (mut names, library) =
        (scope.names(Namespace::Module), scope.library().names(Namespace::Module));
    names.retain(|it| !library.contains(it));
    names.sort_unstable_by_key(|it| it.as_str());
    names.dedup();
    let is_own =
        |name: &&str| clues.find(Namespace::Module, name).is_some_and(|it| !is_bundled(&it));
    names.into_iter().map(Name::as_str).take(MAX_MODULES).filter(is_own).collect()
}

fn has_member(clues: &Clues, module: &str, namespace: Namespace, name: &str) -> bool {
    let member = |it: Rc<Binding>| {
        it.module()?.signature()?.find(Key::Name(namespace, Name::new(name))).cloned()
    };
    clues.find(Namespace::Module, module).and_then(member).is_some()
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn of_the_library_or_the_file() {
        mends("let l = «→List.»map succ [1]", "module `List`");
        mends("let n = «→String.»length \"a\"", "module `String`");
        mends("let b = «L→List».mem 1 [2]", "`List` has `mem`");
        mends("module V = struct type t = { x : int } end\nlet f v = v.«→V.»x", "module `V`");
        mends("module C = struct type t = Red end\nlet c = «→C.»Red", "module `C`");
    }
}
