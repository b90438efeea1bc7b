//! Diagnostics, as the checker's clients get them.

use hindsight_syntax::{TextEdit, TextRange, TextSize};

use crate::base::{FileId, Origin};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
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
        Self { diagnostic, declarations: Vec::new(), anchor: None }
    }
}
