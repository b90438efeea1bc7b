//! Describes a suspect to the model.
//!
//! An attribute is a name and a value, such as `kind=int`. A feature is one attribute or a pair,
//! such as `kind=int role=tail`, and `weights.txt` gives each a weight. No attribute holds a name
//! that the user chose: a variable is described by how it is bound, and a user's type as
//! `declared`.
//!
//! | attribute of a suspect | value |
//! | --- | --- |
//! | `kind`, `size`, `kind-of-first` | its form, its number of nodes, and the form of its first child |
//! | `name`, `uses` | the library value that it is or calls; how often its variable is used |
//! | `role`, `parent`, `sibling`, `callee` | its role, its neighbours, and the library function that it is given to |
//! | `within` | whether its `let` is local, and whether that defines a function |
//! | `idle` | how many levels up the nearest unused variable is bound |
//! | `hole` | whether a hole here ends all conflicts, or only some |
//! | `below`, `deepest`, `order` | how many of its children are suspects, and its position among all |
//! | `conflict`, `rule`, `clash` | the kind of failure, the constraint that failed, and the two heads |
//! | `site`, `source` | where it is from that constraint, and from where each type was made |
//! | `has`, `wanted`, `types`, `gap` | its type, the type that its place wants, and how those differ |
//! | `repair`, `repairs` | the kinds of repair that work here, and how many |

mod repairs;

use super::search::{Conflict, Suspect};
use crate::diagnose::TrialContext;
use crate::diagnose::repair::CheckedRepair;
use crate::hir::{Expr, ExprId, Literal, NameId, NodeId, Pattern, Role};
use crate::infer::{MismatchKind, Rule};
use crate::types::{Head, Type, may_unify};

/// The attributes that are also features in pairs: the first of a row with each of the others.
const PAIRS: [(&str, &str); 12] = [
    (
        "kind",
        "role parent has wanted site source hole deepest types gap repair idle rule uses conflict below",
    ),
    ("role", "has wanted site source hole deepest types gap repair idle size conflict within name"),
    ("name", "wanted site hole gap rule types"),
    ("site", "rule conflict hole source gap repair size clash"),
    ("gap", "conflict repair source parent"),
    ("types", "parent source"),
    ("callee", "kind gap site"),
    ("parent", "kind-of-first sibling site"),
    ("hole", "size repair deepest"),
    ("sibling", "kind role"),
    ("idle", "size within site"),
    ("clash", "kind role"),
];

pub(super) struct Features<'a> {
    trials: &'a TrialContext<'a>,
    conflict: &'a Conflict<'a>,
    suspects: &'a [Suspect],
    repairs: &'a [(usize, CheckedRepair)],
}

