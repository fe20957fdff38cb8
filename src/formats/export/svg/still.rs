//! A scene at one moment, as a part of a larger SVG: the art under a figure.

use glam::{DAffine2, DVec2};

use super::super::{Draft, Export, coordinates, flip_y};
use super::layers::{self, Layer};
use super::sprites::Sprite;
use super::{paint, write_layers};
use crate::formats::svg::escape_xml;
use crate::formats::{Artwork, FormatError, Rgb, Scene};

/// What a running scene shows besides its curves, pictures and props.
#[derive(Default)]
pub(crate) struct Still {
    pub corridors: Vec<Corridor>,
    pub movers: Vec<Movers>,
}

/// A band along the scene's curve with this index.
pub(crate) struct Corridor {
    pub curve: usize,
    pub width: f64,
    pub color: Rgb,
    pub z: f64,
}

/// A follower, a convoy or a flock.
pub(crate) struct Movers {
    pub name: String,
    pub body: Body,
    pub color: Option<Rgb>,
    pub z: f64,
    /// From the body's space to the scene's, for each member.
    pub poses: Vec<DAffine2>,
}

pub(crate) enum Body {
    /// With the bytes of its image, if that is in no file.
    Sprite(Artwork, Option<&'static [u8]>),
    Polygon(Vec<DVec2>),
}

impl Still {
    /// Elements that draw `scene` in its own units with y down, and notes on what they
    /// lack. The paths of images lead from `folder`.
    pub(crate) fn to_svg(
        &self,
        scene: &Scene,
        folder: &std::path::Path,
    ) -> Result<(String, Vec<String>), FormatError> {
        let paths = scene.curves.iter().map(|entry| entry.curve.path());
        let paths: Vec<_> = paths.collect::<Result<_, _>>().map_err(FormatError::new)?;
        let mut text = Draft::default();
        let mut export = Export {
            scene,
            paths: &paths,
            folder,
            text: &mut text,
            error: 0.0,
            notes: Vec::new(),
        };
        let (mut layers, definitions) = layers::plan(&mut export, self);
        layers.retain(|it| !matches!(*it, Layer::Curve(index, _) if scene.curves[index].hidden));
        definitions.write(export.text)?;
        write_layers(&mut export, &layers, 0.0)?;
        let notes = export.notes;
        Ok((text.0, notes))
    }
}

pub(super) fn write_corridor(export: &mut Export, corridor: &Corridor) -> Result<(), FormatError> {
    let Corridor { width, color, .. } = corridor;
    let attributes = format!(r#" stroke="{color}" stroke-width="{width}""#);
    super::write_fill(export, corridor.curve, &attributes, &[])
}

pub(super) fn write_movers(
    text: &mut Draft,
    movers: &Movers,
    sprite: Option<Sprite>,
) -> Result<(), FormatError> {
    let name = escape_xml(&movers.name);
    writeln!(
        text,
        r#"  <g data-name="{name}" fill="{}">"#,
        paint(movers.color)
    )?;
    for pose in &movers.poses {
        // The y axis is turned over on both sides of the pose.
        let columns = [pose.x_axis, -pose.y_axis, pose.translation].map(flip_y);
        let transform = format!(r#" transform="matrix({})""#, coordinates(&columns, " "));
        match (&movers.body, sprite) {
            (Body::Polygon(corners), _) => {
                let corners: Vec<_> = corners.iter().copied().map(flip_y).collect();
                let points = coordinates(&corners, " ");
                writeln!(text, r#"    <polygon points="{points}"{transform}/>"#)?;
            }
            (Body::Sprite(..), Some(sprite)) => {
                writeln!(text, "    {}", sprite.element(&transform))?
            }
            // Its image has a note.
            (Body::Sprite(..), None) => {}
        }
    }
    writeln!(text, "  </g>")
}
