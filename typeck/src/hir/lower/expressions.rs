//! Lowering of expressions and `let` bindings.

use hindsight_syntax::ast::{self, AstNode, Segment};
use hindsight_syntax::{SyntaxKind, TextRange};
use smallvec::SmallVec;

use super::unchecked::extension_name;
use super::{Lower, end_of, literal, signed};
use crate::hir::*;

impl Lower {
    pub(super) fn alloc_expr(&mut self, expr: Expr, range: TextRange) -> ExprId {
        self.body.expr_kinds |= ExprKind::from(&expr).bit();
        let id = self.body.exprs.alloc(expr);
        self.write_map(|map| map.exprs.insert(id, Span { bare: range, outer: range }));
        id
    }

    /// Lowers a child of `parent`, which may be missing.
    pub(super) fn child<'t>(
        &mut self,
        child: Option<ast::Expr>,
        parent: impl AstNode<'t>,
    ) -> ExprId {
        match child {
            Some(child) => self.expr(child),
            None => self.alloc_expr(Expr::Broken(Box::default()), end_of(parent)),
        }
    }

    pub(super) fn exprs<'t>(
        &mut self,
        nodes: impl Iterator<Item = ast::Expr<'t>>,
    ) -> Box<[ExprId]> {
        // Their number is not known in advance, and a growing `Vec` would be allocated twice.
        let mut exprs = SmallVec::<[ExprId; 8]>::new();
        nodes.for_each(|node| exprs.push(self.expr(node)));
        exprs[..].into()
    }

    pub(super) fn expr(&mut self, node: ast::Expr) -> ExprId {
        let range = node.range();
        let expr = match node {
            ast::Expr::Paren(paren) => return self.parenthesized(paren),
            ast::Expr::Apply(apply) => return self.application(apply),
            ast::Expr::Literal(it) => {
                it.tokens().find_map(|token| literal(token)).map(|it| Expr::Literal(self.noted(it)))
            }
            ast::Expr::Name(it) => self.long_name(Some(it)).map(Expr::Variable),
            ast::Expr::Constructor(it) => self.construct(it, None),
            ast::Expr::Hole(_) => Some(Expr::Hole),
            ast::Expr::Tuple(it) => Some(self.tuple(it)),
            ast::Expr::List(it) => Some(Expr::List(self.exprs(it.elements()))),
            ast::Expr::Array(it) => Some(Expr::Array(self.exprs(it.elements()))),
            ast::Expr::Record(it) => Some(self.record(it)),
            place @ (ast::Expr::Field(_) | ast::Expr::Index(_)) => Some(self.place(place, None)),
            ast::Expr::Assign(it) => it.place().map(|place| self.place(place, Some(it))),
            ast::Expr::Prefix(it) => self.prefix(it),
            ast::Expr::Infix(it) => self.infix(it),
            ast::Expr::Sequence(it) => {
                let mut steps = self.exprs(it.steps()).into_vec();
                steps.pop().map(|last| Expr::Sequence { statements: steps.into(), last })
            }
            ast::Expr::Let(it) => Some(Expr::Let {
                bindings: Bindings {
                    is_recursive: it.is_recursive(),
                    clauses: self.clauses(it.bindings()),
                },
                body: self.child(it.body(), it),
            }),
            ast::Expr::LetItem(it) => Some(Expr::LetItem {
                item: Box::new(it.item().map(|item| self.item(item)).unwrap_or_default()),
                body: self.child(it.body(), it),
            }),
            ast::Expr::Open(it) => Some(Expr::LetItem {
                item: Box::new(Item::Open(self.module_path(it.module(), it))),
                body: self.child(it.body(), it),
            }),
            ast::Expr::Fun(it) => Some(self.fun(it)),
            ast::Expr::Lambda(it) => Some(self.lambda(it)),
            ast::Expr::Function(it) => Some(Expr::Function(self.cases(it.cases()))),
            ast::Expr::Match(it) => Some(Expr::Match {
                scrutinee: self.child(it.scrutinee(), it),
                cases: self.cases(it.cases()),
            }),
            ast::Expr::Try(it) => {
                Some(Expr::Try { body: self.child(it.body(), it), cases: self.cases(it.cases()) })
            }
            ast::Expr::If(it) => Some(Expr::If {
                condition: self.child(it.condition(), it),
                then: self.child(it.then(), it),
                otherwise: it.token(SyntaxKind::ElseKw).map(|_| self.child(it.otherwise(), it)),
            }),
            ast::Expr::While(it) => Some(Expr::While {
                condition: self.child(it.condition(), it),
                body: self.child(it.body(), it),
            }),
            ast::Expr::For(it) => Some(Expr::For {
                counter: self.child_pattern(it.counter(), it),
                first: self.child(it.first(), it),
                last: self.child(it.last(), it),
                counts_down: it.token(SyntaxKind::DowntoKw).is_some(),
                body: self.child(it.body(), it),
            }),
            ast::Expr::Assert(it) => Some(Expr::Assert(self.child(it.condition(), it))),
            ast::Expr::Lazy(it) => Some(Expr::Lazy(self.child(it.body(), it))),
            ast::Expr::Labelled(it) => self.labelled_argument(it),
            ast::Expr::LetOperator(it) => Some(self.let_operator(it)),
            ast::Expr::CustomIndex(it) => Some(self.custom_index(it, None)),
            ast::Expr::Refutation(_) => Some(Expr::Refutation),
            ast::Expr::Tag(it) => Some(self.tag(it, None)),
            ast::Expr::Pack(it) => Some(self.pack(it)),
            ast::Expr::Extension(it) => Some(Expr::Unchecked(self.extension(it.extension()))),
            ast::Expr::Object(it) => Some(self.object(it)),
            ast::Expr::Send(it) => Some(self.send(it)),
            ast::Expr::New(it) => Some(self.class_path(std::iter::empty(), it.path())),
            ast::Expr::ClassPath(it) => Some(self.class_path(it.arguments(), it.path())),
            ast::Expr::Copy(it) => Some(self.copy(it)),
            ast::Expr::Unsupported(_) => None,
        };
        let expr = expr.unwrap_or_else(|| Expr::Broken(Box::default()));
        let can_be_extended = matches!(
            expr,
            Expr::Let { .. }
                | Expr::Match { .. }
                | Expr::Try { .. }
                | Expr::Function(_)
                | Expr::If { .. }
                | Expr::Sequence { .. }
                | Expr::While { .. }
                | Expr::For { .. }
                | Expr::Assert(_)
                | Expr::Lazy(_)
        );
        let id = self.alloc_expr(expr, range);
        if can_be_extended && extension_name(node.node()).is_some() {
            self.alloc_expr(Expr::Extended(id), range)
        } else {
            id
        }
    }

    fn parenthesized(&mut self, paren: ast::ParenExpr) -> ExprId {
        let range = paren.range();
        if paren.node().first_child().is_none() && paren.token(SyntaxKind::EndKw).is_some() {
            let constructor = LongName::short(self.name("()", range));
            return self.alloc_expr(Expr::Construct { constructor, argument: None }, range);
        }
        let inner = self.child(paren.inner(), paren);
        if let Expr::Variable(name) = self.body[inner]
            && paren.has_attribute("tailcall")
        {
            self.body.claimed_tail_calls.push(name.last);
        }
        let id = self.annotated(inner, paren.annotation(), Some(range));
        self.write_map(|map| map.exprs[id].outer = range);
        id
    }

    /// Wraps `inner` in an annotation, if there is one. The result has `range`, or else the range
    /// of `inner`.
    pub(super) fn annotated(
        &mut self,
        mut inner: ExprId,
        annotation: Option<ast::Annotation>,
        range: Option<TextRange>,
    ) -> ExprId {
        let Some(annotation) = annotation else { return inner };
        let range = range.unwrap_or(self.read_map(|map| map.exprs[inner].outer));
        let mut types = annotation.types();
        if annotation.token(SyntaxKind::Colon).is_some() {
            let ty = self.child_type(types.next(), annotation);
            inner = self.with_type(inner, ty, range);
        }
        if annotation.token(SyntaxKind::Coerce).is_some() {
            let ty = self.child_type(types.next(), annotation);
            inner = self.alloc_expr(Expr::Coerced { inner, ty }, range);
        }
        inner
    }

    /// `(inner : ty)`. For `type a. t`, that is `fun (type a) -> (inner : t)`.
    pub(super) fn with_type(&mut self, inner: ExprId, ty: TypeExprId, range: TextRange) -> ExprId {
        let TypeExpr::ForallAbstract { names, body: ty } = self.body[ty].clone() else {
            return self.alloc_expr(Expr::Annotated { inner, ty }, range);
        };
        let body = self.alloc_expr(Expr::Annotated { inner, ty }, range);
        self.alloc_expr(Expr::Abstract { names, body }, range)
    }

    /// In `C a b`, the constructor takes `a` as its argument, and the result is applied to `b`.
    fn application(&mut self, apply: ast::ApplyExpr) -> ExprId {
        let mut parts = apply.parts();
        let function = match parts.next() {
            Some(ast::Expr::Constructor(constructor)) => {
                let argument = parts.next();
                let end = argument.map_or(constructor.range(), AstNode::range);
                let construct = self.construct(constructor, argument);
                let construct = construct.unwrap_or(Expr::Broken(Box::default()));
                self.alloc_expr(construct, constructor.range().cover(end))
            }
            Some(ast::Expr::Tag(tag)) => {
                let argument = parts.next();
                let expr = self.tag(tag, argument);
                self.alloc_expr(
                    expr,
                    tag.range().cover(argument.map_or(tag.range(), AstNode::range)),
                )
            }
            function => self.child(function, apply),
        };
        let arguments = self.exprs(parts);
        if arguments.is_empty() {
            return function;
        }
        self.alloc_expr(Expr::Apply { function, arguments }, apply.range())
    }

    fn construct(
        &mut self,
        node: ast::ConstructorExpr,
        argument: Option<ast::Expr>,
    ) -> Option<Expr> {
        let constructor = self.long_name(Some(node))?;
        Some(Expr::Construct {
            constructor,
            argument: argument.map(|argument| self.expr(argument)),
        })
    }

    fn record(&mut self, record: ast::RecordExpr) -> Expr {
        let base = record.base().map(|base| self.expr(base));
        let fields = record.fields().filter_map(|field| {
            let name = self.long_name(field.path())?;
            let value = if field.token(SyntaxKind::Equals).is_some() {
                self.child(field.value(), field)
            } else {
                self.punned_value(name.last)
            };
            Some((name, self.annotated(value, field.annotation(), None)))
        });
        Expr::Record { base, fields: fields.collect() }
    }

    /// Lowers `r.f` or `a.(i)`. With an `assignment`, it is the left side of `<-`.
    fn place(&mut self, place: ast::Expr, assignment: Option<ast::AssignExpr>) -> Expr {
        let new_value = |this: &mut Self| assignment.map(|it| this.child(it.value(), it));
        match place {
            ast::Expr::Field(it) => {
                let record = self.child(it.record(), it);
                match self.long_name(it.path()) {
                    Some(field) => Expr::Field { record, field, new_value: new_value(self) },
                    None => Expr::Broken([record].into_iter().chain(new_value(self)).collect()),
                }
            }
            ast::Expr::Index(it) => Expr::Index {
                kind: it.token(SyntaxKind::LeftParen).map_or(Indexed::String, |_| Indexed::Array),
                collection: self.child(it.collection(), it),
                index: self.child(it.index(), it),
                new_value: new_value(self),
            },
            ast::Expr::CustomIndex(it) => self.custom_index(it, assignment),
            ast::Expr::Name(it) => self.assign_instance_variable(it, assignment),
            other => Expr::Broken([self.expr(other)].into_iter().chain(new_value(self)).collect()),
        }
    }

    fn prefix(&mut self, prefix: ast::PrefixExpr) -> Option<Expr> {
        let operator = prefix.tokens().next()?;
        let operand = self.child(prefix.operand(), prefix);
        if let Expr::Literal(literal) = &self.body[operand]
            && let Some(signed) = signed(operator.text(), literal)
        {
            // The unsigned literal stays in the arena, so it gets an empty range that no cursor can
            // be in.
            self.write_map(|map| map.exprs[operand] = Span::default());
            return Some(Expr::Literal(signed));
        }
        // With Jane Street's preprocessors, `!"%{sexp: t}"` is a format.
        if let Expr::Literal(Literal::String(text)) = &self.body[operand]
            && operator.text() == "!"
            && text.contains(&b'%')
        {
            return Some(Expr::Unchecked(Unchecked::new(
                UncheckedKind::Extensions,
                [Inner::Expr(operand)],
            )));
        }
        let name = match operator.kind() {
            SyntaxKind::Sign => self.name(&format!("~{}", operator.text()), operator.range()),
            _ => self.segment(Segment::of(operator)),
        };
        let function = self.alloc_expr(Expr::Variable(LongName::short(name)), operator.range());
        Some(Expr::Apply { function, arguments: [operand].into() })
    }

    fn infix(&mut self, infix: ast::InfixExpr) -> Option<Expr> {
        let (left, token, right) = infix.parts();
        let token = token?;
        let left = self.child(left, infix);
        let name = self.segment(Segment::of(token));
        if token.kind() == SyntaxKind::ColonColon {
            return Some(Expr::Cons { operator: name, head: left, tail: self.child(right, infix) });
        }
        let operator = self.alloc_expr(Expr::Variable(LongName::short(name)), token.range());
        Some(Expr::Infix { operator, left, right: self.child(right, infix) })
    }

    fn cases<'t>(&mut self, cases: impl Iterator<Item = ast::Case<'t>>) -> Box<[Case]> {
        let lower = |case: ast::Case| Case {
            pattern: self.child_pattern(case.pattern(), case),
            guard: case.guard().map(|guard| self.child(guard.condition(), guard)),
            body: self.child(case.body(), case),
        };
        cases.map(lower).collect()
    }

    /// Lowers the clauses of a `let`. The names that they bind are lowered first, so that editing a
    /// value does not change their ids, which other definitions refer to.
    pub(super) fn clauses<'t>(
        &mut self,
        bindings: impl Iterator<Item = ast::Binding<'t>>,
    ) -> Box<[Clause]> {
        let heads: SmallVec<[_; 2]> =
            bindings.map(|it| (self.child_pattern(it.patterns().next(), it), it)).collect();
        heads.iter().map(|&(pattern, binding)| self.clause(pattern, binding)).collect()
    }

    pub(super) fn clause(&mut self, pattern: PatternId, binding: ast::Binding) -> Clause {
        let parameters = self.parameters(binding.patterns().skip(1));
        if !parameters.is_empty() {
            let body = self.child(binding.body(), binding);
            let body = self.annotated(body, binding.annotation(), None);
            return Clause { pattern, value: self.function_of(&parameters, body, end_of(binding)) };
        }
        let annotation = binding.annotation();
        if annotation.is_some_and(|it| it.token(SyntaxKind::Coerce).is_some()) {
            let value = self.child(binding.body(), binding);
            return Clause { pattern, value: self.annotated(value, annotation, None) };
        }
        let pattern = self.annotated_pattern(pattern, annotation, None);
        let value = self.child(binding.body(), binding);
        match self.body[pattern] {
            Pattern::Annotated { ty, .. }
                if matches!(self.body[ty], TypeExpr::ForallAbstract { .. }) =>
            {
                Clause {
                    pattern,
                    value: self.with_type(value, ty, self.read_map(|map| map.exprs[value].outer)),
                }
            }
            _ => Clause { pattern, value },
        }
    }
}
