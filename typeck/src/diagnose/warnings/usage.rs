//! What one definition declares, and what it uses of its own file. Whether a declaration is unused is
//! a question about the whole file, which `driver/document/unused.rs` answers from these.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::{Name, Namespace, Origin};
use crate::hir::{
    Bindings, Body, Expr, Indexed, Item, LongName, ModuleExpr, ModuleId, ModuleTypeExpr, NameId,
    Pattern, Representation, TypeDeclaration, TypeExpr, UncheckedKind,
};
use crate::infer::{Facts, Inference, Resolution, Task};
use crate::types::{Constructor, Field, Key, Module};

/// It holds no range, so a change of layout leaves it valid.
#[derive(Default)]
pub(crate) struct Usage {
    pub(crate) declared: Vec<Declared>,
    pub(crate) uses: Vec<(Origin, Manner)>,
    /// Within one `let rec` or `type`, the first uses the second. That counts only if the first is used.
    pub(crate) recursive_uses: Vec<[NameId; 2]>,
    /// The names that it may owe to an `open`.
    pub(crate) unqualified: Vec<Key>,
    /// The `open` that the definition is.
    pub(crate) open: Option<Open>,
    /// Those inside it that it does not need.
    pub(crate) unused_opens: Vec<LongName>,
}

pub(crate) struct Declared {
    pub(crate) site: NameId,
    pub(crate) name: Name,
    pub(crate) kind: DeclaredKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DeclaredKind {
    Value,
    Type,
    Constructor {
        owner: NameId,
    },
    Field {
        owner: NameId,
        is_mutable: bool,
    },
    /// An exception, or a constructor that `+=` adds.
    Extension,
    /// The parameter of a functor's type.
    Parameter,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Manner {
    /// A value or a type is named, a constructor builds a value, or a field is read.
    Plain,
    /// A constructor is in a pattern, or a field is given its first value.
    Partial,
    /// A field is assigned to.
    Assignment,
}

pub(crate) struct Open {
    pub(crate) path: LongName,
    module: Module,
}

impl Open {
    /// `None` unless it opens a module by name, and all the names that it brings are known.
    fn of(body: &Body, inference: &Inference, module: ModuleId) -> Option<Self> {
        let ModuleExpr::Path(path) = body[module] else { return None };
        let open = Self { path, module: inference.facts.modules.get(module)?.clone() };
        let is_known = open.module.signature().is_some()
            && body[path.last].as_str() != "Stdlib"
            && !open.binds(Key::Anything);
        is_known.then_some(open)
    }

    pub(crate) fn binds(&self, key: Key) -> bool {
        self.module.signature().is_some_and(|it| it.find(key).is_some())
    }
}

impl Usage {
    /// `None` if an error, a deriver or unchecked code may hide a use.
    pub(crate) fn of(task: Task, inference: &Inference) -> Option<Self> {
        let body = task.body;
        let derives =
            |it: &Item| matches!(it, Item::Types { derivers, .. } if !derivers.is_empty());
        if inference.is_tainted_by_errors
            || inference.errors().next().is_some()
            || may_hide_a_use(body, &inference.facts)
            || body.all_items().any(derives)
        {
            return None;
        }
        let mut collector =
            Collector { task, inference, usage: Self::default(), recursive: FxHashSet::default() };
        collector.declarations();
        collector.uses();
        collector.opens();
        Some(collector.usage)
    }
}

/// The names in an object are resolved, unless only a method's type could choose them.
fn may_hide_a_use(body: &Body, facts: &Facts) -> bool {
    let is_resolved = |it: &(Namespace, LongName)| facts.resolutions.contains_idx(it.1.last);
    facts.unchecked.iter().any(|&(_, kind)| {
        kind != UncheckedKind::Objects
            || !facts.resolves_every_variable(body)
            || !body.constructors_and_fields().iter().all(is_resolved)
    })
}

struct Collector<'a> {
    task: Task<'a>,
    inference: &'a Inference,
    usage: Usage,
    /// The names that are among the `recursive_uses`.
    recursive: FxHashSet<NameId>,
}

impl Collector<'_> {
    fn declarations(&mut self) {
        let body = self.task.body;
        for item in body.structure_items() {
            self.item(item);
            self.members(item);
        }
        body.signature_items().for_each(|it| self.item(it));
        for ty in body.module_types.values() {
            if let ModuleTypeExpr::Functor { parameter, .. } = ty {
                parameter.name.into_iter().for_each(|it| self.declare(it, DeclaredKind::Parameter));
            }
        }
    }

