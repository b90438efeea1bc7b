//! Patterns and terms that could be written at an expression.

use super::{Analysis, TypedNode};
use crate::base::limits;
use crate::diagnose::HoleFiller;
use crate::hir::{Case, Expr, ExprId, NodeId, PatternId};
use crate::infer;
use crate::infer::{ProblemKind, Questions, TypeId, lint};
use crate::types::{Constructor, Head, Printer, Tag, TypeCon, Witness, print};

impl TypedNode<'_> {
    /// Patterns for the values that this `match` or `function` has no case for.
    pub fn missing_cases(self) -> Vec<String> {
        let (expr, mut analysis) = (self.expr(), self.analysis);
        let Some(cases) = expr.and_then(|it| cases_in(&analysis.body[it])) else {
            return Vec::new();
        };
        let missing = lint::missing_cases(&analysis.body, &mut analysis.inference, cases);
        analysis.patterns(&missing)
    }

    /// A pattern for each form that the value can take. For a `function` they are those of its
    /// argument, and for `a, b` those of both parts in turn. For the whole pattern of a case, they
    /// leave out what the earlier cases match.
    pub fn cases(mut self) -> Vec<String> {
        let forms = match self.node {
            NodeId::Expr(expr) => self.analysis.forms_of_expr(expr),
            NodeId::Pattern(pattern) => self.analysis.forms_of_pattern(pattern),
            _ => None,
        };
        self.analysis.patterns(&forms.unwrap_or_default())
    }

    /// The fields that this record gives no value for.
    pub fn missing_fields(self) -> Vec<String> {
        let names = self.analysis.inference.problems.iter().find_map(|it| match &it.kind {
            ProblemKind::MissingFields(names) if it.node == self.node => Some(names),
            _ => None,
        });
        names.into_iter().flatten().map(|it| it.standalone()).collect()
    }

    /// Small terms that may have the type of this hole, likeliest first.
    pub fn fillings(self) -> Vec<String> {
        let (analysis, questions) =
            (&self.analysis, Questions { probe: self.expr(), ..Questions::default() });
        let inference = infer::infer_with(analysis.task(), questions);
        let Some(probe) = &inference.observations.probe else { return Vec::new() };
        HoleFiller::new(&analysis.body, &analysis.scope, probe).terms(&probe.wanted)
    }
}

fn cases_in(expr: &Expr) -> Option<&[Case]> {
    match expr {
        Expr::Match { cases, .. } | Expr::Function(cases) => Some(cases),
        _ => None,
    }
}

impl Analysis<'_> {
    fn forms_of_expr(&mut self, expr: ExprId) -> Option<Vec<Witness>> {
        let ty = self.type_of(expr.into())?;
        let parts = self.inference.table.head_and_arguments(ty).map(|it| it.1.to_vec());
        match self.body[expr] {
            Expr::Function(_) => self.forms(*parts?.first()?),
            Expr::Tuple(_) => self.combinations(&parts?).or_else(|| self.forms(ty)),
            _ => self.forms(ty),
        }
    }

    fn forms_of_pattern(&mut self, pattern: PatternId) -> Option<Vec<Witness>> {
        let forms = self.forms(self.type_of(pattern.into())?)?;
        let earlier =
            self.body.exprs.values().filter_map(cases_in).find_map(|cases| {
                Some(&cases[..cases.iter().position(|it| it.pattern == pattern)?])
            });
        Some(match earlier {
            Some(earlier @ [_, ..]) => {
                lint::missing_cases(&self.body, &mut self.inference, earlier)
            }
            _ => forms,
        })
    }

    /// The tuples of every form of each of the `parts`, unless those are too many.
    fn combinations(&mut self, parts: &[TypeId]) -> Option<Vec<Witness>> {
        let mut rows = vec![Vec::new()];
        for &part in parts {
            let forms = self.forms(part).unwrap_or(vec![Witness::Any]);
            if rows.len() * forms.len() > limits::WRITTEN_CASES {
                return None;
            }
            let extended = |row: &Vec<Witness>, form: &Witness| {
                [&row[..], std::slice::from_ref(form)].concat()
            };
            rows = rows.iter().flat_map(|row| forms.iter().map(|it| extended(row, it))).collect();
        }
        Some(rows.into_iter().map(|it| Witness::Node(Tag::Tuple(parts.len()), it)).collect())
    }

    /// Each outermost form that a value of type `ty` can take.
    fn forms(&mut self, ty: TypeId) -> Option<Vec<Witness>> {
        let form = |tag, arity| Witness::Node(tag, vec![Witness::Any; arity]);
        match self.inference.table.head_and_arguments(ty)? {
            (Head::Tuple, parts) => Some(vec![form(Tag::Tuple(parts.len()), parts.len())]),
            (Head::LabelledTuple(labels), _) => {
                Some(vec![form(Tag::LabelledTuple(labels.clone()), labels.len())])
            }
            (Head::Row(row), _) if (1..=limits::WRITTEN_CASES).contains(&row.tags.len()) => {
                let tags = row
                    .tags
                    .iter()
                    .map(|&it| form(Tag::Variant(it, None), it.has_argument().into()));
                Some(tags.chain((!row.is_closed).then_some(Witness::Any)).collect())
            }
            (Head::Named(owner), _) => {
                let (owner, declaration) = (owner.clone(), owner.declaration());
                let count =
                    Some(declaration.variants().len()).filter(|&it| it <= limits::WRITTEN_CASES)?;
                let all = (0..count).map(|index| Constructor { owner: owner.clone(), index });
                let mut all =
                    Vec::from_iter(all.map(|it| form(Tag::Constructor(it.clone()), it.arity())));
                // Some constructors of a GADT may not build values of this type.
                all.retain(|it| {
                    !declaration.is_gadt() || lint::is_possible(&mut self.inference.table, it, ty)
                });
                Some(all).filter(|it| !it.is_empty())
            }
            _ => None,
        }
    }

    fn patterns(&self, values: &[Witness]) -> Vec<String> {
        let printer = Printer::in_scope(&self.scope, &[]);
        let qualifier = |owner: &TypeCon| printer.qualifier(owner, &self.scope);
        values.iter().map(|it| print::qualified_witness(it, &qualifier)).collect()
    }
}
