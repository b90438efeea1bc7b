//! Expressions and patterns. Each function returns how tightly what it has written binds.

use hindsight_typeck::program::{Label, Variable, standalone};

use super::Printer;
use crate::stepper::{Form, Node, Term};
use crate::value::{Kind, Value};

/// From loosest to tightest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Sequence,
    /// It goes on as far as it can, as `let` and `fun` do.
    Open,
    If,
    Assign,
    Or,
    And,
    Compare,
    Append,
    Cons,
    Add,
    Multiply,
    Power,
    Application,
    Field,
    Prefix,
    Atom,
}

/// The level of an infix operator, and the least that its left and its right operand must have.
fn infix(name: &str) -> Option<[Level; 3]> {
    use Level::*;
    Some(match (name, name.bytes().next()?) {
        (":=", _) => [Assign, Or, Assign],
        // As values, these evaluate both their operands.
        ("||" | "or" | "&&" | "&", _) => return None,
        ("!=", _) | (_, b'=' | b'<' | b'>' | b'|' | b'&' | b'$') => [Compare, Compare, Append],
        (_, b'@' | b'^') => [Append, Cons, Append],
        (_, b'+' | b'-') => [Add, Add, Multiply],
        _ if name.starts_with("**") || matches!(name, "lsl" | "lsr" | "asr") => {
            [Power, Application, Power]
        }
        ("mod" | "land" | "lor" | "lxor", _) | (_, b'*' | b'/' | b'%') => {
            [Multiply, Multiply, Power]
        }
        _ => return None,
    })
}

