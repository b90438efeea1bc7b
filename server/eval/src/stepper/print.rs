//! Terms as OCaml, with no needless parentheses.
//!
//! A local function and a place in the store are shown by a name. What binds those names comes
//! before the term, so the whole is a program that has the term's value.

mod expression;
mod value;

use std::ops::Range;
use std::rc::Rc;

use hindsight_syntax::text::clipped;
use hindsight_typeck::program::Variable;

use self::expression::Level;
use super::{Snapshot, Stepper, Term};
use crate::value::Value;

/// A construct that would end past this column is broken into lines, which are indented this far at most.
const LINE: usize = 62;
const INDENT: usize = 24;

/// The most bytes in a term, and in all that is bound before it.
pub(crate) const TERM_SIZE: usize = 10_000;
const BOUND_SIZE: usize = 20_000;

/// The most characters of a call or a value that is quoted in a sentence.
const QUOTED: usize = 64;

/// How many places stay in view after the term has lost them.
const OLD_CELLS: usize = 6;

/// A term at one moment.
#[derive(Debug, Clone, Default)]
pub(crate) struct Picture {
    pub(crate) body: String,
    pub(crate) mark: Range<usize>,
    /// Such as `let rec go n = …`.
    pub(crate) definitions: Vec<String>,
    /// Each place, and what it holds.
    pub(crate) store: Vec<(String, String)>,
    /// The same as code to go before the body.
    pub(crate) prefix: String,
}

/// The names that the pictures of one evaluation have given out.
#[derive(Default)]
pub(crate) struct LocalNames {
    names: Vec<(Value, Rc<str>)>,
    /// What the last picture had. The name of any other function can be given again.
    in_use: Vec<Value>,
    cells: Vec<Value>,
}

pub(crate) struct Printer<'a> {
    stepper: &'a Stepper,
    /// The state before the evaluation.
    start: &'a Snapshot,
    locals: &'a mut LocalNames,
    /// The local functions and the places that have been named, in order.
    used: Vec<Value>,
    /// Whether it has written `<abstr>` or the like.
    pub(crate) has_placeholder: bool,

    text: String,
    mark: Range<usize>,
    /// How many more bytes and nodes there is room for.
    room: usize,
    is_broken: bool,
    indent: usize,
    is_pattern: bool,
    names_cells: bool,
    /// Whether to leave out the parts that are still to be evaluated.
    is_brief: bool,
    /// Where the latest `match` ends, which would take a `|` there for its own. The same for a `;`
    /// after any construct that goes on as far as it can.
    cases_end: usize,
    open_end: usize,

    /// The variables in scope, with the names that they are shown by.
    scope: Vec<(u32, String)>,
    /// Has a variable once for each prime that it needs, so as not to capture a name.
    primes: Vec<u32>,
    captors: Vec<u32>,
}

/// A name for a local function or a place.
struct Binding {
    value: Value,
    /// Such as `r1 = ref 0`, or `go n = …`.
    text: String,
    uses: Vec<Value>,
    /// Statements that bring the place up to date.
    changes: Vec<String>,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(
        stepper: &'a Stepper,
        start: &'a Snapshot,
        locals: &'a mut LocalNames,
    ) -> Self {
        Self {
            stepper,
            start,
            locals,
            used: Vec::new(),
            has_placeholder: false,
            text: String::new(),
            mark: 0..0,
            room: 0,
            is_broken: false,
            indent: 0,
            is_pattern: false,
            names_cells: true,
            is_brief: false,
            cases_end: 0,
            open_end: 0,
            scope: Vec::new(),
            primes: Vec::new(),
            captors: Vec::new(),
        }
    }

    /// For a sentence that has no store beside it: what can change is written out, and not named.
    pub(crate) fn without_store(self) -> Self {
        Self { names_cells: false, ..self }
    }

    /// The start of a term, on one line.
    pub(crate) fn quote(&mut self, term: &Term) -> String {
        let text = self.line(4 * QUOTED, &|this| _ = this.term(term, Level::Sequence));
        clipped(&text, QUOTED).into()
    }

