//! The rules, one to a function. In their comments, `e` is an expression, `v` a value and `p` a
//! pattern. Those for calls are in [`calls`](super::calls).

use std::rc::Rc;

use hindsight_typeck::program::{DataType, Head, Member, Position, Type, Variable, VariantId};

use super::{Callable, Complaint, End, Form, Frame, Node, Outcome, Stepper, Term};
use crate::heap::Memory;
use crate::primitives::Exception;
use crate::value::{Kind, Value};

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Rule {
    Call,
    Operator,
    Library,
    Callback,
    Name,
    Let,
    If,
    And,
    Or,
    Match,
    Guard,
    Pipe,
    Build,
    Field,
    Assign,
    Sequence,
    While,
    For,
    Assert,
    Raise,
    Handle,
    Try,
}

impl Rule {
    pub fn name(self) -> &'static str {
        self.into()
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Call => {
                "a call becomes the function's body, with the arguments in place of the parameters"
            }
            Self::Operator => "an operator, such as `+` or `=`, gives its result",
            Self::Library => "a function of the library gives its result",
            Self::Callback => "a function of the library calls the one that it was given",
            Self::Name => "a name becomes its value",
            Self::Let => "a `let` becomes its body, with the value in place of the name",
            Self::If => "an `if` becomes the branch that its condition chooses",
            Self::And => "`false && e` is `false`, and `true && e` is `e`",
            Self::Or => "`true || e` is `true`, and `false || e` is `e`",
            Self::Match => {
                "a `match` becomes the first case that fits, with the parts of the value in place of its names"
            }
            Self::Guard => {
                "a case's pattern fits, so its guard decides between that case and the later ones"
            }
            Self::Pipe => "`v |> f` is `f v`",
            Self::Build => {
                "a list, a record or other data is made of its parts, and what can change gets a place in the store"
            }
            Self::Field => "a record gives one of its fields",
            Self::Assign => "a field gets a new value in the store",
            Self::Sequence => "the value before a `;` is dropped",
            Self::While => "a `while` is unrolled once",
            Self::For => "a `for` is unrolled once, or ends",
            Self::Assert => "`assert true` is `()`, and `assert false` raises an exception",
            Self::Raise => "an exception drops all that waits for it, up to the nearest handler",
            Self::Handle => {
                "the first handler that fits an exception is taken, and with none it goes on"
            }
            Self::Try => "a `try` whose body has a value needs no handler",
        }
    }

    /// Whether it is no step at all when it leaves the term looking the same.
    pub(crate) fn can_go_unseen(self) -> bool {
        matches!(self, Self::Operator | Self::Library | Self::Name | Self::Build | Self::Raise)
    }
}

impl Stepper {
    pub(super) fn apply_rule(&mut self, node: &Rc<Node>) -> Outcome<(Rule, Term)> {
        Ok(match &node.form {
            Form::Apply(labels) => return self.application(node, labels),
            Form::Match(position) => return self.match_cases(node, position),
            Form::Raised => return Ok((self.unwind(node.value(0)), Term::Node(node.clone()))),
            Form::Named(_, value) => (Rule::Name, Term::Value(*value)),
            Form::Member(member) => (Rule::Name, self.member(node.value(0), *member)?),
            Form::Let(position) => (Rule::Let, self.let_in(node, position.as_deref())?),
            Form::LetRec(variables) => (Rule::Let, self.let_rec(node, variables)?),
            Form::If => (Rule::If, self.if_then_else(node)?),
            Form::And => (Rule::And, self.short_circuit(node, false)?),
            Form::Or => (Rule::Or, self.short_circuit(node, true)?),
            Form::Pipe => (Rule::Pipe, pipe(node)),
            Form::Sequence => (Rule::Sequence, node.parts[1].clone()),
            Form::While => (Rule::While, while_loop(node)),
            Form::For(counter, step) => (Rule::For, self.for_loop(node, *counter, *step)?),
            Form::Assert(position) => (Rule::Assert, self.assertion(node, position)?),
            Form::Field(ty, index) => (Rule::Field, self.field(node, *ty, *index)?),
            Form::SetField(ty, index) => (Rule::Assign, self.set_field(node, *ty, *index)?),
            Form::Unsupported(why) => return Err(End::Unsupported(why.clone())),
            Form::Variable(variable) => return Err(self.without_value(*variable)),
            _ => (Rule::Build, Term::Value(self.build(node)?)),
        })
    }

