//! Files: bytes in, values out, and back.
//!
//! | | a scene file | any format |
//! |---|---|---|
//! | read from disk | [`read_scene`] | [`read_file`] |
//! | read from memory | [`Scene::from_bytes`] | [`read_bytes`] |
//! | write to disk | [`write_scene`] | [`write_file`] |
//! | write to memory | [`Scene::to_json`] | |

mod art;
mod atomic;
mod color;
mod error;
mod escape;
mod export;
mod file;
mod foreign;
pub mod gallery;
mod import;
mod limits;
mod patches;
#[cfg(feature = "editor")]
mod point_file;
mod points;
mod scene;
mod svg;
mod text;

#[cfg(feature = "ecs")]
pub(crate) use art::usual_z;
pub use art::{Artwork, CurveFill, CurveRoad, FillRule, ImagePath, RoadCap, RoadJoin};
#[cfg(feature = "draw")]
pub(crate) use art::{ImageFormat, ImageHeader, ImageLocation, MAX_IMAGE_BYTES};
#[cfg(feature = "draw")]
pub(crate) use color::CURVE_COLORS_ON_LIGHT;
pub use color::Rgb;
pub use error::{FileError, FormatError};
#[cfg(feature = "editor")]
pub(crate) use export::{Body, Corridor, Movers, Still};
#[cfg(feature = "editor")]
pub(crate) use file::styled_svg;
pub use file::{read_file, read_file_with, read_scene, write_file, write_scene};
pub use import::{ReadOptions, read_bytes};
#[cfg(feature = "editor")]
pub(crate) use point_file::PointFile;
#[cfg(feature = "editor")]
pub(crate) use points::read_typed_points;
pub use points::{Column, PointListOptions};
pub use scene::{
    Art, CurveEntry, FlockEntry, FollowerEntry, Format, JunctionEntry, LinkOptions, Linked, Loaded,
    PictureEntry, PropsEntry, Scene, SpaceCurveEntry, SurfaceEntry, View, ViewEntry,
};
pub(crate) use scene::{ByName, Dependence, Edge, Entry, NameSet, ObjectKind};
#[cfg(feature = "editor")]
pub(crate) use svg::escape_xml;
#[cfg(feature = "editor")]
pub(crate) use {atomic::write_atomically, escape::printable, limits::read_bounded, scene::Z};
