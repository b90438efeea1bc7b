//! What the user may choose: in `initializationOptions`, or later under `hindsight` in the settings.

use hindsight_typeck::Binder;
use serde::Deserialize;
use serde_json::Value;

#[derive(Debug, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Settings {
    pub(super) code_lens: bool,
    inlay_hints: InlayHints,
    /// Whether a client that can ask for diagnostics is left to. It is read only at the start.
    pub(super) pull_diagnostics: bool,
}

#[derive(Debug, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct InlayHints {
    top_level: bool,
    local: bool,
    parameters: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { code_lens: true, inlay_hints: InlayHints::default(), pull_diagnostics: true }
    }
}

impl Default for InlayHints {
    /// A lens or a hint on the function has said the others already.
    fn default() -> Self {
        Self { top_level: false, local: true, parameters: false }
    }
}

impl Settings {
    pub(super) fn read(value: &Value) -> Option<Self> {
        value.is_object().then_some(())?;
        Self::deserialize(value).inspect_err(|error| tracing::warn!("bad settings: {error}")).ok()
    }

    pub(super) fn hints(&self) -> Vec<Binder> {
        let InlayHints { top_level, local, parameters } = self.inlay_hints;
        let all = [
            (top_level, Binder::TopLevel),
            (local, Binder::Local),
            (parameters, Binder::Parameter),
        ];
        all.into_iter().filter_map(|(is_on, binder)| is_on.then_some(binder)).collect()
    }
}
