//! Patterns and terms that could be written at an expression.

use hindsight_syntax::TextRange;

use super::Analysis;
use crate::base::{FileId, limits};
use crate::diagnose::HoleFiller;
use crate::driver::Project;
use crate::hir::{Case, Expr};
use crate::infer;
use crate::infer::{ProblemKind, Questions, TypeId, lint};
use crate::types::{Constructor, Head, Printer, Tag, TypeCon, Witness, print};

impl Project {
    /// Patterns for the values that the `match` or `function` at `range` has no case for.
    pub fn missing_cases(&self, file: FileId, range: TextRange) -> Vec<String> {
        let found = self.analyses_at(file, range.start()).find_map(|mut analysis| {
            let cases = cases_in(&analysis.body[analysis.expr_at(range)?])?;
            let missing = lint::missing_cases(&analysis.body, &mut analysis.inference, cases);
            Some(analysis.patterns(&missing))
        });
        found.unwrap_or_default()
    }

    /// A pattern for each form that the value of the expression at `range` can take. For a
    /// `function` they are those of its argument, and for `a, b` those of both parts in turn.
    pub fn cases_of(&self, file: FileId, range: TextRange) -> Vec<String> {
        let found = self.analyses_at(file, range.start()).find_map(|mut analysis| {
            let expr = analysis.expr_at(range)?;
            let ty = analysis.type_of(expr.into())?;
            let parts = analysis.inference.table.head_and_arguments(ty).map(|it| it.1.to_vec());
            let forms = match analysis.body[expr] {
                Expr::Function(_) => analysis.forms(*parts?.first()?),
                Expr::Tuple(_) => analysis.combinations(&parts?).or_else(|| analysis.forms(ty)),
                _ => analysis.forms(ty),
            }?;
            Some(analysis.patterns(&forms))
        });
        found.unwrap_or_default()
    }

    /// Patterns that together match what the `_` at `range` does. If that is the whole pattern of a
    /// case, they leave out what the earlier cases match.
    pub fn cases_of_wildcard(&self, file: FileId, range: TextRange) -> Vec<String> {
        let found = self.analyses_at(file, range.start()).find_map(|mut analysis| {
            let within = range.checked_sub(analysis.start)?;
            let (wildcard, _) = analysis.map.patterns.iter().find(|(_, it)| it.bare == within)?;
            let mut forms = analysis.forms(analysis.type_of(wildcard.into())?)?;
            let earlier = analysis.body.exprs.values().filter_map(cases_in).find_map(|cases| {
                Some(&cases[..cases.iter().position(|it| it.pattern == wildcard)?])
            });
            if let Some(earlier @ [_, ..]) = earlier {
                forms = lint::missing_cases(&analysis.body, &mut analysis.inference, earlier);
            }
            Some(analysis.patterns(&forms))
        });
        found.unwrap_or_default()
    }

    /// The fields that the record at `range` gives no value for.
    pub fn missing_fields(&self, file: FileId, range: TextRange) -> Vec<String> {
        let found = self.analyses_at(file, range.start()).find_map(|analysis| {
            let record = analysis.expr_at(range)?;
            analysis.inference.problems.iter().find_map(|it| match &it.kind {
                ProblemKind::MissingFields(names) if it.node == record.into() => {
                    Some(names.iter().map(|it| it.standalone().to_string()).collect())
                }
                _ => None,
            })
        });
        found.unwrap_or_default()
    }

    /// Small terms that may have the type of the hole at `range`, likeliest first.
    pub fn fillings(&self, file: FileId, range: TextRange) -> Vec<String> {
        let found = self.analyses_at(file, range.start()).find_map(|analysis| {
            let questions =
                Questions { probe: Some(analysis.expr_at(range)?), ..Questions::default() };
            let inference = infer::infer_with(analysis.task(), questions);
            let probe = inference.observations.probe.as_ref()?;
            Some(HoleFiller::new(&analysis.body, &analysis.scope, probe).terms(&probe.wanted))
        });
        found.unwrap_or_default()
    }
}

fn cases_in(expr: &Expr) -> Option<&[Case]> {
    match expr {
        Expr::Match { cases, .. } | Expr::Function(cases) => Some(cases),
        _ => None,
    }
}

impl Analysis<'_> {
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
            (Head::Named(owner), _) => {
                let count = owner.declaration().variants().len();
                let all = (0..count).map(|index| Constructor { owner: owner.clone(), index });
                let all = all.map(|it| form(Tag::Constructor(it.clone()), it.arity()));
                (1..=limits::WRITTEN_CASES).contains(&count).then(|| all.collect())
            }
            (Head::Arrow | Head::Labelled(_), _) => None,
        }
    }

    fn patterns(&self, values: &[Witness]) -> Vec<String> {
        let printer = Printer::in_scope(&self.scope, &[]);
        let qualifier = |owner: &TypeCon| printer.qualifier(owner, &self.scope);
        values.iter().map(|it| print::qualified_witness(it, &qualifier)).collect()
    }
}
