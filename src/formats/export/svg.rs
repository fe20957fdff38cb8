//! SVG out: a path for each curve, and an animated dart for each follower.

use std::collections::{HashMap, HashSet};

use super::animation::animations;
use super::{Export, Stroke, coordinates};
use crate::formats::svg::{FOLLOWER, WORLD_UNITS, xml_text};
use crate::formats::{FormatError, Rgb};

pub(super) fn write(export: &mut Export) -> Result<(), FormatError> {
    let frame = export.frame();
    let (size, view_box) = (frame.size(), coordinates(&[frame.min, frame.size()], " "));
    let pen = size.max_element() / 400.0;
    writeln!(
        export.text,
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{}" height="{}" viewBox="{view_box}" {WORLD_UNITS}="world" fill="none" stroke-width="{pen}" stroke-linecap="round" stroke-linejoin="round">"#,
        size.x, size.y
    )?;
    if !export.scene.caption.is_empty() {
        writeln!(
            export.text,
            "  <desc>{}</desc>",
            xml_text(&export.scene.caption)
        )?;
    }

    let mut taken: HashSet<_> = export
        .curves()
        .map(|(entry, _)| entry.name.clone())
        .collect();
    let mut routes = HashMap::new();
    for (index, (entry, path)) in export.curves().enumerate() {
        let id = id_for(&entry.name, index, &mut taken);
        write!(export.text, r#"  <path id="{id}""#)?;
        if id != entry.name {
            write!(export.text, r#" data-name="{}""#, xml_text(&entry.name))?;
        }
        if entry.hidden {
            write!(export.text, r#" visibility="hidden""#)?;
        }
        write!(export.text, r#" stroke="{}" d=""#, paint(entry.color))?;
        export.trace(path, |stroke| match stroke {
            Stroke::Move(to) => format!("M{}", coordinates(&[to], " ")),
            Stroke::Draw(points) => {
                format!(
                    " {}{}",
                    ["L", "Q", "C"][points.len() - 1],
                    coordinates(points, " ")
                )
            }
            Stroke::Close => " Z".into(),
        });
        writeln!(export.text, r#""/>"#)?;
        routes.insert(&entry.name, (id, entry, path));
    }

    // A viewer without animation would show each dart at the origin, so there they stay
    // hidden.
    for follower in &export.scene.followers {
        let (id, entry, path) = &routes[&follower.curve];
        let side = if follower.motion.reverse {
            follower.motion.offset
        } else {
            0.0 - follower.motion.offset
        };
        let visibility = if follower.hidden { "hidden" } else { "visible" };
        for animation in animations(follower, entry, path, id) {
            writeln!(
                export.text,
                r##"  <g {FOLLOWER}="{}" fill="{}" visibility="hidden">
    <set attributeName="visibility" to="{visibility}"/>
    <polygon points="6,0 -4,4 -2,0 -4,-4" transform="translate(0 {side}) scale({pen})"/>
    {animation}
  </g>"##,
                xml_text(&follower.name),
                paint(follower.color),
            )?;
        }
    }
    writeln!(export.text, "</svg>")
}

/// The name itself where it is safe both as an id and in a reference to one.
fn id_for(name: &str, index: usize, taken: &mut HashSet<String>) -> String {
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
    if is_plain {
        return name.into();
    }
    let mut id = format!("curve-{}", index + 1);
    while !taken.insert(id.clone()) {
        id.push('_');
    }
    id
}

fn paint(color: Option<Rgb>) -> String {
    color.map_or("currentColor".into(), |color| color.to_string())
}
