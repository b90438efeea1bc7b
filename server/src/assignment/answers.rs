//! A submission, with the handout's definitions that it lacks, and all that can be told of an answer
//! without running it.

use hindsight_eval::Machine;
use hindsight_syntax::text::{count_breaks, replace};
use hindsight_syntax::{Source, SourceKind, SyntaxKind, TextEdit, TextRange, TextSize};
use hindsight_typeck::Code;
use hindsight_typeck::program::{LibraryName, Span, standalone};

use super::outline::Outline;
use super::session::Session;
use super::{Assignment, Item, Mark, Verdict};

/// A top-level definition that is in the handout as it is.
pub(super) struct Given {
    /// What it declares, such as `type tree`.
    keys: Vec<String>,
    /// The same for the earlier definitions that it may use.
    needs: Vec<String>,
    text: String,
}

impl Given {
    pub(super) fn all_in(outline: &Outline, solution: &str) -> Vec<Self> {
        let (mut all, mut earlier) = (Vec::new(), Vec::<String>::new());
        for entry in &outline.entries {
            let (keys, text) = (entry.keys(), entry.text(solution));
            let may_be_used = |key: &&String| {
                key.strip_prefix("let ").is_none_or(|name| {
                    position_of(name.trim_matches(['(', ' ', ')']), &text).is_some()
                })
            };
            let needs = earlier.iter().filter(may_be_used).cloned().collect();
            earlier.extend(keys.iter().cloned());
            if entry.is_handed_out_whole() && !keys.is_empty() {
                all.push(Self { keys, needs, text });
            }
        }
        all
    }
}

/// Where `words` first occurs, and not as a part of a longer name.
fn position_of(words: &str, text: &str) -> Option<usize> {
    let is_in_name = |it: char| it.is_alphanumeric() || it == '_' || it == '\'';
    let is_whole = |&at: &usize| {
        !(text[..at].ends_with(is_in_name) || text[at + words.len()..].starts_with(is_in_name))
    };
    text.match_indices(words)
        .map(|it| it.0)
        .find(|at| !words.starts_with(is_in_name) || is_whole(at))
}

/// So that the layout of a type, and a `|` before its first constructor, make no difference.
fn squeezed(text: &str) -> String {
    text.replace(|it: char| it.is_whitespace() || it == '|', "")
}

/// Text that is pasted from a toplevel has `# ` before each phrase, and answers such as `val f : …`,
/// which would hide `f`. Both become `;;`, and every line stays where it is.
fn without_pasted_parts(text: &str) -> Source {
    let parse = |text: &str| Source::parse(text, SourceKind::Implementation);
    let blanked = |source: Source, ranges: Vec<TextRange>| {
        let blank = |range| {
            replace(range, format!(";;{}", "\n".repeat(count_breaks(&source.text()[range]))))
        };
        let edits = Vec::from_iter(ranges.into_iter().map(blank));
        TextEdit::apply(source.text(), &edits)
            .filter(|_| !edits.is_empty())
            .map_or(source, |it| parse(&it))
    };
    let source = parse(text);
    let starts = text
        .match_indices("# ")
        .map(|it| it.0)
        .filter(|&at| at == 0 || text[..at].ends_with(['\r', '\n']));
    let prompts = starts.map(|at| TextRange::at(TextSize::new(at as u32), 1.into()));
    let is_prompt =
        |it: &TextRange| source.token_at(it.start()).is_some_and(|it| it.0.text() == "#");
    let prompts = prompts.filter(is_prompt).collect();
    let source = blanked(source, prompts);
    let answers = source
        .tree()
        .children()
        .filter(|it| it.first_token().is_some_and(|it| it.kind() == SyntaxKind::ValKw));
    blanked(source, answers.map(|it| it.text_range()).collect())
}

/// The key of the definition that would hide this name of the library.
pub(super) fn key_of(name: &LibraryName) -> String {
    match name.module {
        "Stdlib" => format!("let {}", standalone(name.member.name)),
        module => format!("module {}", module.split('.').next().unwrap_or(module)),
    }
}

