//! Files: bytes in, values out, and back.

mod color;
mod error;
mod file;
pub mod gallery;
mod scene;
mod text;

pub use color::Rgb;
pub use error::{FileError, FormatError};
pub use file::{read_scene, write_atomically, write_scene};
pub use scene::{Art, CurveEntry, FlockEntry, FollowerEntry, Loaded, MAX_BOIDS, MAX_FOLLOWERS, Scene, View};
pub use text::{csv_text, printable};
