//! Sprites in SVG: pictures, props, and what a follower with an image is drawn as.

use glam::{DVec2, UVec2, dvec2};

use super::super::animation::rounded;
use super::super::{Draft, coordinates, flip_y};
use super::images::{ID_PREFIX, Texture};
use crate::formats::svg::{ART_ATTRIBUTE, escape_xml};
use crate::formats::{Artwork, FormatError, PictureEntry, PropsEntry};
use crate::geometry::{Bounds, Path};
use crate::motion::Props;

/// Of a prop's angle in degrees and of its scale, far finer than can be seen.
const POSE_DECIMALS: usize = 4;

/// An artwork whose image is embedded.
#[derive(Clone, Copy)]
pub(super) struct Sprite<'a> {
    /// Tells it from the file's other sprites.
    pub number: usize,
    pub artwork: &'a Artwork,
    pub texture: Texture,
}

impl Sprite<'_> {
    fn size(&self) -> DVec2 {
        self.artwork.world_size(self.texture.pixels)
    }

    /// How far it reaches from its centre, however it is turned.
    pub fn radius(&self) -> f64 {
        self.size().length() / 2.0
    }

    /// An element that draws it around the origin, with these further `attributes`.
    pub fn element(&self, attributes: &str) -> String {
        let number = self.number;
        format!(r##"<use href="#{ID_PREFIX}sprite-{number}"{attributes}/>"##)
    }

    /// Writes a window of one frame, behind which the sheet moves in steps.
    pub fn write_definition(&self, text: &mut Draft) -> Result<(), FormatError> {
        let grid = self.artwork.grid();
        let frame = self.texture.size() / grid.as_dvec2();
        let mut content = self.texture.element();
        if self.artwork.is_animated() {
            let seconds = 1.0 / self.artwork.fps;
            let row_seconds = seconds * f64::from(grid.x);
            content = stepping(content, grid.x, dvec2(-frame.x, 0.0), seconds);
            content = stepping(content, grid.y, dvec2(0.0, -frame.y), row_seconds);
        }
        let number = self.number;
        // An inner `svg` would clip too, but Chromium gives that a clock of its own.
        if grid != UVec2::ONE {
            let DVec2 { x, y } = frame;
            let id = format!("{ID_PREFIX}frame-{number}");
            writeln!(
                text,
                r#"    <clipPath id="{id}"><rect width="{x}" height="{y}"/></clipPath>"#
            )?;
            content = format!(r#"<g clip-path="url(#{id})">{content}</g>"#);
        }
        writeln!(
            text,
            r#"    <g id="{ID_PREFIX}sprite-{number}" transform="translate({}) scale({})">{content}</g>"#,
            coordinates(&[self.size() / -2.0], " "),
            coordinates(&[self.size() / frame], " ")
        )
    }
}

/// `content` in a group that takes `count` places in turn, for so many `seconds` each.
fn stepping(content: String, count: u32, step: DVec2, seconds: f64) -> String {
    if count == 1 {
        return content;
    }
    let place = |index| coordinates(&[step * f64::from(index) + 0.0], " ");
    let places: Vec<_> = (0..count).map(place).collect();
    format!(
        r#"<g>{content}<animateTransform attributeName="transform" type="translate" calcMode="discrete" dur="{}s" repeatCount="indefinite" values="{}"/></g>"#,
        seconds * f64::from(count),
        places.join(";")
    )
}

pub(super) fn picture_bounds(picture: &PictureEntry, sprite: &Sprite) -> Bounds {
    Bounds::at(picture.at).padded(sprite.size() / 2.0)
}

pub(super) fn write_picture(
    text: &mut Draft,
    picture: &PictureEntry,
    sprite: &Sprite,
) -> Result<(), FormatError> {
    let mut attributes = format!(
        r#" {ART_ATTRIBUTE}="{}" transform="translate({})""#,
        escape_xml(&picture.name),
        coordinates(&[flip_y(picture.at)], " ")
    );
    if picture.opacity < 1.0 {
        attributes += &format!(r#" opacity="{}""#, picture.opacity);
    }
    writeln!(text, "  {}", sprite.element(&attributes))
}

/// A box that no prop leaves.
pub(super) fn props_bounds(props: &Props, path: &Path, sprite: &Sprite) -> Bounds {
    let radius = (1.0 + props.size_jitter) * sprite.radius();
    let reach = props.offset.abs() + props.jitter + radius;
    path.bounds().padded(DVec2::splat(reach))
}

pub(super) fn write_props(
    text: &mut Draft,
    entry: &PropsEntry,
    path: &Path,
    sprite: &Sprite,
    count: usize,
) -> Result<(), FormatError> {
    writeln!(
        text,
        r#"  <g {ART_ATTRIBUTE}="{}">"#,
        escape_xml(&entry.name)
    )?;
    for index in 0..count {
        let pose = entry.props.pose(path, index);
        let transform = format!(
            r#" transform="translate({}) rotate({}) scale({})""#,
            coordinates(&[flip_y(pose.position)], " "),
            rounded(-pose.angle.to_degrees(), POSE_DECIMALS),
            rounded(pose.scale, POSE_DECIMALS)
        );
        writeln!(text, "    {}", sprite.element(&transform))?;
    }
    writeln!(text, "  </g>")
}
