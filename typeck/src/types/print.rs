//! Types, signatures and patterns as text, the way that OCaml prints them.

mod layout;
mod row;
mod signature;
mod value;
mod witness;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::layout::{BoxKind, Layout};
pub use self::value::{Extent, Place, show_value, show_value_on_page};
pub(crate) use self::witness::{qualified_witness, witness};
use crate::base::{Name, Namespace, Origin};
use crate::types::{Binding, Head, Key, Package, Path, PathKind, Root, Scope, Type, TypeCon, Weak};

/// The path that each name leads to, at the place where the printed text will be read.
type Visible<'a> = Box<dyn Fn(Key) -> Option<Path> + 'a>;

/// Prints several things that are read together: a variable has one name in all of them.
pub(crate) struct Printer<'a> {
    layout: Layout,
    /// The file in which the text will be read. A file cannot refer to itself by name, so its name
    /// is never printed.
    file: Path,
    visible: Visible<'a>,
    /// What the items printed so far have bound. These shadow the names that are `visible`.
    bound: FxHashMap<Key, Vec<Path>>,
    variables: FxHashMap<u32, String>,
    taken: FxHashSet<String>,
    /// How many names `'a`, `'b`, … have been tried.
    invented: usize,
    weak: FxHashMap<Weak, usize>,
    /// The names that stand for two types in what is being printed.
    ambiguous: FxHashSet<Name>,
    /// The variables of the rows that are printed with `as`.
    shared_rows: Vec<Type>,
}

/// The loosest form of type that can be printed at a position without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum TypePrecedence {
    Arrow,
    Tuple,
    Atom,
}

impl<'a> Printer<'a> {
    /// A printer for text that is read in `scope`, just after a definition with these `exports`.
    pub(crate) fn in_scope(scope: &'a dyn Scope, exports: &'a [Rc<Binding>]) -> Self {
        let own: FxHashMap<Key, &Path> =
            exports.iter().filter_map(|it| Some((it.key, it.path()?))).collect();
        Self::new(scope.file_path(), move |key| {
            own.get(&key)
                .copied()
                .cloned()
                .or_else(|| scope.find_without_files(key)?.path().cloned())
        })
    }

    pub(crate) fn new(file: Path, visible: impl Fn(Key) -> Option<Path> + 'a) -> Self {
        Self {
            layout: Layout::default(),
            file,
            visible: Box::new(visible),
            bound: FxHashMap::default(),
            variables: FxHashMap::default(),
            taken: FxHashSet::default(),
            invented: 0,
            weak: FxHashMap::default(),
            ambiguous: FxHashSet::default(),
            shared_rows: Vec::new(),
        }
    }

    /// A type, on one line.
    pub(crate) fn show(&mut self, ty: &Type) -> String {
        self.prepare([ty]);
        self.ty(ty, TypePrecedence::Arrow);
        self.layout.take_line()
    }

    /// `subject : type`, broken to fit the page.
    pub(crate) fn show_typing(&mut self, subject: &str, ty: &Type) -> String {
        self.prepare([ty]);
        self.typing(subject, ty);
        self.layout.take_page()
    }

