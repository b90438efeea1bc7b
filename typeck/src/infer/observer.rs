pub(super) mod probe;
pub(super) mod trace;
