//! Ids of files, definitions and declared names. They stay the same when other text is edited.

use std::cell::Cell;

use la_arena::Idx;

use super::Name;

/// One occurrence of an identifier.
pub(crate) type NameId = Idx<Name>;

/// The id of one of the user's files, or of a library's.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

impl FileId {
    /// The first ids are kept for the bundled library.
    const FIRST_DOCUMENT: u32 = 256;

    /// The bit that marks a file of an installed library.
    const INSTALLED: u32 = 1 << 31;

    pub(crate) const fn of_library(index: u8) -> Self {
        Self(index as u32)
    }

    /// Whether the file is a library's, bundled or installed, and so is not the user's.
    pub fn is_library(self) -> bool {
        self.is_bundled() || self.is_installed()
    }

    /// Whether the file is one of the standard library's, which are inside the program.
    pub fn is_bundled(self) -> bool {
        self.0 < Self::FIRST_DOCUMENT
    }

    pub(crate) fn is_installed(self) -> bool {
        self.0 & Self::INSTALLED != 0
    }

    pub(crate) fn fresh() -> Self {
        thread_local!(static NEXT: Cell<u32> = const { Cell::new(FileId::FIRST_DOCUMENT) });
        Self(NEXT.replace(NEXT.get() + 1))
    }

    pub(crate) fn fresh_installed() -> Self {
        Self(Self::fresh().0 | Self::INSTALLED)
    }
}

slotmap::new_key_type! {
    /// The id of a definition within its file. It stays the same when the definition is edited.
    pub(crate) struct Slot;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct DefinitionId {
    pub(crate) file: FileId,
    pub(crate) slot: Slot,
}

impl DefinitionId {
    /// An id for a definition that only a trial has, which no definition of the file shares.
    pub(crate) fn unsaved(file: FileId, index: usize) -> Self {
        let slot = slotmap::KeyData::from_ffi(u64::from(u32::MAX / 2) + index as u64).into();
        Self { file, slot }
    }
}

/// Where a name is declared.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Origin {
    pub(crate) definition: DefinitionId,
    pub(crate) name: NameId,
}

impl Origin {
    /// The origin of the module that a file is. No definition declares it, so its slot is the null
    /// one.
    pub(crate) fn of_file(file: FileId) -> Self {
        Self {
            definition: DefinitionId { file, slot: Slot::default() },
            name: NameId::from_raw(0.into()),
        }
    }

    pub(crate) fn is_of_file(self) -> bool {
        self == Self::of_file(self.definition.file)
    }
}