impl Printer<'_> {
    /// Writes a term, in parentheses if it binds less tightly than `least`.
    pub(super) fn term(&mut self, term: &Term, least: Level) -> Level {
        let Some(room) = self.room.checked_sub(1) else { return Level::Atom };
        self.room = room;
        let start = self.text.len();
        let level = match term {
            Term::Value(value) => self.value(*value),
            Term::Node(_) if self.is_brief && start > 0 && !self.is_pattern => self.atom("…"),
            Term::Node(node) if has_lines(&node.form) => self.group(&|this| this.node(node)),
            Term::Node(node) => self.node(node),
        };
        if level == Level::Open {
            self.open_end = self.text.len();
        }
        if level >= least {
            return level;
        }
        self.parenthesize_from(start);
        Level::Atom
    }

    pub(super) fn atom(&mut self, text: &str) -> Level {
        self.write(text);
        Level::Atom
    }

    /// Writes each text, and then its term.
    fn pieces(&mut self, pieces: &[(&str, &Term, Level)]) {
        for (text, term, least) in pieces {
            self.write(text);
            self.term(term, *least);
        }
    }

    pub(super) fn binary(
        &mut self,
        operator: &str,
        [left, right]: [&Term; 2],
        [own, before, after]: [Level; 3],
    ) -> Level {
        self.pieces(&[("", left, before), (&format!(" {operator} "), right, after)]);
        own
    }

    pub(super) fn node(&mut self, node: &Node) -> Level {
        use Level::*;
        let (outer, parts) = (self.scope.len(), &node.parts[..]);
        let level = match (&node.form, parts) {
            (Form::Marked, [inner]) => {
                let start = self.text.len();
                let level = self.term(inner, Sequence);
                self.mark = start..self.text.len();
                level
            }
            (Form::Variable(variable), _) => {
                let name = self.name_of_variable(*variable);
                self.atom(&standalone(&name))
            }
            (Form::Named(name, _), _) => self.name(name),
            (Form::Function(_), _) => self.function(node),
            (Form::Apply(labels), [function, arguments @ ..]) => {
                self.application(function, arguments, labels)
            }
            (Form::Pipe, [a, b]) => self.binary("|>", [a, b], [Compare, Compare, Append]),
            (Form::And, [a, b]) => self.binary("&&", [a, b], [And, Compare, And]),
            (Form::Or, [a, b]) => self.binary("||", [a, b], [Or, And, Or]),
            (Form::If, [condition, then, otherwise @ ..]) => {
                self.conditional(condition, then, otherwise.first())
            }
            (Form::OnlyBranch, [then]) if self.is_brief => {
                self.conditional(&Term::Value(Value::TRUE), then, None)
            }
            (Form::Annotated(ty), [inner]) if self.is_brief && !self.is_pattern => {
                self.pieces(&[("(", inner, If)]);
                self.atom(&format!(" : {})", self.stepper.catalogue.show(ty)))
            }
            (Form::Annotated(_) | Form::OnlyBranch, [inner]) => return self.term(inner, Sequence),
            (Form::Let(_), [pattern, value, body]) => self.let_in(pattern, value, body),
            (Form::LetRec(variables), [values @ .., body]) => self.let_rec(variables, values, body),
            (Form::Sequence, [first, second]) => {
                let start = self.text.len();
                self.term(first, Sequence);
                if self.open_end == self.text.len() {
                    self.parenthesize_from(start);
                }
                self.write(";");
                self.gap();
                self.term(second, Sequence);
                Sequence
            }
            (Form::While, [condition, body]) => {
                self.pieces(&[("while ", condition, If)]);
                self.loop_body(body)
            }
            (Form::For(counter, step), [first, last, body]) => {
                let name = self.bind(*counter);
                let counter = self.scope.pop();
                self.pieces(&[
                    (&format!("for {name} = "), first, If),
                    (if *step > 0 { " to " } else { " downto " }, last, If),
                ]);
                self.scope.extend(counter);
                self.loop_body(body)
            }
            (Form::Match(_), [scrutinee, cases @ ..]) => {
                let is_try = cases.iter().all(|it| it.is(|it| matches!(it, Form::Handler)));
                self.pieces(&[(if is_try { "try " } else { "match " }, scrutinee, If)]);
                self.write(" with");
                self.cases(cases, if is_try { "" } else { "exception " })
            }
            (Form::Raised, [exception]) => self.keyword("raise ", exception),
            (Form::Assert(_), [condition]) => self.keyword("assert ", condition),
            (Form::Block(kind), _) => self.block(*kind, parts),
            (Form::Scrutinees, _) => self.block(Kind::TUPLE, parts),
            (Form::Exception(_), _) => self.block(Kind::EXTENSION, parts),
            (Form::Misapplied(variant), _) => {
                self.constructor(&self.stepper.catalogue.written(*variant), parts)
            }
            (Form::List, _) => self.list(["[", "; ", "]"], parts),
            (Form::With(ty, changed), [record, values @ ..]) => {
                self.pieces(&[("{", record, Field)]);
                self.write(" with ");
                self.fields(*ty, &mut changed.iter().copied().zip(values));
                self.atom("}")
            }
            (Form::Field(ty, index) | Form::SetField(ty, index), [record, new @ ..]) => {
                self.term(record, Field);
                self.write(&format!(
                    ".{}",
                    ty.map_or(index.to_string(), |it| self.stepper.catalogue.field(it, *index))
                ));
                self.assignment(new)
            }
            (&Form::Member(member), [Term::Value(module)])
                if let Some(value) = self.stepper.member_of(*module, member) =>
            {
                self.value(value)
            }
            (Form::Member(member), [module]) => {
                self.term(module, Atom);
                self.atom(&format!(".{}", standalone(member.name)))
            }
            (Form::Bind(variable), _) => return self.binder(*variable, parts.first()),
            (&Form::Range(first, last), _) => self.binary(
                "..",
                [first, last].map(Value::char).map(Term::Value).each_ref(),
                [Application, Atom, Atom],
            ),
            (Form::Alternatives, _) => {
                self.list(["", " | ", ""], parts);
                If
            }
            _ => self.atom("_"),
        };
        if !self.is_pattern {
            self.scope.truncate(outer);
        }
        level
    }

    pub(super) fn keyword(&mut self, word: &str, operand: &Term) -> Level {
        self.pieces(&[(word, operand, Level::Field)]);
        Level::Application
    }

    /// What may follow a field or an element.
    fn assignment(&mut self, new: &[Term]) -> Level {
        let Some(value) = new.first() else { return Level::Field };
        self.pieces(&[(" <- ", value, Level::Assign)]);
        Level::Assign
    }

    pub(super) fn list(&mut self, [opener, separator, closer]: [&str; 3], parts: &[Term]) -> Level {
        self.write(opener);
        for (index, part) in parts.iter().enumerate().take(self.room) {
            // Nothing but the bracket follows the last, so a `fun` there can go on as far as it likes.
            let is_function = part.unmarked().is_function()
                || part.unmarked().value().is_some_and(|it| self.stepper.callable(it).is_some());
            let least =
                if is_function && index + 1 == parts.len() { Level::Open } else { Level::Or };
            self.pieces(&[(if index == 0 { "" } else { separator }, part, least)]);
        }
        self.atom(closer)
    }

    fn conditional(&mut self, condition: &Term, then: &Term, otherwise: Option<&Term>) -> Level {
        self.pieces(&[("if ", condition, Level::Assign), (" then ", then, Level::Assign)]);
        let Some(otherwise) = otherwise else { return Level::If };
        self.gap();
        self.write("else ");
        self.term(otherwise, Level::Open).min(Level::If)
    }

    fn application(&mut self, function: &Term, arguments: &[Term], labels: &[Label]) -> Level {
        let is_plain = labels.iter().all(|it| *it == Label::Plain);
        let name = self.operator_name(function).filter(|_| is_plain).unwrap_or_default();
        let operands = match &*name {
            "!" => 1,
            "Array.get" => 2,
            _ => infix(&name).map_or(usize::MAX, |_| 2),
        };
        match (&*name, arguments) {
            _ if operands < arguments.len() => {
                let operation = Term::new(
                    Form::Apply([].into()),
                    [std::slice::from_ref(function), &arguments[..operands]].concat(),
                );
                self.application(&operation, &arguments[operands..], &[])
            }
            (_, [left, right]) if let Some(levels) = infix(&name) => {
                self.binary(&name, [left, right], levels)
            }
            ("!", [reference]) => {
                self.pieces(&[("!", reference, Level::Atom)]);
                Level::Prefix
            }
            ("~-" | "~-.", [operand]) => {
                let is_int = name == "~-"
                    && operand.unmarked().value().is_some_and(|it| it.as_int().is_some());
                self.pieces(&[(
                    &format!("{}{}", &name[1..], if is_int { "" } else { " " }),
                    operand,
                    Level::Application,
                )]);
                Level::Add
            }
            ("Array.get" | "String.get", [collection, index, new @ ..])
            | ("Array.set", [collection, index, new @ ..])
                if new.len() == usize::from(name == "Array.set") =>
            {
                let [opener, closer] = if name == "String.get" { [".[", "]"] } else { [".(", ")"] };
                self.pieces(&[("", collection, Level::Field), (opener, index, Level::If)]);
                self.write(closer);
                self.assignment(new)
            }
            _ => {
                self.term(function, Level::Application);
                for (index, argument) in arguments.iter().enumerate() {
                    self.argument(labels.get(index).copied().unwrap_or(Label::Plain), argument);
                }
                Level::Application
            }
        }
    }

    /// The name of a function, for an operator that may be written between its operands.
    fn operator_name(&mut self, function: &Term) -> Option<String> {
        let name = match function {
            Term::Value(value) => self.name_of(*value)?.to_string(),
            Term::Node(node) => match &node.form {
                Form::Variable(variable) => return Some(self.name_of_variable(*variable)),
                Form::Named(name, _) => name.to_string(),
                Form::Marked if node.parts[0].value().is_some() => {
                    return self.operator_name(&node.parts[0]);
                }
                _ => return None,
            },
        };
        self.protect(&name, 0);
        Some(name)
    }

    fn argument(&mut self, label: Label, argument: &Term) {
        let inside_some = match argument.unmarked() {
            Term::Value(value) if self.stepper.kind_of(*value) == Some(Kind::SOME) => {
                self.stepper.heap.field(*value, 0).map(Term::Value)
            }
            Term::Node(node) if matches!(node.form, Form::Block(Kind::SOME)) => {
                Some(node.parts[0].clone())
            }
            _ => None,
        };
        match (label, inside_some) {
            (Label::Hidden, _) => {}
            (Label::Plain, _) => self.pieces(&[(" ", argument, Level::Field)]),
            (Label::Optional(name), Some(given)) => {
                self.pieces(&[(&format!(" ~{name}:"), &given, Level::Atom)])
            }
            (label, _) => self.pieces(&[(&format!(" {label}:"), argument, Level::Atom)]),
        }
    }

    fn function(&mut self, function: &Node) -> Level {
        let is_only_cases = function.parts.len() == 2 && cases_of(function).is_some();
        self.write(if is_only_cases { "function" } else { "fun" });
        match cases_of(function).filter(|_| is_only_cases) {
            Some(cases) => self.cases(cases, ""),
            None => self.parameters_and_body(function, " ->"),
        }
    }

    /// What follows `fun`, or the name in `let f x = …`.
    pub(super) fn parameters_and_body(&mut self, function: &Node, sign: &str) -> Level {
        let (Form::Function(signature), [parameters @ .., body]) =
            (&function.form, &function.parts[..])
        else {
            return Level::Atom;
        };
        let (outer, cases) = (self.scope.len(), cases_of(function));
        for (label, parameter) in
            signature.labels.iter().zip(&parameters[..parameters.len() - cases.iter().len()])
        {
            self.write(&if matches!(label, Label::Plain | Label::Hidden) {
                " ".into()
            } else {
                format!(" {label}:")
            });
            self.pattern(parameter, Level::Atom);
        }
        self.write(sign);
        self.indent += 2;
        match cases {
            Some(cases) => {
                self.write(" function");
                self.cases(cases, "");
            }
            None => self.body(body),
        }
        self.indent -= 2;
        self.scope.truncate(outer);
        Level::Open
    }

    /// What follows `=`, `->` or `do`. It starts a line of its own if it does not fit.
    fn body(&mut self, body: &Term) {
        let indent = self.indent;
        self.group(&|this| {
            this.indent = indent;
            this.gap();
            this.term(body, Level::Sequence)
        });
    }

    fn loop_body(&mut self, body: &Term) -> Level {
        self.write(" do");
        self.indent += 2;
        self.body(body);
        self.indent -= 2;
        self.gap();
        self.write("done");
        Level::If
    }

    fn pattern(&mut self, pattern: &Term, least: Level) {
        self.is_pattern = true;
        self.term(pattern, least);
        self.is_pattern = false;
    }

    fn binder(&mut self, variable: Variable, inner: Option<&Term>) -> Level {
        let is_any = |it: &Term| it.is(|it| matches!(it, Form::Any));
        let shown = inner.filter(|it| {
            !it.node()
                .is_some_and(|it| matches!(it.form, Form::Annotated(_)) && is_any(&it.parts[0]))
        });
        if let Some(inner) = shown {
            self.term(inner, Level::Or);
            self.write(" as ");
        }
        let name = self.bind(variable);
        self.write(&standalone(&name));
        if shown.is_some() { Level::Open } else { Level::Atom }
    }

    fn let_in(&mut self, pattern: &Term, value: &Term, body: &Term) -> Level {
        let outer = self.scope.len();
        if let Some(Form::Bind(Variable { name, .. })) = pattern.node().map(|it| &it.form)
            && name.starts_with(char::is_uppercase)
        {
            self.write(&format!("let exception {name}"));
            return self.in_body(body);
        }
        self.write("let ");
        self.pattern(pattern, Level::Or);
        let bound = self.scope.split_off(outer);
        self.defined_as(value);
        self.scope.extend(bound);
        self.in_body(body)
    }

    fn let_rec(&mut self, variables: &[Variable], values: &[Term], body: &Term) -> Level {
        let names = Vec::from_iter(variables.iter().map(|&it| self.bind(it)));
        for (index, (name, value)) in names.iter().zip(values).enumerate() {
            self.write(&format!(
                "{} {}",
                if index == 0 { "let rec" } else { " and" },
                standalone(name)
            ));
            self.defined_as(value);
        }
        self.in_body(body)
    }

    fn defined_as(&mut self, value: &Term) {
        if let Some(function) = value.node().filter(|_| value.is_function()) {
            self.parameters_and_body(function, " =");
        } else {
            self.write(" =");
            self.indent += 2;
            self.body(value);
            self.indent -= 2;
        }
    }

    fn in_body(&mut self, body: &Term) -> Level {
        self.write(" in");
        self.gap();
        self.term(body, Level::Sequence);
        Level::Open
    }

    /// `exception` is what a handler starts with.
    fn cases(&mut self, cases: &[Term], exception: &str) -> Level {
        for (index, case) in cases.iter().filter_map(Term::node).enumerate() {
            let (outer, has_bar) = (self.scope.len(), index > 0 || self.is_broken);
            if has_bar {
                self.gap()
            } else {
                self.write(" ")
            }
            self.write(if has_bar { "| " } else { "" });
            let is_marked = matches!(case.form, Form::Handler) && !exception.is_empty();
            self.write(if is_marked { exception } else { "" });
            self.pattern(
                &case.parts[0],
                if is_marked { Level::Application } else { Level::Sequence },
            );
            case.parts
                .get(2)
                .into_iter()
                .for_each(|it| self.pieces(&[(" when ", it, Level::Assign)]));
            self.write(" ->");
            let start = self.text.len();
            self.indent += 2;
            if self.is_brief {
                self.write(" …")
            } else {
                self.body(&case.parts[1])
            }
            self.indent -= 2;
            if index + 1 < cases.len() && self.cases_end == self.text.len() {
                self.parenthesize_from(self.text.len() - self.text[start..].trim_start().len());
            }
            self.scope.truncate(outer);
        }
        self.cases_end = self.text.len();
        Level::Open
    }
}

/// Whether a construct can be broken into lines.
fn has_lines(form: &Form) -> bool {
    use Form::*;
    matches!(form, Function(_) | If | Let(_) | LetRec(_) | Sequence | While | For(..) | Match(_))
}

/// The cases of a function that is written `function …`, perhaps after some parameters.
fn cases_of(function: &Node) -> Option<&[Term]> {
    let [.., parameter, body] = &function.parts[..] else { return None };
    let (Form::Bind(parameter), body) = (&parameter.node()?.form, body.node()?) else {
        return None;
    };
    let (scrutinee, cases) =
        body.parts.split_first().filter(|_| matches!(body.form, Form::Match(_)))?;
    (parameter.name.is_empty()
        && scrutinee.is(|it| matches!(it, Form::Variable(it) if it == parameter)))
    .then_some(cases)
}
