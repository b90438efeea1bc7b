//! Which items use which, and so which cannot be run once another has stopped.

use hindsight_typeck::ProgramItem;
use hindsight_typeck::program::{Construct, Form, LibraryName, Statement, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// The library's modules whose values can be changed, and how the functions that do it begin.
const MUTABLE: [&str; 12] = [
    "Array",
    "ArrayLabels",
    "Atomic",
    "Buffer",
    "Bytes",
    "BytesLabels",
    "Dynarray",
    "Hashtbl",
    "Objects",
    "Queue",
    "Stack",
    "Weak",
];
const CHANGING: [&str; 26] = [
    "add",
    "append",
    "blit",
    "clear",
    "compare_and",
    "decr",
    "drop",
    "exchange",
    "fast_sort",
    "fetch",
    "fill",
    "incr",
    "map_inplace",
    "mapi_inplace",
    "pop",
    "push",
    "remove",
    "replace",
    "reset",
    "set",
    "shuffle",
    "sort",
    "stable_sort",
    "take",
    "tr",
    "unsafe_",
];

pub(crate) struct Dependencies(Vec<Item>);

#[derive(Default)]
struct Item {
    /// The earlier items that define its variables.
    uses: Vec<usize>,
    /// Whether it only defines functions, so that running it does nothing else.
    is_function: bool,
    is_needed: bool,
    is_stopped: bool,
    reads_arguments: bool,
    /// This and the next hold if they do for any item that it uses.
    may_make_state: bool,
    may_change_state: bool,
}

impl Dependencies {
    pub(crate) fn of(program: &[ProgramItem], is_interrupted: &dyn Fn() -> bool) -> Option<Self> {
        let (mut items, mut owners) = (Vec::<Item>::new(), FxHashMap::default());
        for (index, ProgramItem { statements, .. }) in program.iter().enumerate() {
            if is_interrupted() {
                return None;
            }
            let is_function = statements.iter().all(defines_functions);
            let mut item = Item { is_function, is_needed: !is_function, ..Item::default() };
            for statement in statements {
                statement.walk(&mut |term| {
                    item.note(term);
                    if let Term::Variable(variable) = term {
                        item.uses.extend(owners.get(&variable.id));
                    }
                });
            }
            item.uses.sort_unstable();
            item.uses.dedup();
            item.may_make_state |= item.uses.iter().any(|&it| items[it].may_make_state);
            item.may_change_state |= item.uses.iter().any(|&it| items[it].may_change_state);
            owners
                .extend(statements.iter().flat_map(Statement::variables).map(|it| (it.id, index)));
            items.push(item);
        }
        for index in (0..items.len()).rev() {
            let (earlier, later) = items.split_at_mut(index);
            later[0].uses.iter().for_each(|&it| earlier[it].is_needed |= later[0].is_needed);
        }
        (!is_interrupted()).then_some(Self(items))
    }

    /// The item at `index`, after those that it uses, and those that may change what it can see.
    pub(crate) fn needed_by(&self, index: usize) -> Vec<usize> {
        let (items, mut is_needed) = (&self.0[..=index], vec![false; index + 1]);
        is_needed[index] = true;
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            self.add_uses(&mut is_needed);
            let mut sees_state = Vec::with_capacity(items.len());
            for (item, is_needed) in items.iter().zip(&mut is_needed) {
                let uses_state = item.uses.iter().any(|&it| sees_state[it]);
                if uses_state && item.may_change_state && !item.is_function && !*is_needed {
                    (*is_needed, has_grown) = (true, true);
                }
                sees_state
                    .push(uses_state || *is_needed && item.may_make_state && !item.is_function);
            }
        }
        (0..=index).filter(|&it| is_needed[it]).collect()
    }

    /// The item at `index`, after those that it uses.
    #[cfg(not(target_family = "wasm"))]
    pub(crate) fn used_by(&self, index: usize) -> Vec<usize> {
        let mut is_used = vec![false; index + 1];
        is_used[index] = true;
        self.add_uses(&mut is_used);
        (0..=index).filter(|&it| is_used[it]).collect()
    }

    /// Whether the item at `index` may change a value that an earlier one has made.
    #[cfg(not(target_family = "wasm"))]
    pub(crate) fn may_change_what_is_kept(&self, index: usize) -> bool {
        let is_kept = |it: &Item| it.may_make_state && !it.is_function;
        self.0[index].may_change_state
            && self.used_by(index).iter().any(|&it| it < index && is_kept(&self.0[it]))
    }

    /// Marks all that the marked items use.
    fn add_uses(&self, is_marked: &mut [bool]) {
        for at in (0..is_marked.len()).rev() {
            let uses = if is_marked[at] { &self.0[at].uses[..] } else { &[] };
            uses.iter().for_each(|&it| is_marked[it] = true);
        }
    }

    /// A function that no value uses need not be compiled.
    pub(crate) fn is_needed(&self, index: usize) -> bool {
        self.0[index].is_needed
    }

    pub(crate) fn is_function(&self, index: usize) -> bool {
        self.0[index].is_function
    }

    pub(crate) fn reads_arguments(&self, index: usize) -> bool {
        self.0[index].reads_arguments
    }

    pub(crate) fn uses_stopped(&self, index: usize) -> bool {
        self.0[index].uses.iter().any(|&it| self.0[it].is_stopped)
    }

    pub(crate) fn stop(&mut self, index: usize) {
        self.0[index].is_stopped = true;
    }

    /// For an item that has not done all that it would. After `let () = count := read_int ()`, what
    /// `count` holds is not known.
    pub(crate) fn stop_what_it_may_change(&mut self, index: usize) {
        if self.0[index].is_function || !self.0[index].may_change_state {
            return;
        }
        let (mut pending, mut seen) = (vec![index], FxHashSet::default());
        while let Some(item) = pending.pop().and_then(|it| self.0.get_mut(it)) {
            item.is_stopped |= item.may_make_state && !item.is_function;
            pending.extend(item.uses.iter().filter(|it| seen.insert(**it)));
        }
        for earlier in 0..index {
            self.0[earlier].is_stopped |= self.uses_stopped(earlier);
        }
    }
}

