//! SVG in, beside Chromium: CSS, the picture's size, and what isn't understood.

use std::f64::consts::PI;

use curveyard::formats::{Loaded, read_bytes};
use curveyard::geometry::{Bounds, Path};

use crate::support::assert_close;

/// Chromium's figures are rounded to 0.01, and its arcs are approximate too.
const PIXEL_TOLERANCE: f64 = 0.06;

fn picture(body: &str) -> Loaded {
    read_bytes(format!(r#"<svg width="400" height="400">{body}</svg>"#))
        .expect("the picture is valid")
}

fn paths(loaded: &Loaded) -> impl Iterator<Item = Path> {
    let curves = loaded.scene.curves.iter();
    curves.map(|entry| entry.curve.path().expect("the curve is valid"))
}

/// With y down, as in a browser.
fn bounds(loaded: &Loaded) -> [f64; 4] {
    let all = paths(loaded)
        .map(|path| path.bounds())
        .reduce(Bounds::union);
    let Bounds { min, max } = all.expect("there is a curve");
    [min.x, -max.y, max.x, -min.y]
}

#[test]
fn pictures_are_where_chromium_shows_them() {
    let cases: Vec<_> = include_str!("../../fixtures/svg-in-chromium.txt")
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .collect();
    assert!(cases.len() > 100);
    let mut failures = Vec::new();
    for case in cases {
        let (expected, svg) = case.split_at(case.find('<').unwrap());
        let loaded = read_bytes(svg).unwrap();
        let found = bounds(&loaded);
        let is_placed = expected.split(' ').zip(found).all(|(expected, found)| {
            (expected.parse::<f64>().unwrap() - found).abs() < PIXEL_TOLERANCE
        });
        if !is_placed || loaded.notes.is_empty() == expected.contains('!') {
            failures.push(format!("{case}\n  gives {found:?} {:?}", loaded.notes));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn arcs_keep_their_shape_at_any_scale() {
    for exponent in -12..=6 {
        let unit = 10_f64.powi(exponent);
        let side = 40.0 * unit;
        let radius = 8.0 * unit;
        let diameter = 2.0 * radius;
        let svg = format!(
            r#"<svg width="400" viewBox="0 0 {side} {side}"><circle r="{radius}"/>
            <path d="M{unit} {unit}a{radius} {radius} 0 0 1 {diameter} 0"/>
            <rect width="{side}" height="{side}" style="rx:{radius}px"/></svg>"#
        );
        let lengths: Vec<_> = paths(&read_bytes(svg).unwrap())
            .map(|path| path.length())
            .collect();
        let expected = [160.0 * PI, 80.0 * PI, 960.0 + 160.0 * PI];
        assert_eq!(lengths.len(), expected.len());
        for (length, expected) in lengths.into_iter().zip(expected) {
            assert_close(length, expected, 3e-4 * expected);
        }
    }
}

#[test]
fn a_nearly_straight_arc_stays_near_its_chord() {
    // The sagitta is the chord squared, over 8 radii.
    let [_, top, ..] = bounds(&picture(r#"<path d="M0 0A1e11 1e11 0 0 1 100 0"/>"#));
    assert_close(top, -1.25e-8, 1e-12);
}

#[test]
fn geometry_that_is_not_understood_gets_a_note() {
    let sheets = [
        ("path{transform:var(--t)}", "`transform` values"),
        (
            "path{transform:perspective(9px) rotateY(9deg)}",
            "`transform` values",
        ),
        ("path{translate:5vw}", "`translate` values"),
        ("path{font-size:2vw;translate:1em}", "`translate` values"),
        ("path{translate:1ex}", "`ex`"),
        ("path{d:path('M0 0L?')}", "`d` values"),
        ("path{offset-path:path('M0 0h9')}", "`offset-path` values"),
        ("svg{zoom:2}", "`zoom` values"),
        ("svg{padding:9px}", "`padding` values"),
        (
            "svg{border:10px solid;box-sizing:border-box}",
            "`border` values",
        ),
        ("svg{border-left-style:solid}", "`border-left-style` values"),
        ("path,g:unknown{scale:2}", "selector"),
        ("path{animation:spin 1s}", "animations"),
        ("path:nth-child(2){scale:2}", "selector"),
        ("style ~ path{scale:2}", "selector"),
        ("[d^=M]{scale:2}", "selector"),
        ("g{path{scale:2}}", "selector"),
        ("@media (min-width:9px){path{scale:2}}", "condition"),
        ("@layer a{path{scale:2}}", "condition"),
        ("@import 'other.css';", "outside this file"),
        (
            "g{transform-box:fill-box;scale:2}",
            "`transform-box` estimated",
        ),
        (
            "path{stroke:red;transform-box:stroke-box;scale:2}",
            "`transform-box` estimated",
        ),
        ("path{scale:0}", "scaled to nothing"),
    ];
    for (sheet, part) in sheets {
        let notes = picture(&format!(
            r#"<style>{sheet}</style><g><path d="M0 0h9"/><text/></g>"#
        ))
        .notes;
        assert!(
            notes.iter().any(|note| note.contains(part)),
            "{sheet}: {notes:?}"
        );
    }
    let files = [
        (
            r#"<?xml-stylesheet href="a.css"?><svg><line x2="1"/></svg>"#,
            "outside this file",
        ),
        (r#"<svg><line x2="50%"/></svg>"#, "has no size"),
        (
            r#"<svg viewBox="0 0 9"><line x2="1"/></svg>"#,
            "`viewBox` values",
        ),
        (
            r#"<svg><polyline points="0 0 1 1 2"/></svg>"#,
            "up to an error",
        ),
        (r#"<svg><line x2="1"/><script/></svg>"#, "scripts"),
    ];
    for (svg, part) in files {
        let notes = read_bytes(svg).unwrap().notes;
        assert!(
            matches!(&notes[..], [note] if note.contains(part)),
            "{svg}: {notes:?}"
        );
    }
}

#[test]
fn css_that_moves_nothing_gets_no_note() {
    let loaded = picture(
        r#"<style>:root{--a:red} @font-face{font-family:a} @keyframes k{to{scale:2}}
        @media (prefers-color-scheme:dark){path{fill:var(--a)}} a:not(b){color:red}</style>
        <path style="font-size:2vw;animation:none;-inkscape-stroke:none" d="M0 0h9"/>"#,
    );
    assert_eq!(loaded.notes, [""; 0]);
    assert_eq!(bounds(&loaded), [0.0, 0.0, 9.0, 0.0]);
}
