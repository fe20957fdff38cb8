//! SVG out: a path for each curve, its art, and each follower in motion.

mod images;
mod layers;
mod roads;
mod sprites;
mod still;

use std::collections::HashSet;
use std::ops::RangeInclusive;

use glam::Vec2;

use super::animation::{Animation, Dart, KEYS_PER_FILE};
use super::{Export, PathCommand, coordinates};
use crate::formats::limits::check_file_size;
use crate::formats::svg::{COPY_ATTRIBUTE, FOLLOWER_ATTRIBUTE, UNITS_ATTRIBUTE, escape_xml};
use crate::formats::{FollowerEntry, FormatError, Rgb};
use crate::geometry::{Bounds, Path};
use crate::motion::Course;
use layers::{Layer, Line};
use sprites::Sprite;
pub(crate) use still::{Body, Corridor, Movers, Still};

/// The picture's size over the width of a stroke, so that lines look alike at any
/// scale.
const SIZE_PER_STROKE_WIDTH: f64 = 400.0;
/// The pixels of the picture's longer side: enough to see, and few enough for a screen.
/// A scene of such a size is shown at a pixel a unit.
const DISPLAYED_SIZE: RangeInclusive<f64> = 600.0..=1600.0;

pub(super) fn write(export: &mut Export) -> Result<(), FormatError> {
    let scene = export.scene;
    let nothing_more = Still::default();
    let (layers, definitions) = layers::plan(export, &nothing_more);
    let frame = export.frame(layers.iter().filter_map(Layer::bounds));
    let stroke_width = frame.size().max_element() / SIZE_PER_STROKE_WIDTH;
    write_root(export, frame, stroke_width)?;
    if !scene.caption.is_empty() {
        writeln!(export.text, "  <desc>{}</desc>", escape_xml(&scene.caption))?;
    }
    definitions.write(export.text)?;
    write_layers(export, &layers, stroke_width)?;
    writeln!(export.text, "</svg>")
}

fn write_layers(export: &mut Export, layers: &[Layer], dart_scale: f64) -> Result<(), FormatError> {
    let scene = export.scene;
    let mut used_ids: HashSet<_> = scene.curves.iter().map(|it| it.name.clone()).collect();
    let mut followers = Followers {
        dart_scale,
        remaining: scene.followers.len(),
        keys_left: KEYS_PER_FILE,
        rough: Vec::new(),
    };
    let mut solid_strokes = 0;
    // A fill goes on its curve's own path, if that comes next and is all of its outline.
    let mut own_fill = "";
    for (position, layer) in layers.iter().enumerate() {
        match (layer, layers.get(position + 1)) {
            (Layer::Fill(index, fill, holes), Some(Layer::Curve(next, _)))
                if index == next && holes.is_empty() =>
            {
                own_fill = fill;
            }
            (Layer::Fill(index, fill, holes), _) => write_fill(export, *index, fill, holes)?,
            (Layer::Curve(index, line), _) => {
                let id = id_for(&scene.curves[*index].name, *index, &mut used_ids);
                let fill = std::mem::take(&mut own_fill);
                solid_strokes += usize::from(write_curve(export, *index, &id, fill, line)?);
            }
            (Layer::Picture(picture, sprite), _) => {
                sprites::write_picture(export.text, picture, sprite)?;
            }
            (Layer::Props(entry, path, sprite, count), _) => {
                sprites::write_props(export.text, entry, path, sprite, *count)?;
            }
            (Layer::Corridor(corridor), _) => still::write_corridor(export, corridor)?,
            (Layer::Movers(movers, sprite), _) => {
                still::write_movers(export.text, movers, *sprite)?
            }
            (Layer::Follower(follower, course, sprite), _) => {
                followers.write(export, follower, *course, *sprite)?;
            }
        }
    }
    if solid_strokes > 0 {
        let loss = "strokes drawn solid, since their dashes are too many";
        export.notes.push(format!("{loss}: {solid_strokes}"));
    }
    export.notes.extend(followers.note());
    Ok(())
}

/// The followers of a file, which share its keyframes.
struct Followers<'a> {
    dart_scale: f64,
    /// How many are still to be written.
    remaining: usize,
    keys_left: usize,
    /// The names of those that got too few keys.
    rough: Vec<&'a str>,
}

impl<'a> Followers<'a> {
    /// Writes each member of `follower`, as a dart unless it has a `sprite`.
    fn write(
        &mut self,
        export: &mut Export,
        follower: &'a FollowerEntry,
        course: Course,
        sprite: Option<Sprite>,
    ) -> Result<(), FormatError> {
        let flips = sprite.is_some_and(|sprite| sprite.artwork.flip);
        let animation = Animation::new(follower, course, flips, self.keys_left / self.remaining);
        self.keys_left = self.keys_left.saturating_sub(animation.key_count());
        self.remaining -= 1;
        let body = match sprite {
            Some(sprite) => sprite.element(""),
            None => format!(
                r#"<polygon points="6,0 -4,4 -2,0 -4,-4" transform="scale({})"/>"#,
                self.dart_scale
            ),
        };
        for index in 0..follower.count {
            write_dart(export, follower, &animation.dart(index), &body)?;
        }
        if animation.is_rough() && follower.count > 0 {
            self.rough.push(&follower.name);
        }
        Ok(())
    }

