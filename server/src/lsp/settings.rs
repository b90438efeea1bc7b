//! The user's settings, from `initializationOptions` or from `hindsight` in the client's
//! configuration.

use hindsight_typeck::{Binder, Diagnostic};
use serde::Deserialize;
use serde_json::Value;

#[derive(Debug, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Settings {
    pub(super) code_lens: bool,
    inlay_hints: InlayHints,
    /// Whether documents are run, for the values that are shown beside their code.
    pub(super) live_values: bool,
    /// Whether a client that can request diagnostics gets them that way. It is read only at the
    /// start.
    pub(super) pull_diagnostics: Option<bool>,
    /// The client's name for the language, which colours the code in a hover.
    pub(super) code_language: String,
    /// Whether the client asks the server for the text of the standard library's files.
    pub(super) virtual_library: bool,
    /// The folders that are searched for installed libraries before any other.
    pub(super) library_path: Vec<String>,
    /// The version of OCaml to check for, or nothing for that of the installed one.
    pub(super) ocaml_version: String,
    /// The codes of the warnings that are not reported.
    allow: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct InlayHints {
    top_level: Option<bool>,
    local: bool,
    parameters: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            code_lens: true,
            inlay_hints: InlayHints::default(),
            live_values: false,
            pull_diagnostics: None,
            code_language: "ocaml".into(),
            virtual_library: false,
            library_path: Vec::new(),
            ocaml_version: String::new(),
            allow: Vec::new(),
        }
    }
}

impl Default for InlayHints {
    /// Only local variables get hints, since a function's lens already shows its type and its
    /// parameters' types.
    fn default() -> Self {
        Self { top_level: None, local: true, parameters: false }
    }
}

impl Settings {
    pub(super) fn read(value: &Value) -> Option<Self> {
        value.is_object().then_some(())?;
        Self::deserialize(value).inspect_err(|error| tracing::warn!("bad settings: {error}")).ok()
    }

    /// An error is shown even if its code is listed.
    pub(super) fn shows(&self, diagnostic: &Diagnostic) -> bool {
        diagnostic.is_error() || !self.allows(diagnostic.code.into())
    }

    pub(super) fn allows(&self, code: &str) -> bool {
        self.allow.iter().any(|it| it == code)
    }

    /// A client with no lenses has hints in their place.
    pub(super) fn hints(&self, has_lenses: bool) -> Vec<Binder> {
        let InlayHints { top_level, local, parameters } = self.inlay_hints;
        let all = [
            (top_level.unwrap_or(!has_lenses), Binder::TopLevel),
            (local, Binder::Local),
            (parameters, Binder::Parameter),
        ];
        all.into_iter().filter_map(|(is_on, binder)| is_on.then_some(binder)).collect()
    }
}
