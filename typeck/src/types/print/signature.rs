//! Signatures and their items.

use std::mem::take;
use std::rc::Rc;

use super::layout::BoxKind;
use super::{Printer, TypePrecedence};
use crate::base::{Name, Namespace, Variance};
use crate::program::Inspect;
use crate::types::{
    Binding, Constructor, Declaration, Entity, Head, Key, Module, ModuleKind, Path, Representation,
    Scope, Signature, Type, TypeCon, Variant,
};

impl Printer<'_> {
    /// The items of a module, each on lines of its own.
    pub(crate) fn show_signature(&mut self, signature: &Signature) -> String {
        let mut text = String::new();
        self.items(signature, |this, _| text += &(this.layout.take_page() + "\n"));
        text
    }

    /// The same, with its value after each `val`, as a toplevel answers.
    pub(crate) fn show_definitions(
        &mut self,
        signature: &Signature,
        value_of: &dyn Fn(Name) -> Option<u64>,
        heap: &dyn Inspect,
        scope: &dyn Scope,
    ) -> String {
        let mut text = String::new();
        self.layout.open(BoxKind::Packed, 2);
        self.items(signature, |this, binding| {
            if let Some(((_, name), declared)) = binding.name().zip(binding.value())
                && let Some(value) = value_of(name)
            {
                this.value(value, &declared.scheme.body, heap, scope);
            }
            this.layout.close();
            text += &(this.layout.take_page() + "\n");
            this.layout.open(BoxKind::Packed, 2);
        });
        self.layout.take_line();
        text
    }

    /// What declares a name: for a constructor, its type, and for a module, all that is in it.
    pub(crate) fn show_declaration(&mut self, binding: &Binding) -> String {
        let (key, entity) = match &binding.entity {
            Entity::Constructor(Constructor { owner, .. })
                if let Some(name) = owner.path().name()
                    && !owner.declaration().is_extension() =>
            {
                (Key::Name(Namespace::Type, name), Entity::Type(owner.clone()))
            }
            Entity::Module(module) => (
                binding.key,
                Entity::Module(Module { alias_of: None, described_by: None, ..module.clone() }),
            ),
            other => (binding.key, other.clone()),
        };
        self.show_item(&Binding { key, entity, ..binding.clone() })
    }

    /// One item, broken to fit the page.
    pub(crate) fn show_item(&mut self, binding: &Binding) -> String {
        self.lone_item(binding);
        self.layout.take_page()
    }

    pub(crate) fn show_item_inline(&mut self, binding: &Binding) -> String {
        self.lone_item(binding);
        self.layout.take_line()
    }

    fn lone_item(&mut self, binding: &Binding) {
        self.bind(binding);
        self.item(binding, "type");
        self.unbind(binding);
    }

    /// Prints each item in the scope of those before it, and calls `after` between them.
    fn items(&mut self, signature: &Signature, mut after: impl FnMut(&mut Self, &Binding)) {
        let items: Vec<&Rc<Binding>> = signature.items().collect();
        let group_of = |binding: &Binding| match binding.module() {
            Some(module) => module.group,
            None => binding.declaration().map(|it| it.group),
        };
        for group in items.chunk_by(|a, b| group_of(a).is_some() && group_of(a) == group_of(b)) {
            let is_module_rec = group[0].module().is_some_and(|it| it.group.is_some());
            if let [first, others @ ..] = group
                && !is_module_rec
                && !others.is_empty()
                && as_type(first).is_none()
            {
                self.boxed(BoxKind::Packed, 2, |this| {
                    this.item(first, "type");
                    others.iter().for_each(|it| this.further_extension(it));
                });
                after(self, first);
                group.iter().for_each(|it| self.bind(it));
                continue;
            }
            let is_recursive = is_module_rec
                || group.iter().all(|it| as_type(it).is_some()) && !self.mentions_namesake(group);
            if is_recursive {
                group.iter().for_each(|it| self.bind(it));
            }
            let first = match (is_module_rec, is_recursive) {
                (true, _) => "module rec",
                (false, true) => "type",
                (false, false) => "type nonrec",
            };
            for (binding, keyword) in
                group.iter().zip([first].into_iter().chain(std::iter::repeat("and")))
            {
                self.item(binding, keyword);
                after(self, binding);
            }
            if !is_recursive {
                group.iter().for_each(|it| self.bind(it));
            }
        }
        items.iter().for_each(|it| self.unbind(it));
    }

    /// Whether a group of types mentions an earlier type that it shadows, and so needs `nonrec`.
    fn mentions_namesake(&self, group: &[&Rc<Binding>]) -> bool {
        let outer: Vec<Path> =
            group.iter().filter_map(|it| self.resolve(Namespace::Type, it.name()?.1)).collect();
        let mut is_outer = |ty: &Type| {
            ty.constructor().is_some_and(|it| outer.contains(it.path()) && self.is_plain(it))
        };
        group
            .iter()
            .filter_map(|it| as_type(it))
            .any(|it| it.declaration().types().any(|ty| ty.any(&mut is_outer)))
    }

    /// Whether a type can be written only by its short name, with no module before it.
    fn is_plain(&self, constructor: &TypeCon) -> bool {
        constructor
            .path()
            .parent()
            .is_none_or(|parent| self.shortest_name(parent, Namespace::Module).is_none())
    }

    fn bind(&mut self, binding: &Binding) {
        self.bind_path(binding.key, binding.path());
    }

    fn bind_path(&mut self, key: Key, path: Option<&Path>) {
        if let Some(path) = path {
            self.bound.entry(key).or_default().push(path.clone());
        }
    }

    fn unbind(&mut self, binding: &Binding) {
        self.bound.get_mut(&binding.key).map(Vec::pop);
    }

    /// `keyword` starts a type, or one of a group of recursive modules.
    fn item(&mut self, binding: &Binding, keyword: &str) {
        let Some((_, name)) = binding.name() else { return };
        self.forget_variables();
        self.boxed(BoxKind::Packed, 2, |this| match &binding.entity {
            Entity::Value(value) => {
                let keyword = if value.primitives.is_some() { "external" } else { "val" };
                this.prepare([&value.scheme.body]);
                this.layout.text(&format!("{keyword} {} :", name.standalone())).space();
                this.ty(&value.scheme.body, TypePrecedence::Arrow);
                if let Some(primitives) = &value.primitives {
                    this.layout.space().text(&format!("= {primitives}"));
                }
            }
            Entity::Type(constructor) => this.declaration(keyword, name.as_str(), constructor),
            Entity::Constructor(constructor) => this.extension(constructor),
            Entity::File(_) | Entity::Unreadable(_) | Entity::OutOfReach(_) | Entity::Cyclic(_) => {
                _ = this.layout.text(&format!("module {name} : _"))
            }
            Entity::Class(_) => _ = this.layout.text(&format!("class {name} : _")),
            Entity::Module(module) => match this.alias(module) {
                Some(original) => {
                    _ = this.layout.text(&format!("module {name} =")).space().text(&original)
                }
                None => {
                    let keyword = if keyword.starts_with("type") { "module" } else { keyword };
                    this.layout.text(&format!("{keyword} {name} :")).space();
                    this.module_type(module);
                }
            },
            Entity::ModuleType(named) => {
                this.layout.text(&format!("module type {name}"));
                if named.template.is_concrete() || named.template.described_by.is_some() {
                    this.layout.text(" =").space();
                    this.module_type(&named.template);
                }
            }
            _ => _ = this.layout.text(&format!("val {} : _", name.standalone())),
        });
    }

    /// The name of the module that this one is only another name for.
    fn alias(&self, module: &Module) -> Option<String> {
        self.shortest_name(
            module.alias_of.as_ref().filter(|it| it.is_aliasable())?,
            Namespace::Module,
        )
    }

    fn module_type(&mut self, module: &Module) {
        if let Some(name) = module
            .described_by
            .as_ref()
            .and_then(|it| self.shortest_name(it, Namespace::ModuleType))
        {
            self.layout.text(&name);
            return;
        }
        match &module.kind {
            ModuleKind::Abstract(_) | ModuleKind::Unknown => _ = self.layout.text("_"),
            ModuleKind::Structure(signature) if signature.items().next().is_none() => {
                _ = self.layout.text("sig end")
            }
            ModuleKind::Structure(signature) => self.boxed(BoxKind::Stacked, 2, |this| {
                let mut remaining = signature.items().count();
                this.layout.text("sig").space();
                this.items(signature, |this, _| {
                    remaining -= 1;
                    this.layout.break_at(if remaining == 0 { -2 } else { 0 });
                });
                this.layout.text("end");
            }),
            ModuleKind::Functor(_) => self.boxed(BoxKind::Packed, 2, |this| {
                this.layout.text("functor");
                this.functor(module);
            }),
        }
    }

    fn functor(&mut self, module: &Module) {
        let ModuleKind::Functor(functor) = &module.kind else {
            self.layout.space().text("->").space();
            return self.module_type(module);
        };
        self.layout.space().text("(");
        if let Some(parameter) = &functor.parameter {
            self.layout
                .text(&format!("{} : ", parameter.path.name().map_or("_", |name| name.as_str())));
            self.module_type(parameter);
        }
        self.layout.text(")");
        self.functor(&functor.result);
    }

    fn declaration(&mut self, keyword: &str, name: &str, constructor: &TypeCon) {
        let declaration = constructor.declaration();
        let parameters = constructor.applied_to_parameters();
        let written = declaration.types().chain(declaration.constraints.iter().flatten());
        self.prepare([&Type::Apply(
            Head::Tuple,
            parameters.arguments().iter().chain(written).cloned().collect(),
        )]);
        // A type of a module that has no name cannot be written, so it shows as abstract.
        let is_writable = |ty: &&Type| {
            !ty.any(&mut |part| {
                part.constructor()
                    .is_some_and(|it| !it.declaration().is_local && self.is_nameless(it.path()))
            })
        };
        let manifest = declaration.manifest.as_ref().filter(is_writable);
        self.boxed(BoxKind::Stacked, 2, |this| {
            let parameters = this.parameters(&declaration, manifest);
            this.layout.text(&format!("{keyword} {parameters}{name}"));
            if let Some(manifest) = manifest {
                this.layout.text(" =").space();
                this.ty(manifest, TypePrecedence::Arrow);
            }
            let equals = if declaration.is_private { " = private" } else { " =" };
            match &declaration.representation {
                Representation::Abstract | Representation::Extension(_) => {}
                Representation::Extensible => _ = this.layout.text(equals).text(" .."),
                Representation::Private(_) if manifest.is_some() => {}
                Representation::Private(hidden) => {
                    this.layout.text(equals).break_at(2);
                    this.ty(hidden, TypePrecedence::Arrow);
                }
                Representation::Record(_) | Representation::InlineRecord(_) => {
                    this.layout.text(equals).text(" ");
                    this.record(&declaration);
                }
                Representation::Variants(variants) => {
                    this.layout.text(equals).break_at(2).text(if variants.is_empty() {
                        "|"
                    } else {
                        ""
                    });
                    for (index, variant) in variants.iter().enumerate() {
                        if index > 0 {
                            this.layout.space().text("| ");
                        }
                        this.variant(variant);
                    }
                }
            }
            for sides in &declaration.constraints {
                this.layout.space().text("constraint ");
                this.boxed(BoxKind::Packed, 2, |this| {
                    this.list(sides, " =", TypePrecedence::Arrow)
                });
            }
        });
    }

    fn is_nameless(&self, path: &Path) -> bool {
        let is_local = path.scope().definition.is_some_and(|it| !it.file.is_library());
        is_local
            && self.shortest_name(path, Namespace::Type).is_none()
            && path.ancestors().last().is_some_and(|root| *root != self.file)
    }

    /// `'a ` or `('a, 'b) `. An abstract type shows the variances that it promises.
    fn parameters(&mut self, declaration: &Declaration, manifest: Option<&Type>) -> String {
        let is_abstract =
            manifest.is_none() && matches!(declaration.representation, Representation::Abstract);
        let is_declared =
            is_abstract || declaration.is_gadt() || !declaration.constraints.is_empty();
        // An abbreviation that shows as abstract is injective where the type that it stands for is.
        let is_passed_on = |index: u32| {
            let Some(Type::Apply(Head::Named(hidden), arguments)) = &declaration.manifest else {
                return false;
            };
            let hidden = hidden.declaration();
            let mut parameters = hidden.parameters.iter().zip(&**arguments);
            parameters.any(|(it, argument)| {
                it.is_injective && matches!(*argument, Type::Variable(at, _) if at == index)
            })
        };
        let names = (0..).zip(&declaration.parameters).map(|(index, parameter)| {
            let mark = match parameter.variance {
                Variance::COVARIANT | Variance::UNUSED if is_declared => "+",
                Variance::CONTRAVARIANT if is_declared => "-",
                _ => "",
            };
            let injective = if is_abstract && (parameter.is_injective || is_passed_on(index)) {
                "!"
            } else {
                ""
            };
            format!(
                "{mark}{injective}{}",
                parameter.name.map_or("_".into(), |name| self.variable(index, Some(name)))
            )
        });
        match &names.collect::<Vec<_>>()[..] {
            [] => String::new(),
            [only] => format!("{only} "),
            several => format!("({}) ", several.join(", ")),
        }
    }

    /// `exception E of t`, or `type 'a t += C of 'a`
    fn extension(&mut self, constructor: &Constructor) {
        constructor.with(|variant| {
            let Some(extended) = &variant.result else { return };
            if extended.constructor().is_some_and(|it| self.type_name(it.path()) == "exn") {
                self.layout.text("exception ");
            } else {
                let arguments: Rc<[Type]> =
                    constructor.owner.applied_to_parameters().arguments().into();
                let head = extended
                    .constructor()
                    .map(|it| Type::Apply(Head::Named(it.clone()), arguments));
                self.layout.text("type ");
                self.ty(head.as_ref().unwrap_or(extended), TypePrecedence::Arrow);
                self.layout.text(" +=").space();
            }
            self.variant(variant);
        });
    }

    /// The `| D` of `type t += C | D`.
    fn further_extension(&mut self, binding: &Binding) {
        if let Entity::Constructor(constructor) = &binding.entity {
            self.layout.space().text("| ");
            constructor.with(|it| self.variant(it));
        }
    }

    fn variant(&mut self, variant: &Variant) {
        // The variables of a GADT's constructor are its own.
        let outer = variant.is_gadt.then(|| (take(&mut self.variables), take(&mut self.taken)));
        self.prepare(variant.arguments.iter().chain(&variant.result));
        self.boxed(BoxKind::Packed, 2, |this| {
            this.layout.text(&variant.name.standalone());
            let has_arguments = !variant.arguments.is_empty();
            if variant.is_gadt || has_arguments {
                this.layout.text(if variant.is_gadt { " :" } else { " of" }).space();
            }
            match variant.inline_record() {
                Some(record) => this.record(&record.declaration()),
                None => this.list(&variant.arguments, " *", TypePrecedence::Atom),
            }
            if variant.is_gadt
                && let Some(result) = &variant.result
            {
                if has_arguments {
                    this.layout.text(" ->").space();
                }
                this.ty(result, TypePrecedence::Atom);
            }
        });
        if let Some(outer) = outer {
            (self.variables, self.taken) = outer;
        }
    }

    fn record(&mut self, record: &Declaration) {
        self.layout.text("{");
        for field in record.fields() {
            self.layout.space();
            self.boxed(BoxKind::Packed, 2, |this| {
                let mutable = if field.is_mutable { "mutable " } else { "" };
                this.layout.text(&format!("{mutable}{} :", field.name)).space();
                let own = field.own_variables(record);
                // A row that is quantified needs its name even if it occurs only once.
                this.shared_rows
                    .extend(own.iter().map(|&(index, name)| Type::Variable(index, name)));
                let own = own.into_iter().map(|(index, name)| this.variable(index, name));
                let own = own.collect::<Vec<_>>().join(" ");
                if !own.is_empty() {
                    this.layout.text(&own).text(". ");
                }
                this.ty(&field.ty, TypePrecedence::Arrow);
            });
            self.layout.text(";");
        }
        self.layout.break_at(-2).text("}");
    }
}

fn as_type(binding: &Binding) -> Option<&TypeCon> {
    match &binding.entity {
        Entity::Type(constructor) => Some(constructor),
        _ => None,
    }
}
