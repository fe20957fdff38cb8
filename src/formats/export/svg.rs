//! SVG out: a path for each curve, and an animated dart for each follower.

use std::collections::{HashMap, HashSet};
use std::fmt::{self, Write};

use super::{Export, Stroke, coordinates};
use crate::formats::svg::{FOLLOWER, WORLD_UNITS};
use crate::formats::text::xml_text;
use crate::formats::{FollowerEntry, Rgb};
use crate::motion::Repeat;

pub(super) fn write(export: &mut Export) -> fmt::Result {
    let frame = export.frame();
    let (size, view_box) = (frame.size(), coordinates(&[frame.min, frame.size()], " "));
    let pen = size.max_element() / 400.0;
    writeln!(
        export.text,
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{}" height="{}" viewBox="{view_box}" {WORLD_UNITS}="world" fill="none" stroke-width="{pen}" stroke-linecap="round" stroke-linejoin="round">"#,
        size.x, size.y
    )?;
    if !export.scene.caption.is_empty() {
        writeln!(export.text, "  <desc>{}</desc>", xml_text(&export.scene.caption))?;
    }

    let mut taken: HashSet<_> = export.curves().map(|(entry, _)| entry.name.clone()).collect();
    let mut routes = HashMap::new();
    for (index, (entry, path)) in export.curves().enumerate() {
        let id = id_for(&entry.name, index, &mut taken);
        write!(export.text, r#"  <path id="{id}""#)?;
        if id != entry.name {
            write!(export.text, r#" data-name="{}""#, xml_text(&entry.name))?;
        }
        write!(export.text, r#" stroke="{}" d=""#, paint(entry.color))?;
        export.trace(path, |stroke| match stroke {
            Stroke::Move(to) => format!("M{}", coordinates(&[to], " ")),
            Stroke::Draw(points) => {
                format!(" {}{}", ["L", "Q", "C"][points.len() - 1], coordinates(points, " "))
            }
            Stroke::Close => " Z".into(),
        });
        writeln!(export.text, r#""/>"#)?;
        routes.insert(&entry.name, (id, path.length()));
    }

    // A viewer without animation would show each dart at the origin, so there they stay hidden.
    for follower in &export.scene.followers {
        let (id, length) = &routes[&follower.curve];
        writeln!(
            export.text,
            r##"  <g {FOLLOWER}="{}" fill="{}" visibility="hidden">
    <set attributeName="visibility" to="visible"/>
    <polygon points="6,0 -4,4 -2,0 -4,-4" transform="scale({pen})"/>
    {}
  </g>"##,
            xml_text(&follower.name),
            paint(follower.color),
            animation(follower, id, *length)
        )?;
    }
    writeln!(export.text, "</svg>")
}

/// The elements that move a follower's group along the path `id`, which is `length` long.
fn animation(follower: &FollowerEntry, id: &str, length: f64) -> String {
    let (lap, start) = (length / follower.speed, follower.start);
    let (keys, times, seconds, ending) = match follower.repeat {
        _ if !lap.is_normal() => (format!("{start};{start}"), "0;1", 1.0, r#"fill="freeze""#),
        Repeat::Once => ("0;1".into(), "0;1", lap, r#"fill="freeze""#),
        Repeat::Loop => ("0;1".into(), "0;1", lap, r#"repeatCount="indefinite""#),
        Repeat::PingPong => ("0;1;0".into(), "0;0.5;1", 2.0 * lap, r#"repeatCount="indefinite""#),
    };
    // Having begun in the past puts it part of the way along.
    let begin = if lap.is_normal() { 0.0 - start * lap } else { 0.0 };
    let timing = format!(r#"dur="{seconds}s" begin="{begin}s" {ending}"#);
    let mut elements = format!(
        r##"<animateMotion {timing} rotate="auto" calcMode="linear" keyPoints="{keys}" keyTimes="{times}"><mpath xlink:href="#{id}"/></animateMotion>"##
    );
    if follower.repeat == Repeat::PingPong && lap.is_normal() {
        // `rotate="auto"` faces along the path, on the way back too.
        elements += &format!(
            r#"<animateTransform {timing} attributeName="transform" type="rotate" calcMode="discrete" values="0;180"/>"#
        );
    }
    elements
}

/// The name itself where it is safe both as an id and in a reference to one.
fn id_for(name: &str, index: usize, taken: &mut HashSet<String>) -> String {
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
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
    color.map_or("currentColor".into(), String::from)
}
