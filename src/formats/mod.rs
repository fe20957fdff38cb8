//! Files: bytes in, values out, and back.
//!
//! | | a scene file | any format |
//! |---|---|---|
//! | read from disk | [`read_scene`] | [`read_file`] |
//! | read from memory | [`Scene::from_bytes`] | [`read_bytes`] |
//! | write to disk | [`write_scene`] | [`write_file`] |
//! | write to memory | [`Scene::to_json`] | |

mod atomic;
mod color;
mod error;
mod escape;
mod export;
mod file;
pub mod gallery;
mod import;
mod limits;
mod patches;
mod points;
mod scene;
mod svg;
mod text;

pub use color::Rgb;
pub use error::{FileError, FormatError};
pub use file::{read_file, read_scene, write_file, write_scene};
pub use import::read_bytes;
pub use scene::{
    Art, CurveEntry, FlockEntry, FollowerEntry, Format, Loaded, Scene, SpaceCurveEntry,
    SurfaceEntry, View, ViewEntry,
};
pub(crate) use scene::{ByName, Dependence, Edge, Entry, NameSet, ObjectKind};
#[cfg(feature = "editor")]
pub(crate) use {atomic::write_atomically, escape::printable};