    /// Reserves the names that the user gave to variables of these types, so that no invented name
    /// is one of those.
    pub(crate) fn prepare<'t>(&mut self, types: impl IntoIterator<Item = &'t Type>) {
        for ty in types {
            let mut has_row = false;
            ty.walk(&mut |part| match part {
                Type::Apply(Head::Row(_), _) => has_row = true,
                Type::Variable(index, name @ Some(_)) => _ = self.variable(*index, *name),
                Type::Apply(Head::Named(it), _) if self.is_hidden(it.path()) => {
                    self.ambiguous.extend(it.path().name())
                }
                _ => {}
            });
            if has_row {
                self.find_shared_rows(ty);
            }
        }
    }

    /// Names the variables of `ty` now, so that they get the first names.
    pub(crate) fn name_variables(&mut self, ty: &Type) {
        ty.walk(&mut |part| {
            if let Type::Variable(index, name) = part {
                self.variable(*index, *name);
            }
        });
    }

    /// Gives each variable of `ty` that has no name yet the name `prefix` with the next number.
    pub(crate) fn number_variables(&mut self, ty: &Type, prefix: &str) {
        ty.walk(&mut |part| {
            if let Type::Variable(index, None) = part {
                self.variables.entry(*index).or_insert_with(|| {
                    self.invented += 1;
                    format!("{prefix}{}", self.invented)
                });
            }
        });
    }

    /// Runs `print` with the numbers that weak variables have had before, and adds any new ones.
    pub(crate) fn numbering<T>(
        &mut self,
        numbers: &mut FxHashMap<Weak, usize>,
        print: impl FnOnce(&mut Self) -> T,
    ) -> T {
        std::mem::swap(&mut self.weak, numbers);
        let result = print(self);
        std::mem::swap(&mut self.weak, numbers);
        result
    }

    pub(crate) fn forget_variables(&mut self) {
        self.variables.clear();
        self.taken.clear();
        self.ambiguous.clear();
        self.shared_rows.clear();
        self.invented = 0;
    }

    fn typing(&mut self, subject: &str, ty: &Type) {
        self.boxed(BoxKind::Packed, 2, |this| {
            if !subject.is_empty() {
                this.layout.text(subject).text(" :").space();
            }
            this.ty(ty, TypePrecedence::Arrow);
        });
    }

    fn boxed(&mut self, kind: BoxKind, indent: isize, contents: impl FnOnce(&mut Self)) {
        self.layout.open(kind, indent);
        contents(self);
        self.layout.close();
    }

    fn parenthesized(&mut self, contents: impl FnOnce(&mut Self)) {
        self.boxed(BoxKind::Packed, 1, |this| {
            this.layout.text("(");
            contents(this);
            this.layout.text(")");
        });
    }

    fn ty(&mut self, ty: &Type, precedence: TypePrecedence) {
        let text = match ty {
            Type::Apply(head, arguments) => {
                return self.application(ty, head, arguments, precedence);
            }
            Type::Variable(index, name) => self.variable(*index, *name),
            Type::Weak(weak) => {
                let next = self.weak.len() + 1;
                format!("'_weak{}", self.weak.entry(*weak).or_insert(next))
            }
            Type::Error => "_".into(),
        };
        self.layout.text(&text);
    }

    fn application(
        &mut self,
        ty: &Type,
        head: &Head,
        arguments: &[Type],
        precedence: TypePrecedence,
    ) {
        let loosest = match head {
            // Before an arrow, a first label would be taken for the parameter's.
            Head::Arrow | Head::Labelled(_) | Head::LabelledTuple(_) => TypePrecedence::Arrow,
            Head::Tuple => TypePrecedence::Tuple,
            _ => precedence,
        };
        if precedence > loosest {
            return self.parenthesized(|this| this.ty(ty, TypePrecedence::Arrow));
        }
        self.boxed(BoxKind::Packed, 0, |this| match (head, arguments) {
            (Head::Arrow | Head::Labelled(_), [parameter, result]) => {
                if let Some(label) = head.label() {
                    this.layout.text(&format!(
                        "{}{}:",
                        if label.is_optional { "?" } else { "" },
                        label.name.standalone()
                    ));
                }
                this.ty(parameter, TypePrecedence::Tuple);
                this.layout.text(" ->").space();
                this.ty(result, TypePrecedence::Arrow);
            }
            (Head::Named(constructor), _) => {
                match arguments {
                    [] => {}
                    [only] => this.ty(only, TypePrecedence::Atom),
                    _ => {
                        this.parenthesized(|this| this.list(arguments, ",", TypePrecedence::Arrow))
                    }
                }
                if !arguments.is_empty() {
                    this.layout.space();
                }
                let name = this.type_name(constructor.path());
                this.layout.text(&name);
            }
            (Head::LabelledTuple(labels), _) => {
                for (index, (label, ty)) in labels.iter().zip(arguments).enumerate() {
                    if index > 0 {
                        this.layout.text(" *").space();
                    }
                    label
                        .iter()
                        .for_each(|it| _ = this.layout.text(&format!("{}:", it.standalone())));
                    this.ty(ty, TypePrecedence::Atom);
                }
            }
            (Head::Row(row), _) => this.row(row, arguments),
            (Head::Package(package), _) => this.package(package, arguments),
            _ => this.list(arguments, " *", TypePrecedence::Atom),
        });
    }

    fn package(&mut self, package: &Package, arguments: &[Type]) {
        let path = &package.module_type.path;
        let name = self.shortest_name(path, Namespace::ModuleType);
        self.parenthesized(|this| {
            this.layout.text("module ").text(&name.unwrap_or_else(|| Self::declared_name(path)));
            for (index, (names, ty)) in package.constrained.iter().zip(arguments).enumerate() {
                let names: Vec<&str> = names.iter().map(|it| it.as_str()).collect();
                let keyword = if index == 0 { "with" } else { "and" };
                this.layout.space().text(&format!("{keyword} type {} = ", names.join(".")));
                this.ty(ty, TypePrecedence::Arrow);
            }
        });
    }

    fn list(&mut self, types: &[Type], separator: &str, precedence: TypePrecedence) {
        for (index, ty) in types.iter().enumerate() {
            if index > 0 {
                self.layout.text(separator).space();
            }
            self.ty(ty, precedence);
        }
    }

    fn variable(&mut self, index: u32, given: Option<Name>) -> String {
        if let Some(known) = self.variables.get(&index) {
            return known.clone();
        }
        let mut name = given.map(|name| name.to_string());
        let mut suffixes = 0..;
        let name = loop {
            match name.take() {
                Some(name) if self.taken.insert(name.clone()) => break name,
                _ if let Some(given) = given => {
                    name = suffixes.next().map(|n| format!("{given}{n}"))
                }
                _ => {
                    let (round, letter) =
                        (self.invented / 26, char::from(b'a' + (self.invented % 26) as u8));
                    self.invented += 1;
                    name = Some(if round == 0 {
                        format!("'{letter}")
                    } else {
                        format!("'{letter}{round}")
                    });
                }
            }
        };
        // `'a'` would be read as a character.
        let name = if name.as_bytes().get(2) == Some(&b'\'') {
            name.replacen('\'', "' ", 1)
        } else {
            name
        };
        self.variables.insert(index, name.clone());
        name
    }

    fn resolve(&self, namespace: Namespace, name: Name) -> Option<Path> {
        let key = Key::Name(namespace, name);
        self.bound.get(&key).and_then(|paths| paths.last()).cloned().or_else(|| (self.visible)(key))
    }

    /// Whether a type cannot be named at all, because a later one has taken its name. An installed
    /// library that declares `int` again, as Base does, means the same type by it.
    fn is_hidden(&self, path: &Path) -> bool {
        let is_plain = || !Self::declared_name(path).contains('.');
        let is_installed =
            |it: Path| it.scope().definition.is_some_and(|it| it.file.is_installed());
        self.shortest_name(path, Namespace::Type).is_none()
            && is_plain()
            && path
                .name()
                .and_then(|name| self.resolve(Namespace::Type, name))
                .is_some_and(|it| !is_installed(it))
    }

    /// Two types of one name are told apart as OCaml does: `t/1` is in scope, and `t/2` is hidden.
    fn type_name(&self, path: &Path) -> String {
        let is_ambiguous = path.name().is_some_and(|name| self.ambiguous.contains(&name));
        match self.shortest_name(path, Namespace::Type) {
            Some(name) if is_ambiguous && !name.contains('.') => format!("{name}/1"),
            Some(name) => name,
            None if self.is_hidden(path) => format!("{}/2", Self::declared_name(path)),
            None => Self::declared_name(path),
        }
    }

    /// The modules to write before a constructor or a field of `owner`, such as `Shape.`. It is empty
    /// if those are in `scope` by their own names.
    pub(crate) fn qualifier(&self, owner: &TypeCon, scope: &dyn Scope) -> String {
        let is_in_scope = |&(namespace, name, origin): &(Namespace, Name, Origin)| {
            let found = scope.find_without_files(Key::Name(namespace, name));
            found.is_some_and(|it| it.origin == Some(origin))
        };
        let module = owner.path().parent().and_then(|it| self.shortest_name(it, Namespace::Module));
        match module {
            Some(module)
                if !module.contains('(')
                    && !owner.declaration().members().iter().all(is_in_scope) =>
            {
                module + "."
            }
            _ => String::new(),
        }
    }

    /// The shortest way to write a path, if there is any.
    fn shortest_name(&self, path: &Path, namespace: Namespace) -> Option<String> {
        match path.kind() {
            PathKind::Root(Root::Anonymous) => None,
            PathKind::Root(Root::File(name) | Root::Parameter(name)) => {
                (*path != self.file).then(|| name.to_string())
            }
            PathKind::Root(Root::Wrapped { .. }) if *path == self.file => None,
            PathKind::Root(Root::Wrapped { wrapper, name }) => {
                let is_in_scope = self.is_inside(*wrapper)
                    || self.resolve(Namespace::Module, *name).as_ref() == Some(path);
                Some(if is_in_scope { name.to_string() } else { format!("{wrapper}.{name}") })
            }
            PathKind::Member(_, name) if self.resolve(namespace, *name).as_ref() == Some(path) => {
                Some(name.to_string())
            }
            PathKind::Member(parent, name) => {
                Some(format!("{}.{name}", self.shortest_name(parent, Namespace::Module)?))
            }
            PathKind::Apply(functor, argument) => {
                let [functor, argument] =
                    [functor, argument].map(|it| self.shortest_name(it, Namespace::Module));
                Some(format!("{}({})", functor?, argument?))
            }
        }
    }

    /// Whether the text will be read in a file that sees the members of `wrapper` directly.
    fn is_inside(&self, wrapper: Name) -> bool {
        let own = match self.file.kind() {
            PathKind::Root(Root::Wrapped { wrapper, name }) => format!("{wrapper}.{name}."),
            _ => format!("{}.", self.file.name().map_or("", Name::as_str)),
        };
        own.starts_with(&format!("{wrapper}."))
    }

    /// The full name under which a path was declared, for one that is not in scope.
    fn declared_name(path: &Path) -> String {
        match path.kind() {
            PathKind::Root(root) => {
                if let Root::Parameter(name) = root {
                    name.to_string()
                } else {
                    String::new()
                }
            }
            PathKind::Member(parent, name) => match Self::declared_name(parent) {
                prefix if prefix.is_empty() => name.to_string(),
                prefix => format!("{prefix}.{name}"),
            },
            PathKind::Apply(functor, argument) => {
                format!("{}({})", Self::declared_name(functor), Self::declared_name(argument))
            }
        }
    }
}
