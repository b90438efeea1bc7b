//! The real binary, driven as an editor and a shell drive it.

mod actions;
mod assignments;
mod clients;
mod command_line;
mod differential;
mod editor;
mod edits;
mod explanations;
mod extremes;
mod features;
mod files;
mod formatting;
mod guides;
mod kept_answers;
mod layers;
mod live_values;
mod manual;
mod projects;
mod protocol;
mod running;
mod shapes;
mod sheets;
mod shell;
mod squiggles;
mod stepping;