pub(super) struct Answers<'a> {
    pub(super) session: Session,
    outline: Outline,
    given: &'a [Given],
    /// Where the definitions that the student left out have been put.
    added: Vec<(TextRange, &'a Given)>,
    /// A clause to end a message with, if one of the handout's types is declared in another way.
    pub(super) changed_type: String,
}

impl<'a> Answers<'a> {
    pub(super) fn new(submission: &str, assignment: &'a Assignment, machine: Machine) -> Self {
        let source = without_pasted_parts(submission);
        let (submission, own) = (source.text(), Outline::of(&source));
        let (declared, mut text, mut added, mut copied) =
            (own.keys(), String::new(), Vec::new(), 0);
        for given in
            assignment.given.iter().filter(|it| !it.keys.iter().any(|it| declared.contains(it)))
        {
            let last_needed =
                own.entries.iter().rfind(|it| it.keys().iter().any(|it| given.needs.contains(it)));
            let place = last_needed.map_or(0, |it| it.range.end().into()).max(copied);
            text += &submission[std::mem::replace(&mut copied, place)..place];
            let addition = format!("\n;;\n{}\n;;\n", given.text);
            added.push((TextRange::at(TextSize::of(&text), TextSize::of(&addition)), given));
            text += &addition;
        }
        let mut session = Session::new(&(text + &submission[copied..]), machine);
        // A helper that is called `abs` or `( ^ )` must not change what a test means.
        for key in assignment.library_keys.iter().filter(|it| declared.contains(*it)) {
            session.restore_from_library(key);
        }
        let is_changed = |given: &&Given| {
            let entry = own.entries.iter().rfind(|it| it.keys() == given.keys);
            entry.is_some_and(|it| squeezed(&submission[it.range]) != squeezed(&given.text))
        };
        let changed =
            assignment.given.iter().filter(|it| it.keys[0].starts_with("type ")).find(is_changed);
        let changed_type = changed
            .map(|it| format!("; `{}` is not as in the handout", it.keys[0]))
            .unwrap_or_default();
        let outline = session.source().map(Outline::of).unwrap_or_default();
        Self { session, outline, given: &assignment.given, added, changed_type }
    }

    /// Fails if the answer is missing, has an error or has the wrong type.
    pub(super) fn check_definition(&mut self, item: &Item) -> Result<(), Mark> {
        let (name, own) = (item.name(), self.outline.value(item.name()).map(|it| it.name_range));
        let is_defined =
            self.session.file().definition_of(name).is_some() && self.session.is_available(name);
        match own {
            _ if is_defined => {}
            Some(range) if self.session.is_broken_at(range) => {
                return Err(self.error(item, self.session.span(range), "has an error"));
            }
            _ => return Err(self.missing(name)),
        }
        let used = self.session.used_by(name);
        if let Some(broken) =
            used.iter().map(|&it| &self.session.items()[it]).rfind(|it| it.has_error)
        {
            return Err(self.error(item, broken.span, "has an error"));
        }
        self.check_type(item, own)
    }

    /// An unclosed comment or parenthesis can swallow a definition, and a slip can give it another name.
    fn missing(&self, name: &str) -> Mark {
        let own_name =
            name.rsplit_once('.').filter(|_| !name.ends_with(')')).map_or(name, |it| it.1);
        let text = self.session.text();
        let written = ["let", "rec", "and"]
            .iter()
            .find_map(|it| position_of(&format!("{it} {own_name}"), text));
        let mut errors = self.session.errors().iter().filter(|it| it.code == Code::SyntaxError);
        if let Some(error) =
            written.and_then(|at| errors.rfind(|it| usize::from(it.range.start()) <= at))
        {
            let message = format!(
                "it is not read as a definition, and {} has an error: {}",
                self.place_of(error.range),
                error.headline()
            );
            return Mark::new(Verdict::Error, message);
        }
        let is_like = |other: &str| {
            other != name
                && strsim::damerau_levenshtein(&other.to_lowercase(), &name.to_lowercase())
                    <= own_name.len() / 4
        };
        let like = self.outline.values().find(|it| is_like(&it.name));
        Mark::new(
            Verdict::Missing,
            like.map_or("it is not defined".into(), |it| {
                format!("it is not defined, though `{}` is", it.name)
            }),
        )
    }

