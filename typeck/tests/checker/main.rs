//! The checker through its public interface: small programs, with what is expected in comments.

mod declarations;
mod exercises;
mod explanations;
mod expressions;
mod files;
mod fixes;
mod fixture;
mod formalisms;
mod gadts;
mod hover;
mod incremental;
mod labels;
mod lectures;
mod limits;
mod marking;
mod module_values;
mod modules;
mod patterns;
mod polymorphic_variants;
mod properties;
mod recovery;
mod trials;
mod unchecked;
mod unification;
mod versions;
