//! Files: bytes in, values out, and back.

mod color;
mod error;
mod export;
mod file;
pub mod gallery;
mod import;
mod patches;
mod points;
mod scene;
mod svg;
mod text;

pub use color::Rgb;
pub use error::{FileError, FormatError};
pub use file::{read_file, read_scene, write_atomically, write_file, write_scene};
pub use import::{Format, read_pasted};
pub use scene::{
    Art, CurveEntry, FlockEntry, FollowerEntry, Loaded, MAX_BOIDS, MAX_FOLLOWERS, Scene, SpaceCurveEntry,
    SurfaceEntry, View, ViewEntry,
};
pub use text::{csv_text, printable};
