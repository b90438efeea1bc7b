//! The names that `[@@deriving …]` defines. Their types are unknown.

use crate::base::{Name, Namespace};
use crate::hir::{NameId, Representation, TypeDeclaration, UncheckedKind};
use crate::infer::Infer;
use crate::types::{Binding, BindingKind, Key};

/// The values that a well-known deriver defines, with `*` for the name of the type. For a type
/// named `t`, the `*` and the `_` beside it may be left out.
fn values_of(deriver: &str) -> Option<&'static str> {
    Some(match deriver {
        "show" => "show_* pp_*",
        "eq" | "equal" => "equal_*",
        "ord" | "compare" => "compare_*",
        "hash" => "hash_* hash_fold_*",
        "enum" => "*_to_enum *_of_enum min_* max_*",
        "iter" => "iter_*",
        "map" => "map_*",
        "fold" => "fold_*",
        "make" => "make_*",
        "sexp" => "sexp_of_* *_of_sexp",
        "sexp_of" => "sexp_of_*",
        "of_sexp" => "*_of_sexp",
        "yojson" | "to_yojson" | "of_yojson" | "yojson_of" => {
            "*_to_yojson *_of_yojson *_of_yojson_exn yojson_of_*"
        }
        _ => return None,
    })
}

impl Infer<'_> {
    pub(super) fn derive(&mut self, declarations: &[TypeDeclaration], derivers: &[NameId]) {
        for &deriver in derivers {
            self.leave_unchecked(deriver, UncheckedKind::Deriving);
            let deriver = self.body[deriver];
            let values = values_of(deriver.as_str());
            if values.is_none() {
                self.allow_any_name();
            }
            for declaration in declarations {
                let ty = self.body[declaration.name];
                for value in values.unwrap_or_default().split_whitespace() {
                    self.bind_derived(&value.replace('*', ty.as_str()));
                    if ty.as_str() == "t" {
                        self.bind_derived(value.replace('*', "").trim_matches('_'));
                    }
                }
                // These two define a value for each member, which may hide one that is in scope.
                match (deriver.as_str(), &declaration.representation) {
                    ("fields", Representation::Record(fields)) => {
                        fields.iter().for_each(|it| self.bind_derived(self.body[it.name].as_str()))
                    }
                    ("variants", Representation::Variants(variants)) => {
                        variants.iter().for_each(|it| {
                            self.bind_derived(&self.body[it.name].as_str().to_lowercase())
                        })
                    }
                    _ => {}
                }
            }
        }
    }

    fn bind_derived(&mut self, name: &str) {
        self.env.bind(Binding::unknown(
            Key::Name(Namespace::Value, Name::new(name)),
            BindingKind::Implied,
        ));
    }
}
