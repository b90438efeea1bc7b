//! Diagnostics, as the checker's clients get them.

use hindsight_syntax::{TextEdit, TextRange, TextSize};

use crate::base::{FileId, Order, Origin, Warning};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    /// The cause in one line. Any further lines give the details.
    pub message: String,
    /// What to underline: the first suspect, or a part of it such as its operator.
    pub range: TextRange,
    /// A few words to put beside the underline.
    pub label: Option<String>,
    pub related: Vec<Related>,
    /// What might have to change, likeliest first. Never empty for an error.
    pub suspects: Vec<TextRange>,
    /// Likeliest first.
    pub fixes: Vec<Fix>,
}

/// A diagnostic, with what the file's build makes of it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reported {
    pub diagnostic: Diagnostic,
    /// Whether it is a warning that the build treats as an error.
    pub stops_build: bool,
    /// OCaml's number for the warning, as `[@warning]` takes it.
    pub number: Option<u8>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

/// The kind of a diagnostic. Its name, in kebab case, is part of the public interface.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    strum::Display,
    strum::EnumString,
    strum::IntoStaticStr,
    strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Code {
    SyntaxError,
    UnboundName,
    TypeMismatch,
    InfiniteType,
    TypedHole,
    WrongArity,
    MissingField,
    ImmutableField,
    PrivateType,
    EscapingType,
    DuplicateName,
    InvalidPattern,
    InvalidRecursion,
    InvalidLiteral,
    InvalidDeclaration,
    SignatureMismatch,
    DependencyCycle,
    Unsupported,
    LimitExceeded,
    NonExhaustiveMatch,
    UnusedCase,
    UnusedVariable,
    DiscardedResult,
    LectureNotation,
    UnknownSystem,
    InvalidBuildFile,
    PhysicalEquality,
    MisleadingIndentation,
    HiddenParameter,
    EndlessRecursion,
    UnchangedAccumulator,
    WeakType,
    UnusedDeclaration,
    UnusedOpen,
    UnusedRec,
    IncompleteRecordPattern,
    InexactLabel,
    UnerasableOptional,
    RedundantCode,
    UnreachableCode,
    FragilePattern,
    UnknownEscape,
    MisleadingComment,
    SharedName,
    StrictSequence,
    ToplevelOnly,
    OtherOcamlVersion,
    DroppedFromOcaml,
    SharedRow,
    LoopPastEnd,
    EndlessLoop,
    ScanWithoutSpace,
    DoubtfulEquality,
    UncalledFunction,
    AmbiguousGuard,
    NotATailCall,
    UnmarkedOverride,
}

