//! The typing rules. Start at `expr` in [`expression`], which has a line for each kind of
//! expression.
//!
//! Each rule is drawn above its function, with its premises over the line, its conclusion under it,
//! and the constraints that it states on the right.
//!
//! | notation | meaning | in the code |
//! | --- | --- | --- |
//! | `Γ ⊢ e : τ` | in the environment Γ, the expression has type τ | `self.expr(e, …)` |
//! | `Γ ⊢ p : τ ⇒ Δ` | the pattern matches values of type τ, and binds the variables Δ | `self.pattern(p, τ)` |
//! | `Γ ⊢ item ⇒ Δ` | the item binds the names Δ | `self.item(item)` |
//! | `Γ ⊢ m : Σ` | the module has the signature Σ | `self.module(m, …)` |
//! | `τ₁ ≐ τ₂` | a constraint | `self.constrain(τ₁, τ₂, …)` |
//! | `Γ ⊢ e : τ₁` with `τ₁ ≐ τ₂` | both at once | `self.check(e, τ₂)` |
//! | `α fresh` | a new type variable | `self.table.fresh()` |
//! | `generalize(Γ, τ)` | τ with each variable that is not in Γ quantified | `self.table.generalize(τ)` |
//!
//! A constructor's or a field's type, as in `C : σ₁ → σ`, is a fresh instance of its declaration.

mod abbreviation_cycles;
mod abstract_type;
mod alias;
mod annotation;
mod application;
mod binding;
mod binding_operator;
mod cases;
mod coercion;
mod collection;
mod conformance;
mod constructor;
mod control;
mod declaration;
mod deriving;
mod directive;
mod expectation;
mod expression;
mod extension;
mod format;
mod functor;
mod gadt;
mod handler;
mod item;
mod labelled_tuple;
mod labels;
mod local_scope;
mod module;
mod object;
mod package;
mod pattern;
mod polymorphic_variant;
mod record;
mod recursion;
mod recursive_module;
mod tags_type;
mod type_constraint;
mod type_variables;
mod unchecked;
mod value_restriction;

pub(super) use self::annotation::Annotations;
pub(super) use self::conformance::ReportAt;
pub(super) use self::polymorphic_variant::TagPatterns;
pub(crate) use self::value_restriction::is_nonexpansive;
