//! The first layer: names, ids, limits and the other small types that every later layer uses.

mod capacity;
mod fuel;
mod ids;
mod level;
pub(crate) mod limits;
mod name;
mod order;
mod system;
mod variance;
mod version;
mod warning;

pub(crate) use self::capacity::room_for;
pub(crate) use self::fuel::Fuel;
pub use self::ids::FileId;
pub(crate) use self::ids::{DefinitionId, NameId, Origin, Slot};
pub(crate) use self::level::Level;
pub(crate) use self::name::{Name, Namespace};
pub(crate) use self::order::Order;
pub use self::system::{Choice, System};
pub(crate) use self::variance::Variance;
pub use self::version::{Availability, OcamlVersion};
pub(crate) use self::warning::{Specification, Treatment, Warning, WarningFlags, WarningSet};
