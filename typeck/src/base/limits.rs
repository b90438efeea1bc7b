//! Limits on the size of the input and on the work that it may cause. All are counts and not times,
//! so results do not depend on the machine. A limit on depth is read through [`depth_limit`].

pub use hindsight_syntax::stack::depth_limit;

/// The most nodes in the type of a top-level name, written out as a tree.
pub const TYPE_SIZE: usize = 20_000;

/// The deepest nesting of a type that the solver follows.
pub const TYPE_DEPTH: usize = 10_000;

/// The steps of inference that every definition may take, however small it is. A step visits or
/// makes one node of a type.
pub const STEPS: usize = 200;

/// The further steps that a definition may take for each of its expressions, patterns, types and
/// names.
pub const STEPS_PER_NODE: usize = 20;

/// Extra steps that all the definitions of a file share, for those that need more than their own.
pub const RESERVE: usize = 16_000_000;

/// The most steps that one definition may take from [`RESERVE`].
pub const RESERVE_PER_DEFINITION: usize = 2_000_000;

/// The steps charged for making one node of a type that is kept after inference.
pub const KEPT_NODE_COST: usize = 4;

/// The steps charged for copying or visiting one binding or declaration.
pub const ITEM_COST: usize = 16;

/// The most abbreviations in a row that an editor feature expands, to see what a type is.
pub const UNFOLDINGS: usize = 64;

/// The most nodes that the solutions of weak variables may add to a signature.
pub const RESOLVED_WEAK_SIZE: usize = 1_000_000;

/// The steps that the search for missing and unused cases may take in any definition.
pub const MATCH_STEPS: usize = 2_000_000;

/// The further steps that it may take for each pattern.
pub const MATCH_STEPS_PER_PATTERN: usize = 50;

/// The nodes of a type that a message or a hover shows. The rest is elided.
pub const SHOWN_TYPE_SIZE: usize = 300;

/// The deepest nesting of a value that the search for missing and unused cases follows.
pub const MATCH_DEPTH: usize = 10_000;

/// The size in bytes of a stack that holds the deepest recursion within these limits. Only the part
/// that is used takes memory.
pub const STACK_SIZE: usize = if cfg!(debug_assertions) { 512 << 20 } else { 64 << 20 };

/// The characters of a pattern or a declaration that a message quotes.
pub const SHOWN_TEXT_LENGTH: usize = 400;

/// The expressions, patterns and types that `explain` takes at once.
pub const EXPLAINED_SIZE: usize = 800;

/// The steps that an explanation shows.
pub const SHOWN_STEPS: usize = 1_000;

/// The most characters of types that may be printed while those steps are worked out.
pub const STEPS_TEXT: usize = 4_000_000;

/// The steps that are shown of those that led to a failure.
pub const SHOWN_CHAIN: usize = 24;

/// The most places in types that the search for the origin of a conflicting type may visit.
pub const ORIGIN_SEARCH: usize = 100_000;

/// The characters of a term that a judgement or the link of a chain shows.
pub const SHOWN_TERM_LENGTH: usize = 40;

/// How deeply a term of `unify` may nest.
pub const TERM_DEPTH: usize = 5_000;

/// How deeply the solution of `unify` may nest.
pub const SOLUTION_DEPTH: usize = 100_000;

/// The symbols that the steps of `substitution` and `martelli-montanari` may write out.
pub const REWRITTEN_SYMBOLS: usize = 200_000;

/// The symbols in a unifier that is written out. A larger one is given in shared form.
pub const UNSHARED_SYMBOLS: usize = 2_000;

/// The most nodes that the search for blame and fixes may infer for one definition, over all its
/// trials.
pub const BLAME_STEPS: usize = 250_000;

/// Below [`BLAME_STEPS`], a definition gets this many, and more for each of its nodes.
pub const BASE_BLAME_STEPS: usize = 30_000;
pub const BLAME_STEPS_PER_NODE: usize = 100;

/// What each trial of an edit costs, besides parsing and inferring its text.
pub const TRIAL_COST: usize = 60;

/// The most items before a failing one, and the most after it, that a trial takes in.
pub const NEARBY_ITEMS: usize = 48;

/// The most bytes of those items, on each side.
pub const NEARBY_BYTES: usize = 8_000;

/// The most bytes of a definition that is searched for blame and fixes.
pub const BLAMED_BYTES: usize = 64_000;

/// The most bytes of a file and its interface together, for a mismatch between them to be searched.
pub(crate) const BLAMED_INTERFACE_BYTES: usize = 24_000;

/// The failing definitions of a file that are searched for blame and fixes.
pub const BLAMED_DEFINITIONS: usize = 50;

/// The most variables in scope that a repair may choose from.
pub const PROBED_LOCALS: usize = 16;

/// The suspects that a diagnostic lists.
pub const SUSPECTS: usize = 3;

/// The fixes that a diagnostic offers.
pub const OFFERED_FIXES: usize = 2;

/// The unbound names of one definition for which a cause is looked for.
pub const ADVISED_NAMES: usize = 8;

/// The unbound names of one file that are looked for in other files.
pub(crate) const SEARCHED_NAMES: usize = 32;

/// The most files that are read for that.
pub(crate) const SEARCHED_FILES: usize = 32;

/// The annotations, or the signatures of a first-class module, that are tried for one error.
pub const TRIED_SIGNATURES: usize = 8;

/// The edits of one token that are tried where no cause with a name mends a definition.
pub(crate) const GUESSED_EDITS: usize = 16;

/// The most causes whose edits one fix joins.
pub const JOINED_CAUSES: usize = 16;

/// The characters in the first line of a message. What is longer goes on further lines.
pub const HEADLINE_LENGTH: usize = 100;

/// The characters of source that the first line of a message quotes.
pub const QUOTED_NAME_LENGTH: usize = 24;

/// The characters of source that the title of a fix quotes.
pub const QUOTED_LENGTH: usize = 48;

/// The most edits in the fix that rewrites lecture notation. With more, it is not offered.
pub const REWRITTEN_NOTATION: usize = 10_000;

/// The cases that one action writes.
pub const WRITTEN_CASES: usize = 100;

/// The terms that are offered for a hole.
pub const FILLINGS: usize = 5;

/// The most types that the search for those terms may try to build a term of.
pub const FILLING_GOALS: usize = 200;

/// The longest chain of files in which each uses the next. Those beyond it are not checked.
pub const FILE_CHAIN: usize = 2_000;

/// The diagnostics that a file gets.
pub const DIAGNOSTICS: usize = 500;

/// How many parts are tried to tell whether a missing case of a match on a GADT can have its type.
pub(crate) const POSSIBLE_VALUE_STEPS: usize = 400;

/// How deeply the wildcards of such a case are taken apart.
pub(crate) const POSSIBLE_VALUE_DEPTH: usize = 5;

/// How many rows inside one another a coercion `(e :> t)` lets differ, if the type of `e` is unknown.
pub(crate) const LOOSENED_ROWS: usize = 2;
