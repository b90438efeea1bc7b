//! Fixes that edit a signature which is far from its error, or in another file. Each is tried on a
//! copy of the project, so they are worked out only on request.

use hindsight_syntax::SyntaxKind::{FunctorParameter, ModuleTypeItem, SigModuleType};
use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::text::{insert, new_line, starts_line};
use hindsight_syntax::{SyntaxNode, TextEdit, TextSize};

use crate::base::{FileId, limits};
use crate::diagnose::{
    Accepts, Diagnostic, Edit, Fix, Location, ProjectFix, hidden_types, with_type,
};
use crate::driver::FileView;
use crate::hir::Expr;
use crate::infer::{self, Questions};
use crate::types::Printer;

impl FileView<'_> {
    /// For an unbound `M.x`, where `M` is a functor's parameter: adds a `val` to the signature of `M`.
    pub fn add_to_parameter(self, error: &Diagnostic) -> Option<Fix> {
        let analysis = self.analyses_at(error.range.start()).next()?;
        let (body, within) = (&analysis.body, error.range.checked_sub(analysis.start)?);
        let (expr, name) = body.exprs.iter().find_map(|(id, expr)| match *expr {
            Expr::Variable(name) if analysis.map.range(name.last) == within => Some((id, name)),
            _ => None,
        })?;
        let module = name.qualifiers().last().filter(|&it| it == name.first)?;
        let origin =
            analysis.inference.facts.resolutions.get(module)?.origin(analysis.definition)?;
        let signature = self.signature_of_parameter(self.project.locate(origin)?)?;

        let questions = Questions { probe: Some(expr), ..Questions::default() };
        let probed = infer::infer_with(analysis.task(), questions);
        let wanted = &probed.observations.probe.as_ref()?.wanted;
        wanted.as_arrow().map(drop).or(wanted.constructor().map(drop))?;
        let shown = Printer::in_scope(&analysis.scope, &[]).show(wanted);
        let ty = with_own_type(&shown, body[module].as_str(), &signature)?;
        let item = format!("val {} : {ty}", body[name.last].standalone());

        let text = analysis.document.source.text();
        let last = signature.last_child().map(|it| it.text_range());
        let gap = match last.filter(|it| starts_line(text, it.start())) {
            Some(it) => new_line(text, it.start()),
            None => " ".into(),
        };
        let end =
            TextSize::of(text[..signature.last_token()?.text_range().start().into()].trim_end());
        let edits = vec![insert(end, format!("{gap}{item}"))];
        self.mends(error, &[(self.file, edits.clone())]).then(|| {
            Fix::new(format!("Add `{item}` to the signature of `{}`", body[module]), edits)
        })
    }

    /// The `sig … end` of the parameter that is declared at `place`, if both are in this file.
    fn signature_of_parameter(self, place: Location) -> Option<SyntaxNode> {
        let tree = self.project.source(place.file).filter(|_| place.file == self.file)?.tree();
        let parameter = tree
            .covering_element(place.range)
            .ancestors()
            .find(|it| it.kind() == FunctorParameter)?;
        let written = parameter.last_child()?;
        let is_its_definition = |item: &SyntaxNode| {
            item.kind() == ModuleTypeItem
                && item.first_child().is_some_and(|it| it.text() == written.text())
        };
        let earlier =
            tree.descendants().take_while(|it| it.text_range().start() < place.range.start());
        let named = earlier.filter(is_its_definition).last().and_then(|it| it.last_child());
        Some(named.unwrap_or(written)).filter(|it| it.kind() == SigModuleType)
    }

    /// For an error about a type that a module of another file hides: adds `with type` to that module's
    /// signature, in its implementation and in any interface. Both must have been checked.
    pub fn reveal_hidden_type(self, error: &Diagnostic) -> Option<ProjectFix> {
        let mut candidates = Vec::new();
        for seen in self.dependencies().into_iter().filter(|&it| it != self.file) {
            let Some(defined) = self.project.implementation(seen) else { continue };
            let files = if seen == defined { vec![defined] } else { vec![defined, seen] };
            for (name, item) in
                self.modules_in(defined).filter(|it| error.message.contains(&format!(".{}", it.0)))
            {
                let places = files
                    .iter()
                    .map(|&file| Some((file, self.modules_in(file).find(|it| it.0 == name)?.1)));
                let Some(places) = places.collect::<Option<Vec<_>>>() else { continue };
                // To hide `t` is what most signatures are for.
                for (own, meaning) in hidden_types(&item)
                    .into_iter()
                    .filter(|it| !it.0.ends_with(" t") && it.0 != "t")
                {
                    let edit = |(file, item): &(FileId, SyntaxNode)| {
                        Some((*file, vec![with_type(item, &own, &meaning)?]))
                    };
                    let Some(edits) = places.iter().map(edit).collect::<Option<Vec<_>>>() else {
                        continue;
                    };
                    let title =
                        format!("Add `with type {own} = {meaning}` to the signature of `{name}`");
                    candidates.push(ProjectFix { title, edits });
                }
            }
        }
        candidates
            .into_iter()
            .take(limits::TRIED_SIGNATURES)
            .find(|it| self.mends(error, &it.edits))
    }

    /// The top-level modules of one of the user's files, each with its name.
    fn modules_in(self, file: FileId) -> impl Iterator<Item = (String, SyntaxNode)> {
        let source = self.project.source(file).filter(|_| self.project.view(file).is_editable());
        let items = source.map(|it| it.tree().children()).into_iter().flatten();
        items.filter_map(|it| {
            Some((ast::ModuleItem::of(&it)?.name()?.node().green().to_string(), it))
        })
    }

    /// Whether these edits end one of this file's errors, and add none anywhere.
    pub fn mends(self, error: &Diagnostic, edits: &[(FileId, Vec<TextEdit>)]) -> bool {
        let owned = Vec::from_iter(
            edits.iter().map(|(file, edits)| (self.project.name(*file), Edit::from(&edits[..]))),
        );
        let named = Vec::from_iter(owned.iter().filter_map(|(name, edit)| Some(((*name)?, edit))));
        let accepts = Accepts { new_problem: &|it| !it.is_error, ..Accepts::ANYTHING };
        self.project.try_edit(&named, accepts).is_ok_and(|changes| {
            changes
                .ended
                .iter()
                .any(|it| it.is_error && it.place.file == self.file && it.code == error.code)
        })
    }
}

/// A type as the signature of `module` has to write it. What the use leaves open would promise any type at
/// all, so it is taken for the signature's `t`, unless it is in a container of the module's own.
fn with_own_type(shown: &str, module: &str, signature: &SyntaxNode) -> Option<String> {
    let ty = shown.replace(&format!("{module}."), "");
    if !ty.contains('\'') || shown.contains(&format!("'a {module}.")) {
        return Some(ty);
    }
    let has_t = signature.children().any(|it| it.text() == "type t");
    Some(ty.replace("'a", "t")).filter(|it| has_t && !it.contains('\''))
}
