//! A name that is in a module, and is written without it or with another.

use std::rc::Rc;

use hindsight_syntax::SyntaxKind::{Dot, ExprItem, LowerName, OpenItem};
use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{TextEdit, TextRange};
use itertools::Itertools;

use crate::base::{Name, Namespace, limits};
use crate::diagnose::CheckedItem;
use crate::diagnose::causes::clues::{Unbound, is_bundled};
use crate::diagnose::causes::{CERTAIN, Cause, Clues, LIKELY, PLAUSIBLE, POSSIBLE, layout};
use crate::hir::NodeId;
use crate::infer::ProblemKind;
use crate::types::{Binding, Entity, Key};

/// The library modules that are used most, likeliest first.
const COMMON_MODULES: [&str; 6] = ["List", "String", "Array", "Printf", "Option", "Char"];

/// The library modules that programs often open.
const OPENED_MODULES: [&str; 4] = ["Printf", "Format", "Scanf", "OUnit2"];

/// The most of the user's own modules that are searched.
const MAX_MODULES: usize = 64;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let out_of_reach = out_of_reach(clues);
    if clues.unbound.is_empty() && out_of_reach.is_empty() {
        return;
    }
    let own = own_modules(clues);
    for unbound in &clues.unbound {
        found.extend(other_module(clues, unbound));
        if unbound.first.is_qualified() {
            found.extend(hidden_module(clues, &own, unbound));
            continue;
        }
        let Unbound { namespace, name, ref ranges, .. } = *unbound;
        found.extend(in_own_module(clues, &own, namespace, name, ranges));
        if namespace == Namespace::Value {
            found.extend(in_library(clues, name, ranges));
        }
    }
    for (name, ranges) in out_of_reach {
        found.extend(in_own_module(clues, &own, Namespace::Module, name, &ranges));
    }
}

/// The modules that exist, but that the build does not show to the file under these names.
fn out_of_reach(clues: &Clues) -> Vec<(Name, Vec<TextRange>)> {
    let trials = clues.trials;
    let problems = trials.inference.problems.iter().filter(|_| clues.error.is_none());
    let uses = problems.filter_map(|it| match (&it.kind, it.node) {
        (ProblemKind::OutOfReach(_), NodeId::Name(name)) => {
            Some((trials.body[name], trials.map.range(name)))
        }
        _ => None,
    });
    uses.into_group_map().into_iter().sorted_by_key(|it| it.1[0].start()).collect()
}

/// Any module of the library may have the name. It is likelier if it is a common one, or is used nearby.
fn in_library(clues: &Clues, name: Name, ranges: &[TextRange]) -> Vec<Cause> {
    let first_common = library_modules_with(clues, Namespace::Value, name.as_str()).next();
    let weigh = |module: Name| {
        let module = module.as_str();
        let is_common = COMMON_MODULES.contains(&module);
        let is_used = clues.trials.text.contains(&format!("{module}."));
        let log_odds = match () {
            () if first_common == Some(module) => LIKELY + 1.0,
            () if is_used => LIKELY,
            () if is_common || name.as_str().contains('_') => LIKELY - 1.0,
            () => POSSIBLE,
        };
        (module, log_odds)
    };
    let modules = clues.trials.task.scope.library().modules_with(name).into_iter().map(weigh);
    let likeliest = modules.sorted_by(|a, b| b.1.total_cmp(&a.1)).take(limits::TRIED_SIGNATURES);
    let causes = likeliest.flat_map(|(module, log_odds)| {
        let causes = qualified_or_opened(clues, module, name, ranges, log_odds).into_iter();
        causes.map(move |it| if COMMON_MODULES.contains(&module) { it } else { it.guess() })
    });
    causes.collect()
}

fn in_own_module(
    clues: &Clues,
    own: &[String],
    namespace: Namespace,
    name: Name,
    ranges: &[TextRange],
) -> Vec<Cause> {
    let mut causes = Vec::new();
    for module in own.iter().filter(|it| has_member(clues, it, namespace, name.as_str())) {
        causes.extend(qualified_or_opened(clues, module, name, ranges, CERTAIN - 1.0));
    }
    causes
}

fn qualified_or_opened(
    clues: &Clues,
    module: &str,
    name: Name,
    ranges: &[TextRange],
    log_odds: f32,
) -> Vec<Cause> {
    let message = format!("`{name}` is in the module `{module}`, which is not opened here");
    let edits = ranges.iter().map(|it| insert(it.start(), format!("{module}.")));
    let cause = Cause::new(ranges[0], message).odds(log_odds);
    let qualified = cause.fix(format!("Write `{module}.{name}`"), edits);
    // To open `List` or `String` would hide `compare`, and names that other modules have too.
    let is_standard = |it: Rc<Binding>| it.origin.is_some() && is_bundled(&it);
    let is_for_opening =
        !clues.module_at(module).is_some_and(is_standard) || OPENED_MODULES.contains(&module);
    let opened = qualified
        .or_fix(format!("Add `open {module}`"), [opening(clues, outermost(module), module)]);
    // But code that lacks the module in several definitions was written for it to be open.
    vec![qualified, if is_for_opening { opened } else { opened.mending(2) }]
}

