//! Looking at a result. One of an abstract type is seen only through its module's own functions, since
//! an answer may represent it in any way.

use hindsight_typeck::{Declared, DeclaredForm, Domain};
use itertools::Itertools;

use super::samples::{Sampler, application};

/// The most functions that a value of an abstract type is passed through.
const DEPTH: usize = 4;

/// Whether the type, or one that its values contain, passes `test`.
pub(super) fn has(domain: &Domain, types: &[Declared], test: &dyn Fn(&Domain) -> bool) -> bool {
    let (mut pending, mut seen) = (vec![domain], Vec::new());
    while let Some(domain) = pending.pop() {
        match domain {
            _ if test(domain) => return true,
            Domain::List(element) | Domain::Array(element) => pending.push(element),
            Domain::Tuple(parts) => pending.extend(parts),
            Domain::Declared(index) if !seen.contains(index) => {
                seen.push(*index);
                pending.extend(types[*index].members.iter().flat_map(|it| &it.1));
            }
            _ => {}
        }
    }
    false
}

pub(super) fn is_comparable(domain: &Domain, types: &[Declared]) -> bool {
    !has(domain, types, &|it| {
        matches!(it, Domain::Function(..) | Domain::Unknown(_))
            || has_form(it, types, DeclaredForm::Abstract)
    })
}

/// Whether a function can change a value of this type.
pub(super) fn may_change(domain: &Domain, types: &[Declared]) -> bool {
    has(domain, types, &|it| {
        matches!(it, Domain::Array(_)) || has_form(it, types, DeclaredForm::MutableRecord)
    })
}

pub(super) fn has_form(domain: &Domain, types: &[Declared], form: DeclaredForm) -> bool {
    matches!(domain, &Domain::Declared(index) if types[index].form == form)
}

impl Sampler<'_> {
    /// An expression that can be compared, and tells something of `subject`, which has this type.
    pub(super) fn view(&mut self, subject: String, domain: &Domain) -> Option<String> {
        self.view_within(subject, domain, DEPTH)
    }

    fn view_within(&mut self, subject: String, domain: &Domain, depth: usize) -> Option<String> {
        if is_comparable(domain, self.types) {
            return Some(subject);
        }
        let (depth, types, public) = (depth.checked_sub(1)?, self.types, self.public);
        let argument = if subject.contains(' ') { format!("({subject})") } else { subject.clone() };
        match domain {
            Domain::Tuple(parts) => {
                let names = Vec::from_iter((1..=parts.len()).map(|it| format!("x{it}")));
                let views: Option<Vec<_>> = names
                    .iter()
                    .zip(parts)
                    .map(|(name, it)| {
                        let view = self.view_within(name.clone(), it, depth)?;
                        Some(if view.starts_with("let ") { format!("({view})") } else { view })
                    })
                    .collect();
                Some(format!("let {} = {subject} in ({})", names.join(", "), views?.join(", ")))
            }
            Domain::List(element) => Some(format!(
                "List.map (fun x -> {}) {argument}",
                self.view_within("x".into(), element, depth)?
            )),
            Domain::Function(parameters, result) => {
                let arguments: Option<Vec<_>> =
                    parameters.iter().map(|it| self.sample(it, 3)).collect();
                self.view_within(
                    format!("{argument} {}", arguments?.iter().join(" ")),
                    result,
                    depth,
                )
            }
            &Domain::Declared(index)
                if let [(none, _), (_, element)] = &types[index].members[..]
                    && none == "None" =>
            {
                Some(format!(
                    "Option.map (fun x -> {}) {argument}",
                    self.view_within("x".into(), element.first()?, depth)?
                ))
            }
            _ if has_form(domain, types, DeclaredForm::Abstract) => {
                let takers = Vec::from_iter(public.iter().filter_map(|it| {
                    Some((it, it.parameters.iter().position(|it| it.1.domain == *domain)?))
                }));
                (0..DEPTH).find_map(|_| {
                    let &(function, at) = self.pick(&takers)?;
                    let given = function
                        .parameters
                        .iter()
                        .enumerate()
                        .filter(|(index, it)| *index == at || !it.0.starts_with('?'));
                    let text =
                        |(index, (label, it)): (usize, &(String, hindsight_typeck::Typed))| {
                            Some((
                                label.replace('?', "~"),
                                if index == at {
                                    argument.clone()
                                } else {
                                    self.sample(&it.domain, 1)?.to_string()
                                },
                            ))
                        };
                    let call =
                        application(&function.name, &given.map(text).collect::<Option<Vec<_>>>()?);
                    self.view_within(call, &function.result.domain, depth)
                })
            }
            _ => None,
        }
    }
}