    /// let p = v in e  ⟶  e[v/p]
    fn let_in(&mut self, node: &Node, position: Option<&Position>) -> Outcome {
        let (pattern, body) = (&node.parts[0], &node.parts[2]);
        let value = match (pattern.node().map(|it| &it.form), &node.parts[1]) {
            (_, Term::Value(value)) => *value,
            (Some(Form::Bind(variable)), Term::Node(function)) => {
                self.closure(variable.name, function)
            }
            (_, Term::Node(function)) => self.closure("", function),
        };
        Ok(if self.matches(pattern, value)? {
            body.substitute(&self.bound)
        } else {
            self.match_failure(position)
        })
    }

    /// let rec f = fun x -> e₁ in e₂  ⟶  e₂[v/f], where v is (fun x -> e₁)[v/f]
    fn let_rec(&mut self, node: &Node, variables: &[Variable]) -> Outcome {
        let definitions =
            Vec::from_iter(node.parts.iter().filter_map(Term::node).take(variables.len()));
        for (variable, definition) in variables.iter().zip(&definitions) {
            let blank = match definition.form {
                Form::Block(kind) => self.cyclic_block(kind, definition.parts.len()),
                _ => self.closure(variable.name, definition),
            };
            self.bound.push((*variable, blank));
        }
        let bound = std::mem::take(&mut self.bound);
        for (&(variable, blank), definition) in bound.iter().zip(&node.parts) {
            let Term::Node(definition) = definition.substitute(&bound) else { continue };
            match self.callable_index(blank) {
                Some(index) => {
                    self.callables[index] = Callable::Function(variable.name, definition)
                }
                None => {
                    for (at, part) in definition.parts.iter().enumerate() {
                        self.heap.words[blank.index() + 1 + at] = self.build_at_once(part)?.0;
                    }
                }
            }
        }
        Ok(node.parts[variables.len()].substitute(&bound))
    }

    /// if true then e₁ else e₂  ⟶  e₁        if false then e₁ else e₂  ⟶  e₂
    fn if_then_else(&mut self, node: &Node) -> Outcome {
        Ok(match (self.truth(node.value(0))?, node.parts.get(2)) {
            (true, None) if self.is_checked => {
                Term::at(node.span, Form::OnlyBranch, vec![node.parts[1].clone()])
            }
            (true, _) => node.parts[1].clone(),
            (false, otherwise) => otherwise.cloned().unwrap_or(Term::UNIT),
        })
    }

    /// false && e  ⟶  false        true && e  ⟶  e        and the other way round for `||`
    fn short_circuit(&mut self, node: &Node, decisive: bool) -> Outcome {
        let right = node.parts[1].clone();
        Ok(match self.truth(node.value(0))? {
            left if left == decisive => node.parts[0].clone(),
            _ if self.is_checked => Term::at(
                node.span,
                Form::Annotated(self.catalogue.plain(DataType::BOOL)),
                vec![right],
            ),
            _ => right,
        })
    }

    /// match v with p -> e | …  ⟶  e[v/p], if p is the first pattern that fits
    ///
    /// match v with p when g -> e | rest  ⟶  if g[v/p] then e[v/p] else match v with rest
    ///
    /// The handlers of `try raise v with …` are chosen in the same way.
    fn match_cases(&mut self, node: &Node, position: &Position) -> Outcome<(Rule, Term)> {
        let (scrutinee, raised) = (&node.parts[0], node.parts[0].node());
        let value = raised.map_or(node.value(0), |it| it.value(0));
        let is_relevant = |it: &&Term| it.is(|it| matches!(it, Form::Handler) == raised.is_some());
        let cases = Vec::from_iter(node.parts[1..].iter().filter(is_relevant).cloned());
        if cases.is_empty() {
            return Ok((Rule::Try, scrutinee.clone()));
        }
        let rule = if raised.is_some() { Rule::Handle } else { Rule::Match };
        let chosen = self.first_fitting(node, &cases, value)?;
        let later = &cases[chosen.map_or(cases.len(), |at| at + 1)..];
        let otherwise = |this: &mut Self| match (later, raised) {
            ([], Some(_)) => scrutinee.clone(),
            ([], None) => this.match_failure(Some(position)),
            _ => node.with_parts([std::slice::from_ref(scrutinee), later].concat()),
        };
        let Some(case) = chosen.and_then(|at| cases[at].node()) else {
            return Ok((rule, otherwise(self)));
        };
        let body = case.parts[1].substitute(&self.bound);
        Ok(match case.parts.get(2).map(|it| it.substitute(&self.bound)) {
            Some(guard) => {
                (Rule::Guard, Term::at(node.span, Form::If, vec![guard, body, otherwise(self)]))
            }
            None => (rule, body),
        })
    }