    fn check_type(&mut self, item: &Item, own: Option<TextRange>) -> Result<(), Mark> {
        let (name, wanted) = (item.name(), &item.value.ty);
        let wrong = |message: String, got| Mark {
            expected: Some(wanted.clone()),
            got,
            ..Mark::new(Verdict::WrongType, message)
        };
        // Outside its module it has the type of the signature, whether or not it meets that.
        let is_own = |range: TextRange| own.is_some_and(|own| range.intersect(own).is_some());
        if let Some(error) = self
            .session
            .errors()
            .iter()
            .find(|it| it.code == Code::SignatureMismatch && is_own(it.range))
        {
            return Err(wrong(error.headline().into(), None));
        }
        let variables = if item.value.variables.is_empty() {
            String::new()
        } else {
            item.value.variables.join(" ") + ". "
        };
        let batch = self.session.batch_of([format!("let it : {variables}{wanted} = {name}")]);
        if batch.is_sound(0) {
            return Ok(());
        }
        Err(match self.session.file().domains().values.into_iter().rfind(|it| it.name == name) {
            Some(it) if it.written_type != *wanted => wrong(
                format!("it should have type `{wanted}`, but has `{}`", it.written_type),
                Some(it.written_type),
            ),
            _ => wrong(
                format!(
                    "it should have type `{wanted}`, with the types that are declared in the handout"
                ),
                None,
            ),
        })
    }

    pub(super) fn check_bans(&mut self, item: &Item) -> Result<(), Mark> {
        if item.attributes.bans.is_empty() {
            return Ok(());
        }
        let used = self.session.used_by(item.name());
        let is_given = |range: TextRange| {
            let own = self.session.text()[range].split_whitespace();
            self.given.iter().any(|it| it.text.split_whitespace().eq(own.clone()))
        };
        let helpers = used.iter().rev().map(|&it| &self.session.items()[it]);
        for helper in helpers.filter(|it| !is_given(it.span.range)) {
            if let Some(what) = item.attributes.bans.iter().find_map(|it| it.broken_by(helper)) {
                let place = self.place_of(helper.span.range);
                let message = match self.other_name(item, helper.span) {
                    Some(name) => {
                        format!("it may not use {what}, but does so through `{name}`, on {place}")
                    }
                    None => format!("it may not use {what}, but its definition on {place} does"),
                };
                return Err(Mark::new(Verdict::Forbidden, message));
            }
        }
        Ok(())
    }

    /// The mark of an item that needs the definition at `span`. `why` is for one with no error in its text.
    pub(super) fn error(&self, item: &Item, span: Span, why: &str) -> Mark {
        let first =
            self.session.errors().iter().find(|it| it.range.intersect(span.range).is_some());
        let (range, why) = first.map_or((span.range, why.into()), |it| {
            (it.range, format!("has an error: {}", it.headline()))
        });
        let needs = self
            .other_name(item, span)
            .map(|it| format!("it needs `{it}`, and "))
            .unwrap_or_default();
        let is_added = self.added.iter().any(|it| it.0.contains(range.start()));
        let cause = if is_added { &self.changed_type } else { "" };
        Mark::new(Verdict::Error, format!("{needs}{} {why}{cause}", self.place_of(range)))
    }

    /// What the definition at `span` is called, unless it is that of the item.
    fn other_name(&self, item: &Item, span: Span) -> Option<&str> {
        let defined = self
            .outline
            .all_values()
            .into_iter()
            .filter(|it| span.range.contains_range(it.name_range));
        let names = Vec::from_iter(defined.map(|it| it.name.as_str()));
        names.first().copied().filter(|_| !names.contains(&item.name()))
    }

    /// Such as "line 3", counted in the student's own text.
    fn place_of(&self, range: TextRange) -> String {
        if let Some((_, given)) = self.added.iter().find(|it| it.0.contains(range.start())) {
            return format!("the handout's `{}`", given.keys[0].trim_start_matches("let "));
        }
        let breaks = |range: TextRange| count_breaks(&self.session.text()[range]);
        let added: usize =
            self.added.iter().filter(|it| it.0.end() <= range.start()).map(|it| breaks(it.0)).sum();
        format!("line {}", breaks(TextRange::up_to(range.start())) - added + 1)
    }
}
