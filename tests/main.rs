//! The real binary, driven as an editor and a shell drive it.

mod command_line;
mod differential;
mod editor;
mod edits;
mod explanations;
mod features;
mod manual;
mod protocol;
mod shell;
mod squiggles;
