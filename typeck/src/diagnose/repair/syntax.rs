//! Repairs of syntax errors.

use hindsight_syntax::{
    ErrorKind, Expected, SyntaxError, SyntaxKind, SyntaxNode, SyntaxToken, TextRange, pasted,
};

use super::{Proposals, Slip, insert, replace};
use crate::diagnose::{Draft, Fix, TrialContext, wording};

/// The most places in which a missing token is tried.
const MAX_PLACES: usize = 24;

/// A diagnostic for each of a definition's syntax errors, with its fixes.
pub(crate) fn diagnose(
    trials: &mut TrialContext,
    tree: &SyntaxNode,
    errors: &[SyntaxError],
) -> Vec<Draft> {
    let with_fixes = |error| {
        let mut draft = wording::syntax_error(error, trials.task.definition.file);
        draft.diagnostic.fixes = fixes(trials, tree, error);
        draft
    };
    errors.iter().map(with_fixes).collect()
}

/// The fixes that make the definition parse and leave it with the fewest other errors.
fn fixes(trials: &mut TrialContext, tree: &SyntaxNode, error: &SyntaxError) -> Vec<Fix> {
    let tokens = tree
        .descendants_with_tokens()
        .filter_map(|it| it.into_token())
        .filter(|it| !it.kind().is_trivia());
    let mut proposals = Proposals { trials, at: None, repairs: Vec::new() };
    proposals.syntax(error, &tokens.collect::<Vec<_>>());
    let repairs = proposals.repairs;
    let mut checked = trials.test_all(repairs);
    checked.sort_by_key(|it| it.all_errors);
    let fewest = checked.first().map(|it| it.all_errors);
    checked
        .into_iter()
        .filter(|it| Some(it.all_errors) == fewest)
        .map(|it| it.repair.fix)
        .take(2)
        .collect()
}

impl Proposals<'_> {
    fn syntax(
        &mut self,
        SyntaxError { kind, range, due_after }: &SyntaxError,
        tokens: &[SyntaxToken],
    ) {
        let (range, written) = (*range, self.text(*range));
        let before = tokens
            .iter()
            .rfind(|it| it.text_range().end() <= range.start())
            .map(SyntaxToken::text_range);
        let mut swap = |title: String, range: TextRange, text: &str| {
            _ = self.propose(Slip::Syntax, title, [replace(range, text)])
        };
        match kind {
            ErrorKind::Unclosed { closer: due, .. } | ErrorKind::Unmatched { partner: due, .. } => {
                self.missing_token(*due, range.cover(due_after.unwrap_or(range)), tokens);
            }
            ErrorKind::Missing { expected: Expected::Token(due), .. } => {
                self.missing_token(*due, range, tokens)
            }
            ErrorKind::Misplaced { expected: Expected::Token(due), .. } => {
                if !written.starts_with(|c: char| c.is_alphanumeric() || "\"'([".contains(c)) {
                    swap(format!("Write `{}`", due.spelling()), range, due.spelling());
                }
                // What follows a missing `->` or `=` may have been read as more of the pattern.
                let line = tokens
                    .iter()
                    .rev()
                    .map(SyntaxToken::text_range)
                    .filter(|it| it.end() <= range.start())
                    .take(4);
                line.reduce(TextRange::cover)
                    .into_iter()
                    .for_each(|it| self.missing_token(*due, it, tokens));
            }
            ErrorKind::Orphan(..) | ErrorKind::TrailingSemicolon | ErrorKind::StrayCommentEnd
                if written.len() == 1 =>
            {
                swap(format!("Remove this `{written}`"), range, "");
            }
            ErrorKind::ElseAfterSemicolon => {
                before.into_iter().for_each(|it| swap("Remove the `;`".into(), it, ""))
            }
            ErrorKind::Missing { .. } if written == "in" => {
                swap("Remove this `in`".into(), range, "")
            }
            ErrorKind::StrayLetIn => {
                swap("Put `;;` before it".into(), TextRange::empty(range.start()), ";; ")
            }
            ErrorKind::NotAssignable => swap("Use `:=`".into(), range, ":="),
            ErrorKind::BadChar => swap(
                "Use double quotes".into(),
                range,
                &format!("\"{}\"", written.trim_matches('\'')),
            ),
            ErrorKind::BareArgument(_) => {
                let rest = tokens.last().map_or(range, |last| range.cover(last.text_range()));
                for end in self.places(rest, tokens) {
                    self.propose(
                        Slip::Syntax,
                        "Put it in parentheses".into(),
                        [insert(range.start(), "("), insert(end.end(), ")")],
                    );
                }
            }
            ErrorKind::BadCharacter(_) => {
                let plain = |token: &SyntaxToken| {
                    Some(replace(token.text_range(), pasted::plain(token.text())?.as_str()))
                };
                let edits = tokens
                    .iter()
                    .filter(|it| it.kind() == SyntaxKind::BadCharacter)
                    .filter_map(plain);
                self.propose(Slip::Syntax, "Use the plain characters of a keyboard".into(), edits);
            }
            _ => {}
        }
    }

    /// Proposes the token `due` after each token of `within`, and in place of any misspelling of
    /// it.
    fn missing_token(&mut self, due: SyntaxKind, within: TextRange, tokens: &[SyntaxToken]) {
        let word = due.spelling();
        let inside = tokens.iter().filter(|it| within.contains_range(it.text_range()));
        let is_misspelt = |it: &&SyntaxToken| {
            word.len() > 3
                && it.text().len() < 8
                && strsim::osa_distance(&it.text().to_lowercase(), word) <= 1
        };
        for token in inside.filter(is_misspelt).take(MAX_PLACES) {
            self.propose(
                Slip::Syntax,
                format!("Write `{word}`"),
                [replace(token.text_range(), word)],
            );
        }
        let is_bracket = word.ends_with([')', ']', '}']);
        let wrong = tokens
            .iter()
            .find(|it| it.text_range().start() >= within.end())
            .filter(|it| is_bracket && it.text().ends_with([')', ']', '}']));
        if let Some(token) = wrong {
            self.propose(
                Slip::Syntax,
                format!("Close it with `{word}`"),
                [replace(token.text_range(), word)],
            );
        }
        for place in self.places(within, tokens) {
            let text = if is_bracket { word.into() } else { format!(" {word}") };
            let after =
                Some(self.text(place)).filter(|it| it.len() <= 24 && !it.contains(['\n', '\r']));
            let title = format!(
                "Add `{word}`{}",
                after.map(|it| format!(" after `{it}`")).unwrap_or_default()
            );
            self.propose(Slip::Syntax, title, [insert(place.end(), &text)]);
        }
    }

    /// The tokens of `within` after which something may be missing. Those that end a line come
    /// first, from the top, and then the others, from the end.
    fn places(&self, within: TextRange, tokens: &[SyntaxToken]) -> Vec<TextRange> {
        let inside =
            tokens.iter().map(SyntaxToken::text_range).filter(|it| within.contains_range(*it));
        let ends_line = |token: &TextRange| {
            let rest = self
                .trials
                .text
                .get(token.end().into()..)
                .unwrap_or_default()
                .trim_start_matches([' ', '\t']);
            rest.is_empty() || rest.starts_with(['\n', '\r']) || rest.starts_with("(*")
        };
        let (ends, others): (Vec<_>, Vec<_>) = inside.partition(ends_line);
        ends.into_iter()
            .take(MAX_PLACES / 2)
            .chain(others.into_iter().rev())
            .take(MAX_PLACES)
            .collect()
    }
}
