//! Which witness belongs to which error.

use std::rc::Rc;

use hindsight_eval::{Search, Stepper, Trace, Witness};
use hindsight_syntax::TextRange;
use hindsight_typeck::{Diagnostic, FileId, Project, WrittenProgram};

use super::{is_type_error, needed};
use crate::dependencies::Dependencies;

/// The most definitions of one file that are searched.
const DEFINITIONS: usize = 100;

pub(crate) struct Witnessed {
    pub(crate) witness: Witness,
    /// One for each of its calls, or for the definition itself.
    pub(crate) traces: Vec<Trace>,
}

impl Witnessed {
    pub(crate) fn new(witness: Witness, search: &mut Search) -> Self {
        Self { traces: search.traces(&witness), witness }
    }
}

/// A witness for each of a file's diagnostics that has one. The file has to have been checked as a program.
#[cfg(not(target_family = "wasm"))]
pub(crate) fn witnesses(
    stepper: &mut Stepper,
    project: &Project,
    file: FileId,
    diagnostics: &[&Diagnostic],
) -> Vec<Option<Witness>> {
    let mut all = vec![None; diagnostics.len()];
    let mut keep = |index: usize, witness, _: &mut Search| all[index] = Some(witness);
    search(stepper, project, file, diagnostics, &|_| true, Rc::new(|| false), &mut keep);
    all
}

/// The same for one error. `finish` makes the result of its witness and the search that has found it.
pub(crate) fn witness_of<T>(
    stepper: &mut Stepper,
    project: &Project,
    (file, error): (FileId, &Diagnostic),
    is_interrupted: Rc<dyn Fn() -> bool>,
    finish: fn(Witness, &mut Search) -> T,
) -> Option<T> {
    let (diagnostics, mut found) = (project.view(file).diagnostics(), None);
    let is_wanted = |it: &Diagnostic| (it.range, it.code) == (error.range, error.code);
    let mut keep = |index: usize, witness, search: &mut Search| {
        if is_wanted(&diagnostics[index]) {
            found = Some(finish(witness, search));
        }
    };
    search(
        stepper,
        project,
        file,
        &Vec::from_iter(&diagnostics),
        &is_wanted,
        is_interrupted,
        &mut keep,
    );
    found
}

/// Searches each definition that has a wanted error, and gives `keep` each witness with the index of its error.
fn search(
    stepper: &mut Stepper,
    project: &Project,
    file: FileId,
    diagnostics: &[&Diagnostic],
    is_wanted: &dyn Fn(&Diagnostic) -> bool,
    is_interrupted: Rc<dyn Fn() -> bool>,
    keep: &mut dyn FnMut(usize, Witness, &mut Search),
) -> Option<()> {
    diagnostics.iter().find(|it| is_type_error(it) && is_wanted(it))?;
    let test = is_interrupted.clone();
    let program = WrittenProgram::of(project, file, Box::new(move || test()))?;
    let dependencies = Dependencies::of(&program.items, &*is_interrupted)?;
    let broken =
        program.items.iter().enumerate().filter(|(_, it)| it.has_error && it.span.file == file);
    let with_errors = broken.filter_map(|(index, item)| {
        let is_inside = |at: &usize| {
            diagnostics[*at].is_mistake()
                && item.span.range.intersect(diagnostics[*at].range).is_some()
        };
        let errors = Vec::from_iter((0..diagnostics.len()).filter(is_inside));
        let mut own = errors.iter().map(|&it| diagnostics[it]);
        (own.clone().all(is_type_error) && own.any(is_wanted)).then_some((index, errors))
    });
    for (index, errors) in with_errors.take(DEFINITIONS) {
        let Some(mut search) = stepper.witnesses(&program, &needed(&program, &dependencies, index))
        else {
            continue;
        };
        let mut open = errors.clone();
        while !open.is_empty()
            && !is_interrupted()
            && let Some(witness) = search.next()
        {
            let place = witness.span.filter(|it| it.file == file).map(|it| it.range);
            let related = errors.iter().filter_map(|&it| {
                Some((relation(diagnostics[it], file, place?)?, !open.contains(&it), it))
            });
            let owner = related.min().map_or(errors[0], |it| it.2);
            if open.contains(&owner) {
                open.retain(|&it| it != owner);
                keep(owner, witness, &mut search);
            }
        }
    }
    Some(())
}

/// How the places that an error names are to the one where a run goes wrong. A witness belongs to the
/// closest error, and with none to its definition's first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Relation {
    SquiggleInside,
    LabelInside,
    Around,
}

fn relation(error: &Diagnostic, file: FileId, place: TextRange) -> Option<Relation> {
    let mut labels = error.related.iter().filter(|it| it.location.file == file);
    if place != error.range && place.contains_range(error.range) {
        return Some(Relation::SquiggleInside);
    }
    if place == error.range || labels.any(|it| place.contains_range(it.location.range)) {
        return Some(Relation::LabelInside);
    }
    error.suspects.iter().any(|it| it.contains_range(place)).then_some(Relation::Around)
}
