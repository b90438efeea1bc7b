//! What a [`Project`](super::Project) asks of the world: the text of files, and how they are built.

use crate::base::OcamlVersion;

/// What a [`Project`](super::Project) needs from the world while it checks.
///
/// Only [`read`](Self::read) is required. With that alone, each file sees the others of its folder.
pub trait Host {
    /// The text of the file of this name, if there is one.
    fn read(&self, file_name: &str) -> Option<String>;

    /// Asked between definitions. If it is true the check stops, and the next check goes on from
    /// there.
    fn is_interrupted(&self) -> bool {
        false
    }

    /// What the file `from` gets when it asks for something. The project keeps the answer until
    /// [`forget_build`](super::Project::forget_build).
    fn find(&self, _from: &str, _wanted: Wanted) -> Provider {
        Provider::Folder
    }

    /// The modules of other files that a file can name. They are searched for a name that it lacks.
    fn other_modules(&self, _from: &str) -> Vec<OtherModule> {
        Vec::new()
    }

    /// What the build says of a file. The project keeps this answer too.
    fn settings(&self, _file_name: &str) -> FileSettings {
        FileSettings::default()
    }

    /// How the file is compiled, if that is known. The project keeps this answer too.
    fn build(&self, _file_name: &str) -> Option<Build> {
        None
    }

    /// The version of the OCaml that the user has for this file, if that is known. It is kept too.
    fn ocaml_version(&self, _file_name: &str) -> Option<OcamlVersion> {
        None
    }
}

/// A host with no files.
pub struct Isolated;

impl Host for Isolated {
    fn read(&self, _: &str) -> Option<String> {
        None
    }
}

/// Something that one file needs from others.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Wanted<'a> {
    /// A module that the file names and does not define.
    Module(&'a str),
    /// The file's own `.mli` file.
    Interface,
    /// The file of `#use`, `#mod_use` or `#load "file.cmo"`, by its path as written.
    Script(&'a str),
    /// The libraries of `#require`, or the archive of `#load`, as written. The answer is a
    /// [`Provider::Group`] of their modules.
    Libraries(&'a str),
}

/// Where something that is [`Wanted`] comes from.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Provider {
    /// Whichever file of the same folder has that name, if any has.
    Folder,
    /// The file of this name.
    File(String),
    /// A module that only lists others, such as a wrapped library.
    Group { name: String, members: Vec<(String, Provider)> },
    /// It exists but cannot be read, so its uses are not checked. The text is the user's hint.
    Unreadable(String),
    /// It exists, but the build does not show it to this file. The text is the user's error.
    OutOfReach(String),
    /// No file provides it. The standard library still may.
    Nothing,
}

/// A module that a file can name.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct OtherModule {
    pub name: String,
    /// Whether it is the user's, and of the same program. A file that only shares the folder may not be.
    pub is_built_together: bool,
    /// The library whose module of the same name it hides.
    pub hides: Option<String>,
}

impl OtherModule {
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), is_built_together: false, hides: None }
    }
}

/// What the build says of one file.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct FileSettings {
    pub owner: Owner,
    /// The module through which files outside its library reach it, such as `Shapes`.
    pub wrapper: Option<String>,
    /// The modules that are opened before its first item.
    pub opens: Vec<String>,
    /// Why the file that says how to build it could not be read.
    pub problem: Option<String>,
}

/// How a file is compiled, which decides the warnings that it gets and those that are fatal.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Build {
    /// What the user types to build it, such as `dune build`.
    pub command: String,
    /// The arguments that `ocamlc` gets.
    pub flags: Vec<String>,
    /// Whether it is compiled against an empty interface, if it has none of its own.
    pub has_empty_interface: bool,
    /// For a `.mly` file, whether ocamlyacc reads it, which makes less of it than Menhir does.
    pub uses_ocamlyacc: bool,
}

impl Build {
    pub fn new(command: impl Into<String>, flags: Vec<String>) -> Self {
        Self { command: command.into(), flags, has_empty_interface: false, uses_ocamlyacc: false }
    }
}

/// Who writes a file.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Owner {
    #[default]
    User,
    /// A tool, which would undo any edit.
    Generator,
    /// It is part of an installed library. Its errors are never reported.
    Library,
}
