//! The checker through its public interface: small programs, with what is expected in comments.

mod declarations;
mod exercises;
mod explanations;
mod expressions;
mod files;
mod fixes;
mod fixture;
mod hover;
mod incremental;
mod labels;
mod lectures;
mod limits;
mod modules;
mod patterns;
mod properties;
mod recovery;
mod trials;
mod unchecked;
mod unification;