    fn item(&mut self, item: &Item) {
        let body = self.task.body;
        match item {
            Item::Let(bindings) => {
                let names = bindings.clauses.iter().flat_map(|it| body.variables_of(it.pattern));
                for name in names.filter(|&it| self.inference.facts.is_binder(it)) {
                    self.declare(name, DeclaredKind::Value);
                }
                self.recursive_values(bindings);
            }
            Item::Value { name, .. } => self.declare(*name, DeclaredKind::Value),
            Item::Types { declarations, .. } => {
                let own = declarations.iter().filter(|it| !it.is_substitution);
                own.for_each(|it| self.declare(it.name, DeclaredKind::Type));
                self.recursive_types(declarations);
            }
            _ => {}
        }
    }

    /// OCaml looks for unused constructors and fields only in structures.
    fn members(&mut self, item: &Item) {
        match item {
            Item::Types { declarations, .. } => {
                declarations.iter().for_each(|it| self.type_members(it))
            }
            Item::Exception(variant) => self.declare(variant.name, DeclaredKind::Extension),
            Item::TypeExtension { variants, .. } => {
                variants.iter().for_each(|it| self.declare(it.name, DeclaredKind::Extension))
            }
            _ => {}
        }
    }

    fn type_members(&mut self, declaration: &TypeDeclaration) {
        let (body, owner) = (self.task.body, declaration.name);
        if let Some(manifest) = declaration.manifest {
            // `type t = M.t = A | B` uses every member of `M.t`.
            if let TypeExpr::Named { name, .. } = body[manifest]
                && declaration.members().next().is_some()
                && let Some(Resolution::Item(ty)) = self.inference.facts.resolutions.get(name.last)
            {
                let members = ty.declaration().into_iter().flat_map(|it| it.members());
                members.for_each(|(_, _, origin)| self.use_fully(origin));
            }
            return;
        }
        if declaration.is_private || body[owner].as_str().starts_with('_') {
            return;
        }
        match &declaration.representation {
            Representation::Variants(variants) => {
                // `[a; b]` builds with a `::` and a `[]` that it does not name.
                let named = variants.iter().map(|it| it.name);
                for name in named.filter(|&it| body[it].as_str().starts_with(char::is_uppercase)) {
                    self.declare(name, DeclaredKind::Constructor { owner });
                }
            }
            Representation::Record(fields) => fields.iter().for_each(|it| {
                self.declare(it.name, DeclaredKind::Field { owner, is_mutable: it.is_mutable })
            }),
            Representation::Abstract | Representation::Extensible => {}
        }
    }

    fn declare(&mut self, site: NameId, kind: DeclaredKind) {
        let name = self.task.body[site];
        if name.as_str().starts_with('_') {
            // What it uses counts as used.
            return self.use_fully(Origin { definition: self.task.definition, name: site });
        }
        self.usage.declared.push(Declared { site, name, kind });
    }

    fn recursive_values(&mut self, Bindings { is_recursive, clauses }: &Bindings) {
        let body = self.task.body;
        if *is_recursive {
            let group =
                clauses.iter().filter_map(|it| Some((body.simple_name(it.pattern)?, it.value)));
            let uses = body.exprs.iter().filter_map(|(id, expr)| match expr {
                Expr::Variable(name) => Some((id, name.last)),
                _ => None,
            });
            self.add_recursive(&Vec::from_iter(group), uses);
        }
    }

    fn recursive_types(&mut self, declarations: &[TypeDeclaration]) {
        let group = declarations.iter().filter_map(|it| Some((it.name, it.types().max()?)));
        let uses = self.task.body.types.iter().filter_map(|(id, ty)| match ty {
            TypeExpr::Named { name, .. } => Some((id, name.last)),
            _ => None,
        });
        self.add_recursive(&Vec::from_iter(group), uses);
    }

    /// `group` has the name and the last node of each member. Children are numbered before their
    /// parents, so a node is in the first member whose last node does not come before it.
    fn add_recursive<Id: Ord + Copy>(
        &mut self,
        group: &[(NameId, Id)],
        uses: impl Iterator<Item = (Id, NameId)>,
    ) {
        let members = FxHashSet::from_iter(group.iter().map(|it| it.0));
        for (node, name) in uses {
            let Some(&(user, _)) = group.get(group.partition_point(|it| it.1 < node)) else {
                break;
            };
            if let Some(used) = self.origin_of(name)
                && used.definition == self.task.definition
                && members.contains(&used.name)
            {
                self.usage.recursive_uses.push([user, used.name]);
                self.recursive.insert(name);
            }
        }
    }