    /// The same for a redex, with `…` for each part that is not evaluated yet.
    pub(crate) fn quote_redex(&mut self, redex: &Term) -> String {
        self.is_brief = true;
        let text = self.quote(redex);
        self.is_brief = false;
        text
    }

    /// All of a term, on one line.
    pub(crate) fn whole(&mut self, term: &Term) -> Option<String> {
        Some(self.line(TERM_SIZE, &|this| _ = this.term(term, Level::Sequence)))
            .filter(|_| self.room > 0)
    }

    /// `None` if it is too large.
    pub(crate) fn picture(mut self, term: &Term) -> Option<Picture> {
        let body = self.paragraph(&|this| _ = this.term(term, Level::Sequence))?;
        let mut picture = Picture { body, mark: self.mark.clone(), ..Picture::default() };
        let is_result = term.unmarked().value().is_some();
        let in_body = std::mem::take(&mut self.used);
        let old_cells = self.locals.cells.iter().rev().take(OLD_CELLS).copied();
        let bindings = self.bindings(in_body.iter().copied().chain(old_cells).collect())?;

        for binding in &bindings {
            if !self.stepper.is_cell(binding.value) {
                picture.definitions.push(format!("{} {}", binding.keyword(), binding.text));
            } else if !self.locals.cells.contains(&binding.value) {
                self.locals.cells.push(binding.value);
            }
        }
        let cells = self
            .locals
            .cells
            .iter()
            .filter_map(|&cell| bindings.iter().find(|it| it.value == cell));
        picture.store.extend(cells.filter_map(Binding::in_store));

        // A top-level place is bound already, and functions that are not shown may use it.
        let is_global = |it: &Value| self.stepper.globals.names.contains_key(it);
        let changed = bindings.iter().map(|it| it.value).filter(|it| is_global(it) && !is_result);
        let (mut ordered, mut is_cyclic) = (Vec::new(), false);
        for value in in_body.into_iter().chain(changed) {
            is_cyclic |= order(value, &bindings, &mut Vec::new(), &mut ordered);
        }
        let own = Vec::from_iter(ordered.iter().filter(|it| !is_global(&it.value)));
        for (index, binding) in own.iter().enumerate() {
            let keyword = if !is_cyclic {
                binding.keyword()
            } else if index == 0 {
                "let rec"
            } else {
                "and"
            };
            let end = if is_cyclic && index + 1 < own.len() { "" } else { " in" };
            picture.prefix += &format!("{keyword} {}{end}\n", binding.text);
        }
        let to_change = ordered.iter().filter(|it| !(is_result && is_global(&it.value)));
        picture.prefix.extend(to_change.flat_map(|it| &it.changes).map(|it| format!("{it};\n")));
        self.locals.in_use = bindings.iter().map(|it| it.value).collect();
        Some(picture)
    }

    /// One for each of the values, and for each that those use in turn.
    fn bindings(&mut self, mut values: Vec<Value>) -> Option<Vec<Binding>> {
        let (mut bindings, mut size) = (Vec::<Binding>::new(), 0);
        let mut next = 0;
        while let Some(&value) = values.get(next) {
            next += 1;
            if bindings.iter().any(|it| it.value == value) {
                continue;
            }
            // The names of these are not to be given again while the rest are printed.
            self.locals.in_use.extend(&values[next - 1..]);
            let (text, changes) = (
                self.paragraph(&|this| _ = this.group(&|this| this.definition(value)))?,
                self.changes(value)?,
            );
            size += text.len() + changes.iter().map(String::len).sum::<usize>();
            if size > BOUND_SIZE {
                return None;
            }
            let uses = std::mem::take(&mut self.used);
            values.extend(&uses);
            bindings.push(Binding { value, text, uses, changes });
        }
        Some(bindings)
    }

    fn paragraph(&mut self, print: &dyn Fn(&mut Self)) -> Option<String> {
        self.is_broken = true;
        let text = self.line(TERM_SIZE, print);
        self.is_broken = false;
        (self.room > 0).then_some(text)
    }

    /// Prints again for as long as that shows some variable to capture a name.
    fn line(&mut self, room: usize, print: &dyn Fn(&mut Self)) -> String {
        self.primes.clear();
        loop {
            (self.room, self.cases_end, self.open_end) = (room, usize::MAX, usize::MAX);
            self.text.clear();
            print(self);
            if self.captors.is_empty() || self.room == 0 {
                self.captors.clear();
                return std::mem::take(&mut self.text);
            }
            self.primes.append(&mut self.captors);
        }
    }

