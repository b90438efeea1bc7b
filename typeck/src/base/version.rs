//! Versions of OCaml, and which of them have a name of the standard library.

use std::fmt;
use std::str::FromStr;

/// A release of OCaml, such as 5.3. Its patch level changes neither the language nor the library.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct OcamlVersion {
    major: u8,
    minor: u8,
}

impl OcamlVersion {
    pub const fn new(major: u8, minor: u8) -> Self {
        Self { major, minor }
    }
}

impl FromStr for OcamlVersion {
    type Err = &'static str;

    /// Reads `5.3`, and so `5.3.0` or `5.5.0~beta1`.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut numbers = text.trim().splitn(3, '.').map(str::parse);
        match (numbers.next(), numbers.next()) {
            (Some(Ok(major)), Some(Ok(minor))) => Ok(Self { major, minor }),
            _ => Err("a version is written as `5.3`"),
        }
    }
}

impl fmt::Display for OcamlVersion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.major {
            ..5 => write!(f, "{}.{:02}", self.major, self.minor),
            _ => write!(f, "{}.{}", self.major, self.minor),
        }
    }
}

/// Which of the versions from 4.13 on have a value or a module.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Availability {
    #[default]
    Always,
    Since(OcamlVersion),
    /// OCaml 5.0 has dropped it. From `deprecated_in` on, earlier versions warn of it.
    Dropped {
        deprecated_in: Option<OcamlVersion>,
    },
}
