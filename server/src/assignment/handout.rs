//! The handout: what is given, the doc comments, and a typed stub for each item. Only those are taken
//! from the solution's text.

use hindsight_syntax::{Source, SourceKind, SyntaxKind, TextRange, TextSize};
use hindsight_typeck::Typed;
use itertools::Itertools;

use super::observation::Ending;
use super::outline::{Content, Entry, Outline, Value};
use super::session::{LIMITS, Session};
use super::testing::Test;
use super::{Assignment, Fault, Item};
use hindsight_eval::Machine;

/// The argument of the `failwith` that a stub is.
const TO_DO: &str = "\"to do\"";

struct Handout<'a> {
    assignment: &'a Assignment,
    source: &'a Source,
    /// Those that are items or given. A later definition of the same name hides an earlier one.
    values: Vec<&'a Value>,
}

impl Assignment {
    /// It fails, with its text, if that has an error.
    pub(crate) fn handout(&self) -> Result<String, (String, Fault)> {
        let source = Source::parse(self.solution.as_str(), SourceKind::Implementation);
        let outline = Outline::with_attributes(&source).unwrap_or_default();
        let handout =
            Handout { assignment: self, source: &source, values: outline.values().collect() };
        let mut paragraphs =
            Vec::from_iter(outline.entries.iter().flat_map(|it| handout.entry(it, false)));
        // An example may use a later item, so they come last.
        paragraphs.extend(self.items.iter().map(examples).filter(|it| !it.is_empty()));
        let text = paragraphs.join("\n\n") + "\n";
        match Session::new(&text, Machine::new(LIMITS)).errors().first() {
            Some(error) => {
                let message = format!(
                    "the handout would have an error, perhaps for lack of a `[@@given]`: {}",
                    error.headline()
                );
                Err((text, Fault { range: error.range, message }))
            }
            None => Ok(text),
        }
    }
}

impl Handout<'_> {
    fn entry(&self, entry: &Entry, is_sealed: bool) -> Vec<String> {
        let text = self.source.text();
        let whole = || {
            vec![
                self.comment(entry.name_start)
                    + &entry.text(text)
                    + self.comment_of_last_member(entry),
            ]
        };
        match &entry.content {
            Content::Comment => vec![text[entry.range].into()],
            _ if entry.is_given => whole(),
            Content::Values(values) => values.iter().filter_map(|it| self.stub(it)).collect(),
            Content::Types(types) if is_sealed => {
                types.iter().filter_map(|it| self.sealed_type(entry, it)).collect()
            }
            Content::Types(_) | Content::Declaration(_) => whole(),
            Content::Module { inside, is_sealed, entries, .. } => {
                let (start, end) = (
                    &text[TextRange::new(entry.range.start(), inside.start())],
                    &text[TextRange::new(inside.end(), entry.range.end())],
                );
                let body = entries.iter().flat_map(|it| self.entry(it, *is_sealed)).join("\n\n");
                vec![format!(
                    "{}{start}\n{}\n{end}",
                    self.comment(entry.name_start),
                    textwrap::indent(&body, "  ")
                )]
            }
            Content::Statement => Vec::new(),
        }
    }

    /// How a module represents an abstract type is part of the answer. A type that its signature does
    /// not have at all is left out.
    fn sealed_type(&self, entry: &Entry, (name, range): &(String, TextRange)) -> Option<String> {
        let text = self.source.text();
        let declaration = &text[*range];
        let squeezed = |it: &str| it.split_whitespace().join(" ");
        let elsewhere = squeezed(&text[..entry.range.start().into()]);
        let head = declaration.split('=').next().unwrap_or(name).trim();
        if elsewhere.contains(&squeezed(declaration)) {
            return Some(format!("type {declaration}"));
        }
        elsewhere
            .split(" type ")
            .skip(1)
            .any(|it| {
                it.split(' ')
                    .take_while(|it| it.starts_with(['\'', '(', '+', '-']) || it == name)
                    .any(|it| it == name)
            })
            .then(|| format!("type {head} = unit (* to do *)"))
    }

    fn stub(&self, value: &Value) -> Option<String> {
        self.values.iter().find(|it| it.name_range == value.name_range && it.is_marked())?;
        let own_name = &self.source.text()[value.name_range];
        let comment = self.comment(value.name_range.start());
        let parameter_name = |at: usize| {
            value.parameters.get(at).cloned().flatten().unwrap_or_else(|| format!("x{}", at + 1))
        };
        let Some(item) = self.assignment.values.iter().find(|it| it.name == value.name) else {
            let parameters: String =
                (0..value.parameters.len()).map(|at| format!(" {}", parameter_name(at))).collect();
            return value
                .is_in_functor
                .then(|| format!("{comment}let {own_name}{parameters} = failwith {TO_DO}"));
        };
        // Inside its module, a type does not have that module's name.
        let prefix = value.name.strip_suffix(own_name).unwrap_or_default();
        let local = |ty: &str| if prefix.is_empty() { ty.into() } else { ty.replace(prefix, "") };
        let parameter =
            |(at, (label, it)): (usize, &(String, Typed))| match label.split_at_checked(1) {
                Some(("?", name)) if it.text.contains(['*', '>']) => {
                    format!(" ?({name} : ({}) option)", local(&it.text))
                }
                Some(("?", name)) => format!(" ?({name} : {} option)", local(&it.text)),
                Some((_, name)) => format!(" ~({name} : {})", local(&it.text)),
                None if it.text == "unit" => " ()".into(),
                None => format!(" ({} : {})", parameter_name(at), local(&it.text)),
            };
        let (count, result) = &item.written_result;
        let parameters: String =
            item.parameters.iter().take(*count).enumerate().map(parameter).collect();
        Some(format!(
            "{comment}let {own_name}{parameters} : {} =\n  failwith {TO_DO}",
            local(result)
        ))
    }

    /// The doc comment of the name that starts there, with a line break.
    fn comment(&self, name: TextSize) -> String {
        self.source
            .doc_comment(name)
            .map(|it| {
                format!(
                    "(** {it} *)
"
                )
            })
            .unwrap_or_default()
    }

    /// That of a type's last constructor lies after the type's own text.
    fn comment_of_last_member(&self, entry: &Entry) -> &str {
        let rest = &self.source.text()[entry.range.end().into()..];
        let is_commented = matches!(entry.content, Content::Types(_))
            && rest.trim_start_matches(' ').starts_with("(**");
        let line = rest.split(['\r', '\n']).next().unwrap_or_default().trim_end();
        if is_commented && line.ends_with("*)") && line.matches("*)").count() == 1 {
            line
        } else {
            ""
        }
    }
}