/// Adds `open path` as early as it can be: after the definition of its `outermost` module, if that is
/// nearby, and after the other `open`s there.
fn opening(clues: &Clues, outermost: &str, path: &str) -> TextEdit {
    let passage = clues.trials.passage;
    let key = Key::Name(Namespace::Module, Name::new(outermost));
    let defines = |it: &CheckedItem| it.exports.iter().any(|it| it.key == key);
    let first = passage.items[..passage.failing].iter().rposition(defines).map_or(0, |it| it + 1);
    let earlier = clues.items_so_far().take(passage.failing).skip(first);
    let opens = earlier.take_while(|it| it.kind() == OpenItem).count();
    let start = passage.source.item_range(first).start();
    let indentation = " ".repeat(layout::column(clues.trials.text, start));
    match (first + opens).checked_sub(1).map(|it| passage.source.item_range(it).end()) {
        Some(end) if opens > 0 => insert(end, format!("\n{indentation}open {path}")),
        Some(end) => insert(end, format!("\n\n{indentation}open {path}")),
        None if clues.item.kind() == ExprItem => {
            insert(start, format!("open {path};;\n\n{indentation}"))
        }
        None => insert(start, format!("open {path}\n\n{indentation}")),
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

/// `M.name`, where the `M` that has the name is hidden by another.
fn hidden_module(clues: &Clues, own: &[String], unbound: &Unbound) -> Vec<Cause> {
    let trials = clues.trials;
    let Ok(first) = unbound.first.qualifiers().exactly_one() else { return Vec::new() };
    let (module, name, range) = (trials.body[first], unbound.name, trials.map.range(first));
    let hider = match clues.find(Namespace::Module, module.as_str()) {
        Some(it) if !is_bundled(&it) => format!("the `{module}` in scope here"),
        _ => format!("the file that is the module `{module}`"),
    };
    let standard = format!("Stdlib.{module}");
    let namesakes = own.iter().chain([&standard]).filter_map(|path| {
        let outer = path.strip_suffix(module.as_str())?.strip_suffix('.')?;
        has_member(clues, path, unbound.namespace, name.as_str()).then_some((path, outer))
    });
    let mut causes = Vec::from_iter(namesakes.map(|(path, outer)| {
        let message = format!("{hider} has no `{name}`, and it hides `{path}`, which has");
        let starts = unbound.ranges.iter().filter_map(|it| {
            Some(clues.tokens[clues.tokens.index_at(it.start()).checked_sub(2)?].range.start())
        });
        let edits = starts.map(|it| insert(it, format!("{outer}.")));
        Cause::new(range, message).fix(format!("Write `{path}.{name}`"), edits).odds(CERTAIN)
    }));
    let hiding = &trials.passage.other_files.hiding;
    if let Some((_, library)) = hiding.iter().find(|it| it.0 == module) {
        let message = format!(
            "{hider} has no `{name}`\nit hides the `{module}` of the library `{library}`; to use that one, rename the file"
        );
        causes.push(Cause::new(range.cover(unbound.ranges[0]), message));
    }
    causes
}

pub(in crate::diagnose::causes) fn library_modules_with(
    clues: &Clues,
    namespace: Namespace,
    name: &str,
) -> impl Iterator<Item = &'static str> {
    COMMON_MODULES.into_iter().filter(move |module| has_member(clues, module, namespace, name))
}

/// The paths of the user's modules in this file and in others, and of the files in each library.
fn own_modules(clues: &Clues) -> Vec<String> {
    let scope = clues.trials.task.scope;
    let names = scope.names(Namespace::Module).into_iter().map(Name::as_str).sorted().dedup();
    let library = scope.library().names(Namespace::Module);
    let mut paths = Vec::new();
    for name in names.filter(|it| !library.contains(&Name::new(it))) {
        let Some(binding) = clues.module_at(name) else { continue };
        if binding.origin.is_some() && is_bundled(&binding) {
            continue;
        }
        paths.push(name.to_owned());
        let members = binding.module().and_then(|it| it.signature()).into_iter();
        let files =
            members.flat_map(|it| it.bindings()).filter(|it| matches!(it.entity, Entity::File(_)));
        let is_opened = |it: &&Rc<Binding>| {
            scope.find_without_files(it.key).is_some_and(|found| found.entity == it.entity)
        };
        let unopened = files.filter(|it| !is_opened(it));
        paths.extend(unopened.filter_map(|it| Some(format!("{name}.{}", it.name()?.1))));
    }
    paths.truncate(MAX_MODULES);
    paths
}

fn outermost(path: &str) -> &str {
    path.split('.').next().unwrap_or(path)
}

fn has_member(clues: &Clues, module: &str, namespace: Namespace, name: &str) -> bool {
    let member = |it: Rc<Binding>| {
        it.module()?.signature()?.find(Key::Name(namespace, Name::new(name))).cloned()
    };
    clues.module_at(module).and_then(member).is_some()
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

    #[test]
    fn of_a_module_that_is_hidden() {
        mends(
            "module List = struct let sum = 0 end\nlet n = «→Stdlib.»List.length [1]",
            "it hides `Stdlib.List`",
        );
    }
}
