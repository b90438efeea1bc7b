//! The typing rules.

mod annotation;
mod application;
mod binding;
mod cases;
mod conformance;
mod constructor;
mod declaration;
mod expression;
mod format;
mod item;
mod module;
mod pattern;
mod record;
mod recursion;
mod value_restriction;

pub(super) use self::annotation::Annotations;
pub(super) use self::conformance::ReportAt;