/// Each is an `assert` of its own, so that an editor shows which hold.
fn examples(item: &Item) -> String {
    let assertion = |Test { text, expected, .. }: &Test| {
        let call = if is_operand(text) { text.clone() } else { format!("({text})") };
        let condition = match &expected.ending {
            _ if !expected.output.is_empty() => {
                return format!(
                    "(* This should print {}. *)\nlet _ = {text}",
                    hindsight_syntax::literal::write_string(&expected.output)
                );
            }
            Ending::Value(datum) if datum.text == "true" => text.clone(),
            Ending::Value(datum) if item.attributes.equal.is_some() => {
                return format!("(* One right result is {}. *)\nlet _ = {text}", datum.text);
            }
            Ending::Value(datum) if datum.is_float() => {
                format!("abs_float ({call} -. ({})) < 1e-9", datum.text)
            }
            Ending::Value(datum) if datum.is_written_whole() => format!("{call} = {}", datum.text),
            Ending::Exception(raised) if raised.starts_with("Failure ") => {
                format!("match {text} with _ -> false | exception Failure why -> why <> {TO_DO}")
            }
            Ending::Exception(raised) if raised.starts_with("Invalid_argument ") => {
                format!("match {text} with _ -> false | exception Invalid_argument _ -> true")
            }
            Ending::Exception(raised) => {
                format!("match {text} with _ -> false | exception {raised} -> true")
            }
            _ => return format!("let _ = {text}"),
        };
        format!("let () = assert ({condition})")
    };
    item.tests.iter().filter(|it| it.call.is_none()).map(assertion).join("\n")
}

/// Whether it needs no parentheses before `=`.
fn is_operand(text: &str) -> bool {
    let tree = Source::parse(text, SourceKind::Implementation).tree();
    let kind = tree.descendants().nth(2).map(|it| it.kind());
    matches!(kind, Some(SyntaxKind::ApplyExpr | SyntaxKind::NameExpr | SyntaxKind::OpenExpr))
}
