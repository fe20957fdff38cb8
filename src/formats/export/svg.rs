//! SVG out: a path for each curve, and an animated dart for each follower.

use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

use glam::Vec2;

use super::animation::{Animation, Dart, KEYS_PER_FILE};
use super::keyframes::reach;
use super::{Export, PathCommand, coordinates};
use crate::formats::svg::{FOLLOWER_ATTRIBUTE, UNITS_ATTRIBUTE, escape_xml};
use crate::formats::{CurveEntry, FollowerEntry, FormatError, Rgb};
use crate::geometry::{Bounds, Path};
use crate::motion::Route;

/// The picture's size over the width of a stroke, so that lines look alike at any
/// scale.
const SIZE_PER_STROKE_WIDTH: f64 = 400.0;
/// The pixels of the picture's longer side: enough to see, and few enough for a screen.
/// A scene of such a size is shown at a pixel a unit.
const DISPLAYED_SIZE: RangeInclusive<f64> = 600.0..=1600.0;

pub(super) fn write(export: &mut Export) -> Result<(), FormatError> {
    let scene = export.scene;
    let mut routes = HashMap::new();
    for (entry, path) in export.curves() {
        let route = Route {
            curve: &entry.curve,
            path,
            cues: &entry.cues,
            free_cues: &entry.free_cues,
        };
        routes.insert(&entry.name, route);
    }
    let shown = scene.followers.iter().filter(|follower| !follower.hidden);
    let frame =
        export.frame(shown.map(|follower| reach(routes[&follower.curve].path, &follower.motion)));
    let stroke_width = frame.size().max_element() / SIZE_PER_STROKE_WIDTH;
    write_root(export, frame, stroke_width)?;
    if !scene.caption.is_empty() {
        writeln!(export.text, "  <desc>{}</desc>", escape_xml(&scene.caption))?;
    }

    let mut used_ids: HashSet<_> = export
        .curves()
        .map(|(entry, _)| entry.name.clone())
        .collect();
    for (index, (entry, path)) in export.curves().enumerate() {
        let id = id_for(&entry.name, index, &mut used_ids);
        write_curve(export, entry, path, &id)?;
    }

    write_followers(export, &routes, stroke_width)?;
    writeln!(export.text, "</svg>")
}

/// Writes a dart of size `scale` for each follower. `routes` are by their curves' names.
fn write_followers(
    export: &mut Export,
    routes: &HashMap<&String, Route>,
    scale: f64,
) -> Result<(), FormatError> {
    let followers = &export.scene.followers;
    let mut keys_left = KEYS_PER_FILE;
    let mut rough = Vec::new();
    for (done, follower) in followers.iter().enumerate() {
        let max_keys = keys_left / (followers.len() - done);
        let animation = Animation::new(follower, routes[&follower.curve], max_keys);
        keys_left = keys_left.saturating_sub(animation.key_count());
        for index in 0..follower.count {
            write_dart(export, follower, &animation.dart(index), scale)?;
        }
        if animation.is_rough() && follower.count > 0 {
            rough.push(&follower.name);
        }
    }
    if let Some(first) = rough.first() {
        export.notes.push(format!(
            "followers animated only roughly, since their motion is too fast, too intricate or \
             shared by too many for .svg, starting with {first:?}: {}",
            rough.len()
        ));
    }
    Ok(())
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

fn write_curve(
    export: &mut Export,
    entry: &CurveEntry,
    path: &Path,
    id: &str,
) -> Result<(), FormatError> {
    write!(export.text, r#"  <path id="{id}""#)?;
    if id != entry.name {
        write!(export.text, r#" data-name="{}""#, escape_xml(&entry.name))?;
    }
    if entry.hidden {
        write!(export.text, r#" visibility="hidden""#)?;
    }
    write!(export.text, r#" stroke="{}" d=""#, paint(entry.color))?;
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
    writeln!(export.text, r#""/>"#)
}

/// Writes one member of a follower's convoy.
fn write_dart(
    export: &mut Export,
    follower: &FollowerEntry,
    dart: &Dart,
    scale: f64,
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
    <polygon points="6,0 -4,4 -2,0 -4,-4" transform="scale({scale})"/>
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
