//! How a scene is dressed: images, sprites, roads and fills.
//!
//! With the `ecs` feature these values are components too.

mod artwork;
mod built_in;
mod exif;
mod fill;
mod image_header;
mod image_path;
mod road;
pub(crate) mod usual_z;

pub use artwork::Artwork;
use built_in::BUILT_IN_IMAGES;
pub use fill::{CurveFill, FillRule};
pub(crate) use image_header::{ImageFormat, ImageHeader, MAX_IMAGE_BYTES};
pub(crate) use image_path::ImageLocation;
pub use image_path::ImagePath;
pub use road::{CurveRoad, RoadCap, RoadJoin};