impl Code {
    /// The codes that only warnings have, which the user may turn off.
    pub const WARNINGS: [Self; 38] = [
        Self::NonExhaustiveMatch,
        Self::UnusedCase,
        Self::UnusedVariable,
        Self::DiscardedResult,
        Self::LectureNotation,
        Self::UnknownSystem,
        Self::InvalidBuildFile,
        Self::PhysicalEquality,
        Self::MisleadingIndentation,
        Self::HiddenParameter,
        Self::EndlessRecursion,
        Self::UnchangedAccumulator,
        Self::WeakType,
        Self::UnusedDeclaration,
        Self::UnusedOpen,
        Self::UnusedRec,
        Self::IncompleteRecordPattern,
        Self::InexactLabel,
        Self::UnerasableOptional,
        Self::RedundantCode,
        Self::UnreachableCode,
        Self::FragilePattern,
        Self::UnknownEscape,
        Self::MisleadingComment,
        Self::SharedName,
        Self::StrictSequence,
        Self::ToplevelOnly,
        Self::OtherOcamlVersion,
        Self::DroppedFromOcaml,
        Self::SharedRow,
        Self::LoopPastEnd,
        Self::EndlessLoop,
        Self::ScanWithoutSpace,
        Self::DoubtfulEquality,
        Self::UncalledFunction,
        Self::AmbiguousGuard,
        Self::NotATailCall,
        Self::UnmarkedOverride,
    ];
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Location {
    pub file: FileId,
    pub range: TextRange,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Related {
    pub location: Location,
    pub message: String,
    pub relation: Relation,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    /// The place helps to explain the problem, as the origin of a type does.
    Cause,
    /// The place may be the mistake, if the underlined one is not.
    Suspect,
}

impl Related {
    pub(crate) fn cause(location: Location, message: String) -> Self {
        Self { location, message, relation: Relation::Cause }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// In the order of the text, and not overlapping.
    pub edits: Vec<TextEdit>,
}

impl Fix {
    pub(crate) fn new(title: impl Into<String>, edits: impl IntoIterator<Item = TextEdit>) -> Self {
        let mut edits: Vec<TextEdit> = edits.into_iter().collect();
        edits.order_by_key(|edit| (edit.range.start(), edit.range.end()));
        Self { title: title.into(), edits }
    }
}

/// A fix that edits other files than the one with the diagnostic.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProjectFix {
    pub title: String,
    pub edits: Vec<(FileId, Vec<TextEdit>)>,
}

impl ProjectFix {
    pub fn new(title: String, edits: Vec<(FileId, Vec<TextEdit>)>) -> Self {
        Self { title, edits }
    }
}

/// A construct that is read but not checked. Its type is unknown, and agrees with every other.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct UncheckedPart {
    pub range: TextRange,
    pub message: String,
}

impl UncheckedPart {
    /// The error that it is for someone who wants all of a program checked.
    pub fn to_error(&self) -> Diagnostic {
        Diagnostic::error(Code::Unsupported, self.range, &self.message)
    }
}

/// A diagnostic in a form that stays valid when other definitions are edited. Its ranges count from
/// the start of its own definition. Related places elsewhere are kept as the [`Origin`]s of names,
/// and are turned into ranges when it is reported.
#[derive(Debug, Clone)]
pub(crate) struct Draft {
    pub(crate) diagnostic: Diagnostic,
    pub(crate) declarations: Vec<(Origin, String)>,
    /// A declaration to underline in place of the range, if it is in the same file.
    pub(crate) anchor: Option<Origin>,
    /// The items that a signature asks for and the module lacks.
    pub(crate) missing: Vec<Origin>,
    /// Which of OCaml's warnings it is. Flags and attributes decide what becomes of such a one.
    pub(crate) warning: Option<Warning>,
}

impl Diagnostic {
    pub(crate) fn error(code: Code, range: TextRange, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            suspects: vec![range],
            ..Self::warning(code, range, message)
        }
    }

    pub(crate) fn warning(code: Code, range: TextRange, message: impl Into<String>) -> Self {
        let (severity, message) = (Severity::Warning, message.into());
        Self {
            severity,
            code,
            message,
            range,
            label: None,
            related: vec![],
            suspects: vec![],
            fixes: vec![],
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Whether it is an error other than a hole, which is only code that is still to be written.
    pub fn is_mistake(&self) -> bool {
        self.is_error() && self.code != Code::TypedHole
    }

    /// The first line of its message.
    pub fn headline(&self) -> &str {
        self.message.lines().next().unwrap_or_default()
    }

    /// Adds its line to the title of each fix that changes nothing at the squiggle.
    pub(crate) fn say_where_fixes_are(&mut self, text: &str) {
        let line_of = |offset: TextSize| {
            text.bytes().take(offset.into()).filter(|&it| it == b'\n').count() + 1
        };
        for Fix { title, edits } in &mut self.fixes {
            let Some(first) = edits.first().map(|it| it.range.start()) else { continue };
            let whole =
                edits.iter().fold(TextRange::empty(first), |range, it| range.cover(it.range));
            if whole.intersect(self.range).is_some() {
                continue;
            }
            let gap =
                TextRange::new(whole.end().min(self.range.end()), first.max(self.range.start()));
            let Some(between) = text.get(std::ops::Range::<usize>::from(gap)) else { continue };
            if between.contains('\n') {
                *title += &format!(" (on line {})", line_of(first));
            } else if !between.trim_matches([' ', '(', ')']).is_empty() {
                *title += if first < self.range.start() {
                    " (earlier on this line)"
                } else {
                    " (later on this line)"
                };
            }
        }
    }

    pub(crate) fn shift(&mut self, offset: TextSize) {
        let related = self.related.iter_mut().map(|it| &mut it.location.range);
        let edits =
            self.fixes.iter_mut().flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.range);
        for range in
            [&mut self.range].into_iter().chain(&mut self.suspects).chain(related).chain(edits)
        {
            *range += offset;
        }
    }
}

impl From<Diagnostic> for Draft {
    fn from(diagnostic: Diagnostic) -> Self {
        Self {
            diagnostic,
            declarations: Vec::new(),
            anchor: None,
            missing: Vec::new(),
            warning: None,
        }
    }
}

impl Draft {
    pub(crate) fn numbered(self, warning: Warning) -> Self {
        Self { warning: Some(warning), ..self }
    }
}
