//! A member that its module may well have, but that a signature does not list.

use crate::diagnose::causes::clues::Unbound;
use crate::diagnose::causes::{Cause, Clues};
use crate::types::{PathKind, Root};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    for unbound in &clues.unbound {
        let message = in_implementation(clues, unbound).or_else(|| in_parameter(clues, unbound));
        found.extend(
            message
                .iter()
                .flat_map(|it| unbound.ranges.iter().map(move |&range| Cause::new(range, it))),
        );
    }
}

fn in_implementation(clues: &Clues, Unbound { name, first, .. }: &Unbound) -> Option<String> {
    let module = clues.trials.body[first.qualifiers().last()?].as_str();
    let mut all = clues.trials.passage.other_files.implemented.iter();
    let (_, stem) = all.find(|it| it.0 == *name && module.eq_ignore_ascii_case(it.1.as_str()))?;
    Some(format!("`{name}` is defined in `{stem}.ml`, but `{stem}.mli` hides it from other files"))
}

fn in_parameter(clues: &Clues, Unbound { name, first, .. }: &Unbound) -> Option<String> {
    let module = first.qualifiers().last().filter(|&it| it == first.first)?;
    let binding = clues.trials.facts.resolutions.get(module)?.item()?;
    matches!(binding.module()?.path.kind(), PathKind::Root(Root::Parameter(_))).then(|| {
        let module = clues.trials.body[module];
        format!("the signature of the parameter `{module}` does not list `{name}`\na functor sees only that much of its argument")
    })
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::explains;

    #[test]
    fn of_a_functors_parameter() {
        explains(
            "module F (O : sig type t end) = struct let n = O.zero end",
            "does not list `zero`",
        );
    }
}
