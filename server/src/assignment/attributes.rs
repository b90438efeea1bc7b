//! What the attributes of a solution's definition say.

use hindsight_syntax::{ItemAttribute, Source, SourceKind, SyntaxKind, SyntaxNode, TextRange};

use super::Fault;
use super::forbidden::Ban;

pub(super) const NAMES: [&str; 7] =
    ["points", "given", "requires", "examples", "inputs", "equal", "forbid"];

/// Those that mean something to OCaml, and are left alone.
const OF_OCAML: [&str; 12] = [
    "alert",
    "boxed",
    "deprecated",
    "doc",
    "immediate",
    "inline",
    "noalloc",
    "specialise",
    "tail_mod_cons",
    "unboxed",
    "warnerror",
    "warning",
];

#[derive(Debug, Clone)]
pub(super) struct Attributes {
    pub(super) points: f64,
    pub(super) is_given: bool,
    pub(super) examples: Vec<Code>,
    pub(super) requires: Option<Code>,
    pub(super) inputs: Option<Code>,
    pub(super) equal: Option<Code>,
    pub(super) bans: Vec<Ban>,
}

/// An expression, and the attribute that it is in.
#[derive(Debug, Clone)]
pub(super) struct Code {
    pub(super) text: String,
    pub(super) range: TextRange,
}

impl Default for Attributes {
    fn default() -> Self {
        let (examples, requires, inputs, equal, bans) = Default::default();
        Self { points: 1.0, is_given: false, examples, requires, inputs, equal, bans }
    }
}

impl Attributes {
    pub(super) fn add(&mut self, attribute: &ItemAttribute) -> Result<(), Fault> {
        let (payload, range) = (attribute.payload, attribute.range);
        let fault = |message: String| Fault { range, message };
        let code = |text: &str| Code { text: text.into(), range };
        match attribute.name {
            "points" => {
                let points = payload.parse().ok().filter(|it: &f64| (0.0..1e6).contains(it));
                self.points = points
                    .ok_or_else(|| fault("this needs a number, as in `[@@points 2]`".into()))?;
            }
            "given" => self.is_given = true,
            name if NAMES.contains(&name) && payload.is_empty() => {
                return Err(fault(format!("`[@@{name}]` needs something after its name")));
            }
            "requires" => self.requires = Some(code(payload)),
            "inputs" => self.inputs = Some(code(payload)),
            "equal" => self.equal = Some(code(payload)),
            "examples" => self.examples.extend(expressions(payload).iter().map(|it| code(it))),
            "forbid" => self.bans.extend(Ban::all_in(payload).map_err(fault)?),
            name if OF_OCAML.contains(&name) => {}
            // A misspelt `[@@forbid]` or `[@@given]` would change the marks unseen.
            name => {
                let meant = NAMES.into_iter().find(|it| strsim::damerau_levenshtein(it, name) <= 2);
                return meant.map_or(Ok(()), |it| {
                    Err(fault(format!("there is no attribute `{name}`; did you mean `{it}`?")))
                });
            }
        }
        Ok(())
    }
}

/// The parts of `a; b` or of `[a; b]`.
fn expressions(payload: &str) -> Vec<String> {
    let source = Source::parse(format!("let _ = {payload}"), SourceKind::Implementation);
    let body = source
        .tree()
        .descendants()
        .find(|it| it.kind() == SyntaxKind::Binding)
        .and_then(|it| it.last_child());
    let is_series = |it: &SyntaxNode| {
        matches!(it.kind(), SyntaxKind::SequenceExpr | SyntaxKind::ListExpr)
            && source.errors().next().is_none()
    };
    body.filter(is_series).map_or_else(
        || vec![payload.into()],
        |it| it.children().map(|it| it.text().to_string()).collect(),
    )
}