    /// E[raise v]  ⟶  raise v, where the context E has no handler
    fn unwind(&mut self, exception: Value) -> Rule {
        if let Some(Frame::Library(_)) = self.context.last() {
            let rule = self.library_rule();
            self.pop_frame(Err(exception));
            return rule;
        }
        while self
            .context
            .last()
            .is_some_and(|it| !it.catches() && !matches!(it, Frame::Library(_)))
        {
            self.pop_frame(Err(exception));
        }
        Rule::Raise
    }

    /// for i = m to n do e done  ⟶  e[m/i]; for i = m + 1 to n do e done, until none is left
    fn for_loop(&mut self, node: &Node, counter: Variable, step: i8) -> Outcome {
        let (first, last) = (self.integer(node.value(0))?, self.integer(node.value(1))?);
        if if step > 0 { first > last } else { first < last } {
            return Ok(Term::UNIT);
        }
        self.bound.push((counter, node.value(0)));
        let (body, next) = (
            node.parts[2].substitute(&self.bound),
            Term::Value(Value::int(first + i64::from(step))),
        );
        let rest = if first == last {
            Term::UNIT
        } else {
            node.with_parts([&[next], &node.parts[1..]].concat())
        };
        Ok(Term::new(Form::Sequence, vec![body, rest]))
    }

    /// assert true  ⟶  ()        assert false  ⟶  raise (Assert_failure …)
    fn assertion(&mut self, node: &Node, position: &Position) -> Outcome {
        Ok(if self.truth(node.value(0))? {
            Term::UNIT
        } else {
            self.raise_at(Exception::AssertFailure, position)
        })
    }

    /// {…; f = v; …}.f  ⟶  v
    fn field(&mut self, node: &Node, ty: Option<VariantId>, index: usize) -> Outcome {
        let address = self.address(node.value(0), ty, index, &[])?;
        Ok(Term::Value(Value(self.heap.words[address])))
    }

    /// r.f <- v  ⟶  (), and the store changes
    fn set_field(&mut self, node: &Node, ty: Option<VariantId>, index: usize) -> Outcome {
        let address = self.address(node.value(0), ty, index, &[node.value(1)])?;
        Ok(Term::Value(self.assign(node.value(0), address, node.value(1))))
    }

    /// Where a field is. Any `new` value has to be fit for it.
    fn address(
        &mut self,
        record: Value,
        ty: Option<VariantId>,
        index: usize,
        new: &[Value],
    ) -> Outcome<usize> {
        if let Some(ty) = ty {
            self.check_record(record, ty, new.iter().map(|&it| (index, it)))?;
        }
        self.need_known(record)?;
        self.heap
            .words
            .address(record, index)
            .ok_or(End::Stuck(Complaint::WrongShape(record, "a record")))
    }

    /// `None` if the module has no code for it.
    pub(super) fn member_of(&self, module: Value, member: Member) -> Option<Value> {
        self.heap
            .field(module, self.heap.position_of(module, member)?)
            .filter(|&it| it != Value::MISSING)
    }

    fn member(&self, module: Value, member: Member) -> Outcome {
        self.member_of(module, member).map(Term::Value).ok_or_else(|| {
            End::Unsupported(
                format!("Hindsight does not have the code of `{}`", member.name).into(),
            )
        })
    }

