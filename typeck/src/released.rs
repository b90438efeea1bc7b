//! The names that earlier releases had, each in terms of what has replaced it. Nothing else in this
//! crate uses them.

use hindsight_syntax::text::words;
use hindsight_syntax::{TextEdit, TextRange, TextSize};

use crate::blame::Evidence;
use crate::explain::{Algorithm, Explanation, Options, Refusal, Report};
use crate::{
    Accepts, Chunk, Code, Description, Diagnostic, FileId, Location, Notes, Occurrence, Progress,
    Project, Scratch, Suggestion, Suggestions, Symbol, TypedNode, Types, Typing, UncheckedPart,
};

/// Limits on the size of the input and on the work that it may cause.
pub mod limits {
    pub use crate::base::limits::*;

    #[deprecated = "use `RESERVE_PER_DEFINITION`"]
    pub const DRAW_ON_RESERVE: usize = RESERVE_PER_DEFINITION;

    #[deprecated = "use `RESOLVED_WEAK_SIZE`"]
    pub const SETTLED_SIZE: usize = RESOLVED_WEAK_SIZE;

    #[deprecated = "use `BLAMED_DEFINITIONS`"]
    pub const REVIEWED_DEFINITIONS: usize = BLAMED_DEFINITIONS;

    #[deprecated = "a trial costs `TRIAL_COST`, and more in step with its text"]
    pub const REPARSE_COST: usize = 4;
}

/// Each of these methods of [`Project`] calls the one of [`FileView`](crate::FileView) after its `=`.
macro_rules! of_view {
    ($($old:ident($($parameter:ident: $ty:ty),*) -> $result:ty = $new:ident;)*) => {$(
        #[deprecated = concat!("use `view(file).", stringify!($new), "`")]
        pub fn $old(&self, file: FileId, $($parameter: $ty),*) -> $result {
            self.view(file).$new($($parameter),*)
        }
    )*};
}

/// Likewise for those of [`TypedNode`].
macro_rules! of_node {
    ($($old:ident -> $result:ty = $new:ident;)*) => {$(
        #[deprecated = concat!("use `view(file).node(range)?.", stringify!($new), "`")]
        pub fn $old(&self, file: FileId, range: TextRange) -> $result {
            self.view(file).node(range).map(TypedNode::$new).unwrap_or_default()
        }
    )*};
}

impl Project {
    of_view! {
        chunks() -> Vec<Chunk> = chunks;
        defined_types(range: TextRange) -> Vec<Typing> = defined_types;
        definition_of(name: &str) -> Option<Location> = definition_of;
        describe_with_notes(offset: TextSize) -> Option<(Description, Notes)> = describe;
        diagnostics() -> Vec<Diagnostic> = diagnostics;
        evidence() -> Option<Evidence> = evidence;
        is_editable() -> bool = is_editable;
        is_guess(offset: TextSize) -> bool = is_guess;
        links() -> Vec<[Symbol; 2]> = links;
        occurrences(range: TextRange) -> Vec<Occurrence> = occurrences;
        occurrences_of(name: &str) -> Vec<Occurrence> = occurrences_of;
        rechecked() -> Vec<TextRange> = rechecked;
        report(selection: TextRange, options: Options) -> Result<Report, Refusal> = report;
        report_on_error(error: &Diagnostic, algorithm: Algorithm) -> Result<Report, Refusal> = report_on_error;
        review(is_interrupted: &dyn Fn() -> bool) -> Progress = search_for_blame;
        search(query: &str) -> Result<Vec<Suggestion>, String> = search;
        search_for_blame(is_interrupted: &dyn Fn() -> bool) -> Progress = search_for_blame;
        signature() -> String = signature;
        suggestions_with(word: TextRange, modules: &[String]) -> Suggestions = suggestions;
        type_declarations(offset: TextSize) -> Vec<Location> = type_declarations;
        typings(range: TextRange) -> Vec<Typing> = typings;
        unchecked() -> Vec<UncheckedPart> = unchecked;
    }

    of_node! {
        cases_of -> Vec<String> = cases;
        cases_of_wildcard -> Vec<String> = cases;
        fillings -> Vec<String> = fillings;
        function_type_at -> Option<String> = function_type;
        missing_cases -> Vec<String> = missing_cases;
        missing_fields -> Vec<String> = missing_fields;
        type_at -> Option<String> = ty;
    }

    #[deprecated = "use `view(file).describe`"]
    pub fn describe(&self, file: FileId, offset: TextSize) -> Option<Description> {
        Some(self.view(file).describe(offset)?.0)
    }

    #[deprecated = "use `view(file).suggestions`"]
    pub fn suggestions(&self, file: FileId, word: TextRange) -> Suggestions {
        self.view(file).suggestions(word, &[])
    }

    #[deprecated = "use `view(file).report`"]
    pub fn explain(&self, file: FileId, selection: TextRange) -> Result<Explanation, Refusal> {
        Ok(self.view(file).report(selection, Options::default())?.explanation)
    }

    #[deprecated = "use `view(file).dependents`"]
    pub fn dependents(&self, files: impl IntoIterator<Item = FileId>) -> Vec<FileId> {
        self.users_of(files)
    }

    #[deprecated = "use `view(file).dependencies`"]
    pub fn dependencies(&self, files: impl IntoIterator<Item = FileId>) -> Vec<FileId> {
        self.used_by(files)
    }

    #[deprecated = "use `try_edit`"]
    pub fn is_harmless(&self, file: FileId, edits: &[TextEdit]) -> bool {
        let words = edits.iter().flat_map(|it| words(&it.text));
        let has_hole = words.map(|it| it.1).any(|it| it == "_")
            || self.view(file).problems().any(|it| {
                it.diagnostic.code == Code::TypedHole
                    && edits.iter().any(|edit| edit.range.contains_range(it.diagnostic.range))
            });
        let types = if has_hole { Types::Unfinished } else { Types::Same };
        self.view(file).try_edit(&edits.into(), Accepts { types, ..Accepts::UNFINISHED }).is_ok()
    }

    #[deprecated = "use `try_edit`"]
    pub fn uncertain_use(&self, target: &Occurrence, files: &[FileId]) -> Option<Location> {
        let range = |file| self.view(file).uncertain_use(target.name, target.symbol);
        files.iter().find_map(|&file| Some(Location { file, range: range(file)? }))
    }

    #[deprecated = "use `try_edit`"]
    pub fn scratch(&self) -> Scratch<'_> {
        self.lend_scratch()
    }

    #[deprecated = "use `try_edit`, or make a new project"]
    pub fn blank(&self) -> Self {
        self.without_files()
    }
}
