//! SVG out: a path for each curve, and an animated dart for each follower.

use std::collections::{HashMap, HashSet};

use super::animation::animations;
use super::{Export, PathCommand, coordinates};
use crate::formats::svg::{FOLLOWER_ATTRIBUTE, UNITS_ATTRIBUTE, escape_xml};
use crate::formats::{CurveEntry, FollowerEntry, FormatError, Rgb};
use crate::geometry::Path;

/// The picture's size over the width of a stroke, so that lines look alike at any
/// scale.
const SIZE_PER_STROKE_WIDTH: f64 = 400.0;

pub(super) fn write(export: &mut Export) -> Result<(), FormatError> {
    let frame = export.frame();
    let size = frame.size();
    let view_box = coordinates(&[frame.min, size], " ");
    let stroke_width = size.max_element() / SIZE_PER_STROKE_WIDTH;
    writeln!(
        export.text,
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{}" height="{}" viewBox="{view_box}" {UNITS_ATTRIBUTE}="world" fill="none" stroke-width="{stroke_width}" stroke-linecap="round" stroke-linejoin="round">"#,
        size.x, size.y
    )?;
    if !export.scene.caption.is_empty() {
        writeln!(
            export.text,
            "  <desc>{}</desc>",
            escape_xml(&export.scene.caption)
        )?;
    }

    let mut used_ids: HashSet<_> = export
        .curves()
        .map(|(entry, _)| entry.name.clone())
        .collect();
    let mut routes = HashMap::new();
    for (index, (entry, path)) in export.curves().enumerate() {
        let id = id_for(&entry.name, index, &mut used_ids);
        write_curve(export, entry, path, &id)?;
        routes.insert(&entry.name, (id, entry, path));
    }

    for follower in &export.scene.followers {
        let (id, entry, path) = &routes[&follower.curve];
        for animation in animations(follower, entry, path, id) {
            write_dart(export, follower, &animation, stroke_width)?;
        }
    }
    writeln!(export.text, "</svg>")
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

/// Writes one member of a follower's convoy, which `animation` moves.
fn write_dart(
    export: &mut Export,
    follower: &FollowerEntry,
    animation: &str,
    scale: f64,
) -> Result<(), FormatError> {
    // The offset is to the curve's left, and the dart's y axis points to its own right.
    // Subtracting from zero gives 0 where negating would give −0.
    let side = if follower.motion.reverse {
        follower.motion.offset
    } else {
        0.0 - follower.motion.offset
    };
    // A viewer without animation would show each dart at the origin, so it starts
    // hidden and an animation shows it.
    let visibility = if follower.hidden { "hidden" } else { "visible" };
    writeln!(
        export.text,
        r##"  <g {FOLLOWER_ATTRIBUTE}="{}" fill="{}" visibility="hidden">
    <set attributeName="visibility" to="{visibility}"/>
    <polygon points="6,0 -4,4 -2,0 -4,-4" transform="translate(0 {side}) scale({scale})"/>
    {animation}
  </g>"##,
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