    /// The value of a term whose parts are values, such as `(1, 2)` or `fun x -> e`.
    fn build(&mut self, node: &Rc<Node>) -> Outcome<Value> {
        let mut fields = node.values();
        let kind = match &node.form {
            Form::Function(_) => return Ok(self.closure("", node)),
            Form::Annotated(ty) => return self.check_all([(fields[0], ty)]).map(|()| fields[0]),
            Form::OnlyBranch => {
                return self
                    .check_all([(fields[0], &self.catalogue.plain(DataType::UNIT))])
                    .map(|()| fields[0]);
            }
            Form::List => return self.check_alike(&fields).map(|()| self.heap.list(&fields)),
            &Form::Block(kind) => kind,
            &Form::With(ty, ref changed) => {
                return self.copy_with(fields[0], ty, changed, &fields[1..]);
            }
            &Form::Misapplied(variant) => {
                let (kind, components) = self.spread(variant, &fields)?;
                fields = components;
                kind
            }
            Form::Exception(types) => {
                self.check_all(fields[1..].iter().copied().zip(&**types))?;
                Kind::EXTENSION
            }
            _ => Kind::TUPLE,
        };
        self.check_fields(kind, &fields)?;
        Ok(self.heap.block(kind, &fields))
    }

    /// The same for a part of `let rec ones = 1 :: ones`, whose own parts may not be values yet.
    fn build_at_once(&mut self, term: &Term) -> Outcome<Value> {
        let node = match term {
            Term::Value(value) => return Ok(*value),
            Term::Node(node) => node,
        };
        match node.form {
            Form::Named(_, value) => Ok(value),
            Form::Function(_) => self.build(node),
            Form::Block(kind) => {
                let fields = node
                    .parts
                    .iter()
                    .map(|it| self.build_at_once(it))
                    .collect::<Outcome<Vec<_>>>()?;
                Ok(self.heap.block(kind, &fields))
            }
            _ => Err(End::Unsupported(super::convert::RECURSIVE_VALUE.into())),
        }
    }

    /// {v with f = w}  ⟶  a copy of v, with w as its field f
    fn copy_with(
        &mut self,
        record: Value,
        ty: VariantId,
        changed: &[usize],
        new: &[Value],
    ) -> Outcome<Value> {
        let changes = changed.iter().copied().zip(new.iter().copied());
        self.check_record(record, ty, changes.clone())?;
        self.need_known(record)?;
        let mut fields = self.fields_of(record);
        for (index, value) in changes {
            *fields
                .get_mut(index)
                .ok_or(End::Stuck(Complaint::WrongShape(record, "a record")))? = value;
        }
        Ok(self.heap.block(self.heap.words.kind(record).unwrap_or(Kind::TUPLE), &fields))
    }

    /// OCaml rejects `Node pair` where `Node (a, b)` is needed, but a run need not go wrong on it.
    fn spread(&mut self, variant: VariantId, arguments: &[Value]) -> Outcome<(Kind, Vec<Value>)> {
        let types = self.catalogue.variant(variant).arguments.clone();
        match (arguments, self.catalogue.kind(variant)) {
            (&[tuple], Some(kind)) => {
                self.check_all([(tuple, &Type::Apply(Head::Tuple, types))])?;
                self.need_known(tuple)?;
                Ok((kind, self.fields_of(tuple)))
            }
            _ => Err(End::Stuck(Complaint::WrongArity(variant))),
        }
    }

    pub(super) fn match_failure(&mut self, position: Option<&Position>) -> Term {
        match position {
            Some(position) => self.raise_at(Exception::MatchFailure, position),
            None => Term::raised(Exception::MatchFailure.constructor(&self.heap)),
        }
    }

    fn raise_at(&mut self, exception: Exception, position: &Position) -> Term {
        Term::raised(exception.at(&mut self.heap, position))
    }
}

/// v |> f e  ⟶  f e v
fn pipe(node: &Node) -> Term {
    let (argument, function) = (node.parts[0].clone(), node.parts[1].clone());
    match function.node().filter(|it| matches!(it.form, Form::Apply(_))) {
        Some(call) => call.with_parts([&call.parts[..], &[argument]].concat()),
        None => Term::at(node.span, Form::Apply(Rc::default()), vec![function, argument]),
    }
}

/// while c do e done  ⟶  if c then (e; while c do e done)
fn while_loop(node: &Rc<Node>) -> Term {
    let again = Term::new(Form::Sequence, vec![node.parts[1].clone(), Term::Node(node.clone())]);
    Term::at(node.span, Form::If, vec![node.parts[0].clone(), again])
}
