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
    /// The id of each curve of an SVG that is called something else, and its name.
    pub(crate) aliases: Vec<(String, String)>,
}

impl Loaded {
    /// The name of the curve that has this `name`, or else had it as its id in an SVG.
    /// Any other `name` is returned as it is.
    ///
    /// ```
    /// let svg = r#"<svg><path id="path234" data-name="track" d="M0 0h9"/></svg>"#;
    /// let loaded = curveyard::formats::read_bytes(svg)?;
    /// assert_eq!(loaded.resolve_name("path234"), "track");
    /// # Ok::<(), curveyard::formats::FormatError>(())
    /// ```
    pub fn resolve_name<'a>(&'a self, name: &'a str) -> &'a str {
        if self.scene.curves.iter().any(|entry| entry.name == name) {
            return name;
        }
        let alias = self.aliases.iter().find(|(id, _)| id == name);
        alias.map_or(name, |(_, name)| name)
    }
}
