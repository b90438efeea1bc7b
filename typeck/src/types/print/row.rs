//! The types of polymorphic variants.

use super::layout::BoxKind;
use super::{Printer, TypePrecedence};
use crate::types::{Row, Type};

impl Printer<'_> {
    /// Notes the rows whose variables occur twice in `ty`. Only those need a name.
    pub(super) fn find_shared_rows(&mut self, ty: &Type) {
        let mut variables = Vec::new();
        ty.walk(&mut |part| variables.extend(part.row_variable().filter(|it| **it != Type::Error)));
        for variable in variables {
            let mut count = 0;
            ty.walk(&mut |part| count += usize::from(part == variable));
            if count > 1 {
                self.shared_rows.push(variable.clone());
            }
        }
    }

    pub(super) fn row(&mut self, row: &Row, arguments: &[Type]) {
        match row.variable(arguments) {
            Some(variable) if self.shared_rows.contains(variable) => self.parenthesized(|this| {
                // An outer row is named before the rows inside it.
                this.name_variables(variable);
                this.tags(row, arguments);
                this.layout.space().text("as ");
                this.ty(variable, TypePrecedence::Atom);
            }),
            Some(Type::Weak(_)) => {
                self.layout.text("_");
                self.tags(row, arguments);
            }
            _ => self.tags(row, arguments),
        }
    }

    fn tags(&mut self, row: &Row, arguments: &[Type]) {
        let has_upper_bound = row.is_closed && !row.is_exact();
        self.boxed(BoxKind::Stacked, 1, |this| {
            this.layout.text(if has_upper_bound {
                "[< "
            } else if row.is_closed {
                "[ "
            } else {
                "[> "
            });
            for (index, (tag, types)) in row.fields(arguments).enumerate() {
                if index > 0 {
                    this.layout.space().text("| ");
                }
                this.layout.text(&format!("`{}", tag.name));
                if tag.has_argument() {
                    this.layout.text(if tag.is_constant { " of & " } else { " of " });
                    this.boxed(BoxKind::Packed, 2, |this| {
                        this.list(types, " &", TypePrecedence::Arrow)
                    });
                }
            }
            let required = row.tags.iter().filter(|it| it.is_required && has_upper_bound);
            let required: String = required.map(|it| format!(" `{}", it.name)).collect();
            if !required.is_empty() {
                this.layout.space().text(&format!(">{required}"));
            }
            this.layout.text(" ]");
        });
    }
}
