//! Looking at a result. One that cannot be compared is seen through the assignment's own functions. That
//! holds for an abstract type, which an answer may represent in any way.

use hindsight_typeck::{Declared, DeclaredForm, Domain, Exported};
use itertools::Itertools;

use super::sampler::Sampler;
use super::samples::{Sample, application};

/// The most functions that a value of an abstract type is passed through.
const DEPTH: usize = 4;

/// How much of a sequence is compared.
const ELEMENTS: usize = 12;

/// Whether the type, or one that its values contain, passes `test`.
fn has(domain: &Domain, types: &[Declared], test: &dyn Fn(&Domain) -> bool) -> bool {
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
pub(super) fn may_change(domain: &Domain, types: &[Declared], public: &[&Exported]) -> bool {
    has(domain, types, &|it| {
        matches!(it, Domain::Array(_))
            || has_form(it, types, DeclaredForm::MutableRecord)
            || is_imperative(it, types, public)
    })
}

/// Whether it is an abstract type that some function takes only for an effect.
pub(super) fn is_imperative(domain: &Domain, types: &[Declared], public: &[&Exported]) -> bool {
    has_form(domain, types, DeclaredForm::Abstract)
        && takers(domain, public).iter().any(|it| it.0.result.text == "unit")
}

/// The functions that take a value of this type, each with the index of that parameter.
fn takers<'a>(domain: &Domain, public: &[&'a Exported]) -> Vec<(&'a Exported, usize)> {
    let taker = |&it: &&'a Exported| {
        Some((it, it.parameters.iter().position(|it| it.1.domain == *domain)?))
    };
    public.iter().filter_map(taker).collect()
}

fn has_form(domain: &Domain, types: &[Declared], form: DeclaredForm) -> bool {
    matches!(domain, &Domain::Declared(index) if types[index].form == form)
}

impl<'a> Sampler<'a> {
    /// An expression that can be compared, and tells something of `subject`, which has this type.
    pub(super) fn view(&mut self, subject: String, domain: &Domain) -> Option<String> {
        self.view_within(subject, domain, DEPTH)
    }

    fn view_within(&mut self, subject: String, domain: &Domain, depth: usize) -> Option<String> {
        if is_comparable(domain, self.types) {
            return Some(subject);
        }
        let (depth, types) = (depth.checked_sub(1)?, self.types);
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
            &Domain::Declared(index) if types[index].name.ends_with(" Seq.node") => {
                let element = types[index].members.last()?.1.first()?;
                let start = format!("List.of_seq (Seq.take {ELEMENTS} (fun () -> {subject}))");
                self.view_within(start, &Domain::List(Box::new(element.clone())), depth)
            }
            Domain::Declared(_) => (0..DEPTH).find_map(|_| {
                let (function, arguments) =
                    self.call_on(&argument, domain, &|it| it.result.text != "unit")?;
                self.view_within(
                    application(&function.name, &arguments),
                    &function.result.domain,
                    depth,
                )
            }),
            _ => None,
        }
    }

    /// One of the wanted functions that take this type, with `subject` and some other arguments.
    pub(super) fn call_on(
        &mut self,
        subject: &str,
        domain: &Domain,
        is_wanted: &dyn Fn(&Exported) -> bool,
    ) -> Option<(&'a Exported, Vec<(String, Sample)>)> {
        let mut all = takers(domain, self.public);
        all.retain(|it| is_wanted(it.0));
        let &(function, at) = self.pick(&all)?;
        let mut arguments = Vec::new();
        for (index, (label, parameter)) in function.parameters.iter().enumerate() {
            if index == at {
                arguments.push((label.clone(), Sample::Text(subject.into())));
            } else if !label.starts_with('?') {
                let size = if parameter.domain == *domain { 0 } else { 1 };
                arguments.push((label.clone(), self.sample(&parameter.domain, size)?));
            }
        }
        Some((function, arguments))
    }
}
