//! Adds the fields that a record lacks, and the members that a signature asks for. Each value is a
//! hole.

use hindsight_syntax::{SyntaxKind, SyntaxNode, TextRange, TextSize};
use hindsight_typeck::{Accepts, Code, Diagnostic, Fix, TypedNode, Types};

use super::{ActionContext, ends_in, insert};
use crate::ide::cursor;
use crate::ide::interface::declared_name;

/// The constructs that reach as far to the right as they can.
const OPEN_ENDED: [SyntaxKind; 5] = [
    SyntaxKind::Case,
    SyntaxKind::FunExpr,
    SyntaxKind::LambdaExpr,
    SyntaxKind::LetExpr,
    SyntaxKind::LetItemExpr,
];

impl ActionContext<'_> {
    pub(super) fn add_missing_fields(&self) -> Option<Fix> {
        let record = self.enclosing(&[SyntaxKind::RecordExpr])?;
        let names = self.ask(&record, TypedNode::missing_fields);
        let last = record.children().last()?;
        let semicolon =
            cursor::next(&last.last_token()?).filter(|it| it.kind() == SyntaxKind::Semicolon);
        let (start, end) = (self.range(&last).start(), self.range(&last).end());
        let gap = if self.starts_line(start) { self.new_line(start) } else { " ".into() };
        let fields: Vec<String> = names.iter().map(|it| format!("{gap}{it} = _")).collect();
        let mut edits = Vec::new();
        // A value such as `fun x -> x` would take the `;` and what follows it.
        if let Some(value) = last.last_child().filter(|it| ends_in(it, &OPEN_ENDED)) {
            edits.extend([insert(self.range(&value).start(), "("), insert(end, ")")]);
        }
        let (after, last_mark) = match semicolon {
            Some(it) => (it.text_range().end() + self.start, ";"),
            None => {
                edits.push(insert(end, ";"));
                (end, "")
            }
        };
        edits.push(insert(
            self.with_comments(TextRange::empty(after)).end(),
            fields.join(";") + last_mark,
        ));
        (!names.is_empty()).then(|| Fix { title: "Add the missing fields".into(), edits })
    }

    pub(super) fn add_missing_members(&self, diagnostic: &Diagnostic) -> Option<Fix> {
        let structure = self.structure_of(diagnostic)?;
        let (at, gap, end) = self.end_of(structure.as_ref())?;
        let item =
            |place| cursor::nodes_at(self.project, place)?.0.find(|it| declared_name(it).is_some());
        let mut missing: Vec<SyntaxNode> = self
            .view
            .missing_members(diagnostic.range.start())
            .into_iter()
            .filter_map(item)
            .collect();
        missing.dedup_by_key(|it| declared_name(it));
        // The types of a `val` may have no names here.
        [Annotations::Copied, Annotations::LeftOut].into_iter().find_map(|annotations| {
            let items: String =
                missing.iter().map(|it| definition_for(it, &gap, annotations)).collect();
            let edits = vec![insert(at, items + &end)];
            let accepts = Accepts { types: Types::MayChange, ..Accepts::UNFINISHED };
            let ended = self.view.try_edit(&edits[..].into(), accepts).ok()?.ended;
            let is_mended = ended.iter().any(|it| it.code == Code::SignatureMismatch);
            is_mended.then(|| Fix { title: "Add the missing members".into(), edits })
        })
    }

    /// The `struct` that a diagnostic is about, or `None` inside for the file itself.
    fn structure_of(&self, diagnostic: &Diagnostic) -> Option<Option<SyntaxNode>> {
        if diagnostic.range.start() == TextSize::default() {
            return Some(None);
        }
        let is_module = |it: &SyntaxNode| {
            matches!(
                it.kind(),
                SyntaxKind::StructModule | SyntaxKind::ParenModule | SyntaxKind::ModuleItem
            )
        };
        let owner = self.token.parent_ancestors().find(is_module)?;
        owner.descendants().find(|it| it.kind() == SyntaxKind::StructModule).map(Some)
    }

    /// Where new items go, what goes before each, and what goes after the last.
    fn end_of(&self, structure: Option<&SyntaxNode>) -> Option<(TextSize, String, String)> {
        let Some(structure) = structure else {
            return Some((
                TextSize::of(self.text.trim_end()),
                self.new_line(TextSize::default()),
                String::new(),
            ));
        };
        let (range, end) =
            (self.range(structure), structure.last_token()?.text_range().start() + self.start);
        let outer = self.new_line(if self.starts_line(end) { end } else { range.start() });
        let gap = match structure.last_child().map(|it| self.range(&it).start()) {
            Some(item) if self.starts_line(item) => self.new_line(item),
            _ => format!("{outer}  "),
        };
        Some((
            TextSize::of(self.text[..end.into()].trim_end()),
            gap,
            if self.starts_line(end) {
                String::new()
            } else {
                outer.trim_end_matches(' ').to_owned()
            },
        ))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Annotations {
    Copied,
    LeftOut,
}

/// A definition that meets one item of a signature, after a `gap`.
fn definition_for(item: &SyntaxNode, gap: &str, annotations: Annotations) -> String {
    let name = declared_name(item).map(|it| it.1).unwrap_or_default();
    let text = match (item.kind(), item.last_child()) {
        (SyntaxKind::ValItem, _)
            if item.first_token().is_some_and(|it| it.kind() == SyntaxKind::ExternalKw) =>
        {
            item.to_string()
        }
        (SyntaxKind::ValItem, Some(ty)) if annotations == Annotations::Copied => {
            format!("let {name} : {ty} = _")
        }
        (SyntaxKind::ValItem, _) => format!("let {name} = _"),
        (SyntaxKind::ModuleItem, Some(signature))
            if signature.kind() == SyntaxKind::SigModuleType =>
        {
            let members: String = signature
                .children()
                .map(|it| definition_for(&it, &format!("{gap}  "), annotations))
                .collect();
            format!("module {name} = struct{members}{gap}end")
        }
        _ => item.to_string(),
    };
    format!("{gap}{text}")
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::tests::check;

    #[test]
    fn fields() {
        let with =
            |text| format!("type r = {{ f : int -> int; y : int; z : int }}\nlet r = {text}");
        check(&with("${ y = 1 }"), "fields", &with("{ y = 1; f = _; z = _ }"));
        check(&with("${ f = fun x -> x }"), "fields", &with("{ f = (fun x -> x); y = _; z = _ }"));
        check(
            &with("${\n  y = 1; (* one *)\n}"),
            "fields",
            &with("{\n  y = 1; (* one *)\n  f = _;\n  z = _;\n}"),
        );
    }

    #[test]
    fn members_of_a_structure() {
        let signature = "module type S = sig type t exception E val a : t val b : int module N : sig val ( + ) : int end end\n";
        check(
            &format!("{signature}module $M : S = struct\n  let b = 1 (* one *)\nend"),
            "members",
            &format!(
                "{signature}module M : S = struct\n  let b = 1 (* one *)\n  type t\n  exception E\n  let a : t = _\n  module N = struct\n    let ( + ) : int = _\n  end\nend"
            ),
        );
        check(
            "module S = Set.Make ($struct\n    type t = int\n  end)",
            "members",
            "module S = Set.Make (struct\n    type t = int\n    let compare : t -> t -> int = _\n  end)",
        );
    }

    #[test]
    fn a_value_that_a_functor_needs_of_its_parameter() {
        let functor =
            "module Sort (O : ORD) = struct let sort (l : O.t list) = List.sort O.$compare l end";
        check(
            &format!("module type ORD = sig\n  type t (* any *)\nend\n{functor}"),
            "signature",
            &format!(
                "module type ORD = sig\n  type t (* any *)\n  val compare : t -> t -> int\nend\n{}",
                functor.replace('$', "")
            ),
        );
        check(
            "module F (X : sig end) = struct let n = X.$n + 1 end",
            "signature",
            "module F (X : sig val n : int end) = struct let n = X.n + 1 end",
        );
        let show = "struct let print x = print_string (X.$show x) end";
        check(&format!("module F (X : sig end) = {show}"), "signature", "-");
        check(
            &format!("module F (X : sig type t end) = {show}"),
            "signature",
            &format!(
                "module F (X : sig type t val show : t -> string end) = {}",
                show.replace('$', "")
            ),
        );
        check("module F (X : sig end) = struct let n = X.$n end", "signature", "-");
        check(
            "module F (X : sig end) = struct let n = X.$n + 1 end module M = F (Int)",
            "signature",
            "-",
        );
    }

    #[test]
    fn more_members_than_a_diagnostic_lists() {
        let each = |line: fn(u8) -> String| (0..20).map(line).collect::<String>();
        let (interface, expected) =
            (each(|it| format!("val v{it} : int\n")), each(|it| format!("\nlet v{it} : int = _")));
        check(
            &format!("$let a = 1\n--- main.mli\n{interface}"),
            "members",
            &format!("let a = 1{expected}"),
        );
    }
}