    fn write(&mut self, text: &str) {
        if self.room > 0 {
            self.text += text;
        }
        self.room = self.room.saturating_sub(text.len());
    }

    fn column(&self) -> usize {
        self.text.len() - self.text.rfind('\n').map_or(0, |at| at + 1)
    }

    /// Prints on the current line if that fits, and otherwise with line breaks.
    fn group(&mut self, print: &dyn Fn(&mut Self) -> Level) -> Level {
        if !self.is_broken {
            return print(self);
        }
        let (start, room, indent) = (self.text.len(), self.room, self.indent);
        (self.is_broken, self.room) = (false, 3 * LINE);
        let mut level = print(self);
        let fits = self.room > 0 && (self.column() <= LINE || self.text.len() - start <= LINE / 2);
        (self.is_broken, self.room) = (true, room);
        if fits {
            self.room = room.saturating_sub(self.text.len() - start);
        } else {
            self.text.truncate(start);
            (self.cases_end, self.open_end) = (usize::MAX, usize::MAX);
            self.indent = self.column().min(INDENT.max(indent));
            level = print(self);
            self.indent = indent;
        }
        level
    }

    /// A space, or in a long construct a new line.
    fn gap(&mut self) {
        self.write(&if self.is_broken { format!("\n{:1$}", "", self.indent) } else { " ".into() });
    }

    fn parenthesize_from(&mut self, start: usize) {
        self.text.insert(start, '(');
        self.write(")");
        if self.mark.start >= start {
            self.mark = self.mark.start + 1..self.mark.end + 1;
        }
    }

    /// Brings a variable into scope, and returns the name that it is shown by.
    fn bind(&mut self, variable: Variable) -> String {
        let primes = "'".repeat(self.primes.iter().filter(|&&it| it == variable.id).count());
        let name = match variable.name {
            "" => "x".to_owned() + &primes,
            name if primes.is_empty()
                || name.starts_with(|it: char| it.is_alphabetic() || it == '_') =>
            {
                name.to_owned() + &primes
            }
            _ => "operator".to_owned() + &primes,
        };
        self.scope.push((variable.id, name.clone()));
        name
    }

    /// Notes each variable that would capture `name`, which is bound outside the first `outer` of them.
    fn protect(&mut self, name: &str, outer: usize) {
        for (id, _) in self.scope[outer..].iter().filter(|it| it.1 == name) {
            if !self.captors.contains(id) {
                self.captors.push(*id);
            }
        }
    }

    fn name_of_variable(&mut self, variable: Variable) -> String {
        let Some(at) = self.scope.iter().rposition(|it| it.0 == variable.id) else {
            return variable.name.into();
        };
        let name = self.scope[at].1.clone();
        self.protect(&name, at + 1);
        name
    }
}

impl Binding {
    fn keyword(&self) -> &'static str {
        if self.uses.contains(&self.value) && self.changes.is_empty() { "let rec" } else { "let" }
    }

    fn in_store(&self) -> Option<(String, String)> {
        let (name, contents) = self.text.split_once(" = ")?;
        let calls = self.changes.iter().filter(|it| !it.contains(" <- ") && !it.contains(" := "));
        Some((name.into(), calls.fold(contents.into(), |all, it| format!("{all}, then {it}"))))
    }
}

/// Adds the binding of `value` after those that it uses. Returns whether several use each other.
fn order<'b>(
    value: Value,
    all: &'b [Binding],
    path: &mut Vec<Value>,
    ordered: &mut Vec<&'b Binding>,
) -> bool {
    if path.contains(&value) {
        return path.last() != Some(&value);
    }
    let Some(binding) = all.iter().find(|it| it.value == value) else { return false };
    if ordered.iter().any(|it| it.value == value) {
        return false;
    }
    path.push(value);
    let is_cyclic =
        binding.uses.iter().fold(false, |found, &it| order(it, all, path, ordered) | found);
    path.pop();
    ordered.push(binding);
    is_cyclic
}