    fn origin_of(&self, name: NameId) -> Option<Origin> {
        self.inference.facts.resolutions.get(name)?.origin(self.task.definition)
    }

    fn uses(&mut self) {
        let (facts, manners) = (&self.inference.facts, manners(self.task.body));
        let own = FxHashSet::from_iter(self.usage.declared.iter().map(|it| it.site));
        for (name, resolution) in facts.resolutions.iter() {
            let Some(origin) = resolution.origin(self.task.definition) else { continue };
            let is_declaration = origin == Origin { definition: self.task.definition, name };
            let is_local = resolution.binder().is_some_and(|it| !own.contains(&it));
            if is_declaration || is_local || self.recursive.contains(&name) {
                continue;
            }
            self.add_use(origin, manners.get(&name).copied().unwrap_or(Manner::Plain));
            if let Resolution::Constructor(Constructor { owner, .. })
            | Resolution::Field(Field { owner, .. }) = resolution
                && !owner.declaration().is_extension()
            {
                self.add_use(owner.declaration().origin, Manner::Plain);
            }
        }
        facts.links.iter().for_each(|&[actual, _]| self.use_fully(actual));
    }

    fn use_fully(&mut self, origin: Origin) {
        self.add_use(origin, Manner::Plain);
        self.add_use(origin, Manner::Assignment);
    }

    fn add_use(&mut self, origin: Origin, manner: Manner) {
        if origin.definition.file == self.task.definition.file {
            self.usage.uses.push((origin, manner));
        }
    }

    /// An inner `open` counts as needed if any part of the definition may owe a name to it.
    fn opens(&mut self) {
        let (body, inference) = (self.task.body, self.inference);
        // A constructor or a field may be chosen by its type, with no look at the scope.
        let members = body.constructors_and_fields().into_iter().filter(|it| !it.1.is_qualified());
        let members = members.map(|(namespace, name)| Key::Name(namespace, body[name.last]));
        let keys = FxHashSet::from_iter(
            members.chain(implied_names(body)).chain(inference.facts.opened.iter().copied()),
        );
        for item in body.all_items() {
            let Item::Open(module) = *item else { continue };
            match Open::of(body, inference, module) {
                open if std::ptr::eq(item, &body.item) => self.usage.open = open,
                Some(open) if !keys.iter().any(|&it| open.binds(it)) => {
                    self.usage.unused_opens.push(open.path)
                }
                _ => {}
            }
        }
        self.usage.unqualified = keys.into_iter().collect();
    }
}

/// The names that syntax stands for, as `a.(i)` does for `Array.get`.
fn implied_names(body: &Body) -> impl Iterator<Item = Key> {
    let cons = (Namespace::Constructor, "::");
    let in_exprs = body.exprs.values().filter_map(move |expr| match expr {
        Expr::Cons { .. } | Expr::List(_) => Some(cons),
        Expr::Index { kind: Indexed::Array, .. } => Some((Namespace::Module, "Array")),
        Expr::Index { kind: Indexed::String, .. } => Some((Namespace::Module, "String")),
        _ => None,
    });
    let has_cons =
        body.patterns.values().any(|it| matches!(it, Pattern::Cons { .. } | Pattern::List(_)));
    let all = in_exprs.chain(has_cons.then_some(cons));
    all.map(|(namespace, name)| Key::Name(namespace, Name::new(name)))
}

/// The names whose use is not [`Manner::Plain`].
fn manners(body: &Body) -> FxHashMap<NameId, Manner> {
    let mut manners = FxHashMap::default();
    for expr in body.exprs.values() {
        match expr {
            Expr::Record { fields, .. } => {
                manners.extend(fields.iter().map(|it| (it.0.last, Manner::Partial)))
            }
            Expr::Field { field, new_value: Some(_), .. } => {
                manners.insert(field.last, Manner::Assignment);
            }
            _ => {}
        }
    }
    for pattern in body.patterns.values() {
        if let Pattern::Construct { constructor, .. } = pattern {
            manners.insert(constructor.last, Manner::Partial);
        }
    }
    manners
}