type Attributes = Vec<(&'static str, String)>;

impl<'a> Features<'a> {
    pub(super) fn new(
        trials: &'a TrialContext,
        conflict: &'a Conflict,
        suspects: &'a [Suspect],
        repairs: &'a [(usize, CheckedRepair)],
    ) -> Self {
        Self { trials, conflict, suspects, repairs }
    }

    pub(super) fn of_suspect(&self, index: usize) -> Vec<String> {
        let suspect = &self.suspects[index];
        let attributes = [
            self.form_attributes(suspect.expr),
            self.context_attributes(suspect.expr),
            self.conflict_attributes(index),
            self.type_attributes(suspect),
        ]
        .concat();
        let named =
            |wanted: &'static str| attributes.iter().filter(move |(name, _)| *name == wanted);
        let mut features: Vec<String> =
            attributes.iter().map(|(name, value)| [name, "=", value].concat()).collect();
        for (first, others) in PAIRS {
            for (_, a) in named(first) {
                features.extend(
                    others
                        .split(' ')
                        .flat_map(named)
                        .map(|(second, b)| [first, "=", a, " ", second, "=", b].concat()),
                );
            }
        }
        features
    }

    /// Attributes of the expression itself.
    fn form_attributes(&self, expr: ExprId) -> Attributes {
        let body = self.trials.body;
        let (mut size, mut pending) = (0, vec![expr]);
        while let Some(next) = pending.pop()
            && size < 64
        {
            size += 1;
            body[next].for_each_child(|child| pending.push(child));
        }
        let mut attributes = vec![("kind", self.kind(expr)), ("size", bucket(size))];
        let head = match body[expr] {
            Expr::Apply { function: head, .. } | Expr::Infix { operator: head, .. } => head,
            _ => expr,
        };
        attributes
            .extend(self.library_name(head).map(|name| {
                ("name", format!("{}{name}", if head == expr { "" } else { "call:" }))
            }));
        let mut children = Vec::new();
        body[expr].for_each_child(|child| children.push(child));
        attributes.extend(children.first().map(|&first| ("kind-of-first", self.kind(first))));
        if let Some(binder) = self.binder(expr) {
            let uses = self
                .trials
                .facts
                .resolutions
                .values()
                .filter(|it| it.binder() == Some(binder))
                .count();
            attributes.push(("uses", bucket(uses - 1)));
        }
        attributes
    }

    /// Attributes of the code around the expression.
    fn context_attributes(&self, expr: ExprId) -> Attributes {
        let (body, parents) = (self.trials.body, self.trials.parents);
        let mut attributes = vec![("role", self.role(expr))];
        if let Some(parent) = parents.parent(expr) {
            attributes.push(("parent", format!("{}:{}", self.kind(parent), self.role(parent))));
            body[parent].for_each_child(|sibling| {
                let is_near = attributes.len() < 6
                    && sibling != expr
                    && !matches!(parents.role(sibling), Role::Callee | Role::Operator);
                attributes.extend(is_near.then(|| ("sibling", self.kind(sibling))));
            });
        }
        match parents.role(expr) {
            Role::Argument { function, index } => attributes
                .extend(self.library_name(function).map(|it| ("callee", format!("{it}:{index}")))),
            Role::Left(operator) | Role::Right(operator) => {
                attributes.extend(self.library_name(operator).map(|it| ("callee", it)))
            }
            _ => {}
        }
        let definition =
            parents.ancestors(expr).find(|&it| matches!(parents.role(it), Role::LetValue(_)));
        if let Some(value) = definition {
            let reach = if parents.parent(value).is_some() { "local" } else { "top" };
            let what = if matches!(body[value], Expr::Fun { .. } | Expr::Function(_)) {
                "function"
            } else {
                "value"
            };
            attributes.push(("within", format!("{reach}-{what}")));
        }
        // A variable that is bound around here and never used suggests unfinished code.
        let binds_unused = |pattern| {
            body.any_pattern(
                pattern,
                &|it| matches!(it, Pattern::Variable(name) if self.trials.uses.is_unused(*name)),
            )
        };
        let unused_above = parents
            .ancestors(expr)
            .take(32)
            .position(|it| body[it].patterns().into_iter().take(16).any(binds_unused));
        attributes.push(("idle", unused_above.map_or("none".into(), bucket)));
        attributes
    }

    /// Attributes of the suspect's part in the conflict.
    fn conflict_attributes(&self, index: usize) -> Attributes {
        let (parents, mismatch) = (self.trials.parents, self.conflict.mismatch);
        let Suspect { expr, failures, contains_other_conflict, .. } = self.suspects[index];
        let fewest = self.suspects.iter().map(|it| it.failures).min().unwrap_or(0);
        let below = self.suspects.iter().filter(|it| parents.parent(it.expr) == Some(expr)).count();
        let hole = if contains_other_conflict {
            "covers"
        } else if failures == 0 {
            "cures"
        } else if failures == fewest {
            "helps-most"
        } else {
            "helps"
        };
        let conflict =
            if matches!(mismatch.cause, MismatchKind::Clash(..)) { "clash" } else { "cycle" };

        let mut attributes = vec![
            ("hole", hole.into()),
            ("below", bucket(below)),
            ("deepest", (below == 0).to_string()),
            ("conflict", conflict.into()),
            ("rule", self.broken_rule().into()),
            ("site", self.relation(expr, mismatch.reason.node)),
            ("order", format!("{}-from-last", bucket(self.suspects.len() - 1 - index))),
        ];
        if let MismatchKind::Clash(a, b) = &mismatch.cause {
            attributes.push(("clash", format!("{}/{}", head(a), head(b))));
        }
        let sources = ["actual", "expected"]
            .into_iter()
            .zip(mismatch.sources)
            .filter_map(|(side, it)| Some((side, self.relation(expr, it?))));
        attributes.extend(
            sources
                .filter(|(_, it)| !it.starts_with("apart"))
                .map(|(side, it)| ("source", format!("{side}:{it}"))),
        );
        let mut slips: Vec<&str> = self
            .repairs
            .iter()
            .filter(|(at, _)| *at == index)
            .map(|(_, it)| it.repair.slip.into())
            .collect();
        slips.dedup();
        attributes.push((
            "repairs",
            format!("{}-of-{}", bucket(slips.len()), bucket(self.repairs.len())),
        ));
        attributes.extend(slips.is_empty().then(|| ("repair", "none".into())));
        attributes.extend(slips.into_iter().map(|slip| ("repair", slip.into())));
        attributes
    }

    /// The kind of constraint that failed.
    fn broken_rule(&self) -> &'static str {
        let (body, mismatch) = (self.trials.body, self.conflict.mismatch);
        match mismatch.reason.rule {
            Rule::Parent => match self.trials.parents.role_of_node(mismatch.reason.node) {
                Role::Left(_) | Role::Right(_) => "operand",
                Role::Head | Role::Tail => "constructor-argument",
                Role::AccessedRecord(_) | Role::RecordBase => "record",
                Role::Index | Role::LoopBound => "integer",
                Role::Case { is_handler: true } => "handler",
                Role::LetValue(it) if matches!(body[it], Pattern::Annotated { .. }) => "annotated",
                role => role.into(),
            },
            Rule::Application { .. } if mismatch.actual.as_arrow().is_none() => "not-a-function",
            rule => rule.into(),
        }
    }

    /// The type that it has, and the type that its place wants.
    fn type_attributes(&self, suspect: &Suspect) -> Attributes {
        let Some(probe) = &suspect.probe else { return Vec::new() };
        let (has, wanted) = (&probe.has, &probe.wanted);
        let is_inside = |part: &Type, whole: &Type| {
            whole.arguments().last().is_some_and(|last| may_unify(part, last))
        };
        let gap = match () {
            () if probe.mismatch.is_none() => "none",
            () if head(has) == head(wanted) => "within",
            () if is_inside(has, wanted) => "wants-more",
            () if is_inside(wanted, has) => "has-more",
            () => "other",
        };
        vec![
            ("has", head(has)),
            ("wanted", head(wanted)),
            ("types", format!("{}/{}", head(has), head(wanted))),
            ("gap", gap.into()),
        ]
    }

    /// Where `expr` is in the tree from `node`, such as `above-2` or `beside-before`.
    fn relation(&self, expr: ExprId, node: NodeId) -> String {
        let parents = self.trials.parents;
        let Some(other) = parents.enclosing_expr(node) else { return "apart".into() };
        let mark = if matches!(node, NodeId::Pattern(_)) { "-pattern" } else { "" };
        let steps = |from, to| parents.ancestors(from).position(|it| it == to);
        match (steps(other, expr), steps(expr, other)) {
            (Some(0), _) => format!("same{mark}"),
            (Some(up), _) => format!("above-{}{mark}", bucket(up)),
            (_, Some(down)) => format!("below-{}{mark}", bucket(down)),
            _ if parents.parent(expr) == parents.parent(other) => {
                format!("beside-{}{mark}", if expr < other { "before" } else { "after" })
            }
            _ => format!("apart-{}{mark}", if expr < other { "before" } else { "after" }),
        }
    }

    fn role(&self, expr: ExprId) -> String {
        let role = self.trials.parents.role(expr);
        match role {
            Role::Argument { function, index } => {
                format!("argument-{}-of-{}", index.min(2), self.kind(function))
            }
            Role::Component(index) => format!("component-{}", index.min(2)),
            _ => <&str>::from(role).into(),
        }
    }

    fn kind(&self, expr: ExprId) -> String {
        let body = self.trials.body;
        match &body[expr] {
            Expr::Literal(Literal::Int(_, Some(0))) => "zero".into(),
            Expr::Literal(Literal::String(text)) if text.is_empty() => "empty-string".into(),
            Expr::Literal(literal) => <&str>::from(literal).into(),
            Expr::Variable(_) => self.variable_kind(expr).into(),
            Expr::Apply { function, arguments } => {
                format!("call-{}-of-{}", arguments.len().min(3), self.variable_kind(*function))
            }
            Expr::Construct { constructor, argument } => match body[constructor.last].as_str() {
                builtin @ ("[]" | "()" | "Some" | "None") => builtin.into(),
                "true" | "false" => "truth".into(),
                _ => if argument.is_some() { "construct" } else { "constant" }.into(),
            },
            Expr::List(elements) if elements.len() == 1 => "singleton".into(),
            Expr::If { otherwise: None, .. } => "if-without-else".into(),
            other => <&str>::from(other).into(),
        }
    }

    fn variable_kind(&self, expr: ExprId) -> &'static str {
        let (body, parents) = (self.trials.body, self.trials.parents);
        let Some(binder) = self.binder(expr) else {
            return match body[expr] {
                Expr::Variable(_) if self.library_name(expr).is_some() => "library",
                Expr::Variable(_) => "global",
                _ => "expression",
            };
        };
        let binds = |pattern| body.any_pattern(pattern, &|it| *it == Pattern::Variable(binder));
        let kind = |above: ExprId| match (parents.role(above), &body[above]) {
            (Role::LetValue(pattern), _) if binds(pattern) => Some("recursive"),
            (_, binding) => {
                binding.patterns().into_iter().find(|&it| binds(it)).map(|pattern| match binding {
                    Expr::Fun { .. } => "parameter",
                    Expr::Let { .. } if body.simple_name(pattern).is_some() => "local",
                    _ => "matched",
                })
            }
        };
        parents.ancestors(expr).find_map(kind).unwrap_or("local")
    }

    fn binder(&self, expr: ExprId) -> Option<NameId> {
        self.trials.facts.binder_of(self.trials.body, expr)
    }

    fn library_name(&self, expr: ExprId) -> Option<String> {
        self.trials.facts.library_name_of(self.trials.body, expr).map(String::from)
    }
}

fn head(ty: &Type) -> String {
    match ty {
        Type::Apply(Head::Arrow, _) => "function".into(),
        Type::Apply(Head::Tuple, _) => "tuple".into(),
        Type::Apply(Head::Named(it), _) if it.declaration().origin.definition.file.is_bundled() => {
            it.path().name().map(|name| name.to_string()).unwrap_or_default()
        }
        Type::Apply(..) => "declared".into(),
        _ => "any".into(),
    }
}

fn bucket(count: usize) -> String {
    match count {
        0..=3 => count.to_string(),
        4..=6 => "4+".into(),
        7..=12 => "7+".into(),
        13..=30 => "13+".into(),
        _ => "31+".into(),
    }
}