    fn note(&self) -> Option<String> {
        let first = self.rough.first()?;
        Some(format!(
            "followers animated only roughly, since their motion is too fast, too intricate or \
             shared by too many for .svg, starting with {first:?}: {}",
            self.rough.len()
        ))
    }
}

/// Opens the root element. Its view box is in world units, whatever size it is shown at.
fn write_root(export: &mut Export, frame: Bounds, stroke_width: f64) -> Result<(), FormatError> {
    let size = frame.size();
    let longer_side = size.max_element();
    let pixels = longer_side.clamp(*DISPLAYED_SIZE.start(), *DISPLAYED_SIZE.end());
    // Single precision prints without the noise of the scaling.
    let Vec2 {
        x: width,
        y: height,
    } = (size / longer_side * pixels).as_vec2();
    let view_box = coordinates(&[frame.min, size], " ");

    let farthest = frame.min.abs().max(frame.max.abs()).max_element();
    if farthest * f64::from(f32::EPSILON) > stroke_width {
        export.notes.push(
            "the scene is so far from the origin for its size that a browser, which draws in \
             single precision, will distort it"
                .into(),
        );
    }
    writeln!(
        export.text,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{view_box}" {UNITS_ATTRIBUTE}="world" fill="none" stroke-width="{stroke_width}" stroke-linecap="round" stroke-linejoin="round">"#,
    )
}

/// Writes the fill of the curve with this `index` as a path of its own.
fn write_fill(
    export: &mut Export,
    index: usize,
    attributes: &str,
    holes: &[&Path],
) -> Result<(), FormatError> {
    let name = escape_xml(&export.scene.curves[index].name);
    write!(
        export.text,
        r#"  <path {COPY_ATTRIBUTE}="{name}"{attributes} d=""#
    )?;
    let paths = export.paths;
    for path in [&paths[index]].iter().chain(holes) {
        write_path_data(export, path)?;
    }
    writeln!(export.text, r#""/>"#)
}

/// Writes the curve with this `index`, with the attributes of its `fill` if it carries that.
/// Returns whether its stroke lost dashes.
fn write_curve(
    export: &mut Export,
    index: usize,
    id: &str,
    fill: &str,
    line: &Line,
) -> Result<bool, FormatError> {
    let entry = &export.scene.curves[index];
    write!(export.text, r#"  <path id="{id}""#)?;
    if id != entry.name {
        write!(export.text, r#" data-name="{}""#, escape_xml(&entry.name))?;
    }
    if entry.hidden {
        write!(export.text, r#" visibility="hidden""#)?;
    }
    let stroke = match line {
        Line::Thin => format!(r#" stroke="{}""#, paint(entry.color)),
        Line::Even(band, color) => roads::attributes(band, color),
        Line::None | Line::Tapered(..) | Line::Textured(..) => String::new(),
    };
    write!(export.text, r#"{fill}{stroke} d=""#)?;
    let paths = export.paths;
    write_path_data(export, &paths[index])?;
    writeln!(export.text, r#""/>"#)?;
    match line {
        Line::Tapered(band, color) => roads::write_tapered(export.text, band, &entry.name, color),
        Line::Textured(band, texture, pattern) => {
            roads::write_textured(export.text, band, &entry.name, *texture, pattern)
        }
        Line::Thin | Line::None | Line::Even(..) => Ok(false),
    }
}

fn write_path_data(export: &mut Export, path: &Path) -> Result<(), FormatError> {
    export.write_path(path, |command| match command {
        PathCommand::Move(to) => format!("M{}", coordinates(&[to], " ")),
        PathCommand::Draw(points) => {
            format!(
                " {}{}",
                ["L", "Q", "C"][points.len() - 1],
                coordinates(points, " ")
            )
        }
        PathCommand::Close => " Z".into(),
    });
    check_file_size(export.text.0.len())
}

/// Writes one member of a follower's convoy, which the element `body` draws.
fn write_dart(
    export: &mut Export,
    follower: &FollowerEntry,
    dart: &Dart,
    body: &str,
) -> Result<(), FormatError> {
    let Dart {
        transform,
        elements,
    } = dart;
    // An animation shows it, so that a drawing program gets only the curves.
    let visibility = if follower.hidden { "hidden" } else { "visible" };
    writeln!(
        export.text,
        r##"  <g {FOLLOWER_ATTRIBUTE}="{}" fill="{}" visibility="hidden" transform="{transform}">
    <set attributeName="visibility" to="{visibility}"/>
    {body}
{elements}  </g>"##,
        escape_xml(&follower.name),
        paint(follower.color),
    )
}

/// The name itself where it is safe both as an id and in a reference to one.
fn id_for(name: &str, index: usize, used_ids: &mut HashSet<String>) -> String {
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
    if is_plain {
        return name.into();
    }
    let mut id = format!("curve-{}", index + 1);
    while !used_ids.insert(id.clone()) {
        id.push('_');
    }
    id
}

fn paint(color: Option<Rgb>) -> String {
    color.map_or("currentColor".into(), |color| color.to_string())
}
