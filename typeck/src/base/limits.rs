//! How much work one definition may cause. All are counts, so results do not depend on the machine.

/// The nodes in the type of a top-level name, written out as a tree.
pub const TYPE_SIZE: usize = 20_000;

/// How deep the solver follows a type.
pub const TYPE_DEPTH: usize = 10_000;

/// The steps of inference that a definition of no size is allowed. A step visits or makes one node
/// of a type.
pub const STEPS: usize = 200;

/// The further steps that it is allowed for each expression, pattern, type and name.
pub const STEPS_PER_NODE: usize = 20;

/// The steps beyond their allowances that the definitions of a file may take between them.
pub const RESERVE: usize = 16_000_000;

/// How much of that one definition may take.
pub const RESERVE_PER_DEFINITION: usize = 2_000_000;

/// What it costs, in steps, to make a node of a type that outlives the inference.
pub const KEPT_NODE_COST: usize = 4;

/// What it costs, in steps, to copy or to go over a binding or a declaration.
pub const ITEM_COST: usize = 16;

/// How many abbreviations an editor feature writes out, to see what a type is.
pub const UNFOLDINGS: usize = 64;

/// The nodes that the solutions of weak variables may add to a signature.
pub const RESOLVED_WEAK_SIZE: usize = 1_000_000;

/// The patterns that the analysis of a definition's matches may visit, for a definition of no size.
pub const MATCH_STEPS: usize = 2_000_000;

/// The further steps that the analysis of matches gets for each pattern.
pub const MATCH_STEPS_PER_PATTERN: usize = 50;

/// The nodes of a type that a message or a hover shows. The rest is elided.
pub const SHOWN_TYPE_SIZE: usize = 300;

/// How many nested parts of a value the analysis of a match follows.
pub const MATCH_DEPTH: usize = 10_000;

/// The stack that these limits call for, in bytes. Only the part that is used takes memory.
pub const STACK_SIZE: usize = if cfg!(debug_assertions) { 512 << 20 } else { 64 << 20 };

/// The characters of a pattern or a declaration that a message quotes.
pub const SHOWN_TEXT_LENGTH: usize = 400;

/// The expressions, patterns and types that `explain` takes at once.
pub const EXPLAINED_SIZE: usize = 800;

/// The steps that an explanation shows.
pub const SHOWN_STEPS: usize = 1_000;

/// The characters of types that may be written out in working out those steps.
pub const STEPS_TEXT: usize = 4_000_000;

/// The steps that are shown of the chain to a failure.
pub const SHOWN_CHAIN: usize = 24;

/// How deeply a term of `unify` may nest.
pub const TERM_DEPTH: usize = 5_000;

/// How deeply the solution of `unify` may nest.
pub const SOLUTION_DEPTH: usize = 100_000;

/// The symbols that the steps of `substitution` and `martelli-montanari` may write out.
pub const REWRITTEN_SYMBOLS: usize = 200_000;

/// The symbols in a unifier that is written out. A larger one is given in shared form.
pub const UNSHARED_SYMBOLS: usize = 2_000;

/// The nodes that the search for blame and fixes may infer, for one definition.
pub const BLAME_STEPS: usize = 250_000;

/// What a trial that has to be parsed costs, in trials that need only be inferred.
pub const REPARSE_COST: usize = 4;

/// The failing definitions of a file that are searched for blame and fixes.
pub const BLAMED_DEFINITIONS: usize = 50;

/// The variables in scope that a repair may draw on.
pub const PROBED_LOCALS: usize = 16;

/// The suspects that a diagnostic lists.
pub const SUSPECTS: usize = 3;

/// The fixes that a diagnostic offers.
pub const OFFERED_FIXES: usize = 3;

/// The characters of source that the title of a fix quotes.
pub const QUOTED_LENGTH: usize = 48;

/// The edits of the fix that rewrites lecture notation.
pub const REWRITTEN_NOTATION: usize = 10_000;

/// The cases that one action writes.
pub const WRITTEN_CASES: usize = 100;

/// The terms that are offered for a hole.
pub const FILLINGS: usize = 5;

/// The types that the search for those may look at.
pub const FILLING_GOALS: usize = 200;

/// The diagnostics that a file gets.
pub const DIAGNOSTICS: usize = 500;
