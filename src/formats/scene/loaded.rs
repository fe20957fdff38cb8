//! What every reader returns.

use super::Scene;

/// A kind of file that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Curveyard's own JSON, the only one that holds all of a scene.
    Scene,
    /// SVG, compressed or not.
    Svg,
    /// Rows of x and y.
    PointList,
    /// Bézier patches, as `.bpt` or in Newell's indexed form.
    Patches,
}

/// A scene that was read, and what its reader should be told.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Loaded {
    /// The scene.
    pub scene: Scene,
    /// What was guessed, or has no effect.
    pub notes: Vec<String>,
    /// What it was read from.
    pub format: Format,
}