impl Item {
    fn note(&mut self, term: &Term) {
        match term {
            Term::SetField(..) => self.may_change_state = true,
            Term::Written(it) => {
                self.may_make_state |=
                    matches!(it.construct, Construct::Data(_) | Construct::With(..));
                self.may_change_state |= matches!(it.construct, Construct::SetField(..));
            }
            Term::Block(shape, _) => {
                self.may_make_state |=
                    matches!(shape.form, Form::Array | Form::Record(_) | Form::Lazy);
            }
            // One with no span only comes with its module.
            Term::Library(LibraryName { module, member }, Some(_)) => {
                match (*module, member.name) {
                    ("Sys", "argv" | "executable_name") | ("Arg", _) => self.reads_arguments = true,
                    // One that is stopped while it is being forced cannot be forced again.
                    ("Lazy", _) | ("Seq", "memoize" | "once") => {
                        (self.may_make_state, self.may_change_state) = (true, true);
                    }
                    ("Stdlib", "ref") => self.may_make_state = true,
                    ("Stdlib", ":=" | "incr" | "decr") => self.may_change_state = true,
                    (module, name) if MUTABLE.contains(&module) => {
                        self.may_make_state = true;
                        self.may_change_state |= CHANGING.iter().any(|it| name.starts_with(it));
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }
}

/// Whether it is an assignment, or names a function of the library that makes one.
#[cfg(not(target_family = "wasm"))]
pub(crate) fn is_mutation(term: &Term) -> bool {
    let mut item = Item::default();
    item.note(term);
    item.may_change_state
        && !matches!(term, Term::Library(it, _) if ["Lazy", "Seq"].contains(&it.module))
}

fn defines_functions(statement: &Statement) -> bool {
    match statement {
        Statement::Bind(_, term) => matches!(term, Term::Function(_)),
        Statement::Recursive(all) => all.iter().all(|it| matches!(it.1, Term::Function(_))),
        Statement::Evaluate(_) | Statement::Destructure(_) => false,
    }
}
